//! The start of a native program: its arguments, and a thread with a stack that is large enough.

use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::{c_char, c_int, c_void};
use core::{mem, ptr, slice};

use windows_sys::Win32::Foundation::EXCEPTION_STACK_OVERFLOW;
use windows_sys::Win32::System::Diagnostics::Debug::{
    AddVectoredExceptionHandler, EXCEPTION_CONTINUE_SEARCH, EXCEPTION_POINTERS,
};
use windows_sys::Win32::System::Environment::GetCommandLineW;
use windows_sys::Win32::System::Threading::{
    CreateThread, GetCurrentThread, INFINITE, STACK_SIZE_PARAM_IS_A_RESERVATION,
    SetThreadStackGuarantee, TerminateThread, WaitForSingleObject,
};

use super::{command_line, process};
use crate::runtime::fail;

/// What is left of the stack when it overflows.
const ROOM_FOR_THE_HANDLER: u32 = 64 << 10;

type Body = extern "C" fn() -> !;

/// The arguments after the program's own name. Those that `main` is given are in the machine's code page,
/// and may have lost characters.
///
/// # Safety
///
/// Nothing is needed here; on Unix, the two parameters must be `main`'s.
pub unsafe fn arguments(_: c_int, _: *const *const c_char) -> Vec<String> {
    // SAFETY: the command line ends in a zero, and stays.
    let units = unsafe {
        let start = GetCommandLineW();
        let length = (0..).take_while(|&index| *start.add(index) != 0).count();
        slice::from_raw_parts(start, length)
    };
    command_line::arguments(&String::from_utf16_lossy(units))
}

/// No file can take the place of a missing stream here; `files.rs` takes that for `NUL`.
pub fn open_standard_streams() {}

/// Calls `body` on a stack whose overflow is a run-time error. Returns only if there is no room for that.
///
/// Windows grows a thread's stack page by page, and keeps a guard page below it.
pub fn run_on_new_stack(size: usize, body: Body) {
    let flags = STACK_SIZE_PARAM_IS_A_RESERVATION;
    // SAFETY: `run` expects such a parameter. This thread only waits, so the runtime still has just one.
    unsafe {
        let thread = CreateThread(
            ptr::null(),
            size,
            Some(run),
            body as *const c_void,
            flags,
            ptr::null_mut(),
        );
        if thread.is_null() {
            return;
        }
        WaitForSingleObject(thread, INFINITE);
    }
    // Any other end of the program is the end of the process.
    fail::stack_overflow()
}

unsafe extern "system" fn run(body: *mut c_void) -> u32 {
    const BEFORE_ALL_OTHERS: u32 = 1;
    let mut room = ROOM_FOR_THE_HANDLER;
    // SAFETY: the handler passes on each exception that is not its own, and the parameter is a `Body`.
    unsafe {
        SetThreadStackGuarantee(&mut room);
        AddVectoredExceptionHandler(BEFORE_ALL_OTHERS, Some(on_exception));
        mem::transmute::<*mut c_void, Body>(body)()
    }
}

/// Calls need no check for overflow: running into the guard page ends up here. There may be too little stack
/// left to say so, and that is left to the thread that waits.
unsafe extern "system" fn on_exception(exception: *mut EXCEPTION_POINTERS) -> i32 {
    // SAFETY: Windows describes the exception there. A report of a failure takes no lock that this may hold.
    unsafe {
        if (*(*exception).ExceptionRecord).ExceptionCode == EXCEPTION_STACK_OVERFLOW {
            TerminateThread(GetCurrentThread(), fail::STATUS.into());
        }
    }
    EXCEPTION_CONTINUE_SEARCH
}

/// Ends the process with the status that C's `abort` has on Windows.
pub fn abort() -> ! {
    process::exit(3)
}
