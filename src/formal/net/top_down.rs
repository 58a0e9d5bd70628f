//! The ELL(1) parser. Its stack has a state for each machine that is running, and the guide sets choose
//! the way on from the top one.

use super::machines::{Net, Way};
use super::run::{Handle, Run};
use super::tree;
use crate::formal::definition::Definition;
use crate::formal::grammar::{Nonterminal, Symbol, Terminal};
use crate::formal::limits::{Budget, Limited};
use crate::formal::ll::table::LlTable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Scan {
        to: Nonterminal,
    },
    /// The caller goes on in `to`.
    Call {
        callee: Nonterminal,
        to: Nonterminal,
    },
    Return,
    Accept,
    /// No guide set has the next symbol.
    Stop,
}

/// `table` is that of the net's grammar, and has no conflicts.
pub fn parse(
    definition: &Definition,
    net: &Net,
    table: &LlTable,
    word: &[Terminal],
    keeps_steps: bool,
    budget: &Budget,
) -> Limited<Run<Nonterminal, Move>> {
    let start = net.grammar.start();
    let mut run = Run::new(keeps_steps);
    let mut stack = vec![net.initial(start)];
    // What each running machine has read so far, and what the ended ones have.
    let mut open = vec![Handle { head: start, symbols: Vec::new() }];
    let mut ended = Vec::new();
    let mut position = 0;
    loop {
        let lookahead = word.get(position).copied().unwrap_or(Terminal::END);
        let next = choose(net, table, &stack, lookahead);
        run.record(&stack, position, &next, budget)?;
        let top = stack.len() - 1;
        match next {
            Move::Scan { to } => {
                stack[top] = to;
                open[top].symbols.push(lookahead.into());
                position += 1;
            }
            Move::Call { callee, to } => {
                stack[top] = to;
                open[top].symbols.push(callee.into());
                stack.push(net.initial(callee));
                open.push(Handle { head: callee, symbols: Vec::new() });
            }
            Move::Return => {
                stack.pop();
                ended.extend(open.pop());
            }
            Move::Accept => {
                ended.extend(open.pop());
                run.tree = Some(tree::of_handles(definition, ended, budget)?);
                return Ok(run);
            }
            Move::Stop => return Ok(run),
        }
    }
}

fn choose(net: &Net, table: &LlTable, stack: &[Nonterminal], lookahead: Terminal) -> Move {
    let state = stack[stack.len() - 1];
    let Some(cell) = table.rows[state.index()].cells.get(&[lookahead][..]) else {
        return Move::Stop;
    };
    match net.way(cell[0]) {
        Way::Arc { symbol: Symbol::Terminal(_), to } => Move::Scan { to },
        Way::Arc { symbol: Symbol::Nonterminal(callee), to } => Move::Call { callee, to },
        Way::Exit if stack.len() > 1 => Move::Return,
        Way::Exit if lookahead == Terminal::END => Move::Accept,
        Way::Exit => Move::Stop,
    }
}
