//! Typed three-address code: the form of a program between the steps of lowering.
//!
//! A function is a list of statements on *locals*, each of which holds one whole value of the language.
//! The code keeps to three rules:
//!
//! - the code before a label ends in a jump, a return or `unreachable`;
//! - a local is assigned on every path before it is read;
//! - a jump goes backwards only to the head of a loop.

mod builder;
mod display;

pub use builder::{Builder, Join};

use std::rc::Rc;

use index_vec::{IndexVec, define_index_type};
use smallvec::SmallVec;

use crate::ir::{BinaryOp, Comparison, FunctionId, Place, Places, Routine, UnaryOp};
use crate::semantics::VariableId;
use crate::semantics::types::{Type, TypeList, Types};
use crate::source::{Sources, Span};
use crate::syntax::ast;

define_index_type! { pub struct Local = u32; }
define_index_type! { pub struct Label = u32; }

pub struct Program {
    /// The first is the entry. A lambda comes after the function that it is in.
    pub functions: IndexVec<FunctionId, Function>,
    pub types: Types,
    pub places: Places,
}

pub struct Function {
    pub name: String,
    /// Where it is declared; none for what the prelude and the compiler supply.
    pub span: Option<Span>,
    /// For a function that is not the user's: the call that its errors are placed at.
    pub caller: Option<Place>,
    pub parameters: Vec<Local>,
    pub result: Type,
    /// Some if it is called through a closure.
    pub closure: Option<Closure>,
    pub locals: IndexVec<Local, LocalInfo>,
    /// A word for what each label stands for.
    pub labels: IndexVec<Label, &'static str>,
    pub code: Vec<Statement>,
}

#[derive(Default)]
pub struct Closure {
    /// The locals that stand for variables of the enclosing function. After closure conversion, those
    /// whose values are in the environment.
    pub captured: Vec<Local>,
    /// The local by which a nested function names itself.
    pub itself: Option<Local>,
}

#[derive(Clone)]
pub struct LocalInfo {
    pub ty: Type,
    pub storage: Storage,
    pub name: Option<Rc<str>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    Value,
    /// The value is in a cell on the heap, because it is assigned and a closure shares it.
    Cell,
    /// It holds the environment of a closure, which has no type of the language.
    Environment,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Atom {
    Local(Local),
    Unit,
    Int(i64),
    Float(f64),
    Bool(bool),
    Char(char),
}

pub struct Statement {
    pub op: Op,
    /// None where the result is `()`.
    pub result: Option<Local>,
    pub operands: SmallVec<[Atom; 2]>,
    pub site: Site,
}

/// Where a statement comes from.
#[derive(Clone, Copy, Default)]
pub struct Site {
    pub span: Span,
    /// The part of the source at which an error is placed, such as an operator.
    pub at: Span,
    /// Whether indices and overflow go unchecked, as they do in most of the prelude.
    pub is_trusted: bool,
}

/// Each says what its operands are, where that is not plain.
pub enum Op {
    /// What depends on type arguments. Instantiation leaves none of these.
    Generic(Generic),

    Copy,
    /// The first assignment of a variable that may be assigned again.
    Declare,
    Text(Rc<str>),
    /// The value whose bits are all zero.
    Zero,
    Unary(UnaryOp),
    Binary(BinaryOp),
    /// Two scalars, or two references.
    Compare(Comparison),

    DefineGlobal(VariableId),
    LoadGlobal(VariableId),
    StoreGlobal(VariableId),
    /// Tells a debugger the new value of a variable.
    DebugValue(Watched),

    /// The fields of a tuple, a struct or this variant.
    Construct(u32),
    /// A value that is known to be of this variant.
    Field {
        variant: u32,
        index: usize,
    },
    /// A struct, and the new value of this field.
    SetField(usize),
    /// The number of a value's variant.
    Tag,
    IsVariant(u32),

    /// A length. The elements must be stored before they are read.
    NewArray,
    /// The same for a literal, each of whose elements is then given by `Initialise`.
    ArrayLiteral(usize),
    /// The literal, and its element at this index.
    Initialise(usize),
    /// A length, and the value of all the elements of a new array.
    Repeat,
    /// An array or a string.
    Length,
    SetLength,
    /// An array. Whether its elements are small and hold no references, which `layout` knows.
    IsCheapToStore,
    Push,
    /// An array and an index. Clears the references in that element.
    Forget,
    /// An array or a string, and an index.
    LoadElement,
    /// An array, an index and a value.
    StoreElement,
    /// Calls a routine with the layout of the first operand's elements, and then the operands.
    ArrayRoutine(Routine),
    Append,

