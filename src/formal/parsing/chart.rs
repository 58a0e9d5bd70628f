//! Earley's chart: its sets of entries, and how each entry came about.

use std::collections::BTreeSet;
use std::ops::Range;

use index_vec::IndexVec;

use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::items::{ItemId, Items};

/// Where a word goes wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// How many of its terminals start some word of the language.
    pub position: usize,
    /// What could have come after those, perhaps [`Terminal::END`].
    pub expected: Vec<Terminal>,
}

/// What a chart is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    /// Every entry of the textbook's sets.
    Sets,
    OneTree,
    AllTrees,
}

index_vec::define_index_type! { pub struct EntryId = u32; }
index_vec::define_index_type! { struct LinkId = u32; }

#[derive(Clone, Copy)]
pub struct Entry {
    pub item: ItemId,
    /// The set in which its production was predicted.
    pub origin: u32,
    /// How it first came about. Following these never leads back to the entry.
    pub first_way: Way,
    latest_other_way: Option<LinkId>,
}

/// One way in which an entry comes about. `before` is the entry with the dot one symbol earlier.
#[derive(Clone, Copy)]
pub enum Way {
    Start,
    Predicted {
        by: EntryId,
    },
    Scanned {
        before: EntryId,
    },
    /// `child` is the complete entry for the nonterminal that the dot has moved over.
    Completed {
        before: EntryId,
        child: EntryId,
    },
    /// A chain of completions leads from `foot` up to the one that moves the dot of `top`. See `leo`.
    Shortcut {
        top: EntryId,
        foot: EntryId,
    },
}

/// The other ways of an entry are a linked list.
struct Link {
    way: Way,
    earlier: Option<LinkId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Waiter {
    wanted: Nonterminal,
    entry: EntryId,
}

struct Set {
    entries: Range<usize>,
    waiters: Range<usize>,
}

pub struct Chart<'a> {
    pub grammar: &'a Grammar,
    pub items: &'a Items,
    keep: Keep,
    /// Those of all sets, one set after the other.
    pub entries: IndexVec<EntryId, Entry>,
    links: IndexVec<LinkId, Link>,
    /// For each finished set, its entries with a nonterminal after the dot, sorted by that.
    waiters: Vec<Waiter>,
    finished: Vec<Set>,
    /// The entry [S' → S $ •, 0], if the word is accepted.
    pub root: Option<EntryId>,
}

impl<'a> Chart<'a> {
    pub(super) fn new(grammar: &'a Grammar, items: &'a Items, keep: Keep) -> Self {
        Chart {
            grammar,
            items,
            keep,
            entries: IndexVec::new(),
            links: IndexVec::new(),
            waiters: Vec::new(),
            finished: Vec::new(),
            root: None,
        }
    }

    pub(super) fn symbol_after_dot(&self, entry: EntryId) -> Option<Symbol> {
        self.items.symbol_after_dot(self.entries[entry].item)
    }

    pub(super) fn head(&self, entry: EntryId) -> Option<Nonterminal> {
        self.items.head(self.entries[entry].item)
    }

    /// The entries and the other ways together.
    pub(super) fn size(&self) -> usize {
        self.entries.len() + self.links.len()
    }

    pub(super) fn add(&mut self, item: ItemId, origin: u32, first_way: Way) -> EntryId {
        self.entries.push(Entry { item, origin, first_way, latest_other_way: None })
    }

    pub(super) fn add_way(&mut self, entry: EntryId, way: Way) {
        if self.keep == Keep::AllTrees {
            let earlier = self.entries[entry].latest_other_way;
            self.entries[entry].latest_other_way = Some(self.links.push(Link { way, earlier }));
        }
    }

    /// The first way, and then the others from the latest.
    pub(super) fn ways(&self, entry: EntryId) -> impl Iterator<Item = Way> {
        let Entry { first_way, latest_other_way, .. } = self.entries[entry];
        let others = std::iter::successors(latest_other_way, |&link| self.links[link].earlier);
        [first_way].into_iter().chain(others.map(|link| self.links[link].way))
    }

    pub(super) fn replace_ways(&mut self, entry: EntryId, ways: &[Way]) {
        self.entries[entry].first_way = ways[0];
        self.entries[entry].latest_other_way = None;
        for &way in &ways[1..] {
            self.add_way(entry, way);
        }
    }

    /// The number of the set that new entries go into.
    pub(super) fn current_set(&self) -> u32 {
        self.finished.len() as u32
    }

    /// Ends the current set. Gives the nonterminals that it waits for, some of them more than once.
    pub(super) fn finish_set(&mut self) -> impl Iterator<Item = Nonterminal> {
        let entries = self.finished.last().map_or(0, |set| set.entries.end)..self.entries.len();
        let first_waiter = self.waiters.len();
        for entry in entries.clone().map(EntryId::new) {
            if let Some(Symbol::Nonterminal(wanted)) = self.symbol_after_dot(entry) {
                self.waiters.push(Waiter { wanted, entry });
            }
        }
        self.waiters[first_waiter..].sort_unstable();
        self.finished.push(Set { entries, waiters: first_waiter..self.waiters.len() });
        self.waiters[first_waiter..].iter().map(|waiter| waiter.wanted)
    }

    /// Ends the set after `$`, whose one entry is the root.
    pub(super) fn accept(&mut self) {
        self.root = Some(self.entries.last_idx());
        let _nothing_is_wanted = self.finish_set();
    }

    /// Where to find, with [`Chart::waiter`], the entries of a finished set that have `b` after their dot.
    pub(super) fn waiting_in(&self, set: u32, b: Nonterminal) -> Range<usize> {
        let Range { start, end } = self.finished[set as usize].waiters;
        let before = self.waiters[start..end].partition_point(|waiter| waiter.wanted < b);
        let up_to = self.waiters[start..end].partition_point(|waiter| waiter.wanted <= b);
        start + before..start + up_to
    }

    pub(super) fn waiter(&self, position: usize) -> EntryId {
        self.waiters[position].entry
    }

    /// The entries of each set.
    pub fn sets(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = EntryId>> {
        self.finished.iter().map(|set| set.entries.clone().map(EntryId::new))
    }

    /// Where the word goes wrong, if it is not accepted: the last set says what could have come next.
    pub fn rejection(&self) -> Rejection {
        let position = self.finished.len() - 1;
        let last_set = self.finished[position].entries.clone().map(EntryId::new);
        let wanted: BTreeSet<Terminal> =
            last_set.filter_map(|entry| self.symbol_after_dot(entry)?.terminal()).collect();
        let mut expected = Vec::from_iter(wanted);
        expected.sort_by_key(|&terminal| terminal == Terminal::END);
        Rejection { position, expected }
    }
}
