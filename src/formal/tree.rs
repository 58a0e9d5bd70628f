//! Parse trees and derivations. Trees are flat, so one that is 100,000 deep is no trouble.

use std::ops::Range;

use super::grammar::{Grammar, ProductionId, Symbol};

/// A parse tree. Its leaves may still be nonterminals.
#[derive(Clone, Debug)]
pub struct ParseTree {
    pub(crate) nodes: Vec<Node>,
}

/// The number of a tree's first node.
pub(crate) const ROOT: usize = 0;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub symbol: Symbol,
    /// None for a leaf.
    pub production: Option<ProductionId>,
    pub children: Range<usize>,
}

impl Node {
    fn leaf(symbol: Symbol) -> Node {
        Node { symbol, production: None, children: 0..0 }
    }
}

/// Which nonterminal a derivation rewrites at each step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Leftmost,
    Rightmost,
}

impl Order {
    /// Pushes children so that the one to rewrite first is on top.
    fn push(self, stack: &mut Vec<usize>, children: impl DoubleEndedIterator<Item = usize>) {
        match self {
            Order::Leftmost => stack.extend(children.rev()),
            Order::Rightmost => stack.extend(children),
        }
    }
}

impl ParseTree {
    /// The start symbol alone.
    pub(crate) fn start(grammar: &Grammar) -> ParseTree {
        ParseTree { nodes: vec![Node::leaf(grammar.start().into())] }
    }

    /// Gives a leaf its children.
    pub(crate) fn expand(
        &mut self,
        grammar: &Grammar,
        leaf: usize,
        production: ProductionId,
    ) -> Range<usize> {
        let body = &grammar.production(production).body;
        let children = self.nodes.len()..self.nodes.len() + body.len();
        self.nodes.extend(body.iter().copied().map(Node::leaf));
        self.nodes[leaf].production = Some(production);
        self.nodes[leaf].children = children.clone();
        children
    }

    pub(crate) fn from_derivation(
        grammar: &Grammar,
        order: Order,
        productions: impl IntoIterator<Item = ProductionId>,
    ) -> ParseTree {
        let mut tree = ParseTree::start(grammar);
        tree.derive_from(grammar, ROOT, order, productions);
        tree
    }

    /// Grows a leaf by the steps of a derivation.
    pub(crate) fn derive_from(
        &mut self,
        grammar: &Grammar,
        leaf: usize,
        order: Order,
        productions: impl IntoIterator<Item = ProductionId>,
    ) {
        let mut pending = vec![leaf];
        for production in productions {
            let node = pending.pop().expect("a derivation has a nonterminal for each step");
            let children = self.expand(grammar, node, production);
            let open = children.filter(|&child| self.nodes[child].symbol.nonterminal().is_some());
            order.push(&mut pending, open);
        }
    }

    /// All nodes, each before its children.
    fn preorder(&self, order: Order) -> Vec<usize> {
        let mut visited = Vec::new();
        let mut pending = vec![ROOT];
        while let Some(node) = pending.pop() {
            visited.push(node);
            order.push(&mut pending, self.nodes[node].children.clone());
        }
        visited
    }

    /// The nodes that have a production, in the order in which a derivation rewrites them.
    pub(crate) fn rewritten(&self, order: Order) -> Vec<usize> {
        let mut nodes = self.preorder(order);
        nodes.retain(|&node| self.nodes[node].production.is_some());
        nodes
    }

    /// The productions of the leftmost derivation, which determine the tree.
    pub fn leftmost_derivation(&self) -> Vec<ProductionId> {
        let nodes = self.preorder(Order::Leftmost);
        nodes.into_iter().filter_map(|node| self.nodes[node].production).collect()
    }

    /// The leaves, from left to right.
    pub fn frontier(&self) -> Vec<Symbol> {
        let nodes = self.preorder(Order::Leftmost).into_iter().map(|node| &self.nodes[node]);
        nodes.filter(|node| node.production.is_none()).map(|leaf| leaf.symbol).collect()
    }

    /// Rewrites these nodes in turn. Gives each step's production, and the sentential form after it.
    pub(crate) fn forms(
        &self,
        steps: &[usize],
    ) -> impl Iterator<Item = (ProductionId, Vec<Symbol>)> {
        let mut form = vec![ROOT];
        steps.iter().map(move |&node| {
            let at = form.iter().position(|&other| other == node).expect("its parent came first");
            form.splice(at..=at, self.nodes[node].children.clone());
            (self.nodes[node].production.expect("it is rewritten"), self.symbols(&form))
        })
    }

    fn symbols(&self, nodes: &[usize]) -> Vec<Symbol> {
        nodes.iter().map(|&node| self.nodes[node].symbol).collect()
    }
}

/// A derivation that may rewrite any nonterminal at each step.
pub(crate) struct Derivation<'a> {
    grammar: &'a Grammar,
    pub tree: ParseTree,
    /// The nodes of the current sentential form, and those rewritten so far.
    form: Vec<usize>,
    pub steps: Vec<usize>,
}

impl<'a> Derivation<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Derivation { grammar, tree: ParseTree::start(grammar), form: vec![ROOT], steps: Vec::new() }
    }

    pub fn symbol(&self, position: usize) -> Symbol {
        self.tree.nodes[self.form[position]].symbol
    }

    /// Rewrites the symbol at a position of the form, which must be the production's head.
    pub fn apply(&mut self, production: ProductionId, position: usize) {
        let node = self.form[position];
        self.steps.push(node);
        let children = self.tree.expand(self.grammar, node, production);
        self.form.splice(position..=position, children);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{grammar, names};

    #[test]
    fn one_tree_has_a_leftmost_and_a_rightmost_derivation() {
        let grammar = grammar("S -> A B; A -> a; B -> b");
        let tree =
            ParseTree::from_derivation(&grammar, Order::Leftmost, (0..3).map(ProductionId::new));
        let steps = tree.rewritten(Order::Rightmost);
        let forms = Vec::from_iter(tree.forms(&steps).map(|(_, form)| names(&grammar, form)));
        assert_eq!(forms, ["A B", "A b", "a b"]);
        assert_eq!(names(&grammar, tree.frontier()), "a b");
    }
}
