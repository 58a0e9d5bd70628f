//! LR(0), SLR(1), LALR(1) and LR(1) tables.
//!
//! Items start from `S' -> S $`, and the state after `$` counts. Productions that derive no word are
//! left out. Both are as in Bison, so the numbers of states agree with its.

pub(crate) mod items;
mod lalr;

use self::items::{Collection, Items};
use super::definition::{Associativity, Precedence};
use super::grammar::{Grammar, ProductionId, Symbol, Terminal};
use super::limits::{Budget, Exceeded};
use super::sets::{Sets, TerminalSet};
use super::shortest::Shortest;

/// How an LR parser decides when to reduce.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum LrMethod {
    /// Whatever comes next.
    Lr0,
    /// On what can follow the production's head anywhere.
    Slr,
    /// On what can follow it in this state of the LR(0) automaton.
    Lalr,
    /// On what can follow it in this state of the canonical LR(1) automaton.
    Lr1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Shift(usize),
    Reduce(ProductionId),
}

/// The item automaton of a grammar, with its actions.
///
/// ```
/// use letc::formal::{Budget, Grammar, LrMethod, LrTable};
///
/// let grammar: Grammar = "E -> E + P | P \n P -> P * F | F \n F -> n".parse()?;
/// let table = |method| LrTable::of(&grammar, method, &Budget::default());
/// assert_eq!(table(LrMethod::Slr)?.state_count(), 10);
/// assert!(table(LrMethod::Slr)?.is_deterministic() && !table(LrMethod::Lr0)?.is_deterministic());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct LrTable {
    pub(crate) method: LrMethod,
    pub(crate) items: Items,
    pub(crate) states: Vec<State>,
    /// How many conflicts precedence has settled.
    pub(crate) settled: usize,
}

pub(crate) struct State {
    pub kernel: Collection,
    /// Sorted by symbol.
    pub transitions: Vec<(Symbol, usize)>,
    pub reductions: Vec<(ProductionId, TerminalSet)>,
    /// The terminals on which precedence has ruled out the shift.
    pub unshifted: Vec<Terminal>,
}

impl State {
    pub fn goto(&self, symbol: Symbol) -> Option<usize> {
        self.transitions
            .binary_search_by_key(&symbol, |transition| transition.0)
            .ok()
            .map(|found| self.transitions[found].1)
    }

    pub fn actions(&self, lookahead: Terminal) -> Vec<Action> {
        let shift = self
            .goto(lookahead.into())
            .filter(|_| !self.unshifted.contains(&lookahead))
            .map(Action::Shift);
        let reductions = self.reductions.iter().filter(|reduction| reduction.1.contains(lookahead));
        shift.into_iter().chain(reductions.map(|reduction| Action::Reduce(reduction.0))).collect()
    }
}

impl LrTable {
    /// Builds the table, conflicts and all.
    pub fn of(grammar: &Grammar, method: LrMethod, budget: &Budget) -> Result<LrTable, Exceeded> {
        let useful = super::health::useful_part(grammar);
        let (sets, items) = (Sets::of(&useful), Items::of(grammar, &useful));
        let mut states = items.automaton(&sets, method == LrMethod::Lr1, budget)?;
        let reductions = states.iter_mut().flat_map(|state| &mut state.reductions);
        match method {
            LrMethod::Lr0 => reductions.for_each(|(_, on)| {
                grammar.terminals().chain([Terminal::END]).for_each(|terminal| on.insert(terminal))
            }),
            LrMethod::Slr => reductions
                .for_each(|(id, on)| *on = sets.follow(grammar.production(*id).head).clone()),
            LrMethod::Lalr => lalr::add_lookaheads(grammar, &items, &sets, &mut states, budget)?,
            LrMethod::Lr1 => {}
        }
        Ok(LrTable { method, items, states, settled: 0 })
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// Whether it has no conflict, so that the grammar is in the method's class.
    pub fn is_deterministic(&self) -> bool {
        self.conflicts().next().is_none()
    }

    /// The states and look-aheads with more than one action.
    pub(crate) fn conflicts(&self) -> impl Iterator<Item = (usize, Terminal)> {
        self.states.iter().enumerate().filter(|(_, state)| !state.reductions.is_empty()).flat_map(
            |(number, state)| {
                let (mut taken, mut contested) =
                    (self.items.no_terminals.clone(), self.items.no_terminals.clone());
                state
                    .transitions
                    .iter()
                    .filter_map(|transition| transition.0.terminal())
                    .filter(|t| !state.unshifted.contains(t))
                    .for_each(|t| taken.insert(t));
                for (_, on) in &state.reductions {
                    contested.absorb(&taken.common(on));
                    taken.absorb(on);
                }
                contested.iter().map(|terminal| (number, terminal)).collect::<Vec<_>>()
            },
        )
    }

    /// Settles shift/reduce conflicts between a production and a terminal that both have a level.
    pub(crate) fn settle(&mut self, precedence: &Precedence) {
        for (number, lookahead) in self.conflicts().collect::<Vec<_>>() {
            let state = &mut self.states[number];
            let Some(&super::definition::Operator { level, associativity }) = precedence
                .terminals
                .get(&lookahead)
                .filter(|_| state.goto(lookahead.into()).is_some())
            else {
                continue;
            };
            for (id, on) in
                state.reductions.iter_mut().filter(|reduction| reduction.1.contains(lookahead))
            {
                let Some(own) = precedence
                    .productions
                    .get(id)
                    .filter(|_| !state.unshifted.contains(&lookahead))
                else {
                    continue;
                };
                let (shifts, reduces) = match (own.cmp(&level), associativity) {
                    (std::cmp::Ordering::Greater, _)
                    | (std::cmp::Ordering::Equal, Associativity::Left) => (false, true),
                    (std::cmp::Ordering::Less, _) | (_, Associativity::Right) => (true, false),
                    (_, Associativity::Neither) => (false, false),
                    (_, Associativity::Unstated) => continue,
                };
                state.unshifted.extend((!shifts).then_some(lookahead));
                if !reduces {
                    on.remove(lookahead);
                }
                self.settled += 1;
            }
        }
    }

    /// For each state, the state before it and the symbol between them, on the path from the start
    /// whose symbols have the shortest words. This is Dijkstra's algorithm.
    pub(crate) fn shortest_paths(&self, shortest: &Shortest) -> Vec<Option<(usize, Symbol)>> {
        let mut before = vec![None; self.states.len()];
        let mut queue = std::collections::BinaryHeap::from([std::cmp::Reverse((0u64, 0, None))]);
        while let Some(std::cmp::Reverse((length, state, via))) = queue.pop() {
            if before[state].is_none() {
                before[state] = via;
                let onward = self.states[state]
                    .transitions
                    .iter()
                    .filter(|&&(_, next)| before[next].is_none());
                queue.extend(onward.filter_map(|&(symbol, next)| {
                    Some(std::cmp::Reverse((
                        length.saturating_add(shortest.length(symbol)?),
                        next,
                        Some((state, symbol)),
                    )))
                }));
            }
        }
        before
    }
}
