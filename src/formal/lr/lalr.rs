//! LALR(1) look-aheads, by DeRemer and Pennello's relations on the LR(0) automaton.
//!
//! For a transition (p, A): it *reads* the terminals that can be shifted after it, also past nullable
//! nonterminals. It *includes* (q, B) if B → β A γ, γ is nullable, and β leads from q to p; what
//! follows (q, B) then follows it too. A reduction by A → ω in the state to which ω leads from p
//! *looks back* at (p, A).

use super::super::grammar::{Grammar, Symbol};
use super::super::graph;
use super::super::limits::{Budget, Limited};
use super::super::sets::{Sets, TerminalSet};
use super::State;
use super::items::Items;

pub fn add_lookaheads(
    grammar: &Grammar,
    items: &Items,
    sets: &Sets,
    states: &mut [State],
    budget: &Budget,
) -> Limited<()> {
    let on_nonterminals = |(p, state): (usize, &State)| {
        state
            .transitions
            .iter()
            .filter_map(|&(symbol, q)| Some((p, symbol.nonterminal()?, q)))
            .collect::<Vec<_>>()
    };
    let transitions: Vec<_> = states.iter().enumerate().flat_map(on_nonterminals).collect();
    let number = |p: usize, symbol: Symbol| {
        transitions
            .binary_search_by_key(&Some((p, symbol.nonterminal()?)), |&(p, a, _)| Some((p, a)))
            .ok()
    };

    // What is read after a transition depends only on the state that it leads to.
    let mut read = vec![TerminalSet::empty(grammar); states.len()];
    let mut reads = vec![Vec::new(); states.len()];
    for (q, state) in states.iter().enumerate() {
        for &(symbol, r) in &state.transitions {
            symbol.terminal().inspect(|&terminal| read[q].insert(terminal));
            reads[q].extend(sets.is_nullable(symbol).then_some(r));
        }
    }
    spread(&mut read, &reads);

    let mut follow: Vec<TerminalSet> =
        transitions.iter().map(|&(_, _, q)| read[q].clone()).collect();
    let (mut includes, mut lookbacks) = (vec![Vec::new(); transitions.len()], Vec::new());
    for (transition, &(p, b, _)) in transitions.iter().enumerate() {
        budget.spend(4 * items.initial[b.index()].len())?;
        for &first in &items.initial[b.index()] {
            let mut state = p;
            for (item, symbol) in (first..).zip(items.rest(first)) {
                if let Some(inner) = items
                    .rest(item + 1)
                    .all(|after| sets.is_nullable(after))
                    .then(|| number(state, symbol))
                    .flatten()
                {
                    includes[inner].push(transition);
                }
                state = states[state].goto(symbol).expect("each item of a closure can move on");
            }
            lookbacks.push((state, items.origin[first as usize].0, transition));
        }
    }
    spread(&mut follow, &includes);

    for (state, production, transition) in lookbacks {
        let reduction =
            states[state].reductions.iter_mut().find(|reduction| Some(reduction.0) == production);
        reduction.expect("the item is complete there").1.absorb(&follow[transition]);
    }
    Ok(())
}

/// Makes each node's set hold those of all the nodes that it reaches.
fn spread(sets: &mut [TerminalSet], successors: &[Vec<usize>]) {
    for members in graph::components(successors).members {
        let mut all = sets[members[0]].clone();
        members
            .iter()
            .flat_map(|member| successors[*member].iter().chain([member]))
            .for_each(|&other| _ = all.absorb(&sets[other]));
        members.iter().for_each(|&member| sets[member].clone_from(&all));
    }
}
