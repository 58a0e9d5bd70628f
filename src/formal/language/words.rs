//! The words of a context-free grammar, as lists.

use super::diagrams::Diagrams;
use super::slices::Slices;
use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::health::{self, Health};
use crate::formal::limits::{Budget, Exceeded, Limited};
use crate::formal::shortest::Shortest;
use crate::formal::{graph, relations};

pub type Word = Vec<Terminal>;

pub struct Words<'a> {
    grammar: &'a Grammar,
    slices: Slices,
    diagrams: Diagrams,
    budget: &'a Budget,
}

impl<'a> Words<'a> {
    pub fn new(grammar: &'a Grammar, budget: &'a Budget) -> Limited<Words<'a>> {
        Ok(Words {
            grammar,
            slices: Slices::new(grammar, budget)?,
            diagrams: Diagrams::default(),
            budget,
        })
    }

    /// The words of one length, in the order of their letters' names.
    pub fn of_length(&mut self, length: usize) -> Limited<Vec<Word>> {
        let set = self.slices.of_length(length, &mut self.diagrams, self.budget)?;
        let terminal =
            |name: &&str| self.grammar.terminal(name).expect("the grammar has derived it");
        Ok(self
            .diagrams
            .words(set, self.budget)?
            .iter()
            .map(|word| word.iter().map(terminal).collect())
            .collect())
    }
}

/// The length of the longest word, if the language is finite.
pub fn longest_word(grammar: &Grammar) -> Option<usize> {
    if !Health::of(grammar).is_finite {
        return None;
    }
    let useful = health::useful_part(grammar);
    let mut longest = vec![0; useful.nonterminals().len()];
    // In a finite language a recursion adds no letters, so a component has one greatest length.
    for members in graph::components(&relations::mentions(&useful)).members {
        let of_symbol = |symbol: &Symbol| symbol.nonterminal().map_or(1, |b| longest[b.index()]);
        let of_body = |body: &[Symbol]| body.iter().map(of_symbol).fold(0, usize::saturating_add);
        let bodies = members.iter().flat_map(|&a| useful.bodies(Nonterminal::new(a)));
        let greatest = bodies.map(of_body).max().unwrap_or(0);
        for a in members {
            longest[a] = greatest;
        }
    }
    Some(longest[grammar.start().index()])
}

/// The first words of the language, as far as the budget goes, and as far as so many lengths from the
/// shortest.
pub fn first_words(
    grammar: &Grammar,
    count: usize,
    lengths: usize,
    budget: &Budget,
) -> Limited<Vec<Word>> {
    let mut words = Words::new(grammar, budget)?;
    let shortest = Shortest::of(grammar).length(grammar.start()).unwrap_or(0) as usize;
    let mut found = Vec::new();
    for length in shortest..shortest.saturating_add(lengths) {
        let Ok(more) = words.of_length(length) else { break };
        found.extend(more);
        if found.len() >= count {
            break;
        }
    }
    found.truncate(count);
    Ok(found)
}

impl Grammar {
    /// The words of the language up to a length, shortest first.
    ///
    /// ```
    /// use letc::formal::{Budget, Grammar};
    ///
    /// let grammar: Grammar = "S -> a S b | ε".parse()?;
    /// let words = grammar.words(4, &Budget::default())?;
    /// assert_eq!(words.iter().map(|word| grammar.spell_all(word)).collect::<Vec<_>>(), ["ε", "a b", "a a b b"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn words(
        &self,
        max_length: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<Terminal>>, Exceeded> {
        let mut words = Words::new(self, budget)?;
        let mut all = Vec::new();
        for length in 0..=max_length {
            all.extend(words.of_length(length)?);
        }
        Ok(all)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::grammar;

    #[test]
    fn a_cycle_that_adds_no_letter_leaves_a_language_finite() {
        assert_eq!(longest_word(&grammar("S -> A A | S; A -> a b | ε")), Some(4));
        assert_eq!(longest_word(&grammar("S -> a S | a")), None);
    }
}
