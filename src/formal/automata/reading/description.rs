//! A machine as it is written, and what that means once all of it is known.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::labels::{Reading, is_any_letter, readings};
use super::moves::Move;
use super::stack::StackSymbols;
use super::state_names::StateNames;
use super::tokens::{Token, symbols};
use crate::formal::automata::machine::{Acceptance, Machine, Stack, Transition};
use crate::formal::notation::signs::DOUBTFUL_EPSILONS;
use crate::formal::remark::{Remark, Remarks};

#[derive(Default)]
pub struct Description {
    /// The states in the order in which they are first named, but for those in `finals`.
    named: Vec<Token>,
    pub starts: Vec<Token>,
    /// None if nothing is said of them.
    pub finals: Option<Vec<Token>>,
    pub alphabet: Vec<String>,
    /// What is on the stack at first.
    pub stack: Option<Vec<Token>>,
    pub acceptance: Option<Acceptance>,
    pub end_marker: Option<String>,
    /// These count if no header says otherwise.
    pub start_of_tuple: Option<Token>,
    pub bottom_of_tuple: Option<Token>,
    pub moves: Vec<Move>,
}

impl Description {
    pub fn declare_states(&mut self, states: Vec<Token>) {
        self.named.extend(states);
    }

    pub fn add_starts(&mut self, states: Vec<Token>) {
        self.named.extend(states.clone());
        self.starts.extend(states);
    }

    pub fn add_move(&mut self, found: Move) {
        self.named.push(found.from.clone());
        self.named.extend(found.to.clone());
        self.moves.push(found);
    }

    pub fn machine(mut self, remarks: &mut Remarks) -> Result<Machine, Remark> {
        if self.starts.is_empty() {
            let error = Remark::about_the_file("this machine has no start state");
            let start =
                self.start_of_tuple.take().ok_or(error.help("add a line such as `start: A`"))?;
            self.named.insert(0, start.clone());
            self.starts.push(start);
        }
        let all_names = Vec::from_iter(self.named.iter().chain(self.finals.iter().flatten()));
        let names = StateNames::of(&self.moves, &all_names);
        let mut machine = Machine {
            declared: self.alphabet.clone(),
            end_marker: self.end_marker.clone(),
            ..Machine::default()
        };
        names.numbers(&self.named, &mut machine);
        machine.starts = names.numbers(&self.starts, &mut machine).into_iter().collect();
        // The final states are numbered last, so that the order of states is that of the transitions.
        machine.finals = names
            .numbers(self.finals.as_deref().unwrap_or_default(), &mut machine)
            .into_iter()
            .collect();

        let stack = self.stack_symbols(remarks)?;
        self.add_transitions(&mut machine, &names, stack.as_ref());
        if let Some(stack) = stack {
            let acceptance = self.acceptance.unwrap_or(machine.default_acceptance());
            machine.stack = Some(Stack { initial: stack.initial, acceptance });
        } else if machine.is_transducer && self.finals.is_none() {
            // A Mealy machine translates every word that it can read.
            machine.finals = (0..machine.states.len()).collect();
        }
        remarks.warnings.extend(self.stray_states(&machine, &names));
        remarks.warnings.extend(self.swapped_columns(&machine));
        remarks.notes.extend(self.doubtful_label(&machine));
        Ok(machine)
    }

    /// None if it has no stack.
    fn stack_symbols(&self, remarks: &mut Remarks) -> Result<Option<StackSymbols>, Remark> {
        if self.stack.is_none() && self.moves.iter().all(|each| each.push.is_none()) {
            return Ok(None);
        }
        if let Some(short) = self.moves.iter().find(|each| each.push.is_none()) {
            let message = "in a pushdown automaton, each transition has 5 fields";
            let help = "write `from, read, pop, to, push`, with `ε` for nothing";
            return Err(Remark::new(short.place.clone(), message).help(help));
        }
        let Some(initial) =
            self.stack.clone().or(self.bottom_of_tuple.clone().map(|bottom| vec![bottom]))
        else {
            let message = "nothing says what is on the stack at first";
            let help = "add a line such as `stack: Z`";
            return Err(Remark::new(self.moves[0].place.clone(), message).help(help));
        };
        Ok(Some(StackSymbols::of(&initial, &self.moves, remarks)))
    }

