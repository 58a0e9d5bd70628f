//! From a tree, a graph or a table to shapes at positions, which SVG and TikZ then only have to draw.
//!
//! Loops and start arrows are added here, so that they look as they do in a textbook. Text is
//! monospaced, which makes its size known without a font.

use graphlay::{GraphBuilder, Size, TreeEdgeStyle, TreeOptions};
use unicode_width::UnicodeWidthStr;

use super::placement::{Placement, place};
use super::{Block, Graph, Table, Tree};

pub const FONT_SIZE: f64 = 14.0;
pub const CHARACTER: f64 = 0.6 * FONT_SIZE;
const LINE: f64 = 18.0;
pub const LOOP: f64 = 26.0;
pub const START_ARROW: f64 = 26.0;
const BORDER: f64 = 10.0;
/// A larger picture would take long to lay out, and nobody could read it.
pub const MOST_NODES: usize = 300;
pub const MOST_EDGES: usize = 900;
const MOST_IN_TREE_OR_TABLE: usize = 20_000;

pub type Point = (f64, f64);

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
    /// Its centre, its size, and the radius of its corners.
    Box(Point, Point, f64),
    /// A start, and cubic Bézier segments from there.
    Curve { start: Point, segments: Vec<[Point; 3]>, has_arrow: bool },
    /// The middle of its left end, or its centre.
    Text { at: Point, text: String, is_centred: bool, has_halo: bool },
}

#[derive(Default)]
pub struct Scene {
    pub size: Point,
    pub shapes: Vec<(Shape, Tone)>,
}

pub fn measure(text: &str) -> Point {
    (
        text.lines().map(UnicodeWidthStr::width).max().unwrap_or(0) as f64 * CHARACTER,
        text.lines().count().max(1) as f64 * LINE,
    )
}

