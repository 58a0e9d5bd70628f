//! Cutting a typed word into the letters of an alphabet.
//!
//! Spaces set letters apart, and between them the longest letter wins. If a grammar or a machine rejects that
//! split, `search` looks for another.

pub(crate) mod search;

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::definition::Definition;
use super::grammar::{Grammar, Terminal};
use super::notation::characters::{named_range, only_character};
use super::notation::quotes::quoted;
use super::notation::signs::{as_typed, is_epsilon};

pub struct Alphabet<'a> {
    /// Each letter under its name, and under its other spellings.
    spellings: FxHashMap<String, &'a str>,
    /// The letters that stand for many characters.
    ranges: Vec<(RangeInclusive<char>, &'a str)>,
    /// The lengths that a spelling can have, longest first.
    lengths: Vec<usize>,
    /// Whether a word is taken just as it is typed, a letter a character.
    spaces_count: bool,
}

/// A letter at the start of a text.
#[derive(Clone, Copy)]
struct Match<'a> {
    letter: &'a str,
    length: usize,
}

/// What stands between spaces.
enum Piece<'t> {
    Bare(&'t str),
    Quoted(String),
}

pub struct Split {
    /// What is no letter is kept, for a parser to reject.
    pub letters: Vec<String>,
    pub may_have_others: bool,
}

/// The letters of `text`, by longest match.
pub fn split<'a>(text: &str, letters: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    Alphabet::new(letters).split(text).letters
}

impl<'a> Alphabet<'a> {
    pub fn new(letters: impl IntoIterator<Item = &'a str>) -> Self {
        let letters = Vec::from_iter(letters);
        let mut alphabet = Alphabet {
            spellings: FxHashMap::default(),
            ranges: Vec::new(),
            lengths: Vec::new(),
            spaces_count: false,
        };
        for &letter in &letters {
            alphabet.add_spelling(letter, letter);
            alphabet.ranges.extend(named_range(letter).map(|range| (range, letter)));
        }
        for &letter in &letters {
            alphabet.add_spelling(&String::from_iter(letter.chars().map(as_typed)), letter);
        }
        alphabet
    }

    pub fn of(definition: &'a Definition) -> Self {
        let mut alphabet = Alphabet::new(definition.grammar.alphabet());
        let is_in_use =
            |(_, letter): &(&String, &String)| definition.grammar.terminal(letter).is_some();
        for (alias, letter) in definition.aliases.iter().filter(is_in_use) {
            alphabet.add_spelling(alias, letter);
        }
        alphabet.spaces_count = definition.spaces_count();
        alphabet
    }

    /// A spelling keeps its first meaning.
    fn add_spelling(&mut self, spelling: &str, letter: &'a str) {
        self.spellings.entry(spelling.to_owned()).or_insert(letter);
        if !spelling.is_empty() && !self.lengths.contains(&spelling.len()) {
            self.lengths.push(spelling.len());
            self.lengths.sort_by(|a, b| b.cmp(a));
        }
    }

