//! Ambiguity and equivalence. Neither can be decided for all grammars, so each is a search through the
//! words, shortest first, that may end without an answer.

use std::collections::BTreeSet;

use super::words::{Word, Words, longest_word};
use crate::formal::grammar::Grammar;
use crate::formal::limits::{Budget, Exceeded, Limited};

/// How long the words of an infinite language get, unless a length is given.
pub const DEFAULT_LENGTH: usize = 12;

pub enum Search<T> {
    Found(T),
    /// No word up to this length is one. `is_all` says whether those are all the words that there are.
    Exhausted {
        length: usize,
        is_all: bool,
    },
    /// No word shorter than this is one.
    Stopped {
        length: usize,
        limit: Exceeded,
    },
}

/// `longest` is the length of the longest word, if there is one.
pub fn search<T>(
    wanted: usize,
    longest: Option<usize>,
    mut at_length: impl FnMut(usize) -> Limited<Option<T>>,
) -> Search<T> {
    for length in 0..=wanted.min(longest.unwrap_or(usize::MAX)) {
        match at_length(length) {
            Ok(Some(found)) => return Search::Found(found),
            Ok(None) => {}
            Err(limit) => return Search::Stopped { length, limit },
        }
    }
    Search::Exhausted { length: wanted, is_all: longest.is_some_and(|longest| longest <= wanted) }
}

pub struct Difference<'a> {
    /// The two grammars number their terminals differently, so this has their names.
    pub word: Vec<&'a str>,
    pub is_in_first: bool,
}

/// A shortest word that only one of two grammars has.
pub fn distinguishing_word<'a>(
    first: &'a Grammar,
    second: &'a Grammar,
    max_length: Option<usize>,
    budget: &Budget,
) -> Limited<Search<Difference<'a>>> {
    let longest = longest_word(first).zip(longest_word(second)).map(|(a, b)| a.max(b));
    let mut of_first = Words::new(first, budget)?;
    let mut of_second = Words::new(second, budget)?;
    Ok(search(max_length.unwrap_or(DEFAULT_LENGTH), longest, |length| {
        let in_first = named(first, of_first.of_length(length)?);
        let in_second = named(second, of_second.of_length(length)?);
        let odd = in_first.symmetric_difference(&in_second).next();
        Ok(odd.map(|word| Difference { word: word.clone(), is_in_first: in_first.contains(word) }))
    }))
}

fn named(grammar: &Grammar, words: Vec<Word>) -> BTreeSet<Vec<&str>> {
    words.iter().map(|word| word.iter().map(|&letter| grammar.name(letter)).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar};

    #[test]
    fn nested_pairs_are_not_all_balanced_words() {
        let [nested, balanced] = ["S -> a S b | ε", "S -> a S b S | ε"].map(grammar);
        let found = distinguishing_word(&nested, &balanced, None, &budget());
        let Ok(Search::Found(difference)) = found else { panic!() };
        assert_eq!((difference.word.concat(), difference.is_in_first), ("abab".into(), false));
    }
}
