//! Earley's algorithm.
//!
//! Set j holds each item [A → α • β, i] such that α derives the terminals from i to j, and A can stand
//! at i. The *predictor* adds the productions of a nonterminal after a dot, the *scanner* moves a dot
//! over the next terminal, and the *completer* moves it over a nonterminal that has just ended.
//!
//! In a right recursion each completion causes exactly one more, all the way up, which would take
//! quadratic time. Leo's shortcut goes straight to the top of such a chain; `forest` fills in the
//! items between, for just the chains that a tree needs.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::super::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use super::super::health;
use super::super::limits::{Budget, Limited};
use super::super::lr::items::{Item, Items};
use super::Rejection;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    /// Every item of the textbook's sets.
    Sets,
    OneTree,
    AllTrees,
}

/// The number of an entry of a chart.
pub type Id = u32;
pub const NONE: Id = Id::MAX;

#[derive(Clone, Copy)]
pub struct Entry {
    pub item: Item,
    pub origin: u32,
    /// How it first came about, and its latest other way, as a position in `Chart::links`.
    pub first: Link,
    pub more: u32,
}

/// One way in which an entry comes about.
#[derive(Clone, Copy)]
pub struct Link {
    /// The entry with the dot one symbol earlier; none for a prediction.
    pub before: Id,
    /// The complete entry for that symbol; none for a terminal.
    pub child: Id,
    /// Whether `child` is the foot of a chain of completions that leads here.
    pub is_shortcut: bool,
}

pub struct Parser<'a> {
    pub grammar: &'a Grammar,
    /// All productions, for the textbook's sets; and only the useful ones.
    items: [Items; 2],
    is_cyclic: bool,
}

pub struct Chart<'a> {
    pub grammar: &'a Grammar,
    pub items: &'a Items,
    keep: Keep,
    pub entries: Vec<Entry>,
    pub links: Vec<(Link, u32)>,
    pub sets: Vec<Range<usize>>,
    /// For each finished set, the entries with a nonterminal after their dot, sorted by it.
    waiting: Vec<(Nonterminal, Id)>,
    waiting_in: Vec<Range<usize>>,
    /// For an entry that is the only one waiting for its last symbol, the top of its chain.
    tops: FxHashMap<Id, Id>,
    /// The entry [S' → S $ •, 0], if the word is accepted.
    pub root: Option<Id>,
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Parser {
            grammar,
            items: [Items::of(grammar, grammar), Items::of(grammar, &health::useful_part(grammar))],
            is_cyclic: health::is_cyclic(grammar),
        }
    }

    pub fn chart(&self, word: &[Terminal], keep: Keep, budget: &Budget) -> Limited<Chart<'_>> {
        let mut chart = Chart {
            grammar: self.grammar,
            items: &self.items[usize::from(keep != Keep::Sets)],
            keep,
            entries: Vec::new(),
            links: Vec::new(),
            sets: Vec::new(),
            waiting: Vec::new(),
            waiting_in: Vec::new(),
            tops: FxHashMap::default(),
            root: None,
        };
        chart.push(0, 0, Link { before: NONE, child: NONE, is_shortcut: false });
        let mut work = Work {
            awaiting: vec![Vec::new(); self.grammar.nonterminals().len()],
            ..Work::default()
        };
        let mut start = 0;
        for &next in word.iter().chain(&[Terminal::END]) {
            chart.close(start, &mut work, keep != Keep::Sets && !self.is_cyclic, budget)?;
            let scanned = start..chart.entries.len();
            start = scanned.end;
            for id in scanned {
                let Entry { item, origin, .. } = chart.entries[id];
                if chart.items.next[item as usize] == Some(next.into()) {
                    chart.push(
                        item + 1,
                        origin,
                        Link { before: id as Id, child: NONE, is_shortcut: false },
                    );
                }
            }
            if start == chart.entries.len() {
                return Ok(chart);
            }
        }
        chart.sets.push(start..chart.entries.len());
        chart.root = Some(start as Id);
        Ok(chart)
    }
}

/// What is kept while one set is built.
#[derive(Default)]
struct Work {
    /// By nonterminal, the entries that have it after their dot.
    awaiting: Vec<Vec<Id>>,
    /// The complete entries that start in this very set.
    empty: FxHashMap<Nonterminal, Vec<Id>>,
    completed: FxHashMap<(Item, u32), Id>,
}

