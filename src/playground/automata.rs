//! Questions about a machine.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::Subject;
use super::asking::{at_bench, name_of, rewritten, shown};
use crate::formal::automata::source::EXPRESSION_PREFIX;
use crate::render::{self, Document, Format};
use crate::source::FileId;
use crate::workbench::canvas::{self, Change};
use crate::workbench::defaults::{plain_grammar, plain_machine};
use crate::workbench::question::{AutomatonQuestion, LanguageText, MachineForm, Tool, Word};
use crate::workbench::{self, Product, Question, Stop};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Target {
    Dfa,
    Minimal,
    NoEpsilon,
    Complete,
    Trim,
    Thompson,
    Regex,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Saved {
    Jff,
    Svg,
    Tex,
}

pub fn draw(subject: Subject) -> Value {
    at_bench(subject, |bench, file| {
        canvas::diagram(bench, &plain_machine(subject.path, file), subject.positions)
    })
}

pub fn change(subject: Subject, change: &Change) -> Value {
    at_bench(subject, |bench, file| {
        canvas::change(bench, &plain_machine(subject.path, file), subject.positions, change)
    })
}

/// The canvas has the picture already.
pub fn describe(subject: Subject) -> Value {
    at_bench(subject, |bench, file| {
        bench.document = Document::only_for(Format::Text);
        shown(
            bench,
            &Question::Automaton(plain_machine(subject.path, file), AutomatonQuestion::Show),
        )
    })
}

pub fn replay(subject: Subject, word: String) -> Value {
    at_bench(subject, |bench, file| {
        let text = plain_machine(subject.path, file);
        let (status, replay) = workbench::replay::of(bench, &text, &Word::Typed(word))?;
        Ok(json!({ "verdict": name_of(status), "replay": replay }))
    })
}

pub fn convert(subject: Subject, target: Target) -> Value {
    use AutomatonQuestion::{Expression, Transform};
    let question = match target {
        Target::Dfa => Transform(MachineForm::Deterministic),
        Target::Minimal => Transform(MachineForm::Minimal),
        Target::NoEpsilon => Transform(MachineForm::NoEpsilon),
        Target::Complete => Transform(MachineForm::Complete),
        Target::Trim => Transform(MachineForm::Trim),
        Target::Thompson => Transform(MachineForm::Thompson),
        Target::Regex => Expression { order: String::new(), by_equations: false },
    };
    at_bench(subject, |bench, file| {
        rewritten(bench, &Question::Automaton(plain_machine(subject.path, file), question))
    })
}

pub fn compare(subject: Subject, expression: &str) -> Value {
    let called = |name: &str, path: &Path, file: FileId| {
        let mut text = LanguageText {
            as_grammar: plain_grammar(path, file),
            as_machine: plain_machine(path, file),
            tool: Tool::Automaton,
        };
        text.as_grammar.name = name.to_owned();
        text.as_machine.name = name.to_owned();
        text
    };
    at_bench(subject, |bench, file| {
        let other = bench
            .world
            .sources
            .add("expression".into(), format!("{EXPRESSION_PREFIX}{expression}"));
        let both = [
            called("the machine", subject.path, file),
            called("the expression", Path::new(""), other),
        ];
        shown(bench, &Question::Compare { both: both.into(), max_length: None })
    })
}

pub fn export(subject: Subject, saved: Saved) -> Value {
    at_bench(subject, |bench, file| {
        let format = match saved {
            Saved::Svg => Format::Svg,
            Saved::Jff | Saved::Tex => Format::Latex,
        };
        bench.document = Document::only_for(format);
        bench.exports_machines = matches!(saved, Saved::Jff);
        canvas::export(bench, &plain_machine(subject.path, file), subject.positions)?;
        match bench.product.take() {
            Some(Product::Text(file)) => Ok(file),
            _ => render::write(&bench.document, format).map_err(Stop::Refused),
        }
    })
}
