//! The tokens of an expression, in the spellings of textbooks, of LaTeX and of programming languages.

use std::ops::Range;

use indexmap::IndexSet;

use super::classes;
use crate::formal::latex;
use crate::formal::notation::signs::{
    BARS, CONCATENATIONS, EMPTY_SETS, Exponent, SIGMAS, STARS, UNIONS, exponent, is_epsilon,
    is_space, upright,
};
use crate::formal::remark::{Remark, Remarks};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Usual,
    PlusIsUnion,
    /// `+` is union, `!` is ε, and there are no other operators but `*`.
    Jflap,
}

#[derive(PartialEq, Eq)]
pub enum Kind {
    Letter(String),
    Epsilon,
    /// Of no letters, it is ∅.
    AnyOf(IndexSet<char>),
    /// Of no letters, it is Σ.
    AnyBut(IndexSet<char>),
    Union,
    Concatenation,
    Open,
    Close,
    Repeat(Repeat),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeat {
    Star,
    Plus,
    Counted { least: usize, most: Option<usize> },
}

pub struct Token {
    pub kind: Kind,
    /// Its first character.
    pub sign: char,
    pub place: Range<usize>,
}

impl Token {
    pub fn starts_atom(&self) -> bool {
        !matches!(self.kind, Kind::Union | Kind::Concatenation | Kind::Close | Kind::Repeat(_))
    }

    pub fn ends_atom(&self) -> bool {
        !matches!(self.kind, Kind::Union | Kind::Concatenation | Kind::Open)
    }

    /// The letter, if it is written as itself.
    pub fn bare_letter(&self) -> Option<char> {
        let is_bare =
            matches!(self.kind, Kind::Letter(_)) && self.place.len() == self.sign.len_utf8();
        is_bare.then_some(self.sign)
    }
}

/// A token at the start of a text, and its length.
type Found = (Kind, usize);

pub fn scan(text: &str, dialect: Dialect, remarks: &mut Remarks) -> Result<Vec<Token>, Remark> {
    let mut scanner = Scanner { dialect, tokens: Vec::new(), has_sets: false, is_in_set: false };
    let mut at = 0;
    while let Some(sign) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(length) = skipped(sign, rest) {
            at += length;
            continue;
        }
        let (kind, length) = scanner.token(sign, rest).map_err(|error| error.shifted(at))?;
        let place = at..at + length;
        if sign == '[' && length > 1 {
            remarks.notes.extend(classes::doubt(&rest[..length]).map(|note| note.shifted(at)));
        }
        scanner.tokens.push(Token { kind, sign, place });
        at += length;
    }
    Ok(scanner.tokens)
}

/// The length of a space, of a comment on a line of its own, or of what LaTeX has for sizes and spaces.
fn skipped(first: char, text: &str) -> Option<usize> {
    if let Some(comment) = text.strip_prefix("\n# ") {
        return Some(text.len() - comment.len() + comment.find('\n').unwrap_or(comment.len()));
    }
    match latex::command(text) {
        Some(name @ ("left" | "right")) => Some(1 + name.len()),
        _ => is_space(first).then_some(first.len_utf8()),
    }
}

/// What a character means wherever it stands, if it is no letter.
fn of_sign(c: char) -> Option<Kind> {
    Some(match c {
        '(' => Kind::Open,
        ')' => Kind::Close,
        _ if BARS.contains(&c) || UNIONS.contains(&c) => Kind::Union,
        _ if CONCATENATIONS.contains(&c) => Kind::Concatenation,
        _ if STARS.contains(&c) => Kind::Repeat(Repeat::Star),
        _ if EMPTY_SETS.contains(&c) => Kind::AnyOf(IndexSet::new()),
        _ if SIGMAS.contains(&c) => Kind::AnyBut(IndexSet::new()),
        _ if is_epsilon(&c.to_string()) => Kind::Epsilon,
        _ => return None,
    })
}

struct Scanner {
    dialect: Dialect,
    tokens: Vec<Token>,
    /// Whether there has been a set such as `{a,b}`.
    has_sets: bool,
    is_in_set: bool,
}

