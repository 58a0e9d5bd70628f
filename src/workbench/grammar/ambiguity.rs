//! Whether a grammar is ambiguous, and the word that shows it.

use serde_json::Value;

use super::lr;
use crate::formal::ambiguity::{self, Ambiguity, Counterexample, Finding};
use crate::formal::definition::Definition;
use crate::formal::language::search::Search;
use crate::formal::{Grammar, LrMethod};
use crate::render::Document;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status, limit_reached};
use crate::workbench::trees;
use crate::workbench::wording::{letter_names, spaced, spell_word};

pub fn show(bench: &mut Bench, definition: &Definition, max_length: Option<usize>) -> Outcome {
    let finding = ambiguity::find(&definition.grammar, max_length, &bench.budget)?;
    let document = &mut bench.document;
    document.set("witness", || Value::Null);
    let status = match finding {
        Finding::Deterministic(method) => {
            let and_so = if method == LrMethod::Lalr { ", and so LR(1)" } else { "" };
            document.say(format!("Unambiguous: the grammar is {}{and_so}.", lr::class(method)));
            Status::Yes
        }
        Finding::Searched(Search::Found(found)) => {
            if bench.shows_steps {
                show_search(document, &definition.grammar, &found);
            }
            show_two_trees(document, definition, found);
            Status::No
        }
        Finding::Searched(Search::Exhausted { is_all: true, .. }) => {
            document.say("Unambiguous: the language is finite, and each word has one tree.");
            Status::Yes
        }
        Finding::Searched(Search::Exhausted { length, .. }) => {
            document.say(format!(
                "Undecided: no ambiguous word up to length {length}; raise it with --max-length."
            ));
            Status::Undecided
        }
        Finding::Searched(Search::Stopped { length, limit }) => {
            let why = limit_reached(limit);
            document
                .say(format!("Undecided: no ambiguous word shorter than {length}, where {why}."));
            Status::Undecided
        }
    };
    document.set("ambiguous", || match status {
        Status::Undecided => None,
        _ => Some(status == Status::No),
    });
    Ok(status)
}

fn show_search(document: &mut Document, grammar: &Grammar, found: &Ambiguity) {
    if let Some(counterexample) = &found.counterexample {
        document.heading("From a conflict of the LALR(1) table");
        document.verbatim(spell_counterexample(grammar, counterexample));
    }
    document.heading("Among all words, shortest first");
    document.say(format!("None of fewer than {} symbols has two trees.", found.least_length));
    document.end_steps();
    document.heading("Result");
}

fn spell_counterexample(grammar: &Grammar, found: &Counterexample) -> String {
    let [before, after] =
        [&found.before, &found.after].map(|part| part.iter().map(|&it| grammar.spell(it)));
    let kind = if found.conflict.is_shift_reduce() { "shift/reduce" } else { "reduce/reduce" };
    format!(
        "the conflict: {kind} on {}\nin two ways:  {} ⇒* {}\nin a word:    {}",
        grammar.spell(found.conflict.lookahead),
        grammar.name(found.head),
        spaced(before.chain(["•".into()]).chain(after)),
        spell_word(&letter_names(grammar, &found.word)),
    )
}

fn show_two_trees(document: &mut Document, definition: &Definition, found: Ambiguity) {
    let word = letter_names(&definition.grammar, &found.word);
    let is_shortest = word.len() == found.least_length;
    let which = if is_shortest { "A shortest word" } else { "A word" };
    document.say(format!("Ambiguous. {which} with two trees: {}", spell_word(&word)));
    document.set("witness", || word);
    document.set("shortest", || is_shortest);

    let drawn = Vec::from_iter(found.trees.iter().map(|tree| trees::drawn(definition, tree)));
    document.set("trees", || Value::from_iter(drawn.iter().map(|tree| tree.json())));
    for tree in drawn {
        document.tree(tree);
    }
}
