//! The words that a machine accepts, one length after the other, in the order of their letters' names.

use super::automaton::Automaton;
use super::decide::{Verdict, decide};
use super::machine::Machine;
use super::subsets;
use crate::formal::graph;
use crate::formal::limits::{Budget, Limited};

type Word = Vec<String>;

const COST_OF_A_LENGTH: usize = 16;
const COST_OF_A_WORD: usize = 16;

pub enum Words<'a> {
    Finite(OfAutomaton),
    Other(ByTrial<'a>),
}

impl<'a> Words<'a> {
    pub fn of(machine: &'a Machine, budget: &Budget) -> Limited<Words<'a>> {
        Ok(match machine.automaton() {
            Some(automaton) => {
                let dfa = subsets::construct(&automaton, budget)?.automaton.trimmed();
                Words::Finite(OfAutomaton { dfa, finishes: Vec::new() })
            }
            None => Words::Other(ByTrial { machine, candidates: vec![Word::new()] }),
        })
    }

    /// A length that no word exceeds, if one is known.
    pub fn bound(&self) -> Option<usize> {
        match self {
            Words::Finite(OfAutomaton { dfa, .. }) if !graph::has_cycle(&dfa.successors()) => {
                Some(dfa.states.len())
            }
            _ => None,
        }
    }

    /// It must be asked for the lengths 0, 1, 2, … in turn.
    pub fn of_length(&mut self, length: usize, budget: &Budget) -> Limited<Vec<Word>> {
        match self {
            Words::Finite(words) => words.of_length(length, budget),
            Words::Other(words) => words.of_length(length, budget),
        }
    }
}

pub struct OfAutomaton {
    dfa: Automaton,
    /// For each length so far, the states from which a word of that length is accepted. With this, no word is
    /// begun that cannot be finished.
    finishes: Vec<Vec<bool>>,
}

impl OfAutomaton {
    fn of_length(&mut self, length: usize, budget: &Budget) -> Limited<Vec<Word>> {
        budget.spend(COST_OF_A_LENGTH + self.dfa.states.len())?;
        let can_finish = self.dfa.states.iter().map(|state| match self.finishes.last() {
            Some(shorter) => state.arcs.iter().any(|arc| shorter[arc.to]),
            None => state.is_final,
        });
        self.finishes.push(can_finish.collect());

        let start = self.dfa.starts[0];
        if !self.finishes[length][start] {
            return Ok(Vec::new());
        }
        let mut begun: Vec<(Vec<&str>, usize)> = vec![(Vec::new(), start)];
        for letters_left in (0..length).rev() {
            for (word, state) in std::mem::take(&mut begun) {
                let moves = self.moves(state, letters_left);
                budget.spend(moves.len() * (COST_OF_A_WORD + 2 * word.len()))?;
                begun.extend(
                    moves.into_iter().map(|(letter, to)| ([&word[..], &[letter]].concat(), to)),
                );
            }
        }
        Ok(begun
            .into_iter()
            .map(|(word, _)| word.into_iter().map(str::to_owned).collect())
            .collect())
    }

    /// The letters and targets of the moves after which a word can end with so many letters more.
    fn moves(&self, state: usize, letters_left: usize) -> Vec<(&str, usize)> {
        let useful =
            self.dfa.states[state].arcs.iter().filter(|arc| self.finishes[letters_left][arc.to]);
        let mut moves = Vec::from_iter(useful.map(|arc| (self.dfa.label(arc.letter), arc.to)));
        moves.sort_unstable();
        moves
    }
}

/// With a stack, each word is tried whose start some run can read.
pub struct ByTrial<'a> {
    machine: &'a Machine,
    candidates: Vec<Word>,
}

impl ByTrial<'_> {
    fn of_length(&mut self, length: usize, budget: &Budget) -> Limited<Vec<Word>> {
        const COST_OF_A_TRANSITION: usize = 64;
        const COST_OF_A_LETTER: usize = 8;
        let machine = self.machine;
        let mut letters = machine.alphabet();
        letters.retain(|&letter| Some(letter) != machine.end_marker.as_deref());
        // A transition that reads several letters may be waiting for the last of them.
        let longest_read =
            machine.transitions.iter().map(|each| each.read.len()).max().unwrap_or(0);
        let may_be_unread = longest_read.saturating_sub(1);

        budget.spend(COST_OF_A_LENGTH)?;
        let mut accepted = Vec::new();
        for word in std::mem::take(&mut self.candidates) {
            budget.spend(COST_OF_A_TRANSITION * machine.transitions.len())?;
            budget.spend(COST_OF_A_LETTER * length * letters.len())?;
            match decide(machine, &[&word, machine.end_marker.as_slice()].concat(), budget)? {
                Verdict::Rejected { read, .. } if read + may_be_unread < length => continue,
                Verdict::Rejected { .. } => {}
                Verdict::Accepted(_) => accepted.push(word.clone()),
            }
            self.candidates
                .extend(letters.iter().map(|&letter| [&word[..], &[letter.into()]].concat()));
        }
        Ok(accepted)
    }
}
