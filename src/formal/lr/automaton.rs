//! The canonical collection of item sets: the states of an LR parser.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::closure::{ItemSet, LrItem, closure, goto};
use crate::formal::grammar::{ProductionId, Symbol, Terminal};
use crate::formal::graph;
use crate::formal::items::{ItemId, Items};
use crate::formal::limits::{Budget, Limited};
use crate::formal::sets::{Sets, TerminalSet};

pub const FIRST_STATE: usize = 0;

const COST_OF_AN_LR0_ITEM: usize = 2;
/// Beside the words of its set.
const COST_OF_AN_LR1_ITEM: usize = 12;

pub struct State {
    /// The items that its closure follows from.
    pub kernel: ItemSet,
    /// Sorted by symbol.
    pub transitions: Vec<Transition>,
    pub reductions: Vec<Reduction>,
    /// The end marker, where there is no state after it to go to.
    pub accepts_on: Option<Terminal>,
}

#[derive(Clone, Copy)]
pub struct Transition {
    pub symbol: Symbol,
    pub target: usize,
}

pub struct Reduction {
    pub production: ProductionId,
    pub lookaheads: TerminalSet,
}

/// The item sets that can be reached from `S' -> • S $`, numbered as they are found. Without look-aheads in
/// the items, the reductions have none yet.
pub fn canonical_collection(
    items: &Items,
    sets: &Sets,
    has_lookaheads: bool,
    budget: &Budget,
) -> Limited<Vec<State>> {
    let (lookaheads, cost_of_an_item) = if has_lookaheads {
        (Some(sets.no_terminals()), COST_OF_AN_LR1_ITEM + sets.no_terminals().words())
    } else {
        (None, COST_OF_AN_LR0_ITEM)
    };
    let mut kernels: IndexSet<ItemSet, FxBuildHasher> = IndexSet::default();
    kernels.insert(vec![LrItem { core: ItemId::START, lookaheads }]);

    let mut states = Vec::new();
    while let Some(kernel) = kernels.get_index(states.len()).cloned() {
        let closed = closure(&kernel, items, sets);
        budget.spend(closed.len() * cost_of_an_item)?;

        let mut transitions = Vec::new();
        for (symbol, next_kernel) in goto(&closed, items) {
            let (target, _) = kernels.insert_full(next_kernel);
            transitions.push(Transition { symbol, target });
        }
        transitions.sort_unstable_by_key(|transition| transition.symbol);
        budget.allow_states(kernels.len())?;

        let reductions = reductions(closed, items, sets);
        states.push(State { kernel, transitions, reductions, accepts_on: None });
    }
    Ok(states)
}

/// One for each item whose dot is at the end.
fn reductions(closed: ItemSet, items: &Items, sets: &Sets) -> Vec<Reduction> {
    let mut reductions = Vec::new();
    for LrItem { core, lookaheads } in closed {
        if let Some(production) = items.completed(core) {
            let lookaheads = lookaheads.unwrap_or_else(|| sets.no_terminals());
            reductions.push(Reduction { production, lookaheads });
        }
    }
    reductions.sort_unstable_by_key(|reduction| reduction.production);
    reductions
}

/// Takes away the states that the first does not lead to, and numbers the others anew.
pub fn remove_unreachable(states: &mut Vec<State>) {
    let targets = |state: &State| state.transitions.iter().map(|each| each.target).collect();
    let is_reached =
        graph::reached_from(&Vec::from_iter(states.iter().map(targets)), [FIRST_STATE]);
    let mut new_numbers = Vec::new();
    for (old_number, state) in std::mem::take(states).into_iter().enumerate() {
        new_numbers.push(states.len());
        if is_reached[old_number] {
            states.push(state);
        }
    }
    for transition in states.iter_mut().flat_map(|state| &mut state.transitions) {
        transition.target = new_numbers[transition.target];
    }
}

impl State {
    /// Whether it is the state after `$`.
    pub fn accepts(&self) -> bool {
        self.kernel.iter().any(|item| item.core == ItemId::ACCEPT)
    }

    pub fn goto(&self, symbol: impl Into<Symbol>) -> Option<usize> {
        let symbol = symbol.into();
        let found = self.transitions.binary_search_by_key(&symbol, |each| each.symbol).ok()?;
        Some(self.transitions[found].target)
    }

    pub fn reduction_by(&self, production: ProductionId) -> Option<usize> {
        self.reductions.iter().position(|reduction| reduction.production == production)
    }
}
