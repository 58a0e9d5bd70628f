//! Left factoring, and the attempt to make a grammar LL(1).

use indexmap::IndexMap;

use super::bodies::{Bodies, Body, followed_by};
use super::cleanup::tidy;
use super::recursion::remove_left_recursion;
use super::stages::Transformation;
use crate::formal::grammar::{Nonterminal, Symbol};
use crate::formal::limits::{Budget, Limited};
use crate::formal::ll1::{Ll1Conflict, Ll1Table};
use crate::formal::sets::Sets;

/// Substituting and factoring need not ever end, so they are tried this many times, on a share of the budget.
const ATTEMPTS: usize = 6;
const SHARE_OF_ATTEMPTS: u64 = 20;

/// `A -> α β | α γ` becomes `A -> α A'` and `A' -> β | γ`, for the longest such α.
pub fn factor(work: &mut Transformation) -> Limited<()> {
    let mut bodies = Bodies::of(&work.grammar);
    // A new nonterminal comes right after the one that it is made for, and so has its turn too.
    let mut position = 0;
    while let Some(&a) = bodies.order.get(position) {
        if factor_once(&mut bodies, a, work.budget)? {
            work.show(&format!("Factor the bodies of {}", bodies.symbols.name(a)), &bodies)?;
        }
        position += 1;
    }
    work.grammar = bodies.grammar();
    Ok(())
}

/// Says whether any two bodies of `a` started alike.
fn factor_once(bodies: &mut Bodies, a: Nonterminal, budget: &Budget) -> Limited<bool> {
    const COST_OF_A_BODY: usize = 16;
    let mut by_first_symbol: IndexMap<Option<Symbol>, Vec<Body>> = IndexMap::new();
    for body in std::mem::take(&mut bodies[a]) {
        budget.spend(COST_OF_A_BODY + body.len())?;
        by_first_symbol.entry(body.first().copied()).or_default().push(body);
    }
    let mut has_factored = false;
    for alike in by_first_symbol.into_values() {
        if alike.len() == 1 {
            bodies[a].extend(alike);
            continue;
        }
        let prefix = common_prefix(&alike);
        let rest = bodies.fresh(a);
        bodies[rest] = alike.iter().map(|body| body[prefix.len()..].to_vec()).collect();
        bodies[a].push(followed_by(prefix, rest));
        has_factored = true;
    }
    Ok(has_factored)
}

pub fn common_prefix(bodies: &[Body]) -> &[Symbol] {
    let first = &bodies[0];
    let is_shared = |&at: &usize| bodies.iter().all(|body| body.get(at) == first.get(at));
    &first[..(0..first.len()).take_while(is_shared).count()]
}

/// Says whether the result is LL(1).
pub fn towards_ll1(work: &mut Transformation) -> Limited<bool> {
    tidy(work)?;
    remove_left_recursion(work)?;
    factor(work)?;
    // A common start may hide behind nonterminals. The work is kept only if it removes all conflicts.
    Ok(work.attempt(SHARE_OF_ATTEMPTS, |trial| {
        for _ in 0..ATTEMPTS {
            let table = Ll1Table::of(&trial.grammar, &Sets::of(&trial.grammar));
            let conflicts = Vec::from_iter(table.conflicts());
            if conflicts.is_empty() {
                return Ok(true);
            }
            expose_common_starts(trial, &conflicts)?;
            factor(trial)?;
            tidy(trial)?;
        }
        Ok(false)
    }))
}

fn expose_common_starts(work: &mut Transformation, conflicts: &[Ll1Conflict]) -> Limited<()> {
    let mut bodies = Bodies::of(&work.grammar);
    for row in conflicts.chunk_by(|a, b| a.nonterminal == b.nonterminal) {
        let competes = |body: &[Symbol]| {
            let mut rivals = row.iter().flat_map(|conflict| &conflict.productions);
            rivals.any(|&id| work.grammar.production(id).body == body)
        };
        bodies.substitute(row[0].nonterminal, competes, work.budget)?;
    }
    work.stage("Substitute the first symbols of the bodies that conflict", bodies.grammar())
}

#[cfg(test)]
mod tests {
    use crate::formal::Form;
    use crate::formal::testing::transformed;

    #[test]
    fn what_is_factored_out_may_be_factored_again() {
        let factored = transformed("S -> a b c | a b d | a e", Form::LeftFactored);
        assert_eq!(factored, "S -> a S'; S' -> b S'' | e; S'' -> c | d");
    }

    #[test]
    fn a_common_start_is_found_behind_a_nonterminal() {
        assert_eq!(
            transformed("S -> A b | a c; A -> a", Form::TowardsLl1),
            "S -> a S'; S' -> b | c"
        );
    }
}
