//! The parse trees of an Earley chart. Its entries and their ways are a forest in which trees share their
//! parts, so even astronomically many are counted quickly.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::chart::{Chart, EntryId, Rejection, Way};
use super::leo;
use crate::formal::limits::{Budget, Limited};
use crate::formal::tree::{Order, ParseTree};

const COST_OF_AN_ENTRY: usize = 2;
/// Beside the words of its result.
const COST_OF_A_PRODUCT: usize = 4;

/// Which way a tree takes at an entry that has several.
struct Choice {
    taken: usize,
    count: usize,
}

/// The entries that a tree is made of, if it takes this way.
fn parts(way: Way) -> impl Iterator<Item = EntryId> {
    let parts = match way {
        Way::Start | Way::Predicted { .. } => [None, None],
        Way::Scanned { before } => [Some(before), None],
        Way::Completed { before, child } => [Some(before), Some(child)],
        Way::Shortcut { .. } => unreachable!("each is filled in before its entry is read"),
    };
    parts.into_iter().flatten()
}

impl Chart<'_> {
    pub fn outcome(&mut self, budget: &Budget) -> Limited<Result<ParseTree, Rejection>> {
        Ok(self.trees(1, budget)?.pop().ok_or_else(|| self.rejection()))
    }

    /// Some of the trees. A tree is a sequence of choices between ways, and these are counted through
    /// as on an odometer.
    pub fn trees(&mut self, most: usize, budget: &Budget) -> Limited<Vec<ParseTree>> {
        let mut trees = Vec::new();
        let Some(root) = self.root else { return Ok(trees) };
        let mut choices = Vec::new();
        while trees.len() < most {
            trees.push(self.tree(root, &mut choices, budget)?);
            while choices.last().is_some_and(|last| last.taken + 1 == last.count) {
                choices.pop();
            }
            let Some(last) = choices.last_mut() else { break };
            last.taken += 1;
        }
        Ok(trees)
    }

    /// The tree that starts with these choices. After them it takes each first way, and adds that choice.
    ///
    /// A child is visited before what stands to its left, so the productions come as a rightmost derivation.
    fn tree(
        &mut self,
        root: EntryId,
        choices: &mut Vec<Choice>,
        budget: &Budget,
    ) -> Limited<ParseTree> {
        let mut productions = Vec::new();
        let mut choices_made = 0;
        let mut pending = vec![root];
        while let Some(entry) = pending.pop() {
            leo::fill_in(entry, self);
            let count = self.ways(entry).count();
            budget.spend(COST_OF_AN_ENTRY + count)?;
            productions.extend(self.items.completed(self.entries[entry].item));

            let mut taken = 0;
            if count > 1 {
                if choices_made == choices.len() {
                    choices.push(Choice { taken: 0, count });
                }
                taken = choices[choices_made].taken;
                choices_made += 1;
            }
            pending.extend(parts(self.ways(entry).nth(taken).expect("it has so many")));
        }
        Ok(ParseTree::from_derivation(self.grammar, Order::Rightmost, productions))
    }

    /// The number of trees; none if the forest has a cycle, and so infinitely many.
    ///
    /// An entry has the sum, over its ways, of the product of its parts' numbers. They are found depth first.
    pub fn count(&mut self, budget: &Budget) -> Limited<Option<BigUint>> {
        enum Task {
            Enter(EntryId),
            AddUp(EntryId),
        }
        let Some(root) = self.root else { return Ok(Some(BigUint::ZERO)) };
        // An entry that is in the table without a number is on the current path.
        let mut counts: FxHashMap<EntryId, Option<BigUint>> = FxHashMap::default();
        let mut tasks = vec![Task::Enter(root)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(entry) => match counts.get(&entry) {
                    Some(Some(_)) => {}
                    Some(None) => return Ok(None),
                    None => {
                        counts.insert(entry, None);
                        leo::fill_in(entry, self);
                        tasks.push(Task::AddUp(entry));
                        tasks.extend(self.ways(entry).flat_map(parts).map(Task::Enter));
                    }
                },
                Task::AddUp(entry) => {
                    let of = |part: EntryId| counts[&part].as_ref().expect("its parts come first");
                    let of_way = |way: Way| parts(way).map(of).product::<BigUint>();
                    let total: BigUint = self.ways(entry).map(of_way).sum();
                    let words = (total.bits() / u64::from(u64::BITS)) as usize;
                    budget.spend(self.ways(entry).count() * (COST_OF_A_PRODUCT + words))?;
                    counts.insert(entry, Some(total));
                }
            }
        }
        Ok(counts.remove(&root).flatten())
    }
}

#[cfg(test)]
mod tests {
    use crate::formal::testing::{budget, grammar, word};

    fn count(text: &str, letters: &str) -> Option<String> {
        let grammar = grammar(text);
        grammar.count_trees(&word(&grammar, letters), &budget()).unwrap()
    }

    #[test]
    fn the_trees_of_a_sum_are_counted_by_catalan_numbers() {
        assert_eq!(count("E -> E + E | n", "n+n+n+n+n").unwrap(), "14");
        assert_eq!(count("E -> E + E | n", "n+").unwrap(), "0");
    }

    #[test]
    fn a_cycle_gives_infinitely_many() {
        assert_eq!(count("S -> S | n", "n"), None);
    }
}
