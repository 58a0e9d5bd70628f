//! Names.
//!
//! Inherited: the variables and type parameters in scope, and the enclosing function. They are not
//! handed from node to node, but kept in tables that the walk changes (`visible`).
//! Synthesized: what each name, path and pattern refers to.

mod assignments;
mod foreign;
mod hints;
mod keywords;
mod paths;
mod patterns;
mod strings;
mod type_names;
mod visible;

use std::cell::Cell;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use self::paths::Role;
use self::visible::Visible;
use super::quoting::Quoter;
use super::scopes::{Scope, Scopes, Table, define, duplicate};
use super::types::Constructor;
use super::{Module, ModuleId, Modules, PRELUDE};
use crate::source::{Code, Diagnostic, Sources, Span};
use crate::syntax::ast::*;
use crate::syntax::{Name, deeper};

index_vec::define_index_type! { pub struct VariableId = u32; }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The node is not a name. For `x.name`, the type of `x` decides.
    None,
    Variable(VariableId),
    /// A function, or a method that is called on its type.
    Function(FunctionId),
    Variant(DataId, u32),
    Type(Constructor),
    TypeParameter(u32),
    Module(ModuleId),
    /// The error is reported.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Let,
    Var,
    Parameter,
    Loop,
    Pattern,
    Function,
}

impl VariableKind {
    fn of_binding(is_mutable: bool) -> VariableKind {
        if is_mutable { VariableKind::Var } else { VariableKind::Let }
    }
}

pub struct Variable {
    pub ident: Ident,
    pub kind: VariableKind,
    /// The pattern that binds it; the first, if there are alternatives.
    pub pattern: PatternId,
    /// The innermost function or lambda that declares it; none in a global's initialiser.
    pub owner: Option<FunctionId>,
    /// The `let`, `var` or `for` that declares it, if one does.
    pub statement: Option<ExprId>,
    /// For a global, the statement that initialises it.
    pub global: Option<ExprId>,
    /// Whether it is a global of the prelude. Those are constants, which no program initialises.
    pub is_constant: bool,
    pub is_read: bool,
    pub is_assigned: bool,
}

pub struct Resolution {
    pub exprs: IndexVec<ExprId, Meaning>,
    pub patterns: IndexVec<PatternId, Meaning>,
    pub types: IndexVec<TypeExprId, Meaning>,
    pub variables: IndexVec<VariableId, Variable>,
    /// The imports that something refers to, by the span of their names.
    pub used_imports: FxHashSet<Span>,
}

pub fn resolve(
    ast: &Ast,
    sources: &Sources,
    modules: &Modules,
    scopes: &mut Scopes,
    errors: &mut Vec<Diagnostic>,
) -> Resolution {
    let out = Resolution {
        exprs: index_vec![Meaning::None; ast.exprs.len()],
        patterns: index_vec![Meaning::None; ast.patterns.len()],
        types: index_vec![Meaning::None; ast.types.len()],
        variables: IndexVec::new(),
        used_imports: Default::default(),
    };
    let mut resolver = Resolver {
        ast,
        sources,
        scopes,
        errors,
        out,
        module: PRELUDE,
        function: None,
        generics: Table::default(),
        visible: Visible::new(ast.names.len()),
        unknown: Default::default(),
        suggestions: Cell::new(0),
    };
    for (id, module) in modules.iter_enumerated() {
        resolver.module = id;
        resolver.items(module);
    }
    resolver.out
}

struct Resolver<'a> {
    ast: &'a Ast,
    sources: &'a Sources,
    scopes: &'a mut Scopes,
    errors: &'a mut Vec<Diagnostic>,
    out: Resolution,
    module: ModuleId,
    function: Option<FunctionId>,
    /// The position of each type parameter in scope.
    generics: Table<Name, u32>,
    visible: Visible,
    /// The position among the errors of each name that is unknown in a file, which is reported once.
    unknown: FxHashMap<(ModuleId, Name), usize>,
    /// How often a suggestion has been looked for.
    suggestions: Cell<usize>,
}

