//! Marking: sets the bit of every cell that the roots reach. It keeps its own stack, so a list of
//! any length is marked without recursion.

use core::ops::Range;

use super::super::alloc::vec::Vec;
use super::super::array::Array;
use super::super::fail;
use super::Layout;
use super::pages::Pages;

/// Elements, or one record, whose references are still to be followed.
struct Work {
    at: usize,
    end: usize,
    element: Layout,
}

/// A long array is scanned this many bytes at a time, which keeps the stack of work short.
const STRETCH: usize = 4096;

struct Marker<'a> {
    pages: &'a Pages,
    pending: Vec<Work>,
}

/// # Safety
///
/// Each root is a range of readable, aligned words.
pub unsafe fn from_roots<'a>(pages: &Pages, roots: impl Iterator<Item = &'a Range<usize>>) {
    let mut marker = Marker { pages, pending: Vec::new() };
    for root in roots {
        let word = Layout { size: 8, references: 1 };
        marker.push(Work { at: root.start, end: root.end, element: word });
        // SAFETY: by the caller's promise.
        unsafe { marker.drain() };
    }
}

impl Marker<'_> {
    #[inline(always)]
    fn push(&mut self, work: Work) {
        if self.pending.try_reserve(1).is_err() {
            fail::out_of_memory();
        }
        self.pending.push(work);
    }

    /// # Safety
    ///
    /// All the pending work is readable.
    unsafe fn drain(&mut self) {
        while let Some(Work { mut at, mut end, element }) = self.pending.pop() {
            let stride = element.size as usize;
            if end - at > STRETCH.max(2 * stride) {
                let middle = at + STRETCH.next_multiple_of(stride);
                self.push(Work { at: middle, end, element });
                end = middle;
            }
            while at + stride <= end {
                for index in 0..element.references as usize {
                    // SAFETY: the word is within the work. It is read as volatile because a stack
                    // may have holes that nothing has written.
                    self.visit(unsafe { (at as *const usize).add(index).read_volatile() });
                }
                at += stride;
            }
        }
    }

    /// Takes any word. One that points at no cell, such as a small variant's number, is ignored.
    #[inline(always)]
    fn visit(&mut self, mut word: usize) {
        // SAFETY: the table holds live blocks.
        while let Some(block) = unsafe { self.pages.block_at(word).as_mut() }
            && let Some(cell) = block.cell_at(word)
            && block.mark(cell)
        {
            let (start, shape) = (block.address(cell), block.shape);
            if shape.element.references > 0 {
                let at = if shape.is_array { start + size_of::<Array>() } else { start };
                self.push(Work { at, end: start + block.cell_size, element: shape.element });
            }
            if !shape.is_array {
                return;
            }
            // SAFETY: the cell starts with an array's header, whose elements may lie elsewhere.
            word = unsafe { (*(start as *const Array)).elements } as usize;
        }
    }
}
