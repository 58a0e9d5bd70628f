//! What the passes and the engines know of a program's shape.
//!
//! [`Function::flow`] gives a function's [`ControlFlow`], which all of them share.

mod call_graph;
mod definitions;
mod dominators;
mod loops;

pub use call_graph::{CallGraph, Used, callees_first};
pub use definitions::{Definition, Definitions};
pub use dominators::Dominators;
pub use loops::{Loop, LoopId, Loops};

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::{Block, BlockId, ENTRY_BLOCK, Function};

/// For each block, some other blocks.
pub type BlockLists = IndexVec<BlockId, SmallVec<[BlockId; 2]>>;

/// The control-flow graph of a function, and what follows from it.
pub struct ControlFlow {
    /// One for each edge, so a block may be listed twice.
    pub successors: BlockLists,
    /// Likewise; in reverse postorder.
    pub predecessors: BlockLists,
    /// The blocks that can be reached. Each comes before its successors, except along a back edge.
    pub reverse_postorder: Vec<BlockId>,
    pub dominators: Dominators,
    pub loops: Loops,
}

impl ControlFlow {
    pub(super) fn of(function: &Function) -> ControlFlow {
        let successors: BlockLists =
            function.blocks.iter().map(|block| targets(block).collect()).collect();
        let reverse_postorder = reverse_postorder(function, ENTRY_BLOCK);
        let mut predecessors: BlockLists = index_vec![SmallVec::new(); successors.len()];
        for &block in &reverse_postorder {
            for &successor in &successors[block] {
                predecessors[successor].push(block);
            }
        }
        let dominators = Dominators::of(&reverse_postorder, &predecessors);
        let loops = Loops::of(&reverse_postorder, &predecessors, &dominators);
        ControlFlow { successors, predecessors, reverse_postorder, dominators, loops }
    }

    /// Whether the function still has exactly these edges.
    pub(super) fn describes(&self, function: &Function) -> bool {
        let mut pairs = function.blocks.iter().zip(&self.successors);
        function.blocks.len() == self.successors.len()
            && pairs.all(|(block, known)| targets(block).eq(known.iter().copied()))
    }
}

fn targets(block: &Block) -> impl Iterator<Item = BlockId> {
    block.terminator.edges().map(|edge| edge.target)
}

/// By a depth-first search, with a stack of its own so that a long function is safe.
pub fn reverse_postorder(function: &Function, start: BlockId) -> Vec<BlockId> {
    enum Step {
        Enter(BlockId),
        Leave(BlockId),
    }
    let mut order = Vec::new();
    let mut is_entered: IndexVec<BlockId, bool> = index_vec![false; function.blocks.len()];
    let mut steps = vec![Step::Enter(start)];
    while let Some(step) = steps.pop() {
        match step {
            Step::Enter(block) if is_entered[block] => {}
            Step::Enter(block) => {
                is_entered[block] = true;
                steps.push(Step::Leave(block));
                steps.extend(targets(&function.blocks[block]).map(Step::Enter));
            }
            Step::Leave(block) => order.push(block),
        }
    }
    order.reverse();
    order
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use crate::ir::{BlockId, ENTRY, Terminator, parse};

    /// Two nested loops, the inner one with a choice in it.
    const NESTED: &str = "
        fn f(%c: bool)
            jump outer
          outer:
            branch %c, inner, done
          inner:
            branch %c, left, right
          left:
            jump join
          right:
            jump join
          join:
            branch %c, inner, next
          next:
            jump outer
          done:
            return";

    fn names(blocks: impl IntoIterator<Item = BlockId>) -> String {
        let names = ["entry", "outer", "inner", "left", "right", "join", "next", "done"];
        Vec::from_iter(blocks.into_iter().map(|block| names[block.index()])).join(" ")
    }

    #[test]
    fn dominators_and_their_frontiers() {
        let function = &parse::program(NESTED).functions[ENTRY];
        let flow = function.flow();
        let parents = function.blocks.indices().map(|block| flow.dominators.immediate(block));
        assert_eq!(names(parents), "entry entry outer inner inner inner join outer");
        let frontiers = flow.dominators.frontiers(&flow.predecessors);
        let frontiers = Vec::from_iter(frontiers.into_iter().map(names));
        assert_eq!(
            frontiers,
            ["", "outer", "outer inner", "join", "join", "outer inner", "outer", ""]
        );
    }

    #[test]
    fn natural_loops_nest() {
        let function = &parse::program(NESTED).functions[ENTRY];
        let flow = function.flow();
        let depths = Vec::from_iter(function.blocks.indices().map(|block| flow.loops.depth(block)));
        assert_eq!(depths, [0, 1, 2, 2, 2, 2, 1, 0]);
        let loops = flow.loops.all.iter().map(|found| names(found.own_blocks.clone()));
        assert_eq!(Vec::from_iter(loops), ["inner left right join", "outer next"]);
    }

    #[test]
    fn the_analysis_is_shared_until_an_edge_changes() {
        let function = &mut parse::program(NESTED).functions[ENTRY];
        let flow = function.flow();
        function.renumber();
        assert!(Rc::ptr_eq(&flow, &function.flow()));
        function.blocks[6].terminator = Terminator::Unreachable;
        assert_eq!(function.flow().loops.all.len(), 1);
    }
}
