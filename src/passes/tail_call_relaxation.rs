//! Tail call relaxation: a tail call that cannot lead back to its caller becomes a call and a return.
//! Ordinary calls are easier to inline, and cheaper to make in native code.
//!
//! It is sound because such a call is on the stack at most once at any time, however deep a recursion
//! goes. So all of them together take a fixed amount of stack.

use crate::formal::graph;
use crate::ir::analysis::CallGraph;
use crate::ir::{BlockId, Function, Instruction, Op, Operand, Program, Terminator};

pub fn run(program: &mut Program) {
    let calls = CallGraph::of(program);
    let component_of = graph::components(&calls.successors).of;
    for (id, function) in program.functions.iter_mut_enumerated() {
        for block in function.blocks.indices() {
            let Some((callee, operands)) = function.blocks[block].tail_call() else { continue };
            let target = calls.target(function, callee, operands);
            if target.is_none_or(|target| component_of[target] != component_of[id.index()]) {
                relax(function, block);
            }
        }
    }
}

fn relax(function: &mut Function, block: BlockId) {
    let kinds = function.results.clone();
    let results = Vec::from_iter(kinds.into_iter().map(|kind| function.new_register(kind)));
    let block = &mut function.blocks[block];
    let (callee, operands) = block.tail_call().expect("the block ends in a tail call");
    let call = Instruction::new(Op::Call(callee), &results, operands, block.end);
    block.instructions.push(call);
    block.terminator = Terminator::Return(results.into_iter().map(Operand::from).collect());
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves_program, turns_program};

    /// Each leads to the other, the second by way of a closure.
    const CYCLE: &str = "
        fn ping(%code: code, %environment: reference) -> int
            tail_call @pong(%code)
        fn pong(%code: code) -> int
            tail_call_indirect %code(%code, null)";

    #[test]
    fn a_call_into_a_cycle_is_relaxed() {
        let before = "
            fn f() -> int
                tail_call @pong(@ping)";
        let after = "
            fn f() -> int
                %r = call @pong(@ping)
                return %r";
        turns_program(run, &[before, CYCLE].concat(), &[after, CYCLE].concat());
    }

    #[test]
    fn the_calls_of_a_cycle_stay() {
        leaves_program(run, CYCLE);
        let with_an_ordinary_call = "
            fn down()
                call @link()
                return
            fn link()
                tail_call @down()";
        leaves_program(run, with_an_ordinary_call);
    }
}
