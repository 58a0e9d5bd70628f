//! Layout: from typed code to the IR, in which every value is a few machine words.
//!
//! `shapes` decides what those words are for each type. The rest goes through a function statement by
//! statement: `records` builds tuples, structs and variants and takes them apart, `sequences` does the same
//! for arrays and strings, `environments` for closures, and `globals` for global variables.
//!
//! A local that is assigned once is only a name for its words, so a small tuple costs no instruction. Any
//! other local gets registers that are assigned several times, which SSA construction then sees to.

mod builder;
mod environments;
mod globals;
mod records;
mod sequences;
mod shapes;

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use self::builder::{Builder, Registers, operands};
use self::globals::GlobalWord;
use self::shapes::{Fields, Shapes, Word};
use super::typed::{self, Atom, Label, Local, Op, Site, Statement, Storage, Watched};
use crate::ir::{
    self, BlockId, Callee, DataId, Kind, Operand, Operands, Place, Places, Routine, Terminator,
};
use crate::semantics::types::Type;
use crate::semantics::{Analysis, VariableId};
use crate::source::Sources;

/// The words of one value of the language.
type Value = Operands;

fn one(word: Operand) -> Value {
    Value::from_slice(&[word])
}

pub fn program(
    program: typed::Program,
    analysis: &Analysis,
    sources: &Sources,
    debug: bool,
) -> ir::Program {
    let mut shared = Shared {
        analysis,
        sources,
        debug,
        shapes: Shapes::new(analysis, program.types),
        places: program.places,
        program: ir::Program::default(),
        globals: FxHashMap::default(),
        data: FxHashMap::default(),
    };
    // The entry comes first, so the other functions know which globals are constants.
    for function in program.functions {
        let function = Layouter::new(&mut shared, &function).function();
        shared.program.functions.push(function);
    }
    ir::Program { places: shared.places.table, ..shared.program }
}

/// What lasts from one function to the next.
struct Shared<'a> {
    analysis: &'a Analysis,
    sources: &'a Sources,
    debug: bool,
    shapes: Shapes<'a>,
    places: Places,
    program: ir::Program,
    globals: FxHashMap<VariableId, Vec<GlobalWord>>,
    data: FxHashMap<Vec<u8>, DataId>,
}

/// Where a local's value is.
#[derive(Clone)]
enum Home {
    /// Its one assignment is still to come.
    Pending,
    Fixed(Value),
    Mutable(Registers),
}

struct Layouter<'a, 'b> {
    shared: &'b mut Shared<'a>,
    source: &'b typed::Function,
    out: Builder,
    /// That of the current statement.
    site: Site,
    homes: IndexVec<Local, Home>,
    blocks: IndexVec<Label, BlockId>,
    /// The table of constants of each long array literal.
    tables: FxHashMap<Local, DataId>,
    /// The number of each variable that a debugger is told of.
    watched: FxHashMap<VariableId, usize>,
    /// If the function is a closure, how its environment holds what it captures.
    environment: Option<Rc<Fields>>,
}

impl<'a, 'b> Layouter<'a, 'b> {
    fn new(shared: &'b mut Shared<'a>, source: &'b typed::Function) -> Self {
        let mut out = Builder::new(ir::Function::named(source.name.clone()));
        out.function.span = source.span;
        out.function.is_closure = source.closure.is_some();
        out.function.results =
            shared.shapes.of(source.result).words.iter().map(|word| word.kind).collect();
        let blocks = source.labels.iter().map(|name| out.function.new_block(name)).collect();
        Layouter {
            shared,
            source,
            out,
            site: Site::default(),
            homes: index_vec![Home::Pending; source.locals.len()],
            blocks,
            tables: FxHashMap::default(),
            watched: FxHashMap::default(),
            environment: None,
        }
    }

    fn function(mut self) -> ir::Function {
        for &parameter in &self.source.parameters {
            let words = self.words_of(parameter);
            let value = self.out.parameters(&words);
            self.set(parameter, value);
        }
        if let Some(closure) = &self.source.closure {
            self.environment = Some(Rc::new(self.environment_of(&closure.captured)));
        }
        self.find_mutable_locals();
        for statement in &self.source.code {
            self.site = statement.site;
            self.out.span = statement.site.span;
            match statement.op {
                Op::Label(label) => self.out.begin(self.blocks[label]),
                _ if self.out.is_dead() => {}
                _ => self.statement(statement),
            }
        }
        self.out.finish()
    }

    // Locals.

    fn find_mutable_locals(&mut self) {
        let mut assignments: IndexVec<Local, usize> = index_vec![0; self.homes.len()];
        for local in self.source.code.iter().filter_map(|statement| statement.result) {
            assignments[local] += 1;
            if assignments[local] == 2 {
                let words = self.words_of(local);
                let registers = self.out.registers(&words);
                self.name(local, &operands(&registers));
                self.homes[local] = Home::Mutable(registers);
            }
        }
    }

