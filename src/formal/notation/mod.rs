//! Reading and writing grammars in BNF and EBNF.
//!
//! Reading goes from text to lexemes (`scan`), to the rules as they are written (`rules`), to a
//! [`Grammar`](super::grammar::Grammar) in which every symbol is a terminal or a nonterminal and
//! EBNF's operators have become productions (`expand`).

pub(crate) mod expand;
pub(crate) mod rules;
pub(crate) mod scan;
pub(crate) mod write;

use std::fmt;
use std::ops::Range;

/// Something to say about a piece of a text that is being read: an error, a warning or a note.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// The bytes of the text that it is about.
    pub place: Range<usize>,
    /// What is the matter.
    pub message: String,
    /// How to mend it, where that is known.
    pub help: Option<String>,
}

impl Remark {
    pub(crate) fn new(place: Range<usize>, message: impl Into<String>) -> Remark {
        Remark { place, message: message.into(), help: None }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Remark {
        Remark { help: Some(help.into()), ..self }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Remark {}
