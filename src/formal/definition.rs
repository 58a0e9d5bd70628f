//! A grammar as a file defines it, in any notation.

use std::str::FromStr;

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use super::import;
use super::notation::Remark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Symbols stand apart, as in most textbooks and in liblet.
    Plain,
    /// A character is a symbol.
    Blackboard,
    Ebnf,
    /// Rules end in `.` or `;`.
    Grammophone,
    Nltk,
    Bison,
    Jflap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    /// Using the operator twice in a row is an error.
    Neither,
    /// Only the level is given.
    Unstated,
}

/// Bison's way to settle shift/reduce conflicts. A higher level binds more tightly.
#[derive(Clone, Default)]
pub struct Precedence {
    pub terminals: FxHashMap<Terminal, (usize, Associativity)>,
    pub productions: FxHashMap<ProductionId, usize>,
}

/// A rule of a grammar of type 1 or 0.
#[derive(Clone)]
pub struct Rewriting {
    pub left: Vec<Symbol>,
    pub right: Vec<Symbol>,
}

pub struct Definition {
    /// If the grammar is not context-free, this has only its symbols.
    pub grammar: Grammar,
    /// All the rules, if some have several symbols on the left.
    pub rewritings: Option<Vec<Rewriting>>,
    /// The last nonterminals are made for EBNF's operators. This is what each stands for.
    pub helpers: Vec<String>,
    pub precedence: Precedence,
    pub warnings: Vec<Remark>,
    /// The guesses that were made in reading it.
    pub notes: Vec<Remark>,
}

impl Definition {
    pub fn new(grammar: Grammar) -> Definition {
        Definition {
            grammar,
            rewritings: None,
            helpers: Vec::new(),
            precedence: Precedence::default(),
            warnings: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// What a nonterminal stands for, if it was made for one of EBNF's operators.
    pub fn helper(&self, a: Nonterminal) -> Option<&str> {
        let index =
            (a.index() + self.helpers.len()).checked_sub(self.grammar.nonterminals().len())?;
        Some(&self.helpers[index])
    }

    pub fn is_helper(&self, a: Nonterminal) -> bool {
        self.helper(a).is_some()
    }

    /// Its place in Chomsky's hierarchy, by the form of its rules.
    pub fn chomsky_type(&self) -> u8 {
        match &self.rewritings {
            None if super::health::is_linear(&self.grammar, true)
                || super::health::is_linear(&self.grammar, false) =>
            {
                3
            }
            None => 2,
            Some(rules) => u8::from(is_noncontracting(rules, self.grammar.start())),
        }
    }
}

/// Whether no rule shortens a form, but for `S -> ε` where `S` is on no right side.
pub fn is_noncontracting(rules: &[Rewriting], start: Nonterminal) -> bool {
    let is_only_the_start = rules.iter().all(|rule| !rule.right.contains(&start.into()));
    rules.iter().all(|rule| {
        rule.left.len() <= rule.right.len() || (is_only_the_start && rule.left == [start.into()])
    })
}

impl FromStr for Grammar {
    type Err = Remark;

    /// Reads a context-free grammar, in whichever notation it seems to be.
    fn from_str(text: &str) -> Result<Grammar, Remark> {
        match import::read(text, None)? {
            Definition { rewritings: None, grammar, .. } => Ok(grammar),
            _ => Err(Remark::new(0..0, "this grammar is not context-free")),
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
        import::read(text, Some(Notation::Ebnf)).map(|definition| definition.grammar)
    }

    /// The terminals of a word: apart at its spaces if it has any, and otherwise by longest match.
    /// None if some piece is not a terminal.
    pub fn word(&self, text: &str) -> Option<Vec<Terminal>> {
        super::word::split(text, self.terminals().map(|terminal| self.name(terminal)))
            .iter()
            .map(|piece| self.terminal(piece))
            .collect()
    }
}
