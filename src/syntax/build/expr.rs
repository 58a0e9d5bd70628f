//! Expressions.

use super::pattern::Capitals;
use super::{Builder, Rest};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::*;
use crate::syntax::table::Rule;
use crate::syntax::{Damage, TokenKind};

impl<'a> Builder<'a> {
    /// Adds a node that runs from `start` to the latest token.
    pub(super) fn add(&mut self, start: Span, kind: ExprKind) -> ExprId {
        self.ast.exprs.push(Expr { kind, span: start.to(self.last) })
    }

    /// The next child, which is any kind of expression or statement.
    pub(super) fn expr(&mut self, outer: &mut Rest<'a>) -> ExprId {
        let start = self.start(outer);
        let mut alone = &outer[..1];
        let (rule, mut children) = self.node(outer);
        let rest = &mut children;
        let built = self.nested(start, |this| {
            let kind = match rule {
                Rule::Primary => return this.primary(rest),
                Rule::Postfix => return this.postfix(start, rest),
                Rule::If => return this.if_chain(rest),
                Rule::Unary if this.peek(rest).is_some() => this.unary(rest),
                Rule::String => this.string(rest),
                Rule::Block => this.block(rest),
                Rule::Binding => this.let_statement(rest),
                Rule::Function => this.nested_function(&mut alone),
                Rule::While => this.while_loop(rest),
                Rule::For => this.for_loop(rest),
                Rule::Iterable => this.range(rest),
                Rule::Condition => this.let_condition(rest),
                Rule::Match => this.match_expr(rest),
                Rule::Simple => this.simple(rest),
                Rule::Lambda => this.lambda(rest),
                _ => return this.operators(start, rest),
            };
            this.add(start, kind)
        });
        built.unwrap_or_else(|| self.add(start, ExprKind::Error))
    }

    pub(super) fn optional_expr(&mut self, rest: &mut Rest<'a>) -> Option<ExprId> {
        if self.peek_rule(rest).is_some() { Some(self.expr(rest)) } else { None }
    }

    pub(super) fn expr_after(&mut self, rest: &mut Rest<'a>, sign: TokenKind) -> Option<ExprId> {
        if self.eat(rest, sign) { Some(self.expr(rest)) } else { None }
    }

    /// Lambda → ('|' LambdaParams '|' | '||') ('->' Type Block | Expr)
    fn lambda(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let opener = self.token(rest);
        let params = if opener.kind == TokenKind::Bar {
            self.list(rest, TokenKind::Bar, Self::lambda_param).into()
        } else {
            Box::default()
        };
        let result = self.annotation(rest, TokenKind::Arrow);
        let body = self.expr(rest);
        let span = opener.span.to(self.last);
        let function =
            Function { name: None, generics: Box::default(), params, result, body, span };
        ExprKind::Lambda(self.ast.functions.push(function))
    }

    /// Shape (':' Type)?
    fn lambda_param(&mut self, rest: &mut Rest<'a>) -> Param {
        let pattern = self.pattern(rest, Capitals::Bind);
        Param { pattern, annotation: self.annotation(rest, TokenKind::Colon) }
    }

    /// Sum → Product (('+' | '-') Product)*, and likewise each other level of precedence.
    fn operators(&mut self, start: Span, rest: &mut Rest<'a>) -> ExprId {
        let mut left = self.expr(rest);
        while !rest.is_empty() {
            let sign = self.token(rest);
            let op = binary_op(sign.kind).expect("an operator stands between operands");
            let right = self.expr(rest);
            left = self.add(start, ExprKind::Binary { op, left, right, at: sign.span });
        }
        left
    }

    /// Unary → ('-' | '!' | '~') Unary
    fn unary(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let op = match self.token(rest).kind {
            TokenKind::Minus => UnaryOp::Negate,
            TokenKind::Bang => UnaryOp::Not,
            _ => UnaryOp::Complement,
        };
        // The smallest `int` can only be written with its sign.
        let mut ahead = *rest;
        let (rule, mut operand) = self.node(&mut ahead);
        let is_int = rule == Rule::Primary && self.peek(operand) == Some(TokenKind::Int);
        if op == UnaryOp::Negate && is_int {
            let token = self.token(&mut operand);
            return self.literal(token, true).map_or(ExprKind::Error, ExprKind::Literal);
        }
        ExprKind::Unary { op, operand: self.expr(rest) }
    }

    /// Postfix → Primary ('(' Args? ')' | '[' Subscript ']' | '.' (NAME | INT) | '?')*
    fn postfix(&mut self, start: Span, rest: &mut Rest<'a>) -> ExprId {
        let mut base = self.expr(rest);
        while !rest.is_empty() {
            let sign = self.token(rest);
            let kind = match sign.kind {
                TokenKind::OpenParen => ExprKind::Call {
                    callee: base,
                    arguments: self.list(rest, TokenKind::CloseParen, Self::argument).into(),
                },
                TokenKind::OpenBracket => self.subscript(base, sign.span, rest),
                TokenKind::Dot if self.peek(rest) == Some(TokenKind::Name) => {
                    ExprKind::Member { base, name: self.ident(rest) }
                }
                TokenKind::Dot => {
                    let token = self.token(rest);
                    let index = self.text(token).parse().unwrap_or(u32::MAX);
                    ExprKind::TupleField { base, index, at: token.span }
                }
                _ => ExprKind::Try(base),
            };
            base = self.add(start, kind);
        }
        base
    }

