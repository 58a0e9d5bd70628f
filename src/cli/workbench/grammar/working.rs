//! The working of each parsing method, as it is done on paper.

use super::super::{Bench, spaced};
use crate::formal::limits::Limited;
use crate::formal::parsing::deterministic::{Move, Step};
use crate::formal::parsing::earley::{Chart, NONE};
use crate::formal::parsing::top_down::{self, Fate};
use crate::formal::parsing::{cyk, rewriting};
use crate::formal::{Grammar, Nonterminal, Terminal};
use crate::render::{Document, Table, Tree, TreeNode};

/// A search is shown up to this many nodes, and a word up to this many symbols ahead.
const MOST_NODES: usize = 2000;
const MOST_AHEAD: usize = 30;

fn remaining(grammar: &Grammar, word: &[Terminal], position: usize) -> String {
    let end = if word.len() - position > MOST_AHEAD { "…" } else { "$" };
    spaced(
        word[position..]
            .iter()
            .take(MOST_AHEAD)
            .map(|&letter| grammar.spell(letter))
            .chain([end.into()]),
    )
}

pub fn earley_sets(document: &mut Document, chart: &Chart, word: &[Terminal]) {
    let grammar = chart.grammar;
    let name = |id: u32| {
        let set = chart.sets.partition_point(|set| set.end <= id as usize);
        format!("{set}.{}", id as usize - chart.sets[set].start + 1)
    };
    for (number, set) in chart.sets.iter().enumerate() {
        let after = number.checked_sub(1).map(|last| {
            format!(", after {}", grammar.spell(word.get(last).copied().unwrap_or(Terminal::END)))
        });
        document.heading(format!("Set {number}{}", after.unwrap_or_default()));
        let mut predictors = rustc_hash::FxHashMap::default();
        let row = |id: usize| {
            let (entry, items) = (chart.entries[id], chart.items);
            items.next[entry.item as usize]
                .inspect(|&awaited| _ = predictors.entry(awaited).or_insert(id as u32));
            let how = match (
                entry.first.before,
                entry.first.child,
                items.origin[entry.item as usize].0,
            ) {
                (NONE, _, None) => "start".to_owned(),
                (NONE, _, Some(own)) => format!(
                    "predict from {}",
                    name(predictors[&grammar.production(own).head.into()])
                ),
                (before, NONE, _) => format!("scan from {}", name(before)),
                (before, child, _) => format!("complete {} with {}", name(before), name(child)),
            };
            [name(id as u32), items.spell(grammar, entry.item), entry.origin.to_string(), how]
        };
        document.table(Table::new(["", "item", "origin", "added by"]).with(set.clone().map(row)));
    }
    document.set("set_sizes", || chart.sets.iter().map(|set| set.len()).collect::<Vec<_>>());
}

pub fn triangle(
    bench: &mut Bench,
    table: &cyk::Table,
    word: &[Terminal],
    order: cyk::Order,
    products: Option<&[usize]>,
) -> Limited<()> {
    let (normal, document, n) = (&table.normal, &mut bench.document, word.len());
    bench.budget.spend(n * n * (100 + normal.productions().len()))?;
    document.heading("The grammar in Chomsky normal form, less the empty word");
    document.verbatim(normal.compacted());
    let members = |i: usize, j: usize| {
        normal
            .nonterminals()
            .filter(|&a| table.has(a, i, j))
            .map(|a| normal.name(a))
            .collect::<Vec<_>>()
    };
    if let Some(products) = products {
        document.heading("The products of blocks, for each pair of nonterminals that is a body");
        let row = |(power, number): (usize, &usize)| {
            [format!("{0} × {0}", 1usize << power), number.to_string()]
        };
        document
            .table(Table::new(["block", "products"]).with(products.iter().enumerate().map(row)));
    } else {
        document.heading(if order == cyk::Order::Rows {
            "The cells, row by row"
        } else {
            "The cells, a symbol at a time"
        });
        let (mut filled, pairs) = (Table::new(["symbols", "gets", "because"]), table.pairs());
        for (i, j) in order.cells(n) {
            let reason = |&[a, b, c]: &[Nonterminal; 3]| {
                table.split(b, c, i, j).map(|k| {
                    format!(
                        "{} -> {} {}, split after {k}",
                        normal.name(a),
                        normal.name(b),
                        normal.name(c)
                    )
                })
            };
            let reasons: Vec<_> = if j == i + 1 {
                vec![format!("it is {}", normal.spell(word[i]))]
            } else {
                pairs.iter().filter_map(reason).collect()
            };
            (!members(i, j).is_empty()).then(|| {
                filled.row([
                    format!("{} to {j}", i + 1),
                    members(i, j).join(" "),
                    reasons.join("\n"),
                ])
            });
        }
        document.table(filled);
    }
    document.heading("The triangle");
    let cell = |length: usize, i: usize| {
        if i + length > n {
            String::new()
        } else {
            Some(members(i, i + length).join(" "))
                .filter(|text| !text.is_empty())
                .unwrap_or("∅".into())
        }
    };
    let header =
        ["length".into()].into_iter().chain(word.iter().map(|&letter| normal.spell(letter)));
    document.table(Table::new(header).with((1..=n).map(|length| {
        [length.to_string()].into_iter().chain((0..n).map(move |i| cell(length, i)))
    })));
    Ok(())
}