impl Chart<'_> {
    pub(super) fn push(&mut self, item: Item, origin: u32, first: Link) -> Id {
        self.entries.push(Entry { item, origin, first, more: NONE });
        self.entries.len() as Id - 1
    }

    pub(super) fn add_link(&mut self, id: Id, link: Link) {
        if self.keep == Keep::AllTrees {
            self.links.push((
                link,
                std::mem::replace(&mut self.entries[id as usize].more, self.links.len() as u32),
            ));
        }
    }

    pub(super) fn head(&self, id: Id) -> Option<Nonterminal> {
        Some(
            self.grammar
                .production(self.items.origin[self.entries[id as usize].item as usize].0?)
                .head,
        )
    }

    /// Predicts and completes, until the set that starts at `start` has nothing new.
    fn close(
        &mut self,
        start: usize,
        work: &mut Work,
        takes_shortcuts: bool,
        budget: &Budget,
    ) -> Limited<()> {
        let (here, first_waiting) = (self.sets.len() as u32, self.waiting.len());
        for id in start as Id.. {
            let Some(&Entry { item, origin, .. }) = self.entries.get(id as usize) else { break };
            let (entries, links) = (self.entries.len(), self.links.len());
            let mut pairs = 0;
            match (self.items.next[item as usize], self.head(id)) {
                (Some(Symbol::Nonterminal(b)), _) => {
                    if work.awaiting[b.index()].is_empty() {
                        self.items.initial[b.index()].iter().for_each(|&item| {
                            _ = self.push(
                                item,
                                here,
                                Link { before: NONE, child: NONE, is_shortcut: false },
                            )
                        });
                    }
                    work.awaiting[b.index()].push(id);
                    self.waiting.push((b, id));
                    work.empty
                        .get(&b)
                        .into_iter()
                        .flatten()
                        .for_each(|&child| self.advance(id, child, false, &mut work.completed));
                }
                (None, Some(a)) if origin == here => {
                    work.awaiting[a.index()]
                        .iter()
                        .for_each(|&before| self.advance(before, id, false, &mut work.completed));
                    work.empty.entry(a).or_default().push(id);
                }
                (None, Some(a)) => match takes_shortcuts.then(|| self.top_of_chain(id)).flatten() {
                    Some(top) => self.advance(top, id, true, &mut work.completed),
                    None => {
                        let waiting = self.waiting_for(a, origin);
                        pairs = waiting.len();
                        waiting.for_each(|index| {
                            self.advance(self.waiting[index].1, id, false, &mut work.completed)
                        });
                    }
                },
                _ => {}
            }
            budget.spend(
                1 + pairs / 2 + 2 * (self.entries.len() - entries + self.links.len() - links),
            )?;
        }
        self.waiting[first_waiting..].sort_unstable();
        self.waiting[first_waiting..].iter().for_each(|(b, _)| work.awaiting[b.index()].clear());
        work.empty.clear();
        work.completed.clear();
        self.waiting_in.push(first_waiting..self.waiting.len());
        self.sets.push(start..self.entries.len());
        Ok(())
    }

    /// The completer's step: moves the dot of `before` over what `child` has recognised.
    fn advance(
        &mut self,
        before: Id,
        child: Id,
        is_shortcut: bool,
        completed: &mut FxHashMap<(Item, u32), Id>,
    ) {
        let (Entry { item, origin, .. }, link) =
            (self.entries[before as usize], Link { before, child, is_shortcut });
        match completed.get(&(item + 1, origin)) {
            Some(&known) => self.add_link(known, link),
            None => _ = completed.insert((item + 1, origin), self.push(item + 1, origin, link)),
        }
    }

    fn waiting_for(&self, a: Nonterminal, set: u32) -> Range<usize> {
        let all = self.waiting_in[set as usize].clone();
        let entries = &self.waiting[all.clone()];
        all.start + entries.partition_point(|entry| entry.0 < a)
            ..all.start + entries.partition_point(|entry| entry.0 <= a)
    }

    /// The entry that the completion of this one's production would complete in turn, if no other
    /// is affected.
    pub(super) fn sole_parent(&self, id: Id) -> Option<Id> {
        let [(_, parent)] =
            self.waiting[self.waiting_for(self.head(id)?, self.entries[id as usize].origin)]
        else {
            return None;
        };
        self.items.next[self.entries[parent as usize].item as usize + 1].is_none().then_some(parent)
    }

    fn top_of_chain(&mut self, complete: Id) -> Option<Id> {
        let mut chain = vec![self.sole_parent(complete)?];
        let top = loop {
            let last = chain[chain.len() - 1];
            match (self.tops.get(&last), self.sole_parent(last)) {
                (Some(&top), _) => break top,
                (None, Some(parent)) => chain.push(parent),
                (None, None) => break last,
            }
        };
        self.tops
            .extend(chain.into_iter().filter(|&member| member != top).map(|member| (member, top)));
        Some(top)
    }

    /// Where the word goes wrong, if it is not accepted.
    pub fn rejection(&self) -> Rejection {
        let last = &self.entries[self.sets[self.sets.len() - 1].clone()];
        let mut expected = self.items.no_terminals.clone();
        last.iter()
            .filter_map(|entry| self.items.next[entry.item as usize]?.terminal())
            .for_each(|terminal| expected.insert(terminal));
        Rejection { position: self.sets.len() - 1, expected: expected.iter().collect() }
    }
}
