//! Showing parse trees and derivations.

use super::bench::Bench;
use crate::formal::definition::Definition;
use crate::formal::limits::Limited;
use crate::formal::tree::ROOT;
use crate::formal::{Grammar, ParseTree};
use crate::render::{Document, Table, Tree, TreeNode};

pub const COST_OF_A_SHOWN_SYMBOL: usize = 32;

/// A tree in the user's own rules: what is under one of EBNF's helpers goes to the helper's parent.
pub fn drawn(definition: &Definition, tree: &ParseTree) -> Tree {
    decorated(definition, tree, |_, _| {})
}

/// The same, with `decorate` called for each node in preorder, with its number in `tree`.
pub fn decorated(
    definition: &Definition,
    tree: &ParseTree,
    mut decorate: impl FnMut(usize, &mut TreeNode),
) -> Tree {
    let mut drawn = Tree { nodes: Vec::with_capacity(tree.nodes.len()), arrows: Vec::new() };
    let mut pending = vec![(ROOT, None)];
    while let Some((number, mut parent)) = pending.pop() {
        let node = &tree.nodes[number];
        let is_expanded = node.production.is_some();
        let is_helper = node.symbol.nonterminal().is_some_and(|a| definition.is_helper(a));
        if !(is_expanded && is_helper) {
            let mut own = TreeNode::labelled(definition.grammar.name(node.symbol));
            own.is_terminal = node.symbol.terminal().is_some();
            decorate(number, &mut own);
            parent = Some(drawn.add(parent, own));
            if is_expanded && node.children.is_empty() {
                drawn.add(parent, TreeNode { is_terminal: true, ..TreeNode::labelled("ε") });
            }
        }
        pending.extend(node.children.clone().rev().map(|child| (child, parent)));
    }
    drawn
}

/// Adds the sentential forms that come from rewriting these nodes in turn.
pub fn show_derivation(
    bench: &mut Bench,
    grammar: &Grammar,
    tree: &ParseTree,
    nodes: &[usize],
) -> Limited<()> {
    let mut table = start_derivation("production", grammar);
    for (id, form) in tree.forms(nodes) {
        bench.budget.spend(COST_OF_A_SHOWN_SYMBOL * form.len())?;
        table.row([grammar.spell_production(id), grammar.spell_all(&form)]);
    }
    end_derivation(&mut bench.document, table);
    Ok(())
}

/// A table with a row for the start symbol. Each further row is a rule, and the form after it.
pub fn start_derivation(rule_is_called: &str, grammar: &Grammar) -> Table {
    let mut table = Table::new([rule_is_called, "sentential form"]);
    table.row(["", grammar.name(grammar.start())]);
    table
}

pub fn end_derivation(document: &mut Document, table: Table) {
    document.set("derivation", || {
        Vec::from_iter(table.rows.iter().filter_map(|row| row.last().cloned()))
    });
    document.table(table);
}
