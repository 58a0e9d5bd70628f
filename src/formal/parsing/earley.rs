//! Earley's algorithm.
//!
//! Set j holds each entry [A → α • β, i] such that α derives the terminals from i to j, and A can stand
//! at i, its *origin*. The *predictor* adds the productions of a nonterminal after a dot, the *scanner*
//! moves a dot over the next terminal, and the *completer* moves it over a nonterminal that has just ended.
//!
//! The grammar is augmented by S' → S $ (see `items`), so an accepted word of n terminals has n + 2 sets.
//!
//! It takes O(n³) time, and O(n²) on an unambiguous grammar. With the shortcut in `leo` it is linear on
//! left and right recursion, unless symbols that derive only ε follow the recursion. `chart` has the sets,
//! and `forest` reads the trees off them.

use rustc_hash::FxHashMap;

use super::chart::{Chart, EntryId, Keep, Way};
use super::leo::Shortcuts;
use crate::formal::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::formal::health;
use crate::formal::items::{ItemId, Items};
use crate::formal::limits::{Budget, Limited};

/// What is worked out once for a grammar, however many words are parsed.
pub struct Parser<'a> {
    grammar: &'a Grammar,
    /// The textbook's sets have the useless productions too.
    all_items: Items,
    useful_items: Items,
    is_cyclic: bool,
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Parser {
            grammar,
            all_items: Items::of(grammar, grammar),
            useful_items: Items::of(grammar, &health::useful_part(grammar)),
            is_cyclic: health::is_cyclic(grammar),
        }
    }

    /// Builds a set for each position of the word and one after `$`, or as many as there are.
    pub fn chart(&self, word: &[Terminal], keep: Keep, budget: &Budget) -> Limited<Chart<'_>> {
        let items = if keep == Keep::Sets { &self.all_items } else { &self.useful_items };
        // In a cyclic grammar a chain of completions may go round for ever, and so have no top.
        let takes_shortcuts = keep != Keep::Sets && !self.is_cyclic;
        let mut earley = Earley::new(Chart::new(self.grammar, items, keep), takes_shortcuts);

        earley.chart.add(ItemId::START, 0, Way::Start);
        for &next in word.iter().chain(&[Terminal::END]) {
            earley.process_set(next, budget)?;
            if earley.scanned.is_empty() {
                return Ok(earley.chart);
            }
            earley.start_next_set();
        }
        earley.chart.accept();
        Ok(earley.chart)
    }
}

struct Earley<'a> {
    chart: Chart<'a>,
    shortcuts: Option<Shortcuts>,
    /// How many of the chart's entries have had their turn.
    processed: usize,
    /// How many entries the completer has looked at since the budget was last charged.
    looked_at: usize,

    // The rest is about the set that is being built.
    /// By nonterminal, the entries that have it after their dot.
    waiting: Vec<Vec<EntryId>>,
    /// By head, the complete entries that have their origin in this very set, and so derive ε.
    empty: FxHashMap<Nonterminal, Vec<EntryId>>,
    /// The entries that the completer has added, by item and origin. Only it can make one twice.
    completed: FxHashMap<(ItemId, u32), EntryId>,
    /// The entries whose dot moves over the next terminal.
    scanned: Vec<EntryId>,
}

impl<'a> Earley<'a> {
    fn new(chart: Chart<'a>, takes_shortcuts: bool) -> Self {
        Earley {
            waiting: vec![Vec::new(); chart.grammar.nonterminals().len()],
            chart,
            shortcuts: takes_shortcuts.then(Shortcuts::default),
            processed: 0,
            looked_at: 0,
            empty: FxHashMap::default(),
            completed: FxHashMap::default(),
            scanned: Vec::new(),
        }
    }

    /// Gives each entry of the current set its turn, those that are added on the way too.
    fn process_set(&mut self, next: Terminal, budget: &Budget) -> Limited<()> {
        while let Some(entry) = self.next_unprocessed() {
            let size_before = self.chart.size();
            match self.chart.symbol_after_dot(entry) {
                Some(Symbol::Nonterminal(wanted)) => self.predict(entry, wanted),
                Some(Symbol::Terminal(wanted)) => self.scan(entry, wanted, next),
                None => self.complete(entry),
            }
            self.pay_for_turn(size_before, budget)?;
        }
        self.finish_set();
        Ok(())
    }

