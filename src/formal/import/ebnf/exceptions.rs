//! `A - B`: the words of A that are not words of B.
//!
//! Context-free languages are not closed under difference, but regular ones are. So neither side may be
//! recursive, and the result is the minimal automaton of the difference.

use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::{Exception, Pattern, Rule};
use super::terminals::Terminals;
use super::tokens::Count;
use crate::formal::automata::automaton::Automaton;
use crate::formal::automata::elimination;
use crate::formal::automata::expression::{Expression, Shape};
use crate::formal::automata::product::Product;
use crate::formal::automata::thompson;
use crate::formal::limits::{Budget, Exceeded};
use crate::formal::remark::Remark;
use crate::formal::stack::deeper;

/// The nodes of one side, with its rules written out.
const MAX_SIZE: usize = 100_000;
const MAX_STATES: usize = 5000;

/// The heads that serve only in exceptions. Those are worked out, so the grammar needs no rules for them.
pub fn absorbed<'a>(rules: &'a [Rule], start: &'a str) -> FxHashSet<&'a str> {
    let in_exceptions = rules.iter().flat_map(|rule| rule.body.parts());
    let in_exceptions =
        in_exceptions.filter(|part| matches!(part, Pattern::Except(_))).flat_map(Pattern::names);
    let mut absorbed = led_to(rules, in_exceptions.collect(), Pattern::names);
    let heads = rules.iter().map(|rule| rule.head.as_str());
    let others = heads.filter(|head| !absorbed.contains(head)).chain([start]).collect();
    let needed = led_to(rules, others, Pattern::names_outside_exceptions);
    absorbed.retain(|head| !needed.contains(head));
    absorbed
}

/// Some names, and all that their rules lead to.
fn led_to<'a, I: Iterator<Item = &'a str>>(
    rules: &'a [Rule],
    mut pending: Vec<&'a str>,
    names_in: fn(&'a Pattern) -> I,
) -> FxHashSet<&'a str> {
    let mut uses: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    for rule in rules {
        uses.entry(&rule.head).or_default().extend(names_in(&rule.body));
    }
    let mut found = FxHashSet::default();
    while let Some(name) = pending.pop() {
        found.insert(name);
        pending.extend(uses.remove(name).unwrap_or_default());
    }
    found
}

pub struct Exceptions<'a> {
    rules: &'a [Rule],
    terminals: &'a Terminals,
    /// For all the exceptions of a grammar together.
    budget: Budget,
    /// The expression of each name; none while it is being worked out.
    expressions: FxHashMap<&'a str, Option<Expression>>,
}

enum Obstacle {
    Recursive(String),
    TooLarge,
}

impl From<Exceeded> for Obstacle {
    fn from(_: Exceeded) -> Obstacle {
        Obstacle::TooLarge
    }
}

impl<'a> Exceptions<'a> {
    pub fn new(rules: &'a [Rule], terminals: &'a Terminals) -> Self {
        let budget = Budget::default().with_states(MAX_STATES);
        Exceptions { rules, terminals, budget, expressions: FxHashMap::default() }
    }

    pub fn automaton(&mut self, exception: &'a Exception) -> Result<Automaton, Remark> {
        self.difference(exception).map_err(|obstacle| {
            let message = match obstacle {
                Obstacle::Recursive(name) => {
                    format!(
                        "an exception must be between regular languages, and `{name}` is recursive"
                    )
                }
                Obstacle::TooLarge => "this exception is too large to work out".to_owned(),
            };
            Remark::new(exception.place.clone(), message)
        })
    }

    fn difference(&mut self, exception: &'a Exception) -> Result<Automaton, Obstacle> {
        let kept = self.minimal(&exception.kept)?;
        let dropped = self.minimal(&exception.dropped)?;
        let product = Product::of(
            &kept,
            &dropped,
            |is_kept, is_dropped| is_kept && !is_dropped,
            &self.budget,
        )?;
        Ok(product.named().minimal(&self.budget)?)
    }

    fn minimal(&mut self, side: &'a Pattern) -> Result<Automaton, Obstacle> {
        let expression = self.expression(side)?;
        if expression.size > MAX_SIZE {
            return Err(Obstacle::TooLarge);
        }
        self.budget.spend(expression.size)?;
        Ok(thompson::automaton(&expression).minimal(&self.budget)?)
    }

    fn expression(&mut self, pattern: &'a Pattern) -> Result<Expression, Obstacle> {
        let letters =
            |names: Vec<String>| names.iter().map(|name| Expression::letter(name)).collect();
        Ok(match pattern {
            Pattern::Name { name, .. } => deeper(|| self.of_name(name))?,
            Pattern::Terminal(name) => Expression::letter(name),
            Pattern::Text(text) => Shape::Sequence(letters(self.terminals.of_text(text))).into(),
            Pattern::Characters(set) => Shape::Choice(letters(self.terminals.of_class(set))).into(),
            Pattern::Sequence(parts) => Shape::Sequence(self.expressions(parts)?).into(),
            Pattern::Choice(parts) => Shape::Choice(self.expressions(parts)?).into(),
            Pattern::Repeat(inner, Count { least, most }) => {
                self.expression(inner)?.repeated(*least, *most)
            }
            Pattern::Except(inner) => {
                let automaton = self.difference(inner)?;
                elimination::eliminate(&automaton, &[], false, &self.budget)?.result
            }
        })
    }

    fn expressions(
        &mut self,
        parts: impl IntoIterator<Item = &'a Pattern>,
    ) -> Result<Vec<Expression>, Obstacle> {
        parts.into_iter().map(|part| self.expression(part)).collect()
    }

    fn of_name(&mut self, name: &'a str) -> Result<Expression, Obstacle> {
        match self.expressions.get(name) {
            Some(Some(known)) => return Ok(known.clone()),
            Some(None) => return Err(Obstacle::Recursive(name.to_owned())),
            None => self.expressions.insert(name, None),
        };
        self.budget.spend(self.rules.len())?;
        let bodies = self.expressions(
            self.rules.iter().filter(|rule| rule.head == name).map(|rule| &rule.body),
        )?;
        let expression =
            if bodies.is_empty() { Expression::letter(name) } else { Shape::Choice(bodies).into() };
        self.expressions.insert(name, Some(expression.clone()));
        Ok(expression)
    }
}
