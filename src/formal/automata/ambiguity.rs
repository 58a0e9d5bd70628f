//! Whether some word has two accepting paths. This is exact: two copies of the automaton run side by
//! side on one word, and must part ways at least once.

use std::collections::VecDeque;

use indexmap::IndexMap;

use super::automaton::{Arc, Automaton, Letter};
use crate::formal::limits::{Budget, Limited};

const COST_OF_A_PAIR_OF_STATES: usize = 32;
const COST_OF_A_PAIR_OF_ARCS: usize = 12;

pub struct Path {
    pub start: usize,
    pub arcs: Vec<Arc>,
}

/// Where the two copies are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    states: [usize; 2],
    mode: Mode,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mode {
    /// The two paths are the same so far.
    Together,
    /// The first has taken an ε-move that the second has not, so the second takes none until a letter.
    Waiting,
    Apart,
}

/// The arc that each copy takes, if it moves.
type Moves = [Option<Arc>; 2];

#[derive(Clone, Copy)]
struct Step {
    from: usize,
    moves: Moves,
}

/// Two accepting paths for a shortest word that has two. The search is breadth first.
pub fn two_paths(automaton: &Automaton, budget: &Budget) -> Limited<Option<[Path; 2]>> {
    let mut queue: VecDeque<(Pair, Option<Step>)> = VecDeque::new();
    for &p in &automaton.starts {
        for &q in &automaton.starts {
            let mode = if p == q { Mode::Together } else { Mode::Apart };
            queue.push_back((Pair { states: [p, q], mode }, None));
        }
    }
    let mut reached: IndexMap<Pair, Option<Step>> = IndexMap::new();
    while let Some((pair, step)) = queue.pop_front() {
        if reached.contains_key(&pair) {
            continue;
        }
        let (here, _) = reached.insert_full(pair, step);
        let [first, second] = pair.states.map(|state| &automaton.states[state]);
        if pair.mode != Mode::Together && first.is_final && second.is_final {
            return Ok(Some([0, 1].map(|copy| path(&reached, here, copy))));
        }
        let pairs_of_arcs = (first.arcs.len() + 1) * (second.arcs.len() + 1);
        budget.spend(COST_OF_A_PAIR_OF_STATES + COST_OF_A_PAIR_OF_ARCS * pairs_of_arcs)?;

        for (moves, mode) in ways_on(&first.arcs, &second.arcs, pair.mode) {
            let states = [0, 1].map(|copy| moves[copy].map_or(pair.states[copy], |arc| arc.to));
            let next = (Pair { states, mode }, Some(Step { from: here, moves }));
            // ε-moves go to the front of the queue, so that words come in order of length.
            match letter_of(moves) {
                None => queue.push_front(next),
                Some(_) => queue.push_back(next),
            }
        }
    }
    Ok(None)
}

fn letter_of([first, second]: Moves) -> Letter {
    first.or(second)?.letter
}

/// Both copies read a letter together. An ε-move is taken by one, or by both while they are together.
fn ways_on(first: &[Arc], second: &[Arc], mode: Mode) -> Vec<(Moves, Mode)> {
    let mut ways = Vec::new();
    for (i, &one) in first.iter().enumerate() {
        for (j, &other) in second.iter().enumerate() {
            if one.letter == other.letter && (one.letter.is_some() || mode == Mode::Together) {
                let stay_together = mode == Mode::Together && i == j;
                ways.push((
                    [Some(one), Some(other)],
                    if stay_together { mode } else { Mode::Apart },
                ));
            }
        }
        if one.letter.is_none() {
            ways.push(([Some(one), None], if mode == Mode::Apart { mode } else { Mode::Waiting }));
        }
    }
    if mode == Mode::Apart {
        for &other in second.iter().filter(|arc| arc.letter.is_none()) {
            ways.push(([None, Some(other)], mode));
        }
    }
    ways
}

/// The way that one copy has taken to the pair with the number `last`.
fn path(reached: &IndexMap<Pair, Option<Step>>, mut last: usize, copy: usize) -> Path {
    let mut arcs = Vec::new();
    while let Some(Step { from, moves }) = reached[last] {
        arcs.extend(moves[copy]);
        last = from;
    }
    arcs.reverse();
    let (first_pair, _) = reached.get_index(last).expect("it was reached");
    Path { start: first_pair.states[copy], arcs }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{automaton, budget};

    #[test]
    fn a_choice_is_an_ambiguity_only_if_both_ways_accept() {
        let is_ambiguous = |text| two_paths(&automaton(text), &budget()).unwrap().is_some();
        assert!(is_ambiguous("start: A; final: B C; A, a, B; A, a, C"));
        assert!(!is_ambiguous("start: A; final: B; A, a, B; A, a, C"));
        assert!(is_ambiguous("start: A; final: A; A, ε, A"));
    }
}
