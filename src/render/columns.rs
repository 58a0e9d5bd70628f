//! A plain placement for a graph that is too tangled to be laid out with care, in time that is nearly linear.
//!
//! A node's column is its distance from a start, and each edge is one slight bow.

use std::collections::VecDeque;

use super::content::{Edge, Graph};
use super::geometry::{Point, Rectangle, Size};
use super::routes::{Placement, Route};

/// Tall columns stand further apart, so that the edges between them are not too steep.
const COLUMN_GAP: f64 = 220.0;
const GAP_BY_HEIGHT: f64 = 0.3;
const ROW_GAP: f64 = 70.0;
/// How far the middle of an edge lies from the straight line: at least, and as a share of its length.
const LEAST_BOW: f64 = 14.0;
const BOW: f64 = 0.08;
/// How far along its edge a label stands. Near the source, it is plain which edge it belongs to.
const LABEL_DISTANCE: f64 = 45.0;

/// `edges` are no loops.
pub fn place(graph: &Graph, sizes: &[Size], edges: Vec<Edge>) -> Placement {
    let mut nodes =
        Vec::from_iter(sizes.iter().map(|&size| Rectangle { centre: Point::default(), size }));
    let mut left = 0.0;
    for column in columns(graph, &edges) {
        let width = column.iter().map(|&node| sizes[node].width).fold(0.0, f64::max);
        let height: f64 = column.iter().map(|&node| sizes[node].height + ROW_GAP).sum();
        left += COLUMN_GAP.max(GAP_BY_HEIGHT * height);
        let mut top = -height / 2.0;
        for node in column {
            nodes[node].centre = Point::new(left + width / 2.0, top + sizes[node].height / 2.0);
            top += sizes[node].height + ROW_GAP;
        }
        left += width;
    }
    let routes = edges.into_iter().map(|edge| route(graph, &nodes, edge)).collect();
    Placement { nodes, routes }
}

/// Breadth first, so a node stands near the others that its first neighbour leads to.
fn columns(graph: &Graph, edges: &[Edge]) -> Vec<Vec<usize>> {
    let count = graph.nodes.len();
    let mut successors = vec![Vec::new(); count];
    for edge in edges {
        successors[edge.from].push(edge.to);
    }
    let mut columns: Vec<Vec<usize>> = Vec::new();
    let mut is_placed = vec![false; count];
    for root in (0..count).filter(|&node| graph.nodes[node].is_start).chain(0..count) {
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((node, distance)) = queue.pop_front() {
            if !std::mem::replace(&mut is_placed[node], true) {
                columns.resize(columns.len().max(distance + 1), Vec::new());
                columns[distance].push(node);
                queue.extend(successors[node].iter().map(|&next| (next, distance + 1)));
            }
        }
    }
    columns
}

/// An edge bows to its left, so that the one back from its target takes another way.
fn route(graph: &Graph, nodes: &[Rectangle], edge: Edge) -> Route {
    let [from, to] = [edge.from, edge.to].map(|node| nodes[node].centre);
    let bow = LEAST_BOW.max(BOW * from.distance_to(to));
    let middle = from.towards(to, 0.5).beside(from, to, bow);
    let [first, last] = [edge.from, edge.to]
        .map(|node| nodes[node].outline_towards(middle, graph.nodes[node].is_round));

    let share = (LABEL_DISTANCE / first.distance_to(middle)).min(1.0);
    let centre = first.towards(middle, share);
    Route {
        points: vec![first, middle, last],
        label: (!edge.label.is_empty()).then_some((edge.label, centre)),
    }
}
