//! Where the nodes, edges and labels of a graph go.
//!
//! graphlay puts nodes in layers and routes edges between them, and, as
//! in Graphviz, a label is a node of its own in the middle of its edge. That needs each edge to point
//! along the layers, so those that close a cycle are turned round first and back afterwards. (graphlay's own
//! `label_size` puts a label on its edge, and keeps too little room to move it off.)
//!
//! Its time grows quickly with the number of layers that the edges cross, so a graph with too many of
//! those gets the plain placement of `columns`.

use std::cmp::Reverse;

use graphlay::{
    Direction, GraphBuilder, LayoutOptions, Margins, NodeId, RankConstraint, RoutingStyle,
};

use super::content::{Edge, Graph, Node};
use super::geometry::{CHARACTER_WIDTH, Point, Rectangle, Size};
use super::routes::{Placement, Route};
use super::{columns, pinned};

/// A larger picture would take long to lay out, and nobody could read it.
pub const MOST_NODES: usize = 300;
pub const MOST_EDGES: usize = 900;
/// With more edges, less effort goes into avoiding crossings.
const MOST_EDGES_WITH_CARE: usize = 80;
/// With these two, graphlay takes two seconds at most. The second bounds the layers times the edges.
const MOST_CROSSED_LAYERS: usize = 3000;
const MOST_WORK: usize = 400_000;

pub const LOOP_HEIGHT: f64 = 26.0;
pub const START_ARROW: f64 = 26.0;
const SHORT_LABEL: f64 = 3.0 * CHARACTER_WIDTH;
const ROOM_TO_BEND: f64 = 14.0;
/// Between a node and an edge that passes it or its loop.
const CLEARANCE: f64 = 8.0;
const GRID_STEP: f64 = 90.0;

/// An edge as graphlay is given it.
struct Chain {
    label: String,
    is_turned_round: bool,
    middle: Option<Middle>,
}

/// The node that a labelled edge runs through.
struct Middle {
    node: NodeId,
    /// From the node's centre to the label's.
    offset: Point,
}

/// The centre of each node of a graph: as in its picture, or on a grid if it is too large for one.
pub fn centres(graph: &Graph) -> Vec<Point> {
    let is_small = graph.nodes.len() <= MOST_NODES && graph.merged_edges().len() <= MOST_EDGES;
    if is_small && let Ok(placed) = place(graph) {
        let left = placed.nodes.iter().map(|node| node.centre.x).fold(0.0, f64::min);
        let top = placed.nodes.iter().map(|node| node.centre.y).fold(0.0, f64::min);
        return placed.nodes.iter().map(|node| node.centre.moved(-left, -top)).collect();
    }
    let columns = graph.nodes.len().isqrt().max(1);
    let on_grid = |node: usize| {
        Point::new((node % columns) as f64 * GRID_STEP, (node / columns) as f64 * GRID_STEP)
    };
    (0..graph.nodes.len()).map(on_grid).collect()
}

pub fn place(graph: &Graph) -> Result<Placement, String> {
    let (loops, edges): (Vec<Edge>, Vec<Edge>) =
        graph.merged_edges().into_iter().partition(Edge::is_loop);
    if let Some(pins) = &graph.pins {
        let area =
            |(node, &centre): (&Node, &Point)| Rectangle { centre, size: size_of_node(node) };
        return Ok(pinned::place(graph, graph.nodes.iter().zip(pins).map(area).collect(), &edges));
    }
    let times = finishing_times(graph);
    let crossed = crossed_layers(&times, &edges);
    if crossed > MOST_CROSSED_LAYERS || crossed * edges.len() > MOST_WORK {
        let sizes = Vec::from_iter(graph.nodes.iter().map(size_of_node));
        return Ok(columns::place(graph, &sizes, edges));
    }
    let mut builder = GraphBuilder::new();
    for (number, node) in graph.nodes.iter().enumerate() {
        let own_loop = loops.iter().find(|edge| edge.from == number);
        builder.add_node(state_node(graph, node, own_loop));
    }
    let mut chains = Vec::new();
    for edge in edges {
        let is_turned_round = times[edge.from] < times[edge.to];
        chains.push(add_chain(&mut builder, graph, edge, is_turned_round));
    }

    let layout = graphlay::layout(&builder.build(), &options(graph))
        .map_err(|error| format!("this graph cannot be laid out: {error}"))?;

    let mut nodes = Vec::from_iter(layout.nodes.iter().map(Rectangle::from));
    let mut pieces = layout.edges.iter();
    let mut routes = Vec::new();
    for chain in chains {
        let own = pieces.by_ref().take(if chain.middle.is_some() { 2 } else { 1 });
        let points = own.flat_map(|piece| &piece.points).map(|point| Point::new(point.x, point.y));
        routes.push(route(chain, points.collect(), &nodes));
    }
    nodes.truncate(graph.nodes.len());
    Ok(Placement { nodes, routes })
}

/// How many layers the edges span together, if each node lies just after the last that leads to it.
fn crossed_layers(times: &[usize], edges: &[Edge]) -> usize {
    let onward = |edge: &Edge| {
        if times[edge.from] > times[edge.to] { [edge.from, edge.to] } else { [edge.to, edge.from] }
    };
    let mut ends = Vec::from_iter(edges.iter().map(onward));
    ends.sort_by_key(|&[from, _]| Reverse(times[from]));
    let mut layers = vec![0; times.len()];
    for &[from, to] in &ends {
        layers[to] = layers[to].max(layers[from] + 1);
    }
    ends.iter().map(|&[from, to]| layers[to] - layers[from]).sum()
}