    Runtime(Routine),
    /// A message.
    Panic,
    /// With no function, the first operand is a closure. A tail call is followed by a return.
    Call {
        function: Option<FunctionId>,
        is_tail: bool,
    },

    /// A lambda, and the variables that it captures. Closure conversion leaves none of these, and
    /// brings in the six below.
    Lambda(FunctionId),
    /// The values that it holds.
    Environment,
    /// The code, and its environment if it needs one.
    Closure(FunctionId),
    /// The function's own environment. Gives its value at this position.
    Captured(usize),
    NewCell,
    LoadCell,
    /// A cell and a value.
    StoreCell,

    Label(Label),
    Jump(Label),
    Branch {
        then: Label,
        otherwise: Label,
    },
    /// An int or a character. The cases are sorted.
    Switch(Box<[(i64, Label)]>, Label),
    /// Jumps to the label of a value's variant.
    SwitchVariant(Box<[Label]>),
    Return,
    Unreachable,
}

pub enum Generic {
    /// Any but `&&` and `||`.
    Operator(ast::BinaryOp),
    Negate,
    /// A text, and a value to append to it as `"${…}"` does.
    Interpolate,
    Derived(Derived),
    Call {
        function: Box<Use>,
        is_tail: bool,
    },
    /// A top-level function that is named and not called.
    FunctionValue(Box<Use>),
    /// The same for a variant with a payload.
    VariantFunction(u32),
    /// The code of a lambda or a nested function; the operands are the variables that it captures.
    Lambda(Box<Function>),
}

/// A function of the source, with its type arguments.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Use {
    pub function: ast::FunctionId,
    pub types: TypeList,
}

/// What the compiler writes for each type. Each takes two values, the second of that type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Derived {
    /// Two values, to a bool.
    Equal,
    /// Two values, to -1, 0 or 1; or 2 if they have no order.
    Compare,
    /// A hash and a value, to a hash.
    Hash,
    /// A text and a value, to a longer text.
    Show,
}

/// A variable that a debugger may be asked for.
#[derive(Clone, Copy)]
pub struct Watched {
    pub variable: VariableId,
    /// The part of the source in which its name means it.
    pub scope: Span,
    pub is_parameter: bool,
}

impl Atom {
    pub fn local(self) -> Option<Local> {
        match self {
            Atom::Local(local) => Some(local),
            _ => None,
        }
    }
}

impl Function {
    pub fn new(name: String, result: Type) -> Function {
        Function {
            name,
            span: None,
            caller: None,
            parameters: Vec::new(),
            result,
            closure: None,
            locals: IndexVec::new(),
            labels: IndexVec::new(),
            code: Vec::new(),
        }
    }

    pub fn type_of(&self, atom: Atom) -> Type {
        match atom {
            Atom::Local(local) => self.locals[local].ty,
            Atom::Unit => Type::UNIT,
            Atom::Int(_) => Type::INT,
            Atom::Float(_) => Type::FLOAT,
            Atom::Bool(_) => Type::BOOL,
            Atom::Char(_) => Type::CHAR,
        }
    }

    pub fn new_local(&mut self, ty: Type, storage: Storage) -> Local {
        self.locals.push(LocalInfo { ty, storage, name: None })
    }

    /// Where an error of one of its statements is reported.
    pub fn place_of(&self, site: Site, places: &mut Places, sources: &Sources) -> Place {
        self.caller.unwrap_or_else(|| places.add(sources, site.at))
    }
}

impl Statement {
    pub fn new(op: Op, result: Option<Local>, operands: &[Atom], site: Site) -> Statement {
        Statement { op, result, operands: SmallVec::from_slice(operands), site }
    }
}

impl Op {
    /// The labels that it may jump to.
    pub fn targets(&self) -> Vec<Label> {
        match self {
            Op::Jump(target) => vec![*target],
            Op::Branch { then, otherwise } => vec![*then, *otherwise],
            Op::Switch(cases, default) => {
                cases.iter().map(|&(_, target)| target).chain([*default]).collect()
            }
            Op::SwitchVariant(targets) => targets.to_vec(),
            _ => Vec::new(),
        }
    }
}
