//! The edges of a graph whose nodes stay where somebody has put them.
//!
//! An edge is straight if it can be. Otherwise it is a bow, just wide enough to pass the nodes in its way.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::content::{Edge, Graph};
use super::geometry::{Point, Rectangle, Size};
use super::placement::LOOP_HEIGHT;
use super::routes::{Placement, Route};

/// How far to its left the middle of an edge may lie, the best first. Loops stand above their nodes, so an
/// edge to the right passes below.
const BOWS: [f64; 12] =
    [0.0, 18.0, -18.0, -40.0, 40.0, -60.0, 60.0, -85.0, 85.0, -120.0, 120.0, 170.0];
/// A bow is drawn through so many points.
const POINTS: u32 = 9;
/// Between an edge and a node that it passes, and between it and its label.
const CLEARANCE: f64 = 6.0;

/// `edges` are no loops.
pub fn place(graph: &Graph, nodes: Vec<Rectangle>, edges: &[Edge]) -> Placement {
    let joined = FxHashSet::from_iter(graph.edges.iter().map(|edge| [edge.from, edge.to]));
    let mut obstacles = Vec::from_iter(
        nodes.iter().enumerate().map(|(node, &area)| room(area, joined.contains(&[node, node]))),
    );
    // The short edges choose first, and the long ones go round their labels too.
    let length = |edge: &Edge| nodes[edge.from].centre.distance_to(nodes[edge.to].centre);
    let mut order = Vec::from_iter(edges.iter().enumerate());
    order.sort_by(|(_, one), (_, other)| length(one).total_cmp(&length(other)));

    let mut routes = BTreeMap::new();
    for (number, edge) in order {
        // Two opposite edges each keep to their left, and so apart.
        let has_opposite = joined.contains(&[edge.to, edge.from]);
        let allowed = BOWS.into_iter().filter(|&bow| bow > 0.0 || !has_opposite);
        let candidates = allowed.map(|bow| route(graph, &nodes, edge, bow));
        let chosen = least_obstructed(candidates, edge, &obstacles);
        if let Some((text, centre)) = &chosen.label {
            obstacles.push(Rectangle { centre: *centre, size: Size::of_text(text) });
        }
        routes.insert(number, chosen);
    }
    Placement { nodes, routes: routes.into_values().collect() }
}

/// What other edges should keep out of.
fn room(area: Rectangle, has_loop: bool) -> Rectangle {
    let above = if has_loop { 1.5 * LOOP_HEIGHT } else { 0.0 };
    let size = area.size.grown(CLEARANCE, CLEARANCE + above);
    Rectangle { centre: area.centre.moved(0.0, -above / 2.0), size }
}

/// The first route that crosses the fewest obstacles. Those start with the nodes, in their order.
fn least_obstructed(
    candidates: impl Iterator<Item = Route>,
    edge: &Edge,
    obstacles: &[Rectangle],
) -> Route {
    let crossings = |route: &Route| {
        let is_crossed =
            |area: &Rectangle| route.points.array_windows().any(|&line| area.is_crossed_by(line));
        let others =
            obstacles.iter().enumerate().filter(|&(node, _)| node != edge.from && node != edge.to);
        others.filter(|(_, area)| is_crossed(area)).count()
    };
    candidates.min_by_key(crossings).expect("some bow is allowed")
}

/// A parabola, whose control point lies twice as far out as its middle.
fn route(graph: &Graph, nodes: &[Rectangle], edge: &Edge, bow: f64) -> Route {
    let [from, to] = [edge.from, edge.to].map(|node| nodes[node].centre);
    let control = from.towards(to, 0.5).beside(from, to, 2.0 * bow);
    let [first, last] = [edge.from, edge.to]
        .map(|node| nodes[node].outline_towards(control, graph.nodes[node].is_round));
    let along =
        |share: f64| first.towards(control, share).towards(control.towards(last, share), share);

    let count = if bow == 0.0 { 2 } else { POINTS };
    let points = (0..count).map(|step| along(f64::from(step) / f64::from(count - 1))).collect();
    let distance = (CLEARANCE + reach(Size::of_text(&edge.label), from, to)).copysign(bow);
    let centre = along(0.5).beside(from, to, distance);
    Route { points, label: (!edge.label.is_empty()).then(|| (edge.label.clone(), centre)) }
}

/// How far a label reaches from its centre towards a line beside it.
fn reach(label: Size, from: Point, to: Point) -> f64 {
    let length = from.distance_to(to).max(f64::EPSILON);
    (label.width * (to.y - from.y).abs() + label.height * (to.x - from.x).abs()) / (2.0 * length)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::{Node, placement};

    /// For each edge among three nodes in a row, how far its middle lies below that row.
    fn sags(edges: &[[usize; 2]]) -> Vec<f64> {
        let pins = Some(Vec::from([0.0, 100.0, 200.0].map(|x| Point::new(x, 0.0))));
        let mut graph = Graph { pins, ..Graph::default() };
        graph.nodes.resize_with(3, || Node { is_round: true, ..Node::default() });
        for &[from, to] in edges {
            graph.connect(from, to, "a");
        }
        let routes = placement::place(&graph).unwrap().routes;
        routes.iter().map(|route| route.points[route.points.len() / 2].y).collect()
    }

    #[test]
    fn an_edge_bends_only_for_a_node_in_its_way_or_for_its_opposite() {
        assert_eq!(sags(&[[0, 1]]), [0.0]);
        assert!(sags(&[[0, 2]])[0] > 25.0);
        let pair = sags(&[[0, 1], [1, 0]]);
        assert!(pair[0] < -10.0 && pair[1] > 10.0);
    }
}
