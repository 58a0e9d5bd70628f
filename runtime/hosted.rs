//! What only the interpreter needs: running one program after another in a process that goes on.
//!
//! The runtime's state is global, so programs take turns. One that ends early, by `exit` or by an error,
//! unwinds the native stack to [`Turn::run`].

use std::panic::{self, AssertUnwindSafe};
use std::ptr::NonNull;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::host::Host;
use super::{Global, fail, heap, os};

static TURN: Mutex<()> = Mutex::new(());
static HOST: Global<Option<NonNull<dyn Host>>> = Global::new(None);

/// What unwinds the stack.
struct Unwinding {
    status: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Finished,
    /// By a run-time error, which has been reported.
    Failed,
    Exited(u8),
}

impl Ending {
    pub fn status(self) -> u8 {
        match self {
            Ending::Finished => 0,
            Ending::Failed => fail::STATUS,
            Ending::Exited(status) => status,
        }
    }
}

/// The right to use the runtime. The heap lasts as long as one turn, through any number of runs.
pub struct Turn {
    _held: MutexGuard<'static, ()>,
}

impl Turn {
    /// A host must not ask for a turn from inside its own methods: it would wait for ever.
    pub fn wait() -> Turn {
        let _held = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        heap::forget_earlier_program();
        Turn { _held }
    }

    /// Runs `program`, which calls `runtime::start` first, or on a later run [`resume`].
    pub fn run(&mut self, host: &mut dyn Host, program: impl FnOnce()) -> Ending {
        // SAFETY: only the lifetime changes, and the pointer is taken away again before this returns.
        *HOST.get() =
            Some(unsafe { std::mem::transmute::<&mut dyn Host, NonNull<dyn Host>>(host) });
        let outcome = panic::catch_unwind(AssertUnwindSafe(program));
        *HOST.get() = None;
        match outcome.map_err(|payload| payload.downcast::<Unwinding>()) {
            Ok(()) => Ending::Finished,
            Err(Ok(_)) if fail::has_failed() => Ending::Failed,
            Err(Ok(unwinding)) => Ending::Exited(unwinding.status),
            Err(Err(other_panic)) => panic::resume_unwind(other_panic),
        }
    }
}

/// Like `runtime::start`, but the input, the clock and the random numbers go on from the run before.
///
/// # Safety
///
/// As for `runtime::start`.
pub unsafe fn resume(places: *const u8, stack_top: usize) {
    fail::start(places);
    heap::start(stack_top);
}

pub(super) fn host() -> &'static mut dyn Host {
    let mut host = HOST.get().expect("a program is running");
    // SAFETY: `run` has borrowed the host for the whole run, and each use of it is a single call.
    unsafe { host.as_mut() }
}

/// Ends the program. Where Rust is built not to unwind, the process has to end with it.
pub(super) fn end(status: u8) -> ! {
    if cfg!(panic = "abort") {
        os::exit(status);
    }
    panic::resume_unwind(Box::new(Unwinding { status }))
}
