//! From the decorated AST to the IR.
//!
//! Lowering starts at `main`. Each function that is called, with each list of type arguments, becomes
//! a job of its own, and so does each lambda and each type that is printed, compared or hashed.

mod builder;
mod builtins;
mod calls;
mod closures;
mod collections;
mod derive;
mod exprs;
mod loops;
mod operators;
mod patterns;
mod shapes;
mod values;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::builder::Builder;
use self::shapes::Shapes;
use super::places::Places;
use super::{
    Data, DataId, Function, FunctionId, GlobalId, Kind, Op, Operand, Operands, Options, Place,
    Program, Register,
};
use crate::semantics::types::{Type, TypeList};
use crate::semantics::{Analysis, VariableId};
use crate::source::{Sources, Span};
use crate::syntax::ast;

/// The words of one value of the language.
type Value = Operands;

/// Where a variable's value is.
#[derive(Clone)]
enum Local {
    Fixed(Value),
    Mutable(SmallVec<[Register; 2]>),
    /// In a record, because a closure shares it.
    Cell(Operand),
}

/// A word of a global: one that never changes and is a constant takes no memory.
#[derive(Clone, Copy)]
enum GlobalWord {
    Constant(Operand),
    Stored(GlobalId),
}

/// A function of the source, as it is compiled for one kind of call.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Instance {
    function: ast::FunctionId,
    types: TypeList,
    /// For a prelude function that can fail: the call that its errors are placed at.
    place: Place,
    /// The parameters that are closures whose code is known, by position.
    known: Vec<(usize, FunctionId)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Instance(Instance),
    /// A closure that calls a top-level function.
    Wrapper(Instance),
    /// A closure that makes a variant, and the closure's type.
    Constructor(u32, Type),
    Derived(derive::Operation, Type),
}

enum Job {
    Keyed(Key),
    Lambda(closures::Lambda),
}

struct Lowerer<'a> {
    analysis: &'a Analysis,
    sources: &'a Sources,
    options: Options,
    shapes: Shapes<'a>,
    program: Program,
    places: Places,
    functions: FxHashMap<Key, FunctionId>,
    jobs: VecDeque<(FunctionId, Job)>,
    /// For each lambda, how many specialisations for known closures led to it.
    generations: FxHashMap<FunctionId, u32>,
    globals: FxHashMap<VariableId, Vec<GlobalWord>>,
    data: FxHashMap<Vec<u8>, DataId>,
    roles: FxHashMap<ast::FunctionId, builtins::Role>,

    // These belong to the function that is being lowered.
    out: Builder,
    context: Context,
}

#[derive(Default)]
struct Context {
    id: Option<FunctionId>,
    /// What its type parameters stand for.
    types: TypeList,
    /// None in the user's code. In the prelude's, where its errors are placed.
    caller: Option<Place>,
    /// In the prelude, whether this is inside `_checked(…)`.
    is_checked: bool,
    generation: u32,
    result: Option<Type>,
    locals: FxHashMap<VariableId, Local>,
    /// Where a call of itself in tail position jumps to.
    start: Option<super::Label>,
    /// Where `break` and `continue` go, for each loop.
    loops: FxHashMap<ast::ExprId, (super::Label, super::Label)>,
    /// The arrays and maps of the enclosing comprehensions, innermost last.
    collecting: Vec<(Type, Operand)>,
    /// The end of the scope of a variable that is declared now.
    scope_end: u32,
}

