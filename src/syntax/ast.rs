//! The abstract syntax tree.
//!
//! The nodes of all files live in one [`Ast`] and refer to each other by number, so a pass can
//! keep its attributes in plain tables beside a tree that nobody changes.

use index_vec::{IndexVec, define_index_type};

use super::{Name, Names};
use crate::source::Span;

define_index_type! { pub struct ExprId = u32; }
define_index_type! { pub struct PatternId = u32; }
define_index_type! { pub struct TypeExprId = u32; }
define_index_type! { pub struct FunctionId = u32; }
define_index_type! { pub struct DataId = u32; }

#[derive(Default)]
pub struct Ast {
    pub names: Names,
    /// Children come before their parents, and the nodes of one item lie together.
    pub exprs: IndexVec<ExprId, Expr>,
    pub patterns: IndexVec<PatternId, Pattern>,
    pub types: IndexVec<TypeExprId, TypeExpr>,
    pub functions: IndexVec<FunctionId, Function>,
    pub data: IndexVec<DataId, Data>,
}

/// The items of one file.
#[derive(Default)]
pub struct Module {
    pub imports: Vec<Import>,
    pub functions: Vec<FunctionId>,
    pub data: Vec<DataId>,
    pub impls: Vec<Impl>,
    /// `Let` expressions.
    pub globals: Vec<ExprId>,
}

/// A name where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

pub struct Import {
    pub path: Box<[Ident]>,
    /// The name after `as`, or the last of the path.
    pub alias: Ident,
    /// That of the path.
    pub span: Span,
    /// From `import` to `;`.
    pub statement: Span,
}

/// A function, a method, a nested function or a lambda.
pub struct Function {
    /// None for a lambda.
    pub name: Option<Ident>,
    pub generics: Box<[Ident]>,
    pub params: Box<[Param]>,
    pub result: Option<TypeExprId>,
    pub body: ExprId,
    pub span: Span,
}

pub struct Param {
    pub pattern: PatternId,
    /// None for `self`, and where a lambda leaves it out.
    pub annotation: Option<TypeExprId>,
}

/// A struct or an enum. A struct has one variant, with the struct's name.
pub struct Data {
    pub name: Ident,
    pub generics: Box<[Ident]>,
    pub is_struct: bool,
    pub variants: Box<[Variant]>,
    pub span: Span,
}

pub struct Variant {
    pub name: Ident,
    pub fields: Box<[Field]>,
}

pub struct Field {
    /// None in an enum.
    pub name: Option<Ident>,
    pub annotation: TypeExprId,
}

pub struct Impl {
    pub name: Ident,
    pub generics: Box<[Ident]>,
    pub methods: Vec<FunctionId>,
}

pub struct TypeExpr {
    pub kind: TypeExprKind,
    pub span: Span,
}

pub enum TypeExprKind {
    Named { path: Box<[Ident]>, arguments: Box<[TypeExprId]> },
    Array(TypeExprId),
    Tuple(Box<[TypeExprId]>),
    Function { params: Box<[TypeExprId]>, result: Option<TypeExprId> },
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(i64),
    Float(f64),
    Bool(bool),
    Char(char),
    Str(Box<str>),
}

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

pub enum PatternKind {
    Wildcard,
    Binding(Name),
    Literal(Literal),
    /// Two ints or two characters, both included.
    Range(Box<[Literal; 2]>),
    Tuple(Box<[PatternId]>),
    Variant {
        path: Box<[Ident]>,
        payload: Box<[PatternId]>,
    },
    Or(Box<[PatternId]>),
    Error,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// An expression or a statement. `at` is the operator or bracket, where a run-time error is placed.
pub enum ExprKind {
    Literal(Literal),
    /// The pieces of `"a ${b} c"`.
    Interpolation(Box<[ExprId]>),
    Name(Name),
    Tuple(Box<[ExprId]>),
    Array(Box<[ExprId]>),
    Repeat {
        element: ExprId,
        count: ExprId,
    },
    Map(Box<[(ExprId, ExprId)]>),
    /// Its clauses, as `For` and `If` nested around a `Collect`.
    Comprehension {
        clauses: ExprId,
        is_map: bool,
    },
    /// Adds to the array or map of the enclosing comprehension.
    Collect {
        key: Option<ExprId>,
        value: ExprId,
    },
    Lambda(FunctionId),

    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    Binary {
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
        at: Span,
    },
    Assign {
        op: Option<BinaryOp>,
        target: ExprId,
        value: ExprId,
        at: Span,
    },
    Call {
        callee: ExprId,
        arguments: Box<[Argument]>,
    },
    Member {
        base: ExprId,
        name: Ident,
    },
    TupleField {
        base: ExprId,
        index: u32,
        at: Span,
    },
    Index {
        base: ExprId,
        index: ExprId,
        at: Span,
    },
    Slice {
        base: ExprId,
        from: Option<ExprId>,
        to: Option<ExprId>,
        at: Span,
    },
    Try(ExprId),

    Block {
        statements: Box<[Statement]>,
        value: Option<ExprId>,
    },
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    },
    /// The condition of `if let` and `while let`.
    Matches {
        pattern: PatternId,
        value: ExprId,
    },
    Match {
        scrutinee: ExprId,
        arms: Box<[Arm]>,
    },
    While {
        condition: ExprId,
        body: ExprId,
    },
    For {
        pattern: PatternId,
        iterable: ExprId,
        body: ExprId,
        is_clause: bool,
    },
    /// Only as what a `for` walks.
    Range {
        from: ExprId,
        to: ExprId,
        is_inclusive: bool,
        step: Option<ExprId>,
    },
    Return(Option<ExprId>),
    Break,
    Continue,

