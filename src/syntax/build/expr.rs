//! Expressions and statements.

use super::pattern::Capitals;
use super::{Builder, Rest};
use crate::source::Span;
use crate::syntax::TokenKind;
use crate::syntax::ast::*;
use crate::syntax::table::Rule;

impl<'a> Builder<'a> {
    /// Adds a node that runs from `start` to the latest token.
    fn add(&mut self, start: Span, kind: ExprKind) -> ExprId {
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

    fn optional_expr(&mut self, rest: &mut Rest<'a>) -> Option<ExprId> {
        self.peek_rule(rest).map(|_| self.expr(rest))
    }

    fn expr_after(&mut self, rest: &mut Rest<'a>, sign: TokenKind) -> Option<ExprId> {
        self.eat(rest, sign).then(|| self.expr(rest))
    }

    /// Block → '{' Statements? '}'
    fn block(&mut self, rest: &mut Rest<'a>) -> ExprKind {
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
            match self.peek(rest) {
                Some(TokenKind::CloseBrace) if has_value => value = Some(expr),
                next => statements
                    .push(Statement { expr, has_semicolon: next == Some(TokenKind::Semicolon) }),
            }
        }
        ExprKind::Block { statements: statements.into(), value }
    }

    /// Binding → ('let' | 'var') Shape (':' Type)? '=' Expr ';'
    fn let_statement(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let is_mutable = self.token(rest).kind == TokenKind::Var;
        let (pattern, annotation) =
            (self.pattern(rest, Capitals::Bind), self.annotation(rest, TokenKind::Colon));
        self.token(rest);
        ExprKind::Let { is_mutable, pattern, annotation, value: self.expr(rest) }
    }

    fn nested_function(&mut self, outer: &mut Rest<'a>) -> ExprKind {
        let function = self.function(outer);
        let name = self.ast.functions[function].name.expect("a `fn` has a name");
        ExprKind::Function { name: self.binding(name), function }
    }

    /// While → 'while' Condition Block
    fn while_loop(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        self.token(rest);
        ExprKind::While { condition: self.expr(rest), body: self.expr(rest) }
    }

    /// For → 'for' Shape 'in' Iterable Block
    fn for_loop(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let (pattern, iterable) = self.for_header(rest);
        ExprKind::For { pattern, iterable, body: self.expr(rest), is_clause: false }
    }

    fn for_header(&mut self, rest: &mut Rest<'a>) -> (PatternId, ExprId) {
        self.token(rest);
        let pattern = self.pattern(rest, Capitals::Bind);
        self.token(rest);
        (pattern, self.expr(rest))
    }

    /// Iterable → Or ('..' | '..=') Or ('by' Or)?
    fn range(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let from = self.expr(rest);
        let is_inclusive = self.token(rest).kind == TokenKind::DotDotEqual;
        ExprKind::Range {
            from,
            is_inclusive,
            to: self.expr(rest),
            step: self.expr_after(rest, TokenKind::By),
        }
    }

    /// Condition → 'let' Pattern '=' Or
    fn let_condition(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        self.token(rest);
        let pattern = self.pattern(rest, Capitals::AreVariants);
        self.token(rest);
        ExprKind::Matches { pattern, value: self.expr(rest) }
    }

    /// If → 'if' Condition Block ('else' (If | Block))?
    ///
    /// A chain of `else if` is read in a loop, because it does not count as nesting.
    fn if_chain(&mut self, rest: &mut Rest<'a>) -> ExprId {
        let mut links = Vec::new();
        let last = loop {
            links.push((self.token(rest).span, self.expr(rest), self.expr(rest)));
            self.eat(rest, TokenKind::Else);
            match self.peek_rule(rest) {
                Some(Rule::If) => *rest = self.node(rest).1,
                _ => break self.optional_expr(rest),
            }
        };
        let link = |otherwise, (start, condition, then)| {
            Some(self.add(start, ExprKind::If { condition, then, otherwise }))
        };
        links.into_iter().rev().fold(last, link).expect("the chain has a link")
    }

    /// Match → 'match' Or '{' (Pattern ('if' Or)? '=>' Expr ','?)+ '}'
    fn match_expr(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        self.token(rest);
        let scrutinee = self.expr(rest);
        self.token(rest);
        let arms = self.list(rest, TokenKind::CloseBrace, |this, rest| {
            let (pattern, guard) =
                (this.pattern(rest, Capitals::AreVariants), this.expr_after(rest, TokenKind::If));
            this.token(rest);
            Arm { pattern, guard, body: this.expr(rest) }
        });
        ExprKind::Match { scrutinee, arms: arms.into() }
    }

