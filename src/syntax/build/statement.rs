//! Blocks, bindings, branches, loops and jumps.

use super::expr::binary_op;
use super::pattern::Capitals;
use super::{Builder, Rest};
use crate::source::{Code, Diagnostic, brief};
use crate::syntax::ast::{Arm, BinaryOp, ExprId, ExprKind, PatternId, PatternKind, Statement};
use crate::syntax::table::Rule;
use crate::syntax::{Damage, TokenKind};

impl<'a> Builder<'a> {
    /// Block → '{' Statements? '}'
    pub(super) fn block(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        self.token(rest);
        let mut statements = Vec::with_capacity(rest.len() / 2);
        let mut value = None;
        while !self.eat(rest, TokenKind::CloseBrace) {
            let Some(rule) = self.peek_rule(rest) else {
                self.token(rest);
                continue;
            };
            let expr = self.expr(rest);
            let has_value =
                !matches!(rule, Rule::Binding | Rule::Function | Rule::While | Rule::For);
            let next = self.peek(rest);
            if has_value && next == Some(TokenKind::CloseBrace) {
                value = Some(expr);
            } else {
                let has_semicolon = next == Some(TokenKind::Semicolon);
                statements.push(Statement { expr, has_semicolon });
            }
        }
        ExprKind::Block { statements: statements.into(), value }
    }

    /// Binding → ('let' | 'var') Shape (':' Type)? '=' Expr ';'
    pub(super) fn let_statement(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let is_mutable = self.token(rest).kind == TokenKind::Var;
        let pattern = self.pattern(rest, Capitals::Bind);
        let annotation = self.annotation(rest, TokenKind::Colon);
        self.token(rest);
        ExprKind::Let { is_mutable, pattern, annotation, value: self.expr(rest) }
    }

    pub(super) fn nested_function(&mut self, outer: &mut Rest<'a>) -> ExprKind {
        let function = self.function(outer);
        let name = self.ast.functions[function].name.expect("a `fn` has a name");
        ExprKind::Function { name: self.binding(name), function }
    }

    /// While → 'while' Condition Block
    pub(super) fn while_loop(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        self.token(rest);
        ExprKind::While { condition: self.expr(rest), body: self.expr(rest) }
    }

    /// For → 'for' Shape 'in' Iterable Block
    pub(super) fn for_loop(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let (pattern, iterable) = self.for_header(rest);
        ExprKind::For { pattern, iterable, body: self.expr(rest), is_clause: false }
    }

    pub(super) fn for_header(&mut self, rest: &mut Rest<'a>) -> (PatternId, ExprId) {
        self.token(rest);
        let pattern = self.pattern(rest, Capitals::Bind);
        self.token(rest);
        (pattern, self.expr(rest))
    }

    /// Iterable → Or ('..' | '..=') Or ('by' Or)?
    pub(super) fn range(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let from = self.expr(rest);
        let is_inclusive = self.token(rest).kind == TokenKind::DotDotEqual;
        let to = self.expr(rest);
        let step = self.expr_after(rest, TokenKind::By);
        ExprKind::Range { from, to, is_inclusive, step }
    }

    /// Condition → 'let' Pattern '=' Or
    pub(super) fn let_condition(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        self.token(rest);
        let pattern = self.pattern(rest, Capitals::AreVariants);
        self.token(rest);
        let value = self.expr(rest);
        self.refuse_further_condition(pattern, value);
        ExprKind::Matches { pattern, value }
    }

    /// `let Some(x) = e && c` would match the pattern against all of `e && c`, which is a `bool`.
    fn refuse_further_condition(&mut self, pattern: PatternId, value: ExprId) {
        let mut first_and = None;
        let mut leftmost = value;
        while let ExprKind::Binary { op: BinaryOp::And, left, at, .. } =
            self.ast.exprs[leftmost].kind
        {
            first_and = Some(at);
            leftmost = left;
        }
        let takes_no_bool = matches!(
            self.ast.patterns[pattern].kind,
            PatternKind::Variant { .. } | PatternKind::Tuple(_)
        );
        let Some(at) = first_and.filter(|_| takes_no_bool) else { return };
        let condition = brief(self.file.text_of(at.until(self.last.after())).trim(), 40);
        let help = format!(
            "test it inside the block, with `if {condition} {{ … }}`, or in a guard of a `match`"
        );
        let error =
            Diagnostic::new(Code::ForeignSyntax, at, "a pattern's test cannot go on with `&&`");
        self.faults.diagnostics.push(error.help(help));
        self.faults.damage.push(Damage::Onwards(at));
    }

    /// If → 'if' Condition Block ('else' (If | Block))?
    ///
    /// A chain of `else if` is read in a loop, because it does not count as nesting.
    pub(super) fn if_chain(&mut self, rest: &mut Rest<'a>) -> ExprId {
        let mut links = Vec::new();
        loop {
            let start = self.token(rest).span;
            let condition = self.expr(rest);
            let then = self.expr(rest);
            links.push((start, condition, then));
            self.eat(rest, TokenKind::Else);
            if self.peek_rule(rest) != Some(Rule::If) {
                break;
            }
            *rest = self.children(rest);
        }
        let mut otherwise = self.optional_expr(rest);
        for (start, condition, then) in links.into_iter().rev() {
            otherwise = Some(self.add(start, ExprKind::If { condition, then, otherwise }));
        }
        otherwise.expect("the chain has a link")
    }

    /// Match → 'match' Or '{' (Pattern ('if' Or)? '=>' Expr ','?)+ '}'
    pub(super) fn match_expr(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        self.token(rest);
        let scrutinee = self.expr(rest);
        self.token(rest);
        let arms = self.list(rest, TokenKind::CloseBrace, Self::arm).into();
        ExprKind::Match { scrutinee, arms }
    }

    fn arm(&mut self, rest: &mut Rest<'a>) -> Arm {
        let pattern = self.pattern(rest, Capitals::AreVariants);
        let guard = self.expr_after(rest, TokenKind::If);
        self.token(rest);
        Arm { pattern, guard, body: self.expr(rest) }
    }

    /// Simple → 'return' Expr? | 'break' | 'continue' | Or Assign Expr
    pub(super) fn simple(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let Some(target) = self.optional_expr(rest) else {
            return match self.token(rest).kind {
                TokenKind::Break => ExprKind::Break,
                TokenKind::Continue => ExprKind::Continue,
                _ => ExprKind::Return(self.optional_expr(rest)),
            };
        };
        let sign = self.token(rest);
        ExprKind::Assign { op: binary_op(sign.kind), target, value: self.expr(rest), at: sign.span }
    }
}
