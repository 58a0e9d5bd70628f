//! The heap: a tracing collector that marks, sweeps lazily, and never moves an object.
//!
//! Objects have no headers. A *block* is cut into cells of one size and one layout, and a *pool*
//! allocates from such blocks by bumping a pointer through each run of free cells. Compiled code
//! and the interpreter do the bumping themselves, and call in here only when a run is used up.
//!
//! The heap is scanned exactly, by its layouts, and the interpreter says which of its slots are live.
//! The native stack and the registers are scanned conservatively: any word that points at or into a cell
//! keeps that cell.
//!
//! # Why no live object is missed
//!
//! The danger is an optimiser that drops the last pointer to an object, and keeps only an address
//! outside it. `inbounds` is no protection, for it binds LLVM's IR and not the machine's registers:
//! in a loop over `text[i - 1000]`, strength reduction may well keep `text - 1000`. The argument is
//! therefore about the loads that compiled code cannot do without.
//!
//! - A collection happens only inside a call that LLVM must assume to write the whole heap. No load
//!   from the heap moves across that call, and no loaded value is reused after it.
//! - Each access at a computed index first loads from the object's header: an array's pointer to its
//!   elements, or the width of a string's characters. Every other access is to a field of a record.
//! - So if an object is used after the call, it is accessed at a constant offset after the call, and
//!   that address must be live across it. It does not change with any loop, so strength reduction
//!   leaves it alone, and what is kept is the object's start or the field itself. Both are in the cell.
//! - The runtime's own routines hold slices of cells. An array's or a string's cell has a spare byte,
//!   so a pointer to the end of such a slice is inside it too.
//!
//! The third step is how LLVM behaves, and not something that it promises. `LET_GC_STRESS` puts it to
//! the test: it collects at each allocation, and overwrites what has died.

mod block;
mod mark;
mod pages;

use core::ops::Range;
use core::ptr;

use self::block::{BLOCK_SIZE, Block, Shape};
use self::pages::Pages;
use super::alloc::boxed::Box;
use super::alloc::vec::Vec;
use super::{Global, fail, memory, os};

/// The size in bytes of a record or of an array's element, and how many of its words, which come
/// first, are references.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    pub size: u32,
    pub references: u32,
}

/// An array's element is at most this many words; the compiler boxes a larger value.
pub const MAX_ELEMENT_WORDS: usize = 8;

/// The allocator of one kind of cell. The compiler makes one for each layout of record, with all
/// but the layout zero.
#[repr(C)]
pub struct Pool {
    /// The current run of free cells.
    pub cursor: usize,
    pub limit: usize,
    pub layout: Layout,
    /// The block that is being swept, followed by the others that have free cells.
    unswept: *mut Block,
    /// The cell of that block at which sweeping goes on.
    next_cell: usize,
}

/// Cells larger than this get memory of their own.
const LARGEST_SMALL: usize = BLOCK_SIZE / 4 - BLOCK_SIZE / 32;
const SIZE_CLASSES: usize = size_class(LARGEST_SMALL).0 + 1;
/// At least this much is allocated between two collections.
const LEAST_ALLOWANCE: usize = 4 << 20;

type Pools = [Pool; SIZE_CLASSES];

struct Heap {
    pages: Pages,
    blocks: Vec<*mut Block>,
    /// The bytes in `blocks`, and the most that there may be.
    footprint: usize,
    max_footprint: usize,
    /// The bytes that may still be allocated before the next collection.
    allowance: isize,
    /// `LET_GC_STRESS`, or 0, and the allocations since it last caused a collection.
    stress: usize,
    since_stress: usize,
    stack_top: usize,
    roots: Vec<Range<usize>>,
}

static HEAP: Global<Heap> = Global::new(Heap {
    pages: Pages::EMPTY,
    blocks: Vec::new(),
    footprint: 0,
    max_footprint: 0,
    allowance: 0,
    stress: 0,
    since_stress: 0,
    stack_top: 0,
    roots: Vec::new(),
});
static TEXT_POOLS: Global<Pools> = Global::new([Pool::EMPTY; SIZE_CLASSES]);
/// By the words and the references of an element; all elements without references share a set.
static ARRAY_POOLS: Global<[[Option<Box<Pools>>; MAX_ELEMENT_WORDS + 1]; MAX_ELEMENT_WORDS + 1]> =
    Global::new([const { [const { None }; MAX_ELEMENT_WORDS + 1] }; MAX_ELEMENT_WORDS + 1]);

