//! Whether some word has two accepting paths. This is exact: two copies of the automaton run side by
//! side on one word, and must part ways at least once.

use std::collections::VecDeque;

use indexmap::IndexMap;

use super::super::limits::{Budget, Limited};
use super::{Automaton, Letter};

/// How the search gets to a node: from which one, on what letter, and which of the two runs move.
type Via = Option<(usize, Letter, [bool; 2])>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mode {
    /// The two paths are the same so far.
    Together,
    /// The first has taken an ε-move that the second has not, so the second takes none until a letter.
    Waiting,
    Apart,
}

type Node = (usize, usize, Mode);

/// A start state, and each arc from there on.
pub type Path = (usize, Vec<(Letter, usize)>);

/// Two accepting paths for a shortest word that has two.
pub fn two_paths(automaton: &Automaton, budget: &Budget) -> Limited<Option<[Path; 2]>> {
    // For each node, the one before it, the letter read, and which of the two copies moved.
    let mut reached: IndexMap<Node, Via> = IndexMap::new();
    let pairs =
        automaton.starts.iter().flat_map(|&p| automaton.starts.iter().map(move |&q| (p, q)));
    let mut queue: VecDeque<_> = pairs
        .map(|(p, q)| ((p, q, if p == q { Mode::Together } else { Mode::Apart }), None))
        .collect();
    while let Some((node @ (p, q, mode), via)) = queue.pop_front() {
        let indexmap::map::Entry::Vacant(entry) = reached.entry(node) else { continue };
        let here = entry.index();
        entry.insert(via);
        let (first, second) = (&automaton.states[p], &automaton.states[q]);
        if mode != Mode::Together && first.is_final && second.is_final {
            return Ok(Some([0, 1].map(|side| path(&reached, here, side))));
        }
        budget.spend(32 + 12 * (first.arcs.len() + 1) * (second.arcs.len() + 1))?;
        // ε-moves go to the front of the queue, so that words come in order of length.
        let mut go = |node: Node, letter: Letter, moved: [bool; 2]| match letter {
            None => queue.push_front((node, Some((here, letter, moved)))),
            Some(_) => queue.push_back((node, Some((here, letter, moved)))),
        };
        for (i, &(letter, next_p)) in first.arcs.iter().enumerate() {
            let matching =
                second.arcs.iter().enumerate().filter(|(_, arc)| {
                    arc.0 == letter && (letter.is_some() || mode == Mode::Together)
                });
            for (j, &(_, next_q)) in matching {
                go(
                    (
                        next_p,
                        next_q,
                        if mode == Mode::Together && i == j { mode } else { Mode::Apart },
                    ),
                    letter,
                    [true; 2],
                );
            }
            if letter.is_none() {
                go(
                    (next_p, q, if mode == Mode::Apart { mode } else { Mode::Waiting }),
                    None,
                    [true, false],
                );
            }
        }
        for &(_, next_q) in second.arcs.iter().filter(|arc| arc.0.is_none() && mode == Mode::Apart)
        {
            go((p, next_q, mode), None, [false, true]);
        }
    }
    Ok(None)
}

fn path(reached: &IndexMap<Node, Via>, mut node: usize, side: usize) -> Path {
    let state = |node: usize| reached.get_index(node).map_or(0, |(&(p, q, _), _)| [p, q][side]);
    let mut arcs = Vec::new();
    while let Some((before, letter, moved)) = reached[node] {
        arcs.extend(moved[side].then_some((letter, state(node))));
        node = before;
    }
    arcs.reverse();
    (state(node), arcs)
}
