//! From the syntax tree to the AST. The production stands above the code that handles it.
//!
//! The tree always fits the grammar, so nothing here checks the syntax again. A bare
//! `self.token(rest);` steps over a keyword or a sign that the production shows.

mod collection;
mod expr;
mod item;
mod pattern;
mod statement;

use super::ast::{Ast, Ident, Literal, Module};
use super::table::Rule;
use super::tree::{Child, Tree};
use super::{Damage, Faults, MAX_NESTING, Token, TokenKind, deeper, literal};
use crate::source::{Code, Diagnostic, File, Span};

pub fn module(
    file: &File,
    tokens: &[Token],
    tree: &Tree,
    ast: &mut Ast,
    faults: &mut Faults,
) -> Module {
    Builder { file, tokens, tree, ast, faults, depth: 0, last: Span::default() }.module()
}

pub fn nested_too_deeply(span: Span) -> Diagnostic {
    let message = format!("this is nested more than {MAX_NESTING} levels deep");
    Diagnostic::new(Code::NestedTooDeeply, span, message)
        .help("give some of its parts names with `let`, or move them into functions")
}

struct Builder<'a> {
    file: &'a File,
    tokens: &'a [Token],
    tree: &'a Tree,
    ast: &'a mut Ast,
    faults: &'a mut Faults,
    depth: usize,
    /// The span of the latest token taken, at which the node that is being built ends so far.
    last: Span,
}

/// The children of a node that are still to be read.
type Rest<'a> = &'a [Child];

impl<'a> Builder<'a> {
    /// The next child, if it is a token.
    fn peek(&self, rest: Rest) -> Option<TokenKind> {
        match rest.first()? {
            Child::Token(index) => Some(self.tokens[*index as usize].kind),
            Child::Node(_) => None,
        }
    }

    /// The next child, if it is a node.
    fn peek_rule(&self, rest: Rest) -> Option<Rule> {
        match rest.first()? {
            Child::Token(_) => None,
            Child::Node(index) => Some(self.tree.rule(*index)),
        }
    }

    fn token(&mut self, rest: &mut Rest) -> Token {
        let Some(&Child::Token(index)) = rest.split_off_first() else {
            unreachable!("the grammar has a token here")
        };
        let token = self.tokens[index as usize];
        self.last = token.span;
        token
    }

    fn node(&mut self, rest: &mut Rest) -> (Rule, Rest<'a>) {
        let Some(&Child::Node(index)) = rest.split_off_first() else {
            unreachable!("the grammar has a rule here")
        };
        (self.tree.rule(index), self.tree.children(index))
    }

    /// The children of the next child, for where the grammar says which rule that is.
    fn children(&mut self, rest: &mut Rest) -> Rest<'a> {
        let (_, children) = self.node(rest);
        children
    }

    fn eat(&mut self, rest: &mut Rest, kind: TokenKind) -> bool {
        let is_next = self.peek(rest) == Some(kind);
        if is_next {
            self.token(rest);
        }
        is_next
    }

    /// The span of the first token under the next child.
    fn start(&self, mut rest: Rest<'a>) -> Span {
        loop {
            match rest[0] {
                Child::Token(index) => return self.tokens[index as usize].span,
                Child::Node(index) => rest = self.tree.children(index),
            }
        }
    }

    /// Items apart by commas, up to and including `closer`.
    fn list<T>(
        &mut self,
        rest: &mut Rest<'a>,
        closer: TokenKind,
        mut item: impl FnMut(&mut Self, &mut Rest<'a>) -> T,
    ) -> Vec<T> {
        let mut items = Vec::with_capacity(rest.len().min(8) / 2);
        while !self.eat(rest, closer) {
            items.push(item(self, rest));
            self.eat(rest, TokenKind::Comma);
        }
        items
    }

    fn text(&self, token: Token) -> &'a str {
        &self.file.text[self.file.range(token.span)]
    }

    fn ident(&mut self, rest: &mut Rest) -> Ident {
        let token = self.token(rest);
        Ident { name: self.ast.names.intern(self.text(token)), span: token.span }
    }

    /// Path → NAME ('.' NAME)*
    fn path(&mut self, outer: &mut Rest) -> Box<[Ident]> {
        let rest = &mut self.children(outer);
        let mut path = vec![self.ident(rest)];
        while self.eat(rest, TokenKind::Dot) {
            path.push(self.ident(rest));
        }
        path.into()
    }

    /// Builds something one level further in. Past the limit it gives nothing, and says so once.
    fn nested<T>(&mut self, at: Span, build: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth >= 2 * MAX_NESTING {
            if !self.faults.diagnostics.iter().any(|error| error.code == Code::NestedTooDeeply) {
                self.faults.diagnostics.push(nested_too_deeply(at));
                self.faults.damage.push(Damage::Everywhere);
            }
            return None;
        }
        self.depth += 1;
        let built = deeper(|| build(self));
        self.depth -= 1;
        Some(built)
    }

    /// The value of a literal token, or of a piece of an interpolated string; none if it is faulty.
    fn literal(&mut self, token: Token, is_negated: bool) -> Option<Literal> {
        let text = self.text(token);
        let span = token.span;
        // What the lexer made of a faulty token is already reported.
        let inside = |open: &[char], close: &str| text.strip_prefix(open)?.strip_suffix(close);
        let string = |inside: &str| {
            literal::unescape(inside, span.start + 1).map(|text| Literal::Str(text.into()))
        };
        let outcome = match token.kind {
            TokenKind::True | TokenKind::False => Ok(Literal::Bool(token.kind == TokenKind::True)),
            _ if token.is_made_up() => return None,
            TokenKind::Int => literal::int(text, is_negated, span).map(Literal::Int),
            TokenKind::Float => literal::float(text, span).map(Literal::Float),
            TokenKind::Char => literal::character(inside(&['\''], "'")?, span).map(Literal::Char),
            TokenKind::StringHead | TokenKind::StringMid => string(inside(&['"', '}'], "${")?),
            _ => string(inside(&['"', '}'], "\"")?),
        };
        match outcome {
            Ok(literal) => Some(literal),
            Err(error) => {
                self.faults.diagnostics.push(*error);
                None
            }
        }
    }
}
