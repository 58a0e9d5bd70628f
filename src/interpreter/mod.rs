//! The interpreter: the IR is compiled to typed register bytecode, which a small machine runs on
//! untagged words, with a call stack of its own and the same runtime as a native program.

mod bytecode;
mod compile;
mod machine;
mod natives;
mod slots;

pub use compile::compile;
pub use machine::run;
