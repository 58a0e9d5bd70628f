//! For each register, the stretch of a function's code in which it may hold a value that is needed.
//!
//! As jumps go forwards but for loops, that is from its first assignment to its last mention; and to
//! the end of each loop that mentions it and starts after it. No data-flow analysis is needed.

use index_vec::{IndexVec, index_vec};

use super::{Function, Op, Register};

#[derive(Clone, Copy, Default)]
pub struct Lifetime {
    /// Positions in the code. A parameter starts at 0.
    pub start: usize,
    pub end: usize,
    pub reads: u32,
    /// Being passed counts for a parameter.
    pub writes: u32,
}

pub type Lifetimes = IndexVec<Register, Lifetime>;

impl Function {
    pub fn lifetimes(&self) -> Lifetimes {
        let mut lifetimes = index_vec![Lifetime::default(); self.registers.len()];
        lifetimes.iter_mut().take(self.parameters).for_each(|parameter| parameter.writes = 1);
        let mut loops = self.loops().into_iter().peekable();
        let mut open: Vec<(usize, usize)> = Vec::new();
        for (position, instruction) in self.code.iter().enumerate() {
            while open.pop_if(|innermost| innermost.1 < position).is_some() {}
            open.extend(loops.next_if(|next| next.0 == position));
            let reads = instruction.reads().map(|register| (register, true));
            for (register, is_read) in
                reads.chain(instruction.results.iter().map(|&register| (register, false)))
            {
                let lifetime = &mut lifetimes[register];
                if lifetime.writes == 0 {
                    lifetime.start = position;
                }
                *if is_read { &mut lifetime.reads } else { &mut lifetime.writes } += 1;
                let outermost =
                    open.get(open.partition_point(|enclosing| enclosing.0 <= lifetime.start));
                lifetime.end =
                    lifetime.end.max(outermost.map_or(position, |enclosing| enclosing.1));
            }
        }
        lifetimes
    }

    /// The first and last position of each loop, in order. One that ends inside another that starts
    /// later is stretched to hold it, so that they nest.
    pub(super) fn loops(&self) -> Vec<(usize, usize)> {
        let mut positions =
            index_vec![None; self.labels.len()] as IndexVec<super::Label, Option<usize>>;
        let mut ends = std::collections::BTreeMap::new();
        for (position, instruction) in self.code.iter().enumerate() {
            match instruction.op {
                Op::Label(label) => positions[label] = Some(position),
                ref op => ends.extend(
                    op.targets().iter().filter_map(|&target| Some((positions[target]?, position))),
                ),
            }
        }
        let mut loops: Vec<(usize, usize)> = ends.into_iter().collect();
        let mut later: Vec<(usize, usize)> = Vec::new();
        for current in loops.iter_mut().rev() {
            while let Some(inner) = later.pop_if(|inner| inner.0 <= current.1) {
                current.1 = current.1.max(inner.1);
            }
            later.push(*current);
        }
        loops
    }
}
