//! The words of a grammar.

use super::definitions::require_noncontracting;
use super::working;
use crate::formal::definition::{Definition, Rewriting};
use crate::formal::language::noncontracting;
use crate::formal::language::words::{Words, first_words, longest_word};
use crate::formal::parsing::rewriting;
use crate::formal::{Algorithm, Grammar};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status, Stop};
use crate::workbench::wording::{letter_names, spell_text, spell_word};
use crate::workbench::{trees, words};

pub fn list(bench: &mut Bench, definition: &Definition, max_length: usize) -> Outcome {
    let grammar = &definition.grammar;
    let spell = if definition.spaces_count() { spell_text } else { spell_word };
    let budget = bench.budget.clone();
    if let Some(rules) = &definition.rewritings {
        require_noncontracting(definition).map_err(Stop::Refused)?;
        if bench.shows_steps {
            show_derivations(bench, grammar, rules, max_length);
        }
        let mut language = noncontracting::Words::new(grammar, rules);
        return Ok(words::list(bench, max_length, spell, |length| {
            language.of_length(length, &budget)
        }));
    }
    let mut language = Words::new(grammar, &budget)?;
    let max_length = max_length.min(longest_word(grammar).unwrap_or(usize::MAX));
    Ok(words::list(bench, max_length, spell, |length| {
        Ok(language.of_length(length)?.iter().map(|word| letter_names(grammar, word)).collect())
    }))
}

/// Those of the first few words of a grammar of type 1, as far as a budget of their own goes.
fn show_derivations(bench: &mut Bench, grammar: &Grammar, rules: &[Rewriting], max_length: usize) {
    const MOST_DERIVED: usize = 10;
    let budget = bench.budget.part(1);
    let mut language = noncontracting::Words::new(grammar, rules);
    let words = (0..=max_length).map_while(|length| language.of_length(length, &budget).ok());
    for names in words.flatten().take(MOST_DERIVED) {
        let word = Vec::from_iter(names.iter().filter_map(|name| grammar.terminal(name)));
        let search = rewriting::forwards(rules, grammar.start(), &word, &budget);
        if let Some(steps) = search.ok().and_then(|search| search.derivation()) {
            bench.document.heading(format!("A derivation of {}", spell_word(&names)));
            bench.document.table(working::rewritings(grammar, rules, &steps));
        }
    }
    bench.start_result();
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
