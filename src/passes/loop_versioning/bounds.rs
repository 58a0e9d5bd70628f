//! Interval arithmetic, as code that the guard runs.
//!
//! Each result is exact because the guard first makes sure that its operands are too small to overflow.

use std::ops::Range;

use crate::ir::{BinaryOp, Comparison, Function, Instruction, Kind, Op, Operand};
use crate::passes::induction::End;
use crate::source::Span;

/// Sums of numbers within ± this cannot overflow, nor can products of those below the second.
const MODEST: i64 = 1 << 60;
const MODEST_FACTOR: i64 = 1 << 30;

/// The least and the greatest value that a register takes in the loop.
#[derive(Clone, Copy, PartialEq)]
pub struct Bounds {
    pub least: Operand,
    pub greatest: Operand,
}

impl Bounds {
    pub fn exactly(value: Operand) -> Bounds {
        Bounds { least: value, greatest: value }
    }

    pub fn is_exact(self) -> bool {
        self.least == self.greatest
    }

    /// False only for a constant outside the range, with which the guard would always fail.
    fn may_be_within(self, range: Range<i64>) -> bool {
        self.least.constant().is_none_or(|constant| range.contains(&(constant as i64)))
    }
}

/// Some instructions of the guard, and what must hold after them. The last step has no condition.
#[derive(Default)]
pub struct Step {
    pub instructions: Vec<Instruction>,
    pub condition: Option<Operand>,
}

/// Writes the steps of a guard.
pub struct Writer<'a> {
    pub function: &'a mut Function,
    pub span: Span,
    finished: Vec<Step>,
    current: Step,
}

impl<'a> Writer<'a> {
    pub fn new(function: &'a mut Function, span: Span) -> Writer<'a> {
        Writer { function, span, finished: Vec::new(), current: Step::default() }
    }

    pub fn finish(mut self) -> Vec<Step> {
        self.finished.push(self.current);
        self.finished
    }

    pub fn push(&mut self, instruction: Instruction) {
        self.current.instructions.push(instruction);
    }

    pub fn compute(&mut self, op: Op, kind: Kind, operands: &[Operand]) -> Operand {
        op.fold(operands).unwrap_or_else(|| {
            let result = self.function.new_register(kind);
            self.push(Instruction::new(op, &[result], operands, self.span));
            result.into()
        })
    }

    fn int(&mut self, op: BinaryOp, a: Operand, b: Operand) -> Operand {
        self.compute(Op::Binary(op), Kind::Int, &[a, b])
    }

    /// Goes to the original loop unless the comparison holds.
    fn require(&mut self, comparison: Comparison, a: Operand, b: Operand) {
        let condition = self.compute(Op::Compare(comparison), Kind::Bool, &[a, b]);
        if condition != Operand::bool(true) {
            self.current.condition = Some(condition);
            self.finished.push(std::mem::take(&mut self.current));
        }
    }

    /// Requires that all the values are in `0..limit`, where the limit is not negative.
    pub fn require_below(&mut self, values: Bounds, limit: Operand) {
        self.require(Comparison::Below, values.least, limit);
        if !values.is_exact() {
            self.require(Comparison::Below, values.greatest, limit);
        }
    }

    fn require_modest(&mut self, values: Bounds) {
        let shifted =
            self.at_both_ends(BinaryOp::WrappingAdd, values, Bounds::exactly(Operand::int(MODEST)));
        self.require_below(shifted, Operand::int(2 * MODEST));
    }

    fn at_both_ends(&mut self, op: BinaryOp, a: Bounds, b: Bounds) -> Bounds {
        let least = self.int(op, a.least, b.least);
        if a.is_exact() && b.is_exact() {
            Bounds::exactly(least)
        } else {
            Bounds { least, greatest: self.int(op, a.greatest, b.greatest) }
        }
    }

    /// The bounds of a counter. The body runs at least once, whatever the end is.
    pub fn counter(&mut self, first: Operand, step: Operand, end: End) -> Bounds {
        match end {
            End::Limit(limit) => {
                let last = self.int(BinaryOp::WrappingSubtract, limit, Operand::int(1));
                Bounds { least: first, greatest: self.int(BinaryOp::Greatest, first, last) }
            }
            End::Last(last) => {
                self.require_arrival(first, step, last);
                let least = self.int(BinaryOp::Least, first, last);
                Bounds { least, greatest: self.int(BinaryOp::Greatest, first, last) }
            }
        }
    }

    /// Requires that a counter gets to `last` in a whole number of steps, and so cannot pass it.
    fn require_arrival(&mut self, first: Operand, step: Operand, last: Operand) {
        let zero = Operand::int(0);
        self.require_modest(Bounds { least: first, greatest: last });
        self.require(Comparison::NotEqual, step, zero);
        let distance = self.int(BinaryOp::WrappingSubtract, last, first);
        let steps = self.int(BinaryOp::Divide, distance, step);
        self.require(Comparison::GreaterEqual, steps, zero);
        let covered = self.int(BinaryOp::WrappingMultiply, steps, step);
        self.require(Comparison::Equal, covered, distance);
    }

    /// The bounds of an operator's result, and the operator that gives the same within them unchecked.
    pub fn arithmetic(&mut self, op: BinaryOp, a: Bounds, b: Bounds) -> Option<(Bounds, BinaryOp)> {
        use BinaryOp::*;
        let are_within =
            |range: Range<i64>| a.may_be_within(range.clone()) && b.may_be_within(range);
        match op {
            Add if are_within(-MODEST..MODEST) => {
                self.require_modest(a);
                self.require_modest(b);
                Some((self.at_both_ends(WrappingAdd, a, b), Advance))
            }
            Subtract if are_within(-MODEST..MODEST) => {
                self.require_modest(a);
                self.require_modest(b);
                let reversed = Bounds { least: b.greatest, greatest: b.least };
                Some((self.at_both_ends(WrappingSubtract, a, reversed), WrappingSubtract))
            }
            Multiply if are_within(0..MODEST_FACTOR) => {
                self.require_below(a, Operand::int(MODEST_FACTOR));
                self.require_below(b, Operand::int(MODEST_FACTOR));
                Some((self.at_both_ends(WrappingMultiply, a, b), WrappingMultiply))
            }
            Divide if b.is_exact() && b.least.constant().is_some_and(|by| by as i64 > 0) => {
                Some((self.at_both_ends(Divide, a, b), Divide))
            }
            _ => None,
        }
    }
}
