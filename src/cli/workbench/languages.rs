//! An argument that may name a grammar or a machine.

use std::ffi::OsStr;
use std::path::Path;

use crate::cli::session::Session;
use crate::cli::status::Outcome;
use crate::formal::automata::expression_reader::Dialect;
use crate::formal::automata::source::EXPRESSION_PREFIX;
use crate::formal::import::Notation;
use crate::source::FileId;
use crate::workbench::question::{Convention, GrammarText, MachineReading, MachineText};

/// The argument is an expression, or else the path of a file.
pub fn file_or_expression(session: &mut Session, argument: &Path) -> Outcome<FileId> {
    match argument.to_str() {
        Some(text) if text.starts_with(EXPRESSION_PREFIX) => {
            Ok(session.sources.add("<expression>".into(), text.to_owned()))
        }
        _ => session.read(argument),
    }
}

/// As it is read without any option.
pub fn plain_grammar(path: &Path, file: FileId) -> GrammarText {
    GrammarText {
        name: path.display().to_string(),
        file,
        notation: notation_of(path),
        start: None,
        convention: Convention::Bison,
    }
}

/// As it is read without any option.
pub fn plain_machine(path: &Path, file: FileId) -> MachineText {
    let reading = MachineReading {
        dialect: Dialect::Usual,
        is_expression: path.extension().is_some_and(|extension| extension == "re"),
        notation: notation_of(path).filter(|notation| !matches!(notation, Notation::Jflap)),
        more_letters: None,
        acceptance: None,
    };
    MachineText { name: path.display().to_string(), file, reading }
}

fn notation_of(path: &Path) -> Option<Notation> {
    path.extension().and_then(OsStr::to_str).and_then(Notation::of_extension)
}