/// Adds the interpreter's roots to a list, and gives the size in bytes of the stack that it has searched.
type RootFinder = Box<dyn FnMut(&mut Vec<usize>) -> usize>;

static ROOT_FINDER: Global<Option<RootFinder>> = Global::new(None);

pub(super) fn start(stack_top: usize) {
    let heap = HEAP.get();
    heap.stack_top = stack_top;
    heap.allowance = LEAST_ALLOWANCE as isize;
    heap.stress = setting(c"LET_GC_STRESS", "a number such as 1").unwrap_or(0);
    heap.max_footprint =
        setting(c"LET_MAX_HEAP", "a size such as 256M").unwrap_or_else(memory::default_heap_limit);
}

/// A number from the environment, which may end in K, M or G.
fn setting(name: &core::ffi::CStr, example: &str) -> Option<usize> {
    let text = os::variable(name).filter(|text| !text.is_empty())?;
    let (digits, unit) =
        text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let shift = match unit.to_ascii_uppercase()[..] {
        [] => Some(0),
        [unit] | [unit, b'B'] | [unit, b'I', b'B'] => {
            b"BKMGT".iter().position(|&known| known == unit).map(|power| 10 * power)
        }
        _ => None,
    };
    let Some(shift) = shift.filter(|_| !digits.is_empty()) else {
        fail::with_cause(name.to_str().unwrap_or_default(), &["expected ", example].concat())
    };
    let number = digits.iter().fold(0usize, |number, digit| {
        number.saturating_mul(10).saturating_add(usize::from(digit - b'0'))
    });
    Some(number.saturating_mul(1 << shift))
}

/// Makes the collector scan a range of words that lasts as long as the program.
#[cfg(standalone_runtime)]
pub fn add_roots(words: Range<usize>) {
    HEAP.get().roots.push(words);
}

#[cfg(not(standalone_runtime))]
pub fn set_root_finder(finder: RootFinder) {
    *ROOT_FINDER.get() = Some(finder);
}

/// The class of a size, and the size of that class's cells: every multiple of 8 up to 128, and from
/// there four sizes to each doubling. The larger ones are a cache line more than a round number, or
/// the rows of a matrix would all compete for the same few sets of the cache.
const fn size_class(size: usize) -> (usize, usize) {
    if size <= 128 {
        return (size.div_ceil(8), size.next_multiple_of(8));
    }
    let shift = (size - 1).ilog2() as usize - 2;
    let quarters = ((size - 1) >> shift) + 1;
    (4 * shift + quarters - 8, (quarters << shift) + if shift >= 7 { 64 } else { 0 })
}

impl Pool {
    const EMPTY: Pool = Pool::new(Layout { size: 0, references: 0 });

    pub const fn new(layout: Layout) -> Pool {
        Pool { cursor: 0, limit: 0, layout, unswept: ptr::null_mut(), next_cell: 0 }
    }

    /// The next cell of the current run, if it has one.
    #[inline(always)]
    pub fn bump(&mut self, size: usize) -> Option<*mut u8> {
        let cell = self.cursor;
        (cell + size <= self.limit).then(|| {
            self.cursor = cell + size;
            cell as *mut u8
        })
    }
}

/// Allocates a record when its pool's run is used up. The caller fills in every field before it
/// allocates again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn let_allocate(pool: *mut Pool) -> *mut u8 {
    // SAFETY: the program's pools last as long as it does.
    let layout = unsafe { (*pool).layout };
    match layout.size as usize {
        size if size > LARGEST_SMALL => HEAP.get().allocate_large(Shape::record(layout), size).0,
        size => HEAP.get().refill(pool, Shape::record(layout), size),
    }
}

/// A cell of at least `size` bytes, and its size.
#[inline(always)]
fn allocate(pools: *mut Pools, shape: Shape, size: usize) -> (*mut u8, usize) {
    if size > LARGEST_SMALL {
        return HEAP.get().allocate_large(shape, size);
    }
    let (class, size) = size_class(size);
    // SAFETY: the pools are never freed, and `SIZE_CLASSES` covers each small size.
    let pool = unsafe { pools.cast::<Pool>().add(class) };
    // SAFETY: as above.
    (unsafe { (*pool).bump(size) }.unwrap_or_else(|| HEAP.get().refill(pool, shape, size)), size)
}

