//! What the command does differently on Unix and on Windows. Each of the two files has all of this list.

#[cfg(unix)]
mod unix;
#[cfg(unix)]
use unix as this_system;

#[cfg(windows)]
mod windows;
#[cfg(windows)]
use windows as this_system;

pub use this_system::{
    catch_interrupts, expand_wildcards, open_stream, open_to_read, run_program, split_command,
    temporary_file, understands_escapes, with_large_stack,
};

/// What a new file is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Data,
    Executable,
}
