//! Putting a question to the workbench. Each answer has the same frame: a result or a refusal, and what was
//! said on the way.

use serde::Serialize;
use serde_json::{Value, json};

use super::Subject;
use crate::formal::Budget;
use crate::interpreter::Dispatch;
use crate::render::{self, Document, Format};
use crate::runtime::host::{Host, Recorder};
use crate::source::{self, Diagnostic, FileId, MessageFormat, Sources, in_written_text};
use crate::workbench::{self, Bench, Message, Outcome, Question, Status, Stop, World};

pub fn at_bench<T: Serialize>(
    subject: Subject,
    work: impl FnOnce(&mut Bench, FileId) -> Outcome<T>,
) -> Value {
    with_host(subject, &mut Recorder::default(), work)
}

/// `host` is for the semantic functions of an attribute grammar.
pub fn with_host<T: Serialize>(
    subject: Subject,
    host: &mut dyn Host,
    work: impl FnOnce(&mut Bench, FileId) -> Outcome<T>,
) -> Value {
    let mut sources = Sources::default();
    let file = sources.add_at(subject.path, subject.text.to_owned());
    let mut notes = Vec::new();
    let mut problems = Vec::new();
    let mut listener = |sources: &Sources, message: Message| match message {
        Message::Note(text) => notes.push(text),
        Message::Diagnostics(told) => {
            // The editor shows its own file's problems.
            let is_elsewhere =
                |each: &&Diagnostic| sources.file_id(in_written_text(sources, each).span) != file;
            let written = |each| source::as_text(sources, each, MessageFormat::Human);
            problems.extend(told.iter().filter(is_elsewhere).map(written));
        }
        Message::Progress { .. } => {}
    };
    let world = World {
        sources: &mut sources,
        listener: &mut listener,
        files: subject.files,
        host,
        dispatch: Dispatch::fastest_safe(),
        verifies_each_pass: false,
    };
    let outcome =
        work(&mut Bench::new(world, Budget::default(), Document::only_for(Format::Html)), file);
    let mut answer = json!({ "notes": notes, "problems": problems });
    match outcome {
        Ok(result) => answer["result"] = json!(result),
        Err(stop) => answer["refusal"] = refusal(&stop).into(),
    }
    answer
}

fn refusal(stop: &Stop) -> String {
    match stop {
        Stop::Limit(limit) => {
            format!("{limit}; on the command line, letc can be given a higher one")
        }
        Stop::Refused(why) => why.clone(),
        Stop::Unreadable => "the text has errors".to_owned(),
        Stop::ProgramEnded(status) => format!("a semantic function has ended with status {status}"),
    }
}

/// A document for the page.
#[derive(Serialize)]
pub struct Shown {
    verdict: &'static str,
    markup: String,
}

pub fn shown(bench: &mut Bench, question: &Question) -> Outcome<Shown> {
    let verdict = name_of(workbench::answer(question, bench)?);
    Ok(Shown { verdict, markup: render::fragment(&bench.document) })
}

pub fn name_of(status: Status) -> &'static str {
    match status {
        Status::Yes => "yes",
        Status::No => "no",
        Status::Undecided => "undecided",
    }
}

/// A grammar or a machine that a question gives, and the steps that lead to it.
#[derive(Serialize)]
pub struct Rewritten {
    text: String,
    /// None if they are too many to show.
    working: Option<String>,
}

pub fn rewritten(bench: &mut Bench, question: &Question) -> Outcome<Rewritten> {
    /// The most bytes of a result whose steps are shown.
    const LONGEST_WITH_STEPS: usize = 20_000;
    workbench::answer(question, bench)?;
    let text = bench.document.first_verbatim().unwrap_or_default().to_owned();
    let mut working = None;
    if text.len() <= LONGEST_WITH_STEPS {
        bench.document = Document::only_for(Format::Html);
        bench.budget = Budget::default();
        bench.shows_steps = true;
        // All that is said has been said the first time.
        let (again, _) = bench.holding_messages(|bench| shown(bench, question));
        working = again.ok().map(|shown| shown.markup);
    }
    Ok(Rewritten { text, working })
}
