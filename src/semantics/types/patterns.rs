//! The types of patterns. A pattern that is in error gets the error type, so that coverage skips it.

use super::exprs::literal_type;
use super::{Checker, Constructor, Expected, Type, TypeList};
use crate::semantics::Meaning;
use crate::source::{Code, Diagnostic, count};
use crate::syntax::ast::{Pattern, PatternId, PatternKind};
use crate::syntax::deeper;

impl Checker<'_> {
    pub(super) fn pattern(&mut self, id: PatternId, expected: Expected) {
        let expected = Expected { ty: self.unifier.head(expected.ty), ..expected };
        let (parts, ty) = self.pattern_shape(id, expected.ty);
        let is_sound = ty != Type::ERROR
            && (ty == expected.ty || self.demand(expected, ty, self.ast.patterns[id].span, None));
        self.out.patterns[id] = if is_sound { expected.ty } else { Type::ERROR };
        if self.unifier.types.summary(self.out.patterns[id]).has_variable {
            self.open_patterns.push(id);
        }
        for (index, &part) in self.ast.subpatterns(id).iter().enumerate() {
            let ty = if is_sound { parts[index] } else { Type::ERROR };
            deeper(|| self.pattern(part, Expected { ty, ..expected }));
        }
    }

    /// The types of a pattern's parts and of the whole, as far as its own form says.
    fn pattern_shape(&mut self, id: PatternId, expected: Type) -> (TypeList, Type) {
        let Pattern { kind, span } = &self.ast.patterns[id];
        let whole = match (kind, self.names.patterns[id]) {
            (PatternKind::Binding(_), Meaning::Variable(variable))
                if self.names.variables[variable].pattern != id =>
            {
                // In a later alternative, the variable has its type already.
                let first = self.names.variables[variable].pattern;
                let earlier = Expected::because(
                    self.out.patterns[first],
                    self.ast.patterns[first].span,
                    "it is first bound here",
                );
                if self.demand(earlier, expected, *span, None) { expected } else { Type::ERROR }
            }
            (PatternKind::Wildcard | PatternKind::Binding(_), _) => expected,
            (PatternKind::Literal(literal), _) => literal_type(literal),
            (PatternKind::Range(ends), _) if literal_type(&ends[0]) == literal_type(&ends[1]) => {
                literal_type(&ends[0])
            }
            (PatternKind::Range(_), _) => {
                self.errors.push(Diagnostic::new(
                    Code::BadPattern,
                    *span,
                    "the ends of a range are both ints or both characters",
                ));
                Type::ERROR
            }
            (PatternKind::Or(alternatives), _) => {
                return (TypeList::from_elem(expected, alternatives.len()), expected);
            }
            (PatternKind::Tuple(parts), _) => {
                let parts: TypeList = parts.iter().map(|_| self.unifier.fresh()).collect();
                let whole = self.make(Constructor::Tuple, &parts);
                return (parts, whole);
            }
            (PatternKind::Variant { payload, .. }, Meaning::Variant(data, index)) => {
                let variant = &self.ast.data[data].variants[index as usize];
                let (name, wanted) = (&self.ast.names[variant.name.name], variant.fields.len());
                if payload.len() == wanted {
                    return self.fresh_variant(data, index);
                }
                let message = format!(
                    "`{name}` holds {}, and this pattern has {}",
                    count(wanted, "value"),
                    payload.len()
                );
                let mended = if wanted == 0 {
                    name.to_owned()
                } else {
                    format!("{name}({})", vec!["_"; wanted].join(", "))
                };
                let error = Diagnostic::new(Code::BadPattern, *span, message)
                    .help(format!("write it like `{mended}`"));
                let is_own = !self.scopes.is_prelude_type(Constructor::Data(data));
                self.errors.push(if is_own {
                    error.related(variant.name.span, "it is declared here")
                } else {
                    error
                });
                Type::ERROR
            }
            _ => Type::ERROR,
        };
        (TypeList::new(), whole)
    }
}
