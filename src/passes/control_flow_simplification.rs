//! Control flow simplification: fewer blocks, and fewer jumps.
//!
//! - An edge to a block that only jumps on goes straight to where that leads.
//! - A branch or a switch whose edges are all the same becomes a jump.
//! - A block with one way in, which is a jump, joins the block that jumps.
//!
//! It is sound because the same instructions run in the same order, on the same values.

use index_vec::{IndexVec, index_vec};

use crate::ir::{Block, BlockId, Edge, Function, Operand, Register, Terminator};

pub fn run(function: &mut Function) -> bool {
    let has_bypassed = bypass_empty_blocks(function);
    let has_dropped_tests = drop_idle_tests(function);
    function.remove_unreachable_blocks();
    join_straight_lines(function) || has_bypassed || has_dropped_tests
}

fn bypass_empty_blocks(function: &mut Function) -> bool {
    let flow = function.flow();
    let use_counts = function.use_counts();
    let can_bypass = |(id, block): (BlockId, &Block)| {
        only_jumps(block, &use_counts) && !flow.loops.is_header(id)
    };
    let is_bypassed: IndexVec<BlockId, bool> =
        function.blocks.iter_enumerated().map(can_bypass).collect();

    let mut has_changed = false;
    // Going backwards, a block's own jump already leads to the end of a chain of such blocks.
    for &id in flow.reverse_postorder.iter().rev() {
        let mut terminator = std::mem::take(&mut function.blocks[id].terminator);
        for edge in terminator.edges_mut().filter(|edge| is_bypassed[edge.target]) {
            *edge = through(&function.blocks[edge.target], edge);
            has_changed = true;
        }
        function.blocks[id].terminator = terminator;
    }
    has_changed
}

/// Whether a block does nothing but jump, and no later block uses its parameters.
fn only_jumps(block: &Block, use_counts: &IndexVec<Register, u32>) -> bool {
    let Terminator::Jump(edge) = &block.terminator else { return false };
    let is_only_handed_on = |&parameter: &Register| {
        let handed_on = edge.arguments.iter().filter(|&&argument| argument == parameter.into());
        handed_on.count() == use_counts[parameter] as usize
    };
    block.instructions.is_empty() && block.parameters.iter().all(is_only_handed_on)
}

/// The edge that does what `edge` and then the jump of its target do.
fn through(block: &Block, edge: &Edge) -> Edge {
    let mut onwards = block.terminator.clone();
    onwards.replace_uses(|operand| {
        let position = block.parameters.iter().position(|&parameter| operand == parameter.into());
        position.map_or(operand, |position| edge.arguments[position])
    });
    onwards.edges().next().expect("the block jumps").clone()
}

fn drop_idle_tests(function: &mut Function) -> bool {
    let mut has_changed = false;
    for block in &mut function.blocks {
        let edges = Vec::from_iter(block.terminator.edges());
        if edges.len() > 1 && edges.iter().all(|&edge| edge == edges[0]) {
            block.terminator = Terminator::Jump(edges[0].clone());
            has_changed = true;
        }
    }
    has_changed
}

fn join_straight_lines(function: &mut Function) -> bool {
    let flow = function.flow();
    let mut known: IndexVec<Register, Option<Operand>> = index_vec![None; function.registers.len()];
    for &id in &flow.reverse_postorder {
        while let Terminator::Jump(edge) = &function.blocks[id].terminator
            && flow.predecessors[edge.target].len() == 1
        {
            let Edge { target, arguments } = edge.clone();
            let mut next = std::mem::take(&mut function.blocks[target]);
            for (&parameter, argument) in next.parameters.iter().zip(arguments) {
                known[parameter] = Some(argument);
            }
            let block = &mut function.blocks[id];
            block.instructions.append(&mut next.instructions);
            block.terminator = next.terminator;
            block.end = next.end;
        }
    }
    // An argument may itself be a parameter that has gone.
    function.replace_uses(|mut operand| {
        while let Some(argument) = operand.register().and_then(|register| known[register]) {
            operand = argument;
        }
        operand
    });
    function.remove_unreachable_blocks()
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves, turns};

    #[test]
    fn empty_blocks_are_bypassed() {
        let before = "
            fn f(%c: bool, %a) -> int
                branch %c, swap(1, %a), other
              swap(%x, %y):
                jump end(%y, %x)
              other:
                jump end(2, 3)
              end(%p, %q):
                %r = subtract %p, %q
                return %r";
        let after = "
            fn f(%c: bool, %a) -> int
                branch %c, end(%a, 1), end(2, 3)
              end(%p, %q):
                %r = subtract %p, %q
                return %r";
        turns(run, before, after);
    }

    #[test]
    fn a_branch_that_decides_nothing_leaves_one_block() {
        let before = "
            fn f(%c: bool, %a) -> int
                branch %c, then, end(%a)
              then:
                jump end(%a)
              end(%x):
                %y = add %x, 1
                return %y";
        let after = "
            fn f(%c: bool, %a) -> int
                %y = add %a, 1
                return %y";
        turns(run, before, after);
    }

    #[test]
    fn a_parameter_that_is_used_later_and_an_endless_loop_are_left_alone() {
        let text = "
            fn f(%c: bool) -> int
                branch %c, join(1), join(2)
              join(%x):
                jump head
              head:
                %y = add %x, 1
                branch %c, head, spin
              spin:
                jump spin";
        leaves(run, text);
    }
}
