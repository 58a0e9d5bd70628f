//! The product of two deterministic automata, which runs both at once. It gives their intersection and their
//! difference, and decides whether they are equivalent.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::automaton::Automaton;
use crate::formal::limits::{Budget, Exceeded, Limited};

const COST_OF_A_MOVE: usize = 8;
/// Finding a move looks at a state's arcs, so many in a step.
const ARCS_TO_A_STEP: usize = 8;

/// A state of each; none stands for a dead state.
type Pair = [Option<usize>; 2];

#[derive(Clone, Copy)]
struct Step {
    from: usize,
    letter: usize,
}

pub struct Product<'a> {
    both: [&'a Automaton; 2],
    automaton: Automaton,
    /// What each state stands for, and how it was first reached. They are found breadth first.
    pairs: IndexMap<Pair, Option<Step>, FxBuildHasher>,
}

impl<'a> Product<'a> {
    /// `is_final` says from the verdicts of the two whether a pair is final.
    pub fn of(
        first: &'a Automaton,
        second: &'a Automaton,
        is_final: impl Fn(bool, bool) -> bool,
        budget: &Budget,
    ) -> Limited<Product<'a>> {
        let both = [first, second];
        let mut alphabet = &first.alphabet | &second.alphabet;
        alphabet.sort();
        // Each letter, as the two number it.
        let letters = Vec::from_iter(
            alphabet.iter().map(|name| both.map(|side| side.alphabet.get_index_of(name))),
        );
        let mut automaton = Automaton { starts: vec![0], alphabet, states: Vec::new() };
        let start: Pair = both.map(|side| side.starts.first().copied());
        let mut pairs: IndexMap<Pair, Option<Step>, FxBuildHasher> =
            IndexMap::from_iter([(start, None)]);

        while let Some((&[p, q], _)) = pairs.get_index(automaton.states.len()) {
            let from = automaton.add_state(is_final(accepts(first, p), accepts(second, q)));
            for (letter, &[a, b]) in letters.iter().enumerate() {
                let next = [next(first, p, a), next(second, q, b)];
                if next != [None, None] {
                    let entry = pairs.entry(next);
                    automaton.add_arc(from, Some(letter), entry.index());
                    entry.or_insert(Some(Step { from, letter }));
                }
            }
            budget.spend(letters.len() * (COST_OF_A_MOVE + letters.len() / ARCS_TO_A_STEP))?;
            budget.allow_states(pairs.len())?;
        }
        Ok(Product { both, automaton, pairs })
    }

    /// It accepts the words on which the two disagree.
    pub fn of_disagreement(
        first: &'a Automaton,
        second: &'a Automaton,
        budget: &Budget,
    ) -> Limited<Self> {
        Product::of(first, second, |in_first, in_second| in_first != in_second, budget)
    }

    fn shortest_word(&self) -> Option<Vec<String>> {
        let mut state = self.automaton.finals().next()?;
        let mut word = Vec::new();
        while let Some(Step { from, letter }) = self.pairs[state] {
            word.push(self.automaton.alphabet[letter].clone());
            state = from;
        }
        word.reverse();
        Some(word)
    }

    /// The automaton, with each state named after its pair.
    pub fn named(mut self) -> Automaton {
        let [first, second] = self.both;
        for (state, &[p, q]) in self.automaton.states.iter_mut().zip(self.pairs.keys()) {
            let p = p.map_or("∅".into(), |p| first.name(p));
            let q = q.map_or("∅".into(), |q| second.name(q));
            state.name = format!("{p}×{q}");
        }
        self.automaton
    }
}

fn accepts(dfa: &Automaton, state: Option<usize>) -> bool {
    state.is_some_and(|state| dfa.is_final(state))
}

fn next(dfa: &Automaton, state: Option<usize>, letter: Option<usize>) -> Option<usize> {
    dfa.next(state?, letter?)
}

impl Automaton {
    /// A shortest word that only one of the two accepts; none if they are equivalent.
    pub fn distinguishing_word(
        &self,
        other: &Automaton,
        budget: &Budget,
    ) -> Result<Option<Vec<String>>, Exceeded> {
        let first = self.minimal(budget)?;
        let second = other.minimal(budget)?;
        Ok(Product::of_disagreement(&first, &second, budget)?.shortest_word())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::budget;

    #[test]
    fn the_shortest_word_on_which_two_disagree() {
        let [sorted, any] =
            ["a*b*", "(a|b)*"].map(|text| Automaton::from_expression(text).unwrap());
        assert_eq!(sorted.distinguishing_word(&any, &budget()).unwrap().unwrap(), ["b", "a"]);
    }
}
