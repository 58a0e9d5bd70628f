//! JFLAP's XML files, as far as grammars and machines have them in common; and its grammars.

use roxmltree::{Document, Node, TextPos};

use super::assemble;
use crate::formal::definition::Definition;
use crate::formal::notation::rules::{Name, Rule, Term};
use crate::formal::notation::scan::Style;
use crate::formal::remark::Remark;

/// What JFLAP has on every stack at first.
pub const STACK_BOTTOM: &str = "Z";

/// What a file holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Finite,
    Pushdown,
    Mealy,
    Moore,
    Grammar,
    Expression,
}

impl Kind {
    const ALL: [Kind; 6] =
        [Kind::Finite, Kind::Pushdown, Kind::Mealy, Kind::Moore, Kind::Grammar, Kind::Expression];

    /// As the `<type>` of a file has it.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Finite => "fa",
            Kind::Pushdown => "pda",
            Kind::Mealy => "mealy",
            Kind::Moore => "moore",
            Kind::Grammar => "grammar",
            Kind::Expression => "re",
        }
    }
}

pub fn is_xml(text: &str) -> bool {
    ["<?xml", "<structure", "<!--"].iter().any(|start| text.trim_start().starts_with(start))
}

pub fn open(text: &str) -> Result<(Document<'_>, Kind), Remark> {
    let document = Document::parse(text).map_err(|error| {
        let at = offset_of(error.pos(), text);
        Remark::new(at..at, format!("this is not well-formed XML: {error}"))
    })?;
    let kind = kind_of(document.root_element())?;
    Ok((document, kind))
}

fn offset_of(TextPos { row, col }: TextPos, text: &str) -> usize {
    let line: usize = text.split_inclusive('\n').take(row as usize - 1).map(str::len).sum();
    let column: usize = text[line..].chars().take(col as usize - 1).map(char::len_utf8).sum();
    line + column
}

fn kind_of(root: Node) -> Result<Kind, Remark> {
    let start = root.range().start;
    let refusal = |message: &str| {
        Remark::new(start..start + "<".len() + root.tag_name().name().len(), message)
    };
    if root.has_attribute("type") {
        let error = refusal("this is a JFLAP 8 file, which letc does not read");
        return Err(error.help("save it with JFLAP 7"));
    }
    let Some(written) = child(root, "type").map(content) else {
        return Err(refusal("this XML is not a JFLAP file: it has no `<type>`"));
    };
    let name = written.trim();
    if name.starts_with("turing") {
        return Err(refusal("this file holds a Turing machine, which letc does not run"));
    }
    let known = Kind::ALL.into_iter().find(|kind| kind.name() == name);
    known.ok_or_else(|| refusal(&format!("letc does not read JFLAP files of the type `{name}`")))
}

pub fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    node.children().find(|child| child.has_tag_name(name))
}

/// An element's text. JFLAP on Windows leaves `&#13;` at line ends, which is no part of it.
pub fn content(node: Node) -> String {
    node.text().unwrap_or_default().replace(['\r', '\n', '\t'], "")
}

/// The characters of a label. An empty or missing element is the empty word, and so is a typed `λ`.
pub fn label(parent: Node, name: &str, warnings: &mut Vec<Remark>) -> String {
    let Some(node) = child(parent, name) else { return String::new() };
    let text = content(node);
    if !["λ", "ε"].contains(&text.trim()) {
        return text;
    }
    let help = "JFLAP itself takes a typed one for a letter; leave the label empty";
    let warning = Remark::new(node.range(), format!("this `{text}` is read as the empty word"));
    warnings.push(warning.help(help));
    String::new()
}

pub fn grammar(text: &str, chosen_start: Option<&str>) -> Result<Definition, Remark> {
    let (document, kind) = open(text)?;
    if kind != Kind::Grammar {
        let message =
            format!("this JFLAP file is of the type `{}`, and holds no grammar", kind.name());
        return Err(Remark::about_the_file(message).help("try `letc automaton`"));
    }
    let mut rules = Vec::new();
    let mut warnings = Vec::new();
    for production in document.descendants().filter(|node| node.has_tag_name("production")) {
        rules.push(rule(production, &mut warnings)?);
    }
    let start = assemble::start(&rules, chosen_start, None)?;
    let mut definition = assemble::definition(&rules, start, |name| name.style == Style::Bare)?;
    definition.remarks.warnings.append(&mut warnings);
    Ok(definition)
}

fn rule(production: Node, warnings: &mut Vec<Remark>) -> Result<Rule, Remark> {
    let left = side(production, "left", warnings);
    let right = side(production, "right", warnings);
    if !left.iter().any(|name| name.style == Style::Bare) {
        let message = "this production has no capital letter on its left";
        return Err(Remark::new(production.range(), message));
    }
    if right.iter().any(|name| name.text == "|") {
        let warning = Remark::new(production.range(), "to JFLAP this `|` is a terminal");
        warnings.push(warning.help("if a choice is meant, give each alternative a row of its own"));
    }
    Ok(Rule { left, alternatives: vec![right.into_iter().map(Term::Symbol).collect()] })
}

/// Each character is a symbol, and the capitals are the nonterminals.
fn side(production: Node, tag: &str, warnings: &mut Vec<Remark>) -> Vec<Name> {
    let name = |c: char| Name {
        text: c.to_string(),
        style: if c.is_uppercase() { Style::Bare } else { Style::Quoted },
        place: production.range(),
    };
    label(production, tag, warnings).chars().map(name).collect()
}
