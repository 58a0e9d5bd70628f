//! Regular expressions: reading, writing, and building them in their simplest form.

use std::fmt;
use std::iter::Peekable;
use std::rc::Rc;
use std::str::CharIndices;

use super::super::remark::Remark;
use crate::formal::stack::deeper;

const MAX_DEPTH: usize = 500;
const MAX_RANGE: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    pub shape: Rc<Shape>,
    /// The number of its nodes, written out. Parts are shared, so this can far exceed the memory.
    pub size: usize,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Shape {
    Letter(String),
    /// Of no parts, it is ε.
    Sequence(Vec<Expression>),
    /// Of no parts, it is ∅.
    Choice(Vec<Expression>),
    Star(Expression),
    Plus(Expression),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Usual,
    PlusIsUnion,
    /// `+` is union, `!` is ε, and there are no other operators but `*`.
    Jflap,
}

impl From<Shape> for Expression {
    fn from(shape: Shape) -> Expression {
        let size = shape.parts().iter().fold(1usize, |sum, part| sum.saturating_add(part.size));
        Expression { shape: Rc::new(shape), size }
    }
}

impl Shape {
    pub fn parts(&self) -> &[Expression] {
        match self {
            Shape::Letter(_) => &[],
            Shape::Sequence(parts) | Shape::Choice(parts) => parts,
            Shape::Star(part) | Shape::Plus(part) => std::slice::from_ref(part),
        }
    }
}

impl Expression {
    pub fn letter(name: &str) -> Expression {
        Shape::Letter(name.to_owned()).into()
    }

    pub fn epsilon() -> Expression {
        Shape::Sequence(Vec::new()).into()
    }

    pub fn nothing() -> Expression {
        Shape::Choice(Vec::new()).into()
    }

    pub fn sequence(parts: impl IntoIterator<Item = Expression>) -> Expression {
        let mut all = Vec::new();
        for part in parts {
            match &*part.shape {
                Shape::Sequence(inner) => all.extend(inner.iter().cloned()),
                Shape::Choice(none) if none.is_empty() => return part,
                // x x* is x⁺.
                Shape::Star(inner) if all.last() == Some(inner) => {
                    *all.last_mut().expect("it has one") = Shape::Plus(inner.clone()).into()
                }
                _ => all.push(part),
            }
        }
        if all.len() == 1 { all.remove(0) } else { Shape::Sequence(all).into() }
    }

    pub fn choice(parts: impl IntoIterator<Item = Expression>) -> Expression {
        let mut all: Vec<Expression> = Vec::new();
        for part in parts {
            let alternatives =
                if let Shape::Choice(inner) = &*part.shape { inner.clone() } else { vec![part] };
            alternatives.into_iter().for_each(|alternative| {
                if !all.contains(&alternative) {
                    all.push(alternative)
                }
            });
        }
        if all.len() == 1 { all.remove(0) } else { Shape::Choice(all).into() }
    }

    pub fn star(self) -> Expression {
        match &*self.shape {
            Shape::Sequence(none) | Shape::Choice(none) if none.is_empty() => Expression::epsilon(),
            Shape::Star(inner) | Shape::Plus(inner) => Shape::Star(inner.clone()).into(),
            Shape::Choice(parts) if parts.contains(&Expression::epsilon()) => Expression::choice(
                parts.iter().filter(|part| **part != Expression::epsilon()).cloned(),
            )
            .star(),
            _ => Shape::Star(self).into(),
        }
    }

    /// Reads an expression as it is written, with nothing simplified.
    pub fn read(text: &str, dialect: Dialect) -> Result<Expression, Remark> {
        let mut reader = Reader { chars: text.char_indices().peekable(), end: text.len(), dialect };
        let expression = reader.choice(0)?;
        reader.peek().map_or(Ok(expression), |(at, _)| {
            Err(Remark::new(at..at + 1, "this `)` closes nothing")
                .help("write `\\)` for the letter"))
        })
    }

    /// Writes it with each letter as `spell` says. `tightness` is 0 in a choice, 1 in a sequence and 2
    /// before a postfix operator.
    pub fn write(&self, out: &mut String, tightness: u8, spell: &mut dyn FnMut(&str) -> String) {
        let (parts, separator, own, suffix) = match &*self.shape {
            Shape::Letter(name) => return out.push_str(&spell(name)),
            Shape::Sequence(none) if none.is_empty() => return out.push('ε'),
            Shape::Choice(none) if none.is_empty() => return out.push('∅'),
            Shape::Choice(parts) => (&parts[..], "|", 0, ""),
            Shape::Sequence(parts) => (&parts[..], "", 1, ""),
            Shape::Star(_) => (self.shape.parts(), "", 2, "*"),
            Shape::Plus(_) => (self.shape.parts(), "", 2, "+"),
        };
        let is_bracketed = own < tightness || (own, tightness) == (2, 2);
        out.push_str(if is_bracketed { "(" } else { "" });
        for (index, part) in parts.iter().enumerate() {
            out.push_str(if index > 0 { separator } else { "" });
            deeper(|| part.write(out, own, spell));
        }
        out.extend([suffix, if is_bracketed { ")" } else { "" }]);
    }
}

/// A letter as it is written in an expression. A name of several characters stands in `⟨ ⟩`.
pub fn spell_letter(name: &str) -> String {
    match name.chars().collect::<Vec<_>>()[..] {
        [c] if c.is_whitespace() || "|*+?()[]\\εϵλ∅⟨:".contains(c) => format!("\\{c}"),
        [c] => c.to_string(),
        _ => format!("⟨{}⟩", name.replace('\\', "\\\\").replace('⟩', "\\⟩")),
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text, 0, &mut spell_letter);
        f.write_str(&text)
    }
}

