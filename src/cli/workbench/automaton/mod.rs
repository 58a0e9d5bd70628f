//! `letc automaton`.

mod questions;
mod run;
mod show;
mod transform;

pub(super) use show::present;

use std::path::Path;

use clap::ValueEnum;

use super::{Bench, Outcome, Status, Stop, Word};
use crate::formal::automata::expression::{Dialect, Expression};
use crate::formal::automata::machine::{Acceptance, Machine};
use crate::formal::automata::positions::Positions;
use crate::formal::automata::{Automaton, jflap, notation};
use crate::formal::{Remark, import};
use crate::source::{Code, FileId};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Its table or drawing, and whether it is deterministic, complete, trim and minimal
    Show { machine: String },
    /// The same language in another form
    Transform {
        machine: String,
        #[command(flatten)]
        options: transform::Options,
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

    /// More letters for the alphabet, which matters to complement and complete
    #[arg(long, value_name = "LETTERS", global = true)]
    alphabet: Option<String>,

    /// How a pushdown automaton accepts [default: as its file says; by final state if it has one]
    #[arg(long, value_name = "BY", global = true)]
    accept: Option<Accept>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Accept {
    Final,
    Empty,
}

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

/// A machine as it was given. That of an expression is its position automaton.
struct Given {
    name: String,
    machine: Machine,
    expression: Option<(Expression, Positions)>,
}

impl Given {
    fn finite(&self) -> Outcome<Automaton> {
        let automaton = self.machine.automaton().filter(|_| !self.machine.is_transducer);
        automaton.ok_or_else(|| {
            Stop::bad_call(format!(
                "this needs a finite automaton, and {} is a {}; `show`, `run` and `words` take it",
                self.name,
                self.machine.kind()
            ))
        })
    }
}

pub(super) fn run(bench: &mut Bench, command: &Command, reading: &Reading) -> Outcome {
    use Command::*;
    let (Show { machine }
    | Transform { machine, .. }
    | Combine { machine, .. }
    | Run { machine, .. }
    | Words { machine, .. }
    | Compare { machine, .. }
    | Ambiguity { machine }) = command;
    let given = load(bench, machine, reading)?;
    match command {
        Show { .. } => show::run(bench, &given),
        Transform { options, .. } => transform::run(bench, &given, options),
        Combine { operation, second, .. } => {
            combine(bench, *operation, &given.finite()?, second.as_deref(), reading)
        }
        Run { word, .. } => run::run(bench, &given.machine, word),
        Words { max_length, .. } => questions::words(bench, &given.machine, *max_length),
        Compare { other, .. } => load(bench, other, reading)
            .and_then(|other| questions::compare(bench, [&given, &other])),
        Ambiguity { .. } => questions::ambiguity(bench, &given),
    }
}

enum Content {
    Expression(Expression),
    Machine(Box<Machine>, Vec<Remark>),
}

fn load(bench: &mut Bench, name: &str, reading: &Reading) -> Outcome<Given> {
    let dialect = if reading.plus_is_union { Dialect::PlusIsUnion } else { Dialect::Usual };
    let file = match name.starts_with("re:") {
        true => bench.session.sources.add("<expression>".into(), name.to_owned()),
        false => bench.read(Path::new(name))?,
    };
    let (mut machine, expression) =
        match content(bench, file, dialect).map_err(|error| bench.refuse(file, error))? {
            Content::Expression(expression) => {
                let positions = Positions::of(&expression, &bench.budget)?;
                (Machine::from(&positions.automaton()), Some((expression, positions)))
            }
            Content::Machine(machine, warnings) => {
                bench.remark(file, Code::DoubtfulNotation, &warnings);
                (*machine, None)
            }
        };
    let letters = reading
        .alphabet
        .iter()
        .flat_map(|letters| {
            crate::formal::word::split(&letters.replace(',', " "), machine.alphabet().into_iter())
        })
        .collect::<Vec<_>>();
    machine.declared.extend(letters);
    if let Some((stack, accept)) = machine.stack.as_mut().zip(reading.accept) {
        stack.acceptance = if matches!(accept, Accept::Final) {
            Acceptance::FinalState
        } else {
            Acceptance::EmptyStack
        };
    }
    if bench.document.title.is_empty() {
        bench.document.title = name.to_owned();
    }
    Ok(Given { name: name.to_owned(), machine, expression })
}

fn content(bench: &Bench, file: FileId, dialect: Dialect) -> Result<Content, Remark> {
    let text = &bench.session.sources.file(file).text;
    let is_aside = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('#');
    let comments: usize = text.split_inclusive('\n').take_while(is_aside).map(str::len).sum();
    if let Some(written) = text[comments..].trim_start().strip_prefix("re:") {
        // A printed expression has its prefix, and a script may add another. Printing escapes a colon.
        let written = written.strip_prefix("re:").unwrap_or(written);
        let shifted = |error: Remark| Remark {
            place: error.place.start + text.len() - written.len()
                ..error.place.end + text.len() - written.len(),
            ..error
        };
        return Expression::read(written, dialect).map(Content::Expression).map_err(shifted);
    }
    if import::jflap::is_xml(text) {
        match import::jflap::open(text)? {
            (document, kind) if kind == import::jflap::Kind::Expression => {
                return jflap::expression(document.root_element()).map(Content::Expression);
            }
            (document, kind) if kind != import::jflap::Kind::Grammar => {
                return jflap::machine(document.root_element(), kind.name())
                    .map(|(machine, warnings)| Content::Machine(machine.into(), warnings));
            }
            _ => {}
        }
    } else if notation::is_machine(text) {
        return notation::read(text)
            .map(|(machine, warnings)| Content::Machine(machine.into(), warnings));
    }
    let definition = import::read(text, None)?;
    bench.remark(file, Code::NotationGuessed, &definition.notes);
    let machine =
        Machine::of_linear(&definition.grammar).filter(|_| definition.rewritings.is_none());
    let not_linear = || {
        Remark::new(0..0, "this is a grammar that is neither right-linear nor left-linear").help(
            "`letc grammar transform --to pda` makes a pushdown automaton of a context-free one",
        )
    };
    Ok(Content::Machine(machine.ok_or_else(not_linear)?.into(), definition.warnings))
}

fn combine(
    bench: &mut Bench,
    operation: Operation,
    first: &Automaton,
    second: Option<&str>,
    reading: &Reading,
) -> Outcome<Status> {
    use Operation::*;
    let name =
        operation.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
    let (result, how) = match (operation, second) {
        (Complement, None) => (
            first.complement(&bench.budget)?,
            "Make it deterministic and complete, and swap final and other states.",
        ),
        (Star, None) => (
            first.star()?,
            "A new start state, which is final, leads by ε into the machine, and each final state leads by ε back.",
        ),
        (Reverse, None) => {
            (first.reversed(), "Turn each arc round, and swap start and final states.")
        }
        (Complement | Star | Reverse, Some(_)) => {
            return Err(Stop::bad_call(format!("{name} takes one machine")));
        }
        (_, None) => {
            return Err(Stop::bad_call(format!(
                "{name} takes a machine and {}",
                if operation == Power { "a number" } else { "a second one" }
            )));
        }
        (Power, Some(exponent)) => {
            let exponent = exponent.parse().map_err(|_| {
                Stop::bad_call(format!("the exponent `{exponent}` is not a number from 0 up"))
            })?;
            (
                Automaton::concatenation(std::iter::repeat_n(first, exponent), &bench.budget)?,
                "Each copy's final states lead by ε to the start of the next.",
            )
        }
        (Union, Some(other)) => (
            first.union(&load(bench, other, reading)?.finite()?)?,
            "A new start state leads by ε into each machine.",
        ),
        (Concat, Some(other)) => {
            let second = load(bench, other, reading)?.finite()?;
            (
                Automaton::concatenation([first, &second].into_iter(), &bench.budget)?,
                "The first machine's final states lead by ε to the start of the second.",
            )
        }
        (Intersection | Difference, Some(other)) => {
            let both = [
                first.determinised(&bench.budget)?,
                load(bench, other, reading)?.finite()?.determinised(&bench.budget)?,
            ];
            for (side, title) in both
                .iter()
                .zip(["The first, deterministic", "The second, deterministic"])
                .filter(|_| bench.common.steps)
            {
                bench.document.heading(title);
                bench.document.table(show::transitions(side));
            }
            let product = Automaton::product(
                both.each_ref(),
                |first, second| first && second == (operation == Intersection),
                &bench.budget,
            )?;
            (
                product.named(both.each_ref()),
                "A state is a pair of states, and both machines move at once.",
            )
        }
    };
    bench.common.steps.then(|| bench.document.say(how));
    present(bench, &Machine::from(&result))
}
