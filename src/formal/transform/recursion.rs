//! Removing left recursion, by Paull's algorithm.
//!
//! Number the nonterminals. For each in turn, substitute the earlier ones that it starts with, which
//! leaves it only its direct recursion; then turn `A -> A α | β` into `A -> β A'` and
//! `A' -> α A' | ε`. Only nonterminals of one recursion are substituted into each other.

use super::bodies::{Bodies, Body, first_nonterminal, followed_by};
use super::cleanup::{remove_epsilon, remove_units, tidy};
use super::left_corner::left_corner;
use super::stages::Transformation;
use crate::formal::grammar::{Nonterminal, Symbol};
use crate::formal::limits::Limited;
use crate::formal::{graph, health, relations};

/// The substitutions can take exponential room, so they get only a share of the budget.
const SHARE_OF_PAULL: u64 = 20;

/// How the new nonterminal's repetition ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// `A -> β A'` and `A' -> α A' | ε`
    Epsilon,
    /// `A -> β | β A'` and `A' -> α A' | α`
    NoEpsilon,
}

pub fn remove_left_recursion(work: &mut Transformation) -> Limited<()> {
    if !health::is_left_recursive(&work.grammar) {
        return Ok(());
    }
    tidy(work)?;
    // The algorithm is only sure to work without ε-productions and cycles. It mostly works with
    // them too, and then leaves a grammar that its author still knows.
    if try_paull(work) {
        return tidy(work);
    }
    remove_epsilon(work)?;
    if health::is_cyclic(&work.grammar) {
        remove_units(work)?;
    }
    tidy(work)?;
    if try_paull(work) { tidy(work) } else { left_corner(work) }
}

fn try_paull(work: &mut Transformation) -> bool {
    work.attempt(SHARE_OF_PAULL, |trial| {
        paull(trial, Ending::Epsilon)?;
        Ok(!health::is_left_recursive(&trial.grammar))
    })
}

pub fn paull(work: &mut Transformation, ending: Ending) -> Limited<()> {
    let starts_with = relations::occurs_where(&work.grammar, |before, _| before.is_empty());
    let component = graph::components(&starts_with).of;
    let is_recursive = graph::on_cycle(&starts_with);
    let mut order = work.grammar.heads();
    order.retain(|a| is_recursive[a.index()]);

    let mut bodies = Bodies::of(&work.grammar);
    for (position, &a) in order.iter().enumerate() {
        let name = work.grammar.name(a).to_owned();
        for &earlier in &order[..position] {
            let is_in_same_recursion = component[earlier.index()] == component[a.index()];
            if is_in_same_recursion && starts_a_body(&bodies, a, earlier) {
                bodies.substitute(
                    a,
                    |body| first_nonterminal(body) == Some(earlier),
                    work.budget,
                )?;
                let title =
                    format!("Substitute {} where it starts {name}", work.grammar.name(earlier));
                work.show(&title, &bodies)?;
            }
        }
        if starts_a_body(&bodies, a, a) {
            remove_direct_recursion(&mut bodies, a, ending);
            work.show(&format!("Remove the direct left recursion of {name}"), &bodies)?;
        }
    }
    work.grammar = bodies.grammar();
    Ok(())
}

fn starts_a_body(bodies: &Bodies, head: Nonterminal, first: Nonterminal) -> bool {
    bodies[head].iter().any(|body| first_nonterminal(body) == Some(first))
}

fn remove_direct_recursion(bodies: &mut Bodies, a: Nonterminal, ending: Ending) {
    let mut alphas: Vec<Body> = Vec::new();
    let mut betas: Vec<Body> = Vec::new();
    for body in std::mem::take(&mut bodies[a]) {
        match body.strip_prefix(&[Symbol::from(a)]) {
            // `A -> A` adds no word.
            Some([]) => {}
            Some(alpha) => alphas.push(alpha.to_vec()),
            None => betas.push(body),
        }
    }
    if alphas.is_empty() {
        bodies[a] = betas;
        return;
    }
    let rest = bodies.fresh(a);
    let continued = |all: &[Body]| Vec::from_iter(all.iter().map(|body| followed_by(body, rest)));
    match ending {
        Ending::Epsilon => {
            bodies[a] = continued(&betas);
            bodies[rest] = [continued(&alphas), vec![Body::new()]].concat();
        }
        Ending::NoEpsilon => {
            bodies[a] = [betas.clone(), continued(&betas)].concat();
            bodies[rest] = [continued(&alphas), alphas].concat();
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::formal::Form;
    use crate::formal::testing::transformed;

    #[test]
    fn an_indirect_recursion_is_first_made_direct() {
        let mended = transformed("S -> A a | b; A -> S c | d", Form::NoLeftRecursion);
        assert_eq!(mended, "S -> A a | b; A -> b c A' | d A'; A' -> a c A' | ε");
    }
}
