//! Register allocation by linear scan: registers whose lifetimes do not overlap share a slot, which
//! keeps frames small and so recursions deep.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};

use super::bytecode::Slot;
use crate::ir::{Function, Lifetimes, Register};

/// The slot of each register, and how many slots there are.
pub fn allocate(function: &Function, lifetimes: &Lifetimes) -> (IndexVec<Register, Slot>, Slot) {
    let mut slots = index_vec![0; function.registers.len()];
    let mut order: Vec<Register> =
        lifetimes.indices().filter(|&register| lifetimes[register].writes > 0).collect();
    order.sort_by_key(|&register| lifetimes[register].start);

    let mut count = 0;
    let mut free = BinaryHeap::new();
    let mut in_use = BinaryHeap::new();
    for register in order {
        let lifetime = lifetimes[register];
        // An instruction reads its operands first, so its result may take the slot of one that dies.
        let is_over = |&Reverse((end, _)): &Reverse<(usize, Slot)>| end <= lifetime.start;
        while register.index() >= function.parameters && in_use.peek().is_some_and(is_over) {
            free.extend(in_use.pop().map(|Reverse((_, slot))| Reverse(slot)));
        }
        let Reverse(slot) = free.pop().unwrap_or(Reverse(count));
        count = count.max(slot + 1);
        slots[register] = slot;
        let is_parameter = register.index() < function.parameters;
        in_use.push(Reverse((lifetime.end.max(lifetime.start + usize::from(!is_parameter)), slot)));
    }
    (slots, count)
}
