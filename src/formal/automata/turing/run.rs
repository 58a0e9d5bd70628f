//! Running a Turing machine. It accepts as soon as it enters a final state.
//!
//! While one rule applies at a time, the run needs no memory but its tapes. From the first choice on, all
//! runs are followed breadth first, so that an endless one does not hide one that accepts.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Action, BLANK, Direction, Rule, TapeSymbol, TuringMachine};
use crate::formal::limits::{Budget, Exceeded, Limited};

/// A move is one step, so that a limit on steps counts moves. But memory must be paid for: a move on a tape
/// that is longer than any before it and longer than this, and each configuration that is kept.
const FREE_CELLS: usize = 100_000;
const COST_OF_A_CELL: usize = 16;
const COST_OF_A_KEPT_TAPE: usize = 32;

/// Neither half has a blank at its far end, so equal tapes are equal values.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tape {
    /// In both halves, the cell next to the head is the last.
    pub left: Vec<TapeSymbol>,
    pub right: Vec<TapeSymbol>,
    pub under_head: TapeSymbol,
    /// Of the head, from where it has started.
    position: isize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub state: usize,
    pub tapes: Vec<Tape>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Accepted,
    Rejected,
    Stopped(Exceeded),
}

/// How a configuration was first reached.
#[derive(Clone, Copy)]
pub struct Step {
    pub from: usize,
    pub rule: usize,
}

pub struct Run {
    pub end: End,
    /// The number of moves of the accepting run, or else of the longest.
    pub moves: u64,
    /// The rules of its first moves.
    pub first_rules: Vec<usize>,
    pub last: Configuration,
    /// All that has been reached from the first choice on.
    pub branches: IndexMap<Configuration, Option<Step>, FxBuildHasher>,
    /// No run has seen a cell of the first tape to the right of this one.
    pub furthest: usize,
}

impl Tape {
    fn with(word: &[TapeSymbol]) -> Tape {
        let mut right =
            Vec::from_iter(word.iter().rev().copied().skip_while(|&symbol| symbol == BLANK));
        let under_head = right.pop().unwrap_or(BLANK);
        Tape { left: Vec::new(), right, under_head, position: 0 }
    }

    fn apply(&mut self, action: Action) {
        self.under_head = action.write.unwrap_or(self.under_head);
        let (behind, ahead, step) = match action.direction {
            Direction::Left => (&mut self.right, &mut self.left, -1),
            Direction::Right => (&mut self.left, &mut self.right, 1),
            Direction::Stay => return,
        };
        if self.under_head != BLANK || !behind.is_empty() {
            behind.push(self.under_head);
        }
        self.under_head = ahead.pop().unwrap_or(BLANK);
        self.position += step;
    }

    /// From the first symbol that is no blank to the last.
    pub fn content(&self) -> Vec<TapeSymbol> {
        let all = self.left.iter().chain([&self.under_head]).chain(self.right.iter().rev());
        let mut content = Vec::from_iter(all.copied().skip_while(|&symbol| symbol == BLANK));
        while content.last() == Some(&BLANK) {
            content.pop();
        }
        content
    }
}

impl Configuration {
    /// The word is on the first tape, from the head on.
    pub fn initial(machine: &TuringMachine, word: &[TapeSymbol]) -> Configuration {
        let mut tapes = vec![Tape::with(&[]); machine.tapes];
        tapes[0] = Tape::with(word);
        Configuration { state: machine.start(), tapes }
    }

    pub fn take(&mut self, rule: &Rule) {
        self.state = rule.to;
        for (tape, &action) in self.tapes.iter_mut().zip(&rule.actions) {
            tape.apply(action);
        }
    }

    fn allows(&self, rule: &Rule) -> bool {
        self.tapes
            .iter()
            .zip(&rule.actions)
            .all(|(tape, action)| action.read.matches(tape.under_head))
    }

    fn cells(&self) -> usize {
        self.tapes.iter().map(|tape| tape.left.len() + tape.right.len()).sum()
    }

    fn cell_of_first_head(&self) -> usize {
        usize::try_from(self.tapes[0].position).unwrap_or(0)
    }
}

pub struct Runner<'a> {
    machine: &'a TuringMachine,
    rules_by_state: Vec<Vec<usize>>,
    is_final: Vec<bool>,
}

