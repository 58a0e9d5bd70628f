//! Running a machine on a word.
//!
//! Whether it accepts is decided exactly, in cubic time at worst, even where ε-moves can push for
//! ever. What happens between pushing a symbol and popping it again does not depend on the stack
//! below, so each such stretch is worked out once, and stacks are never built.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::super::limits::{Budget, Limited};
use super::machine::{Acceptance, Machine, Transition};

/// The configuration before another, and the transition between, by number.
pub type Via = Option<(usize, usize)>;

/// Facts, by number, each with the point that it leads to.
type Ways = Vec<(usize, Point)>;

/// Each transition is taken apart into a chain of these.
#[derive(Clone, Copy, PartialEq)]
enum Action<'a> {
    /// Starts the transition with this number.
    Begin(usize),
    Nothing,
    Read(&'a str),
    AtEnd,
    /// None is the mark below the whole stack.
    Push(Option<&'a str>),
    Pop(Option<&'a str>),
    PopAny,
}

/// A node of those chains, and a position in the word.
type Point = (usize, usize);

/// How it is known that the machine can get from one point to another and leave its stack as it was.
#[derive(Clone, Copy)]
enum Reason {
    Start,
    /// An earlier fact, and then perhaps the start of a transition.
    Step(usize, Option<usize>),
    /// An earlier fact; then a push, another fact, and the matching pop.
    Around(usize, usize),
}

pub enum Verdict {
    /// The transitions of one accepting run.
    Accepted(Vec<usize>),
    /// How many letters some run has read, and the states in which it can be there.
    Rejected(usize, Vec<usize>),
}

struct Chains<'a>(Vec<Vec<(Action<'a>, usize)>>);

impl<'a> Chains<'a> {
    fn add(&mut self, from: usize, actions: impl IntoIterator<Item = Action<'a>>, to: usize) {
        let last = actions.into_iter().fold(from, |node, action| {
            self.0.push(Vec::new());
            let next = self.0.len() - 1;
            self.0[node].push((action, next));
            next
        });
        self.0[last].push((Action::Nothing, to));
    }

    /// The first nodes are the states; then comes where a run begins, and where it has accepted.
    fn of(machine: &'a Machine) -> Chains<'a> {
        let (begin, accepted) = (machine.states.len(), machine.states.len() + 1);
        let mut chains = Chains(vec![Vec::new(); accepted + 1]);
        let pushes =
            |symbols: &'a [String]| symbols.iter().rev().map(|symbol| Action::Push(Some(symbol)));
        let initial = machine.stack.as_ref().map_or(&[][..], |stack| &stack.initial);
        machine.starts.iter().for_each(|&start| {
            chains.add(begin, [Action::Push(None)].into_iter().chain(pushes(initial)), start)
        });
        for (number, Transition { from, read, pop, to, push, .. }) in
            machine.transitions.iter().enumerate()
        {
            let reads = read.iter().map(|letter| Action::Read(letter));
            chains.add(
                *from,
                [Action::Begin(number)]
                    .into_iter()
                    .chain(reads)
                    .chain(pop.iter().map(|symbol| Action::Pop(Some(symbol))))
                    .chain(pushes(push)),
                *to,
            );
        }
        if machine.stack.as_ref().is_some_and(|stack| stack.acceptance == Acceptance::EmptyStack) {
            (0..begin)
                .for_each(|state| chains.add(state, [Action::AtEnd, Action::Pop(None)], accepted));
        } else {
            machine.finals.iter().for_each(|&state| chains.add(state, [Action::AtEnd], accepted));
            chains.add(accepted, [Action::PopAny], accepted);
        }
        chains
    }
}

pub fn decide(machine: &Machine, word: &[String], budget: &Budget) -> Limited<Verdict> {
    let (chains, root) = (Chains::of(machine), (machine.states.len(), 0));
    // A fact: from the point after a push, the machine can get to this point with that symbol on top.
    let mut facts: IndexMap<(Point, Point), Reason, FxBuildHasher> =
        [((root, root), Reason::Start)].into_iter().collect();
    // For each point after a push: its symbol, the facts that push there, and the ways out by a pop.
    let mut levels: FxHashMap<Point, (Option<&str>, Ways, Ways)> = FxHashMap::default();
    for number in 0.. {
        let Some((&(entry, (node, position)), _)) = facts.get_index(number) else { break };
        if (entry, node, position) == (root, root.0 + 1, word.len()) {
            return Ok(Verdict::Accepted(transitions_of(&facts, number, budget)?));
        }
        let mut found = Vec::new();
        for &(action, next) in &chains.0[node] {
            let mut step = |position: usize, begun: Option<usize>| {
                found.push(((entry, (next, position)), Reason::Step(number, begun)))
            };
            match action {
                Action::Begin(transition) => step(position, Some(transition)),
                Action::Nothing => step(position, None),
                Action::AtEnd if position == word.len() => step(position, None),
                Action::Read(letter) if word.get(position).is_some_and(|next| next == letter) => {
                    step(position + 1, None)
                }
                Action::Push(symbol) => {
                    let (_, callers, exits) =
                        levels.entry((next, position)).or_insert((symbol, Vec::new(), Vec::new()));
                    callers.push((number, entry));
                    found.push((((next, position), (next, position)), Reason::Start));
                    found.extend(
                        exits
                            .iter()
                            .map(|&(inner, after)| ((entry, after), Reason::Around(number, inner))),
                    );
                }
                Action::Pop(_) | Action::PopAny => {
                    let Some((_, callers, exits)) = levels
                        .get_mut(&entry)
                        .filter(|level| action == Action::PopAny || action == Action::Pop(level.0))
                    else {
                        continue;
                    };
                    exits.push((number, (next, position)));
                    found.extend(callers.iter().map(|&(outer, from)| {
                        ((from, (next, position)), Reason::Around(outer, number))
                    }));
                }
                _ => {}
            }
        }
        budget.spend(4 + 8 * found.len())?;
        found.into_iter().for_each(|(fact, reason)| _ = facts.entry(fact).or_insert(reason));
    }
    let points =
        || facts.keys().map(|fact| fact.1).filter(|&(node, _)| node < machine.states.len());
    let furthest = points().map(|point| point.1).max().unwrap_or(0);
    let states: std::collections::BTreeSet<usize> =
        points().filter(|point| point.1 == furthest).map(|point| point.0).collect();
    Ok(Verdict::Rejected(furthest, states.into_iter().collect()))
}

fn transitions_of(
    facts: &IndexMap<(Point, Point), Reason, FxBuildHasher>,
    last: usize,
    budget: &Budget,
) -> Limited<Vec<usize>> {
    let (mut pending, mut backwards) = (vec![last], Vec::new());
    while let Some(fact) = pending.pop() {
        budget.spend(4)?;
        match facts[fact] {
            Reason::Start => {}
            Reason::Step(earlier, begun) => {
                backwards.extend(begun);
                pending.push(earlier);
            }
            Reason::Around(outer, inner) => pending.extend([outer, inner]),
        }
    }
    backwards.reverse();
    Ok(backwards)
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Configuration<'a> {
    pub state: usize,
    pub position: usize,
    /// Bottom first.
    pub stack: Vec<&'a str>,
    pub output: Vec<&'a str>,
}

impl<'a> Configuration<'a> {
    pub fn initial(machine: &'a Machine, state: usize) -> Self {
        let stack = machine
            .stack
            .iter()
            .flat_map(|stack| stack.initial.iter().rev())
            .map(String::as_str)
            .collect();
        Configuration { state, position: 0, stack, output: Vec::new() }
    }

