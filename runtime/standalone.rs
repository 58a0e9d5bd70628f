//! What only a native program needs: its start, and the parts of Rust's runtime that `std` would
//! otherwise bring.

use alloc::string::String;
use alloc::vec::Vec;
use core::alloc::{GlobalAlloc, Layout};
use core::ffi::{c_char, c_int};

use super::host::Host;
use super::system::System;
use super::{Global, fail, heap, io, memory, os};

/// What the compiler tells the runtime of a program.
#[repr(C)]
pub struct Program {
    entry: extern "C" fn(),
    places: *const u8,
    /// The addresses of the globals that hold references.
    roots: *const usize,
    root_count: usize,
    stack_size: usize,
}

/// By this text letc knows that an object file is the runtime that it expects.
#[unsafe(export_name = "let_runtime_mark")]
static MARK: &str = env!("LET_RUNTIME_MARK");

static PROGRAM: Global<Option<&Program>> = Global::new(None);
static ARGUMENTS: Global<Vec<String>> = Global::new(Vec::new());

/// Runs a program on a stack of its own. C's `main` calls this and nothing else.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn let_start(
    count: c_int,
    arguments: *const *const c_char,
    program: &'static Program,
) -> ! {
    os::open_standard_streams();
    os::ignore_signals_of_writing();
    *PROGRAM.get() = Some(program);
    // SAFETY: the two are `main`'s.
    *ARGUMENTS.get() = unsafe { os::arguments(count, arguments) };
    for size in memory::stack_sizes(program.stack_size) {
        os::run_on_new_stack(size, run);
    }
    fail::out_of_memory()
}

/// The first function on the program's stack.
extern "C" fn run() -> ! {
    let Some(program) = *PROGRAM.get() else { os::abort() };
    let stack_top = core::hint::black_box(&raw const program) as usize;
    // SAFETY: `program` is static and was made by the compiler, and its frames lie below this one.
    unsafe {
        super::start(core::mem::take(ARGUMENTS.get()), program.places, stack_top);
        for index in 0..program.root_count {
            let root = *program.roots.add(index);
            heap::add_roots(root..root + size_of::<usize>());
        }
    }
    (program.entry)();
    io::let_exit(0)
}

pub(super) fn host() -> &'static mut dyn Host {
    static SYSTEM: Global<System> = Global::new(System);
    SYSTEM.get()
}

pub(super) fn end(status: u8) -> ! {
    os::exit(status)
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn or_out_of_memory(memory: *mut u8) -> *mut u8 {
    if memory.is_null() { fail::out_of_memory() } else { memory }
}

// SAFETY: the runtime allocates nothing that needs more alignment than the system's allocator gives.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_out_of_memory(os::allocate(layout.size()))
    }

    unsafe fn realloc(&self, memory: *mut u8, _: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller got `memory` from this allocator.
        or_out_of_memory(unsafe { os::reallocate(memory, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, _: Layout) {
        // SAFETY: the caller got `memory` from this allocator.
        unsafe { os::free(memory) }
    }
}

#[panic_handler]
fn on_panic(_: &core::panic::PanicInfo) -> ! {
    os::abort()
}

// Nothing unwinds, but the precompiled `core` and `alloc` still name these two. On Linux only a static
// executable has `_Unwind_Resume` in its libraries, so there it is a weak symbol, which may be missing.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() -> c_int {
    // Windows would ask it about a crash. An empty body would be merged with another, which LLVM cannot bear.
    const CONTINUE_THE_SEARCH: c_int = 1;
    CONTINUE_THE_SEARCH
}

#[cfg(target_os = "linux")]
core::arch::global_asm!(".weak _Unwind_Resume");
