//! The instructions for each kind of statement.

use super::{Layouter, Value, one, shapes};
use crate::ir::{self, Callee, Operand, Place, Routine, Terminator};
use crate::lower::typed::{Atom, Op, Statement, Watched};
use crate::semantics::types::Type;

impl Layouter<'_, '_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        match (&statement.op, statement.result, &statement.operands[..]) {
            (&Op::ArrayLiteral(length), Some(literal), _) => self.begin_literal(literal, length),
            (&Op::Initialise(index), _, &[Atom::Local(literal), element]) => {
                let value = self.snapshot(element);
                self.initialise(literal, index, &value);
            }
            (_, Some(result), _) => {
                let value = self.operation(statement, self.source.locals[result].ty);
                self.set(result, value);
            }
            (_, None, _) => {
                self.operation(statement, Type::UNIT);
            }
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

            Op::NewArray => one(self.new_array(Routine::ArrayNew, ty, &words)),
            Op::Repeat => one(self.repeat(ty, words[0], &words[1..])),
            Op::Length => one(self.length(subject, &words)),
            Op::IsCheapToStore => one(self.is_cheap_to_store(subject)),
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

    pub(super) fn routine(&mut self, routine: Routine, ty: Type, words: &[Operand]) -> Value {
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
    pub(super) fn describe(&mut self, watched: Watched, ty: Type) -> Option<ir::Variable> {
        let ident = self.shared.analysis.names.variables[watched.variable].ident;
        [Type::INT, Type::FLOAT, Type::BOOL, Type::CHAR].contains(&ty).then(|| ir::Variable {
            name: self.shared.analysis.ast.names[ident.name].into(),
            kind: self.shared.shapes.of(ty).words[0].kind,
            declared: ident.span,
            scope: watched.scope,
            is_parameter: watched.is_parameter,
        })
    }
}
