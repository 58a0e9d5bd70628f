//! What a translation scheme writes for a tree: its outputs, from left to right.

use super::shown::Shown;
use crate::formal::ParseTree;
use crate::formal::tree::ROOT;
use crate::generate::attributes::{Output, Specification};
use crate::render::{Table, TreeNode};
use crate::workbench::bench::Bench;
use crate::workbench::wording::visible;

const MOST_ROWS: usize = 5000;

/// An output, and the node whose production has it.
struct Written {
    text: String,
    node: usize,
}

pub fn show(bench: &mut Bench, specification: &Specification, tree: &ParseTree, mut shown: Shown) {
    let written = add_outputs(specification, tree, &mut shown);
    if bench.shows_steps {
        let mut table = Table::new(["", "output", "by"]);
        for (number, Written { text, node }) in (1_usize..).zip(&written).take(MOST_ROWS) {
            let production = tree.nodes[*node].production.expect("it has outputs");
            table.row([
                number.to_string(),
                text.clone(),
                specification.spell_production(production),
            ]);
        }
        bench.document.heading("The outputs, as a walk of the tree from left to right meets them");
        bench.document.table(table);
        bench.start_result();
    }
    let output =
        Vec::from_iter(written.into_iter().map(|each| each.text)).join(specification.separator());
    let document = &mut bench.document;
    document.set("tree", || shown.tree.json());
    document.tree(shown.tree);
    document.verbatim(format!("output: {}", if output.is_empty() { "ε" } else { &output }));
    document.set("output", || output);
}

/// Makes each output a leaf among the children of its node, and gives them all in order.
fn add_outputs(specification: &Specification, tree: &ParseTree, shown: &mut Shown) -> Vec<Written> {
    let mut written = Vec::new();
    // Each node that is under way, with the position in its body that is next.
    let mut pending = vec![(ROOT, 0)];
    while let Some((node, at)) = pending.pop() {
        let Some(production) = tree.nodes[node].production else { continue };
        let children = tree.nodes[node].children.clone();
        let parent = shown.numbers[node];
        if at == 0 && !children.is_empty() {
            shown.tree.nodes[parent].children.clear();
        }
        for output in specification.outputs_before(production, at) {
            let text = match output {
                Output::Text(text) => text.clone(),
                Output::Token { at } => shown.lexemes[children.start + at].clone(),
            };
            let label = format!("{{{}}}", visible(&text));
            shown.tree.add(Some(parent), TreeNode::labelled(label));
            written.push(Written { text, node });
        }
        if let Some(child) = children.clone().nth(at) {
            shown.tree.nodes[parent].children.push(shown.numbers[child]);
            pending.extend([(node, at + 1), (child, 0)]);
        }
    }
    written
}
