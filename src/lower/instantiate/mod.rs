//! Instantiation, or monomorphisation: a copy of each function for each list of type arguments.
//!
//! It starts at the entry. In each function it puts the type arguments in place of the parameters, and
//! then resolves each generic statement, now that its types are known. What is called for the first time
//! joins the queue. The type checker has made sure that the queue runs dry.
//!
//! `overloads` says what an operator means for each type, `builtins` what the prelude's primitives mean,
//! and `derive` writes the functions that compare, hash and print a type.

mod builtins;
mod derive;
mod overloads;

use std::collections::VecDeque;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use self::builtins::{Role, Roles};
use super::translate::{self, Extras};
use super::typed::{
    Atom, Builder, Closure, Derived, Function, Generic, Op, Program, Statement, Use,
};
use crate::ir::{FunctionId, Place, Places};
use crate::semantics::Analysis;
use crate::semantics::types::{Type, TypeList, Types};
use crate::source::{Sources, brief};

pub fn program(analysis: &Analysis, sources: &Sources, extras: Extras, places: Places) -> Program {
    let mut types = analysis.typing.types.clone();
    let mut instances = Instances {
        analysis,
        sources,
        extras,
        roles: Roles::default(),
        places,
        numbers: FxHashMap::default(),
        queue: VecDeque::new(),
        count: 0,
    };
    let entry = translate::entry(analysis, &mut types, extras);
    instances.schedule(Job::Translated(entry, TypeList::new()));
    // Nothing calls a function that has just been typed at a prompt, but its code may be asked for.
    if analysis.latest.is_some() && !extras.polls {
        for function in analysis.modules[analysis.modules.last_idx()].functions() {
            if analysis.scopes.generics(&analysis.ast, function).is_empty() {
                instances.function_for(Key::Instance(
                    Use { function, types: TypeList::new() },
                    Place::NOWHERE,
                ));
            }
        }
    }

    let mut functions = IndexVec::new();
    while let Some(job) = instances.queue.pop_front() {
        let (generic, arguments) = match job {
            Job::Translated(function, arguments) => (function, arguments),
            Job::Wanted(key) => instances.write(key, &mut types),
        };
        functions.push(instances.instantiate(generic, &arguments, &mut types));
    }
    Program { functions, types, places: instances.places }
}

/// A function that the program needs once, however often it is asked for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    /// A function of the source. One of the prelude's that can fail is copied for each place of a call.
    Instance(Use, Place),
    /// A closure that calls such a function.
    Wrapper(Use, Place),
    /// A closure of this type that makes this variant.
    Constructor(Type, u32),
    Derived(Derived, Type),
}

enum Job {
    Wanted(Key),
    /// Generic code, and its type arguments.
    Translated(Function, TypeList),
}

struct Instances<'a> {
    analysis: &'a Analysis,
    sources: &'a Sources,
    extras: Extras,
    roles: Roles,
    places: Places,
    numbers: FxHashMap<Key, FunctionId>,
    /// Functions are numbered in the order in which they join it.
    queue: VecDeque<Job>,
    count: usize,
}