fn add_chain(
    builder: &mut GraphBuilder,
    graph: &Graph,
    edge: Edge,
    is_turned_round: bool,
) -> Chain {
    let ends = if is_turned_round { [edge.to, edge.from] } else { [edge.from, edge.to] };
    let [first, last] = ends.map(|end| NodeId(end as u32));
    if edge.label.is_empty() {
        builder.connect(first, last);
        return Chain { label: edge.label, is_turned_round, middle: None };
    }
    let middle = add_middle(builder, graph, Size::of_text(&edge.label));
    builder.connect(first, middle.node);
    builder.connect(middle.node, last);
    Chain { label: edge.label, is_turned_round, middle: Some(middle) }
}

fn route(chain: Chain, mut points: Vec<Point>, nodes: &[Rectangle]) -> Route {
    let mut label = None;
    if let Some(Middle { node: NodeId(number), offset }) = chain.middle {
        let area = nodes[number as usize];
        if area.size.width < SHORT_LABEL {
            pass_through_centre(&mut points, area);
        }
        label = Some((chain.label, area.centre.moved(offset.x, offset.y)));
    }
    if chain.is_turned_round {
        points.reverse();
    }
    Route { points, label }
}

/// The two ends of a short label would make two sharp corners, where one point makes a curve.
fn pass_through_centre(points: &mut Vec<Point>, Rectangle { centre, size }: Rectangle) {
    for point in points.iter_mut() {
        if (point.x - centre.x).abs() <= size.width && (point.y - centre.y).abs() <= size.height {
            *point = centre;
        }
    }
    points.dedup();
}

/// When a depth-first search leaves each node. Only an edge that closes a cycle leads to a later one.
fn finishing_times(graph: &Graph) -> Vec<usize> {
    let count = graph.nodes.len();
    let mut unexplored = vec![Vec::new(); count];
    for edge in graph.edges.iter().rev() {
        unexplored[edge.from].push(edge.to);
    }
    let mut times = vec![0; count];
    let mut is_seen = vec![false; count];
    let mut clock = 0;
    let starts = (0..count).filter(|&node| graph.nodes[node].is_start);
    for root in starts.chain(0..count) {
        if is_seen[root] {
            continue;
        }
        is_seen[root] = true;
        let mut path = vec![root];
        while let Some(&node) = path.last() {
            match unexplored[node].pop() {
                Some(next) if is_seen[next] => {}
                Some(next) => {
                    is_seen[next] = true;
                    path.push(next);
                }
                None => {
                    clock += 1;
                    times[node] = clock;
                    path.pop();
                }
            }
        }
    }
    times
}

/// A short name gets a circle, a longer one an ellipse.
fn size_of_node(node: &Node) -> Size {
    let text = Size::of_text(&node.label);
    if !node.is_round {
        text.grown(20.0, 14.0)
    } else if text.width < 5.5 * CHARACTER_WIDTH {
        let diameter = (text.width + 18.0).max(40.0);
        Size { width: diameter, height: diameter }
    } else {
        text.grown(32.0, 22.0)
    }
}

/// A node of the graph, with room around it for its loop and its start arrow.
fn state_node(graph: &Graph, node: &Node, own_loop: Option<&Edge>) -> graphlay::Node {
    let size = size_of_node(node);
    let loop_label = own_loop.map(|edge| Size::of_text(&edge.label));
    let above = loop_label.map_or(0.0, |label| LOOP_HEIGHT + label.height + CLEARANCE);
    let right = loop_label.map_or(0.0, |label| ((label.width - size.width) / 2.0).max(0.0));
    let left = if node.is_start { right.max(START_ARROW) } else { right };
    let margin = if graph.goes_down {
        Margins { along_neg: above, along_pos: 0.0, cross_neg: left, cross_pos: right }
    } else {
        Margins { along_neg: left, along_pos: right, cross_neg: above, cross_pos: CLEARANCE }
    };
    let shape = if node.is_round { graphlay::Shape::Ellipse } else { graphlay::Shape::default() };
    let rank = if node.is_start { RankConstraint::First } else { RankConstraint::Free };
    graphlay::Node { size: size.into(), shape, margin, rank, ..graphlay::Node::default() }
}

/// A thin node for an edge to run through, with room for the label to its right or above it.
fn add_middle(builder: &mut GraphBuilder, graph: &Graph, label: Size) -> Middle {
    let mut node = graphlay::Node::default();
    let offset = if graph.goes_down {
        node.size = Size { width: 1.0, ..label }.into();
        node.margin.cross_pos = label.width + 15.0;
        Point::new(label.width / 2.0 + 5.0, 0.0)
    } else {
        // An edge starts to bend before the end of its node, and must be past a long label by then.
        let room = if label.width < SHORT_LABEL { 0.0 } else { 2.0 * ROOM_TO_BEND };
        node.size = Size { width: label.width + room, height: 1.0 }.into();
        node.margin.cross_neg = label.height + 10.0;
        node.margin.cross_pos = 10.0;
        Point::new(0.0, -label.height / 2.0 - 5.0)
    };
    Middle { node: builder.add_node(node), offset }
}

fn options(graph: &Graph) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    options.direction = if graph.goes_down { Direction::TopBottom } else { Direction::LeftRight };
    options.routing.style = RoutingStyle::Diagonal;
    options.routing.bundle_parallel = false;
    options.spacing.layer_gap = 30.0;
    options.spacing.node_gap = 22.0;
    options.spacing.port_gap = 12.0;
    options.spacing.dummy_gap = 20.0;
    if graph.edges.len() > MOST_EDGES_WITH_CARE {
        options.effort = graphlay::Effort::Fast;
    }
    options
}
