//! From an LR conflict to a string of symbols that one nonterminal derives in two ways: a *unifying
//! counterexample*, after Isradisaikul and Myers (2015).
//!
//! The search is A* over the `pairs` of parsers, by the length of the word that they will give. It need not
//! end for a conflict that is no ambiguity, so the conflicts take turns, with more steps in each round.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::contexts::Contexts;
use super::pairs::{Move, Moves, Pair, Parser};
use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::items::ItemId;
use crate::formal::limits::{Budget, Limited};
use crate::formal::lr::table::{LrAction, LrConflict, LrTable};
use crate::formal::shortest::Shortest;

/// Beside the symbols of its futures.
const COST_OF_A_PAIR: usize = 30;
/// How many pairs the search from one conflict may try in the first round, and how that grows.
const FIRST_ALLOWANCE: usize = 2000;
const GROWTH_OF_ALLOWANCE: usize = 8;
/// There is no round in which one conflict could take more of the budget.
const SHARE_OF_A_CONFLICT: u64 = 10;

/// A letter weighs as much as so many symbols in a future. Those weigh something, so that no run of symbols
/// that derive ε holds up the search.
const WEIGHT_OF_A_LETTER: u64 = 16;
/// A split is rarely needed, and leads to very many pairs.
const WEIGHT_OF_A_SPLIT: u64 = 3 * WEIGHT_OF_A_LETTER;

pub struct Counterexample {
    pub conflict: LrConflict,
    /// It derives the symbols before the conflict and those after it in two ways.
    pub head: Nonterminal,
    pub before: Vec<Symbol>,
    pub after: Vec<Symbol>,
    /// A word of the grammar with that in it.
    pub word: Vec<Terminal>,
}

/// The shortest of those that the first successful round finds. None if the budget runs out before.
pub fn find(grammar: &Grammar, table: &LrTable, budget: &Budget) -> Option<Counterexample> {
    let shortest = Shortest::of(grammar);
    let moves = Moves::new(grammar, table, budget).ok()?;
    let search =
        Search { grammar, moves, contexts: Contexts::of(grammar, &shortest), shortest, budget };
    let mut open = rivals(table, budget).ok()?;
    let mut allowance = FIRST_ALLOWANCE;
    let mut found = Vec::new();
    while found.is_empty() && !open.is_empty() {
        for (items, conflict) in std::mem::take(&mut open) {
            match search.from(items, &conflict, allowance) {
                Ok(End::Found(counterexample)) => found.push(counterexample),
                Ok(End::Interrupted) => open.extend([(items, conflict)]),
                Ok(End::Exhausted) => {}
                Err(_) => {
                    open.clear();
                    break;
                }
            }
        }
        allowance = allowance.saturating_mul(GROWTH_OF_ALLOWANCE);
        if budget.part(SHARE_OF_A_CONFLICT).spend(allowance.saturating_mul(COST_OF_A_PAIR)).is_err()
        {
            break;
        }
    }
    found.into_iter().min_by_key(|counterexample| counterexample.word.len())
}

/// Each two items that compete, of which the first is a reduction, with a conflict in which they do.
fn rivals(table: &LrTable, budget: &Budget) -> Limited<IndexMap<[ItemId; 2], LrConflict>> {
    let mut all = IndexMap::new();
    for conflict in table.conflicts() {
        let mut reductions = Vec::new();
        let mut shifts = Vec::new();
        let closure = table.closure(conflict.state);
        for item in closure.iter().map(|item| item.core) {
            if table.items.symbol_after_dot(item) == Some(conflict.lookahead.into()) {
                shifts.push(item);
            } else if table
                .items
                .completed(item)
                .is_some_and(|id| conflict.actions.contains(&LrAction::Reduce(id)))
            {
                reductions.push(item);
            }
        }
        budget.spend(closure.len() + reductions.len() * (reductions.len() + shifts.len()))?;
        for (index, &first) in reductions.iter().enumerate() {
            for &second in reductions[index + 1..].iter().chain(&shifts) {
                all.entry([first, second]).or_insert_with(|| conflict.clone());
            }
        }
    }
    Ok(all)
}

enum End {
    Found(Counterexample),
    /// The two items cannot be unified.
    Exhausted,
    Interrupted,
}

struct Search<'a> {
    grammar: &'a Grammar,
    moves: Moves<'a>,
    shortest: Shortest,
    contexts: Contexts,
    budget: &'a Budget,
}

struct Visit {
    pair: Pair,
    /// The weight of the moves so far.
    spent: u64,
    /// The visit before it, and the move from there.
    reached_by: Option<(usize, Move)>,
}

