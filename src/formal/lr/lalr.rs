//! LALR(1) look-aheads, by DeRemer and Pennello's relations on the LR(0) automaton.
//!
//! For a transition (p, A): it *reads* the terminals that can be shifted after it, also past nullable
//! nonterminals. It *includes* (q, B) if B → β A γ, γ is nullable, and β leads from q to p; what
//! follows (q, B) then follows it too. A reduction by A → ω in the state to which ω leads from p
//! *looks back* at (p, A).

use super::automaton::{State, Transition};
use crate::formal::grammar::{Nonterminal, ProductionId, Symbol};
use crate::formal::graph;
use crate::formal::items::{ItemId, Items};
use crate::formal::limits::{Budget, Limited};
use crate::formal::sets::{Sets, TerminalSet};

const COST_OF_A_PRODUCTION: usize = 4;

/// A transition on a nonterminal. The relations know it by its position in the sorted list of all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Goto {
    from: usize,
    on: Nonterminal,
}

struct Lookback {
    state: usize,
    production: ProductionId,
    goto: usize,
}

pub fn add_lookaheads(
    states: &mut [State],
    items: &Items,
    sets: &Sets,
    budget: &Budget,
) -> Limited<()> {
    let read = read_sets(states, sets);
    let mut gotos = Vec::new();
    let mut follow = Vec::new();
    for (from, state) in states.iter().enumerate() {
        for &Transition { symbol, target } in &state.transitions {
            if let Symbol::Nonterminal(on) = symbol {
                gotos.push(Goto { from, on });
                follow.push(read[target].clone());
            }
        }
    }

    let Relations { includes, lookbacks } = Relations::of(&gotos, states, items, sets, budget)?;
    spread(&mut follow, &includes);

    for Lookback { state, production, goto } in lookbacks {
        let reduction = states[state].reduction_by(production).expect("the item is complete there");
        states[state].reductions[reduction].lookaheads.absorb(&follow[goto]);
    }
    Ok(())
}

/// What is read after a transition depends only on the state that it leads to, so these sets are by state.
fn read_sets(states: &[State], sets: &Sets) -> Vec<TerminalSet> {
    let mut read = vec![sets.no_terminals(); states.len()];
    let mut past_nullable = vec![Vec::new(); states.len()];
    for (from, state) in states.iter().enumerate() {
        for &Transition { symbol, target } in &state.transitions {
            match symbol {
                Symbol::Terminal(terminal) => read[from].insert(terminal),
                Symbol::Nonterminal(a) if sets.is_nullable(a) => past_nullable[from].push(target),
                Symbol::Nonterminal(_) => {}
            }
        }
    }
    spread(&mut read, &past_nullable);
    read
}

struct Relations {
    includes: Vec<Vec<usize>>,
    lookbacks: Vec<Lookback>,
}

impl Relations {
    /// For each (q, B) and each production of B, walks along the body from q.
    fn of(
        gotos: &[Goto],
        states: &[State],
        items: &Items,
        sets: &Sets,
        budget: &Budget,
    ) -> Limited<Relations> {
        let is_nullable_after =
            |item: ItemId| items.rest(item).all(|symbol| sets.is_nullable(symbol));
        let mut found =
            Relations { includes: vec![Vec::new(); gotos.len()], lookbacks: Vec::new() };
        for (outer, &Goto { from, on }) in gotos.iter().enumerate() {
            budget.spend(COST_OF_A_PRODUCTION * items.initial(on).len())?;
            for &first in items.initial(on) {
                let mut state = from;
                let mut item = first;
                while let Some(symbol) = items.symbol_after_dot(item) {
                    item = item.advanced();
                    if let Symbol::Nonterminal(a) = symbol
                        && is_nullable_after(item)
                    {
                        let inner = gotos.binary_search(&Goto { from: state, on: a });
                        found.includes[inner.expect("the state has the item")].push(outer);
                    }
                    state = states[state].goto(symbol).expect("the state has the item");
                }
                let production = items.completed(item).expect("the dot is at the end");
                found.lookbacks.push(Lookback { state, production, goto: outer });
            }
        }
        Ok(found)
    }
}

/// Makes each node's set hold those of all the nodes that it reaches. This is the algorithm *digraph*: all
/// nodes of a component get the same set, and the components that it leads to are done before it.
fn spread(sets: &mut [TerminalSet], successors: &[Vec<usize>]) {
    for members in graph::components(successors).members {
        let mut all = sets[members[0]].clone();
        for &member in &members {
            all.absorb(&sets[member]);
            for &next in &successors[member] {
                all.absorb(&sets[next]);
            }
        }
        for &member in &members {
            sets[member].clone_from(&all);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::formal::testing::{budget, grammar, names};
    use crate::formal::{LrMethod, LrTable};

    #[test]
    fn a_look_ahead_is_only_what_can_follow_in_this_state() {
        let grammar = grammar("S -> L = R | R; L -> * R | x; R -> L");
        let reduces_r_after_l = |method| {
            let table = LrTable::of(&grammar, method, &budget()).unwrap();
            let state = table.goto(0, grammar.nonterminal("L").unwrap()).unwrap();
            names(&grammar, table.states[state].reductions[0].lookaheads.iter())
        };
        assert_eq!(reduces_r_after_l(LrMethod::Slr), "= $");
        assert_eq!(reduces_r_after_l(LrMethod::Lalr), "$");
    }
}
