//! ELL(1): each nonterminal is a minimal deterministic machine over the grammar's symbols, and one
//! look-ahead must tell apart the ways on from each state.
//!
//! The net of machines is itself a grammar, with `q -> X r` for an arc and `q -> ε` for a final state.
//! The guide sets of the arcs are those of these productions, so LL(1) decides.

use super::automata::{Automaton, Expression};
use super::definition::Definition;
use super::grammar::{Grammar, Nonterminal, Symbol};
use super::limits::{Budget, Limited};

pub struct Net {
    /// Its first nonterminals are the written ones, each with the one production `A -> q₀`.
    pub grammar: Grammar,
    /// For each written nonterminal, the states of its machine, the initial one first.
    pub machines: Vec<Vec<Nonterminal>>,
}

impl Net {
    pub fn of(definition: &Definition, budget: &Budget) -> Limited<Net> {
        let source = &definition.grammar;
        let written: Vec<Nonterminal> =
            source.nonterminals().filter(|&a| !definition.is_helper(a)).collect();
        let mut net =
            Net { grammar: source.with_symbols_only(written.len()), machines: Vec::new() };
        let symbols: Vec<Symbol> =
            source.terminals().map(Symbol::from).chain(written.iter().map(|&a| a.into())).collect();
        for &a in &written {
            let letter = |symbol: Symbol| {
                symbols.binary_search(&symbol).expect("they are in order").to_string()
            };
            let machine =
                Automaton::thompson(&right_side(definition, a, &letter)).minimal(budget)?;
            let names = |state: usize| {
                (0..).map(move |primes| format!("{state}{}{}", source.name(a), "'".repeat(primes)))
            };
            let states: Vec<Nonterminal> = (0..machine.state_count())
                .map(|state| net.grammar.add_fresh(names(state)))
                .collect();
            net.grammar.add(a, vec![states[0].into()]);
            for (&from, state) in states.iter().zip(&machine.states) {
                for &(letter, to) in &state.arcs {
                    let symbol = symbols[machine
                        .label(letter)
                        .parse::<usize>()
                        .expect("a letter is a symbol's number")];
                    net.grammar.add(from, vec![symbol, states[to].into()]);
                }
                if state.is_final {
                    net.grammar.add(from, Vec::new());
                }
            }
            net.machines.push(states);
        }
        Ok(net)
    }
}

/// A rule as a regular expression. EBNF's helpers are opened up again: each is a choice, of which
/// the alternatives that end in the helper itself repeat.
fn right_side(
    definition: &Definition,
    a: Nonterminal,
    letter: &impl Fn(Symbol) -> String,
) -> Expression {
    let part = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(b) if definition.is_helper(b) => right_side(definition, b, letter),
        _ => Expression::letter(&letter(symbol)),
    };
    let (mut repeated, mut last) = (Vec::new(), Vec::new());
    for &id in definition.grammar.alternatives(a) {
        let body = &definition.grammar.production(id).body;
        match body.strip_suffix(&[a.into()]).filter(|_| definition.is_helper(a)) {
            Some(again) => repeated.push(Expression::sequence(again.iter().map(part))),
            None => last.push(Expression::sequence(body.iter().map(part))),
        }
    }
    Expression::sequence([Expression::choice(repeated).star(), Expression::choice(last)])
}
