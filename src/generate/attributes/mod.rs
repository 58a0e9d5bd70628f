//! Attribute grammars whose semantic functions are Let expressions.
//!
//! ```text
//! synthesized value: int on E, T
//!
//! E0 -> E1 + T    E0.value = E1.value + T.value
//! ```
//!
//! `entries` cuts a file into declarations, productions and Let items. `resolve` checks that each
//! production defines just what it must. `evaluator` writes a Let program around the user's code, so
//! that the compiler checks and runs it; each piece remembers where in the file it comes from.
//!
//! A translator also has a scanner for its `lexicon`, and a parser. It evaluates the tree that the
//! `driver` gets from those, or in `one_pass` needs none.

mod code;
mod driver;
mod entries;
mod evaluator;
mod lexicon;
mod names;
mod one_pass;
pub mod order;
mod outputs;
mod patterns;
mod productions;
mod references;
mod resolve;
mod specification;
mod tables;

pub use driver::{Purpose, Table, VALUES_FILE};
pub use evaluator::evaluator;
pub use lexicon::Cutter;
pub use specification::{Definition, Output, Specification};

use crate::source::{Diagnostic, FileId, Sources};

impl Specification {
    pub fn read(sources: &Sources, file: FileId) -> Result<Specification, Vec<Diagnostic>> {
        let entries = entries::read(sources.file(file)).map_err(|error| vec![*error])?;
        resolve::resolve(sources, file, &entries)
    }
}
