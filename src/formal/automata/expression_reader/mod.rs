//! Reading a regular expression, by recursive descent over its `tokens`. Nothing is simplified.

mod classes;
mod doubts;
mod tokens;

use std::ops::Range;

use indexmap::IndexSet;

pub use self::classes::MAX_RANGE;
pub use self::tokens::Dialect;
use self::tokens::{Kind, Repeat, Token};
use super::expression::{Expression, Shape, one_or};
use crate::formal::remark::{Remark, Remarks};

const MAX_DEPTH: usize = 500;
/// The most in `x{n}`, and the most nodes that such a repetition may have when it is written out.
const MAX_COUNT: usize = 1000;
const MAX_REPEATED: usize = 200_000;

/// An expression that is cut into tokens. What `Σ` and `[^a]` mean is open until it is parsed.
pub struct Written {
    tokens: Vec<Token>,
}

/// Reads an expression whose alphabet is its own letters.
pub fn read(text: &str, dialect: Dialect) -> Result<Expression, Remark> {
    let written = Written::of(text, dialect, &mut Remarks::default())?;
    written.parse(&written.letters())
}

impl Written {
    pub fn of(text: &str, dialect: Dialect, remarks: &mut Remarks) -> Result<Written, Remark> {
        let tokens = tokens::scan(text, dialect, remarks)?;
        remarks.append(doubts::of(text, &tokens, dialect));
        Ok(Written { tokens })
    }

    /// Those that it names, also to rule them out.
    pub fn letters(&self) -> IndexSet<String> {
        let mut letters = IndexSet::new();
        for token in &self.tokens {
            match &token.kind {
                Kind::Letter(name) => {
                    letters.insert(name.clone());
                }
                Kind::AnyOf(members) | Kind::AnyBut(members) => {
                    letters.extend(members.iter().map(char::to_string))
                }
                _ => {}
            }
        }
        letters
    }

    /// The place of the first sign that depends on the alphabet.
    pub fn open_sign(&self) -> Option<Range<usize>> {
        let found = self.tokens.iter().find(|token| matches!(token.kind, Kind::AnyBut(_)))?;
        Some(found.place.clone())
    }

    pub fn parse(&self, alphabet: &IndexSet<String>) -> Result<Expression, Remark> {
        let mut parser = Parser { rest: &self.tokens, alphabet };
        let expression = parser.choice(0)?;
        match parser.rest.first() {
            None => Ok(expression),
            Some(stray) => Err(fault(stray, ')', "closes nothing")),
        }
    }
}

fn fault(token: &Token, sign: char, what: &str) -> Remark {
    Remark::new(token.place.clone(), format!("this `{sign}` {what}"))
        .help(format!("write `\\{sign}` for the letter"))
}

/// One level further in, for the part that starts with this token.
fn deeper(depth: usize, first: &Token) -> Result<usize, Remark> {
    if depth >= MAX_DEPTH {
        let message = format!("this expression is nested more than {MAX_DEPTH} deep");
        return Err(Remark::new(first.place.clone(), message));
    }
    Ok(depth + 1)
}

struct Parser<'a> {
    rest: &'a [Token],
    alphabet: &'a IndexSet<String>,
}

impl<'a> Parser<'a> {
    fn take_if(&mut self, is_wanted: impl Fn(&Kind) -> bool) -> Option<&'a Token> {
        if is_wanted(&self.rest.first()?.kind) { self.rest.split_off_first() } else { None }
    }

    /// choice → sequence ('|' sequence)*
    fn choice(&mut self, depth: usize) -> Result<Expression, Remark> {
        let mut alternatives = vec![self.sequence(depth)?];
        while self.take_if(|kind| *kind == Kind::Union).is_some() {
            alternatives.push(self.sequence(depth)?);
        }
        Ok(one_or(Shape::Choice, alternatives))
    }

    /// sequence → (repetition ('·'? repetition)*)?
    fn sequence(&mut self, depth: usize) -> Result<Expression, Remark> {
        let mut parts = Vec::new();
        while let Some(first) = self.take_if(|kind| !matches!(kind, Kind::Close | Kind::Union)) {
            let is_between = !parts.is_empty() && self.rest.first().is_some_and(Token::starts_atom);
            if first.kind != Kind::Concatenation || !is_between {
                parts.push(self.repetition(first, depth)?);
            }
        }
        Ok(one_or(Shape::Sequence, parts))
    }

    /// repetition → atom ('*' | '+' | '?' | exponent | '{' m ',' n '}')*
    fn repetition(&mut self, first: &Token, mut depth: usize) -> Result<Expression, Remark> {
        let mut expression = self.atom(first, depth)?;
        while let [operator @ Token { kind: Kind::Repeat(repeat), .. }, rest @ ..] = self.rest {
            self.rest = rest;
            depth = deeper(depth, first)?;
            expression = match *repeat {
                Repeat::Star => Shape::Star(expression).into(),
                Repeat::Plus => Shape::Plus(expression).into(),
                Repeat::Counted { least, most } => counted(expression, least, most, operator)?,
            };
        }
        Ok(expression)
    }

    /// atom → letter | 'ε' | '∅' | 'Σ' | class | '(' choice ')'
    fn atom(&mut self, first: &Token, depth: usize) -> Result<Expression, Remark> {
        match &first.kind {
            Kind::Letter(name) => Ok(Expression::letter(name)),
            Kind::Epsilon => Ok(Expression::epsilon()),
            Kind::AnyOf(members) => Ok(Shape::Choice(
                members.iter().map(|c| Expression::letter(&c.to_string())).collect(),
            )
            .into()),
            Kind::AnyBut(members) => {
                let is_left =
                    |name: &&String| !name.parse().is_ok_and(|c: char| members.contains(&c));
                let letters =
                    self.alphabet.iter().filter(is_left).map(|name| Expression::letter(name));
                Ok(Shape::Choice(letters.collect()).into())
            }
            Kind::Open => {
                let inner = self.choice(deeper(depth, first)?)?;
                self.take_if(|kind| *kind == Kind::Close)
                    .ok_or_else(|| fault(first, '(', "is never closed"))?;
                Ok(inner)
            }
            Kind::Repeat(_) => Err(fault(first, first.sign, "has nothing before it to repeat")),
            _ => Err(fault(first, first.sign, "does not stand between two parts")),
        }
    }
}

fn counted(
    inner: Expression,
    least: usize,
    most: Option<usize>,
    operator: &Token,
) -> Result<Expression, Remark> {
    let copies = most.unwrap_or(least);
    let message = if copies < least {
        "this repetition has its greater number first".to_owned()
    } else if copies > MAX_COUNT {
        format!("a repetition counts to {MAX_COUNT} at most")
    } else if copies > 1 && inner.size * copies > MAX_REPEATED {
        format!("written out, this repetition has more than {MAX_REPEATED} symbols")
    } else {
        return Ok(inner.repeated(least, most));
    };
    Err(Remark::new(operator.place.clone(), message))
}
