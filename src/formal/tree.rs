//! Parse trees and derivations. Trees are flat, so one that is 100,000 deep is no trouble.

use std::ops::Range;

use super::grammar::{Grammar, ProductionId, Symbol};

/// A parse tree. Its leaves may still be nonterminals.
#[derive(Clone, Debug)]
pub struct ParseTree {
    /// The root is the first.
    pub(crate) nodes: Vec<Node>,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub symbol: Symbol,
    pub production: Option<ProductionId>,
    pub children: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Leftmost,
    Rightmost,
}

impl ParseTree {
    pub(crate) fn leaf(symbol: Symbol) -> ParseTree {
        ParseTree { nodes: vec![Node { symbol, production: None, children: 0..0 }] }
    }

    /// Gives a leaf its children.
    pub(crate) fn expand(
        &mut self,
        grammar: &Grammar,
        node: usize,
        production: ProductionId,
    ) -> Range<usize> {
        let first = self.nodes.len();
        self.nodes.extend(grammar.production(production).body.iter().map(|&symbol| Node {
            symbol,
            production: None,
            children: 0..0,
        }));
        self.nodes[node] = Node {
            production: Some(production),
            children: first..self.nodes.len(),
            ..self.nodes[node]
        };
        first..self.nodes.len()
    }

    pub(crate) fn from_derivation(
        grammar: &Grammar,
        order: Order,
        productions: impl IntoIterator<Item = ProductionId>,
    ) -> ParseTree {
        let mut tree = ParseTree::leaf(grammar.start().into());
        tree.derive_from(grammar, 0, order, productions);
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
            let children = self
                .expand(grammar, node, production)
                .filter(|&child| self.nodes[child].symbol.nonterminal().is_some());
            order.push(&mut pending, children);
        }
    }

    /// The nodes that have a production, in the order in which a derivation rewrites them.
    pub(crate) fn rewritten(&self, order: Order) -> impl Iterator<Item = usize> {
        let mut pending = vec![0];
        let all = std::iter::from_fn(move || {
            pending
                .pop()
                .inspect(|&node| order.push(&mut pending, self.nodes[node].children.clone()))
        });
        all.filter(|&node| self.nodes[node].production.is_some())
    }

    /// The productions of the leftmost derivation, which determine the tree.
    pub fn leftmost_derivation(&self) -> Vec<ProductionId> {
        self.rewritten(Order::Leftmost).filter_map(|node| self.nodes[node].production).collect()
    }

    /// The leaves, from left to right.
    pub fn frontier(&self) -> Vec<Symbol> {
        let (mut pending, mut leaves) = (vec![0], Vec::new());
        while let Some(node) = pending.pop().map(|node| &self.nodes[node]) {
            leaves.extend(node.production.is_none().then_some(node.symbol));
            pending.extend(node.children.clone().rev());
        }
        leaves
    }

    /// The sentential form after each step that rewrites these nodes, with the step's production.
    pub(crate) fn forms(
        &self,
        steps: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = (ProductionId, Vec<Symbol>)> {
        steps.scan(vec![0], |form, node| {
            let at = form.iter().position(|&other| other == node)?;
            form.splice(at..=at, self.nodes[node].children.clone());
            Some((
                self.nodes[node].production?,
                form.iter().map(|&leaf| self.nodes[leaf].symbol).collect(),
            ))
        })
    }
}

impl Order {
    /// Pushes children so that the one to rewrite first is on top.
    fn push(self, stack: &mut Vec<usize>, children: impl DoubleEndedIterator<Item = usize>) {
        if self == Order::Leftmost { stack.extend(children.rev()) } else { stack.extend(children) }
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
        Derivation {
            grammar,
            tree: ParseTree::leaf(grammar.start().into()),
            form: vec![0],
            steps: Vec::new(),
        }
    }

    pub fn form(&self) -> Vec<Symbol> {
        self.form.iter().map(|&node| self.tree.nodes[node].symbol).collect()
    }

    pub fn symbol(&self, position: usize) -> Option<Symbol> {
        self.form.get(position).map(|&node| self.tree.nodes[node].symbol)
    }

    /// Rewrites the symbol at a position of the form, which must be the production's head.
    pub fn apply(&mut self, production: ProductionId, position: usize) {
        self.steps.push(self.form[position]);
        let children = self.tree.expand(self.grammar, self.form[position], production);
        self.form.splice(position..=position, children);
    }
}
