//! Writing one function's basic blocks.
//!
//! An operator on constants is folded as it is written, so that a constant global or element is seen to be
//! one. Code that cannot be reached is dropped.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::shapes::Word;
use crate::ir::{
    BinaryOp, BlockId, Comparison, ENTRY_BLOCK, Edge, Function, Instruction, Kind, Op, Operand,
    Operands, Place, Register, RegisterInfo, Routine, Terminator, UnaryOp,
};
use crate::source::Span;

pub type Registers = SmallVec<[Register; 2]>;

pub struct Builder {
    pub function: Function,
    /// The source of what is written next.
    pub span: Span,
    /// None after a terminator.
    current: Option<BlockId>,
    /// The blocks that have been begun.
    order: Vec<BlockId>,
    targeted: FxHashSet<BlockId>,
}

pub fn operands(registers: &[Register]) -> Operands {
    registers.iter().map(|&register| register.into()).collect()
}

impl Builder {
    pub fn new(mut function: Function) -> Builder {
        let entry = function.new_block("entry");
        let targeted = FxHashSet::default();
        Builder {
            function,
            span: Span::default(),
            current: Some(entry),
            order: vec![entry],
            targeted,
        }
    }

    pub fn finish(mut self) -> Function {
        self.function.arrange_blocks(&self.order);
        self.function.renumber();
        self.function
    }

    pub fn is_dead(&self) -> bool {
        self.current.is_none()
    }

    pub fn registers(&mut self, words: &[Word]) -> Registers {
        let info = |word: &Word| RegisterInfo { kind: word.kind, object: word.object, name: None };
        words.iter().map(|word| self.function.registers.push(info(word))).collect()
    }

    pub fn parameters(&mut self, words: &[Word]) -> Operands {
        let registers = self.registers(words);
        self.function.blocks[ENTRY_BLOCK].parameters.extend_from_slice(&registers);
        operands(&registers)
    }

    // Instructions.

    fn push(&mut self, op: Op, results: &[Register], operands: &[Operand], place: Place) {
        if let Some(block) = self.current {
            let instruction = Instruction::new(op, results, operands, self.span);
            self.function.blocks[block].instructions.push(Instruction { place, ..instruction });
        }
    }

    /// An instruction that may fail at this place, and its results.
    pub fn checked(
        &mut self,
        op: Op,
        results: &[Word],
        given: &[Operand],
        place: Place,
    ) -> Operands {
        if let Some(constant) = op.fold(given) {
            return Operands::from_slice(&[constant]);
        }
        let registers = self.registers(results);
        self.push(op, &registers, given, place);
        if op.effects().never_returns {
            self.end(Terminator::Unreachable);
        }
        operands(&registers)
    }

    pub fn words(&mut self, op: Op, results: &[Word], operands: &[Operand]) -> Operands {
        self.checked(op, results, operands, Place::NOWHERE)
    }

    pub fn word(&mut self, op: Op, result: impl Into<Word>, operands: &[Operand]) -> Operand {
        self.words(op, &[result.into()], operands)[0]
    }

    pub fn effect(&mut self, op: Op, operands: &[Operand]) {
        self.words(op, &[], operands);
    }

    pub fn runtime(
        &mut self,
        routine: Routine,
        results: &[Word],
        operands: &[Operand],
    ) -> Operands {
        self.words(Op::Runtime(routine), results, operands)
    }

    pub fn int(&mut self, op: BinaryOp, a: Operand, b: Operand) -> Operand {
        self.word(Op::Binary(op), Kind::Int, &[a, b])
    }

    pub fn compare(&mut self, comparison: Comparison, a: Operand, b: Operand) -> Operand {
        self.word(Op::Compare(comparison), Kind::Bool, &[a, b])
    }

    pub fn bits(&mut self, word: Operand) -> Operand {
        self.word(Op::Unary(UnaryOp::Bits), Kind::Int, &[word])
    }

    pub fn assign(&mut self, registers: &[Register], value: &[Operand]) {
        for (&to, &from) in registers.iter().zip(value) {
            self.push(Op::Copy, &[to], &[from], Place::NOWHERE);
        }
    }

    // Blocks.

    /// Goes on in `block`, into which the code before it falls.
    pub fn begin(&mut self, block: BlockId) {
        self.jump(block);
        if self.targeted.contains(&block) {
            self.current = Some(block);
            self.order.push(block);
        }
    }

    pub fn end(&mut self, mut terminator: Terminator) {
        let Some(block) = self.current.take() else { return };
        terminator.fold();
        self.targeted.extend(terminator.edges().map(|edge| edge.target));
        self.function.blocks[block].terminator = terminator;
        self.function.blocks[block].end = self.span;
    }

    pub fn jump(&mut self, target: BlockId) {
        self.end(Terminator::Jump(Edge::to(target)));
    }

    pub fn branch(&mut self, condition: Operand, then: BlockId, otherwise: BlockId) {
        let then = Edge::to(then);
        let otherwise = Edge::to(otherwise);
        self.end(Terminator::Branch { condition, then, otherwise });
    }

    pub fn switch(&mut self, value: Operand, cases: Vec<(i64, BlockId)>, default: BlockId) {
        let cases = cases.into_iter().map(|(case, target)| (case, Edge::to(target))).collect();
        self.end(Terminator::Switch { value, cases, default: Edge::to(default) });
    }

    /// Has what `inside` writes run only if the condition holds.
    pub fn when(&mut self, condition: Operand, inside: impl FnOnce(&mut Builder)) {
        let then = self.function.new_block("then");
        let end = self.function.new_block("end");
        self.branch(condition, then, end);
        self.begin(then);
        inside(self);
        self.begin(end);
    }
}
