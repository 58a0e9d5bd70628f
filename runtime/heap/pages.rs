//! Memory from the system, and the table that says which block, if any, an address lies in.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use core::ptr;

use super::super::os::{self, HUGE_PAGE, PAGE};
use super::Pool;
use super::block::{BLOCK_SIZE, Block, Shape};

/// The table has two levels: the upper 16 of an address's 48 bits choose a region of 4 GB.
const REGION_BITS: u32 = 32;
const REGIONS: usize = 1 << 16;
const PAGES_IN_REGION: usize = 1 << (REGION_BITS - PAGE.ilog2());

#[inline(always)]
fn region_of(address: usize) -> usize {
    (address as u64 >> REGION_BITS) as usize
}

pub struct Pages {
    /// `REGIONS` pointers, each null or to `PAGES_IN_REGION` pointers to blocks.
    regions: *mut *mut *mut Block,
    /// Memory that is mapped and was never used, and how much to map next.
    fresh: Range<usize>,
    chunk_size: usize,
    /// The starts of small blocks that are free again.
    spare: Vec<usize>,
    /// The bytes of large blocks that are free again, and that the allocator may have kept.
    freed: usize,
}

impl Pages {
    pub const EMPTY: Pages =
        Pages { regions: ptr::null_mut(), fresh: 0..0, chunk_size: 0, spare: Vec::new(), freed: 0 };

    /// The block that holds an address; null for any other word at all.
    #[inline(always)]
    pub fn block_at(&self, address: usize) -> *mut Block {
        if region_of(address) >= REGIONS || self.regions.is_null() {
            return ptr::null_mut();
        }
        // SAFETY: both indices are within their tables.
        unsafe {
            let region = *self.regions.add(region_of(address));
            if region.is_null() {
                ptr::null_mut()
            } else {
                *region.add(address / PAGE % PAGES_IN_REGION)
            }
        }
    }

    fn enter(&mut self, start: usize, size: usize, block: *mut Block) -> Option<()> {
        if self.regions.is_null() {
            self.regions = os::map(REGIONS * size_of::<usize>())? as *mut _;
        }
        for address in (start..start + size).step_by(PAGE) {
            // SAFETY: the system gives out addresses of 48 bits, so both indices are within bounds.
            unsafe {
                let region = &mut *self.regions.add(region_of(address));
                if region.is_null() {
                    *region = os::map(PAGES_IN_REGION * size_of::<usize>())? as *mut _;
                }
                *region.add(address / PAGE % PAGES_IN_REGION) = block;
            }
        }
        Some(())
    }

    fn register(&mut self, block: Block) -> Option<*mut Block> {
        let start = block.start;
        let size = block.size();
        let block = Box::into_raw(Box::new(block));
        self.enter(start, size, block)?;
        Some(block)
    }

    pub fn small_block(
        &mut self,
        pool: *mut Pool,
        shape: Shape,
        cell_size: usize,
    ) -> Option<*mut Block> {
        let start = self.spare.pop().or_else(|| self.fresh_block())?;
        self.register(Block::new(start, cell_size, shape, pool))
    }

    fn fresh_block(&mut self) -> Option<usize> {
        if self.fresh.len() < BLOCK_SIZE {
            // Near a limit of the system's, there may be room for a block and none for a chunk.
            self.fresh = self.map_chunk().or_else(|| {
                let start = os::map(BLOCK_SIZE)?;
                Some(start..start + BLOCK_SIZE)
            })?;
        }
        self.fresh.start += BLOCK_SIZE;
        Some(self.fresh.start - BLOCK_SIZE)
    }

    fn map_chunk(&mut self) -> Option<Range<usize>> {
        // A small program stays on small pages, and pays only for those that it touches.
        let is_first = self.chunk_size == 0;
        self.chunk_size = (self.chunk_size * 4).clamp(HUGE_PAGE / 2, 16 * HUGE_PAGE);
        let start = os::map(self.chunk_size + HUGE_PAGE)?.next_multiple_of(HUGE_PAGE);
        if !is_first {
            os::prefer_huge_pages(start..start + self.chunk_size);
        }
        Some(start..start + self.chunk_size)
    }

    pub fn has_spare_block(&self) -> bool {
        !self.spare.is_empty()
    }

    pub fn spare_bytes(&self) -> usize {
        self.spare.len() * BLOCK_SIZE + self.freed
    }

    /// Returns to the system all the memory that is not in use.
    pub fn give_back_spare(&mut self) {
        os::give_back_freed();
        self.freed = 0;
        // SAFETY: no object lies in a spare block, and the table of blocks no longer lists it.
        self.spare.retain(|&start| !unsafe { os::unmap(start..start + BLOCK_SIZE) });
        // SAFETY: nothing has used this yet.
        if unsafe { os::unmap(self.fresh.clone()) } {
            self.fresh = 0..0;
        }
    }

    /// A block of one cell; `size` is a whole number of pages.
    pub fn large_block(
        &mut self,
        shape: Shape,
        size: usize,
        is_zeroed: bool,
    ) -> Option<*mut Block> {
        let allocation =
            if is_zeroed { os::allocate_zeroed(size + PAGE) } else { os::allocate(size + PAGE) };
        if allocation.is_null() {
            return None;
        }
        let start = (allocation as usize).next_multiple_of(PAGE);
        if size >= HUGE_PAGE {
            os::prefer_huge_pages(start..start + size);
        }
        let mut block = Block::new(start, size, shape, ptr::null_mut());
        block.allocation = allocation;
        self.register(block)
    }

    /// # Safety
    ///
    /// The block came from here, and nothing refers to it or into it any more.
    pub unsafe fn release(&mut self, block: *mut Block) {
        // SAFETY: by the caller's promise.
        let block = unsafe { Box::from_raw(block) };
        self.enter(block.start, block.size(), ptr::null_mut());
        if block.is_large() {
            // SAFETY: `large_block` has allocated this.
            unsafe { os::free(block.allocation) };
            self.freed += block.size();
        } else {
            self.spare.push(block.start);
        }
    }
}
