//! Short ways to write the examples beside each algorithm.

use super::automata::automaton::Automaton;
use super::automata::reading;
use super::grammar::{Grammar, Symbol, Terminal};
use super::limits::Budget;
use super::tree::ParseTree;

/// In a grammar or a machine, `;` ends a line.
fn lines(text: &str) -> String {
    text.replace(';', "\n")
}

pub fn grammar(text: &str) -> Grammar {
    lines(text).parse().unwrap()
}

pub fn machine(text: &str) -> super::automata::machine::Machine {
    reading::machine(&lines(text), &mut Default::default()).unwrap().unwrap()
}

pub fn automaton(text: &str) -> Automaton {
    machine(text).automaton().unwrap()
}

pub fn budget() -> Budget {
    Budget::default()
}

/// A grammar or a machine as it prints, on one line.
pub fn one_line(printed: impl ToString) -> String {
    let printed = printed.to_string();
    let line = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ");
    Vec::from_iter(printed.lines().map(line)).join("; ")
}

pub fn transformed(text: &str, form: super::transform::Form) -> String {
    one_line(grammar(text).transformed(form, &budget()).unwrap())
}

pub fn word(grammar: &Grammar, text: &str) -> Vec<Terminal> {
    grammar.word(text).unwrap()
}

pub fn names<S: Into<Symbol>>(grammar: &Grammar, symbols: impl IntoIterator<Item = S>) -> String {
    Vec::from_iter(symbols.into_iter().map(|symbol| grammar.name(symbol))).join(" ")
}

/// The productions of a tree's leftmost derivation.
pub fn derivation(grammar: &Grammar, tree: &ParseTree) -> String {
    let productions = tree.leftmost_derivation();
    Vec::from_iter(productions.iter().map(|&id| grammar.spell_production(id))).join("; ")
}
