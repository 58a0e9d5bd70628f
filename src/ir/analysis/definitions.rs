//! Where each register of a function in SSA form is defined.

use index_vec::{IndexVec, index_vec};

use crate::ir::{BlockId, Function, Instruction, Operand, Register};

#[derive(Clone, Copy, PartialEq)]
pub struct Definition {
    pub block: BlockId,
    /// The position of the instruction in the block; none for a parameter.
    pub position: Option<usize>,
}

pub struct Definitions(IndexVec<Register, Option<Definition>>);

impl Definitions {
    pub fn of(function: &Function) -> Definitions {
        let mut found = index_vec![None; function.registers.len()];
        for (id, block) in function.blocks.iter_enumerated() {
            for &parameter in &block.parameters {
                found[parameter] = Some(Definition { block: id, position: None });
            }
            for (position, instruction) in block.instructions.iter().enumerate() {
                for &result in &instruction.results {
                    found[result] = Some(Definition { block: id, position: Some(position) });
                }
            }
        }
        Definitions(found)
    }

    /// None for a constant, and for a register that was made after this table.
    pub fn get(&self, operand: Operand) -> Option<Definition> {
        *self.0.get(operand.register()?)?
    }

    /// The instruction whose result an operand is.
    pub fn instruction<'a>(
        &self,
        function: &'a Function,
        operand: Operand,
    ) -> Option<&'a Instruction> {
        let Definition { block, position } = self.get(operand)?;
        Some(&function.blocks[block].instructions[position?])
    }
}
