//! Attribute grammars whose semantic functions are Let expressions.
//!
//! ```text
//! synthesized value: int on E, T
//!
//! E0 -> E1 + T    E0.value = E1.value + T.value
//! ```
//!
//! `entries` cuts a file into declarations, productions and Let items. `resolve` checks that each
//! production defines just what it must. `evaluator` writes a Let program around the user's code, so
//! that the compiler checks and runs it; each piece remembers where in the file it comes from.

mod entries;
mod evaluator;
mod resolve;

pub use evaluator::{Purpose, evaluator};

use crate::formal::attributes::{AttributeGrammar, Occurrence};
use crate::formal::grammar::ProductionId;
use crate::source::{Diagnostic, File, Span};

pub struct Specification {
    pub dependencies: AttributeGrammar,
    /// By nonterminal and attribute: where its name and its type are written.
    declarations: Vec<Vec<(Span, Span)>>,
    /// By production.
    rules: Vec<Rule>,
    /// Let's own items.
    items: Vec<Span>,
}

struct Rule {
    span: Span,
    /// Its nonterminals as they are written, with their subscripts.
    names: Vec<String>,
    definitions: Vec<Definition>,
}

struct Definition {
    target: Occurrence,
    target_span: Span,
    expression: Span,
    /// Each `X.name` in the expression: the position of `X`, and the attribute unless it is `lexeme`.
    references: Vec<(Span, usize, Option<usize>)>,
}

impl Specification {
    pub fn read(file: &File) -> Result<Specification, Vec<Diagnostic>> {
        resolve::resolve(file, entries::read(file).map_err(|error| vec![*error])?)
    }

    /// A production's nonterminals as they are written, with their subscripts.
    pub fn names(&self, id: ProductionId) -> &[String] {
        &self.rules[id.index()].names
    }

    /// `E1.value`
    pub fn spell(&self, id: ProductionId, occurrence: Occurrence) -> String {
        format!(
            "{}.{}",
            self.names(id)[occurrence.position],
            self.dependencies.attribute(id, occurrence).name
        )
    }

    /// A production with its subscripts.
    pub fn spell_production(&self, id: ProductionId) -> String {
        let (grammar, mut names) = (&self.dependencies.grammar, self.names(id).iter().cloned());
        let head = names.next().unwrap_or_default();
        let body: Vec<String> = grammar
            .production(id)
            .body
            .iter()
            .map(|&symbol| {
                symbol
                    .nonterminal()
                    .and_then(|_| names.next())
                    .unwrap_or_else(|| grammar.spell(symbol).into())
            })
            .collect();
        format!("{head} -> {}", if body.is_empty() { "ε".into() } else { body.join(" ") })
    }
}
