//! Leo's shortcut, which makes Earley's algorithm linear on right recursion.
//!
//! With `L -> x L | x`, each `x` completes an L, which completes the L around it, and so on to the first: n
//! completions at the nth terminal. In such a *chain* each completion causes exactly one more. Only the last
//! can affect anything else, so the completer goes straight to it, and remembers the way for the next time.
//!
//! The entries that are skipped are needed only for a tree. They are filled in afterwards, for just the chains
//! that the tree has.

use rustc_hash::FxHashMap;

use super::chart::{Chart, EntryId, Way};
use crate::formal::items::ItemId;

#[derive(Default)]
pub struct Shortcuts {
    /// For an entry within a chain, the top of that chain.
    tops: FxHashMap<EntryId, EntryId>,
}

impl Shortcuts {
    /// The last entry whose dot would be moved in the chain that starts with `complete`; none if it starts none.
    pub fn top_of_chain(&mut self, complete: EntryId, chart: &Chart) -> Option<EntryId> {
        let mut top = sole_parent(complete, chart)?;
        let mut passed = Vec::new();
        loop {
            if let Some(&known) = self.tops.get(&top) {
                top = known;
                break;
            }
            let Some(parent) = sole_parent(top, chart) else { break };
            passed.push(top);
            top = parent;
        }
        self.tops.extend(passed.into_iter().map(|member| (member, top)));
        Some(top)
    }
}

/// The entry that the completion of this one's production would complete in turn, if it affects no other.
fn sole_parent(entry: EntryId, chart: &Chart) -> Option<EntryId> {
    let waiting = chart.waiting_in(chart.entries[entry].origin, chart.head(entry)?);
    if waiting.len() != 1 {
        return None;
    }
    let parent = chart.waiter(waiting.start);
    let would_end = chart.items.symbol_after_dot(chart.entries[parent].item.advanced()).is_none();
    would_end.then_some(parent)
}

/// The complete entries of some chains, by item and origin.
type Known = FxHashMap<(ItemId, u32), EntryId>;

/// Replaces each shortcut among an entry's ways by the completions that it stands for.
pub fn fill_in(entry: EntryId, chart: &mut Chart) {
    if !chart.ways(entry).any(|way| matches!(way, Way::Shortcut { .. })) {
        return;
    }
    let mut ways = Vec::new();
    let mut chains = Vec::new();
    // Only this entry is above those of its chains. Any of them that the chart has already is itself a foot.
    let mut known = Known::default();
    for way in chart.ways(entry) {
        if let Way::Shortcut { top, foot } = way {
            chains.push((top, foot));
            known.insert((chart.entries[foot].item, chart.entries[foot].origin), foot);
        } else {
            ways.push(way);
        }
    }
    for (top, foot) in chains {
        ways.extend(climb(foot, top, &mut known, chart));
    }
    chart.replace_ways(entry, &ways);
}

/// Makes the completions from `foot` upwards. Gives the one that moves the dot of `top`, unless the chain
/// runs into another before that.
fn climb(foot: EntryId, top: EntryId, known: &mut Known, chart: &mut Chart) -> Option<Way> {
    let mut child = foot;
    loop {
        let before = sole_parent(child, chart).expect("the chain leads to its top");
        let way = Way::Completed { before, child };
        if before == top {
            return Some(way);
        }
        let item = chart.entries[before].item.advanced();
        let origin = chart.entries[before].origin;
        if let Some(&existing) = known.get(&(item, origin)) {
            chart.add_way(existing, way);
            return None;
        }
        child = chart.add(item, origin, way);
        known.insert((item, origin), child);
    }
}

#[cfg(test)]
mod tests {
    use crate::formal::parsing::chart::Keep;
    use crate::formal::parsing::earley::Parser;
    use crate::formal::testing::{budget, grammar, word};

    #[test]
    fn the_sets_of_a_right_recursive_list_stay_small_and_its_tree_is_whole() {
        let grammar = grammar("L -> x L | x");
        let list = word(&grammar, &"x".repeat(50));
        let parser = Parser::new(&grammar);
        let chart = |keep| parser.chart(&list, keep, &budget()).unwrap();
        let largest_set = |keep| chart(keep).sets().map(|set| set.len()).max().unwrap();
        assert!(largest_set(Keep::Sets) > 50);
        assert!(largest_set(Keep::OneTree) < 10);

        let tree = chart(Keep::OneTree).outcome(&budget()).unwrap().unwrap();
        assert_eq!(tree.leftmost_derivation().len(), 50);
    }
}
