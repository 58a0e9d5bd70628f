//! The words of a grammar.

use super::definitions::require_noncontracting;
use crate::formal::Algorithm;
use crate::formal::definition::Definition;
use crate::formal::language::noncontracting;
use crate::formal::language::words::{Words, first_words, longest_word};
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