pub fn program(analysis: &Analysis, sources: &Sources, options: Options) -> Program {
    let mut lowerer = Lowerer {
        analysis,
        sources,
        options,
        shapes: Shapes::new(analysis),
        program: Program::default(),
        places: Places::default(),
        functions: FxHashMap::default(),
        jobs: VecDeque::new(),
        generations: FxHashMap::default(),
        globals: FxHashMap::default(),
        data: FxHashMap::default(),
        roles: FxHashMap::default(),
        out: Builder::default(),
        context: Context::default(),
    };
    lowerer.entry();
    while let Some((id, job)) = lowerer.jobs.pop_front() {
        lowerer.begin(id);
        match job {
            Job::Keyed(Key::Instance(instance)) => lowerer.instance(&instance),
            Job::Keyed(Key::Wrapper(instance)) => lowerer.wrapper(&instance),
            Job::Keyed(Key::Constructor(variant, ty)) => lowerer.constructor(variant, ty),
            Job::Keyed(Key::Derived(operation, ty)) => lowerer.derived(operation, ty),
            Job::Lambda(lambda) => lowerer.lambda_body(lambda),
        }
        lowerer.program.functions[id] = std::mem::take(&mut lowerer.out.function);
    }
    Program { places: lowerer.places.table, ..lowerer.program }
}

impl<'a> Lowerer<'a> {
    fn ast(&self) -> &'a ast::Ast {
        &self.analysis.ast
    }

    fn begin(&mut self, id: FunctionId) {
        self.out = Builder::default();
        self.context = Context { id: Some(id), ..Context::default() };
    }

    fn entry(&mut self) {
        let id = self.program.functions.push(Function::default());
        self.begin(id);
        self.out.function.name = "<start>".into();
        for &global in self.analysis.modules.iter().flat_map(|module| &module.items.globals) {
            self.expr(global);
        }
        let main = self.analysis.main.expect("a program without errors has a `main`");
        self.out.span = Span::default();
        self.call_function(main, &[], &[], Span::default(), false);
        self.out.end(Op::Return, &[]);
        self.program.functions[id] = std::mem::take(&mut self.out.function);
    }

    fn schedule(&mut self, job: Job) -> FunctionId {
        let id = self.program.functions.push(Function::default());
        self.jobs.push_back((id, job));
        id
    }

    /// The function for a key, which is scheduled if it is new.
    fn function_for(&mut self, key: Key) -> FunctionId {
        self.functions.get(&key).copied().unwrap_or_else(|| {
            let id = self.schedule(Job::Keyed(key.clone()));
            self.functions.insert(key, id);
            id
        })
    }

    /// A type of the source, with the current type arguments in it.
    fn concrete(&mut self, ty: Type) -> Type {
        self.shapes.types.substitute(ty, &self.context.types)
    }

    fn type_of(&mut self, expr: ast::ExprId) -> Type {
        self.concrete(self.analysis.typing.exprs[expr])
    }

    fn type_name(&self, ty: Type) -> String {
        self.shapes.types.show(ty, self.ast(), &[])
    }

    /// Where an error at `span` is reported.
    fn place(&mut self, span: Span) -> Place {
        self.context.caller.unwrap_or_else(|| self.places.add(self.sources, span))
    }

    /// The same, or none if this is trusted code.
    fn check_at(&mut self, span: Span) -> Option<Place> {
        (self.context.caller.is_none() || self.context.is_checked).then(|| self.place(span))
    }

    fn constant_data(&mut self, bytes: Vec<u8>, description: impl FnOnce() -> String) -> Operand {
        let add = |bytes: &Vec<u8>| {
            self.program.data.push(Data { bytes: bytes.clone(), description: description() })
        };
        Operand::Data(*self.data.entry(bytes).or_insert_with_key(add))
    }

    fn text(&mut self, text: &str) -> Value {
        let description = || format!("{:?}", crate::source::brief(text, 40));
        [
            self.constant_data(crate::runtime::text::literal(text), description),
            Operand::int(text.chars().count() as i64),
        ]
        .into()
    }

    /// Stands in for a value that is never used.
    fn zeros(&mut self, ty: Type) -> Value {
        self.shapes.of(ty).words.iter().map(|&kind| Operand::Constant(kind, 0)).collect()
    }

    fn kinds(&mut self, ty: Type) -> SmallVec<[Kind; 8]> {
        self.shapes.of(ty).words.iter().copied().collect()
    }
}
