//! Top-down search through the configurations of a grammar's stack automaton.
//!
//! A configuration is a stack and a position. A terminal on top is matched against the input, and a
//! nonterminal is replaced by each of its bodies in turn.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::formal::grammar::{Grammar, ProductionId, Symbol, Terminal};
use crate::formal::limits::{Budget, Limited};
use crate::formal::shortest::Shortest;
use crate::formal::tree::{Order, ParseTree};

const COST_OF_A_VISIT: usize = 16;
const COST_OF_A_SYMBOL: usize = 4;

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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub position: usize,
    stack: StackId,
}

/// How the search gets from one visit to the next.
#[derive(Clone, Copy)]
pub struct Step {
    pub from: usize,
    /// None for a match.
    pub production: Option<ProductionId>,
}

pub struct Visit {
    pub configuration: Configuration,
    pub reached_by: Option<Step>,
    pub fate: Fate,
}

pub struct Search {
    /// In the order in which they are visited.
    pub visits: Vec<Visit>,
    stacks: Stacks,
    pub tree: Option<ParseTree>,
}

impl Search {
    /// The stack of a configuration, top first.
    pub fn stack(&self, configuration: Configuration) -> impl Iterator<Item = Symbol> {
        let layers = &self.stacks.layers;
        let downwards = |layer: &Layer| Some(layers[layer.below]);
        std::iter::successors(Some(layers[configuration.stack]), downwards)
            .map_while(|layer| layer.top)
    }

    /// The steps from the first visit to this one.
    pub fn way_to(&self, visit: usize) -> Vec<Step> {
        way_to(&self.visits, visit)
    }

    pub fn dead_ends(&self) -> usize {
        self.visits
            .iter()
            .filter(|visit| !matches!(visit.fate, Fate::Continued | Fate::Accepted))
            .count()
    }
}

pub fn search(
    grammar: &Grammar,
    word: &[Terminal],
    strategy: Strategy,
    budget: &Budget,
) -> Limited<Search> {
    let widest = grammar.rules().map(|rule| rule.body.len()).max().unwrap_or(0);
    let mut searcher = Searcher {
        grammar,
        word,
        prunes: strategy != Strategy::Descent,
        highest: 1 + (word.len() + 1) * grammar.nonterminals().len() * widest,
        stacks: Stacks::new(grammar),
        seen: FxHashSet::default(),
    };
    let stack = searcher.stacks.push(EMPTY_STACK, &[grammar.start().into()]);
    let mut frontier = VecDeque::from([(Configuration { position: 0, stack }, None)]);
    let mut visits = Vec::new();
    let mut tree = None;
    while let Some((configuration, reached_by)) = frontier.pop_front() {
        let fate = searcher.judge(configuration);
        let next = match fate {
            Fate::Continued => searcher.successors(configuration, visits.len()),
            _ => Vec::new(),
        };
        budget
            .spend(COST_OF_A_VISIT + next.len() * (COST_OF_A_VISIT + COST_OF_A_SYMBOL * widest))?;
        visits.push(Visit { configuration, reached_by, fate });
        if fate == Fate::Accepted {
            let way = way_to(&visits, visits.len() - 1);
            let productions = way.into_iter().filter_map(|step| step.production);
            tree = Some(ParseTree::from_derivation(grammar, Order::Leftmost, productions));
            break;
        }
        if strategy == Strategy::BreadthFirst {
            frontier.extend(next);
        } else {
            for successor in next.into_iter().rev() {
                frontier.push_front(successor);
            }
        }
    }
    Ok(Search { visits, stacks: searcher.stacks, tree })
}

fn way_to(visits: &[Visit], visit: usize) -> Vec<Step> {
    let back = std::iter::successors(visits[visit].reached_by, |step| visits[step.from].reached_by);
    let mut steps = Vec::from_iter(back);
    steps.reverse();
    steps
}

struct Searcher<'a> {
    grammar: &'a Grammar,
    word: &'a [Terminal],
    prunes: bool,
    /// A smallest tree has no nonterminal twice over the same terminals, which bounds its stack by this.
    highest: usize,
    stacks: Stacks,
    seen: FxHashSet<Configuration>,
}

impl Searcher<'_> {
    fn judge(&mut self, configuration: Configuration) -> Fate {
        let Layer { top, height, needs, .. } = self.stacks.layers[configuration.stack];
        let rest = &self.word[configuration.position..];
        if top.is_none() && rest.is_empty() {
            return Fate::Accepted;
        }
        if self.prunes && (needs > rest.len() as u64 || height > self.highest) {
            return Fate::TooLong;
        }
        if self.prunes && !self.seen.insert(configuration) {
            return Fate::SeenBefore;
        }
        match top {
            Some(Symbol::Nonterminal(_)) => Fate::Continued,
            Some(Symbol::Terminal(wanted)) if rest.first() == Some(&wanted) => Fate::Continued,
            _ => Fate::Stuck,
        }
    }

    /// Where a configuration leads that is not stuck. `from` is the number of its visit.
    fn successors(
        &mut self,
        Configuration { position, stack }: Configuration,
        from: usize,
    ) -> Vec<(Configuration, Option<Step>)> {
        let Layer { top, below, .. } = self.stacks.layers[stack];
        let Some(Symbol::Nonterminal(a)) = top else {
            let matched = Configuration { position: position + 1, stack: below };
            return vec![(matched, Some(Step { from, production: None }))];
        };
        let mut expansions = Vec::new();
        for &id in self.grammar.alternatives(a) {
            let stack = self.stacks.push(below, &self.grammar.production(id).body);
            expansions.push((
                Configuration { position, stack },
                Some(Step { from, production: Some(id) }),
            ));
        }
        expansions
    }
}

/// Stacks share their lower parts, and equal stacks have one number. So none is ever copied or compared.
struct Stacks {
    layers: IndexSet<Layer, FxBuildHasher>,
    shortest: Shortest,
}

type StackId = usize;
const EMPTY_STACK: StackId = 0;

/// A symbol on top of another stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Layer {
    top: Option<Symbol>,
    below: StackId,
    height: usize,
    /// The length of the shortest word that the whole stack derives.
    needs: u64,
}

impl Stacks {
    fn new(grammar: &Grammar) -> Stacks {
        let empty = Layer { top: None, below: EMPTY_STACK, height: 0, needs: 0 };
        Stacks { layers: IndexSet::from_iter([empty]), shortest: Shortest::of(grammar) }
    }

    /// The first of the symbols ends up on top.
    fn push(&mut self, mut stack: StackId, symbols: &[Symbol]) -> StackId {
        for &symbol in symbols.iter().rev() {
            let Layer { height, needs, .. } = self.layers[stack];
            let needs = needs.saturating_add(self.shortest.length(symbol).unwrap_or(u64::MAX));
            let layer = Layer { top: Some(symbol), below: stack, height: height + 1, needs };
            (stack, _) = self.layers.insert_full(layer);
        }
        stack
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar, word};

    #[test]
    fn only_pruning_gets_past_a_left_recursion() {
        let grammar = grammar("S -> S a | b");
        let run = |strategy| {
            search(&grammar, &word(&grammar, "baa"), strategy, &budget().with_steps(9999))
        };
        assert!(run(Strategy::Descent).is_err());
        assert!(run(Strategy::DepthFirst).unwrap().tree.is_some());
        assert!(run(Strategy::BreadthFirst).unwrap().tree.is_some());
    }
}
