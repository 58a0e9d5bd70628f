//! The Cocke-Younger-Kasami algorithm, in O(n³) for a grammar in Chomsky normal form.
//!
//! A derives the terminals from i to j if A → a is that one terminal, or if A → B C and for some k,
//! B derives those from i to k and C those from k to j.

use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use super::super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use super::super::limits::{Budget, Limited};
use super::super::shortest::Shortest;
use super::super::transform;
use super::super::tree::ParseTree;
use super::valiant::Matrix;

/// In which order the cells are filled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// The shortest parts of the word first.
    Rows,
    /// All parts that end at one terminal, before the next terminal is looked at.
    Online,
}

impl Order {
    pub fn cells(self, n: usize) -> impl Iterator<Item = (usize, usize)> {
        (1..=n).flat_map(move |outer| {
            let inner = if self == Order::Rows { n - outer + 1 } else { outer };
            (0..inner).map(move |step| {
                if self == Order::Rows { (step, step + outer) } else { (outer - 1 - step, outer) }
            })
        })
    }
}

pub struct Table {
    /// The normal form. Each of the user's nonterminals keeps its number in it, and its words but ε.
    pub normal: Grammar,
    /// For each nonterminal, whether it derives the terminals from i to j.
    pub(super) derives: Vec<Matrix>,
}

/// A symbol, and the part of the word that it derives.
type Part = (Symbol, usize, usize);

impl Table {
    /// The table with its cells for single terminals filled, and room for `size` positions.
    pub(super) fn start(
        grammar: &Grammar,
        word: &[Terminal],
        size: usize,
        budget: &Budget,
    ) -> Limited<Table> {
        let normal = transform::binary_form(grammar, budget)?;
        budget.spend(Matrix::words(size).saturating_mul(normal.nonterminals().len()))?;
        let mut derives = vec![Matrix::new(size); normal.nonterminals().len()];
        for (_, rule) in normal.productions() {
            let positions =
                word.iter().enumerate().filter(|&(_, &letter)| rule.body == [letter.into()]);
            positions.for_each(|(i, _)| derives[rule.head.index()].set(i, i + 1));
        }
        Ok(Table { normal, derives })
    }

    /// The productions A → B C.
    pub fn pairs(&self) -> Vec<[Nonterminal; 3]> {
        let pair = |rule: &super::super::grammar::Production| {
            Some([rule.head, rule.body.first()?.nonterminal()?, rule.body.get(1)?.nonterminal()?])
        };
        self.normal.productions().filter_map(|(_, rule)| pair(rule)).collect()
    }

    pub fn by_cyk(
        grammar: &Grammar,
        word: &[Terminal],
        order: Order,
        budget: &Budget,
    ) -> Limited<Table> {
        let mut table = Table::start(grammar, word, word.len() + 1, budget)?;
        let pairs = table.pairs();
        for (i, j) in order.cells(word.len()) {
            budget.spend(pairs.len() * (j - i).div_ceil(32))?;
            for &[a, b, c] in &pairs {
                if !table.has(a, i, j) && table.split(b, c, i, j).is_some() {
                    table.derives[a.index()].set(i, j);
                }
            }
        }
        Ok(table)
    }

    pub fn has(&self, a: Nonterminal, i: usize, j: usize) -> bool {
        self.derives[a.index()].get(i, j)
    }

    /// A position k such that B derives what is before it, and C what is after it.
    pub fn split(&self, b: Nonterminal, c: Nonterminal, i: usize, j: usize) -> Option<usize> {
        (i + 1..j).find(|&k| self.has(b, i, k) && self.has(c, k, j))
    }

    /// A tree in the user's grammar, read off the table: it says which parts of the word each of the
    /// user's nonterminals derives, and that is enough to choose their productions.
    pub fn tree(
        &self,
        grammar: &Grammar,
        word: &[Terminal],
        budget: &Budget,
    ) -> Limited<Option<ParseTree>> {
        let reader = Reader {
            table: self,
            grammar,
            word,
            shortest: Shortest::of(grammar),
            questions: Cell::new(0),
        };
        let mut tree = ParseTree::start(grammar);
        if !reader.derives((grammar.start().into(), 0, word.len())) {
            return Ok(None);
        }
        let mut pending = vec![(0, 0, word.len())];
        while let Some((node, i, j)) = pending.pop() {
            let Symbol::Nonterminal(a) = tree.nodes[node].symbol else { continue };
            budget.spend(8 + reader.questions.take())?;
            let (production, parts) = reader.first_step(a, i, j);
            pending.extend(
                tree.expand(grammar, node, production)
                    .zip(parts)
                    .map(|(child, (_, from, to))| (child, from, to)),
            );
        }
        Ok(Some(tree))
    }
}

