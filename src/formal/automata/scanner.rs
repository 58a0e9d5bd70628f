//! A scanner: one minimal automaton for many patterns, which finds the longest match of any.
//!
//! Each pattern is followed by a mark of its own, as if that were a letter. So minimisation keeps apart
//! the states in which different patterns end.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::automaton::Automaton;
use super::expression::{Expression, Shape};
use super::minimise::minimise;
use super::{subsets, thompson};
use crate::formal::limits::{Budget, Limited};

/// The letter that stands for all characters that no pattern names.
pub const OTHER: &str = "other";

pub const FIRST_STATE: usize = 0;
/// That of the characters that no pattern names.
pub const OTHER_CLASS: usize = 0;

pub struct Scanner {
    /// Characters that every state treats alike are one class.
    pub classes: BTreeMap<char, usize>,
    pub states: Vec<State>,
}

pub struct State {
    /// The number of the pattern that ends here.
    pub pattern: Option<usize>,
    /// By class.
    pub next: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub pattern: usize,
    /// In bytes. It is never 0.
    pub length: usize,
}

impl Scanner {
    /// Where several patterns match the same text, the first wins. Their letters are among the
    /// characters, or are [`OTHER`].
    pub fn of(
        patterns: &[Expression],
        characters: &IndexSet<char>,
        budget: &Budget,
    ) -> Limited<Scanner> {
        let marked = |(number, pattern): (usize, &Expression)| {
            Shape::Sequence(vec![pattern.clone(), Expression::letter(&mark(number))]).into()
        };
        let all =
            Expression::from(Shape::Choice(patterns.iter().enumerate().map(marked).collect()));
        budget.spend(all.size)?;
        let mut dfa = subsets::construct(&thompson::automaton(&all), budget)?.automaton;
        let marks = Vec::from_iter(dfa.alphabet.iter().map(|letter| pattern_of_mark(letter)));
        for state in &mut dfa.states {
            let winner = state.arcs.iter().filter_map(|arc| marks[arc.letter?]).min();
            state.arcs.retain(|arc| {
                arc.letter.and_then(|letter| marks[letter]).is_none_or(|own| Some(own) == winner)
            });
        }
        budget.spend(dfa.states.len() * characters.len())?;
        Ok(Scanner::of_minimal(&minimise(&dfa, budget)?.automaton, characters))
    }

    /// The one final state lies behind the marks, and is left out.
    fn of_minimal(minimal: &Automaton, characters: &IndexSet<char>) -> Scanner {
        let kept =
            Vec::from_iter((0..minimal.state_count()).filter(|&state| !minimal.is_final(state)));
        let column = |name: &str| -> Vec<Option<usize>> {
            let letter = minimal.alphabet.get_index_of(name);
            kept.iter()
                .map(|&state| kept.binary_search(&minimal.next(state, letter?)?).ok())
                .collect()
        };
        let mut columns = IndexSet::from([column(OTHER)]);
        let mut classes = BTreeMap::new();
        for &character in characters {
            let (class, _) = columns.insert_full(column(&character.to_string()));
            classes.insert(character, class);
        }
        let state = |(number, &old): (usize, &usize)| State {
            pattern: minimal.states[old]
                .arcs
                .iter()
                .find_map(|arc| pattern_of_mark(minimal.label(arc.letter))),
            next: columns.iter().map(|column| column[number]).collect(),
        };
        Scanner { states: kept.iter().enumerate().map(state).collect(), classes }
    }

    pub fn class_count(&self) -> usize {
        self.states[FIRST_STATE].next.len()
    }

    pub fn class_of(&self, character: char) -> usize {
        self.classes.get(&character).copied().unwrap_or(OTHER_CLASS)
    }

    /// At the start of a text. It spends a step for each character that it looks at.
    pub fn longest_match(&self, text: &str, budget: &Budget) -> Limited<Option<Match>> {
        let mut state = FIRST_STATE;
        let mut longest = None;
        for (at, character) in text.char_indices() {
            budget.spend(1)?;
            let Some(next) = self.states[state].next[self.class_of(character)] else { break };
            state = next;
            if let Some(pattern) = self.states[state].pattern {
                longest = Some(Match { pattern, length: at + character.len_utf8() });
            }
        }
        Ok(longest)
    }
}

fn mark(pattern: usize) -> String {
    format!("end {pattern}")
}

fn pattern_of_mark(letter: &str) -> Option<usize> {
    letter.strip_prefix("end ")?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::automata::expression_reader::{Dialect, read};
    use crate::formal::testing::budget;

    #[test]
    fn the_longest_match_wins_and_then_the_first_pattern() {
        let patterns = ["if", "[a-z]+"].map(|text| read(text, Dialect::Usual).unwrap());
        let scanner = Scanner::of(&patterns, &('a'..='z').collect(), &budget()).unwrap();
        let found = |text| {
            scanner.longest_match(text, &budget()).unwrap().map(|it| (it.pattern, it.length))
        };
        assert_eq!([found("if x"), found("iffy"), found("1")], [Some((0, 2)), Some((1, 4)), None]);
        assert_eq!((scanner.states.len(), scanner.class_count()), (4, 4));
    }
}
