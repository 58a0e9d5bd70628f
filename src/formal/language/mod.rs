//! The words of a grammar, and what a search among them can show.

pub(crate) mod ranges;
pub(crate) mod search;
pub(crate) mod words;