    Let {
        is_mutable: bool,
        pattern: PatternId,
        annotation: Option<TypeExprId>,
        value: ExprId,
    },
    /// A nested `fn`, and the binding of its name.
    Function {
        name: PatternId,
        function: FunctionId,
    },
    /// What is left of a syntax error. It fits any type.
    Error,
}

pub struct Argument {
    pub name: Option<Ident>,
    pub value: ExprId,
}

pub struct Statement {
    pub expr: ExprId,
    /// A `;` drops the value; without one the type must be `()`.
    pub has_semicolon: bool,
}

pub struct Arm {
    pub pattern: PatternId,
    pub guard: Option<ExprId>,
    pub body: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    And,
    Or,
}

impl Ast {
    /// Calls `visit` on each child of an expression, in the order of evaluation. The body of a
    /// lambda or a nested function is a child too.
    pub fn for_each_child(&self, id: ExprId, mut visit: impl FnMut(ExprId)) {
        match self.exprs[id].kind {
            ExprKind::Literal(_)
            | ExprKind::Name(_)
            | ExprKind::Break
            | ExprKind::Continue
            | ExprKind::Error => {}
            ExprKind::Interpolation(ref items)
            | ExprKind::Tuple(ref items)
            | ExprKind::Array(ref items) => {
                for &item in items {
                    visit(item);
                }
            }
            ExprKind::Map(ref pairs) => {
                for &(key, value) in pairs {
                    visit(key);
                    visit(value);
                }
            }
            ExprKind::Lambda(function) | ExprKind::Function { function, .. } => {
                visit(self.functions[function].body)
            }
            ExprKind::Comprehension { clauses: only, .. }
            | ExprKind::Unary { operand: only, .. }
            | ExprKind::Member { base: only, .. }
            | ExprKind::TupleField { base: only, .. }
            | ExprKind::Try(only)
            | ExprKind::Matches { value: only, .. }
            | ExprKind::Let { value: only, .. } => visit(only),
            ExprKind::Repeat { count: first, element: second }
            | ExprKind::Binary { left: first, right: second, .. }
            | ExprKind::Assign { target: first, value: second, .. }
            | ExprKind::Index { base: first, index: second, .. }
            | ExprKind::While { condition: first, body: second }
            | ExprKind::For { iterable: first, body: second, .. } => {
                visit(first);
                visit(second);
            }
            ExprKind::Collect { key, value } => {
                visit_if_present(key, &mut visit);
                visit(value);
            }
            ExprKind::Call { callee, ref arguments } => {
                visit(callee);
                for argument in arguments {
                    visit(argument.value);
                }
            }
            ExprKind::Slice { base, from, to, .. } => {
                visit(base);
                visit_if_present(from, &mut visit);
                visit_if_present(to, &mut visit);
            }
            ExprKind::Block { ref statements, value } => {
                for statement in statements {
                    visit(statement.expr);
                }
                visit_if_present(value, &mut visit);
            }
            ExprKind::If { condition: first, then: second, otherwise: third }
            | ExprKind::Range { from: first, to: second, step: third, .. } => {
                visit(first);
                visit(second);
                visit_if_present(third, &mut visit);
            }
            ExprKind::Match { scrutinee, ref arms } => {
                visit(scrutinee);
                for arm in arms {
                    visit_if_present(arm.guard, &mut visit);
                    visit(arm.body);
                }
            }
            ExprKind::Return(value) => visit_if_present(value, &mut visit),
        }
    }

    /// Calls `visit` on an expression and on all that is inside it, parents first.
    pub fn walk(&self, id: ExprId, visit: &mut impl FnMut(ExprId)) {
        visit(id);
        super::deeper(|| self.for_each_child(id, |child| self.walk(child, visit)));
    }

    /// The places on the left side of an assignment, from left to right: those in a tuple, or it alone.
    pub fn places(&self, target: ExprId) -> Vec<ExprId> {
        let mut places = Vec::new();
        let mut pending = vec![target];
        while let Some(id) = pending.pop() {
            match &self.exprs[id].kind {
                ExprKind::Tuple(parts) if !parts.is_empty() => pending.extend(parts.iter().rev()),
                _ => places.push(id),
            }
        }
        places
    }

    /// The patterns directly inside a pattern.
    pub fn subpatterns(&self, id: PatternId) -> &[PatternId] {
        match &self.patterns[id].kind {
            PatternKind::Tuple(parts)
            | PatternKind::Or(parts)
            | PatternKind::Variant { payload: parts, .. } => parts,
            _ => &[],
        }
    }

    pub fn text(&self, ident: Ident) -> &str {
        &self.names[ident.name]
    }

    pub fn variant(&self, data: DataId, index: u32) -> &Variant {
        &self.data[data].variants[index as usize]
    }

    pub fn function_name(&self, id: FunctionId) -> &str {
        self.functions[id].name.map_or("lambda", |ident| &self.names[ident.name])
    }
}

fn visit_if_present(child: Option<ExprId>, visit: &mut impl FnMut(ExprId)) {
    if let Some(child) = child {
        visit(child);
    }
}

impl Pattern {
    pub fn matches_everything(&self) -> bool {
        matches!(self.kind, PatternKind::Wildcard | PatternKind::Binding(_))
    }
}

impl Function {
    pub fn takes_self(&self) -> bool {
        self.name.is_some() && self.params.first().is_some_and(|first| first.annotation.is_none())
    }
}

impl Literal {
    /// The number by which an int, a character or a bool is compared.
    pub fn ordinal(&self) -> Option<i64> {
        match *self {
            Literal::Int(value) => Some(value),
            Literal::Char(c) => Some(u32::from(c).into()),
            Literal::Bool(value) => Some(value.into()),
            Literal::Float(_) | Literal::Str(_) => None,
        }
    }
}