impl<'a> Resolver<'a> {
    fn quoter(&self) -> Quoter<'a> {
        Quoter { ast: self.ast, sources: self.sources }
    }

    /// The top level of the current file.
    fn scope(&self) -> &Scope {
        &self.scopes.modules[self.module]
    }

    fn items(&mut self, module: &Module) {
        let ast = self.ast;
        for &global in &module.items.globals {
            self.declare_global(global);
        }
        let held_back = self.inherit(module);
        for &data in &module.items.data {
            self.enter_generics(&ast.data[data].generics);
            for field in ast.data[data].variants.iter().flat_map(|variant| &variant.fields) {
                self.type_expr(field.annotation);
            }
        }
        for function in module.functions() {
            self.enter_generics(&self.scopes.generics(ast, function));
            self.function(function);
        }
        self.generics.clear();
        for &global in &module.items.globals {
            if let ExprKind::Let { annotation, value, .. } = ast.exprs[global].kind {
                self.annotation(annotation);
                self.expr(value);
            }
        }
        self.scopes.modules[self.module].values.extend(held_back);
    }

    /// Lets an entry at a prompt see the names of the one before. If it is only a `let`, then as in a
    /// block its value may use what it hides, so its own names are held back and returned.
    fn inherit(&mut self, module: &Module) -> Table<Name, Meaning> {
        let Some(previous) = module.continues else { return Table::default() };
        let earlier = self.scopes.modules[previous].clone();
        let scope = &mut self.scopes.modules[self.module];
        let is_one_binding = module.items.globals.len() == 1 && module.functions().next().is_none();
        let held_back =
            if is_one_binding { std::mem::take(&mut scope.values) } else { Table::default() };
        scope.inherit(&earlier);
        held_back
    }

    fn declare_global(&mut self, global: ExprId) {
        let ExprKind::Let { is_mutable, pattern, .. } = self.ast.exprs[global].kind else { return };
        for id in self.variables_of(pattern, VariableKind::of_binding(is_mutable)) {
            self.out.variables[id].global = Some(global);
            self.out.variables[id].statement = Some(global);
            self.out.variables[id].is_constant = self.module == PRELUDE;
            let ident = self.out.variables[id].ident;
            let scope = &mut self.scopes.modules[self.module];
            let error = match scope.imports.get(&ident.name) {
                Some(import) => Some(duplicate(ident, import.span, self.ast)),
                None => {
                    define(&mut scope.values, ident.name, Meaning::Variable(id), ident, self.ast)
                }
            };
            self.errors.extend(error);
        }
    }

    fn enter_generics(&mut self, generics: &[Ident]) {
        self.generics.clear();
        for (index, &generic) in (0..).zip(generics) {
            self.errors.extend(define(&mut self.generics, generic.name, index, generic, self.ast));
        }
    }

    fn function(&mut self, id: FunctionId) {
        let function = &self.ast.functions[id];
        let outer = self.function.replace(id);
        self.check_self(id);
        for param in &function.params {
            self.annotation(param.annotation);
        }
        self.annotation(function.result);

        let scope = self.visible.enter();
        self.bind_all(function.params.iter().map(|param| param.pattern), VariableKind::Parameter);
        self.expr(function.body);
        self.visible.leave(scope);
        self.function = outer;
    }

    /// The grammar lets `self` stand anywhere among the parameters of any `fn`.
    fn check_self(&mut self, id: FunctionId) {
        let function = &self.ast.functions[id];
        let is_lambda = function.name.is_none();
        let is_method = self.scopes.owners.contains_key(&id);
        let mut others = function.params.iter().skip(if is_method { 1 } else { 0 });
        if !is_lambda && let Some(bare) = others.find(|param| param.annotation.is_none()) {
            let span = self.ast.patterns[bare.pattern].span;
            let message = "`self` can only be the first parameter of a method";
            let help = "a method stands in an `impl` block: `impl Point { fn f(self) { … } }`";
            self.errors.push(Diagnostic::new(Code::MisplacedSelf, span, message).help(help));
        }
    }

    fn expr(&mut self, id: ExprId) {
        deeper(|| self.expr_here(id));
    }

    fn expr_here(&mut self, id: ExprId) {
        let ast = self.ast;
        match ast.exprs[id].kind {
            ExprKind::Name(_) | ExprKind::Member { .. } => {
                self.path(id, Role::Value);
            }
            ExprKind::Literal(Literal::Str(_)) => self.check_insertions(ast.exprs[id].span),
            ExprKind::Call { callee, ref arguments } => self.call(id, callee, arguments),
            ExprKind::Assign { op, target, value, .. } => {
                self.assignment(target, op.is_some());
                self.expr(value);
            }
            ExprKind::Lambda(function) => self.function(function),
            ExprKind::Function { name, function } => {
                self.bind_all([name], VariableKind::Function);
                self.nested_function(function);
            }
            ExprKind::Let { is_mutable, pattern, annotation, value } => {
                self.annotation(annotation);
                self.expr(value);
                self.bind_in(id, pattern, VariableKind::of_binding(is_mutable));
            }
            ExprKind::Matches { pattern, value } => {
                self.expr(value);
                self.bind_all([pattern], VariableKind::Pattern);
            }
            ExprKind::Block { .. } | ExprKind::While { .. } => {
                let scope = self.visible.enter();
                ast.for_each_child(id, |child| self.expr(child));
                self.visible.leave(scope);
            }
            ExprKind::If { condition, then, otherwise } => self.if_expr(condition, then, otherwise),
            ExprKind::For { pattern, iterable, body, .. } => {
                self.for_loop(id, pattern, iterable, body)
            }
            ExprKind::Match { scrutinee, ref arms } => {
                self.expr(scrutinee);
                for arm in arms {
                    self.arm(arm);
                }
            }
            _ => ast.for_each_child(id, |child| self.expr(child)),
        }
    }

    fn call(&mut self, id: ExprId, callee: ExprId, arguments: &[Argument]) {
        let has_names = arguments.iter().any(|argument| argument.name.is_some());
        self.path(callee, Role::Callee { has_names });
        if !self.unknown.is_empty() {
            self.advise_on_call(id, callee, arguments);
        }
        self.arguments(callee, arguments);
    }

    /// What an `if let` binds is in scope in the first branch only.
    fn if_expr(&mut self, condition: ExprId, then: ExprId, otherwise: Option<ExprId>) {
        let scope = self.visible.enter();
        self.expr(condition);
        self.expr(then);
        self.visible.leave(scope);
        if let Some(otherwise) = otherwise {
            self.expr(otherwise);
        }
    }

    fn for_loop(&mut self, id: ExprId, pattern: PatternId, iterable: ExprId, body: ExprId) {
        self.expr(iterable);
        let scope = self.visible.enter();
        self.bind_in(id, pattern, VariableKind::Loop);
        self.expr(body);
        self.visible.leave(scope);
    }

    fn arm(&mut self, arm: &Arm) {
        let scope = self.visible.enter();
        self.bind_all([arm.pattern], VariableKind::Pattern);
        if let Some(guard) = arm.guard {
            self.expr(guard);
        }
        self.expr(arm.body);
        self.visible.leave(scope);
    }

    fn nested_function(&mut self, id: FunctionId) {
        let generics = &self.ast.functions[id].generics;
        if let Some(first) = generics.first() {
            let message = "a nested function cannot be generic";
            let error = Diagnostic::new(Code::GenericNestedFunction, first.span, message);
            for generic in generics {
                self.unknown.insert((self.module, generic.name), self.errors.len());
            }
            self.errors.push(error.help("move it to the top level of the file"));
        }
        self.function(id);
    }
}
