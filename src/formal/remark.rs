//! What a reader has to say about its text.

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

    pub(crate) fn about_the_file(message: impl Into<String>) -> Remark {
        Remark::new(0..0, message)
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Remark {
        Remark { help: Some(help.into()), ..self }
    }

    /// The same remark, about a text that has `offset` more bytes in front.
    pub(crate) fn shifted(self, offset: usize) -> Remark {
        Remark { place: self.place.start + offset..self.place.end + offset, ..self }
    }
}

/// What a reader says of a text that it can read.
#[derive(Default)]
pub(crate) struct Remarks {
    /// The guesses that it has made.
    pub notes: Vec<Remark>,
    /// What may not mean what it seems to.
    pub warnings: Vec<Remark>,
}

impl Remarks {
    pub fn note(&mut self, remark: Remark) {
        self.notes.push(remark);
    }

    pub fn warn(&mut self, remark: Remark) {
        self.warnings.push(remark);
    }

    pub fn map(self, change: impl Fn(Remark) -> Remark) -> Remarks {
        let all = |list: Vec<Remark>| list.into_iter().map(&change).collect();
        Remarks { notes: all(self.notes), warnings: all(self.warnings) }
    }

    pub fn append(&mut self, other: Remarks) {
        self.notes.extend(other.notes);
        self.warnings.extend(other.warnings);
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Remark {}
