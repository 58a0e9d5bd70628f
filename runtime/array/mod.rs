//! Growable arrays. `fixed` has the other kind.
//!
//! An array starts as one heap cell: this header, and its elements right behind it. When it
//! outgrows the cell the header stays where it is, and `elements` points into a larger one.

mod elements;
pub mod fixed;

use core::ptr;

use super::fail;
use super::heap::{self, Layout, WORD, cards};
use super::text::Str;

/// Both kinds of array start with their length.
#[repr(C)]
pub struct Array {
    /// A whole word, which compiled code loads and stores as an `int`.
    pub length: u64,
    pub elements: *mut u8,
    pub capacity: usize,
}

impl Array {
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.length as usize
    }
}

/// The header of a larger array gets a cell of its own, so that growing leaves little unused.
const MOST_BEHIND_HEADER: usize = 4096;

/// An empty array with room for at least `capacity` elements.
#[inline(always)]
fn with_capacity(element: Layout, capacity: usize, is_zeroed: bool) -> *mut Array {
    let stride = element.size as usize;
    let bytes = elements::size(element, capacity);
    let header = elements::offset(size_of::<Array>(), element, bytes);
    // The spare byte keeps a pointer just past the last element inside the cell.
    let cell = heap::allocate_array(element, header + bytes + 1, is_zeroed);
    let room = cell.size - header - 1;
    let capacity = if stride.is_power_of_two() {
        room >> stride.ilog2()
    } else {
        room.checked_div(stride).unwrap_or(MAX_LENGTH)
    };
    let array = cell.start.cast::<Array>();
    // SAFETY: the cell has room for the header.
    unsafe { array.write(Array { elements: cell.start.add(header), length: 0, capacity }) };
    array
}

/// No array or string is longer, which the optimiser may rely on.
pub const MAX_LENGTH: usize = 1 << if usize::BITS == 64 { 48 } else { 30 };

/// The bytes that so many elements or characters take. A header can be added to it without overflow.
#[inline(always)]
pub(super) fn size_of_row(count: usize, stride: usize) -> usize {
    let bytes = (count as u64).wrapping_mul(stride as u64);
    let is_beyond_addresses = usize::BITS < 64 && bytes > isize::MAX as u64;
    if count > MAX_LENGTH || is_beyond_addresses {
        fail::out_of_memory();
    }
    bytes as usize
}

/// An array of `length` elements, which must be stored before they are read.
pub fn let_array_new(element: Layout, length: usize) -> *mut Array {
    with_length(element, length, false)
}

/// An array of `length` elements whose bytes are all zero.
pub fn let_array_of_zeros(element: Layout, length: usize) -> *mut Array {
    with_length(element, length, true)
}

fn with_length(element: Layout, length: usize, is_zeroed: bool) -> *mut Array {
    let mut array = with_capacity(element, length, is_zeroed);
    // SAFETY: both arrays were just made.
    unsafe {
        (*array).length = length as u64;
        if length * element.size as usize > MOST_BEHIND_HEADER {
            let header = with_capacity(element, 0, false);
            header.write(array.read());
            array = header;
        }
    }
    array
}

/// An array with a copy of the elements of a literal.
pub unsafe fn let_array_from(element: Layout, length: usize, elements: *const u8) -> *mut Array {
    let array = let_array_new(element, length);
    // SAFETY: the compiler has laid out that many elements.
    unsafe {
        ptr::copy_nonoverlapping(elements, (*array).elements, length * element.size as usize)
    };
    array
}

/// Makes room for at least `capacity` elements. Doubling keeps a run of pushes linear.
pub unsafe fn let_array_reserve(element: Layout, array: *mut Array, capacity: usize) {
    // SAFETY: `array` holds such elements, and is not moved or freed by the allocation.
    unsafe {
        if capacity <= (*array).capacity {
            return;
        }
        let larger =
            with_capacity(element, capacity.max(2 * (*array).capacity).max(4), false).read();
        let old = (*array).elements;
        let bytes = (*array).count() * element.size as usize;
        ptr::copy_nonoverlapping(old, larger.elements, bytes);
        if element.references > 0 && bytes <= 2 * MOST_BEHIND_HEADER {
            // They may lie behind the header, where the collector goes on scanning.
            old.write_bytes(0, bytes);
        }
        (*array).elements = larger.elements;
        (*array).capacity = larger.capacity;
        cards::remember(&raw const (*array).elements as usize);
    }
}

/// Copies `count` elements, between two arrays or within one.
pub unsafe fn let_array_move(
    element: Layout,
    to: *mut Array,
    at: usize,
    from: *mut Array,
    start: usize,
    count: usize,
) {
    // SAFETY: the prelude keeps both ranges within the arrays' capacities.
    unsafe { elements::copy(element, (*to).elements, at, (*from).elements, start, count) }
}

/// Shortens an array, and lets go of what the dropped elements refer to.
pub unsafe fn let_array_truncate(element: Layout, array: *mut Array, length: usize) {
    let stride = element.size as usize;
    // SAFETY: the prelude passes a length that is at most the array's.
    unsafe {
        if element.references > 0 {
            (*array)
                .elements
                .add(length * stride)
                .write_bytes(0, ((*array).count() - length) * stride);
        }
        (*array).length = length as u64;
    }
}

/// Removes the first element, of which there must be one, by letting the array start at the second.
pub unsafe fn let_array_drop_first(element: Layout, array: *mut Array) {
    // SAFETY: the elements stay in the cell that they were in, so no write barrier is needed.
    unsafe {
        let first = (*array).elements;
        first.write_bytes(0, element.references as usize * WORD);
        (*array).elements = first.add(element.size as usize);
        (*array).length -= 1;
        (*array).capacity -= 1;
    }
}

/// Copies the first element over all the others.
pub unsafe fn let_array_spread(element: Layout, array: *mut Array) {
    // SAFETY: the array has that many elements.
    unsafe { elements::spread(element, (*array).elements, (*array).count()) }
}

pub(super) fn of_strings(strings: impl Iterator<Item = Str>) -> *mut Array {
    const STR: Layout = Layout { size: 2 * WORD as u32, references: 1 };
    let array = with_capacity(STR, 4, false);
    for string in strings {
        // SAFETY: the array holds strings, and has room for one more once it is reserved.
        unsafe {
            let_array_reserve(STR, array, (*array).count() + 1);
            let last = (*array).elements.cast::<[u64; 2]>().add((*array).count());
            last.write([string.buffer as u64, string.length as u64]);
            cards::remember(last as usize);
            (*array).length += 1;
        }
    }
    array
}