    /// Simple → 'return' Expr? | 'break' | 'continue' | Or Assign Expr
    fn simple(&mut self, rest: &mut Rest<'a>) -> ExprKind {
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

    /// Lambda → ('|' LambdaParams '|' | '||') ('->' Type Block | Expr)
    fn lambda(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let opener = self.token(rest);
        let param = |this: &mut Self, rest: &mut Rest<'a>| Param {
            pattern: this.pattern(rest, Capitals::Bind),
            annotation: this.annotation(rest, TokenKind::Colon),
        };
        let params = if opener.kind == TokenKind::Bar {
            self.list(rest, TokenKind::Bar, param)
        } else {
            Vec::new()
        };
        let (result, body) = (self.annotation(rest, TokenKind::Arrow), self.expr(rest));
        let span = opener.span.to(self.last);
        let function = Function {
            name: None,
            generics: Box::default(),
            params: params.into(),
            result,
            body,
            span,
        };
        ExprKind::Lambda(self.ast.functions.push(function))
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
        let (rule, operand) = &mut self.node(&mut { *rest });
        if op == UnaryOp::Negate
            && *rule == Rule::Primary
            && self.peek(operand) == Some(TokenKind::Int)
        {
            let token = self.token(operand);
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
                    ExprKind::TupleField {
                        base,
                        index: self.text(token).parse().unwrap_or(u32::MAX),
                        at: token.span,
                    }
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
                use crate::source::{Code, Diagnostic};
                let error = Diagnostic::new(
                    Code::UnexpectedToken,
                    *span,
                    "only a field's name can stand before `:` in a call",
                );
                self.faults.diagnostics.push(error);
                self.faults.damage.push(crate::syntax::Damage::Line(*span));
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

    /// Collection → ':' | Expr (',' Exprs? | ';' Expr | Clauses | ':' Expr (',' Pairs? | Clauses)?)?
    fn collection(&mut self, rest: &mut Rest<'a>) -> ExprKind {
        let is_map = self.peek(rest) == Some(TokenKind::Colon)
            || self.peek(&rest[1..]) == Some(TokenKind::Colon);
        let element = |this: &mut Self, rest: &mut Rest<'a>| {
            let first = this.expr(rest);
            this.expr_after(rest, TokenKind::Colon)
                .map_or((None, first), |value| (Some(first), value))
        };
        let kind = match self.peek(&rest[rest.len().min(if is_map { 3 } else { 1 })..]) {
            Some(TokenKind::Semicolon) => {
                let element = self.expr(rest);
                self.token(rest);
                ExprKind::Repeat { element, count: self.expr(rest) }
            }
            Some(TokenKind::For) => {
                let start = self.start(rest);
                let (key, value) = element(self, rest);
                let collect = self.add(start, ExprKind::Collect { key, value });
                ExprKind::Comprehension { clauses: self.clauses(rest, collect), is_map }
            }
            _ if is_map => {
                self.eat(rest, TokenKind::Colon);
                let pairs = self.list(rest, TokenKind::CloseBracket, element);
                return ExprKind::Map(
                    pairs.into_iter().filter_map(|(key, value)| Some((key?, value))).collect(),
                );
            }
            _ => {
                return ExprKind::Array(
                    self.list(rest, TokenKind::CloseBracket, Self::expr).into(),
                );
            }
        };
        self.eat(rest, TokenKind::CloseBracket);
        kind
    }

    /// Clauses → 'for' Shape 'in' Iterable ('if' Or)* Clauses?
    fn clauses(&mut self, rest: &mut Rest<'a>, collect: ExprId) -> ExprId {
        let start = self.start(rest);
        let kind = self.nested(start, |this| match this.peek(rest) {
            Some(TokenKind::For) => {
                let (pattern, iterable) = this.for_header(rest);
                Some(ExprKind::For {
                    pattern,
                    iterable,
                    body: this.clauses(rest, collect),
                    is_clause: true,
                })
            }
            _ => {
                let condition = this.expr_after(rest, TokenKind::If)?;
                Some(ExprKind::If { condition, then: this.clauses(rest, collect), otherwise: None })
            }
        });
        kind.flatten().map_or(collect, |kind| self.add(start, kind))
    }
}

/// The operator of a token, or of a compound assignment such as `+=`.
fn binary_op(kind: TokenKind) -> Option<BinaryOp> {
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
