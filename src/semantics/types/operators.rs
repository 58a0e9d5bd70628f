//! The types of operators: prefix, infix, assignment, and `.0`, `[…]` and `?` after an operand.

use super::expected::{ASSIGNED_TO, Expected, LEFT_OPERAND};
use super::needs::Need;
use super::{Checker, Constructor, Type};
use crate::semantics::Meaning;
use crate::source::{Advice, Code, Diagnostic, Span};
use crate::syntax::ast::{BinaryOp, Expr, ExprId, ExprKind, UnaryOp};

/// A binary operator with its operands, also that of `x += e`.
#[derive(Clone, Copy)]
pub struct Operation {
    pub whole: Span,
    pub op: BinaryOp,
    pub left: ExprId,
    pub right: ExprId,
    pub at: Span,
}

/// What a binary operator asks of its operands, which have one type.
#[derive(Clone, Copy)]
enum Operands {
    /// This type, which is also the result's; and what an error says of it.
    Exactly(Type, &'static str),
    /// Any type that meets the need. The result has that type.
    Computed(Need),
    /// Any type that meets the need. The result is a `bool`.
    Compared(Need),
}

fn operands(op: BinaryOp) -> Operands {
    use BinaryOp::*;
    use Operands::{Compared, Computed, Exactly};
    match op {
        And | Or => Exactly(Type::BOOL, "this works on `bool`"),
        BitAnd => Exactly(Type::INT, "this works on `int`; for `bool` there is `&&`"),
        BitOr => Exactly(Type::INT, "this works on `int`; for `bool` there is `||`"),
        BitXor => Exactly(Type::INT, "this works on `int`; a power is `**`"),
        ShiftLeft | ShiftRight => Exactly(Type::INT, "this works on `int`"),
        Equal | NotEqual => Compared(Need::Equality),
        Less | LessEqual | Greater | GreaterEqual => Compared(Need::Order),
        Add => Computed(Need::Addition),
        Subtract | Multiply | Divide | Remainder | Power => Computed(Need::Arithmetic),
    }
}

impl Checker<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: ExprId, span: Span) -> Type {
        match op {
            UnaryOp::Not => self.check(operand, Type::BOOL),
            UnaryOp::Complement => self.check(operand, Type::INT),
            UnaryOp::Negate => {
                let ty = self.infer(operand);
                self.require(ty, Need::Arithmetic, span);
                ty
            }
        }
    }

    pub(super) fn binary(&mut self, operation: Operation) -> Type {
        match operands(operation.op) {
            Operands::Exactly(ty, reason) => {
                let found = self.check(operation.left, Expected::because(ty, operation.at, reason));
                self.like_left(operation, found);
                ty
            }
            Operands::Computed(need) => self.alike(operation, need),
            Operands::Compared(need) => {
                self.alike(operation, need);
                Type::BOOL
            }
        }
    }

    /// The type of two operands, of which the left one decides.
    fn alike(&mut self, operation: Operation, need: Need) -> Type {
        let ty = self.infer(operation.left);
        let known_errors = self.errors.len();
        if self.like_left(operation, ty) == Type::ERROR {
            return Type::ERROR;
        }
        if self.errors.len() == known_errors {
            self.require(ty, need, operation.at);
        }
        ty
    }

    /// Checks the right operand against the type of the left one.
    fn like_left(&mut self, operation: Operation, ty: Type) -> Type {
        let known_errors = self.errors.len();
        let left = self.ast.exprs[operation.left].span;
        let found = self.check(operation.right, Expected::because(ty, left, LEFT_OPERAND));
        if self.errors.len() > known_errors {
            self.advise_on_operands(operation, ty);
        }
        found
    }

    pub(super) fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        target: ExprId,
        value: ExprId,
        at: Span,
        whole: Span,
    ) -> Type {
        let span = self.ast.exprs[target].span;
        let outer = self.assigned.replace(target);
        let is_tuple = matches!(self.ast.exprs[target].kind, ExprKind::Tuple(_));
        match op {
            // The names pass has refused it.
            Some(_) if is_tuple => {
                self.infer(target);
                self.check(value, Type::ERROR);
            }
            Some(op) => {
                self.binary(Operation { whole, op, left: target, right: value, at });
            }
            None => {
                let ty = self.infer(target);
                self.check(value, Expected::because(ty, span, ASSIGNED_TO));
            }
        }
        self.assigned = outer;
        for place in self.ast.places(target) {
            self.refuse_character(place);
        }
        // `f(x = 1)` with no such variable is one mistake, and the argument's type is no second.
        if self.names.exprs[target] == Meaning::Error { Type::ERROR } else { Type::UNIT }
    }

    fn refuse_character(&mut self, place: ExprId) {
        let Expr { kind, span } = &self.ast.exprs[place];
        if let &ExprKind::Index { base, .. } = kind
            && self.unifier.head(self.out.exprs[base]) == Type::STR
        {
            let message = "cannot assign to a character of a string";
            let help = "a string never changes; build a new one, or work on the array `s.chars()`";
            self.errors.push(Diagnostic::new(Code::NotAssignable, *span, message).help(help));
        }
    }

    pub(super) fn tuple_field(&mut self, base: ExprId, index: u32, at: Span) -> Type {
        let ty = self.known(base, "a part");
        let (Constructor::Tuple, parts) = self.unifier.types.open(ty) else {
            let help = "an array's element is `xs[0]`, and a struct's field is `p.name`";
            return self.wrong_kind(base, ty, "is not a tuple", help);
        };
        if let Some(&part) = parts.get(index as usize) {
            return part;
        }
        let message = format!("`{}` has no part {}", self.show(ty), self.quote(at));
        let error = Diagnostic::new(Code::UnknownMember, at, message);
        self.errors.push(error.help("the parts of a tuple are numbered from 0"));
        Type::ERROR
    }

    /// `at` is both brackets, and what is between them.
    pub(super) fn index(&mut self, base: ExprId, index: ExprId, at: Span) -> Type {
        let ty = self.known(base, "an element");
        let (constructor, parts) = self.unifier.types.open(ty);
        if constructor == self.out.prelude.map {
            let key = parts[0];
            let value = parts[1];
            self.require(key, Need::Equality, at.first_bytes(1));
            self.check(index, key);
            return value;
        }
        let element = match constructor {
            Constructor::Array => parts[0],
            Constructor::Str => Type::CHAR,
            _ => {
                let advice = match self.quoter().int_literal(index) {
                    Some(part)
                        if constructor == Constructor::Tuple
                            && (0..parts.len() as i64).contains(&part) =>
                    {
                        Advice::from(format!("the parts of a tuple follow a dot: write `.{part}`"))
                            .replacing(at, format!(".{part}"))
                    }
                    _ => instead_of_indexing(constructor).into(),
                };
                self.wrong_kind(base, ty, "cannot be indexed", advice);
                self.check(index, Type::ERROR);
                return Type::ERROR;
            }
        };
        self.check(index, Type::INT);
        element
    }

    pub(super) fn slice(&mut self, base: ExprId, from: Option<ExprId>, to: Option<ExprId>) -> Type {
        let ty = self.known(base, "a slice");
        for bound in from.into_iter().chain(to) {
            self.check(bound, Type::INT);
        }
        match self.unifier.types.constructor(ty) {
            Constructor::Array | Constructor::Str => ty,
            _ => self.wrong_kind(base, ty, "cannot be sliced", "arrays and strings can"),
        }
    }

    pub(super) fn question_mark(&mut self, operand: ExprId, span: Span) -> Type {
        let ty = self.known(operand, "`?`");
        let (constructor, mut parts) = self.unifier.types.open(ty);
        if !self.out.prelude.is_option_or_result(constructor) {
            let help = "`?` works on an `Option` or a `Result`";
            return self.wrong_kind(operand, ty, "has nothing for `?` to take", help);
        }
        // What is returned early holds no payload, so that of the function's result may be any.
        let payload = parts[0];
        parts[0] = self.unifier.fresh();
        let returned = self.make(constructor, &parts);
        let fits = self.result.is_some_and(|result| self.unifier.try_unify(result.ty, returned));
        if !fits {
            self.bad_question_mark(span.last_byte(), returned);
        }
        payload
    }
}

fn instead_of_indexing(constructor: Constructor) -> &'static str {
    match constructor {
        Constructor::Tuple => "the parts of a tuple are `t.0`, `t.1` and so on",
        Constructor::Function => "call it with `(…)`; its type arguments are inferred",
        _ => "arrays, strings and maps can",
    }
}
