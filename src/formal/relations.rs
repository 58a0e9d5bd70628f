//! Relations between nonterminals, each as a graph on their numbers.

use super::grammar::{Grammar, Nonterminal, Symbol};
use super::{graph, sets};

pub type Relation = Vec<Vec<usize>>;

/// A is related to B for each A → α B β whose α and β pass a test.
pub fn occurs_where(grammar: &Grammar, test: impl Fn(&[Symbol], &[Symbol]) -> bool) -> Relation {
    let mut successors = vec![Vec::new(); grammar.nonterminals().len()];
    for rule in grammar.rules() {
        for (at, b) in rule.nonterminals() {
            if test(&rule.body[..at], &rule.body[at + 1..]) {
                successors[rule.head.index()].push(b.index());
            }
        }
    }
    successors
}

/// A → α B β
pub fn mentions(grammar: &Grammar) -> Relation {
    occurs_where(grammar, |_, _| true)
}

/// A → α B β, where α is nullable. A cycle of this is a left recursion.
pub fn starts_with(grammar: &Grammar) -> Relation {
    let nullable = sets::nullable(grammar);
    occurs_where(grammar, |before, _| vanishes(before, &nullable))
}

/// A → α B β, where α and β are nullable. A cycle of this is a derivation A ⇒⁺ A.
pub fn becomes(grammar: &Grammar) -> Relation {
    let nullable = sets::nullable(grammar);
    occurs_where(grammar, |before, after| vanishes(before, &nullable) && vanishes(after, &nullable))
}

fn vanishes(symbols: &[Symbol], nullable: &[bool]) -> bool {
    symbols.iter().all(|symbol| symbol.nonterminal().is_some_and(|a| nullable[a.index()]))
}

/// A shortest way from `a` back to itself, with `a` at both ends; empty if there is none.
pub fn cycle_through(relation: &Relation, a: Nonterminal) -> Vec<Nonterminal> {
    let path = graph::shortest_path(relation, a.index(), a.index()).unwrap_or_default();
    path.into_iter().map(Nonterminal::new).collect()
}
