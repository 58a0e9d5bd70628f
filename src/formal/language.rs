//! The words of a grammar, by length; and what a search among them can show.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use super::limits::{Budget, Exceeded, Limited};
use super::parsing::earley;
use super::tree::ParseTree;
use super::{health, transform};

pub type Word = Vec<Terminal>;

/// Lists words from the Chomsky normal form, where each is two shorter ones joined.
pub struct Words<'a> {
    grammar: &'a Grammar,
    normal: Grammar,
    budget: &'a Budget,
    /// For each length so far, the nonterminals that have a word of it.
    has_length: Vec<Vec<bool>>,
    known: FxHashMap<(Nonterminal, usize), Rc<BTreeSet<Word>>>,
}

impl<'a> Words<'a> {
    pub fn new(grammar: &'a Grammar, budget: &'a Budget) -> Limited<Words<'a>> {
        Ok(Words {
            grammar,
            normal: transform::binary_form(grammar, budget)?,
            budget,
            has_length: Vec::new(),
            known: FxHashMap::default(),
        })
    }

    /// The words of one length, in the order of their letters' names.
    pub fn of_length(&mut self, length: usize) -> Limited<Vec<Word>> {
        if length == 0 {
            return Ok(Vec::from_iter(super::sets::nullable(self.grammar)[0].then(Vec::new)));
        }
        while self.has_length.len() <= length {
            let next = self.has_length.len();
            self.budget.spend(next * self.normal.productions().len())?;
            let has = |a: Nonterminal| {
                self.normal.alternatives(a).iter().any(|&p| {
                    match self.normal.production(p).body[..] {
                        [Symbol::Nonterminal(b), Symbol::Nonterminal(c)] => {
                            self.splits(b, c, next).next().is_some()
                        }
                        ref letter => next == 1 && letter.len() == 1,
                    }
                })
            };
            self.has_length.push(self.normal.nonterminals().map(has).collect());
        }
        let mut words: Vec<Word> =
            self.derived(self.grammar.start(), length)?.iter().cloned().collect();
        let name = |&terminal: &Terminal| self.grammar.name(terminal);
        words.sort_by(|a, b| a.iter().map(name).cmp(b.iter().map(name)));
        Ok(words)
    }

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
                [Symbol::Terminal(letter)] if length == 1 => _ = words.insert(vec![letter]),
                [Symbol::Nonterminal(b), Symbol::Nonterminal(c)] => {
                    for left in self.splits(b, c, length).collect::<Vec<_>>() {
                        let (starts, ends) = super::stack::deeper(|| {
                            Ok((self.derived(b, left)?, self.derived(c, length - left)?))
                        })?;
                        self.budget
                            .spend((starts.len() * ends.len()).saturating_mul(length + 24))?;
                        words.extend(starts.iter().flat_map(|start| {
                            ends.iter().map(move |end| [&start[..], end].concat())
                        }));
                    }
                }
                _ => {}
            }
        }
        Ok(self.known.entry((a, length)).or_insert(Rc::new(words)).clone())
    }
}

/// The length of the longest word, if the language is finite.
pub fn longest_word(grammar: &Grammar) -> Option<usize> {
    let useful = health::useful_part(grammar);
    let mut longest = vec![0usize; useful.nonterminals().len()];
    let components = health::Health::of(grammar).is_finite.then(|| {
        super::graph::components(&crate::formal::relations::occurs_where(&useful, |_, _| true))
    })?;
    // In a finite language a recursion adds no letters, so a component has one greatest length.
    for members in components.members {
        let length = |body: &[Symbol]| {
            body.iter().fold(0usize, |sum, symbol| {
                sum.saturating_add(symbol.nonterminal().map_or(1, |b| longest[b.index()]))
            })
        };
        let rules = members.iter().flat_map(|&a| useful.alternatives(Nonterminal::new(a)));
        let greatest = rules.map(|&p| length(&useful.production(p).body)).max().unwrap_or(0);
        members.iter().for_each(|&a| longest[a] = greatest);
    }
    Some(longest[0])
}

/// How a search through the words, shortest first, has ended.
pub enum Search<T> {
    Found(T),
    /// There is none up to the length that was asked for.
    Exhausted,
    /// There is none shorter than this.
    Stopped(usize, Exceeded),
}

fn search<T>(
    max_length: usize,
    mut at_length: impl FnMut(usize) -> Limited<Option<T>>,
) -> Search<T> {
    let outcome = |length: usize| {
        at_length(length).map_or_else(
            |limit| Some(Search::Stopped(length, limit)),
            |found| found.map(Search::Found),
        )
    };
    (0..=max_length).find_map(outcome).unwrap_or(Search::Exhausted)
}

/// A shortest word with two parse trees.
pub fn ambiguous_word(
    grammar: &Grammar,
    max_length: usize,
    budget: &Budget,
) -> Limited<Search<(Word, Vec<ParseTree>)>> {
    let (mut words, parser) = (Words::new(grammar, budget)?, earley::Parser::new(grammar));
    Ok(search(max_length, |length| {
        for word in words.of_length(length)? {
            let trees = parser.chart(&word, earley::Keep::AllTrees, budget)?.trees(2, budget)?;
            if trees.len() == 2 {
                return Ok(Some((word, trees)));
            }
        }
        Ok(None)
    }))
}

/// A shortest word that only one of two grammars has, and whether that is the first.
pub fn distinguishing_word<'a>(
    grammars: [&'a Grammar; 2],
    max_length: usize,
    budget: &Budget,
) -> Limited<Search<(Vec<&'a str>, bool)>> {
    let mut words = [Words::new(grammars[0], budget)?, Words::new(grammars[1], budget)?];
    Ok(search(max_length, |length| {
        let mut spelt = |side: usize| -> Limited<BTreeSet<Vec<&str>>> {
            Ok(words[side]
                .of_length(length)?
                .iter()
                .map(|word| word.iter().map(|&letter| grammars[side].name(letter)).collect())
                .collect())
        };
        let (first, second) = (spelt(0)?, spelt(1)?);
        Ok(first
            .symmetric_difference(&second)
            .next()
            .map(|word| (word.clone(), first.contains(word))))
    }))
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
        Ok((0..=max_length)
            .map(|length| words.of_length(length))
            .collect::<Limited<Vec<_>>>()?
            .concat())
    }
}
