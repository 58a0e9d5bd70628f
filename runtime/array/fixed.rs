//! Arrays that never change their length: just that length, and the elements right behind it.
//!
//! Each routine here does what its namesake for growable arrays does.

use core::ptr;

use super::super::heap::{self, Layout};
use super::elements;

#[repr(C)]
pub struct FixedArray {
    pub length: usize,
}

fn elements_of(array: *mut FixedArray) -> *mut u8 {
    array.wrapping_add(1).cast()
}

#[inline(always)]
fn with_length(element: Layout, length: usize, is_zeroed: bool) -> *mut FixedArray {
    let bytes = elements::size(element, length);
    let offset = elements::offset(size_of::<FixedArray>(), element, bytes);
    // The spare byte keeps a pointer just past the last element inside the cell.
    let cell = heap::allocate_fixed_array(element, offset + bytes + 1, is_zeroed);
    // SAFETY: the cell has room for the length before the elements.
    unsafe {
        let array = cell.start.add(offset).cast::<FixedArray>().sub(1);
        array.write(FixedArray { length });
        array
    }
}

pub fn let_fixed_new(element: Layout, length: usize) -> *mut FixedArray {
    with_length(element, length, false)
}

pub fn let_fixed_of_zeros(element: Layout, length: usize) -> *mut FixedArray {
    with_length(element, length, true)
}

pub unsafe fn let_fixed_from(
    element: Layout,
    length: usize,
    elements: *const u8,
) -> *mut FixedArray {
    let array = let_fixed_new(element, length);
    // SAFETY: the compiler has laid out that many elements.
    unsafe {
        ptr::copy_nonoverlapping(elements, elements_of(array), length * element.size as usize)
    };
    array
}

pub unsafe fn let_fixed_move(
    element: Layout,
    to: *mut FixedArray,
    at: usize,
    from: *mut FixedArray,
    start: usize,
    count: usize,
) {
    // SAFETY: the prelude keeps both ranges within the arrays.
    unsafe { elements::copy(element, elements_of(to), at, elements_of(from), start, count) }
}

pub unsafe fn let_fixed_spread(element: Layout, array: *mut FixedArray) {
    // SAFETY: the array has that many elements.
    unsafe { elements::spread(element, elements_of(array), (*array).length) }
}
