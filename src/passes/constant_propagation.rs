//! Constant propagation, with constant folding and copy propagation.
//!
//! An operator on constants is replaced by its result, and a branch on a constant by a jump. A parameter
//! that is given the same value by every edge that can be taken is replaced by that value.
//!
//! It is sound because a register in SSA form has one definition, so what is true of that is true at
//! every use. Folding uses the interpreter's own arithmetic, and leaves an operator that would fail.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use crate::ir::{BlockId, ENTRY_BLOCK, Edge, Function, Operand, Register};

pub fn run(function: &mut Function) -> bool {
    let flow = function.flow();
    let mut facts = Facts {
        known: index_vec![None; function.registers.len()],
        arguments: index_vec![SmallVec::new(); function.registers.len()],
        is_reached: index_vec![false; function.blocks.len()],
    };
    // A header is visited before its latches, so their edges must be assumed to be taken.
    for (id, block) in function.blocks.iter_enumerated() {
        for edge in block.terminator.edges() {
            if flow.dominators.dominates(edge.target, id) {
                facts.add_arguments(function, edge);
            }
        }
    }

    let mut has_changed = false;
    facts.is_reached[ENTRY_BLOCK] = true;
    for &id in &flow.reverse_postorder {
        if facts.is_reached[id] {
            has_changed |= facts.visit(function, id);
        }
    }
    has_changed |= function.remove_unreachable_blocks();
    has_changed |= function.retain_parameters(|parameter| facts.known[parameter].is_none());
    has_changed
}

struct Facts {
    /// What takes the place of each register, if anything does.
    known: IndexVec<Register, Option<Operand>>,
    /// For each parameter, what it may be given.
    arguments: IndexVec<Register, SmallVec<[Operand; 2]>>,
    is_reached: IndexVec<BlockId, bool>,
}

impl Facts {
    fn value_of(&self, operand: Operand) -> Operand {
        operand.register().and_then(|register| self.known[register]).unwrap_or(operand)
    }

    fn add_arguments(&mut self, function: &Function, edge: &Edge) {
        let parameters = &function.blocks[edge.target].parameters;
        for (&parameter, &argument) in parameters.iter().zip(&edge.arguments) {
            self.arguments[parameter].push(argument);
        }
    }

    /// The one value that a parameter is given, apart from itself.
    fn only_argument(&self, parameter: Register) -> Option<Operand> {
        let values = self.arguments[parameter].iter().map(|&argument| self.value_of(argument));
        let mut others = values.filter(|&value| value != parameter.into());
        let first = others.next()?;
        others.all(|value| value == first).then_some(first)
    }

    /// Says whether it has folded anything.
    fn visit(&mut self, function: &mut Function, id: BlockId) -> bool {
        let block = &mut function.blocks[id];
        for &parameter in &block.parameters {
            self.known[parameter] = self.only_argument(parameter);
        }
        let count = block.instructions.len();
        block.instructions.retain_mut(|instruction| {
            for operand in &mut instruction.operands {
                *operand = self.value_of(*operand);
            }
            let Some(constant) = instruction.op.fold(&instruction.operands) else { return true };
            self.known[instruction.results[0]] = Some(constant);
            false
        });
        block.terminator.replace_uses(|operand| self.value_of(operand));
        let has_folded = block.terminator.fold() || block.instructions.len() < count;

        for edge in function.blocks[id].terminator.edges() {
            self.is_reached[edge.target] = true;
            self.add_arguments(function, edge);
        }
        has_folded
    }
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves, turns};

    #[test]
    fn a_constant_decides_a_branch_and_passes_the_join() {
        let before = "
            fn f(%a) -> int
                %six = multiply 2, 3
                %c = less %six, 10
                branch %c, end(%six), other
              other:
                jump end(%a)
              end(%x):
                %y = add %x, 1
                return %y";
        let after = "
            fn f(%a) -> int
                jump end
              end:
                return 7";
        turns(run, before, after);
    }

    #[test]
    fn a_parameter_that_a_loop_hands_on_unchanged_goes() {
        let before = "
            fn f(%a, %c: bool) -> int
                jump head(%a)
              head(%x):
                branch %c, head(%x), done
              done:
                return %x";
        let after = "
            fn f(%a, %c: bool) -> int
                jump head
              head:
                branch %c, head, done
              done:
                return %a";
        turns(run, before, after);
    }

    #[test]
    fn what_fails_or_changes_in_a_loop_is_left_alone() {
        let text = "
            fn f(%c: bool) -> int
                %q = divide 1, 0
                %big = add 9223372036854775807, 1
                jump head(0)
              head(%x):
                branch %c, head(1), done
              done:
                return %x";
        leaves(run, text);
    }
}
