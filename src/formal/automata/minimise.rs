//! The minimal automaton: a state for each class of states that no word tells apart.
//!
//! `hopcroft` finds the classes quickly. `moore` finds the same as it is done on paper.

use super::automaton::Automaton;
use super::{hopcroft, subsets};
use crate::formal::limits::{Budget, Exceeded, Limited};

pub struct Minimal {
    /// It has no dead state, unless that is its only one.
    pub automaton: Automaton,
    /// For each old state, the new one that stands for it.
    new_state_of: Vec<Option<usize>>,
}

/// The new states are numbered breadth first, so equivalent automata with one alphabet give the same result.
pub fn minimise(dfa: &Automaton, budget: &Budget) -> Limited<Minimal> {
    let mut class_of = hopcroft::classes(dfa, budget)?;
    let mut state_of_class = vec![None; class_of.len()];
    let dead_class = class_of.pop();

    let mut minimal = Automaton { starts: vec![0], ..Automaton::like(dfa) };
    // For each new state, one of the old ones in its class.
    let mut representatives = vec![dfa.starts[0]];
    state_of_class[class_of[dfa.starts[0]]] = Some(0);
    while let Some(&old) = representatives.get(minimal.states.len()) {
        let from = minimal.add_state(dfa.is_final(old));
        for arc in dfa.states[old].arcs.iter().filter(|arc| Some(class_of[arc.to]) != dead_class) {
            let to = *state_of_class[class_of[arc.to]].get_or_insert(representatives.len());
            if to == representatives.len() {
                representatives.push(arc.to);
            }
            minimal.add_arc(from, arc.letter, to);
        }
    }
    let new_state_of = class_of.into_iter().map(|class| state_of_class[class]).collect();
    Ok(Minimal { automaton: minimal, new_state_of })
}

impl Minimal {
    /// For each new state, the old ones that it stands for.
    pub fn classes(&self) -> Vec<Vec<usize>> {
        let mut classes = vec![Vec::new(); self.automaton.states.len()];
        for (old, &new) in self.new_state_of.iter().enumerate() {
            if let Some(new) = new {
                classes[new].push(old);
            }
        }
        classes
    }
}

impl Automaton {
    /// The deterministic automaton of the same language with the fewest states, and no dead one.
    pub fn minimal(&self, budget: &Budget) -> Result<Automaton, Exceeded> {
        let dfa = subsets::construct(self, budget)?.automaton;
        Ok(minimise(&dfa, budget)?.automaton)
    }
}
