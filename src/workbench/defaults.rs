//! How a file is read when only its name says what it is.

use std::ffi::OsStr;
use std::path::Path;

use super::question::{Convention, GrammarText, MachineReading, MachineText};
use crate::formal::automata::expression_reader::Dialect;
use crate::formal::automata::source::EXPRESSION_PREFIX;
use crate::formal::import::Notation;
use crate::source::{FileId, written};

pub fn plain_grammar(path: &Path, file: FileId) -> GrammarText {
    GrammarText {
        name: name_of(path),
        file,
        notation: notation_of(path),
        start: None,
        convention: Convention::Bison,
    }
}

pub fn plain_machine(path: &Path, file: FileId) -> MachineText {
    let reading = MachineReading {
        dialect: Dialect::Usual,
        is_expression: path.extension().is_some_and(|extension| extension == "re"),
        notation: notation_of(path).filter(|notation| !matches!(notation, Notation::Jflap)),
        more_letters: None,
        acceptance: None,
    };
    MachineText { name: name_of(path), file, reading }
}

/// What is given in the place of a path may be an expression, whose backslashes are its own.
fn name_of(path: &Path) -> String {
    let given = path.display().to_string();
    if given.starts_with(EXPRESSION_PREFIX) { given } else { written(path) }
}

fn notation_of(path: &Path) -> Option<Notation> {
    path.extension().and_then(OsStr::to_str).and_then(Notation::of_extension)
}