#[inline(always)]
pub(super) fn allocate_text(size: usize) -> (*mut u8, usize) {
    allocate(TEXT_POOLS.get(), Shape::TEXT, size)
}

#[inline(always)]
pub(super) fn allocate_array(element: Layout, size: usize, is_zeroed: bool) -> (*mut u8, usize) {
    let words = if element.references == 0 { 0 } else { element.size as usize / 8 };
    let pools = ARRAY_POOLS.get()[words][element.references as usize].get_or_insert_with(new_pools);
    let (cell, size) = allocate(&raw mut **pools, Shape::array(element), size);
    if is_zeroed && size <= LARGEST_SMALL {
        // SAFETY: the cell is that large. A large one comes zeroed.
        unsafe { cell.write_bytes(0, size) };
    }
    (cell, size)
}

#[cold]
fn new_pools() -> Box<Pools> {
    Box::new([Pool::EMPTY; SIZE_CLASSES])
}

impl Heap {
    /// Gives `pool` its next run of free cells, and takes the first of them.
    #[inline(never)]
    fn refill(&mut self, pool: *mut Pool, shape: Shape, size: usize) -> *mut u8 {
        let mut has_collected = self.collect_if_due(0);
        let run = loop {
            // SAFETY: pools are never freed, and the blocks that they list are live.
            if let Some(run) = unsafe { sweep(&mut *pool, self.stress > 0) } {
                break run;
            }
            match self.small_block(pool, shape, size) {
                Some(block) => {
                    self.adopt(block, BLOCK_SIZE);
                    // SAFETY: as above.
                    unsafe { (*pool).unswept = block };
                }
                None => self.collect_or_fail(&mut has_collected),
            }
        };
        self.allowance -= run.len() as isize;
        // SAFETY: as above.
        unsafe { ((*pool).cursor, (*pool).limit) = (run.start + size, run.end) };
        run.start as *mut u8
    }

    /// A zeroed cell with pages of its own, and its size.
    #[inline(never)]
    fn allocate_large(&mut self, shape: Shape, size: usize) -> (*mut u8, usize) {
        let size =
            size.checked_next_multiple_of(os::PAGE).filter(|&size| size <= self.max_footprint);
        let size = size.unwrap_or_else(|| fail::out_of_memory());
        let mut has_collected = self.collect_if_due(size);
        loop {
            if let Some(block) = self.large_block(shape, size) {
                self.adopt(block, size);
                self.allowance -= size as isize;
                // SAFETY: the block was just made.
                return (unsafe { (*block).start } as *mut u8, size);
            }
            self.collect_or_fail(&mut has_collected);
        }
    }

    #[inline(never)]
    fn small_block(&mut self, pool: *mut Pool, shape: Shape, size: usize) -> Option<*mut Block> {
        if !self.has_room(BLOCK_SIZE) {
            return None;
        }
        if !self.pages.has_spare_block() {
            self.keep_to_limit(BLOCK_SIZE);
        }
        self.pages.small_block(pool, shape, size)
    }

    #[inline(never)]
    fn large_block(&mut self, shape: Shape, size: usize) -> Option<*mut Block> {
        if !self.has_room(size) {
            return None;
        }
        self.keep_to_limit(size);
        self.pages.large_block(shape, size).or_else(|| {
            self.pages.give_back_spare();
            self.pages.large_block(shape, size)
        })
    }

    /// Free memory is kept for reuse, but not if it would take the process over the heap's limit.
    fn keep_to_limit(&mut self, wanted: usize) {
        if !self.has_room(wanted + self.pages.spare_bytes()) {
            self.pages.give_back_spare();
        }
    }

    fn has_room(&self, size: usize) -> bool {
        self.footprint.saturating_add(size) <= self.max_footprint
    }

    fn adopt(&mut self, block: *mut Block, size: usize) {
        self.blocks.push(block);
        self.footprint += size;
        wipe_dead_stack();
    }

