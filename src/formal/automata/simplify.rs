//! Shortening a regular expression by the laws of its algebra. The result need not be the shortest there is.
//!
//! The parts are simplified first. Each law stands above the code that applies it.

use indexmap::IndexMap;

use super::expression::{Expression, Shape};
use crate::formal::limits::{Budget, Limited};
use crate::formal::stack::deeper;

const COST_OF_A_NODE: usize = 8;

pub fn simplified(expression: &Expression, budget: &Budget) -> Limited<Expression> {
    budget.spend(COST_OF_A_NODE)?;
    let all = |parts: &[Expression]| -> Limited<Vec<Expression>> {
        parts.iter().map(|part| deeper(|| simplified(part, budget))).collect()
    };
    Ok(match &*expression.shape {
        Shape::Letter(_) => expression.clone(),
        Shape::Choice(parts)
            if parts.len() > 1 && parts.iter().all(|part| part.as_letter().is_some()) =>
        {
            budget.spend(parts.len())?;
            expression.clone()
        }
        Shape::Choice(parts) => choice(all(parts)?, budget)?,
        Shape::Sequence(parts) => sequence(all(parts)?),
        Shape::Star(inner) => star(&deeper(|| simplified(inner, budget))?),
        Shape::Plus(inner) => plus(deeper(|| simplified(inner, budget))?),
    })
}

fn starred(expression: &Expression) -> Option<&Expression> {
    match &*expression.shape {
        Shape::Star(inner) => Some(inner),
        _ => None,
    }
}

fn repeated(expression: &Expression) -> Option<&Expression> {
    match &*expression.shape {
        Shape::Star(inner) | Shape::Plus(inner) => Some(inner),
        _ => None,
    }
}

fn star(inner: &Expression) -> Expression {
    let mut alternatives = Vec::new();
    let mut pending = vec![inner];
    while let Some(part) = pending.pop() {
        match &*part.shape {
            // (x* | y)* = (x⁺ | y)* = (x | y)*
            Shape::Star(inner) | Shape::Plus(inner) => pending.push(inner),
            Shape::Choice(parts) => pending.extend(parts.iter().rev()),
            // (x y)* = (x | y)*, if x and y are nullable
            Shape::Sequence(parts) if part.is_nullable() => pending.extend(parts.iter().rev()),
            _ => alternatives.push(part.clone()),
        }
    }
    Expression::choice(alternatives).star()
}

fn plus(inner: Expression) -> Expression {
    match &*inner.shape {
        _ if inner.is_nullable() => star(&inner),
        _ if inner.is_nothing() => inner,
        Shape::Plus(_) => inner,
        _ => Shape::Plus(inner).into(),
    }
}

fn sequence(parts: Vec<Expression>) -> Expression {
    let mut all: Vec<Expression> = Vec::new();
    for part in parts.iter().flat_map(Expression::factors) {
        all.push(part.clone());
        while let Some((count, joined)) = joined_end(&all) {
            all.truncate(all.len() - count);
            all.push(joined);
        }
    }
    Expression::sequence(all)
}

/// One expression for the last so many factors, which are at least two.
fn joined_end(factors: &[Expression]) -> Option<(usize, Expression)> {
    const MOST_LOOKED_AT: usize = 16;
    let [earlier @ .., before, last] = factors else { return None };
    if let Some(joined) = joined_pair(before, last) {
        return Some((2, joined));
    }
    // x x* = x⁺
    if let Some(inner) = starred(last)
        && factors[..=earlier.len()].ends_with(inner.factors())
    {
        return Some((1 + inner.factors().len(), plus(inner.clone())));
    }
    // x* x = x⁺
    (1..factors.len().min(MOST_LOOKED_AT)).find_map(|count| {
        let (start, end) = factors.split_at(factors.len() - count);
        let inner = starred(&start[start.len() - 1]).filter(|inner| inner.factors() == end)?;
        Some((1 + count, plus(inner.clone())))
    })
}

fn joined_pair(first: &Expression, second: &Expression) -> Option<Expression> {
    // x* y = y x* = x*, if y is nullable and its words are among those of x*; and so for x⁺
    for (kept, other) in [(first, second), (second, first)] {
        if repeated(kept).is_some_and(|inner| other.is_nullable() && is_within_star(other, inner)) {
            return Some(kept.clone());
        }
    }
    // x* (y x*)* = (x | y)*
    if let [y @ .., last] = starred(second)?.factors()
        && last == first
        && let Some(x) = starred(first)
    {
        return Some(star(&Expression::choice([x.clone(), Expression::sequence(y.to_vec())])));
    }
    // (x* y)* x* = (x | y)*
    let [start, y @ ..] = starred(first)?.factors() else { return None };
    let x = starred(second).filter(|_| start == second)?;
    Some(star(&Expression::choice([x.clone(), Expression::sequence(y.to_vec())])))
}

