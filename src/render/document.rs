//! A document: blocks for people to read, and beside them keys and values for programs.
//!
//! Whoever fills a document never learns its format. A part that only some formats show is given as a
//! closure, and a document that is made [`only_for`](Document::only_for) one format skips the others' work.

use serde_json::{Map, Value, json};

use super::content::{Block, Graph, Table, Tree};
use super::format::Format;

#[derive(Default)]
pub struct Document {
    pub title: String,
    blocks: Vec<(Block, Audience)>,
    data: Map<String, Value>,
    /// What CSV shows in the place of the tables.
    sheet: Option<Table>,
    /// The one format that it will be written in, if that is known.
    only_for: Option<Format>,
    /// Whom the blocks that are added now are for.
    audience: Audience,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Audience {
    #[default]
    All,
    People,
    WithDrawings,
    WithoutDrawings,
}

impl Audience {
    fn includes(self, format: Format) -> bool {
        match self {
            Audience::All => true,
            Audience::People => format != Format::Json,
            Audience::WithDrawings => format.draws(),
            Audience::WithoutDrawings => format != Format::Json && !format.draws(),
        }
    }
}

impl Document {
    pub fn only_for(format: Format) -> Document {
        Document { only_for: Some(format), ..Document::default() }
    }

    fn keeps_data(&self) -> bool {
        self.only_for.is_none_or(|format| format == Format::Json)
    }

    /// Sets a key of the data, which is what JSON shows.
    pub fn set<V: Into<Value>>(&mut self, key: &str, value: impl FnOnce() -> V) {
        if self.keeps_data() {
            self.data.insert(key.to_owned(), value().into());
        }
    }

    /// Sets several keys that share some work.
    pub fn for_programs(&mut self, set: impl FnOnce(&mut Document)) {
        if self.keeps_data() {
            set(self);
        }
    }

    /// Takes back all keys.
    pub fn forget_data(&mut self) {
        self.data.clear();
    }

    /// Sets the one table that a spreadsheet gets, with a fact to a cell.
    pub fn sheet(&mut self, table: impl FnOnce() -> Table) {
        if self.only_for.is_none_or(|format| format == Format::Csv) {
            self.sheet = Some(table());
        }
    }

    fn add(&mut self, block: Block) {
        self.blocks.push((block, self.audience));
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.add(Block::Heading(text.into()));
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.add(Block::Paragraph(text.into()));
    }

    pub fn verbatim(&mut self, text: impl Into<String>) {
        self.add(Block::Verbatim(text.into()));
    }

    pub fn table(&mut self, table: Table) {
        self.add(Block::Table(table));
    }

    pub fn tree(&mut self, tree: Tree) {
        self.add(Block::Tree(tree));
    }

    /// Not every format draws, so a table or a listing should say the same.
    pub fn graph(&mut self, graph: impl FnOnce() -> Graph) {
        self.where_drawn(|document| document.add(Block::Graph(graph().with_short_names())));
    }

    /// Adds blocks that take some work, and whose content the data has too.
    pub fn for_people(&mut self, add: impl FnOnce(&mut Document)) {
        self.add_for(Audience::People, add);
    }

    /// Adds blocks that go with a graph, such as its heading.
    pub fn where_drawn(&mut self, add: impl FnOnce(&mut Document)) {
        self.add_for(Audience::WithDrawings, add);
    }

    /// Adds blocks that stand in for a graph.
    pub fn where_not_drawn(&mut self, add: impl FnOnce(&mut Document)) {
        self.add_for(Audience::WithoutDrawings, add);
    }

    fn add_for(&mut self, audience: Audience, add: impl FnOnce(&mut Document)) {
        if self.only_for.is_none_or(|format| audience.includes(format)) {
            let outer = std::mem::replace(&mut self.audience, audience);
            add(self);
            self.audience = outer;
        }
    }

    /// The blocks so far are the working. They become the value of the key `steps`.
    pub fn end_steps(&mut self) {
        if !self.keeps_data() {
            return;
        }
        let steps = Vec::from_iter(self.blocks_for(Format::Json).into_iter().map(step));
        if !steps.is_empty() {
            self.data.insert("steps".into(), steps.into());
        }
    }

    /// Without steps, that is the grammar or the machine of a transformation.
    pub fn first_verbatim(&self) -> Option<&str> {
        self.blocks.iter().find_map(|(block, _)| match block {
            Block::Verbatim(text) => Some(text.as_str()),
            _ => None,
        })
    }

    pub(super) fn blocks_for(&self, format: Format) -> Vec<&Block> {
        let shown = self.blocks.iter().filter(|(_, audience)| audience.includes(format));
        shown.map(|(block, _)| block).collect()
    }

    pub(super) fn tables_for_spreadsheets(&self) -> Vec<&Table> {
        if let Some(sheet) = &self.sheet {
            return vec![sheet];
        }
        let blocks = self.blocks_for(Format::Csv).into_iter();
        blocks
            .filter_map(|block| if let Block::Table(table) = block { Some(table) } else { None })
            .collect()
    }

    pub(super) fn json_text(&self) -> String {
        serde_json::to_string(&self.data).expect("every key is a string")
    }
}

fn step(block: &Block) -> Value {
    match block {
        Block::Heading(text) => json!({ "heading": text }),
        Block::Paragraph(text) | Block::Verbatim(text) => json!({ "text": text }),
        Block::Table(table) => json!({ "header": table.header, "rows": table.rows }),
        Block::Tree(tree) => json!({ "tree": tree.json() }),
        Block::Graph(_) => Value::Null,
    }
}
