//! Valiant's algorithm, in Okhotin's presentation ("Parsing by matrix multiplication generalized to
//! Boolean grammars", 2014).
//!
//! It fills CYK's table, T. For each pair (B, C) a second matrix P says whether B C derives a part of
//! the word; that is the Boolean product of T's matrices for B and for C. The work is ordered so that
//! nearly all of it is products of large square blocks. Those are made here 64 columns at a time, in
//! machine words; a sub-cubic product in their place would make the parser sub-cubic.

use std::ops::Range;

use indexmap::IndexMap;

use super::super::grammar::{Grammar, Nonterminal, Terminal};
use super::super::limits::{Budget, Limited};
use super::cyk::Table;

/// A square Boolean matrix, by rows.
#[derive(Clone)]
pub struct Matrix {
    words_in_row: usize,
    bits: Vec<u64>,
}

impl Matrix {
    pub fn words(size: usize) -> usize {
        size * size.div_ceil(64)
    }

    pub fn new(size: usize) -> Matrix {
        Matrix { words_in_row: size.div_ceil(64), bits: vec![0; Matrix::words(size)] }
    }

    pub fn get(&self, i: usize, j: usize) -> bool {
        self.bits[i * self.words_in_row + j / 64] >> (j % 64) & 1 == 1
    }

    pub fn set(&mut self, i: usize, j: usize) {
        self.bits[i * self.words_in_row + j / 64] |= 1 << (j % 64);
    }

    /// Adds the product of a block of `left` and a block of `right`, and gives the words that it has
    /// touched. A block's side is a power of two, and it starts at a multiple of that.
    fn add_product(
        &mut self,
        left: &Matrix,
        right: &Matrix,
        [rows, middle, columns]: &[Range<usize>; 3],
    ) -> usize {
        let mask =
            |block: &Range<usize>| (u64::MAX >> (64 - block.len().min(64))) << (block.start % 64);
        let words = |row: usize, block: &Range<usize>| {
            row * left.words_in_row + block.start / 64
                ..row * left.words_in_row + block.end.div_ceil(64)
        };
        let mut work = 0;
        for i in rows.clone() {
            for (word, &bits) in (middle.start / 64..).zip(&left.bits[words(i, middle)]) {
                let mut ones = bits & mask(middle);
                while ones != 0 {
                    let k = 64 * word + ones.trailing_zeros() as usize;
                    self.bits[words(i, columns)]
                        .iter_mut()
                        .zip(&right.bits[words(k, columns)])
                        .for_each(|(sum, row)| *sum |= row & mask(columns));
                    work += columns.len().div_ceil(64);
                    ones &= ones - 1;
                }
            }
        }
        work + rows.len()
    }
}

struct Valiant<'a> {
    table: Table,
    /// For each pair (B, C): the heads A of A → B C, and the matrix P.
    pairs: IndexMap<[Nonterminal; 2], (Vec<Nonterminal>, Matrix)>,
    length: usize,
    /// How many products of blocks of each size were made, by the size's logarithm.
    products: Vec<usize>,
    budget: &'a Budget,
}

/// The table, and how many products of blocks of size 1, 2, 4, … it took.
pub fn table(
    grammar: &Grammar,
    word: &[Terminal],
    budget: &Budget,
) -> Limited<(Table, Vec<usize>)> {
    let size = (word.len() + 1).next_power_of_two();
    let table = Table::start(grammar, word, size, budget)?;
    budget.spend(Matrix::words(size).saturating_mul(table.pairs().len()))?;
    let mut pairs = IndexMap::new();
    for [a, b, c] in table.pairs() {
        pairs.entry([b, c]).or_insert_with(|| (Vec::new(), Matrix::new(size))).0.push(a);
    }
    let mut valiant = Valiant {
        table,
        pairs,
        length: word.len(),
        products: vec![0; size.ilog2().saturating_sub(1) as usize],
        budget,
    };
    valiant.compute(0..size)?;
    Ok((valiant.table, valiant.products))
}

fn halves(block: &Range<usize>) -> [Range<usize>; 2] {
    let middle = block.start.midpoint(block.end);
    [block.start..middle, middle..block.end]
}

impl Valiant<'_> {
    /// Fills T for all i < j in a range of positions.
    fn compute(&mut self, positions: Range<usize>) -> Limited<()> {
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
    fn complete(&mut self, rows: &Range<usize>, columns: &Range<usize>) -> Limited<()> {
        if columns.start > self.length {
            return Ok(());
        }
        if rows.len() == 1 {
            let found =
                self.pairs.values().filter(|(_, product)| product.get(rows.start, columns.start));
            found
                .flat_map(|(heads, _)| heads)
                .for_each(|a| self.table.derives[a.index()].set(rows.start, columns.start));
            return Ok(());
        }
        // The quarter nearest to the diagonal comes first, and the furthest last.
        let ([upper, lower], [left, right]) = (halves(rows), halves(columns));
        self.complete(&lower, &left)?;
        self.multiply(&upper, &lower, &left)?;
        self.complete(&upper, &left)?;
        self.multiply(&lower, &left, &right)?;
        self.complete(&lower, &right)?;
        self.multiply(&upper, &lower, &right)?;
        self.multiply(&upper, &left, &right)?;
        self.complete(&upper, &right)
    }

    fn multiply(
        &mut self,
        rows: &Range<usize>,
        middle: &Range<usize>,
        columns: &Range<usize>,
    ) -> Limited<()> {
        let (derives, blocks) =
            (&self.table.derives, [rows.clone(), middle.clone(), columns.clone()]);
        self.products[rows.len().ilog2() as usize] += 1;
        let work: usize = self
            .pairs
            .iter_mut()
            .map(|([b, c], (_, product))| {
                product.add_product(&derives[b.index()], &derives[c.index()], &blocks)
            })
            .sum();
        self.budget.spend(work.div_ceil(8))
    }
}
