//! How a file is read when only its name says what it is.

use std::ffi::OsStr;
use std::path::Path;

use super::question::{Convention, GrammarText, MachineReading, MachineText};
use crate::formal::automata::expression_reader::Dialect;
use crate::formal::import::Notation;
use crate::source::{FileId, written};

pub fn plain_grammar(path: &Path, file: FileId) -> GrammarText {
    GrammarText {
        name: written(path),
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
    MachineText { name: written(path), file, reading }
}

fn notation_of(path: &Path) -> Option<Notation> {
    path.extension().and_then(OsStr::to_str).and_then(Notation::of_extension)
}
