//! The memory of a program's stack.

use core::ops::Range;

use super::memory::{map, unmap};

/// Only the part that is touched takes memory. All of it goes back to the system when this is dropped.
pub struct Stack {
    pub extent: Range<usize>,
}

impl Stack {
    pub fn reserve(size: usize) -> Option<Stack> {
        map(size).map(|start| Stack { extent: start..start + size })
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: the range came from `map`, and the program that ran on it has ended.
        unsafe { unmap(self.extent.clone()) };
    }
}
