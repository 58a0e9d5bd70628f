//! The words of a grammar, and its comparison with another.

use serde_json::Value;

use crate::formal::definition::Definition;
use crate::formal::language::ranges;
use crate::formal::language::search::{self, Difference, Search};
use crate::formal::language::words::{Words, first_words, longest_word};
use crate::formal::{Algorithm, Grammar};
use crate::render::Document;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status, limit_reached};
use crate::workbench::wording::{letter_names, spell_text, spell_word};
use crate::workbench::{trees, words};

pub fn list(bench: &mut Bench, definition: &Definition, max_length: usize) -> Outcome {
    let grammar = &definition.grammar;
    let spell = if definition.spaces_count() { spell_text } else { spell_word };
    let budget = bench.budget.clone();
    let mut language = Words::new(grammar, &budget)?;
    let max_length = max_length.min(longest_word(grammar).unwrap_or(usize::MAX));
    Ok(words::list(bench, max_length, spell, |length| {
        Ok(language.of_length(length)?.iter().map(|word| letter_names(grammar, word)).collect())
    }))
}

/// The first few words, and the tree of one.
pub fn samples(bench: &mut Bench, definition: &Definition) -> Outcome {
    const SHOWN: usize = 15;
    const LENGTHS_TRIED: usize = 24;
    let grammar = &definition.grammar;
    let found = first_words(grammar, SHOWN, LENGTHS_TRIED, &bench.budget.part(10))?;
    if found.is_empty() {
        bench.document.verbatim("none");
        return Ok(Status::Yes);
    }
    let spelt = Vec::from_iter(found.iter().map(|word| spell_word(&letter_names(grammar, word))));
    bench.document.verbatim(spelt.join("\n") + "\n");

    // The very first have trees that show too little.
    let chosen = found.len() / 3;
    if let Ok(tree) = grammar.parse_word(&found[chosen], Algorithm::Earley, &bench.budget)? {
        bench.document.say(format!("A tree of {}", spelt[chosen]));
        bench.document.tree(trees::drawn(definition, &tree));
    }
    Ok(Status::Yes)
}

pub fn compare(
    bench: &mut Bench,
    both: [&Grammar; 2],
    [first_name, second_name]: [&str; 2],
    max_length: Option<usize>,
) -> Outcome {
    let document = &mut bench.document;
    document.set("witness", || Value::Null);
    let [first, second] = &ranges::with_common_terminals(both);
    match search::distinguishing_word(first, second, max_length, &bench.budget)? {
        Search::Found(Difference { word, is_in_first }) => {
            let owner = if is_in_first { first_name } else { second_name };
            document.say(format!(
                "Different. A shortest word that only {owner} has: {}",
                spell_word(&word)
            ));
            document.set("witness", || word);
            document.set("only_in", || owner);
            Ok(Status::No)
        }
        Search::Exhausted { length, is_all } => {
            show_agreement(
                document,
                length,
                if is_all { " Neither has a longer one." } else { "" },
            );
            Ok(Status::Yes)
        }
        Search::Stopped { length, limit } => {
            let covered = length.saturating_sub(1);
            show_agreement(document, covered, &format!(" Beyond that {}.", limit_reached(limit)));
            // With no length asked for, whatever the budget covers is an answer.
            Ok(if max_length.is_none() && covered > 0 { Status::Yes } else { Status::Undecided })
        }
    }
}

fn show_agreement(document: &mut Document, length: usize, more: &str) {
    document.say(format!("The two agree on all words up to length {length}.{more}"));
    document.set("max_length", || length);
}
