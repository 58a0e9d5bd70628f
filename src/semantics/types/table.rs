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
            let mut summary = Summary {
                size: 1,
                has_variable: matches!(constructor, Constructor::Variable(_)),
                has_parameter: matches!(constructor, Constructor::Parameter(_)),
            };
            for &argument in arguments {
                let part = self.summaries[argument];
                summary.size = summary.size.saturating_add(part.size);
                summary.has_variable |= part.has_variable;
                summary.has_parameter |= part.has_parameter;
            }
            self.summaries.push(summary);
        }
        Type::new(index)
    }

    pub fn function(&mut self, params: &[Type], result: Type) -> Type {
        let mut parts = TypeList::from_slice(params);
        parts.push(result);
        self.make(Constructor::Function, &parts)
    }

    pub fn constructor(&self, ty: Type) -> Constructor {
        let (constructor, _) = self.shapes[ty.index()];
        constructor
    }

    pub fn arguments(&self, ty: Type) -> &[Type] {
        let (_, arguments) = &self.shapes[ty.index()];
        arguments
    }

    /// A type and all the types inside it.
    pub fn all_parts(&self, ty: Type) -> Vec<Type> {
        let mut parts = Vec::new();
        let mut pending = vec![ty];
        while let Some(part) = pending.pop() {
            parts.push(part);
            pending.extend(self.arguments(part));
        }
        parts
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
        if !self.summaries[ty].has_parameter {
            return ty;
        }
        let (constructor, mut parts) = self.open(ty);
        if let Constructor::Parameter(index) = constructor {
            return arguments.get(index as usize).copied().unwrap_or(Type::ERROR);
        }
        for part in &mut parts {
            *part = deeper(|| self.substitute(*part, arguments));
        }
        self.make(constructor, &parts)
    }

    /// A type as a program would write it, cut short if it is long. What is not known shows as `_`.
    pub fn show(&self, ty: Type, ast: &Ast, generics: &[Ident]) -> String {
        let mut writer = Writer { types: self, ast, generics, text: String::new() };
        writer.write(ty);
        writer.text
    }
}

struct Writer<'a> {
    types: &'a Types,
    ast: &'a Ast,
    generics: &'a [Ident],
    text: String,
}

impl Writer<'_> {
    /// Past this many bytes, what is left of each list is `…`.
    const LONGEST: usize = 100;

    fn write(&mut self, ty: Type) {
        match (self.types.constructor(ty), self.types.arguments(ty)) {
            (Constructor::Parameter(index), _) => {
                let generic = self.generics.get(index as usize);
                self.text += generic.map_or("_", |&generic| self.ast.text(generic));
            }
            (Constructor::Tuple, parts) => self.list("(", parts, ")"),
            (Constructor::Array, element) => self.list("[", element, "]"),
            (Constructor::Function, [params @ .., result]) => {
                self.list("fn(", params, ")");
                if *result != Type::UNIT {
                    self.list(" -> ", &[*result], "");
                }
            }
            (constructor, arguments) => {
                self.text += constructor.name(self.ast);
                if !arguments.is_empty() {
                    self.list("[", arguments, "]");
                }
            }
        }
    }

    fn list(&mut self, opener: &str, parts: &[Type], closer: &str) {
        self.text += opener;
        for (index, &part) in parts.iter().enumerate() {
            if index > 0 {
                self.text += ", ";
            }
            if self.text.len() > Self::LONGEST {
                self.text += "…";
                break;
            }
            self.write(part);
        }
        self.text += closer;
    }
}
