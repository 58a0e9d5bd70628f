//! JFLAP's XML files, as far as grammars and machines have them in common.
//!
//! Up to version 7 a file says what it holds in a `<type>`, and each character is a symbol. Version 8 nests
//! `<structure type="…">`s, and lists its alphabets, whose symbols may be longer.

use roxmltree::{Document, Node, TextPos};

use crate::formal::remark::{Remark, Remarks};
use crate::formal::word::Alphabet;

/// What JFLAP has on every stack at first.
pub const STACK_BOTTOM: &str = "Z";

/// What a file holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Finite,
    Pushdown,
    Mealy,
    Moore,
    Turing,
    Grammar,
    Expression,
}

impl Kind {
    const ALL: [Kind; 7] = [
        Kind::Finite,
        Kind::Pushdown,
        Kind::Mealy,
        Kind::Moore,
        Kind::Turing,
        Kind::Grammar,
        Kind::Expression,
    ];

    /// As the `<type>` of a file has it.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Finite => "fa",
            Kind::Pushdown => "pda",
            Kind::Mealy => "mealy",
            Kind::Moore => "moore",
            Kind::Turing => "turing",
            Kind::Grammar => "grammar",
            Kind::Expression => "re",
        }
    }

    fn name_in_version_8(self) -> &'static str {
        match self {
            Kind::Finite => "fsa",
            Kind::Mealy => "mealy_machine",
            Kind::Moore => "moore_machine",
            Kind::Expression => "regex",
            Kind::Pushdown | Kind::Turing | Kind::Grammar => self.name(),
        }
    }
}

pub fn is_xml(text: &str) -> bool {
    ["<?xml", "<structure", "<!--"].iter().any(|start| text.trim_start().starts_with(start))
}

pub fn open(text: &str) -> Result<Document<'_>, Remark> {
    Document::parse(text).map_err(|error| {
        let at = offset_of(error.pos(), text);
        Remark::new(at..at, format!("this is not well-formed XML: {error}"))
    })
}

fn offset_of(TextPos { row, col }: TextPos, text: &str) -> usize {
    let line: usize = text.split_inclusive('\n').take(row as usize - 1).map(str::len).sum();
    let column: usize = text[line..].chars().take(col as usize - 1).map(char::len_utf8).sum();
    line + column
}

/// The element that holds the grammar, the machine or the expression.
#[derive(Clone, Copy)]
pub struct Structure<'a, 'i> {
    pub node: Node<'a, 'i>,
    pub kind: Kind,
    pub is_version_8: bool,
}

impl<'a, 'i> Structure<'a, 'i> {
    pub fn of(document: &'a Document<'i>) -> Result<Self, Remark> {
        let root = document.root_element();
        let is_version_8 = root.has_attribute("type");
        let node = root
            .descendants()
            .find(|node| node.has_attribute("mode"))
            .filter(|_| is_version_8)
            .unwrap_or(root);
        let Some(written) =
            node.attribute("type").map(str::to_owned).or(child(node, "type").map(content))
        else {
            return Err(about(node, "this XML is not a JFLAP file: it has no `<type>`"));
        };
        // Version 7.1 has a type of its own for a machine that may have building blocks.
        let name = if written.trim() == "turingbb" { "turing" } else { written.trim() };
        let is_it =
            |kind: &Kind| name == if is_version_8 { kind.name_in_version_8() } else { kind.name() };
        let unknown =
            || about(node, &format!("letc does not read JFLAP files of the type `{name}`"));
        Ok(Structure {
            node,
            kind: Kind::ALL.into_iter().find(is_it).ok_or_else(unknown)?,
            is_version_8,
        })
    }

    /// A part of a structure of version 8, such as its `state_set`.
    pub fn part(self, name: &str) -> Option<Node<'a, 'i>> {
        self.node
            .descendants()
            .find(|node| node.attribute("type") == Some(name) || node.has_tag_name(name))
    }

    /// The elements in such a part.
    pub fn elements(self, part: &str) -> impl Iterator<Item = Node<'a, 'i>> + use<'a, 'i> {
        self.part(part).into_iter().flat_map(|part| part.children()).filter(Node::is_element)
    }

    /// The symbols of one of version 8's alphabets. The other versions have none.
    pub fn alphabet(self, part: &str) -> Vec<String> {
        self.elements(part).map(content).filter(|symbol| !symbol.is_empty()).collect()
    }

    /// The one symbol of a part such as `start_var`.
    pub fn value(self, part: &str) -> Option<String> {
        self.alphabet(part).pop()
    }
}

/// A remark on the tag that opens an element.
pub fn about(node: Node, message: &str) -> Remark {
    let start = node.range().start;
    Remark::new(start..start + "<".len() + node.tag_name().name().len(), message)
}

pub fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    node.children().find(|child| child.has_tag_name(name))
}

/// An element's text. JFLAP on Windows leaves `&#13;` at line ends, which is no part of it.
pub fn content(node: Node) -> String {
    node.text().unwrap_or_default().replace(['\r', '\n', '\t'], "")
}

/// The text of a label. An empty or missing element is the empty word, and so is a typed `λ`.
pub fn label(parent: Node, name: &str, remarks: &mut Remarks) -> String {
    let Some(node) = child(parent, name) else { return String::new() };
    let text = content(node);
    if ["λ", "ε"].contains(&text.trim()) {
        let help = "JFLAP itself takes a typed one for a letter; leave the label empty";
        remarks.warn(
            Remark::new(node.range(), format!("this `{text}` is read as the empty word"))
                .help(help),
        );
        return String::new();
    }
    text
}

/// The symbols of a label: those of an alphabet by longest match, and otherwise its characters. With an
/// alphabet, a space only sets them apart.
pub fn symbols(
    parent: Node,
    name: &str,
    alphabet: &[String],
    remarks: &mut Remarks,
) -> Vec<String> {
    let text = label(parent, name, remarks);
    if !alphabet.is_empty() && !alphabet.iter().any(|symbol| symbol == " ") {
        return Alphabet::new(alphabet.iter().map(String::as_str)).split(&text).letters;
    }
    if let Some(node) = child(parent, name).filter(|_| text.contains(' ')) {
        let warning =
            Remark::new(node.range(), "this has a space, which is a symbol to JFLAP and to letc");
        remarks.warn(warning.help("JFLAP does not show it; delete it if it is not meant"));
    }
    text.chars().map(String::from).collect()
}