    /// Expr (':' Expr)?
    fn argument(&mut self, rest: &mut Rest<'a>) -> Argument {
        let first = self.expr(rest);
        let Some(value) = self.expr_after(rest, TokenKind::Colon) else {
            return Argument { name: None, value: first };
        };
        let Expr { kind, span } = &self.ast.exprs[first];
        let name = match *kind {
            ExprKind::Name(name) => Some(Ident { name, span: *span }),
            ExprKind::Error => None,
            _ => {
                let message = "only a field's name can stand before `:` in a call";
                self.faults.diagnostics.push(Diagnostic::new(
                    Code::UnexpectedToken,
                    *span,
                    message,
                ));
                self.faults.damage.push(Damage::Line(*span));
                None
            }
        };
        Argument { name, value }
    }

    /// Subscript → Expr ('..' Expr?)? | '..' Expr?
    fn subscript(&mut self, base: ExprId, at: Span, rest: &mut Rest<'a>) -> ExprKind {
        let kind = match (self.optional_expr(rest), self.eat(rest, TokenKind::DotDot)) {
            (Some(index), false) => ExprKind::Index { base, index, at },
            (from, _) => ExprKind::Slice { base, from, to: self.optional_expr(rest), at },
        };
        self.token(rest);
        kind
    }

    /// Primary → INT | FLOAT | CHAR | 'true' | 'false' | 'self' | NAME | '(' Exprs? ')' | '[' Collection? ']'
    fn primary(&mut self, rest: &mut Rest<'a>) -> ExprId {
        let token = self.token(rest);
        let kind = match token.kind {
            TokenKind::OpenParen => match self.list(rest, TokenKind::CloseParen, Self::expr) {
                parts if parts.len() == 1 => return parts[0],
                parts => ExprKind::Tuple(parts.into()),
            },
            TokenKind::OpenBracket => self.collection(rest),
            TokenKind::Name | TokenKind::SelfValue if !token.is_made_up() => {
                ExprKind::Name(self.ast.names.intern(self.text(token)))
            }
            _ => self.literal(token, false).map_or(ExprKind::Error, ExprKind::Literal),
        };
        self.add(token.span, kind)
    }

    /// String → STRING | STRING_HEAD Expr (STRING_MID Expr)* STRING_TAIL
    fn string(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let mut pieces = Vec::new();
        while !rest.is_empty() {
            let token = self.token(rest);
            let text = self.literal(token, false).map_or(ExprKind::Error, ExprKind::Literal);
            match &text {
                _ if token.kind == TokenKind::String => return text,
                ExprKind::Literal(Literal::Str(text)) if text.is_empty() => {}
                _ => pieces.push(self.add(token.span, text)),
            }
            pieces.extend(self.optional_expr(rest));
        }
        ExprKind::Interpolation(pieces.into())
    }
}

/// The operator of a token, or of a compound assignment such as `+=`.
pub fn binary_op(kind: TokenKind) -> Option<BinaryOp> {
    Some(match kind {
        TokenKind::Plus | TokenKind::PlusEqual => BinaryOp::Add,
        TokenKind::Minus | TokenKind::MinusEqual => BinaryOp::Subtract,
        TokenKind::Star | TokenKind::StarEqual => BinaryOp::Multiply,
        TokenKind::Slash | TokenKind::SlashEqual => BinaryOp::Divide,
        TokenKind::Percent | TokenKind::PercentEqual => BinaryOp::Remainder,
        TokenKind::StarStar => BinaryOp::Power,
        TokenKind::Ampersand | TokenKind::AmpersandEqual => BinaryOp::BitAnd,
        TokenKind::Bar | TokenKind::BarEqual => BinaryOp::BitOr,
        TokenKind::Caret | TokenKind::CaretEqual => BinaryOp::BitXor,
        TokenKind::ShiftLeft | TokenKind::ShiftLeftEqual => BinaryOp::ShiftLeft,
        TokenKind::ShiftRight | TokenKind::ShiftRightEqual => BinaryOp::ShiftRight,
        TokenKind::EqualEqual => BinaryOp::Equal,
        TokenKind::BangEqual => BinaryOp::NotEqual,
        TokenKind::Less => BinaryOp::Less,
        TokenKind::LessEqual => BinaryOp::LessEqual,
        TokenKind::Greater => BinaryOp::Greater,
        TokenKind::GreaterEqual => BinaryOp::GreaterEqual,
        TokenKind::AndAnd => BinaryOp::And,
        TokenKind::BarBar => BinaryOp::Or,
        _ => return None,
    })
}
