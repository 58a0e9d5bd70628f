//! SSA construction, by the method of Cytron, Ferrante, Rosen, Wegman and Zadeck (1991).
//!
//! A *variable* is a register that is defined in several places. Each block at which two of its
//! definitions meet gets a parameter for it, and then each definition gets a register of its own. A copy
//! goes: its uses read what was copied. A pass that duplicates code may therefore keep the registers, and
//! call [`repair`] afterwards.
//!
//! It is sound because each use ends up reading the definition that came last on the way to it. It
//! relies on there being one: a register must be assigned on every path to each of its uses.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::dead_code_elimination;
use crate::ir::analysis::{BlockLists, ControlFlow};
use crate::ir::{BlockId, Function, Op, Operand, Register};

pub fn construct(function: &mut Function) -> bool {
    repair(function);
    function.renumber();
    true
}

pub fn repair(function: &mut Function) {
    let flow = function.flow();
    let definitions = defining_blocks(function);
    place_parameters(function, &flow, &definitions);
    rename(function, &flow, &definitions);
    dead_code_elimination::remove_unused_parameters(function);
}

/// For each register, the block of each of its definitions.
type DefiningBlocks = IndexVec<Register, SmallVec<[BlockId; 2]>>;

fn defining_blocks(function: &Function) -> DefiningBlocks {
    let mut found: DefiningBlocks = index_vec![SmallVec::new(); function.registers.len()];
    for (id, block) in function.blocks.iter_enumerated() {
        for register in block.definitions() {
            found[register].push(id);
        }
    }
    found
}

/// Makes each variable a parameter of the blocks that need one, and an argument of their edges.
fn place_parameters(function: &mut Function, flow: &ControlFlow, definitions: &DefiningBlocks) {
    let frontiers = flow.dominators.frontiers(&flow.predecessors);
    let mut added: IndexVec<BlockId, Vec<Register>> = index_vec![Vec::new(); frontiers.len()];
    for (variable, blocks) in definitions.iter_enumerated().filter(|(_, blocks)| blocks.len() > 1) {
        for join in iterated_frontier(blocks, flow, &frontiers) {
            if !function.blocks[join].parameters.contains(&variable) {
                added[join].push(variable);
            }
        }
    }
    for (id, block) in function.blocks.iter_mut_enumerated() {
        block.parameters.extend_from_slice(&added[id]);
        for edge in block.terminator.edges_mut() {
            edge.arguments.extend(added[edge.target].iter().copied().map(Operand::from));
        }
    }
}

/// The joins at which definitions in these blocks meet, where a join counts as a definition too.
fn iterated_frontier(
    blocks: &[BlockId],
    flow: &ControlFlow,
    frontiers: &BlockLists,
) -> rustc_hash::FxHashSet<BlockId> {
    // Every path to a use passes a definition, and so passes the block that dominates them all. Outside
    // what that block dominates the variable is dead, which keeps a chain of `else if`s linear.
    let dominators = &flow.dominators;
    let scope = blocks.iter().copied().reduce(|one, other| dominators.nearest_common(one, other));
    let scope = scope.expect("a variable has definitions");

    let mut joins = rustc_hash::FxHashSet::default();
    let mut pending = blocks.to_vec();
    while let Some(block) = pending.pop() {
        for &join in &frontiers[block] {
            if join != scope && dominators.dominates(scope, join) && joins.insert(join) {
                pending.push(join);
            }
        }
    }
    joins
}

/// Walks the dominator tree, with the latest definition of each register at hand.
fn rename(function: &mut Function, flow: &ControlFlow, definitions: &DefiningBlocks) {
    let latest = index_vec![None; function.registers.len()];
    let mut renamer = Renamer { function, definitions, latest, hidden: Vec::new() };
    for &block in &flow.dominators.preorder {
        while let Some(hidden) =
            renamer.hidden.pop_if(|hidden| !flow.dominators.dominates(hidden.by, block))
        {
            renamer.latest[hidden.register] = hidden.value;
        }
        renamer.block(block);
    }
}

