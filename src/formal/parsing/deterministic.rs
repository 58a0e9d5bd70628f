//! The predictive parser and the shift-reduce parser, each driven by a table without conflicts.

use super::super::grammar::{Grammar, ProductionId, Symbol, Terminal};
use super::super::limits::{Budget, Limited};
use super::super::llk::LlTable;
use super::super::lr::{Action, LrTable};
use super::super::tree::{Order, ParseTree};

#[derive(Clone, Copy, PartialEq, Eq)]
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

/// A configuration, and the move that is made from it.
pub struct Step {
    /// Bottom first. In an LR parser each symbol has its state, above an unlisted state 0.
    pub stack: Vec<(Symbol, usize)>,
    pub position: usize,
    pub next: Move,
}

pub struct Run {
    pub tree: Option<ParseTree>,
    /// All the steps if they were asked for, and otherwise the last.
    pub steps: Vec<Step>,
}

struct Recorder<'a> {
    steps: Vec<Step>,
    keeps_all: bool,
    budget: &'a Budget,
}

impl Recorder<'_> {
    /// Says whether the parser stops here.
    fn record(&mut self, stack: &[(Symbol, usize)], position: usize, next: Move) -> Limited<bool> {
        let is_last =
            matches!(next, Move::Accept | Move::EmptyCell | Move::Mismatch | Move::InputLeft);
        self.budget.spend(if self.keeps_all { 8 * stack.len() + 8 } else { 8 })?;
        self.steps.extend((self.keeps_all || is_last).then(|| Step {
            stack: stack.to_vec(),
            position,
            next,
        }));
        Ok(is_last)
    }
}

pub fn predictive(
    grammar: &Grammar,
    table: &LlTable,
    word: &[Terminal],
    keeps_all: bool,
    budget: &Budget,
) -> Limited<Run> {
    let (input, mut recorder) =
        ([word, &[Terminal::END]].concat(), Recorder { steps: Vec::new(), keeps_all, budget });
    // Each nonterminal on the stack comes with its row of the table.
    let (mut stack, mut position, mut productions) =
        (vec![(grammar.start().into(), 0)], 0, Vec::new());
    loop {
        let lookahead = &input[position..input.len().min(position + table.sets.k)];
        let next = match stack.last() {
            None => {
                if position == word.len() {
                    Move::Accept
                } else {
                    Move::InputLeft
                }
            }
            Some(&(Symbol::Terminal(top), _)) => {
                if top == input[position] {
                    Move::Match
                } else {
                    Move::Mismatch
                }
            }
            Some(&(_, row)) => table.rows[row]
                .cells
                .get(lookahead)
                .map_or(Move::EmptyCell, |cell| Move::Expand(cell[0])),
        };
        if recorder.record(&stack, position, next)? {
            return Ok(Run {
                tree: (next == Move::Accept)
                    .then(|| ParseTree::from_derivation(grammar, Order::Leftmost, productions)),
                steps: recorder.steps,
            });
        }
        match (stack.pop(), next) {
            (Some((_, row)), Move::Expand(id)) => {
                let mut calls = table.rows[row].calls[&id].iter().rev();
                let with_row = |&symbol: &Symbol| {
                    (symbol, symbol.nonterminal().and_then(|_| calls.next().copied()).unwrap_or(0))
                };
                stack.extend(grammar.production(id).body.iter().rev().map(with_row));
                productions.push(id);
            }
            _ => position += 1,
        }
    }
}

pub fn shift_reduce(
    grammar: &Grammar,
    table: &LrTable,
    word: &[Terminal],
    keeps_all: bool,
    budget: &Budget,
) -> Limited<Run> {
    let mut recorder = Recorder { steps: Vec::new(), keeps_all, budget };
    let (mut stack, mut position, mut reductions) = (Vec::<(Symbol, usize)>::new(), 0, Vec::new());
    let top = |stack: &[(Symbol, usize)]| &table.states[stack.last().map_or(0, |top| top.1)];
    loop {
        let lookahead = word.get(position).copied().unwrap_or(Terminal::END);
        let next = match top(&stack).actions(lookahead).first() {
            Some(Action::Shift(_)) if lookahead == Terminal::END => Move::Accept,
            Some(&Action::Shift(state)) => Move::Shift(state),
            Some(&Action::Reduce(id)) => Move::Reduce(id),
            None => Move::EmptyCell,
        };
        if recorder.record(&stack, position, next)? {
            let tree = (next == Move::Accept).then(|| {
                ParseTree::from_derivation(grammar, Order::Rightmost, reductions.into_iter().rev())
            });
            return Ok(Run { tree, steps: recorder.steps });
        }
        if let Move::Shift(state) = next {
            stack.push((lookahead.into(), state));
            position += 1;
        } else if let Move::Reduce(id) = next {
            let rule = grammar.production(id);
            stack.truncate(stack.len() - rule.body.len());
            stack.push((
                rule.head.into(),
                top(&stack).goto(rule.head.into()).expect("a reduction has its goto"),
            ));
            reductions.push(id);
        }
    }
}
