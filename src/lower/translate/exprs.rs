//! The kinds of expression and statement, and the simplest of them.

use super::Translator;
use crate::ir;
use crate::lower::typed::{Atom, Generic, Op};
use crate::semantics::Meaning;
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::{BinaryOp, ExprId, ExprKind, Literal, Statement, UnaryOp};
use crate::syntax::deeper;

impl Translator<'_> {
    /// In code that cannot be reached, the atom is a stand-in of any type.
    pub(super) fn expr(&mut self, id: ExprId) -> Atom {
        if self.out.is_dead() {
            return Atom::Unit;
        }
        self.with_span(self.ast().exprs[id].span, |this| {
            let value = deeper(|| this.evaluate(id));
            if !this.analysis.flow.finishes[id] {
                this.out.end(Op::Unreachable, &[]);
            }
            value
        })
    }

    pub(super) fn exprs(&mut self, ids: impl IntoIterator<Item = ExprId>) -> Vec<Atom> {
        ids.into_iter().map(|id| self.expr(id)).collect()
    }

    fn evaluate(&mut self, id: ExprId) -> Atom {
        let ty = self.type_of(id);
        let span = self.ast().exprs[id].span;
        match self.ast().exprs[id].kind {
            ExprKind::Literal(ref literal) => self.literal(literal),
            ExprKind::Interpolation(ref pieces) => self.interpolation(pieces),
            ExprKind::Name(_) | ExprKind::Member { .. } | ExprKind::Index { .. } => {
                match self.analysis.names.exprs[id] {
                    Meaning::Function(_) => self.function_value(id),
                    Meaning::Variant(_, variant) => self.variant_value(variant, ty),
                    Meaning::Variable(id) if self.analysis.names.variables[id].is_constant => {
                        let definition = self.analysis.names.variables[id].global;
                        self.constant(definition.expect("a constant is a global"))
                    }
                    _ => {
                        let target = self.target(id);
                        self.read(target, ty)
                    }
                }
            }
            ExprKind::Tuple(ref parts) if parts.is_empty() => Atom::Unit,
            ExprKind::Tuple(ref parts) => {
                let parts = self.exprs(parts.iter().copied());
                self.out.value(Op::Construct(0), ty, &parts)
            }
            ExprKind::TupleField { base, index, .. } => {
                let tuple = self.expr(base);
                self.out.value(Op::Field { variant: 0, index: index as usize }, ty, &[tuple])
            }
            ExprKind::Array(ref elements) => self.array_literal(ty, elements),
            ExprKind::Repeat { element, count } => self.repeat(ty, element, count, span),
            ExprKind::Map(ref pairs) => self.map_literal(ty, pairs),
            ExprKind::Comprehension { clauses, is_map } => self.comprehension(ty, clauses, is_map),
            ExprKind::Slice { base, from, to, at } => self.slice(base, from, to, at.to(span)),
            ExprKind::Lambda(function) => self.lambda(function, ty, None),
            ExprKind::Unary { op, operand } => self.unary(op, operand, span),
            ExprKind::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right, .. } => {
                if self.analysis.flow.is_tail[id] {
                    self.truth_in_tail_position(id, op, left, right)
                } else {
                    self.truth_value(id)
                }
            }
            ExprKind::Binary { op, left, right, at } => {
                let operands = [self.expr(left), self.expr(right)];
                self.out.at(at).value(Op::Generic(Generic::Operator(op)), ty, &operands)
            }
            ExprKind::Call { callee, ref arguments } => self.call(id, callee, arguments),
            ExprKind::Try(operand) => self.question_mark(operand, ty),
            ExprKind::Block { ref statements, value } => self.block(statements, value, span),
            ExprKind::If { condition, then, otherwise } => {
                self.if_expr(id, condition, then, otherwise)
            }
            ExprKind::Match { scrutinee, ref arms } => self.match_expr(id, scrutinee, arms),
            _ => {
                self.statement(id, span);
                Atom::Unit
            }
        }
    }

    /// What has no value.
    fn statement(&mut self, id: ExprId, span: Span) {
        let exits = |this: &Self| this.loops[&this.analysis.flow.loops[&id]];
        match self.ast().exprs[id].kind {
            ExprKind::Collect { key, value } => self.collect(key, value),
            ExprKind::Assign { op, target, value, at } => self.assignment(op, target, value, at),
            ExprKind::While { condition, body } => {
                self.in_scope(span, |this| this.while_loop(id, condition, body))
            }
            ExprKind::For { pattern, iterable, body, .. } => {
                self.in_scope(span, |this| this.for_loop(id, pattern, iterable, body))
            }
            ExprKind::Return(value) => {
                let value = value.map_or(Atom::Unit, |value| self.expr(value));
                self.out.end(Op::Return, &[value]);
            }
            ExprKind::Break => self.out.jump(exits(self).on_break),
            ExprKind::Continue => self.out.jump(exits(self).on_continue),
            ExprKind::Let { pattern, value, .. } => {
                let value = self.expr(value);
                self.bind(pattern, value);
            }
            ExprKind::Function { name, function } => {
                let ty = self.analysis.typing.patterns[name];
                let closure = self.lambda(function, ty, Some(name));
                self.bind(name, closure);
            }
            _ => unreachable!("a checked program has nothing else that stands alone"),
        }
    }

    fn block(&mut self, statements: &[Statement], value: Option<ExprId>, span: Span) -> Atom {
        self.in_scope(span, |this| {
            for statement in statements {
                this.expr(statement.expr);
            }
            value.map_or(Atom::Unit, |value| this.expr(value))
        })
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> Atom {
        match *literal {
            Literal::Int(value) => Atom::Int(value),
            Literal::Float(value) => Atom::Float(value),
            Literal::Bool(value) => Atom::Bool(value),
            Literal::Char(value) => Atom::Char(value),
            Literal::Str(ref text) => self.out.text(text),
        }
    }

    /// A constant of the prelude is defined by a literal or, where none can say it, by a quotient of two.
    fn constant(&mut self, definition: ExprId) -> Atom {
        match self.ast().exprs[definition].kind {
            ExprKind::Let { value, .. } => self.constant(value),
            ExprKind::Literal(ref literal) => self.literal(literal),
            ExprKind::Binary { op: BinaryOp::Divide, left, right, .. } => {
                match (self.constant(left), self.constant(right)) {
                    (Atom::Float(dividend), Atom::Float(divisor)) => {
                        Atom::Float(dividend / divisor)
                    }
                    _ => unreachable!("the quotient is of floats"),
                }
            }
            _ => unreachable!("the prelude has no other kind of constant"),
        }
    }

    /// Each piece is turned into text as soon as it is evaluated.
    fn interpolation(&mut self, pieces: &[ExprId]) -> Atom {
        let mut text = self.out.text("");
        for &piece in pieces {
            let value = self.expr(piece);
            text = self.out.value(Op::Generic(Generic::Interpolate), Type::STR, &[text, value]);
        }
        text
    }

    fn unary(&mut self, op: UnaryOp, operand: ExprId, span: Span) -> Atom {
        let value = self.expr(operand);
        match op {
            UnaryOp::Not => self.out.not(value),
            UnaryOp::Complement => self.out.int(ir::BinaryOp::Xor, value, Atom::Int(-1)),
            UnaryOp::Negate => {
                let sign = Span { end: span.start + 1, ..span };
                let ty = self.type_of(operand);
                self.out.at(sign).value(Op::Generic(Generic::Negate), ty, &[value])
            }
        }
    }
}
