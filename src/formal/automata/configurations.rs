//! The configurations of a machine, with their whole stacks and outputs: for showing a run, or many.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::machine::{Acceptance, Machine, Transition};

/// The room that a configuration takes, beside its symbols.
const SIZE_OF_A_CONFIGURATION: usize = 16;
/// So many transitions that are tried count as much as a symbol.
const TRANSITIONS_TO_A_SYMBOL: usize = 16;
const ROOM_FOR_OTHER_OUTPUTS: usize = 5_000_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Configuration<'a> {
    pub state: usize,
    pub position: usize,
    /// Bottom first.
    pub stack: Vec<&'a str>,
    pub output: Vec<&'a str>,
}

impl<'a> Configuration<'a> {
    fn initial(machine: &'a Machine, state: usize) -> Self {
        let stack = machine.initial_stack().iter().rev().map(String::as_str).collect();
        Configuration { state, position: 0, stack, output: Vec::new() }
    }

    /// Where an accepting run with these transitions starts.
    pub fn first_of_run(machine: &'a Machine, word: &[String], moves: &[usize]) -> Self {
        if let Some(&first) = moves.first() {
            return Configuration::initial(machine, machine.transitions[first].from);
        }
        let mut initial =
            machine.starts.iter().map(|&start| Configuration::initial(machine, start));
        initial.find(|each| each.accepts(machine, word)).expect("the run accepts")
    }

    fn allows(&self, transition: &Transition, word: &[String]) -> bool {
        transition.from == self.state
            && word[self.position..].starts_with(&transition.read)
            && self.stack.iter().rev().take(transition.pop.len()).eq(&transition.pop)
    }

    pub fn take(&mut self, transition: &'a Transition) {
        self.state = transition.to;
        self.position += transition.read.len();
        self.stack.truncate(self.stack.len() - transition.pop.len());
        self.stack.extend(transition.push.iter().rev().map(String::as_str));
        self.output.extend(transition.output.iter().map(String::as_str));
    }

    pub fn accepts(&self, machine: &Machine, word: &[String]) -> bool {
        let may_stop = match machine.acceptance() {
            Acceptance::FinalState => machine.finals.contains(&self.state),
            Acceptance::EmptyStack => self.stack.is_empty(),
        };
        may_stop && self.position == word.len()
    }
}

pub struct Reached<'a> {
    /// Each with the number of the one before it.
    pub configurations: IndexMap<Configuration<'a>, Option<usize>, FxBuildHasher>,
    /// Whether there are no others.
    pub is_all: bool,
}

impl<'a> Reached<'a> {
    /// A longest run among those that read the most.
    pub fn furthest_run(&self) -> Vec<Configuration<'a>> {
        let numbered = self.configurations.keys().enumerate();
        let last = numbered.max_by_key(|(_, each)| each.position).map(|(number, _)| number);
        let back = std::iter::successors(last, |&number| self.configurations[number]);
        let mut run = Vec::from_iter(
            back.filter_map(|number| Some(self.configurations.get_index(number)?.0.clone())),
        );
        run.reverse();
        run
    }
}

/// The configurations that a machine can reach, breadth first, until they hold `room` symbols together.
pub fn explore<'a>(machine: &'a Machine, word: &[String], mut room: usize) -> Reached<'a> {
    let overhead = SIZE_OF_A_CONFIGURATION + machine.transitions.len() / TRANSITIONS_TO_A_SYMBOL;
    let starts = machine.starts.iter().map(|&start| (Configuration::initial(machine, start), None));
    let mut queue = VecDeque::from_iter(starts);
    let mut configurations: IndexMap<Configuration, Option<usize>, FxBuildHasher> =
        IndexMap::default();
    while room > 0
        && let Some((configuration, before)) = queue.pop_front()
    {
        if configurations.contains_key(&configuration) {
            continue;
        }
        for transition in machine.transitions.iter().filter(|each| configuration.allows(each, word))
        {
            let mut next = configuration.clone();
            next.take(transition);
            room = room.saturating_sub(overhead + next.stack.len() + next.output.len());
            queue.push_back((next, Some(configurations.len())));
        }
        configurations.insert(configuration, before);
    }
    Reached { configurations, is_all: queue.is_empty() }
}

pub struct Outputs<'a> {
    /// From the shortest runs first. Some may be the same.
    pub found: Vec<Vec<&'a str>>,
    pub is_all: bool,
}

/// What a transducer's accepting runs write, given the end of one of them.
pub fn outputs<'a>(machine: &'a Machine, word: &[String], known: Configuration<'a>) -> Outputs<'a> {
    let always_reads = machine.transitions.iter().all(|transition| !transition.read.is_empty());
    if machine.starts.len() == 1 && always_reads && machine.rivals().is_none() {
        return Outputs { found: vec![known.output], is_all: true };
    }
    let Reached { configurations, is_all } = explore(machine, word, ROOM_FOR_OTHER_OUTPUTS);
    let ends = configurations.into_keys().filter(|each| each.accepts(machine, word)).chain([known]);
    Outputs { found: ends.map(|end| end.output).collect(), is_all }
}
