//! The intermediate representation (IR) that both engines start from.
//!
//! By here generics are instantiated, closures are code and an environment, patterns are tests and
//! jumps, and every value is split into machine words. A function is a graph of basic blocks in
//! static single assignment (SSA) form: each register is defined once, and the definition dominates
//! its uses. Where a textbook has a φ-function, a block has a parameter, and each edge into the block
//! has an argument for it.
//!
//! | file | job |
//! | --- | --- |
//! | `function`, `instruction`, `terminator`, `operand` | what the IR is made of |
//! | `operators`, `routines` | what the operators compute, and what the runtime offers |
//! | `effects` | what each operation reads and writes, and whether it can fail |
//! | `analysis` | dominators, natural loops and the call graph |
//! | `verify` | the rules that every pass must keep to |
//! | `display`, `parse`, `history` | the IR as text: written, read by tests, and kept after each pass |

pub mod analysis;
mod display;
pub mod effects;
mod function;
mod history;
mod instruction;
mod operand;
mod operators;
#[cfg(test)]
pub mod parse;
mod places;
pub mod routines;
mod terminator;
pub mod verify;

pub use display::{Line, snake_case};
pub use function::{Block, BlockId, ENTRY_BLOCK, Function, Register, RegisterInfo, Variable};
pub use history::{History, Version};
pub use instruction::{Callee, Element, Field, Instruction, Op, Owner};
pub use operand::{Kind, Operand, Operands};
pub use operators::{BinaryOp, Comparison, Fault, UnaryOp};
pub use places::{Place, Places};
pub use routines::Routine;
pub use terminator::{Edge, Terminator};

use index_vec::{IndexVec, define_index_type};

define_index_type! { pub struct FunctionId = u32; }
define_index_type! { pub struct GlobalId = u32; }
define_index_type! { pub struct DataId = u32; }

/// The function that initialises the globals and calls `main`.
pub const ENTRY: FunctionId = FunctionId::from_raw_unchecked(0);

#[derive(Default)]
pub struct Program {
    pub functions: IndexVec<FunctionId, Function>,
    pub globals: IndexVec<GlobalId, Global>,
    pub data: IndexVec<DataId, Data>,
    /// The table that `Place`s point into.
    pub places: Vec<u8>,
    /// How many bytes of stack let its recursions go deep enough.
    pub stack_size: usize,
}

/// Constant bytes: a whole number of words.
pub struct Data {
    pub bytes: Vec<u8>,
    /// What it is, for a listing.
    pub description: String,
}

/// One word of a global variable.
pub struct Global {
    pub name: String,
    /// Where its variable is declared, which tells it from others of that name.
    pub declared: crate::source::Span,
    pub kind: Kind,
    #[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "only native code needs it"))]
    pub variable: Option<Variable>,
}