struct Reader<'a> {
    table: &'a Table,
    grammar: &'a Grammar,
    word: &'a [Terminal],
    shortest: Shortest,
    /// How often `derives` was asked, since the budget was last charged.
    questions: Cell<usize>,
}

impl Reader<'_> {
    fn derives(&self, (symbol, i, j): Part) -> bool {
        self.questions.update(|count| count + 1);
        match symbol {
            Symbol::Terminal(letter) => j == i + 1 && self.word[i] == letter,
            Symbol::Nonterminal(a) => {
                if i == j {
                    self.shortest.length(a) == Some(0)
                } else {
                    self.table.has(a, i, j)
                }
            }
        }
    }

    /// Shares the terminals from i to j out among a body's symbols, with no nonterminal getting all.
    fn share(&self, body: &[Symbol], i: usize, j: usize) -> Option<Vec<Part>> {
        // For each number of symbols, where they can end, and where the last of them then starts.
        let mut ends = vec![BTreeMap::from([(i, i)])];
        for (index, &symbol) in body.iter().enumerate() {
            let fits = |&(from, to): &(usize, usize)| {
                self.derives((symbol, from, to))
                    && (symbol.terminal().is_some() || (from, to) != (i, j))
            };
            let span_to =
                |to: usize| ends[index].range(..=to).rev().map(|(&from, _)| (from, to)).find(fits);
            let earliest = if index + 1 == body.len() { j } else { i };
            let reached = (earliest..=j).filter_map(span_to).map(|(from, to)| (to, from)).collect();
            ends.push(reached);
        }
        let mut to = j;
        let part = |(&symbol, ends): (&Symbol, &BTreeMap<usize, usize>)| {
            let from = *ends.get(&to)?;
            Some((symbol, from, std::mem::replace(&mut to, from)))
        };
        let mut parts: Vec<Part> =
            body.iter().zip(&ends[1..]).rev().map(part).collect::<Option<_>>()?;
        parts.reverse();
        (to == i).then_some(parts)
    }

    /// The production to use for `a`, which derives the terminals from i to j, and what each symbol
    /// of it derives. Where one nonterminal takes them all, a breadth-first search finds the nearest
    /// that does not pass them on again, so that no cycle is followed.
    fn first_step(&self, a: Nonterminal, i: usize, j: usize) -> (ProductionId, Vec<Part>) {
        let body = |id: ProductionId| &self.grammar.production(id).body;
        let passing_on = |id: ProductionId, at: usize| {
            (
                id,
                body(id)
                    .iter()
                    .enumerate()
                    .map(|(k, &x)| (x, if k <= at { i } else { j }, if k < at { i } else { j }))
                    .collect::<Vec<Part>>(),
            )
        };
        if i == j {
            return passing_on(self.shortest.production(a).expect("it is nullable"), 0);
        }
        let (mut queue, mut first_steps) = (VecDeque::from([a]), FxHashMap::from_iter([(a, None)]));
        while let Some(b) = queue.pop_front() {
            for &id in self.grammar.alternatives(b) {
                if let Some(parts) = self.share(body(id), i, j) {
                    return first_steps[&b]
                        .map_or((id, parts), |(first, at)| passing_on(first, at));
                }
                for (at, c) in body(id)
                    .iter()
                    .enumerate()
                    .filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
                {
                    if !first_steps.contains_key(&c)
                        && passing_on(id, at).1.into_iter().all(|part| self.derives(part))
                    {
                        first_steps.insert(c, first_steps[&b].or(Some((id, at))));
                        queue.push_back(c);
                    }
                }
            }
        }
        unreachable!("the table says that there is a derivation")
    }
}
