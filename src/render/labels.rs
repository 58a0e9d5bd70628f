//! Moving each label of a graph off the lines, the nodes and the other labels.
//!
//! A label stays where the layout has put it if that is free. Otherwise it goes to the nearest free place
//! beside its own edge, or to the least crowded one.

use rustc_hash::FxHashMap;

use super::geometry::{Point, Rectangle, Size};
use super::scene::{Scene, Shape};

/// Between a label and its own edge, and between it and anything else.
const GAP: f64 = 4.0;
const LEAST_GAP: f64 = 1.0;
/// The places that are tried lie so far apart along an edge.
const STRIDE: f64 = 8.0;
const MOST_PLACES: usize = 200;
const SIDE_OF_A_CELL: f64 = 120.0;

#[derive(Clone, Copy)]
enum Obstacle {
    Line([Point; 2]),
    Area(Rectangle),
}

/// All that is drawn so far, by the cells of a grid that it touches.
pub struct Obstacles {
    cells: FxHashMap<[i64; 2], Vec<Obstacle>>,
}

impl Obstacles {
    pub fn of(scene: &Scene) -> Obstacles {
        let mut obstacles = Obstacles { cells: FxHashMap::default() };
        for (shape, _) in &scene.shapes {
            if let Some(area) = shape.area() {
                obstacles.add(Obstacle::Area(area), area);
            }
            for line in pieces(shape, SIDE_OF_A_CELL) {
                obstacles.add(Obstacle::Line(line), Rectangle::between(line));
            }
        }
        obstacles
    }

    fn add(&mut self, obstacle: Obstacle, bounds: Rectangle) {
        for cell in cells_under(bounds) {
            self.cells.entry(cell).or_default().push(obstacle);
        }
    }

    /// Gives the centre for each label, which comes with its edge. Those that are free already go first.
    pub fn place_all(&mut self, labels: &[(Rectangle, &Shape)]) -> Vec<Point> {
        let mut centres = Vec::from_iter(labels.iter().map(|(label, _)| label.centre));
        let mut crowded = Vec::new();
        for (number, &(label, _)) in labels.iter().enumerate() {
            if self.collisions(label) == 0 {
                self.add(Obstacle::Area(label), label);
            } else {
                crowded.push(number);
            }
        }
        for number in crowded {
            let (label, edge) = labels[number];
            centres[number] = self.place(label, edge);
        }
        centres
    }

    fn place(&mut self, label: Rectangle, edge: &Shape) -> Point {
        let mut places = Vec::from_iter(
            pieces(edge, STRIDE).into_iter().flat_map(|line| beside(line, label.size)),
        );
        places.sort_by(|a, b| a.distance_to(label.centre).total_cmp(&b.distance_to(label.centre)));
        places.truncate(MOST_PLACES);
        let mut best = label;
        let mut fewest = self.collisions(label);
        for centre in places {
            if fewest == 0 {
                break;
            }
            let moved = Rectangle { centre, ..label };
            let collisions = self.collisions(moved);
            if collisions < fewest {
                best = moved;
                fewest = collisions;
            }
        }
        self.add(Obstacle::Area(best), best);
        best.centre
    }

    /// It is worse to hide some text than a line.
    fn collisions(&self, label: Rectangle) -> usize {
        const WEIGHT_OF_AN_AREA: usize = 10;
        let area = Rectangle { size: label.size.grown(2.0 * LEAST_GAP, 2.0 * LEAST_GAP), ..label };
        let weight = |obstacle: &Obstacle| match *obstacle {
            Obstacle::Line(line) => usize::from(area.is_crossed_by(line)),
            Obstacle::Area(other) => WEIGHT_OF_AN_AREA * usize::from(area.overlaps(other)),
        };
        cells_under(area).filter_map(|cell| self.cells.get(&cell)).flatten().map(weight).sum()
    }
}

fn cells_under(area: Rectangle) -> impl Iterator<Item = [i64; 2]> {
    let cell =
        |point: Point| [point.x, point.y].map(|along| (along / SIDE_OF_A_CELL).floor() as i64);
    let [left, top] = cell(area.top_left());
    let [right, bottom] = cell(area.bottom_right());
    (left..=right).flat_map(move |x| (top..=bottom).map(move |y| [x, y]))
}

/// A curve as straight lines, of about this length at most. Any other shape has none.
fn pieces(shape: &Shape, longest: f64) -> Vec<[Point; 2]> {
    const FEWEST_TO_A_SEGMENT: f64 = 6.0;
    const MOST_TO_A_SEGMENT: f64 = 400.0;
    let Shape::Curve { start, segments, .. } = shape else { return Vec::new() };
    let mut points = vec![*start];
    for segment in segments {
        let from = points[points.len() - 1];
        let count = (from.distance_to(segment.end) / longest)
            .ceil()
            .clamp(FEWEST_TO_A_SEGMENT, MOST_TO_A_SEGMENT);
        points.extend((1..=count as usize).map(|step| segment.point(from, step as f64 / count)));
    }
    points.dedup_by(|a, b| a.distance_to(*b) < LEAST_GAP);
    points.array_windows().copied().collect()
}

/// The two centres at which a label just clears the middle of a line.
fn beside([from, to]: [Point; 2], label: Size) -> [Point; 2] {
    let reach = ((to.y - from.y).abs() * label.width + (to.x - from.x).abs() * label.height) / 2.0;
    let distance = GAP + reach / from.distance_to(to);
    [distance, -distance].map(|distance| from.towards(to, 0.5).beside(from, to, distance))
}
