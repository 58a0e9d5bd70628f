//! Knuth's exact test for circularity, which can take exponential time.
//!
//! The *summary* of a subtree says which attributes of its root depend on which others. For each production
//! and each choice of a summary for each child, the summaries are pasted into the production's dependency
//! graph. That either has a cycle, or gives a summary for the head. This goes on until no summary is new.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::dependencies::{AttributeGrammar, HEAD, Occurrence, Occurrences};
use crate::formal::grammar::{Grammar, Nonterminal, ProductionId};
use crate::formal::limits::{Budget, Limited};
use crate::formal::shortest::Shortest;
use crate::formal::tree::{Order, ParseTree, ROOT};
use crate::formal::{graph, health, relations};

const COST_OF_A_CHOICE: usize = 64;
/// In the tree that is shown, the leaves after so many nodes stay nonterminals.
const MOST_NODES: usize = 2000;

/// A tree in which an attribute depends on itself.
pub struct Circularity {
    pub tree: ParseTree,
    /// The node whose production closes the cycle, and the cycle among that production's attributes.
    pub node: usize,
    pub production: ProductionId,
    pub cycle: Vec<Occurrence>,
}

/// Each (a, b) such that attribute b depends on attribute a.
type Summary = BTreeSet<(usize, usize)>;

/// The summaries of a nonterminal, each with the leftmost derivation of a subtree that has it.
type Summaries = IndexMap<Summary, Vec<ProductionId>>;

pub fn find(attributed: &AttributeGrammar, budget: &Budget) -> Limited<Option<Circularity>> {
    let grammar = &attributed.grammar;
    let useful = health::useful_part(grammar);
    let mut known = vec![Summaries::new(); grammar.nonterminals().len()];
    let mut changed = true;
    while changed {
        changed = false;
        for (id, rule) in grammar.productions().filter(|(_, rule)| useful.has_production(rule)) {
            let occurrences = attributed.occurrences(id);
            let children = Vec::from_iter(rule.nonterminals().map(|(_, b)| b));
            let counts = Vec::from_iter(children.iter().map(|b| known[b.index()].len()));
            for choice in choices(&counts) {
                let mut summaries = Vec::new();
                let mut derivation = vec![id];
                for (b, index) in children.iter().zip(choice) {
                    let (summary, subtree) =
                        known[b.index()].get_index(index).expect("it is counted");
                    summaries.push(summary);
                    derivation.extend(subtree);
                }
                budget.spend(COST_OF_A_CHOICE + occurrences.all.len().pow(2) + derivation.len())?;

                let pasted = paste(attributed, id, &occurrences, &summaries);
                if let Some(cycle) = cycle_in(&pasted, &occurrences) {
                    let (tree, node) = tree_around(grammar, &derivation);
                    return Ok(Some(Circularity { tree, node, production: id, cycle }));
                }
                let summary = summary_of_head(&pasted, &occurrences);
                if !known[rule.head.index()].contains_key(&summary) {
                    known[rule.head.index()].insert(summary, derivation);
                    changed = true;
                }
            }
        }
    }
    Ok(None)
}

/// Each way to pick an index below each count.
fn choices(counts: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let total = counts.iter().copied().fold(1, usize::saturating_mul);
    (0..total).map(move |mut number| {
        let mut digits = Vec::new();
        for count in counts {
            digits.push(number % count);
            number /= count;
        }
        digits
    })
}

/// A production's dependency graph, with its children's summaries in it.
fn paste(
    attributed: &AttributeGrammar,
    id: ProductionId,
    occurrences: &Occurrences,
    children: &[&Summary],
) -> Vec<Vec<usize>> {
    let mut successors = vec![Vec::new(); occurrences.all.len()];
    for dependency in &attributed.dependencies[id.index()] {
        successors[occurrences.node(dependency.from)].push(occurrences.node(dependency.to));
    }
    for (position, summary) in (HEAD + 1..).zip(children) {
        let node = |attribute: usize| occurrences.node(Occurrence { position, attribute });
        for &(from, to) in summary.iter() {
            successors[node(from)].push(node(to));
        }
    }
    successors
}

fn cycle_in(successors: &[Vec<usize>], occurrences: &Occurrences) -> Option<Vec<Occurrence>> {
    let cycle =
        (0..successors.len()).find_map(|node| graph::shortest_path(successors, node, node))?;
    Some(cycle.into_iter().map(|node| occurrences.all[node]).collect())
}

/// The head's attributes are the first nodes, so their numbers as nodes are their own.
fn summary_of_head(successors: &[Vec<usize>], occurrences: &Occurrences) -> Summary {
    let count = occurrences.all.partition_point(|occurrence| occurrence.position == HEAD);
    let mut summary = Summary::new();
    for from in 0..count {
        let is_reached = graph::reached_from(successors, successors[from].iter().copied());
        summary.extend((0..count).filter(|&to| is_reached[to]).map(|to| (from, to)));
    }
    summary
}

/// A whole tree that has the subtree of this derivation in it, and the root of that subtree.
fn tree_around(grammar: &Grammar, derivation: &[ProductionId]) -> (ParseTree, usize) {
    let shortest = Shortest::of(grammar);
    let mut tree = ParseTree::start(grammar);
    let mut node = ROOT;
    for &[a, b] in way_down(grammar, grammar.production(derivation[0]).head).array_windows() {
        let (production, at) =
            step_down(grammar, &shortest, a, b).expect("the way follows productions");
        node = tree.expand(grammar, node, production).start + at;
    }
    tree.derive_from(grammar, node, Order::Leftmost, derivation.iter().copied());

    for leaf in 0..MOST_NODES {
        let Some(open) = tree.nodes.get(leaf).filter(|node| node.production.is_none()) else {
            continue;
        };
        if let Some(production) = open.symbol.nonterminal().and_then(|a| shortest.production(a)) {
            tree.expand(grammar, leaf, production);
        }
    }
    (tree, node)
}

/// The nonterminals on a shortest way from the start symbol down to a useful one.
fn way_down(grammar: &Grammar, wanted: Nonterminal) -> Vec<Nonterminal> {
    if wanted == grammar.start() {
        return vec![wanted];
    }
    let mentions = relations::mentions(&health::useful_part(grammar));
    let path = graph::shortest_path(&mentions, grammar.start().index(), wanted.index());
    path.expect("it is useful").into_iter().map(Nonterminal::new).collect()
}

/// A productive production of `a` that has `b` in its body, and where.
fn step_down(
    grammar: &Grammar,
    shortest: &Shortest,
    a: Nonterminal,
    b: Nonterminal,
) -> Option<(ProductionId, usize)> {
    grammar.alternatives(a).iter().find_map(|&id| {
        let body = &grammar.production(id).body;
        shortest.length_of(body)?;
        Some((id, body.iter().position(|&symbol| symbol == b.into())?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::attributes::dependencies::example;
    use crate::formal::testing::{budget, derivation};

    #[test]
    fn only_one_subtree_closes_the_cycle() {
        let circular = example("S -> A; A -> a | b", &["1s>1i", "", "0i>0s"]);
        let found = find(&circular, &budget()).unwrap().unwrap();
        assert_eq!(derivation(&circular.grammar, &found.tree), "S -> A; A -> b");

        let harmless = example("S -> A; A -> a | b", &["1s>1i", "", ""]);
        assert!(find(&harmless, &budget()).unwrap().is_none());
    }
}
