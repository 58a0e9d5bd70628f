//! An edge gives a block's parameters their values all at once, but the machine copies one word at a time.

use rustc_hash::FxHashMap;

use super::bytecode::Slot;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    pub to: Slot,
    pub from: Slot,
}

/// Orders moves to different slots so that none overwrites what a later one needs. A cycle, such as a
/// swap, is broken by way of the spare slot.
pub fn in_sequence(parallel: &[Move], spare: Slot) -> Vec<Move> {
    let parallel = Vec::from_iter(parallel.iter().filter(|each| each.to != each.from));
    let mut pending: FxHashMap<Slot, Slot> =
        parallel.iter().map(|each| (each.to, each.from)).collect();
    let mut readers: FxHashMap<Slot, usize> = FxHashMap::default();
    for each in &parallel {
        *readers.entry(each.from).or_default() += 1;
    }

    let mut sequence = Vec::new();
    // A slot that no pending move reads can be written, which may free the slot that it is copied from.
    for each in &parallel {
        let mut to = each.to;
        while readers.get(&to).is_none_or(|&count| count == 0)
            && let Some(from) = pending.remove(&to)
        {
            sequence.push(Move { to, from });
            *readers.entry(from).or_default() -= 1;
            to = from;
        }
    }
    // Only cycles are left.
    for each in &parallel {
        let start = each.to;
        if pending.contains_key(&start) {
            sequence.push(Move { to: spare, from: start });
        }
        let mut to = start;
        while let Some(from) = pending.remove(&to) {
            sequence.push(Move { to, from: if from == start { spare } else { from } });
            to = from;
        }
    }
    sequence
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_parallel_move_of_four_slots_has_its_effect() {
        for choice in 0..256 {
            let sources = [0, 2, 4, 6].map(|shift| (choice >> shift) & 3);
            let parallel = Vec::from_iter((0..).zip(sources).map(|(to, from)| Move { to, from }));
            let mut frame = [0, 1, 2, 3, 99];
            for Move { to, from } in in_sequence(&parallel, 4) {
                frame[to as usize] = frame[from as usize];
            }
            assert_eq!(frame[..4], sources);
        }
    }
}
