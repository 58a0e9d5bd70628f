//! The bytecode for the instructions inside a block.

use super::{Code, Compiler, DirectCall, RETURNED};
use crate::interpreter::bytecode::{Part, Slot};
use crate::interpreter::divisor::Divisor;
use crate::interpreter::selection::Step;
use crate::ir::{BinaryOp, Callee, Element, Kind, Op, Operand, Register, UnaryOp};
use crate::runtime::array::Array;
use crate::runtime::heap::Layout;

const LENGTH: u32 = std::mem::offset_of!(Array, length) as u32;

fn part(word: Element) -> Part {
    Part { stride: word.stride as u8, offset: word.offset as u8 }
}

impl Compiler<'_> {
    pub(super) fn step(&mut self, step: &Step) {
        let operands = &step.instruction.operands[..];
        let results = self.result_slots(&step.instruction.results);
        let to = results[0];
        let place = step.check.unwrap_or(step.instruction).place.0;
        let has_barrier = step.instruction.needs_write_barrier();
        let code = match step.instruction.op {
            Op::Copy | Op::Unary(UnaryOp::Bits) => return self.assign(to, operands[0]),
            Op::Unary(op) => Code::Unary { op, to, a: self.slot(operands[0]), place },
            Op::Binary(op) if let Some(product) = step.product => {
                let a = self.slot(operands[usize::from(step.is_product(operands[0]))]);
                let [b, c] = self.slots_of(&product.operands);
                Code::AddProduct { to, a, b, c, subtracts: op == BinaryOp::FloatSubtract }
            }
            Op::Binary(op) => self.binary(op, to, operands, place),
            Op::Compare(comparison) => {
                let on_floats = self.function.kind(operands[0]) == Kind::Float;
                let [a, b] = self.slots_of(operands);
                Code::Compare { comparison, on_floats, to, a, b }
            }

            Op::New(_, layout) => {
                Code::New { to, pool: self.pool(layout), words: self.list(operands) }
            }
            Op::Load(field) => {
                Code::Load { to, record: self.slot(operands[0]), offset: field.offset }
            }
            Op::Store(field) => self.store(operands, field.offset, has_barrier),
            Op::LoadGlobal(global) => Code::LoadGlobal { to, global: self.globals.words[global] },
            Op::StoreGlobal(global) => Code::StoreGlobal {
                global: self.globals.words[global],
                from: self.slot(operands[0]),
            },

            Op::Length(_) => Code::Load { to, record: self.slot(operands[0]), offset: LENGTH },
            Op::SetLength(_) => self.store(operands, LENGTH, false),
            Op::Grow(_, element) => Code::Grow { to, array: self.slot(operands[0]), element },
            Op::LoadElement(word) => {
                let array = self.slot(operands[0]);
                let (index, index_is_constant) = self.slot_or_constant(operands[1]);
                Code::LoadElement { to, array, index, index_is_constant, part: part(word), place }
            }
            Op::StoreElement(word) => {
                let [array, index] = self.slots_of(operands);
                let (from, from_is_constant) = self.slot_or_constant(operands[2]);
                let part = part(word);
                Code::StoreElement {
                    array,
                    index,
                    from,
                    from_is_constant,
                    has_barrier,
                    part,
                    place,
                }
            }
            Op::CheckIndex => {
                let [index, length] = self.slots_of(operands);
                Code::CheckIndex { index, length, place }
            }
            Op::CharacterAt => {
                let [buffer, index] = self.slots_of(operands);
                let length = step.check.map_or(0, |check| self.slot(check.operands[1]));
                Code::Character {
                    to,
                    buffer,
                    index,
                    is_checked: step.check.is_some(),
                    length,
                    place,
                }
            }

            Op::Call(callee) => {
                return self.call(callee, operands, Some(&step.instruction.results));
            }
            Op::Runtime(routine) => {
                Code::Runtime { routine, arguments: self.list(operands), results }
            }
            // No debugger follows the interpreter.
            Op::DebugValue(_) => return,
        };
        self.emit(code);
    }

    fn binary(&mut self, op: BinaryOp, to: Slot, operands: &[Operand], place: u32) -> Code {
        let first = usize::from(op.is_commutative() && operands[0].constant().is_some());
        let a = self.slot(operands[first]);
        let (b, b_is_constant): (i64, _) = self.slot_or_constant(operands[1 - first]);
        match op {
            BinaryOp::Divide | BinaryOp::Remainder
                if b_is_constant && let Some(divisor) = Divisor::new(b) =>
            {
                Code::DivideBy { to, a, divisor, gives_remainder: op == BinaryOp::Remainder }
            }
            // There are more superinstructions for the sum.
            BinaryOp::WrappingSubtract if b_is_constant => Code::Binary {
                op: BinaryOp::WrappingAdd,
                to,
                a,
                b: b.wrapping_neg(),
                b_is_constant,
                place,
            },
            _ => Code::Binary { op, to, a, b, b_is_constant, place },
        }
    }

    /// The slots of the first few operands.
    pub(super) fn slots_of<const COUNT: usize>(&mut self, operands: &[Operand]) -> [Slot; COUNT] {
        std::array::from_fn(|index| self.slot(operands[index]))
    }

    fn store(&mut self, operands: &[Operand], offset: u32, has_barrier: bool) -> Code {
        let [record, from] = self.slots_of(operands);
        Code::Store { record, offset, from, has_barrier }
    }

    fn pool(&mut self, layout: Layout) -> u32 {
        let pools = &mut self.out.pools;
        if !pools.contains(&layout) {
            pools.push(layout);
        }
        pools.iter().position(|&other| other == layout).expect("it is there now") as u32
    }

    /// A tail call has no results of its own.
    pub(super) fn call(
        &mut self,
        called: Callee,
        operands: &[Operand],
        results: Option<&[Register]>,
    ) {
        let is_closure = called == Callee::Indirect;
        let arguments = self.list(&operands[usize::from(is_closure)..]);
        let callee = match called {
            Callee::Indirect => self.slot(operands[0]) as i32,
            Callee::Direct(function) => {
                self.calls.push(DirectCall { at: self.out.code.len(), function });
                0
            }
        };
        let frame = self.top() + 1;
        let Some(results) = results else {
            return self.emit(Code::TailCall { callee, is_closure, arguments, frame });
        };
        self.emit(Code::Call {
            callee,
            is_closure,
            arguments,
            frame,
            results: self.result_slots(results),
        });
        for (global, &result) in (self.globals.first_spare..).zip(results.iter().skip(RETURNED)) {
            self.emit(Code::LoadGlobal { to: self.slots.of[result], global });
        }
    }
}
