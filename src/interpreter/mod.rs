//! The interpreter: the IR is compiled to typed register bytecode, which a small machine runs on
//! untagged words, with a call stack of its own and the same runtime as a native program.
//!
//! | file | job |
//! | --- | --- |
//! | `selection` | fuses instructions of the IR that can be one instruction of the machine |
//! | `liveness`, `slots` | register allocation: a slot of the frame for each register |
//! | `moves` | the copies that take the place of a block's parameters |
//! | `compile` | writes the `bytecode`, which `disassemble` shows |
//! | `roots` | tells the collector which slots are live |
//! | `handlers` | what each instruction does; `divisor` divides by a constant |
//! | `superinstructions` | two common instructions in one handler |
//! | `machine`, `dispatch`, `natives` | the frames, getting from one handler to the next, and the runtime |
//! | `running`, `session` | loading and starting a program, or one entry at a prompt after another |

mod bytecode;
mod compile;
mod disassemble;
mod dispatch;
mod divisor;
mod handlers;
mod liveness;
mod machine;
mod moves;
mod natives;
mod roots;
mod running;
mod selection;
mod session;
mod slots;
mod superinstructions;

pub use bytecode::Bytecode;
pub use compile::compile;
pub use dispatch::Dispatch;
pub use running::run;
pub use session::Session;
