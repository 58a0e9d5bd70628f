//! From the syntax tree to a document: the walk, and the spaces between tokens.

use super::document::{Document, Piece};
use crate::source::{File, Span};
use crate::syntax::table::Rule;
use crate::syntax::{Child, Lexed, Token, TokenKind, Tree, deeper};

pub fn document<'a>(file: &'a File, lexed: &'a Lexed, tree: &'a Tree) -> Document<'a> {
    let mut writer = Writer {
        file,
        tokens: &lexed.tokens,
        tree,
        comments: &lexed.comments,
        written: file.span(0..0),
        out: Document::default(),
    };
    writer.module();
    writer.out
}

pub struct Writer<'a> {
    pub file: &'a File,
    pub tokens: &'a [Token],
    pub tree: &'a Tree,
    /// Those that are not written yet.
    pub comments: &'a [Span],
    /// The latest token or comment that is dealt with.
    pub written: Span,
    pub out: Document<'a>,
}

impl<'a> Writer<'a> {
    fn module(&mut self) {
        if self.file.text.starts_with("#!") {
            self.written = self.file.span(self.file.line(0));
            self.out.push(Piece::Text(self.file.text_of(self.written).trim_end()));
        }
        self.items(&self.tree.top);
        let end = self.file.span(0..self.file.text.len()).after();
        self.gap(end, Some(Piece::Line), super::comments::Blank::Kept);
    }

    /// The kind of a child that is a token.
    pub fn kind(&self, child: Child) -> Option<TokenKind> {
        match child {
            Child::Token(index) => Some(self.tokens[index as usize].kind),
            Child::Node(_) => None,
        }
    }

    /// The rule of a child that is a node.
    pub fn rule(&self, child: Child) -> Option<Rule> {
        match child {
            Child::Token(_) => None,
            Child::Node(index) => Some(self.tree.rule(index)),
        }
    }

    pub fn children(&self, child: Child) -> &'a [Child] {
        match child {
            Child::Token(_) => &[],
            Child::Node(index) => self.tree.children(index),
        }
    }

    /// The span of the first token of a child.
    pub fn start(&self, mut child: Child) -> Span {
        loop {
            match child {
                Child::Token(index) => return self.tokens[index as usize].span,
                Child::Node(index) => child = self.tree.children(index)[0],
            }
        }
    }

    /// Whether the author has ended the line between two children, of which the first is a token.
    pub fn has_line_between(&self, token: Child, next: Child) -> bool {
        self.file.text_of(self.start(token).until(self.start(next))).contains('\n')
    }

    pub fn child(&mut self, child: Child) {
        match self.rule(child) {
            None => self.verbatim(self.start(child)),
            Some(rule) => {
                // A comment before a node is no reason to break the node.
                self.gap_inside(self.start(child));
                deeper(|| self.node(rule, self.children(child)));
            }
        }
    }

    /// Writes a token, or all the tokens of a string.
    fn verbatim(&mut self, span: Span) {
        self.gap_inside(span);
        self.out.push(Piece::Text(self.file.text_of(span)));
        self.written = span;
        while self.comments.first().is_some_and(|&comment| span.contains(comment)) {
            self.comments.split_off_first();
        }
    }

    fn node(&mut self, rule: Rule, children: &'a [Child]) {
        match rule {
            Rule::String => {
                self.verbatim(self.start(children[0]).to(self.start(children[children.len() - 1])))
            }
            Rule::Block => self.in_group(|this| this.block(children)),
            Rule::If => self.in_group(|this| this.if_chain(children)),
            Rule::Function | Rule::While | Rule::For => {
                self.in_group(|this| this.with_body(rule, children))
            }
            Rule::Impl => self.impl_block(children),
            Rule::Postfix => self.postfix(children),
            Rule::Or
            | Rule::And
            | Rule::Comparison
            | Rule::BitOr
            | Rule::BitXor
            | Rule::BitAnd
            | Rule::Shift
            | Rule::Sum
            | Rule::Product
            | Rule::Pattern => self.operators(rule, children),
            _ => self.sequence(rule, children),
        }
    }

    pub fn in_group(&mut self, write: impl FnOnce(&mut Self)) {
        self.out.begin();
        write(self);
        self.out.end();
    }

    /// Writes children in a row, with the lists among them.
    pub fn sequence(&mut self, rule: Rule, children: &'a [Child]) {
        let mut at = 0;
        while at < children.len() {
            if self.is_trailing_comma(&children[at..]) {
                at += 1;
                continue;
            }
            if at > 0 && self.has_space(rule, &children[..at], children[at]) {
                self.out.push(Piece::Space);
            }
            match self.list_at(rule, &children[at..]) {
                Some(list) => {
                    self.list(rule, list);
                    at += list.len();
                }
                None => {
                    self.child(children[at]);
                    at += 1;
                }
            }
        }
    }

    fn is_trailing_comma(&self, rest: &[Child]) -> bool {
        let next = rest.get(1).and_then(|&next| self.kind(next));
        self.kind(rest[0]) == Some(TokenKind::Comma)
            && next.is_some_and(|next| next.is_closer() || next == TokenKind::Bar)
    }

    /// Whether a space stands between some children of a node and the next.
    fn has_space(&self, rule: Rule, before: &[Child], next: Child) -> bool {
        use TokenKind::*;
        let is_second = before.len() == 1;
        match (self.kind(before[before.len() - 1]), self.kind(next)) {
            (Some(OpenParen | OpenBracket | Dot | DotDot | DotDotEqual), _) => false,
            (_, Some(OpenParen | OpenBracket | CloseParen | CloseBracket)) => false,
            (_, Some(Comma | Semicolon | Colon | Dot | DotDot | DotDotEqual | Question)) => false,
            // `--x` would read as another language's decrement.
            (Some(Minus), _) if self.file.text_of(self.start(next)) == "-" => true,
            (Some(Minus | Bang | Tilde), _) => {
                !(is_second && matches!(rule, Rule::Unary | Rule::Bound))
            }
            (Some(Bar), _) if rule == Rule::Lambda => !is_second,
            (_, Some(Bar)) => rule != Rule::Lambda,
            _ => true,
        }
    }
}
