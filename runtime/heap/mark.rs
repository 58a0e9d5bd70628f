//! Marking: sets the bit of every cell that the roots reach, and goes no further at one that is marked
//! already. It keeps its own stack, so a list of any length is marked without recursion.

use alloc::vec::Vec;
use core::ops::Range;

use super::super::array::Array;
use super::super::{fail, processor};
use super::WORD;
use super::block::{Block, Form, References};
use super::pages::Pages;

/// A long array is scanned this many bytes at a time, which keeps the stack of work short.
const STRETCH: usize = 4096;

/// A record is scanned this many turns after it is taken from the stack. By then it is in the cache.
const PREFETCH_DISTANCE: usize = 8;

/// A marked record, whose references are still to be followed.
#[derive(Clone, Copy, Default)]
struct Record {
    start: usize,
    references: usize,
}

pub struct Marker<'a> {
    pages: &'a Pages,
    records: Vec<Record>,
    /// The same for elements of arrays, and for roots.
    stretches: Vec<References>,
}

impl<'a> Marker<'a> {
    pub fn new(pages: &'a Pages) -> Marker<'a> {
        Marker { pages, records: Vec::new(), stretches: Vec::new() }
    }

    /// # Safety
    ///
    /// The range is readable, aligned words.
    pub unsafe fn mark_from_roots(&mut self, words: Range<usize>) {
        push(&mut self.stretches, References::in_each_word(words));
        self.drain();
    }

    /// Takes as roots what the marked cells have within a card.
    pub fn mark_from_card(&mut self, block: &Block, card: Range<usize>) {
        for cell in block.marked_within(card.clone()) {
            for references in block.references_in(cell) {
                push(&mut self.stretches, references.within(&card));
            }
        }
        self.drain();
    }

    fn drain(&mut self) {
        while let Some(mut stretch) = self.stretches.pop() {
            let stride = stretch.element.size as usize;
            let middle = stretch.start + STRETCH.next_multiple_of(stride);
            if middle < stretch.end {
                push(&mut self.stretches, References { start: middle, ..stretch });
                stretch.end = middle;
            }
            stretch.for_each_address(|address| self.follow(address));
            self.drain_records();
        }
    }

    /// A record goes from the stack through a short queue, and is prefetched as it joins that.
    fn drain_records(&mut self) {
        let mut queue = [Record::default(); PREFETCH_DISTANCE];
        let mut joined = 0;
        let mut scanned = 0;
        loop {
            while joined - scanned < PREFETCH_DISTANCE
                && let Some(Record { start, references }) = self.records.pop()
            {
                processor::prefetch(start);
                queue[joined % PREFETCH_DISTANCE] = Record { start, references };
                joined += 1;
            }
            if scanned == joined {
                return;
            }
            let record = queue[scanned % PREFETCH_DISTANCE];
            scanned += 1;
            for index in 0..record.references {
                self.follow(record.start + index * WORD);
            }
        }
    }

    #[inline(always)]
    fn follow(&mut self, address: usize) {
        // SAFETY: the word is in a root or a live cell. It is read as volatile because a stack may have
        // holes that nothing has written.
        self.visit(unsafe { (address as *const usize).read_volatile() });
    }

    /// Takes any word. One that points at no cell, such as a small variant's number, is ignored.
    #[inline(always)]
    fn visit(&mut self, mut word: usize) {
        // SAFETY: the table holds live blocks.
        while let Some(block) = unsafe { self.pages.block_at(word).as_mut() }
            && let Some(cell) = block.cell_at(word)
            && block.mark(cell)
        {
            let start = block.address(cell);
            let references = block.shape.element.references as usize;
            match block.shape.form {
                _ if references == 0 => {}
                Form::Record => push(&mut self.records, Record { start, references }),
                Form::Array | Form::FixedArray => {
                    push(&mut self.stretches, block.contents_of(cell))
                }
            }
            if block.shape.form != Form::Array {
                return;
            }
            // SAFETY: the cell starts with an array's header, whose elements may lie elsewhere.
            word = unsafe { (*(start as *const Array)).elements } as usize;
        }
    }
}

#[inline(always)]
fn push<T>(stack: &mut Vec<T>, work: T) {
    if stack.len() == stack.capacity() && stack.try_reserve(1).is_err() {
        fail::out_of_memory();
    }
    stack.push(work);
}
