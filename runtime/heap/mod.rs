//! The heap: a generational collector that marks, sweeps lazily, and never moves an object.
//!
//! Objects have no headers. A *block* is cut into cells of one size and one layout, and a *pool*
//! allocates from such blocks by bumping a pointer through each run of free cells. Compiled code
//! and the interpreter do the bumping themselves, and call in here only when a run is used up.
//!
//! The heap is scanned exactly, by its layouts, and the interpreter says which of its slots are live.
//! The native stack and the registers are scanned conservatively: any word that points at or into a cell
//! keeps that cell. WebAssembly does not allow that: see `safepoints`.
//!
//! Most objects die young, so most collections trace only the young ones: see `collect`. For that, each
//! store of a reference into an object that already exists goes through the write barrier in `cards`.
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
//!   elements, or the width of a string's characters. A fixed array has no such pointer, so its address goes
//!   through an empty instruction that LLVM takes for a load. Every other access is to a field of a record.
//! - So if an object is used after the call, it is accessed at a constant offset after the call, and
//!   that address must be live across it. It does not change with any loop, so strength reduction
//!   leaves it alone, and what is kept is the object's start or the field itself. Both are in the cell.
//! - The runtime's own routines hold slices of cells. An array's or a string's cell has a spare byte,
//!   so a pointer to the end of such a slice is inside it too.
//!
//! The third step is how LLVM behaves, and not something that it promises. `LET_GC_STRESS` puts it to
//! the test: it collects at each allocation, and overwrites what has died.

mod block;
pub mod cards;
mod collect;
mod mark;
mod pages;
mod pool;
mod safepoints;
mod settings;
mod stress;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use self::block::{BLOCK_SIZE, Block, Form, Shape};
use self::collect::{Collection, LEAST_ALLOWANCE};
use self::pages::Pages;
pub use self::pool::Pool;
use self::pool::{LARGEST_SMALL, SIZE_CLASSES, SizeClass};
#[cfg(not(standalone_runtime))]
pub use self::safepoints::safepoint;
use self::stress::Stress;
use super::{Global, fail, memory, os};

/// The size in bytes of a record or of an array's element, and how many of its words, which come
/// first, are references.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    pub size: u32,
    pub references: u32,
}

impl Layout {
    /// Compiled code passes a layout as one word, whose low half is the size.
    pub fn from_word(word: u64) -> Layout {
        Layout { size: word as u32, references: (word >> 32) as u32 }
    }
}

/// The bytes of a word: a field of a record, or a slot of a frame. Where addresses have 32 bits, one lies in the
/// lower half of a word, which comes first.
pub const WORD: usize = size_of::<u64>();

/// An array's element is at most this many words; the compiler boxes a larger value.
pub const MAX_ELEMENT_WORDS: usize = 8;

type Pools = [Pool; SIZE_CLASSES];

struct Heap {
    pages: Pages,
    blocks: Vec<*mut Block>,
    /// The blocks that have been allocated from since the latest collection.
    nursery: Vec<*mut Block>,
    /// The bytes in `blocks`, and the most that there may be.
    footprint: usize,
    max_footprint: usize,
    /// The bytes that may still be allocated before the next collection.
    allowance: isize,
    /// The bytes that only a major collection can free, and how many of them call for one.
    old_bytes: usize,
    most_old_bytes: usize,
    /// The size of the cards that the latest minor collection found dirty.
    dirty_bytes: usize,
    /// The collection that waits for a safepoint, and how far `footprint` may pass its limit until then.
    postponed: Option<Collection>,
    overdraft: usize,
    stress: Stress,
    stack_top: usize,
    roots: Vec<Range<usize>>,
}

impl Heap {
    const EMPTY: Heap = Heap {
        pages: Pages::EMPTY,
        blocks: Vec::new(),
        nursery: Vec::new(),
        footprint: 0,
        max_footprint: 0,
        allowance: LEAST_ALLOWANCE as isize,
        old_bytes: 0,
        most_old_bytes: 0,
        dirty_bytes: 0,
        postponed: None,
        overdraft: 0,
        stress: Stress::every(0),
        stack_top: 0,
        roots: Vec::new(),
    };
}

static HEAP: Global<Heap> = Global::new(Heap::EMPTY);
static TEXT_POOLS: Global<Pools> = Global::new([Pool::EMPTY; SIZE_CLASSES]);

