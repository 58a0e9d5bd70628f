//! What the playground's page can ask, and the answers, both as JSON. `playground/src/protocol.ts` has their types.
//!
//! Like `cli`, this only translates. Nothing is kept from one request to the next, so the page may throw an
//! instance away at any time. Places are offsets in the bytes of the text.

mod asking;
mod automata;
#[cfg(target_family = "wasm")]
mod exports;
mod files;
mod grammars;
mod problems;
mod programs;

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use self::programs::Console;
use crate::runtime::host::Stream;
use crate::source::InMemory;
use crate::workbench::canvas::{Change, Positions};

#[derive(Deserialize)]
struct Request {
    /// The file in the editor.
    name: String,
    text: String,
    /// Those that it may import, each with its name.
    #[serde(default)]
    importable: Vec<(String, String)>,
    /// If it is a machine.
    #[serde(default)]
    positions: Positions,
    question: Question,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
enum Question {
    Open { bytes: Vec<u8> },
    Check,

    Hover { offset: usize },
    Complete { offset: usize },
    Format,
    Stage { stage: String },
    Run { input: String, arguments: String },

    Report { report: grammars::Report },
    Transform { form: grammars::Target },
    Parse { word: String, method: grammars::Parser, step: usize },

    Draw,
    Describe,
    Change { change: Change },
    Replay { word: String },
    Convert { form: automata::Target },
    Compare { expression: String },
    Export { format: automata::Saved },

    Analyse,
    Decorate { word: String },
}

/// The file of a request, among the others.
#[derive(Clone, Copy)]
struct Subject<'a> {
    path: &'a Path,
    text: &'a str,
    files: &'a InMemory<'a>,
    positions: &'a Positions,
}

/// What a running program writes goes to `write` at once.
fn answer(request: &[u8], write: &mut dyn FnMut(Stream, &[u8])) -> Value {
    let request: Request = match serde_json::from_slice(request) {
        Ok(request) => request,
        Err(error) => return json!({ "fault": format!("the request cannot be read: {error}") }),
    };
    let importable = request.importable.iter().map(|(name, text)| (name.as_str(), text.as_str()));
    let subject = Subject {
        path: Path::new(&request.name),
        text: &request.text,
        files: &InMemory(&Vec::from_iter(importable)),
        positions: &request.positions,
    };
    let console = &mut Console { input: Vec::new(), write };
    match request.question {
        Question::Open { bytes } => files::open(subject, &bytes),
        Question::Check => problems::check(subject),

        Question::Hover { offset } => programs::hover(subject, offset),
        Question::Complete { offset } => programs::complete(subject, offset),
        Question::Format => programs::format(subject),
        Question::Stage { stage } => programs::stage(subject, &stage),
        Question::Run { input, arguments } => programs::run(subject, input, &arguments, console),

        Question::Report { report } => grammars::report(subject, report),
        Question::Transform { form } => grammars::transform(subject, form),
        Question::Parse { word, method, step } => grammars::parse(subject, word, method, step),

        Question::Draw => automata::draw(subject),
        Question::Describe => automata::describe(subject),
        Question::Change { change } => automata::change(subject, &change),
        Question::Replay { word } => automata::replay(subject, word),
        Question::Convert { form } => automata::convert(subject, form),
        Question::Compare { expression } => automata::compare(subject, &expression),
        Question::Export { format } => automata::export(subject, format),

        Question::Analyse => grammars::analyse(subject),
        Question::Decorate { word } => grammars::decorate(subject, word, console),
    }
}
