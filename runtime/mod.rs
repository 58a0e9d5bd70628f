//! What a running Let program needs: a heap, text, input and output, and a way to fail.
//!
//! This folder is compiled twice. With `--cfg standalone_runtime` it is a `no_std` crate, and
//! becomes the object file that native programs link with. Without, it is a module of letc, and
//! the interpreter calls the very same functions.
//!
//! # Safety
//!
//! One Let program runs at a time, on one thread. The `let_*` functions trust their caller, which
//! is code made from a checked program: each pointer refers to a live object of the stated kind.

#![cfg_attr(standalone_runtime, no_std)]
#![cfg_attr(standalone_runtime, expect(clippy::missing_safety_doc, reason = "it is stated above"))]

#[cfg(standalone_runtime)]
extern crate alloc;
// With this, `crate::runtime` is the name of this module in both builds.
#[cfg(standalone_runtime)]
use crate as runtime;

pub mod array;
#[cfg(standalone_runtime)]
mod exports;
pub mod fail;
pub mod heap;
pub mod host;
#[cfg(not(standalone_runtime))]
pub mod hosted;
pub mod io;
pub mod math;
pub mod memory;
pub mod os;
mod processor;
pub mod random;
pub mod routines;
#[cfg(standalone_runtime)]
mod standalone;
#[cfg(not(target_family = "wasm"))]
pub mod system;
pub mod text;

use core::cell::UnsafeCell;

#[cfg(not(standalone_runtime))]
use self::hosted::{end, host};
#[cfg(standalone_runtime)]
use self::standalone::{end, host};

/// A piece of the running program's state.
#[repr(transparent)]
struct Global<T>(UnsafeCell<T>);

// SAFETY: only the running program's one thread calls into the runtime.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    const fn new(value: T) -> Self {
        Global(UnsafeCell::new(value))
    }

    /// The caller must be done with the reference before anything else asks for one.
    #[expect(clippy::mut_from_ref, reason = "this is the cell's purpose")]
    fn get(&self) -> &mut T {
        // SAFETY: there is one thread, and each module keeps its own state to one borrow at a time.
        unsafe { &mut *self.0.get() }
    }
}

/// Prepares to run a program. `places` is its table of source positions (see `fail`).
///
/// # Safety
///
/// `places` outlives the program, and the program runs on the native stack below `stack_top`.
pub unsafe fn start(
    arguments: alloc::vec::Vec<alloc::string::String>,
    places: *const u8,
    stack_top: usize,
) {
    fail::start(places);
    io::start(arguments);
    math::start();
    random::start();
    heap::start(stack_top);
}
