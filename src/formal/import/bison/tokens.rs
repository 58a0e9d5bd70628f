//! The tokens of a Bison file, without its comments, its prologue, its `<types>` and its `[labels]`.

use std::ops::Range;

use crate::formal::import::code;
use crate::formal::remark::Remark;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Name,
    Character,
    String,
    Number,
    Directive,
    /// An action, a predicate, or the code that a directive takes.
    Code,
    Colon,
    Bar,
    Semicolon,
    /// `%%`
    Section,
    Other,
}

pub struct Token {
    pub kind: Kind,
    /// A literal's is without quotes. Only a character's escapes are read, for Bison tells strings apart by
    /// their spelling.
    pub text: String,
    pub place: Range<usize>,
}

impl Token {
    pub fn is_symbol(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Character | Kind::String)
    }

    pub fn number(&self) -> Option<usize> {
        match self.text.strip_prefix("0x").or(self.text.strip_prefix("0X")) {
            Some(digits) => usize::from_str_radix(digits, 16).ok(),
            None => self.text.parse().ok(),
        }
    }
}

/// The tokens up to the second `%%`, after which there is only code.
pub fn tokens(text: &str) -> Result<Vec<Token>, Remark> {
    let mut tokens = Vec::new();
    let mut is_past_declarations = false;
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(length) = skipped(first, rest).map_err(|error| error.shifted(at))? {
            at += length;
            continue;
        }
        let (kind, length) = kind_and_length(first, rest).map_err(|error| error.shifted(at))?;
        if kind == Kind::Section {
            if is_past_declarations {
                break;
            }
            is_past_declarations = true;
        }
        tokens.push(Token { kind, text: meaning(kind, &rest[..length]), place: at..at + length });
        at += length;
    }
    Ok(tokens)
}

fn closed(length: Option<usize>, what: &str) -> Result<usize, Remark> {
    length.ok_or_else(|| Remark::new(0..1, format!("this {what} is never closed")))
}

/// The length of what stands at the start of `text`, if it is no token.
fn skipped(first: char, text: &str) -> Result<Option<usize>, Remark> {
    Ok(Some(match first {
        _ if first.is_whitespace() || first == ',' => first.len_utf8(),
        '#' => text.find('\n').unwrap_or(text.len()),
        '<' => closed(code::tag_length(text), "bracket")?,
        '[' => closed(text.find(']').map(|at| at + 1), "bracket")?,
        '%' if text.starts_with("%{") => closed(code::prologue_length(text), "prologue")?,
        _ => return Ok(code::comment_length(text)),
    }))
}

fn kind_and_length(first: char, text: &str) -> Result<(Kind, usize), Remark> {
    let is_in_name = |c: char| c.is_alphanumeric() || "_.-".contains(c);
    let word = || text.len() - text[first.len_utf8()..].trim_start_matches(is_in_name).len();
    Ok(match first {
        ':' => (Kind::Colon, 1),
        '|' => (Kind::Bar, 1),
        ';' => (Kind::Semicolon, 1),
        // A lone backslash is no C, but people write it.
        '\'' if text.starts_with("'\\' ") => (Kind::Character, "'\\'".len()),
        '\'' => (Kind::Character, closed(code::literal_length(text), "quote")?),
        '"' => (Kind::String, closed(code::literal_length(text), "quote")?),
        '_' if text.starts_with("_(\"") => (Kind::String, closed(translated(text), "bracket")?),
        '{' => (Kind::Code, closed(code::braces_length(text), "action")?),
        '%' if text.starts_with("%?") => (Kind::Code, closed(predicate(text), "predicate")?),
        '%' if text.starts_with("%%") => (Kind::Section, 2),
        '%' => (Kind::Directive, word()),
        '0'..='9' => (Kind::Number, word()),
        _ if first.is_alphabetic() || "_.".contains(first) => (Kind::Name, word()),
        _ => (Kind::Other, first.len_utf8()),
    })
}

/// The length of `_("text")`.
fn translated(text: &str) -> Option<usize> {
    let end = "_(".len() + code::literal_length(text.strip_prefix("_(")?)?;
    text[end..].starts_with(')').then_some(end + 1)
}

/// The length of `%?{ test }`.
fn predicate(text: &str) -> Option<usize> {
    let braces =
        Some(text.strip_prefix("%?")?.trim_start()).filter(|rest| rest.starts_with('{'))?;
    Some(text.len() - braces.len() + code::braces_length(braces)?)
}

fn meaning(kind: Kind, written: &str) -> String {
    let between = |margin: usize, end_margin: usize| &written[margin..written.len() - end_margin];
    match kind {
        Kind::Character => code::unescaped(between(1, 1)),
        Kind::String if written.starts_with('_') => between("_(\"".len(), "\")".len()).to_owned(),
        Kind::String => between(1, 1).to_owned(),
        // `%expect_rr` is an old spelling of `%expect-rr`.
        Kind::Directive => written.replace('_', "-"),
        Kind::Code => "{…}".to_owned(),
        _ => written.to_owned(),
    }
}
