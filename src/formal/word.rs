//! Cutting a typed word into the letters of an alphabet.

use rustc_hash::FxHashSet;

use super::grammar::{Grammar, Terminal};
use super::notation::signs::{EPSILONS, quoted};

/// The letters of `text`: apart at its spaces if it has any, and otherwise by longest match. A piece
/// that is no letter is kept, for a parser to reject.
pub fn split<'a>(text: &str, letters: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let alphabet = Alphabet { letters: letters.into_iter().collect() };
    let text = text.trim();
    if let Some(only) = alphabet.unquoted(text) {
        vec![only]
    } else if text.contains(char::is_whitespace) {
        alphabet.split_at_spaces(text)
    } else if alphabet.means_the_empty_word(text) {
        Vec::new()
    } else {
        alphabet.split_by_longest_match(text)
    }
}

struct Alphabet<'a> {
    letters: FxHashSet<&'a str>,
}

impl Alphabet<'_> {
    /// What is between a piece's quotes, unless they belong to a letter.
    fn unquoted(&self, piece: &str) -> Option<String> {
        let inside = quoted(piece)?;
        (inside.length == piece.len() && !self.letters.contains(piece)).then_some(inside.text)
    }

    /// `eps` does, unless it can be read as letters.
    fn means_the_empty_word(&self, text: &str) -> bool {
        let is_spelt_out = || text.chars().all(|c| self.letters.contains(&*c.to_string()));
        EPSILONS.contains(&text) && !self.letters.contains(text) && !is_spelt_out()
    }

    fn split_at_spaces(&self, mut rest: &str) -> Vec<String> {
        let mut pieces = Vec::new();
        while !rest.is_empty() {
            let length = match quoted(rest) {
                // A letter that is printed in quotes may have spaces in it.
                Some(inside) if self.letters.contains(&*inside.text) => inside.length,
                _ => rest.find(char::is_whitespace).unwrap_or(rest.len()),
            };
            let (piece, after) = rest.split_at(length);
            pieces.push(self.unquoted(piece).unwrap_or_else(|| piece.to_owned()));
            rest = after.trim_start();
        }
        pieces
    }

    fn split_by_longest_match(&self, mut rest: &str) -> Vec<String> {
        let longest = self.letters.iter().map(|letter| letter.len()).max().unwrap_or(0);
        let mut pieces = Vec::new();
        while let Some(first) = rest.chars().next() {
            let mut prefixes = (1..=longest).rev().filter_map(|length| rest.get(..length));
            let letter = prefixes.find(|prefix| self.letters.contains(prefix));
            let (piece, after) = rest.split_at(letter.map_or(first.len_utf8(), str::len));
            pieces.push(piece.to_owned());
            rest = after;
        }
        pieces
    }
}

impl Grammar {
    /// The terminals of a word: apart at its spaces if it has any, and otherwise by longest match.
    /// None if some piece is not a terminal.
    pub fn word(&self, text: &str) -> Option<Vec<Terminal>> {
        split(text, self.alphabet()).iter().map(|piece| self.terminal(piece)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn the_longest_letter_wins_and_a_stranger_is_kept() {
        assert_eq!(split("id+idi?", ["i", "id", "+"]), ["id", "+", "id", "i", "?"]);
        assert_eq!(split("'a b' c", ["a b", "c"]), ["a b", "c"]);
        assert!(split("eps", ["a"]).is_empty());
    }
}
