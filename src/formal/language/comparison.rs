//! Comparing any two languages, a length at a time. Whether they are equal cannot be decided, so this may end
//! without an answer.

use std::borrow::Cow;

use super::diagrams::{Diagrams, WordSet};
use super::search::{Search, search};
use super::slices::Slices;
use super::words::longest_word;
use super::{noncontracting, ranges};
use crate::formal::automata::automaton::Automaton;
use crate::formal::automata::turing::{self, TuringMachine};
use crate::formal::definition::Rewriting;
use crate::formal::grammar::Grammar;
use crate::formal::limits::{Budget, Limited};
use crate::formal::shortest::Shortest;

/// A finite or a pushdown automaton is compared as its grammar.
#[derive(Clone)]
pub enum Language {
    ContextFree(Grammar),
    /// The grammar has only the symbols.
    Noncontracting(Grammar, Vec<Rewriting>),
    Turing(TuringMachine),
}

pub struct Difference {
    pub word: Vec<String>,
    pub is_in_first: bool,
}

impl Difference {
    /// Of a word that only one of two automata accepts.
    pub fn of(word: Vec<String>, first: &Automaton) -> Difference {
        Difference { is_in_first: first.accepts(word.iter().map(String::as_str)), word }
    }
}

pub struct Comparison {
    /// Of the words that are decided.
    pub search: Search<Difference>,
    /// The first word on which a Turing machine has not halted.
    pub undecided: Option<Vec<String>>,
    /// The letters on which a Turing machine is run, if it declares none.
    pub guessed_alphabet: Option<Vec<String>>,
    diagrams: Diagrams,
    /// For each length that is done, the words of the two.
    sets: Vec<[WordSet; 2]>,
}

/// Looks for a shortest word that only one of two languages has.
pub fn compare(both: [&Language; 2], max_length: usize, budget: &Budget) -> Limited<Comparison> {
    let [first, second] = &over_one_alphabet(both);
    let longest = first.longest_word().zip(second.longest_word()).map(|(a, b)| a.max(b));
    let mut of_first = Source::of(first, budget)?;
    let mut of_second = Source::of(second, budget)?;
    let mut diagrams = Diagrams::default();
    let mut sets = Vec::new();
    let mut undecided = None;
    let search = search(max_length, longest, |length| {
        let mut unknown = Vec::new();
        let first = of_first.of_length(length, &mut unknown, &mut diagrams, budget)?;
        let second = of_second.of_length(length, &mut unknown, &mut diagrams, budget)?;
        sets.push([first, second]);
        undecided = undecided.take().or(unknown.first().cloned());
        // A word that is undecided counts as being in both.
        let unknown = set_of(&unknown, &mut diagrams, budget)?;
        let both =
            [diagrams.union(first, unknown, budget)?, diagrams.union(second, unknown, budget)?];
        Ok(diagrams
            .first_difference(both)
            .map(|(word, is_in_first)| Difference { word, is_in_first }))
    });
    let guessed_alphabet = [first, second].into_iter().find_map(|language| match language {
        Cow::Owned(Language::Turing(machine)) => Some(machine.input_alphabet()),
        _ => None,
    });
    Ok(Comparison { search, undecided, guessed_alphabet, diagrams, sets })
}

impl Comparison {
    /// For each length that is done, how many words each language has.
    pub fn sizes(&self) -> Vec<[u64; 2]> {
        self.diagrams.sizes(self.sets.as_flattened()).as_chunks().0.to_vec()
    }
}

/// Ranges of characters are cut alike, and a Turing machine that declares no alphabet gets the other's
/// beside its own sure letters.
fn over_one_alphabet(both: [&Language; 2]) -> [Cow<'_, Language>; 2] {
    if let [Language::ContextFree(first), Language::ContextFree(second)] = both
        && (ranges::has_ranges(first) || ranges::has_ranges(second))
    {
        return ranges::with_common_terminals([first, second])
            .map(Language::ContextFree)
            .map(Cow::Owned);
    }
    [0, 1].map(|side| match both[side] {
        Language::Turing(machine) if machine.control.declared.is_empty() => {
            let mut machine = machine.clone();
            machine.control.declared = [machine.sure_letters(), both[1 - side].alphabet()].concat();
            Cow::Owned(Language::Turing(machine))
        }
        language => Cow::Borrowed(language),
    })
}

impl Language {
    fn alphabet(&self) -> Vec<String> {
        match self {
            Language::ContextFree(grammar) | Language::Noncontracting(grammar, _) => {
                grammar.alphabet().map(str::to_owned).collect()
            }
            Language::Turing(machine) => machine.input_alphabet(),
        }
    }

    /// None if there is none, or if that is not known.
    pub fn shortest_word(&self) -> Option<usize> {
        let Language::ContextFree(grammar) = self else { return None };
        Shortest::of(grammar).length(grammar.start())?.try_into().ok()
    }

    /// None if there is none, or if that is not known.
    pub fn longest_word(&self) -> Option<usize> {
        match self {
            Language::ContextFree(grammar) => longest_word(grammar),
            Language::Noncontracting(..) | Language::Turing(_) => None,
        }
    }
}

/// Gives a language's words, for the lengths 0, 1, 2, … in turn.
enum Source<'a> {
    ContextFree(Box<Slices>),
    Noncontracting(noncontracting::Words<'a>),
    Turing(&'a TuringMachine),
}

impl<'a> Source<'a> {
    fn of(language: &'a Language, budget: &Budget) -> Limited<Self> {
        Ok(match language {
            Language::ContextFree(grammar) => {
                Source::ContextFree(Box::new(Slices::new(grammar, budget)?))
            }
            Language::Noncontracting(grammar, rules) => {
                Source::Noncontracting(noncontracting::Words::new(grammar, rules))
            }
            Language::Turing(machine) => Source::Turing(machine),
        })
    }

    /// The words that it cannot decide are added to `unknown`.
    fn of_length(
        &mut self,
        length: usize,
        unknown: &mut Vec<Vec<String>>,
        diagrams: &mut Diagrams,
        budget: &Budget,
    ) -> Limited<WordSet> {
        match self {
            Source::ContextFree(slices) => slices.of_length(length, diagrams, budget),
            Source::Noncontracting(words) => {
                set_of(&words.of_length(length, budget)?, diagrams, budget)
            }
            Source::Turing(machine) => {
                let sorted = turing::words::of_length(machine, length, budget)?;
                unknown.extend(sorted.undecided);
                set_of(&sorted.accepted, diagrams, budget)
            }
        }
    }
}

fn set_of(words: &[Vec<String>], diagrams: &mut Diagrams, budget: &Budget) -> Limited<WordSet> {
    let mut set = WordSet::EMPTY;
    for word in words {
        let one = diagrams.word(word, budget)?;
        set = diagrams.union(set, one, budget)?;
    }
    Ok(set)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar};

    #[test]
    fn nested_pairs_are_not_all_balanced_words() {
        let [nested, balanced] =
            ["S -> a S b | ε", "S -> a S b S | ε"].map(grammar).map(Language::ContextFree);
        let comparison = compare([&nested, &balanced], 12, &budget()).unwrap();
        assert_eq!(comparison.sizes(), [[1, 1], [0, 0], [1, 1], [0, 0], [1, 2]]);
        let Search::Found(difference) = comparison.search else { panic!() };
        assert_eq!((difference.word.concat(), difference.is_in_first), ("abab".into(), false));
    }
}
