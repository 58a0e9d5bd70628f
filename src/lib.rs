//! letc compiles Let, a small statically typed language, and ships the grammar toolkit that generates
//! its own parser.
//!
//! The public API is that toolkit, [`formal`], and the command line as a whole, [`main`]. The
//! compiler's stages are private; `docs/architecture.md` is the guide to them.

#![cfg_attr(
    target_family = "wasm",
    allow(dead_code, unused_imports, reason = "much is only for the command line")
)]

// The runtime is also compiled without `std`, so it takes its collections from here.
extern crate alloc;

// Each module uses only those above it.
#[path = "../runtime/mod.rs"]
mod runtime;

mod source;

mod target;

pub mod formal;

mod syntax;

mod format;

mod semantics;

mod ir;

mod lower;

mod passes;

mod middle_end;

mod interpreter;

#[cfg(feature = "llvm")]
mod llvm;

mod pipeline;

mod generate;

mod render;

mod stages;

mod workbench;

mod editor;

#[cfg_attr(not(target_family = "wasm"), allow(dead_code, reason = "only WebAssembly exports it"))]
mod playground;

#[cfg(not(target_family = "wasm"))]
mod repl;

#[cfg(not(target_family = "wasm"))]
mod cli;

#[cfg(not(target_family = "wasm"))]
pub use cli::main;
