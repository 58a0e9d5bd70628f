//! The words of a context-free grammar, as a set for each length. They come from the Chomsky normal form,
//! where each word of two or more letters is two shorter ones joined.

use rustc_hash::FxHashMap;

use super::diagrams::{Diagrams, WordSet};
use crate::formal::grammar::{Grammar, Nonterminal, Symbol};
use crate::formal::limits::{Budget, Limited};
use crate::formal::shortest::Shortest;
use crate::formal::stack::deeper;
use crate::formal::transform;

pub struct Slices {
    normal: Grammar,
    has_empty_word: bool,
    /// For each length so far, the nonterminals that have a word of it. With this, no set is made for
    /// one half of a split unless the other half has some words too.
    has_length: Vec<Vec<bool>>,
    known: FxHashMap<(Nonterminal, usize), WordSet>,
}

impl Slices {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Limited<Slices> {
        Ok(Slices {
            normal: transform::binary_form(grammar, budget)?,
            has_empty_word: Shortest::of(grammar).is_nullable(grammar.start()),
            has_length: Vec::new(),
            known: FxHashMap::default(),
        })
    }

    /// It must be given the same diagrams each time.
    pub fn of_length(
        &mut self,
        length: usize,
        diagrams: &mut Diagrams,
        budget: &Budget,
    ) -> Limited<WordSet> {
        if length == 0 {
            return Ok(if self.has_empty_word { WordSet::EPSILON } else { WordSet::EMPTY });
        }
        while self.has_length.len() <= length {
            let next = self.has_length.len();
            budget.spend(next * (1 + self.normal.productions().len()))?;
            let row = self.normal.nonterminals().map(|a| self.has_word(a, next)).collect();
            self.has_length.push(row);
        }
        self.derived(self.normal.start(), length, diagrams, budget)
    }

    fn has_word(&self, a: Nonterminal, length: usize) -> bool {
        self.normal.bodies(a).any(|body| match *body {
            [Symbol::Nonterminal(b), Symbol::Nonterminal(c)] => {
                (1..length).any(|left| self.can_split([b, c], left, length))
            }
            [_letter] => length == 1,
            _ => false,
        })
    }

    /// Whether B C derives so many letters, with `left` of them from B.
    fn can_split(&self, [b, c]: [Nonterminal; 2], left: usize, length: usize) -> bool {
        self.has_length[left][b.index()] && self.has_length[length - left][c.index()]
    }

    fn derived(
        &mut self,
        a: Nonterminal,
        length: usize,
        diagrams: &mut Diagrams,
        budget: &Budget,
    ) -> Limited<WordSet> {
        if let Some(&words) = self.known.get(&(a, length)) {
            return Ok(words);
        }
        let mut words = WordSet::EMPTY;
        for id in self.normal.alternatives(a).to_vec() {
            let more = match self.normal.production(id).body[..] {
                [letter @ Symbol::Terminal(_)] if length == 1 => {
                    diagrams.word(&[self.normal.name(letter)], budget)?
                }
                [Symbol::Nonterminal(b), Symbol::Nonterminal(c)] => {
                    deeper(|| self.joined([b, c], length, diagrams, budget))?
                }
                _ => WordSet::EMPTY,
            };
            words = diagrams.union(words, more, budget)?;
        }
        self.known.insert((a, length), words);
        Ok(words)
    }

    /// The words of so many letters that B C derives.
    fn joined(
        &mut self,
        [b, c]: [Nonterminal; 2],
        length: usize,
        diagrams: &mut Diagrams,
        budget: &Budget,
    ) -> Limited<WordSet> {
        const COST_OF_A_SPLIT: usize = 8;
        let mut words = WordSet::EMPTY;
        for left in 1..length {
            if self.can_split([b, c], left, length) {
                budget.spend(COST_OF_A_SPLIT)?;
                let starts = self.derived(b, left, diagrams, budget)?;
                let ends = self.derived(c, length - left, diagrams, budget)?;
                let more = diagrams.concatenation(starts, ends, budget)?;
                words = diagrams.union(words, more, budget)?;
            }
        }
        Ok(words)
    }
}
