//! The stack that a program runs on, which is far larger than a process is given by default.

use core::ops::Range;

use super::{fail, os};

/// Reserves `wanted` bytes, or what `ulimit -v` leaves after the heap has its share. Only the part
/// that a recursion reaches ever takes memory.
pub fn reserve(wanted: usize) -> Range<usize> {
    let mut size = wanted.min(os::address_space_limit() / 5 * 2);
    while size >= os::HUGE_PAGE {
        size -= size % os::HUGE_PAGE;
        match os::map(size) {
            Some(start) => return start..start + size,
            None => size /= 2,
        }
    }
    fail::out_of_memory()
}
