//! The arguments of `letc automaton`.

use std::path::Path;

use clap::ValueEnum;

use super::inputs::Word;
use crate::cli::session::Session;
use crate::cli::status::{Outcome, Stop};
use crate::cli::values::{value, values};
use crate::formal::automata::expression_reader::Dialect;
use crate::formal::automata::machine::Acceptance;
use crate::formal::automata::source::EXPRESSION_PREFIX;
use crate::workbench::question::{
    self, AutomatonQuestion, MachineForm, MachineReading, MachineText, Question,
};

#[derive(clap::Subcommand)]
pub enum Command {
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
        word: Word,
    },
    /// List the language, shortest first
    Words {
        machine: String,
        /// The length of the longest word to list
        #[arg(long, value_name = "N", default_value_t = 6)]
        max_length: usize,
    },
    /// Decide whether two finite automata are equivalent
    Compare { machine: String, other: String },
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
    /// A right-linear grammar
    Grammar,
    /// A JFLAP 7 file
    Jff,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum By {
    Elimination,
    Equations,
}

pub fn question(session: &mut Session, command: &Command, reading: &Reading) -> Outcome<Question> {
    let text = reading.read(session, command.machine())?;
    let question = match command {
        Command::Show { .. } => AutomatonQuestion::Show,
        Command::Transform { options, .. } => options.question(),
        Command::Combine { operation, second, .. } => {
            let read = |argument: &str| reading.read(session, argument);
            AutomatonQuestion::Combine(operation.with(second.as_deref(), read)?)
        }
        Command::Run { word, .. } => AutomatonQuestion::Run(word.read(session)?),
        Command::Words { max_length, .. } => AutomatonQuestion::Words { max_length: *max_length },
        Command::Compare { other, .. } => AutomatonQuestion::Compare(reading.read(session, other)?),
        Command::Ambiguity { .. } => AutomatonQuestion::Ambiguity,
    };
    Ok(Question::Automaton(text, question))
}

impl Command {
    fn machine(&self) -> &str {
        match self {
            Command::Show { machine }
            | Command::Transform { machine, .. }
            | Command::Combine { machine, .. }
            | Command::Run { machine, .. }
            | Command::Words { machine, .. }
            | Command::Compare { machine, .. }
            | Command::Ambiguity { machine } => machine,
        }
    }
}

impl Reading {
    /// The argument is an expression, or else the path of a file.
    fn read(&self, session: &mut Session, argument: &str) -> Outcome<MachineText> {
        let file = if argument.starts_with(EXPRESSION_PREFIX) {
            session.sources.add("<expression>".into(), argument.to_owned())
        } else {
            session.read(Path::new(argument))?
        };
        let reading = MachineReading {
            dialect: if self.plus_is_union { Dialect::PlusIsUnion } else { Dialect::Usual },
            is_expression: Path::new(argument).extension().is_some_and(|it| it == "re"),
            more_letters: self.alphabet.clone(),
            acceptance: self.accept,
        };
        Ok(MachineText { name: argument.to_owned(), file, reading })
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
