//! The syntax tree: every token, under the rules of the grammar that took it.

use super::{SourceTree, tokens};
use crate::render::TreeNode;
use crate::source::{File, Span};
use crate::syntax::{self, Child, Faults};

/// Parses a file. A token that error recovery made up is marked.
pub fn of(file: &File, faults: &mut Faults) -> SourceTree {
    let (tokens, parsed) = syntax::parse_tree(file, faults);
    let mut out = SourceTree::default();
    let root = out.add(None, TreeNode::labelled("Module"), file.span(0..0));
    let mut pending: Vec<_> = parsed.top.iter().rev().map(|&child| (root, child)).collect();
    while let Some((parent, child)) = pending.pop() {
        match child {
            Child::Token(index) => {
                let token = tokens[index as usize];
                let label = tokens::label(file, token);
                let is_marked = token.is_made_up();
                let leaf = TreeNode { is_terminal: true, is_marked, ..TreeNode::labelled(label) };
                out.add(Some(parent), leaf, token.span);
            }
            Child::Node(index) => {
                let label = TreeNode::labelled(format!("{:?}", parsed.rule(index)));
                let node = out.add(Some(parent), label, Span::default());
                pending.extend(parsed.children(index).iter().rev().map(|&child| (node, child)));
            }
        }
    }
    // Backwards through a preorder, children come before their parents.
    for (number, node) in out.tree.nodes.iter().enumerate().rev() {
        if let (Some(&first), Some(&last)) = (node.children.first(), node.children.last()) {
            out.spans[number] = out.spans[first].to(out.spans[last]);
        }
    }
    out
}
