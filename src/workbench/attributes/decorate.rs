//! The tree of a word, with the values of its attributes.

use serde_json::Map;

use super::compile;
use crate::formal::definition::Definition;
use crate::formal::{Algorithm, ParseTree};
use crate::generate::attributes::Specification;
use crate::render::{Attribute, Document, Tree};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status};
use crate::workbench::question::Word;
use crate::workbench::{splitting, trees, words};

const SHARE_OF_COUNTING: u64 = 10;

pub fn show(bench: &mut Bench, specification: &Specification, word: &Word) -> Outcome {
    let mut definition = Definition::new(specification.grammar().clone());
    let word = splitting::for_grammar(bench, word, &mut definition)?;
    let grammar = &definition.grammar;
    let outcome = grammar.parse_word(&word, Algorithm::Earley, &bench.budget)?;
    bench.document.set("accepted", || outcome.is_ok());
    let tree = match outcome {
        Ok(tree) => tree,
        Err(rejection) => {
            words::show_rejection(&mut bench.document, grammar, &word, &rejection);
            return Ok(Status::No);
        }
    };
    if let Ok(count) = grammar.count_trees(&word, &bench.budget.part(SHARE_OF_COUNTING))
        && count.as_deref() != Some("1")
    {
        bench.note("the word has more than one tree, and the first is decorated");
    }
    let values = compile::values(bench, specification, &word, &tree)?;
    show_tree(&mut bench.document, decorated(specification, &definition, &tree, &values));
    Ok(Status::Yes)
}

fn decorated(
    specification: &Specification,
    definition: &Definition,
    tree: &ParseTree,
    values: &str,
) -> Tree {
    let mut values = values.split('\n');
    trees::decorated(definition, tree, |number, node| {
        let Some(a) = tree.nodes[number].symbol.nonterminal() else { return };
        for (declared, value) in
            specification.dependencies.attributes[a.index()].iter().zip(&mut values)
        {
            let name = declared.name.clone();
            node.attributes.push(Attribute {
                name,
                value: value.into(),
                is_inherited: declared.is_inherited,
            });
        }
    })
}

/// The root's attributes are the result, and so are said again after the tree.
fn show_tree(document: &mut Document, tree: Tree) {
    let of_root = &tree.nodes[0].attributes;
    let result =
        String::from_iter(of_root.iter().map(|each| format!("{} = {}\n", each.name, each.value)));
    document.set("attributes", || {
        Map::from_iter(of_root.iter().map(|each| (each.name.clone(), each.value.clone().into())))
    });
    document.set("tree", || tree.json());
    document.tree(tree);
    document.verbatim(result);
}
