//! Natural loops.
//!
//! A *back edge* goes from a block, a *latch*, to one that dominates it, the *header*. The loop is the
//! header and all that can reach a latch without passing the header. Two loops are either apart or
//! one inside the other.

use index_vec::{IndexVec, define_index_type, index_vec};

use super::{BlockLists, Dominators};
use crate::ir::BlockId;

define_index_type! { pub struct LoopId = u32; }

pub struct Loop {
    pub header: BlockId,
    /// One for each back edge.
    pub latches: Vec<BlockId>,
    /// Its blocks that are in no inner loop, in reverse postorder.
    pub own_blocks: Vec<BlockId>,
    pub is_innermost: bool,
    parent: Option<LoopId>,
    /// 1 for an outermost loop.
    depth: usize,
}

pub struct Loops {
    /// Inner loops come before those around them.
    pub all: IndexVec<LoopId, Loop>,
    /// The innermost loop that each block is in.
    pub around: IndexVec<BlockId, Option<LoopId>>,
}

impl Loops {
    pub(super) fn of(
        reverse_postorder: &[BlockId],
        predecessors: &BlockLists,
        dominators: &Dominators,
    ) -> Loops {
        let around = index_vec![None; predecessors.len()];
        let mut loops = Loops { all: IndexVec::new(), around };
        for &header in reverse_postorder.iter().rev() {
            let sources = predecessors[header].iter().copied();
            let latches =
                Vec::from_iter(sources.filter(|&from| dominators.dominates(header, from)));
            if !latches.is_empty() {
                loops.add(header, latches, predecessors);
            }
        }
        for id in loops.all.indices().rev() {
            let outer_depth = loops.all[id].parent.map_or(0, |parent| loops.all[parent].depth);
            loops.all[id].depth = outer_depth + 1;
        }
        for &block in reverse_postorder {
            if let Some(id) = loops.around[block] {
                loops.all[id].own_blocks.push(block);
            }
        }
        loops
    }

    /// Walks backwards from the latches, and over an inner loop in one step.
    fn add(&mut self, header: BlockId, latches: Vec<BlockId>, predecessors: &BlockLists) {
        let mut pending = latches.clone();
        let own_blocks = Vec::new();
        let new = Loop { header, latches, own_blocks, is_innermost: true, parent: None, depth: 0 };
        let id = self.all.push(new);
        self.around[header] = Some(id);
        while let Some(block) = pending.pop() {
            match self.around[block].map(|found| self.outermost(found)) {
                None => {
                    self.around[block] = Some(id);
                    pending.extend(&predecessors[block]);
                }
                Some(inner) if inner != id => {
                    self.all[inner].parent = Some(id);
                    self.all[id].is_innermost = false;
                    pending.extend(&predecessors[self.all[inner].header]);
                }
                Some(_) => {}
            }
        }
    }

    fn outermost(&self, mut id: LoopId) -> LoopId {
        while let Some(parent) = self.all[id].parent {
            id = parent;
        }
        id
    }

    /// How many loops a block is in.
    pub fn depth(&self, block: BlockId) -> usize {
        self.around[block].map_or(0, |id| self.all[id].depth)
    }

    pub fn is_header(&self, block: BlockId) -> bool {
        self.around[block].is_some_and(|id| self.all[id].header == block)
    }
}