struct Renamer<'a> {
    function: &'a mut Function,
    definitions: &'a DefiningBlocks,
    latest: IndexVec<Register, Option<Operand>>,
    hidden: Vec<Hidden>,
}

/// An entry of `latest` that comes back when the walk leaves what a block dominates.
struct Hidden {
    register: Register,
    value: Option<Operand>,
    by: BlockId,
}

impl Renamer<'_> {
    fn block(&mut self, id: BlockId) {
        let mut block = std::mem::take(&mut self.function.blocks[id]);
        for parameter in &mut block.parameters {
            *parameter = self.define(*parameter, id);
        }
        block.instructions.retain_mut(|instruction| {
            for operand in &mut instruction.operands {
                *operand = self.value_of(*operand);
            }
            if instruction.op == Op::Copy {
                self.pass_on_name(instruction.results[0], instruction.operands[0]);
                self.set(instruction.results[0], instruction.operands[0], id);
                return false;
            }
            for result in &mut instruction.results {
                *result = self.define(*result, id);
            }
            true
        });
        block.terminator.replace_uses(|operand| self.value_of(operand));
        self.function.blocks[id] = block;
    }

    /// A variable with no value yet is the argument of a parameter that nothing uses, so zero will do.
    fn value_of(&self, operand: Operand) -> Operand {
        let Some(register) = operand.register() else { return operand };
        match self.latest[register] {
            Some(value) => value,
            None if self.is_variable(register) => Operand::Constant(self.function.kind(operand), 0),
            // That is a mistake of an earlier pass, and is left for the verifier to find.
            None => operand,
        }
    }

    fn is_variable(&self, register: Register) -> bool {
        self.definitions[register].len() > 1
    }

    fn define(&mut self, register: Register, block: BlockId) -> Register {
        let own = if self.is_variable(register) {
            self.function.new_register_like(register)
        } else {
            register
        };
        self.set(register, own.into(), block);
        own
    }

    fn set(&mut self, register: Register, value: Operand, block: BlockId) {
        let value = self.latest[register].replace(value);
        self.hidden.push(Hidden { register, value, by: block });
    }

    /// So that a listing shows which variable of the source a value belongs to.
    fn pass_on_name(&mut self, target: Register, source: Operand) {
        if let Some(source) = source.register()
            && self.function.registers[source].name.is_none()
        {
            self.function.registers[source].name = self.function.registers[target].name.clone();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::construct;
    use crate::passes::testing::{leaves_program, turns};

    #[test]
    fn definitions_meet_in_a_parameter() {
        let before = "
            fn f(%c: bool) -> int
                %x = 1
                branch %c, then, end
              then:
                %x = add %x, 5
                jump end
              end:
                return %x";
        let after = "
            fn f(%c: bool) -> int
                branch %c, then, end(1)
              then:
                %y = add 1, 5
                jump end(%y)
              end(%z):
                return %z";
        turns(construct, before, after);
    }

    #[test]
    fn a_swap_in_a_loop_needs_no_copies() {
        let before = "
            fn f(%a, %b) -> int
                jump head
              head:
                %old = %a
                %a = %b
                %b = %old
                %c = less %a, 0
                branch %c, head, done
              done:
                return %old";
        let after = "
            fn f(%a0, %b0) -> int
                jump head(%a0, %b0)
              head(%a, %b):
                %c = less %b, 0
                branch %c, head(%b, %a), done
              done:
                return %a";
        turns(construct, before, after);
    }

    #[test]
    fn a_function_in_ssa_form_is_left_alone() {
        let text = "
            fn f(%n) -> int
                jump head(0)
              head(%i):
                %next = add %i, 1
                %c = less %next, %n
                branch %c, head(%next), done
              done:
                return %i";
        leaves_program(|program| _ = construct(&mut program.functions[0]), text);
    }
}
