//! The arguments of `letc automaton`.

use std::path::Path;

use clap::ValueEnum;

use super::inputs::Words;
use super::languages::file_or_expression;
use super::marking;
use crate::cli::session::Session;
use crate::cli::status::{Outcome, Stop};
use crate::cli::values::{value, values};
use crate::formal::automata::expression_reader::Dialect;
use crate::formal::automata::machine::Acceptance;
use crate::source::FileId;
use crate::workbench::defaults::{plain_grammar, plain_machine};
use crate::workbench::question::{
    self, AutomatonQuestion, LanguageText, MachineForm, MachineText, Question, Tool,
};

#[derive(clap::Subcommand)]
pub enum Command {
    #[command(flatten)]
    OfOne(OfOne),
    #[command(flatten)]
    OfSeveral(marking::Command),
}

#[derive(clap::Subcommand)]
pub enum OfOne {
    /// Its table or drawing, and whether it is deterministic, complete, trim and minimal
    Show { machine: String },
    /// The same language in another form
    Transform {
        machine: String,
        #[command(flatten)]
        options: Options,
    },
    /// An operation on languages
    Combine {
        operation: Operation,
        machine: String,
        /// The second machine; for power, the exponent
        second: Option<String>,
    },
    /// Run a machine on a word
    Run {
        machine: String,
        #[command(flatten)]
        words: Words,
    },
    /// List the language, shortest first
    Words {
        machine: String,
        /// The length of the longest word to list
        #[arg(long, value_name = "N", default_value_t = 6)]
        max_length: usize,
    },
    /// Decide whether some word is accepted in two ways
    Ambiguity { machine: String },
}

#[derive(clap::Args)]
pub struct Reading {
    /// In an expression, read + as union and not as "one or more"
    #[arg(long, global = true)]
    plus_is_union: bool,

    /// More letters for the alphabet, which matters to Σ, complement and complete
    #[arg(long, value_name = "LETTERS", global = true)]
    alphabet: Option<String>,

    /// How a pushdown automaton accepts [default: as its file says; by final state if it has one]
    #[arg(long, value_name = "BY", global = true)]
    accept: Option<Acceptance>,
}

values!(Acceptance {
    FinalState => value("final"),
    EmptyStack => value("empty"),
});

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Operation {
    Union,
    Intersection,
    Difference,
    Concat,
    Complement,
    Star,
    Reverse,
    Power,
}

#[derive(clap::Args)]
pub struct Options {
    /// The form
    #[arg(long)]
    to: Target,

    /// For regex: the states to eliminate first, in this order
    #[arg(long, value_name = "STATES")]
    order: Option<String>,

    /// For regex: the method
    #[arg(long, default_value = "elimination")]
    by: By,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    /// From an expression, with ε-moves
    Thompson,
    /// From an expression, deterministic
    BerrySethi,
    /// Without ε-moves
    NoEpsilon,
    /// Deterministic, by subsets
    Dfa,
    /// Deterministic, with a dead state for each missing move
    Complete,
    /// Without useless states
    Trim,
    /// Deterministic, with the fewest states and no dead one
    Minimal,
    /// The position automaton, with equivalent states merged
    SmallNfa,
    /// A regular expression
    Regex,
    /// A right-linear grammar; for a pushdown automaton, the grammar of its triples
    Grammar,
    /// A pushdown automaton that accepts by final state
    FinalState,
    /// A pushdown automaton that accepts by empty stack
    EmptyStack,
    /// A JFLAP 7 file
    Jff,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum By {
    Elimination,
    Equations,
}

pub fn question(session: &mut Session, command: &Command, reading: &Reading) -> Outcome<Question> {
    let command = match command {
        Command::OfOne(command) => command,
        Command::OfSeveral(command) => {
            return marking::question(session, command, |path, file| reading.language(path, file));
        }
    };
    let text = reading.read(session, command.machine())?;
    let question = match command {
        OfOne::Show { .. } => AutomatonQuestion::Show,
        OfOne::Transform { options, .. } => options.question(),
        OfOne::Combine { operation, second, .. } => {
            let read = |argument: &str| reading.read(session, argument);
            AutomatonQuestion::Combine(operation.with(second.as_deref(), read)?)
        }
        OfOne::Run { words, .. } => match &words.list {
            Some(list) => AutomatonQuestion::RunEach(session.read(list)?),
            None => AutomatonQuestion::Run(words.one.read(session)?),
        },
        OfOne::Words { max_length, .. } => AutomatonQuestion::Words { max_length: *max_length },
        OfOne::Ambiguity { .. } => AutomatonQuestion::Ambiguity,
    };
    Ok(Question::Automaton(text, question))
}

impl OfOne {
    fn machine(&self) -> &str {
        match self {
            OfOne::Show { machine }
            | OfOne::Transform { machine, .. }
            | OfOne::Combine { machine, .. }
            | OfOne::Run { machine, .. }
            | OfOne::Words { machine, .. }
            | OfOne::Ambiguity { machine } => machine,
        }
    }
}

impl Reading {
    fn read(&self, session: &mut Session, argument: &str) -> Outcome<MachineText> {
        let path = Path::new(argument);
        Ok(self.machine(path, file_or_expression(session, path)?))
    }

