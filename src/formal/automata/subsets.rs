//! Sets of states: ε-closure, the removal of ε-moves, and the subset construction.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::automaton::{Arc, Automaton};
use crate::formal::limits::{Budget, Limited};

/// Of making a set, and of each member of a closure that is copied.
const COST: usize = 4;

/// Finds ε-closures, each in time that is linear in its own size.
pub struct Closer<'a> {
    automaton: &'a Automaton,
    /// Between two closures it is all false.
    is_member: Vec<bool>,
    members: Vec<usize>,
}

impl<'a> Closer<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        Closer { automaton, is_member: vec![false; automaton.states.len()], members: Vec::new() }
    }

    /// Some states and all that ε-moves lead to from them, sorted.
    pub fn closure(&mut self, states: &[usize]) -> &[usize] {
        self.members.clear();
        for &state in states {
            self.admit(state);
        }
        let mut done = 0;
        while let Some(&state) = self.members.get(done) {
            for arc in self.automaton.states[state].arcs.iter().filter(|arc| arc.letter.is_none()) {
                self.admit(arc.to);
            }
            done += 1;
        }
        for &state in &self.members {
            self.is_member[state] = false;
        }
        self.members.sort_unstable();
        &self.members
    }

    fn admit(&mut self, state: usize) {
        if !self.is_member[state] {
            self.is_member[state] = true;
            self.members.push(state);
        }
    }
}

pub struct Subsets {
    /// Its states go by their numbers.
    pub automaton: Automaton,
    /// What each of them stands for.
    pub sets: IndexSet<Vec<usize>, FxBuildHasher>,
}

/// The subset construction. It makes only the subsets that can be reached, and not the empty one.
pub fn construct(nfa: &Automaton, budget: &Budget) -> Limited<Subsets> {
    let mut closer = Closer::new(nfa);
    let mut dfa = Automaton { starts: vec![0], ..Automaton::like(nfa) };
    let mut sets: IndexSet<Vec<usize>, FxBuildHasher> = IndexSet::default();
    sets.insert(closer.closure(&nfa.starts).to_vec());
    // For each letter, where the members of the current set go on it.
    let mut moves: Vec<Vec<usize>> = vec![Vec::new(); nfa.alphabet.len()];

    while let Some(set) = sets.get_index(dfa.states.len()) {
        let from = dfa.add_state(nfa.has_final(set));
        for &member in set {
            for arc in &nfa.states[member].arcs {
                if let Some(letter) = arc.letter {
                    moves[letter].push(arc.to);
                }
            }
        }
        budget.spend(moves.iter().map(|targets| 1 + targets.len()).sum())?;
        for (letter, targets) in moves.iter_mut().enumerate() {
            if targets.is_empty() {
                continue;
            }
            let next = closer.closure(targets);
            budget.spend(COST + next.len())?;
            let to = sets.get_index_of(next).unwrap_or_else(|| {
                sets.insert(next.to_vec());
                sets.len() - 1
            });
            dfa.add_arc(from, Some(letter), to);
            targets.clear();
        }
        budget.allow_states(sets.len())?;
    }
    Ok(Subsets { automaton: dfa, sets })
}

impl Automaton {
    fn has_final(&self, states: &[usize]) -> bool {
        states.iter().any(|&state| self.is_final(state))
    }

    fn arcs_from<'a>(&'a self, states: &'a [usize]) -> impl Iterator<Item = Arc> {
        states.iter().flat_map(|&state| &self.states[state].arcs).copied()
    }

    /// Whether it accepts the word with these letters.
    pub fn accepts<'a>(&self, word: impl IntoIterator<Item = &'a str>) -> bool {
        self.simulate(word).last().is_some_and(|states| self.has_final(&states))
    }

    /// The states that it can be in, before the word and after each letter.
    pub(crate) fn simulate<'a>(
        &self,
        word: impl IntoIterator<Item = &'a str>,
    ) -> impl Iterator<Item = Vec<usize>> {
        let mut closer = Closer::new(self);
        let mut letters = word.into_iter();
        let first = closer.closure(&self.starts).to_vec();
        std::iter::successors(Some(first), move |states| {
            let Some(letter) = self.alphabet.get_index_of(letters.next()?) else {
                return Some(Vec::new());
            };
            let taken = self.arcs_from(states).filter(|arc| arc.letter == Some(letter));
            Some(closer.closure(&Vec::from_iter(taken.map(|arc| arc.to))).to_vec())
        })
    }

    /// Each state gets the moves, and the finality, of all in its ε-closure.
    pub(crate) fn without_epsilon(&self, budget: &Budget) -> Limited<Automaton> {
        let mut closer = Closer::new(self);
        let mut result = self.clone();
        for (number, state) in result.states.iter_mut().enumerate() {
            let closure = closer.closure(&[number]);
            let arcs: IndexSet<Arc> =
                self.arcs_from(closure).filter(|arc| arc.letter.is_some()).collect();
            budget.spend(COST * (closure.len() + arcs.len()))?;
            state.arcs = arcs.into_iter().collect();
            state.is_final = self.has_final(closure);
        }
        Ok(result)
    }

    /// A deterministic automaton whose states are named after their subsets; itself, if it is one.
    pub(crate) fn determinised(&self, budget: &Budget) -> Limited<Automaton> {
        if self.is_deterministic() {
            return Ok(self.clone());
        }
        let Subsets { mut automaton, sets } = construct(self, budget)?;
        for (state, set) in automaton.states.iter_mut().zip(&sets) {
            state.name = self.set_name(set);
        }
        Ok(automaton)
    }
}

#[cfg(test)]
mod tests {
    use crate::formal::testing::{automaton, budget, one_line};

    #[test]
    fn a_state_is_all_the_states_that_the_other_can_be_in() {
        let nfa = automaton("start: A; final: C; A, a, A; A, a, B; B, ε, C");
        let wanted = "start: {A}; final: {A,B,C}; {A}, a, {A,B,C}; {A,B,C}, a, {A,B,C}";
        assert_eq!(one_line(nfa.determinised(&budget()).unwrap()), wanted);
    }
}
