//! Reading grammars as people have them: in the notation of a textbook, a blackboard or another tool.
//!
//! Each family of notations has a module: `textbook`, `ebnf`, `bison` and `jflap`.

mod assemble;
mod bison;
pub mod code;
mod ebnf;
pub mod jflap;
mod jflap_grammar;
mod notations;
pub mod textbook;

use std::str::FromStr;

pub use self::notations::{Dialect, Notation};
use super::definition::Definition;
use super::draft;
use super::grammar::Grammar;
use super::remark::Remark;

/// Reads a grammar. With no notation given it is guessed, and a guess that matters leaves a note.
pub fn read(
    text: &str,
    notation: Option<Notation>,
    start: Option<&str>,
) -> Result<Definition, Remark> {
    let text = &*draft::without_fences(text);
    match notation {
        Some(Notation::Jflap) => jflap_grammar::read(text, start),
        Some(Notation::Bison) => bison::read(text, start),
        None if jflap::is_xml(text) => jflap_grammar::read(text, start),
        None if bison::is_bison(text) => bison::read(text, start),
        Some(Notation::Dialect(dialect)) => ebnf::read(text, dialect, start),
        None | Some(Notation::Ebnf)
            if let Some(dialect) = ebnf::dialect_by_look(text, notation.is_some()) =>
        {
            ebnf::read(text, dialect, start)
        }
        _ => textbook::read(text, notation, start),
    }
}

impl FromStr for Grammar {
    type Err = Remark;

    /// Reads a context-free grammar, in whichever notation it seems to be.
    fn from_str(text: &str) -> Result<Grammar, Remark> {
        match read(text, None, None)? {
            Definition { rewritings: None, grammar, .. } => Ok(grammar),
            _ => Err(Remark::about_the_file("this grammar is not context-free")),
        }
    }
}

impl Grammar {
    /// Reads a grammar in EBNF. Each operator becomes a nonterminal of its own.
    ///
    /// ```
    /// let grammar = letc::formal::Grammar::from_ebnf("List -> item (',' item)*")?;
    /// assert_eq!(grammar.to_string(), "List   -> item List_1\nList_1 -> , item List_1 | ε\n");
    /// # Ok::<(), letc::formal::Remark>(())
    /// ```
    pub fn from_ebnf(text: &str) -> Result<Grammar, Remark> {
        read(text, Some(Notation::Ebnf), None).map(|definition| definition.grammar)
    }
}