    fn allows(&self, transition: &Transition, word: &[String]) -> bool {
        transition.from == self.state
            && word[self.position..].starts_with(&transition.read)
            && self.stack.iter().rev().take(transition.pop.len()).eq(&transition.pop)
    }

    pub fn take(&mut self, transition: &'a Transition) {
        (self.state, self.position) = (transition.to, self.position + transition.read.len());
        self.stack.truncate(self.stack.len() - transition.pop.len());
        self.stack.extend(transition.push.iter().rev().map(String::as_str));
        self.output.extend(transition.output.iter().map(String::as_str));
    }

    pub fn accepts(&self, machine: &Machine, word: &[String]) -> bool {
        let by_stack =
            machine.stack.as_ref().is_some_and(|stack| stack.acceptance == Acceptance::EmptyStack);
        self.position == word.len()
            && if by_stack { self.stack.is_empty() } else { machine.finals.contains(&self.state) }
    }
}

/// The configurations that a machine can reach, breadth first, each with the one before it and the
/// transition between; and whether those are all. It stops when they hold `room` symbols together.
pub fn explore<'a>(
    machine: &'a Machine,
    word: &[String],
    mut room: usize,
) -> (Vec<(Configuration<'a>, Via)>, bool) {
    let mut queue: VecDeque<_> = machine
        .starts
        .iter()
        .map(|&start| (Configuration::initial(machine, start), None))
        .collect();
    let (mut seen, mut reasons) = (IndexSet::<Configuration, FxBuildHasher>::default(), Vec::new());
    while let Some((configuration, via)) = queue.pop_front_if(|_| room > 0) {
        if seen.contains(&configuration) {
            continue;
        }
        for (number, transition) in machine
            .transitions
            .iter()
            .enumerate()
            .filter(|(_, transition)| configuration.allows(transition, word))
        {
            let mut next = configuration.clone();
            next.take(transition);
            room = room.saturating_sub(
                16 + next.stack.len() + next.output.len() + machine.transitions.len() / 16,
            );
            queue.push_back((next, Some((seen.len(), number))));
        }
        seen.insert(configuration);
        reasons.push(via);
    }
    (seen.into_iter().zip(reasons).collect(), queue.is_empty())
}
