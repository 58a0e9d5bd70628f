//! What stands in square brackets: arrays, maps and comprehensions.

use super::{Builder, Rest};
use crate::syntax::TokenKind;
use crate::syntax::ast::{ExprId, ExprKind};

impl<'a> Builder<'a> {
    /// Collection → ':' | Expr (',' Exprs? | ';' Expr | Clauses | ':' Expr (',' Pairs? | Clauses)?)?
    pub(super) fn collection(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let token_at = |index: usize| self.peek(rest.get(index..)?);
        let is_map = token_at(0) == Some(TokenKind::Colon) || token_at(1) == Some(TokenKind::Colon);
        // The first element is one child, and `key: value` is three.
        let after_first = token_at(if is_map { 3 } else { 1 });
        match after_first {
            Some(TokenKind::Semicolon) => self.repeat(rest),
            Some(TokenKind::For) => self.comprehension(rest, is_map),
            _ if is_map => {
                self.eat(rest, TokenKind::Colon);
                ExprKind::Map(self.list(rest, TokenKind::CloseBracket, Self::pair).into())
            }
            _ => ExprKind::Array(self.list(rest, TokenKind::CloseBracket, Self::expr).into()),
        }
    }

    /// Expr ';' Expr ']'
    fn repeat(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let element = self.expr(rest);
        self.token(rest);
        let count = self.expr(rest);
        self.token(rest);
        ExprKind::Repeat { element, count }
    }

    /// Expr ':' Expr
    fn pair(&mut self, rest: &mut Rest<'a>) -> (ExprId, ExprId) {
        let key = self.expr(rest);
        self.token(rest);
        (key, self.expr(rest))
    }

    /// Expr (':' Expr)? Clauses ']'
    fn comprehension(&mut self, rest: &mut Rest<'a>, is_map: bool) -> ExprKind {
        let start = self.start(rest);
        let collect = if is_map {
            let (key, value) = self.pair(rest);
            ExprKind::Collect { key: Some(key), value }
        } else {
            ExprKind::Collect { key: None, value: self.expr(rest) }
        };
        let collect = self.add(start, collect);
        let clauses = self.clauses(rest, collect);
        self.eat(rest, TokenKind::CloseBracket);
        ExprKind::Comprehension { clauses, is_map }
    }

    /// Clauses → 'for' Shape 'in' Iterable ('if' Or)* Clauses?
    ///
    /// Each clause becomes a loop or an `if` around the next, and the last around `collect`.
    fn clauses(&mut self, rest: &mut Rest<'a>, collect: ExprId) -> ExprId {
        let start = self.start(rest);
        match self.nested(start, |this| this.clause(rest, collect)) {
            Some(Some(kind)) => self.add(start, kind),
            _ => collect,
        }
    }

    fn clause(&mut self, rest: &mut Rest<'a>, collect: ExprId) -> Option<ExprKind> {
        if self.peek(rest) == Some(TokenKind::For) {
            let (pattern, iterable) = self.for_header(rest);
            let body = self.clauses(rest, collect);
            return Some(ExprKind::For { pattern, iterable, body, is_clause: true });
        }
        let condition = self.expr_after(rest, TokenKind::If)?;
        let then = self.clauses(rest, collect);
        Some(ExprKind::If { condition, then, otherwise: None })
    }
}
