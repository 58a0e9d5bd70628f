//! A picture as shapes at positions, which SVG and TikZ then only have to draw.

use super::geometry::{LINE_HEIGHT, Point, Rectangle, Size};

/// The empty margin around a picture.
const BORDER: f64 = 10.0;
/// A corner is rounded from at most this far away.
const WIDEST_ROUNDING: f64 = 40.0;

#[derive(Default)]
pub struct Scene {
    pub size: Size,
    pub shapes: Vec<(Shape, Tone)>,
}

/// What a shape stands for. Each format has its own colours for these.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Faint,
    Terminal,
    Inherited,
    Synthesized,
    Marked,
}

pub enum Shape {
    Ellipse(Rectangle),
    Box {
        area: Rectangle,
        corner_radius: f64,
    },
    Curve {
        start: Point,
        segments: Vec<Segment>,
        has_arrow: bool,
    },
    /// One line. `at` is the middle of its left end, unless it is centred.
    Text {
        at: Point,
        text: String,
        style: TextStyle,
    },
}

/// A cubic Bézier curve that starts where the one before it ends.
#[derive(Clone, Copy)]
pub struct Segment {
    pub controls: [Point; 2],
    pub end: Point,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextStyle {
    LeftAligned,
    Centred,
    /// Centred, and on a patch of background that hides the lines behind it.
    Label,
}

impl Segment {
    fn straight(from: Point, to: Point) -> Segment {
        Segment { controls: [from.towards(to, 0.3), from.towards(to, 0.7)], end: to }
    }

    /// The point that lies a share of the way along it, by de Casteljau's construction.
    pub fn point(self, start: Point, share: f64) -> Point {
        let [first, second] = self.controls;
        let middle = first.towards(second, share);
        let before = start.towards(first, share).towards(middle, share);
        let after = middle.towards(second.towards(self.end, share), share);
        before.towards(after, share)
    }
}

impl Shape {
    fn points_mut(&mut self) -> Vec<&mut Point> {
        match self {
            Shape::Ellipse(area) | Shape::Box { area, .. } => vec![&mut area.centre],
            Shape::Text { at, .. } => vec![at],
            Shape::Curve { start, segments, .. } => {
                let mut points = vec![start];
                for Segment { controls, end } in segments {
                    points.extend(controls);
                    points.push(end);
                }
                points
            }
        }
    }

    /// What it covers, unless it is a curve.
    pub fn area(&self) -> Option<Rectangle> {
        match self {
            Shape::Ellipse(area) | Shape::Box { area, .. } => Some(*area),
            Shape::Text { at, text, style } => {
                let size = Size::of_text(text);
                let centre = match style {
                    TextStyle::LeftAligned => at.moved(size.width / 2.0, 0.0),
                    TextStyle::Centred | TextStyle::Label => *at,
                };
                Some(Rectangle { centre, size })
            }
            Shape::Curve { .. } => None,
        }
    }

    /// Points that the picture must take in.
    fn extremes(&self) -> Vec<Point> {
        let Shape::Curve { start, segments, .. } = self else {
            return self
                .area()
                .into_iter()
                .flat_map(|area| [area.top_left(), area.bottom_right()])
                .collect();
        };
        let mut points = vec![*start];
        for segment in segments {
            points.extend([segment.point(points[points.len() - 1], 0.5), segment.end]);
        }
        points
    }
}

impl Scene {
    pub fn add(&mut self, shape: Shape, tone: Tone) {
        self.shapes.push((shape, tone));
    }

    /// Lines of text around a centre. `tone_of` is given the number of each, from 0.
    pub fn add_text(
        &mut self,
        text: &str,
        centre: Point,
        style: TextStyle,
        tone_of: impl Fn(usize) -> Tone,
    ) {
        let corner = Rectangle { centre, size: Size::of_text(text) }.top_left();
        let x = if style == TextStyle::LeftAligned { corner.x } else { centre.x };
        for (number, line) in text.lines().enumerate() {
            let at = Point::new(x, corner.y + LINE_HEIGHT * (number as f64 + 0.5));
            self.add(Shape::Text { at, text: line.to_owned(), style }, tone_of(number));
        }
    }

    /// A line through some points, with its corners rounded.
    pub fn add_path(&mut self, points: &[Point], has_arrow: bool, tone: Tone) {
        let [start, .., end] = *points else { return };
        let mut segments = Vec::new();
        let mut here = start;
        for &[before, corner, after] in points.array_windows() {
            let entry = start_of_rounding(corner, before);
            let exit = start_of_rounding(corner, after);
            let controls = [entry.towards(corner, 0.67), exit.towards(corner, 0.67)];
            segments.push(Segment::straight(here, entry));
            segments.push(Segment { controls, end: exit });
            here = exit;
        }
        segments.push(Segment::straight(here, end));
        self.add(Shape::Curve { start, segments, has_arrow }, tone);
    }

    fn move_by(&mut self, right: f64, down: f64) {
        for (shape, _) in &mut self.shapes {
            for point in shape.points_mut() {
                *point = point.moved(right, down);
            }
        }
    }

    /// Gives it its size, and moves it so that all of it lies within that, with a border.
    pub fn frame(&mut self) {
        let points = Vec::from_iter(self.shapes.iter().flat_map(|(shape, _)| shape.extremes()));
        let mut low = points.first().copied().unwrap_or_default();
        let mut high = low;
        for point in points {
            low = Point::new(low.x.min(point.x), low.y.min(point.y));
            high = Point::new(high.x.max(point.x), high.y.max(point.y));
        }
        let inside = Size { width: high.x - low.x, height: high.y - low.y };
        self.size = inside.grown(2.0 * BORDER, 2.0 * BORDER);
        self.move_by(BORDER - low.x, BORDER - low.y);
    }

    /// One below the other.
    pub fn stacked(scenes: Vec<Scene>) -> Scene {
        let mut all = Scene::default();
        for mut scene in scenes {
            scene.move_by(0.0, all.size.height);
            all.shapes.append(&mut scene.shapes);
            all.size.width = all.size.width.max(scene.size.width);
            all.size.height += scene.size.height;
        }
        all
    }
}

/// Where the rounding of a corner meets the side that leads to `neighbour`: at most half way along it.
fn start_of_rounding(corner: Point, neighbour: Point) -> Point {
    let length = corner.distance_to(neighbour).max(0.01);
    corner.towards(neighbour, (WIDEST_ROUNDING / length).min(0.5))
}
