//! Where the nodes, edges and labels of a graph go.
//!
//! graphlay puts nodes in layers and routes edges between them, but keeps no room for labels. So, as
//! in Graphviz, a label is a node of its own in the middle of its edge. That needs each edge to point
//! along the layers, so those that close a cycle are turned round first and back afterwards.

use graphlay::{
    Direction, GraphBuilder, LayoutOptions, Margins, NodeId, RankConstraint, RoutingStyle, Size,
};

use super::Graph;
use super::layout::{CHARACTER, LOOP, MOST_EDGES, MOST_NODES, Point, START_ARROW, measure};

pub struct Placement {
    /// The centre and the size of each node.
    pub nodes: Vec<(Point, Point)>,
    /// All edges but loops.
    pub routes: Vec<Route>,
}

pub struct Route {
    pub points: Vec<Point>,
    pub label: Option<(String, Point)>,
}

/// The centre of each node of a graph: as in its picture, or on a grid if it is too large for one.
pub fn centres(graph: &Graph) -> Vec<Point> {
    let is_small = graph.nodes.len() <= MOST_NODES && graph.merged_edges().len() <= MOST_EDGES;
    let Some(placed) = is_small.then(|| place(graph).ok()).flatten() else {
        let columns = graph.nodes.len().isqrt().max(1);
        let cell = |node: usize| ((node % columns) as f64 * 90.0, (node / columns) as f64 * 90.0);
        return (0..graph.nodes.len()).map(cell).collect();
    };
    let centres = || placed.nodes.iter().map(|node| node.0);
    let corner = centres().fold((0.0, 0.0), |low: Point, at| (low.0.min(at.0), low.1.min(at.1)));
    centres().map(|at| (at.0 - corner.0, at.1 - corner.1)).collect()
}

