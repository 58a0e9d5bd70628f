//! The letters of a typed word: by longest match, or by another split if only that one is accepted.

use super::bench::Bench;
use super::question::Word;
use super::wording::spell_word;
use crate::formal::automata::decide::{Verdict, decide};
use crate::formal::automata::machine::Machine;
use crate::formal::definition::Definition;
use crate::formal::limits::Limited;
use crate::formal::word::search::Spelt;
use crate::formal::word::{Alphabet, Split};
use crate::formal::{Algorithm, Budget, Grammar, Terminal};
use crate::source::brief;

const LONGEST_SHOWN: usize = 70;

/// A letter that the grammar lacks becomes a terminal that no production has.
pub fn for_grammar(
    bench: &mut Bench,
    word: &Word,
    definition: &mut Definition,
) -> Limited<Vec<Terminal>> {
    let text = bench.text_of(word).to_owned();
    let alphabet = Alphabet::of(definition);
    let Split { mut letters, may_have_others } = alphabet.split(&text);
    if may_have_others && definition.rewritings.is_some() {
        note_split(bench, &letters);
    } else if may_have_others
        && is_rejected(&definition.grammar, &letters, &bench.budget)
        && let Some(other) =
            Spelt::of(&text, &alphabet).split_for_grammar(&definition.grammar, &bench.budget)?
    {
        letters = other;
        if !definition.spaces_count() {
            note_split(bench, &letters);
        }
    }
    if definition.is_of_characters && !definition.spaces_count() && sets_groups_apart(&text) {
        bench.note(
            "the grammar has no space among its characters, so those of the word are skipped",
        );
    }
    note_stranger(bench, &letters, &alphabet);
    let mut word =
        Vec::from_iter(letters.iter().map(|letter| definition.grammar.add_terminal(letter)));
    // Like `$`, the grammar's own end marker need not be typed.
    if let Some(marker) = definition.ending.own_marker()
        && !word.contains(&marker)
    {
        word.push(marker);
    }
    Ok(word)
}

/// Whether a text has spaces, and not just one between any two characters.
fn sets_groups_apart(text: &str) -> bool {
    text.split_whitespace().count() > 1
        && text.split_whitespace().any(|piece| piece.chars().count() > 1)
}

/// It does not spend the budget that the answer needs, and where it cannot tell, the split stands.
fn is_rejected(grammar: &Grammar, letters: &[String], budget: &Budget) -> bool {
    let word: Option<Vec<Terminal>> = letters.iter().map(|name| grammar.terminal(name)).collect();
    word.is_none_or(|word| {
        matches!(grammar.parse_word(&word, Algorithm::Earley, &budget.part(1)), Ok(Err(_)))
    })
}

/// With the machine's end marker, if it has one.
pub fn for_machine(bench: &mut Bench, word: &Word, machine: &Machine) -> Limited<Vec<String>> {
    let text = bench.text_of(word).to_owned();
    let alphabet = Alphabet::new(machine.alphabet());
    let Split { mut letters, may_have_others } = alphabet.split(&text);
    let marked = |mut letters: Vec<String>| {
        if letters.last() != machine.end_marker.as_ref() {
            letters.extend(machine.end_marker.clone());
        }
        letters
    };
    if may_have_others
        && let Ok(Verdict::Rejected { .. }) =
            decide(machine, &marked(letters.clone()), &bench.budget.part(1))
        && let Some(other) =
            Spelt::of(&text, &alphabet).split_for_machine(machine, &bench.budget)?
    {
        letters = other;
        note_split(bench, &letters);
    }
    note_stranger(bench, &letters, &alphabet);
    Ok(marked(letters))
}

fn note_split(bench: &mut Bench, letters: &[String]) {
    let split = spell_word(letters);
    bench.note(format!("the word is split as `{}`", brief(&split, LONGEST_SHOWN)));
}

fn note_stranger(bench: &mut Bench, letters: &[String], alphabet: &Alphabet) {
    if let Some(stranger) = letters.iter().find(|letter| alphabet.letter(letter).is_none()) {
        bench.note(format!("`{}` is not in the alphabet", brief(stranger, 40).escape_debug()));
    }
}
