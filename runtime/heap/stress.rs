//! `LET_GC_STRESS`: the collector's test of itself, and of the code that relies on it.
//!
//! Every so many allocations it checks the write barrier, and then makes both a minor and a major
//! collection. Whatever dies is overwritten, so that a use of it shows at once.

use alloc::vec::Vec;
use core::ops::Range;

use super::super::fail;
use super::block::{Block, Marks};
use super::cards;
use super::pages::Pages;

pub struct Stress {
    /// The allocations from one collection to the next, or 0 if there is no stress.
    period: usize,
    /// The cells that have been allocated since the latest collection.
    young: Vec<Range<usize>>,
}

impl Stress {
    pub const fn every(period: usize) -> Stress {
        Stress { period, young: Vec::new() }
    }

    pub fn is_on(&self) -> bool {
        self.period > 0
    }

    /// Whether the allocation that is about to happen must collect first.
    pub fn is_due(&self) -> bool {
        self.is_on() && self.young.len() + 1 >= self.period
    }

    pub fn note_allocation(&mut self, cell: Range<usize>) {
        if self.is_on() {
            self.young.push(cell);
        }
    }

    /// After a minor collection has marked.
    pub fn poison_young(&mut self, pages: &Pages) {
        for cell in self.young.drain(..) {
            if is_unmarked_cell(pages, cell.start) {
                poison(cell);
            }
        }
    }
}

/// After a major collection has marked. `before` is what the block's marks were.
pub fn poison_old(block: &Block, before: &Marks) {
    for (index, (before, now)) in before.iter().zip(&block.marks).enumerate() {
        let mut died = before & !now;
        while died != 0 {
            let cell = 64 * index + died.trailing_zeros() as usize;
            poison(block.address(cell)..block.address(cell + 1));
            died &= died - 1;
        }
    }
}

fn poison(cell: Range<usize>) {
    // SAFETY: the cell's block is not freed yet, and nothing refers to the cell any more.
    unsafe { (cell.start as *mut u8).write_bytes(0xDB, cell.len()) };
}

fn is_unmarked_cell(pages: &Pages, address: usize) -> bool {
    // SAFETY: the table holds live blocks.
    let Some(block) = (unsafe { pages.block_at(address).as_ref() }) else { return false };
    block.cell_at(address).is_some_and(|cell| !block.is_marked(cell))
}

/// Ends the program if an old object of this block refers to a young one from a clean card.
pub fn check_barrier(block: &Block, pages: &Pages) {
    if !block.shape.has_references() {
        return;
    }
    for cell in block.marked_within(block.extent()) {
        for words in block.references_in(cell) {
            words.for_each_address(|address| {
                // SAFETY: the word lies in a cell of a live block.
                let target = unsafe { *(address as *const usize) };
                if !cards::is_dirty(address) && is_unmarked_cell(pages, target) {
                    fail::with_cause("fault in letc", "a store has missed the write barrier");
                }
            });
        }
    }
}
