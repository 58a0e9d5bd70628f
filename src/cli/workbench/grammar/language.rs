//! `grammar words`, `ambiguity` and `compare`.

use std::path::Path;

use serde_json::Value;

use super::super::{Bench, Outcome, Status, limit_reached, spaced};
use super::{lr, trees};
use crate::formal::definition::Definition;
use crate::formal::language::{self, Search, Words};
use crate::formal::shortest::Shortest;
use crate::formal::{Algorithm, Grammar, LrMethod, LrTable, Terminal};

const DEFAULT_LENGTH: usize = 12;

fn names(grammar: &Grammar, word: &[Terminal]) -> Vec<String> {
    word.iter().map(|&letter| grammar.name(letter).to_owned()).collect()
}

/// A word as `parse` reads it back.
pub fn spell_word(word: &[String]) -> String {
    let needs_quotes = |letter: &String| letter.contains(char::is_whitespace) || letter == "ε";
    spaced(word.iter().map(|letter| {
        if needs_quotes(letter) {
            crate::formal::notation::signs::quote(letter)
        } else {
            letter.clone()
        }
    }))
}

pub fn words(bench: &mut Bench, grammar: &Grammar, max_length: usize) -> Outcome {
    let budget = bench.budget.clone();
    let mut words = Words::new(grammar, &budget)?;
    let max_length = max_length.min(language::longest_word(grammar).unwrap_or(usize::MAX));
    Ok(bench.words(
        max_length,
        |length| Ok(words.of_length(length)?.iter().map(|word| names(grammar, word)).collect()),
        spell_word,
    ))
}

/// The first few words, and the tree of one.
pub fn samples(bench: &mut Bench, definition: &Definition) -> Outcome {
    const SHOWN: usize = 15;
    let (grammar, budget, mut found) = (&definition.grammar, bench.budget.part(10), Vec::new());
    let (mut words, shortest) = (
        Words::new(grammar, &budget)?,
        Shortest::of(grammar).length(grammar.start()).unwrap_or(0) as usize,
    );
    for length in shortest..shortest.saturating_add(2 * DEFAULT_LENGTH) {
        match words.of_length(length) {
            Ok(more) if found.len() < SHOWN => found.extend(more),
            _ => break,
        }
    }
    found.truncate(SHOWN);
    bench.document.verbatim(if found.is_empty() {
        "none".into()
    } else {
        found.iter().map(|word| spell_word(&names(grammar, word)) + "\n").collect::<String>()
    });
    if let Some(word) = found.get(found.len() / 3)
        && let Ok(tree) = grammar.parse_word(word, Algorithm::Earley, &bench.budget)?
    {
        bench.document.say(format!("A tree of {}", spell_word(&names(grammar, word))));
        bench.document.tree(trees::drawn(definition, &tree));
    }
    Ok(Status::Done)
}

pub fn ambiguity(bench: &mut Bench, definition: &Definition, max_length: Option<usize>) -> Outcome {
    let (grammar, document) = (&definition.grammar, &mut bench.document);
    document.set("witness", || Value::Null);
    let is_proof = |&method: &LrMethod| {
        LrTable::of(grammar, method, &bench.budget.part(4))
            .is_ok_and(|table| table.is_deterministic())
    };
    let longest = language::longest_word(grammar);
    let max_length =
        max_length.or(longest).unwrap_or(DEFAULT_LENGTH).min(longest.unwrap_or(usize::MAX));
    let (status, verdict) = match [LrMethod::Lalr, LrMethod::Lr1].into_iter().find(is_proof) {
        Some(method) => (
            Status::Done,
            format!(
                "Unambiguous: the grammar is {}{}.",
                lr::class(method),
                if method == LrMethod::Lalr { ", and so LR(1)" } else { "" }
            ),
        ),
        None => match language::ambiguous_word(grammar, max_length, &bench.budget)? {
            Search::Found((word, both)) => {
                document.say(format!(
                    "Ambiguous. A shortest word with two trees: {}",
                    spell_word(&names(grammar, &word))
                ));
                both.iter().for_each(|tree| document.tree(trees::drawn(definition, tree)));
                document.set("witness", || names(grammar, &word));
                document.set("trees", || {
                    both.iter()
                        .map(|tree| trees::drawn(definition, tree).json())
                        .collect::<Vec<_>>()
                });
                (Status::No, String::new())
            }
            Search::Exhausted if longest == Some(max_length) => (
                Status::Done,
                "Unambiguous: the language is finite, and each word has one tree.".into(),
            ),
            Search::Exhausted => (
                Status::Undecided,
                format!(
                    "Undecided: no ambiguous word up to length {max_length}; raise it with --max-length."
                ),
            ),
            Search::Stopped(length, limit) => (
                Status::Undecided,
                format!(
                    "Undecided: no ambiguous word shorter than {length}, where {}.",
                    limit_reached(limit)
                ),
            ),
        },
    };
    document.say(verdict);
    document.set("ambiguous", || (status != Status::Undecided).then_some(status == Status::No));
    Ok(status)
}

pub fn compare(
    bench: &mut Bench,
    both: [(&Path, &Grammar); 2],
    max_length: Option<usize>,
) -> Outcome {
    let longest = both
        .iter()
        .try_fold(0, |longest, (_, grammar)| Some(language::longest_word(grammar)?.max(longest)));
    let (document, wanted) = (&mut bench.document, max_length.unwrap_or(DEFAULT_LENGTH));
    document.set("witness", || Value::Null);
    let (status, covered, reason) = match language::distinguishing_word(
        both.map(|side| side.1),
        wanted.min(longest.unwrap_or(usize::MAX)),
        &bench.budget,
    )? {
        Search::Found((word, is_in_first)) => {
            let (word, owner): (Vec<String>, _) = (
                word.into_iter().map(str::to_owned).collect(),
                both[usize::from(!is_in_first)].0.display().to_string(),
            );
            document.say(format!(
                "Different. A shortest word that only {owner} has: {}",
                spell_word(&word)
            ));
            document.set("witness", || word);
            document.set("only_in", || owner);
            return Ok(Status::No);
        }
        Search::Exhausted => (
            Status::Done,
            wanted,
            if longest.is_some_and(|longest| longest <= wanted) {
                " Neither has a longer one.".into()
            } else {
                String::new()
            },
        ),
        // With no length asked for, whatever the budget covers is an answer.
        Search::Stopped(length, limit) => (
            if max_length.is_none() && length > 1 { Status::Done } else { Status::Undecided },
            length.saturating_sub(1),
            format!(" Beyond that {}.", limit_reached(limit)),
        ),
    };
    document.say(format!("The two agree on all words up to length {covered}.{reason}"));
    document.set("max_length", || covered);
    Ok(status)
}
