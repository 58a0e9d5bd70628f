//! Why an LR table has a conflict: the items that compete, and a shortest input that leads there.

use std::cell::OnceCell;

use super::paths::Paths;
use super::table::{LrAction, LrConflict, LrTable};
use crate::formal::grammar::{Grammar, Terminal};
use crate::formal::items::Item;

pub struct Explainer<'a> {
    grammar: &'a Grammar,
    table: &'a LrTable,
    paths: OnceCell<Paths<'a>>,
}

/// An item that asks for one of a conflict's actions.
pub enum Rival {
    Shift(Item),
    Reduce(Item),
}

impl<'a> Explainer<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a LrTable) -> Self {
        Explainer { grammar, table, paths: OnceCell::new() }
    }

    pub fn rivals(&self, conflict: &LrConflict) -> Vec<Rival> {
        let items = &self.table.items;
        let mut rivals = Vec::new();
        for item in self.table.closure(conflict.state) {
            let is_next = items.symbol_after_dot(item.core) == Some(conflict.lookahead.into());
            let reduction = items.completed(item.core).map(LrAction::Reduce);
            let own_start = self.table.ending.own_production();
            let accepts = own_start.is_some() && items.completed(item.core) == own_start;
            if (is_next || accepts) && conflict.is_shift_reduce() {
                rivals.push(Rival::Shift(items.get(item.core)));
            } else if reduction.is_some_and(|action| conflict.actions.contains(&action)) {
                rivals.push(Rival::Reduce(items.get(item.core)));
            }
        }
        rivals
    }

    /// A shortest input after which the parser is in the conflict's state.
    pub fn reaching_input(&self, conflict: &LrConflict) -> Option<Vec<Terminal>> {
        let transitions = || self.table.states.iter().map(|state| &state.transitions[..]).collect();
        self.paths.get_or_init(|| Paths::of(self.grammar, transitions())).input(conflict.state, &[])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::LrMethod;
    use crate::formal::testing::{budget, grammar, names};

    #[test]
    fn the_dangling_else_shows_after_one_if() {
        let grammar = grammar("S -> if S | if S else S | x");
        let table = LrTable::of(&grammar, LrMethod::Lalr, &budget()).unwrap();
        let conflict = table.conflicts().next().unwrap();
        let explainer = Explainer::new(&grammar, &table);
        assert_eq!(names(&grammar, explainer.reaching_input(&conflict).unwrap()), "if x");
        assert!(matches!(explainer.rivals(&conflict)[..], [Rival::Reduce(_), Rival::Shift(_)]));
    }
}
