//! LL(k) tables.
//!
//! A *strong* table has a row for each nonterminal, and goes by FOLLOW. If that has conflicts, the
//! *full* table has a row for each nonterminal and each set of look-aheads that can follow it in some
//! left sentential form. For k = 1 the two say the same.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};

use crate::formal::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use crate::formal::health;
use crate::formal::limits::{Budget, Limited};
use crate::formal::lookahead::{Lookahead, Lookaheads, SetsK, end_of_input};

/// The row of the start symbol.
pub const FIRST_ROW: usize = 0;
/// The longest look-ahead that is tried when none is asked for.
pub const MOST_TRIED: usize = 3;

pub struct LlTable {
    pub sets: SetsK,
    pub is_strong: bool,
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

pub struct Conflict {
    pub nonterminal: Nonterminal,
    pub lookahead: Lookahead,
    pub productions: Vec<ProductionId>,
}

impl LlTable {
    pub fn of(grammar: &Grammar, k: usize, budget: &Budget) -> Limited<LlTable> {
        let sets = SetsK::of(grammar, k, budget)?;
        let rows = strong_rows(grammar, &sets, budget)?;
        let strong = LlTable { sets, is_strong: true, rows };
        if k == 1 || strong.is_deterministic() {
            return Ok(strong);
        }
        let rows = full_rows(grammar, &strong.sets, budget)?;
        Ok(LlTable { sets: strong.sets, is_strong: false, rows })
    }

    /// The table for the least k up to [`MOST_TRIED`] that has no conflicts.
    pub fn with_least_k(grammar: &Grammar, budget: &Budget) -> Limited<Option<LlTable>> {
        // No look-ahead helps against left recursion, and the tables would only grow.
        if health::is_left_recursive(&health::useful_part(grammar)) {
            return Ok(None);
        }
        for k in 1..=MOST_TRIED {
            let table = LlTable::of(grammar, k, budget)?;
            if table.is_deterministic() {
                return Ok(Some(table));
            }
        }
        Ok(None)
    }

    pub fn is_deterministic(&self) -> bool {
        self.conflicts().next().is_none()
    }

    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.rows.iter().flat_map(Row::conflicts)
    }
}

fn strong_rows(grammar: &Grammar, sets: &SetsK, budget: &Budget) -> Limited<Vec<Row>> {
    let mut rows = Vec::new();
    for a in grammar.nonterminals() {
        let mut row = Row::new(a, sets.follow[a.index()].clone());
        row.fill(grammar, sets, budget, |b, _| Ok(b.index()))?;
        rows.push(row);
    }
    Ok(rows)
}

/// In the row for A before L, a production A → α B β calls the row for B before FIRSTₖ(β L).
fn full_rows(grammar: &Grammar, sets: &SetsK, budget: &Budget) -> Limited<Vec<Row>> {
    let mut wanted = IndexSet::from([(grammar.start(), end_of_input())]);
    let mut rows = Vec::new();
    while let Some((a, context)) = wanted.get_index(rows.len()).cloned() {
        let mut row = Row::new(a, context.clone());
        row.fill(grammar, sets, budget, |b, beta| {
            let (called, _) = wanted.insert_full((b, sets.first_of(beta, &context, budget)?));
            Ok(called)
        })?;
        rows.push(row);
        budget.allow_states(wanted.len())?;
    }
    Ok(rows)
}

impl Row {
    fn new(nonterminal: Nonterminal, context: Lookaheads) -> Row {
        Row { nonterminal, context, cells: BTreeMap::new(), calls: IndexMap::new() }
    }

    /// Each production goes into the cells of its guide set. `row_of` gives the row for a nonterminal
    /// that has these symbols after it.
    fn fill(
        &mut self,
        grammar: &Grammar,
        sets: &SetsK,
        budget: &Budget,
        mut row_of: impl FnMut(Nonterminal, &[Symbol]) -> Limited<usize>,
    ) -> Limited<()> {
        for &id in grammar.alternatives(self.nonterminal) {
            let rule = grammar.production(id);
            for lookahead in sets.guide_before(rule, &self.context, budget)? {
                self.cells.entry(lookahead).or_default().push(id);
            }
            let mut calls = Vec::new();
            for (at, b) in rule.nonterminals() {
                calls.push(row_of(b, &rule.body[at + 1..])?);
            }
            self.calls.insert(id, calls);
        }
        Ok(())
    }

    fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        let contested = self.cells.iter().filter(|(_, productions)| productions.len() > 1);
        contested.map(|(lookahead, productions)| Conflict {
            nonterminal: self.nonterminal,
            lookahead: lookahead.clone(),
            productions: productions.clone(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, grammar};

    #[test]
    fn a_grammar_may_be_ll2_and_not_strong_ll2() {
        let grammar = grammar("S -> a A a a | b A b a; A -> b | ε");
        let table = LlTable::with_least_k(&grammar, &budget()).unwrap().unwrap();
        assert_eq!((table.sets.k, table.is_strong), (2, false));
        let rows = Vec::from_iter(table.rows.iter().map(|row| grammar.name(row.nonterminal)));
        assert_eq!(rows, ["S", "A", "A"]);
    }
}
