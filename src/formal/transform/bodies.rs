//! Each nonterminal's bodies, to be changed freely and then made a grammar again.

use std::ops::{Index, IndexMut};

use indexmap::IndexSet;

use crate::formal::grammar::{Grammar, Nonterminal, Symbol};
use crate::formal::limits::{Budget, Limited};

pub type Body = Vec<Symbol>;

const MOST_PRIMES: usize = 3;

#[derive(Clone)]
pub struct Bodies {
    /// It has no productions.
    pub symbols: Grammar,
    by_head: Vec<Vec<Body>>,
    /// The order in which the heads are written; a new one goes after the one that it is made for.
    pub order: Vec<Nonterminal>,
}

impl Index<Nonterminal> for Bodies {
    type Output = Vec<Body>;

    fn index(&self, a: Nonterminal) -> &Vec<Body> {
        &self.by_head[a.index()]
    }
}

impl IndexMut<Nonterminal> for Bodies {
    fn index_mut(&mut self, a: Nonterminal) -> &mut Vec<Body> {
        &mut self.by_head[a.index()]
    }
}

/// The nonterminal that a body starts with, if it does.
pub fn first_nonterminal(body: &[Symbol]) -> Option<Nonterminal> {
    body.first()?.nonterminal()
}

pub fn followed_by(body: &[Symbol], last: Nonterminal) -> Body {
    [body, &[last.into()]].concat()
}

impl Bodies {
    pub fn of(grammar: &Grammar) -> Bodies {
        let own = |a: Nonterminal| grammar.bodies(a).map(<[Symbol]>::to_vec).collect();
        Bodies {
            symbols: grammar.without_productions(),
            by_head: grammar.nonterminals().map(own).collect(),
            order: grammar.heads(),
        }
    }

    /// A new nonterminal with no bodies, named after `a` with primes, or with a number if it would need many.
    pub fn fresh(&mut self, a: Nonterminal) -> Nonterminal {
        let name = self.symbols.name(a).to_owned();
        let closing = if name.ends_with('>') { ">" } else { "" };
        let stem = name[..name.len() - closing.len()].trim_end_matches('\'');
        let primes = (1..=MOST_PRIMES).map(|count| "'".repeat(count));
        let numbers = (self.by_head.len()..).map(|number| format!("_{number}"));
        let names = primes.chain(numbers).map(|mark| format!("{stem}{mark}{closing}"));

        let fresh = self.symbols.add_fresh(names);
        self.by_head.push(Vec::new());
        match self.order.iter().position(|&other| other == a) {
            Some(at) => self.order.insert(at + 1, fresh),
            None => self.order.push(fresh),
        }
        fresh
    }

    /// Replaces each A → B γ whose body `is_wanted` by an A → β γ for each B → β.
    pub fn substitute(
        &mut self,
        a: Nonterminal,
        is_wanted: impl Fn(&[Symbol]) -> bool,
        budget: &Budget,
    ) -> Limited<()> {
        const COST_OF_A_BODY: usize = 64;
        const COST_OF_A_SYMBOL: usize = 4;
        let mut bodies = IndexSet::new();
        for body in &self[a] {
            let Some(b) = first_nonterminal(body).filter(|_| is_wanted(body)) else {
                bodies.insert(body.clone());
                continue;
            };
            for start in &self[b] {
                budget.spend(COST_OF_A_BODY + COST_OF_A_SYMBOL * (start.len() + body.len()))?;
                bodies.insert([start, &body[1..]].concat());
            }
        }
        self[a] = bodies.into_iter().collect();
        Ok(())
    }

    pub fn grammar(&self) -> Grammar {
        let mut grammar = self.symbols.clone();
        for &a in &self.order {
            for body in &self[a] {
                grammar.add(a, body.clone());
            }
        }
        grammar
    }
}
