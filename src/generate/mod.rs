//! Programs that are written out from a grammar: parsers, and the evaluators of attribute grammars.
//! Nothing here knows the command line. A grammar's names go into them only as string literals,
//! comments of one line, and identifiers that are made safe.

pub mod attributes;
mod language;
mod parser;

pub use language::Language;
pub use parser::{has_other_splits, parser};
