//! Reading a regular expression, by recursive descent. Nothing is simplified.

use std::ops::Range;

use indexmap::IndexSet;

use super::expression::{Expression, Shape, one_or};
use crate::formal::remark::Remark;

const MAX_DEPTH: usize = 500;
/// The most letters in a range such as `a-z`.
pub const MAX_RANGE: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Usual,
    PlusIsUnion,
    /// `+` is union, `!` is ε, and there are no other operators but `*`.
    Jflap,
}

impl Dialect {
    fn union_signs(self) -> &'static str {
        match self {
            Dialect::Usual => "|",
            Dialect::PlusIsUnion => "|+",
            Dialect::Jflap => "+",
        }
    }

    fn postfix_signs(self) -> &'static str {
        match self {
            Dialect::Usual => "*+?",
            Dialect::PlusIsUnion => "*?",
            Dialect::Jflap => "*",
        }
    }
}

pub fn read(text: &str, dialect: Dialect) -> Result<Expression, Remark> {
    let mut reader = Reader { text, at: 0, dialect };
    let expression = reader.choice(0)?;
    match reader.peek() {
        None => Ok(expression),
        Some(stray) => Err(stray.fault("this `)` closes nothing")),
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    dialect: Dialect,
}

/// A character, and where it stands.
#[derive(Clone, Copy)]
struct Sign {
    c: char,
    at: usize,
}

impl Sign {
    fn place(self) -> Range<usize> {
        self.at..self.at + self.c.len_utf8()
    }

    fn fault(self, message: &str) -> Remark {
        Remark::new(self.place(), message).help(format!("write `\\{}` for the letter", self.c))
    }

    /// One level further in, for the part that starts with this sign.
    fn deeper(self, depth: usize) -> Result<usize, Remark> {
        if depth >= MAX_DEPTH {
            let message = format!("this expression is nested more than {MAX_DEPTH} deep");
            return Err(Remark::new(self.place(), message));
        }
        Ok(depth + 1)
    }
}

/// A character between brackets.
#[derive(Clone, Copy, PartialEq)]
struct Member {
    c: char,
    is_escaped: bool,
}

const DASH: Member = Member { c: '-', is_escaped: false };
const CARET: Member = Member { c: '^', is_escaped: false };

impl Reader<'_> {
    fn next_char(&mut self) -> Option<char> {
        let c = self.text[self.at..].chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    /// The next character that is no space.
    fn peek(&mut self) -> Option<Sign> {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        Some(Sign { c: rest.chars().next()?, at: self.at })
    }

    fn take(&mut self, any_of: &str) -> Option<char> {
        if any_of.contains(self.peek()?.c) { self.next_char() } else { None }
    }

    /// choice → sequence ('|' sequence)*
    fn choice(&mut self, depth: usize) -> Result<Expression, Remark> {
        let mut alternatives = vec![self.sequence(depth)?];
        while self.take(self.dialect.union_signs()).is_some() {
            alternatives.push(self.sequence(depth)?);
        }
        Ok(one_or(Shape::Choice, alternatives))
    }

    /// sequence → repetition*
    fn sequence(&mut self, depth: usize) -> Result<Expression, Remark> {
        let mut parts = Vec::new();
        while let Some(first) = self.peek()
            && first.c != ')'
            && !self.dialect.union_signs().contains(first.c)
        {
            parts.push(self.repetition(first, depth)?);
        }
        Ok(one_or(Shape::Sequence, parts))
    }

    /// repetition → atom ('*' | '+' | '?')*
    fn repetition(&mut self, first: Sign, mut depth: usize) -> Result<Expression, Remark> {
        let mut expression = self.atom(first, depth)?;
        while let Some(operator) = self.take(self.dialect.postfix_signs()) {
            depth = first.deeper(depth)?;
            expression = Expression::from(match operator {
                '*' => Shape::Star(expression),
                '+' => Shape::Plus(expression),
                _ => Shape::Choice(vec![expression, Expression::epsilon()]),
            });
        }
        Ok(expression)
    }

    /// atom → letter | 'ε' | '∅' | '(' choice ')' | '[' class ']' | '⟨' name '⟩'
    fn atom(&mut self, first: Sign, depth: usize) -> Result<Expression, Remark> {
        let is_jflap = self.dialect == Dialect::Jflap;
        self.next_char();
        match first.c {
            '(' => {
                let inner = self.choice(first.deeper(depth)?)?;
                self.take(")").ok_or_else(|| first.fault("this `(` is never closed"))?;
                Ok(inner)
            }
            'ε' | 'ϵ' | 'λ' => Ok(Expression::epsilon()),
            '!' if is_jflap => Ok(Expression::epsilon()),
            '∅' => Ok(Expression::nothing()),
            '[' if !is_jflap => self.class(first),
            '⟨' => {
                let name: String =
                    self.members(first, '⟩')?.iter().map(|member| member.c).collect();
                Ok(Expression::letter(&name))
            }
            '\\' if !is_jflap => match self.next_char() {
                Some(escaped) => Ok(letter(escaped)),
                None => Err(first.fault("nothing follows this `\\`")),
            },
            c if self.dialect.postfix_signs().contains(c) => {
                Err(first.fault(&format!("this `{c}` has nothing before it to repeat")))
            }
            c => Ok(letter(c)),
        }
    }

    /// The characters up to a closing one. There is at least one.
    fn members(&mut self, opening: Sign, closing: char) -> Result<Vec<Member>, Remark> {
        let mut members = Vec::new();
        while let Some(c) = self.next_char() {
            if c == closing && members.is_empty() {
                return Err(Remark::new(opening.at..self.at, "these brackets are empty"));
            } else if c == closing {
                return Ok(members);
            } else if c == '\\' {
                members.extend(self.next_char().map(|c| Member { c, is_escaped: true }));
            } else {
                members.push(Member { c, is_escaped: false });
            }
        }
        Err(Remark::new(opening.at..self.at, format!("this is never closed by `{closing}`")))
    }

    /// class → (letter ('-' letter)?)+
    fn class(&mut self, opening: Sign) -> Result<Expression, Remark> {
        let mut members = self.members(opening, ']')?;
        members.retain(|member| member.is_escaped || !member.c.is_whitespace());
        if let [CARET, _, ..] = members[..] {
            let message = "a class cannot be negated, because an expression has no alphabet; \
                write `\\^` for the letter";
            return Err(Remark::new(opening.place(), message));
        }
        let mut letters = IndexSet::new();
        let mut rest = &members[..];
        while let Some(&Member { c: low, .. }) = rest.split_off_first() {
            let mut high = low;
            if let [DASH, end, after @ ..] = rest {
                high = end.c;
                rest = after;
            }
            if !(1..=MAX_RANGE).contains(&(low..=high).count()) {
                let message = format!(
                    "the range `{low}-{high}` must go upwards, over at most {MAX_RANGE} letters"
                );
                return Err(Remark::new(opening.place(), message));
            }
            letters.extend(low..=high);
        }
        Ok(Shape::Choice(letters.into_iter().map(letter).collect()).into())
    }
}

fn letter(c: char) -> Expression {
    Expression::letter(&c.to_string())
}
