//! A syntax error with the parser's stacks before it, from which edits can be tried.

use std::ops::Range;

use super::prediction;
use crate::source::{File, Span};
use crate::syntax::parser::{Deaf, Parser};
use crate::syntax::table::{self, Symbol, TokenSet};
use crate::syntax::{Token, TokenKind};

/// How many tokens before an error its cause is looked for, at least. At most, twice as many.
const WINDOW: usize = 48;

/// The most tokens that are read as one phrase.
const LONGEST_PHRASE: usize = 2000;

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
    /// FIRST of each of those stacks.
    expected: Vec<TokenSet>,
    /// How many tokens there are of each kind.
    counts: [i32; TokenKind::ALL.len()],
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
        let mut stacks: Vec<Vec<Symbol>> = Vec::new();
        for token in &tokens[older.token..=at] {
            stacks.push(parser.stack.symbols().collect());
            parser.take(token.kind, &mut Deaf);
        }
        let expected = stacks.iter().map(|stack| prediction::expected(stack)).collect();
        let mut counts = [0; TokenKind::ALL.len()];
        for token in tokens {
            counts[token.kind as usize] += 1;
        }
        Some(Site { file, tokens, at, stacks, expected, counts })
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
        self.expected[index - self.earliest()]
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
        self.tokens.get(index).map_or("", |token| self.file.text_of(token.span))
    }

    pub fn span_of(&self, tokens: Range<usize>) -> Span {
        match self.tokens[tokens.clone()] {
            [] => self.span(tokens.start).before(),
            [only] => only.span,
            [first, .., last] => first.span.to(last.span),
        }
    }

    /// The white space and the comments before a token.
    pub fn gap_before(&self, index: usize) -> Span {
        let previous =
            index.checked_sub(1).map_or(self.file.span(0..0), |before| self.span(before));
        previous.until(self.span(index))
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index == 0 || self.file.text_of(self.gap_before(index)).contains('\n')
    }

    /// The brackets that are open before a token, outermost first.
    pub fn open_brackets(&self, before: usize) -> Vec<usize> {
        let mut open = Vec::new();
        for index in 0..before {
            if self.kind(index).closer().is_some() {
                open.push(index);
            } else if self.kind(index).is_closer() {
                open.pop();
            }
        }
        open
    }

    /// The bracket that closes this one, counting only those of its kind.
    pub fn closer_of(&self, opener: usize) -> Option<usize> {
        let closer = self.kind(opener).closer()?;
        let mut depth = 0;
        for index in opener..self.tokens.len() {
            match self.kind(index) {
                kind if kind == self.kind(opener) => depth += 1,
                kind if kind == closer && depth == 1 => return Some(index),
                kind if kind == closer => depth -= 1,
                _ => {}
            }
        }
        None
    }

    /// How many more of a bracket the file has than of its partner; 0 for any other token.
    pub fn surplus(&self, kind: TokenKind) -> i32 {
        let is_partner =
            |other: &&TokenKind| kind.closer() == Some(**other) || other.closer() == Some(kind);
        match TokenKind::ALL.iter().find(is_partner) {
            Some(&partner) => self.counts[kind as usize] - self.counts[partner as usize],
            None => 0,
        }
    }

    /// Where a phrase of a nonterminal can end that starts at a token, the nearest first.
    pub fn ends_of(&self, nonterminal: Symbol, start: usize) -> Vec<usize> {
        let stack = [table::END, nonterminal];
        let mut parser = Parser::resuming(&stack);
        let mut ends = Vec::new();
        for index in start..(start + LONGEST_PHRASE).min(self.tokens.len() - 1) {
            if !parser.take(self.kind(index), &mut Deaf) {
                break;
            }
            if parser.stack.symbols().skip(1).all(Symbol::is_nullable) {
                ends.push(index + 1);
            }
        }
        ends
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
