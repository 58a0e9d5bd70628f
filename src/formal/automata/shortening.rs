//! Choosing the automaton from which a short expression comes.
//!
//! An expression grows exponentially with the states that are eliminated. The position automaton of
//! `[0-9]+` has ten states that behave alike, and gives two megabytes; with those merged it gives
//! `[0-9]+`.

use super::automaton::Automaton;
use super::elimination::eliminate;
use super::expression::Expression;
use super::moore;
use super::simplify::simplified;
use crate::formal::limits::{Budget, Limited};

/// An expression up to this weight is short enough to keep the automaton that an exercise is about.
const SHORT: usize = 120;
const SHARE_OF_A_TRY: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    AsGiven,
    /// Without ε-moves, and with the states merged that move to the same classes.
    Merged,
    Minimal,
}

pub struct Short {
    pub origin: Origin,
    pub automaton: Automaton,
    pub expression: Expression,
}

/// With `prefers_given`, another automaton is taken only if that one gives a long expression.
pub fn short_expression(given: &Automaton, prefers_given: bool, budget: &Budget) -> Limited<Short> {
    let mut best = attempt(given, Origin::AsGiven, &budget.part(SHARE_OF_A_TRY));
    if prefers_given && best.as_ref().is_ok_and(|found| found.expression.weight <= SHORT) {
        return best;
    }
    for origin in [Origin::Merged, Origin::Minimal] {
        if let Ok(other) = attempt(given, origin, &budget.part(SHARE_OF_A_TRY))
            && !best.as_ref().is_ok_and(|known| rank(known) <= rank(&other))
        {
            best = Ok(other);
        }
    }
    best.or_else(|_| attempt(given, Origin::AsGiven, budget))
}

fn rank(found: &Short) -> [usize; 2] {
    [found.expression.weight, found.automaton.state_count()]
}

fn attempt(given: &Automaton, origin: Origin, budget: &Budget) -> Limited<Short> {
    let automaton = match origin {
        Origin::AsGiven => given.clone(),
        Origin::Merged => {
            let plain = given.without_epsilon(budget)?.trimmed();
            let rounds = moore::rounds(&plain, budget)?;
            let mut merged = rounds[rounds.len() - 1].merged(&plain);
            merged.forget_names();
            merged
        }
        Origin::Minimal => given.minimal(budget)?,
    };
    let expression = shortened(eliminate(&automaton, &[], false, budget)?.result, budget);
    Ok(Short { origin, automaton, expression })
}

/// Simplified, unless that takes too long or makes it no shorter.
pub fn shortened(expression: Expression, budget: &Budget) -> Expression {
    match simplified(&expression, &budget.part(1)) {
        Ok(simpler) if simpler.weight < expression.weight => simpler,
        _ => expression,
    }
}
