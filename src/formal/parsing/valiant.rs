//! Valiant's algorithm, in Okhotin's presentation ("Parsing by matrix multiplication generalized to
//! Boolean grammars", 2014).
//!
//! It fills CYK's table, T. For each pair (B, C) a second matrix P says whether B C derives a part of
//! the word; that is the Boolean product of T's matrices for B and for C. The work is ordered so that
//! nearly all of it is products of large square blocks. Those are made here 64 columns at a time, in
//! machine words; a sub-cubic product in their place would make the parser sub-cubic.

use indexmap::IndexMap;

use super::cyk::{Pair, Table};
use super::matrix::{Block, Matrix};
use crate::formal::grammar::{Grammar, Nonterminal, Terminal};
use crate::formal::limits::{Budget, Limited};

const WORDS_TO_A_STEP: usize = 8;

pub struct Filled {
    pub table: Table,
    /// How many products of blocks of size 1, 2, 4, … it took.
    pub products: Vec<usize>,
}

/// What belongs to a body B C.
struct Body {
    heads: Vec<Nonterminal>,
    p: Matrix,
}

struct Valiant<'a> {
    out: Filled,
    bodies: IndexMap<[Nonterminal; 2], Body>,
    word_length: usize,
    budget: &'a Budget,
    on_cell: &'a mut dyn FnMut(usize, usize),
}

pub fn table(grammar: &Grammar, word: &[Terminal], budget: &Budget) -> Limited<Filled> {
    watched_table(grammar, word, budget, &mut |_, _| {})
}

/// `on_cell` is told each (i, j) as it is finished.
pub fn watched_table(
    grammar: &Grammar,
    word: &[Terminal],
    budget: &Budget,
    on_cell: &mut dyn FnMut(usize, usize),
) -> Limited<Filled> {
    let size = (word.len() + 1).next_power_of_two();
    let table = Table::with_terminals(grammar, word, size, budget)?;
    budget.spend(Matrix::words_for(size).saturating_mul(table.pairs.len()))?;
    let mut bodies = IndexMap::new();
    for &Pair { head, left, right } in &table.pairs {
        let new = || Body { heads: Vec::new(), p: Matrix::new(size) };
        bodies.entry([left, right]).or_insert_with(new).heads.push(head);
    }
    // The largest blocks that are multiplied have a quarter of the size.
    let products = vec![0; size.ilog2().saturating_sub(1) as usize];
    let out = Filled { table, products };
    let mut valiant = Valiant { out, bodies, word_length: word.len(), budget, on_cell };
    valiant.compute(0..size)?;
    Ok(valiant.out)
}

fn halves(block: &Block) -> [Block; 2] {
    let middle = block.start.midpoint(block.end);
    [block.start..middle, middle..block.end]
}

impl Valiant<'_> {
    /// Fills T for all i < j in a range of positions.
    fn compute(&mut self, positions: Block) -> Limited<()> {
        if positions.len() < 2 {
            return Ok(());
        }
        let [first, second] = halves(&positions);
        self.compute(first.clone())?;
        self.compute(second.clone())?;
        self.complete(&first, &second)
    }

    /// Fills T for a block. T is known within its rows and within its columns, and P has taken in
    /// every split that lies between the two.
    fn complete(&mut self, rows: &Block, columns: &Block) -> Limited<()> {
        if columns.start > self.word_length {
            return Ok(());
        }
        if rows.len() == 1 {
            self.complete_cell(rows.start, columns.start);
            return Ok(());
        }
        // The quarter nearest to the diagonal comes first, and the furthest last.
        let [upper, lower] = halves(rows);
        let [left, right] = halves(columns);
        self.complete(&lower, &left)?;
        self.multiply(&upper, &lower, &left)?;
        self.complete(&upper, &left)?;
        self.multiply(&lower, &left, &right)?;
        self.complete(&lower, &right)?;
        self.multiply(&upper, &lower, &right)?;
        self.multiply(&upper, &left, &right)?;
        self.complete(&upper, &right)
    }

    fn complete_cell(&mut self, i: usize, j: usize) {
        (self.on_cell)(i, j);
        for body in self.bodies.values().filter(|body| body.p.get(i, j)) {
            for head in &body.heads {
                self.out.table.derives[head.index()].set(i, j);
            }
        }
    }

    /// Takes into P every split that lies in `middle`.
    fn multiply(&mut self, rows: &Block, middle: &Block, columns: &Block) -> Limited<()> {
        self.out.products[rows.len().ilog2() as usize] += 1;
        let t = &self.out.table.derives;
        let mut work = 0;
        for ([b, c], body) in &mut self.bodies {
            work += body.p.add_product(&t[b.index()], &t[c.index()], rows, middle, columns);
        }
        self.budget.spend(work.div_ceil(WORDS_TO_A_STEP))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::parsing::cyk::{self, Order};
    use crate::formal::testing::{budget, grammar, word};

    #[test]
    fn it_fills_the_same_table_as_cyk() {
        let grammar = grammar("S -> S S | a S b | a b");
        let word = word(&grammar, &"aababb".repeat(23));
        let ours = table(&grammar, &word, &budget()).unwrap().table;
        let cyk = cyk::table(&grammar, &word, Order::Rows, &budget()).unwrap();
        assert!(ours.has(grammar.start(), 0, word.len()));
        assert!(Order::Rows.cells(word.len()).all(|(i, j)| ours.cell(i, j) == cyk.cell(i, j)));
    }
}
