//! What a transition reads. As on a drawing, one label may stand for several letters, or have an output.

use super::tokens::{Token, inside_braces, symbols, take_output};
use crate::formal::notation::characters::{
    is_usual_range, natural_range, only_character, written_ranges,
};
use crate::formal::notation::signs::{BARS, ELLIPSES, SIGMAS, UNIONS, is_epsilon};

/// One of the ways to take a transition.
pub struct Reading {
    pub letters: Vec<String>,
    pub output: Option<Vec<Token>>,
}

/// Whether a name must be quoted to be one letter.
pub fn is_more_than_a_letter(name: &str) -> bool {
    is_sigma(name) || is_epsilon(name) || choices(name).is_some() || is_like_an_expression(name)
}

/// `a*`, `a+b`, `[^a]` or `Σ-{a}`, which no label can be.
pub fn is_like_an_expression(name: &str) -> bool {
    let has_operator = name.replace("++", "").contains(['*', '+', '[']) || name.contains(SIGMAS);
    has_operator && name.chars().count() > 1 && name.contains(char::is_alphanumeric)
}

fn is_sigma(name: &str) -> bool {
    name.strip_prefix(SIGMAS) == Some("")
}

/// The letters of `a|b`, `{a,b}`, `a-z`, `[0-9]` or `0..9`.
fn choices(name: &str) -> Option<Vec<String>> {
    let parts = match inside_braces(name) {
        Some(inside) => Vec::from_iter(inside.split(',')),
        None => Vec::from_iter(name.split(|c| BARS.contains(&c) || UNIONS.contains(&c))),
    };
    // `<|>` is an operator of several languages.
    let is_bracketed = name.starts_with('<') && name.ends_with('>');
    if parts.len() > 1 && !parts.contains(&"") && !is_bracketed {
        let parts = Vec::from_iter(parts.into_iter().map(|part| Token::bare_at(part, 0..0)));
        return Some(with_ranges_filled(&parts).into_iter().map(|letter| letter.text).collect());
    }
    range(name)
}

fn range(name: &str) -> Option<Vec<String>> {
    let with_ellipsis = || {
        let (first, last) = ELLIPSES.iter().find_map(|ellipsis| name.split_once(ellipsis))?;
        Some(natural_range(only_character(first)?, only_character(last)?)?.collect())
    };
    let is_usual = |three: &[u8]| str::from_utf8(three).is_ok_and(is_usual_range);
    let letters: Vec<char> = match name {
        "\\d" => ('0'..='9').collect(),
        _ if name.len() < "a-z".len() => return None,
        _ if name.as_bytes().chunks(3).all(is_usual) => written_ranges(&format!("[{name}]"))?,
        _ => written_ranges(name).or_else(with_ellipsis)?,
    };
    Some(letters.into_iter().map(String::from).collect())
}

/// A list with its ranges written out, also that of `0, 1, …, 9`.
fn with_ranges_filled(list: &[Token]) -> Vec<Token> {
    let mut filled = Vec::new();
    for (at, member) in list.iter().enumerate() {
        let character = |at: usize| only_character(&list.get(at)?.text);
        let between = || {
            member.bare().filter(|text| ELLIPSES.contains(text))?;
            let letters = Vec::from_iter(
                natural_range(character(at.checked_sub(1)?)?, character(at + 1)?)?
                    .map(String::from),
            );
            Some(letters[1..letters.len() - 1].to_vec())
        };
        match between().or_else(|| range(member.bare()?)) {
            Some(letters) => filled.extend(letters.iter().map(|letter| member.part(letter))),
            None => filled.push(member.clone()),
        }
    }
    filled
}

/// The letters of a list, in which any may be a set or a range.
pub fn letters_of_alphabet(values: &[Token]) -> Vec<String> {
    let members = |value: &Token| {
        value.members().filter(|all| !all.is_empty()).unwrap_or_else(|| vec![value.clone()])
    };
    let list = Vec::from_iter(values.iter().filter(|value| !value.is(",")).flat_map(members));
    symbols(&with_ranges_filled(&list))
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
    // In `0|1/x`, both write the `x`.
    for at in (1..readings.len()).rev() {
        if readings[at - 1].output.is_none() {
            readings[at - 1].output = readings[at].output.clone();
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
    if parts.iter().any(Vec::is_empty) {
        vec![label.to_vec()]
    } else if parts.len() > 1 && parts.iter().all(|part| part.len() == 1) {
        with_ranges_filled(&parts.concat()).into_iter().map(|letter| vec![letter]).collect()
    } else {
        parts
    }
}
