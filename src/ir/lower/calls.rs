//! Calls, and the bodies of top-level functions.

use super::builtins::Role;
use super::{Instance, Key, Lowerer, Value};
use crate::ir::{Op, Operand, Place, Register};
use crate::semantics::Meaning;
use crate::semantics::types::{Constructor, Type, TypeList};
use crate::source::Span;
use crate::syntax::ast::{Argument, ExprId, ExprKind, FunctionId};

/// A function of the user's is compiled again for each closure that it is known to be given, if its
/// source is no longer than this.
const SPECIALISED_LENGTH: u32 = 1500;
/// A specialised function makes new closures, which may lead to more. This ends that.
const LAST_GENERATION: u32 = 2;

impl Lowerer<'_> {
    pub(super) fn call(&mut self, id: ExprId, callee: ExprId, arguments: &[Argument]) -> Value {
        let (ty, is_tail) = (self.type_of(id), self.analysis.flow.is_tail[id]);
        let values = |this: &mut Self| {
            arguments.iter().map(|argument| this.expr(argument.value)).collect::<Vec<_>>()
        };
        match (self.analysis.names.exprs[callee], self.analysis.typing.uses.get(&callee)) {
            (Meaning::Type(Constructor::Data(data)), _) => {
                let field = |(position, argument): (usize, &Argument)| {
                    argument.name.map_or(position, |name| {
                        self.analysis.scopes.members[&(data, name.name)].0 as usize
                    })
                };
                let order: Vec<usize> = arguments.iter().enumerate().map(field).collect();
                let mut fields: Vec<_> = order.into_iter().zip(values(self)).collect();
                fields.sort_by_key(|field| field.0);
                self.construct(ty, 0, fields.into_iter().flat_map(|field| field.1).collect())
            }
            (Meaning::Variant(_, variant), _) => {
                let words = values(self).concat();
                self.construct(ty, variant, words.into())
            }
            (_, Some(used)) if self.role(used.function) == Role::Checks => {
                let outer = std::mem::replace(&mut self.context.is_checked, true);
                let value = self.expr(arguments[0].value);
                self.context.is_checked = outer;
                value
            }
            (meaning, Some(used)) => {
                let receiver = match self.ast().exprs[callee].kind {
                    ExprKind::Member { base, .. } if meaning == Meaning::None => {
                        Some(self.expr(base))
                    }
                    _ => None,
                };
                let arguments: Vec<Value> = receiver.into_iter().chain(values(self)).collect();
                let types: TypeList = used.arguments.iter().map(|&ty| self.concrete(ty)).collect();
                self.call_function(
                    used.function,
                    &types,
                    &arguments,
                    self.name_span(callee),
                    is_tail,
                )
            }
            _ => {
                let (closure, words) = (self.expr(callee), values(self).concat());
                self.emit_call(&[&closure[..1], &words, &closure[1..]].concat(), ty, is_tail)
            }
        }
    }

    /// The last name of a path, at which errors in the function that it names are placed.
    pub(super) fn name_span(&self, id: ExprId) -> Span {
        match self.ast().exprs[id].kind {
            ExprKind::Member { name, .. } => name.span,
            _ => self.ast().exprs[id].span,
        }
    }

    /// `operands` are the code and the words of the arguments.
    fn emit_call(&mut self, operands: &[Operand], result: Type, is_tail: bool) -> Value {
        let kinds = self.kinds(result);
        match self.context.start {
            _ if !is_tail => return self.out.words(Op::Call, &kinds, operands),
            Some(start) if Some(operands[0]) == self.context.id.map(Operand::Function) => {
                let arguments: Value =
                    self.out.copies(&operands[1..]).into_iter().map(Operand::from).collect();
                self.out.assign(
                    &(0..arguments.len()).map(Register::new).collect::<Vec<_>>(),
                    &arguments,
                );
                self.out.jump(start);
            }
            _ => self.out.end(Op::TailCall, operands),
        }
        self.zeros(result)
    }

    /// The parameters' types and then the result's.
    pub(super) fn signature(&mut self, function: FunctionId, types: &[Type]) -> TypeList {
        let ty = self.shapes.types.substitute(self.analysis.typing.signatures[function], types);
        self.shapes.types.open(ty).1
    }

    pub(super) fn call_function(
        &mut self,
        function: FunctionId,
        types: &[Type],
        arguments: &[Value],
        at: Span,
        is_tail: bool,
    ) -> Value {
        let signature = self.signature(function, types);
        let result = signature[signature.len() - 1];
        let place = match self.role(function) {
            _ if self.out.is_dead() => return self.zeros(result),
            Role::Builtin => return self.builtin(function, types, arguments, result, at),
            Role::MayFail => self.place(at),
            _ => Place::NOWHERE,
        };
        let span = self.ast().functions[function].span;
        let may_specialise = self.options.optimise
            && (span.end - span.start <= SPECIALISED_LENGTH
                || self.analysis.scopes.is_prelude_function(function));
        let (mut known, mut words) = (Vec::new(), Vec::new());
        for (position, argument) in arguments.iter().enumerate() {
            let is_closure =
                self.shapes.types.constructor(signature[position]) == Constructor::Function;
            match argument[..] {
                [Operand::Function(code), environment]
                    if may_specialise && is_closure && self.generation(code) < LAST_GENERATION =>
                {
                    known.push((position, code));
                    words.push(environment);
                }
                _ => words.extend(argument),
            }
        }
        let code = self.function_for(Key::Instance(Instance {
            function,
            types: types.into(),
            place,
            known,
        }));
        self.emit_call(&[&[Operand::Function(code)], &words[..]].concat(), result, is_tail)
    }

    fn generation(&self, closure: crate::ir::FunctionId) -> u32 {
        self.generations.get(&closure).copied().unwrap_or(0)
    }

    pub(super) fn call_prelude(
        &mut self,
        name: &str,
        types: &[Type],
        arguments: &[Value],
        at: Span,
    ) -> Value {
        self.call_function(
            self.analysis.scopes.prelude_function(self.ast(), name),
            types,
            arguments,
            at,
            false,
        )
    }

    /// Calls a method of the prelude; the first argument is the receiver, of type `ty`.
    pub(super) fn call_method(
        &mut self,
        ty: Type,
        name: &str,
        arguments: &[Value],
        at: Span,
    ) -> Value {
        let (owner, types) = self.shapes.types.open(ty);
        let name = self.ast().names.find(name).expect("the prelude has the method");
        self.call_function(
            self.analysis.scopes.methods[&(owner, name)].0,
            &types,
            arguments,
            at,
            false,
        )
    }

    /// `Stack.push[int]`
    pub(super) fn instance_name(&self, instance: &Instance) -> String {
        let owner = self
            .analysis
            .scopes
            .owners
            .get(&instance.function)
            .map(|owner| format!("{}.", owner.0.name(self.ast())));
        let types: Vec<String> = instance.types.iter().map(|&ty| self.type_name(ty)).collect();
        let types =
            if types.is_empty() { String::new() } else { format!("[{}]", types.join(", ")) };
        format!(
            "{}{}{types}",
            owner.unwrap_or_default(),
            self.ast().function_name(instance.function)
        )
    }

    pub(super) fn instance(&mut self, instance: &Instance) {
        self.out.function.name = self.instance_name(instance);
        self.context.types = instance.types.clone();
        self.context.caller =
            self.analysis.scopes.is_prelude_function(instance.function).then_some(instance.place);
        self.context.generation =
            instance.known.iter().map(|known| self.generation(known.1) + 1).max().unwrap_or(0);
        let signature = self.signature(instance.function, &instance.types);
        let mut arguments = Vec::new();
        for (position, &ty) in signature[..signature.len() - 1].iter().enumerate() {
            let (kinds, known) =
                (self.kinds(ty), instance.known.iter().find(|known| known.0 == position));
            let passed = self.out.parameters(&kinds[usize::from(known.is_some())..]);
            arguments.push(
                known.map(|known| Operand::Function(known.1)).into_iter().chain(passed).collect(),
            );
        }
        self.body(instance.function, &arguments, signature[signature.len() - 1], |_| {});
    }

    /// Lowers a function's body. `prepare` runs first, also after a call of itself in tail position.
    pub(super) fn body(
        &mut self,
        id: FunctionId,
        arguments: &[Value],
        result: Type,
        prepare: impl FnOnce(&mut Self),
    ) {
        let function = &self.ast().functions[id];
        self.out.function.span = self.context.caller.is_none().then_some(function.span);
        self.out.function.results = self.kinds(result).to_vec();
        self.out.span = function.name.map_or(function.span, |name| name.span);
        let start = self.out.label("start");
        (self.context.result, self.context.start, self.context.scope_end) =
            (Some(result), Some(start), function.span.end);
        self.out.begin(start);
        prepare(self);
        function
            .params
            .iter()
            .zip(arguments)
            .for_each(|(param, argument)| self.bind(param.pattern, argument));
        let value = self.expr(function.body);
        self.out.span = Span { start: function.span.end - 1, ..function.span };
        self.out.end(Op::Return, &value);
    }
}
