//! Two parsers that part at a conflict, and the moves by which their two trees grow over the same symbols.
//!
//! Each parser's tree starts as one item, and grows outwards. To the left both have the same stack. To the
//! right each has a *future*, the symbols that it still expects, and the two must be made to agree.

use fixedbitset::FixedBitSet;

use crate::formal::grammar::{Grammar, Nonterminal, Symbol};
use crate::formal::health;
use crate::formal::items::{ItemId, Items};
use crate::formal::limits::{Budget, Limited};
use crate::formal::lr::table::LrTable;
use crate::formal::sets::Sets;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Parser {
    /// The item at the root of its tree, with the dot before all that the tree covers.
    pub root: ItemId,
    pub future: Vec<Symbol>,
}

pub type Pair = [Parser; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    /// Both trees take in the symbol before them.
    Back(Symbol),
    /// Both expect this symbol next.
    Match(Symbol),
    /// One tree gets a parent, or a future's first symbol is expanded.
    Grow,
    /// A symbol that both expect is expanded all the same.
    Split,
}

pub struct Moves<'a> {
    pub items: &'a Items,
    useful: Grammar,
    sets: Sets,
    /// By item, the states that have it.
    states: Vec<FixedBitSet>,
    /// By nonterminal, the items that have it after their dot.
    parents: Vec<Vec<ItemId>>,
}

impl<'a> Moves<'a> {
    pub fn new(grammar: &Grammar, table: &'a LrTable, budget: &Budget) -> Limited<Self> {
        let items = &table.items;
        let no_states = FixedBitSet::with_capacity(table.state_count());
        budget.spend(items.all().len() * no_states.as_slice().len())?;
        let mut states = vec![no_states; items.all().len()];
        for state in 0..table.state_count() {
            for item in table.closure(state) {
                states[item.core.index()].insert(state);
            }
        }
        let mut parents = vec![Vec::new(); grammar.nonterminals().len()];
        for item in items.all() {
            if let Some(Symbol::Nonterminal(a)) = items.symbol_after_dot(item) {
                parents[a.index()].push(item);
            }
        }
        let useful = health::useful_part(grammar);
        Ok(Moves { items, sets: Sets::of(&useful), useful, states, parents })
    }

    pub fn starting_from(&self, item: ItemId) -> Parser {
        Parser { root: item, future: self.items.rest(item).collect() }
    }

    /// Whether the two trees are whole, and are trees of one nonterminal.
    pub fn are_unified(&self, pair: &Pair) -> bool {
        let is_whole = |parser: &Parser| parser.future.is_empty() && self.is_at_start(parser);
        pair.iter().all(is_whole) && self.items.head(pair[0].root) == self.items.head(pair[1].root)
    }

    /// The futures come first. A tree grows to the left and upwards only when its future is used up.
    pub fn from(&self, pair: &Pair) -> Vec<(Move, Pair)> {
        let mut next = Vec::new();
        match pair.each_ref().map(|parser| parser.future.first().copied()) {
            [Some(x), Some(y)] if x == y => self.agree(pair, x, &mut next),
            [Some(_), Some(_)] => {
                self.expand(pair, 0, Move::Grow, &mut next);
                self.expand(pair, 1, Move::Grow, &mut next);
            }
            firsts => {
                for (side, first) in firsts.into_iter().enumerate() {
                    match first {
                        None => self.extend(pair, side, &mut next),
                        Some(symbol) => self.erase(pair, side, symbol, &mut next),
                    }
                }
            }
        }
        next
    }

    /// Whether both trees can stand on one stack, and the futures can start with the same terminal.
    pub fn is_viable(&self, [first, second]: &Pair) -> bool {
        let shares_a_state =
            !self.states[first.root.index()].is_disjoint(&self.states[second.root.index()]);
        let next_terminals = |parser: &Parser| {
            let mut set = self.sets.first_of(&parser.future);
            if let Some(head) =
                self.items.head(parser.root).filter(|_| self.sets.all_nullable(&parser.future))
            {
                set.absorb(self.sets.follow(head));
            }
            set
        };
        let are_done = first.future.is_empty() && second.future.is_empty();
        shares_a_state && (are_done || next_terminals(first).meets(&next_terminals(second)))
    }

    fn is_at_start(&self, parser: &Parser) -> bool {
        self.items.get(parser.root).dot == 0
    }

    fn agree(&self, pair: &Pair, symbol: Symbol, next: &mut Vec<(Move, Pair)>) {
        let matched = pair
            .each_ref()
            .map(|parser| Parser { root: parser.root, future: parser.future[1..].to_vec() });
        next.push((Move::Match(symbol), matched));
        if pair[0].future != pair[1].future {
            self.expand(pair, 0, Move::Split, next);
        }
    }

    /// Replaces the first symbol of one future by each of its bodies.
    fn expand(&self, pair: &Pair, side: usize, kind: Move, next: &mut Vec<(Move, Pair)>) {
        let Some((&Symbol::Nonterminal(a), rest)) = pair[side].future.split_first() else { return };
        for body in self.useful.bodies(a) {
            let mut expanded = pair.clone();
            expanded[side].future = [body, rest].concat();
            next.push((kind, expanded));
        }
    }

    /// One future starts with a symbol that derives ε, and the other is used up.
    fn erase(&self, pair: &Pair, side: usize, first: Symbol, next: &mut Vec<(Move, Pair)>) {
        if self.sets.is_nullable(first) {
            let mut erased = pair.clone();
            erased[side].future.remove(0);
            next.push((Move::Grow, erased));
        }
    }

    /// Brings one tree nearer to a parent. It must first reach the start of its own production, and the other
    /// tree must go back with it.
    fn extend(&self, pair: &Pair, side: usize, next: &mut Vec<(Move, Pair)>) {
        let other = 1 - side;
        if let Some(climber) = [side, other].into_iter().find(|&it| self.is_at_start(&pair[it])) {
            if let Some(head) = self.items.head(pair[climber].root) {
                self.climb(pair, climber, head, next);
            }
            return;
        }
        let back = pair
            .each_ref()
            .map(|parser| Parser { root: parser.root.retreated(), future: parser.future.clone() });
        let symbol = self.items.symbol_after_dot(back[side].root).expect("the dot has passed it");
        next.push((Move::Back(symbol), back));
    }

    fn climb(&self, pair: &Pair, side: usize, head: Nonterminal, next: &mut Vec<(Move, Pair)>) {
        for &parent in &self.parents[head.index()] {
            let mut climbed = pair.clone();
            climbed[side].root = parent;
            climbed[side].future.extend(self.items.rest(parent.advanced()));
            next.push((Move::Grow, climbed));
        }
    }
}
