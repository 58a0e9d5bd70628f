//! The types of names, fields and calls.

use super::expected::{Expected, Reason};
use super::needs::Need;
use super::{Checker, Constructor, Type, TypeList, Use};
use crate::semantics::Meaning;
use crate::source::{Code, Diagnostic};
use crate::syntax::Name;
use crate::syntax::ast::*;

/// One use of a struct or a variant, with new variables for its type arguments.
pub(super) struct Shape {
    pub parts: TypeList,
    pub whole: Type,
}

struct Callee {
    ty: Type,
    /// For a method, the type of the value before the dot.
    receiver: Option<Type>,
}

struct Signature {
    params: TypeList,
    result: Type,
}

impl Checker<'_> {
    /// The type of a path that the names pass has resolved.
    pub(super) fn named(&mut self, id: ExprId) -> Type {
        match self.names.exprs[id] {
            Meaning::Variable(variable) => {
                self.out.patterns[self.names.variables[variable].pattern]
            }
            Meaning::Function(function) => self.instantiate(id, function),
            Meaning::Variant(data, index) => {
                let Shape { parts, whole } = self.fresh_variant(data, index);
                if parts.is_empty() { whole } else { self.unifier.types.function(&parts, whole) }
            }
            _ => Type::ERROR,
        }
    }

    /// The type of one use of a function, with a new variable for each type parameter.
    fn instantiate(&mut self, id: ExprId, function: FunctionId) -> Type {
        let inherited = self.scopes.inherited_generics(function).len();
        let own = self.ast.functions[function].generics.len();
        let arguments = self.unifier.fresh_list(inherited + own);
        let ty = self.unifier.types.substitute(self.out.signatures[function], &arguments);
        if !arguments.is_empty() {
            self.body.uses.push(id);
        }
        self.out.uses.insert(id, Use { function, arguments });
        ty
    }

    pub(super) fn fresh_variant(&mut self, data: DataId, index: u32) -> Shape {
        let arguments = self.unifier.fresh_list(self.ast.data[data].generics.len());
        let mut parts = TypeList::new();
        for &field in &self.out.fields[data][index as usize] {
            parts.push(self.unifier.types.substitute(field, &arguments));
        }
        Shape { parts, whole: self.make(Constructor::Data(data), &arguments) }
    }

    /// Whether a field or a method is private to the prelude, and this is not the prelude.
    pub(super) fn is_hidden(&self, owner: Constructor, member: Name) -> bool {
        !self.body.is_prelude
            && self.ast.names.is_private(member)
            && self.scopes.is_prelude_type(owner)
    }

    pub(super) fn method(&self, owner: Constructor, ident: Ident) -> Option<FunctionId> {
        if owner == Constructor::Unknown || self.is_hidden(owner, ident.name) {
            return None;
        }
        self.scopes.method_seen_from(self.module, owner, ident.name)
    }

    /// `call` is the call of the field, if it is called.
    pub(super) fn field(&mut self, ty: Type, ident: Ident, call: Option<ExprId>) -> Type {
        let (owner, arguments) = self.unifier.types.open(ty);
        if let Constructor::Data(data) = owner
            && self.ast.data[data].is_struct
            && !self.is_hidden(owner, ident.name)
            && let Some(index) = self.scopes.member(data, ident.name)
        {
            let declared = self.out.fields[data][0][index as usize];
            return self.unifier.types.substitute(declared, &arguments);
        }
        self.unknown_member(ty, ident, call)
    }

    pub(super) fn call(
        &mut self,
        id: ExprId,
        callee: ExprId,
        arguments: &[Argument],
        expected: Option<Expected>,
    ) -> Type {
        if let Meaning::Type(Constructor::Data(data)) = self.names.exprs[callee] {
            return self.construction(id, data, arguments, expected);
        }
        let Callee { ty, receiver } = self.callee(id, callee, arguments);
        let Some(Signature { mut params, result }) = self.as_function(ty, callee, arguments.len())
        else {
            self.skip(arguments);
            return Type::ERROR;
        };
        if let Some(receiver) = receiver {
            self.unifier.try_unify(params.remove(0), receiver);
        }
        self.refuse_names(arguments);
        if params.len() != arguments.len() {
            self.argument_count(id, callee, params.len(), arguments.len());
            self.unifier.abandon(ty);
            self.skip(arguments);
            return result;
        }

        // A result that cannot be as expected is reported after the arguments have had their say.
        if let Some(expected) = expected {
            self.unifier.try_unify(expected.ty, result);
        }
        let first_param = if receiver.is_some() { 1 } else { 0 };
        for (index, (argument, ty)) in arguments.iter().zip(params).enumerate() {
            let reason = self.parameter_reason(callee, first_param + index);
            self.check(argument.value, Expected { ty, reason });
        }
        self.require_int_source(callee, arguments);
        result
    }

    fn callee(&mut self, call: ExprId, id: ExprId, arguments: &[Argument]) -> Callee {
        match (self.names.exprs[id], &self.ast.exprs[id].kind) {
            // `println()` is another function than `println(x)`.
            (Meaning::Function(function), _)
                if arguments.is_empty() && self.is_prelude(function, "println") =>
            {
                let line_end = self.scopes.prelude_function(self.ast, "_print_line_end");
                let ty = self.instantiate(id, line_end);
                Callee { ty: self.record(id, ty), receiver: None }
            }
            (Meaning::None, &ExprKind::Member { base, name }) => {
                let callee = self.method_or_field(call, id, base, name);
                self.record(id, callee.ty);
                callee
            }
            _ => Callee { ty: self.infer(id), receiver: None },
        }
    }

    /// In `base.name(…)`, the name is a method, or else a field that holds a function.
    fn method_or_field(&mut self, call: ExprId, id: ExprId, base: ExprId, name: Ident) -> Callee {
        let owner = self.known(base, "a method");
        match self.method(self.unifier.types.constructor(owner), name) {
            Some(method) if self.ast.functions[method].takes_self() => {
                Callee { ty: self.instantiate(id, method), receiver: Some(owner) }
            }
            _ => Callee { ty: self.field(owner, name, Some(call)), receiver: None },
        }
    }

    /// The function that is called, if the program declares it and so can be shown.
    pub(super) fn declared_callee(&self, callee: ExprId) -> Option<FunctionId> {
        let function = self.out.uses.get(&callee)?.function;
        if self.scopes.is_prelude_function(function) { None } else { Some(function) }
    }

    fn parameter_reason(&self, callee: ExprId, index: usize) -> Option<Reason> {
        let function = &self.ast.functions[self.declared_callee(callee)?];
        let annotation = function.params.get(index)?.annotation?;
        let place = self.ast.types[annotation].span;
        Some(Reason { place, text: "the parameter is declared here" })
    }

    fn refuse_names(&mut self, arguments: &[Argument]) {
        if let Some(name) = arguments.iter().find_map(|argument| argument.name) {
            let message = "only a struct is built with named arguments";
            let help = "leave the name out: a function's arguments go by position";
            self.errors.push(Diagnostic::new(Code::BadConstruction, name.span, message).help(help));
        }
    }

    /// The prelude's `int` is generic, but converts only some types.
    fn require_int_source(&mut self, callee: ExprId, arguments: &[Argument]) {
        if let Some(used) = self.out.uses.get(&callee)
            && self.is_prelude(used.function, "int")
        {
            let span = self.ast.exprs[arguments[0].value].span;
            self.require(used.arguments[0], Need::IntSource, span);
        }
    }

    fn is_prelude(&self, function: FunctionId, name: &str) -> bool {
        self.scopes.is_prelude_function(function) && self.ast.function_name(function) == name
    }

    /// The parameters and the result of what is called, if it can be.
    fn as_function(&mut self, ty: Type, callee: ExprId, arguments: usize) -> Option<Signature> {
        let ty = self.unifier.head(ty);
        let mut parts = match self.unifier.types.open(ty) {
            (Constructor::Function, parts) => parts,
            (Constructor::Variable(_), _) => {
                let parts = self.unifier.fresh_list(arguments + 1);
                let function = self.make(Constructor::Function, &parts);
                self.unifier.try_unify(ty, function);
                parts
            }
            _ => {
                let help = if arguments == 0 {
                    "leave out the `()`"
                } else if ty == Type::INT || ty == Type::FLOAT {
                    "a product needs its `*`"
                } else {
                    "only a function takes arguments; an element is `xs[i]`"
                };
                self.wrong_kind(callee, ty, "cannot be called", help);
                return None;
            }
        };
        let result = parts.pop()?;
        Some(Signature { params: parts, result })
    }

    /// Looks for errors inside the arguments of a call that is itself in error.
    pub(super) fn skip(&mut self, arguments: &[Argument]) {
        for argument in arguments {
            self.check(argument.value, Type::ERROR);
        }
    }
}
