//! Comparing two languages: exactly if both are finite automata, and otherwise up to a length.

use serde_json::Value;

use super::automaton::given::Beside;
use super::automaton::language::compare_finite;
use super::bench::Bench;
use super::grammar::yacc;
use super::languages::Described;
use super::outcome::{Outcome, Status, limit_reached};
use super::question::{LanguageText, Tool};
use super::wording::{guessed_alphabet, long_letter, not_halted, spell_word};
use crate::formal::Exceeded;
use crate::formal::language::comparison::{self, Comparison, Difference};
use crate::formal::language::search::{DEFAULT_LENGTH, Search};
use crate::render::{Document, Table};

pub fn answer(bench: &mut Bench, texts: &[LanguageText; 2], max_length: Option<usize>) -> Outcome {
    let first = Described::read(bench, &texts[0], Beside::Text(&texts[1].as_machine))?;
    if let Described::ByGrammar(definition) = &first {
        yacc::note_if_words_are_ruled_out(bench, definition);
    }
    let second = Described::read(bench, &texts[1], first.as_neighbour())?;
    if let [Described::ByMachine(first), Described::ByMachine(second)] = [&first, &second]
        && first.finite().is_ok()
        && second.finite().is_ok()
    {
        return compare_finite(bench, first, second);
    }

    let both = [&first.language(&bench.budget)?, &second.language(&bench.budget)?];
    let comparison =
        comparison::compare(both, max_length.unwrap_or(DEFAULT_LENGTH), &bench.budget)?;
    let names = texts.each_ref().map(LanguageText::name);
    if bench.shows_steps {
        show_sizes(&mut bench.document, &comparison, names);
    }
    if let Some(letters) = &comparison.guessed_alphabet {
        bench.note(guessed_alphabet(letters));
    }
    if let Search::Found(difference) = &comparison.search
        && let Some(hint) = long_letter(difference, [first.alphabet(), second.alphabet()])
    {
        bench.note(hint);
    }
    let document = &mut bench.document;
    if texts[0].tool == Tool::Automaton {
        document.set("equivalent", || match comparison.search {
            Search::Found(_) => Some(false),
            Search::Exhausted { is_all: true, .. } => Some(true),
            _ => None,
        });
    }
    document.set("witness", || Value::Null);
    Ok(match (comparison.search, comparison.undecided) {
        (Search::Found(difference), undecided) => {
            let is_shortest = undecided.is_none_or(|word| word.len() == difference.word.len());
            show_difference(document, difference, names, is_shortest)
        }
        (_, Some(word)) => {
            document.say(format!("Undecided: no difference is found, but {}.", not_halted(&word)));
            Status::Undecided
        }
        (Search::Exhausted { length, is_all }, None) => {
            show_agreement(
                document,
                length,
                if is_all { " Neither has a longer one." } else { "" },
            );
            Status::Yes
        }
        (Search::Stopped { length, limit }, None) => {
            show_stop(document, length, limit, max_length.is_some())
        }
    })
}

fn show_sizes(document: &mut Document, comparison: &Comparison, [first, second]: [&str; 2]) {
    let mut table = Table::new(["length", first, second]);
    let spell =
        |size: u64| if size == u64::MAX { format!("{size} or more") } else { size.to_string() };
    for (length, [of_first, of_second]) in comparison.sizes().into_iter().enumerate() {
        table.row([length.to_string(), spell(of_first), spell(of_second)]);
    }
    document.heading("The number of words of each length");
    document.table(table);
    document.end_steps();
    document.heading("Result");
}

fn show_difference(
    document: &mut Document,
    difference: Difference,
    [first, second]: [&str; 2],
    is_shortest: bool,
) -> Status {
    let owner = if difference.is_in_first { first } else { second };
    let which = if is_shortest { "A shortest word" } else { "A word" };
    document
        .say(format!("Different. {which} that only {owner} has: {}", spell_word(&difference.word)));
    document.set("witness", || difference.word);
    document.set("only_in", || owner);
    Status::No
}

/// The budget has run out at the words of this length.
fn show_stop(document: &mut Document, length: usize, limit: Exceeded, has_length: bool) -> Status {
    let Some(covered) = length.checked_sub(1) else {
        document.say(format!("Undecided already for the empty word: {}.", limit_reached(limit)));
        return Status::Undecided;
    };
    show_agreement(document, covered, &format!(" Beyond that {}.", limit_reached(limit)));
    // With no length asked for, whatever the budget covers is an answer.
    if has_length || covered == 0 { Status::Undecided } else { Status::Yes }
}

fn show_agreement(document: &mut Document, length: usize, more: &str) {
    document.say(format!("The two agree on all words up to length {length}.{more}"));
    document.set("max_length", || length);
}
