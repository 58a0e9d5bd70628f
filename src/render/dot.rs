//! Graphviz's DOT.

use super::{Block, Graph, Table, Tree};

const MARKED: &str = ", color=\"#c2410c\", fontcolor=\"#c2410c\"";

fn quoted(text: &str, line_end: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
            .replace('\n', line_end)
    )
}

pub fn graph(pictures: &[&Block]) -> String {
    let goes_right =
        pictures.iter().any(|block| matches!(block, Block::Graph(Graph { goes_down: false, .. })));
    let mut lines = vec![format!("rankdir={}", if goes_right { "LR" } else { "TB" })];
    for (index, block) in pictures.iter().enumerate() {
        let prefix = if pictures.len() > 1 { format!("p{index}n") } else { "n".into() };
        lines.extend(match block {
            Block::Graph(graph) => of_graph(graph, &prefix),
            Block::Tree(tree) => of_tree(tree, &prefix),
            Block::Table(table) => vec![of_table(table, &prefix)],
            _ => Vec::new(),
        });
    }
    format!(
        "digraph {{\n{}}}\n",
        lines.iter().map(|line| format!("    {line};\n")).collect::<String>()
    )
}

fn of_graph(graph: &Graph, n: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for (number, node) in graph.nodes.iter().enumerate() {
        let shape = match (node.is_round, node.is_final) {
            (true, false) => "circle",
            (true, true) => "doublecircle",
            (false, false) => "box",
            (false, true) => "box, peripheries=2",
        };
        let label = if node.label.contains('\n') {
            quoted(&format!("{}\n", node.label), "\\l")
        } else {
            quoted(&node.label, "")
        };
        lines.push(format!(
            "{n}{number} [label={label}, shape={shape}{}]",
            if node.is_marked { MARKED } else { "" }
        ));
        if node.is_start {
            lines.extend([
                format!("{n}{number}start [shape=point, style=invis]"),
                format!("{n}{number}start -> {n}{number}"),
            ]);
        }
    }
    lines.extend(
        graph.merged_edges().iter().map(|(from, label, to)| {
            format!("{n}{from} -> {n}{to} [label={}]", quoted(label, "\\n"))
        }),
    );
    lines
}

fn of_tree(tree: &Tree, n: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for (number, node) in tree.nodes.iter().enumerate() {
        let label: Vec<String> = [node.label.clone()]
            .into_iter()
            .chain(node.attributes.iter().map(|attribute| attribute.text()))
            .collect();
        let (shape, marked) = (
            if node.is_terminal { "plaintext" } else { "box, style=rounded" },
            if node.is_marked { MARKED } else { "" },
        );
        lines.push(format!(
            "{n}{number} [label={}, shape={shape}, ordering=out{marked}]",
            quoted(&label.join("\n"), "\\n")
        ));
        lines.extend(
            node.children.iter().map(|child| format!("{n}{number} -> {n}{child} [arrowhead=none]")),
        );
    }
    lines
}

fn of_table(table: &Table, n: &str) -> String {
    let cell = |text: &String| {
        format!(
            "<td>{}</td>",
            html_escape::encode_double_quoted_attribute(text)
                .replace('\\', "\\\\")
                .replace(']', "&#93;")
                .replace('\n', "<br/>")
        )
    };
    let rows: String = [&table.header]
        .into_iter()
        .chain(&table.rows)
        .map(|row| format!("<tr>{}</tr>", row.iter().map(cell).collect::<String>()))
        .collect();
    format!(
        "{n} [shape=plain, label=<<table border=\"0\" cellborder=\"1\" cellspacing=\"0\">{rows}</table>>]"
    )
}
