//! The ELR(1) parser, with a vector stack.
//!
//! A handle can have any length, so the parser cannot count how much to pop. Each candidate on the stack
//! remembers the layer in which its machine has begun.

use super::pilot::{Candidate, FIRST_STATE, Pilot};
use super::run::{Handle, Run};
use super::tree;
use crate::formal::definition::Definition;
use crate::formal::grammar::{Symbol, Terminal};
use crate::formal::limits::{Budget, Limited};

/// Beside the words of its set.
const COST_OF_A_THREAD: usize = 6;

#[derive(Clone)]
pub struct Layer {
    /// None at the bottom.
    pub symbol: Option<Symbol>,
    pub state: usize,
    /// Candidates that have converged stay apart here, as they have begun in different layers.
    pub threads: Vec<Thread>,
}

#[derive(Clone)]
pub struct Thread {
    pub candidate: Candidate,
    pub origin: usize,
}

#[derive(Clone)]
pub enum Move {
    Shift(usize),
    Reduce(Handle),
    /// The last reduction, to the start symbol.
    Accept(Handle),
    Stop,
}

/// The pilot must have no conflicts.
pub fn parse(
    definition: &Definition,
    pilot: &Pilot,
    word: &[Terminal],
    keeps_steps: bool,
    budget: &Budget,
) -> Limited<Run<Layer, Move>> {
    let mut run = Run::new(keeps_steps);
    let threads = begun_in(pilot, FIRST_STATE, 0).collect();
    let mut stack = vec![Layer { symbol: None, state: FIRST_STATE, threads }];
    let mut handles = Vec::new();
    let mut position = 0;
    loop {
        let lookahead = word.get(position).copied().unwrap_or(Terminal::END);
        let next = choose(pilot, &stack, lookahead);
        run.record(&stack, position, &next, budget)?;
        match next {
            Move::Shift(_) => {
                shift(pilot, &mut stack, lookahead.into(), budget)?;
                position += 1;
            }
            Move::Reduce(handle) => {
                stack.truncate(stack.len() - handle.symbols.len());
                shift(pilot, &mut stack, handle.head.into(), budget)?;
                handles.push(handle);
            }
            Move::Accept(handle) => {
                handles.push(handle);
                run.tree = Some(tree::of_handles(definition, handles, budget)?);
                return Ok(run);
            }
            Move::Stop => return Ok(run),
        }
    }
}

fn choose(pilot: &Pilot, stack: &[Layer], lookahead: Terminal) -> Move {
    let top = &stack[stack.len() - 1];
    if let Some(target) = pilot.states[top.state].goto(lookahead) {
        return Move::Shift(target);
    }
    let ends = |Thread { candidate, .. }: &&Thread| {
        candidate.lookaheads.contains(lookahead) && pilot.is_final(candidate.state)
    };
    let Some(Thread { candidate, origin }) = top.threads.iter().find(ends) else {
        return Move::Stop;
    };
    let symbols = stack[origin + 1..].iter().filter_map(|layer| layer.symbol).collect();
    let handle = Handle { head: pilot.net.owner(candidate.state), symbols };
    let is_whole = handle.head == pilot.net.grammar.start() && *origin == 0;
    if is_whole && lookahead == Terminal::END { Move::Accept(handle) } else { Move::Reduce(handle) }
}

/// Each thread that has an arc for the symbol moves on, and the machines that they call begin.
fn shift(pilot: &Pilot, stack: &mut Vec<Layer>, symbol: Symbol, budget: &Budget) -> Limited<()> {
    let top = &stack[stack.len() - 1];
    let state = pilot.states[top.state].goto(symbol).expect("a candidate waits for it");
    let mut threads = Vec::new();
    for thread in &top.threads {
        budget.spend(COST_OF_A_THREAD + thread.candidate.lookaheads.words())?;
        if let Some(next) = pilot.next(thread.candidate.state, symbol) {
            let mut moved = thread.clone();
            moved.candidate.state = next;
            threads.push(moved);
        }
    }
    threads.extend(begun_in(pilot, state, stack.len()));
    stack.push(Layer { symbol: Some(symbol), state, threads });
    Ok(())
}

fn begun_in(pilot: &Pilot, state: usize, origin: usize) -> impl Iterator<Item = Thread> {
    pilot.states[state]
        .closure
        .iter()
        .map(move |candidate| Thread { candidate: candidate.clone(), origin })
}
