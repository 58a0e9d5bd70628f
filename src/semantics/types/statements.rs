//! The types of blocks, bindings, branches and loops.

use super::expected::{Expected, LOOP_BODY, NO_ELSE, STATEMENT};
use super::{Checker, Constructor, Type};
use crate::source::{Advice, Span};
use crate::syntax::ast::{Arm, ExprId, ExprKind, PatternId, Statement, TypeExprId};

impl Checker<'_> {
    pub(super) fn block(
        &mut self,
        id: ExprId,
        statements: &[Statement],
        value: Option<ExprId>,
        expected: Option<Expected>,
    ) -> Type {
        for &Statement { expr, has_semicolon } in statements {
            if has_semicolon {
                self.infer(expr);
            } else {
                let end = self.ast.exprs[expr].span.after();
                self.check(expr, Expected::because(Type::UNIT, end, STATEMENT));
            }
        }
        let reaches_its_end = statements.iter().all(|statement| self.flow.finishes[statement.expr]);
        match value {
            Some(value) if reaches_its_end => self.expr(value, expected),
            Some(unreachable) => {
                self.infer(unreachable);
                self.any_type(expected)
            }
            None if self.flow.finishes[id] => Type::UNIT,
            None => self.any_type(expected),
        }
    }

    pub(super) fn binding(
        &mut self,
        pattern: PatternId,
        annotation: Option<TypeExprId>,
        value: ExprId,
    ) -> Type {
        let bound = if let Some(annotation) = annotation {
            let ty = self.written(annotation);
            let place = self.ast.types[annotation].span;
            let declared = Expected::because(ty, place, "the type is declared here");
            self.check(value, declared);
            declared
        } else {
            Expected::because(self.infer(value), self.ast.exprs[value].span, "this is the value")
        };
        self.pattern(pattern, bound);
        Type::UNIT
    }

    pub(super) fn returned(&mut self, value: Option<ExprId>, span: Span) {
        let result = self.result.unwrap_or(Type::ERROR.into());
        if let Some(value) = value {
            self.check(value, result);
        } else {
            self.demand(result, Type::UNIT, span, None);
        }
    }

    pub(super) fn branches(
        &mut self,
        then: ExprId,
        otherwise: ExprId,
        expected: Option<Expected>,
    ) -> Type {
        let mut shared = expected;
        for branch in [then, otherwise] {
            self.like_the_others(branch, &mut shared, "the first branch has this type");
        }
        self.any_type(shared)
    }

    /// The branch of an `if`, at `span`, that has no `else`.
    pub(super) fn lone_branch(
        &mut self,
        then: ExprId,
        span: Span,
        expected: Option<Expected>,
    ) -> Type {
        let wants_value =
            expected.is_some_and(|expected| !self.unifier.try_unify(expected.ty, Type::UNIT));
        let keyword = span.first_bytes("if".len() as u32);
        match expected {
            // The missing `else` is the one mistake.
            _ if wants_value => self.infer(then),
            Some(expected) if expected.reason.is_some() => self.check(then, expected),
            _ => self.check(then, Expected::because(Type::UNIT, keyword, NO_ELSE)),
        };
        Type::UNIT
    }

    /// What the patterns that a value is matched against must be.
    pub(super) fn matched(&mut self, value: ExprId) -> Expected {
        let ty = self.infer(value);
        Expected::because(ty, self.ast.exprs[value].span, "this is the value to match")
    }

    pub(super) fn match_expr(
        &mut self,
        scrutinee: ExprId,
        arms: &[Arm],
        expected: Option<Expected>,
    ) -> Type {
        let matched = self.matched(scrutinee);
        let mut shared = expected;
        for arm in arms {
            self.pattern(arm.pattern, matched);
            if let Some(guard) = arm.guard {
                self.check(guard, Type::BOOL);
            }
            self.like_the_others(arm.body, &mut shared, "an earlier arm has this type");
        }
        self.any_type(shared)
    }

    pub(super) fn for_header(&mut self, pattern: PatternId, iterable: ExprId) {
        let item = self.item_type(iterable);
        let place = self.ast.exprs[iterable].span;
        self.pattern(pattern, Expected::because(item, place, "the items come from here"));
    }

    /// The type of what a `for` gets from its iterable.
    fn item_type(&mut self, iterable: ExprId) -> Type {
        const NO_ITEMS: &str = "has no items for `for` to walk";
        let ty = self.known(iterable, "the items");
        if let ExprKind::Range { .. } = self.ast.exprs[iterable].kind {
            return Type::INT;
        }
        let (constructor, parts) = self.unifier.types.open(ty);
        match constructor {
            Constructor::Str => Type::CHAR,
            Constructor::Array => parts[0],
            set if set == self.out.prelude.set => parts[0],
            map if map == self.out.prelude.map => self.make(Constructor::Tuple, &parts),
            Constructor::Int => {
                let span = self.ast.exprs[iterable].span;
                let advice = Advice::from(format!("to count, write `0..{}`", self.quote(span)));
                let [before, _] = self.quoter().surroundings(span);
                let advice = if before.ends_with('(') {
                    advice
                } else {
                    advice.replacing(span.before(), "0..")
                };
                self.wrong_kind(iterable, ty, NO_ITEMS, advice)
            }
            queue if self.out.prelude.is_collection(queue) => {
                self.wrong_kind(iterable, ty, NO_ITEMS, self.quoter().append(iterable, ".items()"))
            }
            _ => {
                let help = "arrays, strings, maps, sets and ranges have";
                self.wrong_kind(iterable, ty, NO_ITEMS, help)
            }
        }
    }

    pub(super) fn loop_body(&mut self, body: ExprId, whole_loop: Span) -> Type {
        self.check(body, Expected::because(Type::UNIT, whole_loop.first_bytes(1), LOOP_BODY));
        Type::UNIT
    }
}
