//! Pools: each hands out cells of one size and one layout, by bumping a pointer through a run of free ones.

use core::ptr;

use super::Layout;
use super::block::{BLOCK_SIZE, Block};

/// The compiler makes a pool for each layout of record, with all but the layout zero. Text and arrays have
/// one for each class of size.
#[repr(C)]
pub struct Pool {
    /// The current run of free cells.
    pub cursor: usize,
    pub limit: usize,
    pub layout: Layout,
    /// How long that run was at first.
    pub(super) run_size: usize,
    /// The block that the run lies in, and the cell of it at which sweeping goes on.
    current: *mut Block,
    next_cell: usize,
    /// A list of other blocks that have free cells.
    unswept: *mut Block,
}

impl Pool {
    pub(super) const EMPTY: Pool = Pool::new(Layout { size: 0, references: 0 });

    pub const fn new(layout: Layout) -> Pool {
        let none = ptr::null_mut();
        Pool {
            cursor: 0,
            limit: 0,
            layout,
            run_size: 0,
            current: none,
            next_cell: 0,
            unswept: none,
        }
    }

    /// The next cell of the current run, if it has one.
    #[inline(always)]
    pub fn bump(&mut self, size: usize) -> Option<*mut u8> {
        let cell = self.cursor;
        if cell == self.limit {
            return None;
        }
        self.cursor = cell + size;
        Some(cell as *mut u8)
    }

    /// Sweeping is no more than finding the next run of unmarked cells in the current block. Takes the
    /// first cell of that run.
    #[inline(always)]
    pub(super) fn sweep(&mut self, most_cells: usize) -> Option<*mut u8> {
        // SAFETY: a collection takes a block from its pool before it frees it.
        let block = unsafe { self.current.as_ref()? };
        let first = block.next_with(false, self.next_cell);
        if first == block.cells {
            return None;
        }
        self.next_cell = block.next_with(true, first).min(first + most_cells);
        let start = block.address(first);
        self.cursor = start + block.cell_size;
        self.limit = block.address(self.next_cell);
        self.run_size = self.limit - start;
        Some(start as *mut u8)
    }

    pub(super) fn start_sweeping(&mut self, block: *mut Block) {
        self.current = block;
        self.next_cell = 0;
    }

    /// Gives up the current block, and keeps the list of the others.
    pub(super) fn stop_sweeping(&mut self) {
        *self = Pool { unswept: self.unswept, ..Pool::new(self.layout) };
    }

    pub(super) fn add_unswept(&mut self, block: &mut Block) {
        block.next = self.unswept;
        self.unswept = block;
    }

    pub(super) fn take_unswept(&mut self) -> Option<*mut Block> {
        // SAFETY: a collection empties the list before it frees any block that is on it.
        let block = unsafe { self.unswept.as_mut()? };
        self.unswept = block.next;
        Some(block)
    }
}

/// Cells larger than this get memory of their own.
pub const LARGEST_SMALL: usize = BLOCK_SIZE / 4 - BLOCK_SIZE / 32;
pub const SIZE_CLASSES: usize = SizeClass::of(LARGEST_SMALL).number + 1;

pub struct SizeClass {
    pub number: usize,
    pub cell_size: usize,
}

impl SizeClass {
    /// There is one for every multiple of 8 up to 128, and from there four to each doubling. The larger
    /// cells are a cache line more than a round number, or the rows of a matrix would all compete for the
    /// same few sets of the cache.
    #[inline(always)]
    pub const fn of(size: usize) -> SizeClass {
        if size <= 128 {
            return SizeClass { number: size.div_ceil(8), cell_size: size.next_multiple_of(8) };
        }
        let shift = (size - 1).ilog2() as usize - 2;
        let quarters = ((size - 1) >> shift) + 1;
        let extra_line = if shift >= 7 { 64 } else { 0 };
        SizeClass { number: 4 * shift + quarters - 8, cell_size: (quarters << shift) + extra_line }
    }
}
