//! Ambiguity and equivalence. Neither can be decided for all grammars, so each is a search through the
//! words, shortest first, that may end without an answer.

use std::collections::BTreeSet;

use super::words::{Word, Words, longest_word};
use crate::formal::grammar::Grammar;
use crate::formal::limits::{Budget, Exceeded, Limited};
use crate::formal::lr::table::{LrMethod, LrTable};
use crate::formal::parsing::chart::Keep;
use crate::formal::parsing::earley;
use crate::formal::tree::ParseTree;

/// How long the words of an infinite language get, unless a length is given.
pub const DEFAULT_LENGTH: usize = 12;
const SHARE_OF_A_PROOF: u64 = 4;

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
fn search<T>(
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

/// A method whose table has no conflict, which proves that the grammar is unambiguous.
pub fn proof_of_unambiguity(grammar: &Grammar, budget: &Budget) -> Option<LrMethod> {
    [LrMethod::Lalr, LrMethod::Lr1].into_iter().find(|&method| {
        let table = LrTable::of(grammar, method, &budget.part(SHARE_OF_A_PROOF));
        table.is_ok_and(|table| table.is_deterministic())
    })
}

pub struct Ambiguity {
    pub word: Word,
    pub trees: Vec<ParseTree>,
}

/// A shortest word with two parse trees. With no length given, all of a finite language is tried.
pub fn ambiguous_word(
    grammar: &Grammar,
    max_length: Option<usize>,
    budget: &Budget,
) -> Limited<Search<Ambiguity>> {
    let longest = longest_word(grammar);
    let mut words = Words::new(grammar, budget)?;
    let parser = earley::Parser::new(grammar);
    Ok(search(max_length.or(longest).unwrap_or(DEFAULT_LENGTH), longest, |length| {
        for word in words.of_length(length)? {
            let trees = parser.chart(&word, Keep::AllTrees, budget)?.trees(2, budget)?;
            if trees.len() == 2 {
                return Ok(Some(Ambiguity { word, trees }));
            }
        }
        Ok(None)
    }))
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
    use crate::formal::testing::{budget, grammar, names};

    #[test]
    fn a_sum_of_three_has_two_trees() {
        let grammar = grammar("E -> E + E | n");
        let Ok(Search::Found(found)) = ambiguous_word(&grammar, None, &budget()) else { panic!() };
        assert_eq!(names(&grammar, found.word), "n + n + n");
    }

    #[test]
    fn nested_pairs_are_not_all_balanced_words() {
        let [nested, balanced] = ["S -> a S b | ε", "S -> a S b S | ε"].map(grammar);
        let found = distinguishing_word(&nested, &balanced, None, &budget());
        let Ok(Search::Found(difference)) = found else { panic!() };
        assert_eq!((difference.word.concat(), difference.is_in_first), ("abab".into(), false));
    }
}
