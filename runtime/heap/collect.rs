//! The two kinds of collection, and when each is due.
//!
//! Marks are *sticky*: a cell that has survived keeps its mark, and is then *old*. A *minor* collection marks
//! from the roots and the dirty cards, and so traces only the young cells that are live. A *major* one
//! clears all marks first, and so finds the old cells that have died too.

use alloc::vec::Vec;
use core::ops::Range;

use super::super::processor::{self, Registers};
use super::block::{BLOCK_SIZE, Block};
use super::cards::{self, CARD_SIZE};
use super::mark::Marker;
use super::{Heap, Pool, ROOT_FINDER, safepoints, stress};

/// At least this much is allocated between two collections.
pub const LEAST_ALLOWANCE: usize = 4 << 20;
/// A minor collection looks at every card, so the allowance is at least this fraction of the heap.
const HEAP_TO_ALLOWANCE: usize = 16;
/// It follows every reference on a dirty card, so the allowance is also this many times their size, up to
/// half of the old cells.
const ALLOWANCE_TO_DIRTY: usize = 4;
/// The old cells may grow by as much as was live at the latest major collection, and at least by this.
const LEAST_GROWTH: usize = 3 << 20;

/// While less than this is live, every collection is a major one. It costs little, and a minor one would take
/// all that a dead old cell leads to for live, such as the whole chain behind the former head of a queue.
const SMALL_HEAP: usize = 512 << 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Collection {
    Minor,
    Major,
}

impl Heap {
    /// Collects if the allowance does not cover `wanted` bytes, and says how.
    #[inline(always)]
    pub(super) fn collect_if_due(&mut self, wanted: usize) -> Option<Collection> {
        if self.allowance >= wanted as isize && !self.stress.is_due() {
            return None;
        }
        let is_major = self.old_bytes + wanted >= self.most_old_bytes || self.stress.is_on();
        let kind = if is_major { Collection::Major } else { Collection::Minor };
        if safepoints::ARE_NEEDED {
            self.postpone(kind);
            return None;
        }
        self.collect(kind);
        Some(kind)
    }

    /// The native stack is scanned from this frame up. A frame may have words that nothing has written,
    /// in which an earlier call has left a stale pointer; so the real work has frames of its own, below.
    #[inline(never)]
    pub(super) fn collect(&mut self, kind: Collection) {
        // Registers may hold the only pointer to an object, so they join the stack.
        let mut registers = Registers::default();
        processor::save_registers(&mut registers);
        self.collect_with(kind, &raw const registers as usize..self.stack_top);
        core::hint::black_box(&registers);
    }

    #[inline(never)]
    pub(super) fn collect_with(&mut self, kind: Collection, native_stack: Range<usize>) {
        let mut found = Vec::new();
        let machine_stack = ROOT_FINDER.get().as_mut().map_or(0, |finder| finder(&mut found));
        let found = found.as_ptr_range();
        let stack_size = native_stack.len() + machine_stack;
        let stacks = [native_stack, found.start as usize..found.end as usize];

        if self.stress.is_on() {
            for block in live(&self.blocks) {
                stress::check_barrier(block, &self.pages);
            }
            self.minor(&stacks);
        }
        match kind {
            Collection::Minor => self.minor(&stacks),
            Collection::Major => self.major(&stacks),
        }
        // Each collection takes time in proportion to these, so this keeps their share of a run fixed.
        let for_blocks = self.footprint / HEAP_TO_ALLOWANCE;
        let for_cards = (ALLOWANCE_TO_DIRTY * self.dirty_bytes).min(self.old_bytes / 2);
        self.allowance = LEAST_ALLOWANCE.max(stack_size).max(for_blocks).max(for_cards) as isize;
    }

    fn minor(&mut self, stacks: &[Range<usize>]) {
        self.mark_from_dirty_cards();
        self.mark_from_roots(stacks);
        self.stress.poison_young(&self.pages);
        for block in live(&self.nursery) {
            if let Some(pool) = block.pool() {
                pool.stop_sweeping();
            }
        }
        while let Some(block) = self.nursery.pop() {
            self.sort_block(block, Collection::Minor);
        }
    }

    fn major(&mut self, stacks: &[Range<usize>]) {
        let mut marks_before = Vec::new();
        for block in live(&self.blocks) {
            if self.stress.is_on() {
                marks_before.push(block.marks);
            }
            block.clear_marks();
            if let Some(pool) = block.pool() {
                *pool = Pool::new(pool.layout);
            }
        }
        self.mark_from_roots(stacks);
        for (block, before) in live(&self.blocks).zip(&marks_before) {
            stress::poison_old(block, before);
        }
        self.nursery.clear();
        // Going backwards, a block that is freed is replaced by one that has had its turn.
        for position in (0..self.blocks.len()).rev() {
            self.sort_block(self.blocks[position], Collection::Major);
        }
        let live = self.old_bytes;
        self.most_old_bytes = if live < SMALL_HEAP { 0 } else { live + live.max(LEAST_GROWTH) };
    }

    fn mark_from_roots(&self, stacks: &[Range<usize>]) {
        let mut marker = Marker::new(&self.pages);
        for words in stacks.iter().chain(&self.roots) {
            // SAFETY: these are the stacks and the globals of the running program.
            unsafe { marker.mark_from_roots(words.clone()) };
        }
    }

    fn mark_from_dirty_cards(&mut self) {
        let mut dirty = Vec::new();
        for block in live(&self.blocks).filter(|block| block.may_be_stored_into()) {
            cards::find_dirty(block.extent(), |card| dirty.push(card));
        }
        self.dirty_bytes = dirty.len() * CARD_SIZE;
        // No card is cleaned until all are found, because two of them may share a byte of the table.
        let mut marker = Marker::new(&self.pages);
        for card in dirty {
            cards::clean(card);
            // SAFETY: the card was found in a live block.
            marker.mark_from_card(unsafe { &*self.pages.block_at(card) }, card..card + CARD_SIZE);
        }
    }

    /// Frees a block with nothing marked, and hands one with free cells back to its pool.
    ///
    /// The free cells of a crowded block lie in short runs, which are slow to allocate from. So it is left
    /// alone until the next major collection, and counts as full.
    fn sort_block(&mut self, pointer: *mut Block, kind: Collection) {
        // SAFETY: the block is live, and no pool lists it.
        let block = unsafe { &mut *pointer };
        let marked = block.marked_cells() * block.cell_size;
        self.old_bytes -= block.old_bytes;
        if marked == 0 {
            return self.free(pointer);
        }
        let is_crowded = kind == Collection::Minor && marked > BLOCK_SIZE / 2;
        block.old_bytes = if is_crowded { block.size() } else { marked };
        self.old_bytes += block.old_bytes;
        if let Some(pool) = block.pool()
            && block.old_bytes + block.cell_size <= BLOCK_SIZE
        {
            pool.add_unswept(block);
        }
    }

    fn free(&mut self, block: *mut Block) {
        // SAFETY: `blocks` lists each live block at its position, and this one leaves it here.
        unsafe {
            let position = (*block).position;
            self.blocks.swap_remove(position);
            if let Some(&moved) = self.blocks.get(position) {
                (*moved).position = position;
            }
            self.footprint -= (*block).size();
            self.pages.release(block);
        }
    }
}

fn live(blocks: &[*mut Block]) -> impl Iterator<Item = &mut Block> {
    // SAFETY: each of the heap's lists has only live blocks, and none of them twice.
    blocks.iter().map(|&block| unsafe { &mut *block })
}
