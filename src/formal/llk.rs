//! LL(k) tables, and for each conflict a shortest input that leads to it.
//!
//! A *strong* table has a row for each nonterminal, and goes by FOLLOW. If that has conflicts, the
//! *full* table has a row for each nonterminal and each set of look-aheads that can follow it in some
//! left sentential form. For k = 1 the two say the same.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use indexmap::{IndexMap, IndexSet};

use super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use super::limits::{Budget, Limited};
use super::lookahead::{Lookahead, Lookaheads, SetsK, end_of_input};
use super::shortest::Shortest;

/// The search node before another, and the symbols that are passed between them.
type Via<'a> = Option<(usize, &'a [Symbol])>;

pub struct LlTable {
    pub sets: SetsK,
    pub is_strong: bool,
    /// The first is the start symbol's.
    pub rows: Vec<Row>,
}

pub struct Row {
    pub nonterminal: Nonterminal,
    /// What can follow it here.
    pub context: Lookaheads,
    pub cells: BTreeMap<Lookahead, Vec<ProductionId>>,
    /// For each of its productions, the row of each nonterminal in the body.
    pub calls: IndexMap<ProductionId, Vec<usize>>,
}

pub struct Conflict<'a> {
    pub row: usize,
    pub lookahead: &'a Lookahead,
    pub productions: &'a [ProductionId],
}

impl LlTable {
    pub fn of(grammar: &Grammar, k: usize, budget: &Budget) -> Limited<LlTable> {
        let sets = SetsK::of(grammar, k, budget)?;
        let strong_row = |a: Nonterminal| {
            row(grammar, &sets, a, &sets.follow[a.index()], budget, |b, _| Ok(b.index()))
        };
        let rows = grammar.nonterminals().map(strong_row).collect::<Limited<_>>()?;
        let mut table = LlTable { sets, is_strong: true, rows };
        if k == 1 || table.conflicts().next().is_none() {
            return Ok(table);
        }

        (table.is_strong, table.rows) = (false, Vec::new());
        let mut contexts = IndexSet::from([(grammar.start(), end_of_input())]);
        while let Some((a, context)) = contexts.get_index(table.rows.len()).cloned() {
            let row_of = |b, rest: &[Symbol]| {
                Ok(contexts.insert_full((b, table.sets.first_of(rest, &context, budget)?)).0)
            };
            table.rows.push(row(grammar, &table.sets, a, &context, budget, row_of)?);
            budget.allow_states(contexts.len())?;
        }
        Ok(table)
    }

    pub fn conflicts(&self) -> impl Iterator<Item = Conflict<'_>> {
        let cells = self.rows.iter().enumerate().flat_map(|(row, own)| {
            own.cells.iter().map(move |(lookahead, productions)| Conflict {
                row,
                lookahead,
                productions,
            })
        });
        cells.filter(|cell| cell.productions.len() > 1)
    }

    /// A shortest word after which the parser has the conflict's nonterminal on top of its stack, in a
    /// place where two of its productions can lead to the look-ahead.
    ///
    /// This is Dijkstra's algorithm. All that matters of what follows a nonterminal is which endings
    /// of the look-ahead it can start with, so that is part of each node.
    pub fn reaching_input(
        &self,
        grammar: &Grammar,
        shortest: &Shortest,
        conflict: &Conflict,
        budget: &Budget,
    ) -> Option<Vec<Terminal>> {
        let wanted = conflict.lookahead;
        let can_start = |symbols: &[Symbol], after: &[bool]| -> Option<Vec<bool>> {
            let first = self.sets.first_of(symbols, &[vec![]].into(), budget).ok()?;
            let fits = |from: usize, start: &Lookahead| {
                start.starts_with(&wanted[from..])
                    || (wanted[from..].starts_with(start) && after[from + start.len()])
            };
            Some(
                (0..wanted.len()).map(|from| first.iter().any(|start| fits(from, start))).collect(),
            )
        };
        let at_the_end =
            (0..wanted.len()).map(|from| wanted[from..] == [Terminal::END]).collect::<Vec<bool>>();
        let mut queue = BinaryHeap::from([Reverse((0, grammar.start(), at_the_end, None))]);
        let mut reached: IndexMap<(Nonterminal, Vec<bool>), Via> = IndexMap::new();
        while let Some(Reverse((length, a, after, via))) = queue.pop() {
            let indexmap::map::Entry::Vacant(entry) = reached.entry((a, after.clone())) else {
                continue;
            };
            let node = entry.index();
            entry.insert(via);
            let applies = |p: &&ProductionId| {
                can_start(&grammar.production(**p).body, &after).is_some_and(|starts| starts[0])
            };
            if a == self.rows[conflict.row].nonterminal
                && conflict.productions.iter().filter(applies).count() > 1
            {
                let path: Vec<_> =
                    std::iter::successors(via, |&(parent, _)| reached[parent]).collect();
                return shortest.word(
                    grammar,
                    &path.iter().rev().flat_map(|step| step.1).copied().collect::<Vec<_>>(),
                );
            }
            for body in grammar.alternatives(a).iter().map(|&p| &grammar.production(p).body) {
                for (at, b) in body
                    .iter()
                    .enumerate()
                    .filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
                {
                    let Some(before) = shortest.length_of(&body[..at]) else { break };
                    queue.push(Reverse((
                        before.saturating_add(length),
                        b,
                        can_start(&body[at + 1..], &after)?,
                        Some((node, &body[..at])),
                    )));
                }
            }
        }
        None
    }
}

/// `row_of` gives the row for a nonterminal that has these symbols after it.
fn row(
    grammar: &Grammar,
    sets: &SetsK,
    nonterminal: Nonterminal,
    context: &Lookaheads,
    budget: &Budget,
    mut row_of: impl FnMut(Nonterminal, &[Symbol]) -> Limited<usize>,
) -> Limited<Row> {
    let mut row = Row {
        nonterminal,
        context: context.clone(),
        cells: BTreeMap::new(),
        calls: IndexMap::new(),
    };
    for &id in grammar.alternatives(nonterminal) {
        let body = &grammar.production(id).body;
        sets.first_of(body, context, budget)?
            .into_iter()
            .for_each(|lookahead| row.cells.entry(lookahead).or_default().push(id));
        let calls = body
            .iter()
            .enumerate()
            .filter_map(|(at, symbol)| Some(row_of(symbol.nonterminal()?, &body[at + 1..])));
        row.calls.insert(id, calls.collect::<Limited<_>>()?);
    }
    Ok(row)
}

/// The table for the least k up to `most` that has no conflicts.
pub fn least(grammar: &Grammar, most: usize, budget: &Budget) -> Limited<Option<LlTable>> {
    // No look-ahead helps against left recursion, and the tables would only grow.
    let is_hopeless =
        !super::health::Health::of(&super::health::useful_part(grammar)).left_recursive.is_empty();
    for k in (1..=most).filter(|_| !is_hopeless) {
        let table = LlTable::of(grammar, k, budget)?;
        if table.conflicts().next().is_none() {
            return Ok(Some(table));
        }
    }
    Ok(None)
}