    /// For [A → α • B β, i] in set j: adds [B → • γ, j] for each production of B.
    fn predict(&mut self, entry: EntryId, b: Nonterminal) {
        let is_first_to_wait = self.waiting[b.index()].is_empty();
        self.waiting[b.index()].push(entry);
        if is_first_to_wait {
            for &item in self.chart.items.initial(b) {
                self.chart.add(item, self.chart.current_set(), Way::Predicted { by: entry });
            }
        }
        // If B has derived ε here already, its completion came too early to find this entry waiting.
        for child in self.empty.get(&b).cloned().unwrap_or_default() {
            self.advance(entry, Way::Completed { before: entry, child });
        }
    }

    /// For [A → α • a β, i] in set j, if a is next: set j + 1 will start with [A → α a • β, i].
    fn scan(&mut self, entry: EntryId, a: Terminal, next: Terminal) {
        if a == next {
            self.scanned.push(entry);
        }
    }

    /// For [B → γ •, k] in set j: adds [A → α B • β, i] for each [A → α • B β, i] in set k.
    fn complete(&mut self, child: EntryId) {
        // Nothing waits for S', the only head that is not the grammar's own.
        let Some(b) = self.chart.head(child) else { return };
        let origin = self.chart.entries[child].origin;
        if origin == self.chart.current_set() {
            for before in self.waiting[b.index()].clone() {
                self.advance(before, Way::Completed { before, child });
            }
            self.empty.entry(b).or_default().push(child);
        } else if let Some(shortcuts) = &mut self.shortcuts
            && let Some(top) = shortcuts.top_of_chain(child, &self.chart)
        {
            self.advance(top, Way::Shortcut { top, foot: child });
        } else {
            for position in self.chart.waiting_in(origin, b) {
                let before = self.chart.waiter(position);
                self.advance(before, Way::Completed { before, child });
                self.looked_at += 1;
            }
        }
    }

    /// Adds `before` with its dot moved on. If the set has that entry, it has come about in one more way.
    fn advance(&mut self, before: EntryId, way: Way) {
        let item = self.chart.entries[before].item.advanced();
        let origin = self.chart.entries[before].origin;
        if let Some(&known) = self.completed.get(&(item, origin)) {
            self.chart.add_way(known, way);
        } else {
            self.completed.insert((item, origin), self.chart.add(item, origin, way));
        }
    }

    fn next_unprocessed(&mut self) -> Option<EntryId> {
        if self.processed == self.chart.entries.len() {
            return None;
        }
        self.processed += 1;
        Some(EntryId::new(self.processed - 1))
    }

    /// Charges the budget for one entry's turn. The weights follow what the work costs: adding an entry
    /// or a way is slow, and looking at an entry that waits is quick.
    fn pay_for_turn(&mut self, size_before: usize, budget: &Budget) -> Limited<()> {
        let added = self.chart.size() - size_before;
        budget.spend(1 + std::mem::take(&mut self.looked_at) / 2 + 2 * added)
    }

    fn finish_set(&mut self) {
        for b in self.chart.finish_set() {
            self.waiting[b.index()].clear();
        }
        self.empty.clear();
        self.completed.clear();
    }

    fn start_next_set(&mut self) {
        for before in self.scanned.drain(..) {
            let item = self.chart.entries[before].item.advanced();
            self.chart.add(item, self.chart.entries[before].origin, Way::Scanned { before });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{budget, derivation, grammar, word};

    #[test]
    fn the_sets_of_a_short_sum() {
        let grammar = grammar("E -> E + n | n");
        let sets = grammar.earley_sets(&word(&grammar, "n + n"), &budget()).unwrap();
        let set = |j: usize| {
            let entries = sets[j].iter();
            Vec::from_iter(
                entries
                    .map(|entry| format!("{}, {}", grammar.spell_item(entry.item), entry.origin)),
            )
        };
        assert_eq!(set(0), ["E' -> • E $, 0", "E -> • E + n, 0", "E -> • n, 0"]);
        assert_eq!(set(1), ["E -> n •, 0", "E' -> E • $, 0", "E -> E • + n, 0"]);
        assert_eq!(set(2), ["E -> E + • n, 0"]);
    }

    #[test]
    fn an_empty_nonterminal_serves_one_who_asks_for_it_later() {
        let grammar = grammar("S -> A A x; A -> ε");
        let parser = Parser::new(&grammar);
        let mut chart = parser.chart(&word(&grammar, "x"), Keep::OneTree, &budget()).unwrap();
        let tree = chart.outcome(&budget()).unwrap().unwrap();
        assert_eq!(derivation(&grammar, &tree), "S -> A A x; A -> ε; A -> ε");
    }
}