impl Search<'_> {
    fn from(&self, items: [ItemId; 2], conflict: &LrConflict, allowance: usize) -> Limited<End> {
        let pair = items.map(|item| self.moves.starting_from(item));
        let mut visits = vec![Visit { pair, spent: 0, reached_by: None }];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let mut seen = FxHashSet::default();
        let mut tried = 0;
        while let Some(Reverse((_, number))) = queue.pop() {
            let Visit { ref pair, spent, .. } = visits[number];
            if self.moves.are_unified(pair) {
                return Ok(self
                    .counterexample(&visits, number, conflict)
                    .map_or(End::Exhausted, End::Found));
            }
            if tried > allowance {
                return Ok(End::Interrupted);
            }
            if !seen.insert(pair.clone()) {
                continue;
            }
            for (next_move, pair) in self.moves.from(pair) {
                tried += 1;
                self.budget.spend(COST_OF_A_PAIR + pair[0].future.len() + pair[1].future.len())?;
                if self.moves.is_viable(&pair) && !seen.contains(&pair) {
                    let spent = spent.saturating_add(self.weight(next_move));
                    queue.push(Reverse((spent.saturating_add(self.estimate(&pair)), visits.len())));
                    visits.push(Visit { pair, spent, reached_by: Some((number, next_move)) });
                }
            }
        }
        Ok(End::Exhausted)
    }

    fn letters(&self, symbols: &[Symbol]) -> u64 {
        self.shortest.length_of(symbols).expect("the items have only useful symbols")
    }

    fn weight(&self, taken: Move) -> u64 {
        match taken {
            Move::Back(symbol) | Move::Match(symbol) => {
                self.letters(&[symbol]).saturating_mul(WEIGHT_OF_A_LETTER)
            }
            Move::Grow => 0,
            Move::Split => WEIGHT_OF_A_SPLIT,
        }
    }

    /// The word has at least the letters that either parser still lacks.
    fn estimate(&self, [first, second]: &Pair) -> u64 {
        let letters = self.lacking(first).max(self.lacking(second));
        let symbols = (first.future.len() + second.future.len()) as u64;
        letters.saturating_mul(WEIGHT_OF_A_LETTER).saturating_add(symbols)
    }

    fn lacking(&self, parser: &Parser) -> u64 {
        let items = self.moves.items;
        let around =
            items.head(parser.root).and_then(|head| self.contexts.length(head)).unwrap_or(0);
        let before = Vec::from_iter(items.passed(parser.root));
        around.saturating_add(self.letters(&before)).saturating_add(self.letters(&parser.future))
    }

    /// None if its word is too long to show.
    fn counterexample(
        &self,
        visits: &[Visit],
        last: usize,
        conflict: &LrConflict,
    ) -> Option<Counterexample> {
        let mut before = Vec::new();
        let mut after = Vec::new();
        let mut number = last;
        while let Some((earlier, taken)) = visits[number].reached_by {
            match taken {
                Move::Back(symbol) => before.push(symbol),
                Move::Match(symbol) if symbol != Terminal::END.into() => after.push(symbol),
                Move::Match(_) | Move::Grow | Move::Split => {}
            }
            number = earlier;
        }
        after.reverse();
        let head = self.moves.items.head(visits[last].pair[0].root).unwrap_or(self.grammar.start());
        let form = self.contexts.around(self.grammar, head, [&before[..], &after].concat());
        let word = self.shortest.word(self.grammar, &form)?;
        Some(Counterexample { conflict: conflict.clone(), head, before, after, word })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::LrMethod;
    use crate::formal::testing::{budget, grammar};

    fn unified(text: &str) -> Option<String> {
        let grammar = grammar(text);
        let table = LrTable::of(&grammar, LrMethod::Lalr, &budget()).unwrap();
        let found = find(&grammar, &table, &budget().with_steps(100_000))?;
        Some(format!("{} • {}", grammar.spell_all(&found.before), grammar.spell_all(&found.after)))
    }

    #[test]
    fn a_conflict_may_or_may_not_be_an_ambiguity() {
        assert_eq!(unified("S -> if S | if S else S | x").unwrap(), "if if S • else S");
        assert_eq!(unified("S -> a S a | b S b | ε"), None);
    }

    #[test]
    fn a_symbol_that_both_expect_may_end_at_different_places() {
        assert_eq!(unified("S -> A X a | B X; A -> c; B -> c; X -> x | x a").unwrap(), "c • x a");
    }
}
