//! The machine net: each nonterminal is a minimal deterministic machine over the grammar's symbols.
//!
//! The net is itself a grammar, with `q -> X r` for an arc and `q -> ε` for a final state. It is ELL(1) if
//! one look-ahead tells apart the ways on from each state. Their guide sets are those of these productions,
//! so LL(1) decides.

use crate::formal::automata::automaton::Automaton;
use crate::formal::automata::expression::Expression;
use crate::formal::automata::thompson;
use crate::formal::definition::Definition;
use crate::formal::fresh::primed;
use crate::formal::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use crate::formal::limits::{Budget, Limited};
use crate::formal::stack::deeper;

pub struct Net {
    /// Its first nonterminals are the written ones, each with the one production `A -> q₀`.
    pub grammar: Grammar,
    /// For each written nonterminal, the states of its machine, the initial one first.
    pub machines: Vec<Vec<Nonterminal>>,
}

/// What a production of a state stands for.
#[derive(Clone, Copy)]
pub enum Way {
    Arc { symbol: Symbol, to: Nonterminal },
    Exit,
}

impl Way {
    pub fn of(body: &[Symbol]) -> Way {
        match *body {
            [symbol, Symbol::Nonterminal(to)] => Way::Arc { symbol, to },
            _ => Way::Exit,
        }
    }
}

impl Net {
    pub fn of(definition: &Definition, budget: &Budget) -> Limited<Net> {
        Net::with_machines(definition, |machine| machine, budget)
    }

    /// No arc leads back to an initial state, so that a machine is in that state only where it begins.
    pub fn normalised(definition: &Definition, budget: &Budget) -> Limited<Net> {
        Net::with_machines(definition, without_reentry, budget)
    }

    fn with_machines(
        definition: &Definition,
        adapt: fn(Automaton) -> Automaton,
        budget: &Budget,
    ) -> Limited<Net> {
        let source = &definition.grammar;
        let written = Vec::from_iter(source.nonterminals().filter(|&a| !definition.is_helper(a)));
        let terminals = source.terminals().map(Symbol::from);
        let letters =
            Letters { symbols: terminals.chain(written.iter().map(|&a| a.into())).collect() };

        let grammar = source.with_symbols_only(written.len());
        let mut net = Net { grammar, machines: Vec::new() };
        for a in written {
            let machine = thompson::automaton(&right_side(definition, a, &letters, budget)?)
                .minimal(budget)?;
            net.add_machine(a, &adapt(machine), &letters);
        }
        Ok(net)
    }

    fn add_machine(&mut self, a: Nonterminal, machine: &Automaton, letters: &Letters) {
        let grammar = &mut self.grammar;
        let mut states = Vec::new();
        for number in 0..machine.state_count() {
            let name =
                primed(&format!("{number}{}", grammar.name(a)), |name| grammar.has_symbol(name));
            states.push(grammar.add_nonterminal(&name));
        }
        grammar.add(a, vec![states[0].into()]);
        for (&from, state) in states.iter().zip(&machine.states) {
            for arc in &state.arcs {
                let symbol = letters.symbol(machine.label(arc.letter));
                grammar.add(from, vec![symbol, states[arc.to].into()]);
            }
            if state.is_final {
                grammar.add(from, Vec::new());
            }
        }
        self.machines.push(states);
    }

    pub fn way(&self, id: ProductionId) -> Way {
        Way::of(&self.grammar.production(id).body)
    }

    /// The states of all the machines.
    pub fn states(&self) -> impl Iterator<Item = Nonterminal> {
        self.machines.iter().flatten().copied()
    }

    pub fn initial(&self, a: Nonterminal) -> Nonterminal {
        self.machines[a.index()][0]
    }

    /// The written nonterminal whose machine has a state.
    pub fn owner(&self, state: Nonterminal) -> Nonterminal {
        Nonterminal::new(self.machines.partition_point(|states| states[0] <= state) - 1)
    }

    /// The position of a state among those of all the machines.
    pub fn number(&self, state: Nonterminal) -> usize {
        state.index() - self.machines.len()
    }
}

/// If an arc leads back to state 0, a copy of that state is put in front.
fn without_reentry(mut machine: Automaton) -> Automaton {
    if machine.arcs().any(|(_, arc)| arc.to == 0) {
        for arc in machine.states.iter_mut().flat_map(|state| &mut state.arcs) {
            arc.to += 1;
        }
        machine.states.insert(0, machine.states[0].clone());
    }
    machine
}

/// A machine's letters are names, and a terminal may have the name of a nonterminal. So each symbol goes by
/// its position in this sorted list.
struct Letters {
    symbols: Vec<Symbol>,
}

impl Letters {
    fn letter(&self, symbol: Symbol) -> Expression {
        let position = self.symbols.binary_search(&symbol).expect("it is a written symbol");
        Expression::letter(&position.to_string())
    }

    fn symbol(&self, letter: &str) -> Symbol {
        self.symbols[letter.parse::<usize>().expect("a letter is a position")]
    }
}

/// A rule as a regular expression. EBNF's helpers are opened up again: each is a choice, of which
/// the alternatives that end in the helper itself repeat.
fn right_side(
    definition: &Definition,
    a: Nonterminal,
    letters: &Letters,
    budget: &Budget,
) -> Limited<Expression> {
    // A helper is opened wherever it is used, so nested counts multiply.
    const COST_OF_A_SYMBOL: usize = 50;
    let part = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(b) if definition.is_helper(b) => {
            deeper(|| right_side(definition, b, letters, budget))
        }
        _ => Ok(letters.letter(symbol)),
    };
    let sequence = |symbols: &[Symbol]| {
        budget.spend(COST_OF_A_SYMBOL * symbols.len())?;
        symbols.iter().map(part).collect::<Limited<Vec<Expression>>>().map(Expression::sequence)
    };
    let mut repeated = Vec::new();
    let mut last = Vec::new();
    for body in definition.grammar.bodies(a) {
        match body.strip_suffix(&[a.into()]) {
            Some(again) if definition.is_helper(a) => repeated.push(sequence(again)?),
            _ => last.push(sequence(body)?),
        }
    }
    Ok(Expression::sequence([Expression::choice(repeated).star(), Expression::choice(last)]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::import::{self, Notation};
    use crate::formal::testing::{budget, one_line};

    #[test]
    fn a_machine_needs_no_left_factoring() {
        let definition = import::read("S -> a b* | a c", Some(Notation::Ebnf), None).unwrap();
        let net = Net::of(&definition, &budget()).unwrap();
        let wanted = "S -> 0S; 0S -> a 1S; 1S -> b 2S | c 3S | ε; 2S -> b 2S | ε; 3S -> ε";
        assert_eq!(one_line(net.grammar), wanted);
    }
}