    fn words_of(&mut self, local: Local) -> Vec<Word> {
        let info = &self.source.locals[local];
        match info.storage {
            Storage::Value => self.shared.shapes.of(info.ty).words.clone(),
            Storage::Cell => vec![environments::cell_reference()],
            Storage::Environment => vec![Kind::Reference.into()],
        }
    }

    fn get(&mut self, atom: Atom) -> Value {
        let local = match atom {
            Atom::Local(local) => local,
            Atom::Unit => return Value::new(),
            Atom::Int(value) => return one(Operand::int(value)),
            Atom::Float(value) => return one(Operand::Constant(Kind::Float, value.to_bits())),
            Atom::Bool(value) => return one(Operand::bool(value)),
            Atom::Char(value) => return one(Operand::Constant(Kind::Small, value.into())),
        };
        match &self.homes[local] {
            Home::Pending => unreachable!("a local is assigned before it is read"),
            Home::Fixed(value) => value.clone(),
            Home::Mutable(registers) => operands(registers),
        }
    }

    /// The words of several atoms, one after the other.
    fn get_all(&mut self, atoms: &[Atom]) -> Value {
        atoms.iter().flat_map(|&atom| self.get(atom)).collect()
    }

    /// The words of an atom as they are now, which stay the same when it is assigned again.
    fn snapshot(&mut self, atom: Atom) -> Value {
        let value = self.get(atom);
        match atom {
            Atom::Local(local) if matches!(self.homes[local], Home::Mutable(_)) => {
                let words = self.words_of(local);
                let copies = self.out.registers(&words);
                self.out.assign(&copies, &value);
                operands(&copies)
            }
            _ => value,
        }
    }

    fn set(&mut self, local: Local, value: Value) {
        if let Home::Mutable(registers) = &self.homes[local] {
            return self.out.assign(registers, &value);
        }
        self.name(local, &value);
        self.homes[local] = Home::Fixed(value);
    }

    fn name(&mut self, local: Local, value: &[Operand]) {
        for register in value.iter().filter_map(|word| word.register()) {
            let name = &mut self.out.function.registers[register].name;
            if name.is_none() {
                name.clone_from(&self.source.locals[local].name);
            }
        }
    }

    // Statements.

    fn statement(&mut self, statement: &Statement) {
        let ty = statement.result.map_or(Type::UNIT, |result| self.source.locals[result].ty);
        let value = self.operation(statement, ty);
        if let Some(result) = statement.result {
            self.set(result, value);
        }
    }

    /// Gives the statement's result, which is of the type `ty`.
    fn operation(&mut self, statement: &Statement, ty: Type) -> Value {
        let atoms = &statement.operands[..];
        let subject = atoms.first().map_or(Type::UNIT, |&atom| self.source.type_of(atom));
        let words = self.get_all(atoms);
        match statement.op {
            Op::Copy | Op::Declare => self.snapshot(atoms[0]),
            Op::Text(ref text) => self.text(text),
            Op::Zero => self.zeros(ty),
            Op::Unary(op) => self.instruction(ir::Op::Unary(op), ty, &words),
            Op::Binary(op) => self.instruction(ir::Op::Binary(op), ty, &words),
            Op::Compare(op) => self.instruction(ir::Op::Compare(op), ty, &words),
            Op::LoadGlobal(variable) => self.load_global(variable, ty),

            Op::Construct(variant) => self.construct(ty, variant, words),
            Op::Field { variant, index } => self.field(subject, variant, &words, index),
            Op::Tag => one(self.tag(subject, &words)),
            Op::IsVariant(variant) => one(self.is_variant(subject, &words, variant)),

            Op::NewArray => one(self.new_array(ty, words[0])),
            Op::ArrayLiteral(length) => one(self.array_literal(statement.result, ty, length)),
            Op::Length => one(self.length(subject, &words)),
            Op::LoadElement => self.load_element(subject, &words),
            Op::Append => self.append(&words),

            Op::Runtime(routine) => self.routine(routine, ty, &words),
            Op::Call { function, is_tail } => self.call(function, is_tail, ty, words),

            Op::Environment => one(self.new_environment(atoms, &words)),
            Op::Closure(code) => {
                [Operand::Function(code), *words.first().unwrap_or(&Operand::NULL)].into()
            }
            Op::Captured(position) => self.captured(words[0], position),
            Op::NewCell => one(self.new_cell(ty, &words)),
            Op::LoadCell => self.load_cell(subject, words[0]),
            _ => {
                self.effect(statement, subject, &words);
                Value::new()
            }
        }
    }

