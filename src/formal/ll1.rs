//! The LL(1) table: for a nonterminal and a look-ahead, the productions whose guide sets hold it.

use super::grammar::{Grammar, Nonterminal, ProductionId, Terminal};
use super::sets::Sets;

/// The table of a predictive parser with one symbol of look-ahead.
#[derive(Clone, Debug)]
pub struct Ll1Table {
    /// For each nonterminal, its entries sorted by look-ahead.
    rows: Vec<Vec<(Terminal, Vec<ProductionId>)>>,
}

/// A cell of an [`Ll1Table`] that holds more than one production.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ll1Conflict {
    /// The row.
    pub nonterminal: Nonterminal,
    /// The column.
    pub lookahead: Terminal,
    /// The productions that compete.
    pub productions: Vec<ProductionId>,
}

impl Ll1Table {
    /// Builds the table, conflicts and all.
    pub fn of(grammar: &Grammar, sets: &Sets) -> Ll1Table {
        let row = |a: Nonterminal| {
            let mut cells = std::collections::BTreeMap::<_, Vec<_>>::new();
            for &id in grammar.alternatives(a) {
                for lookahead in sets.guide(grammar.production(id)).iter() {
                    cells.entry(lookahead).or_default().push(id);
                }
            }
            cells.into_iter().collect()
        };
        Ll1Table { rows: grammar.nonterminals().map(row).collect() }
    }

    /// The productions in one cell: none for an error, several for a conflict.
    pub fn cell(&self, a: Nonterminal, lookahead: Terminal) -> &[ProductionId] {
        let row = &self.rows[a.index()];
        row.binary_search_by_key(&lookahead, |cell| cell.0).map_or(&[], |found| &row[found].1)
    }

    /// The conflicts, row by row. The grammar is LL(1) if there are none.
    pub fn conflicts(&self) -> impl Iterator<Item = Ll1Conflict> {
        self.rows.iter().enumerate().flat_map(|(a, row)| {
            row.iter().filter(|cell| cell.1.len() > 1).map(move |(lookahead, productions)| {
                let (nonterminal, productions) = (Nonterminal::new(a), productions.clone());
                Ll1Conflict { nonterminal, lookahead: *lookahead, productions }
            })
        })
    }
}
