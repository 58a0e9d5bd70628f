//! The tree of a word, with the values of its attributes or with a scheme's outputs.

use serde_json::{Map, Value, json};

use super::scanning::{Place, scan};
use super::shown::{Shown, with_lexemes};
use super::{compile, scheme, sweep};
use crate::formal::definition::Definition;
use crate::formal::tree::Order;
use crate::formal::{Algorithm, ParseTree};
use crate::generate::attributes::Specification;
use crate::generate::attributes::order::{self, Evaluation};
use crate::render::{Arrow, Attribute, Document, Slot, Table, Tree};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status};
use crate::workbench::question::Word;
use crate::workbench::wording::joined;
use crate::workbench::words;

const SHARE_OF_COUNTING: u64 = 10;
/// A larger tree cannot be drawn.
const MOST_WITH_ARROWS: usize = 20_000;
const MOST_ROWS: usize = 5000;

pub fn show(bench: &mut Bench, specification: &Specification, word: &Word) -> Outcome {
    let mut definition = Definition::new(specification.grammar().clone());
    let scanned = scan(bench, specification, &mut definition, word)?;
    let grammar = &definition.grammar;
    let outcome = grammar.parse_word(&scanned.word, Algorithm::Earley, &bench.budget)?;
    bench.document.set("accepted", || outcome.is_ok());
    let tree = match outcome {
        Ok(tree) => tree,
        Err(rejection) => {
            words::show_rejection(&mut bench.document, grammar, &scanned.word, &rejection);
            if let Some(&Place { line, column }) = scanned.places.get(rejection.position) {
                bench.document.say(format!("That is line {line}, column {column}."));
                bench.document.set("line", || line);
                bench.document.set("column", || column);
            }
            return Ok(Status::No);
        }
    };
    if let Ok(count) = grammar.count_trees(&scanned.word, &bench.budget.part(SHARE_OF_COUNTING))
        && count.as_deref() != Some("1")
    {
        bench.note("the word has more than one tree, and the first is decorated");
    }
    let shown = with_lexemes(specification, &definition, &tree, &scanned.lexemes);
    if specification.is_scheme {
        scheme::show(bench, specification, &tree, shown);
        return Ok(Status::Yes);
    }
    let values = compile::values(bench, specification, &scanned.lexemes, &tree)?;
    show_values(bench, specification, &tree, shown, &values);
    Ok(Status::Yes)
}

/// `values` has a line for each attribute of each node, in preorder.
fn show_values(
    bench: &mut Bench,
    specification: &Specification,
    tree: &ParseTree,
    mut shown: Shown,
    values: &str,
) {
    let mut values = values.split('\n');
    for number in tree.rewritten(Order::Leftmost) {
        let a = tree.nodes[number].symbol.nonterminal().expect("it is rewritten");
        for (declared, value) in
            specification.dependencies.attributes[a.index()].iter().zip(&mut values)
        {
            let attribute = Attribute {
                name: declared.name.clone(),
                value: value.into(),
                is_inherited: declared.is_inherited,
            };
            shown.tree.nodes[shown.numbers[number]].attributes.push(attribute);
        }
    }
    let needs_order = bench.shows_steps || tree.nodes.len() <= MOST_WITH_ARROWS;
    let evaluations =
        if needs_order { order::evaluations(specification, tree) } else { Vec::new() };
    for Evaluation { target, reads, .. } in &evaluations {
        let arrows = Vec::from_iter(
            reads.iter().map(|&read| Arrow { from: shown.slot(read), to: shown.slot(*target) }),
        );
        shown.tree.arrows.extend(arrows);
    }
    if bench.shows_steps {
        sweep::show(bench, specification);
        let table = order_table(bench, &shown, &evaluations);
        bench.document.heading("The order of evaluation");
        bench.document.say("The number after a symbol is that of its node, in preorder.");
        bench.document.table(table);
        bench.start_result();
        set_dependencies(&mut bench.document, &shown.tree);
    }
    show_tree(&mut bench.document, shown.tree);
}

fn order_table(bench: &Bench, shown: &Shown, evaluations: &[Evaluation]) -> Table {
    let mut table = Table::new(["", "attribute", "value", "by", "from"]);
    for (number, evaluation) in (1_usize..).zip(evaluations).take(MOST_ROWS) {
        let (name, value) = shown.spell(evaluation.target);
        let reads = evaluation.reads.iter().map(|&read| shown.spell(read)).map(|(name, _)| name);
        table.row([
            number.to_string(),
            name,
            value.to_owned(),
            sweep::spell_definition(bench, evaluation.definition),
            joined(reads, ", "),
        ]);
    }
    if evaluations.len() > MOST_ROWS {
        table.row(["…", "", "", "", ""]);
    }
    table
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

fn set_dependencies(document: &mut Document, tree: &Tree) {
    document.set("dependencies", || {
        let slot = |Slot { node, attribute }: Slot| {
            json!({ "node": node, "attribute": tree.nodes[node].attributes[attribute].name })
        };
        Value::from_iter(tree.arrows.iter().map(|arrow| json!({ "from": slot(arrow.from), "to": slot(arrow.to) })))
    });
}
