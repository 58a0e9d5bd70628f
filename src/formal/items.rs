//! Items: productions with a dot, which says how much of the body has been seen.
//!
//! LR tables and Earley's algorithm both start from an added production `S' -> S $`.

use super::fresh::primed;
use super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

/// A production with a dot in its body, such as `A -> a • B`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Item {
    /// None for the added production `S' -> S $`.
    pub production: Option<ProductionId>,
    /// How many symbols stand before the dot.
    pub dot: usize,
}

/// The number of an item. Those of one production are consecutive, so moving the dot on adds 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ItemId(u32);

impl ItemId {
    /// `S' -> • S $`
    pub const START: ItemId = ItemId(0);
    /// `S' -> S $ •`
    pub const ACCEPT: ItemId = ItemId::START.advanced().advanced();

    /// The item with the dot one symbol further on.
    pub const fn advanced(self) -> ItemId {
        let ItemId(number) = self;
        ItemId(number + 1)
    }

    /// The item with the dot one symbol further back. It must have passed one.
    pub fn retreated(self) -> ItemId {
        let ItemId(number) = self;
        ItemId(number - 1)
    }

    pub fn index(self) -> usize {
        let ItemId(number) = self;
        number as usize
    }
}

/// All the items of a grammar, by number.
pub(crate) struct Items {
    items: Vec<Item>,
    after_dot: Vec<Option<Symbol>>,
    heads: Vec<Option<Nonterminal>>,
    /// For each nonterminal, the items with the dot at the start of its productions.
    initial: Vec<Vec<ItemId>>,
}

impl Items {
    /// It has the items of only those productions that `kept` has too.
    pub fn of(grammar: &Grammar, kept: &Grammar) -> Items {
        let initial = vec![Vec::new(); grammar.nonterminals().len()];
        let mut all =
            Items { items: Vec::new(), after_dot: Vec::new(), heads: Vec::new(), initial };
        all.add(None, None, &added_body(grammar));
        for (id, rule) in grammar.productions() {
            if kept.has_production(rule) {
                all.initial[rule.head.index()].push(ItemId(all.items.len() as u32));
                all.add(Some(id), Some(rule.head), &rule.body);
            }
        }
        all
    }

    fn add(
        &mut self,
        production: Option<ProductionId>,
        head: Option<Nonterminal>,
        body: &[Symbol],
    ) {
        for dot in 0..=body.len() {
            self.items.push(Item { production, dot });
            self.after_dot.push(body.get(dot).copied());
            self.heads.push(head);
        }
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = ItemId> + use<> {
        (0..self.items.len() as u32).map(ItemId)
    }

    pub fn get(&self, item: ItemId) -> Item {
        self.items[item.index()]
    }

    /// None for `S'`.
    pub fn head(&self, item: ItemId) -> Option<Nonterminal> {
        self.heads[item.index()]
    }

    pub fn symbol_after_dot(&self, item: ItemId) -> Option<Symbol> {
        self.after_dot[item.index()]
    }

    /// The symbols before the dot.
    pub fn passed(&self, item: ItemId) -> impl Iterator<Item = Symbol> {
        self.after_dot[item.index() - self.get(item).dot..item.index()].iter().flatten().copied()
    }

    /// The symbols from the dot on.
    pub fn rest(&self, item: ItemId) -> impl Iterator<Item = Symbol> {
        self.after_dot[item.index()..].iter().map_while(|&symbol| symbol)
    }

    /// The production of an item whose dot is at its end.
    pub fn completed(&self, item: ItemId) -> Option<ProductionId> {
        match self.symbol_after_dot(item) {
            None => self.get(item).production,
            Some(_) => None,
        }
    }

    /// `B -> • γ` for each production of B.
    pub fn initial(&self, b: Nonterminal) -> &[ItemId] {
        &self.initial[b.index()]
    }
}

fn added_body(grammar: &Grammar) -> [Symbol; 2] {
    [grammar.start().into(), Terminal::END.into()]
}

impl Grammar {
    /// An item, as in `A -> a • B`.
    pub fn spell_item(&self, item: Item) -> String {
        let (mut text, body) = match item.production.map(|id| self.production(id)) {
            Some(rule) => (self.name(rule.head).to_owned(), &rule.body[..]),
            None => {
                let head = primed(self.name(self.start()), |name| self.has_symbol(name));
                (head, &added_body(self)[..])
            }
        };
        text += " ->";
        for at in 0..=body.len() {
            if at == item.dot {
                text += " •";
            }
            if let Some(&symbol) = body.get(at) {
                text.extend([" ", &self.spell(symbol)]);
            }
        }
        text
    }
}
