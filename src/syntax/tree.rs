//! The syntax tree, and the listener that builds it from the parser's moves.

use std::ops::Range;

use super::Token;
use super::parser::{Listener, Move, Parser, Stack};
use super::table::{NodeStart, Rule, Symbol};

/// A syntax tree, in flat arrays. A node whose only child would be another node is left out, so
/// that `x` is one `Primary` and not a chain of fourteen rules.
#[derive(Default)]
pub struct Tree {
    nodes: Vec<Node>,
    children: Vec<Child>,
    /// The items of the file.
    pub top: Vec<Child>,
}

struct Node {
    rule: Rule,
    /// Where its children are in `Tree::children`.
    children: Range<u32>,
}

#[derive(Clone, Copy, Debug)]
pub enum Child {
    Token(u32),
    Node(u32),
}

impl Tree {
    /// The tree of `tokens`, which end in `End`; none if they do not fit the grammar.
    pub fn of(tokens: &[Token]) -> Option<Tree> {
        let mut parser = Parser::at_start();
        let mut builder = TreeBuilder::default();
        for token in tokens {
            if !parser.take(token.kind, &mut builder) {
                return None;
            }
        }
        Some(builder.tree)
    }

    pub fn rule(&self, node: u32) -> Rule {
        self.nodes[node as usize].rule
    }

    pub fn children(&self, node: u32) -> &[Child] {
        let Range { start, end } = self.nodes[node as usize].children;
        &self.children[start as usize..end as usize]
    }
}

#[derive(Default)]
struct TreeBuilder {
    tree: Tree,
    /// The nodes whose symbols are still on the parser's stack, outermost first.
    open: Vec<OpenNode>,
    /// The tokens and whole nodes that have no parent yet.
    finished: Vec<Child>,
    tokens_matched: u32,
}

#[derive(Clone, Copy)]
struct OpenNode {
    rule: Rule,
    /// How many symbols lay below its nonterminal. It is whole once one of those comes to the top.
    height: u32,
    /// Where its children begin in `TreeBuilder::finished`.
    first_child: u32,
}

impl Listener for TreeBuilder {
    #[inline(always)]
    fn on_move(&mut self, _: Symbol, below: &Stack, next: Move) {
        let height = below.height() as u32;
        while let Some(node) = self.open.pop_if(|node| node.height > height) {
            self.close(node);
        }
        match next {
            Move::Expand(chain) => {
                let first_child = self.finished.len() as u32;
                self.open.extend(chain.nodes.iter().map(|&NodeStart { rule, above }| OpenNode {
                    rule,
                    height: height + above,
                    first_child,
                }));
            }
            Move::Match => {
                self.finished.push(Child::Token(self.tokens_matched));
                self.tokens_matched += 1;
            }
            Move::Fail => {}
        }
    }
}

impl TreeBuilder {
    #[inline]
    fn close(&mut self, node: OpenNode) {
        let first_child = node.first_child as usize;
        if node.rule == Rule::Module {
            self.tree.top = std::mem::take(&mut self.finished);
        } else if !matches!(self.finished[first_child..], [Child::Node(_)]) {
            self.add_node(node.rule, first_child);
        }
    }

    fn add_node(&mut self, rule: Rule, first_child: usize) {
        let start = self.tree.children.len() as u32;
        self.tree.children.extend(self.finished.drain(first_child..));
        let end = self.tree.children.len() as u32;
        self.finished.push(Child::Node(self.tree.nodes.len() as u32));
        self.tree.nodes.push(Node { rule, children: start..end });
    }
}
