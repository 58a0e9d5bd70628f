//! Liveness: the points of a function at which each register holds a value that is still needed.
//!
//! In SSA form that takes no fixed point. From each use, a search goes backwards until it meets the
//! definition, and the register is live wherever the search has been. It takes time in proportion to the
//! number of blocks in which the register is live.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::selection::Selected;
use crate::ir::analysis::BlockLists;
use crate::ir::{BlockId, Function, Operand, Register};

/// The points are numbered in the order of the code. An instruction has two, for it reads before it
/// writes; so its result may take the slot of an operand that dies there.
pub type Point = u32;

/// The points from `first` to `last`, both included.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub first: Point,
    pub last: Point,
}

/// Stretches that are in order and apart. It is empty for a register that the machine does not have.
pub type LiveRange = SmallVec<[Stretch; 1]>;

#[derive(Clone, Copy)]
struct Mention {
    block: BlockId,
    point: Point,
}

/// Where each block lies, and where each register is written and read.
struct Numbering {
    blocks: IndexVec<BlockId, Stretch>,
    definitions: IndexVec<Register, Option<Mention>>,
    uses: IndexVec<Register, SmallVec<[Mention; 2]>>,
    next: Mention,
}

pub fn live_ranges(
    function: &Function,
    selected: &IndexVec<BlockId, Selected>,
) -> IndexVec<Register, LiveRange> {
    let numbering = Numbering::of(function, selected);
    let predecessors = &function.flow().predecessors;
    let mut searched_for = index_vec![None; function.blocks.len()];
    let range = |register| numbering.live_range(register, predecessors, &mut searched_for);
    function.registers.indices().map(range).collect()
}

impl Numbering {
    fn of(function: &Function, selected: &IndexVec<BlockId, Selected>) -> Numbering {
        let mut numbering = Numbering {
            blocks: IndexVec::new(),
            definitions: index_vec![None; function.registers.len()],
            uses: index_vec![SmallVec::new(); function.registers.len()],
            next: Mention { block: BlockId::new(0), point: 0 },
        };
        for (id, block) in function.blocks.iter_enumerated() {
            numbering.next.block = id;
            let first = numbering.next.point;
            numbering.add([], &block.parameters);
            for step in &selected[id].steps {
                numbering.add(step.reads(), &step.instruction.results);
            }
            match selected[id].test {
                Some(test) => numbering.add(test.reads(), test.result().as_slice()),
                None => numbering.add(block.terminator.operands().iter().copied(), &[]),
            }
            let arguments = block.terminator.edges().flat_map(|edge| &edge.arguments);
            numbering.add(arguments.copied(), &[]);
            numbering.blocks.push(Stretch { first, last: numbering.next.point - 1 });
        }
        numbering
    }

    fn add(&mut self, reads: impl IntoIterator<Item = Operand>, writes: &[Register]) {
        for register in reads.into_iter().filter_map(Operand::register) {
            self.uses[register].push(self.next);
        }
        self.next.point += 1;
        for &register in writes {
            self.definitions[register] = Some(self.next);
        }
        self.next.point += 1;
    }

    /// `searched_for` has, for each block, the latest register that was found to be live on entry to it.
    fn live_range(
        &self,
        register: Register,
        predecessors: &BlockLists,
        searched_for: &mut IndexVec<BlockId, Option<Register>>,
    ) -> LiveRange {
        let Some(definition) = self.definitions[register] else { return LiveRange::new() };
        let mut range =
            LiveRange::from_buf([Stretch { first: definition.point, last: definition.point }]);
        let mut pending = self.uses[register].clone();
        while let Some(Mention { block, point: last }) = pending.pop() {
            if block == definition.block {
                range[0].last = last.max(range[0].last);
                continue;
            }
            range.push(Stretch { first: self.blocks[block].first, last });
            if searched_for[block].replace(register) != Some(register) {
                let end_of = |&block: &BlockId| Mention { block, point: self.blocks[block].last };
                pending.extend(predecessors[block].iter().map(end_of));
            }
        }
        range.sort_by_key(|stretch| stretch.first);
        range.dedup_by(|later, earlier| {
            let touches = later.first <= earlier.last + 1;
            if touches {
                earlier.last = earlier.last.max(later.last);
            }
            touches
        });
        range.shrink_to_fit();
        range
    }
}
