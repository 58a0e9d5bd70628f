//! Error recovery: edits the tokens until they fit the grammar, with one error for each edit.
//!
//! At a syntax error the remedies are tried in this order, each by parsing on with it:
//!
//! 1. a habit from another language, which has a known translation (`habits`);
//! 2. one token inserted, deleted or replaced, here or a little earlier, as Burke and Fisher
//!    propose (`search`);
//! 3. skipping to a token in the recovery set and making up what is missing before it, as Röhrich
//!    proposes (`search`).

mod explain;
mod habits;
mod recogniser;
mod search;

use std::ops::Range;

use self::recogniser::Recogniser;
use super::lexer::Lexed;
use super::table::Entry;
use super::{Faults, Token, TokenKind};
use crate::source::{Code, Diagnostic, File, Span};

/// How many tokens before an error its cause is looked for, at least. At most, twice as many.
const WINDOW: usize = 48;
/// After this many errors the rest of the file is dropped.
const MAX_ERRORS: usize = 25;

/// Where the tree may differ from what the author meant, so that later errors would mislead.
#[derive(Clone, Copy, Debug)]
pub enum Damage {
    Line(Span),
    /// From this line to the end of its function.
    Onwards(Span),
    Everywhere,
}

struct Edit {
    replaced: Range<usize>,
    with: Vec<Token>,
}

struct Remedy {
    edit: Edit,
    diagnostic: Diagnostic,
    damage: Option<Damage>,
}

/// A syntax error, and what is needed to try remedies for it.
struct Site<'a> {
    file: &'a File,
    tokens: &'a [Token],
    /// The token that the parser could not take.
    at: usize,
    /// The parser's stack before each of the tokens up to that one.
    stacks: Vec<Vec<Entry>>,
}

pub fn mend(file: &File, lexed: Lexed, faults: &mut Faults) -> Vec<Token> {
    let mut tokens = lexed.tokens;
    let line = |span: Span| file.line_of(file.range(span).start);
    let mut checkpoint = (0, recogniser::initial_stack());
    let mut errors = 0;
    while let Some(site) = next_error(file, &tokens, &mut checkpoint) {
        errors += 1;
        let gives_up = errors > MAX_ERRORS;
        let Remedy { edit, diagnostic, damage } =
            match habits::recognise(&site).filter(|_| !gives_up) {
                Some(remedy) => remedy,
                None if gives_up => explain::remedy(&site, search::drop_the_rest(&site)),
                None => explain::remedy(&site, search::best_edit(&site)),
            };

        // An error that is close behind another is most likely its echo.
        let found = tokens[site.at];
        let is_echo = |earlier: &Diagnostic| match earlier.code {
            Code::StatementOutsideFunction if earlier.code == diagnostic.code => true,
            Code::MissingSemicolon => false,
            Code::ForeignSyntax if earlier.code == diagnostic.code => false,
            _ => {
                file.span(0..file.text.len()).contains(earlier.span)
                    && line(earlier.span) == line(found.span)
            }
        };
        let is_at_the_cut = lexed.is_cut_short && found.kind == TokenKind::End;
        if !gives_up && !is_at_the_cut && !faults.diagnostics.iter().any(is_echo) {
            faults.diagnostics.push(diagnostic);
        }
        faults.damage.extend(damage);
        checkpoint = (edit.replaced.start, site.stack(edit.replaced.start).to_vec());
        tokens.splice(edit.replaced, edit.with);
    }
    tokens
}

/// Parses on from `checkpoint`, a token's index and the stack before it, to the next error.
fn next_error<'a>(
    file: &'a File,
    tokens: &'a [Token],
    checkpoint: &mut (usize, Vec<Entry>),
) -> Option<Site<'a>> {
    let start = checkpoint.1.clone();
    let mut recogniser = Recogniser::on(&start);
    let mut newer = checkpoint.clone();
    let mut at = checkpoint.0;
    while recogniser.take(tokens.get(at)?.kind) {
        at += 1;
        if at == newer.0 + WINDOW {
            *checkpoint = std::mem::replace(&mut newer, (at, recogniser.stack()));
        }
    }
    let mut recogniser = Recogniser::on(&checkpoint.1);
    let stack_before = |token: &Token| {
        let stack = recogniser.stack();
        recogniser.take(token.kind);
        stack
    };
    Some(Site {
        file,
        tokens,
        at,
        stacks: tokens[checkpoint.0..=at].iter().map(stack_before).collect(),
    })
}

impl Site<'_> {
    /// The first token that an edit may touch.
    fn earliest(&self) -> usize {
        self.at + 1 - self.stacks.len()
    }

    fn stack(&self, index: usize) -> &[Entry] {
        &self.stacks[index - self.earliest()]
    }

    fn kind(&self, index: usize) -> TokenKind {
        self.tokens.get(index).map_or(TokenKind::End, |token| token.kind)
    }

    fn text(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| &self.file.text[self.file.range(token.span)])
    }

    fn starts_line(&self, index: usize) -> bool {
        let Some(before) = index.checked_sub(1) else { return true };
        let gap = self.tokens[before]
            .span
            .after()
            .to(Span { end: self.tokens[index].span.start, start: 0 });
        self.file.text[self.file.range(gap)].contains('\n')
    }

    /// An edit whose new tokens have no text, and stand right after the token before them.
    fn edit(&self, replaced: Range<usize>, with: &[TokenKind]) -> Edit {
        let span = match replaced.start.checked_sub(1).filter(|_| replaced.is_empty()) {
            Some(before) => self.tokens[before].span.after(),
            None => Span {
                end: self.tokens[replaced.start].span.start,
                ..self.tokens[replaced.start].span
            },
        };
        Edit { replaced, with: with.iter().map(|&kind| Token { kind, span }).collect() }
    }

    /// The index of the token at which parsing stops again after an edit, or `horizon`. None if it
    /// stops within the edit.
    fn reach(
        &self,
        replaced: &Range<usize>,
        with: impl IntoIterator<Item = TokenKind>,
        horizon: usize,
    ) -> Option<usize> {
        let mut recogniser = Recogniser::on(self.stack(replaced.start));
        with.into_iter().all(|kind| recogniser.take(kind)).then(|| {
            (replaced.end..horizon)
                .find(|&index| !recogniser.take(self.kind(index)))
                .unwrap_or(horizon)
        })
    }

    /// The index that lies `distance` past `from`, or the end of the tokens.
    fn horizon(&self, from: usize, distance: usize) -> usize {
        (from + distance).min(self.tokens.len())
    }
}
