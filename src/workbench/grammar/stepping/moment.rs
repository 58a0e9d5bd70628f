//! What each method is asked, and what it gives.

use std::ops::Range;

use crate::formal::Terminal;
use crate::formal::definition::Definition;
use crate::render::{Table, Tree};
use crate::workbench::bench::Bench;

/// A table of moves shows so many.
const LATEST_MOVES: usize = 6;

/// The parse after one of its steps.
pub struct Moment {
    /// From 0, and below `steps`.
    pub step: usize,
    pub steps: usize,
    /// None in a grammar of type 1 or 0.
    pub tree: Option<Tree>,
    /// How the parse ends.
    pub is_accepted: bool,
}

/// What is parsed, and which step is wanted. One beyond the last stands for the last.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    pub definition: &'a Definition,
    pub word: &'a [Terminal],
    pub step: usize,
}

impl Asked<'_> {
    /// The step that is shown, of so many.
    pub fn among(self, steps: usize) -> usize {
        self.step.min(steps - 1)
    }
}

/// The moves that are shown at a step.
pub fn latest(step: usize) -> Range<usize> {
    (step + 1).saturating_sub(LATEST_MOVES)..step + 1
}

pub fn show_moves(bench: &mut Bench, mut table: Table) {
    let last = table.rows.len() - 1;
    table.marked.extend((0..table.header.len()).map(|column| (last, column)));
    bench.document.table(table);
}
