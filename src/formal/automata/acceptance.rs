//! Other pushdown automata for the same language: with the other way of accepting, or in the form from
//! which a grammar is made.
//!
//! Each construction puts a new symbol below the stack. None of the old moves pops it, so the old machine
//! runs as before, and its stack is empty just when that symbol is on top.

use indexmap::IndexSet;

use super::machine::{Acceptance, Machine, Stack, Transition};
use crate::formal::fresh::primed;
use crate::formal::limits::{Budget, Limited};

const COST_OF_A_TRANSITION: usize = 64;

impl Machine {
    pub fn stack_symbols(&self) -> IndexSet<String> {
        let in_moves = self.transitions.iter().flat_map(|each| each.pop.iter().chain(&each.push));
        self.initial_stack().iter().chain(in_moves).cloned().collect()
    }

    pub fn accepting_by(&self, wanted: Acceptance, budget: &Budget) -> Limited<Machine> {
        match wanted {
            _ if wanted == self.acceptance() => Ok(self.clone()),
            Acceptance::FinalState => Ok(self.by_final_state()),
            Acceptance::EmptyStack => self.by_empty_stack(budget),
        }
    }

    /// Wherever the old stack is empty, it can go to a new final state.
    fn by_final_state(&self) -> Machine {
        let (mut machine, bottom) = self.with_new_bottom(Acceptance::FinalState);
        let done = machine.add_fresh("done");
        machine.finals.insert(done);
        for state in 0..self.states.len() {
            machine.transitions.push(popping(state, &bottom, done));
        }
        machine
    }

    /// From each old final state it can go to a new one that pops everything.
    fn by_empty_stack(&self, budget: &Budget) -> Limited<Machine> {
        let (mut machine, _) = self.with_new_bottom(Acceptance::EmptyStack);
        let symbols = machine.stack_symbols();
        budget.spend(COST_OF_A_TRANSITION * symbols.len() * self.finals.len())?;
        let drain = machine.add_fresh("drain");
        for state in self.finals.iter().copied().chain([drain]) {
            machine.transitions.extend(symbols.iter().map(|symbol| popping(state, symbol, drain)));
        }
        Ok(machine)
    }

    /// A new start state puts the old initial stack on the new bottom, which is given too. No state is final.
    fn with_new_bottom(&self, acceptance: Acceptance) -> (Machine, String) {
        let symbols = self.stack_symbols();
        let bottom = primed("⊥", |name| symbols.contains(name));
        let mut machine = self.clone();
        let begin = machine.add_fresh("begin");
        let push = [self.initial_stack(), std::slice::from_ref(&bottom)].concat();
        let entries = self
            .starts
            .iter()
            .map(|&start| Transition { push: push.clone(), ..popping(begin, &bottom, start) });
        machine.transitions.splice(0..0, entries);
        machine.starts = IndexSet::from([begin]);
        machine.finals.clear();
        machine.stack = Some(Stack { initial: vec![bottom.clone()], acceptance });
        (machine, bottom)
    }

    /// It accepts by empty stack, starts in one state with one symbol, has no end marker, and each of its
    /// moves pops exactly one symbol.
    pub fn has_textbook_form(&self) -> bool {
        self.acceptance() == Acceptance::EmptyStack
            && self.starts.len() == 1
            && self.initial_stack().len() == 1
            && self.end_marker.is_none()
            && self.transitions.iter().all(|transition| transition.pop.len() == 1)
    }

    pub fn in_textbook_form(&self, budget: &Budget) -> Limited<Machine> {
        if self.has_textbook_form() {
            return Ok(self.clone());
        }
        let by_final_state = self.accepting_by(Acceptance::FinalState, budget)?;
        let mut machine = by_final_state.without_end_marker().by_empty_stack(budget)?;
        let symbols = machine.stack_symbols();
        for transition in std::mem::take(&mut machine.transitions) {
            budget.spend(
                COST_OF_A_TRANSITION * if transition.pop.is_empty() { symbols.len() } else { 1 },
            )?;
            machine.add_popping_one(transition, &symbols);
        }
        Ok(machine)
    }

    /// A move that pops nothing pops any symbol and puts it back. One that pops several goes through new
    /// states.
    fn add_popping_one(&mut self, transition: Transition, symbols: &IndexSet<String>) {
        let Some((last, earlier)) = transition.pop.split_last() else {
            for symbol in symbols {
                let pop = vec![symbol.clone()];
                let push = [&transition.push[..], &pop].concat();
                self.transitions.push(Transition { pop, push, ..transition.clone() });
            }
            return;
        };
        let mut from = transition.from;
        for symbol in earlier {
            let between = self.add_fresh(&format!("pop{}", self.states.len()));
            self.transitions.push(popping(from, symbol, between));
            from = between;
        }
        self.transitions.push(Transition { from, pop: vec![last.clone()], ..transition });
    }

    /// For a machine that accepts by final state. It guesses where the word ends: a move that would read the
    /// marker there leads into a copy of the machine, which reads nothing.
    fn without_end_marker(mut self) -> Machine {
        let Some(marker) = self.end_marker.take() else { return self };
        let names = self.states.clone();
        let copies = Vec::from_iter(names.iter().map(|name| self.add_fresh(name)));
        self.finals = self.finals.iter().map(|&state| copies[state]).collect();
        self.declared.retain(|letter| *letter != marker);
        for mut transition in std::mem::take(&mut self.transitions) {
            if transition.read.is_empty() {
                let [from, to] = [transition.from, transition.to].map(|state| copies[state]);
                self.transitions.push(Transition { from, to, ..transition.clone() });
            } else if transition.read.pop_if(|letter| *letter == marker).is_some() {
                transition.to = copies[transition.to];
            }
            if !transition.read.contains(&marker) {
                self.transitions.push(transition);
            }
        }
        self
    }
}

fn popping(from: usize, symbol: &str, to: usize) -> Transition {
    Transition { from, pop: vec![symbol.to_owned()], to, ..Transition::default() }
}
