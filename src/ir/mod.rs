//! The intermediate representation, where a program's meaning is decided once for both engines.
//!
//! By here generics are instantiated, closures are a code pointer and an environment, patterns are
//! tests and jumps, and every value is split into machine words. A function is a list of
//! instructions on typed registers, and keeps to three rules that later stages rely on:
//!
//! - each run of instructions between labels ends in a jump, a return or `unreachable`;
//! - a register is assigned on every path before it is read;
//! - a jump goes backwards only to the head of a loop.

mod calls;
mod display;
mod lifetimes;
mod lower;
mod operators;
mod optimise;
mod places;
pub mod routines;

pub use display::{Line, snake_case};
pub use lifetimes::Lifetimes;
pub use operators::{BinaryOp, Comparison, Fault, UnaryOp};
pub use places::Place;
pub use routines::Routine;

use index_vec::{IndexVec, define_index_type};
use smallvec::SmallVec;

use crate::runtime::heap::Layout;
use crate::semantics::Analysis;
use crate::source::{Sources, Span};

define_index_type! { pub struct FunctionId = u32; }
define_index_type! { pub struct Register = u32; }
define_index_type! { pub struct Label = u32; }
define_index_type! { pub struct GlobalId = u32; }
define_index_type! { pub struct DataId = u32; }

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub optimise: bool,
    pub is_native: bool,
    /// Whether to keep each variable in a register of its own, for a debugger.
    pub debug: bool,
}

/// Lowers what `main` reaches of a program that has no errors.
pub fn build(analysis: &Analysis, sources: &Sources, options: Options) -> Program {
    let mut program = lower::program(analysis, sources, options);
    program.functions.iter_mut().for_each(optimise::tidy);
    calls::relax_tail_calls(&mut program);
    if options.optimise && !options.debug {
        optimise::program(&mut program);
    }
    calls::remove_unused(&mut program);
    if options.optimise && !options.debug && options.is_native {
        program.functions.iter_mut().for_each(optimise::hoist_checks);
    }
    program.stack_size = calls::stack_size(&program);
    program
}

#[derive(Default)]
pub struct Program {
    /// The first is the entry: it initialises the globals and calls `main`.
    pub functions: IndexVec<FunctionId, Function>,
    pub globals: IndexVec<GlobalId, Global>,
    /// Constant bytes, each a whole number of words.
    pub data: IndexVec<DataId, Data>,
    /// The table that `Place`s point into.
    pub places: Vec<u8>,
    /// How many bytes of stack let its recursions go deep enough.
    pub stack_size: usize,
}

pub const ENTRY: FunctionId = FunctionId::from_raw_unchecked(0);

pub struct Data {
    pub bytes: Vec<u8>,
    /// What it is, for a listing.
    pub description: String,
}

pub struct Global {
    pub name: String,
    pub kind: Kind,
    #[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "only native code needs it"))]
    pub variable: Option<Variable>,
}

#[derive(Clone, Default)]
pub struct Function {
    pub name: String,
    /// Where it is declared; none for what the prelude and the compiler supply.
    pub span: Option<Span>,
    /// Whether it is called through a closure. Its last parameter is then the environment.
    pub is_closure: bool,
    /// The first so many registers are its parameters.
    pub parameters: usize,
    pub results: Vec<Kind>,
    pub registers: IndexVec<Register, RegisterInfo>,
    /// A word for what each label stands for.
    pub labels: IndexVec<Label, &'static str>,
    pub code: Vec<Instruction>,
    /// With `Options::debug`, its scalar variables.
    pub variables: Vec<(Register, Variable)>,
}

#[derive(Clone)]
pub struct RegisterInfo {
    pub kind: Kind,
    pub name: Option<Box<str>>,
}

/// What a debugger is told of a variable.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "only native code needs it"))]
pub struct Variable {
    pub declared: Span,
    /// The part of the source in which its name means it.
    pub scope: Span,
    pub is_character: bool,
    pub is_parameter: bool,
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Register(Register),
    Constant(Kind, u64),
    Data(DataId),
    Function(FunctionId),
}

