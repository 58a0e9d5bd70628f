//! What an instruction works on: registers and constants, each one machine word.

use smallvec::SmallVec;

use super::{DataId, FunctionId, Register};
use crate::runtime::heap::Layout;

/// What a machine word holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// Something that the collector follows. A small number or constant data is ignored by it.
    Reference,
    Code,
    Int,
    Float,
    /// A character or a variant's number: an `Int` that takes four bytes in an array.
    Small,
    Bool,
}

impl Kind {
    /// Outside memory a `Small` is an `Int` like any other, and one may stand for the other.
    pub fn in_register(self) -> Kind {
        if self == Kind::Small { Kind::Int } else { self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Register(Register),
    Constant(Kind, u64),
    /// The address of constant bytes.
    Data(DataId),
    /// The code of a closure.
    Function(FunctionId),
}

pub type Operands = SmallVec<[Operand; 2]>;

impl Operand {
    pub const NULL: Operand = Operand::Constant(Kind::Reference, 0);

    pub const fn int(value: i64) -> Operand {
        Operand::Constant(Kind::Int, value as u64)
    }

    pub const fn bool(value: bool) -> Operand {
        Operand::Constant(Kind::Bool, value as u64)
    }

    /// A layout, as the runtime's routines take it.
    pub fn layout(layout: Layout) -> Operand {
        Operand::Constant(Kind::Int, u64::from(layout.size) | u64::from(layout.references) << 32)
    }

    pub fn register(self) -> Option<Register> {
        match self {
            Operand::Register(register) => Some(register),
            _ => None,
        }
    }

    pub fn constant(self) -> Option<u64> {
        match self {
            Operand::Constant(_, bits) => Some(bits),
            _ => None,
        }
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}
