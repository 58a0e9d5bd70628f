//! The types of names, fields, calls and the construction of structs.

use super::needs::Need;
use super::{Checker, Constructor, Expected, Type, TypeList, Use};
use crate::semantics::Meaning;
use crate::source::{Code, Diagnostic, Span, count, listed};
use crate::syntax::ast::*;

impl Checker<'_> {
    /// The type of a path that the names pass has resolved.
    pub(super) fn named(&mut self, id: ExprId) -> Type {
        match self.names.exprs[id] {
            Meaning::Variable(variable) => {
                self.out.patterns[self.names.variables[variable].pattern]
            }
            Meaning::Function(function) => self.instantiate(id, function),
            Meaning::Variant(data, index) => match self.fresh_variant(data, index) {
                (fields, ty) if fields.is_empty() => ty,
                (fields, ty) => self.unifier.types.function(&fields, ty),
            },
            _ => Type::ERROR,
        }
    }

    /// The type of one use of a function, with a new variable for each type parameter.
    fn instantiate(&mut self, id: ExprId, function: FunctionId) -> Type {
        let inherited = self.scopes.owners.get(&function).map_or(0, |owner| owner.1.len());
        let arguments: TypeList = (0..inherited + self.ast.functions[function].generics.len())
            .map(|_| self.unifier.fresh())
            .collect();
        let ty = self.unifier.types.substitute(self.out.signatures[function], &arguments);
        if !arguments.is_empty() {
            self.body.uses.push(id);
        }
        self.out.uses.insert(id, Use { function, arguments });
        ty
    }

    /// The types of a variant's fields and of the whole, with new variables for type arguments.
    pub(super) fn fresh_variant(&mut self, data: DataId, index: u32) -> (TypeList, Type) {
        let arguments: TypeList =
            self.ast.data[data].generics.iter().map(|_| self.unifier.fresh()).collect();
        let fields = self.out.fields[data][index as usize]
            .iter()
            .map(|&field| self.unifier.types.substitute(field, &arguments))
            .collect();
        (fields, self.make(Constructor::Data(data), &arguments))
    }

    pub(super) fn is_hidden(&self, owner: Constructor, member: crate::syntax::Name) -> bool {
        !self.body.is_prelude
            && self.ast.names.is_private(member)
            && self.scopes.is_prelude_type(owner)
    }

    pub(super) fn method(&self, owner: Constructor, name: Ident) -> Option<FunctionId> {
        let found = self.scopes.methods.get(&(owner, name.name));
        found
            .filter(|_| owner != Constructor::Unknown && !self.is_hidden(owner, name.name))
            .map(|method| method.0)
    }

    pub(super) fn field(&mut self, ty: Type, name: Ident, is_called: bool) -> Type {
        let (owner, arguments) = self.unifier.types.open(ty);
        if let Constructor::Data(data) = owner
            && self.ast.data[data].is_struct
            && !self.is_hidden(owner, name.name)
            && let Some(&(index, _)) = self.scopes.members.get(&(data, name.name))
        {
            return self
                .unifier
                .types
                .substitute(self.out.fields[data][0][index as usize], &arguments);
        }
        self.unknown_member(ty, name, is_called)
    }

    pub(super) fn call(
        &mut self,
        id: ExprId,
        callee: ExprId,
        arguments: &[Argument],
        expected: Option<Expected>,
    ) -> Type {
        let mut receiver = None;
        let ty = match (self.names.exprs[callee], &self.ast.exprs[callee].kind) {
            (Meaning::Type(Constructor::Data(data)), _) => {
                return self.construction(id, data, arguments, expected);
            }
            (Meaning::Function(function), _)
                if arguments.is_empty() && self.is_prelude(function, "println") =>
            {
                let ty = self
                    .instantiate(callee, self.scopes.prelude_function(self.ast, "_print_line_end"));
                self.record(callee, ty)
            }
            (Meaning::None, &ExprKind::Member { base, name }) => {
                let owner = self.known(base, "a method");
                let method = self.method(self.unifier.types.constructor(owner), name);
                let ty = match method.filter(|&method| self.ast.functions[method].takes_self()) {
                    Some(method) => {
                        receiver = Some(owner);
                        self.instantiate(callee, method)
                    }
                    None => self.field(owner, name, true),
                };
                self.record(callee, ty)
            }
            _ => self.infer(callee),
        };
        let Some((mut params, result)) = self.as_function(ty, callee, arguments.len()) else {
            return self.skip(arguments);
        };
        if let Some(receiver) = receiver {
            let _ = self.unifier.unify(params.remove(0), receiver);
        }
        let declared = self
            .out
            .uses
            .get(&callee)
            .map(|used| used.function)
            .filter(|&f| !self.scopes.is_prelude_function(f));
        if let Some(name) = arguments.iter().find_map(|argument| argument.name) {
            let error = Diagnostic::new(
                Code::BadConstruction,
                name.span,
                "only a struct is built with named arguments",
            );
            self.errors
                .push(error.help("leave the name out: a function's arguments go by position"));
        }
        if params.len() != arguments.len() {
            self.argument_count(id, callee, params.len(), arguments.len(), declared);
            let _ = self.unifier.unify(ty, Type::ERROR);
            self.skip(arguments);
            return result;
        }

        // If the result cannot be as expected, that is reported after the arguments have had their say.
        expected.map(|expected| self.unifier.unify(expected.ty, result));
        let written = declared.map_or(&[][..], |function| {
            &self.ast.functions[function].params[usize::from(receiver.is_some())..]
        });
        for (index, (argument, ty)) in arguments.iter().zip(params).enumerate() {
            let annotation = written.get(index).and_then(|param| param.annotation);
            let reason = annotation.map(|annotation| {
                (self.ast.types[annotation].span, "the parameter is declared here")
            });
            self.check(argument.value, Expected { ty, reason });
        }
        if let Some(used) =
            self.out.uses.get(&callee).filter(|used| self.is_prelude(used.function, "int"))
        {
            self.require(
                used.arguments[0],
                Need::IntSource,
                self.ast.exprs[arguments[0].value].span,
            );
        }
        result
    }

    fn is_prelude(&self, function: FunctionId, name: &str) -> bool {
        self.scopes.is_prelude_function(function) && self.ast.function_name(function) == name
    }

    /// The parameters and the result of what is called, if it can be.
    fn as_function(
        &mut self,
        ty: Type,
        callee: ExprId,
        arguments: usize,
    ) -> Option<(TypeList, Type)> {
        let ty = self.unifier.head(ty);
        let mut parts = match self.unifier.types.open(ty) {
            (Constructor::Function, parts) => parts,
            (Constructor::Variable(_), _) => {
                let parts: TypeList = (0..=arguments).map(|_| self.unifier.fresh()).collect();
                let function = self.make(Constructor::Function, &parts);
                let _ = self.unifier.unify(ty, function);
                parts
            }
            _ => {
                let help = if arguments == 0 {
                    "leave out the `()`"
                } else {
                    "only a function takes arguments; an element is `xs[i]`"
                };
                self.wrong_kind(callee, ty, "cannot be called", help);
                return None;
            }
        };
        let result = parts.pop()?;
        Some((parts, result))
    }

    /// Looks for errors inside the arguments of a call that is itself in error.
    fn skip(&mut self, arguments: &[Argument]) -> Type {
        arguments.iter().for_each(|argument| _ = self.check(argument.value, Type::ERROR));
        Type::ERROR
    }

    fn construction(
        &mut self,
        id: ExprId,
        data: DataId,
        arguments: &[Argument],
        expected: Option<Expected>,
    ) -> Type {
        let (types, ty) = self.fresh_variant(data, 0);
        expected.map(|expected| self.unifier.unify(expected.ty, ty));
        match self.field_order(self.ast.exprs[id].span, data, arguments) {
            Ok(order) => {
                for (argument, index) in arguments.iter().zip(order) {
                    let declared = self.ast.types
                        [self.ast.data[data].variants[0].fields[index].annotation]
                        .span;
                    self.check(
                        argument.value,
                        Expected::because(types[index], declared, "the field is declared here"),
                    );
                }
            }
            Err(error) => {
                self.errors.push(*error);
                let _ = self.unifier.unify(ty, Type::ERROR);
                self.skip(arguments);
            }
        }
        ty
    }

    /// The field that each argument is for, if every field is given exactly once.
    fn field_order(
        &self,
        span: Span,
        id: DataId,
        arguments: &[Argument],
    ) -> Result<Vec<usize>, Box<Diagnostic>> {
        let (data, names) = (&self.ast.data[id], &self.ast.names);
        let (owner, fields) = (&names[data.name.name], &data.variants[0].fields);
        let field_name = |field: &Field| field.name.map_or("", |ident| &names[ident.name]);
        let error =
            |span: Span, message: String| Diagnostic::new(Code::BadConstruction, span, message);
        let fail = |error: Diagnostic| {
            Err(Box::new(error.related(data.name.span, "the struct is declared here")))
        };
        if let Some(odd) =
            arguments.iter().find(|argument| argument.name.is_some() != arguments[0].name.is_some())
        {
            let span = odd.name.map_or(self.ast.exprs[odd.value].span, |name| name.span);
            return fail(error(
                span,
                "fields are given either all by name or all by position".into(),
            ));
        }
        if arguments.len() > fields.len() && arguments[0].name.is_none() {
            return fail(error(
                span,
                format!("`{owner}` has {}, not {}", count(fields.len(), "field"), arguments.len()),
            ));
        }
        let mut given = vec![None; fields.len()];
        let mut order = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            let ident = argument.name.unwrap_or(data.name);
            let index = argument.name.map_or(Some(position), |name| {
                Some(self.scopes.members.get(&(id, name.name))?.0 as usize)
            });
            let Some(index) = index else {
                let similar =
                    crate::source::closest(&names[ident.name], fields.iter().map(field_name));
                let error =
                    error(ident.span, format!("`{owner}` has no field `{}`", &names[ident.name]));
                return fail(
                    error.maybe_help(similar.map(|similar| format!("did you mean `{similar}`?"))),
                );
            };
            if let Some(first) = given[index].replace(ident.span) {
                return Err(Box::new(
                    error(ident.span, format!("`{}` is given twice", &names[ident.name]))
                        .related(first, "it is first given here"),
                ));
            }
            order.push(index);
        }
        let missing = fields.iter().zip(given).filter(|(_, given)| given.is_none());
        let missing: Vec<String> =
            missing.take(8).map(|(field, _)| format!("`{}`", field_name(field))).collect();
        match missing.is_empty() {
            true => Ok(order),
            false => fail(
                error(span, format!("this `{owner}` lacks {}", listed(&missing, "and")))
                    .help("a struct is built with every field"),
            ),
        }
    }
}
