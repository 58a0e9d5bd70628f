//! Loop versioning: checks that are made once before a loop, and not in each pass.
//!
//! A small innermost loop gets a second copy with fewer checks, and a *guard* that chooses between the
//! two. The guard computes what is invariant in the loop, and the least and greatest value of whatever
//! follows from the counter by arithmetic. If no such value overflows and each index is in bounds, the
//! fast copy runs; and LLVM can vectorise a loop that has no way out in the middle.
//!
//! It is sound because the original runs whenever the guard is in doubt, and fails exactly where it
//! always did. That leaves two things to show.
//!
//! - The guard does no harm, though it runs code that the loop might have skipped. It takes only what the
//!   table of effects calls safe to speculate, and follows a reference only if that is known to refer to
//!   an object of the right type, whichever way the loop's own branches go.
//! - What the guard has found stays true. It takes no load that anything in the loop may overwrite, and no
//!   loop in which an array may get shorter.
//!
//! `passes::induction` finds the counter, `guard` writes the guard, and `bounds` is its interval arithmetic.

mod bounds;
mod guard;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use self::guard::{Context, Plan};
use super::preheaders::Preheaders;
use crate::ir::analysis::LoopId;
use crate::ir::{Block, BlockId, Edge, Function, Operand, Terminator};

/// A larger loop is not worth having twice.
const LARGEST: usize = 130;

pub fn run(function: &mut Function) -> bool {
    let flow = function.flow();
    if flow.loops.all.is_empty() {
        return false;
    }
    let context = Context::of(function);
    let mut plans: Vec<(LoopId, Plan)> = Vec::new();
    for (id, candidate) in flow.loops.all.iter_enumerated() {
        let size: usize = candidate.own_blocks.iter().map(|&id| function.blocks[id].size()).sum();
        if candidate.is_innermost && size <= LARGEST {
            plans.extend(guard::plan(function, &context, id).map(|plan| (id, plan)));
        }
    }
    let mut preheaders = Preheaders::new(&flow);
    for (id, plan) in plans {
        add_blocks(function, flow.loops.all[id].header, plan);
        preheaders.claim_new_blocks(function, id);
    }
    preheaders.finish(function)
}

/// Adds a loop's guard, and then its fast copy.
fn add_blocks(function: &mut Function, header: BlockId, plan: Plan) {
    let first = function.blocks.next_idx();
    let first_of_copy = first + plan.steps.len();
    let arguments = plan.parameters.iter().copied().map(Operand::from).collect();
    let slow = Edge { target: header, arguments };
    let copy_of: FxHashMap<BlockId, BlockId> =
        plan.fast.keys().enumerate().map(|(index, &old)| (old, first_of_copy + index)).collect();

    for step in plan.steps {
        let terminator = match step.condition {
            Some(condition) => {
                let then = Edge::to(function.blocks.next_idx() + 1);
                Terminator::Branch { condition, then, otherwise: slow.clone() }
            }
            None => Terminator::Jump(Edge { target: copy_of[&header], ..slow.clone() }),
        };
        let instructions = step.instructions;
        let end = plan.span;
        function.add_block(Block {
            name: "guard",
            instructions,
            terminator,
            end,
            ..Block::default()
        });
    }
    function.blocks[first].parameters = plan.parameters;

    for (old, instructions) in plan.fast {
        let mut copy = Block { instructions, ..function.blocks[old].clone() };
        for edge in copy.terminator.edges_mut() {
            edge.target = copy_of.get(&edge.target).copied().unwrap_or(edge.target);
        }
        function.add_block(copy);
    }
}
