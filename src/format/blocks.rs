//! Items, statements and the braces around them.

use super::comments::Blank;
use super::document::Piece;
use super::writer::Writer;
use crate::syntax::table::Rule;
use crate::syntax::{Child, TokenKind};

impl<'a> Writer<'a> {
    /// The items of a file, or the methods of an `impl`. Blank lines set apart each that has several lines.
    pub fn items(&mut self, items: &'a [Child]) {
        let nodes = Vec::from_iter(items.iter().copied().filter(|&item| self.rule(item).is_some()));
        for (index, &item) in nodes.iter().enumerate() {
            let blank = if index == 0 && !self.file.text_of(self.written).starts_with("#!") {
                Blank::NotFirst
            } else {
                Blank::Kept
            };
            self.out.push(Piece::Mark);
            self.gap(self.start(item), Some(Piece::Line), blank);
            self.out.push(Piece::Mark);
            self.child(item);
            self.out.push(Piece::Apart {
                from_previous: index > 0,
                from_next: index + 1 < nodes.len(),
            });
        }
    }

    /// A function or a loop. Its body is on one line only if all of it is.
    pub fn with_body(&mut self, rule: Rule, children: &'a [Child]) {
        let (&body, header) = children.split_last().expect("it ends in a block");
        self.sequence(rule, header);
        self.out.push(Piece::Space);
        self.block(self.children(body));
    }

    /// Impl → 'impl' NAME Generics? '{' Function* '}'
    pub fn impl_block(&mut self, children: &'a [Child]) {
        let opener =
            children.iter().position(|&child| self.kind(child) == Some(TokenKind::OpenBrace));
        let (header, body) = children.split_at(opener.expect("an `impl` has braces"));
        self.sequence(Rule::Impl, header);
        self.out.push(Piece::Space);
        self.in_group(|this| this.bracketed(body, Piece::Break, Self::items));
    }

    /// Writes brackets around what `inside` writes, which starts with a break of its own.
    pub fn bracketed(
        &mut self,
        children: &'a [Child],
        padding: Piece<'a>,
        inside: impl FnOnce(&mut Self, &'a [Child]),
    ) {
        let [opener, ref between @ .., closer] = *children else {
            unreachable!("brackets come in pairs")
        };
        self.child(opener);
        if !between.is_empty() || self.has_comment_before(self.start(closer)) {
            self.out.push(Piece::Indent);
            inside(self, between);
            let before_comment =
                if self.has_comment_before(self.start(closer)) { Some(padding) } else { None };
            self.gap(self.start(closer), before_comment, Blank::NotLast);
            self.out.push(Piece::Dedent);
            self.out.push(padding);
        }
        self.child(closer);
    }

    /// Block → '{' Statements? '}'
    ///
    /// It may stay on one line if it has one statement, which is no branch or loop, and the author began
    /// it there.
    pub fn block(&mut self, children: &'a [Child]) {
        let statements = self.statements(&children[1..children.len() - 1]);
        let is_compound = |statement: &&[Child]| {
            use Rule::{Block, For, Function, If, Match, While};
            matches!(self.rule(statement[0]), Some(Block | For | Function | If | Match | While))
        };
        let is_begun_below =
            !statements.is_empty() && self.has_line_between(children[0], children[1]);
        if statements.len() > 1 || statements.iter().any(is_compound) || is_begun_below {
            self.out.force_break();
        }
        self.bracketed(children, Piece::Break, |this, _| {
            for (index, statement) in statements.into_iter().enumerate() {
                let blank = if index == 0 { Blank::NotFirst } else { Blank::Kept };
                this.gap(this.start(statement[0]), Some(Piece::Break), blank);
                this.sequence(Rule::Block, statement);
            }
        });
    }

    /// Each with the semicolons after it.
    fn statements(&self, children: &'a [Child]) -> Vec<&'a [Child]> {
        children.chunk_by(|_, &next| self.kind(next) == Some(TokenKind::Semicolon)).collect()
    }

    /// If → 'if' Condition Block ('else' (If | Block))?
    ///
    /// All the blocks of a chain are in one group, so they break together.
    pub fn if_chain(&mut self, mut children: &'a [Child]) {
        let mut is_first = true;
        while let Some(&child) = children.split_off_first() {
            if self.rule(child) == Some(Rule::If) {
                children = self.children(child);
                continue;
            }
            if !is_first {
                self.out.push(Piece::Space);
            }
            is_first = false;
            if self.rule(child) == Some(Rule::Block) {
                self.block(self.children(child));
            } else {
                self.child(child);
            }
        }
    }
}
