//! The entries of an `.ag` file. Each starts on a line of its own, and goes on over the lines that
//! start none.

use std::ops::Range;

use super::code::{Lexer, Outcome, span_of, unreadable};
use super::names::{first_name, head_of, token_name};
use super::patterns::{self, WrittenPattern, is_skip};
use super::productions::{self, Productions};
use crate::source::{File, Span};
use crate::syntax::{Token, TokenKind};

pub enum Entry {
    Declaration { is_inherited: bool, name: Span, ty: Span, owners: Vec<Span> },
    Productions(Productions),
    Item(Span),
    Pattern(WrittenPattern),
}

const ITEM_KEYWORDS: [&str; 6] = ["fn", "struct", "enum", "impl", "let", "var"];

/// What a line starts.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Comment,
    Production,
    Item,
    Declaration,
    Pattern,
    Nothing,
}

pub fn read(file: &File) -> Outcome<Vec<Entry>> {
    let lexer = Lexer::new(file);
    let mut entries = Vec::new();
    for (start, range) in pieces(&file.text) {
        match start {
            Start::Comment => {}
            Start::Production => entries
                .extend(productions::read(&lexer, range)?.into_iter().map(Entry::Productions)),
            Start::Item => entries.push(Entry::Item(file.span(range))),
            Start::Pattern => entries.push(Entry::Pattern(patterns::read(file, range)?)),
            Start::Declaration => entries.push(declaration(&lexer, &lexer.tokens(range)?)?),
            Start::Nothing => {
                if let Some(stray) = lexer.tokens(range)?.first() {
                    let help = "write `synthesized value: int on E`, `E -> a    E.value = 1`, \
                        `token num: [0-9]+` or `fn …`";
                    return Err(unreadable(
                        stray.span,
                        "this is no declaration, production or Let item",
                        help,
                    ));
                }
            }
        }
    }
    Ok(entries)
}

/// Cuts a text before each line that starts something, and after each comment. A production goes on
/// over comments.
fn pieces(text: &str) -> Vec<(Start, Range<usize>)> {
    let mut pieces: Vec<(Start, Range<usize>)> = Vec::new();
    let mut at = 0;
    for line in text.split_inclusive('\n') {
        // `skip:` may also be a field, between the brackets of some code.
        let is_in_code = |(open, range): &(Start, Range<usize>)| {
            *open == Start::Item && has_open_bracket(&text[range.clone()])
        };
        let start = if is_skip(line) && !pieces.last().is_some_and(is_in_code) {
            Start::Pattern
        } else {
            start_of(line)
        };
        match (pieces.last_mut(), start) {
            (Some((Start::Production, range)), Start::Comment) => range.end += line.len(),
            (Some((open, range)), Start::Nothing)
                if ![Start::Comment, Start::Pattern].contains(open) =>
            {
                range.end += line.len()
            }
            (_, start) => pieces.push((start, at..at + line.len())),
        }
        at += line.len();
    }
    pieces
}

fn has_open_bracket(code: &str) -> bool {
    !code.trim_end().ends_with(['}', ';'])
        && code.matches(['{', '(']).count() > code.matches(['}', ')']).count()
}

/// Only an item must start in the first column, for `let` and `var` start statements too.
fn start_of(line: &str) -> Start {
    let trimmed = line.trim_start();
    if trimmed.starts_with('#') {
        Start::Comment
    } else if head_of(line).is_some() {
        Start::Production
    } else if token_name(line).is_some() {
        Start::Pattern
    } else if ITEM_KEYWORDS.contains(&first_name(line)) {
        Start::Item
    } else if ["synthesized", "inherited"].contains(&first_name(trimmed)) {
        Start::Declaration
    } else {
        Start::Nothing
    }
}

/// ('synthesized' | 'inherited') NAME ':' Type 'on' NAME (',' NAME)*
fn declaration(lexer: &Lexer, tokens: &[Token]) -> Outcome<Entry> {
    use TokenKind::{Colon, Comma, Name};
    if let [_, name, ..] = tokens {
        lexer.refuse_keyword(*name)?;
    }
    if let [kind, name, colon, rest @ ..] = tokens
        && (name.kind, colon.kind) == (Name, Colon)
        && let Some(on) = rest.iter().rposition(|&token| lexer.text(token) == "on")
        && let (ty @ [_, ..], [_, owners @ ..]) = rest.split_at(on)
        && !owners.is_empty()
        && owners.iter().all(|token| matches!(token.kind, Name | Comma))
    {
        return Ok(Entry::Declaration {
            is_inherited: lexer.text(*kind) == "inherited",
            name: name.span,
            ty: span_of(ty),
            owners: owners
                .iter()
                .filter(|token| token.kind == Name)
                .map(|token| token.span)
                .collect(),
        });
    }
    let help = "write it like `synthesized value: int on E, T`";
    Err(unreadable(tokens[0].span, "this declaration is malformed", help))
}
