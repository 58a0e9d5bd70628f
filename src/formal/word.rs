//! Cutting a typed word into the letters of an alphabet.

use super::notation::scan::{EPSILONS, quoted};

/// The letters of `text`: apart at its spaces if it has any, and otherwise by longest match. A piece
/// that is no letter is kept, for a parser to reject.
pub fn split<'a>(text: &str, alphabet: impl Iterator<Item = &'a str>) -> Vec<String> {
    let (text, letters) = (text.trim(), alphabet.collect::<rustc_hash::FxHashSet<_>>());
    let longest = letters.iter().map(|letter| letter.len()).max().unwrap_or(0);
    let unquoted = |piece: &str| {
        quoted(piece)
            .filter(|(_, length)| *length == piece.len() && !letters.contains(piece))
            .map(|(name, _)| name)
    };
    if let Some(only) = unquoted(text) {
        return vec![only];
    }
    if text.contains(char::is_whitespace) {
        let mut pieces = Vec::new();
        let mut rest = text;
        while !rest.is_empty() {
            // A letter that is printed in quotes may have spaces in it.
            let in_quotes = quoted(rest)
                .filter(|(name, _)| letters.contains(&**name))
                .map(|(_, length)| length);
            let (piece, after) = rest.split_at(
                in_quotes.or_else(|| rest.find(char::is_whitespace)).unwrap_or(rest.len()),
            );
            pieces.push(unquoted(piece).unwrap_or_else(|| piece.to_owned()));
            rest = after.trim_start();
        }
        return pieces;
    }
    if EPSILONS.contains(&text)
        && !text.chars().all(|c| letters.contains(&*c.to_string()))
        && !letters.contains(text)
    {
        return Vec::new();
    }
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let is_letter =
            |&length: &usize| rest.get(..length).is_some_and(|piece| letters.contains(piece));
        let (piece, after) =
            rest.split_at((1..=longest).rev().find(is_letter).unwrap_or(first.len_utf8()));
        pieces.push(piece.to_owned());
        rest = after;
    }
    pieces
}
