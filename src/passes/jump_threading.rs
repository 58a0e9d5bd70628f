//! Jump threading: an edge whose arguments decide the test at its target goes straight to the outcome.
//!
//! Such a test is what remains of an inlined function that gives a `bool` or an `Option`. In the same way,
//! a jump to a bare `return` becomes that `return`.
//!
//! It is sound because each instruction that is skipped folds to a constant, and so has no effect. The
//! edge gets a block of its own that defines the same registers as the skipped block, and SSA repair does
//! the rest. A loop's header is never skipped, for that would make a second way into the loop.

use rustc_hash::FxHashMap;

use super::ssa;
use crate::ir::{Block, Edge, Function, Instruction, Op, Operand, Register, Terminator};

/// A longer block is not looked into.
const LONGEST_SKIPPED: usize = 3;

pub fn run(function: &mut Function) -> bool {
    let flow = function.flow();
    let mut order = Vec::new();
    for id in function.blocks.indices() {
        order.push(id);
        let mut terminator = function.blocks[id].terminator.clone();
        let is_jump = matches!(terminator, Terminator::Jump(_));
        for edge in terminator.edges_mut().filter(|edge| !flow.loops.is_header(edge.target)) {
            if let Some(shortcut) = shortcut(&function.blocks[edge.target], edge, is_jump) {
                *edge = Edge::to(function.add_block(shortcut));
                order.push(edge.target);
            }
        }
        function.blocks[id].terminator = terminator;
    }
    if order.len() == flow.successors.len() {
        return false;
    }
    function.arrange_blocks(&order);
    ssa::repair(function);
    true
}

/// A block that does without a test what `skipped` does when it is entered by this edge.
fn shortcut(skipped: &Block, edge: &Edge, is_jump: bool) -> Option<Block> {
    let values = evaluate(skipped, edge)?;
    let terminator = match &skipped.terminator {
        Terminator::Return(_) if is_jump => skipped.terminator.clone(),
        test => {
            let tested = value_of(*test.operands().first()?, &values).constant()?;
            Terminator::Jump(test.edge_for(tested)?.clone())
        }
    };
    let copy =
        |register| Instruction::new(Op::Copy, &[register], &[values[&register]], skipped.end);
    let instructions = skipped.definitions().map(copy).collect();
    Some(Block { name: "threaded", instructions, terminator, end: skipped.end, ..Block::default() })
}

type Values = FxHashMap<Register, Operand>;

/// The value of each register that a block defines; none unless all its instructions fold.
fn evaluate(block: &Block, edge: &Edge) -> Option<Values> {
    if block.instructions.len() > LONGEST_SKIPPED {
        return None;
    }
    let mut values: Values = block.parameters.iter().copied().zip(edge.arguments.clone()).collect();
    for instruction in &block.instructions {
        let operands = instruction.operands.iter().map(|&operand| value_of(operand, &values));
        let constant = instruction.op.fold(&Vec::from_iter(operands))?;
        values.insert(instruction.results[0], constant);
    }
    Some(values)
}

fn value_of(operand: Operand, values: &Values) -> Operand {
    operand.register().and_then(|register| values.get(&register).copied()).unwrap_or(operand)
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves, turns};

    #[test]
    fn a_known_variant_skips_its_test() {
        let before = "
            fn f(%c: bool, %tag, %a) -> int
                branch %c, join(1, 7), join(%tag, %a)
              join(%variant, %payload):
                %is_some = equal %variant, 1
                branch %is_some, some, none
              some:
                %r = add %payload, 1
                return %r
              none:
                return 0";
        let after = "
            fn f(%c: bool, %tag, %a) -> int
                branch %c, threaded, join(%tag, %a)
              threaded:
                jump some(7)
              join(%variant, %payload):
                %is_some = equal %variant, 1
                branch %is_some, some(%payload), none
              some(%either):
                %r = add %either, 1
                return %r
              none:
                return 0";
        turns(run, before, after);
    }

    #[test]
    fn a_jump_to_a_return_returns() {
        let before = "
            fn f(%a) -> int
                jump end(%a)
              end(%x):
                return %x";
        let after = "
            fn f(%a) -> int
                jump threaded
              threaded:
                return %a";
        turns(run, before, after);
    }

    #[test]
    fn a_block_with_an_effect_and_a_header_are_not_skipped() {
        let text = "
            fn f(%c: bool, %a)
                branch %c, join(true), join(%c)
              join(%known: bool):
                check_index %a, 3
                branch %known, head(true), done
              head(%again: bool):
                branch %again, head(%c), done
              done:
                return";
        leaves(run, text);
    }
}
