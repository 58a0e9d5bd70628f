//! A machine as it is written, and what that means once all of it is known.

use indexmap::IndexSet;

use super::doubts;
use super::labels::{Reading, is_any_letter, readings};
use super::moves::Move;
use super::stack::StackSymbols;
use super::state_names::StateNames;
use super::tokens::{Token, symbols};
use crate::formal::automata::machine::{Acceptance, Machine, Stack, Transition};
use crate::formal::notation::signs::{BARS, LONE_EPSILONS};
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
        self.keep_signs_that_are_pushed();
        self.keep_names_with_slashes(remarks);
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
        let named_in_headers =
            Vec::from_iter(self.starts.iter().chain(self.finals.iter().flatten()));
        remarks.warnings.extend(doubts::stray_states(&named_in_headers, &names));
        remarks.warnings.extend(doubts::swapped_columns(&self.moves, &machine));
        remarks.notes.extend(doubts::label(&self.moves, &machine));
        Ok(machine)
    }

    /// A `Λ` that is pushed among other symbols is a symbol everywhere.
    fn keep_signs_that_are_pushed(&mut self) {
        let long_pushes =
            self.moves.iter().filter_map(|each| each.push.as_ref()).filter(|push| push.len() > 1);
        let signs = long_pushes
            .flatten()
            .filter_map(Token::bare)
            .filter(|name| LONE_EPSILONS.contains(name));
        let signs = IndexSet::<String>::from_iter(signs.map(str::to_owned));
        for each in &mut self.moves {
            for token in
                each.read.iter_mut().chain(&mut each.pop).chain(each.push.iter_mut().flatten())
            {
                token.is_quoted |= signs.contains(&token.text);
            }
        }
    }

    /// `0/1` has an output. But a machine with final states is rather an acceptor, and `on/off` one of its letters.
    fn keep_names_with_slashes(&mut self, remarks: &mut Remarks) {
        let mut first = None;
        for each in self.moves.iter_mut().filter(|_| self.finals.is_some()) {
            if let [token] = &mut each.read[..]
                && let Some((before, after)) = token.bare().and_then(|name| name.split_once('/'))
                && before.chars().count() > 1
                && after.chars().count() > 1
                && !token.text.contains(BARS)
            {
                token.is_quoted = true;
                first.get_or_insert(token.place.clone());
            }
        }
        let note = first.map(|place| Remark::new(place, "this is read as one letter"));
        remarks.notes.extend(
            note.map(|it| it.help("put spaces around the `/` for an output, or quote the letter")),
        );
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

    /// What `Σ` stands for: the declared letters, and those of the other labels.
    fn sigma(&self) -> IndexSet<String> {
        let mut letters = IndexSet::from_iter(self.alphabet.iter().cloned());
        if self.moves.iter().any(|each| is_any_letter(&each.read)) {
            for each in self.moves.iter().filter(|each| !is_any_letter(&each.read)) {
                letters.extend(
                    readings_of(each, &IndexSet::new()).into_iter().flat_map(|it| it.letters),
                );
            }
        }
        letters
    }

    /// A move gives a transition for each way to read its label and each of its targets.
    fn add_transitions(
        &self,
        machine: &mut Machine,
        names: &StateNames,
        stack: Option<&StackSymbols>,
    ) {
        let sigma = self.sigma();
        let stacked = |written: &[Token]| stack.map(|it| it.symbols(written)).unwrap_or_default();
        let mut transitions = IndexSet::new();
        for each in &self.moves {
            let from = machine.state(names.spelling(&each.from));
            let targets = names.numbers(&each.to, machine);
            for Reading { letters, output } in readings_of(each, &sigma) {
                let output = output.as_deref().or(each.output.as_deref());
                machine.is_transducer |= output.is_some();
                for &to in &targets {
                    transitions.insert(Transition {
                        from,
                        read: letters.clone(),
                        pop: stacked(&each.pop),
                        to,
                        push: stacked(each.push.as_deref().unwrap_or_default()),
                        output: symbols(output.unwrap_or_default()),
                    });
                }
                if targets.is_empty() {
                    machine.declared.extend(letters);
                }
            }
        }
        machine.transitions = transitions.into_iter().collect();
    }
}

fn readings_of(written: &Move, sigma: &IndexSet<String>) -> Vec<Reading> {
    if is_any_letter(&written.read) {
        return sigma
            .iter()
            .map(|letter| Reading { letters: vec![letter.clone()], output: None })
            .collect();
    }
    readings(&written.read, written.output.is_none() && written.push.is_none())
}
