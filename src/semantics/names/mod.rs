//! Names.
//!
//! Inherited: the variables and type parameters in scope, and the enclosing function.
//! Synthesized: what each name, path and pattern refers to.

mod hints;
mod paths;
mod patterns;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::scopes::{Scopes, define};
use super::types::Constructor;
use super::{ModuleId, Modules};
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

pub struct Variable {
    pub ident: Ident,
    pub kind: VariableKind,
    /// The pattern that binds it; the first, if there are alternatives.
    pub pattern: PatternId,
    /// The innermost function or lambda that declares it; none in a global's initialiser.
    pub owner: Option<FunctionId>,
    /// For a global, the statement that initialises it.
    pub global: Option<ExprId>,
    pub is_read: bool,
    pub is_assigned: bool,
}

pub struct Resolution {
    pub exprs: IndexVec<ExprId, Meaning>,
    pub patterns: IndexVec<PatternId, Meaning>,
    pub types: IndexVec<TypeExprId, Meaning>,
    pub variables: IndexVec<VariableId, Variable>,
    /// The imports that something refers to, by the span of their names.
    pub used_imports: rustc_hash::FxHashSet<Span>,
}

pub fn resolve(
    ast: &Ast,
    sources: &Sources,
    modules: &Modules,
    scopes: &mut Scopes,
    errors: &mut Vec<Diagnostic>,
) -> Resolution {
    let mut resolver = Resolver {
        ast,
        sources,
        scopes,
        errors,
        out: Resolution {
            exprs: index_vec![Meaning::None; ast.exprs.len()],
            patterns: index_vec![Meaning::None; ast.patterns.len()],
            types: index_vec![Meaning::None; ast.types.len()],
            variables: IndexVec::new(),
            used_imports: Default::default(),
        },
        module: super::PRELUDE,
        function: None,
        generics: FxHashMap::default(),
        visible: index_vec![None; ast.names.len()],
        hidden: Vec::new(),
        unknown: Default::default(),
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
    generics: FxHashMap<Name, (u32, Span)>,
    /// The local variable that each name stands for just now.
    visible: IndexVec<Name, Option<VariableId>>,
    /// For each variable in scope, innermost last, what its name stood for before.
    hidden: Vec<(Name, Option<VariableId>)>,
    /// The names that are reported as unknown in this file, which is done once for each.
    unknown: rustc_hash::FxHashSet<(ModuleId, Name)>,
}

impl Resolver<'_> {
    fn items(&mut self, module: &super::Module) {
        let ast = self.ast;
        module.items.globals.iter().for_each(|&global| self.declare_global(global));
        for &data in &module.items.data {
            self.enter_generics(&ast.data[data].generics);
            let fields = ast.data[data].variants.iter().flat_map(|variant| &variant.fields);
            fields.for_each(|field| self.type_expr(field.annotation));
        }
        for function in module.functions() {
            self.enter_generics(&self.scopes.generics(ast, function));
            self.function(function);
        }
        self.generics.clear();
        for &global in &module.items.globals {
            let ExprKind::Let { annotation, value, .. } = ast.exprs[global].kind else { continue };
            annotation.into_iter().for_each(|annotation| self.type_expr(annotation));
            self.expr(value);
        }
    }

    fn declare_global(&mut self, global: ExprId) {
        let ExprKind::Let { is_mutable, pattern, .. } = self.ast.exprs[global].kind else { return };
        for id in self
            .variables_of(pattern, if is_mutable { VariableKind::Var } else { VariableKind::Let })
        {
            let (variable, scope) =
                (&mut self.out.variables[id], &mut self.scopes.modules[self.module]);
            variable.global = Some(global);
            let ident = variable.ident;
            match scope.imports.get(&ident.name) {
                Some(&(_, import)) => {
                    self.errors.push(super::scopes::duplicate(ident, import, self.ast))
                }
                None => define(
                    &mut scope.values,
                    ident.name,
                    Meaning::Variable(id),
                    ident,
                    self.ast,
                    self.errors,
                ),
            }
        }
    }

    fn enter_generics(&mut self, generics: &[Ident]) {
        self.generics.clear();
        for (index, &generic) in (0..).zip(generics) {
            define(&mut self.generics, generic.name, index, generic, self.ast, self.errors);
        }
    }

    /// Runs `inside`, and then forgets the variables that it has brought into scope.
    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = self.hidden.len();
        inside(self);
        for (name, before) in self.hidden.drain(outer..).rev() {
            self.visible[name] = before;
        }
    }

    fn bring_into_scope(&mut self, variable: VariableId) {
        let name = self.out.variables[variable].ident.name;
        self.hidden.push((name, self.visible[name].replace(variable)));
    }

    fn function(&mut self, id: FunctionId) {
        let function = &self.ast.functions[id];
        let outer = self.function.replace(id);
        self.check_self(id);
        let annotations =
            function.params.iter().map(|param| param.annotation).chain([function.result]);
        annotations.flatten().for_each(|annotation| self.type_expr(annotation));
        self.scoped(|this| {
            this.bind_all(
                function.params.iter().map(|param| param.pattern),
                VariableKind::Parameter,
            );
            this.expr(function.body);
        });
        self.function = outer;
    }

    /// The grammar lets `self` stand anywhere among the parameters of any `fn`.
    fn check_self(&mut self, id: FunctionId) {
        let function = &self.ast.functions[id];
        let allowed = usize::from(self.scopes.owners.contains_key(&id));
        let bare = function.params.iter().skip(allowed).find(|param| param.annotation.is_none());
        if let Some(param) = bare.filter(|_| function.name.is_some()) {
            let span = self.ast.patterns[param.pattern].span;
            let error = Diagnostic::new(
                Code::MisplacedSelf,
                span,
                "`self` can only be the first parameter of a method",
            );
            self.errors.push(
                error.help("a method stands in an `impl` block: `impl Point { fn f(self) { … } }`"),
            );
        }
    }

    fn expr(&mut self, id: ExprId) {
        deeper(|| self.expr_here(id));
    }

    fn expr_here(&mut self, id: ExprId) {
        let ast = self.ast;
        match ast.exprs[id].kind {
            ExprKind::Name(_) | ExprKind::Member { .. } => _ = self.path(id, paths::Role::Value),
            ExprKind::Literal(Literal::Str(_)) => self.check_missing_dollar(ast.exprs[id].span),
            ExprKind::Call { callee, ref arguments } => {
                let has_names = arguments.iter().any(|argument| argument.name.is_some());
                self.path(callee, paths::Role::Callee { has_names });
                arguments.iter().for_each(|argument| self.expr(argument.value));
            }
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
                annotation.into_iter().for_each(|annotation| self.type_expr(annotation));
                self.expr(value);
                self.bind_all(
                    [pattern],
                    if is_mutable { VariableKind::Var } else { VariableKind::Let },
                );
            }
            ExprKind::Matches { pattern, value } => {
                self.expr(value);
                self.bind_all([pattern], VariableKind::Pattern);
            }
            ExprKind::Block { .. } | ExprKind::While { .. } => {
                self.scoped(|this| ast.for_each_child(id, |child| this.expr(child)));
            }
            ExprKind::If { condition, then, otherwise } => {
                self.scoped(|this| {
                    [condition, then].into_iter().for_each(|child| this.expr(child))
                });
                otherwise.into_iter().for_each(|otherwise| self.expr(otherwise));
            }
            ExprKind::For { pattern, iterable, body, .. } => {
                self.expr(iterable);
                self.scoped(|this| {
                    this.bind_all([pattern], VariableKind::Loop);
                    this.expr(body);
                });
            }
            ExprKind::Match { scrutinee, ref arms } => {
                self.expr(scrutinee);
                for arm in arms {
                    self.scoped(|this| {
                        this.bind_all([arm.pattern], VariableKind::Pattern);
                        arm.guard.into_iter().chain([arm.body]).for_each(|child| this.expr(child));
                    });
                }
            }
            _ => ast.for_each_child(id, |child| self.expr(child)),
        }
    }

    fn nested_function(&mut self, id: FunctionId) {
        let generics = &self.ast.functions[id].generics;
        if let Some(first) = generics.first() {
            let error = Diagnostic::new(
                Code::GenericNestedFunction,
                first.span,
                "a nested function cannot be generic",
            );
            self.errors.push(error.help("move it to the top level of the file"));
            self.unknown.extend(generics.iter().map(|generic| (self.module, generic.name)));
        }
        self.function(id);
    }

    /// Resolves the left side of an assignment, and checks that it can be assigned.
    fn assignment(&mut self, target: ExprId, is_read: bool) {
        let meaning =
            self.path(target, if is_read { paths::Role::Value } else { paths::Role::Target });
        let Expr { kind, span } = &self.ast.exprs[target];
        let cannot = |what: &str| {
            Diagnostic::new(Code::NotAssignable, *span, format!("cannot assign to {what}"))
        };
        let error = match (meaning, kind) {
            (Meaning::Variable(id), _) => {
                let variable = &mut self.out.variables[id];
                variable.is_assigned = true;
                let name = &self.ast.names[variable.ident.name];
                let copy = format!("make a copy that can change, with `var {name} = {name};`");
                let (origin, help) = match variable.kind {
                    VariableKind::Var => return,
                    VariableKind::Let => {
                        ("bound with `let` here", format!("declare it with `var {name}`"))
                    }
                    VariableKind::Parameter => ("it is a parameter", copy),
                    VariableKind::Loop => ("it is a loop's variable", copy),
                    VariableKind::Pattern => ("it is bound by this pattern", copy),
                    VariableKind::Function => ("it is a function", copy),
                };
                cannot(&format!("`{name}`")).related(variable.ident.span, origin).help(help)
            }
            (Meaning::Error, _)
            | (Meaning::None, ExprKind::Member { .. } | ExprKind::Index { .. } | ExprKind::Error) =>
            {
                return;
            }
            (_, ExprKind::TupleField { .. }) => cannot("a part of a tuple")
                .help("a tuple never changes; assign a new one, as in `t = (3, t.1)`"),
            (_, ExprKind::Slice { .. }) => {
                cannot("a slice").help("a slice is a copy; assign the elements one by one")
            }
            (_, ExprKind::Tuple(_)) => cannot("a tuple")
                .help("assign each part on its own; `let (a, b) = …` binds new names"),
            _ => cannot("this")
                .help("a `var`, a field, or an element of an array or a map can be assigned"),
        };
        self.errors.push(error);
    }
}
