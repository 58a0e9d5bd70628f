//! Each stage of a compilation in a form that people can read: what `--emit` prints and `--explore`
//! shows. Nothing here changes what is compiled.
//!
//! Every line and every node keeps the span of the source that it comes from, which is all that the
//! explorer needs to find the counterpart of a piece in another stage.

pub mod ast;
pub mod attributes;
pub mod cfg;
pub mod documents;
pub mod explorer;
pub mod listing;
#[cfg(feature = "llvm")]
mod native;
pub mod tokens;
pub mod trace;
pub mod tree;

use crate::render::{Tree, TreeNode};
use crate::source::{Span, brief};

/// A tree whose nodes are numbered in preorder, with the source of each.
#[derive(Default)]
pub struct SourceTree {
    pub tree: Tree,
    pub spans: Vec<Span>,
}

impl SourceTree {
    fn add(&mut self, parent: Option<usize>, node: TreeNode, span: Span) -> usize {
        self.spans.push(span);
        self.tree.add(parent, node)
    }
}

/// A piece of source as a label: short, and on one line.
fn excerpt(text: &str) -> String {
    let visible =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    brief(text, 40).chars().map(visible).collect()
}
