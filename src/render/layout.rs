//! From a tree, a graph or a table to a scene.
//!
//! Loops and start arrows are added here, so that they look as they do in a textbook.

use graphlay::{GraphBuilder, TreeEdgeStyle, TreeOptions};
use unicode_width::UnicodeWidthStr;

use super::arrows;
use super::content::{Block, Edge, Graph, Node, Table, Tree, TreeNode};
use super::geometry::{LINE_HEIGHT, Point, Rectangle, Size};
use super::labels::Obstacles;
use super::placement::{self, LOOP_HEIGHT, MOST_EDGES, MOST_NODES, START_ARROW};
use super::routes::Route;
use super::scene::{Scene, Segment, Shape, TextStyle, Tone};

const MOST_IN_TREE_OR_TABLE: usize = 20_000;
const ROOM_FOR_ARROWS: f64 = 36.0;
const CORNER_RADIUS: f64 = 5.0;
/// How much smaller the second outline of a final state is.
const FINAL_INSET: f64 = 7.0;
/// Beside the text in a cell of a table; above and below it there is half as much.
const CELL_PADDING: f64 = 8.0;

/// Fails, and says why, if the picture would be too large.
pub fn scene(block: &Block) -> Result<Scene, String> {
    let mut scene = Scene::default();
    match block {
        Block::Graph(graph) => scene = graph_scene(graph)?.0,
        Block::Tree(tree) => {
            allow("nodes", tree.nodes.len(), MOST_IN_TREE_OR_TABLE)?;
            draw_tree(&mut scene, tree)?;
        }
        Block::Table(table) => {
            allow("rows", table.rows.len(), MOST_IN_TREE_OR_TABLE)?;
            draw_table(&mut scene, table);
        }
        Block::Heading(text) => {
            scene.add_text(text, Point::default(), TextStyle::LeftAligned, |_| Tone::Plain);
        }
        Block::Paragraph(_) | Block::Verbatim(_) => {}
    }
    scene.frame();
    Ok(scene)
}

fn allow(what: &str, count: usize, most: usize) -> Result<(), String> {
    if count <= most {
        return Ok(());
    }
    Err(format!(
        "a picture can have {most} {what}, and this has {count}; \
         Graphviz can draw what `--format dot` gives"
    ))
}

/// What a shape of a graph's picture belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Node(usize),
    Edge { from: usize, to: usize },
}

/// A graph's scene before it is framed, and the part of each shape but those of the legend.
pub fn graph_scene(graph: &Graph) -> Result<(Scene, Vec<Part>), String> {
    allow("nodes", graph.nodes.len(), MOST_NODES)?;
    allow("edges", graph.merged_edges().len(), MOST_EDGES)?;
    let placed = placement::place(graph)?;
    let (loops, edges): (Vec<Edge>, Vec<Edge>) =
        graph.merged_edges().into_iter().partition(Edge::is_loop);
    let part_of = |edge: &Edge| Part::Edge { from: edge.from, to: edge.to };

    let mut scene = Scene::default();
    let mut parts = Vec::new();
    for (route, edge) in placed.routes.iter().zip(&edges) {
        scene.add_path(&route.points, true, Tone::Plain);
        parts.resize(scene.shapes.len(), part_of(edge));
    }
    for (number, (node, &area)) in graph.nodes.iter().zip(&placed.nodes).enumerate() {
        draw_node(&mut scene, node, area);
        parts.resize(scene.shapes.len(), Part::Node(number));
    }
    for edge in &loops {
        draw_loop(&mut scene, &graph.nodes[edge.from], placed.nodes[edge.from], &edge.label);
        parts.resize(scene.shapes.len(), part_of(edge));
    }
    let labelled = edges.iter().filter(|edge| !edge.label.is_empty());
    for (edge, centre) in labelled.zip(place_labels(&scene, &placed.routes)) {
        scene.add_text(&edge.label, centre, TextStyle::Label, |_| Tone::Terminal);
        parts.resize(scene.shapes.len(), part_of(edge));
    }
    draw_legend(&mut scene, &graph.legend);
    Ok((scene, parts))
}

/// The centre of each label. The routes must be the first shapes of the scene.
fn place_labels(scene: &Scene, routes: &[Route]) -> Vec<Point> {
    let mut labels = Vec::new();
    for (route, (edge, _)) in routes.iter().zip(&scene.shapes) {
        if let Some((text, centre)) = &route.label {
            labels.push((Rectangle { centre: *centre, size: Size::of_text(text) }, edge));
        }
    }
    Obstacles::of(scene).place_all(&labels)
}

/// Below all else, from its left side.
fn draw_legend(scene: &mut Scene, legend: &str) {
    if !legend.is_empty() {
        scene.frame();
        let size = Size::of_text(legend);
        let centre =
            Point::new(LINE_HEIGHT + size.width / 2.0, scene.size.height + size.height / 2.0);
        scene.add_text(legend, centre, TextStyle::LeftAligned, |_| Tone::Plain);
    }
}

fn draw_node(scene: &mut Scene, node: &Node, area: Rectangle) {
    let tone = if node.is_marked { Tone::Marked } else { Tone::Plain };
    let outline = |area: Rectangle| {
        if node.is_round {
            Shape::Ellipse(area)
        } else {
            Shape::Box { area, corner_radius: CORNER_RADIUS }
        }
    };
    scene.add(outline(area), tone);
    if node.is_final {
        let size = area.size.grown(-FINAL_INSET, -FINAL_INSET);
        scene.add(outline(Rectangle { size, ..area }), tone);
    }
    let style = if node.is_round { TextStyle::Centred } else { TextStyle::LeftAligned };
    scene.add_text(&node.label, area.centre, style, |_| tone);
    if node.is_start {
        let tip = area.left();
        scene.add_path(&[tip.moved(-START_ARROW, 0.0), tip], true, Tone::Plain);
    }
}

