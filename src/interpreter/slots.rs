//! Register allocation: a slot of the frame for each register.
//!
//! First comes *coalescing*. A block's parameter and an argument for it join one *web* if the two are never
//! live at once, so that the edge needs no copy. Then *linear scan* lets webs share a slot if one is over
//! before the other begins, which keeps frames small and so recursions deep.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::bytecode::Slot;
use super::liveness::{LiveRange, PARAMETERS, Point, Stretch};
use crate::ir::{Function, Register};

pub struct Slots {
    pub of: IndexVec<Register, Slot>,
    pub count: Slot,
}

/// The function's parameters get the first slots, in order.
pub fn allocate(function: &Function, ranges: &IndexVec<Register, LiveRange>) -> Slots {
    let mut webs =
        Webs { ranges, leaders: ranges.indices().collect(), points: FxHashMap::default() };
    for (parameter, argument) in copies_by_loop_depth(function) {
        webs.join_if_apart(parameter, argument);
    }

    let mut extents: IndexVec<Register, Option<Stretch>> = index_vec![None; ranges.len()];
    for (register, range) in ranges.iter_enumerated().filter(|(_, range)| !range.is_empty()) {
        let whole = Stretch { first: range[0].first, last: range[range.len() - 1].last };
        let extent = extents[webs.leader(register)].get_or_insert(whole);
        *extent =
            Stretch { first: extent.first.min(whole.first), last: extent.last.max(whole.last) };
    }
    let parameters = Vec::from_iter(function.parameters().iter().map(|&each| webs.leader(each)));
    let by_web = linear_scan(&extents, &parameters);
    Slots { of: ranges.indices().map(|each| by_web.of[webs.leader(each)]).collect(), ..by_web }
}

/// Each parameter with each register that it is given, those of the innermost loops first.
fn copies_by_loop_depth(function: &Function) -> Vec<(Register, Register)> {
    let flow = function.flow();
    let mut edges = Vec::new();
    for (id, block) in function.blocks.iter_enumerated() {
        let depth = |target| flow.loops.depth(id).min(flow.loops.depth(target));
        edges.extend(block.terminator.edges().map(|edge| (depth(edge.target), edge)));
    }
    edges.sort_by_key(|&(depth, _)| Reverse(depth));

    let mut copies = Vec::new();
    for (_, edge) in edges {
        for (&parameter, argument) in
            function.blocks[edge.target].parameters.iter().zip(&edge.arguments)
        {
            copies.extend(argument.register().map(|argument| (parameter, argument)));
        }
    }
    copies
}

/// Disjoint sets of registers, each known by its leader.
struct Webs<'a> {
    ranges: &'a IndexVec<Register, LiveRange>,
    /// For each register, one that is nearer to its leader.
    leaders: IndexVec<Register, Register>,
    /// Where each web that has been looked at is live: the last point of each stretch, by its first.
    points: FxHashMap<Register, BTreeMap<Point, Point>>,
}

impl Webs<'_> {
    fn leader(&self, mut register: Register) -> Register {
        while self.leaders[register] != register {
            register = self.leaders[register];
        }
        register
    }

    /// The smaller web goes into the larger, so no stretch is moved often.
    fn join_if_apart(&mut self, one: Register, other: Register) {
        let mut pair = [self.leader(one), self.leader(other)];
        for web in pair {
            let stretches = self.ranges[web].iter().map(|stretch| (stretch.first, stretch.last));
            self.points.entry(web).or_insert_with(|| stretches.collect());
        }
        pair.sort_by_key(|web| self.points[web].len());
        let [small, large] = pair;
        let interferes = |(&first, &last): (&Point, &Point)| {
            let nearest = self.points[&large].range(..=last).next_back();
            nearest.is_some_and(|(_, &end)| end >= first)
        };
        if small != large && !self.points[&small].iter().any(interferes) {
            let moved = self.points.remove(&small).unwrap_or_default();
            self.points.entry(large).or_default().extend(moved);
            self.leaders[small] = large;
        }
    }
}

fn linear_scan(extents: &IndexVec<Register, Option<Stretch>>, parameters: &[Register]) -> Slots {
    let mut slots = Slots { of: index_vec![0; extents.len()], count: 0 };
    // The parameters are all defined at the first point, and nothing else is.
    let is_later = |&web: &Register| extents[web].is_some_and(|extent| extent.first > PARAMETERS);
    let extent_of = |web: Register| extents[web].expect("the web is live somewhere");
    let mut others = Vec::from_iter(extents.indices().filter(is_later));
    others.sort_by_key(|&web| extent_of(web).first);

    let mut free: BinaryHeap<Reverse<Slot>> = BinaryHeap::new();
    let mut in_use: BinaryHeap<Reverse<(Point, Slot)>> = BinaryHeap::new();
    for &web in parameters.iter().chain(&others) {
        let extent = extent_of(web);
        while let Some(&Reverse((last, slot))) = in_use.peek()
            && last < extent.first
        {
            in_use.pop();
            free.push(Reverse(slot));
        }
        let Reverse(slot) = free.pop().unwrap_or(Reverse(slots.count));
        slots.count = slots.count.max(slot + 1);
        slots.of[web] = slot;
        in_use.push(Reverse((extent.last, slot)));
    }
    slots
}

#[cfg(test)]
mod tests {
    use super::super::{liveness, selection};
    use crate::ir::{ENTRY, parse};

    /// The slots of `%n`, `%i` and `%j`, when the loop's result is as given.
    fn slots(result: &str) -> Vec<u32> {
        let text = format!(
            "fn f(%n) -> int
                jump head(0)
              head(%i):
                %j = add %i, 1
                %more = less %j, %n
                branch %more, head(%j), done
              done:
                return {result}"
        );
        let function = &parse::program(&text).functions[ENTRY];
        let ranges = liveness::analyse(function, &selection::select(function)).ranges;
        super::allocate(function, &ranges).of.raw[..3].to_vec()
    }

    #[test]
    fn a_counter_stays_in_one_slot() {
        assert_eq!(slots("%j"), [0, 1, 1]);
    }

    #[test]
    fn an_old_value_that_is_still_needed_keeps_its_slot() {
        assert_eq!(slots("%i"), [0, 1, 2]);
    }
}