struct Reader<'a> {
    chars: Peekable<CharIndices<'a>>,
    end: usize,
    dialect: Dialect,
}

impl Reader<'_> {
    fn peek(&mut self) -> Option<(usize, char)> {
        while self.chars.next_if(|(_, c)| c.is_whitespace()).is_some() {}
        self.chars.peek().copied()
    }

    fn take(&mut self, any_of: &str) -> Option<char> {
        self.peek();
        self.chars.next_if(|&(_, c)| any_of.contains(c)).map(|(_, c)| c)
    }

    /// The signs for union, and the postfix operators.
    fn operators(&self) -> (&'static str, &'static str) {
        match self.dialect {
            Dialect::Usual => ("|", "*+?"),
            Dialect::PlusIsUnion => ("|+", "*?"),
            Dialect::Jflap => ("+", "*"),
        }
    }

    /// choice → postfix* ('|' postfix*)*
    fn choice(&mut self, depth: usize) -> Result<Expression, Remark> {
        let (union, mut alternatives) = (self.operators().0, Vec::new());
        while alternatives.is_empty() || self.take(union).is_some() {
            let mut parts = Vec::new();
            while let Some((at, first)) =
                self.peek().filter(|&(_, c)| c != ')' && !union.contains(c))
            {
                parts.push(self.postfix(at, first, depth)?);
            }
            alternatives.push(if parts.len() == 1 {
                parts.remove(0)
            } else {
                Shape::Sequence(parts).into()
            });
        }
        Ok(if alternatives.len() == 1 {
            alternatives.remove(0)
        } else {
            Shape::Choice(alternatives).into()
        })
    }

    /// postfix → (letter | 'ε' | '∅' | '(' choice ')' | '[' class ']') ('*' | '+' | '?')*
    fn postfix(&mut self, at: usize, first: char, mut depth: usize) -> Result<Expression, Remark> {
        let (place, postfix, is_jflap) =
            (at..at + first.len_utf8(), self.operators().1, self.dialect == Dialect::Jflap);
        let fault = |message: String| {
            Remark::new(place.clone(), message).help(format!("write `\\{first}` for the letter"))
        };
        let too_deep = || {
            Remark::new(
                place.clone(),
                format!("this expression is nested more than {MAX_DEPTH} deep"),
            )
        };
        self.chars.next();
        let mut expression = match first {
            '(' if depth >= MAX_DEPTH => return Err(too_deep()),
            '(' => {
                let inner = self.choice(depth + 1)?;
                self.take(")")
                    .map(|_| inner)
                    .ok_or_else(|| fault("this `(` is never closed".into()))?
            }
            'ε' | 'ϵ' | 'λ' => Expression::epsilon(),
            '∅' => Expression::nothing(),
            _ if postfix.contains(first) => {
                return Err(fault(format!("this `{first}` has nothing before it to repeat")));
            }
            '!' if is_jflap => Expression::epsilon(),
            '[' if !is_jflap => self.class(at)?,
            '⟨' => Expression::letter(
                &self.until('⟩', at)?.iter().map(|member| member.0).collect::<String>(),
            ),
            '\\' if !is_jflap => Expression::letter(
                &self
                    .chars
                    .next()
                    .ok_or_else(|| fault("nothing follows this `\\`".into()))?
                    .1
                    .to_string(),
            ),
            _ => Expression::letter(&first.to_string()),
        };
        while let Some(operator) = self.take(postfix) {
            depth += 1;
            expression = match operator {
                _ if depth > MAX_DEPTH => return Err(too_deep()),
                '*' => Shape::Star(expression),
                '+' => Shape::Plus(expression),
                _ => Shape::Choice(vec![expression, Expression::epsilon()]),
            }
            .into();
        }
        Ok(expression)
    }

    /// The characters up to a closing one, and whether each was escaped. There is at least one.
    fn until(&mut self, closing: char, opened: usize) -> Result<Vec<(char, bool)>, Remark> {
        let mut members = Vec::new();
        while let Some((at, c)) = self.chars.next() {
            match c {
                _ if c == closing && members.is_empty() => {
                    return Err(Remark::new(opened..at + c.len_utf8(), "these brackets are empty"));
                }
                _ if c == closing => return Ok(members),
                '\\' => members.extend(self.chars.next().map(|(_, escaped)| (escaped, true))),
                _ => members.push((c, false)),
            }
        }
        Err(Remark::new(opened..self.end, format!("this is never closed by `{closing}`")))
    }

    fn class(&mut self, opened: usize) -> Result<Expression, Remark> {
        let members: Vec<_> = self
            .until(']', opened)?
            .into_iter()
            .filter(|&(c, is_escaped)| is_escaped || !c.is_whitespace())
            .collect();
        let fault = |message: String| Err(Remark::new(opened..opened + 1, message));
        let (mut letters, mut rest) = (indexmap::IndexSet::new(), &members[..]);
        if members.len() > 1 && members[0] == ('^', false) {
            return fault("a class cannot be negated, because an expression has no alphabet; write `\\^` for the letter".into());
        }
        while let [(low, _), after @ ..] = rest {
            let (high, after) = if let [('-', false), (high, _), after @ ..] = after {
                (high, after)
            } else {
                (low, after)
            };
            if !(1..=MAX_RANGE).contains(&(*low..=*high).count()) {
                return fault(format!(
                    "the range `{low}-{high}` must go upwards, over at most {MAX_RANGE} letters"
                ));
            }
            letters.extend(*low..=*high);
            rest = after;
        }
        Ok(Shape::Choice(letters.iter().map(|c| Expression::letter(&c.to_string())).collect())
            .into())
    }
}
