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

/// range → character '|'? '…' '|'? character
fn with_ellipsis(spot: &Spot, heads: &Heads) -> Option<Found> {
    let skip_bar = |text| {
        let text = str::trim_start(text);
        text.strip_prefix(BARS).unwrap_or(text).trim_start()
    };
    let (first, rest) = character(spot.rest).filter(|_| spot.at == spot.lexeme.place.start)?;
    let rest = skip_bar(rest);
    let (last, rest) = character(skip_bar(&rest[at_start(rest, &ELLIPSES)?.len()..]))?;
    let range = natural_range(first, last)?;
    let are_heads = quoted(spot.rest).is_none() && range.clone().all(|c| heads.has(&c.to_string()));
    let style = if are_heads { Style::Bare } else { Style::Quoted };
    Some(Found { kinds: choice(range, style), length: spot.rest.len() - rest.len() })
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
