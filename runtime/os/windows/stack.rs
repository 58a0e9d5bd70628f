//! The memory of the interpreter's stack.
//!
//! Windows counts each *committed* page against the machine's memory, touched or not. So the stack is only
//! *reserved*, and a piece of it is committed when it is first touched.

use core::ops::Range;
use core::ptr;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use windows_sys::Win32::Foundation::EXCEPTION_ACCESS_VIOLATION;
use windows_sys::Win32::System::Diagnostics::Debug::{
    AddVectoredExceptionHandler, EXCEPTION_CONTINUE_EXECUTION, EXCEPTION_CONTINUE_SEARCH,
    EXCEPTION_POINTERS,
};
use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_READWRITE, VirtualAlloc, VirtualFree,
};

use crate::runtime::fail;

const PIECE: usize = 1 << 20;

static STACKS: Mutex<Vec<Range<usize>>> = Mutex::new(Vec::new());

fn stacks() -> MutexGuard<'static, Vec<Range<usize>>> {
    STACKS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Only the part that is touched takes memory. All of it goes back to the system when this is dropped.
pub struct Stack {
    pub extent: Range<usize>,
}

impl Stack {
    pub fn reserve(size: usize) -> Option<Stack> {
        static HANDLER: Once = Once::new();
        const BEFORE_ALL_OTHERS: u32 = 1;
        HANDLER.call_once(|| {
            // SAFETY: the handler passes on each exception that is not its own.
            unsafe { AddVectoredExceptionHandler(BEFORE_ALL_OTHERS, Some(on_exception)) };
        });
        // SAFETY: with no fixed address, the pages replace nothing.
        let start =
            unsafe { VirtualAlloc(ptr::null(), size, MEM_RESERVE, PAGE_READWRITE) } as usize;
        if start == 0 {
            return None;
        }
        stacks().push(start..start + size);
        Some(Stack { extent: start..start + size })
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        stacks().retain(|extent| *extent != self.extent);
        // SAFETY: this is all that `reserve` has got, and the program that ran on it has ended.
        unsafe { VirtualFree(self.extent.start as *mut _, 0, MEM_RELEASE) };
    }
}

unsafe extern "system" fn on_exception(exception: *mut EXCEPTION_POINTERS) -> i32 {
    // SAFETY: Windows describes the exception there.
    let record = unsafe { &*(*exception).ExceptionRecord };
    if record.ExceptionCode != EXCEPTION_ACCESS_VIOLATION {
        return EXCEPTION_CONTINUE_SEARCH;
    }
    let [_, address, ..] = record.ExceptionInformation;
    let Some(stack) = stacks().iter().find(|extent| extent.contains(&address)).cloned() else {
        return EXCEPTION_CONTINUE_SEARCH;
    };
    let size = PIECE.min(stack.end - address);
    // SAFETY: the pages are the stack's, and one that is committed already stays as it is.
    if unsafe { VirtualAlloc(address as *const _, size, MEM_COMMIT, PAGE_READWRITE) }.is_null() {
        fail::stack_cannot_grow();
    }
    EXCEPTION_CONTINUE_EXECUTION
}
