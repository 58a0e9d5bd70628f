//! The parse trees of an Earley chart. Its entries and links are a forest in which trees share their
//! parts, so even astronomically many are counted quickly.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::super::limits::{Budget, Limited};
use super::super::tree::{Order, ParseTree};
use super::Rejection;
use super::earley::{Chart, Entry, Id, Link, NONE};

impl Chart<'_> {
    fn links_as_stored(&self, id: Id) -> Vec<Link> {
        let Entry { first, more, .. } = self.entries[id as usize];
        let others = std::iter::successors(self.links.get(more as usize), |link| {
            self.links.get(link.1 as usize)
        });
        [first].into_iter().chain(others.map(|link| link.0)).collect()
    }

    /// The ways in which an entry comes about. The first never leads back to the entry.
    fn ways(&mut self, top: Id) -> Vec<Link> {
        let stored = self.links_as_stored(top);
        if stored.iter().all(|link| !link.is_shortcut) {
            return stored;
        }
        // Only this top is above the entries of its chains, so they can be filled in from here. Those
        // that are in the chart already are the feet of chains of their own.
        let key = |entry: Entry| (entry.item, entry.origin);
        let (shortcuts, mut direct): (Vec<Link>, Vec<Link>) =
            stored.into_iter().partition(|link| link.is_shortcut);
        let mut known: FxHashMap<_, Id> = shortcuts
            .iter()
            .map(|link| (key(self.entries[link.child as usize]), link.child))
            .collect();
        for Link { before: last, mut child, .. } in shortcuts {
            while let Some(before) = self.sole_parent(child) {
                let ((item, origin), link) = (
                    key(self.entries[before as usize]),
                    Link { before, child, is_shortcut: false },
                );
                if before == last {
                    direct.push(link);
                } else if let Some(&existing) = known.get(&(item + 1, origin)) {
                    self.add_link(existing, link);
                } else {
                    child = self.push(item + 1, origin, link);
                    known.insert((item + 1, origin), child);
                    continue;
                }
                break;
            }
        }
        self.entries[top as usize] =
            Entry { first: direct[0], more: NONE, ..self.entries[top as usize] };
        direct[1..].iter().for_each(|&link| self.add_link(top, link));
        self.links_as_stored(top)
    }

    pub fn outcome(&mut self, budget: &Budget) -> Limited<Result<ParseTree, Rejection>> {
        Ok(self.trees(1, budget)?.pop().ok_or_else(|| self.rejection()))
    }

    /// Some of the trees. A tree is a sequence of choices between ways, and these are counted through
    /// as on an odometer.
    pub fn trees(&mut self, most: usize, budget: &Budget) -> Limited<Vec<ParseTree>> {
        let mut trees = Vec::new();
        let mut choices: Vec<(usize, usize)> = Vec::new();
        while let Some(root) = self.root.filter(|_| trees.len() < most) {
            let (mut pending, mut productions, mut made) = (vec![root], Vec::new(), 0);
            while let Some(id) = pending.pop() {
                let (ways, item) = (self.ways(id), self.entries[id as usize].item as usize);
                budget.spend(2 + ways.len())?;
                productions
                    .extend(self.items.origin[item].0.filter(|_| self.items.next[item].is_none()));
                if made == choices.len() {
                    choices.push((0, ways.len()));
                }
                let way = ways[choices[made].0];
                made += 1;
                pending.extend([way.before, way.child].into_iter().filter(|&next| next != NONE));
            }
            trees.push(ParseTree::from_derivation(self.grammar, Order::Rightmost, productions));
            while choices.pop_if(|(chosen, count)| *chosen + 1 == *count).is_some() {}
            let Some(last) = choices.last_mut() else { break };
            last.0 += 1;
        }
        Ok(trees)
    }

    /// The number of trees; none if the forest has a cycle, and so infinitely many.
    pub fn count(&mut self, budget: &Budget) -> Limited<Option<BigUint>> {
        let Some(root) = self.root else { return Ok(Some(BigUint::ZERO)) };
        // An entry that is in the table without a count is on the current path.
        let mut counts: FxHashMap<Id, Option<BigUint>> =
            [(NONE, Some(1u8.into()))].into_iter().collect();
        let mut pending = vec![(root, false)];
        while let Some((id, is_ready)) = pending.pop() {
            match counts.get(&id) {
                Some(Some(_)) => {}
                Some(None) if !is_ready => return Ok(None),
                Some(None) => {
                    let (ways, of) = (self.ways(id), |id: Id| {
                        counts[&id].as_ref().expect("its parts come first")
                    });
                    let total: BigUint =
                        ways.iter().map(|way| of(way.before) * of(way.child)).sum();
                    budget.spend(ways.len() * (4 + total.bits() as usize / 64))?;
                    counts.insert(id, Some(total));
                }
                None => {
                    counts.insert(id, None);
                    pending.push((id, true));
                    pending.extend(
                        self.ways(id)
                            .iter()
                            .flat_map(|way| [(way.before, false), (way.child, false)]),
                    );
                }
            }
        }
        Ok(counts.remove(&root).flatten())
    }
}
