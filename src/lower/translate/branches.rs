//! Conditions, `if` and `?`.

use super::Translator;
use crate::lower::typed::{Atom, Join, Label, Op};
use crate::semantics::types::Type;
use crate::syntax::ast::{BinaryOp, ExprId, ExprKind, UnaryOp};
use crate::syntax::deeper;

// The variants of the prelude's `Option` and `Result`, by their numbers.
const NONE: u32 = 0;
const SOME: u32 = 1;
const OK: u32 = 0;
const ERR: u32 = 1;

impl Translator<'_> {
    /// Jumping code: it goes one way or the other, without making a `bool` where none is needed.
    pub(super) fn condition(&mut self, id: ExprId, then: Label, otherwise: Label) {
        let span = self.ast().exprs[id].span;
        self.with_span(span, |this| deeper(|| this.jumping_code(id, then, otherwise)));
    }

    fn jumping_code(&mut self, id: ExprId, then: Label, otherwise: Label) {
        match self.ast().exprs[id].kind {
            ExprKind::Binary { op: BinaryOp::And, left, right, .. } => {
                let second = self.out.label("and");
                self.condition(left, second, otherwise);
                self.out.begin(second);
                self.condition(right, then, otherwise);
            }
            ExprKind::Binary { op: BinaryOp::Or, left, right, .. } => {
                let second = self.out.label("or");
                self.condition(left, then, second);
                self.out.begin(second);
                self.condition(right, then, otherwise);
            }
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                self.condition(operand, otherwise, then)
            }
            ExprKind::Matches { pattern, value } => {
                let value = self.expr(value);
                self.test(pattern, value, otherwise);
                self.out.jump(then);
            }
            _ => {
                let value = self.expr(id);
                self.out.branch(value, then, otherwise);
            }
        }
    }

    /// The value of `&&` or `||`.
    pub(super) fn truth_value(&mut self, id: ExprId) -> Atom {
        let yes = self.out.label("true");
        let no = self.out.label("false");
        let join = self.out.join("end", Type::BOOL);
        self.condition(id, yes, no);
        for (label, value) in [(yes, true), (no, false)] {
            self.out.begin(label);
            self.leave(id, &join, Atom::Bool(value));
        }
        self.out.meet(join)
    }

    /// `a && b` is `if a { b } else { false }`, and `a || b` is `if a { true } else { b }`. So nothing
    /// is left to do after `b`, and a call there can be a tail call.
    pub(super) fn truth_in_tail_position(
        &mut self,
        id: ExprId,
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
    ) -> Atom {
        let is_or = op == BinaryOp::Or;
        let second = self.out.label(if is_or { "or" } else { "and" });
        let decided = self.out.label(if is_or { "true" } else { "false" });
        let join = self.out.join("end", Type::BOOL);
        if is_or {
            self.condition(left, decided, second);
        } else {
            self.condition(left, second, decided);
        }
        self.out.begin(second);
        self.branch_of(id, &join, right);
        self.out.begin(decided);
        self.leave(id, &join, Atom::Bool(is_or));
        self.out.meet(join)
    }

    /// Ends one branch of the expression `id`. In tail position each returns for itself.
    fn leave(&mut self, id: ExprId, join: &Join, value: Atom) {
        if self.analysis.flow.is_tail[id] && !self.extras.debug {
            self.out.end(Op::Return, &[value]);
        } else {
            self.out.leave(join, value);
        }
    }

    /// Evaluates a branch of the expression `id`, and leaves with its value.
    pub(super) fn branch_of(&mut self, id: ExprId, join: &Join, branch: ExprId) {
        let value = self.expr(branch);
        // The jump belongs to the latest statement, so that a debugger does not step back for it.
        let latest = self.out.function.code.last().map_or(self.out.site, |latest| latest.site);
        self.with_span(latest.span, |this| this.leave(id, join, value));
    }

    pub(super) fn if_expr(
        &mut self,
        id: ExprId,
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    ) -> Atom {
        let yes = self.out.label("then");
        let no = self.out.label("else");
        let join = self.out.join("end", self.type_of(id));
        self.in_scope(self.ast().exprs[then].span, |this| this.condition(condition, yes, no));
        self.out.begin(yes);
        self.branch_of(id, &join, then);
        self.out.begin(no);
        match otherwise {
            Some(otherwise) => self.branch_of(id, &join, otherwise),
            None => self.leave(id, &join, Atom::Unit),
        }
        self.out.meet(join)
    }

    /// `operand?`, whose value is of the type `payload`.
    pub(super) fn question_mark(&mut self, operand: ExprId, payload: Type) -> Atom {
        let value = self.expr(operand);
        let (constructor, arguments) = self.out.types.open(self.type_of(operand));
        let is_option = constructor == self.analysis.typing.prelude.option;
        let (good, bad) = if is_option { (SOME, NONE) } else { (OK, ERR) };

        let go_on = self.out.label("payload");
        let is_bad = self.out.value(Op::IsVariant(bad), Type::BOOL, &[value]);
        self.out.require(is_bad, go_on);
        let mut why = Vec::new();
        if let [_, error] = arguments[..] {
            why.push(self.out.value(Op::Field { variant: ERR, index: 0 }, error, &[value]));
        }
        let returned = self.out.value(Op::Construct(bad), self.out.function.result, &why);
        self.out.end(Op::Return, &[returned]);

        self.out.begin(go_on);
        self.out.value(Op::Field { variant: good, index: 0 }, payload, &[value])
    }
}