impl Scanner {
    fn token(&mut self, first: char, text: &str) -> Result<Found, Remark> {
        let follows_atom = self.tokens.last().is_some_and(Token::ends_atom);
        let kind = match first {
            '+' if self.dialect == Dialect::Usual => Kind::Repeat(Repeat::Plus),
            '+' => Kind::Union,
            '⟨' => {
                return classes::long_name(text).map(|(name, length)| (Kind::Letter(name), length));
            }
            _ if self.dialect == Dialect::Jflap => match first {
                '!' => Kind::Epsilon,
                '(' | ')' | '*' | 'ε' | 'ϵ' | 'λ' | '∅' => {
                    of_sign(first).expect("each is a sign")
                }
                _ => Kind::Letter(first.into()),
            },
            '?' => Kind::Repeat(Repeat::Counted { least: 0, most: Some(1) }),
            '(' if text.starts_with("(?") => return group(text),
            ',' if self.is_in_set => Kind::Union,
            '}' if self.is_in_set => {
                self.is_in_set = false;
                Kind::Close
            }
            '[' => return class(text),
            '\\' => return escape(text),
            '{' if let Some(found) = self.braces(text, follows_atom) => return Ok(found),
            _ if follows_atom && let Some((exponent, length)) = exponent(text) => {
                return Ok((Kind::Repeat(repeat_of(exponent, length)?), length));
            }
            _ => of_sign(first).unwrap_or(Kind::Letter(upright(first).into())),
        };
        Ok((kind, first.len_utf8()))
    }

    /// A count such as `{2,3}`, or the start of a set such as `{a,bc}`. Binary numbers make a set if it
    /// is repeated, if it has nothing to repeat, or after another set.
    fn braces(&mut self, text: &str, follows_atom: bool) -> Option<Found> {
        const LONGEST: usize = 200;
        let length = text.bytes().take(LONGEST).position(|byte| byte == b'}')? + 1;
        let members = Vec::from_iter(text[1..length - 1].split(',').map(str::trim));
        let are_all = |test: fn(char) -> bool| {
            members.iter().all(|it| !it.is_empty() && it.chars().all(test))
        };
        let is_repeated = text[length..].starts_with(STARS) || exponent(&text[length..]).is_some();
        let is_binary = are_all(|c| c == '0' || c == '1')
            && (self.has_sets || (is_repeated && members.len() > 1));
        if follows_atom
            && !is_binary
            && let Some(repeat) = count(&members)
        {
            return Some((Kind::Repeat(repeat), length));
        }
        self.is_in_set = are_all(char::is_alphanumeric) && (members.len() > 1 || self.has_sets);
        self.has_sets |= self.is_in_set;
        self.is_in_set.then_some((Kind::Open, 1))
    }
}

/// `{n}`, `{m,n}`, `{m,}` or `{,n}`
fn count(numbers: &[&str]) -> Option<Repeat> {
    let number = |text: &str| {
        let is_a_number = !text.is_empty() && text.chars().all(|c| c.is_ascii_digit());
        is_a_number.then(|| text.parse().unwrap_or(usize::MAX))
    };
    Some(match *numbers {
        [times] => Repeat::Counted { least: number(times)?, most: number(times) },
        [least, ""] => Repeat::Counted { least: number(least)?, most: None },
        ["", most] => Repeat::Counted { least: 0, most: Some(number(most)?) },
        [least, most] => Repeat::Counted { least: number(least)?, most: Some(number(most)?) },
        _ => return None,
    })
}

fn repeat_of(exponent: Exponent, length: usize) -> Result<Repeat, Remark> {
    match exponent {
        Exponent::Star => Ok(Repeat::Star),
        Exponent::Plus => Ok(Repeat::Plus),
        Exponent::Number(times) => Ok(Repeat::Counted { least: times, most: Some(times) }),
        Exponent::Variable => {
            Err(Remark::new(0..length, "an expression cannot have a variable as an exponent")
                .help("`*` is any number of times; for aⁿbⁿ it takes a grammar"))
        }
    }
}

fn group(text: &str) -> Result<Found, Remark> {
    if text.starts_with("(?:") {
        return Ok((Kind::Open, "(?:".len()));
    }
    let message = "an expression has no look-around, flags or named groups";
    Err(Remark::new(0.."(?".len(), message).help("write `\\?` for the letter"))
}

fn class(text: &str) -> Result<Found, Remark> {
    let (class, length) = classes::in_brackets(text)?;
    Ok((of_class(class), length))
}

fn of_class(class: classes::Class) -> Kind {
    if class.is_negated { Kind::AnyBut(class.members) } else { Kind::AnyOf(class.members) }
}

fn escape(text: &str) -> Result<Found, Remark> {
    if let Some(name) = latex::command(text)
        && let Some(kind) = latex::sign(name).and_then(|sign| of_sign(sign.parse().ok()?))
    {
        return Ok((kind, 1 + name.len()));
    }
    if let Some(class) = classes::shorthand(text) {
        return Ok((of_class(class), "\\d".len()));
    }
    let nothing =
        || Remark::new(0..1, "nothing follows this `\\`").help("write `\\\\` for the letter");
    let (c, length) = classes::escaped(text).ok_or_else(nothing)?;
    Ok((Kind::Letter(c.into()), length))
}
