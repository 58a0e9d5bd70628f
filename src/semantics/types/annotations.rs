//! The error for a type that is needed before it is known, and the annotation that would have told it.
//!
//! Inference goes on after the error. What it finds by the end of the body is then offered for the
//! declaration in which the unknown type first stands.

use super::{Checker, Constructor, Type};
use crate::semantics::Meaning;
use crate::source::{Advice, Code, Diagnostic, Span};
use crate::syntax::ast::{ExprId, PatternId};

/// A type that was not known in time.
pub struct Late {
    variable: Type,
    /// The position of its error among the errors.
    error: usize,
    declaration: Option<PatternId>,
}

impl Checker<'_> {
    /// `variable` is the type of `id`.
    pub(super) fn type_needed(&mut self, id: ExprId, variable: Type, purpose: &str) {
        let mut earlier =
            Vec::from_iter(self.body.late.iter().map(|late| late.variable)).into_iter();
        if earlier.any(|other| self.unifier.head(other) == variable) {
            return;
        }
        let declaration = self.first_declaration_with(variable);
        self.body.late.push(Late { variable, error: self.errors.len(), declaration });

        let span = self.ast.exprs[id].span;
        let message =
            format!("the type of `{}` must be known here, to find {purpose}", self.quote(span));
        let mut error = Diagnostic::new(Code::TypeNeeded, span, message)
            .help("give it a type where it is declared; inference goes from left to right");
        if let Some(pattern) = declaration {
            error = error.related(self.ast.patterns[pattern].span, "its type is left open here");
        }
        self.errors.push(error);
    }

    /// The first name of this body that can take an annotation, and whose type has a variable in it.
    fn first_declaration_with(&mut self, variable: Type) -> Option<PatternId> {
        for pattern in self.open_patterns.clone() {
            let is_name = matches!(self.names.patterns[pattern], Meaning::Variable(_));
            let [before, _] = self.quoter().surroundings(self.ast.patterns[pattern].span);
            let stands_alone = ["let", "var", "|"].iter().any(|opener| before.ends_with(opener))
                || (before.ends_with(',') && self.is_parameter(pattern));
            if is_name
                && stands_alone
                && let Ok(ty) = self.unifier.resolve(self.out.patterns[pattern], None)
                && self.unifier.types.all_parts(ty).contains(&variable)
            {
                return Some(pattern);
            }
        }
        None
    }

    fn is_parameter(&self, pattern: PatternId) -> bool {
        let Meaning::Variable(variable) = self.names.patterns[pattern] else { return false };
        let owner = self.names.variables[variable].owner;
        owner.is_some_and(|owner| {
            self.ast.functions[owner].params.iter().any(|param| param.pattern == pattern)
        })
    }

    /// At the end of a body, while its variables are still bound.
    pub(super) fn offer_annotations(&mut self) {
        for Late { error, declaration, .. } in std::mem::take(&mut self.body.late) {
            let Some(pattern) = declaration else { continue };
            let name = self.ast.patterns[pattern].span;
            let ty = self.out.patterns[pattern];
            let annotation = format!(": {}", self.show(ty)).replace('_', "…");
            let help = format!(
                "write `{}{annotation}` where it is declared; inference goes from left to right",
                self.sources.text(name)
            );
            let mut advice = Advice::from(help);
            if let Some(written) = self.written_at(ty, name) {
                advice = advice.replacing(name.after(), format!(": {written}"));
            }
            self.errors[error].advise(advice);
        }
    }

    /// A type as it can be written at a place, if all of it is known and none of it is imported.
    pub(super) fn written_at(&mut self, ty: Type, place: Span) -> Option<String> {
        let ty = self.unifier.resolve(ty, None).ok()?;
        let is_writable = |part: Type| match self.unifier.types.constructor(part) {
            Constructor::Unknown | Constructor::Variable(_) => false,
            owner @ Constructor::Data(data) => {
                let is_own =
                    self.sources.file_id(self.ast.data[data].span) == self.sources.file_id(place);
                is_own || self.scopes.is_prelude_type(owner)
            }
            _ => true,
        };
        let is_writable = self.unifier.types.all_parts(ty).into_iter().all(is_writable);
        Some(self.show(ty)).filter(|text| is_writable && !text.contains('…'))
    }
}
