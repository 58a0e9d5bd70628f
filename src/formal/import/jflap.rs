//! JFLAP's XML files, as far as grammars and machines have them in common; and its grammars.

use roxmltree::{Document, Node};

use super::super::definition::Definition;
use super::super::notation::Remark;
use super::super::notation::rules::{Name, Rule, Term};
use super::super::notation::scan::Style;

pub fn is_xml(text: &str) -> bool {
    ["<?xml", "<structure", "<!--"].iter().any(|start| text.trim_start().starts_with(start))
}

/// The document, and the kind of thing that it holds: `fa`, `pda`, `mealy`, `moore`, `grammar` or `re`.
pub fn open(text: &str) -> Result<(Document<'_>, String), Remark> {
    let document = Document::parse(text).map_err(|error| {
        let line = text
            .split_inclusive('\n')
            .take(error.pos().row as usize - 1)
            .map(str::len)
            .sum::<usize>();
        let at = line
            + text[line..]
                .chars()
                .take(error.pos().col as usize - 1)
                .map(char::len_utf8)
                .sum::<usize>();
        Remark::new(at..at, format!("this is not well-formed XML: {error}"))
    })?;
    let root = document.root_element();
    let opening = root.range().start..root.range().start + root.tag_name().name().len() + 1;
    let kind = child(root, "type").map(content);
    match kind.as_deref().map(str::trim) {
        _ if root.has_attribute("type") => {
            Err(Remark::new(opening, "this is a JFLAP 8 file, which letc does not read")
                .help("save it with JFLAP 7"))
        }
        Some(kind @ ("fa" | "pda" | "mealy" | "moore" | "grammar" | "re")) => {
            let kind = kind.to_owned();
            Ok((document, kind))
        }
        Some(kind) if kind.starts_with("turing") => {
            Err(Remark::new(opening, "this file holds a Turing machine, which letc does not run"))
        }
        Some(kind) => Err(Remark::new(
            opening,
            format!("letc does not read JFLAP files of the type `{kind}`"),
        )),
        None => Err(Remark::new(opening, "this XML is not a JFLAP file: it has no `<type>`")),
    }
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
    let warning = Remark::new(node.range(), format!("this `{text}` is read as the empty word"));
    warnings
        .push(warning.help("JFLAP itself takes a typed one for a letter; leave the label empty"));
    String::new()
}

/// Each character is a symbol, and the capitals are the nonterminals.
pub fn grammar(text: &str) -> Result<Definition, Remark> {
    let (document, kind) = open(text)?;
    if kind != "grammar" {
        return Err(Remark::new(
            0..0,
            format!("this JFLAP file is of the type `{kind}`, and holds no grammar"),
        )
        .help("try `letc automaton`"));
    }
    let (mut rules, mut warnings) = (Vec::new(), Vec::new());
    for production in document.descendants().filter(|node| node.has_tag_name("production")) {
        let name = |c: char| Name {
            text: c.to_string(),
            style: if c.is_uppercase() { Style::Bare } else { Style::Quoted },
            place: production.range(),
        };
        let mut side =
            |tag: &str| label(production, tag, &mut warnings).chars().map(name).collect::<Vec<_>>();
        let (left, right) = (side("left"), side("right"));
        if !left.iter().any(|name| name.style == Style::Bare) {
            return Err(Remark::new(
                production.range(),
                "this production has no capital letter on its left",
            ));
        }
        if right.iter().any(|name| name.text == "|") {
            warnings.push(
                Remark::new(production.range(), "to JFLAP this `|` is a terminal")
                    .help("if a choice is meant, give each alternative a row of its own"),
            );
        }
        rules
            .push(Rule { left, alternatives: vec![right.into_iter().map(Term::Symbol).collect()] });
    }
    if rules.is_empty() {
        return Err(Remark::new(0..0, "this file has no rules"));
    }
    let mut definition = super::from_rules(&rules, None, |name| name.style == Style::Bare)?;
    definition.warnings.append(&mut warnings);
    Ok(definition)
}
