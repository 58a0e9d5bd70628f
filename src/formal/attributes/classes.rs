//! The classes of attribute grammars that one pass over the tree can evaluate.

use std::collections::BTreeSet;

use super::dependencies::{Attribute, AttributeGrammar, Dependency, HEAD};
use crate::formal::grammar::{Nonterminal, ProductionId};
use crate::formal::graph;

/// Why a grammar is not in a class: a path of dependencies in one production, and what is wrong with it.
pub struct Violation {
    pub path: Vec<Dependency>,
    pub fault: Fault,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Cycle,
    /// An inherited attribute needs one of a sibling to its right.
    RightSibling,
    /// An inherited attribute needs a synthesized one of its own node, or of its parent.
    OwnResult,
    /// Siblings need each other.
    Siblings,
}

/// An inherited attribute, if there is any, so that the grammar is not S-attributed.
pub fn some_inherited(grammar: &AttributeGrammar) -> Option<(Nonterminal, &Attribute)> {
    grammar.grammar.nonterminals().find_map(|a| {
        let inherited = grammar.attributes[a.index()].iter().find(|each| each.is_inherited)?;
        Some((a, inherited))
    })
}

/// Whether one pass from left to right can evaluate it.
pub fn l_attributed(grammar: &AttributeGrammar) -> Result<(), Violation> {
    for &dependency in grammar.dependencies.iter().flatten() {
        let Dependency { from, to, .. } = dependency;
        if to.position != HEAD && to.position < from.position {
            return Err(Violation { path: vec![dependency], fault: Fault::RightSibling });
        }
    }
    one_visit_suffices(grammar)
}

/// Whether one depth-first pass can evaluate it, and then for each production the order in which
/// to visit its children. That is an order of its *sibling graph*.
pub fn one_sweep(grammar: &AttributeGrammar) -> Result<Vec<Vec<usize>>, Violation> {
    one_visit_suffices(grammar)?;
    let mut orders = Vec::new();
    for (id, _) in grammar.grammar.productions() {
        let sorted = sort(grammar, id, grammar.members(id).len(), between_siblings);
        let mut order = sorted.map_err(|path| Violation { path, fault: Fault::Siblings })?;
        order.retain(|&position| position != HEAD);
        orders.push(order);
    }
    Ok(orders)
}

fn between_siblings(&Dependency { from, to, .. }: &Dependency) -> Option<Need> {
    let are_siblings = from.position != HEAD && to.position != HEAD && from.position != to.position;
    are_siblings.then_some(Need { node: to.position, needs: from.position })
}

/// The arcs of a production's sibling graph: each from a child to one that needs it, by their positions.
pub fn sibling_arcs(grammar: &AttributeGrammar, id: ProductionId) -> Vec<[usize; 2]> {
    let needs = grammar.dependencies[id.index()].iter().filter_map(between_siblings);
    BTreeSet::from_iter(needs.map(|Need { node, needs }| [needs, node])).into_iter().collect()
}

/// Looks for the faults that rule out any evaluation in which each node is visited once.
fn one_visit_suffices(grammar: &AttributeGrammar) -> Result<(), Violation> {
    for (id, _) in grammar.grammar.productions() {
        let occurrences = grammar.occurrences(id);
        let need = |dependency: &Dependency| {
            Some(Need {
                node: occurrences.node(dependency.to),
                needs: occurrences.node(dependency.from),
            })
        };
        if let Err(path) = sort(grammar, id, occurrences.all.len(), need) {
            return Err(Violation { path, fault: Fault::Cycle });
        }
    }
    for &dependency in grammar.dependencies.iter().flatten() {
        let Dependency { production, from, to } = dependency;
        let is_own_or_parents = from.position == to.position || from.position == HEAD;
        if to.position != HEAD
            && is_own_or_parents
            && !grammar.attribute(production, from).is_inherited
        {
            return Err(Violation { path: vec![dependency], fault: Fault::OwnResult });
        }
    }
    Ok(())
}

#[derive(PartialEq)]
struct Need {
    node: usize,
    needs: usize,
}

/// An order of so many nodes in which each comes after those that it needs; or else the dependencies of a
/// cycle. `need_of` says what a dependency of the production means for the nodes.
fn sort(
    grammar: &AttributeGrammar,
    id: ProductionId,
    nodes: usize,
    need_of: impl Fn(&Dependency) -> Option<Need>,
) -> Result<Vec<usize>, Vec<Dependency>> {
    let dependencies = &grammar.dependencies[id.index()];
    let mut needed = vec![Vec::new(); nodes];
    for Need { node, needs } in dependencies.iter().filter_map(&need_of) {
        needed[node].push(needs);
    }
    let Some(start) = graph::on_cycle(&needed).iter().position(|&is_on| is_on) else {
        return Ok(graph::components(&needed).members.concat());
    };
    let cycle = graph::shortest_path(&needed, start, start).expect("it is on a cycle");
    let cause = |&[node, needs]: &[usize; 2]| {
        dependencies.iter().find(|dependency| need_of(dependency) == Some(Need { node, needs }))
    };
    Err(cycle.array_windows().filter_map(cause).copied().collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::attributes::dependencies::example;

    #[test]
    fn a_sweep_may_go_from_right_to_left() {
        let grammar = example("S -> A A; A -> a", &["2s>1i 1s>0s", "0i>0s"]);
        assert_eq!(l_attributed(&grammar).err().unwrap().fault, Fault::RightSibling);
        assert_eq!(one_sweep(&grammar).ok().unwrap(), [vec![2, 1], vec![]]);
    }

    #[test]
    fn siblings_that_need_each_other_take_more_than_a_sweep() {
        let grammar = example("S -> A A; A -> a", &["2s>1i 1s>2i", ""]);
        assert_eq!(one_sweep(&grammar).err().unwrap().fault, Fault::Siblings);
    }
}
