//! What a transition reads. As on a drawing, one label may stand for several letters, or have an output.

use super::tokens::{Token, inside_braces, symbols, take_output};
use crate::formal::notation::characters::{natural_range, only_character, written_ranges};
use crate::formal::notation::signs::{BARS, ELLIPSES, SIGMAS, is_epsilon};

/// One of the ways to take a transition.
pub struct Reading {
    pub letters: Vec<String>,
    pub output: Option<Vec<Token>>,
}

/// Whether a name must be quoted to be one letter.
pub fn is_more_than_a_letter(name: &str) -> bool {
    is_sigma(name) || is_epsilon(name) || choices(name).is_some()
}

fn is_sigma(name: &str) -> bool {
    name.strip_prefix(SIGMAS) == Some("")
}

/// The letters of `a|b`, `{a,b}`, `a-z`, `[0-9]` or `0..9`.
fn choices(name: &str) -> Option<Vec<String>> {
    let parts = match inside_braces(name) {
        Some(inside) => Vec::from_iter(inside.split(',')),
        None => Vec::from_iter(name.split(BARS)),
    };
    if parts.len() > 1 && !parts.contains(&"") {
        let letters = |part: &str| range(part).unwrap_or_else(|| vec![part.to_owned()]);
        return Some(parts.into_iter().flat_map(letters).collect());
    }
    range(name)
}

fn range(name: &str) -> Option<Vec<String>> {
    let with_ellipsis = ELLIPSES.iter().find_map(|ellipsis| {
        let (first, last) = name.split_once(ellipsis)?;
        Some(natural_range(only_character(first)?, only_character(last)?)?.collect())
    });
    Some(written_ranges(name).or(with_ellipsis)?.into_iter().map(String::from).collect())
}

/// The letters of a list, in which any may be a set or a range.
pub fn letters_of_alphabet(values: &[Token]) -> Vec<String> {
    let mut letters = Vec::new();
    for value in values.iter().filter(|value| !value.is(",")) {
        let members = value.members().filter(|members| !members.is_empty());
        for member in members.unwrap_or_else(|| vec![value.clone()]) {
            letters.extend(member.bare().and_then(range).unwrap_or_else(|| symbols(&[member])));
        }
    }
    letters
}

/// `may_write` says whether a slash starts an output. `Σ` is none of the readings; see [`is_any_letter`].
pub fn readings(label: &[Token], may_write: bool) -> Vec<Reading> {
    let mut readings = Vec::new();
    for mut alternative in alternatives(label) {
        let output = if may_write && has_output(&alternative) {
            take_output(&mut alternative)
        } else {
            None
        };
        let letters = match &alternative[..] {
            [only] if let Some(letters) = only.bare().and_then(choices) => letters,
            _ => {
                readings.push(Reading { letters: symbols(&alternative), output });
                continue;
            }
        };
        for letter in letters {
            let letters = if is_epsilon(&letter) { Vec::new() } else { vec![letter] };
            readings.push(Reading { letters, output: output.clone() });
        }
    }
    readings
}

pub fn is_any_letter(label: &[Token]) -> bool {
    matches!(label, [only] if only.bare().is_some_and(is_sigma))
}

/// A slash with something on both sides.
fn has_output(label: &[Token]) -> bool {
    let slashes = |token: &Token| token.bare().map_or(0, |text| text.matches('/').count());
    let starts_with_one =
        label.first().and_then(Token::bare).is_some_and(|text| text.starts_with('/'));
    let ends_with_one = label.last().and_then(Token::bare).is_some_and(|text| text.ends_with('/'));
    label.iter().map(slashes).sum::<usize>() == 1 && !starts_with_one && !ends_with_one
}

/// What stands between commas and bars. A bar with nothing on one side is a letter.
fn alternatives(label: &[Token]) -> Vec<Vec<Token>> {
    if let [only] = label
        && let Some(text) = only.bare().filter(|text| text.contains('/') && choices(text).is_some())
    {
        return text.split(BARS).map(|part| vec![only.part(part)]).collect();
    }
    let is_between = |token: &Token| {
        token.is(",") || token.bare().is_some_and(|text| text.strip_prefix(BARS) == Some(""))
    };
    let parts = Vec::from_iter(label.split(is_between).map(<[Token]>::to_vec));
    if parts.iter().any(Vec::is_empty) { vec![label.to_vec()] } else { parts }
}
