//! A shortest input that leads a shift-reduce parser into each of its states, by Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::automaton::{FIRST_STATE, Transition};
use crate::formal::grammar::{Grammar, Symbol, Terminal};
use crate::formal::shortest::Shortest;

pub struct Paths<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
    /// For each state but the first, the end of the best path to it.
    last_steps: Vec<Option<Step>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    from: usize,
    symbol: Symbol,
}

/// A path that waits in the queue. Its length is that of the shortest word of its symbols.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    length: u64,
    state: usize,
    last_step: Option<Step>,
}

impl<'a> Paths<'a> {
    /// `transitions` are by state. None of them leads back to the first state.
    pub fn of(grammar: &'a Grammar, transitions: Vec<&[Transition]>) -> Self {
        let shortest = Shortest::of(grammar);
        let mut last_steps = vec![None; transitions.len()];
        let mut queue =
            BinaryHeap::from([Reverse(Path { length: 0, state: FIRST_STATE, last_step: None })]);
        while let Some(Reverse(Path { length, state, last_step })) = queue.pop() {
            if last_steps[state].is_some() {
                continue;
            }
            last_steps[state] = last_step;
            for &Transition { symbol, target } in transitions[state] {
                if last_steps[target].is_none()
                    && let Some(more) = shortest.length(symbol)
                {
                    queue.push(Reverse(Path {
                        length: length.saturating_add(more),
                        state: target,
                        last_step: Some(Step { from: state, symbol }),
                    }));
                }
            }
        }
        Paths { grammar, shortest, last_steps }
    }

    /// The input that leads to a state, and then on over some more symbols.
    pub fn input(&self, mut state: usize, more: &[Symbol]) -> Option<Vec<Terminal>> {
        let mut symbols = Vec::new();
        while let Some(step) = self.last_steps[state] {
            symbols.push(step.symbol);
            state = step.from;
        }
        symbols.reverse();
        symbols.extend(more);
        self.shortest.word(self.grammar, &symbols)
    }
}
