//! Questions about a Let program.

use serde_json::{Value, json};

use super::{Subject, problems};
use crate::editor::{self, Completion, Description, Kind, Snapshot};
use crate::format::Refusal;
use crate::interpreter::{self, Dispatch};
use crate::pipeline::{self, Compilation, Goal, Options, Product};
use crate::runtime::host::{Host, Stream, Trouble};
use crate::source::{File, FileId, Sources, hide_warnings_beside_errors};
use crate::stages::explorer::Explored;

/// As on the command line.
const LEVEL: u8 = 2;

/// A host with no files, whose input is all there from the start.
pub struct Console<'a> {
    pub input: Vec<u8>,
    pub write: &'a mut dyn FnMut(Stream, &[u8]),
}

impl Host for Console<'_> {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<(), Trouble> {
        (self.write)(stream, bytes);
        Ok(())
    }

    fn read(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Trouble> {
        let has_more = !self.input.is_empty();
        bytes.append(&mut self.input);
        Ok(has_more)
    }

    fn load(&mut self, _: &str, _: &mut Vec<u8>) -> Result<(), Trouble> {
        Err(Trouble::Other("the playground has no files"))
    }

    fn save(&mut self, _: &str, _: &[u8]) -> Result<(), Trouble> {
        Err(Trouble::Other("the playground has no files"))
    }

    fn is_interactive(&self) -> bool {
        true
    }
}

pub fn hover(subject: Subject, offset: usize) -> Value {
    let snapshot = Snapshot::new(subject.path, subject.text.to_owned(), subject.files);
    match snapshot.hover(subject.text.floor_char_boundary(offset)) {
        Some((span, Description { code, comment })) => {
            json!({ "start": span.start, "end": span.end, "code": code, "comment": comment })
        }
        None => Value::Null,
    }
}

pub fn complete(subject: Subject, offset: usize) -> Value {
    let offset = subject.text.floor_char_boundary(offset);
    let analyse = |text| Snapshot::new(subject.path, text, subject.files);
    let option = |Completion { label, kind, description }: Completion| {
        json!({
            "label": label,
            "type": icon(kind),
            "detail": description.code.lines().next().unwrap_or_default(),
            "info": description.comment,
        })
    };
    let options: Value =
        editor::complete(subject.text, offset, analyse).into_iter().map(option).collect();
    json!({ "start": editor::word_at(subject.text, offset).start, "options": options })
}

/// CodeMirror's name for a kind.
fn icon(kind: Kind) -> &'static str {
    match kind {
        Kind::Variable => "variable",
        Kind::Constant | Kind::Variant => "constant",
        Kind::Function => "function",
        Kind::Method => "method",
        Kind::Struct | Kind::Impl => "class",
        Kind::Enum => "enum",
        Kind::Field => "property",
        Kind::TypeParameter => "type",
        Kind::Import => "namespace",
        Kind::Keyword => "keyword",
    }
}

pub fn format(subject: Subject) -> Value {
    match crate::format::format(&File::alone(subject.text.to_owned())) {
        Ok(text) => json!({ "text": text }),
        Err(Refusal::Errors(_)) => {
            json!({ "refusal": "a program with syntax errors is not formatted" })
        }
        Err(Refusal::Changed) => json!({ "fault": "formatting would change the program" }),
    }
}

fn compile(subject: Subject, goal: Goal) -> (Sources, FileId, Compilation) {
    let mut sources = Sources::default();
    let root = sources.add_at(subject.path, subject.text.to_owned());
    let options = Options { goal, level: LEVEL, ..Options::default() };
    let compilation = pipeline::compile(root, options, &mut sources, subject.files, &mut |_| {});
    (sources, root, compilation)
}

/// Null if the program does not get that far.
pub fn stage(subject: Subject, name: &str) -> Value {
    let (sources, root, Compilation { analysis, .. }) = compile(subject, Goal::Check);
    match (Explored { analysis: &analysis, sources: &sources, root, level: LEVEL }).stage(name) {
        Ok(stage) => stage.into(),
        Err(fault) => json!({ "fault": fault.to_string() }),
    }
}

/// `arguments` are split as a shell would. A program that ends early leaves by the import `exit`, with no answer.
pub fn run(subject: Subject, input: String, arguments: &str, console: &mut Console) -> Value {
    let Some(arguments) = shlex::split(arguments) else {
        return json!({ "refusal": "a quote in the arguments is not closed" });
    };
    let (sources, _, Compilation { mut analysis, product, .. }) = compile(subject, Goal::Bytecode);
    match product {
        Product::Bytecode(program, bytecode) => {
            console.input = input.into_bytes();
            let dispatch = Dispatch::fastest_safe();
            json!({ "status": interpreter::run(&program, *bytecode, arguments, dispatch, console) })
        }
        Product::Failure(why) => json!({ "fault": why }),
        _ => {
            hide_warnings_beside_errors(&mut analysis.diagnostics);
            json!({ "problems": problems::list(&sources, &analysis.diagnostics) })
        }
    }
}
