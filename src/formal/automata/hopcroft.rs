//! Hopcroft's algorithm: which states of a deterministic automaton no word tells apart, in O(n log n).
//!
//! It starts with the final states and the others. A block S and a letter a *split* each block into the states
//! that go into S on a, and those that do not. When a block is split, only its smaller half need split others
//! in turn, so a state is in a splitter at most log n times.

use std::ops::Range;

use super::automaton::Automaton;
use crate::formal::limits::{Budget, Limited};

const COST_OF_A_MOVE: usize = 4;

/// The class of each state, and last that of a dead state, which takes each missing move.
pub fn classes(dfa: &Automaton, budget: &Budget) -> Limited<Vec<usize>> {
    let count = dfa.states.len() + 1;
    budget.spend(COST_OF_A_MOVE * count * dfa.alphabet.len())?;
    let sources = Sources::of(dfa);

    let mut partition = Partition::of_one_block(count);
    for state in dfa.finals() {
        partition.mark(state);
    }
    partition.split_marked();

    // Each block but the first was the smaller half of another, so those are the splitters.
    let mut splitter = Vec::new();
    let mut next_splitter = 1;
    while next_splitter < partition.blocks.len() {
        partition.members(next_splitter).clone_into(&mut splitter);
        for letter in 0..dfa.alphabet.len() {
            for &state in &splitter {
                for &source in sources.leading_to(state, letter) {
                    partition.mark(source);
                }
            }
            partition.split_marked();
        }
        next_splitter += 1;
    }
    Ok(partition.block_of)
}

/// The moves turned round. All the lists lie in one array, by target and letter.
struct Sources {
    letters: usize,
    starts: Vec<usize>,
    states: Vec<usize>,
}

impl Sources {
    /// This is a counting sort.
    fn of(dfa: &Automaton) -> Sources {
        let letters = dfa.alphabet.len();
        let dead = dfa.states.len();
        // For each state and letter, the list that it belongs in.
        let mut lists =
            Vec::from_iter((0..=dead).flat_map(|_| dead * letters..(dead + 1) * letters));
        for (from, arc) in dfa.arcs() {
            let letter = arc.letter.expect("the automaton is deterministic");
            lists[from * letters + letter] = arc.to * letters + letter;
        }

        // Each list's start is first set to its end, and then moves down as the list is filled.
        let mut starts = vec![0; lists.len() + 1];
        for &list in &lists {
            starts[list] += 1;
        }
        for list in 1..starts.len() {
            starts[list] += starts[list - 1];
        }
        let mut states = vec![0; lists.len()];
        for from in 0..=dead {
            for &list in &lists[from * letters..][..letters] {
                starts[list] -= 1;
                states[starts[list]] = from;
            }
        }
        Sources { letters, starts, states }
    }

    fn leading_to(&self, state: usize, letter: usize) -> &[usize] {
        let list = state * self.letters + letter;
        &self.states[self.starts[list]..self.starts[list + 1]]
    }
}

/// A partition of the states, in which marking a state and splitting off a block take constant time a state.
struct Partition {
    /// Block by block, and in each block the marked states first.
    states: Vec<usize>,
    position_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
    /// The blocks that have marked states.
    touched: Vec<usize>,
}

struct Block {
    positions: Range<usize>,
    marked: usize,
}

impl Partition {
    fn of_one_block(count: usize) -> Partition {
        Partition {
            states: (0..count).collect(),
            position_of: (0..count).collect(),
            block_of: vec![0; count],
            blocks: vec![Block { positions: 0..count, marked: 0 }],
            touched: Vec::new(),
        }
    }

    fn members(&self, block: usize) -> &[usize] {
        &self.states[self.blocks[block].positions.clone()]
    }

    /// The state must not be marked yet. It changes places with the first of its block that is not.
    fn mark(&mut self, state: usize) {
        let block = &mut self.blocks[self.block_of[state]];
        if block.marked == 0 {
            self.touched.push(self.block_of[state]);
        }
        let here = self.position_of[state];
        let there = block.positions.start + block.marked;
        block.marked += 1;
        self.position_of[self.states[there]] = here;
        self.position_of[state] = there;
        self.states.swap(here, there);
    }

    /// Parts the marked states of each block from the others. The smaller half becomes a new block.
    fn split_marked(&mut self) {
        while let Some(block) = self.touched.pop() {
            let Range { start, end } = self.blocks[block].positions;
            let middle = start + self.blocks[block].marked;
            let mut halves = [start..middle, middle..end];
            halves.sort_by_key(Range::len);
            let [smaller, larger] = halves;

            self.blocks[block] = Block { positions: larger, marked: 0 };
            if !smaller.is_empty() {
                for &state in &self.states[smaller.clone()] {
                    self.block_of[state] = self.blocks.len();
                }
                self.blocks.push(Block { positions: smaller, marked: 0 });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{automaton, budget};

    #[test]
    fn counting_to_four_is_no_better_than_counting_to_two() {
        let dfa = automaton("start: A; final: A C; A, a, B; B, a, C; C, a, D; D, a, A");
        let [a, b, c, d, dead] = classes(&dfa, &budget()).unwrap()[..] else { panic!() };
        assert!(a == c && b == d && a != b && dead != a && dead != b);
    }
}
