//! How much memory a program has, and how its stack and its heap share that.

use core::ops::Range;

use super::system::System;
use super::{Global, container, fail, os};

static AVAILABLE: Global<Option<usize>> = Global::new(None);

/// The machine's memory, or the container's if that is less.
fn available() -> usize {
    *AVAILABLE.get().get_or_insert_with(|| {
        let limit = container::memory_limit(System::read_text).unwrap_or(usize::MAX);
        os::physical_memory().min(limit)
    })
}

/// The most that the heap may take, unless `LET_MAX_HEAP` says otherwise. The rest is left for the
/// stack and for the collector's tables, so that the program ends with an error and is not killed.
pub fn default_heap_limit() -> usize {
    available() / 8 * 7
}

/// The memory of a program's stack, which goes back to the system when this is dropped.
pub struct Stack {
    pub extent: Range<usize>,
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: the range came from `map`, and the program that ran on it has ended.
        unsafe { os::unmap(self.extent.clone()) };
    }
}

/// Reserves the stack that a program runs on, which is far larger than a process is given by default.
///
/// Only the part that a recursion reaches ever takes memory. But all of it counts against `ulimit -v`
/// and `ulimit -d`, so it gets a fixed share of those: a higher limit never leaves the heap less.
pub fn reserve_stack(wanted: usize) -> Stack {
    let mut size = wanted.min(os::mapping_limit() / 5 * 2).min(available() / 2);
    while size >= os::HUGE_PAGE {
        size -= size % os::HUGE_PAGE;
        match os::map(size) {
            Some(start) => return Stack { extent: start..start + size },
            None => size /= 2,
        }
    }
    fail::out_of_memory()
}
