//! What only the interpreter needs: running one program after another in a process that goes on.
//!
//! The runtime's state is global, so programs take turns. One that ends early, by `exit` or by an error,
//! unwinds the native stack to [`run`]. That is why each routine is declared `extern "C-unwind"`.

use std::panic::{self, AssertUnwindSafe};
use std::ptr::NonNull;
use std::sync::{Mutex, PoisonError};

use super::host::Host;
use super::{Global, heap, os};

static TURN: Mutex<()> = Mutex::new(());
static HOST: Global<Option<NonNull<dyn Host>>> = Global::new(None);

/// What unwinds the stack.
struct Ending {
    status: u8,
}

/// Runs `program`, which calls `runtime::start` first, and gives its exit status. A host must not run
/// another program from inside its own methods: that one would wait for its turn for ever.
pub fn run(host: &mut dyn Host, program: impl FnOnce()) -> u8 {
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    heap::forget_earlier_program();
    // SAFETY: only the lifetime changes, and the pointer is taken away again before this returns.
    *HOST.get() = Some(unsafe { std::mem::transmute::<&mut dyn Host, NonNull<dyn Host>>(host) });
    let outcome = panic::catch_unwind(AssertUnwindSafe(program));
    *HOST.get() = None;
    match outcome {
        Ok(()) => 0,
        Err(payload) => match payload.downcast::<Ending>() {
            Ok(ending) => ending.status,
            Err(other_panic) => panic::resume_unwind(other_panic),
        },
    }
}

pub(super) fn host() -> &'static mut dyn Host {
    let mut host = HOST.get().expect("a program is running");
    // SAFETY: `run` has borrowed the host for the whole run, and each use of it is a single call.
    unsafe { host.as_mut() }
}

/// Ends the program. Where Rust is built not to unwind, the process has to end with it.
pub(super) fn end(status: u8) -> ! {
    if cfg!(panic = "abort") {
        os::_exit(status.into());
    }
    panic::resume_unwind(Box::new(Ending { status }))
}
