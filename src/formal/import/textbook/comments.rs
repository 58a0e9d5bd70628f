//! Comments, and the `#` that is none.

use std::ops::Range;

use crate::formal::draft::{Draft, Edit, Line, lines};
use crate::formal::grammar::Grammar;
use crate::formal::notation::quotes::quoted;
use crate::formal::notation::scan::{Kind, Lexeme, NO_OPERATORS, scan};
use crate::formal::notation::signs::{BARS, is_lone_capital};
use crate::formal::remark::{Remark, Remarks};

const QUOTE_IT: &str = "write `'#'` for the terminal";

/// Takes out EBNF's `(* … *)` and `/* … */`, but for their line ends.
pub fn blocks(text: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        // After a letter, a quote is a prime.
        let may_open_quote = text[..at].ends_with(|c: char| !c.is_alphanumeric());
        if let Some(length) = block_length(rest) {
            let line_ends = "\n".repeat(rest[..length].matches('\n').count());
            edits.push(Edit::new(at..at + length, format!(" {line_ends}")));
            at += length;
        } else if may_open_quote && let Some(quotation) = quoted(rest) {
            at += quotation.length;
        } else {
            at += first.len_utf8();
        }
    }
    edits
}

fn block_length(text: &str) -> Option<usize> {
    [("(*", "*)"), ("/*", "*/")].into_iter().find_map(|(open, close)| {
        let inside = text.strip_prefix(open)?.find(close)?;
        Some(open.len() + inside + close.len())
    })
}

/// Quotes each `#` that ends a rule's line, or is an alternative before another. Nobody writes such a comment.
pub fn keep_lone_hashes(draft: &mut Draft, remarks: &mut Remarks) {
    let mut edits = Vec::new();
    for line in lines(&draft.text).filter(|line| line.text.contains('#') && !line.is_aside()) {
        let mut rest = line;
        while let Some(hash) = lone_hash(rest) {
            edits.push(Edit::new(rest.start + hash..rest.start + hash + 1, "'#'"));
            rest = rest.after(hash + 1);
        }
    }
    if let Some(first) = edits.first() {
        let note = Remark::new(
            first.place.clone(),
            "this `#` is read as a terminal, and not as a comment",
        );
        remarks.note(draft.original(note.help("write `'#'` to say so")));
    }
    draft.apply(edits);
}

fn lone_hash(line: Line) -> Option<usize> {
    let last = scan(line.text, NO_OPERATORS).ok()?.pop()?;
    let comment = line.text[last.place.end..].trim_start();
    let after = comment.strip_prefix('#')?.trim();
    let is_an_alternative = matches!(last.kind, Kind::Bar | Kind::Arrow) && after.starts_with(BARS);
    (after.is_empty() || is_an_alternative).then_some(line.text.len() - comment.len())
}

/// The places of the comments that follow something on their line.
pub fn after_rules(text: &str, lexemes: &[Lexeme]) -> Vec<Range<usize>> {
    let mut places = Vec::new();
    for line in lexemes.split(|lexeme| lexeme.kind == Kind::LineEnd) {
        let Some(last) = line.last() else { continue };
        let after = text[last.place.end..].split('\n').next().unwrap_or_default();
        let comment = Line { text: after, start: last.place.end }.trimmed();
        if comment.text.starts_with('#') {
            places.push(comment.place());
        }
    }
    places
}

/// The warning on the first comment that looks like the rest of its rule: symbols of the grammar, or single letters.
pub fn of_own_symbols(text: &str, comments: &[Range<usize>], grammar: &Grammar) -> Option<Remark> {
    let is_own = |word: &&str| {
        let may_be_crowded = word.contains(char::is_uppercase) || word.len() < 3;
        grammar.has_symbol(word)
            || (may_be_crowded && word.chars().all(|c| grammar.has_symbol(&c.to_string())))
    };
    let is_a_letter =
        |word: &&str| word.parse().is_ok_and(char::is_alphabetic) || is_lone_capital(word);
    let is_apart = |c: char| c.is_whitespace() || c == '#' || BARS.contains(&c);
    let place = comments.iter().find(|&place| {
        let words = Vec::from_iter(
            text[place.clone()].split(is_apart).filter(|word| !["", "ε"].contains(word)),
        );
        let is_short = |word: &&str| is_a_letter(word) || (is_own(word) && word.len() < 3);
        !words.is_empty() && (words.iter().all(is_own) || words.iter().all(is_short))
    })?;
    Some(
        Remark::new(place.clone(), "this is read as a comment, though it is made of symbols")
            .help(QUOTE_IT),
    )
}
