//! Listing a language, and saying why a word is not in one.

use super::bench::Bench;
use super::outcome::{Status, limit_reached};
use super::wording::{lookahead_data, visible};
use crate::formal::limits::Limited;
use crate::formal::{Grammar, Rejection, Terminal};
use crate::render::Document;
use crate::source::{brief, listed};

/// How many symbols are shown on either side of the place where a word goes wrong.
const CONTEXT: usize = 12;

/// Lists words by length, as far as the budget goes.
pub fn list(
    bench: &mut Bench,
    max_length: usize,
    spell: fn(&[String]) -> String,
    mut of_length: impl FnMut(usize) -> Limited<Vec<Vec<String>>>,
) -> Status {
    let mut all = Vec::new();
    let mut status = Status::Yes;
    for length in 0..=max_length {
        match of_length(length) {
            Ok(words) => all.extend(words),
            Err(limit) => {
                let why = limit_reached(limit);
                bench.note(format!("only the words shorter than {length} are listed: {why}"));
                status = Status::Undecided;
                break;
            }
        }
    }
    bench.document.verbatim(String::from_iter(all.iter().map(|word| spell(word) + "\n")));
    bench.document.set("words", || all);
    bench.document.set("complete", || status == Status::Yes);
    status
}

pub fn show_rejection(
    document: &mut Document,
    grammar: &Grammar,
    word: &[Terminal],
    rejection: &Rejection,
) {
    let at = rejection.position;
    let name = |&terminal: &Terminal| match terminal {
        Terminal::END => "the end".to_owned(),
        _ => format!("`{}`", brief(&visible(grammar.name(terminal)), 40)),
    };
    let complaint = if rejection.expected.is_empty() {
        "the language is empty".to_owned()
    } else {
        let expected = listed(&Vec::from_iter(rejection.expected.iter().map(name)), "or");
        let found = name(word.get(at).unwrap_or(&Terminal::END));
        format!("expected {}, found {found}", brief(&expected, 300))
    };
    let place = around(grammar, word, at);
    document.say(format!("Rejected at symbol {}: {complaint}.\n    {}", at + 1, place.trim_end()));
    document.set("position", || at + 1);
    document.set("expected", || {
        Vec::from_iter(
            rejection.expected.iter().map(|&terminal| lookahead_data(grammar, &[terminal])),
        )
    });
}

/// `… a b • c d …`
fn around(grammar: &Grammar, word: &[Terminal], at: usize) -> String {
    let shown = |part: &[Terminal]| {
        String::from_iter(
            part.iter().map(|&letter| format!("{} ", brief(&visible(grammar.name(letter)), 20))),
        )
    };
    let start = at.saturating_sub(CONTEXT);
    let end = word.len().min(at + CONTEXT);
    let opening = if start > 0 { "… " } else { "" };
    let closing = if end < word.len() { "…" } else { "" };
    format!("{opening}{}• {}{closing}", shown(&word[start..at]), shown(&word[at..end]))
}
