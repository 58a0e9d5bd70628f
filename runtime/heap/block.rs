//! A block: memory cut into equal cells, and a mark bit for each.

use core::ptr;

use super::{Layout, Pool};

pub const BLOCK_SIZE: usize = 64 << 10;

/// Where the references are in a cell.
#[derive(Clone, Copy)]
pub struct Shape {
    /// Whether the cell is an array's header followed by elements, and not one record.
    pub is_array: bool,
    pub element: Layout,
}

impl Shape {
    pub const TEXT: Shape = Shape::record(Layout { size: 0, references: 0 });

    pub const fn record(layout: Layout) -> Shape {
        Shape { is_array: false, element: layout }
    }

    pub const fn array(element: Layout) -> Shape {
        Shape { is_array: true, element }
    }
}

/// Enough bits for a block of one-word cells.
pub type Marks = [u64; BLOCK_SIZE / 8 / 64];

/// The description of a block, which is kept apart from its cells. A large object is a block of
/// one cell, and has no pool.
#[repr(C)]
pub struct Block {
    pub start: usize,
    pub cell_size: usize,
    /// 2³² divided by the size of a cell, rounded up; 0 for a large object.
    reciprocal: usize,
    pub cells: usize,
    pub shape: Shape,
    pub marks: Marks,
    pub pool: *mut Pool,
    /// The next block that its pool has to sweep.
    pub next: *mut Block,
    /// For a large object, what to give back to `free`.
    pub allocation: *mut core::ffi::c_void,
}

impl Block {
    pub fn new(start: usize, cell_size: usize, shape: Shape, pool: *mut Pool) -> Block {
        let (reciprocal, cells) = if pool.is_null() {
            (0, 1)
        } else {
            ((1usize << 32).div_ceil(cell_size), BLOCK_SIZE / cell_size)
        };
        let (next, allocation) = (ptr::null_mut(), ptr::null_mut());
        Block { start, cell_size, reciprocal, cells, shape, marks: [0; _], pool, next, allocation }
    }

    pub fn size(&self) -> usize {
        if self.pool.is_null() { self.cell_size } else { BLOCK_SIZE }
    }

    pub fn address(&self, cell: usize) -> usize {
        self.start + cell * self.cell_size
    }

    /// The cell that holds an address in this block. Multiplying is exact for offsets below 2¹⁶.
    pub fn cell_at(&self, address: usize) -> Option<usize> {
        Some(((address - self.start) * self.reciprocal) >> 32).filter(|&cell| cell < self.cells)
    }

    /// Marks a cell, and says whether it was not marked yet.
    pub fn mark(&mut self, cell: usize) -> bool {
        let (word, bit) =
            (&mut self.marks[cell / 64 % size_of::<Marks>().div_euclid(8)], 1 << (cell % 64));
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    pub fn clear_marks(&mut self) {
        self.marks[..self.cells.div_ceil(64)].fill(0);
    }

    pub fn marked_cells(&self) -> usize {
        self.marks[..self.cells.div_ceil(64)].iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The first cell from `cell` on whose mark is as wanted, or the number of cells.
    pub fn next_with(&self, is_marked: bool, mut cell: usize) -> usize {
        while cell < self.cells {
            let word = self.marks[cell / 64];
            let wanted = if is_marked { word } else { !word } >> (cell % 64);
            if wanted != 0 {
                return self.cells.min(cell + wanted.trailing_zeros() as usize);
            }
            cell = (cell / 64 + 1) * 64;
        }
        self.cells
    }

    /// Fills the cells that have just died with nonsense, so that a use of one shows at once.
    pub fn poison(&self, before: &Marks) {
        for (index, (before, now)) in before.iter().zip(&self.marks).enumerate() {
            let mut died = if self.pool.is_null() && index == 0 { 1 } else { *before } & !now;
            while died != 0 {
                let cell = self.address(64 * index + died.trailing_zeros() as usize) as *mut u8;
                // SAFETY: the cell is this block's, and nothing refers to it any more.
                unsafe { cell.write_bytes(0xDB, self.cell_size) };
                died &= died - 1;
            }
        }
    }
}
