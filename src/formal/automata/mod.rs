//! Regular expressions, finite automata, pushdown automata and transducers.
//!
//! A `machine` is any of these as a file defines it. An `automaton` is a finite one in the form that the
//! constructions work on.

pub(crate) mod ambiguity;
pub(crate) mod automaton;
mod chains;
pub(crate) mod configurations;
pub(crate) mod decide;
pub(crate) mod elimination;
pub(crate) mod expression;
pub(crate) mod expression_reader;
pub(crate) mod expression_writer;
pub(crate) mod grammars;
mod hopcroft;
pub(crate) mod jflap;
pub(crate) mod machine;
pub(crate) mod minimise;
pub(crate) mod moore;
mod operations;
pub(crate) mod positions;
pub(crate) mod product;
pub(crate) mod reading;
pub(crate) mod source;
pub(crate) mod subsets;
pub(crate) mod thompson;
pub(crate) mod words;
pub(crate) mod writing;
