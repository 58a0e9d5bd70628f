//! A machine as a file defines it: a finite or a pushdown automaton, with or without output.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Automaton;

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

impl Machine {
    pub fn state(&mut self, name: &str) -> usize {
        self.states.get_index_of(name).unwrap_or_else(|| self.states.insert_full(name.to_owned()).0)
    }

    /// Adds a state under a name that no other has.
    pub fn add_fresh(&mut self, wanted: &str) -> usize {
        let name = (0..)
            .map(|primes| wanted.to_owned() + &"'".repeat(primes))
            .find(|name| !self.states.contains(name));
        self.state(&name.unwrap_or_default())
    }

    pub fn alphabet(&self) -> IndexSet<&str> {
        let read = self.transitions.iter().flat_map(|transition| &transition.read);
        let mut letters: IndexSet<&str> =
            self.declared.iter().chain(read).map(String::as_str).collect();
        letters.sort();
        letters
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
        let overlap = |a: &[String], b: &[String]| a.starts_with(b) || b.starts_with(a);
        let mut sorted: Vec<&Transition> = self.transitions.iter().collect();
        sorted.sort_by_key(|transition| transition.from);
        sorted.chunk_by(|a, b| a.from == b.from).find_map(|own| {
            let mut pairs = own
                .iter()
                .enumerate()
                .flat_map(|(index, &a)| own[index + 1..].iter().map(move |&b| [a, b]));
            pairs.find(|[a, b]| overlap(&a.read, &b.read) && overlap(&a.pop, &b.pop))
        })
    }

    /// What it accepts, if it has no stack. A transition that reads several letters gets states between.
    pub fn automaton(&self) -> Option<Automaton> {
        let mut automaton =
            Automaton { starts: self.starts.iter().copied().collect(), ..Automaton::default() };
        self.alphabet().into_iter().for_each(|name| _ = automaton.letter(name));
        self.states.iter().enumerate().for_each(|(state, name)| {
            _ = automaton.add_state(name.clone(), self.finals.contains(&state))
        });
        let mut spare =
            (1..).map(|number| format!("_{number}")).filter(|name| !self.states.contains(name));
        for Transition { from, read, to, .. } in &self.transitions {
            let mut here = *from;
            for (index, name) in read.iter().enumerate() {
                let (letter, next) = (
                    automaton.letter(name),
                    if index + 1 == read.len() {
                        *to
                    } else {
                        automaton.add_state(spare.next()?, false)
                    },
                );
                automaton.states[here].arcs.push((letter, next));
                here = next;
            }
            automaton.states[*from].arcs.extend(read.is_empty().then_some((None, *to)));
        }
        (self.stack.is_none() && self.end_marker.is_none()).then_some(automaton)
    }
}

impl From<&Automaton> for Machine {
    fn from(automaton: &Automaton) -> Machine {
        let mut machine = Machine {
            starts: automaton.starts.iter().copied().collect(),
            declared: automaton.alphabet.iter().cloned().collect(),
            ..Machine::default()
        };
        machine.states.reserve(automaton.states.len());
        for state in 0..automaton.states.len() {
            // Names that are put together from others can turn out the same.
            if !machine.states.insert(automaton.name(state)) {
                machine.add_fresh(&automaton.name(state));
            }
            machine.finals.extend(automaton.states[state].is_final.then_some(state));
        }
        let read = |letter: super::Letter| {
            letter.map(|letter| vec![automaton.alphabet[letter].clone()]).unwrap_or_default()
        };
        machine.transitions = automaton
            .arcs()
            .map(|(from, letter, to)| Transition {
                from,
                read: read(letter),
                to,
                ..Transition::default()
            })
            .collect();
        machine
    }
}
