//! The shortest word of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.
//!
//! It takes O(n log n) in the size of the grammar. Witnesses of conflicts, the pruning of searches
//! and the error recovery of letc's own parser all finish their sentential forms with these words.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

pub(crate) struct Shortest(Vec<Option<(u64, ProductionId)>>);

impl Shortest {
    pub fn of(grammar: &Grammar) -> Shortest {
        let mut shortest = Shortest(vec![None; grammar.nonterminals().len()]);
        let mut users = vec![Vec::new(); shortest.0.len()];
        let mut unknown = vec![0; grammar.productions().len()];
        let mut ready = BinaryHeap::new();
        for (id, production) in grammar.productions() {
            for b in production.body.iter().filter_map(|symbol| symbol.nonterminal()) {
                users[b.index()].push(id);
                unknown[id.index()] += 1;
            }
            ready.extend(shortest.length_of(&production.body).map(|length| Reverse((length, id))));
        }
        while let Some(Reverse((length, id))) = ready.pop() {
            let head = grammar.production(id).head.index();
            if shortest.0[head].is_some() {
                continue;
            }
            shortest.0[head] = Some((length, id));
            for &user in &users[head] {
                unknown[user.index()] -= 1;
                if unknown[user.index()] == 0 {
                    let length = shortest.length_of(&grammar.production(user).body);
                    ready.extend(length.map(|length| Reverse((length, user))));
                }
            }
        }
        shortest
    }

    /// The length of the shortest word that `symbol` derives; none if it is unproductive.
    pub fn length(&self, symbol: impl Into<Symbol>) -> Option<u64> {
        match symbol.into() {
            Symbol::Terminal(_) => Some(1),
            Symbol::Nonterminal(a) => self.0[a.index()].map(|(length, _)| length),
        }
    }

    pub fn length_of(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0u64, |sum, &symbol| Some(sum.saturating_add(self.length(symbol)?)))
    }

    /// The shortest word of some symbols, unless it is too long to show.
    pub fn word(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<Vec<Terminal>> {
        const LONGEST: u64 = 10_000;
        self.length_of(symbols).filter(|&length| length <= LONGEST)?;
        let (mut pending, mut word) =
            (symbols.iter().rev().copied().collect::<Vec<_>>(), Vec::new());
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(letter) => word.push(letter),
                Symbol::Nonterminal(a) if self.length(a) == Some(0) => {}
                Symbol::Nonterminal(a) => {
                    pending.extend(grammar.production(self.production(a)?).body.iter().rev())
                }
            }
        }
        Some(word)
    }

    /// The production that starts the derivation of the shortest word. Following these ends.
    pub fn production(&self, a: Nonterminal) -> Option<ProductionId> {
        self.0[a.index()].map(|(_, production)| production)
    }
}
