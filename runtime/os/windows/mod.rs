//! Windows, through kernel32.dll. Its C library is not used: that would change line ends, and read names
//! in the machine's old code page.

#[cfg(standalone_runtime)]
mod command_line;
mod console;
mod errors;
pub mod files;
pub mod memory;
pub mod process;
#[cfg(not(standalone_runtime))]
pub mod stack;
#[cfg(standalone_runtime)]
pub mod start;
