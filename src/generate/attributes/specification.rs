//! An attribute grammar with the places of its text.

use crate::formal::attributes::dependencies::{AttributeGrammar, HEAD, Occurrence};
use crate::formal::{Grammar, Nonterminal, ProductionId, Symbol};
use crate::source::{FileId, Span};

pub struct Specification {
    pub(super) file: FileId,
    pub dependencies: AttributeGrammar,
    /// By nonterminal and attribute.
    pub(super) declarations: Vec<Vec<Declaration>>,
    /// By production.
    pub(super) rules: Vec<Rule>,
    /// Let's own items.
    pub(super) items: Vec<Span>,
}

#[derive(Clone, Copy)]
pub struct Declaration {
    pub name: Span,
    pub ty: Span,
}

pub struct Rule {
    pub span: Span,
    /// Its nonterminals as they are written, with their subscripts.
    pub names: Vec<String>,
    pub definitions: Vec<Definition>,
}

/// `X.name = expression`
pub struct Definition {
    pub target: Occurrence,
    pub target_span: Span,
    pub expression: Span,
    pub references: Vec<Reference>,
}

/// An `X.name` in the text.
#[derive(Clone, Copy)]
pub struct Reference {
    pub span: Span,
    /// That of `X` among its production's nonterminals.
    pub position: usize,
    /// None for `lexeme`.
    pub attribute: Option<usize>,
}

impl Reference {
    pub fn occurrence(self) -> Option<Occurrence> {
        Some(Occurrence { position: self.position, attribute: self.attribute? })
    }
}

impl Specification {
    pub fn grammar(&self) -> &Grammar {
        &self.dependencies.grammar
    }

    /// A production's nonterminals as they are written, with their subscripts.
    pub fn names(&self, id: ProductionId) -> &[String] {
        &self.rules[id.index()].names
    }

    /// The number of one of a nonterminal's attributes.
    pub(super) fn attribute(&self, owner: Nonterminal, name: &str) -> Option<usize> {
        self.dependencies.attributes[owner.index()]
            .iter()
            .position(|attribute| attribute.name == name)
    }

    /// `E1.value`
    pub fn spell(&self, id: ProductionId, occurrence: Occurrence) -> String {
        let attribute = self.dependencies.attribute(id, occurrence);
        format!("{}.{}", self.names(id)[occurrence.position], attribute.name)
    }

    /// A production with its subscripts.
    pub fn spell_production(&self, id: ProductionId) -> String {
        let names = self.names(id);
        let mut position = HEAD;
        let mut body = Vec::new();
        for &symbol in &self.grammar().production(id).body {
            if let Symbol::Nonterminal(_) = symbol {
                position += 1;
                body.push(names[position].as_str().into());
            } else {
                body.push(self.grammar().spell(symbol));
            }
        }
        format!("{} -> {}", names[HEAD], if body.is_empty() { "ε".into() } else { body.join(" ") })
    }
}
