//! A syntax error with the parser's stacks before it, from which edits can be tried.

use std::ops::Range;

use super::prediction;
use crate::source::{File, Span};
use crate::syntax::parser::{Deaf, Parser};
use crate::syntax::table::{Symbol, TokenSet};
use crate::syntax::{Token, TokenKind};

/// How many tokens before an error its cause is looked for, at least. At most, twice as many.
const WINDOW: usize = 48;

pub struct Edit {
    pub replaced: Range<usize>,
    pub with: Vec<Token>,
}

/// A place from which the parser can go on.
#[derive(Clone)]
pub struct Checkpoint {
    token: usize,
    /// The stack before that token.
    stack: Vec<Symbol>,
}

impl Checkpoint {
    pub fn at_start() -> Checkpoint {
        Checkpoint::of(&Parser::at_start(), 0)
    }

    fn of(parser: &Parser, token: usize) -> Checkpoint {
        Checkpoint { token, stack: parser.stack.symbols().collect() }
    }
}

pub struct Site<'a> {
    pub file: &'a File,
    pub tokens: &'a [Token],
    /// The token that the parser could not take.
    pub at: usize,
    /// The parser's stack before each of the tokens up to that one.
    stacks: Vec<Vec<Symbol>>,
}

impl<'a> Site<'a> {
    /// The first error after `start`. Only two checkpoints are kept on the way, and the tokens from
    /// the older one are parsed again to get the stack before each.
    pub fn next(file: &'a File, tokens: &'a [Token], start: &Checkpoint) -> Option<Site<'a>> {
        let mut parser = Parser::resuming(&start.stack);
        let mut older = start.clone();
        let mut newer = start.clone();
        let mut at = start.token;
        while parser.take(tokens.get(at)?.kind, &mut Deaf) {
            at += 1;
            if at == newer.token + WINDOW {
                older = newer;
                newer = Checkpoint::of(&parser, at);
            }
        }

        let mut parser = Parser::resuming(&older.stack);
        let mut stacks = Vec::new();
        for token in &tokens[older.token..=at] {
            stacks.push(parser.stack.symbols().collect());
            parser.take(token.kind, &mut Deaf);
        }
        Some(Site { file, tokens, at, stacks })
    }

    /// The first token that an edit may touch.
    pub fn earliest(&self) -> usize {
        self.at + 1 - self.stacks.len()
    }

    pub fn stack(&self, index: usize) -> &[Symbol] {
        &self.stacks[index - self.earliest()]
    }

    pub fn checkpoint(&self, index: usize) -> Checkpoint {
        Checkpoint { token: index, stack: self.stack(index).to_vec() }
    }

    /// The tokens that the parser would take in place of this one.
    pub fn expected(&self, index: usize) -> TokenSet {
        prediction::expected(self.stack(index))
    }

    pub fn kind(&self, index: usize) -> TokenKind {
        self.tokens.get(index).map_or(TokenKind::End, |token| token.kind)
    }

    /// Whether the tokens from `start` on are of these kinds.
    pub fn reads(&self, start: usize, kinds: &[TokenKind]) -> bool {
        (start..).zip(kinds).all(|(index, &kind)| self.kind(index) == kind)
    }

    /// Whether the token before this one is of a kind.
    pub fn follows(&self, index: usize, kind: TokenKind) -> bool {
        index > 0 && self.kind(index - 1) == kind
    }

    pub fn span(&self, index: usize) -> Span {
        self.tokens[index].span
    }

    pub fn text(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| &self.file.text[self.file.range(token.span)])
    }

    /// The source from one token to another, with both.
    pub fn text_through(&self, first: usize, last: usize) -> &str {
        &self.file.text[self.file.range(self.span(first).to(self.span(last)))]
    }

    pub fn starts_line(&self, index: usize) -> bool {
        let Some(before) = index.checked_sub(1) else { return true };
        let gap = self.span(before).after().to(Span { start: 0, end: self.span(index).start });
        self.file.text[self.file.range(gap)].contains('\n')
    }

    /// An edit whose new tokens have no text. Inserted ones stand right after the token before them.
    pub fn edit(&self, replaced: Range<usize>, with: &[TokenKind]) -> Edit {
        let span = if replaced.is_empty() && replaced.start > 0 {
            self.span(replaced.start - 1).after()
        } else {
            let start = self.span(replaced.start).start;
            Span { start, end: start }
        };
        Edit { replaced, with: with.iter().map(|&kind| Token { kind, span }).collect() }
    }

    /// The index of the token at which parsing stops again after an edit, or `horizon`. None if it
    /// stops within the edit.
    pub fn reach(&self, edit: &Edit, horizon: usize) -> Option<usize> {
        let mut parser = Parser::resuming(self.stack(edit.replaced.start));
        for token in &edit.with {
            if !parser.take(token.kind, &mut Deaf) {
                return None;
            }
        }
        for index in edit.replaced.end..horizon {
            if !parser.take(self.kind(index), &mut Deaf) {
                return Some(index);
            }
        }
        Some(horizon)
    }

    /// The index that lies `distance` past `from`, or the end of the tokens.
    pub fn horizon(&self, from: usize, distance: usize) -> usize {
        (from + distance).min(self.tokens.len())
    }
}
