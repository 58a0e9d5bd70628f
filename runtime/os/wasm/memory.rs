//! Memory: one linear memory of at most 4 GB, which can grow and never shrinks.

use alloc::alloc::{Layout, alloc, alloc_zeroed, dealloc};
use core::arch::wasm32::memory_grow;
use core::ops::Range;
use core::ptr;

const WASM_PAGE: usize = 64 << 10;

/// Rust's allocator must be told the size of what it frees, so that stands before each piece.
const HEADER: usize = 8;

/// Fresh zeroed pages. A browser gives them room when they are touched.
pub fn map(size: usize) -> Option<usize> {
    let pages_before = memory_grow::<0>(size.div_ceil(WASM_PAGE));
    (pages_before != usize::MAX).then(|| pages_before * WASM_PAGE)
}

/// Says that the system has not taken the pages back.
pub unsafe fn unmap(_: Range<usize>) -> bool {
    false
}

pub fn prefer_huge_pages(_: Range<usize>) {}

/// Null if there is no room.
pub fn allocate(size: usize) -> *mut u8 {
    with_header(size, alloc)
}

pub fn allocate_zeroed(size: usize) -> *mut u8 {
    with_header(size, alloc_zeroed)
}

fn with_header(size: usize, allocate: unsafe fn(Layout) -> *mut u8) -> *mut u8 {
    let Ok(layout) = Layout::from_size_align(size.saturating_add(HEADER), HEADER) else {
        return ptr::null_mut();
    };
    // SAFETY: the layout is not empty, and has room for the header.
    unsafe {
        let start = allocate(layout);
        if start.is_null() {
            return start;
        }
        start.cast::<usize>().write(layout.size());
        start.add(HEADER)
    }
}

/// # Safety
///
/// The piece was allocated here, and nothing uses it any more.
pub unsafe fn free(piece: *mut u8) {
    // SAFETY: by the caller's promise.
    unsafe {
        let start = piece.sub(HEADER);
        let size = start.cast::<usize>().read();
        dealloc(start, Layout::from_size_align_unchecked(size, HEADER));
    }
}

pub fn give_back_freed() {}

/// A page cannot ask how much there is. With this much, the stack and an overdrawn heap fit into 4 GB.
pub fn usable_memory() -> usize {
    1 << 30
}

pub fn mapping_limit() -> usize {
    usize::MAX
}
