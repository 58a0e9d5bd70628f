//! Tables, trees and graphs, as text, JSON, Markdown, LaTeX, DOT, SVG and HTML. Nothing here knows an
//! algorithm: a command describes what it has found as a [`Document`], and this writes that out.
//!
//! Whatever a user has written stays text in each format.

mod columns;
mod dot;
pub mod explorer;
mod html;
mod latex;
mod layout;
pub mod placement;
mod svg;
mod text;

pub use columns::aligned;

use serde_json::{Map, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    Markdown,
    Latex,
    Dot,
    Svg,
    Html,
}

impl Format {
    pub fn of_extension(extension: &str) -> Option<Format> {
        Some(match &*extension.to_lowercase() {
            "json" => Format::Json,
            "md" | "markdown" => Format::Markdown,
            "tex" => Format::Latex,
            "dot" | "gv" => Format::Dot,
            "svg" => Format::Svg,
            "html" | "htm" => Format::Html,
            _ => return None,
        })
    }

    /// Whether it shows graphs. In the others a table says the same.
    pub fn draws(self) -> bool {
        matches!(self, Format::Latex | Format::Dot | Format::Svg | Format::Html)
    }
}

pub struct Document {
    pub format: Format,
    pub title: String,
    blocks: Vec<Block>,
    json: Map<String, Value>,
}

pub enum Block {
    Heading(String),
    Paragraph(String),
    /// Text whose lines and spaces count, such as a grammar.
    Verbatim(String),
    Table(Table),
    Tree(Tree),
    Graph(Graph),
}

#[derive(Default)]
pub struct Table {
    pub header: Vec<String>,
    /// A cell may have several lines.
    pub rows: Vec<Vec<String>>,
    /// The row and column of each cell that is at fault.
    pub marked: std::collections::BTreeSet<(usize, usize)>,
}

/// The root is the first node.
#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<TreeNode>,
}

#[derive(Default)]
pub struct TreeNode {
    pub label: String,
    pub attributes: Vec<Attribute>,
    pub children: Vec<usize>,
    pub is_terminal: bool,
    pub is_marked: bool,
}

pub struct Attribute {
    pub name: String,
    pub value: String,
    pub is_inherited: bool,
}

#[derive(Default)]
pub struct Graph {
    pub goes_down: bool,
    pub nodes: Vec<Node>,
    /// Those between the same two nodes are drawn as one.
    pub edges: Vec<(usize, String, usize)>,
}

#[derive(Default)]
pub struct Node {
    /// It may have several lines.
    pub label: String,
    pub is_round: bool,
    pub is_start: bool,
    pub is_final: bool,
    pub is_marked: bool,
}

impl Table {
    pub fn new<S: ToString>(header: impl IntoIterator<Item = S>) -> Table {
        Table {
            header: header.into_iter().map(|cell| cell.to_string()).collect(),
            ..Table::default()
        }
    }

    pub fn row<S: ToString>(&mut self, cells: impl IntoIterator<Item = S>) {
        self.rows.push(cells.into_iter().map(|cell| cell.to_string()).collect());
    }

    pub fn with<S: ToString, R: IntoIterator<Item = S>>(
        mut self,
        rows: impl IntoIterator<Item = R>,
    ) -> Table {
        rows.into_iter().for_each(|row| self.row(row));
        self
    }
}

impl Attribute {
    /// An inherited attribute comes down the tree, and a synthesized one goes up.
    pub fn text(&self) -> String {
        format!("{}{} = {}", if self.is_inherited { '↓' } else { '↑' }, self.name, self.value)
    }
}

impl Tree {
    /// Adds a node, under a parent unless it is the root.
    pub fn add(&mut self, parent: Option<usize>, node: TreeNode) -> usize {
        let number = self.nodes.len();
        self.nodes.push(node);
        parent.inspect(|&parent| self.nodes[parent].children.push(number));
        number
    }

    /// Flat, so that no reader of it has to recurse.
    pub fn json(&self) -> Value {
        let node = |node: &TreeNode| {
            let mut object = serde_json::json!({ "label": node.label, "children": node.children });
            for attribute in &node.attributes {
                object[if attribute.is_inherited { "inherited" } else { "synthesized" }]
                    [&attribute.name] = attribute.value.clone().into();
            }
            object
        };
        self.nodes.iter().map(node).collect()
    }
}

