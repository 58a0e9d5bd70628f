//! The pilot graph of a machine net, which drives an ELR(1) parser.
//!
//! A *candidate* is a state of some machine, with the look-aheads that may follow when that machine ends. An
//! *m-state* is a set of candidates: its *base* has those that a move has led to, and its *closure* the
//! initial states of the machines that they call.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::machines::{Net, Way};
use crate::formal::definition::Definition;
use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::health;
use crate::formal::limits::{Budget, Limited};
use crate::formal::lr::automaton::Transition;
use crate::formal::sets::{Sets, TerminalSet};

pub const FIRST_STATE: usize = 0;

/// Beside the words of its set.
const COST_OF_AN_ARC: usize = 12;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Candidate {
    pub state: Nonterminal,
    pub lookaheads: TerminalSet,
}

pub struct MacroState {
    pub base: Vec<Candidate>,
    pub closure: Vec<Candidate>,
    pub transitions: Vec<Transition>,
}

pub struct Pilot {
    pub net: Net,
    pub states: Vec<MacroState>,
    /// The net's grammar without the arcs that take part in no word.
    useful: Grammar,
    sets: Sets,
}

/// The look-aheads of each state.
type Candidates = IndexMap<Nonterminal, TerminalSet, FxBuildHasher>;

impl Pilot {
    pub fn of(definition: &Definition, budget: &Budget) -> Limited<Pilot> {
        let net = Net::normalised(definition, budget)?;
        let useful = health::useful_part(&net.grammar);
        let sets = Sets::of(&useful);
        let mut pilot = Pilot { net, states: Vec::new(), useful, sets };

        // Only the first m-state has an empty base.
        let mut bases: IndexSet<Vec<Candidate>, FxBuildHasher> = IndexSet::from_iter([Vec::new()]);
        while let Some(base) = bases.get_index(pilot.states.len()).cloned() {
            let closure = pilot.closure(&base, budget)?;
            let mut state = MacroState { base, closure, transitions: Vec::new() };
            for (symbol, next_base) in pilot.shifts(&state) {
                let (target, _) = bases.insert_full(next_base);
                state.transitions.push(Transition { symbol, target });
            }
            budget.allow_states(bases.len())?;
            pilot.states.push(state);
        }
        Ok(pilot)
    }

    /// For each ⟨q, a⟩ and each arc from q to r that calls B: ⟨0B, b⟩ for each b that can start what r
    /// accepts, with a after it.
    fn closure(&self, base: &[Candidate], budget: &Budget) -> Limited<Vec<Candidate>> {
        let mut called = Candidates::default();
        let mut pending = base.to_vec();
        if base.is_empty() {
            let first = self.first_candidate();
            called.insert(first.state, first.lookaheads.clone());
            pending.push(first);
        }
        while let Some(caller) = pending.pop() {
            for (symbol, to) in self.arcs(caller.state) {
                budget.spend(COST_OF_AN_ARC + caller.lookaheads.words())?;
                let Symbol::Nonterminal(b) = symbol else { continue };
                let mut after = self.sets.first(to).clone();
                if self.sets.is_nullable(to) {
                    after.absorb(&caller.lookaheads);
                }
                let state = self.net.initial(b);
                let known = called.entry(state).or_insert_with(|| self.sets.no_terminals());
                if known.absorb(&after) {
                    pending.push(Candidate { state, lookaheads: known.clone() });
                }
            }
        }
        Ok(sorted(called))
    }

    /// ⟨0S, $⟩
    fn first_candidate(&self) -> Candidate {
        let mut lookaheads = self.sets.no_terminals();
        lookaheads.insert(Terminal::END);
        Candidate { state: self.net.initial(self.useful.start()), lookaheads }
    }

    /// For each symbol, the base that it leads to. Candidates that arrive in the same state become one.
    fn shifts(&self, from: &MacroState) -> IndexMap<Symbol, Vec<Candidate>> {
        let mut arrivals: IndexMap<Symbol, Candidates> = IndexMap::new();
        for candidate in from.candidates() {
            for (symbol, to) in self.arcs(candidate.state) {
                let known = arrivals.entry(symbol).or_default().entry(to);
                known.or_insert_with(|| self.sets.no_terminals()).absorb(&candidate.lookaheads);
            }
        }
        arrivals.into_iter().map(|(symbol, candidates)| (symbol, sorted(candidates))).collect()
    }

    /// The symbol and the target of each arc that leaves a machine's state.
    pub fn arcs(&self, state: Nonterminal) -> impl Iterator<Item = (Symbol, Nonterminal)> {
        self.useful.bodies(state).filter_map(|body| match Way::of(body) {
            Way::Arc { symbol, to } => Some((symbol, to)),
            Way::Exit => None,
        })
    }

    pub fn next(&self, state: Nonterminal, on: Symbol) -> Option<Nonterminal> {
        self.arcs(state).find(|&(symbol, _)| symbol == on).map(|(_, to)| to)
    }

    pub fn is_final(&self, state: Nonterminal) -> bool {
        self.useful.bodies(state).any(<[Symbol]>::is_empty)
    }
}

fn sorted(candidates: Candidates) -> Vec<Candidate> {
    let by_state = BTreeMap::from_iter(candidates);
    by_state.into_iter().map(|(state, lookaheads)| Candidate { state, lookaheads }).collect()
}

impl MacroState {
    pub fn candidates(&self) -> impl Iterator<Item = &Candidate> + Clone {
        self.base.iter().chain(&self.closure)
    }

    pub fn goto(&self, symbol: impl Into<Symbol>) -> Option<usize> {
        let symbol = symbol.into();
        self.transitions.iter().find(|each| each.symbol == symbol).map(|each| each.target)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::import::{self, Notation};
    use crate::formal::testing::budget;

    #[test]
    fn the_running_example_of_the_book_has_nine_m_states() {
        let text = "E -> T*\nT -> '(' E ')' | a";
        let definition = import::read(text, Some(Notation::Ebnf), None).unwrap();
        assert_eq!(Pilot::of(&definition, &budget()).unwrap().states.len(), 9);
    }
}
