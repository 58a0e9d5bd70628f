//! Writing one function's instructions. Code that cannot be reached is dropped as it is written.

use index_vec::IndexVec;
use smallvec::SmallVec;

use super::Value;
use crate::ir::{
    BinaryOp, Comparison, Function, Instruction, Kind, Label, Op, Operand, Place, Register,
    Routine, UnaryOp, optimise, routines::Effect,
};
use crate::source::Span;

#[derive(Default)]
pub struct Builder {
    pub function: Function,
    /// The source of what is written next.
    pub span: Span,
    is_dead: bool,
    is_targeted: IndexVec<Label, bool>,
}

/// A label at which several branches meet, and the registers in which each leaves its value.
pub struct Join {
    label: Label,
    registers: SmallVec<[Register; 2]>,
}

impl Builder {
    pub fn is_dead(&self) -> bool {
        self.is_dead
    }

    pub fn registers(&mut self, kinds: &[Kind]) -> SmallVec<[Register; 2]> {
        kinds.iter().map(|&kind| self.function.new_register(kind)).collect()
    }

    /// Adds parameters. They come before any other register.
    pub fn parameters(&mut self, kinds: &[Kind]) -> Value {
        self.function.parameters += kinds.len();
        self.registers(kinds).into_iter().map(Operand::from).collect()
    }

    pub fn push(&mut self, op: Op, results: &[Register], operands: &[Operand], place: Place) {
        if !self.is_dead {
            self.function
                .code
                .push(Instruction { place, ..Instruction::new(op, results, operands, self.span) });
        }
    }

    pub fn effect(&mut self, op: Op, operands: &[Operand]) {
        self.push(op, &[], operands, Place::NOWHERE);
    }

    /// An instruction with one result, which may be known at once.
    pub fn checked(&mut self, op: Op, kind: Kind, operands: &[Operand], place: Place) -> Operand {
        let result = self.function.new_register(kind);
        let instruction =
            Instruction { place, ..Instruction::new(op, &[result], operands, self.span) };
        optimise::fold(&self.function, &instruction).unwrap_or_else(|| {
            self.function.code.extend((!self.is_dead).then_some(instruction));
            result.into()
        })
    }

    pub fn word(&mut self, op: Op, kind: Kind, operands: &[Operand]) -> Operand {
        self.checked(op, kind, operands, Place::NOWHERE)
    }

    pub fn int(&mut self, op: BinaryOp, a: Operand, b: Operand) -> Operand {
        self.word(Op::Binary(op), Kind::Int, &[a, b])
    }

    pub fn compare(&mut self, op: Comparison, a: Operand, b: Operand) -> Operand {
        self.word(Op::Compare(op), Kind::Bool, &[a, b])
    }

    pub fn not(&mut self, condition: Operand) -> Operand {
        self.compare(Comparison::Equal, condition, Operand::bool(false))
    }

    pub fn bits(&mut self, word: Operand) -> Operand {
        match self.function.kind(word) {
            Kind::Int | Kind::Small => word,
            _ => self.word(Op::Unary(UnaryOp::Bits), Kind::Int, &[word]),
        }
    }

    pub fn words(&mut self, op: Op, kinds: &[Kind], operands: &[Operand]) -> Value {
        let results = self.registers(kinds);
        self.push(op, &results, operands, Place::NOWHERE);
        results.into_iter().map(Operand::from).collect()
    }

    pub fn runtime(&mut self, name: &str, kinds: &[Kind], operands: &[Operand]) -> Value {
        let routine = Routine::named(name);
        let ends = routine.effect() == Effect::Ends;
        let results = self.words(Op::Runtime(routine), if ends { &[] } else { kinds }, operands);
        if ends {
            self.end(Op::Unreachable, &[]);
        }
        results
    }

    pub fn assign(&mut self, registers: &[Register], value: &[Operand]) {
        registers
            .iter()
            .zip(value)
            .for_each(|(&to, &from)| self.push(Op::Copy, &[to], &[from], Place::NOWHERE));
    }

    /// New registers that hold a value as it is now.
    pub fn copies(&mut self, value: &[Operand]) -> SmallVec<[Register; 2]> {
        let registers: SmallVec<_> = value
            .iter()
            .map(|&word| self.function.new_register(self.function.kind(word)))
            .collect();
        self.assign(&registers, value);
        registers
    }

    pub fn label(&mut self, name: &'static str) -> Label {
        self.is_targeted.push(false);
        self.function.labels.push(name)
    }

    /// Goes on at `label`, into which the code before it falls.
    pub fn begin(&mut self, label: Label) {
        self.jump(label);
        self.is_dead = !self.is_targeted[label];
        self.effect(Op::Label(label), &[]);
    }

    pub fn end(&mut self, op: Op, operands: &[Operand]) {
        if !self.is_dead {
            op.targets().iter().for_each(|&target| self.is_targeted[target] = true);
            self.effect(op, operands);
            self.is_dead = true;
        }
    }

    pub fn jump(&mut self, target: Label) {
        self.end(Op::Jump(target), &[]);
    }

    pub fn branch(&mut self, condition: Operand, then: Label, otherwise: Label) {
        match condition.constant() {
            Some(value) => self.jump(if value != 0 { then } else { otherwise }),
            None => self.end(Op::Branch { then, otherwise }, &[condition]),
        }
    }

    /// Goes on if the condition holds, and to `otherwise` if not.
    pub fn require(&mut self, condition: Operand, otherwise: Label) {
        let then = self.label("ok");
        self.branch(condition, then, otherwise);
        self.begin(then);
    }

    pub fn join(&mut self, name: &'static str, kinds: &[Kind]) -> Join {
        Join { label: self.label(name), registers: self.registers(kinds) }
    }

    pub fn leave(&mut self, join: &Join, value: &[Operand]) {
        self.assign(&join.registers, value);
        self.jump(join.label);
    }

    pub fn meet(&mut self, join: Join) -> Value {
        self.begin(join.label);
        join.registers.into_iter().map(Operand::from).collect()
    }

    /// One of two ints, by a condition.
    pub fn select(&mut self, condition: Operand, then: Operand, otherwise: Operand) -> Operand {
        if let Some(value) = condition.constant() {
            return if value != 0 { then } else { otherwise };
        }
        let (other, join) = (self.label("else"), self.join("chosen", &[Kind::Int]));
        self.require(condition, other);
        self.leave(&join, &[then]);
        self.begin(other);
        self.leave(&join, &[otherwise]);
        self.meet(join)[0]
    }
}
