//! The ELR(1) condition: no m-state has a shift/reduce, a reduce/reduce or a convergence conflict.

use std::collections::BTreeMap;

use super::pilot::{Candidate, FIRST_STATE, Pilot};
use crate::formal::grammar::{Nonterminal, Symbol, Terminal};
use crate::formal::lr::paths::Paths;

pub struct Conflict {
    pub state: usize,
    pub lookahead: Terminal,
    pub kind: Kind,
}

pub enum Kind {
    /// More than one thing to do.
    Actions(Vec<Action>),
    /// Candidates that share the look-ahead all move into one state. When their machine ends, the parser
    /// cannot tell where it has begun.
    Convergence { sources: Vec<Nonterminal>, symbol: Symbol, target: Nonterminal },
}

#[derive(Clone, Copy)]
pub enum Action {
    Shift {
        from: Nonterminal,
        to: Nonterminal,
    },
    /// End the machine that is in this final state.
    Reduce(Nonterminal),
    Accept,
}

impl Pilot {
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        let of_state = |state: usize| [self.rival_actions(state), self.convergences(state)];
        (0..self.states.len()).flat_map(of_state).flatten()
    }

    fn rival_actions(&self, state: usize) -> Vec<Conflict> {
        let candidates = self.states[state].candidates();
        let mut by_lookahead: BTreeMap<Terminal, Vec<Action>> = BTreeMap::new();
        for candidate in candidates.clone().filter(|each| self.is_final(each.state)) {
            for lookahead in candidate.lookaheads.iter() {
                by_lookahead.entry(lookahead).or_default().push(Action::Reduce(candidate.state));
            }
        }
        // So far each list has a reduction, and any further action competes with that.
        for &Candidate { state: from, .. } in candidates {
            for (symbol, to) in self.arcs(from) {
                if let Some(actions) = symbol.terminal().and_then(|it| by_lookahead.get_mut(&it)) {
                    actions.push(Action::Shift { from, to });
                }
            }
        }
        // Where the start symbol derives itself, the parser could as well have stopped before this m-state.
        if self.states[FIRST_STATE].goto(self.net.grammar.start()) == Some(state)
            && let Some(actions) = by_lookahead.get_mut(&Terminal::END)
        {
            actions.push(Action::Accept);
        }
        by_lookahead.retain(|_, actions| actions.len() > 1);
        let conflict =
            |(lookahead, actions)| Conflict { state, lookahead, kind: Kind::Actions(actions) };
        by_lookahead.into_iter().map(conflict).collect()
    }

    fn convergences(&self, state: usize) -> Vec<Conflict> {
        let mut arrivals: BTreeMap<(Symbol, Nonterminal), Vec<&Candidate>> = BTreeMap::new();
        for candidate in self.states[state].candidates() {
            for arc in self.arcs(candidate.state) {
                arrivals.entry(arc).or_default().push(candidate);
            }
        }
        let mut conflicts = Vec::new();
        for ((symbol, target), candidates) in arrivals.into_iter().filter(|(_, all)| all.len() > 1)
        {
            for (lookahead, sources) in shared_lookaheads(&candidates) {
                let kind = Kind::Convergence { sources, symbol, target };
                conflicts.push(Conflict { state, lookahead, kind });
            }
        }
        conflicts
    }

    pub fn paths(&self) -> Paths<'_> {
        Paths::of(
            &self.net.grammar,
            self.states.iter().map(|state| &state.transitions[..]).collect(),
        )
    }
}

/// Each look-ahead that several candidates have, with their states.
fn shared_lookaheads(candidates: &[&Candidate]) -> BTreeMap<Terminal, Vec<Nonterminal>> {
    let mut owners: BTreeMap<Terminal, Vec<Nonterminal>> = BTreeMap::new();
    for candidate in candidates {
        for lookahead in candidate.lookaheads.iter() {
            owners.entry(lookahead).or_default().push(candidate.state);
        }
    }
    owners.retain(|_, states| states.len() > 1);
    owners
}

impl Conflict {
    /// A shortest input after which the parser cannot go on. A convergence shows when its machine ends.
    pub fn reaching_input(&self, paths: &Paths) -> Option<Vec<Terminal>> {
        match self.kind {
            Kind::Actions(_) => paths.input(self.state, &[]),
            Kind::Convergence { symbol, target, .. } => {
                paths.input(self.state, &[symbol, target.into()])
            }
        }
    }
}
