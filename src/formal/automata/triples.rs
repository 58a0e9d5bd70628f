//! From a pushdown automaton to a grammar: the triple construction.
//!
//! The nonterminal ⟨p,X,q⟩ derives what the machine can read from p to q while it takes X off the stack.
//! A move from p to r that reads w and replaces X by Y₁…Yₖ gives ⟨p,X,qₖ⟩ → w ⟨r,Y₁,q₁⟩ … ⟨qₖ₋₁,Yₖ,qₖ⟩
//! for any states q₁…qₖ. Nearly all of those are useless, so the triples that derive something are found
//! first.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::machine::Machine;
use crate::formal::fresh::primed;
use crate::formal::grammar::{Grammar, Nonterminal, Symbol};
use crate::formal::limits::{Budget, Limited};

const COST_OF_A_STATE: usize = 4;
const COST_OF_A_SYMBOL: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Triple<'a> {
    from: usize,
    symbol: &'a str,
    to: usize,
}

/// By state and top symbol, the states in which the machine can be when that symbol is gone.
type Exits<'a> = FxHashMap<(usize, &'a str), BTreeSet<usize>>;

pub struct Triples {
    /// It has no useless symbol.
    pub grammar: Grammar,
    /// For each production, the number of the transition that it comes from; none for those of the start
    /// symbol.
    pub origins: Vec<Option<usize>>,
}

/// The machine must be in the textbook's form.
pub fn grammar(machine: &Machine, budget: &Budget) -> Limited<Triples> {
    let mut grammar = Grammar::new(&primed("S", |name| machine.alphabet().contains(name)));
    for letter in machine.alphabet() {
        grammar.add_terminal(letter);
    }
    let mut builder = Builder {
        machine,
        exits: exits(machine, budget)?,
        names: IndexMap::new(),
        out: Triples { grammar, origins: Vec::new() },
        budget,
    };
    let start = builder.out.grammar.start();
    for to in 0..machine.states.len() {
        for chain in builder.chains(machine.starts[0], machine.initial_stack(), to)? {
            builder.add(start, &[], &chain, None);
        }
    }
    let mut done = 0;
    while let Some((&triple, &head)) = builder.names.get_index(done) {
        builder.add_productions(triple, head)?;
        done += 1;
    }
    Ok(builder.out)
}

/// A least fixed point over the moves.
fn exits<'a>(machine: &'a Machine, budget: &Budget) -> Limited<Exits<'a>> {
    let mut exits = Exits::default();
    let mut changed = true;
    while changed {
        changed = false;
        for transition in &machine.transitions {
            let mut states = BTreeSet::from([transition.to]);
            for symbol in &transition.push {
                let onward = Vec::from_iter(
                    states.iter().filter_map(|&state| exits.get(&(state, symbol))).flatten(),
                );
                budget.spend(COST_OF_A_STATE * (states.len() + onward.len()))?;
                states = onward.into_iter().copied().collect();
            }
            budget.spend(COST_OF_A_SYMBOL)?;
            let known = exits.entry((transition.from, &transition.pop[0])).or_default();
            for state in states {
                changed |= known.insert(state);
            }
        }
    }
    Ok(exits)
}

struct Builder<'a> {
    machine: &'a Machine,
    exits: Exits<'a>,
    names: IndexMap<Triple<'a>, Nonterminal>,
    out: Triples,
    budget: &'a Budget,
}

impl<'a> Builder<'a> {
    fn add_productions(&mut self, triple: Triple, head: Nonterminal) -> Limited<()> {
        self.budget.spend(self.machine.transitions.len())?;
        for (number, transition) in self.machine.transitions.iter().enumerate() {
            if transition.from == triple.from && transition.pop[0] == triple.symbol {
                for chain in self.chains(transition.to, &transition.push, triple.to)? {
                    self.add(head, &transition.read, &chain, Some(number));
                }
            }
        }
        Ok(())
    }

    /// Each way to take some symbols off the stack, one after the other, from one state to another.
    fn chains(
        &self,
        first: usize,
        symbols: &'a [String],
        last: usize,
    ) -> Limited<Vec<Vec<Triple<'a>>>> {
        let end_of = |chain: &[Triple]| chain.last().map_or(first, |triple| triple.to);
        let mut chains = vec![Vec::new()];
        for symbol in symbols {
            for chain in std::mem::take(&mut chains) {
                let from = end_of(&chain);
                for &to in self.exits.get(&(from, symbol)).into_iter().flatten() {
                    self.budget.spend(COST_OF_A_SYMBOL * (1 + chain.len()))?;
                    chains.push([&chain[..], &[Triple { from, symbol, to }]].concat());
                }
            }
        }
        chains.retain(|chain| end_of(chain) == last);
        Ok(chains)
    }

    fn add(
        &mut self,
        head: Nonterminal,
        read: &[String],
        chain: &[Triple<'a>],
        origin: Option<usize>,
    ) {
        let mut body = Vec::from_iter(
            read.iter().map(|letter| Symbol::from(self.out.grammar.add_terminal(letter))),
        );
        for &triple in chain {
            body.push(self.nonterminal(triple).into());
        }
        if self.out.grammar.add(head, body).index() == self.out.origins.len() {
            self.out.origins.push(origin);
        }
    }

    /// It is called `<p,X,q>`, or by a number if that would not read back.
    fn nonterminal(&mut self, triple: Triple<'a>) -> Nonterminal {
        if let Some(&known) = self.names.get(&triple) {
            return known;
        }
        let parts =
            [&self.machine.states[triple.from], triple.symbol, &self.machine.states[triple.to]];
        let is_harmless = |c: char| c.is_alphanumeric() || "_'⊥$".contains(c);
        let can_be_spelled = parts.iter().all(|part| part.chars().all(is_harmless));
        let wanted = if can_be_spelled { Some(format!("<{}>", parts.join(","))) } else { None };
        let numbered = (self.names.len()..).map(|number| format!("<triple{number}>"));
        let nonterminal = self.out.grammar.add_fresh(wanted.into_iter().chain(numbered));
        self.names.insert(triple, nonterminal);
        nonterminal
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, machine, one_line};

    #[test]
    fn only_the_useful_triples_are_made() {
        let machine = machine("start: p; stack: Z; p, a, Z, p, Z Z; p, b, Z, q, ε; q, b, Z, q, ε");
        let wanted = "S -> <p,Z,q>; <p,Z,q> -> a <p,Z,q> <q,Z,q> | b; <q,Z,q> -> b";
        assert_eq!(one_line(grammar(&machine, &budget()).unwrap().grammar), wanted);
    }
}
