//! Each production must define the synthesized attributes of its head and the inherited ones of its body,
//! once.

use super::Resolver;
use crate::formal::ProductionId;
use crate::formal::attributes::dependencies::{Dependency, HEAD, Occurrence};
use crate::generate::attributes::code::{Outcome, WrittenDefinition, bad, span_of};
use crate::generate::attributes::references::Scope;
use crate::generate::attributes::specification::{Definition, Reference};
use crate::source::{Span, listed};
use std::collections::BTreeSet;

impl Resolver<'_> {
    pub(super) fn add_definitions(&mut self, id: ProductionId, definitions: &[WrittenDefinition]) {
        let known_errors = self.errors.len();
        for written in definitions {
            if let Err(error) = self.add_definition(id, written) {
                self.errors.push(*error);
            }
        }
        // A definition with an error would also be missing.
        if self.errors.len() == known_errors {
            self.require_all_definitions(id);
        }
    }

    fn require_all_definitions(&mut self, id: ProductionId) {
        let attributed = &self.out.dependencies;
        let mut missing = Vec::new();
        for occurrence in attributed.occurrences(id).all {
            if attributed.is_defined_by(id, occurrence)
                && self.definition_of(id, occurrence).is_none()
            {
                missing.push(format!("`{}`", self.out.spell(id, occurrence)));
            }
        }
        if !missing.is_empty() {
            let message = format!("this production does not define {}", listed(&missing, "or"));
            let help = "a production defines the synthesized attributes of its head, \
                and the inherited ones of its body";
            self.errors.push(bad(self.out.rules[id.index()].span, message).help(help));
        }
    }

    fn definition_of(&self, id: ProductionId, target: Occurrence) -> Option<&Definition> {
        self.out.rules[id.index()].definitions.iter().find(|definition| definition.target == target)
    }

    fn add_definition(&mut self, id: ProductionId, written: &WrittenDefinition) -> Outcome<()> {
        let scope = Scope {
            specification: &self.out,
            file: self.file,
            names: &self.names,
            id,
            has_bare_attributes: written.target.len() == 1,
        };
        let target_span = span_of(&written.target);
        let target = self.target(id, scope.reference(&written.target)?, target_span)?;
        let references = scope.references(&written.expression)?;
        let read: BTreeSet<Occurrence> =
            references.iter().filter_map(|each| each.occurrence()).collect();
        for from in read {
            self.out.dependencies.dependencies[id.index()].push(Dependency {
                production: id,
                from,
                to: target,
            });
        }
        let expression = span_of(&written.expression);
        self.out.rules[id.index()].definitions.push(Definition {
            target,
            target_span,
            expression,
            references,
        });
        Ok(())
    }

    /// What a definition defines, if it may.
    fn target(
        &self,
        id: ProductionId,
        reference: Option<Reference>,
        span: Span,
    ) -> Outcome<Occurrence> {
        let written = self.text(span);
        let Some(target) = reference.and_then(Reference::occurrence) else {
            return Err(bad(
                span,
                format!("`{written}` is no attribute that this production can define"),
            )
            .into());
        };
        if !self.out.dependencies.is_defined_by(id, target) {
            let why = match target.position {
                HEAD => "inherited, so it is defined where it stands in a body",
                _ => "synthesized, so it is defined in its own productions",
            };
            return Err(bad(span, format!("`{written}` is {why}")).into());
        }
        if let Some(first) = self.definition_of(id, target) {
            let error = bad(span, format!("`{written}` is defined twice"));
            return Err(error.related(first.target_span, "it is first defined here").into());
        }
        Ok(target)
    }
}
