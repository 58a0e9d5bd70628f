//! From an automaton back to an expression.
//!
//! State elimination and the solving of equations are one computation, written down in two ways. The
//! arcs out of a state q are the equation `Xq = α Xq | β Xr | …`. Arden's rule turns that into
//! `Xq = α* β Xr | …`, and substituting it into the other equations is eliminating q.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::automaton::Automaton;
use super::expression::{Expression, Shape, one_or};
use crate::formal::limits::{Budget, Limited};

const COST_OF_AN_ARC: usize = 64;
/// Of each node of an expression that is joined, and of one that is kept to be shown.
const COST_OF_A_NODE: usize = 4;
const COST_OF_A_SHOWN_NODE: usize = 16;

/// The automaton gets a new start and a new end, which are never eliminated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node {
    Start,
    State(usize),
    End,
}

/// The arcs out of one node, by target.
pub type Arcs = BTreeMap<Node, Expression>;

/// The arcs of the start and of each state that is left.
pub type Graph = BTreeMap<Node, Arcs>;

pub struct Step {
    pub state: usize,
    /// Its own arcs, with its loop folded in.
    pub solved: Arcs,
    pub remaining: Graph,
}

pub struct Elimination {
    /// These two are empty unless they were asked for.
    pub initial: Graph,
    pub steps: Vec<Step>,
    pub result: Expression,
}

/// Eliminates the states in `order`, and then the others, each time one that adds the least to the labels.
pub fn eliminate(
    automaton: &Automaton,
    order: &[usize],
    keeps_steps: bool,
    budget: &Budget,
) -> Limited<Elimination> {
    let mut work = Work::of(automaton);
    let initial = if keeps_steps { work.graph() } else { Graph::new() };
    let mut steps = Vec::new();
    let mut order = order.iter().copied();
    while let Some(state) = order.next().or_else(|| work.cheapest()) {
        budget.spend(work.left.iter().map(|&state| 1 + work.arcs[state].len()).sum())?;
        let solved = work.solve(state);
        work.substitute(state, &solved, budget)?;
        if keeps_steps {
            budget.spend(work.size().saturating_mul(COST_OF_A_SHOWN_NODE))?;
            steps.push(Step { state, solved, remaining: work.graph() });
        }
    }
    let result = work.from_start.remove(&Node::End).unwrap_or_else(Expression::nothing);
    Ok(Elimination { initial, steps, result })
}

struct Work {
    left: BTreeSet<usize>,
    from_start: Arcs,
    /// By state: its arcs, and the nodes that have an arc to it.
    arcs: Vec<Arcs>,
    sources: Vec<BTreeSet<Node>>,
}

impl Work {
    fn of(automaton: &Automaton) -> Work {
        let count = automaton.states.len();
        let mut work = Work {
            left: (0..count).collect(),
            from_start: Arcs::new(),
            arcs: vec![Arcs::new(); count],
            sources: vec![BTreeSet::new(); count],
        };
        // All the letters between two states are one label from the start.
        let mut labels: BTreeMap<[usize; 2], IndexSet<Option<&str>>> = BTreeMap::new();
        for transition in automaton.transitions() {
            labels.entry([transition.from, transition.to]).or_default().insert(transition.letter);
        }
        for ([from, to], letters) in labels {
            let parts = letters
                .into_iter()
                .map(|letter| letter.map_or_else(Expression::epsilon, Expression::letter));
            work.add(Node::State(from), Node::State(to), one_or(Shape::Choice, parts.collect()));
        }
        for &state in &automaton.starts {
            work.add(Node::Start, Node::State(state), Expression::epsilon());
        }
        for state in automaton.finals() {
            work.add(Node::State(state), Node::End, Expression::epsilon());
        }
        work
    }

    fn arcs_of(&mut self, node: Node) -> &mut Arcs {
        match node {
            Node::Start => &mut self.from_start,
            Node::State(state) => &mut self.arcs[state],
            Node::End => unreachable!("no arc leaves the end"),
        }
    }

