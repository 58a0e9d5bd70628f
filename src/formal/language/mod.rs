//! The words of a language, and what a search among them can show.

pub(crate) mod comparison;
mod diagrams;
pub(crate) mod noncontracting;
pub(crate) mod ranges;
pub(crate) mod search;
mod slices;
pub(crate) mod words;
