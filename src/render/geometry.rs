//! Points and sizes in a picture, where y grows downwards. Text is monospaced, which makes its size known
//! without a font.

use unicode_width::UnicodeWidthStr;

pub const FONT_SIZE: f64 = 14.0;
pub const CHARACTER_WIDTH: f64 = 0.6 * FONT_SIZE;
pub const LINE_HEIGHT: f64 = 18.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy)]
pub struct Rectangle {
    pub centre: Point,
    pub size: Size,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub fn moved(self, right: f64, down: f64) -> Point {
        Point::new(self.x + right, self.y + down)
    }

    /// The point that lies a share of the way to `other`.
    pub fn towards(self, other: Point, share: f64) -> Point {
        self.moved((other.x - self.x) * share, (other.y - self.y) * share)
    }

    /// The point that lies at a distance to the left of this one, for someone who goes from `from` to `to`.
    pub fn beside(self, from: Point, to: Point, distance: f64) -> Point {
        let scale = distance / from.distance_to(to).max(f64::EPSILON);
        self.moved((to.y - from.y) * scale, (from.x - to.x) * scale)
    }

    pub fn distance_to(self, other: Point) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }
}

impl Size {
    pub fn of_text(text: &str) -> Size {
        let columns = text.lines().map(UnicodeWidthStr::width).max().unwrap_or(0);
        let lines = text.lines().count().max(1);
        Size { width: columns as f64 * CHARACTER_WIDTH, height: lines as f64 * LINE_HEIGHT }
    }

    pub fn grown(self, wider: f64, higher: f64) -> Size {
        Size { width: self.width + wider, height: self.height + higher }
    }
}

impl Rectangle {
    /// The one with these opposite corners.
    pub fn between([first, second]: [Point; 2]) -> Rectangle {
        let size = Size { width: (first.x - second.x).abs(), height: (first.y - second.y).abs() };
        Rectangle { centre: first.towards(second, 0.5), size }
    }

    pub fn overlaps(self, other: Rectangle) -> bool {
        2.0 * (self.centre.x - other.centre.x).abs() < self.size.width + other.size.width
            && 2.0 * (self.centre.y - other.centre.y).abs() < self.size.height + other.size.height
    }

    /// It is, unless one of its sides or the line itself separates the two.
    pub fn is_crossed_by(self, line @ [from, to]: [Point; 2]) -> bool {
        let across = to.x - from.x;
        let down = to.y - from.y;
        let offset = (self.centre.x - from.x) * down - (self.centre.y - from.y) * across;
        let reach = (self.size.width * down.abs() + self.size.height * across.abs()) / 2.0;
        self.overlaps(Rectangle::between(line)) && offset.abs() < reach
    }

    pub fn top_left(self) -> Point {
        self.centre.moved(-self.size.width / 2.0, -self.size.height / 2.0)
    }

    pub fn bottom_right(self) -> Point {
        self.centre.moved(self.size.width / 2.0, self.size.height / 2.0)
    }

    /// The middle of the upper side.
    pub fn top(self) -> Point {
        self.centre.moved(0.0, -self.size.height / 2.0)
    }

    pub fn bottom(self) -> Point {
        self.centre.moved(0.0, self.size.height / 2.0)
    }

    /// Where the line from its centre to a point leaves it, or the ellipse in it.
    pub fn outline_towards(self, point: Point, is_round: bool) -> Point {
        let across = 2.0 * (point.x - self.centre.x).abs() / self.size.width;
        let down = 2.0 * (point.y - self.centre.y).abs() / self.size.height;
        let reach = if is_round { across.hypot(down) } else { across.max(down) };
        self.centre.towards(point, 1.0 / reach.max(1.0))
    }

    pub fn left(self) -> Point {
        self.centre.moved(-self.size.width / 2.0, 0.0)
    }
}

impl From<Size> for graphlay::Size {
    fn from(size: Size) -> graphlay::Size {
        graphlay::Size::new(size.width, size.height)
    }
}

impl From<&graphlay::Placement> for Rectangle {
    fn from(node: &graphlay::Placement) -> Rectangle {
        let size = Size { width: node.size.width, height: node.size.height };
        Rectangle { centre: Point::new(node.center.x, node.center.y), size }
    }
}
