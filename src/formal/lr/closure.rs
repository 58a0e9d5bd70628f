//! CLOSURE and GOTO, the two operations on sets of items.
//!
//! The textbook's LR(1) item has one look-ahead. Here all those that differ only in it are kept together, as
//! one item with a set of look-aheads. The start item is [S' → • S $], where some books have [S' → • S, $].
//! Nothing follows it, so its set is empty.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::formal::grammar::{Nonterminal, Symbol};
use crate::formal::items::{ItemId, Items};
use crate::formal::sets::{Sets, TerminalSet};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct LrItem {
    pub core: ItemId,
    /// None for an LR(0) item.
    pub lookaheads: Option<TerminalSet>,
}

pub type ItemSet = Vec<LrItem>;

/// CLOSURE(I): for each [A → α • B β, a] in it, also each [B → • γ, b] with b in FIRST(β a).
/// The kernel's own items come first.
pub fn closure(kernel: &[LrItem], items: &Items, sets: &Sets) -> ItemSet {
    // First the closure of LR(0), which says which items there are.
    let mut closed = kernel.to_vec();
    let mut predicted = FxHashSet::default();
    let mut next = 0;
    while let Some(item) = closed.get(next) {
        if let Some(Symbol::Nonterminal(b)) = items.symbol_after_dot(item.core)
            && predicted.insert(b)
        {
            closed.extend(items.initial(b).iter().map(|&core| LrItem { core, lookaheads: None }));
        }
        next += 1;
    }

    // Then, for LR(1), their look-aheads. All the items that were added for one B get the same.
    if kernel.iter().any(|item| item.lookaheads.is_some()) {
        let lookaheads = lookaheads_of_predicted(&closed, items, sets);
        for added in &mut closed[kernel.len()..] {
            let b = items.head(added.core).expect("S' stands after no dot");
            added.lookaheads = Some(lookaheads[&b].clone());
        }
    }
    closed
}

/// For each B after a dot, the union of FIRST(β a) over the items [A → α • B β, a]. So far only the kernel's
/// items have their look-aheads a.
fn lookaheads_of_predicted(
    closed: &[LrItem],
    items: &Items,
    sets: &Sets,
) -> FxHashMap<Nonterminal, TerminalSet> {
    let mut lookaheads: FxHashMap<Nonterminal, TerminalSet> = FxHashMap::default();
    // Each (A, B) for an added item A → • B β with a nullable β: B gets whatever A gets.
    let mut inheritances = Vec::new();
    for item in closed {
        let Some(Symbol::Nonterminal(b)) = items.symbol_after_dot(item.core) else { continue };
        let beta = Vec::from_iter(items.rest(item.core.advanced()));
        let of_b = lookaheads.entry(b).or_insert_with(|| sets.no_terminals());
        of_b.absorb(&sets.first_of(&beta));
        if !sets.all_nullable(&beta) {
            continue;
        }
        if let Some(known) = &item.lookaheads {
            of_b.absorb(known);
        } else if let Some(a) = items.head(item.core) {
            inheritances.push((a, b));
        }
    }

    let mut changed = true;
    while changed {
        changed = false;
        for (a, b) in &inheritances {
            let of_a = lookaheads[a].clone();
            changed |= lookaheads.get_mut(b).expect("it is predicted").absorb(&of_a);
        }
    }
    lookaheads
}

/// The kernel of GOTO(I, X): each [A → α • X β, a] of I, with its dot moved over X.
///
/// One pass finds it for every X. The symbols come in the order in which I mentions them, and each kernel is
/// sorted, so that equal sets are equal lists.
pub fn goto(closed: &[LrItem], items: &Items) -> IndexMap<Symbol, ItemSet, FxBuildHasher> {
    let mut kernels: IndexMap<Symbol, ItemSet, FxBuildHasher> = IndexMap::default();
    for item in closed {
        if let Some(x) = items.symbol_after_dot(item.core) {
            let moved = LrItem { core: item.core.advanced(), lookaheads: item.lookaheads.clone() };
            kernels.entry(x).or_default().push(moved);
        }
    }
    for kernel in kernels.values_mut() {
        kernel.sort_unstable_by_key(|item| item.core);
    }
    kernels
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::testing::{grammar, names};

    #[test]
    fn closure_and_goto_with_look_aheads() {
        let grammar = grammar("S -> C C; C -> c C | d");
        let items = Items::of(&grammar, &grammar);
        let sets = Sets::of(&grammar);
        let spell = |item: &LrItem| {
            let lookaheads = names(&grammar, item.lookaheads.as_ref().unwrap().iter());
            format!("{}, {lookaheads}", grammar.spell_item(items.get(item.core)))
        };

        let start = LrItem { core: ItemId::START, lookaheads: Some(sets.no_terminals()) };
        let first = closure(&[start], &items, &sets);
        let wanted = ["S' -> • S $, ", "S -> • C C, $", "C -> • c C, c d", "C -> • d, c d"];
        assert_eq!(Vec::from_iter(first.iter().map(spell)), wanted);

        let c = Symbol::from(grammar.nonterminal("C").unwrap());
        let second = closure(&goto(&first, &items)[&c], &items, &sets);
        let wanted = ["S -> C • C, $", "C -> • c C, $", "C -> • d, $"];
        assert_eq!(Vec::from_iter(second.iter().map(spell)), wanted);
    }
}
