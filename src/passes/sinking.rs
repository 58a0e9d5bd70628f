//! Code sinking: an instruction whose result is needed on only one way out of its block moves there.
//!
//! Taking an element of an array loads all its words, though a test of the first may make the others
//! needless. LLVM sees to that itself, so this is for the interpreter.
//!
//! It is sound because the instruction has no effect, passes nothing that writes, and goes to a block that
//! can be entered only from its own. So it runs on the same memory, and no more often than before.

use index_vec::{IndexVec, index_vec};

use crate::ir::analysis::ControlFlow;
use crate::ir::effects::Memory;
use crate::ir::{BlockId, Function, Instruction, Operand, Register};

/// So many of a block's last instructions are looked at, which keeps the pass linear.
const MOST_TRIED: usize = 8;

/// For each register that is used, the deepest block that dominates all its uses.
type Needs = IndexVec<Register, Option<BlockId>>;

pub fn run(function: &mut Function) -> bool {
    let flow = function.flow();
    let needs = find_needs(function, &flow);
    let mut has_changed = false;
    for &id in &flow.reverse_postorder {
        let count = function.blocks[id].instructions.len();
        for position in (count.saturating_sub(MOST_TRIED)..count).rev() {
            let instruction = &function.blocks[id].instructions[position];
            if instruction.effects().writes != Memory::Nothing {
                break;
            }
            if let Some(target) = destination(instruction, id, &needs, &flow) {
                let moved = function.blocks[id].instructions.remove(position);
                function.blocks[target].instructions.insert(0, moved);
                has_changed = true;
            }
        }
    }
    has_changed
}

fn find_needs(function: &Function, flow: &ControlFlow) -> Needs {
    let mut needs: Needs = index_vec![None; function.registers.len()];
    for &id in &flow.reverse_postorder {
        for register in function.blocks[id].uses().filter_map(Operand::register) {
            let so_far = needs[register].unwrap_or(id);
            needs[register] = Some(flow.dominators.nearest_common(so_far, id));
        }
    }
    needs
}

fn destination(
    instruction: &Instruction,
    home: BlockId,
    needs: &Needs,
    flow: &ControlFlow,
) -> Option<BlockId> {
    let effects = instruction.effects();
    let ([result], [first, second]) = (&instruction.results[..], &flow.successors[home][..]) else {
        return None;
    };
    let needed_in = needs[*result].filter(|_| !effects.is_observable() && !effects.may_allocate)?;
    [*first, *second].into_iter().find(|&next| {
        flow.predecessors[next].len() == 1 && flow.dominators.dominates(next, needed_in)
    })
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves, turns};

    #[test]
    fn a_load_waits_until_it_is_needed() {
        let before = "
            fn f(%p: reference, %c: bool) -> int
                %x = load %p+0 in t1
                branch %c, second, none
              second:
                branch %c, some, none
              some:
                return %x
              none:
                return 0";
        let after = "
            fn f(%p: reference, %c: bool) -> int
                branch %c, second, none
              second:
                branch %c, some, none
              some:
                %x = load %p+0 in t1
                return %x
              none:
                return 0";
        turns(run, before, after);
    }

    #[test]
    fn nothing_passes_a_write_takes_its_check_along_or_enters_a_loop() {
        let text = "
            fn f(%xs: reference, %c: bool, %a) -> int, int
                %last = load unchecked %xs[%a] in t1
                set_length %xs, %a in t1
                %sum = add %a, 1
                %mask = and %a, 7
                branch %c, some, head
              some:
                return %last, %sum
              head:
                check_index %mask, 9
                jump head";
        leaves(run, text);
    }
}
