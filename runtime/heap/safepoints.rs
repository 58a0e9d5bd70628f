//! Safepoints: collecting on a machine whose stack the collector cannot read.
//!
//! WebAssembly keeps its locals out of memory, so a routine may hold the only reference to an object where
//! no scan finds it. There an allocation never collects. It *postpones* the collection to the next
//! *safepoint*: the start of an instruction that may allocate. No routine is running then, so every root is
//! in the interpreter's frames and globals. Elsewhere the same instruction might collect a moment later, so
//! the stack maps and the write barriers are right for that place already.
//!
//! An allocation that finds the heap full may *overdraw* it, by as much as the limit again. If the heap is
//! still over its limit after the collection, memory has run out.

use super::super::fail;
use super::Heap;
use super::collect::Collection;

pub(super) const ARE_NEEDED: bool = cfg!(target_family = "wasm");

/// Makes the collection that has been postponed, if there is one.
#[cfg(not(standalone_runtime))]
#[inline(always)]
pub fn safepoint() {
    let heap = super::HEAP.get();
    if ARE_NEEDED && let Some(kind) = heap.postponed {
        heap.collect_at_safepoint(kind);
    }
}

impl Heap {
    pub(super) fn postpone(&mut self, kind: Collection) {
        if self.postponed != Some(Collection::Major) {
            self.postponed = Some(kind);
        }
    }

    pub(super) fn overdraw_or_fail(&mut self) {
        if self.overdraft > 0 || self.max_footprint == 0 {
            fail::out_of_memory();
        }
        self.overdraft = self.max_footprint;
        self.postpone(Collection::Major);
    }

    #[cfg(not(standalone_runtime))]
    #[cold]
    fn collect_at_safepoint(&mut self, kind: Collection) {
        let no_native_stack = 0..0;
        self.collect_with(kind, no_native_stack);
        self.postponed = None;
        self.overdraft = 0;
        if self.footprint > self.max_footprint {
            fail::out_of_memory();
        }
    }
}
