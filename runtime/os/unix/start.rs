//! The start of a native program: its arguments, its stack, and the guard below that.

use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::{CStr, c_char, c_int, c_void};
use core::ops::Range;
use core::{mem, ptr};

use super::stack::Stack;
use crate::runtime::{Global, fail, processor};

/// Larger than any frame of the C library.
const LEAST_GUARD_SIZE: usize = 1 << 20;
const SIGNAL_STACK_SIZE: usize = 256 << 10;
/// A touch of the guard raises the first on Linux, and the second on macOS.
const FAULTS: [c_int; 2] = [libc::SIGSEGV, libc::SIGBUS];

static GUARD: Global<Range<usize>> = Global::new(0..0);

/// The arguments after the program's own name.
///
/// # Safety
///
/// The two parameters are `main`'s.
pub unsafe fn arguments(count: c_int, strings: *const *const c_char) -> Vec<String> {
    let mut all = Vec::new();
    for index in 1..count as usize {
        // SAFETY: C gives `main` that many strings.
        let argument = unsafe { CStr::from_ptr(*strings.add(index)) };
        all.push(String::from_utf8_lossy(argument.to_bytes()).into_owned());
    }
    all
}

/// Puts `/dev/null` in the place of each standard stream that is closed, as Rust's library does for
/// the interpreter. Otherwise the first file that the program opens would take that place.
pub fn open_standard_streams() {
    loop {
        // SAFETY: the path is a C string. `open` takes the lowest number that is free.
        let file = unsafe { libc::open(c"/dev/null".as_ptr(), libc::O_RDWR) };
        if !(libc::STDIN_FILENO..=libc::STDERR_FILENO).contains(&file) {
            // SAFETY: nothing else has this descriptor.
            unsafe { libc::close(file) };
            return;
        }
    }
}

/// Calls `body` on a stack whose overflow is a run-time error. Returns only if there is no room for that.
pub fn run_on_new_stack(size: usize, body: extern "C" fn() -> !) {
    let Some(stack) = Stack::reserve(size) else { return };
    // From the bottom: the signal handler's stack, the guard, the program's stack.
    let signal_stack = stack.extent.start..stack.extent.start + SIGNAL_STACK_SIZE;
    let guard = signal_stack.end..signal_stack.end + guard_size(size);
    // SAFETY: the memory was just mapped, and nothing else uses it.
    unsafe {
        catch_overflow(guard, signal_stack);
        processor::call_on_stack(stack.extent.end, body)
    }
}

/// No frame may step over the guard. Where a large frame touches each of its pages in turn, none can.
/// LLVM has no such probes for RISC-V, so there the guard is made too wide for any frame.
fn guard_size(stack_size: usize) -> usize {
    if cfg!(target_arch = "riscv64") {
        (stack_size / 16).max(LEAST_GUARD_SIZE)
    } else {
        LEAST_GUARD_SIZE
    }
}

/// Makes a touch of the guard call `on_fault`, on a stack of its own.
///
/// # Safety
///
/// Both ranges are mapped, and nothing else uses them.
unsafe fn catch_overflow(guard: Range<usize>, signal_stack: Range<usize>) {
    let alternative = libc::stack_t {
        ss_sp: signal_stack.start as *mut _,
        ss_size: signal_stack.len(),
        ss_flags: 0,
    };
    // SAFETY: by the caller's promise. An action of zeros blocks no signal.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = on_fault as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::mprotect(guard.start as *mut _, guard.len(), libc::PROT_NONE);
        libc::sigaltstack(&alternative, ptr::null_mut());
        for signal in FAULTS {
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
    *GUARD.get() = guard;
}

/// Calls need no check for overflow: running into the guard ends up here.
extern "C" fn on_fault(signal: c_int, information: &libc::siginfo_t, _: *const c_void) {
    // SAFETY: both signals come with an address.
    let address = unsafe { information.si_addr() } as usize;
    if GUARD.get().contains(&address) {
        fail::stack_overflow();
    }
    // SAFETY: with the default action back, the signal ends the process as soon as this returns.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

/// Ends the process as a crash does.
pub fn abort() -> ! {
    // SAFETY: no code runs after it.
    unsafe { libc::abort() }
}
