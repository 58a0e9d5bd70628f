//! Putting new blocks in front of loops, for the passes that copy a loop.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::ssa;
use crate::ir::analysis::{ControlFlow, LoopId};
use crate::ir::{BlockId, Function};

/// New blocks that stand before some loops of a function. They may define the same registers as their loop.
pub struct Preheaders<'a> {
    /// That of the function as it was.
    flow: &'a ControlFlow,
    /// By the header that they stand before. The first of them is the new way in.
    added: FxHashMap<BlockId, Vec<BlockId>>,
    /// For each block, the innermost loop that it is in or stands before.
    loop_of: IndexVec<BlockId, Option<LoopId>>,
}

impl<'a> Preheaders<'a> {
    pub fn new(flow: &'a ControlFlow) -> Preheaders<'a> {
        Preheaders { flow, added: FxHashMap::default(), loop_of: flow.loops.around.clone() }
    }

    /// All the blocks that the function has gained since the last call are for this innermost loop.
    pub fn claim_new_blocks(&mut self, function: &Function, id: LoopId) {
        let new = self.loop_of.len()..function.blocks.len();
        self.loop_of.append(&mut index_vec![Some(id); new.len()]);
        self.added.insert(self.flow.loops.all[id].header, new.map(BlockId::new).collect());
    }

    /// Makes what led into each loop lead to its new blocks, and restores SSA form. Says whether there are any.
    pub fn finish(mut self, function: &mut Function) -> bool {
        if self.added.is_empty() {
            return false;
        }
        for (id, block) in function.blocks.iter_mut_enumerated() {
            for edge in block.terminator.edges_mut() {
                if let Some(before) = self.added.get(&edge.target)
                    && self.loop_of[id] != self.loop_of[edge.target]
                {
                    edge.target = before[0];
                }
            }
        }
        let mut order = Vec::new();
        for id in self.flow.successors.indices() {
            order.extend(self.added.remove(&id).unwrap_or_default());
            order.push(id);
        }
        function.arrange_blocks(&order);
        ssa::repair(function);
        true
    }
}
