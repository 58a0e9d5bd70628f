//! The workbench's commands. Each calls `formal`, and describes the outcome in a document for `render`.

mod attributes;
mod automaton;
mod grammar;

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::output::Output;
use super::session::Session;
use super::status::{Outcome, Status, Stop, say};
use crate::formal::{Budget, Exceeded, Remark, word};
use crate::render::{Document, Format};
use crate::source::{Code, Diagnostic, FileId};

const STATUSES: &str = "Status: 0 yes or done, 1 no, 2 bad input, 3 undecided within a limit.";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Analyse, transform and parse with a grammar
    #[command(after_help = STATUSES)]
    Grammar {
        #[command(subcommand)]
        command: grammar::Command,
        #[command(flatten)]
        reading: grammar::Reading,
        #[command(flatten)]
        common: Common,
    },
    /// Build, transform and run automata and regular expressions
    #[command(after_help = format!("A MACHINE is a file, or an expression such as 're:a(b|c)*'.\n{STATUSES}"))]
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

#[derive(clap::Args)]
pub struct Word {
    /// Its symbols stand apart if it has spaces, and are otherwise found by longest match
    #[arg(allow_hyphen_values = true, required_unless_present = "input", conflicts_with = "input")]
    word: Option<String>,

    /// Read the word from a file, or from standard input for -
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
}

/// What a command works with.
struct Bench<'a> {
    session: &'a mut Session,
    common: &'a Common,
    format: Format,
    budget: Budget,
    document: Document,
    /// A result that is no document, such as a program.
    text: Option<String>,
}

pub fn run(session: &mut Session, command: &Command) -> Outcome {
    let (Command::Grammar { common, .. }
    | Command::Automaton { common, .. }
    | Command::Attributes { common, .. }) = command;
    let budget = Budget::default()
        .with_steps(common.max_steps)
        .with_states(common.max_states)
        .with_progress(show_progress);
    let format = super::output::format(common.format, common.output.as_deref());
    let document = Document::only_for(format);
    let mut bench = Bench { session, common, format, budget, document, text: None };
    STARTED.get_or_init(Instant::now);
    let outcome = match command {
        Command::Grammar { command, reading, .. } => grammar::run(&mut bench, command, reading),
        Command::Automaton { command, reading, .. } => automaton::run(&mut bench, command, reading),
        Command::Attributes { command, .. } => attributes::run(&mut bench, command),
    };
    if HAS_SHOWN_PROGRESS.load(Ordering::Relaxed) {
        let _ = write!(std::io::stderr(), "\r\x1b[K");
    }
    let (status, path) = (outcome?, common.output.as_deref());
    match bench.text {
        Some(text) => Output::program(path, &bench.session.sources)?.write(text.as_bytes()),
        None => Output::text(path, &bench.session.sources)?.write_document(&bench.document, format),
    }?;
    // The process is about to end, which frees a large tree faster than dropping it would.
    std::mem::forget(bench.document);
    Ok(status)
}

static STARTED: OnceLock<Instant> = OnceLock::new();
static HAS_SHOWN_PROGRESS: AtomicBool = AtomicBool::new(false);

fn show_progress(share: f64) {
    if STARTED.get().is_some_and(|start| start.elapsed() > Duration::from_millis(500))
        && std::io::stderr().is_terminal()
    {
        HAS_SHOWN_PROGRESS.store(true, Ordering::Relaxed);
        let _ = write!(
            std::io::stderr(),
            "\r\x1b[Kworking: {:.0}% of --max-steps\r",
            100.0 * share.min(1.0)
        );
    }
}

/// What a limit says, and how to raise it.
fn limit_reached(limit: Exceeded) -> String {
    format!(
        "{limit}; raise it with {}",
        if matches!(limit, Exceeded::States(_)) { "--max-states" } else { "--max-steps" }
    )
}

impl From<Exceeded> for Stop {
    fn from(limit: Exceeded) -> Stop {
        Stop::Saying(Status::Undecided, limit_reached(limit))
    }
}

fn verdict(is_yes: bool) -> Status {
    if is_yes { Status::Done } else { Status::No }
}

fn yes_or_no(is_yes: bool) -> &'static str {
    if is_yes { "yes" } else { "no" }
}

/// Letters apart by spaces, or `ε` for none.
fn spaced<S: AsRef<str>>(letters: impl IntoIterator<Item = S>) -> String {
    let letters: Vec<String> =
        letters.into_iter().map(|letter| letter.as_ref().to_owned()).collect();
    if letters.is_empty() { "ε".into() } else { letters.join(" ") }
}

/// `{a, b}`
fn braced<S: AsRef<str>>(members: impl IntoIterator<Item = S>) -> String {
    format!(
        "{{{}}}",
        members.into_iter().map(|member| member.as_ref().to_owned()).collect::<Vec<_>>().join(", ")
    )
}

fn note(text: &str) {
    say(&format!("note: {text}"));
}

impl Bench<'_> {
    fn read(&mut self, path: &Path) -> Outcome<FileId> {
        let file = self.session.read(path)?;
        if self.document.title.is_empty() {
            self.document.title = self.session.sources.file(file).name.clone();
        }
        Ok(file)
    }

    fn remark(&self, file: FileId, code: Code, remarks: &[Remark]) {
        let diagnostic = |remark: &Remark| {
            Diagnostic::new(
                code,
                self.session.sources.file(file).span(remark.place.clone()),
                &remark.message,
            )
            .maybe_help(remark.help.as_ref())
        };
        self.session.report(&remarks.iter().map(diagnostic).collect::<Vec<_>>());
    }

    /// Reports why a file cannot be read.
    fn refuse(&self, file: FileId, error: Remark) -> Stop {
        self.remark(file, Code::UnreadableNotation, &[error]);
        Stop::Quietly(Status::BadCall)
    }

    /// The letters of a word, with a note if some are not in the alphabet.
    fn letters(&mut self, word: &Word, alphabet: &[&str]) -> Outcome<Vec<String>> {
        let text = match (&word.word, &word.input) {
            (_, Some(path)) => self.read(path).map(|file| &self.session.sources.file(file).text)?,
            (given, None) => given.as_deref().unwrap_or_default(),
        };
        let (letters, known) = (
            word::split(text, alphabet.iter().copied()),
            alphabet.iter().copied().collect::<rustc_hash::FxHashSet<_>>(),
        );
        if let Some(stranger) = letters.iter().find(|letter| !known.contains(letter.as_str())) {
            note(&format!(
                "`{}` is not in the alphabet",
                crate::source::brief(stranger, 40).escape_debug()
            ));
        }
        Ok(letters)
    }

    /// Lists words by length, as far as the budget goes.
    fn words(
        &mut self,
        max_length: usize,
        mut of_length: impl FnMut(usize) -> Result<Vec<Vec<String>>, Exceeded>,
        spell: impl Fn(&[String]) -> String,
    ) -> Status {
        let (mut all, mut status) = (Vec::new(), Status::Done);
        for length in 0..=max_length {
            match of_length(length) {
                Ok(words) => all.extend(words),
                Err(limit) => {
                    note(&format!(
                        "only the words shorter than {length} are listed: {}",
                        limit_reached(limit)
                    ));
                    status = Status::Undecided;
                    break;
                }
            }
        }
        self.document.verbatim(all.iter().map(|word| spell(word) + "\n").collect::<String>());
        self.document.set("words", || all);
        self.document.set("complete", || status == Status::Done);
        status
    }
}
