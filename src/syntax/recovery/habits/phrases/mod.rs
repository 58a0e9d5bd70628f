//! Phrases of other languages that no rule of Let's grammar derives, each with its spelling in Let.

mod typed;

use std::ops::Range;

use crate::syntax::TokenKind::{
    self, Arrow, BangEqual, Colon, Comma, DotDot, DotDotEqual, End, Equal, Greater, GreaterEqual,
    Int, Less, LessEqual, Minus, MinusEqual, Name, OpenBrace, OpenBracket, OpenParen, Plus,
    PlusEqual, Semicolon,
};
use crate::syntax::recovery::site::Site;
use crate::syntax::{Token, foreign, table};

/// Reads a phrase that starts at a token.
pub type Reader = fn(&Site, usize) -> Option<Reading>;

pub fn reader(name: &str) -> Option<Reader> {
    Some(match name {
        "<modifiers>" => modifiers,
        "<type>" => typed::type_phrase,
        "<declarations>" => typed::declarations,
        "<limit>" => limit,
        "<step>" => step,
        "<format>" => format_string,
        "<digits>" => digits,
        "<braces>" => |site, at| bracketed(site, at, OpenBrace),
        "<parentheses>" => |site, at| bracketed(site, at, OpenParen),
        "<length>" => |site, at| bracketed(site, at, OpenBracket),
        "<angles>" => typed::angles,
        "<cases>" => {
            |site, at| bracketed(site, at, OpenBrace).filter(|_| site.text(at + 1) == "case")
        }
        "<handlers>" => handlers,
        "<scalar>" => typed::scalar,
        "<capitalised>" => capitalised,
        "<tight-arrow>" => tight_arrow,
        "<header>" => header,
        "<newline>" => |site, at| site.starts_line(at).then_some(Reading::as_written(at)),
        _ => return None,
    })
}

pub struct Reading {
    /// The token after it.
    pub end: usize,
    pub spelling: Option<Spelling>,
}

#[derive(Clone)]
pub struct Spelling {
    pub text: String,
    /// What the parser is given for it. They need only fit the grammar, and keep the names that it declares.
    pub tokens: Vec<Token>,
}

impl Reading {
    pub fn as_written(end: usize) -> Reading {
        Reading { end, spelling: None }
    }

    fn spelt(end: usize, text: &str, kinds: &[TokenKind]) -> Reading {
        let tokens = kinds.iter().copied().map(Token::made_up).collect();
        Reading { end, spelling: Some(Spelling { text: text.to_owned(), tokens }) }
    }
}

impl Spelling {
    pub fn of(site: &Site, tokens: Range<usize>) -> Spelling {
        let text = site.file.text_of(site.span_of(tokens.clone())).to_owned();
        Spelling { text, tokens: site.tokens[tokens].to_vec() }
    }
}

const MODIFIERS: [&str; 12] = [
    "public",
    "private",
    "protected",
    "static",
    "final",
    "const",
    "pub",
    "export",
    "inline",
    "extern",
    "async",
    "abstract",
];

/// The first token from `at` on that is none of these words.
fn after_words(site: &Site, mut at: usize, words: &[&str]) -> usize {
    while words.contains(&site.text(at)) {
        at += 1;
    }
    at
}

/// `public static`
fn modifiers(site: &Site, at: usize) -> Option<Reading> {
    let end = after_words(site, at, &MODIFIERS);
    (end > at).then_some(Reading::as_written(end))
}

/// From an opening bracket to the one that closes it.
fn bracketed(site: &Site, at: usize, opener: TokenKind) -> Option<Reading> {
    if site.kind(at) != opener {
        return None;
    }
    Some(Reading::as_written(site.closer_of(at)? + 1))
}

/// What stands on this line before a `{` or a `:`, as `extends Animal` does.
fn header(site: &Site, at: usize) -> Option<Reading> {
    let is_end = |index: usize| {
        matches!(site.kind(index), OpenBrace | Colon | Semicolon | End) || site.starts_line(index)
    };
    (at..).find(|&index| is_end(index)).map(Reading::as_written)
}

/// Any number of `catch (e) { … }` and `finally { … }`.
fn handlers(site: &Site, mut at: usize) -> Option<Reading> {
    while ["catch", "except", "finally"].contains(&site.text(at)) {
        let block = (at..site.tokens.len()).find(|&index| site.kind(index) == OpenBrace)?;
        at = site.closer_of(block)? + 1;
    }
    Some(Reading::as_written(at))
}

/// A name as a struct has.
fn capitalised(site: &Site, at: usize) -> Option<Reading> {
    site.text(at).starts_with(char::is_uppercase).then_some(Reading::as_written(at + 1))
}

/// The `->` of `p->x`. That of a lambda has spaces around it.
fn tight_arrow(site: &Site, at: usize) -> Option<Reading> {
    let is_tight = site.kind(at) == Arrow && site.gap_before(at).is_empty();
    is_tight.then_some(Reading::as_written(at + 1))
}

/// The comparison of a counting loop, as the sign of a range.
fn limit(site: &Site, at: usize) -> Option<Reading> {
    match site.kind(at) {
        Less | Greater | BangEqual => Some(Reading::spelt(at + 1, "..", &[DotDot])),
        LessEqual | GreaterEqual => Some(Reading::spelt(at + 1, "..=", &[DotDotEqual])),
        _ => None,
    }
}

/// `i++`, `--i`, `i += 2` or `i = i - 2`, as what follows a range.
fn step(site: &Site, at: usize) -> Option<Reading> {
    let by = |sign: &str, start: usize| {
        let end = site.ends_of(table::nonterminal("Unary"), start).pop()?;
        let amount = format!("{sign}{}", Spelling::of(site, start..end).text);
        let text = if amount == "1" { String::new() } else { format!(" by {amount}") };
        Some(Reading::spelt(end, &text, &[]))
    };
    match [0, 1, 2, 3].map(|offset| site.kind(at + offset)) {
        [Name, Plus, Plus, _] | [Plus, Plus, Name, _] => Some(Reading::spelt(at + 3, "", &[])),
        [Name, Minus, Minus, _] | [Minus, Minus, Name, _] => {
            Some(Reading::spelt(at + 3, " by -1", &[]))
        }
        [Name, PlusEqual, ..] => by("", at + 2),
        [Name, MinusEqual, ..] => by("-", at + 2),
        [Name, Equal, Name, Plus] => by("", at + 4),
        [Name, Equal, Name, Minus] => by("-", at + 4),
        _ => None,
    }
}

/// `"{} of %d", a, b`, as an interpolated string.
fn format_string(site: &Site, at: usize) -> Option<Reading> {
    if site.kind(at) != TokenKind::String {
        return None;
    }
    let format = site.text(at);
    if let Some(text) = foreign::interpolation(format, &[]) {
        return Some(Reading::spelt(at + 1, &text, &[Name]));
    }
    let mut values = Vec::new();
    let mut end = at + 1;
    while site.kind(end) == Comma {
        let start = end + 1;
        end = site.ends_of(table::nonterminal("Expr"), start).pop()?;
        values.push(site.file.text_of(site.span_of(start..end)));
    }
    Some(Reading::spelt(end, &foreign::interpolation(format, &values)?, &[Name]))
}

/// The `2f` of `.2f`, as `2`.
fn digits(site: &Site, at: usize) -> Option<Reading> {
    let number = site.text(at).trim_end_matches('f');
    number.parse::<u8>().ok().map(|_| Reading::spelt(at + 1, number, &[Int]))
}
