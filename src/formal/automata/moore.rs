//! Moore's rounds: minimisation as it is done on paper, in O(n²).
//!
//! In round i, two states are in one class if they agree on finality, and their moves lead to the same classes
//! of round i - 1. In a complete deterministic automaton that is: no word of up to i letters tells them apart.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::automaton::{Arc, Automaton, Letter};
use crate::formal::limits::{Budget, Limited};

const COST_OF_A_STATE_OR_ARC: usize = 16;

#[derive(PartialEq)]
pub struct Round {
    class_of: Vec<usize>,
}

#[derive(PartialEq, Eq, Hash)]
struct Signature {
    is_final: bool,
    /// Each letter, with a class that it leads to.
    moves: BTreeSet<(Letter, usize)>,
}

/// The rounds from 0 up to the last that changes something.
pub fn rounds(automaton: &Automaton, budget: &Budget) -> Limited<Vec<Round>> {
    let mut rounds: Vec<Round> = Vec::new();
    loop {
        budget
            .spend(COST_OF_A_STATE_OR_ARC * (automaton.states.len() + automaton.arcs().count()))?;
        let next = Round::after(rounds.last(), automaton);
        if rounds.last() == Some(&next) {
            return Ok(rounds);
        }
        rounds.push(next);
    }
}

impl Round {
    fn after(previous: Option<&Round>, automaton: &Automaton) -> Round {
        let mut signatures = IndexSet::new();
        let mut class_of = Vec::new();
        for state in &automaton.states {
            let moves = match previous {
                Some(round) => {
                    state.arcs.iter().map(|arc| (arc.letter, round.class_of[arc.to])).collect()
                }
                None => BTreeSet::new(),
            };
            let (class, _) = signatures.insert_full(Signature { is_final: state.is_final, moves });
            class_of.push(class);
        }
        Round { class_of }
    }

    fn separates(&self, p: usize, q: usize) -> bool {
        self.class_of[p] != self.class_of[q]
    }

    /// The states of each class.
    pub fn classes(&self) -> Vec<Vec<usize>> {
        let count = self.class_of.iter().max().map_or(0, |last| last + 1);
        let mut classes = vec![Vec::new(); count];
        for (state, &class) in self.class_of.iter().enumerate() {
            classes[class].push(state);
        }
        classes
    }

    /// Merges each class into one state. For a nondeterministic automaton the last round keeps the language,
    /// but need not give the smallest one.
    pub fn merged(&self, automaton: &Automaton) -> Automaton {
        let starts: IndexSet<usize> =
            automaton.starts.iter().map(|&start| self.class_of[start]).collect();
        let mut result =
            Automaton { starts: starts.into_iter().collect(), ..Automaton::like(automaton) };
        for class in self.classes() {
            let first = &automaton.states[class[0]];
            let arcs: IndexSet<Arc> =
                first.arcs.iter().map(|&arc| Arc { to: self.class_of[arc.to], ..arc }).collect();
            let state = result.add_named(automaton.class_name(&class), first.is_final);
            result.states[state].arcs = arcs.into_iter().collect();
        }
        result
    }
}

/// A shortest word that tells two states of a complete deterministic automaton apart.
///
/// If round i is the first to separate them, some letter leads to two states that round i - 1 separates.
pub fn separating_word(
    dfa: &Automaton,
    rounds: &[Round],
    mut p: usize,
    mut q: usize,
) -> Option<Vec<usize>> {
    let first_apart = rounds.iter().position(|round| round.separates(p, q))?;
    let mut word = Vec::new();
    for earlier in rounds[..first_apart].iter().rev() {
        let next = |state: usize, letter: usize| dfa.next(state, letter).expect("it is complete");
        let letter =
            (0..dfa.alphabet.len()).find(|&a| earlier.separates(next(p, a), next(q, a)))?;
        word.push(letter);
        p = next(p, letter);
        q = next(q, letter);
    }
    Some(word)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{automaton, budget};

    #[test]
    fn each_round_looks_one_letter_further() {
        let dfa = automaton("start: A; final: C; A, a, B; B, a, C; C, a, C");
        let rounds = rounds(&dfa, &budget()).unwrap();
        let classes = Vec::from_iter(rounds.iter().map(Round::classes));
        assert_eq!(classes, [vec![vec![0, 1], vec![2]], vec![vec![0], vec![1], vec![2]]]);
        assert_eq!(separating_word(&dfa, &rounds, 0, 1), Some(vec![0]));
    }
}
