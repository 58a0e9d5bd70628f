//! The operations on regular languages that join automata by ε-moves, or change one.

use super::automaton::Automaton;
use crate::formal::limits::{Budget, Limited};

/// The state that an automaton is put together behind.
const NEW_START: usize = 0;
const COST_OF_A_PART: usize = 16;
const COST_OF_AN_ARC: usize = 4;

impl Automaton {
    /// Each arc is turned round, and start and final states change places.
    pub(crate) fn reversed(&self) -> Automaton {
        let mut result = Automaton { starts: self.finals().collect(), ..Automaton::like(self) };
        for state in &self.states {
            result.add_named(state.name.clone(), false);
        }
        result.make_final(&self.starts);
        for (from, arc) in self.arcs() {
            result.add_arc(arc.to, arc.letter, from);
        }
        if result.starts.is_empty() {
            // The language is empty, but a machine must start somewhere.
            result.starts = vec![result.add_fresh("start")];
        }
        result
    }

    pub(crate) fn complement(&self, budget: &Budget) -> Limited<Automaton> {
        let mut result = self.determinised(budget)?.completed();
        for state in &mut result.states {
            state.is_final = !state.is_final;
        }
        Ok(result)
    }

    pub(crate) fn union(&self, other: &Automaton) -> Automaton {
        let mut result = Automaton::with_new_start();
        for part in [self, other] {
            let ends = result.attach(&[NEW_START], part);
            result.make_final(&ends);
        }
        result
    }

    pub(crate) fn concatenation<'a>(
        parts: impl IntoIterator<Item = &'a Automaton>,
        budget: &Budget,
    ) -> Limited<Automaton> {
        let mut result = Automaton::with_new_start();
        let mut ends = vec![NEW_START];
        for part in parts {
            let arcs = part.arcs().count() + ends.len() * part.starts.len();
            budget.allow_states(result.states.len() + part.states.len())?;
            budget.spend(COST_OF_A_PART + COST_OF_AN_ARC * arcs)?;
            ends = result.attach(&ends, part);
        }
        result.make_final(&ends);
        Ok(result)
    }

    pub(crate) fn star(&self) -> Automaton {
        let mut result = Automaton::with_new_start();
        for end in result.attach(&[NEW_START], self) {
            result.add_arc(end, None, NEW_START);
        }
        result.make_final(&[NEW_START]);
        result
    }

    fn with_new_start() -> Automaton {
        let mut result = Automaton { starts: vec![NEW_START], ..Automaton::default() };
        result.add_state(false);
        result
    }

    fn make_final(&mut self, states: &[usize]) {
        for &state in states {
            self.states[state].is_final = true;
        }
    }

    /// Adds a copy of another automaton, entered by ε-moves from some states, and gives its final
    /// states. None of the copy's states is final here.
    fn attach(&mut self, from: &[usize], other: &Automaton) -> Vec<usize> {
        let first = self.states.len();
        let letters = Vec::from_iter(other.alphabet.iter().map(|name| self.letter(name)));
        for state in &other.states {
            let copy = self.add_state(false);
            for arc in &state.arcs {
                self.add_arc(copy, arc.letter.map(|letter| letters[letter]), first + arc.to);
            }
        }
        for &state in from {
            for start in &other.starts {
                self.add_arc(state, None, first + start);
            }
        }
        other.finals().map(|state| first + state).collect()
    }
}
