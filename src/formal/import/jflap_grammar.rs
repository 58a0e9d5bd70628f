//! JFLAP's grammars.

use roxmltree::Node;

use super::jflap::{Kind, Structure, open, symbols};
use crate::formal::definition::Definition;
use crate::formal::import::assemble;
use crate::formal::notation::rules::{Name, Rule, Term};
use crate::formal::notation::scan::Style;
use crate::formal::remark::{Remark, Remarks};

pub fn read(text: &str, chosen_start: Option<&str>) -> Result<Definition, Remark> {
    let document = open(text)?;
    let structure = Structure::of(&document)?;
    if structure.kind != Kind::Grammar {
        let message = format!(
            "this JFLAP file is of the type `{}`, and holds no grammar",
            structure.kind.name()
        );
        return Err(Remark::about_the_file(message).help("try `letc automaton`"));
    }
    let variables = structure.alphabet("variable_alph");
    let alphabet = [variables.clone(), structure.alphabet("terminal_alph")].concat();
    let mut reader = Reader { variables, alphabet, remarks: Remarks::default() };
    let tags = if structure.is_version_8 { ["lhs", "rhs"] } else { ["left", "right"] };
    let mut rules = Vec::new();
    for production in document.descendants().filter(|node| node.has_tag_name("production")) {
        rules.push(reader.rule(production, tags)?);
    }

    let stated_start = structure.value("start_var");
    let start = assemble::start(&rules, chosen_start.or(stated_start.as_deref()), None)?;
    let is_a_variable = |name: &Name| name.style != Style::Quoted;
    let mut definition =
        if rules.iter().all(|rule| matches!(&rule.left[..], [only] if is_a_variable(only))) {
            assemble::definition(&rules, start, is_a_variable)?
        } else {
            assemble::unrestricted(&rules, start)?
        };
    definition.remarks.append(reader.remarks);
    Ok(definition)
}

struct Reader {
    /// Before version 8 both are empty, and the capitals are the variables.
    variables: Vec<String>,
    alphabet: Vec<String>,
    remarks: Remarks,
}

impl Reader {
    fn rule(&mut self, production: Node, tags: [&str; 2]) -> Result<Rule, Remark> {
        let [left, right] = tags.map(|tag| self.side(production, tag));
        if left.is_empty() {
            return Err(Remark::new(production.range(), "this production has nothing on its left"));
        }
        if right.iter().any(|name| name.text == "|") {
            let warning = Remark::new(production.range(), "to JFLAP this `|` is a terminal");
            self.remarks
                .warn(warning.help("if a choice is meant, give each alternative a row of its own"));
        }
        Ok(Rule { left, alternatives: vec![right.into_iter().map(Term::Symbol).collect()] })
    }

    fn side(&mut self, production: Node, tag: &str) -> Vec<Name> {
        let name = |text: String| {
            let is_a_variable = if self.alphabet.is_empty() {
                text.starts_with(char::is_uppercase)
            } else {
                self.variables.contains(&text)
            };
            Name {
                text,
                style: if is_a_variable { Style::Angled } else { Style::Quoted },
                place: production.range(),
            }
        };
        symbols(production, tag, &self.alphabet, &mut self.remarks).into_iter().map(name).collect()
    }
}
