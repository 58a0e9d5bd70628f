//! Parsing algorithms. Each takes a word, and gives a tree in the user's own grammar, or a rejection;
//! and on request the record of its work.

pub(crate) mod cyk;
pub(crate) mod deterministic;
pub(crate) mod earley;
mod forest;
pub(crate) mod rewriting;
pub(crate) mod top_down;
pub(crate) mod valiant;

use super::grammar::{Grammar, Terminal};
use super::limits::{Budget, Exceeded};
use super::tree::ParseTree;

/// Where a word goes wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// How many of its terminals start some word of the language.
    pub position: usize,
    /// What could have come after those, perhaps [`Terminal::END`].
    pub expected: Vec<Terminal>,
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
        let tree = match algorithm {
            Algorithm::Earley => {
                return earley.chart(word, earley::Keep::OneTree, budget)?.outcome(budget);
            }
            Algorithm::Cyk => cyk::Table::by_cyk(self, word, cyk::Order::Rows, budget)?
                .tree(self, word, budget)?,
            Algorithm::Valiant => valiant::table(self, word, budget)?.0.tree(self, word, budget)?,
        };
        // A table says only "no". It takes a parser that goes from left to right to say where.
        Ok(match tree {
            Some(tree) => Ok(tree),
            None => Err(earley.chart(word, earley::Keep::OneTree, budget)?.rejection()),
        })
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
        Ok(parser
            .chart(word, earley::Keep::AllTrees, budget)?
            .count(budget)?
            .map(|count| count.to_string()))
    }
}
