//! The process: its environment, its clock and its end.

use alloc::vec::Vec;
use core::ffi::CStr;

mod imported {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        /// Copies as much of a variable's value as fits, and gives that length.
        pub fn variable(name: *const u8, length: usize, value: *mut u8, room: usize) -> usize;
        pub safe fn seconds() -> f64;
        pub safe fn entropy() -> u64;
        /// It throws, and the instance is never used again.
        pub safe fn exit(status: u32) -> !;
    }
}

pub fn variable(name: &CStr) -> Option<Vec<u8>> {
    let name = name.to_bytes();
    let mut value = [0; 64];
    // SAFETY: each pointer comes with its length.
    let length =
        unsafe { imported::variable(name.as_ptr(), name.len(), value.as_mut_ptr(), value.len()) };
    (length > 0).then(|| value[..length].to_vec())
}

pub fn monotonic_seconds() -> f64 {
    imported::seconds()
}

pub fn entropy() -> u64 {
    imported::entropy()
}

pub fn ignore_signals_of_writing() {}

pub fn exit(status: u8) -> ! {
    imported::exit(status.into())
}
