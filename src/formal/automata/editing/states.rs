//! Adding, renaming and deleting states. A machine that has any keeps a start state, or its text would not read.

use super::any_machine::{AnyMachine, Refusal};
use crate::formal::automata::machine::Acceptance;

impl AnyMachine {
    /// Gives its name, the first free one of q0, q1, …
    pub fn add_state(&mut self) -> String {
        let control = self.control_mut();
        let mut names = (0_usize..).map(|number| format!("q{number}"));
        let name = names.find(|name| !control.states.contains(name)).expect("they do not end");
        let state = control.state(&name);
        if control.starts.is_empty() {
            control.starts.insert(state);
        }
        // A transducer that rejects in no state goes on like that.
        if control.is_transducer && control.finals.len() == state {
            control.finals.insert(state);
        }
        name
    }

    pub fn rename_state(&mut self, state: usize, name: &str) -> Result<(), Refusal> {
        let states = &mut self.control_mut().states;
        if name.is_empty() || name.contains(char::is_control) {
            return Err("a state needs a name, on one line".into());
        }
        match states.replace_index(state, name.to_owned()) {
            Ok(_) => Ok(()),
            Err(_) => Err(format!("another state is called {name}")),
        }
    }

    /// Calls them q0, q1, … in their order.
    pub fn number_states(&mut self) {
        let states = &mut self.control_mut().states;
        *states = (0..states.len()).map(|number| format!("q{number}")).collect();
    }

    pub fn delete_state(&mut self, state: usize) {
        self.retain_transitions(|ends| !ends.contains(&state));
        let renumbered = |other: usize| other - usize::from(other > state);
        let ends: Vec<&mut usize> = match self {
            AnyMachine::Plain(machine) => {
                machine.transitions.iter_mut().flat_map(|it| [&mut it.from, &mut it.to]).collect()
            }
            AnyMachine::Turing(machine) => {
                machine.rules.iter_mut().flat_map(|it| [&mut it.from, &mut it.to]).collect()
            }
        };
        for end in ends {
            *end = renumbered(*end);
        }

        let control = self.control_mut();
        let remaining =
            |&other: &usize| if other == state { None } else { Some(renumbered(other)) };
        control.states.shift_remove_index(state);
        control.starts = control.starts.iter().filter_map(remaining).collect();
        control.finals = control.finals.iter().filter_map(remaining).collect();
        if control.starts.is_empty() && !control.states.is_empty() {
            control.starts.insert(0);
        }
    }

    pub fn set_start(&mut self, state: usize, is_start: bool) -> Result<(), Refusal> {
        let has_only_one = matches!(self, AnyMachine::Turing(_));
        let starts = &mut self.control_mut().starts;
        if is_start {
            if has_only_one {
                starts.clear();
            }
            starts.insert(state);
        } else if starts.iter().any(|&other| other != state) {
            starts.shift_remove(&state);
        } else {
            return Err("a machine needs a start state; make another one that first".into());
        }
        Ok(())
    }

    pub fn set_final(&mut self, state: usize, is_final: bool) -> Result<(), Refusal> {
        let control = self.control_mut();
        if control.acceptance() == Acceptance::EmptyStack {
            return Err("this machine accepts by empty stack; `accept: final` changes that".into());
        }
        if is_final {
            control.finals.insert(state);
        } else {
            control.finals.shift_remove(&state);
        }
        Ok(())
    }
}
