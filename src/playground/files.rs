//! Opening a file: its bytes become text, and one of JFLAP's is put into letc's own notation.

use std::path::Path;

use serde_json::{Value, json};

use super::Subject;
use super::asking::at_bench;
use crate::editor::Language;
use crate::formal::import::jflap;
use crate::source::{self, Decoded, FileId};
use crate::workbench::canvas::{self, Drawn};
use crate::workbench::defaults::{plain_grammar, plain_machine};
use crate::workbench::{self, Bench, Outcome, Stop};

/// The subject has the file's name. If that does not tell the language, the page decides.
pub fn open(subject: Subject, bytes: &[u8]) -> Value {
    let name = source::name_of(subject.path);
    let Decoded { text, legacy } = match source::decode(bytes) {
        Ok(decoded) => decoded,
        Err(why) => return at_bench(subject, |_, _| Err::<(), _>(Stop::Refused(why.to_string()))),
    };
    let mut answer = at_bench(Subject { text: &text, ..subject }, |bench, file| {
        if jflap::is_xml(&text) {
            return from_jflap(bench, subject.path, file, &text);
        }
        Ok(json!({ "language": language_of(subject.path), "text": text, "positions": [] }))
    });
    if let (Some(legacy), Some(notes)) = (legacy, answer["notes"].as_array_mut()) {
        notes.push(format!("{name} is not UTF-8, and is read as {}", legacy.encoding).into());
    }
    answer
}

fn language_of(path: &Path) -> Option<&'static str> {
    let is_let = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("let"));
    match Language::of(path, "") {
        Language::Let => is_let.then_some("let"),
        Language::Grammar => Some("grammars"),
        Language::Machine => Some("automata"),
        Language::AttributeGrammar => Some("attributes"),
    }
}

fn from_jflap(bench: &mut Bench, path: &Path, file: FileId, xml: &str) -> Outcome<Value> {
    let (outcome, messages) = bench.holding_messages(|bench| {
        if is_a_grammar(xml) {
            let text = workbench::plain_text(bench, &plain_grammar(path, file))?;
            return Ok(json!({ "language": "grammars", "text": text, "positions": [], "extension": "cfg" }));
        }
        let Drawn { text, positions } = canvas::import(bench, &plain_machine(path, file))?;
        Ok(json!({ "language": "automata", "text": text, "positions": positions, "extension": "fa" }))
    });
    // No editor shows the XML, so what is said of it becomes notes.
    for message in messages {
        match message {
            workbench::Message::Diagnostics(told) => {
                for diagnostic in told {
                    let short = source::MessageFormat::Short;
                    bench.note(source::as_text(bench.world.sources, &diagnostic, short));
                }
            }
            workbench::Message::Note(text) => bench.note(text),
            workbench::Message::Progress { .. } => {}
        }
    }
    outcome
}

fn is_a_grammar(xml: &str) -> bool {
    jflap::open(xml).is_ok_and(|document| {
        jflap::Structure::of(&document)
            .is_ok_and(|structure| structure.kind == jflap::Kind::Grammar)
    })
}
