//! An argument that may name a grammar or a machine.

use std::path::Path;

use crate::cli::session::Session;
use crate::cli::status::Outcome;
use crate::formal::automata::source::EXPRESSION_PREFIX;
use crate::source::FileId;

/// The argument is an expression, or else the path of a file.
pub fn file_or_expression(session: &mut Session, argument: &Path) -> Outcome<FileId> {
    match argument.to_str() {
        Some(text) if text.starts_with(EXPRESSION_PREFIX) => {
            Ok(session.sources.add("<expression>".into(), text.to_owned()))
        }
        _ => session.read(argument),
    }
}
