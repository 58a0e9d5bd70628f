//! Inlining: a copy of the callee's blocks takes the place of a call.
//!
//! The call becomes a jump to the copy of the entry, and each return a jump to the rest of the caller's
//! block. It is sound because those edges pass the same values as the call and the return did. Only
//! ordinary calls are inlined, so a tail call in the copy may become an ordinary one: the frame that it
//! would have freed is no longer there. It ends because a recursive function is no candidate.

use rustc_hash::FxHashMap;

use crate::ir::{
    Block, BlockId, Callee, Edge, Function, FunctionId, Instruction, Op, Operand, Program,
    Register, Terminator,
};

/// The largest function that is inlined anywhere, and inside a loop.
const SMALL: usize = 26;
const SMALL_IN_LOOP: usize = 80;
/// A function stops taking in others at this size, and itself at this one.
const LARGE: usize = 2000;
const LARGEST_UNROLLED: usize = 100;

/// The functions that may be inlined, with their sizes.
#[derive(Default)]
pub struct Candidates(FxHashMap<FunctionId, usize>);

impl Candidates {
    /// Offers a function that is optimised, and that is not recursive.
    pub fn add(&mut self, program: &Program, id: FunctionId) {
        let function = &program.functions[id];
        if !function.keeps_frame {
            self.0.insert(id, function.size());
        }
    }
}

pub fn run(program: &mut Program, id: FunctionId, candidates: &Candidates) -> bool {
    let mut caller = std::mem::take(&mut program.functions[id]);
    let flow = caller.flow();
    let mut size = caller.size();
    let has_changed = inline_calls(&mut caller, |block, callee| {
        let limit = if flow.loops.depth(block) > 0 { SMALL_IN_LOOP } else { SMALL };
        let added = *candidates.0.get(&callee)?;
        if added > limit || size >= LARGE {
            return None;
        }
        size += added;
        Some(&program.functions[callee])
    });
    program.functions[id] = caller;
    has_changed
}

/// Inlines a small recursive function into itself, once or twice. Most calls of a recursion that
/// branches are of its base case, and those calls go away.
pub fn into_itself(function: &mut Function, id: FunctionId) -> bool {
    let count_calls = |function: &Function| {
        function.instructions().filter(|call| call.op == Op::Call(Callee::Direct(id))).count()
    };
    if count_calls(function) == 0 || function.size() > SMALL {
        return false;
    }
    let original = function.clone();
    let mut has_changed = false;
    for _ in 0..2 {
        if function.size() + count_calls(function) * original.size() <= LARGEST_UNROLLED {
            has_changed |= inline_calls(function, |_, callee| (callee == id).then_some(&original));
        }
    }
    has_changed
}

/// Inlines each direct call for whose block and callee `choose` gives a body.
fn inline_calls<'a>(
    caller: &mut Function,
    mut choose: impl FnMut(BlockId, FunctionId) -> Option<&'a Function>,
) -> bool {
    let old_count = caller.blocks.len();
    let mut order = Vec::new();
    for id in caller.blocks.indices() {
        order.push(id);
        let mut current = id;
        for instruction in std::mem::take(&mut caller.blocks[id].instructions) {
            let chosen = match instruction.op {
                Op::Call(Callee::Direct(callee)) => choose(id, callee),
                _ => None,
            };
            let Some(callee) = chosen else {
                caller.blocks[current].instructions.push(instruction);
                continue;
            };
            let first_new = caller.blocks.len();
            current = splice(caller, current, callee, &instruction);
            order.extend((first_new..caller.blocks.len()).map(BlockId::new));
        }
    }
    if order.len() == old_count {
        return false;
    }
    // Nothing reaches the rest of a block after a callee that never returns.
    caller.arrange_blocks(&order);
    true
}