impl Instances<'_> {
    fn schedule(&mut self, job: Job) -> FunctionId {
        self.queue.push_back(job);
        self.count += 1;
        FunctionId::new(self.count - 1)
    }

    fn function_for(&mut self, key: Key) -> FunctionId {
        if let Some(&id) = self.numbers.get(&key) {
            return id;
        }
        let id = self.schedule(Job::Wanted(key.clone()));
        self.numbers.insert(key, id);
        id
    }

    /// The generic code for a key, and its type arguments.
    fn write(&self, key: Key, types: &mut Types) -> (Function, TypeList) {
        let function = match key {
            Key::Instance(used, place) => {
                let mut function =
                    translate::function(self.analysis, types, used.function, self.extras);
                function.name = self.instance_name(&used, types);
                function.caller = function.span.is_none().then_some(place);
                return (function, used.types);
            }
            Key::Wrapper(used, place) => {
                let name = format!("{}.closure", self.instance_name(&used, types));
                let ty =
                    types.substitute(self.analysis.typing.signatures[used.function], &used.types);
                let call = |out: &mut Builder, arguments: &[Atom]| out.call(used, arguments, true);
                Function { caller: Some(place), ..self.closure(name, ty, types, call) }
            }
            Key::Constructor(ty, variant) => {
                self.closure(String::new(), ty, types, |out, fields| {
                    let made = out.function.result;
                    let type_name = out.types.show(made, &out.analysis.ast, &[]);
                    out.function.name = format!("{type_name}.variant{variant}");
                    out.value(Op::Construct(variant), made, fields)
                })
            }
            Key::Derived(operation, ty) => derive::function(self.analysis, types, operation, ty),
        };
        (function, TypeList::new())
    }

    /// `Stack.push[int]`
    fn instance_name(&self, used: &Use, types: &Types) -> String {
        let ast = &self.analysis.ast;
        let mut name = ast.function_name(used.function).to_owned();
        if let Some(owner) = self.analysis.scopes.owners.get(&used.function) {
            name = format!("{}.{name}", owner.constructor.name(ast));
        }
        let arguments = Vec::from_iter(used.types.iter().map(|&ty| types.show(ty, ast, &[])));
        if arguments.is_empty() { name } else { format!("{name}[{}]", arguments.join(", ")) }
    }

    /// A closure of a function type that captures nothing, and returns what `body` gives.
    fn closure(
        &self,
        name: String,
        ty: Type,
        types: &mut Types,
        body: impl FnOnce(&mut Builder, &[Atom]) -> Atom,
    ) -> Function {
        let (_, mut parameters) = types.open(ty);
        let result = parameters.pop().expect("a function has a result");
        let mut out = Builder::new(self.analysis, types, Function::new(name, result));
        out.function.closure = Some(Closure::default());
        let arguments = Vec::from_iter(parameters.into_iter().map(|ty| out.parameter(ty)));
        let value = body(&mut out, &arguments);
        out.end(Op::Return, &[value]);
        out.function
    }

    fn instantiate(
        &mut self,
        mut function: Function,
        arguments: &[Type],
        types: &mut Types,
    ) -> Function {
        function.result = types.substitute(function.result, arguments);
        for local in &mut function.locals {
            local.ty = types.substitute(local.ty, arguments);
        }
        let code = std::mem::take(&mut function.code);
        let mut out = Builder::new(self.analysis, types, function);
        for statement in code {
            self.resolve(statement, arguments, &mut out);
        }
        out.function
    }

    /// Writes a statement, or what stands for it if it is generic.
    fn resolve(&mut self, statement: Statement, arguments: &[Type], out: &mut Builder) {
        let Statement { op: Op::Generic(generic), result, operands, site } = statement else {
            return out.function.code.push(statement);
        };
        let start = out.function.code.len();
        let ty = result.map_or(Type::UNIT, |result| out.function.locals[result].ty);
        out.site = site;
        let value = self.expand(generic, &operands, ty, arguments, out);

        let mut expansion = out.function.code.split_off(start);
        if let Some(result) = result {
            match expansion.last_mut().filter(|last| last.result.map(Atom::Local) == Some(value)) {
                Some(last) => last.result = Some(result),
                None => expansion.push(Statement::new(Op::Copy, Some(result), &[value], site)),
            }
        }
        // An expansion may be generic in its turn, as when `==` becomes a call of the prelude.
        for statement in expansion {
            self.resolve(statement, arguments, out);
        }
    }

    /// Writes what a generic operation means here, and gives its value, which is of the type `ty`.
    fn expand(
        &mut self,
        generic: Generic,
        operands: &[Atom],
        ty: Type,
        arguments: &[Type],
        out: &mut Builder,
    ) -> Atom {
        let op = match generic {
            Generic::Operator(op) => return overloads::binary(out, op, operands[0], operands[1]),
            Generic::Negate => return overloads::negate(out, operands[0]),
            Generic::Interpolate => return overloads::interpolate(out, operands[0], operands[1]),
            Generic::Derived(operation) => {
                if let Some(value) = overloads::derived(out, operation, operands[0], operands[1]) {
                    return value;
                }
                let function = self.function_for(Key::Derived(operation, out.type_of(operands[1])));
                Op::Call { function: Some(function), is_tail: false }
            }
            Generic::Call { function, is_tail } => {
                let used = concrete(*function, arguments, out.types);
                let place = match self.roles.of(self.analysis, used.function) {
                    Role::Builtin => return builtins::call(out, used.function, operands, ty),
                    Role::MayFail => self.place(out),
                    Role::Ordinary => Place::NOWHERE,
                };
                Op::Call { function: Some(self.function_for(Key::Instance(used, place))), is_tail }
            }
            Generic::FunctionValue(function) => {
                let used = concrete(*function, arguments, out.types);
                let place = match self.roles.of(self.analysis, used.function) {
                    Role::Builtin | Role::MayFail => self.place(out),
                    Role::Ordinary => Place::NOWHERE,
                };
                Op::Lambda(self.function_for(Key::Wrapper(used, place)))
            }
            Generic::VariantFunction(variant) => {
                Op::Lambda(self.function_for(Key::Constructor(ty, variant)))
            }
            Generic::Lambda(mut code) => {
                code.name = format!("{}.{}", brief(&out.function.name, 100), code.name);
                code.caller = out.function.caller;
                Op::Lambda(self.schedule(Job::Translated(*code, arguments.into())))
            }
        };
        out.value(op, ty, operands)
    }

    /// Where an error of the current statement is reported.
    fn place(&mut self, out: &Builder) -> Place {
        out.function.place_of(out.site, &mut self.places, self.sources)
    }
}

/// A use in generic code, with the type arguments of that code put in.
fn concrete(mut used: Use, arguments: &[Type], types: &mut Types) -> Use {
    for ty in &mut used.types {
        *ty = types.substitute(*ty, arguments);
    }
    used
}
