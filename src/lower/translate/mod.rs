//! Translation: from the decorated AST of one function to typed three-address code.
//!
//! This step fixes the order of evaluation, and turns each kind of control flow into labels and jumps.
//! The code is as generic as the source: its types may have parameters in them, and `+` is still `+`.
//!
//! Inherited: where `break` and `continue` go, and the local or the value of each variable.
//! Synthesized: the atom that holds an expression's value.

mod branches;
mod calls;
mod collections;
mod exprs;
mod loops;
mod patterns;
mod variables;

use rustc_hash::FxHashMap;

use super::typed::{Atom, Builder, Derived, Function, Label, Op, Use, Watched};
use crate::ir::Routine;
use crate::semantics::types::{Type, Types};
use crate::semantics::{Analysis, PRELUDE, VariableId};
use crate::source::Span;
use crate::syntax::ast::{self, Ast, ExprId, ExprKind};

/// What the code does besides the program's own work.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    /// Whether to tell a debugger of the variables.
    pub debug: bool,
    /// Whether each function and each loop asks if the user has interrupted it. The prelude's never do, so
    /// none of its structures is left half changed.
    pub polls: bool,
}

/// The function that initialises the globals and calls `main`. In a session it runs only the latest entry.
pub fn entry(analysis: &Analysis, types: &mut Types, extras: Extras) -> Function {
    let mut function = Function::new("<start>".into(), Type::UNIT);
    // At a prompt it is the user's own code, and is listed with that.
    let typed = analysis.modules.last().and_then(|last| last.items.globals.last());
    function.span =
        typed.filter(|_| analysis.latest.is_some()).map(|&id| analysis.ast.exprs[id].span);
    let mut translator = Translator::new(Builder::new(analysis, types, function), extras);
    let first_module = analysis.latest.map_or(PRELUDE + 1, |latest| latest.first_module);
    for &global in
        analysis.modules.iter().skip(first_module.index()).flat_map(|module| &module.items.globals)
    {
        match analysis.ast.exprs[global].kind {
            ExprKind::Let { value, .. } if analysis.shown() == Some(value) => {
                translator.show(value)
            }
            _ => {
                translator.expr(global);
            }
        }
    }
    if let Some(function) = analysis.main {
        translator.out.call(Use { function, types: Default::default() }, &[], false);
    }
    translator.out.end(Op::Return, &[Atom::Unit]);
    translator.out.function
}

/// A top-level function or a method.
pub fn function(
    analysis: &Analysis,
    types: &mut Types,
    id: ast::FunctionId,
    extras: Extras,
) -> Function {
    let signature = analysis.typing.signatures[id];
    let mut translator = Translator::for_function(analysis, types, id, signature, extras);
    translator.body(id);
    translator.out.function
}

struct Translator<'a> {
    analysis: &'a Analysis,
    out: Builder<'a>,
    extras: Extras,
    variables: FxHashMap<VariableId, Atom>,
    /// Whether this is in one alternative of a pattern, whose variables are declared when they meet.
    is_tentative: bool,
    watched: FxHashMap<VariableId, Watched>,
    loops: FxHashMap<ExprId, LoopExits>,
    /// The enclosing comprehensions, innermost last.
    collecting: Vec<collections::Collecting>,
    /// The end of the scope of a variable that is declared now.
    scope_end: u32,
}

#[derive(Clone, Copy)]
struct LoopExits {
    on_break: Label,
    on_continue: Label,
}

impl<'a> Translator<'a> {
    fn new(out: Builder<'a>, extras: Extras) -> Translator<'a> {
        Translator {
            analysis: out.analysis,
            out,
            extras,
            variables: FxHashMap::default(),
            is_tentative: false,
            watched: FxHashMap::default(),
            loops: FxHashMap::default(),
            collecting: Vec::new(),
            scope_end: 0,
        }
    }

    /// Begins a function whose type is `signature`, and gives it its parameters.
    fn for_function(
        analysis: &'a Analysis,
        types: &'a mut Types,
        id: ast::FunctionId,
        signature: Type,
        extras: Extras,
    ) -> Translator<'a> {
        let source = &analysis.ast.functions[id];
        let is_prelude = analysis.scopes.is_prelude_function(id);
        let (_, mut parameters) = types.open(signature);
        let result = parameters.pop().expect("a function has a result");
        let mut function = Function::new(analysis.ast.function_name(id).to_owned(), result);
        function.span = (!is_prelude).then_some(source.span);

        let mut out = Builder::new(analysis, types, function);
        out.site.span = source.name.map_or(source.span, |name| name.span);
        out.site.is_trusted = is_prelude;
        for ty in parameters {
            out.parameter(ty);
        }
        Translator {
            scope_end: source.span.end,
            ..Translator::new(out, if is_prelude { Extras::default() } else { extras })
        }
    }

    fn body(&mut self, id: ast::FunctionId) {
        let source = &self.ast().functions[id];
        for (param, local) in source.params.iter().zip(self.out.function.parameters.clone()) {
            self.bind(param.pattern, Atom::Local(local));
        }
        self.poll();
        let value = self.expr(source.body);
        self.out.site.span = Span { start: source.span.end - 1, ..source.span };
        self.out.end(Op::Return, &[value]);
    }

    fn poll(&mut self) {
        if self.extras.polls {
            self.out.effect(Op::Runtime(Routine::Poll), &[]);
        }
    }

    /// Prints an expression's value and type, unless that is `()`.
    fn show(&mut self, id: ExprId) {
        let value = self.expr(id);
        let ty = self.type_of(id);
        if ty != Type::UNIT && !self.out.is_dead() {
            let nothing = self.out.text("");
            let text = self.out.derived(Derived::Show, nothing, value);
            let its_type = format!(": {}", self.out.types.show(ty, self.ast(), &[]));
            let its_type = self.out.text(&its_type);
            let line = self.out.value(Op::Append, Type::STR, &[text, its_type]);
            self.out.call_prelude("_write_line", &[], &[line]);
        }
    }

    fn ast(&self) -> &'a Ast {
        &self.analysis.ast
    }

    fn type_of(&self, id: ExprId) -> Type {
        self.analysis.typing.exprs[id]
    }

    /// Attributes what `inside` writes to this part of the source.
    fn with_span<T>(&mut self, span: Span, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.out.site.span, span);
        let result = inside(self);
        self.out.site.span = outer;
        result
    }

    /// The variables that `inside` declares go out of scope at the end of this span.
    fn in_scope<T>(&mut self, span: Span, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope_end, span.end);
        let result = inside(self);
        self.scope_end = outer;
        result
    }
}
