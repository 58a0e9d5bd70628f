//! Merging the states that no word tells apart.
//!
//! Hopcroft's algorithm finds them in O(n log n). Moore's rounds find the same in O(n²), and are what
//! is done on paper, so they are what `--steps` shows.

use std::collections::BTreeSet;
use std::ops::Range;

use indexmap::IndexSet;

use super::super::limits::{Budget, Limited};
use super::Automaton;

/// A partition of the states, in which a block is a range of `members`.
struct Partition {
    members: Vec<usize>,
    position: Vec<usize>,
    block_of: Vec<usize>,
    /// Each with how many of its first members are marked.
    blocks: Vec<(Range<usize>, usize)>,
    touched: Vec<usize>,
}

impl Partition {
    fn mark(&mut self, state: usize) {
        let (range, marked) = &mut self.blocks[self.block_of[state]];
        let (here, there) = (self.position[state], range.start + *marked);
        self.members.swap(here, there);
        (self.position[self.members[here]], self.position[state]) = (here, there);
        self.touched.extend((*marked == 0).then_some(self.block_of[state]));
        *marked += 1;
    }

    /// Parts the marked states of each block from the others. The smaller half becomes a new block.
    fn split(&mut self) {
        while let Some(block) = self.touched.pop() {
            let (range, marked) = std::mem::take(&mut self.blocks[block]);
            let mut halves = [range.start..range.start + marked, range.start + marked..range.end];
            halves.sort_by_key(Range::len);
            let [smaller, larger] = halves;
            self.blocks[block] = (larger, 0);
            if !smaller.is_empty() {
                self.members[smaller.clone()]
                    .iter()
                    .for_each(|&state| self.block_of[state] = self.blocks.len());
                self.blocks.push((smaller, 0));
            }
        }
    }
}

/// The class of each state of a deterministic automaton, and last that of a dead state.
fn classes(dfa: &Automaton, budget: &Budget) -> Limited<Vec<usize>> {
    let (dead, letters) = (dfa.states.len(), dfa.alphabet.len());
    budget.spend(4 * (dead + 1) * letters)?;
    // The arcs into each state on each letter, as linked lists through `earlier`.
    let mut targets = vec![dead; (dead + 1) * letters];
    dfa.arcs().for_each(|(from, letter, to)| targets[from * letters + letter.unwrap_or(0)] = to);
    let mut latest = vec![usize::MAX; targets.len()];
    let earlier: Vec<usize> = targets
        .iter()
        .enumerate()
        .map(|(arc, &to)| std::mem::replace(&mut latest[to * letters + arc % letters], arc))
        .collect();

    let all: Vec<usize> = (0..=dead).collect();
    let mut partition = Partition {
        members: all.clone(),
        position: all,
        block_of: vec![0; dead + 1],
        blocks: vec![(0..dead + 1, 0)],
        touched: Vec::new(),
    };
    (0..dead).filter(|&state| dfa.states[state].is_final).for_each(|state| partition.mark(state));
    partition.split();
    // Each block but the first was the smaller half of another, and only those need to split others.
    let mut splitter = Vec::new();
    for block in 1.. {
        let Some((range, _)) = partition.blocks.get(block) else { break };
        partition.members[range.clone()].clone_into(&mut splitter);
        for letter in 0..letters {
            for &state in &splitter {
                let mut arc = latest[state * letters + letter];
                while arc != usize::MAX {
                    partition.mark(arc / letters);
                    arc = earlier[arc];
                }
            }
            partition.split();
        }
    }
    Ok(partition.block_of)
}