    /// What has no result. `subject` is the type of the first operand.
    fn effect(&mut self, statement: &Statement, subject: Type, words: &[Operand]) {
        match statement.op {
            Op::DefineGlobal(variable) => self.define_global(variable, subject, words),
            Op::StoreGlobal(variable) => self.store_global(variable, subject, words),
            Op::DebugValue(watched) => self.debug_value(watched, subject, words),
            Op::SetField(index) => self.set_field(subject, words[0], index, &words[1..]),
            Op::StoreCell => self.store_cell(subject, words[0], &words[1..]),

            Op::Initialise(index) => self.initialise(statement.operands[0], index, words),
            Op::Fill => self.fill(subject, words[0], &words[1..]),
            Op::SetLength => self.out.effect(ir::Op::SetLength(shapes::owner(subject)), words),
            Op::Push => self.push(subject, words[0], &words[1..]),
            Op::Forget => self.forget(subject, words[0], words[1]),
            Op::StoreElement => {
                let check = self.check();
                self.store_element(subject, words[0], words[1], &words[2..], check)
            }
            Op::ArrayRoutine(routine) => self.array_routine(routine, subject, words),
            Op::Panic => {
                let Place(place) = self.place();
                self.out.runtime(
                    Routine::Panic,
                    &[],
                    &[Operand::int(place.into()), words[0], words[1]],
                );
            }

            Op::Jump(target) => self.out.jump(self.blocks[target]),
            Op::Branch { then, otherwise } => {
                self.out.branch(words[0], self.blocks[then], self.blocks[otherwise])
            }
            Op::Switch(ref cases, default) => {
                let cases = cases.iter().map(|&(case, target)| (case, self.blocks[target]));
                self.out.switch(words[0], cases.collect(), self.blocks[default]);
            }
            Op::SwitchVariant(ref targets) => {
                let targets = Vec::from_iter(targets.iter().map(|&target| self.blocks[target]));
                self.switch_on_variant(subject, words, &targets);
            }
            Op::Return => self.out.end(Terminator::Return(words.into())),
            Op::Unreachable => self.out.end(Terminator::Unreachable),
            _ => unreachable!("the earlier steps leave nothing else"),
        }
    }

    /// An instruction whose result is of the type `ty`.
    fn instruction(&mut self, op: ir::Op, ty: Type, words: &[Operand]) -> Value {
        let may_fail = op.effects().may_fail && op.fold(words).is_none();
        let place = if may_fail { self.place() } else { Place::NOWHERE };
        self.out.checked(op, &self.shared.shapes.of(ty).words, words, place)
    }

    fn routine(&mut self, routine: Routine, ty: Type, words: &[Operand]) -> Value {
        // `exit` may be given any type, and has no result.
        let ty = if routine.result_kinds().is_empty() { Type::UNIT } else { ty };
        self.out.runtime(routine, &self.shared.shapes.of(ty).words, words)
    }

    fn call(
        &mut self,
        function: Option<ir::FunctionId>,
        is_tail: bool,
        ty: Type,
        mut words: Value,
    ) -> Value {
        if function.is_none() {
            // The closure's environment goes after the arguments.
            let environment = words.remove(1);
            words.push(environment);
        }
        let callee = function.map_or(Callee::Indirect, Callee::Direct);
        if is_tail {
            self.out.end(Terminator::TailCall(callee, words));
            return Value::new();
        }
        self.out.words(ir::Op::Call(callee), &self.shared.shapes.of(ty).words, &words)
    }

    fn debug_value(&mut self, watched: Watched, ty: Type, words: &[Operand]) {
        let Some(variable) = self.describe(watched, ty) else { return };
        let variables = &mut self.out.function.variables;
        let index = *self.watched.entry(watched.variable).or_insert_with(|| {
            variables.push(variable);
            variables.len() - 1
        });
        self.out.effect(ir::Op::DebugValue(index), words);
    }

    /// What a debugger should know of a variable, if it is a scalar.
    fn describe(&mut self, watched: Watched, ty: Type) -> Option<ir::Variable> {
        let ident = self.shared.analysis.names.variables[watched.variable].ident;
        [Type::INT, Type::FLOAT, Type::BOOL, Type::CHAR].contains(&ty).then(|| ir::Variable {
            name: self.shared.analysis.ast.names[ident.name].into(),
            kind: self.shared.shapes.of(ty).words[0].kind,
            declared: ident.span,
            scope: watched.scope,
            is_parameter: watched.is_parameter,
        })
    }

    // Places and constants.

    /// Where an error of the current statement is reported.
    fn place(&mut self) -> Place {
        self.source.place_of(self.site, &mut self.shared.places, self.shared.sources)
    }

    /// The same, or none if the statement is trusted.
    fn check(&mut self) -> Option<Place> {
        (!self.site.is_trusted).then(|| self.place())
    }

    fn constant_data(&mut self, bytes: Vec<u8>, description: impl FnOnce() -> String) -> Operand {
        let Shared { data, program, .. } = &mut *self.shared;
        let add = |bytes: &Vec<u8>| {
            program.data.push(ir::Data { bytes: bytes.clone(), description: description() })
        };
        Operand::Data(*data.entry(bytes).or_insert_with_key(add))
    }

    fn zeros(&mut self, ty: Type) -> Value {
        let shape = self.shared.shapes.of(ty);
        shape.words.iter().map(|word| Operand::Constant(word.kind, 0)).collect()
    }
}
