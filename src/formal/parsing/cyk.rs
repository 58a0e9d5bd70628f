//! The Cocke-Younger-Kasami algorithm, in O(n³) for a grammar in Chomsky normal form.
//!
//! A derives the terminals from i to j if A → a is that one terminal, or if A → B C and for some k,
//! B derives those from i to k and C those from k to j.

use super::matrix::Matrix;
use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::limits::{Budget, Limited};
use crate::formal::transform;

const SPLITS_TO_A_STEP: usize = 32;

/// In which order the cells are filled. Either way, a part of the word comes after all parts of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// The shortest parts of the word first.
    Rows,
    /// All parts that end at one terminal, before the next terminal is looked at.
    Online,
}

impl Order {
    /// Each (i, j) with 0 ≤ i < j ≤ n.
    pub fn cells(self, n: usize) -> Box<dyn Iterator<Item = (usize, usize)>> {
        match self {
            Order::Rows => Box::new(
                (1..=n).flat_map(move |length| (0..=n - length).map(move |i| (i, i + length))),
            ),
            Order::Online => Box::new((1..=n).flat_map(|j| (0..j).rev().map(move |i| (i, j)))),
        }
    }
}

/// A production `head → left right`.
#[derive(Clone, Copy)]
pub struct Pair {
    pub head: Nonterminal,
    pub left: Nonterminal,
    pub right: Nonterminal,
}

pub struct Table {
    /// The normal form. Each of the user's nonterminals keeps its number in it, and its words but ε.
    pub normal: Grammar,
    pub pairs: Vec<Pair>,
    /// For each nonterminal, whether it derives the terminals from i to j.
    pub(super) derives: Vec<Matrix>,
}

pub fn table(
    grammar: &Grammar,
    word: &[Terminal],
    order: Order,
    budget: &Budget,
) -> Limited<Table> {
    let mut table = Table::with_terminals(grammar, word, word.len() + 1, budget)?;
    for (i, j) in order.cells(word.len()) {
        budget.spend(table.pairs.len() * (j - i).div_ceil(SPLITS_TO_A_STEP))?;
        for &pair in &table.pairs {
            if !table.has(pair.head, i, j) && table.split(pair, i, j).is_some() {
                table.derives[pair.head.index()].set(i, j);
            }
        }
    }
    Ok(table)
}

impl Table {
    /// The table with its cells for single terminals filled, and room for `size` positions.
    pub(super) fn with_terminals(
        grammar: &Grammar,
        word: &[Terminal],
        size: usize,
        budget: &Budget,
    ) -> Limited<Table> {
        let normal = transform::binary_form(grammar, budget)?;
        budget.spend(Matrix::words_for(size).saturating_mul(normal.nonterminals().len()))?;
        let mut derives = vec![Matrix::new(size); normal.nonterminals().len()];
        let mut pairs = Vec::new();
        for rule in normal.rules() {
            match rule.body[..] {
                [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] => {
                    pairs.push(Pair { head: rule.head, left, right });
                }
                [Symbol::Terminal(letter)] => {
                    for i in (0..word.len()).filter(|&i| word[i] == letter) {
                        derives[rule.head.index()].set(i, i + 1);
                    }
                }
                _ => unreachable!("the grammar is in normal form"),
            }
        }
        Ok(Table { normal, pairs, derives })
    }

    pub fn has(&self, a: Nonterminal, i: usize, j: usize) -> bool {
        self.derives[a.index()].get(i, j)
    }

    /// The nonterminals in one cell.
    pub fn cell(&self, i: usize, j: usize) -> Vec<Nonterminal> {
        self.normal.nonterminals().filter(|&a| self.has(a, i, j)).collect()
    }

    /// A position k such that a pair's left derives what is before it, and its right what is after it.
    pub fn split(&self, pair: Pair, i: usize, j: usize) -> Option<usize> {
        (i + 1..j).find(|&k| self.has(pair.left, i, k) && self.has(pair.right, k, j))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar, names, word};

    #[test]
    fn each_cell_has_the_nonterminals_of_its_part() {
        let grammar = grammar("S -> A B | B A; A -> a | S A; B -> b");
        for order in [Order::Rows, Order::Online] {
            let table = table(&grammar, &word(&grammar, "abab"), order, &budget()).unwrap();
            let cell = |i, j| names(&table.normal, table.cell(i, j));
            assert_eq!([cell(0, 2), cell(0, 3), cell(1, 4), cell(0, 4)], ["S", "A", "", "S"]);
        }
    }
}