/// By the words and the references of an element; all elements without references share a set.
type PoolsByElement = [[Option<Box<Pools>>; MAX_ELEMENT_WORDS + 1]; MAX_ELEMENT_WORDS + 1];

static ARRAY_POOLS: Global<PoolsByElement> = Global::new([const { [const { None }; _] }; _]);
static FIXED_ARRAY_POOLS: Global<PoolsByElement> = Global::new([const { [const { None }; _] }; _]);

/// Adds the interpreter's roots to a list, and gives the size in bytes of the stack that it has searched.
type RootFinder = Box<dyn FnMut(&mut Vec<u64>) -> usize>;

static ROOT_FINDER: Global<Option<RootFinder>> = Global::new(None);

pub(super) fn start(stack_top: usize) {
    let heap = HEAP.get();
    heap.stack_top = stack_top;
    let period = settings::number(c"LET_GC_STRESS", "a number such as 1");
    heap.stress = Stress::every(period.unwrap_or(0));
    let limit = settings::number(c"LET_MAX_HEAP", "a size such as 256M");
    heap.max_footprint = limit.unwrap_or_else(memory::default_heap_limit);
}

/// Frees all that a program has left, and keeps the memory for the next. A card that is still dirty does no harm.
#[cfg(not(standalone_runtime))]
pub(super) fn forget_earlier_program() {
    let Heap { mut pages, blocks, .. } = core::mem::replace(HEAP.get(), Heap::EMPTY);
    for block in blocks {
        // SAFETY: the program has ended, and the pools that list its blocks go too.
        unsafe { pages.release(block) };
    }
    HEAP.get().pages = pages;
    *TEXT_POOLS.get() = [Pool::EMPTY; SIZE_CLASSES];
    *ARRAY_POOLS.get() = PoolsByElement::default();
    *FIXED_ARRAY_POOLS.get() = PoolsByElement::default();
    *ROOT_FINDER.get() = None;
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

/// Allocates a record when its pool's run is used up. The caller fills in every field before it
/// allocates again.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn let_allocate(pool: *mut Pool) -> *mut u8 {
    // SAFETY: the program's pools last as long as it does.
    let layout = unsafe { (*pool).layout };
    let shape = Shape::record(layout);
    match layout.size as usize {
        size if size > LARGEST_SMALL => HEAP.get().allocate_large(shape, size, true).start,
        size => HEAP.get().refill(pool, shape, size),
    }
}

/// A cell that has just been allocated.
pub(super) struct Cell {
    pub start: *mut u8,
    pub size: usize,
}

/// A cell of at least `size` bytes.
#[inline(always)]
fn allocate(pools: *mut Pools, shape: Shape, size: usize, is_zeroed: bool) -> Cell {
    if size > LARGEST_SMALL {
        return HEAP.get().allocate_large(shape, size, is_zeroed);
    }
    let SizeClass { number, cell_size } = SizeClass::of(size);
    // SAFETY: the pools are never freed, `SIZE_CLASSES` covers each small size, and the cell is that large.
    unsafe {
        let pool = pools.cast::<Pool>().add(number);
        let bumped = (*pool).bump(cell_size);
        let start = bumped.unwrap_or_else(|| HEAP.get().refill(pool, shape, cell_size));
        if is_zeroed {
            start.write_bytes(0, cell_size);
        }
        Cell { start, size: cell_size }
    }
}

#[inline(always)]
pub(super) fn allocate_text(size: usize) -> Cell {
    allocate(TEXT_POOLS.get(), Shape::TEXT, size, false)
}

#[inline(always)]
pub(super) fn allocate_array(element: Layout, size: usize, is_zeroed: bool) -> Cell {
    allocate_elements(ARRAY_POOLS.get(), Shape { form: Form::Array, element }, size, is_zeroed)
}

#[inline(always)]
pub(super) fn allocate_fixed_array(element: Layout, size: usize, is_zeroed: bool) -> Cell {
    allocate_elements(
        FIXED_ARRAY_POOLS.get(),
        Shape { form: Form::FixedArray, element },
        size,
        is_zeroed,
    )
}

/// The collector scans the whole of such a cell, so it is always zeroed if it can hold references.
#[inline(always)]
fn allocate_elements(
    table: &mut PoolsByElement,
    shape: Shape,
    size: usize,
    is_zeroed: bool,
) -> Cell {
    let references = shape.element.references as usize;
    let words = if references == 0 { 0 } else { shape.element.size as usize / WORD };
    let pools = table[words][references].get_or_insert_with(new_pools);
    allocate(&raw mut **pools, shape, size, is_zeroed || references > 0)
}

