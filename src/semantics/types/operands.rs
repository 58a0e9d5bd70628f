//! Advice for two operands of different types, where the pair of them says what is meant.

use super::operators::Operation;
use super::{Checker, Constructor, Type};
use crate::semantics::{Meaning, VariableKind};
use crate::source::{Advice, Code, Span};
use crate::syntax::ast::{BinaryOp, ExprId, ExprKind};
use crate::syntax::foreign;

impl Checker<'_> {
    /// Improves the latest error, if it says that the right operand is not of the type `left`.
    pub(super) fn advise_on_operands(&mut self, operation: Operation, left: Type) {
        let is_about_right = |span: Span| span == self.ast.exprs[operation.right].span;
        if !self
            .errors
            .last()
            .is_some_and(|last| last.code == Code::Mismatch && is_about_right(last.span))
        {
            return;
        }
        let left = self.unifier.head(left);
        let Some(advice) = self.advice_for_operands(operation, left, self.mismatched) else {
            return;
        };
        let mut error = self.errors.pop().expect("there is an error");
        error.advise(advice);
        // `[[0] * 3] * 3` is one mistake, and so is `n == 1 || 2 || 3`.
        let continues_a_row =
            matches!(operation.op, BinaryOp::Multiply | BinaryOp::Or | BinaryOp::And);
        match self.errors.last_mut() {
            Some(inner)
                if continues_a_row
                    && inner.code == Code::Mismatch
                    && self.ast.exprs[operation.left].span.contains(inner.span) =>
            {
                inner.mend_also(error.mend)
            }
            _ => self.errors.push(error),
        }
    }

    fn advice_for_operands(
        &mut self,
        operation: Operation,
        left: Type,
        right: Type,
    ) -> Option<Advice> {
        use Constructor::{Array, Bool, Char, Float, Int, Str};
        let quoter = self.quoter();
        let Operation { whole, op, at, .. } = operation;
        let is_assignment = self.assigned == Some(operation.left);
        let [left_text, right_text] =
            [operation.left, operation.right].map(|side| quoter.operand(side));
        match (self.unifier.types.constructor(left), op, self.unifier.types.constructor(right)) {
            (Int, _, Float) if !matches!(op, BinaryOp::ShiftLeft | BinaryOp::ShiftRight) => self
                .start_as_float(operation.left)
                .or_else(|| (!is_assignment).then(|| self.as_float(operation.left))),
            _ if is_assignment
                && op == BinaryOp::Add
                && self.unifier.types.arguments(left) == [right] =>
            {
                let pushing = format!("{left_text}.push({})", quoter.text(operation.right));
                (self.unifier.types.constructor(left) == Array)
                    .then(|| quoter.rewrite(whole, pushing))
            }
            _ if is_assignment => None,
            (Str, BinaryOp::Multiply, Int) => {
                Some(quoter.rewrite(
                    whole,
                    format!("{left_text}.repeat({})", quoter.text(operation.right)),
                ))
            }
            (Int, BinaryOp::Multiply, Str) => {
                Some(quoter.rewrite(
                    whole,
                    format!("{right_text}.repeat({})", quoter.text(operation.left)),
                ))
            }
            (Array, BinaryOp::Multiply, Int) => self.repeating(operation),
            (Str, BinaryOp::Remainder, _) => {
                let values = match &self.ast.exprs[operation.right].kind {
                    ExprKind::Tuple(parts) => parts.iter().map(|&part| quoter.text(part)).collect(),
                    _ => vec![quoter.text(operation.right)],
                };
                Some(quoter.rewrite(whole, foreign::interpolation(&left_text, &values)?))
            }
            (Bool, BinaryOp::Or | BinaryOp::And, _) => self.comparing_again(operation, right),
            (Int | Float | Char | Bool, BinaryOp::Add, Str) if at.end - at.start == 1 => {
                Some(quoter.wrap("str(", operation.left, ")"))
            }
            _ => None,
        }
    }

    /// `var total = 0; … total += 0.5` wants `0.0`.
    pub(super) fn start_as_float(&self, place: ExprId) -> Option<Advice> {
        let Meaning::Variable(id) = self.names.exprs[place] else { return None };
        let variable = &self.names.variables[id];
        let is_assigned_here =
            self.assigned.is_some_and(|target| self.names.exprs[target] == self.names.exprs[place]);
        let ExprKind::Let { annotation: None, value, .. } =
            self.ast.exprs[variable.statement?].kind
        else {
            return None;
        };
        let start = self
            .quoter()
            .int_literal(value)
            .filter(|_| is_assigned_here && variable.kind == VariableKind::Var)?;
        let help = format!(
            "declare it as a float, with `var {} = {start}.0`",
            self.ast.text(variable.ident)
        );
        Some(Advice::from(help).replacing(self.ast.exprs[value].span, format!("{start}.0")))
    }

    /// `[0] * n`
    fn repeating(&self, operation: Operation) -> Option<Advice> {
        let ExprKind::Array(elements) = &self.ast.exprs[operation.left].kind else { return None };
        let closer = self.ast.exprs[operation.left].span.last_byte();
        let right = operation.at.until(operation.whole.after());
        let space = self.sources.text(right).len() - self.sources.text(right).trim_start().len();
        let between = closer.to(right.first_bytes(space as u32));
        let mend =
            Advice::default().replacing(between, "; ").replacing(operation.whole.after(), "]").mend;
        (elements.len() == 1).then(|| self.quoter().write(operation.whole, mend))
    }

    /// `n == 1 || 2`
    fn comparing_again(&mut self, operation: Operation, right: Type) -> Option<Advice> {
        let mut comparison = operation.left;
        while let ExprKind::Binary { op: BinaryOp::Or | BinaryOp::And, left, .. } =
            self.ast.exprs[comparison].kind
        {
            comparison = left;
        }
        let ExprKind::Binary {
            op: BinaryOp::Equal | BinaryOp::NotEqual, left: subject, at, ..
        } = self.ast.exprs[comparison].kind
        else {
            return None;
        };
        let repeated = format!("{} {} ", self.quoter().text(subject), self.sources.text(at));
        let mend = Advice::default()
            .replacing(self.ast.exprs[operation.right].span.before(), repeated)
            .mend;
        (self.unifier.head(self.out.exprs[subject]) == right)
            .then(|| self.quoter().write(operation.whole, mend))
    }
}
