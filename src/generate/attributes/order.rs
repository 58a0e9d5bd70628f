//! The order in which the attributes of a tree are evaluated. It is that of the `evaluator`'s getters: each
//! attribute comes after those that its definition reads, from left to right.

use rustc_hash::FxHashSet;

use super::specification::{Definition, Referent, Specification};
use crate::formal::attributes::dependencies::{Attribute, HEAD, Occurrence};
use crate::formal::stack::deeper;
use crate::formal::tree::{Order, ROOT};
use crate::formal::{ParseTree, ProductionId};

/// An attribute of one node of a tree. The lexeme of a token is its attribute 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Instance {
    pub node: usize,
    pub attribute: usize,
}

pub struct Evaluation<'a> {
    pub target: Instance,
    pub definition: &'a Definition,
    pub reads: Vec<Instance>,
}

/// One of the nonterminals of the production at a node.
#[derive(Clone, Copy)]
struct Place {
    node: usize,
    position: usize,
}

struct Walk<'a> {
    specification: &'a Specification,
    tree: &'a ParseTree,
    /// By node, where it stands in its parent's production.
    places: Vec<Place>,
    is_known: FxHashSet<Instance>,
    done: Vec<Evaluation<'a>>,
}

pub fn evaluations<'a>(
    specification: &'a Specification,
    tree: &'a ParseTree,
) -> Vec<Evaluation<'a>> {
    let mut walk = Walk {
        specification,
        tree,
        places: vec![Place { node: ROOT, position: HEAD }; tree.nodes.len()],
        is_known: FxHashSet::default(),
        done: Vec::new(),
    };
    // A rightmost derivation, read backwards, has each node after its children.
    let mut nodes = tree.rewritten(if specification.goes_bottom_up() {
        Order::Rightmost
    } else {
        Order::Leftmost
    });
    if specification.goes_bottom_up() {
        nodes.reverse();
    }
    for &node in &nodes {
        for (position, child) in walk.members(node).into_iter().enumerate().skip(1) {
            walk.places[child] = Place { node, position };
        }
    }
    for node in nodes {
        for attribute in 0..walk.attributes(node).len() {
            walk.demand(Instance { node, attribute });
        }
    }
    walk.done
}

impl<'a> Walk<'a> {
    fn attributes(&self, node: usize) -> &'a [Attribute] {
        match self.tree.nodes[node].symbol.nonterminal() {
            Some(a) => &self.specification.dependencies.attributes[a.index()],
            None => &[],
        }
    }

    /// A node, and those of its children that are nonterminals.
    fn members(&self, node: usize) -> Vec<usize> {
        let children = self.tree.nodes[node].children.clone();
        let inner = children.filter(|&child| self.tree.nodes[child].production.is_some());
        [node].into_iter().chain(inner).collect()
    }

    fn demand(&mut self, target: Instance) {
        let Some(attribute) = self.attributes(target.node).get(target.attribute) else { return };
        if !self.is_known.insert(target) {
            return;
        }
        let Place { node: definer, position } = if attribute.is_inherited {
            self.places[target.node]
        } else {
            Place { node: target.node, position: HEAD }
        };
        let production = self.tree.nodes[definer].production.expect("it is a nonterminal");
        let definition = self
            .specification
            .definition(production, Occurrence { position, attribute: target.attribute });
        let members = self.members(definer);
        let mut reads = Vec::new();
        for reference in &definition.references {
            let read = match reference.referent {
                Referent::Attribute(Occurrence { position, attribute }) => {
                    Instance { node: members[position], attribute }
                }
                Referent::Token { at } => {
                    Instance { node: self.tree.nodes[definer].children.start + at, attribute: 0 }
                }
                Referent::Lexeme { .. } => continue,
            };
            if !reads.contains(&read) {
                reads.push(read);
                deeper(|| self.demand(read));
            }
        }
        self.done.push(Evaluation { target, definition, reads });
    }
}

impl Specification {
    /// The definitions that a production has for one of its nonterminals, each after those of them that
    /// it reads.
    pub fn definitions_in_order(&self, id: ProductionId, position: usize) -> Vec<&Definition> {
        let own = &self.rules[id.index()].definitions;
        let mut targets =
            Vec::from_iter(own.iter().map(|it| it.target).filter(|it| it.position == position));
        targets.sort();
        let mut ordered = Vec::new();
        let mut unvisited = targets.clone();
        for target in targets {
            self.add_in_order(id, target, &mut unvisited, &mut ordered);
        }
        ordered
    }

    fn add_in_order<'a>(
        &'a self,
        id: ProductionId,
        target: Occurrence,
        unvisited: &mut Vec<Occurrence>,
        ordered: &mut Vec<&'a Definition>,
    ) {
        let Some(at) = unvisited.iter().position(|&other| other == target) else { return };
        unvisited.remove(at);
        let definition = self.definition(id, target);
        for read in definition.references.iter().filter_map(|reference| reference.occurrence()) {
            deeper(|| self.add_in_order(id, read, unvisited, ordered));
        }
        ordered.push(definition);
    }
}
