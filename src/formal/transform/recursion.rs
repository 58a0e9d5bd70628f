//! Removing left recursion, by Paull's algorithm.
//!
//! Number the nonterminals. For each in turn, substitute the earlier ones that it starts with, which
//! leaves it only its direct recursion; then turn `A -> A α | β` into `A -> β A'` and
//! `A' -> α A' | ε`. Only nonterminals of one recursion are substituted into each other.

use super::super::grammar::{Nonterminal, Symbol};
use super::super::limits::Limited;
use super::super::{graph, health};
use super::{Bodies, Transformation};

impl Transformation<'_> {
    fn is_left_recursive(&self) -> bool {
        graph::on_cycle(&health::corners(&self.grammar)[0]).contains(&true)
    }

    pub(super) fn remove_left_recursion(&mut self) -> Limited<()> {
        if !self.is_left_recursive() {
            return Ok(());
        }
        self.tidy()?;
        // The algorithm is only sure to work without ε-productions and cycles. It mostly works with
        // them too, and then leaves a grammar that its author still knows.
        for is_prepared in [false, true] {
            if is_prepared {
                self.remove_epsilon()?;
                if health::is_cyclic(&self.grammar) {
                    self.remove_units()?;
                }
                self.tidy()?;
            }
            if self.attempt(20, |trial| {
                trial.eliminate_left_recursion(true).map(|()| !trial.is_left_recursive())
            }) {
                return self.tidy();
            }
        }
        self.left_corner()
    }

    /// Without `uses_epsilon`, each body comes with and without the new nonterminal.
    pub(super) fn eliminate_left_recursion(&mut self, uses_epsilon: bool) -> Limited<()> {
        let firsts = health::occurrences(&self.grammar, |before, _| before.is_empty());
        let (component, is_recursive) = (graph::components(&firsts).of, graph::on_cycle(&firsts));
        let order: Vec<Nonterminal> =
            self.grammar.heads().into_iter().filter(|a| is_recursive[a.index()]).collect();
        let mut bodies = Bodies::of(&self.grammar);
        for (position, &a) in order.iter().enumerate() {
            let name = self.grammar.name(a).to_owned();
            for &earlier in
                order[..position].iter().filter(|b| component[b.index()] == component[a.index()])
            {
                if bodies.of[a.index()].iter().any(|body| body.first() == Some(&earlier.into())) {
                    bodies.substitute(a, |_, b| b == earlier, self.budget)?;
                    self.record(
                        format!("Substitute {} where it starts {name}", self.grammar.name(earlier)),
                        &bodies,
                    )?;
                }
            }
            let (recursive, others): (Vec<_>, Vec<_>) = bodies.of[a.index()]
                .iter()
                .cloned()
                .partition(|body| body.first() == Some(&a.into()));
            let tails: Vec<Vec<Symbol>> = recursive
                .iter()
                .filter(|body| body.len() > 1)
                .map(|body| body[1..].to_vec())
                .collect();
            bodies.of[a.index()] = others.clone();
            if !tails.is_empty() {
                let rest = bodies.fresh(a, Vec::new());
                let continued = |all: &[Vec<Symbol>]| {
                    all.iter().map(|body| [body, &[rest.into()][..]].concat()).collect::<Vec<_>>()
                };
                bodies.of[a.index()] =
                    [if uses_epsilon { Vec::new() } else { others.clone() }, continued(&others)]
                        .concat();
                bodies.of[rest.index()] =
                    [continued(&tails), if uses_epsilon { vec![Vec::new()] } else { tails }]
                        .concat();
            }
            if !recursive.is_empty() {
                self.record(format!("Remove the direct left recursion of {name}"), &bodies)?;
            }
        }
        self.grammar = bodies.grammar();
        Ok(())
    }

    /// A stage in the middle of some work, which costs nothing unless stages are wanted.
    pub(super) fn record(&mut self, title: String, bodies: &Bodies) -> Limited<()> {
        if self.stages.is_some() { self.stage(title, |_| None, bodies.grammar()) } else { Ok(()) }
    }
}
