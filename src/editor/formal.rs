//! The diagnostics of the workbench's files: grammars, machines, expressions and attribute grammars.

use std::path::Path;

use crate::formal::Budget;
use crate::formal::import::Notation;
use crate::interpreter::Dispatch;
use crate::render::{Document, Format};
use crate::runtime::host::Recorder;
use crate::source::{Code, Diagnostic, Files, Sources, in_written_text};
use crate::workbench::defaults::{plain_grammar, plain_machine};
use crate::workbench::question::{AttributesQuestion, LanguageText, Tool};
use crate::workbench::{self, Bench, Message, Question, Status, Stop, World};

/// An answer must come between two keystrokes, so it gets a small part of a command's budget.
const MOST_STEPS: u64 = 5_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Let,
    Grammar,
    Machine,
    AttributeGrammar,
}

impl Language {
    /// By the extension of a file, or else by the name that its editor has for its language.
    pub fn of(path: &Path, name: &str) -> Language {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match (&*extension, name) {
            ("let", _) => Language::Let,
            ("ag", _) => Language::AttributeGrammar,
            ("fa" | "dfa" | "nfa" | "pda" | "fst" | "tm" | "re" | "jff", _) => Language::Machine,
            ("cfg" | "grammar" | "bnf", _) => Language::Grammar,
            _ if Notation::of_extension(&extension).is_some() => Language::Grammar,
            (_, "let-grammar") => Language::Grammar,
            (_, "let-automaton") => Language::Machine,
            (_, "let-attributes") => Language::AttributeGrammar,
            _ => Language::Let,
        }
    }
}

pub struct Checked {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
}

/// For any language but Let.
pub fn check(language: Language, path: &Path, text: String, files: &dyn Files) -> Checked {
    let mut sources = Sources::default();
    let file = sources.add_at(path, text);
    let mut diagnostics = Vec::new();
    let mut listener = |sources: &Sources, message: Message| {
        if let Message::Diagnostics(told) = message {
            diagnostics.extend(told.iter().map(|diagnostic| in_written_text(sources, diagnostic)));
        }
    };
    let world = World {
        sources: &mut sources,
        listener: &mut listener,
        files,
        // Checking runs nothing.
        host: &mut Recorder::default(),
        dispatch: Dispatch::Loop,
        verifies_each_pass: false,
    };
    let budget = Budget::default().with_steps(MOST_STEPS);
    let mut bench = Bench::new(world, budget, Document::only_for(Format::Text));
    let outcome = if language == Language::AttributeGrammar {
        workbench::answer(&Question::Attributes(file, AttributesQuestion::Check), &mut bench)
    } else {
        let tool = if language == Language::Grammar { Tool::Grammar } else { Tool::Automaton };
        let text = LanguageText {
            as_grammar: plain_grammar(path, file),
            as_machine: plain_machine(path, file),
            tool,
        };
        workbench::read(&text, &mut bench).map(|()| Status::Yes)
    };

    let start = sources.file(file).span(0..0);
    match outcome {
        Err(Stop::Refused(why)) => {
            diagnostics.push(Diagnostic::new(Code::UnreadableNotation, start, why))
        }
        Ok(Status::No) => {
            let error =
                Diagnostic::new(Code::BadAttribute, start, "this attribute grammar is circular");
            diagnostics.push(error.help("`letc attributes check` shows a tree with the cycle"));
        }
        _ => {}
    }
    // A piece of an attribute grammar may be copied into its evaluator several times.
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    diagnostics.dedup_by(|one, other| one.span == other.span && one.message == other.message);
    Checked { sources, diagnostics }
}
