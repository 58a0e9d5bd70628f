//! The record of a parser that is driven by a table.

use crate::formal::grammar::{ProductionId, Symbol};
use crate::formal::limits::{Budget, Limited};
use crate::formal::tree::ParseTree;

/// Of a move, and of each layer of a stack that is kept.
const COST: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Expand(ProductionId),
    Match,
    Shift(usize),
    Reduce(ProductionId),
    Accept,
    /// The table has nothing here.
    EmptyCell,
    /// The terminal on the stack is not the next one.
    Mismatch,
    InputLeft,
}

impl Move {
    fn is_last(self) -> bool {
        matches!(self, Move::Accept | Move::EmptyCell | Move::Mismatch | Move::InputLeft)
    }
}

#[derive(Clone, Copy)]
pub struct Layer {
    pub symbol: Symbol,
    /// The row of the table that applies while it is on top: in an LR parser, the state.
    pub row: usize,
}

/// A configuration, and the move that is made from it.
pub struct Step {
    /// Bottom first. An LR parser's first state lies below these.
    pub stack: Vec<Layer>,
    pub position: usize,
    pub next: Move,
}

pub struct Run {
    /// None if the word is rejected.
    pub tree: Option<ParseTree>,
    /// All the steps if they were asked for, and otherwise the last.
    pub steps: Vec<Step>,
    /// Whether it has come to a cell with a conflict.
    pub has_guessed: bool,
    keeps_all: bool,
}

impl Run {
    pub(super) fn new(keeps_all: bool) -> Run {
        Run { tree: None, steps: Vec::new(), has_guessed: false, keeps_all }
    }

    pub(super) fn record(
        &mut self,
        stack: &[Layer],
        position: usize,
        next: Move,
        budget: &Budget,
    ) -> Limited<()> {
        budget.spend(if self.keeps_all { COST + COST * stack.len() } else { COST })?;
        if self.keeps_all || next.is_last() {
            self.steps.push(Step { stack: stack.to_vec(), position, next });
        }
        Ok(())
    }
}
