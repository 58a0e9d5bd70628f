//! A grammar as a file defines it, in any notation.

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use super::health;
use super::remark::Remark;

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

/// A rule of a grammar of type 1 or 0.
#[derive(Clone)]
pub struct Rewriting {
    pub left: Vec<Symbol>,
    pub right: Vec<Symbol>,
}

/// Bison's way to settle shift/reduce conflicts. A higher level binds more tightly.
#[derive(Clone, Default)]
pub struct Precedence {
    pub terminals: FxHashMap<Terminal, Operator>,
    /// The level of each production that has one.
    pub productions: FxHashMap<ProductionId, usize>,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub level: usize,
    pub associativity: Associativity,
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

/// A place in Chomsky's hierarchy, with its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChomskyType {
    Unrestricted = 0,
    ContextSensitive = 1,
    ContextFree = 2,
    Regular = 3,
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
        let written = self.grammar.nonterminals().len() - self.helpers.len();
        Some(&self.helpers[a.index().checked_sub(written)?])
    }

    pub fn is_helper(&self, a: Nonterminal) -> bool {
        self.helper(a).is_some()
    }

    /// This goes by the form of the rules. The language may be of a simpler type.
    pub fn chomsky_type(&self) -> ChomskyType {
        let grammar = &self.grammar;
        match &self.rewritings {
            None if health::is_right_linear(grammar) => ChomskyType::Regular,
            None if health::is_left_linear(grammar) => ChomskyType::Regular,
            None => ChomskyType::ContextFree,
            Some(rules) if is_noncontracting(rules, grammar.start()) => {
                ChomskyType::ContextSensitive
            }
            Some(_) => ChomskyType::Unrestricted,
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
