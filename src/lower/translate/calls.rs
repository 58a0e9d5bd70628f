//! Calls, constructions, and the values that can be called.

use super::Translator;
use crate::lower::typed::{Atom, Closure, Generic, Op, Use};
use crate::semantics::types::{Constructor, Type};
use crate::semantics::{Meaning, VariableId};
use crate::source::Span;
use crate::syntax::ast::{Argument, DataId, ExprId, ExprKind, FunctionId, PatternId};

impl Translator<'_> {
    pub(super) fn call(&mut self, id: ExprId, callee: ExprId, arguments: &[Argument]) -> Atom {
        let ty = self.type_of(id);
        let is_tail = self.analysis.flow.is_tail[id];
        let values = arguments.iter().map(|argument| argument.value);
        match (self.analysis.names.exprs[callee], self.use_of(callee)) {
            (Meaning::Type(Constructor::Data(data)), _) => self.new_struct(data, ty, arguments),
            (Meaning::Variant(_, variant), _) => {
                let fields = self.exprs(values);
                self.out.value(Op::Construct(variant), ty, &fields)
            }
            (_, Some(used)) if self.is_checked_marker(used.function) => {
                let was_trusted = std::mem::replace(&mut self.out.site.is_trusted, false);
                let value = self.expr(arguments[0].value);
                self.out.site.is_trusted = was_trusted;
                value
            }
            (meaning, Some(used)) => {
                let receiver = match self.ast().exprs[callee].kind {
                    ExprKind::Member { base, .. } if meaning == Meaning::None => Some(base),
                    _ => None,
                };
                let arguments = self.exprs(receiver.into_iter().chain(values));
                let at = self.name_span(callee);
                self.out.at(at).call(used, &arguments, is_tail)
            }
            (_, None) => {
                let operands = self.exprs([callee].into_iter().chain(values));
                self.out.value(Op::Call { function: None, is_tail }, ty, &operands)
            }
        }
    }

    /// The top-level function or the method that a name stands for, if it stands for one.
    fn use_of(&self, name: ExprId) -> Option<Use> {
        let used = self.analysis.typing.uses.get(&name)?;
        Some(Use { function: used.function, types: used.arguments.clone() })
    }

    fn is_checked_marker(&self, function: FunctionId) -> bool {
        self.analysis.scopes.is_prelude_function(function)
            && self.ast().function_name(function) == "_checked"
    }

    /// The last name of a path, at which errors in the function that it names are placed.
    fn name_span(&self, id: ExprId) -> Span {
        match self.ast().exprs[id].kind {
            ExprKind::Member { name, .. } => name.span,
            _ => self.ast().exprs[id].span,
        }
    }

    /// The fields are evaluated as they are written, and stored as they are declared.
    fn new_struct(&mut self, data: DataId, ty: Type, arguments: &[Argument]) -> Atom {
        let mut fields = vec![Atom::Unit; arguments.len()];
        for (position, argument) in arguments.iter().enumerate() {
            let index = argument.name.map_or(position, |name| self.field_index(data, name));
            fields[index] = self.expr(argument.value);
        }
        self.out.value(Op::Construct(0), ty, &fields)
    }

    /// A top-level function that is named and not called.
    pub(super) fn function_value(&mut self, id: ExprId) -> Atom {
        let used = self.use_of(id).expect("the name is a function's");
        let ty = self.type_of(id);
        let at = self.name_span(id);
        self.out.at(at).value(Op::Generic(Generic::FunctionValue(Box::new(used))), ty, &[])
    }

    /// A variant that is named and not called: itself, or a function if it has a payload.
    pub(super) fn variant_value(&mut self, variant: u32, ty: Type) -> Atom {
        let op = match self.out.types.constructor(ty) {
            Constructor::Function => Op::Generic(Generic::VariantFunction(variant)),
            _ => Op::Construct(variant),
        };
        self.out.value(op, ty, &[])
    }

    /// A lambda, or a nested function with the pattern that binds its name.
    pub(super) fn lambda(&mut self, id: FunctionId, ty: Type, name: Option<PatternId>) -> Atom {
        let itself = name.and_then(|name| self.variable_of(name));
        let mut captured: Vec<VariableId> = self.analysis.captures.of(id).to_vec();
        captured.retain(|&variable| Some(variable) != itself);

        let mut inner =
            Translator::for_function(self.analysis, self.out.types, id, ty, self.extras);
        inner.out.function.closure = Some(Closure {
            captured: captured.iter().map(|&variable| inner.receive(variable)).collect(),
            itself: itself.map(|variable| inner.receive(variable)),
        });
        inner.body(id);
        let code = Box::new(inner.out.function);

        let operands = Vec::from_iter(captured.iter().map(|variable| self.variables[variable]));
        self.out.value(Op::Generic(Generic::Lambda(code)), ty, &operands)
    }
}