/// Whether its form shows that each word of `part` is in `inner`*.
fn is_within_star(part: &Expression, inner: &Expression) -> bool {
    let is_within = |part: &Expression| deeper(|| is_within_star(part, inner));
    part == inner
        || inner.alternatives().contains(part)
        || match &*part.shape {
            Shape::Letter(_) => false,
            Shape::Sequence(parts) | Shape::Choice(parts) => parts.iter().all(is_within),
            Shape::Star(part) | Shape::Plus(part) => is_within(part),
        }
}

fn choice(parts: Vec<Expression>, budget: &Budget) -> Limited<Expression> {
    let size = parts.iter().map(|part| part.weight).fold(0, usize::saturating_add);
    budget.spend(size.saturating_mul(parts.len()))?;
    let mut best = without_included(Expression::choice(parts).alternatives().to_vec());
    for side in [Side::Start, Side::End] {
        let factored = deeper(|| factored(best.alternatives(), side, budget))?;
        if factored.weight < best.weight {
            best = factored;
        }
    }
    Ok(best)
}

fn without_included(mut parts: Vec<Expression>) -> Expression {
    // ε | x⁺ = ε | x*
    if parts.iter().any(Expression::is_epsilon)
        && let Some(part) = parts.iter_mut().find(|part| matches!(*part.shape, Shape::Plus(_)))
    {
        *part = star(part);
    }
    // x* | y = x*, if the words of y are among those of x*; x⁺ | y likewise, if y is not nullable
    for kept in Vec::from_iter(parts.iter().filter(|part| repeated(part).is_some()).cloned()) {
        let Some(inner) = repeated(&kept).filter(|_| parts.contains(&kept)) else { continue };
        let is_included = |part: &Expression| {
            is_within_star(part, inner) && (starred(&kept).is_some() || !part.is_nullable())
        };
        parts.retain(|part| *part == kept || !is_included(part));
    }
    // ε | x = x, if x is nullable
    if parts.iter().any(|part| !part.is_epsilon() && part.is_nullable()) {
        parts.retain(|part| !part.is_epsilon());
    }
    Expression::choice(parts)
}

#[derive(Clone, Copy)]
enum Side {
    Start,
    End,
}

impl Side {
    /// So many factors at this side, and the others. None if it has fewer.
    fn split(
        self,
        expression: &Expression,
        count: usize,
    ) -> Option<(&[Expression], &[Expression])> {
        let factors = expression.factors();
        match self {
            Side::Start => factors.split_at_checked(count),
            Side::End => factors
                .split_at_checked(factors.len().checked_sub(count)?)
                .map(|(rest, outer)| (outer, rest)),
        }
    }

    fn outer(self, expression: &Expression, count: usize) -> Option<&[Expression]> {
        self.split(expression, count).map(|(outer, _)| outer)
    }
}

/// x y | x z = x (y | z), or y x | z x = (y | z) x
fn factored(alternatives: &[Expression], side: Side, budget: &Budget) -> Limited<Expression> {
    let mut groups: IndexMap<Option<&[Expression]>, Vec<&Expression>> = IndexMap::new();
    for alternative in alternatives {
        groups.entry(side.outer(alternative, 1)).or_default().push(alternative);
    }
    let mut result = Vec::new();
    for members in groups.into_values() {
        let shared = |count: usize| {
            let outer = side.outer(members[0], count)?;
            members.iter().all(|member| side.outer(member, count) == Some(outer)).then_some(outer)
        };
        let common = if members.len() > 1 { (1..).map_while(shared).last() } else { None };
        let Some(common) = common else {
            result.extend(members.into_iter().cloned());
            continue;
        };
        let rests = members.iter().filter_map(|member| side.split(member, common.len()));
        let rest =
            choice(rests.map(|(_, rest)| Expression::sequence(rest.to_vec())).collect(), budget)?;
        let common = Expression::sequence(common.to_vec());
        result.push(sequence(match side {
            Side::Start => vec![common, rest],
            Side::End => vec![rest, common],
        }));
    }
    Ok(without_included(Expression::choice(result).alternatives().to_vec()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::automata::expression_reader::{Dialect, read};
    use crate::formal::testing::budget;

    fn shortened(text: &str) -> String {
        simplified(&read(text, Dialect::Usual).unwrap(), &budget()).unwrap().to_string()
    }

    #[test]
    fn each_law_is_applied() {
        assert_eq!(shortened("ε|ab(ab)*"), "(ab)*");
        assert_eq!(shortened("(a*b*)*a*"), "(a|b)*");
        assert_eq!(shortened("a*(ba*)*"), "(a|b)*");
        assert_eq!(shortened("abcd|abce"), "abc(d|e)");
        assert_eq!(shortened("a|a+b*|a"), "a|a+b*");
    }

    #[test]
    fn a_law_is_not_applied_without_its_condition() {
        for text in ["(a*b)*", "a*(a|b)", "a+|b*", "(a|b)+a+", "(ab)*a"] {
            assert_eq!(shortened(text), text);
        }
    }
}
