//! The memory of a program's stack.

use core::ops::Range;

use super::super::super::Global;
use super::memory::map;

/// Memory cannot be given back, so the largest stack so far serves each later program that fits.
static LARGEST: Global<Range<usize>> = Global::new(0..0);

pub struct Stack {
    pub extent: Range<usize>,
}

impl Stack {
    pub fn reserve(size: usize) -> Option<Stack> {
        let largest = LARGEST.get();
        if largest.len() < size {
            let start = map(size)?;
            *largest = start..start + size;
        }
        Some(Stack { extent: largest.start..largest.start + size })
    }
}