    fn machine(&self, path: &Path, file: FileId) -> MachineText {
        let mut text = plain_machine(path, file);
        text.reading.dialect =
            if self.plus_is_union { Dialect::PlusIsUnion } else { Dialect::Usual };
        text.reading.more_letters.clone_from(&self.alphabet);
        text.reading.acceptance = self.accept;
        text
    }

    pub fn language(&self, path: &Path, file: FileId) -> LanguageText {
        LanguageText {
            as_grammar: plain_grammar(path, file),
            as_machine: self.machine(path, file),
            tool: Tool::Automaton,
        }
    }
}

impl Options {
    fn question(&self) -> AutomatonQuestion {
        AutomatonQuestion::Transform(match self.to {
            Target::Thompson => MachineForm::Thompson,
            Target::BerrySethi => MachineForm::BerrySethi,
            Target::NoEpsilon => MachineForm::NoEpsilon,
            Target::Dfa => MachineForm::Deterministic,
            Target::Complete => MachineForm::Complete,
            Target::Trim => MachineForm::Trim,
            Target::Minimal => MachineForm::Minimal,
            Target::SmallNfa => MachineForm::SmallNondeterministic,
            Target::Regex => {
                let order = self.order.clone().unwrap_or_default();
                return AutomatonQuestion::Expression {
                    order,
                    by_equations: self.by == By::Equations,
                };
            }
            Target::Grammar => return AutomatonQuestion::Grammar,
            Target::FinalState => return AutomatonQuestion::Accepting(Acceptance::FinalState),
            Target::EmptyStack => return AutomatonQuestion::Accepting(Acceptance::EmptyStack),
            Target::Jff => return AutomatonQuestion::Jflap,
        })
    }
}

impl Operation {
    /// The operation with its second operand. `read` reads one that is a machine.
    fn with(
        self,
        second: Option<&str>,
        read: impl FnOnce(&str) -> Outcome<MachineText>,
    ) -> Outcome<question::Operation> {
        use question::Operation as Asked;
        let refusal = |operands: &str| {
            let value = self.to_possible_value().expect("none is hidden");
            Stop::bad_call(format!("{} takes {operands}", value.get_name()))
        };
        Ok(match (self, second) {
            (Operation::Complement, None) => Asked::Complement,
            (Operation::Star, None) => Asked::Star,
            (Operation::Reverse, None) => Asked::Reverse,
            (Operation::Power, Some(text)) => Asked::Power(exponent(text)?),
            (Operation::Union, Some(other)) => Asked::Union(read(other)?),
            (Operation::Concat, Some(other)) => Asked::Concatenation(read(other)?),
            (Operation::Intersection, Some(other)) => Asked::Intersection(read(other)?),
            (Operation::Difference, Some(other)) => Asked::Difference(read(other)?),
            (Operation::Power, None) => return Err(refusal("a machine and a number")),
            (_, None) => return Err(refusal("a machine and a second one")),
            (_, Some(_)) => return Err(refusal("one machine")),
        })
    }
}

fn exponent(text: &str) -> Outcome<usize> {
    text.parse()
        .map_err(|_| Stop::bad_call(format!("the exponent `{text}` is not a number from 0 up")))
}
