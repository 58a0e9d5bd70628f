//! Rosenkrantz's left-corner transformation, which removes left recursion and at most squares the size.
//!
//! It is for a grammar with no cycles and no ε-productions, but the start symbol's. For each A, and each X
//! that A can start with, a new nonterminal A/X derives the rest of an A that has started with an X:
//!
//! ```text
//! A   → a β A/B     for each B → a β
//! A/X → β A/B       for each B → X β
//! A/A → ε
//! ```

use indexmap::IndexMap;

use super::bodies::{Bodies, Body, first_nonterminal, followed_by};
use super::stages::Transformation;
use crate::formal::grammar::Nonterminal;
use crate::formal::health;
use crate::formal::limits::Limited;

const COST_OF_A_BODY: usize = 64;
/// Placing a new nonterminal takes a step for so many that there are already.
const HEADS_TO_A_STEP: usize = 16;

pub fn left_corner(work: &mut Transformation) -> Limited<()> {
    let grammar = &work.grammar;
    let mut bodies = Bodies::of(grammar);
    for a in grammar.heads() {
        let corners = grammar.closure(a, first_nonterminal);
        let rest_after: IndexMap<Nonterminal, Nonterminal> =
            corners.into_iter().map(|x| (x, bodies.fresh(a))).collect();
        bodies[a].clear();
        bodies[rest_after[&a]].push(Body::new());
        for (&b, &after_b) in &rest_after {
            for body in grammar.bodies(b) {
                work.budget.spend(COST_OF_A_BODY + bodies.order.len() / HEADS_TO_A_STEP)?;
                match first_nonterminal(body) {
                    Some(x) => bodies[rest_after[&x]].push(followed_by(&body[1..], after_b)),
                    None => bodies[a].push(followed_by(body, after_b)),
                }
            }
        }
    }
    work.stage("Apply the left-corner transformation", health::useful_part(&bodies.grammar()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar, one_line};

    #[test]
    fn a_word_is_built_from_its_left_corner_upwards() {
        let budget = budget();
        let mut work = Transformation::new(grammar("S -> A a | b; A -> S c"), false, &budget);
        left_corner(&mut work).unwrap();
        assert_eq!(one_line(work.grammar.compacted()), "S -> b S'; S'' -> a S'; S' -> ε | c S''");
    }
}
