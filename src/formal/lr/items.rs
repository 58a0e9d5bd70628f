//! Items, their closure, and the canonical collection of item sets.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::super::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use super::super::limits::{Budget, Limited};
use super::super::sets::{Sets, TerminalSet};
use super::State;

/// A production with a dot in it, as a number. Moving the dot on adds 1.
pub type Item = u32;

/// The dotted productions of a grammar, and of `S' -> S $`, whose first item is 0.
pub struct Items {
    /// For each item, the symbol after its dot.
    pub next: Vec<Option<Symbol>>,
    /// For each item, its production and the position of its dot.
    pub origin: Vec<(Option<ProductionId>, usize)>,
    /// For each nonterminal, the items with the dot at the start of its productions.
    pub initial: Vec<Vec<Item>>,
    pub no_terminals: TerminalSet,
}

/// Items, and for LR(1) the look-aheads of each.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Collection {
    pub items: Vec<Item>,
    pub lookaheads: Vec<TerminalSet>,
}

impl Items {
    /// Only the productions that `kept` has too are ever predicted.
    pub fn of(grammar: &Grammar, kept: &Grammar) -> Items {
        let mut items = Items {
            next: Vec::new(),
            origin: Vec::new(),
            initial: vec![Vec::new(); grammar.nonterminals().len()],
            no_terminals: TerminalSet::empty(grammar),
        };
        let start = [grammar.start().into(), Terminal::END.into()];
        let own = grammar
            .productions()
            .filter(|(_, rule)| kept.has_production(rule))
            .map(|(id, rule)| (Some(id), &rule.body[..]));
        for (id, body) in [(None, &start[..])].into_iter().chain(own) {
            id.inspect(|&id| {
                items.initial[grammar.production(id).head.index()].push(items.next.len() as Item)
            });
            items.next.extend(body.iter().copied().map(Some).chain([None]));
            items.origin.extend((0..=body.len()).map(|dot| (id, dot)));
        }
        items
    }

    /// The symbols from the dot on.
    pub fn rest(&self, item: Item) -> impl Iterator<Item = Symbol> {
        self.next[item as usize..].iter().map_while(|&symbol| symbol)
    }

    fn awaited(&self, item: Item) -> Option<Nonterminal> {
        self.next[item as usize]?.nonterminal()
    }

    /// The kernel's items, and those of each nonterminal that one of them has after its dot.
    pub fn closure(&self, kernel: &Collection, sets: &Sets) -> Collection {
        let mut items = kernel.items.clone();
        let mut predicted: IndexSet<Nonterminal, FxBuildHasher> = IndexSet::default();
        // For each added item, the position of its head among the predicted nonterminals.
        let mut heads = Vec::new();
        for index in 0.. {
            let Some(&item) = items.get(index) else { break };
            if let Some(b) = self.awaited(item).filter(|&b| predicted.insert(b)) {
                items.extend(&self.initial[b.index()]);
                heads.resize(items.len() - kernel.items.len(), predicted.len() - 1);
            }
        }
        if kernel.lookaheads.is_empty() {
            return Collection { items, lookaheads: Vec::new() };
        }

        // [A → α • B β, a] gives B the look-aheads FIRST(β a).
        let mut of_predicted = vec![self.no_terminals.clone(); predicted.len()];
        let mut inherited = Vec::new();
        for (index, &item) in items.iter().enumerate() {
            let Some(b) = self.awaited(item).and_then(|b| predicted.get_index_of(&b)) else {
                continue;
            };
            let rest: Vec<Symbol> = self.rest(item + 1).collect();
            of_predicted[b].absorb(&sets.first_of(&rest));
            match index.checked_sub(kernel.items.len()) {
                _ if !sets.all_nullable(&rest) => {}
                None => _ = of_predicted[b].absorb(&kernel.lookaheads[index]),
                Some(added) => inherited.push((heads[added], b)),
            }
        }
        let mut pass_on = |&(from, to): &(usize, usize)| {
            of_predicted.get_disjoint_mut([from, to]).is_ok_and(|[from, to]| to.absorb(from))
        };
        while inherited.iter().fold(false, |grew, edge| pass_on(edge) | grew) {}
        let lookaheads = kernel
            .lookaheads
            .iter()
            .chain(heads.iter().map(|&head| &of_predicted[head]))
            .cloned()
            .collect();
        Collection { items, lookaheads }
    }

    /// The item sets that can be reached from `S' -> • S $`, numbered as they are found.
    pub(super) fn automaton(
        &self,
        sets: &Sets,
        has_lookaheads: bool,
        budget: &Budget,
    ) -> Limited<Vec<State>> {
        let start = Collection {
            items: vec![0],
            lookaheads: Vec::from_iter(has_lookaheads.then(|| self.no_terminals.clone())),
        };
        let mut kernels: IndexSet<Collection, FxBuildHasher> = [start].into_iter().collect();
        let mut states = Vec::new();
        let mut moved = Collection::default();
        while let Some(kernel) = kernels.get_index(states.len()).cloned() {
            let Collection { items, lookaheads } = self.closure(&kernel, sets);
            budget.spend(
                items.len() * if has_lookaheads { 12 + self.no_terminals.words() } else { 2 },
            )?;
            let mut state = State {
                kernel,
                transitions: Vec::new(),
                reductions: Vec::new(),
                unshifted: Vec::new(),
            };
            let mut order: Vec<(Option<Symbol>, Item, usize)> = items
                .iter()
                .enumerate()
                .map(|(index, &item)| (self.next[item as usize], item, index))
                .collect();
            order.sort_unstable();
            let mut groups: Vec<_> = order.chunk_by(|a, b| a.0 == b.0).collect();
            groups.sort_by_key(|group| group.iter().map(|member| member.2).min());
            for group in groups {
                let Some(symbol) = group[0].0 else {
                    let on =
                        |index: usize| lookaheads.get(index).unwrap_or(&self.no_terminals).clone();
                    state.reductions.extend(group.iter().filter_map(|&(_, item, index)| {
                        Some((self.origin[item as usize].0?, on(index)))
                    }));
                    continue;
                };
                moved.items.clear();
                moved.items.extend(group.iter().map(|member| member.1 + 1));
                moved.lookaheads =
                    group.iter().filter_map(|member| lookaheads.get(member.2).cloned()).collect();
                let target = kernels
                    .get_index_of(&moved)
                    .unwrap_or_else(|| kernels.insert_full(moved.clone()).0);
                state.transitions.push((symbol, target));
            }
            state.transitions.sort_unstable();
            states.push(state);
            budget.allow_states(kernels.len())?;
        }
        Ok(states)
    }

    /// `A -> a • B`
    pub fn spell(&self, grammar: &Grammar, item: Item) -> String {
        let (production, dot) = self.origin[item as usize];
        let fresh = || {
            (1..)
                .map(|primes| grammar.name(grammar.start()).to_owned() + &"'".repeat(primes))
                .find(|name| !grammar.has_symbol(name))
        };
        let head = production
            .map(|id| grammar.name(grammar.production(id).head).to_owned())
            .or_else(fresh)
            .unwrap_or_default();
        let mut symbols: Vec<_> =
            self.rest(item - dot as Item).map(|symbol| grammar.spell(symbol)).collect();
        symbols.insert(dot, "•".into());
        format!("{head} -> {}", symbols.join(" "))
    }
}
