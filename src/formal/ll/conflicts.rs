//! Why an LL(k) table has a conflict: its likely cause, and a shortest input that leads to it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;

use super::table::{Conflict, LlTable};
use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::limits::Budget;
use crate::formal::lookahead::{Lookahead, empty_word};
use crate::formal::shortest::Shortest;
use crate::formal::{graph, relations, sets};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    LeftRecursion,
    /// Two of the bodies start with this symbol.
    CommonStart(Symbol),
    /// A body is nullable, and the look-ahead can also follow the head.
    Follow,
    /// The bodies start alike only further down.
    HiddenCommonStart,
}

impl Conflict {
    /// Whether it is a FIRST/FOLLOW conflict, and not a FIRST/FIRST one.
    pub fn involves_follow(&self, grammar: &Grammar, nullable: &[bool]) -> bool {
        let is_nullable =
            |symbol: &Symbol| symbol.nonterminal().is_some_and(|a| nullable[a.index()]);
        self.productions.iter().any(|&id| grammar.production(id).body.iter().all(is_nullable))
    }
}

pub struct Explainer<'a> {
    grammar: &'a Grammar,
    table: &'a LlTable,
    shortest: Shortest,
    pub nullable: Vec<bool>,
    is_left_recursive: Vec<bool>,
    /// All the searches for inputs share it.
    budget: Budget,
}

/// A nonterminal on top of the stack, and all that matters of what is below it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Situation {
    top: Nonterminal,
    /// For each position of the conflict's look-ahead, whether what is below can start with the rest of it.
    below_fits: Vec<bool>,
}

/// The situation before another, by number, and the symbols that are passed between the two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step<'a> {
    from: usize,
    passed: &'a [Symbol],
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Path<'a> {
    length: u64,
    end: Situation,
    last_step: Option<Step<'a>>,
}

impl<'a> Explainer<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a LlTable, budget: &Budget) -> Self {
        Explainer {
            grammar,
            table,
            shortest: Shortest::of(grammar),
            nullable: sets::nullable(grammar),
            is_left_recursive: graph::on_cycle(&relations::starts_with(grammar)),
            budget: budget.part(2),
        }
    }

    pub fn cause(&self, conflict: &Conflict) -> Cause {
        if self.is_left_recursive[conflict.nonterminal.index()] {
            Cause::LeftRecursion
        } else if let Some(first) = self.common_start(conflict) {
            Cause::CommonStart(first)
        } else if conflict.involves_follow(self.grammar, &self.nullable) {
            Cause::Follow
        } else {
            Cause::HiddenCommonStart
        }
    }

    fn common_start(&self, conflict: &Conflict) -> Option<Symbol> {
        let bodies = conflict.productions.iter().map(|&id| &self.grammar.production(id).body);
        let firsts = Vec::from_iter(bodies.filter_map(|body| body.first().copied()));
        (0..firsts.len()).find(|&at| firsts[at + 1..].contains(&firsts[at])).map(|at| firsts[at])
    }

    /// A shortest word after which the parser has the conflict's nonterminal on top of its stack, in a
    /// place where two of its productions can lead to the look-ahead. This is Dijkstra's algorithm.
    pub fn reaching_input(&self, conflict: &Conflict) -> Option<Vec<Terminal>> {
        let wanted = &conflict.lookahead;
        let below_fits = (0..wanted.len()).map(|from| wanted[from..] == [Terminal::END]).collect();
        let start = Situation { top: self.grammar.start(), below_fits };
        let mut queue =
            BinaryHeap::from([Reverse(Path { length: 0, end: start, last_step: None })]);
        let mut reached: IndexMap<Situation, Option<Step>> = IndexMap::new();
        while let Some(Reverse(Path { length, end, last_step })) = queue.pop() {
            if reached.contains_key(&end) {
                continue;
            }
            let (number, _) = reached.insert_full(end.clone(), last_step);
            if self.shows(conflict, &end) {
                return self.shortest.word(self.grammar, &symbols_passed(&reached, number));
            }
            for &id in self.grammar.alternatives(end.top) {
                let rule = self.grammar.production(id);
                for (at, b) in rule.nonterminals() {
                    let passed = &rule.body[..at];
                    let Some(more) = self.shortest.length_of(passed) else { break };
                    let below_fits = self.fits(&rule.body[at + 1..], &end.below_fits, wanted)?;
                    queue.push(Reverse(Path {
                        length: length.saturating_add(more),
                        end: Situation { top: b, below_fits },
                        last_step: Some(Step { from: number, passed }),
                    }));
                }
            }
        }
        None
    }

    /// Whether two of the conflict's productions really compete in a situation.
    fn shows(&self, conflict: &Conflict, situation: &Situation) -> bool {
        if situation.top != conflict.nonterminal {
            return false;
        }
        let bodies = conflict.productions.iter().map(|&id| &self.grammar.production(id).body);
        let fits =
            bodies.filter_map(|body| self.fits(body, &situation.below_fits, &conflict.lookahead));
        fits.filter(|fits| fits[0]).count() > 1
    }

    /// `below_fits`, once some more symbols are on top. None if the budget has run out.
    fn fits(
        &self,
        symbols: &[Symbol],
        below_fits: &[bool],
        wanted: &Lookahead,
    ) -> Option<Vec<bool>> {
        let first = self.table.sets.first_of(symbols, &empty_word(), &self.budget).ok()?;
        let fits_from = |from: usize| {
            let rest = &wanted[from..];
            first.iter().any(|start| {
                start.starts_with(rest)
                    || (rest.starts_with(start) && below_fits[from + start.len()])
            })
        };
        Some((0..wanted.len()).map(fits_from).collect())
    }
}

fn symbols_passed(reached: &IndexMap<Situation, Option<Step>>, mut last: usize) -> Vec<Symbol> {
    let mut pieces = Vec::new();
    while let Some(Step { from, passed }) = reached[last] {
        pieces.push(passed);
        last = from;
    }
    pieces.reverse();
    pieces.concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar, names};

    #[test]
    fn the_dangling_else_takes_two_ifs() {
        let grammar = grammar("S -> if S Else | x; Else -> else S | ε");
        let table = LlTable::of(&grammar, 1, &budget()).unwrap();
        let conflict = table.conflicts().next().unwrap();
        let explainer = Explainer::new(&grammar, &table, &budget());
        assert_eq!(explainer.cause(&conflict), Cause::Follow);
        assert_eq!(names(&grammar, explainer.reaching_input(&conflict).unwrap()), "if if x");
    }
}
