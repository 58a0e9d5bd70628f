//! The types of patterns. A pattern that is in error gets the error type, so that coverage skips it.

use super::calls::Shape;
use super::expected::Expected;
use super::exprs::literal_type;
use super::{Checker, Constructor, Type, TypeList};
use crate::semantics::{Meaning, VariableId};
use crate::source::{Code, Diagnostic, Span, count};
use crate::syntax::ast::{DataId, Literal, Pattern, PatternId, PatternKind};
use crate::syntax::deeper;

impl Checker<'_> {
    pub(super) fn pattern(&mut self, id: PatternId, expected: Expected) {
        let expected = Expected { ty: self.unifier.head(expected.ty), ..expected };
        let Shape { parts, whole } = self.pattern_shape(id, expected.ty);
        let span = self.ast.patterns[id].span;
        let is_sound = whole != Type::ERROR
            && (whole == expected.ty || self.demand(expected, whole, span, None));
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
    fn pattern_shape(&mut self, id: PatternId, expected: Type) -> Shape {
        let Pattern { kind, span } = &self.ast.patterns[id];
        let leaf = |whole: Type| Shape { parts: TypeList::new(), whole };
        match (kind, self.names.patterns[id]) {
            (PatternKind::Binding(_), Meaning::Variable(variable)) => {
                leaf(self.variable_pattern(id, variable, expected))
            }
            (PatternKind::Wildcard | PatternKind::Binding(_), _) => leaf(expected),
            (PatternKind::Literal(literal), _) => leaf(literal_type(literal)),
            (PatternKind::Range(ends), _) => leaf(self.range_pattern(ends, *span)),
            (PatternKind::Or(alternatives), _) => {
                Shape { parts: TypeList::from_elem(expected, alternatives.len()), whole: expected }
            }
            (PatternKind::Tuple(parts), _) => {
                let parts = self.unifier.fresh_list(parts.len());
                Shape { whole: self.make(Constructor::Tuple, &parts), parts }
            }
            (PatternKind::Variant { payload, .. }, Meaning::Variant(data, index)) => {
                if payload.len() == self.ast.variant(data, index).fields.len() {
                    return self.fresh_variant(data, index);
                }
                self.errors.push(self.wrong_payload(data, index, payload.len(), *span));
                leaf(Type::ERROR)
            }
            _ => leaf(Type::ERROR),
        }
    }

    /// In a later alternative, the variable has its type already.
    fn variable_pattern(&mut self, id: PatternId, variable: VariableId, expected: Type) -> Type {
        let first = self.names.variables[variable].pattern;
        if first == id {
            return expected;
        }
        let place = self.ast.patterns[first].span;
        let earlier = Expected::because(self.out.patterns[first], place, "it is first bound here");
        let fits = self.demand(earlier, expected, self.ast.patterns[id].span, None);
        if fits { expected } else { Type::ERROR }
    }

    fn range_pattern(&mut self, [low, high]: &[Literal; 2], span: Span) -> Type {
        if literal_type(low) == literal_type(high) {
            return literal_type(low);
        }
        let message = "the ends of a range are both ints or both characters";
        self.errors.push(Diagnostic::new(Code::BadPattern, span, message));
        Type::ERROR
    }

    fn wrong_payload(&self, data: DataId, index: u32, given: usize, span: Span) -> Diagnostic {
        let variant = self.ast.variant(data, index);
        let name = self.ast.text(variant.name);
        let wanted = variant.fields.len();
        let message =
            format!("`{name}` holds {}, and this pattern has {given}", count(wanted, "value"));
        let mended = if wanted == 0 {
            name.to_owned()
        } else {
            format!("{name}({})", vec!["_"; wanted].join(", "))
        };
        let error = Diagnostic::new(Code::BadPattern, span, message)
            .help(format!("write it like `{mended}`"));
        if self.scopes.is_prelude_type(Constructor::Data(data)) {
            return error;
        }
        error.related(variant.name.span, "it is declared here")
    }
}
