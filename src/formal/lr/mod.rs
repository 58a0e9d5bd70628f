//! LR(0), SLR(1), LALR(1) and LR(1) tables.
//!
//! Items start from `S' -> S $`, and the state after `$` counts. Productions that derive no word are
//! left out. Both are as in Bison, so the numbers of states agree with its.
//!
//! `closure` has the two operations on sets of items, `automaton` applies them until no set is new, and
//! `table` decides by each method on which look-aheads to reduce.

pub(crate) mod automaton;
pub(crate) mod closure;
pub(crate) mod conflicts;
mod lalr;
pub(crate) mod paths;
pub(crate) mod precedence;
pub(crate) mod table;
mod textbook;
