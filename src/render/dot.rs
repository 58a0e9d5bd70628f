//! Graphviz's DOT.

use super::content::{Arrow, Block, Edge, Graph, Node, Table, Tree};

/// The ends of a line in a label, after a line that is centred and after one that is flush left.
const CENTRED: &str = "\\n";
const FLUSH_LEFT: &str = "\\l";

pub fn graph(pictures: &[&Block]) -> String {
    let goes_right =
        pictures.iter().any(|block| matches!(block, Block::Graph(graph) if !graph.goes_down));
    let mut statements = vec![format!("rankdir={}", if goes_right { "LR" } else { "TB" })];
    for (index, block) in pictures.iter().enumerate() {
        // The name of each node starts with this.
        let prefix = if pictures.len() > 1 { format!("p{index}n") } else { "n".into() };
        match block {
            Block::Graph(graph) => add_graph(&mut statements, graph, &prefix),
            Block::Tree(tree) => add_tree(&mut statements, tree, &prefix),
            Block::Table(table) => statements.push(of_table(table, &prefix)),
            _ => {}
        }
    }
    let body: String = statements.iter().map(|statement| format!("    {statement};\n")).collect();
    format!("digraph {{\n{body}}}\n")
}

fn quoted(text: &str, line_end: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", escaped.replace('\n', line_end))
}

fn colour(is_marked: bool) -> &'static str {
    if is_marked { ", color=\"#c2410c\", fontcolor=\"#c2410c\"" } else { "" }
}

fn shape(node: &Node) -> &'static str {
    match (node.is_round, node.is_final) {
        (true, false) => "circle",
        (true, true) => "doublecircle",
        (false, false) => "box",
        (false, true) => "box, peripheries=2",
    }
}

fn add_graph(statements: &mut Vec<String>, graph: &Graph, prefix: &str) {
    if !graph.comment.is_empty() {
        statements.push(format!("comment={}", quoted(graph.comment.trim_end(), CENTRED)));
    }
    if !graph.legend.is_empty() {
        statements.push(format!("label={}", quoted(&graph.legend, FLUSH_LEFT)));
    }
    for (number, node) in graph.nodes.iter().enumerate() {
        let name = format!("{prefix}{number}");
        let last_line_end = if node.label.contains('\n') { "\n" } else { "" };
        let label = quoted(&format!("{}{last_line_end}", node.label), FLUSH_LEFT);
        let colour = colour(node.is_marked);
        statements.push(format!("{name} [label={label}, shape={}{colour}]", shape(node)));
        if node.is_start {
            statements.push(format!("{name}start [shape=point, style=invis]"));
            statements.push(format!("{name}start -> {name}"));
        }
    }
    for Edge { from, to, label } in graph.merged_edges() {
        let label = quoted(&label, CENTRED);
        statements.push(format!("{prefix}{from} -> {prefix}{to} [label={label}]"));
    }
}

fn add_tree(statements: &mut Vec<String>, tree: &Tree, prefix: &str) {
    for (number, node) in tree.nodes.iter().enumerate() {
        let name = format!("{prefix}{number}");
        let label = quoted(&node.lines(), CENTRED);
        let shape = if node.is_terminal { "plaintext" } else { "box, style=rounded" };
        let colour = colour(node.is_marked);
        statements.push(format!("{name} [label={label}, shape={shape}, ordering=out{colour}]"));
        for child in &node.children {
            statements.push(format!("{name} -> {prefix}{child} [arrowhead=none]"));
        }
    }
    for &Arrow { from, to } in &tree.arrows {
        let [source, target] =
            [from, to].map(|slot| &tree.nodes[slot.node].attributes[slot.attribute]);
        let label = quoted(&format!("{} → {}", source.name, target.name), CENTRED);
        let colour = if target.is_inherited { "#9333ea" } else { "#047857" };
        let style =
            format!("constraint=false, fontsize=10, color=\"{colour}\", fontcolor=\"{colour}\"");
        statements
            .push(format!("{prefix}{} -> {prefix}{} [label={label}, {style}]", from.node, to.node));
    }
}

/// A table is one node, with a label in Graphviz's subset of HTML.
fn of_table(table: &Table, name: &str) -> String {
    let mut rows = String::new();
    for row in table.header_and_rows() {
        rows += "<tr>";
        for cell in row {
            let encoded = html_escape::encode_double_quoted_attribute(cell);
            let content =
                encoded.replace('\\', "\\\\").replace(']', "&#93;").replace('\n', "<br/>");
            rows += &format!("<td>{content}</td>");
        }
        rows += "</tr>";
    }
    let opening = r#"<table border="0" cellborder="1" cellspacing="0">"#;
    format!("{name} [shape=plain, label=<{opening}{rows}</table>>]")
}