/// The minimal automaton of a deterministic one, with no dead state; and for each of its states, the
/// states that it stands for.
pub fn minimise(dfa: &Automaton, budget: &Budget) -> Limited<(Automaton, Vec<Vec<usize>>)> {
    let classes = classes(dfa, budget)?;
    let (dead, mut result) =
        (classes[dfa.states.len()], Automaton { starts: vec![0], ..Automaton::like(dfa) });
    let (mut number, mut members) = (vec![None; classes.len()], vec![vec![dfa.starts[0]]]);
    number[classes[dfa.starts[0]]] = Some(0);
    while let Some(&[representative, ..]) = members.get(result.states.len()).map(Vec::as_slice) {
        let state = result.add_state(String::new(), dfa.states[representative].is_final);
        for &(letter, to) in
            dfa.states[representative].arcs.iter().filter(|arc| classes[arc.1] != dead)
        {
            let target = *number[classes[to]].get_or_insert_with(|| {
                members.push(vec![to]);
                members.len() - 1
            });
            result.states[state].arcs.push((letter, target));
        }
    }
    members.iter_mut().for_each(Vec::clear);
    (0..dfa.states.len())
        .filter_map(|state| Some((number[classes[state]]?, state)))
        .for_each(|(class, state)| members[class].push(state));
    Ok((result, members))
}

/// The class of each state after each round, up to the last that changes something. In round i, two
/// states are in one class if they agree on finality, and their moves lead to the same classes of
/// round i - 1. In a complete deterministic automaton that is: no word of i letters tells them apart.
pub fn rounds(automaton: &Automaton, budget: &Budget) -> Limited<Vec<Vec<usize>>> {
    let mut rounds: Vec<Vec<usize>> = Vec::new();
    loop {
        let mut signatures = IndexSet::new();
        let class = |state: &super::State| {
            let moves: BTreeSet<_> = rounds
                .last()
                .into_iter()
                .flat_map(|last| state.arcs.iter().map(|&(letter, to)| (letter, last[to])))
                .collect();
            signatures.insert_full((state.is_final, moves)).0
        };
        let round: Vec<usize> = automaton.states.iter().map(class).collect();
        budget.spend(16 * (round.len() + automaton.arcs().count()))?;
        if rounds.last() == Some(&round) {
            return Ok(rounds);
        }
        rounds.push(round);
    }
}

/// The states of each class of a round.
pub fn members(round: &[usize]) -> Vec<Vec<usize>> {
    let mut members = vec![Vec::new(); round.iter().max().map_or(0, |last| last + 1)];
    round.iter().enumerate().for_each(|(state, &class)| members[class].push(state));
    members
}

/// A shortest word that tells two states of a complete deterministic automaton apart.
pub fn separating_word(
    dfa: &Automaton,
    rounds: &[Vec<usize>],
    mut p: usize,
    mut q: usize,
) -> Option<Vec<usize>> {
    let mut word = Vec::new();
    for earlier in rounds[..rounds.iter().position(|round| round[p] != round[q])?].iter().rev() {
        let moves = (0..dfa.alphabet.len())
            .filter_map(|letter| Some((letter, dfa.next(p, letter)?, dfa.next(q, letter)?)));
        let letter;
        (letter, p, q) = moves.into_iter().find(|&(_, p, q)| earlier[p] != earlier[q])?;
        word.push(letter);
    }
    Some(word)
}

/// Merges each class into one state. For a nondeterministic automaton that keeps the language, but
/// need not give the smallest one.
pub fn merged(automaton: &Automaton, round: &[usize]) -> Automaton {
    let mut result = Automaton {
        starts: automaton
            .starts
            .iter()
            .map(|&start| round[start])
            .collect::<IndexSet<_>>()
            .into_iter()
            .collect(),
        ..Automaton::like(automaton)
    };
    for class in members(round) {
        let first = &automaton.states[class[0]];
        let state = result.add_state(
            if class.len() == 1 { automaton.name(class[0]) } else { automaton.set_name(&class) },
            first.is_final,
        );
        result.states[state].arcs = first
            .arcs
            .iter()
            .map(|&(letter, to)| (letter, round[to]))
            .collect::<IndexSet<_>>()
            .into_iter()
            .collect();
    }
    result
}
