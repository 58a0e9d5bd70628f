//! Types, interned: equal types are one number, and a type shares its parts with all others.

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::syntax::ast::{Ast, DataId, Ident};
use crate::syntax::deeper;

/// The most constructors that a type may have, when it is written out.
pub const MAX_TYPE_SIZE: u32 = 5000;

index_vec::define_index_type! { pub struct Type = u32; }

pub type TypeList = SmallVec<[Type; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    /// The type of what has an error. It fits every other.
    Unknown,
    Int,
    Float,
    Bool,
    Char,
    Str,
    Tuple,
    Array,
    /// Its arguments are the parameters' types and then the result's.
    Function,
    Data(DataId),
    /// A type parameter of the enclosing item, by its position.
    Parameter(u32),
    /// A type that inference has yet to find.
    Variable(u32),
}

impl Constructor {
    pub fn name(self, ast: &Ast) -> &str {
        match self {
            Constructor::Int => "int",
            Constructor::Float => "float",
            Constructor::Bool => "bool",
            Constructor::Char => "char",
            Constructor::Str => "str",
            Constructor::Array => "array",
            Constructor::Data(data) => &ast.names[ast.data[data].name.name],
            _ => "_",
        }
    }
}

impl Type {
    pub const ERROR: Type = Type::from_raw_unchecked(0);
    pub const INT: Type = Type::from_raw_unchecked(1);
    pub const FLOAT: Type = Type::from_raw_unchecked(2);
    pub const BOOL: Type = Type::from_raw_unchecked(3);
    pub const CHAR: Type = Type::from_raw_unchecked(4);
    pub const STR: Type = Type::from_raw_unchecked(5);
    pub const UNIT: Type = Type::from_raw_unchecked(6);
}

#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub size: u32,
    pub has_variable: bool,
    pub has_parameter: bool,
}

#[derive(Clone)]
pub struct Types {
    shapes: IndexSet<(Constructor, TypeList), FxBuildHasher>,
    summaries: IndexVec<Type, Summary>,
}

impl Default for Types {
    fn default() -> Types {
        use Constructor::{Bool, Char, Float, Int, Str, Tuple, Unknown};
        let mut types = Types { shapes: IndexSet::default(), summaries: IndexVec::new() };
        for constructor in [Unknown, Int, Float, Bool, Char, Str, Tuple] {
            types.make(constructor, &[]);
        }
        types
    }
}

impl Types {
    pub fn make(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        let (index, is_new) =
            self.shapes.insert_full((constructor, TypeList::from_slice(arguments)));
        if is_new {
            let own = Summary {
                size: 1,
                has_variable: matches!(constructor, Constructor::Variable(_)),
                has_parameter: matches!(constructor, Constructor::Parameter(_)),
            };
            let summary = arguments.iter().map(|&argument| self.summaries[argument]).fold(
                own,
                |all, part| Summary {
                    size: all.size.saturating_add(part.size),
                    has_variable: all.has_variable || part.has_variable,
                    has_parameter: all.has_parameter || part.has_parameter,
                },
            );
            self.summaries.push(summary);
        }
        Type::new(index)
    }

    pub fn function(&mut self, params: &[Type], result: Type) -> Type {
        self.make(
            Constructor::Function,
            &params.iter().copied().chain([result]).collect::<TypeList>(),
        )
    }

    pub fn constructor(&self, ty: Type) -> Constructor {
        self.shapes[ty.index()].0
    }

    pub fn arguments(&self, ty: Type) -> &[Type] {
        &self.shapes[ty.index()].1
    }

    /// The constructor and the arguments, in a form that leaves the table free to grow.
    pub fn open(&self, ty: Type) -> (Constructor, TypeList) {
        self.shapes[ty.index()].clone()
    }

    pub fn summary(&self, ty: Type) -> Summary {
        self.summaries[ty]
    }

    /// Puts `arguments` in place of the type parameters.
    pub fn substitute(&mut self, ty: Type, arguments: &[Type]) -> Type {
        match self.constructor(ty) {
            _ if !self.summaries[ty].has_parameter => ty,
            Constructor::Parameter(index) => {
                arguments.get(index as usize).copied().unwrap_or(Type::ERROR)
            }
            constructor => {
                let parts: TypeList = self
                    .open(ty)
                    .1
                    .iter()
                    .map(|&part| deeper(|| self.substitute(part, arguments)))
                    .collect();
                self.make(constructor, &parts)
            }
        }
    }

    /// A type as a program would write it, cut short if it is long. What is not known shows as `_`.
    pub fn show(&self, ty: Type, ast: &Ast, generics: &[Ident]) -> String {
        let mut text = String::new();
        self.write(&mut text, ty, ast, generics);
        text
    }

    fn write(&self, text: &mut String, ty: Type, ast: &Ast, generics: &[Ident]) {
        const LONGEST: usize = 100;
        let list = |text: &mut String, opener: &str, parts: &[Type], closer: &str| {
            text.push_str(opener);
            for (index, &part) in parts.iter().enumerate() {
                text.push_str(if index > 0 { ", " } else { "" });
                if text.len() > LONGEST {
                    text.push('…');
                    break;
                }
                self.write(text, part, ast, generics);
            }
            text.push_str(closer);
        };
        match (self.constructor(ty), self.arguments(ty)) {
            (Constructor::Parameter(index), _) => text.push_str(
                generics.get(index as usize).map_or("_", |generic| &ast.names[generic.name]),
            ),
            (Constructor::Tuple, parts) => list(text, "(", parts, ")"),
            (Constructor::Array, element) => list(text, "[", element, "]"),
            (Constructor::Function, [params @ .., result]) => {
                list(text, "fn(", params, ")");
                if *result != Type::UNIT {
                    list(text, " -> ", &[*result], "");
                }
            }
            (constructor, []) => text.push_str(constructor.name(ast)),
            (constructor, arguments) => {
                list(text, &format!("{}[", constructor.name(ast)), arguments, "]")
            }
        }
    }
}