fn between(a: Point, b: Point, share: f64) -> Point {
    (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
}

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

pub fn scene(block: &Block) -> Result<Scene, String> {
    let too_large = |what: &str, count: usize, most: usize| {
        format!(
            "a picture can have {most} {what}, and this has {count}; Graphviz can draw what `--format dot` gives"
        )
    };
    let mut scene = Scene::default();
    match block {
        Block::Graph(graph) if graph.nodes.len() > MOST_NODES => {
            return Err(too_large("nodes", graph.nodes.len(), MOST_NODES));
        }
        Block::Graph(graph) if graph.merged_edges().len() > MOST_EDGES => {
            return Err(too_large("edges", graph.merged_edges().len(), MOST_EDGES));
        }
        Block::Tree(tree) if tree.nodes.len() > MOST_IN_TREE_OR_TABLE => {
            return Err(too_large("nodes", tree.nodes.len(), MOST_IN_TREE_OR_TABLE));
        }
        Block::Table(table) if table.rows.len() > MOST_IN_TREE_OR_TABLE => {
            return Err(too_large("rows", table.rows.len(), MOST_IN_TREE_OR_TABLE));
        }
        Block::Graph(graph) => scene.graph(graph)?,
        Block::Tree(tree) => scene.tree(tree)?,
        Block::Table(table) => scene.table(table),
        Block::Heading(text) => scene.lines(text, (0.0, 0.0), false, false, |_| Tone::Plain),
        _ => {}
    }
    Ok(scene.framed())
}

impl Scene {
    fn lines(
        &mut self,
        text: &str,
        centre: Point,
        is_centred: bool,
        has_halo: bool,
        tone: impl Fn(usize) -> Tone,
    ) {
        let (width, height) = measure(text);
        for (index, line) in text.lines().enumerate() {
            let at = (
                if is_centred { centre.0 } else { centre.0 - width / 2.0 },
                centre.1 - height / 2.0 + LINE * (index as f64 + 0.5),
            );
            self.shapes.push((
                Shape::Text { at, text: line.to_owned(), is_centred, has_halo },
                tone(index),
            ));
        }
    }

    /// A line through some points, with its corners rounded.
    fn path(&mut self, points: &[Point], has_arrow: bool, tone: Tone) {
        let [start, .., end] = *points else { return };
        let (mut here, mut segments) = (start, Vec::new());
        let straight =
            |from: Point, to: Point| [between(from, to, 0.3), between(from, to, 0.7), to];
        for corner in points.windows(3) {
            let near = |other: Point| {
                between(corner[1], other, (40.0 / distance(corner[1], other).max(0.01)).min(0.5))
            };
            let (entry, exit) = (near(corner[0]), near(corner[2]));
            segments.extend([
                straight(here, entry),
                [between(entry, corner[1], 0.67), between(exit, corner[1], 0.67), exit],
            ]);
            here = exit;
        }
        segments.push(straight(here, end));
        self.shapes.push((Shape::Curve { start, segments, has_arrow }, tone));
    }

    fn graph(&mut self, graph: &Graph) -> Result<(), String> {
        let Placement { nodes, routes } = place(graph)?;
        routes.iter().for_each(|route| self.path(&route.points, true, Tone::Plain));
        for (node, &((x, y), (width, height))) in graph.nodes.iter().zip(&nodes) {
            let tone = if node.is_marked { Tone::Marked } else { Tone::Plain };
            for inset in [0.0, 7.0].into_iter().take(1 + usize::from(node.is_final)) {
                self.shapes.push((
                    Shape::Box(
                        (x, y),
                        (width - inset, height - inset),
                        if node.is_round { f64::INFINITY } else { 5.0 },
                    ),
                    tone,
                ));
            }
            self.lines(&node.label, (x, y), node.is_round, false, |_| tone);
            if node.is_start {
                self.path(
                    &[(x - width / 2.0 - START_ARROW, y), (x - width / 2.0, y)],
                    true,
                    Tone::Plain,
                );
            }
        }
        for (node, label, _) in graph.merged_edges().iter().filter(|edge| edge.0 == edge.2) {
            let ((x, y), (width, height)) = nodes[*node];
            let top = y - height / 2.0;
            let sag = if graph.nodes[*node].is_round {
                height / 2.0 * (1.0 - (1.0 - (18.0 / width).powi(2)).sqrt())
            } else {
                0.0
            };
            let segments = vec![[
                (x - 24.0, top - 1.25 * LOOP),
                (x + 24.0, top - 1.25 * LOOP),
                (x + 9.0, top + sag),
            ]];
            self.shapes.push((
                Shape::Curve { start: (x - 9.0, top + sag), segments, has_arrow: true },
                Tone::Plain,
            ));
            self.lines(label, (x, top - LOOP - measure(label).1 / 2.0), true, true, |_| {
                Tone::Terminal
            });
        }
        for (label, centre) in routes.iter().filter_map(|route| route.label.as_ref()) {
            self.lines(label, *centre, true, true, |_| Tone::Terminal);
        }
        Ok(())
    }

    fn tree(&mut self, tree: &Tree) -> Result<(), String> {
        let text = |node: &super::TreeNode| {
            [node.label.clone()]
                .into_iter()
                .chain(node.attributes.iter().map(|attribute| attribute.text()))
                .collect::<Vec<_>>()
                .join("\n")
        };
        let mut builder = GraphBuilder::new();
        let ids: Vec<_> = tree
            .nodes
            .iter()
            .map(|node| measure(&text(node)))
            .map(|(width, height)| builder.add_box(Size::new(width + 12.0, height + 6.0)))
            .collect();
        tree.nodes.iter().zip(&ids).for_each(|(node, &id)| {
            node.children.iter().for_each(|&child| _ = builder.connect(id, ids[child]))
        });
        let options = TreeOptions {
            sibling_gap: 10.0,
            subtree_gap: 16.0,
            row_gap: 24.0,
            edge_style: TreeEdgeStyle::Straight,
            ..TreeOptions::default()
        };
        let layout = graphlay::tree::layout(&builder.build(), &options)
            .map_err(|error| format!("this tree cannot be laid out: {error}"))?;
        for (node, placed) in tree.nodes.iter().zip(&layout.nodes) {
            let (centre, size) =
                ((placed.center.x, placed.center.y), (placed.size.width, placed.size.height));
            for child in node.children.iter().map(|&child| &layout.nodes[child]) {
                self.path(
                    &[
                        (centre.0, centre.1 + size.1 / 2.0),
                        (child.center.x, child.center.y - child.size.height / 2.0),
                    ],
                    false,
                    Tone::Faint,
                );
            }
            if !node.attributes.is_empty() || node.is_marked {
                self.shapes.push((
                    Shape::Box(centre, size, 5.0),
                    if node.is_marked { Tone::Marked } else { Tone::Faint },
                ));
            }
            self.lines(&text(node), centre, true, false, |line| {
                match line.checked_sub(1).and_then(|index| node.attributes.get(index)) {
                    Some(attribute) => {
                        if attribute.is_inherited {
                            Tone::Inherited
                        } else {
                            Tone::Synthesized
                        }
                    }
                    None => {
                        if node.is_terminal {
                            Tone::Terminal
                        } else {
                            Tone::Plain
                        }
                    }
                }
            });
        }
        Ok(())
    }

    fn table(&mut self, table: &Table) {
        let rows = || [&table.header].into_iter().chain(&table.rows);
        let widths: Vec<f64> = (0..table.header.len())
            .map(|column| {
                rows().filter_map(|row| Some(measure(row.get(column)?).0)).fold(0.0, f64::max)
                    + 16.0
            })
            .collect();
        let mut y = 0.0;
        for (number, row) in rows().enumerate() {
            let (mut x, height) =
                (0.0, row.iter().map(|cell| measure(cell).1).fold(LINE, f64::max) + 8.0);
            for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
                let tone = number.checked_sub(1).map_or(Tone::Terminal, |row| {
                    if table.marked.contains(&(row, column)) { Tone::Marked } else { Tone::Plain }
                });
                self.shapes.push((
                    Shape::Box((x + width / 2.0, y + height / 2.0), (width, height), 0.0),
                    Tone::Faint,
                ));
                self.lines(
                    cell,
                    (x + 8.0 + measure(cell).0 / 2.0, y + height / 2.0),
                    false,
                    false,
                    |_| tone,
                );
                x += width;
            }
            y += height;
        }
    }

    fn moved(mut self, by: Point) -> Scene {
        for (shape, _) in &mut self.shapes {
            let points: Vec<&mut Point> = match shape {
                Shape::Box(at, ..) | Shape::Text { at, .. } => vec![at],
                Shape::Curve { start, segments, .. } => {
                    segments.iter_mut().flatten().chain([start]).collect()
                }
            };
            points.into_iter().for_each(|point| *point = (point.0 + by.0, point.1 + by.1));
        }
        self
    }

    /// Moves it so that all of it lies within its size, with a border.
    fn framed(self) -> Scene {
        let around = |centre: Point, size: Point| {
            vec![
                (centre.0 - size.0 / 2.0, centre.1 - size.1 / 2.0),
                (centre.0 + size.0 / 2.0, centre.1 + size.1 / 2.0),
            ]
        };
        let corners = self.shapes.iter().flat_map(|(shape, _)| match shape {
            Shape::Box(centre, size, _) => around(*centre, *size),
            Shape::Text { at, text, is_centred, .. } => around(
                (at.0 + if *is_centred { 0.0 } else { measure(text).0 / 2.0 }, at.1),
                measure(text),
            ),
            Shape::Curve { start, segments, .. } => {
                segments.iter().map(|segment| segment[2]).chain([*start]).collect()
            }
        });
        let bounds = corners.map(|point| (point, point)).reduce(|(low, high), (point, _)| {
            ((low.0.min(point.0), low.1.min(point.1)), (high.0.max(point.0), high.1.max(point.1)))
        });
        let (low, high) = bounds.unwrap_or_default();
        Scene {
            size: (high.0 - low.0 + 2.0 * BORDER, high.1 - low.1 + 2.0 * BORDER),
            ..self.moved((BORDER - low.0, BORDER - low.1))
        }
    }

    /// One below the other.
    pub fn stacked(scenes: Vec<Scene>) -> Scene {
        scenes.into_iter().fold(Scene::default(), |mut all, scene| {
            let size = (all.size.0.max(scene.size.0), all.size.1 + scene.size.1);
            all.shapes.extend(scene.moved((0.0, all.size.1)).shapes);
            Scene { size, ..all }
        })
    }
}
