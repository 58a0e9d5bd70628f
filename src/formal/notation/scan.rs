//! The lexemes of a grammar file.

use std::ops::Range;

use super::Remark;

pub const ARROWS: [&str; 7] = ["::=", "-->", "->", "→", "⟶", "=>", "⇒"];
pub const EPSILONS: [&str; 6] = ["ε", "ϵ", "λ", "eps", "epsilon", "%empty"];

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
    /// One of EBNF's `( ) [ ] { } * + ?`, or a `;` or `.` that ends a rule.
    Operator(char),
    LineEnd,
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    pub place: Range<usize>,
}

/// The characters that are operators in EBNF, and so must be quoted to be terminals.
pub const EBNF_OPERATORS: &str = "()[]{}*+?;";

/// Splits `text` into lexemes. The characters in `operators` stand for themselves.
pub fn scan(text: &str, operators: &str) -> Result<Vec<Lexeme>, Remark> {
    let mut lexemes = Vec::new();
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let (kind, length) = if c == '\n' {
            (Some(Kind::LineEnd), 1)
        } else if c.is_whitespace() {
            (None, c.len_utf8())
        } else if c == '#' || (rest.starts_with("//") && starts_line(&lexemes)) {
            (None, rest.find('\n').unwrap_or(rest.len()))
        } else if let Some((kind, length)) = punctuation(rest, operators) {
            (Some(kind), length)
        } else if let Some((name, length)) = quoted(rest) {
            let kind =
                if name.is_empty() { Kind::Epsilon } else { Kind::Symbol(name, Style::Quoted) };
            (Some(kind), length)
        } else if let Some(length) = angled(rest) {
            (Some(Kind::Symbol(rest[..length].to_owned(), Style::Angled)), length)
        } else {
            let word = &rest[..bare(rest, operators)];
            check_bare(word, at)?;
            let kind = match word {
                "∅" => Kind::Nothing,
                _ if EPSILONS.contains(&word) => Kind::Epsilon,
                _ => Kind::Symbol(word.to_owned(), Style::Bare),
            };
            (Some(kind), word.len())
        };
        lexemes.extend(kind.map(|kind| Lexeme { kind, place: at..at + length }));
        at += length;
    }
    Ok(lexemes)
}

fn starts_line(before: &[Lexeme]) -> bool {
    before.last().is_none_or(|lexeme| lexeme.kind == Kind::LineEnd)
}

fn punctuation(text: &str, operators: &str) -> Option<(Kind, usize)> {
    if let Some(arrow) = ARROWS.iter().find(|&arrow| text.starts_with(arrow)) {
        return Some((Kind::Arrow, arrow.len()));
    }
    match text.chars().next()? {
        c @ ('|' | '∣') => Some((Kind::Bar, c.len_utf8())),
        c if operators.contains(c) => Some((Kind::Operator(c), c.len_utf8())),
        _ => None,
    }
}

/// The name between quotes that close on the same line, and the length of the whole.
pub fn quoted(text: &str) -> Option<(String, usize)> {
    let mut chars = text.char_indices().peekable();
    let closing = match chars.next()?.1 {
        quote @ ('\'' | '"') => quote,
        '‘' => '’',
        '“' => '”',
        _ => return None,
    };
    let mut name = String::new();
    while let Some((at, c)) = chars.next() {
        let next = chars.peek().map(|&(_, next)| next);
        let escaped = match (c, next) {
            ('\n', _) => return None,
            _ if c == closing => return Some((name, at + c.len_utf8())),
            // A lone backslash between quotes is taken at its word.
            ('\\', Some(next))
                if name.is_empty() && next == closing && ends_word(&text[at + 2..]) =>
            {
                None
            }
            ('\\', Some('n')) => Some('\n'),
            ('\\', Some('t')) => Some('\t'),
            ('\\', Some('r')) => Some('\r'),
            ('\\', Some(next @ ('\\' | '\'' | '"'))) => Some(next),
            _ => None,
        };
        name.push(escaped.unwrap_or(c));
        if escaped.is_some() {
            chars.next();
        }
    }
    None
}

fn ends_word(rest: &str) -> bool {
    rest.chars().next().is_none_or(char::is_whitespace)
}

/// The length of a name such as `<if statement>` at the start of `text`.
pub fn angled(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    let end = inside.find(['>', '<', '|', '\n', '#'])?;
    let name = &inside[..end];
    let is_name = name.starts_with(char::is_alphanumeric) && !name.ends_with([' ', '-', '=']);
    (is_name && inside[end..].starts_with('>')).then_some(end + 2)
}

fn bare(text: &str, operators: &str) -> usize {
    let ends = |&(at, c): &(usize, char)| {
        let rest = &text[at..];
        c.is_whitespace() || punctuation(rest, operators).is_some() || angled(rest).is_some()
    };
    text.char_indices().skip(1).find(ends).map_or(text.len(), |(at, _)| at)
}

fn check_bare(word: &str, at: usize) -> Result<(), Remark> {
    let place = at..at + word.len();
    if word.len() > 1 && word.starts_with(['\'', '"']) {
        return Err(Remark::new(place, "this quote is not closed on its line"));
    }
    if word.contains(char::is_control) {
        return Err(Remark::new(place, "a control character cannot be part of a symbol"));
    }
    match ["–>", "—>", "−>", "‐>", "‑>"].iter().find(|&arrow| word.contains(arrow)) {
        Some(arrow) => {
            Err(Remark::new(place, format!("`{arrow}` is written with a typographic dash"))
                .help("the arrow is `->`, with a plain hyphen"))
        }
        None => Ok(()),
    }
}
