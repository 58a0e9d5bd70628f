//! Reading and writing grammars in BNF and EBNF.
//!
//! Reading goes from text to lexemes (`scan`), to the rules as they are written (`rules`), to a
//! grammar in which every symbol is a terminal or a nonterminal and EBNF's operators have become
//! productions (`expand`). `signs` has the spellings that all readers share.

pub(crate) mod characters;
pub(crate) mod expand;
pub(crate) mod names;
pub(crate) mod quotes;
pub(crate) mod rules;
pub(crate) mod scan;
pub(crate) mod signs;
pub(crate) mod write;
