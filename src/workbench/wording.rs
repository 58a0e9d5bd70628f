//! How words, sets and look-aheads are written in every answer.

use serde_json::Value;

use crate::formal::language::comparison::Difference;
use crate::formal::lookahead::{Lookahead, Lookaheads};
use crate::formal::notation::quotes::quote;
use crate::formal::{Grammar, Nonterminal, Terminal};
use crate::source::brief;

pub fn yes_or_no(is_yes: bool) -> &'static str {
    if is_yes { "yes" } else { "no" }
}

pub fn joined<S: AsRef<str>>(parts: impl IntoIterator<Item = S>, separator: &str) -> String {
    let mut text = String::new();
    for (index, part) in parts.into_iter().enumerate() {
        if index > 0 {
            text += separator;
        }
        text += part.as_ref();
    }
    text
}

/// Letters apart by spaces, or `ε` for none.
pub fn spaced<S: AsRef<str>>(letters: impl IntoIterator<Item = S>) -> String {
    let mut letters = letters.into_iter().peekable();
    if letters.peek().is_none() { "ε".into() } else { joined(letters, " ") }
}

/// `{a, b}`
pub fn braced<S: AsRef<str>>(members: impl IntoIterator<Item = S>) -> String {
    format!("{{{}}}", joined(members, ", "))
}

/// A word as `parse` and `run` read it back.
pub fn spell_word<S: AsRef<str>>(word: &[S]) -> String {
    spaced(word.iter().map(|letter| match letter.as_ref() {
        name if name == "ε" || name.contains(char::is_whitespace) => quote(name),
        name => name.to_owned(),
    }))
}

/// A word that only one of two languages has looks like one of the other, if `ab` is one letter in the
/// first and two in the second.
pub fn long_letter(difference: &Difference, alphabets: [Vec<String>; 2]) -> Option<String> {
    let other = &alphabets[usize::from(difference.is_in_first)];
    let is_spelt_out = |letter: &&String| {
        !other.contains(letter) && letter.chars().all(|c| other.contains(&c.to_string()))
    };
    let letter = difference.word.iter().find(is_spelt_out)?;
    Some(format!(
        "`{letter}` is one letter on one side, and several on the other; spaces set letters apart"
    ))
}

pub fn guessed_alphabet(letters: &[String]) -> String {
    format!(
        "the input alphabet is taken to be {}; give it with --alphabet",
        brief(&braced(letters), 100)
    )
}

pub fn not_halted(word: &[String]) -> String {
    format!(
        "a Turing machine has not halted on `{}` within its share of --max-steps",
        spell_word(word)
    )
}

/// An output, whose symbols stand apart only if some are longer than a character.
pub fn as_one_word(output: &[&str]) -> String {
    let are_characters = output.iter().all(|symbol| symbol.chars().count() == 1);
    output.join(if are_characters { "" } else { " " })
}

/// A word of a grammar in which spaces count.
pub fn spell_text(word: &[String]) -> String {
    if word.is_empty() {
        "ε".to_owned()
    } else {
        word.iter().map(|letter| visible(letter)).collect()
    }
}

/// A letter with its control characters escaped.
pub fn visible(letter: &str) -> String {
    if letter.contains(char::is_control) {
        letter.escape_debug().to_string()
    } else {
        letter.to_owned()
    }
}

pub fn letter_names(grammar: &Grammar, word: &[Terminal]) -> Vec<String> {
    word.iter().map(|&letter| grammar.name(letter).to_owned()).collect()
}

pub fn names<'a>(grammar: &'a Grammar, nonterminals: &[Nonterminal]) -> Vec<&'a str> {
    nonterminals.iter().map(|&a| grammar.name(a)).collect()
}

/// Look-aheads in the grammar's order, with `$` after the terminals and `ε` last.
pub fn in_order<'a>(set: impl IntoIterator<Item = &'a Lookahead>) -> Vec<&'a Lookahead> {
    let rank = |&terminal: &Terminal| (terminal == Terminal::END, terminal);
    let mut members = Vec::from_iter(set);
    members
        .sort_by_cached_key(|member| (member.is_empty(), Vec::from_iter(member.iter().map(rank))));
    members
}

pub fn spell_set(grammar: &Grammar, set: &Lookaheads) -> String {
    braced(in_order(set).into_iter().map(|member| grammar.spell_all(member)))
}

/// In the data a terminal is in quotes only if it could be taken for the end or for the empty word.
pub fn lookahead_data(grammar: &Grammar, lookahead: &[Terminal]) -> String {
    spaced(lookahead.iter().map(|&terminal| match grammar.name(terminal) {
        "$" | "ε" => grammar.spell(terminal),
        name => name.into(),
    }))
}

pub fn set_data(grammar: &Grammar, set: &Lookaheads) -> Value {
    in_order(set).into_iter().map(|member| lookahead_data(grammar, member)).collect()
}
