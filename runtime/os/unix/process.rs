//! The process: its environment, its clock and its end.

use alloc::vec::Vec;
use core::ffi::CStr;

pub fn variable(name: &CStr) -> Option<Vec<u8>> {
    // SAFETY: nothing in a Let program changes the environment, and its values are C strings.
    unsafe {
        let value = libc::getenv(name.as_ptr());
        (!value.is_null()).then(|| CStr::from_ptr(value).to_bytes().to_vec())
    }
}

pub fn monotonic_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: it fills in the struct.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// A word that differs from run to run: the system's, or the time if the system refuses.
pub fn entropy() -> u64 {
    let mut word = monotonic_seconds().to_bits();
    let start = (&raw mut word).cast();
    // SAFETY: the pointer and the length are the word's.
    unsafe {
        cfg_select! {
            target_os = "linux" => libc::getrandom(start, size_of::<u64>(), 0),
            _ => libc::getentropy(start, size_of::<u64>()),
        }
    };
    word
}

/// From now on a closed pipe or a full file makes a write fail, and does not end the process.
pub fn ignore_signals_of_writing() {
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: no handler is installed, so no code runs at a signal.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
}

/// Ends the process at once.
pub fn exit(status: u8) -> ! {
    // SAFETY: no code runs after it.
    unsafe { libc::_exit(status.into()) }
}
