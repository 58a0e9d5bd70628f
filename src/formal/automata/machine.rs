//! A machine as a file defines it: a finite or a pushdown automaton, with or without output.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::automaton::Automaton;
use crate::formal::fresh::primed;

#[derive(Clone, Default)]
pub struct Machine {
    pub states: IndexSet<String, FxBuildHasher>,
    pub starts: IndexSet<usize>,
    pub finals: IndexSet<usize, FxBuildHasher>,
    /// Letters that belong to its alphabet even if no transition reads them.
    pub declared: Vec<String>,
    pub transitions: Vec<Transition>,
    /// None for a finite automaton.
    pub stack: Option<Stack>,
    pub is_transducer: bool,
    /// A letter that is added at the end of each word.
    pub end_marker: Option<String>,
    /// If it was read as a Moore machine: what each of its own states writes. The transitions write it too.
    pub state_outputs: Option<Vec<Vec<String>>>,
}

#[derive(Clone)]
pub struct Stack {
    /// Top first.
    pub initial: Vec<String>,
    pub acceptance: Acceptance,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Acceptance {
    FinalState,
    EmptyStack,
}

impl Acceptance {
    /// As it stands after `accept:`.
    pub fn name(self) -> &'static str {
        match self {
            Acceptance::FinalState => "final",
            Acceptance::EmptyStack => "empty",
        }
    }
}

/// Each list may have any length. Those for the stack are top first.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Transition {
    pub from: usize,
    pub read: Vec<String>,
    pub pop: Vec<String>,
    pub to: usize,
    pub push: Vec<String>,
    pub output: Vec<String>,
}

impl Transition {
    /// Whether both can apply in some configuration, if they leave the same state.
    fn overlaps(&self, other: &Transition) -> bool {
        let agree = |a: &[String], b: &[String]| a.starts_with(b) || b.starts_with(a);
        agree(&self.read, &other.read) && agree(&self.pop, &other.pop)
    }
}

impl Machine {
    /// The number of a state, which is added if it is new.
    pub fn state(&mut self, name: &str) -> usize {
        self.states.get_index_of(name).unwrap_or_else(|| {
            self.states.insert(name.to_owned());
            self.states.len() - 1
        })
    }

    /// Adds a state under a name that no other has.
    pub fn add_fresh(&mut self, wanted: &str) -> usize {
        let (state, _) = self.states.insert_full(primed(wanted, |name| self.states.contains(name)));
        state
    }

    pub fn alphabet(&self) -> IndexSet<&str> {
        let read = self.transitions.iter().flat_map(|transition| &transition.read);
        let mut letters: IndexSet<&str> =
            self.declared.iter().chain(read).map(String::as_str).collect();
        letters.sort();
        letters
    }

    pub fn acceptance(&self) -> Acceptance {
        self.stack.as_ref().map_or(Acceptance::FinalState, |stack| stack.acceptance)
    }

    /// How it accepts if its file does not say.
    pub fn default_acceptance(&self) -> Acceptance {
        if self.finals.is_empty() { Acceptance::EmptyStack } else { Acceptance::FinalState }
    }

    /// Top first.
    pub fn initial_stack(&self) -> &[String] {
        self.stack.as_ref().map_or(&[], |stack| &stack.initial)
    }

    pub fn kind(&self) -> &'static str {
        match (self.stack.is_some(), self.is_transducer) {
            (false, false) => "finite automaton",
            (false, true) => "finite transducer",
            (true, false) => "pushdown automaton",
            (true, true) => "pushdown transducer",
        }
    }

    /// Two transitions that can both apply in some configuration.
    pub fn rivals(&self) -> Option<[&Transition; 2]> {
        let mut by_state: Vec<Vec<&Transition>> = vec![Vec::new(); self.states.len()];
        for transition in &self.transitions {
            by_state[transition.from].push(transition);
        }
        for own in by_state {
            for (index, &first) in own.iter().enumerate() {
                if let Some(&second) = own[index + 1..].iter().find(|other| first.overlaps(other)) {
                    return Some([first, second]);
                }
            }
        }
        None
    }

    /// What it accepts, if it has no stack. A transition that reads several letters gets states between.
    pub fn automaton(&self) -> Option<Automaton> {
        if self.stack.is_some() || self.end_marker.is_some() {
            return None;
        }
        let mut automaton = Automaton {
            alphabet: self.alphabet().into_iter().map(str::to_owned).collect(),
            starts: self.starts.iter().copied().collect(),
            states: Vec::new(),
        };
        for (state, name) in self.states.iter().enumerate() {
            automaton.add_named(name.clone(), self.finals.contains(&state));
        }
        let mut spare_names =
            (1..).map(|number| format!("_{number}")).filter(|name| !self.states.contains(name));
        for Transition { from, read, to, .. } in &self.transitions {
            let Some((last, earlier)) = read.split_last() else {
                automaton.add_arc(*from, None, *to);
                continue;
            };
            let mut here = *from;
            for name in earlier {
                let between = automaton.add_named(spare_names.next()?, false);
                automaton.add_arc(here, automaton.alphabet.get_index_of(name), between);
                here = between;
            }
            automaton.add_arc(here, automaton.alphabet.get_index_of(last), *to);
        }
        Some(automaton)
    }
}

impl From<&Automaton> for Machine {
    fn from(automaton: &Automaton) -> Machine {
        let mut machine = Machine {
            starts: automaton.starts.iter().copied().collect(),
            finals: automaton.finals().collect(),
            declared: automaton.alphabet.iter().cloned().collect(),
            ..Machine::default()
        };
        // Names that are put together from others can turn out the same.
        for state in 0..automaton.states.len() {
            machine.add_fresh(&automaton.name(state));
        }
        for arc in automaton.transitions() {
            let read = Vec::from_iter(arc.letter.map(str::to_owned));
            machine.transitions.push(Transition {
                from: arc.from,
                read,
                to: arc.to,
                ..Transition::default()
            });
        }
        machine
    }
}
