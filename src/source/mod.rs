//! Files, positions in them, and diagnostics. Nothing here knows any language.

mod advice;
mod code;
mod decode;
mod diagnostic;
mod excerpts;
mod files;
mod report;
mod store;
mod suggest;

pub use advice::{Advice, Replacement, mended};
pub use code::Code;
pub use decode::{Decoded, decode, encode_like};
pub use diagnostic::{Diagnostic, Severity, hide_warnings_beside_errors};
pub use excerpts::excerpt;
pub use files::{File, FileId, Origin, Sources, Span, name_of, written};
pub use report::{MessageFormat, as_text, in_written_text, report};
pub use store::{Files, InMemory, read, read_bytes};
pub use suggest::{brief, cause, closest, count, did_you_mean, listed, respelling};
