//! Regular expressions, finite automata, pushdown automata, transducers and Turing machines.
//!
//! A `machine` is any automaton or transducer as a file defines it. An `automaton` is a finite one in the
//! form that the constructions work on.

mod acceptance;
pub(crate) mod ambiguity;
pub(crate) mod automaton;
mod chains;
pub(crate) mod configurations;
pub(crate) mod decide;
pub(crate) mod editing;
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
pub(crate) mod scanner;
pub(crate) mod shortening;
mod simplify;
pub(crate) mod source;
pub(crate) mod subsets;
pub(crate) mod thompson;
pub(crate) mod triples;
pub(crate) mod turing;
pub(crate) mod words;
pub(crate) mod writing;
mod writing_turing;