impl Operand {
    pub const fn int(value: i64) -> Operand {
        Operand::Constant(Kind::Int, value as u64)
    }

    pub const fn bool(value: bool) -> Operand {
        Operand::Constant(Kind::Bool, value as u64)
    }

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

pub type Operands = SmallVec<[Operand; 2]>;

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub results: SmallVec<[Register; 2]>,
    /// All are read before any result is written.
    pub operands: Operands,
    /// Where a failed check is reported.
    pub place: Place,
    /// The source that it comes from.
    pub span: Span,
}

/// The type of an object in memory, as a number. Two accesses can only touch the same word if they
/// have the same owner and offset.
pub type Owner = u32;

/// A word in a record, or in an array's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub owner: Owner,
    pub offset: u32,
}

/// A word in an array's element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    pub owner: Owner,
    pub stride: u32,
    pub offset: u32,
    pub is_checked: bool,
}

impl Element {
    /// How many bytes the word takes.
    #[cfg_attr(not(feature = "llvm"), expect(dead_code, reason = "only native code needs it"))]
    pub fn width(self) -> u32 {
        self.stride.min(8)
    }
}

/// Each says what its operands are.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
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

    /// The code to call, and the arguments.
    Call,
    Runtime(Routine),

    Label(Label),
    Jump(Label),
    /// A bool.
    Branch {
        then: Label,
        otherwise: Label,
    },
    /// An int.
    Switch(Box<Switch>),
    Return,
    /// As `Call`, in place of the current call.
    TailCall,
    Unreachable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Switch {
    /// Sorted by value.
    pub cases: Vec<(i64, Label)>,
    pub default: Label,
}

impl Op {
    pub fn ends_block(&self) -> bool {
        matches!(
            self,
            Op::Jump(_)
                | Op::Branch { .. }
                | Op::Switch(_)
                | Op::Return
                | Op::TailCall
                | Op::Unreachable
        )
    }

    /// The labels that it may jump to.
    pub fn targets(&self) -> SmallVec<[Label; 2]> {
        match self {
            Op::Jump(target) => [*target].into_iter().collect(),
            Op::Branch { then, otherwise } => [*then, *otherwise].into(),
            Op::Switch(switch) => {
                switch.cases.iter().map(|case| case.1).chain([switch.default]).collect()
            }
            _ => SmallVec::new(),
        }
    }

    pub fn retarget(&mut self, mut change: impl FnMut(Label) -> Label) {
        match self {
            Op::Jump(target) => *target = change(*target),
            Op::Branch { then, otherwise } => {
                (*then, *otherwise) = (change(*then), change(*otherwise))
            }
            Op::Switch(switch) => {
                switch.cases.iter_mut().for_each(|case| case.1 = change(case.1));
                switch.default = change(switch.default);
            }
            _ => {}
        }
    }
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

    pub fn reads(&self) -> impl Iterator<Item = Register> {
        self.operands.iter().filter_map(|operand| operand.register())
    }

    /// The function that it calls, if that is known.
    pub fn callee(&self) -> Option<FunctionId> {
        match (&self.op, self.operands.first()) {
            (Op::Call | Op::TailCall, Some(&Operand::Function(callee))) => Some(callee),
            _ => None,
        }
    }
}

impl Function {
    pub fn kind(&self, operand: Operand) -> Kind {
        match operand {
            Operand::Register(register) => self.registers[register].kind,
            Operand::Constant(kind, _) => kind,
            Operand::Data(_) => Kind::Reference,
            Operand::Function(_) => Kind::Code,
        }
    }

    pub fn new_register(&mut self, kind: Kind) -> Register {
        self.registers.push(RegisterInfo { kind, name: None })
    }

    pub fn parameter_kinds(&self) -> impl Iterator<Item = Kind> {
        self.registers.iter().take(self.parameters).map(|register| register.kind)
    }
}
