//! WebAssembly, whose system is the JavaScript that has loaded it: see `playground/src/core.ts`. It has no files.

pub mod memory;
pub mod process;
pub mod stack;
