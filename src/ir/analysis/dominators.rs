//! Dominators: block A dominates block B if every path from the entry to B goes through A.
//!
//! They are found by the iterative algorithm of Cooper, Harvey and Kennedy (2001), which takes two
//! rounds on the graphs that structured programs have. A question of dominance takes constant time.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::BlockLists;
use crate::ir::{BlockId, ENTRY_BLOCK};

/// The dominator tree.
pub struct Dominators {
    /// The immediate dominator of each block that can be reached. The entry is its own.
    parents: IndexVec<BlockId, Option<BlockId>>,
    /// The tree's blocks in preorder, so each is followed by those that it dominates.
    pub preorder: Vec<BlockId>,
    /// Where each block is in `preorder`, and how many blocks it dominates.
    positions: IndexVec<BlockId, usize>,
    sizes: IndexVec<BlockId, usize>,
}

impl Dominators {
    pub(super) fn of(reverse_postorder: &[BlockId], predecessors: &BlockLists) -> Dominators {
        let parents = immediate_dominators(reverse_postorder, predecessors);
        let parent = |block: BlockId| parents[block].expect("the block can be reached");

        let mut sizes: IndexVec<BlockId, usize> = index_vec![1; parents.len()];
        for &block in reverse_postorder[1..].iter().rev() {
            sizes[parent(block)] += sizes[block];
        }
        // A subtree takes the next free stretch of its parent's.
        let mut positions: IndexVec<BlockId, usize> = index_vec![0; parents.len()];
        let mut next_free: IndexVec<BlockId, usize> = index_vec![1; parents.len()];
        let mut preorder = vec![ENTRY_BLOCK; reverse_postorder.len()];
        for &block in &reverse_postorder[1..] {
            positions[block] = next_free[parent(block)];
            next_free[parent(block)] += sizes[block];
            next_free[block] = positions[block] + 1;
            preorder[positions[block]] = block;
        }
        Dominators { parents, preorder, positions, sizes }
    }

    pub fn immediate(&self, block: BlockId) -> BlockId {
        self.parents[block].expect("the block can be reached")
    }

    /// A block dominates itself.
    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        let first = self.positions[above];
        (first..first + self.sizes[above]).contains(&self.positions[below])
    }

    /// The deepest block that dominates both.
    pub fn nearest_common(&self, mut one: BlockId, other: BlockId) -> BlockId {
        while !self.dominates(one, other) {
            one = self.immediate(one);
        }
        one
    }

    /// The dominance frontier of each block: the joins at which its dominance ends.
    pub fn frontiers(&self, predecessors: &BlockLists) -> BlockLists {
        let mut frontiers: BlockLists = index_vec![SmallVec::new(); predecessors.len()];
        for (join, sources) in predecessors.iter_enumerated() {
            for &source in sources {
                let mut runner = source;
                while runner != self.immediate(join) && frontiers[runner].last() != Some(&join) {
                    frontiers[runner].push(join);
                    runner = self.immediate(runner);
                }
            }
        }
        frontiers
    }
}

/// A block's immediate dominator is the nearest common ancestor of its predecessors.
fn immediate_dominators(
    reverse_postorder: &[BlockId],
    predecessors: &BlockLists,
) -> IndexVec<BlockId, Option<BlockId>> {
    let mut ranks: IndexVec<BlockId, usize> = index_vec![0; predecessors.len()];
    for (rank, &block) in reverse_postorder.iter().enumerate() {
        ranks[block] = rank;
    }
    let mut parents: IndexVec<BlockId, Option<BlockId>> = index_vec![None; predecessors.len()];
    parents[ENTRY_BLOCK] = Some(ENTRY_BLOCK);

    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for &block in &reverse_postorder[1..] {
            let intersect = |mut one: BlockId, mut other: BlockId| {
                while one != other {
                    let deeper = if ranks[one] > ranks[other] { &mut one } else { &mut other };
                    *deeper = parents[*deeper].expect("it has been visited");
                }
                one
            };
            // Taking the deepest first climbs a long chain of `else if`s only once.
            let sources = predecessors[block].iter().rev().copied();
            let parent = sources.filter(|&source| parents[source].is_some()).reduce(intersect);
            has_changed |= parents[block] != parent;
            parents[block] = parent;
        }
    }
    parents
}
