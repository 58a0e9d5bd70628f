//! A graph that has been laid out.

use super::geometry::{Point, Rectangle};

pub struct Placement {
    pub nodes: Vec<Rectangle>,
    /// All edges but loops.
    pub routes: Vec<Route>,
}

pub struct Route {
    pub points: Vec<Point>,
    /// With its centre.
    pub label: Option<(String, Point)>,
}
