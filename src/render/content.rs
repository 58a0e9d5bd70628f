//! What a document is made of.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::geometry::Point;

pub enum Block {
    Heading(String),
    Paragraph(String),
    /// Text whose lines and spaces count, such as a grammar.
    Verbatim(String),
    Table(Table),
    Tree(Tree),
    Graph(Graph),
}

#[derive(Default)]
pub struct Table {
    pub header: Vec<String>,
    /// A cell may have several lines.
    pub rows: Vec<Vec<String>>,
    /// The row and column of each cell that is at fault.
    pub marked: BTreeSet<(usize, usize)>,
    /// Whether it is long and is read with `grep`, so that as plain text it has no rules.
    pub is_listing: bool,
}

impl Table {
    pub fn new<S: Into<String>>(header: impl IntoIterator<Item = S>) -> Table {
        Table { header: header.into_iter().map(S::into).collect(), ..Table::default() }
    }

    pub fn row<S: Into<String>>(&mut self, cells: impl IntoIterator<Item = S>) {
        self.rows.push(cells.into_iter().map(S::into).collect());
    }

    /// Marks a cell of the row that is added next.
    pub fn mark_in_next_row(&mut self, column: usize) {
        self.marked.insert((self.rows.len(), column));
    }

    pub(super) fn is_marked(&self, row: usize, column: usize) -> bool {
        self.marked.contains(&(row, column))
    }

    pub(super) fn header_and_rows(&self) -> impl Iterator<Item = &Vec<String>> {
        [&self.header].into_iter().chain(&self.rows)
    }
}

/// The root is the first node.
#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<TreeNode>,
    /// Only a picture shows them.
    pub arrows: Vec<Arrow>,
}

/// One attribute is computed from another.
#[derive(Clone, Copy)]
pub struct Arrow {
    pub from: Slot,
    pub to: Slot,
}

/// An attribute of a node.
#[derive(Clone, Copy)]
pub struct Slot {
    pub node: usize,
    pub attribute: usize,
}

#[derive(Default)]
pub struct TreeNode {
    pub label: String,
    pub attributes: Vec<Attribute>,
    pub children: Vec<usize>,
    pub is_terminal: bool,
    pub is_marked: bool,
    /// A picture keeps its place free, so that nothing moves when it appears in the next.
    pub is_hidden: bool,
}

pub struct Attribute {
    pub name: String,
    pub value: String,
    pub is_inherited: bool,
}

impl Attribute {
    /// An inherited attribute comes down the tree, and a synthesized one goes up.
    pub fn text(&self) -> String {
        let arrow = if self.is_inherited { '↓' } else { '↑' };
        format!("{arrow}{} = {}", self.name, self.value)
    }
}

impl TreeNode {
    pub fn labelled(label: impl Into<String>) -> TreeNode {
        TreeNode { label: label.into(), ..TreeNode::default() }
    }

    /// The label, and under it a line for each attribute.
    pub(super) fn lines(&self) -> String {
        let mut text = self.label.clone();
        for attribute in &self.attributes {
            text.push('\n');
            text += &attribute.text();
        }
        text
    }

    fn json(&self) -> Value {
        let mut object = json!({ "label": self.label, "children": self.children });
        for attribute in &self.attributes {
            let kind = if attribute.is_inherited { "inherited" } else { "synthesized" };
            object[kind][&attribute.name] = attribute.value.clone().into();
        }
        object
    }
}

impl Tree {
    /// Adds a node, under a parent unless it is the root.
    pub fn add(&mut self, parent: Option<usize>, node: TreeNode) -> usize {
        let number = self.nodes.len();
        self.nodes.push(node);
        if let Some(parent) = parent {
            self.nodes[parent].children.push(number);
        }
        number
    }

    /// Flat, so that no reader of it has to recurse.
    pub fn json(&self) -> Value {
        self.nodes.iter().map(TreeNode::json).collect()
    }
}

#[derive(Default)]
pub struct Graph {
    pub goes_down: bool,
    /// What the picture does not show, for a program that reads its DOT.
    pub comment: String,
    /// What its short names stand for.
    pub legend: String,
    pub nodes: Vec<Node>,
    /// Those between the same two nodes are drawn as one.
    pub edges: Vec<Edge>,
    /// The centre of each node, if somebody has chosen them.
    pub pins: Option<Vec<Point>>,
}

#[derive(Default)]
pub struct Node {
    /// It may have several lines.
    pub label: String,
    pub is_round: bool,
    pub is_start: bool,
    pub is_final: bool,
    pub is_marked: bool,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

impl Edge {
    pub(super) fn is_loop(&self) -> bool {
        self.from == self.to
    }
}

impl Graph {
    pub fn connect(&mut self, from: usize, to: usize, label: impl Into<String>) {
        self.edges.push(Edge { from, to, label: label.into() });
    }

    /// The edges, with those between the same nodes merged.
    pub(super) fn merged_edges(&self) -> Vec<Edge> {
        let mut labels: IndexMap<(usize, usize), Vec<&str>> = IndexMap::new();
        for edge in &self.edges {
            labels.entry((edge.from, edge.to)).or_default().push(&edge.label);
        }
        labels.into_iter().map(|((from, to), all)| Edge { from, to, label: merged(&all) }).collect()
    }
}

fn merged(labels: &[&str]) -> String {
    const MOST_ON_A_LINE: usize = 10;
    if labels.iter().any(|label| label.contains(' ')) {
        return labels.join("\n");
    }
    let lines =
        Vec::from_iter(with_ranges(labels).chunks(MOST_ON_A_LINE).map(|line| line.join(", ")));
    lines.join(",\n")
}

/// `0-9` in the place of many letters or digits in a row.
fn with_ranges(labels: &[&str]) -> Vec<String> {
    const SHORTEST_RANGE: usize = 5;
    let are_neighbours = |a: &&str, b: &&str| match (a.as_bytes(), b.as_bytes()) {
        (&[a], &[b]) => a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric() && a + 1 == b,
        _ => false,
    };
    let mut parts = Vec::new();
    for run in labels.chunk_by(are_neighbours) {
        match run {
            [first, .., last] if run.len() >= SHORTEST_RANGE => {
                parts.push(format!("{first}-{last}"))
            }
            _ => parts.extend(run.iter().map(|&label| label.to_owned())),
        }
    }
    parts
}