    fn collect_if_due(&mut self, wanted: usize) -> bool {
        self.since_stress += 1;
        let is_due = self.allowance < wanted as isize
            || (self.stress > 0 && self.since_stress >= self.stress);
        if is_due {
            self.collect();
        }
        is_due
    }

    fn collect_or_fail(&mut self, has_collected: &mut bool) {
        if core::mem::replace(has_collected, true) {
            fail::out_of_memory();
        }
        self.collect();
    }

    /// The native stack is scanned from this frame up. A frame may have words that nothing has written,
    /// in which an earlier call has left a stale pointer; so the real work has frames of its own, below.
    #[inline(never)]
    fn collect(&mut self) {
        // Registers may hold the only pointer to an object, so they join the stack.
        let mut registers = os::Context::EMPTY;
        // SAFETY: the context is large enough, and nothing ever returns to it.
        unsafe { os::getcontext(&mut registers) };
        self.mark_and_sweep(&raw const registers as usize..self.stack_top);
        core::hint::black_box(&registers);
    }

    #[inline(never)]
    fn mark_and_sweep(&mut self, native_stack: Range<usize>) {
        let mut found = Vec::new();
        let machine_stack = ROOT_FINDER.get().as_mut().map_or(0, |finder| finder(&mut found));
        let found = found.as_ptr_range();
        let stack_size = native_stack.len() + machine_stack;
        let stacks = [native_stack, found.start as usize..found.end as usize];

        // SAFETY: `blocks` lists each live block once, their pools last, and the roots are readable.
        let live = unsafe {
            let mut before = Vec::new();
            for &block in &self.blocks {
                before.extend((self.stress > 0).then(|| (*block).marks));
                (*block).clear_marks();
                if let Some(pool) = (*block).pool.as_mut() {
                    *pool = Pool::new(pool.layout);
                }
            }
            mark::from_roots(&self.pages, stacks.iter().chain(&self.roots));
            for (&block, before) in self.blocks.iter().zip(&before) {
                (*block).poison(before);
            }
            self.sort_blocks()
        };
        // Marking takes time in proportion to what is live, so this keeps its share of a run fixed.
        let scanned = live + stack_size;
        self.allowance = scanned.max(LEAST_ALLOWANCE) as isize;
        self.since_stress = 0;
    }

    /// Frees the blocks with nothing marked, hands those with free cells to their pools, and gives
    /// the bytes that are live.
    fn sort_blocks(&mut self) -> usize {
        let mut live = 0;
        self.blocks.retain(|&pointer| {
            // SAFETY: `blocks` lists each live block once.
            let block = unsafe { &mut *pointer };
            let marked = block.marked_cells();
            live += marked * block.cell_size;
            if marked == 0 {
                self.footprint -= block.size();
                // SAFETY: no pool lists the block, and it leaves `blocks` here.
                unsafe { self.pages.release(pointer) };
            } else if marked < block.cells {
                // SAFETY: a block of several cells has a pool, which lasts.
                block.next = unsafe { core::mem::replace(&mut (*block.pool).unswept, pointer) };
            }
            marked > 0
        });
        live
    }
}

/// Clears what the making of a block has left on the stack. Otherwise the block's address could turn up
/// in a gap of a later frame, and keep its first cell alive with all that that refers to.
#[inline(never)]
fn wipe_dead_stack() {
    core::hint::black_box(&mut [0usize; 256]);
}

/// Sweeping is no more than finding the next run of unmarked cells. Under stress a run is one cell,
/// so that every allocation comes here, and it is marked so that it can be poisoned when it dies.
///
/// # Safety
///
/// The blocks that the pool lists are live.
unsafe fn sweep(pool: &mut Pool, is_stressed: bool) -> Option<Range<usize>> {
    loop {
        // SAFETY: by the caller's promise.
        let block = unsafe { pool.unswept.as_mut()? };
        let first = block.next_with(false, pool.next_cell);
        if first < block.cells {
            pool.next_cell = if is_stressed { first + 1 } else { block.next_with(true, first) };
            if is_stressed {
                block.mark(first);
            }
            return Some(block.address(first)..block.address(pool.next_cell));
        }
        (pool.unswept, pool.next_cell) = (block.next, 0);
    }
}
