//! Loop unrolling: a short loop over a constant table gets a copy of its body for each element.
//!
//! In each copy the element is then a constant, which may decide a check or a branch. LLVM unrolls loops
//! too, but it does not foresee that gain.
//!
//! The loop is *peeled*: the back edge of each copy leads to the next, and that of the last to the loop
//! itself. That is sound for any number of copies, because each keeps all its tests. Constant propagation
//! then finds that the loop itself is never reached.

use super::induction::{self, End};
use super::preheaders::Preheaders;
use crate::ir::analysis::{Definitions, Loop};
use crate::ir::{Function, Instruction, Op, Operand};

/// The most code that one loop may become, and all those of a function.
const LARGEST: usize = 300;
const BUDGET: usize = 1000;

pub fn run(function: &mut Function) -> bool {
    if !function.instructions().any(|instruction| index_into_table(instruction).is_some()) {
        return false;
    }
    let flow = function.flow();
    let definitions = Definitions::of(function);
    let mut preheaders = Preheaders::new(&flow);
    let mut spent = 0;
    for (id, candidate) in flow.loops.all.iter_enumerated() {
        let Some(passes) = passes_over_table(function, &definitions, candidate) else { continue };
        let body: usize = candidate.own_blocks.iter().map(|&id| function.blocks[id].size()).sum();
        let size = body.saturating_mul(passes);
        if candidate.is_innermost && size <= LARGEST && spent + size <= BUDGET {
            spent += size;
            peel(function, candidate, passes);
            preheaders.claim_new_blocks(function, id);
        }
    }
    preheaders.finish(function)
}

fn index_into_table(instruction: &Instruction) -> Option<Operand> {
    match (instruction.op, &instruction.operands[..]) {
        (Op::LoadElement(_), &[Operand::Data(_), index]) => Some(index),
        _ => None,
    }
}

/// The limit of a loop's counter, if that is a constant, and the counter is an index into a table.
fn passes_over_table(function: &Function, definitions: &Definitions, of: &Loop) -> Option<usize> {
    let counter = induction::counter(function, definitions, of)?;
    let End::Limit(Operand::Constant(_, limit @ 1..)) = counter.end else { return None };
    let index = Operand::from(function.blocks[of.header].parameters[counter.position]);
    let mut instructions = of.own_blocks.iter().flat_map(|&id| &function.blocks[id].instructions);
    let reads_table = instructions.any(|instruction| index_into_table(instruction) == Some(index));
    usize::try_from(limit).ok().filter(|_| reads_table)
}

fn peel(function: &mut Function, the_loop: &Loop, copies: usize) {
    let blocks = &the_loop.own_blocks;
    for copy in 1..=copies {
        let first = function.blocks.next_idx();
        let next_header = if copy == copies { the_loop.header } else { first + blocks.len() };
        for &original in blocks {
            let mut block = function.blocks[original].clone();
            for edge in block.terminator.edges_mut() {
                match blocks.iter().position(|&inside| inside == edge.target) {
                    // The header comes first.
                    Some(0) => edge.target = next_header,
                    Some(position) => edge.target = first + position,
                    None => {}
                }
            }
            function.add_block(block);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves, turns};

    fn summing(array: &str, limit: &str) -> String {
        format!(
            "fn f(%xs: reference, %n) -> int
                jump head(0, 0)
              head(%i, %sum):
                %x = load {array}[%i] in t1
                %more = add %sum, %x
                %j = advance %i, 1
                %c = less %j, {limit}
                branch %c, head(%j, %more), done
              done:
                return %more"
        )
    }

    #[test]
    fn a_pass_is_peeled_for_each_element() {
        let after = "
            fn f(%xs: reference, %n) -> int
                jump first(0, 0)
              first(%i0, %sum0):
                %x0 = load table[%i0] in t1
                %more0 = add %sum0, %x0
                %j0 = advance %i0, 1
                %c0 = less %j0, 1
                branch %c0, head(%j0, %more0), done(%more0)
              head(%i, %sum):
                %x = load table[%i] in t1
                %more = add %sum, %x
                %j = advance %i, 1
                %c = less %j, 1
                branch %c, head(%j, %more), done(%more)
              done(%result):
                return %result";
        turns(run, &summing("table", "1"), after);
    }

    #[test]
    fn a_long_loop_and_one_over_any_other_array_are_left_alone() {
        for (array, limit) in [("%xs", "2"), ("table", "%n"), ("table", "1000"), ("table", "-1")] {
            leaves(run, &summing(array, limit));
        }
    }
}