#[cold]
fn new_pools() -> Box<Pools> {
    Box::new([Pool::EMPTY; SIZE_CLASSES])
}

impl Heap {
    /// Gives `pool` its next run of free cells, and takes the first of them.
    #[inline(never)]
    fn refill(&mut self, pool: *mut Pool, shape: Shape, size: usize) -> *mut u8 {
        // SAFETY: pools are never freed.
        unsafe {
            // A run counts once it is used up. Else a few cells from each of many pools would spend it all.
            self.allowance -= (*pool).run_size as isize;
            if !self.stress.is_on()
                && let Some(cell) = (*pool).sweep(BLOCK_SIZE)
            {
                return cell;
            }
        }
        self.refill_from_next_block(pool, shape, size)
    }

    #[inline(never)]
    fn refill_from_next_block(&mut self, pool: *mut Pool, shape: Shape, size: usize) -> *mut u8 {
        // Under stress a run is one cell, so that every allocation comes here.
        let most_cells = if self.stress.is_on() { 1 } else { BLOCK_SIZE };
        let mut collected = self.collect_if_due(0);
        // SAFETY: pools are never freed.
        unsafe {
            loop {
                if let Some(cell) = (*pool).sweep(most_cells) {
                    self.stress.note_allocation(cell as usize..cell as usize + size);
                    return cell;
                }
                match (*pool).take_unswept().or_else(|| self.small_block(pool, shape, size)) {
                    Some(block) => {
                        self.nursery.push(block);
                        (*pool).start_sweeping(block);
                        wipe_dead_stack();
                    }
                    None => self.collect_or_fail(&mut collected),
                }
            }
        }
    }

    /// A cell with pages of its own.
    #[inline(never)]
    fn allocate_large(&mut self, shape: Shape, size: usize, is_zeroed: bool) -> Cell {
        let size =
            size.checked_next_multiple_of(os::PAGE).filter(|&size| size <= self.max_footprint);
        let size = size.unwrap_or_else(|| fail::out_of_memory());
        let mut collected = self.collect_if_due(size);
        loop {
            if let Some(block) = self.large_block(shape, size, is_zeroed) {
                self.nursery.push(block);
                self.allowance -= size as isize;
                // SAFETY: the block was just made.
                let start = unsafe { (*block).start };
                self.stress.note_allocation(start..start + size);
                wipe_dead_stack();
                return Cell { start: start as *mut u8, size };
            }
            self.collect_or_fail(&mut collected);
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
        let block = self.pages.small_block(pool, shape, size)?;
        Some(self.adopt(block))
    }

    #[inline(never)]
    fn large_block(&mut self, shape: Shape, size: usize, is_zeroed: bool) -> Option<*mut Block> {
        if !self.has_room(size) {
            return None;
        }
        self.keep_to_limit(size);
        let block = self.pages.large_block(shape, size, is_zeroed).or_else(|| {
            self.pages.give_back_spare();
            self.pages.large_block(shape, size, is_zeroed)
        })?;
        Some(self.adopt(block))
    }

    /// Free memory is kept for reuse, but not if it would take the process over the heap's limit.
    fn keep_to_limit(&mut self, wanted: usize) {
        if !self.has_room(wanted + self.pages.spare_bytes()) {
            self.pages.give_back_spare();
        }
    }

    fn has_room(&self, size: usize) -> bool {
        self.footprint.saturating_add(size) <= self.max_footprint.saturating_add(self.overdraft)
    }

    fn adopt(&mut self, block: *mut Block) -> *mut Block {
        // SAFETY: the block was just made.
        let new = unsafe { &mut *block };
        new.position = self.blocks.len();
        self.footprint += new.size();
        self.blocks.push(block);
        block
    }

    /// Memory has run out only if a major collection has not helped.
    fn collect_or_fail(&mut self, collected: &mut Option<Collection>) {
        if safepoints::ARE_NEEDED {
            return self.overdraw_or_fail();
        }
        if collected.replace(Collection::Major) == Some(Collection::Major) {
            fail::out_of_memory();
        }
        self.collect(Collection::Major);
    }
}

/// Clears what the making of a block has left on the stack. Otherwise the block's address could turn up
/// in a gap of a later frame, and keep its first cell alive with all that that refers to.
#[inline(never)]
fn wipe_dead_stack() {
    core::hint::black_box(&mut [0usize; 256]);
}
