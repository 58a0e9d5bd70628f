//! Between automata and grammars.

use indexmap::IndexSet;

use super::automaton::Automaton;
use super::machine::{Acceptance, Machine, Stack, Transition};
use crate::formal::fresh::primed;
use crate::formal::grammar::{Grammar, Production, Symbol};
use crate::formal::health;
use crate::formal::notation::write::is_plain;

/// The right-linear grammar with `P -> a Q` for each arc and `P -> ε` for each final state.
pub fn right_linear_grammar(automaton: &Automaton) -> Grammar {
    let only_start = if let [start] = automaton.starts[..] { Some(start) } else { None };
    let mut grammar =
        Grammar::new(&only_start.map_or("S".into(), |start| head_name(automaton, start)));
    let letters = Vec::from_iter(automaton.alphabet.iter().map(|name| grammar.add_terminal(name)));
    let mut heads = Vec::new();
    for state in 0..automaton.states.len() {
        let numbered = (state..).map(|number| format!("Q{number}"));
        let names = [head_name(automaton, state)].into_iter().chain(numbered);
        heads.push(if Some(state) == only_start {
            grammar.start()
        } else {
            grammar.add_fresh(names)
        });
    }

    if only_start.is_none() {
        for &start in &automaton.starts {
            grammar.add(grammar.start(), vec![heads[start].into()]);
        }
    }
    for (state, &head) in automaton.states.iter().zip(&heads) {
        for arc in &state.arcs {
            let mut body = Vec::from_iter(arc.letter.map(|letter| Symbol::from(letters[letter])));
            body.push(heads[arc.to].into());
            grammar.add(head, body);
        }
        if state.is_final {
            grammar.add(head, Vec::new());
        }
    }
    grammar
}

/// A state's name in a form that reads back as a nonterminal.
fn head_name(automaton: &Automaton, state: usize) -> String {
    let name = automaton.name(state);
    if name.starts_with(char::is_uppercase) && is_plain(&name) {
        name.into_owned()
    } else if name.chars().all(char::is_alphanumeric) {
        format!("<{name}>")
    } else {
        format!("Q{state}")
    }
}

/// The finite automaton of a right-linear or a left-linear grammar. Each nonterminal is the state of its number.
pub fn machine_of_linear(grammar: &Grammar) -> Option<Machine> {
    let states = grammar.nonterminals().map(|a| grammar.name(a).to_owned()).collect();
    let machine = Machine { states, ..Machine::default() };
    if health::is_right_linear(grammar) {
        Some(of_right_linear(grammar, machine))
    } else if health::is_left_linear(grammar) {
        Some(of_left_linear(grammar, machine))
    } else {
        None
    }
}

/// `A -> w B` goes from A to B. `A -> w` goes to a new final state, and `A -> ε` makes A final.
fn of_right_linear(grammar: &Grammar, mut machine: Machine) -> Machine {
    let end = primed("end", |name| grammar.has_symbol(name));
    for rule in grammar.rules() {
        if rule.body.is_empty() {
            machine.finals.insert(rule.head.index());
        } else {
            let to = state_in(rule).unwrap_or_else(|| machine.state(&end));
            machine.transitions.push(reading(grammar, rule, rule.head.index(), to));
        }
    }
    machine.starts.insert(grammar.start().index());
    machine.finals.extend(machine.states.get_index_of(&end));
    machine
}

/// `A -> B w` goes from B to A, and `A -> w` from a new start state.
fn of_left_linear(grammar: &Grammar, mut machine: Machine) -> Machine {
    let begin = machine.state(&primed("begin", |name| grammar.has_symbol(name)));
    for rule in grammar.rules() {
        let from = state_in(rule).unwrap_or(begin);
        machine.transitions.push(reading(grammar, rule, from, rule.head.index()));
    }
    machine.starts.insert(begin);
    machine.finals.insert(grammar.start().index());
    machine
}

fn state_in(rule: &Production) -> Option<usize> {
    rule.nonterminals().next().map(|(_, b)| b.index())
}

/// A transition that reads the terminals of a rule.
fn reading(grammar: &Grammar, rule: &Production, from: usize, to: usize) -> Transition {
    let terminals = rule.body.iter().filter_map(|symbol| symbol.terminal());
    let read = terminals.map(|letter| grammar.name(letter).to_owned()).collect();
    Transition { from, read, to, ..Transition::default() }
}

/// The pushdown automaton with one state that guesses a leftmost derivation on its stack.
pub fn pushdown_automaton(grammar: &Grammar) -> Machine {
    let useful = health::useful_part(grammar).compacted();
    // On the stack, a terminal must not be taken for a nonterminal of the same name.
    let stacked = |symbol: Symbol| {
        let mut name = useful.name(symbol).to_owned();
        while symbol.terminal().is_some() && useful.nonterminal(&name).is_some() {
            name.push('_');
        }
        name
    };
    let mut transitions = Vec::new();
    for rule in useful.rules() {
        let pop = vec![stacked(rule.head.into())];
        let push = rule.body.iter().copied().map(stacked).collect();
        transitions.push(Transition { pop, push, ..Transition::default() });
    }
    for letter in useful.terminals() {
        let read = vec![useful.name(letter).to_owned()];
        transitions.push(Transition {
            read,
            pop: vec![stacked(letter.into())],
            ..Transition::default()
        });
    }
    let initial = vec![stacked(useful.start().into())];
    Machine {
        states: IndexSet::from_iter(["q".to_owned()]),
        starts: IndexSet::from([0]),
        transitions,
        stack: Some(Stack { initial, acceptance: Acceptance::EmptyStack }),
        ..Machine::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{grammar, one_line};

    #[test]
    fn a_left_linear_grammar_is_read_from_its_last_rule_up() {
        let machine = machine_of_linear(&grammar("S -> S a | b")).unwrap();
        assert_eq!(one_line(&machine), "start: begin; final: S; S, a, S; begin, b, S");
        let back = right_linear_grammar(&machine.automaton().unwrap());
        assert_eq!(one_line(back), "<begin> -> b S; S -> a S | ε");
    }
}
