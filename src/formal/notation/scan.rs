//! The lexemes of a grammar file.

use std::ops::Range;

use super::quotes::{Quoted, quoted};
use super::signs::{BARS, EPSILONS, arrow, is_space};
use crate::formal::remark::Remark;

/// How a symbol is written, which has a say in whether it is a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Bare,
    Quoted,
    Angled,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Symbol(String, Style),
    Epsilon,
    /// `∅`, for a nonterminal with no alternatives.
    Nothing,
    Arrow,
    Bar,
    /// One of EBNF's `( ) [ ] { } * + ?`, or the `;` that ends a rule.
    Operator(char),
    /// An exponent such as `²`.
    Power(usize),
    LineEnd,
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    pub place: Range<usize>,
}

impl Lexeme {
    /// A piece of a bare word, which starts at `start`.
    pub fn of_word(text: &str, start: usize) -> Lexeme {
        let kind = if EPSILONS.contains(&text) {
            Kind::Epsilon
        } else {
            Kind::Symbol(text.to_owned(), Style::Bare)
        };
        Lexeme { kind, place: start..start + text.len() }
    }

    /// Its text, if it is a symbol without quotes or brackets.
    pub fn bare(&self) -> Option<&str> {
        match &self.kind {
            Kind::Symbol(text, Style::Bare) => Some(text),
            _ => None,
        }
    }
}

/// The characters that are operators in EBNF, and so must be quoted to be terminals.
pub const EBNF_OPERATORS: &str = "()[]{}*+?;";
pub const NO_OPERATORS: &str = "";

/// From the start of the first lexeme to the end of the last.
pub fn place_of(lexemes: &[Lexeme]) -> Range<usize> {
    lexemes[0].place.start..lexemes[lexemes.len() - 1].place.end
}

pub fn starts_alternative(lexemes: &[Lexeme], at: usize) -> bool {
    let before = lexemes[..at].iter().rfind(|lexeme| lexeme.kind != Kind::LineEnd);
    before.is_some_and(|lexeme| matches!(lexeme.kind, Kind::Arrow | Kind::Bar))
}

pub fn ends_alternative(lexemes: &[Lexeme], at: usize) -> bool {
    let is_end =
        |next: &Lexeme| matches!(next.kind, Kind::Bar | Kind::LineEnd | Kind::Operator(';'));
    lexemes.get(at + 1).is_none_or(is_end)
}

/// Whether a lexeme is a whole alternative.
pub fn stands_alone(lexemes: &[Lexeme], at: usize) -> bool {
    starts_alternative(lexemes, at) && ends_alternative(lexemes, at)
}

/// Splits `text` into lexemes. The characters in `operators` stand for themselves.
pub fn scan(text: &str, operators: &str) -> Result<Vec<Lexeme>, Remark> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let starts_line = lexemes.last().is_none_or(|last| last.kind == Kind::LineEnd);
        if is_space(c) && c != '\n' {
            at += c.len_utf8();
        } else if c == '#' || (starts_line && rest.starts_with("//")) {
            at += rest.find('\n').unwrap_or(rest.len());
        } else {
            let (kind, length) = lexeme(rest, operators).map_err(|error| error.shifted(at))?;
            lexemes.push(Lexeme { kind, place: at..at + length });
            at += length;
        }
    }
    Ok(lexemes)
}

/// The lexeme at the start of `text`, and its length.
fn lexeme(text: &str, operators: &str) -> Result<(Kind, usize), Remark> {
    if text.starts_with('\n') {
        return Ok((Kind::LineEnd, 1));
    }
    if let Some(found) = punctuation(text, operators) {
        return Ok(found);
    }
    if let Some(Quoted { text: name, length }) = quoted(text) {
        let kind = if name.is_empty() { Kind::Epsilon } else { Kind::Symbol(name, Style::Quoted) };
        return Ok((kind, length));
    }
    if let Some(name) = angled(text) {
        return Ok((Kind::Symbol(name.to_owned(), Style::Angled), name.len()));
    }
    let word = bare(text, operators);
    check_bare(word)?;
    let kind = match word {
        "∅" => Kind::Nothing,
        _ if EPSILONS.contains(&word) => Kind::Epsilon,
        _ => Kind::Symbol(word.to_owned(), Style::Bare),
    };
    Ok((kind, word.len()))
}

fn punctuation(text: &str, operators: &str) -> Option<(Kind, usize)> {
    if let Some(arrow) = arrow(text) {
        return Some((Kind::Arrow, arrow.len()));
    }
    match text.chars().next()? {
        c if BARS.contains(&c) => Some((Kind::Bar, c.len_utf8())),
        c if operators.contains(c) => Some((Kind::Operator(c), c.len_utf8())),
        _ => None,
    }
}

/// A name such as `<if statement>` at the start of `text`, with its brackets.
fn angled(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?;
    let (name, after) = inside.split_at(inside.find(['>', '<', '|', '\n', '#'])?);
    let rest = after.strip_prefix('>')?;
    let is_name = name.starts_with(char::is_alphanumeric) && !name.ends_with([' ', '-', '=']);
    is_name.then_some(&text[..text.len() - rest.len()])
}

/// The word at the start of `text`, up to a space or anything that is a lexeme by itself.
fn bare<'a>(text: &'a str, operators: &str) -> &'a str {
    for (at, c) in text.char_indices().skip(1) {
        let rest = &text[at..];
        if is_space(c) || punctuation(rest, operators).is_some() || angled(rest).is_some() {
            return &text[..at];
        }
    }
    text
}

fn check_bare(word: &str) -> Result<(), Remark> {
    let place = 0..word.len();
    if word.len() > 1 && word.starts_with(['\'', '"']) {
        return Err(Remark::new(place, "this quote is not closed on its line"));
    }
    if word.contains(char::is_control) {
        return Err(Remark::new(place, "a control character cannot be part of a symbol"));
    }
    Ok(())
}
