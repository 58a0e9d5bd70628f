//! Parsing algorithms. Each takes a word, and gives a tree in the user's own grammar, or a rejection;
//! and on request the record of its work.

pub(crate) mod bottom_up;
pub(crate) mod chart;
pub(crate) mod cyk;
pub(crate) mod cyk_tree;
pub(crate) mod earley;
mod forest;
mod leo;
mod matrix;
pub(crate) mod moves;
pub(crate) mod predictive;
pub(crate) mod rewriting;
pub(crate) mod shift_reduce;
pub(crate) mod top_down;
pub(crate) mod valiant;

use self::chart::{EntryId, Keep, Rejection};
use super::grammar::{Grammar, Terminal};
use super::items::Item;
use super::limits::{Budget, Exceeded};
use super::tree::ParseTree;

/// A member of one of Earley's sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EarleyItem {
    /// What is before its dot derives the terminals from the origin to this set.
    pub item: Item,
    /// The number of the set in which its production was predicted.
    pub origin: usize,
}

/// A general parsing algorithm. All accept the same words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Earley's, with Leo's treatment of right recursion: linear on most grammars of real languages.
    Earley,
    /// Cocke, Younger and Kasami's, on the Chomsky normal form.
    Cyk,
    /// Valiant's: the same table as CYK's, by products of Boolean matrices.
    Valiant,
}

impl Grammar {
    /// A parse tree of a word, or where the word goes wrong.
    ///
    /// ```
    /// use letc::formal::{Algorithm, Budget, Grammar};
    ///
    /// let grammar: Grammar = "E -> E + E | ( E ) | a".parse()?;
    /// let parse = |text| grammar.parse_word(&grammar.word(text).unwrap(), Algorithm::Earley, &Budget::default());
    /// let tree = parse("(a)")?.unwrap();
    /// let steps: Vec<_> = tree.leftmost_derivation().iter().map(|&p| grammar.spell_production(p)).collect();
    /// assert_eq!(steps, ["E -> ( E )", "E -> a"]);
    /// assert_eq!(parse("a+)")?.unwrap_err().position, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_word(
        &self,
        word: &[Terminal],
        algorithm: Algorithm,
        budget: &Budget,
    ) -> Result<Result<ParseTree, Rejection>, Exceeded> {
        let earley = earley::Parser::new(self);
        let table = match algorithm {
            Algorithm::Earley => return earley.chart(word, Keep::OneTree, budget)?.outcome(budget),
            Algorithm::Cyk => cyk::table(self, word, cyk::Order::Rows, budget)?,
            Algorithm::Valiant => valiant::table(self, word, budget)?.table,
        };
        // A table says only "no". It takes a parser that goes from left to right to say where.
        Ok(match cyk_tree::tree(&table, self, word, budget)? {
            Some(tree) => Ok(tree),
            None => Err(earley.chart(word, Keep::OneTree, budget)?.rejection()),
        })
    }

    /// The sets of Earley's algorithm as the textbook has them, with their items in the order in which they
    /// are added. Set j follows j terminals, and an accepted word has one more set, after `$`.
    ///
    /// ```
    /// use letc::formal::{Budget, Grammar};
    ///
    /// let grammar: Grammar = "S -> a S | b".parse()?;
    /// let sets = grammar.earley_sets(&grammar.word("ab").unwrap(), &Budget::default())?;
    /// let scanned = sets[2][0];
    /// assert_eq!((grammar.spell_item(scanned.item).as_str(), scanned.origin), ("S -> b •", 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn earley_sets(
        &self,
        word: &[Terminal],
        budget: &Budget,
    ) -> Result<Vec<Vec<EarleyItem>>, Exceeded> {
        let parser = earley::Parser::new(self);
        let chart = parser.chart(word, Keep::Sets, budget)?;
        let shown = |entry: EntryId| EarleyItem {
            item: chart.items.get(chart.entries[entry].item),
            origin: chart.entries[entry].origin as usize,
        };
        Ok(chart.sets().map(|set| set.map(shown).collect()).collect())
    }

    /// How many parse trees a word has, in decimal; none if it has infinitely many. They are counted
    /// without being listed.
    ///
    /// ```
    /// use letc::formal::{Budget, Grammar};
    ///
    /// let grammar: Grammar = "E -> E + E | a".parse()?;
    /// let sum = grammar.word(&["a"; 21].join("+")).unwrap();
    /// assert_eq!(grammar.count_trees(&sum, &Budget::default())?.unwrap(), "6564120420");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn count_trees(
        &self,
        word: &[Terminal],
        budget: &Budget,
    ) -> Result<Option<String>, Exceeded> {
        let parser = earley::Parser::new(self);
        let count = parser.chart(word, Keep::AllTrees, budget)?.count(budget)?;
        Ok(count.map(|count| count.to_string()))
    }
}
