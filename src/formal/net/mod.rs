//! Parsing on the machine net of an EBNF grammar, after Crespi Reghizzi, Breveglieri and Morzenti.
//!
//! In `machines` each rule becomes a finite automaton. `pilot` is to that net what the LR(1) automaton is to
//! a grammar. `top_down` is the ELL(1) parser and `bottom_up` the ELR(1) parser. Both leave a `run`.

pub(crate) mod bottom_up;
pub(crate) mod conflicts;
pub(crate) mod machines;
pub(crate) mod pilot;
pub(crate) mod run;
pub(crate) mod top_down;
mod tree;