    fn add_transitions(
        &self,
        machine: &mut Machine,
        names: &StateNames,
        stack: Option<&StackSymbols>,
    ) {
        let of_label =
            |each: &Move| readings(&each.read, each.output.is_none() && each.push.is_none());
        let mut sigma = IndexSet::<String>::from_iter(self.alphabet.iter().cloned());
        if self.moves.iter().any(|each| is_any_letter(&each.read)) {
            let others = self.moves.iter().filter(|each| !is_any_letter(&each.read));
            sigma.extend(others.flat_map(of_label).flat_map(|reading| reading.letters));
        }
        let mut transitions = IndexSet::new();
        for each in &self.moves {
            let readings = if is_any_letter(&each.read) {
                sigma
                    .iter()
                    .map(|letter| Reading { letters: vec![letter.clone()], output: None })
                    .collect()
            } else {
                of_label(each)
            };
            let from = machine.state(names.spelling(&each.from));
            let targets = names.numbers(&each.to, machine);
            let pop = stack.map(|it| it.symbols(&each.pop)).unwrap_or_default();
            let push = stack
                .zip(each.push.as_ref())
                .map(|(it, push)| it.symbols(push))
                .unwrap_or_default();
            for Reading { letters, output } in readings {
                let output = output.or(each.output.clone());
                machine.is_transducer |= output.is_some();
                let output = output.as_deref().map(symbols).unwrap_or_default();
                if targets.is_empty() {
                    machine.declared.extend(letters.clone());
                }
                for &to in &targets {
                    let [read, pop, push, output] =
                        [&letters, &pop, &push, &output].map(Vec::clone);
                    transitions.insert(Transition { from, read, pop, to, push, output });
                }
            }
        }
        machine.transitions = transitions.into_iter().collect();
    }

    /// A start or final state that no transition has is probably misspelt.
    fn stray_states(&self, machine: &Machine, names: &StateNames) -> Vec<Remark> {
        let ends = self.moves.iter().flat_map(|each| each.to.iter().chain([&each.from]));
        let connected = FxHashSet::from_iter(ends.flat_map(|token| names.states(token)));
        let mut warnings = Vec::new();
        for token in self.starts.iter().chain(self.finals.iter().flatten()) {
            for name in names.states(token) {
                if !machine.transitions.is_empty() && !connected.contains(&name) {
                    warnings.push(Remark::new(
                        token.place.clone(),
                        format!("no transition has the state `{name}`"),
                    ));
                }
            }
        }
        warnings
    }

    /// Lines that are `from, to, read`, or rows of a table, would make letters of the states.
    fn swapped_columns(&self, machine: &Machine) -> Option<Remark> {
        let is_a_state =
            |letter: &&str| machine.states.contains(*letter) && letter.parse::<u64>().is_err();
        let letter = machine
            .alphabet()
            .into_iter()
            .filter(|letter| !self.alphabet.iter().any(|it| it == letter))
            .find(is_a_state)?;
        let is_its_move = |each: &&Move| matches!(&each.read[..], [only] if only.is(letter));
        let token = &self.moves.iter().find(is_its_move)?.read[0];
        let help = "a transition is `from, read, to`; quote the name if it is meant as a letter";
        Some(
            Remark::new(
                token.place.clone(),
                format!("`{letter}` is a state, and is read as a letter here"),
            )
            .help(help),
        )
    }

    /// `e` or `lambda`, `a+b`, and a lone `a/b`.
    fn doubtful_label(&self, machine: &Machine) -> Option<Remark> {
        let letters = machine.alphabet();
        let says_epsilon =
            self.moves.iter().any(|each| each.read.iter().chain(&each.pop).any(Token::is_epsilon));
        let has_other_outputs =
            machine.transitions.iter().all(|each| !each.output.is_empty()) || self.finals.is_none();
        self.moves.iter().find_map(|each| {
            let [token] = &each.read[..] else { return None };
            let name = token.bare()?;
            let is_a_letter =
                name == "e" && ["d", "f", "i"].iter().any(|other| letters.contains(other));
            let (meaning, other) =
                if DOUBTFUL_EPSILONS.contains(&name) && !is_a_letter && !says_epsilon {
                    ("a letter", "write `ε` for the empty word")
                } else if name.split('+').count() > 1
                    && name.split('+').all(|part| part.chars().count() == 1)
                {
                    ("one letter", "write a choice as `a|b`")
                } else if name.contains('/') && !letters.contains(name) && !has_other_outputs {
                    ("a letter and an output", "write a choice as `a|b`")
                } else {
                    return None;
                };
            let help = format!("{other}, or quote it for one letter");
            Some(
                Remark::new(token.place.clone(), format!("`{name}` is read as {meaning}"))
                    .help(help),
            )
        })
    }
}
