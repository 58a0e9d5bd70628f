//! The types of generated programs.

use std::fmt;

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Float,
    Bool,
    Char,
    Str,
    Tuple(Vec<Type>),
    Array(Box<Type>),
    Set(Box<Type>),
    Map(Box<Type>, Box<Type>),
    Option(Box<Type>),
    Result(Box<Type>, Box<Type>),
    /// The generic enum and the generic struct of `library.let`.
    Tree(Box<Type>),
    Cell(Box<Type>),
    /// A struct or an enum of the program, by number.
    Data(usize),
    Function(Vec<Type>, Box<Type>),
}

pub const UNIT: Type = Type::Tuple(Vec::new());

pub fn list<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => write!(f, "int"),
            Type::Float => write!(f, "float"),
            Type::Bool => write!(f, "bool"),
            Type::Char => write!(f, "char"),
            Type::Str => write!(f, "str"),
            Type::Tuple(parts) => write!(f, "({})", list(parts)),
            Type::Array(element) => write!(f, "[{element}]"),
            Type::Set(element) => write!(f, "Set[{element}]"),
            Type::Map(key, value) => write!(f, "Map[{key}, {value}]"),
            Type::Option(payload) => write!(f, "Option[{payload}]"),
            Type::Result(good, bad) => write!(f, "Result[{good}, {bad}]"),
            Type::Tree(element) => write!(f, "Tree[{element}]"),
            Type::Cell(element) => write!(f, "Cell[{element}]"),
            Type::Data(number) => write!(f, "D{number}"),
            Type::Function(parameters, result) => {
                write!(f, "(fn({}) -> {result})", list(parameters))
            }
        }
    }
}

/// A struct has one variant.
#[derive(Clone)]
pub struct Data {
    pub is_struct: bool,
    pub variants: Vec<Vec<Type>>,
}

/// What a type must be able to do.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Ability {
    Anything,
    Equality,
    Order,
}

impl Type {
    pub fn array(self) -> Type {
        Type::Array(Box::new(self))
    }

    pub fn option(self) -> Type {
        Type::Option(Box::new(self))
    }

    pub fn function(parameters: &[Type], result: Type) -> Type {
        Type::Function(parameters.to_vec(), Box::new(result))
    }

    pub fn can(&self, ability: Ability, data: &[Data]) -> bool {
        let can = |part: &Type| part.can(ability, data);
        match self {
            _ if ability == Ability::Anything => true,
            Type::Function(..) => false,
            Type::Set(_) | Type::Map(..) if ability == Ability::Order => false,
            Type::Tuple(parts) => parts.iter().all(can),
            Type::Array(part)
            | Type::Set(part)
            | Type::Option(part)
            | Type::Tree(part)
            | Type::Cell(part) => can(part),
            Type::Map(a, b) | Type::Result(a, b) => can(a) && can(b),
            Type::Data(number) => data[*number].variants.iter().flatten().all(can),
            _ => true,
        }
    }
}
