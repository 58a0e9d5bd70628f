//! Ranges of characters: `0 | 1 | … | 9`, `'a'..'z'`, `[a-z]` and `0-9`.

use super::recut::{Found, Spot, recut};
use super::symbols::Heads;
use crate::formal::notation::characters::{
    is_usual_range, natural_range, only_character, written_ranges,
};
use crate::formal::notation::quotes::quoted;
use crate::formal::notation::scan::{Kind, Lexeme, Style, ends_alternative, starts_alternative};
use crate::formal::notation::signs::{BARS, ELLIPSES, at_start};
use crate::formal::remark::Remark;

const LONGEST_CLASS: usize = 40;

/// Each becomes a choice in brackets, and one that is a whole alternative needs no brackets.
pub fn expand(
    text: &str,
    lexemes: &[Lexeme],
    heads: &Heads,
    notes: &mut Vec<Remark>,
) -> Vec<Lexeme> {
    let expanded = recut(text, lexemes, |spot| {
        with_ellipsis(&spot, heads).or_else(|| in_brackets(&spot, heads)).or_else(|| {
            let word = spot.lexeme.bare().filter(|_| spot.at == spot.lexeme.place.start)?;
            let members =
                written_ranges(word).filter(|_| is_usual_range(word) && !heads.has(&word[..1]))?;
            let note =
                Remark::new(spot.lexeme.place.clone(), "this is read as a range of terminals");
            notes.push(
                note.help(format!("write `[{word}]` to say so, or quote it for one terminal")),
            );
            Some(Found { kinds: choice(members, Style::Quoted), length: word.len() })
        })
    });
    let mut result = Vec::new();
    let mut start = 0;
    for group in expanded.chunk_by(|first, second| first.place == second.place) {
        let end = start + group.len();
        match group {
            [_, inside @ .., last]
                if last.kind == Kind::Operator(')')
                    && starts_alternative(&expanded, start)
                    && ends_alternative(&expanded, end - 1) =>
            {
                result.extend_from_slice(inside);
            }
            _ => result.extend_from_slice(group),
        }
        start = end;
    }
    result
}

fn choice(members: impl IntoIterator<Item = char>, style: Style) -> Vec<Kind> {
    let mut kinds = Vec::new();
    for member in members {
        kinds.push(if kinds.is_empty() { Kind::Operator('(') } else { Kind::Bar });
        kinds.push(Kind::Symbol(member.into(), style));
    }
    kinds.push(Kind::Operator(')'));
    kinds
}

/// range → character ('|' character)* '|'? '…' '|'? character, where the first few follow each other.
fn with_ellipsis(spot: &Spot, heads: &Heads) -> Option<Found> {
    let (first, mut rest) = character(spot.rest).filter(|_| spot.at == spot.lexeme.place.start)?;
    for expected in (first..).skip(1).take_while(char::is_ascii_alphanumeric) {
        match after_bar(rest).and_then(character) {
            Some((next, after)) if next == expected => rest = after,
            _ => break,
        }
    }
    let before_ellipsis = after_bar(rest).unwrap_or(rest.trim_start());
    let ellipsis = at_start(before_ellipsis, &ELLIPSES)?;
    let after_ellipsis = &before_ellipsis[ellipsis.len()..];
    let (last, rest) = character(after_bar(after_ellipsis).unwrap_or(after_ellipsis.trim_start()))?;
    let range = natural_range(first, last)?;

    let written = &spot.rest[..spot.rest.len() - rest.len()];
    let is_bare = quoted(written).is_none();
    let are_heads = is_bare && range.clone().all(|c| heads.has(&c.to_string()));
    // Pascal's `1 .. 9` and `A .. B` have a terminal in the middle.
    let may_be_a_terminal =
        heads.has(&first.to_string()) || (ellipsis == ".." && written.contains(' '));
    if is_bare && may_be_a_terminal && !written.contains(BARS) {
        return None;
    }
    Some(Found {
        kinds: choice(range, if are_heads { Style::Bare } else { Style::Quoted }),
        length: written.len(),
    })
}

fn after_bar(text: &str) -> Option<&str> {
    Some(text.trim_start().strip_prefix(BARS)?.trim_start())
}

/// The symbol of one character at the start of `text`, and the text after it.
fn character(text: &str) -> Option<(char, &str)> {
    if let Some(quotation) = quoted(text) {
        return Some((only_character(&quotation.text)?, &text[quotation.length..]));
    }
    let mut chars = text.chars();
    let first = chars.next()?;
    (!chars.as_str().starts_with(char::is_alphanumeric)).then_some((first, chars.as_str()))
}

/// With the `*`, `+` or `?` that follows it at once.
fn in_brackets(spot: &Spot, heads: &Heads) -> Option<Found> {
    let inside = spot.rest.strip_prefix('[')?;
    let class = &spot.rest
        [..inside.bytes().take(LONGEST_CLASS).position(|byte| byte == b']')? + "[]".len()];
    let members = written_ranges(class)?;
    // `a[E-T]` has a difference in it.
    if class.len() == "[A-B]".len() && heads.has(&class[1..2]) && heads.has(&class[3..4]) {
        return None;
    }
    let mut found = Found { kinds: choice(members, Style::Quoted), length: class.len() };
    if let Some(operator @ ('*' | '+' | '?')) = spot.rest[class.len()..].chars().next() {
        found.kinds.push(Kind::Operator(operator));
        found.length += 1;
    }
    Some(found)
}
