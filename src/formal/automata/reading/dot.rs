//! A machine that is drawn in DOT, as letc and most people draw it: a final state is a double circle, and an
//! arrow from an unseen node marks a start.

use rustc_hash::{FxHashMap, FxHashSet};

use super::description::Description;
use super::dot_syntax::{self, Attributes, Edge, Graph, Word};
use super::headers;
use super::moves::Move;
use super::tokens::{Token, fields, take_output, tokens_without_comments};
use crate::formal::draft::{Line, lines};
use crate::formal::fresh::primed;
use crate::formal::remark::Remark;

pub fn is_dot(mut text: &str) -> bool {
    while let Some(length) = dot_syntax::skipped(text) {
        text = &text[length..];
    }
    let heading = text.split_once('{').map_or("", |(heading, _)| heading);
    heading.trim_start_matches("strict").split_whitespace().next() == Some("digraph")
}

fn value<'a>(attributes: &'a Attributes, key: &str) -> Option<&'a str> {
    attributes.get(key).map(|word| word.text.as_str())
}

fn is_unseen(node: &Attributes) -> bool {
    matches!(value(node, "shape"), Some("point" | "none" | "plain" | "plaintext"))
        || value(node, "style").is_some_and(|style| style.contains("invis"))
        || value(node, "label") == Some("")
}

fn is_final(node: &Attributes) -> bool {
    value(node, "shape").is_some_and(|shape| shape.starts_with("double"))
        || value(node, "peripheries") == Some("2")
}

pub fn read(text: &str) -> Result<Description, Remark> {
    let graph = dot_syntax::graph(text)?;
    let mut description = Description::default();
    let states = declare_states(&graph, &mut description);
    for edge in &graph.edges {
        match (states.get(&edge.from), states.get(&edge.to), label(edge)) {
            (None, Some(start), _) => description.add_starts(vec![start.clone()]),
            (Some(from), Some(to), Some(label)) => add_moves(from, to, label, &mut description),
            _ => {
                return Err(Remark::new(edge.place.clone(), "this edge has no label")
                    .help("write `ε` for nothing"));
            }
        }
    }
    // letc puts the headers for the stack and the alphabet there.
    if let Some(comment) = graph.attributes.get("comment") {
        for line in lines(&comment.text) {
            let placed = |error: Remark| Remark { place: comment.place.clone(), ..error };
            headers::read(line, &mut description).map_err(placed)?;
        }
    }
    if description.starts.is_empty() {
        let error = Remark::about_the_file("this drawing has no start state");
        return Err(error.help("draw an edge to it from a node with `shape=point`"));
    }
    Ok(description)
}

/// Gives the state of each node that is one. It is called by its label.
fn declare_states<'g>(
    graph: &'g Graph,
    description: &mut Description,
) -> FxHashMap<&'g String, Token> {
    let labelled = graph.edges.iter().filter(|edge| label(edge).is_some());
    let with_moves = FxHashSet::from_iter(labelled.flat_map(|edge| [&edge.from, &edge.to]));
    let mut states = FxHashMap::default();
    let mut names = FxHashSet::default();
    for (id, node) in
        graph.nodes.iter().filter(|&(id, node)| with_moves.contains(id) || !is_unseen(node))
    {
        let name = value(node, "label").filter(|name| !name.is_empty()).unwrap_or(id);
        let name = primed(name, |name| names.contains(name));
        let state = Token::exact(&name, node.get("label").map_or(0..0, |word| word.place.clone()));
        description.declare_states(vec![state.clone()]);
        if is_final(node) {
            description.finals.get_or_insert_default().push(state.clone());
        }
        states.insert(id, state);
        names.insert(name);
    }
    states
}

fn label(edge: &Edge) -> Option<&Word> {
    edge.attributes.get("label").filter(|label| !label.text.is_empty())
}

/// Each line of a label is `a, b, c`, or with a stack `a, X → Y Z`. Any may end in `/` and an output.
fn add_moves(from: &Token, to: &Token, label: &Word, description: &mut Description) {
    for line in label.text.lines() {
        let mut all = tokens_without_comments(Line { text: line, start: 0 });
        for token in &mut all {
            token.place = label.place.clone();
        }
        let found =
            Move { from: from.clone(), to: vec![to.clone()], ..Move::new(label.place.clone()) };
        if let Some(found) = found.with_stack(&all) {
            description.add_move(found);
            continue;
        }
        for mut read in fields(&all).into_iter().filter(|field| !field.is_empty()) {
            let output = if read.len() > 2 { take_output(&mut read) } else { None };
            description.add_move(Move { read, output, ..found.clone() });
        }
    }
}