/// When a depth-first search leaves each node. Only an edge that closes a cycle leads to a later one.
fn finishing_times(graph: &Graph) -> Vec<usize> {
    let mut successors = vec![Vec::new(); graph.nodes.len()];
    graph.edges.iter().rev().for_each(|(from, _, to)| successors[*from].push(*to));
    let (mut times, mut is_seen, mut clock) =
        (vec![0; successors.len()], vec![false; successors.len()], 0);
    let starts = (0..times.len()).filter(|&node| graph.nodes[node].is_start);
    for root in starts.chain(0..graph.nodes.len()) {
        let mut path =
            Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
        while let Some(&node) = path.last() {
            match successors[node].pop() {
                Some(next) => {
                    path.extend((!std::mem::replace(&mut is_seen[next], true)).then_some(next))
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

/// A node of the graph, with room around it for its loop and its start arrow.
fn node(graph: &Graph, node: &super::Node, loop_label: Option<Point>) -> graphlay::Node {
    let (width, height) = measure(&node.label);
    let diameter = (width + 18.0).max(40.0);
    let size = match node.is_round {
        true if width < 5.5 * CHARACTER => Size::new(diameter, diameter),
        true => Size::new(width + 32.0, height + 22.0),
        false => Size::new(width + 20.0, height + 14.0),
    };
    let (above, beside) = loop_label
        .map_or((0.0, 0.0), |label| (LOOP + label.1, ((label.0 - size.width) / 2.0).max(0.0)));
    let before = beside.max(if node.is_start { START_ARROW } else { 0.0 });
    let margin = match graph.goes_down {
        true => Margins { along_neg: above, along_pos: 0.0, cross_neg: before, cross_pos: beside },
        false => Margins { along_neg: before, along_pos: beside, cross_neg: above, cross_pos: 0.0 },
    };
    let shape = if node.is_round { graphlay::Shape::Ellipse } else { graphlay::Shape::default() };
    let rank = if node.is_start { RankConstraint::First } else { RankConstraint::Free };
    graphlay::Node { size, shape, margin, rank, ..graphlay::Node::default() }
}

/// A thin node for an edge to run through, with room for the label at its side; and how far from its
/// centre the label's is.
fn label_node(graph: &Graph, label: &str) -> (graphlay::Node, Point) {
    let (width, height) = measure(label);
    let (size, margin, offset) = match graph.goes_down {
        true => (
            Size::new(1.0, height),
            Margins { cross_pos: width + 15.0, ..Margins::default() },
            (width / 2.0 + 5.0, 0.0),
        ),
        false => (
            Size::new(width, 1.0),
            Margins { cross_neg: height + 2.0, cross_pos: 6.0, ..Margins::default() },
            (0.0, -height / 2.0 - 3.0),
        ),
    };
    (graphlay::Node { size, margin, ..graphlay::Node::default() }, offset)
}

fn options(graph: &Graph) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    options.direction = if graph.goes_down { Direction::TopBottom } else { Direction::LeftRight };
    options.routing.style = RoutingStyle::Diagonal;
    options.routing.bundle_parallel = false;
    (options.spacing.layer_gap, options.spacing.node_gap) = (30.0, 22.0);
    (options.spacing.port_gap, options.spacing.dummy_gap) = (12.0, 20.0);
    if graph.edges.len() > 80 {
        options.effort = graphlay::Effort::Fast;
    }
    options
}

pub fn place(graph: &Graph) -> Result<Placement, String> {
    let (loops, edges): (Vec<_>, Vec<_>) =
        graph.merged_edges().into_iter().partition(|edge| edge.0 == edge.2);
    let (times, mut builder) = (finishing_times(graph), GraphBuilder::new());
    for (number, own) in graph.nodes.iter().enumerate() {
        builder.add_node(node(
            graph,
            own,
            loops.iter().find(|edge| edge.0 == number).map(|edge| measure(&edge.1)),
        ));
    }
    let mut middles = Vec::new();
    for &(from, ref label, to) in &edges {
        let ends = if times[from] > times[to] { [from, to] } else { [to, from] };
        let [first, last] = ends.map(|end| NodeId(end as u32));
        let middle = (!label.is_empty())
            .then(|| label_node(graph, label))
            .map(|(node, offset)| (builder.add_node(node), offset));
        if let Some((middle, _)) = middle {
            builder.connect(first, middle);
        }
        builder.connect(middle.map_or(first, |(middle, _)| middle), last);
        middles.push(middle);
    }
    let layout = graphlay::layout(&builder.build(), &options(graph))
        .map_err(|error| format!("this graph cannot be laid out: {error}"))?;

    let nodes: Vec<(Point, Point)> = layout
        .nodes
        .iter()
        .map(|node| ((node.center.x, node.center.y), (node.size.width, node.size.height)))
        .collect();
    let mut pieces = layout.edges.iter();
    let route = |((from, label, to), middle): ((usize, String, usize), Option<(NodeId, Point)>)| {
        let own = pieces.by_ref().take(1 + usize::from(middle.is_some()));
        let mut points: Vec<Point> =
            own.flat_map(|piece| &piece.points).map(|point| (point.x, point.y)).collect();
        // The two ends of a short label would make two sharp corners, where one point makes a curve.
        if let Some(&(centre, size)) = middle.map(|(middle, _)| &nodes[middle.0 as usize])
            && size.0 < 3.0 * CHARACTER
        {
            let is_at_label = |point: &Point| {
                (point.0 - centre.0).abs() <= size.0 && (point.1 - centre.1).abs() <= size.1
            };
            points.iter_mut().filter(|point| is_at_label(point)).for_each(|point| *point = centre);
            points.dedup();
        }
        if times[from] < times[to] {
            points.reverse();
        }
        let beside = |(middle, offset): (NodeId, Point)| {
            let (x, y) = nodes[middle.0 as usize].0;
            (label, (x + offset.0, y + offset.1))
        };
        Route { points, label: middle.map(beside) }
    };
    let routes = edges.into_iter().zip(middles).map(route).collect();
    Ok(Placement { nodes: nodes[..graph.nodes.len()].to_vec(), routes })
}
