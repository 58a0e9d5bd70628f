//! A machine with each transition taken apart into a chain of single actions, so that `decide` has only those
//! to deal with. Starting and accepting are chains too.

use super::machine::{Acceptance, Machine};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StackSymbol<'a> {
    /// A mark below the machine's whole stack.
    Bottom,
    Named(&'a str),
}

#[derive(Clone, Copy)]
pub enum Action<'a> {
    /// Starts the transition with this number.
    Begin(usize),
    Nothing,
    Read(&'a str),
    /// It is possible only when the whole word has been read.
    AtEnd,
    Push(StackSymbol<'a>),
    Pop(StackSymbol<'a>),
    PopAny,
}

#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub action: Action<'a>,
    pub to: usize,
}

pub struct Chains<'a> {
    /// By node. The first nodes are the machine's states.
    pub edges: Vec<Vec<Edge<'a>>>,
    /// A word is accepted if it leads from the one to the other, and all that is pushed is popped again.
    pub begin: usize,
    pub accepted: usize,
}

/// The symbols are top first.
fn pushes(symbols: &[String]) -> impl Iterator<Item = Action<'_>> {
    symbols.iter().rev().map(|name| Action::Push(StackSymbol::Named(name)))
}

impl<'a> Chains<'a> {
    pub fn of(machine: &'a Machine) -> Chains<'a> {
        let begin = machine.states.len();
        let accepted = begin + 1;
        let mut chains = Chains { edges: vec![Vec::new(); accepted + 1], begin, accepted };
        for &start in &machine.starts {
            let bottom = [Action::Push(StackSymbol::Bottom)];
            chains.add(begin, bottom.into_iter().chain(pushes(machine.initial_stack())), start);
        }
        for (number, transition) in machine.transitions.iter().enumerate() {
            let mut actions = vec![Action::Begin(number)];
            actions.extend(transition.read.iter().map(|letter| Action::Read(letter)));
            actions.extend(transition.pop.iter().map(|name| Action::Pop(StackSymbol::Named(name))));
            actions.extend(pushes(&transition.push));
            chains.add(transition.from, actions, transition.to);
        }
        match machine.acceptance() {
            Acceptance::EmptyStack => {
                for state in 0..machine.states.len() {
                    chains.add(state, [Action::AtEnd, Action::Pop(StackSymbol::Bottom)], accepted);
                }
            }
            Acceptance::FinalState => {
                for &state in &machine.finals {
                    chains.add(state, [Action::AtEnd], accepted);
                }
                chains.add(accepted, [Action::PopAny], accepted);
            }
        }
        chains
    }

    fn add(&mut self, from: usize, actions: impl IntoIterator<Item = Action<'a>>, to: usize) {
        let mut node = from;
        for action in actions {
            let next = self.edges.len();
            self.edges.push(Vec::new());
            self.edges[node].push(Edge { action, to: next });
            node = next;
        }
        self.edges[node].push(Edge { action: Action::Nothing, to });
    }
}