    /// The letter that a text spells.
    pub fn letter(&self, text: &str) -> Option<&'a str> {
        if let Some(letter) = self.spellings.get(text) {
            return Some(letter);
        }
        let c = only_character(text)?;
        match self.ranges.iter().find(|(range, _)| range.contains(&c)) {
            Some((_, letter)) => Some(letter),
            None if self.spaces_count => None,
            None => self.spellings.get(&as_typed(c).to_string()).copied(),
        }
    }

    /// The letters at the start of `text`, longest first.
    fn matches(&self, text: &str) -> impl Iterator<Item = Match<'a>> {
        let first = text.chars().next().map_or(0, char::len_utf8);
        let longer = self.lengths.iter().copied().filter(move |&length| length > first);
        let longer = longer.filter(|_| !self.spaces_count);
        longer.chain([first]).filter_map(move |length| {
            Some(Match { letter: self.letter(text.get(..length)?)?, length })
        })
    }

    pub fn split(&self, text: &str) -> Split {
        let mut split = Split { letters: Vec::new(), may_have_others: false };
        if self.means_the_empty_word(text.trim()) {
            return split;
        }
        if self.spaces_count {
            self.add_by_longest_match(text, &mut split);
            split.may_have_others = text.contains('\n');
            return split;
        }
        let pieces = self.pieces(text);
        let mut is_explicit = pieces.len() > 1;
        for piece in &pieces {
            match *piece {
                Piece::Quoted(ref letter) if letter.is_empty() => {}
                Piece::Quoted(ref letter) => split.letters.push(letter.clone()),
                Piece::Bare(bare) if pieces.len() > 1 && self.is_a_strange_name(bare) => {
                    split.letters.push(bare.to_owned());
                }
                Piece::Bare(bare) => {
                    is_explicit &= self.letter(bare).is_some();
                    self.add_by_longest_match(bare, &mut split);
                }
            }
        }
        // Who puts spaces between all the letters has said how to split the word.
        split.may_have_others &= !is_explicit;
        split.may_have_others |= text.contains(char::is_whitespace) && self.has_spaces();
        split
    }

    fn has_spaces(&self) -> bool {
        self.spellings.keys().any(|spelling| spelling.contains(char::is_whitespace))
    }

    /// `eps` does, unless it can be read as letters.
    fn means_the_empty_word(&self, text: &str) -> bool {
        let is_spelt_out = || text.chars().all(|c| self.spellings.contains_key(&c.to_string()));
        is_epsilon(text) && !self.spellings.contains_key(text) && !is_spelt_out()
    }

    /// A name with a character that no letter has stays whole, so that a message can name it.
    fn is_a_strange_name(&self, text: &str) -> bool {
        let is_known = |c: char| {
            self.letter(&c.to_string()).is_some()
                || self.spellings.keys().any(|key| key.contains(c))
        };
        self.letter(text).is_none()
            && text.chars().all(char::is_alphanumeric)
            && !text.chars().all(is_known)
    }

    fn pieces<'t>(&self, text: &'t str) -> Vec<Piece<'t>> {
        let mut pieces = Vec::new();
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let (piece, length) = self.first_piece(rest);
            pieces.push(piece);
            rest = rest[length..].trim_start();
        }
        pieces
    }

    /// The piece at the start of `text`, and its length.
    fn first_piece<'t>(&self, text: &'t str) -> (Piece<'t>, usize) {
        let bare = text.split(char::is_whitespace).next().unwrap_or(text);
        let Some(inside) = quoted(text).filter(|_| self.letter(bare).is_none()) else {
            return (Piece::Bare(bare), bare.len());
        };
        let is_quote_a_letter = self.matches(text).next().is_some();
        let letter = match self.letter(&inside.text) {
            // These two are printed in quotes.
            Some(letter) if letter == "ε" || inside.text.contains(char::is_whitespace) => letter,
            Some(letter) if !is_quote_a_letter => letter,
            None if !is_quote_a_letter && inside.length == bare.len() => &inside.text,
            _ => return (Piece::Bare(bare), bare.len()),
        };
        (Piece::Quoted(letter.to_owned()), inside.length)
    }

    fn add_by_longest_match(&self, mut rest: &str, split: &mut Split) {
        while let Some(first) = rest.chars().next() {
            let mut matches = self.matches(rest);
            let stranger = Match { letter: &rest[..first.len_utf8()], length: first.len_utf8() };
            let longest = matches.next().unwrap_or(stranger);
            split.letters.push(longest.letter.to_owned());
            split.may_have_others |= matches.next().is_some();
            rest = &rest[longest.length..];
        }
    }
}

impl Grammar {
    /// The terminals of a word: apart at its spaces, and between those by longest match.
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
        assert_eq!(split("id+ idi?", ["i", "id", "+"]), ["id", "+", "id", "i", "?"]);
        assert_eq!(split("'a b' c", ["a b", "c"]), ["a b", "c"]);
        assert!(split("eps", ["a"]).is_empty());
    }
}
