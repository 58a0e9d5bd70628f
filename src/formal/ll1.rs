//! The LL(1) table: for a nonterminal and a look-ahead, the productions whose guide sets hold it.

use std::collections::BTreeMap;

use super::grammar::{Grammar, Nonterminal, ProductionId, Terminal};
use super::sets::Sets;

/// The table of a predictive parser with one symbol of look-ahead.
#[derive(Clone, Debug)]
pub struct Ll1Table {
    /// For each nonterminal, the cells that are not empty.
    rows: Vec<BTreeMap<Terminal, Vec<ProductionId>>>,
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
        let mut table = Ll1Table { rows: vec![BTreeMap::new(); grammar.nonterminals().len()] };
        for (id, production) in grammar.productions() {
            for lookahead in sets.guide(production).iter() {
                table.rows[production.head.index()].entry(lookahead).or_default().push(id);
            }
        }
        table
    }

    /// The productions in one cell: none for an error, several for a conflict.
    pub fn cell(&self, a: Nonterminal, lookahead: Terminal) -> &[ProductionId] {
        self.rows[a.index()].get(&lookahead).map_or(&[], Vec::as_slice)
    }

    /// The conflicts, row by row. The grammar is LL(1) if there are none.
    pub fn conflicts(&self) -> impl Iterator<Item = Ll1Conflict> {
        let mut conflicts = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let nonterminal = Nonterminal::new(index);
            for (&lookahead, cell) in row {
                if cell.len() > 1 {
                    conflicts.push(Ll1Conflict {
                        nonterminal,
                        lookahead,
                        productions: cell.clone(),
                    });
                }
            }
        }
        conflicts.into_iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::grammar;

    #[test]
    fn the_dangling_else_is_one_conflict() {
        let grammar = grammar("S -> if S Else | x; Else -> else S | ε");
        let conflicts = Vec::from_iter(Ll1Table::of(&grammar, &Sets::of(&grammar)).conflicts());
        let [conflict] = &conflicts[..] else { panic!("{conflicts:?}") };
        assert_eq!(grammar.name(conflict.nonterminal), "Else");
        assert_eq!(grammar.name(conflict.lookahead), "else");
    }
}