impl Graph {
    /// The edges, with those between the same nodes merged.
    fn merged_edges(&self) -> Vec<(usize, String, usize)> {
        let mut merged = indexmap::IndexMap::<_, Vec<&str>>::new();
        self.edges
            .iter()
            .for_each(|(from, label, to)| merged.entry((*from, *to)).or_default().push(label));
        let join = |labels: Vec<&str>| match labels.iter().any(|label| label.contains(' ')) {
            true => labels.join("\n"),
            false => labels.chunks(10).map(|line| line.join(", ")).collect::<Vec<_>>().join(",\n"),
        };
        merged.into_iter().map(|((from, to), labels)| (from, join(labels), to)).collect()
    }
}

impl Document {
    pub fn new(format: Format, title: String) -> Document {
        Document { format, title, blocks: Vec::new(), json: Map::new() }
    }

    pub fn is_json(&self) -> bool {
        self.format == Format::Json
    }

    /// Sets a key of the JSON form. The value is only worked out for that form.
    pub fn set<V: Into<Value>>(&mut self, key: &str, value: impl FnOnce() -> V) {
        if self.is_json() {
            self.json.insert(key.to_owned(), value().into());
        }
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub fn verbatim(&mut self, text: impl ToString) {
        self.blocks.push(Block::Verbatim(text.to_string()));
    }

    pub fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    pub fn tree(&mut self, tree: Tree) {
        self.blocks.push(Block::Tree(tree));
    }

    /// The graph is only worked out for a format that draws.
    pub fn graph(&mut self, graph: impl FnOnce() -> Graph) {
        self.blocks.extend(self.format.draws().then(|| Block::Graph(graph())));
    }

    /// In JSON, what has been added so far becomes the value of `steps`.
    pub fn end_steps(&mut self) {
        let step = |block: &Block| match block {
            Block::Heading(text) => serde_json::json!({ "heading": text }),
            Block::Paragraph(text) | Block::Verbatim(text) => serde_json::json!({ "text": text }),
            Block::Table(table) => {
                serde_json::json!({ "header": table.header, "rows": table.rows })
            }
            Block::Tree(tree) => serde_json::json!({ "tree": tree.json() }),
            Block::Graph(_) => Value::Null,
        };
        if self.is_json() && !self.blocks.is_empty() {
            self.json.insert("steps".into(), self.blocks.iter().map(step).collect());
        }
    }

    /// What a picture shows: the trees and graphs; or if there are none, the tables.
    fn pictures(&self) -> Result<Vec<&Block>, String> {
        let of_kind = |is_wanted: fn(&Block) -> bool| {
            Some(self.blocks.iter().filter(|block| is_wanted(block)).collect::<Vec<_>>())
                .filter(|found| !found.is_empty())
        };
        let found = of_kind(|block| matches!(block, Block::Tree(_) | Block::Graph(_)))
            .or_else(|| of_kind(|block| matches!(block, Block::Table(_))));
        found.ok_or_else(|| {
            "this result has no tree, graph or table to draw; choose a format for text".to_owned()
        })
    }

    /// The heading that stands right above a block.
    fn caption(&self, block: &Block) -> Option<&Block> {
        let above = self.blocks.windows(2).find(|pair| std::ptr::eq(&pair[1], block));
        above.map(|pair| &pair[0]).filter(|above| matches!(above, Block::Heading(_)))
    }

    /// Fails, and says why, if the format does not suit the content.
    pub fn render(&self) -> Result<String, String> {
        Ok(match self.format {
            Format::Text => text::plain(&self.blocks),
            Format::Markdown => text::markdown(&self.blocks),
            Format::Json => {
                serde_json::to_string(&self.json).map_err(|error| error.to_string())? + "\n"
            }
            Format::Latex => latex::document(&self.blocks),
            Format::Dot => dot::graph(&self.pictures()?),
            Format::Svg => {
                let scenes = self
                    .pictures()?
                    .into_iter()
                    .flat_map(|block| self.caption(block).into_iter().chain([block]));
                svg::file(&layout::Scene::stacked(
                    scenes.map(layout::scene).collect::<Result<_, _>>()?,
                ))
            }
            Format::Html => html::report(&self.title, &self.blocks),
        })
    }
}
