//! The operating system, as far as the runtime uses it.
//!
//! This list is the whole interface. `unix/` and `windows/` each have all of it, in files of the same
//! names, and `wasm/` has all but `File`. The rest of the runtime calls the system only through them, except
//! that `math.rs` calls libm.

#[cfg(unix)]
mod unix;
#[cfg(unix)]
use unix as this_system;

#[cfg(windows)]
mod windows;
#[cfg(windows)]
use windows as this_system;

#[cfg(target_family = "wasm")]
mod wasm;
#[cfg(target_family = "wasm")]
use wasm as this_system;

#[cfg(not(target_family = "wasm"))]
pub use this_system::files::File;
#[cfg(standalone_runtime)]
pub use this_system::memory::reallocate;
pub use this_system::memory::{
    allocate, allocate_zeroed, free, give_back_freed, map, mapping_limit, prefer_huge_pages, unmap,
    usable_memory,
};
pub use this_system::process::{
    entropy, exit, ignore_signals_of_writing, monotonic_seconds, variable,
};
#[cfg(not(standalone_runtime))]
pub use this_system::stack::Stack;
#[cfg(standalone_runtime)]
pub use this_system::start::{abort, arguments, open_standard_streams, run_on_new_stack};

/// The least size of a page. Where pages are larger, a block of the heap is still a whole number of them.
pub const PAGE: usize = 4096;
pub const HUGE_PAGE: usize = 2 << 20;

/// The streams that a process starts with.
#[derive(Clone, Copy)]
pub enum Standard {
    Input,
    Output,
    Error,
}
