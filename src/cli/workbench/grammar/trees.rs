//! Showing parse trees and derivations, and `grammar derive`.

use super::super::{Bench, Outcome, Status, Stop};
use crate::formal::definition::Definition;
use crate::formal::limits::Limited;
use crate::formal::tree::Derivation;
use crate::formal::{Grammar, ParseTree, ProductionId, Symbol};
use crate::render::{Table, Tree, TreeNode};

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
    let (mut drawn, mut pending) = (Tree::default(), vec![(0, None)]);
    while let Some((number, mut parent)) = pending.pop() {
        let node = &tree.nodes[number];
        if node.production.is_none()
            || node.symbol.nonterminal().is_none_or(|a| !definition.is_helper(a))
        {
            let mut own = TreeNode {
                label: definition.grammar.name(node.symbol).into(),
                is_terminal: node.symbol.terminal().is_some(),
                ..TreeNode::default()
            };
            decorate(number, &mut own);
            parent = Some(drawn.add(parent, own));
            if node.production.is_some() && node.children.is_empty() {
                drawn.add(
                    parent,
                    TreeNode { label: "ε".into(), is_terminal: true, ..TreeNode::default() },
                );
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
    let mut table =
        Table::new(["production", "sentential form"]).with([["", grammar.name(grammar.start())]]);
    for (id, form) in tree.forms(nodes) {
        bench.budget.spend(32 * form.len())?;
        table.row([grammar.spell_production(id), grammar.spell_all(&form)]);
    }
    bench
        .document
        .set("derivation", || table.rows.iter().map(|row| row[1].clone()).collect::<Vec<_>>());
    bench.document.table(table);
    Ok(())
}

/// A production by its number, or by its text with any spacing and any arrow.
fn production(grammar: &Grammar, text: &str) -> Option<ProductionId> {
    let squeezed = |text: &str| {
        let (head, body) = crate::formal::notation::signs::ARROWS
            .iter()
            .find_map(|arrow| text.split_once(arrow))?;
        let body: String = body.split_whitespace().collect();
        Some((
            head.trim().to_owned(),
            if crate::formal::notation::signs::EPSILONS.contains(&&*body) {
                String::new()
            } else {
                body
            },
        ))
    };
    let (number, wanted) = (text.trim().parse::<usize>().ok(), squeezed(text));
    let unquoted = |id: ProductionId| {
        (
            grammar.name(grammar.production(id).head).to_owned(),
            grammar.production(id).body.iter().map(|&symbol| grammar.name(symbol)).collect(),
        )
    };
    let is_meant = |&id: &ProductionId| {
        number == Some(id.index() + 1)
            || (wanted.is_some()
                && [squeezed(&grammar.spell_production(id)), Some(unquoted(id))].contains(&wanted))
    };
    grammar.productions().map(|(id, _)| id).find(is_meant)
}

pub fn derive(
    bench: &mut Bench,
    definition: &Definition,
    steps: &[String],
    is_rightmost: bool,
) -> Outcome {
    let (grammar, mut derivation) = (&definition.grammar, Derivation::new(&definition.grammar));
    for (number, step) in (1..).zip(steps) {
        let placed = step.rsplit_once('@').and_then(|(text, position)| {
            Some((text, Some(position.trim().parse::<usize>().ok()?)))
        });
        let (text, position) = placed.unwrap_or((step, None));
        let fail = |why: String| Stop::bad_call(format!("step {number}, `{step}`: {why}"));
        let id = production(grammar, text).ok_or_else(|| {
            fail(format!(
                "there is no such production; `letc grammar sets` lists them, from 1 to {}",
                grammar.productions().len()
            ))
        })?;
        let (form, head) = (derivation.form(), Symbol::from(grammar.production(id).head));
        let mut open = (0..form.len()).filter(|&at| form[at].nonterminal().is_some());
        let (at, which) = match position {
            Some(position) => (position.checked_sub(1), format!("symbol {position}")),
            None if is_rightmost => (open.next_back(), "the rightmost nonterminal".into()),
            None => (open.next(), "the leftmost nonterminal".into()),
        };
        let at = at.filter(|&at| form.get(at) == Some(&head)).ok_or_else(|| {
            fail(format!("{which} of `{}` is not {}", grammar.spell_all(&form), grammar.name(head)))
        })?;
        derivation.apply(id, at);
    }
    show_derivation(bench, grammar, &derivation.tree, &derivation.steps)?;
    let tree = drawn(definition, &derivation.tree);
    bench.document.set("tree", || tree.json());
    bench.document.tree(tree);
    Ok(Status::Done)
}
