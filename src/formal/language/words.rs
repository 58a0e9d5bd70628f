//! The words of a grammar, by length. They come from the Chomsky normal form, where each word of two or
//! more letters is two shorter ones joined.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::health::{self, Health};
use crate::formal::limits::{Budget, Exceeded, Limited};
use crate::formal::shortest::Shortest;
use crate::formal::stack::deeper;
use crate::formal::{graph, relations, transform};

pub type Word = Vec<Terminal>;

/// Beside its letters.
const COST_OF_A_WORD: usize = 24;

pub struct Words<'a> {
    grammar: &'a Grammar,
    normal: Grammar,
    budget: &'a Budget,
    /// For each length so far, the nonterminals that have a word of it. With this, no words are listed for
    /// one half of a split unless the other half has some too.
    has_length: Vec<Vec<bool>>,
    known: FxHashMap<(Nonterminal, usize), Rc<BTreeSet<Word>>>,
}

impl<'a> Words<'a> {
    pub fn new(grammar: &'a Grammar, budget: &'a Budget) -> Limited<Words<'a>> {
        let normal = transform::binary_form(grammar, budget)?;
        Ok(Words { grammar, normal, budget, has_length: Vec::new(), known: FxHashMap::default() })
    }

    /// The words of one length, in the order of their letters' names.
    pub fn of_length(&mut self, length: usize) -> Limited<Vec<Word>> {
        let grammar = self.grammar;
        if length == 0 {
            let has_it = Shortest::of(grammar).is_nullable(grammar.start());
            return Ok(if has_it { vec![Word::new()] } else { Vec::new() });
        }
        while self.has_length.len() <= length {
            let next = self.has_length.len();
            self.budget.spend(next * self.normal.productions().len())?;
            let row = self.normal.nonterminals().map(|a| self.has_word(a, next)).collect();
            self.has_length.push(row);
        }
        let mut words = Vec::from_iter(self.derived(grammar.start(), length)?.iter().cloned());
        let name = |&terminal: &Terminal| grammar.name(terminal);
        words.sort_by(|a, b| a.iter().map(name).cmp(b.iter().map(name)));
        Ok(words)
    }

    fn has_word(&self, a: Nonterminal, length: usize) -> bool {
        self.normal.bodies(a).any(|body| match *body {
            [Symbol::Nonterminal(b), Symbol::Nonterminal(c)] => {
                self.splits(b, c, length).next().is_some()
            }
            [_letter] => length == 1,
            _ => false,
        })
    }

    /// The lengths that B's word can have, if B C is to derive so many letters.
    fn splits(&self, b: Nonterminal, c: Nonterminal, length: usize) -> impl Iterator<Item = usize> {
        (1..length).filter(move |&left| {
            self.has_length[left][b.index()] && self.has_length[length - left][c.index()]
        })
    }

    fn derived(&mut self, a: Nonterminal, length: usize) -> Limited<Rc<BTreeSet<Word>>> {
        if let Some(words) = self.known.get(&(a, length)) {
            return Ok(words.clone());
        }
        let mut words = BTreeSet::new();
        for id in self.normal.alternatives(a).to_vec() {
            match self.normal.production(id).body[..] {
                [Symbol::Terminal(letter)] if length == 1 => {
                    words.insert(vec![letter]);
                }
                [Symbol::Nonterminal(b), Symbol::Nonterminal(c)] => {
                    deeper(|| self.add_joined(&mut words, b, c, length))?;
                }
                _ => {}
            }
        }
        let words = Rc::new(words);
        self.known.insert((a, length), words.clone());
        Ok(words)
    }

    /// Adds the words of so many letters that B C derives.
    fn add_joined(
        &mut self,
        words: &mut BTreeSet<Word>,
        b: Nonterminal,
        c: Nonterminal,
        length: usize,
    ) -> Limited<()> {
        for left in Vec::from_iter(self.splits(b, c, length)) {
            let starts = self.derived(b, left)?;
            let ends = self.derived(c, length - left)?;
            self.budget
                .spend((starts.len() * ends.len()).saturating_mul(COST_OF_A_WORD + length))?;
            for start in starts.iter() {
                words.extend(ends.iter().map(|end| [&start[..], end].concat()));
            }
        }
        Ok(())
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

/// The first words of the language, as far as the budget goes, and as far as so many lengths from the shortest.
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
