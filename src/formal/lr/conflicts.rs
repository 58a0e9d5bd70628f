//! Why an LR table has a conflict: the items that compete, and a shortest input that leads there.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::automaton::{FIRST_STATE, Transition};
use super::table::{LrAction, LrConflict, LrTable};
use crate::formal::grammar::{Grammar, Symbol, Terminal};
use crate::formal::items::Item;
use crate::formal::shortest::Shortest;

pub struct Explainer<'a> {
    grammar: &'a Grammar,
    table: &'a LrTable,
    shortest: Shortest,
    /// For each state but the first, the end of the best path to it.
    last_steps: OnceCell<Vec<Option<Step>>>,
}

/// An item that asks for one of a conflict's actions.
pub enum Rival {
    Shift(Item),
    Reduce(Item),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    from: usize,
    symbol: Symbol,
}

/// A path that waits in Dijkstra's queue. Its length is that of the shortest word of its symbols.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    length: u64,
    state: usize,
    last_step: Option<Step>,
}

impl<'a> Explainer<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a LrTable) -> Self {
        Explainer { grammar, table, shortest: Shortest::of(grammar), last_steps: OnceCell::new() }
    }

    pub fn rivals(&self, conflict: &LrConflict) -> Vec<Rival> {
        let items = &self.table.items;
        let mut rivals = Vec::new();
        for item in self.table.closure(conflict.state) {
            let is_next = items.symbol_after_dot(item.core) == Some(conflict.lookahead.into());
            let reduction = items.completed(item.core).map(LrAction::Reduce);
            if is_next && conflict.is_shift_reduce() {
                rivals.push(Rival::Shift(items.get(item.core)));
            } else if reduction.is_some_and(|action| conflict.actions.contains(&action)) {
                rivals.push(Rival::Reduce(items.get(item.core)));
            }
        }
        rivals
    }

    /// A shortest input after which the parser is in the conflict's state.
    pub fn reaching_input(&self, conflict: &LrConflict) -> Option<Vec<Terminal>> {
        let last_steps = self.last_steps.get_or_init(|| self.shortest_paths());
        let mut symbols = Vec::new();
        let mut state = conflict.state;
        while let Some(step) = last_steps[state] {
            symbols.push(step.symbol);
            state = step.from;
        }
        symbols.reverse();
        self.shortest.word(self.grammar, &symbols)
    }

    /// Dijkstra's algorithm. No transition leads back to the first state.
    fn shortest_paths(&self) -> Vec<Option<Step>> {
        let mut last_steps = vec![None; self.table.states.len()];
        let mut queue =
            BinaryHeap::from([Reverse(Path { length: 0, state: FIRST_STATE, last_step: None })]);
        while let Some(Reverse(Path { length, state, last_step })) = queue.pop() {
            if last_steps[state].is_some() {
                continue;
            }
            last_steps[state] = last_step;
            for &Transition { symbol, target } in &self.table.states[state].transitions {
                if last_steps[target].is_none()
                    && let Some(more) = self.shortest.length(symbol)
                {
                    queue.push(Reverse(Path {
                        length: length.saturating_add(more),
                        state: target,
                        last_step: Some(Step { from: state, symbol }),
                    }));
                }
            }
        }
        last_steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::LrMethod;
    use crate::formal::testing::{budget, grammar, names};

    #[test]
    fn the_dangling_else_shows_after_one_if() {
        let grammar = grammar("S -> if S | if S else S | x");
        let table = LrTable::of(&grammar, LrMethod::Lalr, &budget()).unwrap();
        let conflict = table.conflicts().next().unwrap();
        let explainer = Explainer::new(&grammar, &table);
        assert_eq!(names(&grammar, explainer.reaching_input(&conflict).unwrap()), "if x");
        assert!(matches!(explainer.rivals(&conflict)[..], [Rival::Reduce(_), Rival::Shift(_)]));
    }
}
