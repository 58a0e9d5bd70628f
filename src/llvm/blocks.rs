//! Basic blocks and the edges between them. A block's parameter is one of LLVM's φ-nodes.

use inkwell::basic_block::BasicBlock;
use inkwell::values::PhiValue;
use rustc_hash::FxHashMap;

use super::function::FunctionEmitter;
use super::module::Emitted;
use crate::ir::{ENTRY_BLOCK, Edge, Terminator};

/// What stands for a block of the IR.
pub struct Target<'c> {
    pub start: BasicBlock<'c>,
    phis: Vec<PhiValue<'c>>,
}

impl<'c> FunctionEmitter<'_, 'c> {
    /// Makes all the blocks, so that an edge can lead to one whose code is not written yet.
    pub fn declare_blocks(&mut self) -> Emitted {
        for (id, block) in self.function.blocks.iter_enumerated() {
            let start = self.module.context.append_basic_block(self.value, block.name);
            self.builder.position_at_end(start);
            let mut phis = Vec::new();
            for &parameter in block.parameters.iter().filter(|_| id != ENTRY_BLOCK) {
                let ty = self.module.type_of(self.function.registers[parameter].kind);
                let phi = self.builder.build_phi(ty, "")?;
                self.set(parameter, phi.as_basic_value());
                phis.push(phi);
            }
            self.targets.push(Target { start, phis });
        }
        Ok(())
    }

    pub fn terminator(&mut self, terminator: &Terminator) -> Emitted {
        let values = self.get_all(terminator.operands());
        let targets = self.take_edges(terminator)?;
        match terminator {
            Terminator::Jump(_) => self.builder.build_unconditional_branch(targets[0])?,
            Terminator::Branch { .. } => {
                let condition = values[0].into_int_value();
                self.builder.build_conditional_branch(condition, targets[0], targets[1])?
            }
            Terminator::Switch { cases, .. } => {
                let numbers = cases.iter().map(|&(number, _)| self.module.int(number as u64));
                let cases = Vec::from_iter(numbers.zip(targets.iter().copied()));
                self.builder.build_switch(
                    values[0].into_int_value(),
                    targets[cases.len()],
                    &cases,
                )?
            }
            Terminator::Return(_) => return self.return_values(&values),
            Terminator::TailCall(callee, operands) => return self.tail_call(*callee, operands),
            Terminator::Unreachable => self.builder.build_unreachable()?,
        };
        Ok(())
    }

    /// Tells the φ-nodes of the arguments on each edge, and gives the block that each must go to.
    fn take_edges(&self, terminator: &Terminator) -> Emitted<Vec<BasicBlock<'c>>> {
        let mut edges_to: FxHashMap<_, usize> = FxHashMap::default();
        for edge in terminator.edges() {
            *edges_to.entry(edge.target).or_default() += 1;
        }
        let mut detours: FxHashMap<&Edge, BasicBlock<'c>> = FxHashMap::default();
        let mut targets = Vec::new();
        for edge in terminator.edges() {
            if edge.arguments.is_empty() || edges_to[&edge.target] == 1 {
                targets.push(self.pass_arguments(edge));
                continue;
            }
            // A φ-node knows only which block control comes from, so two edges need two blocks.
            if !detours.contains_key(edge) {
                detours.insert(edge, self.detour(edge)?);
            }
            targets.push(detours[edge]);
        }
        Ok(targets)
    }

    fn pass_arguments(&self, edge: &Edge) -> BasicBlock<'c> {
        let target = &self.targets[edge.target];
        for (phi, &argument) in target.phis.iter().zip(&edge.arguments) {
            phi.add_incoming(&[(&self.get(argument), self.current_block())]);
        }
        target.start
    }

    /// A block that does nothing but take the edge.
    fn detour(&self, edge: &Edge) -> Emitted<BasicBlock<'c>> {
        let source = self.current_block();
        let detour = self.next_block("edge");
        self.builder.position_at_end(detour);
        self.builder.build_unconditional_branch(self.pass_arguments(edge))?;
        self.builder.position_at_end(source);
        Ok(detour)
    }
}