    /// Two arcs between the same nodes are one, with a choice.
    fn add(&mut self, from: Node, to: Node, label: Expression) {
        let arcs = self.arcs_of(from);
        let merged = match arcs.remove(&to) {
            Some(old) => Expression::choice([old, label]),
            None => label,
        };
        arcs.insert(to, merged);
        if let Node::State(state) = to {
            self.sources[state].insert(from);
        }
    }

    fn cheapest(&self) -> Option<usize> {
        self.left.iter().rev().copied().min_by_key(|&state| self.growth(state))
    }

    /// Delgado and Morais's estimate: each label into a state is copied for each way out, each label out
    /// of it for each way in, and its loop for each pair of them.
    fn growth(&self, state: usize) -> usize {
        let node = Node::State(state);
        let label_from = |source: &Node| match *source {
            Node::State(from) => self.arcs[from].get(&node),
            _ => self.from_start.get(&node),
        };
        let into = Vec::from_iter(
            self.sources[state].iter().filter(|&&from| from != node).filter_map(label_from),
        );
        let out = Vec::from_iter(
            self.arcs[state].iter().filter(|&(&to, _)| to != node).map(|(_, label)| label),
        );
        let again = Vec::from_iter(self.arcs[state].get(&node));
        let added = |labels: &[&Expression], copies: usize| {
            let weight = labels.iter().map(|label| label.weight).fold(0, usize::saturating_add);
            weight.saturating_mul(copies.saturating_sub(1))
        };
        let all = [
            added(&into, out.len()),
            added(&out, into.len()),
            added(&again, into.len() * out.len()),
        ];
        all.into_iter().fold(0, usize::saturating_add)
    }

    /// Takes a state's arcs out of the graph, and applies Arden's rule to them.
    fn solve(&mut self, state: usize) -> Arcs {
        self.left.remove(&state);
        let mut arcs = std::mem::take(&mut self.arcs[state]);
        let again =
            arcs.remove(&Node::State(state)).map_or_else(Expression::epsilon, Expression::star);
        for (&to, label) in &mut arcs {
            *label = Expression::sequence([again.clone(), label.clone()]);
            if let Node::State(target) = to {
                self.sources[target].remove(&Node::State(state));
            }
        }
        arcs
    }

    /// Replaces each arc into a state by one for each way on from it.
    fn substitute(&mut self, state: usize, solved: &Arcs, budget: &Budget) -> Limited<()> {
        for from in std::mem::take(&mut self.sources[state]) {
            let Some(into) = self.arcs_of(from).remove(&Node::State(state)) else { continue };
            for (&to, onward) in solved {
                let nodes = into.weight.saturating_add(onward.weight);
                budget
                    .spend(nodes.saturating_mul(COST_OF_A_NODE).saturating_add(COST_OF_AN_ARC))?;
                self.add(from, to, Expression::sequence([into.clone(), onward.clone()]));
            }
        }
        Ok(())
    }

    fn graph(&self) -> Graph {
        let mut graph = Graph::from([(Node::Start, self.from_start.clone())]);
        graph.extend(self.left.iter().map(|&state| (Node::State(state), self.arcs[state].clone())));
        graph
    }

    /// All the nodes that there have been, and the nodes of the expressions that there are.
    fn size(&self) -> usize {
        let labels = self.arcs.iter().chain([&self.from_start]).flat_map(Arcs::values);
        labels.map(|label| label.size).fold(self.arcs.len() + 2, usize::saturating_add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{automaton, budget};

    #[test]
    fn the_order_of_elimination_shapes_the_expression() {
        let automaton = automaton("start: A; final: B; A, a, B; B, b, A");
        let result =
            |order| eliminate(&automaton, order, false, &budget()).unwrap().result.to_string();
        assert_eq!(result(&[0, 1]), "a(ba)*");
        assert_eq!(result(&[1, 0]), "(ab)*a");
    }
}
