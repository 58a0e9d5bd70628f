//! Square Boolean matrices, with 64 columns to a machine word. That makes a product 64 times as fast.

use std::ops::Range;

const BITS: usize = u64::BITS as usize;

/// A range of rows or of columns. Its length is a power of two, and it starts at a multiple of that.
pub type Block = Range<usize>;

#[derive(Clone)]
pub struct Matrix {
    words_in_row: usize,
    words: Vec<u64>,
}

impl Matrix {
    /// How many words a matrix with so many rows takes.
    pub fn words_for(size: usize) -> usize {
        size * size.div_ceil(BITS)
    }

    pub fn new(size: usize) -> Matrix {
        Matrix { words_in_row: size.div_ceil(BITS), words: vec![0; Matrix::words_for(size)] }
    }

    pub fn get(&self, i: usize, j: usize) -> bool {
        self.words[i * self.words_in_row + j / BITS] >> (j % BITS) & 1 == 1
    }

    pub fn set(&mut self, i: usize, j: usize) {
        self.words[i * self.words_in_row + j / BITS] |= 1 << (j % BITS);
    }

    /// The words of row `i` that hold a block of columns.
    fn words_of(&self, i: usize, columns: &Block) -> Range<usize> {
        let row = i * self.words_in_row;
        row + columns.start / BITS..row + columns.end.div_ceil(BITS)
    }

    /// Adds the product of `left[rows, middle]` and `right[middle, columns]`: for each 1 at (i, k) on the
    /// left, row k of the right is added to row i. Gives the number of rows and words that it has touched.
    pub fn add_product(
        &mut self,
        left: &Matrix,
        right: &Matrix,
        rows: &Block,
        middle: &Block,
        columns: &Block,
    ) -> usize {
        let mut work = rows.len();
        for i in rows.clone() {
            let words = &left.words[left.words_of(i, middle)];
            for (number, &word) in (middle.start / BITS..).zip(words) {
                let mut ones = word & mask(middle);
                while ones != 0 {
                    let k = BITS * number + ones.trailing_zeros() as usize;
                    work += self.add_row(i, right, k, columns);
                    ones &= ones - 1;
                }
            }
        }
        work
    }

    /// Adds a block of row `k` of another matrix to row `i`, and gives its number of words.
    fn add_row(&mut self, i: usize, other: &Matrix, k: usize, columns: &Block) -> usize {
        let added = &other.words[other.words_of(k, columns)];
        let own = self.words_of(i, columns);
        for (sum, word) in self.words[own].iter_mut().zip(added) {
            *sum |= word & mask(columns);
        }
        added.len()
    }
}

/// The bits of a block within each of its words.
fn mask(block: &Block) -> u64 {
    (u64::MAX >> (BITS - block.len().min(BITS))) << (block.start % BITS)
}
