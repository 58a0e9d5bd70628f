//! The record of a parser that works on a machine net.

use crate::formal::grammar::{Nonterminal, Symbol};
use crate::formal::limits::{Budget, Limited};
use crate::formal::tree::ParseTree;

/// Of a move, and of each layer of a stack that is kept.
const COST: usize = 8;

/// What a nonterminal's machine has read from its initial state to a final one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Handle {
    pub head: Nonterminal,
    pub symbols: Vec<Symbol>,
}

/// A configuration, and the move that is made from it.
pub struct Step<Layer, Move> {
    /// Bottom first.
    pub stack: Vec<Layer>,
    pub position: usize,
    pub next: Move,
}

pub struct Run<Layer, Move> {
    /// None if the word is rejected.
    pub tree: Option<ParseTree>,
    /// Empty unless they were asked for.
    pub steps: Vec<Step<Layer, Move>>,
    keeps_steps: bool,
}

impl<Layer: Clone, Move: Clone> Run<Layer, Move> {
    pub(super) fn new(keeps_steps: bool) -> Self {
        Run { tree: None, steps: Vec::new(), keeps_steps }
    }

    pub(super) fn record(
        &mut self,
        stack: &[Layer],
        position: usize,
        next: &Move,
        budget: &Budget,
    ) -> Limited<()> {
        budget.spend(COST)?;
        if self.keeps_steps {
            budget.spend(COST * COST * stack.len())?;
            self.steps.push(Step { stack: stack.to_vec(), position, next: next.clone() });
        }
        Ok(())
    }
}
