//! The workbench: grammars, parsing algorithms, automata and attribute dependencies.
//!
//! The algorithms return data, their steps included, and print nothing. The code that builds an
//! [`Ll1Table`] here also generates letc's own parser.
//!
//! ```
//! use letc::formal::{Algorithm, Budget, Form, Grammar, Ll1Table, Sets};
//!
//! let budget = Budget::default();
//! let is_ll1 = |grammar: &Grammar| Ll1Table::of(grammar, &Sets::of(grammar)).conflicts().next().is_none();
//!
//! let grammar: Grammar = "E -> E + T | T \n T -> ( E ) | id".parse()?;
//! assert!(!is_ll1(&grammar));
//!
//! let mended = grammar.transformed(Form::NoLeftRecursion, &budget)?;
//! assert!(is_ll1(&mended));
//!
//! let word = mended.word("id+(id)").unwrap();
//! assert!(mended.parse_word(&word, Algorithm::Earley, &budget)?.is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Anything that can take exponential time or room takes a [`Budget`], and stops with [`Exceeded`].

pub(crate) mod ambiguity;
pub(crate) mod attributes;
pub(crate) mod automata;
pub(crate) mod classes;
pub(crate) mod definition;
pub(crate) mod draft;
pub(crate) mod ending;
pub(crate) mod forms;
mod fresh;
pub(crate) mod grammar;
pub(crate) mod graph;
pub(crate) mod health;
pub(crate) mod import;
pub(crate) mod items;
pub(crate) mod language;
mod latex;
pub(crate) mod limits;
pub(crate) mod ll;
pub(crate) mod ll1;
pub(crate) mod lookahead;
pub(crate) mod lr;
pub(crate) mod net;
pub(crate) mod notation;
pub(crate) mod parsing;
pub(crate) mod relations;
pub(crate) mod remark;
pub(crate) mod sets;
pub(crate) mod shortest;
pub(crate) mod stack;
#[cfg(test)]
mod testing;
pub(crate) mod transform;
pub(crate) mod tree;
pub(crate) mod word;

pub use automata::automaton::{Automaton, Transition};
pub use grammar::{Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal};
pub use health::Health;
pub use items::Item;
pub use limits::{Budget, Exceeded};
pub use ll1::{Ll1Conflict, Ll1Table};
pub use lr::table::{LrAction, LrConflict, LrMethod, LrTable};
pub use parsing::chart::Rejection;
pub use parsing::{Algorithm, EarleyItem};
pub use remark::Remark;
pub use sets::{Sets, TerminalSet};
pub use transform::Form;
pub use tree::ParseTree;
