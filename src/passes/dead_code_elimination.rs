//! Dead code elimination: removes the instructions and parameters whose values nobody needs.
//!
//! It marks and sweeps. What terminators and observable instructions read is live, and so is all that a
//! live register is computed from. So values that only feed each other around a loop go too.
//!
//! It is sound because an instruction that may fail or write is always kept, as is every branch.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use crate::ir::{Function, Instruction, Operand, Register};

pub fn run(function: &mut Function) -> bool {
    let is_observable = |instruction: &Instruction| instruction.effects().is_observable();
    let is_live = mark(function, is_observable);
    let size = function.size();
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| {
            is_observable(instruction) || instruction.results.iter().any(|&result| is_live[result])
        });
    }
    function.retain_parameters(|parameter| is_live[parameter]);
    function.size() < size
}

/// The same, but it keeps every instruction.
pub fn remove_unused_parameters(function: &mut Function) {
    let is_live = mark(function, |_| true);
    function.retain_parameters(|parameter| is_live[parameter]);
}

fn mark(function: &Function, is_kept: impl Fn(&Instruction) -> bool) -> IndexVec<Register, bool> {
    let registers = |operand: &Operand| operand.register();
    let mut sources: IndexVec<Register, SmallVec<[Register; 2]>> =
        index_vec![SmallVec::new(); function.registers.len()];
    let mut pending: Vec<Register> = Vec::new();
    for block in &function.blocks {
        for instruction in &block.instructions {
            let operands = instruction.operands.iter().filter_map(registers);
            if is_kept(instruction) {
                pending.extend(operands);
                continue;
            }
            for &result in &instruction.results {
                sources[result].extend(operands.clone());
            }
        }
        pending.extend(block.terminator.operands().iter().filter_map(registers));
        for edge in block.terminator.edges() {
            let parameters = &function.blocks[edge.target].parameters;
            for (&parameter, argument) in parameters.iter().zip(&edge.arguments) {
                sources[parameter].extend(argument.register());
            }
        }
    }

    let mut is_live = index_vec![false; function.registers.len()];
    while let Some(register) = pending.pop() {
        if !is_live[register] {
            is_live[register] = true;
            pending.extend(&sources[register]);
        }
    }
    is_live
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves, turns};

    #[test]
    fn values_that_only_feed_each_other_go() {
        let before = "
            fn f(%c: bool, %p: reference)
                %x = load %p+8 in t1
                %half = divide %x, 2
                jump head(%half)
              head(%sum):
                %next = wrapping_add %sum, 1
                branch %c, head(%next), done
              done:
                return";
        let after = "
            fn f(%c: bool, %p: reference)
                jump head
              head:
                branch %c, head, done
              done:
                return";
        turns(run, before, after);
    }

    #[test]
    fn what_may_fail_or_write_stays() {
        let text = "
            fn f(%a, %xs: reference)
                %sum = add %a, 1
                %negated = divide %a, -1
                %shifted = shift_left %a, 64
                %x = load %xs[%a] in t1
                %index = grow %xs in t1
                %huge: reference = call let_array_new(8, %a)
                call @f(%a, %xs)
                return";
        leaves(run, text);
    }
}
