//! Closure conversion. A function value is two words: its code, and a record of what it captures.

use super::exprs::one;
use super::shapes::Packing;
use super::{Instance, Job, Key, Local, Lowerer, Value};
use crate::ir::{Kind, Op, Operand, Owner, Place};
use crate::semantics::types::{Constructor, Type, TypeList};
use crate::semantics::{Meaning, VariableId};
use crate::source::Span;
use crate::syntax::ast::{ExprId, FunctionId, PatternId};

const NO_ENVIRONMENT: Operand = Operand::Constant(Kind::Reference, 0);
/// Environments can be told from all other records.
const ENVIRONMENT: Owner = Owner::MAX - 1;

/// A lambda or a nested function that is still to be lowered.
pub struct Lambda {
    function: FunctionId,
    name: String,
    ty: Type,
    /// A nested function's own name.
    itself: Option<VariableId>,
    /// The variables as the enclosing function has them. Their constant words are not stored.
    captured: Vec<(VariableId, Local)>,
    environment: Packing,
    types: TypeList,
    caller: Option<Place>,
    generation: u32,
}

impl Lowerer<'_> {
    pub(super) fn closure(
        &mut self,
        function: FunctionId,
        ty: Type,
        name: Option<PatternId>,
    ) -> Value {
        let itself = name.and_then(|name| match self.analysis.names.patterns[name] {
            Meaning::Variable(variable) => Some(variable),
            _ => None,
        });
        let others = self
            .analysis
            .captures
            .of(function)
            .iter()
            .filter(|&&variable| Some(variable) != itself);
        let captured: Vec<_> =
            others.map(|variable| (*variable, self.context.locals[variable].clone())).collect();
        let stored: Value = captured
            .iter()
            .flat_map(|capture| capture.1.words())
            .filter(|word| word.register().is_some())
            .collect();
        let packing =
            Packing::record(stored.iter().map(|&word| self.out.function.kind(word)).collect());
        let environment = match packing.kinds[..] {
            [] => NO_ENVIRONMENT,
            [Kind::Reference] => stored[0],
            _ => self.new_record(ENVIRONMENT, &packing, &stored),
        };
        let outer = crate::source::brief(&self.out.function.name, 100);
        let (name, context) =
            (format!("{outer}.{}", self.ast().function_name(function)), &self.context);
        let (types, caller, generation) =
            (context.types.clone(), context.caller, context.generation);
        let code = self.schedule(Job::Lambda(Lambda {
            function,
            name,
            ty,
            itself,
            captured,
            environment: packing,
            types,
            caller,
            generation,
        }));
        self.generations.insert(code, generation);
        [Operand::Function(code), environment].into()
    }

    /// Starts a closure of a function type, and gives its arguments, its environment and its result.
    fn closure_parameters(&mut self, name: String, ty: Type) -> (Vec<Value>, Operand, Type) {
        let mut parts = self.shapes.types.open(ty).1;
        let result = parts.pop().expect("a function has a result");
        let kinds: Vec<_> = parts.iter().map(|&part| self.kinds(part)).collect();
        let arguments = kinds.iter().map(|kinds| self.out.parameters(kinds)).collect();
        let environment = self.out.parameters(&[Kind::Reference])[0];
        self.out.function.registers.last_mut().expect("it was just added").name =
            Some("environment".into());
        (self.out.function.name, self.out.function.is_closure) = (name, true);
        self.out.function.results = self.kinds(result).to_vec();
        (arguments, environment, result)
    }

    pub(super) fn lambda_body(&mut self, lambda: Lambda) {
        (self.context.types, self.context.caller, self.context.generation) =
            (lambda.types, lambda.caller, lambda.generation);
        let (arguments, environment, result) = self.closure_parameters(lambda.name, lambda.ty);
        self.body(lambda.function, &arguments, result, |this| {
            let packing = &lambda.environment;
            let stored = match packing.kinds[..] {
                [Kind::Reference] => one(environment),
                _ => this.load_words(ENVIRONMENT, packing, environment, 0..packing.kinds.len()),
            };
            let mut stored = stored.into_iter();
            for (variable, outer) in lambda.captured {
                let words: Value = outer
                    .words()
                    .into_iter()
                    .map(|word| word.register().and_then(|_| stored.next()).unwrap_or(word))
                    .collect();
                match outer {
                    Local::Cell(_) => {
                        _ = this.context.locals.insert(variable, Local::Cell(words[0]))
                    }
                    _ => this.declare(variable, &words),
                }
            }
            if let Some((itself, code)) = lambda.itself.zip(this.context.id) {
                this.context
                    .locals
                    .insert(itself, Local::Fixed([Operand::Function(code), environment].into()));
            }
        });
    }

    /// A top-level function that is named and not called.
    pub(super) fn function_value(&mut self, id: ExprId) -> Value {
        let used = &self.analysis.typing.uses[&id];
        let types = used.arguments.iter().map(|&ty| self.concrete(ty)).collect();
        let place = if self.analysis.scopes.is_prelude_function(used.function) {
            self.place(self.name_span(id))
        } else {
            Place::NOWHERE
        };
        let code = self.function_for(Key::Wrapper(Instance {
            function: used.function,
            types,
            place,
            known: Vec::new(),
        }));
        [Operand::Function(code), NO_ENVIRONMENT].into()
    }

    pub(super) fn wrapper(&mut self, instance: &Instance) {
        self.context.caller = Some(instance.place);
        let ty = self
            .shapes
            .types
            .substitute(self.analysis.typing.signatures[instance.function], &instance.types);
        let (arguments, ..) =
            self.closure_parameters(format!("{}.closure", self.instance_name(instance)), ty);
        let value = self.call_function(
            instance.function,
            &instance.types,
            &arguments,
            Span::default(),
            true,
        );
        self.out.end(Op::Return, &value);
    }

    /// A variant that is named and not called: itself, or a function if it has a payload.
    pub(super) fn variant_value(&mut self, variant: u32, ty: Type) -> Value {
        match self.shapes.types.constructor(ty) {
            Constructor::Function => [
                Operand::Function(self.function_for(Key::Constructor(variant, ty))),
                NO_ENVIRONMENT,
            ]
            .into(),
            _ => self.construct(ty, variant, Value::new()),
        }
    }

    pub(super) fn constructor(&mut self, variant: u32, ty: Type) {
        let (arguments, _, result) = self.closure_parameters(String::new(), ty);
        self.out.function.name = format!("{}.variant{variant}", self.type_name(result));
        let value = self.construct(result, variant, arguments.concat().into());
        self.out.end(Op::Return, &value);
    }
}
