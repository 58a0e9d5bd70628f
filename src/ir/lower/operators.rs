//! Operators, and the text of interpolated strings.

use super::derive::Operation;
use super::exprs::one;
use super::{Lowerer, Value};
use crate::ir::{self, Comparison, Kind, Op, Operand, Place};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::{BinaryOp, ExprId, UnaryOp};

pub(super) const STR: [Kind; 2] = [Kind::Reference, Kind::Int];

impl Lowerer<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: ExprId, span: Span) -> Operand {
        let (ty, a) = (self.type_of(operand), self.word(operand));
        match op {
            UnaryOp::Not => self.out.not(a),
            UnaryOp::Complement => self.out.int(ir::BinaryOp::Xor, a, Operand::int(-1)),
            UnaryOp::Negate if ty == Type::FLOAT => {
                self.out.word(Op::Unary(ir::UnaryOp::FloatNegate), Kind::Float, &[a])
            }
            UnaryOp::Negate => self.int_operator(
                BinaryOp::Subtract,
                Operand::int(0),
                a,
                Span { end: span.start + 1, ..span },
            ),
        }
    }

    /// Any operator but `&&` and `||`, on two values of type `ty`.
    pub(super) fn binary(&mut self, op: BinaryOp, ty: Type, a: Value, b: Value, at: Span) -> Value {
        let comparison = match op {
            BinaryOp::Equal => Some(Comparison::Equal),
            BinaryOp::NotEqual => Some(Comparison::NotEqual),
            BinaryOp::Less => Some(Comparison::Less),
            BinaryOp::LessEqual => Some(Comparison::LessEqual),
            BinaryOp::Greater => Some(Comparison::Greater),
            BinaryOp::GreaterEqual => Some(Comparison::GreaterEqual),
            _ => None,
        };
        if let Some(comparison) = comparison {
            return one(self.comparison(comparison, ty, &a, &b));
        }
        let op = match (ty, op) {
            (_, BinaryOp::Power) => return self.call_method(ty, "_power", &[a, b], at),
            (Type::INT, _) => return one(self.int_operator(op, a[0], b[0], at)),
            (Type::FLOAT, BinaryOp::Add) => ir::BinaryOp::FloatAdd,
            (Type::FLOAT, BinaryOp::Subtract) => ir::BinaryOp::FloatSubtract,
            (Type::FLOAT, BinaryOp::Multiply) => ir::BinaryOp::FloatMultiply,
            (Type::FLOAT, BinaryOp::Divide) => ir::BinaryOp::FloatDivide,
            (Type::FLOAT, _) => return self.call_method(ty, "_remainder", &[a, b], at),
            (Type::STR, _) => return self.append(&a, &b),
            _ => return self.call_method(ty, "_concat", &[a, b], at),
        };
        one(self.out.word(Op::Binary(op), Kind::Float, &[a[0], b[0]]))
    }

    fn int_operator(&mut self, op: BinaryOp, a: Operand, b: Operand, at: Span) -> Operand {
        let is_trusted = self.context.caller.is_some() && !self.context.is_checked;
        let op = match op {
            BinaryOp::Add if is_trusted => ir::BinaryOp::WrappingAdd,
            BinaryOp::Subtract if is_trusted => ir::BinaryOp::WrappingSubtract,
            BinaryOp::Multiply if is_trusted => ir::BinaryOp::WrappingMultiply,
            BinaryOp::Add => ir::BinaryOp::Add,
            BinaryOp::Subtract => ir::BinaryOp::Subtract,
            BinaryOp::Multiply => ir::BinaryOp::Multiply,
            BinaryOp::Divide => ir::BinaryOp::Divide,
            BinaryOp::Remainder => ir::BinaryOp::Remainder,
            BinaryOp::ShiftLeft => ir::BinaryOp::ShiftLeft,
            BinaryOp::ShiftRight => ir::BinaryOp::ShiftRight,
            BinaryOp::BitAnd => ir::BinaryOp::And,
            BinaryOp::BitOr => ir::BinaryOp::Or,
            _ => ir::BinaryOp::Xor,
        };
        let is_constant =
            a.constant().zip(b.constant()).is_some_and(|(a, b)| op.apply(a, b).is_ok());
        let place = if op.is_checked() && !is_constant { self.place(at) } else { Place::NOWHERE };
        self.out.checked(Op::Binary(op), Kind::Int, &[a, b], place)
    }

    pub(super) fn comparison(
        &mut self,
        comparison: Comparison,
        ty: Type,
        a: &[Operand],
        b: &[Operand],
    ) -> Operand {
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        match self.kinds(ty)[..] {
            [Kind::Int | Kind::Float | Kind::Small] => {
                return self.out.compare(comparison, a[0], b[0]);
            }
            [Kind::Bool] if is_equality => return self.out.compare(comparison, a[0], b[0]),
            [Kind::Bool] => {
                let (a, b) = (self.out.bits(a[0]), self.out.bits(b[0]));
                return self.out.compare(comparison, a, b);
            }
            _ => {}
        }
        if is_equality {
            let is_equal = self.apply(Operation::Equal, ty, a, b)[0];
            return if comparison == Comparison::Equal { is_equal } else { self.out.not(is_equal) };
        }
        // The order is -1, 0, 1, or 2 for none.
        let order = self.apply(Operation::Compare, ty, a, b)[0];
        match comparison {
            Comparison::Greater => self.out.compare(Comparison::Equal, order, Operand::int(1)),
            Comparison::GreaterEqual => self.out.compare(Comparison::Below, order, Operand::int(2)),
            _ => self.out.compare(comparison, order, Operand::int(0)),
        }
    }

    pub(super) fn append(&mut self, a: &[Operand], b: &[Operand]) -> Value {
        match (a[1].constant(), b[1].constant()) {
            (Some(0), _) => Value::from_slice(b),
            (_, Some(0)) => Value::from_slice(a),
            _ => self.out.runtime("append", &STR, &[a, b].concat()),
        }
    }

    /// Each piece is turned into text as soon as it is evaluated.
    pub(super) fn interpolation(&mut self, pieces: &[ExprId]) -> Value {
        let empty = self.text("");
        pieces.iter().fold(empty, |text, &piece| match (self.type_of(piece), self.expr(piece)) {
            (Type::STR, value) => self.append(&text, &value),
            (Type::CHAR, value) => self.out.runtime("append_char", &STR, &[text, value].concat()),
            (ty, value) => self.apply(Operation::Show, ty, &text, &value),
        })
    }
}