pub fn action(grammar: &Grammar, word: &[Terminal], step: &Step, is_top_down: bool) -> String {
    let next = grammar.spell(word.get(step.position).copied().unwrap_or(Terminal::END));
    let (top, state) = step
        .stack
        .last()
        .map_or((String::new(), 0), |&(symbol, state)| (grammar.spell(symbol).into_owned(), state));
    match step.next {
        Move::Expand(id) => format!("expand {}", grammar.spell_production(id)),
        Move::Match => format!("match {next}"),
        Move::Shift(state) => format!("shift {state}"),
        Move::Reduce(id) => format!("reduce {}", grammar.spell_production(id)),
        Move::Accept => "accept".into(),
        Move::EmptyCell if is_top_down => format!("an empty cell, for {top} and {next}"),
        Move::EmptyCell => format!("an empty cell, for state {state} and {next}"),
        Move::Mismatch => format!("{top} is on the stack, and {next} is next"),
        Move::InputLeft => "an empty stack, with input left".into(),
    }
}

pub fn moves(
    document: &mut Document,
    grammar: &Grammar,
    word: &[Terminal],
    steps: &[Step],
    is_top_down: bool,
) {
    let stack = |step: &Step| match is_top_down {
        true => {
            spaced(step.stack.iter().rev().map(|layer| grammar.spell(layer.0)).chain(["$".into()]))
        }
        false => spaced(["0".to_owned()].into_iter().chain(
            step.stack.iter().map(|&(symbol, state)| format!("{} {state}", grammar.spell(symbol))),
        )),
    };
    let row = |step: &Step| {
        [
            stack(step),
            remaining(grammar, word, step.position),
            action(grammar, word, step, is_top_down),
        ]
    };
    document.table(
        Table::new([if is_top_down { "stack, top first" } else { "stack" }, "input", "action"])
            .with(steps.iter().map(row)),
    );
}

/// A search as a tree, whose nodes are numbered in the order in which they are reached.
fn search_tree(
    document: &mut Document,
    total: usize,
    nodes: impl Iterator<Item = (Option<usize>, String, bool)>,
) {
    let mut tree = Tree::default();
    for (number, (parent, label, is_marked)) in (1..).zip(nodes.take(MOST_NODES)) {
        tree.add(
            parent,
            TreeNode { label: format!("{number}. {label}"), is_marked, ..TreeNode::default() },
        );
    }
    document.tree(tree);
    (total > MOST_NODES)
        .then(|| document.say(format!("These are the first {MOST_NODES} of {total}.")));
}

pub fn top_down(
    document: &mut Document,
    grammar: &Grammar,
    word: &[Terminal],
    search: &top_down::Search,
) {
    document.heading("The search: stack | input");
    let node = |visit: &top_down::Visit| {
        let fate = match visit.fate {
            Fate::Continued => "",
            Fate::Accepted => "  accept",
            Fate::Stuck => "  stuck",
            Fate::TooLong => "  too long",
            Fate::SeenBefore => "  seen before",
        };
        let stack =
            spaced(search.stack(visit).take(MOST_AHEAD).map(|symbol| grammar.spell(symbol)));
        (
            visit.parent.map(|parent| parent.0),
            format!("{stack} | {}{fate}", remaining(grammar, word, visit.position)),
            visit.fate == Fate::Accepted,
        )
    };
    search_tree(document, search.visits.len(), search.visits.iter().map(node));
}

pub fn forms(
    document: &mut Document,
    grammar: &Grammar,
    search: &rewriting::Search,
    spell_rule: impl Fn(usize) -> String,
) {
    document.heading("The search");
    let node = |(number, (form, step)): (usize, (&Vec<_>, &Option<rewriting::Step>))| {
        let how = step.map(|step| format!("  by {}", spell_rule(step.rule))).unwrap_or_default();
        (
            step.map(|step| step.from),
            grammar.spell_all::<crate::formal::Symbol>(form) + &how,
            search.goal == Some(number),
        )
    };
    search_tree(document, search.forms.len(), search.forms.iter().enumerate().map(node));
}
