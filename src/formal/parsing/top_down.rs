//! Top-down search through the configurations of a grammar's stack automaton.
//!
//! A configuration is a stack and a position. A terminal on top is matched against the input, and a
//! nonterminal is replaced by each of its bodies in turn.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::super::grammar::{Grammar, ProductionId, Symbol, Terminal};
use super::super::limits::{Budget, Limited};
use super::super::shortest::Shortest;
use super::super::tree::{Order, ParseTree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    /// Depth first and with no pruning, which is what recursive descent with backtracking does. It
    /// does not end on a left-recursive grammar.
    Descent,
    DepthFirst,
    BreadthFirst,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Continued,
    Accepted,
    /// The stack and the input disagree, or only one of them is empty.
    Stuck,
    /// The stack needs more terminals than are left.
    TooLong,
    SeenBefore,
}

pub struct Visit {
    /// The visit before it, and the production that led here; none for a match.
    pub parent: Option<(usize, Option<ProductionId>)>,
    pub position: usize,
    stack: usize,
    pub fate: Fate,
}

/// A symbol on top of another stack. Stacks share their lower parts, and equal stacks have one number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Layer {
    top: Option<Symbol>,
    below: usize,
    height: usize,
    /// The length of the shortest word that the whole stack derives.
    needs: u64,
}

pub struct Search {
    /// In the order in which they are visited.
    pub visits: Vec<Visit>,
    stacks: IndexSet<Layer, FxBuildHasher>,
    pub tree: Option<ParseTree>,
}

impl Search {
    pub fn run(
        grammar: &Grammar,
        word: &[Terminal],
        strategy: Strategy,
        budget: &Budget,
    ) -> Limited<Search> {
        let shortest = Shortest::of(grammar);
        let empty = Layer { top: None, below: 0, height: 0, needs: 0 };
        let mut search =
            Search { visits: Vec::new(), stacks: [empty].into_iter().collect(), tree: None };
        // A smallest tree has no nonterminal twice over the same terminals, which bounds its stack.
        let widest = grammar.productions().map(|(_, rule)| rule.body.len()).max().unwrap_or(0);
        let highest = 1 + (word.len() + 1) * grammar.nonterminals().len() * widest;

        let start = search.push(0, &[grammar.start().into()], &shortest);
        let mut frontier = VecDeque::from([Visit {
            parent: None,
            position: 0,
            stack: start,
            fate: Fate::Continued,
        }]);
        let mut seen = FxHashSet::default();
        while let Some(mut visit) = frontier.pop_front() {
            let (Layer { top, below, height, needs }, position, number) =
                (search.stacks[visit.stack], visit.position, search.visits.len());
            let child = |production, position, stack| Visit {
                parent: Some((number, production)),
                position,
                stack,
                fate: Fate::Continued,
            };
            let mut children = Vec::new();
            match top {
                None if position == word.len() => visit.fate = Fate::Accepted,
                _ if strategy != Strategy::Descent
                    && (needs > (word.len() - position) as u64 || height > highest) =>
                {
                    visit.fate = Fate::TooLong
                }
                _ if strategy != Strategy::Descent && !seen.insert((position, visit.stack)) => {
                    visit.fate = Fate::SeenBefore
                }
                Some(Symbol::Terminal(top)) if word.get(position) == Some(&top) => {
                    children.push(child(None, position + 1, below))
                }
                Some(Symbol::Nonterminal(a)) => {
                    let expand = |&id: &ProductionId| {
                        child(
                            Some(id),
                            position,
                            search.push(below, &grammar.production(id).body, &shortest),
                        )
                    };
                    children.extend(grammar.alternatives(a).iter().map(expand));
                }
                _ => visit.fate = Fate::Stuck,
            }
            budget.spend(16 + children.len() * (16 + 4 * widest))?;
            let is_accepted = visit.fate == Fate::Accepted;
            search.visits.push(visit);
            if is_accepted {
                let path: Vec<_> =
                    std::iter::successors(search.visits[number].parent, |&(parent, _)| {
                        search.visits[parent].parent
                    })
                    .collect();
                search.tree = Some(ParseTree::from_derivation(
                    grammar,
                    Order::Leftmost,
                    path.iter().rev().filter_map(|step| step.1),
                ));
                break;
            }
            match strategy {
                Strategy::BreadthFirst => frontier.extend(children),
                _ => children.into_iter().rev().for_each(|child| frontier.push_front(child)),
            }
        }
        Ok(search)
    }

    fn push(&mut self, stack: usize, symbols: &[Symbol], shortest: &Shortest) -> usize {
        symbols.iter().rev().fold(stack, |below, &symbol| {
            let Layer { height, needs, .. } = self.stacks[below];
            let needs = needs.saturating_add(shortest.length(symbol).unwrap_or(u64::MAX));
            self.stacks.insert_full(Layer { top: Some(symbol), below, height: height + 1, needs }).0
        })
    }

    /// The stack of a visit, top first.
    pub fn stack(&self, visit: &Visit) -> impl Iterator<Item = Symbol> {
        std::iter::successors(Some(self.stacks[visit.stack]), |layer| {
            Some(self.stacks[layer.below])
        })
        .map_while(|layer| layer.top)
    }
}
