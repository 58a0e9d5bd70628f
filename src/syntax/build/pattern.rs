//! Patterns.

use super::{Builder, Rest};
use crate::syntax::TokenKind;
use crate::syntax::ast::{Ident, Literal, Pattern, PatternId, PatternKind};
use crate::syntax::table::Rule;

/// What a lone name with an upper-case first letter is, which depends on where the pattern stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Capitals {
    /// In `match`, `if let` and `while let`.
    AreVariants,
    /// In `let`, `var`, `for` and a lambda's parameters.
    Bind,
}

impl<'a> Builder<'a> {
    pub(super) fn binding(&mut self, ident: Ident) -> PatternId {
        self.ast.patterns.push(Pattern { kind: PatternKind::Binding(ident.name), span: ident.span })
    }

    pub(super) fn pattern(&mut self, outer: &mut Rest<'a>, capitals: Capitals) -> PatternId {
        let start = self.start(outer);
        let mut alone = &outer[..1];
        let (rule, mut children) = self.node(outer);
        let kind = self.nested(start, |this| match rule {
            Rule::Pattern => Some(this.alternatives(&mut children, capitals)),
            Rule::Shape => this.shape(&mut children, capitals),
            // The node of a `Shape` that is only a path or a bound is left out of the tree.
            _ => this.shape(&mut alone, capitals),
        });
        match kind.flatten().unwrap_or(PatternKind::Error) {
            PatternKind::Tuple(parts) if parts.len() == 1 => parts[0],
            kind => self.ast.patterns.push(Pattern { kind, span: start.to(self.last) }),
        }
    }

    /// Pattern → Shape ('|' Shape)*
    fn alternatives(&mut self, rest: &mut Rest<'a>, capitals: Capitals) -> PatternKind {
        let mut all = vec![self.pattern(rest, capitals)];
        while self.eat(rest, TokenKind::Bar) {
            all.push(self.pattern(rest, capitals));
        }
        PatternKind::Or(all.into())
    }

    /// Shape → '_' | 'true' | 'false' | STRING | Bound ('..=' Bound)? | Path ('(' Patterns ')')?
    ///       | '(' Patterns? ')'
    fn shape(&mut self, rest: &mut Rest<'a>, capitals: Capitals) -> Option<PatternKind> {
        match (self.peek(rest), self.peek_rule(rest)) {
            (Some(TokenKind::OpenParen), _) => Some(PatternKind::Tuple(self.parts(rest, capitals))),
            (Some(TokenKind::Underscore), _) => {
                self.token(rest);
                Some(PatternKind::Wildcard)
            }
            (Some(_), _) => {
                let token = self.token(rest);
                self.literal(token, false).map(PatternKind::Literal)
            }
            (None, Some(Rule::Bound)) => self.bounds(rest),
            (None, _) => Some(self.binding_or_variant(rest, capitals)),
        }
    }

    /// ('(' Patterns? ')')?
    fn parts(&mut self, rest: &mut Rest<'a>, capitals: Capitals) -> Box<[PatternId]> {
        if !self.eat(rest, TokenKind::OpenParen) {
            return Box::default();
        }
        self.list(rest, TokenKind::CloseParen, |this, rest| this.pattern(rest, capitals)).into()
    }

    /// Path ('(' Patterns ')')?
    fn binding_or_variant(&mut self, rest: &mut Rest<'a>, capitals: Capitals) -> PatternKind {
        let path = self.path(rest);
        let payload = self.parts(rest, capitals);
        let is_variant =
            capitals == Capitals::AreVariants && self.ast.names.is_capitalised(path[0].name);
        match *path {
            [only] if payload.is_empty() && !is_variant => PatternKind::Binding(only.name),
            _ => PatternKind::Variant { path, payload },
        }
    }

    /// Bound ('..=' Bound)?
    fn bounds(&mut self, rest: &mut Rest<'a>) -> Option<PatternKind> {
        let low = self.bound(rest)?;
        if !self.eat(rest, TokenKind::DotDotEqual) {
            return Some(PatternKind::Literal(low));
        }
        let high = self.bound(rest)?;
        Some(PatternKind::Range(Box::new([low, high])))
    }

    /// Bound → '-'? INT | CHAR
    fn bound(&mut self, outer: &mut Rest<'a>) -> Option<Literal> {
        let rest = &mut self.children(outer);
        let is_negated = self.eat(rest, TokenKind::Minus);
        let token = self.token(rest);
        self.literal(token, is_negated)
    }
}
