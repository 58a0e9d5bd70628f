//! The instructions inside a basic block.

use smallvec::SmallVec;

use super::{
    BinaryOp, Comparison, FunctionId, GlobalId, Kind, Operand, Operands, Place, Register, Routine,
    UnaryOp,
};
use crate::runtime::heap::Layout;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub results: SmallVec<[Register; 2]>,
    pub operands: Operands,
    /// Where a failed check is reported.
    pub place: Place,
    /// The source that it comes from.
    pub span: Span,
}

/// Each says what its operands are, where that is not plain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// An assignment. There is none in SSA form: see `passes::ssa`.
    Copy,
    Unary(UnaryOp),
    Binary(BinaryOp),
    Compare(Comparison),

    /// The words of a new record, in the order in which they lie in memory.
    New(Owner, Layout),
    /// A record.
    Load(Field),
    /// A record and a value.
    Store(Field),
    LoadGlobal(GlobalId),
    StoreGlobal(GlobalId),

    /// An array.
    Length(Owner),
    /// An array and a length within its capacity.
    SetLength(Owner),
    /// An array, which gets one more element. Gives the index of that element.
    Grow(Owner, Layout),
    /// An array and an index.
    LoadElement(Element),
    /// An array, an index and a value.
    StoreElement(Element),
    /// An index and a length.
    CheckIndex,
    /// A string's buffer, and an index within its length.
    CharacterAt,

    Call(Callee),
    Runtime(Routine),

    /// Tells a debugger the new value of one of [`Function::variables`](super::Function).
    DebugValue(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// The operands are the arguments.
    Direct(FunctionId),
    /// The first operand is the code, and the others are its arguments.
    Indirect,
}

/// The type of an object in memory, as a number. Objects of different types never overlap.
pub type Owner = u32;

/// A word in a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub owner: Owner,
    pub offset: u32,
    pub kind: Kind,
}

/// A word in an array's element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    pub owner: Owner,
    /// Whether the elements lie right behind the length. Only native code is given such arrays.
    pub is_fixed: bool,
    /// The size of the whole element.
    pub stride: u32,
    pub offset: u32,
    pub kind: Kind,
    /// If not, the index is known to be in bounds.
    pub is_checked: bool,
}

impl Instruction {
    pub fn new(op: Op, results: &[Register], operands: &[Operand], span: Span) -> Instruction {
        Instruction {
            op,
            results: SmallVec::from_slice(results),
            operands: SmallVec::from_slice(operands),
            place: Place::NOWHERE,
            span,
        }
    }

    /// Whether it may make an old object refer to a young one, and so must tell the collector: see
    /// `runtime::heap::cards`. No constant refers to the heap.
    pub fn needs_write_barrier(&self) -> bool {
        let (Op::Store(Field { kind, .. }) | Op::StoreElement(Element { kind, .. })) = self.op
        else {
            return false;
        };
        kind == Kind::Reference && matches!(self.operands.last(), Some(Operand::Register(_)))
    }
}

impl Op {
    /// What an operator gives, if its operands are constants and it does not fail on them.
    pub fn fold(self, operands: &[Operand]) -> Option<Operand> {
        use Operand::Constant;
        match (self, operands) {
            (Op::Unary(op), &[Constant(_, a)]) => {
                Some(Constant(op.result_kind(), op.apply(a).ok()?))
            }
            (Op::Binary(op), &[Constant(_, a), Constant(_, b)]) => {
                Some(Constant(op.kind(), op.apply(a, b).ok()?))
            }
            (Op::Compare(comparison), &[Constant(kind, a), Constant(_, b)]) => {
                Some(Operand::bool(comparison.holds(a, b, kind == Kind::Float)))
            }
            _ => None,
        }
    }
}
