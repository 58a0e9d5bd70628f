//! The types of expressions and statements, other than calls.

use super::needs::{Need, Requirement};
use super::{Checker, Constructor, Expected, MAX_TYPE_SIZE, Type, TypeList, errors};
use crate::semantics::Meaning;
use crate::source::{Code, Diagnostic, Span};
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

    fn expr(&mut self, id: ExprId, expected: Option<Expected>) -> Type {
        if self.has_given_up {
            return Type::ERROR;
        }
        let span = self.ast.exprs[id].span;
        let mut ty = deeper(|| self.synthesize(id, expected));
        if expected
            .is_some_and(|expected| expected.ty != ty && !self.demand(expected, ty, span, Some(id)))
        {
            ty = Type::ERROR;
        }
        if self.unifier.types.summary(ty).size > MAX_TYPE_SIZE {
            ty = self.give_up(span);
        }
        self.out.expected[id] = expected.map(|expected| expected.ty);
        self.record(id, ty)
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

    /// The type of something that never finishes, which is whatever is wanted.
    fn any_type(&mut self, expected: Option<Expected>) -> Type {
        expected.map_or_else(|| self.unifier.fresh(), |expected| expected.ty)
    }

    /// The arguments of the expected type, if it is already known to have this shape.
    fn expected_parts(
        &mut self,
        expected: Option<Expected>,
        constructor: Constructor,
        count: usize,
    ) -> Vec<Option<Expected>> {
        let ty = expected.map(|expected| self.unifier.head(expected.ty));
        let reason = expected.and_then(|expected| expected.reason);
        match ty.map(|ty| self.unifier.types.open(ty)) {
            Some((found, parts)) if found == constructor && parts.len() == count => {
                parts.iter().map(|&ty| Some(Expected { ty, reason })).collect()
            }
            Some((Constructor::Unknown, _)) => vec![Some(Type::ERROR.into()); count],
            _ => vec![None; count],
        }
    }

    /// Checks the next of several expressions that have one type. The first decides, if the
    /// context has not.
    fn like_the_others(&mut self, id: ExprId, shared: &mut Option<Expected>, reason: &'static str) {
        let ty = self.expr(id, *shared);
        if shared.is_none() && self.flow.finishes[id] {
            *shared = Some(Expected::because(ty, self.value_span(id), reason));
        }
    }

    fn synthesize(&mut self, id: ExprId, expected: Option<Expected>) -> Type {
        let span = self.ast.exprs[id].span;
        match self.ast.exprs[id].kind {
            ExprKind::Literal(ref literal) => literal_type(literal),
            ExprKind::Interpolation(ref pieces) => {
                pieces.iter().for_each(|&piece| _ = self.infer(piece));
                Type::STR
            }
            ExprKind::Member { base, name } if self.names.exprs[id] == Meaning::None => {
                let owner = self.known(base, "a field");
                self.field(owner, name, false)
            }
            ExprKind::Name(_) | ExprKind::Member { .. } => self.named(id),
            ExprKind::Tuple(ref parts) => {
                let wanted = self.expected_parts(expected, Constructor::Tuple, parts.len());
                let parts: TypeList = parts
                    .iter()
                    .zip(wanted)
                    .map(|(&part, wanted)| self.expr(part, wanted))
                    .collect();
                self.make(Constructor::Tuple, &parts)
            }
            ExprKind::Array(ref elements) => self.array(elements, expected),
            ExprKind::Repeat { element, count } => {
                self.check(count, Type::INT);
                self.array(&[element], expected)
            }
            ExprKind::Map(ref pairs) => self.map(pairs, expected, span),
            ExprKind::Comprehension { clauses, is_map } => {
                let ty =
                    if is_map { self.map(&[], expected, span) } else { self.array(&[], expected) };
                self.collecting.push(ty);
                self.infer(clauses);
                self.collecting.pop();
                ty
            }
            ExprKind::Collect { key, value } => {
                let parts = self.unifier.types.open(self.collecting[self.collecting.len() - 1]).1;
                key.into_iter()
                    .chain([value])
                    .zip(parts)
                    .for_each(|(part, ty)| _ = self.check(part, ty));
                Type::UNIT
            }
            ExprKind::Lambda(function) => self.lambda(function, expected),
            ExprKind::Unary { op: UnaryOp::Not, operand } => self.check(operand, Type::BOOL),
            ExprKind::Unary { op: UnaryOp::Complement, operand } => self.check(operand, Type::INT),
            ExprKind::Unary { op: UnaryOp::Negate, operand } => {
                let ty = self.infer(operand);
                self.require(ty, Need::Arithmetic, span);
                ty
            }
            ExprKind::Binary { op, left, right, at } => self.binary(op, left, right, at),
            ExprKind::Assign { op, target, value, at } => self.assignment(op, target, value, at),
            ExprKind::Call { callee, ref arguments } => self.call(id, callee, arguments, expected),
            ExprKind::TupleField { base, index, at } => self.tuple_field(base, index, at),
            ExprKind::Index { base, index, at } => self.index(base, index, at),
            ExprKind::Slice { base, from, to, .. } => {
                let ty = self.known(base, "a slice");
                from.into_iter().chain(to).for_each(|bound| _ = self.check(bound, Type::INT));
                match self.unifier.types.constructor(ty) {
                    Constructor::Array | Constructor::Str => ty,
                    _ => self.wrong_kind(base, ty, "cannot be sliced", "arrays and strings can"),
                }
            }
            ExprKind::Try(operand) => self.question_mark(operand, span),
            ExprKind::Block { ref statements, value } => {
                self.block(id, statements, value, expected)
            }
            ExprKind::If { condition, then, otherwise } => {
                self.if_expr(id, condition, then, otherwise, expected)
            }
            ExprKind::Matches { pattern, value } => {
                let ty = self.infer(value);
                self.pattern(
                    pattern,
                    Expected::because(ty, self.ast.exprs[value].span, "this is the value to match"),
                );
                Type::BOOL
            }
            ExprKind::Match { scrutinee, ref arms } => {
                let matched = Expected::because(
                    self.infer(scrutinee),
                    self.ast.exprs[scrutinee].span,
                    "this is the value to match",
                );
                let mut shared = expected;
                for arm in arms {
                    self.pattern(arm.pattern, matched);
                    arm.guard.map(|guard| self.check(guard, Type::BOOL));
                    self.like_the_others(arm.body, &mut shared, "an earlier arm has this type");
                }
                self.any_type(shared)
            }
            ExprKind::While { condition, body } => {
                self.check(condition, Type::BOOL);
                self.loop_body(body, span)
            }
            ExprKind::For { pattern, iterable, body, .. } => {
                let item = self.item_type(iterable);
                self.pattern(
                    pattern,
                    Expected::because(
                        item,
                        self.ast.exprs[iterable].span,
                        "the items come from here",
                    ),
                );
                self.loop_body(body, span)
            }
            ExprKind::Range { .. } => {
                self.ast.for_each_child(id, |bound| _ = self.check(bound, Type::INT));
                Type::INT
            }
            ExprKind::Return(value) => {
                let result = self.result.unwrap_or(Type::ERROR.into());
                match value {
                    Some(value) => _ = self.check(value, result),
                    None => _ = self.demand(result, Type::UNIT, span, None),
                }
                self.any_type(expected)
            }
            ExprKind::Break | ExprKind::Continue => self.any_type(expected),
            ExprKind::Let { pattern, annotation, value, .. } => {
                let declared = annotation.map(|ty| {
                    Expected::because(
                        self.written(ty),
                        self.ast.types[ty].span,
                        "the type is declared here",
                    )
                });
                let ty = self.expr(value, declared);
                self.pattern(
                    pattern,
                    declared.unwrap_or(Expected::because(
                        ty,
                        self.ast.exprs[value].span,
                        "this is the value",
                    )),
                );
                Type::UNIT
            }
            ExprKind::Function { name, function } => {
                let signature = self.signature(function, None);
                self.pattern(name, signature.into());
                self.function_body(function, signature);
                Type::UNIT
            }
            ExprKind::Error => Type::ERROR,
        }
    }

    fn array(&mut self, elements: &[ExprId], expected: Option<Expected>) -> Type {
        let mut shared = self.expected_parts(expected, Constructor::Array, 1)[0];
        elements.iter().for_each(|&element| {
            self.like_the_others(element, &mut shared, "the first element has this type")
        });
        let element = self.any_type(shared);
        self.make(Constructor::Array, &[element])
    }

    fn map(&mut self, pairs: &[(ExprId, ExprId)], expected: Option<Expected>, span: Span) -> Type {
        let mut shared = self.expected_parts(expected, self.out.prelude.map, 2);
        for &(key, value) in pairs {
            self.like_the_others(key, &mut shared[0], "the first key has this type");
            self.like_the_others(value, &mut shared[1], "the first value has this type");
        }
        let parts = [self.any_type(shared[0]), self.any_type(shared[1])];
        self.require(parts[0], Need::Equality, span);
        self.make(self.out.prelude.map, &parts)
    }

    /// The type of a lambda or a nested function, from its annotations and from what is expected.
    fn signature(&mut self, id: FunctionId, expected: Option<Expected>) -> Type {
        let function = &self.ast.functions[id];
        let wanted =
            self.expected_parts(expected, Constructor::Function, function.params.len() + 1);
        let annotations =
            function.params.iter().map(|param| param.annotation).chain([function.result]);
        let mut part =
            |(annotation, wanted): (Option<TypeExprId>, Option<Expected>)| match annotation {
                Some(annotation) => self.written(annotation),
                None if function.name.is_some() => Type::UNIT,
                None => self.any_type(wanted),
            };
        let parts: TypeList = annotations.zip(wanted).map(&mut part).collect();
        self.make(Constructor::Function, &parts)
    }

    fn lambda(&mut self, function: FunctionId, expected: Option<Expected>) -> Type {
        let signature = self.signature(function, expected);
        // Unifying first lets what is annotated, and any mistake in it, show before the body.
        let span = self.ast.functions[function].span;
        if expected.is_none_or(|expected| self.demand(expected, signature, span, None)) {
            self.function_body(function, signature);
            return signature;
        }
        let _ = self.unifier.unify(signature, Type::ERROR);
        self.function_body(function, signature);
        Type::ERROR
    }

    fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId, at: Span) -> Type {
        use BinaryOp::*;
        let (fixed, need) = match op {
            And | Or => (Some(Type::BOOL), None),
            BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight => (Some(Type::INT), None),
            Equal | NotEqual => (None, Some(Need::Equality)),
            Less | LessEqual | Greater | GreaterEqual => (None, Some(Need::Order)),
            Add => (None, Some(Need::Addition)),
            Subtract | Multiply | Divide | Remainder | Power => (None, Some(Need::Arithmetic)),
        };
        let ty =
            self.expr(left, fixed.map(|ty| Expected::because(ty, at, errors::fixed_operands(op))));
        let known_errors = self.errors.len();
        let is_sound = self
            .check(right, Expected::because(ty, self.ast.exprs[left].span, errors::LEFT_OPERAND))
            != Type::ERROR;
        if let Some(need) = need.filter(|_| is_sound && self.errors.len() == known_errors) {
            self.require(ty, need, at);
        }
        match need {
            Some(Need::Equality | Need::Order) => Type::BOOL,
            _ => fixed.unwrap_or(if is_sound { ty } else { Type::ERROR }),
        }
    }

    fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        target: ExprId,
        value: ExprId,
        at: Span,
    ) -> Type {
        if let Some(op) = op {
            self.binary(op, target, value, at);
        } else {
            let ty = self.infer(target);
            self.check(
                value,
                Expected::because(
                    ty,
                    self.ast.exprs[target].span,
                    "this is what it is assigned to",
                ),
            );
        }
        if let ExprKind::Index { base, .. } = self.ast.exprs[target].kind
            && self.unifier.head(self.out.exprs[base]) == Type::STR
        {
            let error = Diagnostic::new(
                Code::NotAssignable,
                self.ast.exprs[target].span,
                "cannot assign to a character of a string",
            );
            self.errors.push(
                error.help(
                    "a string never changes; build a new one, or work on the array `s.chars()`",
                ),
            );
        }
        Type::UNIT
    }

    /// The type of an expression whose outermost constructor must be known by now.
    pub(super) fn known(&mut self, id: ExprId, purpose: &str) -> Type {
        let ty = self.infer(id);
        let ty = self.unifier.head(ty);
        if !matches!(self.unifier.types.constructor(ty), Constructor::Variable(_)) {
            return ty;
        }
        self.type_needed(id, purpose);
        let _ = self.unifier.unify(ty, Type::ERROR);
        Type::ERROR
    }

    fn tuple_field(&mut self, base: ExprId, index: u32, at: Span) -> Type {
        let ty = self.known(base, "a part");
        match self.unifier.types.open(ty) {
            (Constructor::Tuple, parts) => {
                parts.get(index as usize).copied().unwrap_or_else(|| {
                    let error = Diagnostic::new(
                        Code::UnknownMember,
                        at,
                        format!("`{}` has no part {}", self.show(ty), self.quote(at)),
                    );
                    self.errors.push(error.help("the parts of a tuple are numbered from 0"));
                    Type::ERROR
                })
            }
            _ => self.wrong_kind(
                base,
                ty,
                "is not a tuple",
                "an array's element is `xs[0]`, and a struct's field is `p.name`",
            ),
        }
    }

    fn index(&mut self, base: ExprId, index: ExprId, at: Span) -> Type {
        let ty = self.known(base, "an element");
        let (key, element) = match self.unifier.types.open(ty) {
            (Constructor::Array, parts) => (Type::INT, parts[0]),
            (Constructor::Str, _) => (Type::INT, Type::CHAR),
            (constructor, parts) if constructor == self.out.prelude.map => {
                self.require(parts[0], Need::Equality, at);
                (parts[0], parts[1])
            }
            (Constructor::Tuple, _) => (
                Type::ERROR,
                self.wrong_kind(
                    base,
                    ty,
                    "cannot be indexed",
                    "the parts of a tuple are `t.0`, `t.1` and so on",
                ),
            ),
            (Constructor::Function, _) => (
                Type::ERROR,
                self.wrong_kind(
                    base,
                    ty,
                    "cannot be indexed",
                    "call it with `(…)`; its type arguments are inferred",
                ),
            ),
            _ => (
                Type::ERROR,
                self.wrong_kind(base, ty, "cannot be indexed", "arrays, strings and maps can"),
            ),
        };
        self.check(index, key);
        element
    }

    /// The type of what a `for` gets from its iterable.
    fn item_type(&mut self, iterable: ExprId) -> Type {
        let ty = self.known(iterable, "the items");
        match self.unifier.types.open(ty) {
            _ if matches!(self.ast.exprs[iterable].kind, ExprKind::Range { .. }) => Type::INT,
            (Constructor::Str, _) => Type::CHAR,
            (constructor, parts)
                if [Constructor::Array, self.out.prelude.set].contains(&constructor) =>
            {
                parts[0]
            }
            (constructor, parts) if constructor == self.out.prelude.map => {
                self.make(Constructor::Tuple, &parts)
            }
            (Constructor::Int, _) => {
                let help =
                    format!("to count, write `0..{}`", self.quote(self.ast.exprs[iterable].span));
                self.wrong_kind(iterable, ty, "has no items for `for` to walk", &help)
            }
            _ => self.wrong_kind(
                iterable,
                ty,
                "has no items for `for` to walk",
                "arrays, strings, maps, sets and ranges have",
            ),
        }
    }

    fn loop_body(&mut self, body: ExprId, span: Span) -> Type {
        self.check(
            body,
            Expected::because(Type::UNIT, Span { end: span.start + 1, ..span }, errors::LOOP_BODY),
        );
        Type::UNIT
    }

    fn question_mark(&mut self, operand: ExprId, span: Span) -> Type {
        let ty = self.known(operand, "`?`");
        let (constructor, mut parts) = self.unifier.types.open(ty);
        if constructor != self.out.prelude.option && constructor != self.out.prelude.result {
            return self.wrong_kind(
                operand,
                ty,
                "has nothing for `?` to take",
                "`?` works on an `Option` or a `Result`",
            );
        }
        let payload = std::mem::replace(&mut parts[0], self.unifier.fresh());
        let returned = self.make(constructor, &parts);
        if self.result.is_none_or(|result| self.unifier.unify(result.ty, returned).is_err()) {
            self.bad_question_mark(
                Span { start: span.end.max(span.start + 1) - 1, ..span },
                returned,
            );
        }
        payload
    }

    fn block(
        &mut self,
        id: ExprId,
        statements: &[Statement],
        value: Option<ExprId>,
        expected: Option<Expected>,
    ) -> Type {
        for &Statement { expr, has_semicolon } in statements {
            let span = self.ast.exprs[expr].span;
            self.expr(
                expr,
                (!has_semicolon).then_some(Expected::because(
                    Type::UNIT,
                    span.after(),
                    errors::STATEMENT,
                )),
            );
        }
        match value {
            _ if statements.iter().any(|statement| !self.flow.finishes[statement.expr]) => {
                value.map(|value| self.infer(value));
                self.any_type(expected)
            }
            Some(value) => self.expr(value, expected),
            None if self.flow.finishes[id] => Type::UNIT,
            None => self.any_type(expected),
        }
    }

    fn if_expr(
        &mut self,
        id: ExprId,
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
        expected: Option<Expected>,
    ) -> Type {
        self.check(condition, Type::BOOL);
        let Some(otherwise) = otherwise else {
            let span = self.ast.exprs[id].span;
            // If a value is wanted, the missing `else` is the one mistake.
            let wants_value = expected
                .is_some_and(|expected| self.unifier.unify(expected.ty, Type::UNIT).is_err());
            let as_statement = expected.filter(|expected| expected.reason.is_some());
            let unit = as_statement.unwrap_or(Expected::because(
                Type::UNIT,
                Span { end: span.start + 2, ..span },
                errors::NO_ELSE,
            ));
            self.expr(then, (!wants_value).then_some(unit));
            return Type::UNIT;
        };
        let mut shared = expected;
        self.like_the_others(then, &mut shared, "the first branch has this type");
        self.like_the_others(otherwise, &mut shared, "the first branch has this type");
        self.any_type(shared)
    }
}
