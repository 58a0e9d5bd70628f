//! For each nonterminal A, a derivation S ⇒* u A v with the fewest letters in u and v, by Dijkstra's
//! algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::formal::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use crate::formal::shortest::Shortest;

pub struct Contexts {
    /// By nonterminal; none if it is useless.
    best: Vec<Option<Context>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Context {
    length: u64,
    /// The production and the position at which it stands; none for the start symbol.
    place: Option<(ProductionId, usize)>,
}

impl Contexts {
    pub fn of(grammar: &Grammar, shortest: &Shortest) -> Contexts {
        let mut best = vec![None; grammar.nonterminals().len()];
        let mut queue =
            BinaryHeap::from([Reverse((Context { length: 0, place: None }, grammar.start()))]);
        while let Some(Reverse((context, a))) = queue.pop() {
            if best[a.index()].is_some() {
                continue;
            }
            best[a.index()] = Some(context);
            for &id in grammar.alternatives(a) {
                let rule = grammar.production(id);
                let Some(whole) = shortest.length_of(&rule.body) else { continue };
                for (at, b) in rule.nonterminals() {
                    let beside = whole - shortest.length(b).expect("the body is productive");
                    let length = context.length.saturating_add(beside);
                    queue.push(Reverse((Context { length, place: Some((id, at)) }, b)));
                }
            }
        }
        Contexts { best }
    }

    pub fn length(&self, a: Nonterminal) -> Option<u64> {
        Some(self.best[a.index()]?.length)
    }

    /// A sentential form in which these symbols stand for `a`.
    pub fn around(
        &self,
        grammar: &Grammar,
        mut a: Nonterminal,
        mut form: Vec<Symbol>,
    ) -> Vec<Symbol> {
        while let Some(Context { place: Some((id, at)), .. }) = self.best[a.index()] {
            let rule = grammar.production(id);
            form = [&rule.body[..at], &form, &rule.body[at + 1..]].concat();
            a = rule.head;
        }
        form
    }
}
