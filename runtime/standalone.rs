//! What only a native program needs: its start, the guard below its stack, and the parts of
//! Rust's runtime that `std` would otherwise bring.

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::{CStr, c_char, c_int, c_void};
use core::ops::Range;

use super::alloc::string::String;
use super::alloc::vec::Vec;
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

/// A `struct sigaction`.
#[repr(C)]
struct SignalAction {
    handler: extern "C" fn(c_int, &[usize; 3], *const c_void),
    mask: [u64; 16],
    flags: c_int,
    restorer: usize,
}

unsafe extern "C" {
    fn realloc(memory: *mut u8, size: usize) -> *mut u8;
    fn sigaltstack(stack: &[usize; 3], old: usize) -> c_int;
    fn sigaction(signal: c_int, action: &SignalAction, old: usize) -> c_int;
    fn makecontext(context: *mut os::Context, function: extern "C" fn(), arguments: c_int, ...);
    fn setcontext(context: *const os::Context) -> c_int;
    safe fn abort() -> !;
}

const SIGSEGV: c_int = 11;
/// Larger than any frame of the C library. Let's own frames probe each page as they grow.
const GUARD_SIZE: usize = 1 << 20;
const SIGNAL_STACK_SIZE: usize = 256 << 10;

static GUARD: Global<Range<usize>> = Global::new(0..0);
static ENTRY: Global<Option<extern "C" fn()>> = Global::new(None);

/// Runs a program on a stack of its own. C's `main` calls this and nothing else.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn let_start(
    count: c_int,
    arguments: *const *const c_char,
    program: &Program,
) -> ! {
    System::open_standard_streams();
    System::ignore_signals_of_writing();
    let reserved = memory::reserve_stack(program.stack_size);
    // From the bottom: the signal handler's stack, the guard, the program's stack.
    let signal_stack = reserved.extent.start..reserved.extent.start + SIGNAL_STACK_SIZE;
    let guard = signal_stack.end..signal_stack.end + GUARD_SIZE;
    let stack = guard.end..reserved.extent.end;
    *ENTRY.get() = Some(program.entry);
    // SAFETY: the arguments are `main`'s, `program` is static, and the stack was just mapped.
    unsafe {
        super::start(own_arguments(count, arguments), program.places, stack.end);
        for index in 0..program.root_count {
            let root = *program.roots.add(index);
            heap::add_roots(root..root + size_of::<usize>());
        }
        catch_overflow(guard, signal_stack);
        run_on(stack)
    }
}

/// The arguments after the program's own name.
unsafe fn own_arguments(count: c_int, arguments: *const *const c_char) -> Vec<String> {
    let mut all = Vec::new();
    for index in 1..count as usize {
        // SAFETY: C gives `main` that many strings.
        let argument = unsafe { CStr::from_ptr(*arguments.add(index)) };
        all.push(String::from_utf8_lossy(argument.to_bytes()).into_owned());
    }
    all
}

/// Makes a touch of the guard call `on_fault`, on a stack of its own.
unsafe fn catch_overflow(guard: Range<usize>, signal_stack: Range<usize>) {
    const NO_ACCESS: c_int = 0;
    const SIGINFO_ONSTACK: c_int = 0x0800_0004;
    let action =
        SignalAction { handler: on_fault, mask: [0; 16], flags: SIGINFO_ONSTACK, restorer: 0 };
    // SAFETY: both ranges are mapped, and nothing else uses them.
    unsafe {
        os::mprotect(guard.start, guard.len(), NO_ACCESS);
        sigaltstack(&[signal_stack.start, 0, signal_stack.len()], 0);
        sigaction(SIGSEGV, &action, 0);
    }
    *GUARD.get() = guard;
}

unsafe fn run_on(stack: Range<usize>) -> ! {
    let mut context = os::Context::EMPTY;
    // SAFETY: the stack is mapped, and `run` never returns.
    unsafe {
        os::getcontext(&mut context);
        context.stack = [stack.start, 0, stack.len()];
        makecontext(&mut context, run, 0);
        setcontext(&context);
    }
    abort()
}

extern "C" fn run() {
    if let Some(entry) = ENTRY.get() {
        entry();
    }
    io::let_exit(0)
}

pub(super) fn host() -> &'static mut dyn Host {
    static SYSTEM: Global<System> = Global::new(System);
    SYSTEM.get()
}

pub(super) fn end(status: u8) -> ! {
    os::_exit(status.into())
}

/// Calls need no check for overflow: running into the guard ends up here.
extern "C" fn on_fault(_: c_int, information: &[usize; 3], _: *const c_void) {
    let address = information[2];
    if GUARD.get().contains(&address) {
        fail::stack_overflow();
    }
    // SAFETY: with the default action back, the fault happens again and ends the process.
    unsafe { os::signal(SIGSEGV, 0) };
}

struct Malloc;

#[global_allocator]
static MALLOC: Malloc = Malloc;

fn or_out_of_memory(memory: *mut u8) -> *mut u8 {
    if memory.is_null() { fail::out_of_memory() } else { memory }
}

// SAFETY: the runtime allocates nothing that needs more than malloc's alignment.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_out_of_memory(os::malloc(layout.size()).cast())
    }

    unsafe fn realloc(&self, memory: *mut u8, _: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller got `memory` from this allocator.
        or_out_of_memory(unsafe { realloc(memory, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, _: Layout) {
        // SAFETY: the caller got `memory` from this allocator.
        unsafe { os::free(memory.cast()) }
    }
}

#[panic_handler]
fn on_panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

// Nothing unwinds, but the precompiled `core` and `alloc` still name these two. A static libgcc has
// a `_Unwind_Resume` of its own, so ours is a weak symbol: it may be defined elsewhere, or not at all.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

core::arch::global_asm!(".weak _Unwind_Resume");