/// Ends the block `before` with a copy of the callee, and gives the block that goes on after it.
fn splice(
    caller: &mut Function,
    before: BlockId,
    callee: &Function,
    call: &Instruction,
) -> BlockId {
    let entry = caller.blocks.next_idx();
    let after = entry + callee.blocks.len();
    let mut renamed: FxHashMap<Register, Register> = FxHashMap::default();
    for block in &callee.blocks {
        let mut copy = block.clone();
        copy.rename_registers(|old| {
            let fresh = || caller.registers.push(callee.registers[old].clone());
            *renamed.entry(old).or_insert_with(fresh)
        });
        for edge in copy.terminator.edges_mut() {
            edge.target += entry;
        }
        if callee.span.is_none() {
            attribute_to_call(&mut copy, call);
        }
        return_to(after, &mut copy, caller, call);
        caller.add_block(copy);
    }
    caller.blocks[entry].name = "inlined";

    let enter = Terminator::Jump(Edge { target: entry, arguments: call.operands.clone() });
    let terminator = std::mem::replace(&mut caller.blocks[before].terminator, enter);
    let end = std::mem::replace(&mut caller.blocks[before].end, call.span);
    let parameters = call.results.clone();
    caller.add_block(Block { name: "returned", parameters, terminator, end, ..Block::default() })
}

/// The user knows the prelude's code only by the call.
fn attribute_to_call(block: &mut Block, call: &Instruction) {
    for instruction in &mut block.instructions {
        instruction.span = call.span;
    }
    block.end = call.span;
}

/// If a block of the copy leaves the callee, makes it go on at `after`.
fn return_to(after: BlockId, block: &mut Block, caller: &mut Function, call: &Instruction) {
    let arguments = match &block.terminator {
        Terminator::Return(values) => values.clone(),
        Terminator::TailCall(callee, operands) => {
            let like = |&result: &Register| caller.new_register_like(result);
            let results = Vec::from_iter(call.results.iter().map(like));
            let ordinary = Instruction::new(Op::Call(*callee), &results, operands, block.end);
            block.instructions.push(ordinary);
            results.into_iter().map(Operand::from).collect()
        }
        _ => return,
    };
    block.terminator = Terminator::Jump(Edge { target: after, arguments });
    block.end = call.span;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::ENTRY;
    use crate::passes::testing::{leaves, leaves_program, turns, turns_program};

    fn inline_second(program: &mut Program) {
        let mut candidates = Candidates::default();
        candidates.add(program, FunctionId::new(1));
        run(program, ENTRY, &candidates);
    }

    const CALLEE: &str = "
        fn apply(%c: bool, %code: code) -> int
            branch %c, one, other
          one:
            return 1
          other:
            tail_call_indirect %code(null)";

    #[test]
    fn returns_and_tail_calls_lead_to_the_rest_of_the_block() {
        let before = "
            fn f(%c: bool, %code: code) -> int
                %x = call @apply(%c, %code)
                %y = add %x, 1
                return %y";
        let after = "
            fn f(%c: bool, %code: code) -> int
                jump inlined(%c, %code)
              inlined(%c2: bool, %code2: code):
                branch %c2, one, other
              one:
                jump returned(1)
              other:
                %r = call_indirect %code2(null)
                jump returned(%r)
              returned(%x):
                %y = add %x, 1
                return %y";
        turns_program(inline_second, &[before, CALLEE].concat(), &[after, CALLEE].concat());
    }

    #[test]
    fn a_tail_call_and_a_function_that_keeps_its_frame_are_left_alone() {
        let tail = "fn f(%c: bool, %code: code) -> int\ntail_call @apply(%c, %code)";
        leaves_program(inline_second, &[tail, CALLEE].concat());

        let ordinary = "fn f(%c: bool, %code: code)\n%x = call @apply(%c, %code)\nreturn";
        let protect_and_inline = |program: &mut Program| {
            program.functions[1].keeps_frame = true;
            inline_second(program);
        };
        leaves_program(protect_and_inline, &[ordinary, CALLEE].concat());
    }

    #[test]
    fn a_small_recursion_is_unrolled_and_stays_a_recursion() {
        let after = "
            fn f()
                jump once
              once:
                jump twice
              twice:
                call @f()
                jump back
              back:
                jump end
              end:
                return";
        turns(|function| into_itself(function, ENTRY), "fn f()\ncall @f()\nreturn", after);
        leaves(|function| into_itself(function, ENTRY), "fn f()\ntail_call @f()");
    }
}
