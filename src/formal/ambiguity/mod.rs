//! Looking for a word with two parse trees. Ambiguity is undecidable, so this may end without an answer.
//!
//! An LR table without conflicts proves that there is none. Otherwise two searches complement each other.
//! That in `counterexample` starts from the conflicts and is quick, but its word need not be a shortest one.
//! Trying all words in turn finds a shortest one, but only in a small grammar.

mod contexts;
mod counterexample;
mod pairs;

pub use self::counterexample::Counterexample;
use super::grammar::Grammar;
use super::language::search::{DEFAULT_LENGTH, Search, search};
use super::language::words::{Word, Words, longest_word};
use super::limits::{Budget, Limited};
use super::lr::table::{LrMethod, LrTable};
use super::parsing::chart::Keep;
use super::parsing::earley;
use super::tree::ParseTree;

const SHARE_OF_A_PROOF: u64 = 4;
const SHARE_OF_THE_CONFLICTS: u64 = 2;
/// For the search for a shorter word, when one is known.
const SHARE_OF_SHORTENING: u64 = 5;

pub enum Finding {
    /// This method's table has no conflict.
    Deterministic(LrMethod),
    Searched(Search<Ambiguity>),
}

pub struct Ambiguity {
    pub word: Word,
    pub trees: Vec<ParseTree>,
    /// No ambiguous word is shorter than this.
    pub least_length: usize,
    /// What a conflict has led to, if any has.
    pub counterexample: Option<Counterexample>,
}

/// With no length given, all of a finite language is tried, and a word from a conflict may have any length.
pub fn find(grammar: &Grammar, max_length: Option<usize>, budget: &Budget) -> Limited<Finding> {
    let table =
        |method: LrMethod| LrTable::of(grammar, method, &budget.part(SHARE_OF_A_PROOF)).ok();
    let lalr = table(LrMethod::Lalr);
    if lalr.as_ref().is_some_and(LrTable::is_deterministic) {
        return Ok(Finding::Deterministic(LrMethod::Lalr));
    }
    if lalr.as_ref().is_some_and(|lalr| !lalr.rules_out_lr1())
        && table(LrMethod::Lr1).is_some_and(|lr1| lr1.is_deterministic())
    {
        return Ok(Finding::Deterministic(LrMethod::Lr1));
    }
    let counterexample = lalr
        .and_then(|lalr| counterexample::find(grammar, &lalr, &budget.part(SHARE_OF_THE_CONFLICTS)))
        .filter(|found| max_length.is_none_or(|most| found.word.len() <= most));
    Ok(Finding::Searched(match counterexample {
        Some(found) => Search::Found(shortened(grammar, found, budget)?),
        None => among_all_words(grammar, max_length, budget)?,
    }))
}

/// A shortest ambiguous word if a share of the budget finds one, and otherwise the counterexample's.
fn shortened(grammar: &Grammar, found: Counterexample, budget: &Budget) -> Limited<Ambiguity> {
    let least_length =
        match among_all_words(grammar, Some(found.word.len()), &budget.part(SHARE_OF_SHORTENING)) {
            Ok(Search::Found(shortest)) => {
                return Ok(Ambiguity { counterexample: Some(found), ..shortest });
            }
            Ok(Search::Stopped { length, .. }) => length,
            Ok(Search::Exhausted { .. }) => unreachable!("the counterexample's word has two trees"),
            Err(_) => 0,
        };
    let trees = two_trees(&earley::Parser::new(grammar), &found.word, budget)?;
    Ok(Ambiguity { word: found.word.clone(), trees, least_length, counterexample: Some(found) })
}

fn among_all_words(
    grammar: &Grammar,
    max_length: Option<usize>,
    budget: &Budget,
) -> Limited<Search<Ambiguity>> {
    let longest = longest_word(grammar);
    let mut words = Words::new(grammar, budget)?;
    let parser = earley::Parser::new(grammar);
    Ok(search(max_length.or(longest).unwrap_or(DEFAULT_LENGTH), longest, |length| {
        for word in words.of_length(length)? {
            let trees = two_trees(&parser, &word, budget)?;
            if trees.len() == 2 {
                return Ok(Some(Ambiguity {
                    word,
                    trees,
                    least_length: length,
                    counterexample: None,
                }));
            }
        }
        Ok(None)
    }))
}

fn two_trees(parser: &earley::Parser, word: &Word, budget: &Budget) -> Limited<Vec<ParseTree>> {
    parser.chart(word, Keep::AllTrees, budget)?.trees(2, budget)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar, names};

    #[test]
    fn a_sum_of_three_has_two_trees() {
        let grammar = grammar("E -> E + E | n");
        let Ok(Finding::Searched(Search::Found(found))) = find(&grammar, None, &budget()) else {
            panic!()
        };
        assert_eq!((names(&grammar, found.word), found.least_length), ("n + n + n".into(), 5));
    }
}
