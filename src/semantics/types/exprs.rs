//! The types of expressions: the rule for each kind of node, or the way to it.
//!
//! Checking is bidirectional. `check` hands an expected type down, and `infer` hands none.

use super::expected::Expected;
use super::needs::{Need, Requirement};
use super::operators::Operation;
use super::{Checker, Constructor, MAX_TYPE_SIZE, Type, TypeList};
use crate::semantics::Meaning;
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::deeper;

pub(super) fn literal_type(literal: &Literal) -> Type {
    match literal {
        Literal::Int(_) => Type::INT,
        Literal::Float(_) => Type::FLOAT,
        Literal::Bool(_) => Type::BOOL,
        Literal::Char(_) => Type::CHAR,
        Literal::Str(_) => Type::STR,
    }
}

impl Checker<'_> {
    pub(super) fn infer(&mut self, id: ExprId) -> Type {
        self.expr(id, None)
    }

    pub(super) fn check(&mut self, id: ExprId, expected: impl Into<Expected>) -> Type {
        self.expr(id, Some(expected.into()))
    }

    pub(super) fn expr(&mut self, id: ExprId, expected: Option<Expected>) -> Type {
        if self.has_given_up {
            return Type::ERROR;
        }
        let span = self.ast.exprs[id].span;
        let mut ty = deeper(|| self.synthesize(id, expected));
        if let Some(expected) = expected
            && expected.ty != ty
            && !self.demand(expected, ty, span, Some(id))
        {
            ty = Type::ERROR;
        }
        if self.unifier.types.summary(ty).size > MAX_TYPE_SIZE {
            ty = self.give_up(span);
        }
        self.out.expected[id] = expected.map(|expected| expected.ty);
        self.record(id, ty)
    }

    fn synthesize(&mut self, id: ExprId, expected: Option<Expected>) -> Type {
        let span = self.ast.exprs[id].span;
        match self.ast.exprs[id].kind {
            ExprKind::Literal(ref literal) => literal_type(literal),
            ExprKind::Interpolation(ref pieces) => self.interpolation(pieces),
            ExprKind::Member { base, name } if self.names.exprs[id] == Meaning::None => {
                let owner = self.known(base, "a field");
                self.field(owner, name, None)
            }
            ExprKind::Name(_) | ExprKind::Member { .. } => self.named(id),
            ExprKind::Tuple(ref parts) => self.tuple(parts, expected),
            ExprKind::Array(ref elements) => self.array(elements, expected),
            ExprKind::Repeat { element, count } => {
                self.check(count, Type::INT);
                self.array(&[element], expected)
            }
            ExprKind::Map(ref pairs) => self.map(pairs, expected, span),
            ExprKind::Comprehension { clauses, is_map } => {
                self.comprehension(clauses, is_map, expected, span)
            }
            ExprKind::Collect { key, value } => self.collect(key, value),
            ExprKind::Lambda(function) => self.lambda(function, expected),

            ExprKind::Unary { op, operand } => self.unary(op, operand, span),
            ExprKind::Binary { op, left, right, at } => {
                self.binary(Operation { whole: span, op, left, right, at })
            }
            ExprKind::Assign { op, target, value, at } => {
                self.assignment(op, target, value, at, span)
            }
            ExprKind::Call { callee, ref arguments } => self.call(id, callee, arguments, expected),
            ExprKind::TupleField { base, index, at } => self.tuple_field(base, index, at),
            ExprKind::Index { base, index, at } => self.index(base, index, at.to(span)),
            ExprKind::Slice { base, from, to, .. } => self.slice(base, from, to),
            ExprKind::Try(operand) => self.question_mark(operand, span),

            ExprKind::Block { ref statements, value } => {
                self.block(id, statements, value, expected)
            }
            ExprKind::If { condition, then, otherwise } => {
                self.check(condition, Type::BOOL);
                match otherwise {
                    Some(otherwise) => self.branches(then, otherwise, expected),
                    None => self.lone_branch(then, span, expected),
                }
            }
            ExprKind::Matches { pattern, value } => {
                let matched = self.matched(value);
                self.pattern(pattern, matched);
                Type::BOOL
            }
            ExprKind::Match { scrutinee, ref arms } => self.match_expr(scrutinee, arms, expected),
            ExprKind::While { condition, body } => {
                self.check(condition, Type::BOOL);
                self.loop_body(body, span)
            }
            ExprKind::For { pattern, iterable, body, .. } => {
                self.for_header(pattern, iterable);
                self.loop_body(body, span)
            }
            ExprKind::Range { from, to, step, .. } => {
                for part in [from, to].into_iter().chain(step) {
                    self.check(part, Type::INT);
                }
                Type::INT
            }
            ExprKind::Return(value) => {
                self.returned(value, span);
                self.any_type(expected)
            }
            ExprKind::Break | ExprKind::Continue => self.any_type(expected),
            ExprKind::Let { pattern, annotation, value, .. } => {
                self.binding(pattern, annotation, value)
            }
            ExprKind::Function { name, function } => self.nested_function(name, function),
            ExprKind::Error => Type::ERROR,
        }
    }

    pub(super) fn record(&mut self, id: ExprId, ty: Type) -> Type {
        let is_open = |ty: Type| self.unifier.types.summary(ty).has_variable;
        if is_open(ty) || self.out.expected[id].is_some_and(is_open) {
            self.open_exprs.push(id);
        }
        self.out.exprs[id] = ty;
        ty
    }

    pub(super) fn require(&mut self, ty: Type, need: Need, span: Span) {
        let ty = self.unifier.head(ty);
        // Most requirements are of arithmetic on ints, and are not worth keeping.
        if ty != Type::INT || need == Need::IntSource {
            self.body.requirements.push(Requirement { ty, need, span });
        }
    }

    /// The type of an expression whose outermost constructor must be known by now.
    pub(super) fn known(&mut self, id: ExprId, purpose: &str) -> Type {
        let ty = self.infer(id);
        let ty = self.unifier.head(ty);
        if !matches!(self.unifier.types.constructor(ty), Constructor::Variable(_)) {
            return ty;
        }
        self.type_needed(id, ty, purpose);
        Type::ERROR
    }

    /// The type of something that never finishes, which is whatever is wanted.
    pub(super) fn any_type(&mut self, expected: Option<Expected>) -> Type {
        match expected {
            Some(expected) => expected.ty,
            None => self.unifier.fresh(),
        }
    }

    /// The arguments of the expected type, if it is already known to have this shape.
    fn expected_parts(
        &mut self,
        expected: Option<Expected>,
        constructor: Constructor,
        count: usize,
    ) -> Vec<Option<Expected>> {
        let Some(Expected { ty, reason }) = expected else { return vec![None; count] };
        let ty = self.unifier.head(ty);
        let (found, parts) = self.unifier.types.open(ty);
        if found == constructor && parts.len() == count {
            parts.iter().map(|&ty| Some(Expected { ty, reason })).collect()
        } else if found == Constructor::Unknown {
            vec![Some(Type::ERROR.into()); count]
        } else {
            vec![None; count]
        }
    }

    /// Checks the next of several expressions that have one type. The first decides, if the
    /// context has not.
    pub(super) fn like_the_others(
        &mut self,
        id: ExprId,
        shared: &mut Option<Expected>,
        reason: &'static str,
    ) {
        let ty = self.expr(id, *shared);
        if shared.is_none() && self.flow.finishes[id] {
            *shared = Some(Expected::because(ty, self.value_span(id), reason));
        }
    }

    fn interpolation(&mut self, pieces: &[ExprId]) -> Type {
        for &piece in pieces {
            self.infer(piece);
        }
        Type::STR
    }

    fn tuple(&mut self, parts: &[ExprId], expected: Option<Expected>) -> Type {
        let wanted = self.expected_parts(expected, Constructor::Tuple, parts.len());
        let mut types = TypeList::new();
        for (&part, wanted) in parts.iter().zip(wanted) {
            types.push(self.expr(part, wanted));
        }
        self.make(Constructor::Tuple, &types)
    }

    fn array(&mut self, elements: &[ExprId], expected: Option<Expected>) -> Type {
        let mut shared = self.expected_parts(expected, Constructor::Array, 1)[0];
        for &element in elements {
            self.like_the_others(element, &mut shared, "the first element has this type");
        }
        let element = self.any_type(shared);
        self.make(Constructor::Array, &[element])
    }

    fn map(&mut self, pairs: &[(ExprId, ExprId)], expected: Option<Expected>, span: Span) -> Type {
        let wanted = self.expected_parts(expected, self.out.prelude.map, 2);
        let mut keys = wanted[0];
        let mut values = wanted[1];
        for &(key, value) in pairs {
            self.like_the_others(key, &mut keys, "the first key has this type");
            self.like_the_others(value, &mut values, "the first value has this type");
        }
        let key = self.any_type(keys);
        let value = self.any_type(values);
        self.require(key, Need::Equality, span);
        self.make(self.out.prelude.map, &[key, value])
    }

    /// It starts as an empty collection, whose parts the `Collect` inside it settles.
    fn comprehension(
        &mut self,
        clauses: ExprId,
        is_map: bool,
        expected: Option<Expected>,
        span: Span,
    ) -> Type {
        let ty = if is_map { self.map(&[], expected, span) } else { self.array(&[], expected) };
        self.collecting.push(ty);
        self.infer(clauses);
        self.collecting.pop();
        ty
    }

    fn collect(&mut self, key: Option<ExprId>, value: ExprId) -> Type {
        let &collection = self.collecting.last().expect("it stands in a comprehension");
        let (_, parts) = self.unifier.types.open(collection);
        for (part, ty) in key.into_iter().chain([value]).zip(parts) {
            self.check(part, ty);
        }
        Type::UNIT
    }

    fn lambda(&mut self, function: FunctionId, expected: Option<Expected>) -> Type {
        let signature = self.signature(function, expected);
        // Unifying first lets what is annotated, and any mistake in it, show before the body.
        let span = self.ast.functions[function].span;
        let fits = expected.is_none_or(|expected| self.demand(expected, signature, span, None));
        if !fits {
            self.unifier.abandon(signature);
        }
        self.function_body(function, signature);
        if fits { signature } else { Type::ERROR }
    }

    fn nested_function(&mut self, name: PatternId, function: FunctionId) -> Type {
        let signature = self.signature(function, None);
        self.pattern(name, signature.into());
        self.function_body(function, signature);
        Type::UNIT
    }

    /// The type of a lambda or a nested function, from its annotations and from what is expected.
    fn signature(&mut self, id: FunctionId, expected: Option<Expected>) -> Type {
        let function = &self.ast.functions[id];
        let wanted =
            self.expected_parts(expected, Constructor::Function, function.params.len() + 1);
        let annotations =
            function.params.iter().map(|param| param.annotation).chain([function.result]);
        let mut parts = TypeList::new();
        for (annotation, wanted) in annotations.zip(wanted) {
            parts.push(match annotation {
                Some(annotation) => self.written(annotation),
                None if function.name.is_some() => Type::UNIT,
                None => self.any_type(wanted),
            });
        }
        self.make(Constructor::Function, &parts)
    }
}
