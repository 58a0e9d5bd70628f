//! Where each state stands: where it has been put, or else where there is room.

use rustc_hash::FxHashMap;

use crate::render::{Graph, Point, placement};

/// The name of each state, with its x and y.
pub type Positions = Vec<(String, [f64; 2])>;

/// A drawing that reached further could not be printed.
const FURTHEST: f64 = 10_000.0;
/// Arrows that are straight need more room than those that a layout has routed.
const SPREAD: Point = Point { x: 1.1, y: 1.6 };
const MARGIN: f64 = 80.0;
/// The grid on which a new state looks for room.
const STEP: f64 = 130.0;
const COLUMNS: u32 = 4;

/// If no state has a position, the graph is laid out.
pub fn pins(graph: &Graph, known: &Positions) -> Vec<Point> {
    let by_name = FxHashMap::from_iter(known.iter().map(|(name, at)| (name, at)));
    let within_reach = |&&[x, y]: &&[f64; 2]| {
        Point::new(x.clamp(-FURTHEST, FURTHEST), y.clamp(-FURTHEST, FURTHEST))
    };
    let chosen =
        Vec::from_iter(graph.nodes.iter().map(|node| by_name.get(&node.label).map(within_reach)));
    let mut taken = Vec::from_iter(chosen.iter().flatten().copied());
    if taken.is_empty() || graph.nodes.len() > placement::MOST_NODES {
        let spread = |at: Point| Point::new(MARGIN + SPREAD.x * at.x, MARGIN + SPREAD.y * at.y);
        return placement::centres(graph).into_iter().map(spread).collect();
    }
    let corner = taken[0];
    let mut with_room = || {
        let mut places = (0..).map(|index: u32| {
            corner.moved(STEP * f64::from(index % COLUMNS), STEP * f64::from(index / COLUMNS))
        });
        let is_free =
            |place: &Point| taken.iter().all(|other| other.distance_to(*place) > 0.7 * STEP);
        let place = places.find(is_free).expect("the grid has no end");
        taken.push(place);
        place
    };
    chosen.into_iter().map(|at| at.unwrap_or_else(&mut with_room)).collect()
}

/// Those of a pinned graph, in the order of its nodes.
pub fn of(graph: &Graph) -> Positions {
    let pinned = graph.nodes.iter().zip(graph.pins.iter().flatten());
    pinned.map(|(node, at)| (node.label.clone(), [at.x, at.y])).collect()
}
