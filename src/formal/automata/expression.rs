//! Regular expressions, and building them in their simplest form.

use std::rc::Rc;

use crate::formal::stack::deeper;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expression {
    pub shape: Rc<Shape>,
    /// The number of its nodes, written out. Parts are shared, so this can far exceed the memory.
    pub size: usize,
    /// About how long it is in writing, where many letters to choose from are one class.
    pub weight: usize,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Letter(String),
    /// Of no parts, it is ε.
    Sequence(Vec<Expression>),
    /// Of no parts, it is ∅.
    Choice(Vec<Expression>),
    Star(Expression),
    Plus(Expression),
}

impl From<Shape> for Expression {
    fn from(shape: Shape) -> Expression {
        let below = match &shape {
            Shape::Letter(_) => 0,
            Shape::Sequence(parts) | Shape::Choice(parts) => {
                parts.iter().map(|part| part.size).fold(0, usize::saturating_add)
            }
            Shape::Star(part) | Shape::Plus(part) => part.size,
        };
        Expression { size: below.saturating_add(1), weight: shape.weight(), shape: Rc::new(shape) }
    }
}

impl Shape {
    /// A sign counts as much as a letter.
    fn weight(&self) -> usize {
        const WEIGHT_OF_A_CLASS: usize = "[a-z]|".len();
        let in_brackets = |part: &Expression, is_needed: bool| {
            part.weight.saturating_add(2 * usize::from(is_needed))
        };
        match self {
            Shape::Letter(_) => 1,
            Shape::Sequence(parts) => {
                let weights = parts
                    .iter()
                    .map(|part| in_brackets(part, matches!(*part.shape, Shape::Choice(_))));
                weights.fold(0, usize::saturating_add).max(1)
            }
            Shape::Choice(parts) => {
                let letters = parts.iter().filter(|part| part.as_letter().is_some()).count();
                let others = parts.iter().filter(|part| part.as_letter().is_none());
                let weights = others.map(|part| part.weight.saturating_add(1));
                weights.fold(WEIGHT_OF_A_CLASS.min(2 * letters), usize::saturating_add).max(2) - 1
            }
            Shape::Star(part) | Shape::Plus(part) => {
                in_brackets(part, part.as_letter().is_none()).saturating_add(1)
            }
        }
    }
}

/// The only one of some parts, or else all of them in a shape.
pub fn one_or(shape: fn(Vec<Expression>) -> Shape, mut parts: Vec<Expression>) -> Expression {
    if parts.len() == 1 { parts.remove(0) } else { shape(parts).into() }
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

    pub fn as_letter(&self) -> Option<&str> {
        match &*self.shape {
            Shape::Letter(name) => Some(name),
            _ => None,
        }
    }

    /// The parts of a sequence, or else itself.
    pub fn factors(&self) -> &[Expression] {
        match &*self.shape {
            Shape::Sequence(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The parts of a choice, or else itself.
    pub fn alternatives(&self) -> &[Expression] {
        match &*self.shape {
            Shape::Choice(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Whether it matches the empty word.
    pub fn is_nullable(&self) -> bool {
        deeper(|| match &*self.shape {
            Shape::Letter(_) => false,
            Shape::Sequence(parts) => parts.iter().all(Expression::is_nullable),
            Shape::Choice(parts) => parts.iter().any(Expression::is_nullable),
            Shape::Star(_) => true,
            Shape::Plus(inner) => inner.is_nullable(),
        })
    }

    pub fn is_epsilon(&self) -> bool {
        matches!(&*self.shape, Shape::Sequence(parts) if parts.is_empty())
    }

    pub fn is_nothing(&self) -> bool {
        matches!(&*self.shape, Shape::Choice(parts) if parts.is_empty())
    }

    /// It uses that x ε = x, x ∅ = ∅ and x x* = x⁺.
    pub fn sequence(parts: impl IntoIterator<Item = Expression>) -> Expression {
        let mut all = Vec::new();
        for part in parts {
            match &*part.shape {
                _ if part.is_nothing() => return part,
                Shape::Sequence(inner) => all.extend(inner.iter().cloned()),
                Shape::Star(inner) if all.last() == Some(inner) => {
                    all.pop();
                    all.push(Shape::Plus(inner.clone()).into());
                }
                _ => all.push(part),
            }
        }
        one_or(Shape::Sequence, all)
    }

    /// It uses that x | ∅ = x and x | x = x.
    pub fn choice(parts: impl IntoIterator<Item = Expression>) -> Expression {
        let mut all = Vec::new();
        for part in parts {
            for alternative in part.alternatives() {
                if !all.contains(alternative) {
                    all.push(alternative.clone());
                }
            }
        }
        one_or(Shape::Choice, all)
    }

    /// It uses that ε* = ∅* = ε, and that (x*)*, (x⁺)* and (x | ε)* are x*.
    pub fn star(self) -> Expression {
        match &*self.shape {
            _ if self.is_epsilon() || self.is_nothing() => Expression::epsilon(),
            Shape::Star(inner) | Shape::Plus(inner) => Shape::Star(inner.clone()).into(),
            Shape::Choice(parts) if parts.iter().any(Expression::is_epsilon) => {
                Expression::choice(parts.iter().filter(|part| !part.is_epsilon()).cloned()).star()
            }
            _ => Shape::Star(self).into(),
        }
    }

    /// From `least` to `most` times in a row. Each number of times has one reading: x{1,3} is x(x(x)?)?.
    pub fn repeated(self, least: usize, most: Option<usize>) -> Expression {
        let mut parts = vec![self.clone(); least];
        let Some(most) = most else {
            parts.push(Shape::Star(self).into());
            return one_or(Shape::Sequence, parts);
        };
        let mut optional = None;
        for _ in least..most {
            let more =
                one_or(Shape::Sequence, [self.clone()].into_iter().chain(optional).collect());
            optional = Some(Shape::Choice(vec![more, Expression::epsilon()]).into());
        }
        parts.extend(optional);
        one_or(Shape::Sequence, parts)
    }
}
