//! The shortest word of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.
//!
//! A production is *ready* once the shortest words of all its nonterminals are known. The ready production
//! with the shortest word settles its head, since no later one can do better.
//!
//! It takes O(n log n) in the size of the grammar. Witnesses of conflicts, the pruning of searches
//! and the error recovery of letc's own parser all finish their sentential forms with these words.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

/// A longer word is of no use to a reader.
const LONGEST_SHOWN: u64 = 10_000;

pub(crate) struct Shortest {
    /// By nonterminal; none if it is unproductive.
    best: Vec<Option<Choice>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    length: u64,
    production: ProductionId,
}

impl Shortest {
    pub fn of(grammar: &Grammar) -> Shortest {
        let mut shortest = Shortest { best: vec![None; grammar.nonterminals().len()] };
        // Where each nonterminal is used, and how many uses each production still waits for.
        let mut users = vec![Vec::new(); grammar.nonterminals().len()];
        let mut unsettled = vec![0; grammar.productions().len()];
        let mut ready = BinaryHeap::new();
        for (id, production) in grammar.productions() {
            for (_, b) in production.nonterminals() {
                users[b.index()].push(id);
                unsettled[id.index()] += 1;
            }
            if unsettled[id.index()] == 0 {
                ready.push(Reverse(shortest.choice(grammar, id)));
            }
        }
        while let Some(Reverse(choice)) = ready.pop() {
            let head = grammar.production(choice.production).head;
            if shortest.best[head.index()].is_some() {
                continue;
            }
            shortest.best[head.index()] = Some(choice);
            for &user in &users[head.index()] {
                unsettled[user.index()] -= 1;
                if unsettled[user.index()] == 0 {
                    ready.push(Reverse(shortest.choice(grammar, user)));
                }
            }
        }
        shortest
    }

    fn choice(&self, grammar: &Grammar, ready: ProductionId) -> Choice {
        let length = self.length_of(&grammar.production(ready).body).expect("it is ready");
        Choice { length, production: ready }
    }

    /// The length of the shortest word that `symbol` derives; none if it is unproductive.
    pub fn length(&self, symbol: impl Into<Symbol>) -> Option<u64> {
        match symbol.into() {
            Symbol::Terminal(_) => Some(1),
            Symbol::Nonterminal(a) => Some(self.best[a.index()]?.length),
        }
    }

    pub fn length_of(&self, symbols: &[Symbol]) -> Option<u64> {
        let mut sum: u64 = 0;
        for &symbol in symbols {
            sum = sum.saturating_add(self.length(symbol)?);
        }
        Some(sum)
    }

    pub fn is_nullable(&self, symbol: impl Into<Symbol>) -> bool {
        self.length(symbol) == Some(0)
    }

    /// The production that starts the derivation of the shortest word. Following these ends.
    pub fn production(&self, a: Nonterminal) -> Option<ProductionId> {
        Some(self.best[a.index()]?.production)
    }

    /// The shortest word of some symbols, unless it is too long to show.
    pub fn word(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<Vec<Terminal>> {
        if self.length_of(symbols)? > LONGEST_SHOWN {
            return None;
        }
        let mut word = Vec::new();
        let mut pending = Vec::from_iter(symbols.iter().rev().copied());
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(letter) => word.push(letter),
                // Its derivation may be exponentially long, and adds nothing.
                Symbol::Nonterminal(a) if self.is_nullable(a) => {}
                Symbol::Nonterminal(a) => {
                    pending.extend(grammar.production(self.production(a)?).body.iter().rev());
                }
            }
        }
        Some(word)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{grammar, names};

    #[test]
    fn the_shortest_word_need_not_come_from_the_shortest_body() {
        let grammar = grammar("S -> L | N b N; L -> a a; N -> a | ε; U -> U");
        let shortest = Shortest::of(&grammar);
        assert_eq!(
            names(&grammar, shortest.word(&grammar, &[grammar.start().into()]).unwrap()),
            "b"
        );
        assert_eq!(shortest.length(grammar.nonterminal("U").unwrap()), None);
    }
}
