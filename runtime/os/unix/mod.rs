//! Linux and macOS, through the C library.

#[cfg(target_os = "linux")]
mod container;
pub mod files;
pub mod memory;
pub mod process;
pub mod stack;
#[cfg(standalone_runtime)]
pub mod start;
