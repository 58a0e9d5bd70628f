//! The workbench's commands: from arguments and files to a question, and from its answer to a file and
//! a status.

mod attributes;
mod automaton;
mod grammar;
mod inputs;
mod languages;
mod marking;
mod notation;
mod progress;

use std::path::{Path, PathBuf};

use super::disk::Disk;
use super::output::{self, Output};
use super::session::{Reporter, Session};
use super::status::{Outcome, Status, Stop, say};
use super::{environment, executable, link};
use crate::formal::Budget;
use crate::render::{Document, Format};
use crate::runtime::os;
use crate::runtime::system::System;
use crate::source::{Sources, hide_warnings_beside_errors};
use crate::target::Target;
use crate::workbench::{self, Bench, Message, Product, Question, World};

const STATUSES: &str = "Status: 0 yes or done, 1 no, 2 bad input, 3 undecided within a limit.";
const MACHINES: &str = "A MACHINE is a file, or an expression such as 're:a(b|c)*'.";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Analyse, transform and parse with a grammar
    #[command(after_help = STATUSES)]
    Grammar {
        #[command(subcommand)]
        command: grammar::Command,
        #[command(flatten)]
        reading: notation::Reading,
        #[command(flatten)]
        common: Common,
    },
    /// Build, transform and run automata and regular expressions
    #[command(after_help = format!("{MACHINES}\n{STATUSES}"))]
    Automaton {
        #[command(subcommand)]
        command: automaton::Command,
        #[command(flatten)]
        reading: automaton::Reading,
        #[command(flatten)]
        common: Common,
    },
    /// Check, run and compile an attribute grammar
    #[command(after_help = STATUSES)]
    Attributes {
        #[command(subcommand)]
        command: attributes::Command,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(clap::Args)]
pub struct Common {
    /// Show the work, as it is done on paper
    #[arg(long, global = true)]
    steps: bool,

    /// The form of the result [default: by the extension of -o, or text]
    #[arg(long, global = true)]
    format: Option<Format>,

    /// Write the result to a file
    #[arg(short, long, value_name = "FILE", global = true)]
    output: Option<PathBuf>,

    /// Give up after this much work
    #[arg(long, value_name = "N", default_value_t = Budget::STEPS, global = true)]
    max_steps: u64,

    /// Give up on an automaton or a table with more states
    #[arg(long, value_name = "N", default_value_t = Budget::STATES, global = true)]
    max_states: usize,
}

impl Common {
    fn format(&self) -> Format {
        output::format(self.format, self.output.as_deref())
    }

    /// The extension `.csv` chooses its format only for a result that is made for a spreadsheet.
    fn format_for(&self, question: &Question) -> Format {
        let is_a_sheet =
            self.format.is_none() && self.has_extension("csv") && question.has_a_sheet_as_result();
        if is_a_sheet { Format::Csv } else { self.format() }
    }

    fn has_extension(&self, wanted: &str) -> bool {
        let extension = self.output.as_deref().and_then(Path::extension);
        extension.is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
    }

    fn is_for_jflap(&self) -> Outcome<bool> {
        let is_jff = self.has_extension("jff");
        if is_jff && self.format.is_some() {
            return Err(Stop::bad_call(
                "a `.jff` file is for JFLAP, and cannot have another --format",
            ));
        }
        Ok(is_jff)
    }

    fn budget(&self) -> Budget {
        let limits = Budget::default().with_steps(self.max_steps).with_states(self.max_states);
        limits.with_progress(progress::show)
    }
}

pub fn run(session: &mut Session, command: &Command) -> Outcome {
    let (Command::Grammar { common, .. }
    | Command::Automaton { common, .. }
    | Command::Attributes { common, .. }) = command;
    let question = match command {
        Command::Grammar { command, reading, .. } => {
            grammar::question(session, command, reading, common.format())?
        }
        Command::Automaton { command, reading, .. } => {
            automaton::question(session, command, reading)?
        }
        Command::Attributes { command, .. } => attributes::question(session, command)?,
    };
    let mut document = Document::only_for(common.format_for(&question));
    document.title = title(&question, &session.sources);

    let reporter = session.reporter;
    let world = World {
        sources: &mut session.sources,
        listener: &mut |sources, message| tell(reporter, sources, message),
        files: &Disk,
        host: &mut System,
        dispatch: environment::dispatch(),
        verifies_each_pass: environment::verifies_each_pass(),
    };
    let mut bench = Bench::new(world, common.budget(), document);
    bench.shows_steps = common.steps;
    bench.exports_machines = common.is_for_jflap()?;

    os::ignore_signals_of_writing();
    progress::start();
    let outcome = workbench::answer(&question, &mut bench);
    progress::erase();

    let status = outcome?.into();
    deliver(bench, &question, common)?;
    Ok(status)
}

/// The name of what the question is about.
fn title(question: &Question, sources: &Sources) -> String {
    match question {
        Question::Automaton(text, _) if sources.file(text.file).path.is_none() => text.name.clone(),
        Question::Compare { both, .. } => both[0].name().to_owned(),
        Question::Mark(marking) => marking.reference.name().to_owned(),
        _ => sources.file(question.subject()).name.clone(),
    }
}

fn tell(reporter: Reporter, sources: &Sources, message: Message) {
    match message {
        Message::Note(text) => say(&format!("note: {text}")),
        Message::Progress { done, total } => progress::show_count(done, total),
        Message::Diagnostics(mut diagnostics) => {
            hide_warnings_beside_errors(&mut diagnostics);
            reporter.report(sources, &diagnostics);
        }
    }
}

fn deliver(bench: Bench, question: &Question, common: &Common) -> Outcome {
    let sources = &*bench.world.sources;
    let path = common.output.as_deref();
    match bench.product {
        Some(Product::Text(text)) => Output::program(path, sources)?.write(text.as_bytes()),
        Some(Product::Translator(object)) => {
            let source = sources.file(question.subject()).path.clone().unwrap_or_default();
            let default = executable::default_name(&source, Target::HOST);
            let output = Output::executable(path.unwrap_or(&default), sources)?;
            let linked = link::link(&object, Target::HOST, false).map_err(Stop::bad_call)?;
            executable::save(linked, output)
        }
        None => {
            let written = Output::text(path, sources)?
                .write_document(&bench.document, common.format_for(question));
            // The process is about to end, which frees a large tree faster than dropping it would.
            std::mem::forget(bench.document);
            written
        }
    }
}

impl From<workbench::Status> for Status {
    fn from(status: workbench::Status) -> Status {
        match status {
            workbench::Status::Yes => Status::Done,
            workbench::Status::No => Status::No,
            workbench::Status::Undecided => Status::Undecided,
        }
    }
}

impl From<workbench::Stop> for Stop {
    fn from(stop: workbench::Stop) -> Stop {
        let status = match stop {
            workbench::Stop::Refused(_) | workbench::Stop::Unreadable => Status::BadCall,
            workbench::Stop::Limit(_) => Status::Undecided,
            workbench::Stop::ProgramEnded(number) => Status::OfProgram(number),
        };
        match stop.reason() {
            Some(why) => Stop::Saying(status, why),
            None => Stop::Quietly(status),
        }
    }
}
