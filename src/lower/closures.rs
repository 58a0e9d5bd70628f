//! Closure conversion: afterwards no function has a free variable.
//!
//! A lambda becomes a *closure*: its code, and an *environment* with the values that it captures. The code
//! takes the environment as one more parameter, and starts by unpacking it.
//!
//! Copying a value is right only if the variable never changes. So a captured variable that is assigned
//! lives in a *cell* on the heap, and what is copied is the cell. This is called assignment conversion.
//!
//! What is known when compiling is not stored: a constant is made again inside the lambda, and of a closure
//! with known code only the environment is kept. So one nested function can call another directly.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::typed::{Atom, Function, Local, Op, Program, Site, Statement, Storage};
use crate::ir::FunctionId;
use crate::semantics::types::Type;

pub fn convert(program: &mut Program) {
    // A lambda comes after the function that it is in, so its captures are decided by the time it is met.
    let mut captures = FxHashMap::default();
    for (id, function) in program.functions.iter_mut_enumerated() {
        let code = std::mem::take(&mut function.code);
        let own = captures.remove(&id).unwrap_or_default();
        let site = code[0].site;
        let known = FxHashMap::default();
        let mut converter = Converter { function, site, known, captures: &mut captures };
        converter.unpack_environment(id, own);
        for statement in code {
            converter.statement(statement);
        }
    }
}

/// What is known of the value of a local that is assigned only once.
#[derive(Clone)]
enum Known {
    Nothing,
    Constant(Atom),
    Text(Rc<str>),
    Closure { code: FunctionId, environment: Option<Atom> },
}

struct Converter<'a> {
    function: &'a mut Function,
    /// That of the statement that is being converted.
    site: Site,
    known: FxHashMap<Local, Known>,
    /// For each lambda, what is known of each variable that it captures.
    captures: &'a mut FxHashMap<FunctionId, Vec<Known>>,
}

impl Converter<'_> {
    fn statement(&mut self, statement: Statement) {
        self.site = statement.site;
        let Statement { result, ref operands, .. } = statement;
        let is_cell = |local: Local| self.function.locals[local].storage == Storage::Cell;
        match (&statement.op, result) {
            (Op::Declare, Some(cell)) if is_cell(cell) => self.write(Op::NewCell, result, operands),
            (Op::Copy, Some(cell)) if is_cell(cell) => {
                self.write(Op::StoreCell, None, &[Atom::Local(cell), operands[0]])
            }
            (Op::Copy, _) if operands[0].local().is_some_and(is_cell) => {
                self.write(Op::LoadCell, result, operands)
            }
            (&Op::Lambda(code), Some(closure)) => self.pack_environment(closure, code, operands),
            (Op::Text(text), Some(local)) => self.define(local, Known::Text(text.clone())),
            _ => self.function.code.push(statement),
        }
    }

    /// Makes the closure of a lambda, where the lambda is written.
    fn pack_environment(&mut self, closure: Local, code: FunctionId, captured: &[Atom]) {
        let known = Vec::from_iter(captured.iter().map(|&atom| self.known_of(atom)));
        let mut stored = Vec::new();
        for (&atom, known) in captured.iter().zip(&known) {
            match known {
                Known::Nothing => stored.push(atom),
                Known::Closure { environment, .. } => stored.extend(environment),
                Known::Constant(_) | Known::Text(_) => {}
            }
        }
        let mut environment = None;
        if !stored.is_empty() {
            let local = self.new_environment();
            self.write(Op::Environment, Some(local), &stored);
            environment = Some(Atom::Local(local));
        }
        self.define(closure, Known::Closure { code, environment });
        self.captures.insert(code, known);
    }

    /// If the function is a lambda, gives it its environment, and has it start by getting what it captures.
    fn unpack_environment(&mut self, id: FunctionId, known: Vec<Known>) {
        let Some(mut closure) = self.function.closure.take() else { return };
        let parameter = self.new_environment();
        self.function.locals[parameter].name = Some("environment".into());
        self.function.parameters.push(parameter);

        let mut stored = Vec::new();
        let mut unpack = |this: &mut Self, local: Local| {
            this.write(Op::Captured(stored.len()), Some(local), &[Atom::Local(parameter)]);
            stored.push(local);
        };
        for (&local, known) in closure.captured.iter().zip(known) {
            match known {
                Known::Nothing => unpack(self, local),
                Known::Closure { code, environment: Some(_) } => {
                    let inner = self.new_environment();
                    unpack(self, inner);
                    self.define(
                        local,
                        Known::Closure { code, environment: Some(Atom::Local(inner)) },
                    );
                }
                constant => self.define(local, constant),
            }
        }
        if let Some(itself) = closure.itself {
            let environment = (!stored.is_empty()).then_some(Atom::Local(parameter));
            self.define(itself, Known::Closure { code: id, environment });
        }
        closure.captured = stored;
        self.function.closure = Some(closure);
    }

    fn known_of(&self, atom: Atom) -> Known {
        match atom {
            Atom::Local(local) => self.known.get(&local).cloned().unwrap_or(Known::Nothing),
            constant => Known::Constant(constant),
        }
    }

    /// Gives a local a known value.
    fn define(&mut self, local: Local, known: Known) {
        let result = Some(local);
        match &known {
            Known::Nothing => unreachable!("only what is known can be made again"),
            Known::Constant(constant) => self.write(Op::Copy, result, &[*constant]),
            Known::Text(text) => self.write(Op::Text(text.clone()), result, &[]),
            Known::Closure { code, environment } => {
                self.write(Op::Closure(*code), result, environment.as_slice())
            }
        }
        self.known.insert(local, known);
    }

    fn new_environment(&mut self) -> Local {
        self.function.new_local(Type::UNIT, Storage::Environment)
    }

    fn write(&mut self, op: Op, result: Option<Local>, operands: &[Atom]) {
        self.function.code.push(Statement::new(op, result, operands, self.site));
    }
}
