//! How much memory a program has, and how its stack and its heap share that.

use super::{Global, os};

static AVAILABLE: Global<Option<usize>> = Global::new(None);

fn available() -> usize {
    *AVAILABLE.get().get_or_insert_with(os::usable_memory)
}

/// The most that the heap may take, unless `LET_MAX_HEAP` says otherwise. The rest is left for the
/// stack and for the collector's tables, so that the program ends with an error and is not killed.
pub fn default_heap_limit() -> usize {
    available() / 8 * 7
}

/// The sizes to try for a program's stack, each half of the one before. The first is far larger than a
/// process is given by default.
///
/// Only the part that a recursion reaches ever takes memory. But all of it counts against `ulimit -v`
/// and `ulimit -d`, so it gets a fixed share of those: a higher limit never leaves the heap less.
pub fn stack_sizes(wanted: usize) -> impl Iterator<Item = usize> {
    let largest = wanted.min(os::mapping_limit() / 5 * 2).min(available() / 2);
    core::iter::successors(Some(largest), |size| Some(size / 2))
        .map(|size| size - size % os::HUGE_PAGE)
        .take_while(|&size| size > 0)
}

/// Reserves the interpreter's stack.
#[cfg(not(standalone_runtime))]
pub fn reserve_stack(wanted: usize) -> os::Stack {
    stack_sizes(wanted).find_map(os::Stack::reserve).unwrap_or_else(|| super::fail::out_of_memory())
}
