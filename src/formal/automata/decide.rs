//! Whether a machine accepts a word.
//!
//! This is decided exactly, in cubic time at worst, even where ε-moves can push for ever. What happens between
//! pushing a symbol and popping it again does not depend on the stack below, so each such stretch is worked
//! out once, and stacks are never built. It is Earley's algorithm for machines: a push predicts, and a pop
//! completes.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::chains::{Action, Chains, Edge, StackSymbol};
use super::machine::Machine;
use crate::formal::limits::{Budget, Limited};

const COST_OF_A_TURN: usize = 4;
const COST_OF_A_FACT: usize = 8;

pub enum Verdict {
    /// The transitions of one accepting run.
    Accepted(Vec<usize>),
    /// How many letters some run has read, and the states in which it can be there.
    Rejected { read: usize, states: BTreeSet<usize> },
}

/// A node of the chains, and a position in the word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    node: usize,
    position: usize,
}

/// From `entry`, the point right after a push, the machine can get to `at` with that symbol on top again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Fact {
    entry: Point,
    at: Point,
}

/// How a fact is known. It names other facts by their numbers.
#[derive(Clone, Copy)]
enum Reason {
    Entered,
    /// An earlier fact, and then perhaps the start of a transition.
    Step {
        earlier: usize,
        begins: Option<usize>,
    },
    /// An earlier fact; then a push, another fact, and the matching pop.
    Around {
        outer: usize,
        inner: usize,
    },
}

/// What is known of the time from one push to its pop.
struct Stretch<'a> {
    symbol: StackSymbol<'a>,
    /// Each fact that leads to the push, with its own entry.
    callers: Vec<(usize, Point)>,
    /// Each fact that leads to a pop, with the point after that.
    exits: Vec<(usize, Point)>,
}

struct Search<'a> {
    word: &'a [String],
    facts: IndexMap<Fact, Reason, FxBuildHasher>,
    /// By entry.
    stretches: FxHashMap<Point, Stretch<'a>>,
    /// What follows from the fact that has its turn.
    found: Vec<(Fact, Reason)>,
}

pub fn decide(machine: &Machine, word: &[String], budget: &Budget) -> Limited<Verdict> {
    let chains = Chains::of(machine);
    let root = Point { node: chains.begin, position: 0 };
    let goal = Fact { entry: root, at: Point { node: chains.accepted, position: word.len() } };
    let facts = IndexMap::from_iter([(Fact { entry: root, at: root }, Reason::Entered)]);
    let mut search = Search { word, facts, stretches: FxHashMap::default(), found: Vec::new() };

    let mut number = 0;
    while let Some((&fact, _)) = search.facts.get_index(number) {
        if fact == goal {
            return Ok(Verdict::Accepted(search.transitions_to(number, budget)?));
        }
        for &edge in &chains.edges[fact.at.node] {
            search.follow(number, fact, edge);
        }
        budget.spend(COST_OF_A_TURN + COST_OF_A_FACT * search.found.len())?;
        for (fact, reason) in search.found.drain(..) {
            search.facts.entry(fact).or_insert(reason);
        }
        number += 1;
    }
    Ok(search.rejection(machine))
}

impl<'a> Search<'a> {
    fn follow(&mut self, number: usize, fact: Fact, Edge { action, to }: Edge<'a>) {
        let position = fact.at.position;
        let next = Point { node: to, position };
        match action {
            Action::Begin(transition) => self.step(number, fact, next, Some(transition)),
            Action::Nothing => self.step(number, fact, next, None),
            Action::AtEnd if position == self.word.len() => self.step(number, fact, next, None),
            Action::Read(letter) if self.word.get(position).is_some_and(|own| own == letter) => {
                self.step(number, fact, Point { position: position + 1, ..next }, None);
            }
            Action::AtEnd | Action::Read(_) => {}
            Action::Push(symbol) => self.push(number, fact, symbol, next),
            Action::Pop(symbol) => self.pop(number, fact, Some(symbol), next),
            Action::PopAny => self.pop(number, fact, None, next),
        }
    }

    fn step(&mut self, earlier: usize, fact: Fact, at: Point, begins: Option<usize>) {
        self.found.push((Fact { at, ..fact }, Reason::Step { earlier, begins }));
    }

    /// Enters a stretch, and leaves it by each exit that is known already.
    fn push(&mut self, outer: usize, fact: Fact, symbol: StackSymbol<'a>, entry: Point) {
        let new = Stretch { symbol, callers: Vec::new(), exits: Vec::new() };
        let stretch = self.stretches.entry(entry).or_insert(new);
        stretch.callers.push((outer, fact.entry));
        self.found.push((Fact { entry, at: entry }, Reason::Entered));
        for &(inner, at) in &stretch.exits {
            self.found.push((Fact { at, ..fact }, Reason::Around { outer, inner }));
        }
    }

    /// Leaves a stretch, for each caller that is known so far.
    fn pop(&mut self, inner: usize, fact: Fact, wanted: Option<StackSymbol>, at: Point) {
        let Some(stretch) = self.stretches.get_mut(&fact.entry) else { return };
        if wanted.is_some_and(|symbol| symbol != stretch.symbol) {
            return;
        }
        stretch.exits.push((inner, at));
        for &(outer, entry) in &stretch.callers {
            self.found.push((Fact { entry, at }, Reason::Around { outer, inner }));
        }
    }

    fn transitions_to(&self, last: usize, budget: &Budget) -> Limited<Vec<usize>> {
        let mut transitions = Vec::new();
        let mut pending = vec![last];
        while let Some(fact) = pending.pop() {
            budget.spend(COST_OF_A_TURN)?;
            match self.facts[fact] {
                Reason::Entered => {}
                Reason::Step { earlier, begins } => {
                    transitions.extend(begins);
                    pending.push(earlier);
                }
                Reason::Around { outer, inner } => pending.extend([outer, inner]),
            }
        }
        transitions.reverse();
        Ok(transitions)
    }

    fn rejection(&self, machine: &Machine) -> Verdict {
        let points = self.facts.keys().map(|fact| fact.at);
        let at_states = points.filter(|point| point.node < machine.states.len());
        let read = at_states.clone().map(|point| point.position).max().unwrap_or(0);
        let states =
            at_states.filter(|point| point.position == read).map(|point| point.node).collect();
        Verdict::Rejected { read, states }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, machine};

    #[test]
    fn a_machine_that_can_push_for_ever_is_still_decided() {
        let machine = machine("start: q; stack: S; q, ε, S, q, S A; q, b, S, q, ε; q, a, A, q, ε");
        let verdict = |word: &str| {
            decide(&machine, &Vec::from_iter(word.chars().map(String::from)), &budget())
        };
        assert!(matches!(verdict("baa"), Ok(Verdict::Accepted(moves)) if moves == [0, 0, 1, 2, 2]));
        assert!(matches!(verdict("bab"), Ok(Verdict::Rejected { read: 2, .. })));
    }
}
