//! The dependencies in a decorated tree, as arrows from the line of one attribute to that of another.

use super::content::{Arrow, Slot, Tree};
use super::geometry::{LINE_HEIGHT, Point, Rectangle};
use super::scene::{Scene, Segment, Shape, Tone};

/// How far an arrow goes straight out from its box before it turns.
const REACH: f64 = 26.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

/// `areas` are those of the nodes.
pub fn draw(scene: &mut Scene, tree: &Tree, areas: &[Rectangle]) {
    for &Arrow { from, to } in &tree.arrows {
        let is_inherited = tree.nodes[to.node].attributes[to.attribute].is_inherited;
        let [leaving, entering] = sides(areas[from.node], areas[to.node], is_inherited);
        let [start, mut first_control] = port(tree, areas, from, leaving);
        let [end, mut second_control] = port(tree, areas, to, entering);
        // On one side, it must get round the box that stands out further.
        if leaving == entering {
            let outermost = if leaving == Side::Left { f64::min } else { f64::max };
            first_control.x = outermost(first_control.x, second_control.x);
            second_control.x = first_control.x;
        }
        let segments = vec![Segment { controls: [first_control, second_control], end }];
        let tone = if is_inherited { Tone::Inherited } else { Tone::Synthesized };
        scene.add(Shape::Curve { start, segments, has_arrow: true }, tone);
    }
}

/// The sides that face each other. If one box is above the other, an arrow goes down on the left, and up
/// on the right.
fn sides(from: Rectangle, to: Rectangle, is_inherited: bool) -> [Side; 2] {
    if from.bottom_right().x + REACH / 2.0 < to.top_left().x {
        [Side::Right, Side::Left]
    } else if to.bottom_right().x + REACH / 2.0 < from.top_left().x {
        [Side::Left, Side::Right]
    } else if (from.centre.x - to.centre.x).abs() > REACH {
        // The side on which the lower box stands out is free.
        let is_lower_left = (from.centre.y > to.centre.y) == (from.centre.x < to.centre.x);
        [if is_lower_left { Side::Left } else { Side::Right }; 2]
    } else {
        [if is_inherited { Side::Left } else { Side::Right }; 2]
    }
}

/// The end of an attribute's line, and a point further out.
fn port(tree: &Tree, areas: &[Rectangle], slot: Slot, side: Side) -> [Point; 2] {
    let area = areas[slot.node];
    let lines = 1 + tree.nodes[slot.node].attributes.len();
    let down = LINE_HEIGHT * (slot.attribute as f64 + 1.5 - lines as f64 / 2.0);
    let outwards = match side {
        Side::Left => -1.0,
        Side::Right => 1.0,
    };
    let end = area.centre.moved(outwards * area.size.width / 2.0, down);
    [end, end.moved(outwards * REACH, 0.0)]
}
