//! What the workbench can be asked, as plain data. Each text is a file of the `Sources`.

use crate::formal::automata::expression_reader::Dialect;
use crate::formal::automata::machine::Acceptance;
use crate::formal::forms::Shape;
use crate::formal::import::Notation;
use crate::formal::parsing::cyk;
use crate::formal::parsing::top_down::Strategy;
use crate::formal::tree::Order;
use crate::formal::{Form, LrMethod};
use crate::generate::Language;
use crate::source::{Diagnostic, FileId};

pub enum Question {
    Grammar(GrammarText, GrammarQuestion),
    Automaton(MachineText, AutomatonQuestion),
    Attributes(FileId, AttributesQuestion),
    Compare { both: Box<[LanguageText; 2]>, max_length: Option<usize> },
    Mark(Box<Marking>),
}

impl Question {
    /// Whether its result is a machine, a grammar or an expression.
    pub fn has_a_language_as_result(&self) -> bool {
        use AutomatonQuestion::{Ambiguity, Run, RunEach, Words};
        use GrammarQuestion::{PushdownAutomaton, Transform, WithoutEbnf};
        match self {
            Question::Grammar(_, asked) => {
                matches!(asked, Transform(_) | WithoutEbnf | PushdownAutomaton)
            }
            Question::Automaton(_, asked) => {
                !matches!(asked, Run(_) | RunEach(_) | Words { .. } | Ambiguity)
            }
            Question::Attributes(..) | Question::Compare { .. } | Question::Mark(_) => false,
        }
    }

    /// Whether its result is a row for each of many files or words.
    pub fn has_a_sheet_as_result(&self) -> bool {
        matches!(
            self,
            Question::Mark(_)
                | Question::Grammar(_, GrammarQuestion::ParseEach(..))
                | Question::Automaton(_, AutomatonQuestion::RunEach(_))
        )
    }

    /// The file that it is about.
    pub fn subject(&self) -> FileId {
        match self {
            Question::Grammar(text, _) => text.file,
            Question::Automaton(text, _) => text.file,
            Question::Attributes(file, _) => *file,
            Question::Compare { both, .. } => both[0].as_grammar.file,
            Question::Mark(marking) => marking.reference.as_grammar.file,
        }
    }
}

#[derive(Clone)]
pub enum Word {
    Typed(String),
    InFile(FileId),
}

#[derive(Clone)]
pub struct GrammarText {
    /// What an answer calls it.
    pub name: String,
    pub file: FileId,
    /// None to go by its look.
    pub notation: Option<Notation>,
    /// None for the start symbol of the file.
    pub start: Option<String>,
    pub convention: Convention,
}

/// Whose habits the items and the states follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Convention {
    Bison,
    Textbook,
}

#[derive(Clone)]
pub enum GrammarQuestion {
    /// The other reports are the sets, two tables and some words.
    Check {
        with_other_reports: bool,
    },
    Sets {
        k: usize,
    },
    LlTable {
        k: usize,
    },
    EllTable,
    ElrTable,
    LrTable(LrMethod),
    Transform(Form),
    WithoutEbnf,
    PushdownAutomaton,
    Parse(Word, Parsing),
    /// Each line of the file is a word.
    ParseEach(FileId, Parsing),
    /// Each step is a production, by its number or its text, and perhaps `@` and a position.
    Derive {
        steps: Vec<String>,
        order: Order,
    },
    Words {
        max_length: usize,
    },
    Ambiguity {
        max_length: Option<usize>,
    },
    Generate {
        language: Language,
        k: Option<usize>,
    },
}

#[derive(Clone, Copy)]
pub struct Parsing {
    /// None for the one that suits the grammar's type.
    pub method: Option<Method>,
    /// If all trees are to be counted: how many of them to show.
    pub all_trees: Option<usize>,
    pub derivation: Option<Order>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Earley,
    Cyk(cyk::Order),
    Valiant,
    Ll { k: usize },
    Lr(LrMethod),
    Ell,
    Elr,
    TopDown(Strategy),
    BottomUp,
}

#[derive(Clone)]
pub struct MachineText {
    /// What an answer calls it.
    pub name: String,
    pub file: FileId,
    pub reading: MachineReading,
}

#[derive(Clone)]
pub struct MachineReading {
    pub dialect: Dialect,
    /// Whether its name says that it is an expression.
    pub is_expression: bool,
    /// If it is a grammar: the notation that its name says, if any.
    pub notation: Option<Notation>,
    pub more_letters: Option<String>,
    /// None for what its text says.
    pub acceptance: Option<Acceptance>,
}

#[derive(Clone)]
pub enum AutomatonQuestion {
    Show,
    Transform(MachineForm),
    /// `order` names the states to eliminate first.
    Expression {
        order: String,
        by_equations: bool,
    },
    Accepting(Acceptance),
    Grammar,
    Jflap,
    Combine(Operation),
    Run(Word),
    /// Each line of the file is a word.
    RunEach(FileId),
    Words {
        max_length: usize,
    },
    Ambiguity,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MachineForm {
    Thompson,
    BerrySethi,
    NoEpsilon,
    Deterministic,
    Complete,
    Trim,
    Minimal,
    SmallNondeterministic,
}

#[derive(Clone)]
pub enum Operation {
    Complement,
    Star,
    Reverse,
    Power(usize),
    Union(MachineText),
    Concatenation(MachineText),
    Intersection(MachineText),
    Difference(MachineText),
}

impl Operation {
    /// The second machine, if it takes one.
    pub fn other(&self) -> Option<&MachineText> {
        use Operation::*;
        match self {
            Union(other) | Concatenation(other) | Intersection(other) | Difference(other) => {
                Some(other)
            }
            Complement | Star | Reverse | Power(_) => None,
        }
    }
}

pub enum AttributesQuestion {
    Check,
    Run(Word),
    Build { k: Option<usize> },
}

/// A file that may hold a grammar or a machine, with how to read it as either.
#[derive(Clone)]
pub struct LanguageText {
    pub as_grammar: GrammarText,
    pub as_machine: MachineText,
    /// Which it is expected to be.
    pub tool: Tool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Grammar,
    Automaton,
}

impl LanguageText {
    pub fn name(&self) -> &str {
        &self.as_grammar.name
    }

    pub fn is_jflap(&self) -> bool {
        matches!(self.as_grammar.notation, Some(Notation::Jflap))
    }
}

pub struct Marking {
    pub reference: LanguageText,
    pub submissions: Vec<Submission>,
    pub requirements: Vec<Requirement>,
    pub max_length: Option<usize>,
}

pub struct Submission {
    pub name: String,
    /// Or why the file cannot be opened.
    pub text: Result<LanguageText, String>,
    /// Those about its encoding.
    pub warnings: Vec<Diagnostic>,
}

/// A form that an exercise may ask for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Requirement {
    Dfa,
    Nfa,
    Minimal,
    Complete,
    Trim,
    Deterministic,
    Expression,
    Pushdown,
    DeterministicPushdown,
    Turing,
    ContextFree,
    Regular,
    Shaped(Shape),
    Ll1,
    Ell1,
    Lr(LrMethod),
    Elr1,
}
