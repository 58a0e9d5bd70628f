//! A tree that grows. All its nodes are there from the start, each with the step at which it appears.

use crate::formal::grammar::{ProductionId, Symbol};
use crate::formal::tree::ROOT;
use crate::formal::{Grammar, ParseTree};
use crate::render::{Tree, TreeNode};

/// The first node is never shown. It holds the trees of a forest side by side.
const GROUND: usize = 0;
const NEVER: usize = usize::MAX;

pub struct Growth<'a> {
    grammar: &'a Grammar,
    tree: Tree,
    births: Vec<usize>,
    /// Each step, with a node that it works on.
    touches: Vec<(usize, usize)>,
}

impl<'a> Growth<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut growth =
            Growth { grammar, tree: Tree::default(), births: vec![NEVER], touches: Vec::new() };
        growth.tree.add(None, TreeNode::default());
        growth
    }

    /// A node without a parent so far.
    pub fn sprout(&mut self, symbol: impl Into<Symbol>, step: usize) -> usize {
        let symbol = symbol.into();
        self.add(self.grammar.name(symbol), symbol.terminal().is_some(), step)
    }

    fn add(&mut self, label: &str, is_terminal: bool, step: usize) -> usize {
        self.births.push(step);
        self.tree.add(None, TreeNode { is_terminal, ..TreeNode::labelled(label) })
    }

    pub fn attach(&mut self, parent: usize, child: usize) {
        self.tree.nodes[parent].children.push(child);
    }

    /// A node that has ended without children derives ε.
    pub fn finish(&mut self, node: usize, step: usize) {
        if self.tree.nodes[node].children.is_empty() {
            let epsilon = self.add("ε", true, step);
            self.attach(node, epsilon);
        }
    }

    pub fn touch(&mut self, node: usize, step: usize) {
        self.touches.push((step, node));
    }

    /// The tree after a step. `roots` are the nodes that never get a parent.
    pub fn after(mut self, step: usize, roots: Vec<usize>) -> Tree {
        self.tree.nodes[GROUND].children = roots;
        for (node, birth) in self.tree.nodes.iter_mut().zip(self.births) {
            node.is_hidden = birth > step;
        }
        for (when, node) in self.touches {
            self.tree.nodes[node].is_marked |= when == step;
        }
        self.tree
    }
}

/// A tree that grows from its root, as a leftmost derivation does.
pub struct Downwards<'a> {
    growth: Growth<'a>,
    root: usize,
    /// The leaves that are still to be expanded or matched, the leftmost last.
    open: Vec<usize>,
}

impl<'a> Downwards<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut growth = Growth::new(grammar);
        let root = growth.sprout(grammar.start(), 0);
        Downwards { growth, root, open: vec![root] }
    }

    /// Expands the leftmost open leaf by a production, or with none matches it.
    pub fn take(&mut self, production: Option<ProductionId>, step: usize) {
        let leaf = self.open.pop().expect("the parser has a symbol on its stack");
        self.growth.touch(leaf, step);
        let Some(production) = production else { return };
        let mut children = Vec::new();
        for &symbol in &self.growth.grammar.production(production).body {
            let child = self.growth.sprout(symbol, step);
            self.growth.attach(leaf, child);
            children.push(child);
        }
        self.growth.finish(leaf, step);
        self.open.extend(children.into_iter().rev());
    }

    pub fn after(self, step: usize) -> Tree {
        self.growth.after(step, vec![self.root])
    }
}

/// A forest that grows from its leaves, by shifts and reductions.
pub struct Upwards<'a> {
    growth: Growth<'a>,
    roots: Vec<usize>,
}

impl<'a> Upwards<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Upwards { growth: Growth::new(grammar), roots: Vec::new() }
    }

    pub fn shift(&mut self, symbol: impl Into<Symbol>, step: usize) {
        let leaf = self.growth.sprout(symbol, step);
        self.growth.touch(leaf, step);
        self.roots.push(leaf);
    }

    /// Joins the last trees under a new node.
    pub fn reduce(&mut self, head: impl Into<Symbol>, length: usize, step: usize) {
        self.reduce_at(self.roots.len() - length, head, length, step);
    }

    pub fn reduce_at(&mut self, first: usize, head: impl Into<Symbol>, length: usize, step: usize) {
        let parent = self.growth.sprout(head, step);
        for child in self.roots.splice(first..first + length, [parent]) {
            self.growth.attach(parent, child);
        }
        self.growth.finish(parent, step);
        self.growth.touch(parent, step);
    }

    pub fn after(self, step: usize) -> Tree {
        self.growth.after(step, self.roots)
    }
}

/// A finished tree as a chart knows it after a step. The node over the terminals from i to j appears at
/// `birth(i, j)`.
pub fn by_extents(
    grammar: &Grammar,
    tree: &ParseTree,
    birth: impl Fn(usize, usize) -> usize,
    step: usize,
) -> Tree {
    let mut forest = Upwards::new(grammar);
    let mut position = 0;
    // Each node is met twice. The second time, it comes with the position at which it has started.
    let mut pending = vec![(ROOT, None)];
    while let Some((number, start)) = pending.pop() {
        let node = &tree.nodes[number];
        if node.production.is_none() {
            forest.shift(node.symbol, birth(position, position + 1));
            position += 1;
        } else if let Some(start) = start {
            forest.reduce(node.symbol, node.children.len(), birth(start, position));
        } else {
            pending.push((number, Some(position)));
            pending.extend(node.children.clone().rev().map(|child| (child, None)));
        }
    }
    forest.after(step)
}
