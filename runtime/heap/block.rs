//! A block: memory cut into equal cells, and a mark bit for each.

use core::mem::offset_of;
use core::ops::Range;
use core::ptr;

use super::super::array::Array;
use super::super::array::fixed::FixedArray;
use super::{Layout, Pool, WORD};

pub const BLOCK_SIZE: usize = 64 << 10;

/// Where the references are in a cell.
#[derive(Clone, Copy)]
pub struct Shape {
    pub form: Form,
    /// The record, or each element.
    pub element: Layout,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Record,
    /// A header, and then elements.
    Array,
    FixedArray,
}

impl Shape {
    pub const TEXT: Shape = Shape::record(Layout { size: 0, references: 0 });

    pub const fn record(layout: Layout) -> Shape {
        Shape { form: Form::Record, element: layout }
    }

    /// A growable array's header refers to its elements, whatever those are.
    pub fn has_references(self) -> bool {
        self.form == Form::Array || self.element.references > 0
    }
}

/// The references in some elements of an array, or in one record.
#[derive(Clone, Copy)]
pub struct References {
    pub start: usize,
    pub end: usize,
    pub element: Layout,
}

impl References {
    pub const fn in_each_word(words: Range<usize>) -> References {
        let element = Layout { size: WORD as u32, references: 1 };
        References { start: words.start, end: words.end, element }
    }

    /// Those of the elements that overlap a range.
    pub fn within(self, range: &Range<usize>) -> References {
        let stride = self.element.size as usize;
        let start = self.start + range.start.saturating_sub(self.start) / stride * stride;
        References { start, end: self.end.min(range.end + stride - 1).max(start), ..self }
    }

    #[inline(always)]
    pub fn for_each_address(self, mut action: impl FnMut(usize)) {
        let stride = self.element.size as usize;
        let mut element = self.start;
        while element + stride <= self.end {
            for index in 0..self.element.references as usize {
                action(element + index * WORD);
            }
            element += stride;
        }
    }
}

/// Enough bits for a block of one-word cells.
pub type Marks = [u64; BLOCK_SIZE / WORD / 64];

/// The description of a block, which is kept apart from its cells. A large object is a block of
/// one cell, and has no pool.
#[repr(C)]
pub struct Block {
    pub start: usize,
    pub cell_size: usize,
    /// 2³² divided by the size of a cell, rounded up; 0 for a large object.
    reciprocal: u64,
    pub cells: usize,
    pub shape: Shape,
    pub marks: Marks,
    pool: *mut Pool,
    /// The next block that its pool has to sweep.
    pub next: *mut Block,
    /// Where it is in the heap's list of blocks, and how many of the heap's old bytes are its own.
    pub position: usize,
    pub old_bytes: usize,
    /// For a large object, what to give back to `free`.
    pub allocation: *mut u8,
}

impl Block {
    pub fn new(start: usize, cell_size: usize, shape: Shape, pool: *mut Pool) -> Block {
        let (reciprocal, cells) = if pool.is_null() {
            (0, 1)
        } else {
            ((1u64 << 32).div_ceil(cell_size as u64), BLOCK_SIZE / cell_size)
        };
        Block {
            start,
            cell_size,
            reciprocal,
            cells,
            shape,
            marks: [0; _],
            pool,
            next: ptr::null_mut(),
            position: 0,
            old_bytes: 0,
            allocation: ptr::null_mut(),
        }
    }

    pub fn is_large(&self) -> bool {
        self.pool.is_null()
    }

    pub fn pool<'a>(&self) -> Option<&'a mut Pool> {
        // SAFETY: pools are never freed, and only the collector has one in hand while it runs.
        unsafe { self.pool.as_mut() }
    }

    pub fn size(&self) -> usize {
        if self.is_large() { self.cell_size } else { BLOCK_SIZE }
    }

    pub fn extent(&self) -> Range<usize> {
        self.start..self.start + self.size()
    }

    /// Whether a reference may be stored in it. The header of a large array never changes.
    pub fn may_be_stored_into(&self) -> bool {
        self.shape.element.references > 0 || (self.shape.form == Form::Array && !self.is_large())
    }

    pub fn address(&self, cell: usize) -> usize {
        self.start + cell * self.cell_size
    }

    /// The cell that holds an address in this block. Multiplying is exact for offsets below 2¹⁶.
    pub fn cell_at(&self, address: usize) -> Option<usize> {
        let offset = (address - self.start) as u64;
        let cell = ((offset * self.reciprocal) >> 32) as usize;
        (cell < self.cells).then_some(cell)
    }

    /// The references in a cell's record or elements, of which there must be some.
    #[inline(always)]
    pub fn contents_of(&self, cell: usize) -> References {
        let header = match self.shape.form {
            Form::Record => 0,
            Form::Array => size_of::<Array>(),
            Form::FixedArray => size_of::<FixedArray>(),
        };
        let start = self.address(cell);
        References {
            start: start + header,
            end: start + self.cell_size,
            element: self.shape.element,
        }
    }

    /// All the references in a cell: that of an array's header, and its contents.
    pub fn references_in(&self, cell: usize) -> impl Iterator<Item = References> {
        let mut header = None;
        if self.shape.form == Form::Array {
            let pointer = self.address(cell) + offset_of!(Array, elements);
            header = Some(References::in_each_word(pointer..pointer + WORD));
        }
        let mut contents = None;
        if self.shape.element.references > 0 {
            contents = Some(self.contents_of(cell));
        }
        [header, contents].into_iter().flatten()
    }

    pub fn is_marked(&self, cell: usize) -> bool {
        self.marks[cell / 64] & 1 << (cell % 64) != 0
    }

    /// Marks a cell, and says whether it was not marked yet.
    pub fn mark(&mut self, cell: usize) -> bool {
        let word = &mut self.marks[cell / 64 % size_of::<Marks>().div_euclid(8)];
        let bit = 1 << (cell % 64);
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

    /// The marked cells that overlap a part of the block.
    pub fn marked_within(&self, part: Range<usize>) -> impl Iterator<Item = usize> {
        let first = self.cell_at(part.start).unwrap_or(self.cells);
        let end = self.cell_at(part.end - 1).map_or(self.cells, |last| last + 1);
        let from = move |cell: usize| Some(self.next_with(true, cell)).filter(|&found| found < end);
        core::iter::successors(from(first), move |&cell| from(cell + 1))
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
}
