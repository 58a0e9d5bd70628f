//! A grammar as a file defines it, in any notation.

use rustc_hash::FxHashMap;

use super::ending::Ending;
use super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use super::health;
use super::remark::Remarks;

pub struct Definition {
    /// If the grammar is not context-free, this has only its symbols.
    pub grammar: Grammar,
    /// All the rules, if some have several symbols on the left.
    pub rewritings: Option<Vec<Rewriting>>,
    /// The last nonterminals are made for EBNF's operators or Bison's actions. This is what each stands for.
    pub helpers: Vec<String>,
    pub precedence: Precedence,
    pub directives: Directives,
    pub ending: Ending,
    /// Other spellings that a word may use, each with the name of its terminal.
    pub aliases: FxHashMap<String, String>,
    /// Whether its terminals are the characters of a text, as in ABNF.
    pub is_of_characters: bool,
    pub remarks: Remarks,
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

/// What else a Bison file says of its parser.
#[derive(Default)]
pub struct Directives {
    /// The conflicts that its author knows of.
    pub expected: Option<ConflictCounts>,
    /// The terminal that stands for the end of the input, if the rules have one.
    pub end_token: Option<Terminal>,
    /// Whether LALR(1) is not enough for it.
    pub wants_lr1: bool,
    pub keeps_unreachable_states: bool,
}

impl Directives {
    /// An LR parser finds the end token after any word, whether it is typed or not.
    pub fn before_the_end<'a>(&self, mut word: &'a [Terminal]) -> &'a [Terminal] {
        while let [before @ .., last] = word
            && Some(*last) == self.end_token
        {
            word = before;
        }
        word
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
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
            directives: Directives::default(),
            ending: Ending::default(),
            aliases: FxHashMap::default(),
            is_of_characters: false,
            remarks: Remarks::default(),
        }
    }

    /// What a nonterminal stands for, if it is a helper.
    pub fn helper(&self, a: Nonterminal) -> Option<&str> {
        let written = self.grammar.nonterminals().len() - self.helpers.len();
        Some(&self.helpers[a.index().checked_sub(written)?])
    }

    pub fn is_helper(&self, a: Nonterminal) -> bool {
        self.helper(a).is_some()
    }

    /// Whether it is written with EBNF's operators. The helper for one of Bison's actions has only an
    /// empty body.
    pub fn has_operators(&self) -> bool {
        self.grammar.rules().any(|rule| self.is_helper(rule.head) && !rule.body.is_empty())
    }

    /// Whether it says itself where spaces may stand in a word, so that they cannot set letters apart.
    pub fn spaces_count(&self) -> bool {
        self.is_of_characters && self.grammar.terminal(" ").is_some()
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
