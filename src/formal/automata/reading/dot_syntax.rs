//! The nodes and edges of a graph in Graphviz's DOT, each with its place in the text.
//!
//! Subgraphs are read as if their braces were not there. The crates for DOT give no places for messages.

use std::ops::Range;

use indexmap::IndexMap;

use crate::formal::import::code;
use crate::formal::remark::Remark;

/// A name, a string or a sign.
#[derive(Clone)]
pub struct Word {
    pub text: String,
    is_a_sign: bool,
    pub place: Range<usize>,
}

pub type Attributes = IndexMap<String, Word>;

#[derive(Default)]
pub struct Graph {
    pub attributes: Attributes,
    pub nodes: IndexMap<String, Attributes>,
    pub edges: Vec<Edge>,
}

pub struct Edge {
    pub from: String,
    pub to: String,
    pub attributes: Attributes,
    pub place: Range<usize>,
}

pub fn graph(text: &str) -> Result<Graph, Remark> {
    let words = words(text)?;
    let body = words.iter().position(|word| word.is("{")).unwrap_or(words.len());
    let mut parser =
        Parser { rest: &words[body..], graph: Graph::default(), defaults: Default::default() };
    while let Some(first) = parser.rest.split_off_first() {
        parser.statement(first)?;
    }
    Ok(parser.graph)
}

impl Word {
    fn is(&self, sign: &str) -> bool {
        self.is_a_sign && self.text == sign
    }
}

/// The length of the space or the comment at the start of `text`.
pub fn skipped(text: &str) -> Option<usize> {
    match text.chars().next()? {
        '#' => Some(text.find('\n').unwrap_or(text.len())),
        space if space.is_whitespace() => Some(space.len_utf8()),
        _ => code::comment_length(text),
    }
}

fn words(text: &str) -> Result<Vec<Word>, Remark> {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '.' || !c.is_ascii();
    let mut words = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(length) = skipped(rest) {
            at += length;
            continue;
        }
        let (content, length) = match first {
            '"' => {
                string(rest).ok_or_else(|| Remark::new(at..at + 1, "this quote is never closed"))?
            }
            '<' => return Err(Remark::new(at..at + 1, "letc does not read labels in HTML")),
            _ => {
                let name = rest.find(|c| !is_in_name(c)).unwrap_or(rest.len());
                let length = if rest.starts_with("->") { 2 } else { name.max(1) };
                (rest[..length].to_owned(), length)
            }
        };
        words.push(Word {
            text: content,
            is_a_sign: first != '"' && !is_in_name(first),
            place: at..at + length,
        });
        at += length;
    }
    Ok(words)
}

/// What the string at the start of `text` says, and its length.
fn string(text: &str) -> Option<(String, usize)> {
    let mut content = String::new();
    let mut chars = text.char_indices().skip(1);
    loop {
        match chars.next()? {
            (end, '"') => {
                return Some((html_escape::decode_html_entities(&content).into_owned(), end + 1));
            }
            (_, '\\') => match chars.next()? {
                (_, 'n' | 'l' | 'r') => content.push('\n'),
                // `\N` is the node's own name, which is also what an empty label gives.
                (_, '\n' | 'N') => {}
                (_, escaped) => content.push(escaped),
            },
            (_, c) => content.push(c),
        }
    }
}

struct Parser<'a> {
    rest: &'a [Word],
    graph: Graph,
    defaults: Defaults,
}

/// What `node [ … ]` and `edge [ … ]` have said so far.
#[derive(Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

impl<'a> Parser<'a> {
    fn take(&mut self, sign: &str) -> bool {
        let is_next = self.rest.first().is_some_and(|next| next.is(sign));
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    /// The name after a word.
    fn name(&mut self, after: &Word) -> Result<&'a Word, Remark> {
        self.take("-");
        let name = self.rest.split_off_first().filter(|word| !word.is_a_sign);
        name.ok_or_else(|| Remark::new(after.place.clone(), "letc expects a name after this"))
    }

    /// statement → ('node' | 'edge' | 'graph') attributes | name '=' name | name ('->' name)* attributes
    fn statement(&mut self, first: &'a Word) -> Result<(), Remark> {
        match &*first.text.to_lowercase() {
            "{" | "}" | ";" | "," if first.is_a_sign => {}
            _ if first.is_a_sign => {
                return Err(Remark::new(first.place.clone(), "letc cannot read this sign here"));
            }
            "subgraph" => {
                self.rest =
                    &self.rest[self.rest.iter().take_while(|word| !word.is_a_sign).count()..]
            }
            keyword @ ("node" | "edge" | "graph")
                if self.rest.first().is_some_and(|next| next.is("[")) =>
            {
                let attributes = self.attributes(first)?;
                match keyword {
                    "node" => self.defaults.node.extend(attributes),
                    "edge" => self.defaults.edge.extend(attributes),
                    _ => self.graph.attributes.extend(attributes),
                }
            }
            _ if self.take("=") => {
                let value = self.name(first)?.clone();
                self.graph.attributes.insert(first.text.clone(), value);
            }
            _ => self.path(first)?,
        }
        Ok(())
    }

    /// Edges from node to node, or nodes with commas between them.
    fn path(&mut self, first: &'a Word) -> Result<(), Remark> {
        let is_edges = self.rest.first().is_some_and(|next| next.is("->"));
        let mut names = vec![first];
        while self.take(if is_edges { "->" } else { "," }) {
            names.push(self.name(first)?);
        }
        let own = self.attributes(first)?;
        for name in &names {
            let node = self
                .graph
                .nodes
                .entry(name.text.clone())
                .or_insert_with(|| self.defaults.node.clone());
            if !is_edges {
                node.extend(own.clone());
            }
        }
        for [from, to] in names.array_windows().filter(|_| is_edges) {
            let attributes = self.defaults.edge.clone().into_iter().chain(own.clone()).collect();
            let place = from.place.start..to.place.end;
            self.graph.edges.push(Edge {
                from: from.text.clone(),
                to: to.text.clone(),
                attributes,
                place,
            });
        }
        Ok(())
    }

    /// attributes → ('[' (name '=' name (',' | ';')?)* ']')*
    fn attributes(&mut self, owner: &Word) -> Result<Attributes, Remark> {
        let mut attributes = Attributes::new();
        while self.take("[") {
            while !self.take("]") {
                let key = self.name(owner)?;
                self.take("=");
                attributes.insert(key.text.clone(), self.name(key)?.clone());
                while self.take(",") || self.take(";") {}
            }
        }
        Ok(attributes)
    }
}
