//! An attribute grammar with the places of its text.

use super::lexicon::Lexicon;
use crate::formal::attributes::classes;
use crate::formal::attributes::dependencies::{AttributeGrammar, HEAD, Occurrence};
use crate::formal::{Grammar, Nonterminal, ProductionId, Symbol};
use crate::source::{Diagnostic, FileId, Span};

pub struct Specification {
    pub(super) file: FileId,
    pub dependencies: AttributeGrammar,
    /// By nonterminal and attribute.
    pub(super) declarations: Vec<Vec<Declaration>>,
    /// By production.
    pub(super) rules: Vec<Rule>,
    /// Let's own items.
    pub(super) items: Vec<Span>,
    pub lexicon: Lexicon,
    /// Whether it has outputs in the place of attributes.
    pub is_scheme: bool,
    pub warnings: Vec<Diagnostic>,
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
    pub tokens: Vec<WrittenToken>,
    pub definitions: Vec<Definition>,
    pub outputs: Vec<PlacedOutput>,
}

pub struct WrittenToken {
    /// With its subscript.
    pub name: String,
    /// Its position in the body.
    pub at: usize,
}

pub struct PlacedOutput {
    pub symbols_before: usize,
    pub output: Output,
}

pub enum Output {
    Text(String),
    /// The lexeme of the token at this position of the body.
    Token {
        at: usize,
    },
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
    pub referent: Referent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Referent {
    Attribute(Occurrence),
    /// That of the nonterminal at this position among the production's nonterminals.
    Lexeme {
        position: usize,
    },
    /// The lexeme of the token at this position of the body.
    Token {
        at: usize,
    },
}

impl Reference {
    pub fn occurrence(self) -> Option<Occurrence> {
        match self.referent {
            Referent::Attribute(occurrence) => Some(occurrence),
            Referent::Lexeme { .. } | Referent::Token { .. } => None,
        }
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

    /// The production must define it.
    pub(super) fn definition(&self, id: ProductionId, target: Occurrence) -> &Definition {
        let mut own = self.rules[id.index()].definitions.iter();
        own.find(|definition| definition.target == target).expect("none is missing")
    }

    /// With tokens, an S-attributed grammar is evaluated as Bison would: each node after its children,
    /// from left to right. Any other is evaluated on demand.
    pub(super) fn goes_bottom_up(&self) -> bool {
        self.lexicon.is_declared() && classes::some_inherited(&self.dependencies).is_none()
    }

    /// The outputs that stand right before a position of a production's body, or at its end.
    pub fn outputs_before(&self, id: ProductionId, at: usize) -> impl Iterator<Item = &Output> {
        let own = self.rules[id.index()].outputs.iter();
        own.filter(move |placed| placed.symbols_before == at).map(|placed| &placed.output)
    }

    /// What stands between two outputs: a space, unless each is one character or the scheme writes its own.
    pub fn separator(&self) -> &'static str {
        let outputs =
            || self.rules.iter().flat_map(|rule| &rule.outputs).map(|placed| &placed.output);
        let are_characters =
            outputs().all(|it| matches!(it, Output::Text(text) if text.chars().count() <= 1));
        let has_spaces = outputs().any(|it| matches!(it, Output::Text(text) if text.contains(' ')));
        if are_characters || has_spaces { "" } else { " " }
    }

    /// A production with its subscripts and its outputs.
    pub fn spell_production(&self, id: ProductionId) -> String {
        let rule = &self.rules[id.index()];
        let token = |wanted: usize| {
            rule.tokens.iter().find(|token| token.at == wanted).map(|token| token.name.clone())
        };
        let body = &self.grammar().production(id).body;
        let mut nonterminals = rule.names[HEAD + 1..].iter().cloned();
        let mut parts = Vec::new();
        for at in 0..=body.len() {
            for output in self.outputs_before(id, at) {
                parts.push(match output {
                    Output::Text(text) => format!("{{{}}}", text.escape_debug()),
                    Output::Token { at } => format!("{{{}}}", token(*at).unwrap_or_default()),
                });
            }
            parts.extend(match body.get(at) {
                Some(Symbol::Nonterminal(_)) => nonterminals.next(),
                Some(&symbol) => token(at).or(Some(self.grammar().spell(symbol).into_owned())),
                None => None,
            });
        }
        format!(
            "{} -> {}",
            rule.names[HEAD],
            if parts.is_empty() { "ε".into() } else { parts.join(" ") }
        )
    }
}
