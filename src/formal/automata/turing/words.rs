//! The words that a Turing machine accepts, by running it on each.
//!
//! A machine that rejects a word without having seen its end rejects all that start alike, so those are
//! skipped.

use super::run::{End, Runner};
use super::{TapeSymbol, TuringMachine};
use crate::formal::limits::{Budget, Limited};

/// Beside its letters and its moves.
const COST_OF_A_RUN: usize = 32;

/// One word may take this share of the budget, so that one on which the machine loops leaves the others
/// decided.
const SHARE_OF_A_WORD: u64 = 1000;

/// Both lists are in the order of the letters' names.
#[derive(Default)]
pub struct Sorted {
    pub accepted: Vec<Vec<String>>,
    /// The machine has not halted on these.
    pub undecided: Vec<Vec<String>>,
}

pub fn of_length(machine: &TuringMachine, length: usize, budget: &Budget) -> Limited<Sorted> {
    let mut machine = machine.clone();
    budget.spend(COST_OF_A_RUN * (1 + machine.rules.len()))?;
    let letters = Vec::from_iter(machine.input_alphabet().iter().map(|name| machine.symbol(name)));
    let runner = Runner::new(&machine);
    let mut sorted = Sorted::default();
    // A word is a number whose digits are positions among the letters.
    let has_words = length == 0 || !letters.is_empty();
    let mut digits = if has_words { Some(vec![0; length]) } else { None };
    while let Some(current) = digits {
        budget.spend(COST_OF_A_RUN + length)?;
        let word: Vec<TapeSymbol> = current.iter().map(|&digit| letters[digit]).collect();
        let share = budget.quiet_copy().part(SHARE_OF_A_WORD);
        let run = runner.run(&word, 0, &share);
        budget.spend(share.spent())?;
        let mut decisive = length;
        if run.end == End::Rejected {
            decisive = length.min(run.furthest + 1);
        } else {
            budget.spend(COST_OF_A_RUN * length)?;
            let list =
                if run.end == End::Accepted { &mut sorted.accepted } else { &mut sorted.undecided };
            list.push(word.iter().map(|&letter| machine.name(letter).to_owned()).collect());
        }
        digits = next_number(current, decisive, letters.len());
    }
    Ok(sorted)
}

/// The next that differs within its first `decisive` digits.
fn next_number(mut digits: Vec<usize>, decisive: usize, base: usize) -> Option<Vec<usize>> {
    let changed = digits[..decisive].iter().rposition(|&digit| digit + 1 < base)?;
    digits[changed] += 1;
    digits[changed + 1..].fill(0);
    Some(digits)
}