/// An arc that leaves the top of a node and comes back to it.
fn draw_loop(scene: &mut Scene, node: &Node, area: Rectangle, label: &str) {
    /// How far to either side of the middle its ends lie, and its control points.
    const FOOT: f64 = 9.0;
    const BULGE: f64 = 24.0;
    let Size { width, height } = area.size;
    // Beside its top an ellipse has already come down a little.
    let sag = if node.is_round {
        height / 2.0 * (1.0 - (1.0 - (2.0 * FOOT / width).powi(2)).sqrt())
    } else {
        0.0
    };
    let top = area.top();
    let controls = [-BULGE, BULGE].map(|aside| top.moved(aside, -1.25 * LOOP_HEIGHT));
    let segments = vec![Segment { controls, end: top.moved(FOOT, sag) }];
    scene
        .add(Shape::Curve { start: top.moved(-FOOT, sag), segments, has_arrow: true }, Tone::Plain);

    let centre = top.moved(0.0, -LOOP_HEIGHT).moved(0.0, -Size::of_text(label).height / 2.0);
    scene.add_text(label, centre, TextStyle::Label, |_| Tone::Terminal);
}

fn draw_tree(scene: &mut Scene, tree: &Tree) -> Result<(), String> {
    let areas = place_tree(tree)?;
    for (node, &area) in tree.nodes.iter().zip(&areas) {
        if node.is_hidden {
            let blank = " ".repeat(node.label.width());
            scene.add_text(&blank, area.centre, TextStyle::Centred, |_| Tone::Faint);
            continue;
        }
        for &child in node.children.iter().filter(|&&child| !tree.nodes[child].is_hidden) {
            scene.add_path(&[area.bottom(), areas[child].top()], false, Tone::Faint);
        }
        if node.is_marked || !node.attributes.is_empty() {
            let tone = if node.is_marked { Tone::Marked } else { Tone::Faint };
            scene.add(Shape::Box { area, corner_radius: CORNER_RADIUS }, tone);
        }
        scene.add_text(&node.lines(), area.centre, TextStyle::Centred, |line| tone_of(node, line));
    }
    arrows::draw(scene, tree, &areas);
    Ok(())
}

fn place_tree(tree: &Tree) -> Result<Vec<Rectangle>, String> {
    let mut builder = GraphBuilder::new();
    let mut ids = Vec::new();
    for node in &tree.nodes {
        ids.push(builder.add_box(Size::of_text(&node.lines()).grown(12.0, 6.0).into()));
    }
    for (node, &id) in tree.nodes.iter().zip(&ids) {
        for &child in &node.children {
            builder.connect(id, ids[child]);
        }
    }
    let room = if tree.arrows.is_empty() { 0.0 } else { ROOM_FOR_ARROWS };
    let options = TreeOptions {
        sibling_gap: 10.0 + room,
        subtree_gap: 16.0 + room,
        row_gap: 24.0 + room / 2.0,
        edge_style: TreeEdgeStyle::Straight,
        ..TreeOptions::default()
    };
    let layout = graphlay::tree::layout(&builder.build(), &options)
        .map_err(|error| format!("this tree cannot be laid out: {error}"))?;
    Ok(layout.nodes.iter().map(Rectangle::from).collect())
}

/// The first line of a node is its label, and each further one an attribute.
fn tone_of(node: &TreeNode, line: usize) -> Tone {
    match line.checked_sub(1).and_then(|index| node.attributes.get(index)) {
        Some(attribute) if attribute.is_inherited => Tone::Inherited,
        Some(_) => Tone::Synthesized,
        None if node.is_terminal => Tone::Terminal,
        None => Tone::Plain,
    }
}

fn draw_table(scene: &mut Scene, table: &Table) {
    let mut widths = vec![0.0_f64; table.header.len()];
    for row in table.header_and_rows() {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = width.max(Size::of_text(cell).width + 2.0 * CELL_PADDING);
        }
    }
    let mut y = draw_row(scene, &table.header, &widths, 0.0, |_| Tone::Terminal);
    for (number, row) in table.rows.iter().enumerate() {
        let tone_of = |column: usize| {
            if table.is_marked(number, column) { Tone::Marked } else { Tone::Plain }
        };
        y += draw_row(scene, row, &widths, y, tone_of);
    }
}

/// Draws a row whose upper side is at `y`, and gives its height.
fn draw_row(
    scene: &mut Scene,
    cells: &[String],
    widths: &[f64],
    y: f64,
    tone_of: impl Fn(usize) -> Tone,
) -> f64 {
    let highest = cells.iter().map(|cell| Size::of_text(cell).height).fold(LINE_HEIGHT, f64::max);
    let height = highest + CELL_PADDING;
    let mut left = Point::new(0.0, y + height / 2.0);
    for (column, (cell, &width)) in cells.iter().zip(widths).enumerate() {
        let area = Rectangle { centre: left.moved(width / 2.0, 0.0), size: Size { width, height } };
        scene.add(Shape::Box { area, corner_radius: 0.0 }, Tone::Faint);
        let centre = left.moved(CELL_PADDING, 0.0).moved(Size::of_text(cell).width / 2.0, 0.0);
        scene.add_text(cell, centre, TextStyle::LeftAligned, |_| tone_of(column));
        left.x += width;
    }
    height
}