/// What a machine can do in a configuration.
enum Next {
    Accept,
    /// If there is no rule, it halts without accepting.
    Take(SmallVec<[usize; 2]>),
}

impl<'a> Runner<'a> {
    pub fn new(machine: &'a TuringMachine) -> Self {
        let states = 0..machine.control.states.len();
        let is_final = states.map(|state| machine.control.finals.contains(&state)).collect();
        Runner { machine, rules_by_state: machine.rules_by_state(), is_final }
    }

    /// It keeps the rules of the first `most_kept` moves.
    pub fn run(&self, word: &[TapeSymbol], most_kept: usize, budget: &Budget) -> Run {
        let mut run = Run {
            end: End::Rejected,
            moves: 0,
            first_rules: Vec::new(),
            last: Configuration::initial(self.machine, word),
            branches: IndexMap::default(),
            furthest: 0,
        };
        run.end = self.follow(&mut run, most_kept, budget).unwrap_or_else(End::Stopped);
        run
    }

    fn next(&self, configuration: &Configuration) -> Next {
        if self.is_final[configuration.state] {
            return Next::Accept;
        }
        let rules = &self.machine.rules;
        let own = self.rules_by_state[configuration.state].iter().copied();
        let mut possible: SmallVec<[usize; 2]> =
            own.filter(|&rule| configuration.allows(&rules[rule])).collect();
        if possible.len() > 1 && possible.iter().any(|&rule| !rules[rule].is_a_fallback()) {
            possible.retain(|&mut rule| !rules[rule].is_a_fallback());
        }
        if possible.is_empty() && self.machine.accepts_by_halting() {
            Next::Accept
        } else {
            Next::Take(possible)
        }
    }

    fn follow(&self, run: &mut Run, most_kept: usize, budget: &Budget) -> Limited<End> {
        let mut paid_cells = FREE_CELLS + run.last.cells();
        loop {
            let Next::Take(possible) = self.next(&run.last) else { return Ok(End::Accepted) };
            let rule = match possible[..] {
                [] => return Ok(End::Rejected),
                [only] => only,
                _ => return self.follow_all(run, most_kept, budget),
            };
            let new_cells = run.last.cells().saturating_sub(paid_cells);
            paid_cells += new_cells;
            budget.spend(1 + COST_OF_A_CELL * new_cells)?;
            run.last.take(&self.machine.rules[rule]);
            run.furthest = run.furthest.max(run.last.cell_of_first_head());
            run.count(rule, most_kept);
        }
    }

    fn follow_all(&self, run: &mut Run, most_kept: usize, budget: &Budget) -> Limited<End> {
        run.branches.insert(run.last.clone(), None);
        let mut number = 0;
        let end = loop {
            match self.branch(run, number, budget) {
                Ok(Some(end)) => break end,
                Ok(None) => number += 1,
                Err(limit) => break End::Stopped(limit),
            }
        };
        let back = std::iter::successors(run.branches[number], |step| run.branches[step.from]);
        for step in Vec::from_iter(back).into_iter().rev() {
            run.last.take(&self.machine.rules[step.rule]);
            run.count(step.rule, most_kept);
        }
        Ok(end)
    }

    /// Adds what follows one configuration. Gives the end, if the search ends with it.
    fn branch(&self, run: &mut Run, from: usize, budget: &Budget) -> Limited<Option<End>> {
        let (configuration, _) = run.branches.get_index(from).expect("it has been reached");
        let configuration = configuration.clone();
        let Next::Take(possible) = self.next(&configuration) else {
            return Ok(Some(End::Accepted));
        };
        for rule in possible {
            budget.spend(COST_OF_A_KEPT_TAPE * (1 + self.machine.tapes) + configuration.cells())?;
            let mut next = configuration.clone();
            next.take(&self.machine.rules[rule]);
            run.furthest = run.furthest.max(next.cell_of_first_head());
            run.branches.entry(next).or_insert(Some(Step { from, rule }));
        }
        Ok((from + 1 == run.branches.len()).then_some(End::Rejected))
    }
}

impl Run {
    fn count(&mut self, rule: usize, most_kept: usize) {
        self.moves += 1;
        if self.first_rules.len() < most_kept {
            self.first_rules.push(rule);
        }
    }
}
