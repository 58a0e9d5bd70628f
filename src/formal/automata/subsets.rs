//! Sets of states: ε-closure, the removal of ε-moves, and the subset construction.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::super::limits::{Budget, Limited};
use super::Automaton;

pub struct Subsets {
    /// Its states go by their numbers.
    pub automaton: Automaton,
    pub sets: IndexSet<Vec<usize>, FxBuildHasher>,
}

/// Finds ε-closures, each in time that is linear in its own size.
pub struct Closer<'a> {
    automaton: &'a Automaton,
    is_member: Vec<bool>,
}

impl<'a> Closer<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        Closer { automaton, is_member: vec![false; automaton.states.len()] }
    }

    /// Adds all that ε-moves reach, drops repeats, and sorts.
    pub fn close(&mut self, set: &mut Vec<usize>) {
        let mut admit = |state: &usize| !std::mem::replace(&mut self.is_member[*state], true);
        set.retain(&mut admit);
        for index in 0.. {
            let Some(&state) = set.get(index) else { break };
            set.extend(
                self.automaton.states[state]
                    .arcs
                    .iter()
                    .filter(|arc| arc.0.is_none())
                    .map(|arc| arc.1)
                    .filter(&mut admit),
            );
        }
        set.iter().for_each(|&state| self.is_member[state] = false);
        set.sort_unstable();
    }

    pub fn of(&mut self, states: &[usize]) -> Vec<usize> {
        let mut set = states.to_vec();
        self.close(&mut set);
        set
    }
}

impl Automaton {
    /// The states that it can be in, before the word and after each letter.
    pub(crate) fn simulate<'a>(
        &self,
        word: impl IntoIterator<Item = &'a str>,
    ) -> impl Iterator<Item = Vec<usize>> {
        let (mut closer, mut word) = (Closer::new(self), word.into_iter());
        std::iter::successors(Some(closer.of(&self.starts)), move |set| {
            let letter = self.alphabet.get_index_of(word.next()?);
            let arcs = set.iter().flat_map(|&state| &self.states[state].arcs);
            Some(
                closer.of(&arcs
                    .filter(|arc| letter.is_some() && arc.0 == letter)
                    .map(|arc| arc.1)
                    .collect::<Vec<_>>()),
            )
        })
    }

    /// Each state gets the moves, and the finality, of all in its ε-closure.
    pub(crate) fn without_epsilon(&self, budget: &Budget) -> Limited<Automaton> {
        let (mut closer, mut result) = (Closer::new(self), self.clone());
        for (state, own) in result.states.iter_mut().enumerate() {
            let closure = closer.of(&[state]);
            let arcs = closure
                .iter()
                .flat_map(|&member| &self.states[member].arcs)
                .filter(|arc| arc.0.is_some());
            own.arcs = arcs.copied().collect::<IndexSet<_>>().into_iter().collect();
            own.is_final = closure.iter().any(|&member| self.states[member].is_final);
            budget.spend(4 * (closure.len() + own.arcs.len()))?;
        }
        Ok(result)
    }

    /// The subsets that can be reached, without the empty one.
    pub(crate) fn subsets(&self, budget: &Budget) -> Limited<Subsets> {
        let (mut closer, mut automaton) =
            (Closer::new(self), Automaton { starts: vec![0], ..Automaton::like(self) });
        let mut sets: IndexSet<Vec<usize>, FxBuildHasher> =
            [closer.of(&self.starts)].into_iter().collect();
        let mut moves = vec![Vec::new(); self.alphabet.len()];
        while let Some(set) = sets.get_index(automaton.states.len()) {
            let state = automaton
                .add_state(String::new(), set.iter().any(|&member| self.states[member].is_final));
            for &(letter, to) in set.iter().flat_map(|&member| &self.states[member].arcs) {
                letter.inspect(|&letter| moves[letter].push(to));
            }
            budget.spend(moves.len() + moves.iter().map(Vec::len).sum::<usize>())?;
            for (letter, next) in moves.iter_mut().enumerate().filter(|(_, next)| !next.is_empty())
            {
                closer.close(next);
                budget.spend(4 + next.len())?;
                let to =
                    sets.get_index_of(next).unwrap_or_else(|| sets.insert_full(next.clone()).0);
                automaton.states[state].arcs.push((Some(letter), to));
                next.clear();
            }
            budget.allow_states(sets.len())?;
        }
        Ok(Subsets { automaton, sets })
    }

    /// A deterministic automaton whose states are named after their subsets; itself, if it is one.
    pub(crate) fn determinised(&self, budget: &Budget) -> Limited<Automaton> {
        if self.is_deterministic() {
            return Ok(self.clone());
        }
        let Subsets { mut automaton, sets } = self.subsets(budget)?;
        automaton
            .states
            .iter_mut()
            .zip(&sets)
            .for_each(|(state, set)| state.name = self.set_name(set));
        Ok(automaton)
    }
}
