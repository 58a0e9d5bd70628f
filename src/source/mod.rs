//! Files, positions in them, and diagnostics. Nothing here knows any language.

mod code;
mod decode;
mod diagnostic;
mod files;
mod report;
mod store;
mod suggest;

pub use code::Code;
pub use decode::Decoded;
pub use diagnostic::{Diagnostic, Severity};
pub use files::{File, FileId, Origin, Sources, Span, name_of};
pub use report::{MessageFormat, excerpt, report};
#[cfg(test)]
pub use store::InMemory;
pub use store::{Files, read};
pub use suggest::{brief, cause, closest, count, listed};
