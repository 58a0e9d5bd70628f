//! A search through the words of a language, shortest first, which may end without an answer.

use crate::formal::limits::{Exceeded, Limited};

/// How long the words of an infinite language get, unless a length is given.
pub const DEFAULT_LENGTH: usize = 12;

pub enum Search<T> {
    Found(T),
    /// No word up to this length is one. `is_all` says whether those are all the words that there are.
    Exhausted {
        length: usize,
        is_all: bool,
    },
    /// No word shorter than this is one.
    Stopped {
        length: usize,
        limit: Exceeded,
    },
}

/// `longest` is the length of the longest word, if there is one.
pub fn search<T>(
    wanted: usize,
    longest: Option<usize>,
    mut at_length: impl FnMut(usize) -> Limited<Option<T>>,
) -> Search<T> {
    for length in 0..=wanted.min(longest.unwrap_or(usize::MAX)) {
        match at_length(length) {
            Ok(Some(found)) => return Search::Found(found),
            Ok(None) => {}
            Err(limit) => return Search::Stopped { length, limit },
        }
    }
    Search::Exhausted { length: wanted, is_all: longest.is_some_and(|longest| longest <= wanted) }
}
