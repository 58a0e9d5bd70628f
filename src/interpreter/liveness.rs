//! Liveness: the points of a function at which each register holds a value that is still needed.
//!
//! In SSA form that takes no fixed point. From each use, a search goes backwards until it meets the
//! definition, and the register is live wherever the search has been.
//!
//! That would take quadratic time if thousands of registers were each live in thousands of blocks. So the
//! searches of a function share a budget, and one that runs out settles for a single stretch that is sure
//! to be long enough. That costs some copies and slots, and is never wrong.

use index_vec::{IndexVec, index_vec};
use smallvec::{SmallVec, smallvec};

use super::selection::Selected;
use crate::ir::analysis::BlockLists;
use crate::ir::{BlockId, Function, Operand, Register};

/// The points are numbered in the order of the code. An instruction has two, for it reads before it
/// writes; so its result may take the slot of an operand that dies there.
pub type Point = u32;

/// Where a function's parameters are defined.
pub const PARAMETERS: Point = 1;

/// How many steps of a search each register adds to the budget, and how many there are at the start.
const STEPS_FOR_A_REGISTER: usize = 32;
const FIRST_BUDGET: usize = 1_000_000;

/// The points from `first` to `last`, both included.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub first: Point,
    pub last: Point,
}

/// Stretches that are in order and apart. It is empty for a register that the machine does not have.
pub type LiveRange = SmallVec<[Stretch; 1]>;

pub struct Liveness {
    pub ranges: IndexVec<Register, LiveRange>,
    /// For each block, the point at which each of its steps reads.
    pub steps: IndexVec<BlockId, Vec<Point>>,
}

#[derive(Clone, Copy)]
struct Mention {
    block: BlockId,
    point: Point,
}

/// Where each block lies, and where each register is written and read.
struct Numbering {
    blocks: IndexVec<BlockId, Stretch>,
    steps: IndexVec<BlockId, Vec<Point>>,
    definitions: IndexVec<Register, Option<Mention>>,
    uses: IndexVec<Register, SmallVec<[Mention; 2]>>,
    next: Mention,
}

pub fn analyse(function: &Function, selected: &IndexVec<BlockId, Selected>) -> Liveness {
    analyse_within(FIRST_BUDGET, function, selected)
}

fn analyse_within(
    budget: usize,
    function: &Function,
    selected: &IndexVec<BlockId, Selected>,
) -> Liveness {
    let numbering = Numbering::of(function, selected);
    let predecessors = &function.flow().predecessors;
    let repeated = numbering.repeated_stretches(predecessors);
    let searched_for = index_vec![None; function.blocks.len()];
    let mut search = Search { numbering: &numbering, predecessors, searched_for, budget };
    let range = |register: Register| match numbering.definitions[register] {
        None => LiveRange::new(),
        Some(definition) => search
            .run(register, definition)
            .unwrap_or_else(|| smallvec![numbering.cover(register, definition, &repeated)]),
    };
    Liveness { ranges: function.registers.indices().map(range).collect(), steps: numbering.steps }
}

impl Numbering {
    fn of(function: &Function, selected: &IndexVec<BlockId, Selected>) -> Numbering {
        let mut numbering = Numbering {
            blocks: IndexVec::new(),
            steps: index_vec![Vec::new(); function.blocks.len()],
            definitions: index_vec![None; function.registers.len()],
            uses: index_vec![SmallVec::new(); function.registers.len()],
            next: Mention { block: BlockId::new(0), point: 0 },
        };
        for (id, block) in function.blocks.iter_enumerated() {
            numbering.next.block = id;
            let first = numbering.next.point;
            numbering.add([], &block.parameters);
            for step in &selected[id].steps {
                numbering.steps[id].push(numbering.next.point);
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

    /// The parts of the code within which a jump can go backwards.
    fn repeated_stretches(&self, predecessors: &BlockLists) -> LiveRange {
        let mut found = LiveRange::new();
        for (target, sources) in predecessors.iter_enumerated() {
            for &source in sources.iter().filter(|&&source| source >= target) {
                found.push(Stretch {
                    first: self.blocks[target].first,
                    last: self.blocks[source].last,
                });
            }
        }
        merged(found)
    }

    /// A stretch that holds every path from a register's definition to a use. Such a path can leave the
    /// stretch between them only where a backward jump can bring it in again, or has taken it out.
    fn cover(&self, register: Register, definition: Mention, repeated: &[Stretch]) -> Stretch {
        let mut cover = Stretch { first: definition.point, last: definition.point };
        for &Mention { point, .. } in self.uses[register].iter().chain([&definition]) {
            let next = repeated.get(repeated.partition_point(|stretch| stretch.last < point));
            let around = next.filter(|stretch| stretch.first <= point);
            cover.first = cover.first.min(around.map_or(point, |stretch| stretch.first));
            cover.last = cover.last.max(around.map_or(point, |stretch| stretch.last));
        }
        cover
    }
}

struct Search<'a> {
    numbering: &'a Numbering,
    predecessors: &'a BlockLists,
    /// For each block, the latest register that was found to be live on entry to it.
    searched_for: IndexVec<BlockId, Option<Register>>,
    budget: usize,
}

impl Search<'_> {
    /// None if the budget runs out.
    fn run(&mut self, register: Register, definition: Mention) -> Option<LiveRange> {
        let blocks = &self.numbering.blocks;
        let mut range: LiveRange =
            smallvec![Stretch { first: definition.point, last: definition.point }];
        let mut pending = self.numbering.uses[register].clone();
        self.budget += STEPS_FOR_A_REGISTER;
        while let Some(Mention { block, point: last }) = pending.pop() {
            if block == definition.block {
                range[0].last = last.max(range[0].last);
                continue;
            }
            range.push(Stretch { first: blocks[block].first, last });
            if self.searched_for[block].replace(register) != Some(register) {
                let sources = &self.predecessors[block];
                self.budget = self.budget.checked_sub(sources.len())?;
                pending.extend(
                    sources.iter().map(|&block| Mention { block, point: blocks[block].last }),
                );
            }
        }
        Some(merged(range))
    }
}

/// The same points, as stretches that are in order and apart.
fn merged(mut stretches: LiveRange) -> LiveRange {
    stretches.sort_by_key(|stretch| stretch.first);
    stretches.dedup_by(|later, earlier| {
        let touches = later.first <= earlier.last + 1;
        if touches {
            earlier.last = earlier.last.max(later.last);
        }
        touches
    });
    stretches.shrink_to_fit();
    stretches
}

#[cfg(test)]
mod tests {
    use super::super::selection::select;
    use super::*;
    use crate::ir::{ENTRY, parse};

    #[test]
    fn a_search_that_runs_out_covers_what_it_would_have_found() {
        // A long way round a loop, part of which lies before the definition and part after the use.
        let chain = String::from_iter((0..100).map(|n| format!("b{n}:\njump b{}\n", n + 1)));
        let text = format!(
            "fn f(%c: bool)\n jump define\n early:\n jump use\n define:\n %x = add 1, 2\n jump early
             use:\n check_index %x, 9\n branch %c, b0, done\n {chain} b100:\n jump use\n done:\n return"
        );
        let function = &parse::program(&text).functions[ENTRY];
        let selected = select(function);
        let exact = &analyse(function, &selected).ranges[1];
        let rough = &analyse_within(0, function, &selected).ranges[1];
        assert!(exact.len() > 1 && rough.len() == 1);
        assert!(
            exact.iter().all(|part| rough[0].first <= part.first && part.last <= rough[0].last)
        );
    }
}
