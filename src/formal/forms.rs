//! Whether a context-free grammar has one of the forms that a transformation brings about. Each test gives
//! what stands in the way.

use rustc_hash::FxHashSet;

use super::grammar::{Grammar, Production, ProductionId, Symbol};
use super::{graph, health, relations, sets};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Clean,
    NoEpsilon,
    NoUnit,
    Chomsky,
    Greibach,
    NoLeftRecursion,
    LeftFactored,
    RightLinear,
    LeftLinear,
}

/// The first production that keeps a grammar from having a shape.
pub fn offender(grammar: &Grammar, shape: Shape) -> Option<ProductionId> {
    let start = Symbol::from(grammar.start());
    let is_start_used = grammar.rules().any(|rule| rule.body.contains(&start));
    // The normal forms make this one exception for the empty word.
    let is_allowed_empty = |rule: &Production| rule.head == grammar.start() && !is_start_used;
    let normal = |fits: fn(&[Symbol]) -> bool| {
        first_not(grammar, |rule| {
            if rule.body.is_empty() { is_allowed_empty(rule) } else { fits(&rule.body) }
        })
    };
    match shape {
        Shape::NoEpsilon => normal(|_| true),
        Shape::Chomsky => normal(|body| {
            matches!(body, [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)])
        }),
        Shape::Greibach => normal(|body| {
            body[0].terminal().is_some() && body[1..].iter().all(|it| it.terminal().is_none())
        }),
        Shape::NoUnit => {
            first_not(grammar, |rule| !matches!(rule.body[..], [Symbol::Nonterminal(_)]))
        }
        Shape::RightLinear => {
            first_not(grammar, |rule| rule.nonterminals().all(|(at, _)| at + 1 == rule.body.len()))
        }
        Shape::LeftLinear => first_not(grammar, |rule| rule.nonterminals().all(|(at, _)| at == 0)),
        Shape::Clean => {
            let useful = health::useful_part(grammar);
            first_not(grammar, |rule| useful.has_production(rule))
        }
        Shape::LeftFactored => {
            let mut starts = FxHashSet::default();
            first_not(grammar, |rule| starts.insert((rule.head, rule.body.first().copied())))
        }
        Shape::NoLeftRecursion => left_recursive_production(grammar),
    }
}

fn first_not(grammar: &Grammar, mut fits: impl FnMut(&Production) -> bool) -> Option<ProductionId> {
    grammar.productions().find(|(_, rule)| !fits(rule)).map(|(id, _)| id)
}

/// One whose body can start with a nonterminal that can start with its head.
fn left_recursive_production(grammar: &Grammar) -> Option<ProductionId> {
    let component = graph::components(&relations::starts_with(grammar)).of;
    let nullable = sets::nullable(grammar);
    first_not(grammar, |rule| {
        let vanishing = rule
            .body
            .iter()
            .take_while(|it| it.nonterminal().is_some_and(|b| nullable[b.index()]))
            .count();
        rule.nonterminals()
            .all(|(at, b)| at > vanishing || component[b.index()] != component[rule.head.index()])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::grammar;

    #[test]
    fn the_production_at_fault_is_found() {
        let offending = |text, shape| {
            let grammar = grammar(text);
            offender(&grammar, shape).map(|id| grammar.spell_production(id))
        };
        assert_eq!(offending("S -> A A | ε; A -> a", Shape::Chomsky), None);
        assert_eq!(offending("S -> S S | a | ε", Shape::Chomsky).unwrap(), "S -> ε");
        assert_eq!(
            offending("S -> a S | N S b; N -> ε", Shape::NoLeftRecursion).unwrap(),
            "S -> N S b"
        );
    }
}
