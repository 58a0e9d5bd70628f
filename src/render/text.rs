//! Plain text and Markdown.

use super::content::{Block, Tree};
use super::tables;

/// A deeper node is not indented further, which keeps the text of a long list linear in size.
const DEEPEST_INDENTED: usize = 60;

/// A node that is still to be written.
struct Pending {
    node: usize,
    depth: usize,
    is_last_child: bool,
}

/// A line for each node, under its parent.
pub fn tree_text(tree: &Tree) -> String {
    let mut text = String::new();
    if tree.nodes.is_empty() {
        return text;
    }
    // A piece for each ancestor: a line if it has more children to come, and otherwise a gap.
    let mut indentation: Vec<&str> = Vec::new();
    let mut pending = vec![Pending { node: 0, depth: 0, is_last_child: true }];
    while let Some(Pending { node, depth, is_last_child }) = pending.pop() {
        if depth > 0 {
            indentation.truncate(depth - 1);
            text.push('\n');
            if depth <= DEEPEST_INDENTED {
                text.extend(indentation.iter().copied());
            } else {
                text.extend(["… ", &depth.to_string(), " deep: "]);
            }
            text += if is_last_child { "└─ " } else { "├─ " };
            indentation.push(if is_last_child { "   " } else { "│  " });
        }
        let node = &tree.nodes[node];
        for c in node.label.chars() {
            if c.is_control() { text.extend(c.escape_debug()) } else { text.push(c) }
        }
        for attribute in &node.attributes {
            text.extend(["  ", &attribute.text()]);
        }
        if node.is_marked {
            text += "  ◀";
        }
        for (from_end, &child) in node.children.iter().rev().enumerate() {
            pending.push(Pending { node: child, depth: depth + 1, is_last_child: from_end == 0 });
        }
    }
    text
}

/// Adds a block's text, after an empty line unless it is the first.
fn append(text: &mut String, piece: &str) {
    if piece.is_empty() {
        return;
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text.push_str(piece.trim_end_matches('\n'));
    text.push('\n');
}

pub fn plain(blocks: &[&Block]) -> String {
    let mut out = String::new();
    for block in blocks {
        match block {
            Block::Heading(text) => append(&mut out, &format!("== {text}")),
            Block::Paragraph(text) | Block::Verbatim(text) => append(&mut out, text),
            Block::Table(table) => append(&mut out, &tables::plain(table)),
            Block::Tree(tree) => append(&mut out, &tree_text(tree)),
            Block::Graph(_) => {}
        }
    }
    out
}

pub fn markdown(blocks: &[&Block]) -> String {
    let mut out = String::new();
    for block in blocks {
        match block {
            Block::Heading(text) => append(&mut out, &format!("### {}", escaped(text))),
            Block::Paragraph(text) => append(&mut out, &escaped(text)),
            Block::Verbatim(text) => append(&mut out, &fenced(text)),
            Block::Table(table) => append(&mut out, &tables::markdown(table, escaped)),
            Block::Tree(tree) => append(&mut out, &fenced(&tree_text(tree))),
            Block::Graph(_) => {}
        }
    }
    out
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '\n' => out += "<br>",
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '|' | '#' | '&' | '$' | '~' => {
                out.extend(['\\', c]);
            }
            _ => out.push(c),
        }
    }
    out
}

/// A fence is at least three backticks, and longer than any run of them inside it.
fn fenced(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat((longest_run + 1).max(3));
    format!("{fence}text\n{}\n{fence}", text.trim_end())
}
