//! Limits on searches, and on constructions that can blow up.

use std::cell::Cell;
use std::fmt;

const STEPS_TO_A_REPORT: u64 = 1 << 20;

/// How much work an algorithm may do before it gives up.
///
/// ```
/// use letc::formal::{Automaton, Budget};
///
/// let tenth_from_the_end = Automaton::from_expression(&format!("(a|b)*a{}", "(a|b)".repeat(9)))?;
/// assert!(tenth_from_the_end.minimal(&Budget::default().with_states(1000)).is_err());
/// assert_eq!(tenth_from_the_end.minimal(&Budget::default())?.state_count(), 1024);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    steps: u64,
    states: usize,
    spent: Cell<u64>,
    progress: Option<fn(f64)>,
}

/// An algorithm has reached a limit of its [`Budget`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exceeded {
    /// The limit on steps, which was this.
    Steps(u64),
    /// The limit on the states of one automaton or table, which was this.
    States(usize),
}

pub(crate) type Limited<T> = Result<T, Exceeded>;

impl Default for Budget {
    fn default() -> Budget {
        Budget { steps: Budget::STEPS, states: Budget::STATES, spent: Cell::new(0), progress: None }
    }
}

impl Budget {
    pub(crate) const STEPS: u64 = 100_000_000;
    pub(crate) const STATES: usize = 300_000;

    /// Sets the limit on steps. A step is a few machine operations, or a word of memory.
    pub fn with_steps(self, steps: u64) -> Budget {
        Budget { steps, ..self }
    }

    /// Sets the limit on the states of one automaton or table.
    pub fn with_states(self, states: usize) -> Budget {
        Budget { states, ..self }
    }

    /// `progress` is told, now and then, what share of the steps is spent.
    pub(crate) fn with_progress(self, progress: fn(f64)) -> Budget {
        Budget { progress: Some(progress), ..self }
    }

    /// A budget of its own, with one `divisor`th of the steps, for something that may be given up.
    pub(crate) fn part(&self, divisor: u64) -> Budget {
        Budget { steps: self.steps / divisor, spent: Cell::new(0), ..self.clone() }
    }

    /// A budget of its own with the same limits, which reports no progress.
    pub(crate) fn quiet_copy(&self) -> Budget {
        Budget { progress: None, ..self.part(1) }
    }

    pub(crate) fn spent(&self) -> usize {
        usize::try_from(self.spent.get()).unwrap_or(usize::MAX)
    }

    /// What is said when the steps are spent.
    pub(crate) fn exceeded(&self) -> Exceeded {
        Exceeded::Steps(self.steps)
    }

    pub(crate) fn spend(&self, steps: usize) -> Limited<()> {
        let before = self.spent.get();
        let spent = before.saturating_add(steps as u64);
        self.spent.set(spent);
        if spent / STEPS_TO_A_REPORT != before / STEPS_TO_A_REPORT
            && let Some(progress) = self.progress
        {
            progress(spent as f64 / self.steps as f64);
        }
        if spent > self.steps { Err(self.exceeded()) } else { Ok(()) }
    }

    pub(crate) fn allow_states(&self, count: usize) -> Limited<()> {
        if count > self.states { Err(Exceeded::States(self.states)) } else { Ok(()) }
    }
}

impl fmt::Display for Exceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Exceeded::Steps(limit) => write!(f, "the limit of {limit} steps is reached"),
            Exceeded::States(limit) => write!(f, "the limit of {limit} states is reached"),
        }
    }
}

impl std::error::Error for Exceeded {}
