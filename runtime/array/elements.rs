//! Rows of elements, whichever kind of array they are in.

use core::ptr;

use super::super::heap::{Layout, cards};
use super::size_of_row;

/// The bytes that so many elements take.
#[inline(always)]
pub fn size(element: Layout, count: usize) -> usize {
    size_of_row(count, element.size as usize)
}

/// Where the elements start in a cell, after a header. Many plain numbers are aligned for vector
/// instructions, as their cell is.
#[inline(always)]
pub fn offset(header: usize, element: Layout, bytes: usize) -> usize {
    if element.references == 0 && bytes > 256 { header.next_multiple_of(32) } else { header }
}

/// Copies `count` elements from the index `start` of one row to the index `at` of another, or of the same.
///
/// # Safety
///
/// Both ranges lie within their rows.
#[inline(always)]
pub unsafe fn copy(
    element: Layout,
    to: *mut u8,
    at: usize,
    from: *mut u8,
    start: usize,
    count: usize,
) {
    let stride = element.size as usize;
    let bytes = count * stride;
    // SAFETY: by the caller's promise.
    unsafe {
        let destination = to.add(at * stride);
        ptr::copy(from.add(start * stride), destination, bytes);
        if element.references > 0 {
            cards::remember_all(destination as usize..destination as usize + bytes);
        }
    }
}

/// Copies the first element over all the others.
///
/// # Safety
///
/// The row has `length` elements.
pub unsafe fn spread(element: Layout, row: *mut u8, length: usize) {
    let mut filled = 1;
    while filled < length {
        // Copying from a small start that stays in the cache beats doubling all the way.
        let count = filled.min(length - filled).min(2048);
        // SAFETY: by the caller's promise.
        unsafe { copy(element, row, filled, row, 0, count) };
        filled += count;
    }
}
