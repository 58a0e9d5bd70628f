//! Finding a loop's counter, or *basic induction variable*, by its data flow.

use crate::ir::analysis::{Definitions, Loop};
use crate::ir::{BinaryOp, Comparison, Function, Op, Operand, Terminator};

/// A parameter of the header that each pass advances by a step, and that the latch tests.
pub struct Counter {
    /// Its position among the header's parameters.
    pub position: usize,
    pub step: Operand,
    pub end: End,
}

/// When the loop goes round again. It is for the caller to see that the operand is invariant.
pub enum End {
    /// If the next value is less than this. The step is 1.
    Limit(Operand),
    /// At most if the current value is not this.
    Last(Operand),
}

pub fn counter(function: &Function, definitions: &Definitions, of: &Loop) -> Option<Counter> {
    let [latch] = of.latches[..] else { return None };
    let Terminator::Branch { condition, then: back, .. } = &function.blocks[latch].terminator
    else {
        return None;
    };
    let test =
        definitions.instruction(function, *condition).filter(|_| back.target == of.header)?;
    let (Op::Compare(comparison), &[tested, bound]) = (test.op, &test.operands[..]) else {
        return None;
    };

    let parameters = &function.blocks[of.header].parameters;
    (0..parameters.len()).find_map(|position| {
        let current = Operand::from(parameters[position]);
        let next = back.arguments[position];
        let advance = definitions.instruction(function, next)?;
        if advance.op != Op::Binary(BinaryOp::Advance) || advance.operands[0] != current {
            return None;
        }
        let step = advance.operands[1];
        let end = match comparison {
            Comparison::Less if tested == next && step == Operand::int(1) => End::Limit(bound),
            Comparison::Less | Comparison::Greater | Comparison::NotEqual if tested == current => {
                End::Last(bound)
            }
            _ => return None,
        };
        Some(Counter { position, step, end })
    })
}
