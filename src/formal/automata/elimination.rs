//! From an automaton back to an expression.
//!
//! State elimination and the solving of equations are one computation, written down in two ways. The
//! arcs out of a state q are the equation `Xq = α Xq | β Xr | …`. Arden's rule turns that into
//! `Xq = α* β Xr | …`, and substituting it into the other equations is eliminating q.

use std::collections::{BTreeMap, BTreeSet};

use super::super::limits::{Budget, Limited};
use super::{Automaton, Expression};

/// For each node, its arcs by target. The nodes are the states, then a new start, then a new end.
pub type Arcs = Vec<BTreeMap<usize, Expression>>;

pub struct Step {
    pub state: usize,
    /// Its own arcs, with its loop folded in.
    pub solved: BTreeMap<usize, Expression>,
    pub remaining: Arcs,
}

pub struct Elimination {
    pub initial: Arcs,
    pub steps: Vec<Step>,
    pub result: Expression,
}

fn add(arcs: &mut BTreeMap<usize, Expression>, to: usize, label: Expression) {
    let old = arcs.remove(&to);
    arcs.insert(to, Expression::choice(old.into_iter().chain([label])));
}

/// Eliminates the states in `order`, and then the others, each time one that makes the fewest arcs.
pub fn eliminate(
    automaton: &Automaton,
    order: &[usize],
    keeps_steps: bool,
    budget: &Budget,
) -> Limited<Elimination> {
    let (start, end) = (automaton.states.len(), automaton.states.len() + 1);
    let (mut arcs, mut sources): (Arcs, _) =
        (vec![BTreeMap::new(); end + 1], vec![BTreeSet::new(); end + 1]);
    let entries = automaton.starts.iter().map(|&state| (start, None, state));
    let exits = (0..start)
        .filter(|&state| automaton.states[state].is_final)
        .map(|state| (state, None, end));
    for (from, letter, to) in automaton.arcs().chain(entries).chain(exits) {
        add(
            &mut arcs[from],
            to,
            letter.map_or_else(Expression::epsilon, |letter| {
                Expression::letter(&automaton.alphabet[letter])
            }),
        );
        sources[to].insert(from);
    }

    let (initial, mut steps, mut left) = (
        if keeps_steps { arcs.clone() } else { Vec::new() },
        Vec::new(),
        (0..start).collect::<BTreeSet<_>>(),
    );
    let mut order = order.iter().copied();
    while let Some(state) = order.next().or_else(|| {
        left.iter().rev().copied().min_by_key(|&state| sources[state].len() * arcs[state].len())
    }) {
        budget.spend(left.len())?;
        left.remove(&state);
        let mut solved = std::mem::take(&mut arcs[state]);
        let again = solved.remove(&state).map_or_else(Expression::epsilon, Expression::star);
        for (&to, label) in &mut solved {
            *label = Expression::sequence([again.clone(), label.clone()]);
            sources[to].remove(&state);
        }
        for from in std::mem::take(&mut sources[state]) {
            let Some(into) = arcs[from].remove(&state) else { continue };
            for (&to, onward) in &solved {
                budget.spend(
                    into.size.saturating_add(onward.size).saturating_add(16).saturating_mul(4),
                )?;
                add(&mut arcs[from], to, Expression::sequence([into.clone(), onward.clone()]));
                sources[to].insert(from);
            }
        }
        if keeps_steps {
            budget.spend(
                arcs.iter()
                    .flatten()
                    .fold(arcs.len(), |sum, arc| sum.saturating_add(arc.1.size))
                    .saturating_mul(16),
            )?;
            steps.push(Step { state, solved, remaining: arcs.clone() });
        }
    }
    Ok(Elimination {
        initial,
        steps,
        result: arcs[start].remove(&end).unwrap_or_else(Expression::nothing),
    })
}
