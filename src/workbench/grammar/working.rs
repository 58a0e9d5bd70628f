//! The working of each parsing method, as it is done on paper.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::definitions::spell_rewriting;
use crate::formal::definition::{Definition, Rewriting};
use crate::formal::ending::Ending;
use crate::formal::parsing::chart::{Chart, EntryId, Way};
use crate::formal::parsing::moves::{Move, Step};
use crate::formal::parsing::top_down::{self, Fate};
use crate::formal::parsing::{cyk, rewriting, shift_reduce};
use crate::formal::{Grammar, Terminal};
use crate::render::{Document, Table, Tree, TreeNode};
use crate::workbench::trees;
use crate::workbench::wording::{names, spaced};

/// A search is shown up to this many nodes, and a word up to this many symbols ahead.
const MOST_NODES: usize = 2000;
const MOST_AHEAD: usize = 30;

fn letter_at(word: &[Terminal], position: usize) -> Terminal {
    word.get(position).copied().unwrap_or(Terminal::END)
}

/// A word that ends in its grammar's own marker needs no `$`.
pub fn remaining(definition: &Definition, word: &[Terminal], position: usize) -> String {
    let rest = &word[position..];
    let mut shown = Vec::from_iter(
        rest.iter().take(MOST_AHEAD).map(|&letter| definition.grammar.spell(letter)),
    );
    if rest.len() > MOST_AHEAD {
        shown.push("…".into());
    } else {
        shown.extend(added_end(definition));
    }
    spaced(shown)
}

fn added_end(definition: &Definition) -> Option<Cow<'static, str>> {
    definition.ending.own_marker().is_none().then_some("$".into())
}

pub fn earley_sets(document: &mut Document, chart: &Chart, word: &[Terminal], ending: Ending) {
    let tables = earley_tables(chart, word, ending);
    document.set("set_sizes", || Vec::from_iter(tables.iter().map(|(_, table)| table.rows.len())));
    for (heading, table) in tables {
        document.heading(heading);
        document.table(table);
    }
}

/// Each set, with its heading.
pub fn earley_tables(chart: &Chart, word: &[Terminal], ending: Ending) -> Vec<(String, Table)> {
    let grammar = chart.grammar;
    let item_of = |entry: EntryId| chart.items.get(chart.entries[entry].item);
    let mut sets = Vec::new();
    let mut names = FxHashMap::default();
    for (number, set) in chart.sets().enumerate() {
        let shown = Vec::from_iter(set.filter(|&entry| ending.shows(item_of(entry))));
        for (position, &entry) in shown.iter().enumerate() {
            names.insert(entry, format!("{number}.{}", position + 1));
        }
        if number <= word.len() || ending == Ending::ShiftsEnd {
            sets.push(shown);
        }
    }

    let mut tables = Vec::new();
    for (number, set) in sets.iter().enumerate() {
        let heading = match number {
            0 => "Set 0".to_owned(),
            _ => format!("Set {number}, after {}", grammar.spell(letter_at(word, number - 1))),
        };
        let mut table = Table::new(["", "item", "origin", "added by"]);
        for id in set {
            let entry = chart.entries[*id];
            let item = ending.spell_item(grammar, item_of(*id));
            table.row([
                names[id].clone(),
                item,
                entry.origin.to_string(),
                added_by(entry.first_way, &names),
            ]);
        }
        tables.push((heading, table));
    }
    tables
}

/// `names` has the entries that are shown.
fn added_by(way: Way, names: &FxHashMap<EntryId, String>) -> String {
    match way {
        Way::Predicted { by } if names.contains_key(&by) => format!("predict from {}", names[&by]),
        Way::Start | Way::Predicted { .. } => "start".to_owned(),
        Way::Scanned { before } => format!("scan from {}", names[&before]),
        Way::Completed { before, child } | Way::Shortcut { top: before, foot: child } => {
            format!("complete {} with {}", names[&before], names[&child])
        }
    }
}

/// How CYK's table was filled.
pub enum Filling<'a> {
    Cells(cyk::Order),
    /// The number of products for each size of block.
    Products(&'a [usize]),
}

pub fn triangle(document: &mut Document, table: &cyk::Table, word: &[Terminal], filling: Filling) {
    let normal = &table.normal;
    document.heading("The grammar in Chomsky normal form, less the empty word");
    document.verbatim(normal.compacted().to_string());
    match filling {
        Filling::Cells(order) => filled_cells(document, table, word, order),
        Filling::Products(products) => block_products(document, products),
    }

    document.heading("The triangle");
    document.table(triangle_table(table, word, |_, _| true));
}

/// A row for each length and a column for each start. The cells that are not `is_filled` stay blank.
pub fn triangle_table(
    table: &cyk::Table,
    word: &[Terminal],
    is_filled: impl Fn(usize, usize) -> bool,
) -> Table {
    let normal = &table.normal;
    let mut triangle = Table::new(["length"]);
    triangle.header.extend(word.iter().map(|&letter| normal.spell(letter).into_owned()));
    for length in 1..=word.len() {
        let mut row = vec![length.to_string()];
        for i in 0..=word.len() - length {
            row.push(match &names(normal, &table.cell(i, i + length))[..] {
                _ if !is_filled(i, i + length) => String::new(),
                [] => "∅".to_owned(),
                members => members.join(" "),
            });
        }
        row.resize(triangle.header.len(), String::new());
        triangle.row(row);
    }
    triangle
}

/// Why a cell has its members.
pub fn reasons(table: &cyk::Table, word: &[Terminal], i: usize, j: usize) -> Vec<String> {
    let normal = &table.normal;
    if j == i + 1 {
        return vec![format!("it is {}", normal.spell(word[i]))];
    }
    let reason = |&pair: &cyk::Pair| {
        let [a, b, c] = [pair.head, pair.left, pair.right].map(|each| normal.name(each));
        Some(format!("{a} -> {b} {c}, split after {}", table.split(pair, i, j)?))
    };
    table.pairs.iter().filter_map(reason).collect()
}

fn filled_cells(document: &mut Document, table: &cyk::Table, word: &[Terminal], order: cyk::Order) {
    let normal = &table.normal;
    let mut filled = Table::new(["symbols", "gets", "because"]);
    for (i, j) in order.cells(word.len()) {
        let members = names(normal, &table.cell(i, j));
        if members.is_empty() {
            continue;
        }
        let reasons = reasons(table, word, i, j).join("\n");
        filled.row([format!("{} to {j}", i + 1), members.join(" "), reasons]);
    }
    document.heading(match order {
        cyk::Order::Rows => "The cells, row by row",
        cyk::Order::Online => "The cells, a symbol at a time",
    });
    document.table(filled);
}

fn block_products(document: &mut Document, products: &[usize]) {
    let mut table = Table::new(["block", "products"]);
    for (power, number) in products.iter().enumerate() {
        let side = 1_usize << power;
        table.row([format!("{side} × {side}"), number.to_string()]);
    }
    document.heading("The products of blocks, for each pair of nonterminals that is a body");
    document.table(table);
}

#[derive(Clone, Copy)]
pub enum Direction {
    TopDown,
    BottomUp,
}

pub fn action(grammar: &Grammar, word: &[Terminal], step: &Step, direction: Direction) -> String {
    let next = grammar.spell(letter_at(word, step.position));
    let top = step.stack.last().map(|layer| grammar.spell(layer.symbol)).unwrap_or_default();
    match (step.next, direction) {
        (Move::Expand(id), _) => format!("expand {}", grammar.spell_production(id)),
        (Move::Match, _) => format!("match {next}"),
        (Move::Shift(state), _) => format!("shift {state}"),
        (Move::Reduce(id), _) => format!("reduce {}", grammar.spell_production(id)),
        (Move::Accept, _) => "accept".into(),
        (Move::EmptyCell, Direction::TopDown) => format!("an empty cell, for {top} and {next}"),
        (Move::EmptyCell, Direction::BottomUp) => {
            format!("an empty cell, for state {} and {next}", shift_reduce::state(&step.stack))
        }
        (Move::Mismatch, _) => format!("{top} is on the stack, and {next} is next"),
        (Move::InputLeft, _) => "an empty stack, with input left".into(),
    }
}

pub fn moves(
    definition: &Definition,
    word: &[Terminal],
    steps: &[Step],
    direction: Direction,
) -> Table {
    let grammar = &definition.grammar;
    let stack_heading = match direction {
        Direction::TopDown => "stack, top first",
        Direction::BottomUp => "stack",
    };
    let mut table = Table::new([stack_heading, "input", "action"]);
    for step in steps {
        let layers = step.stack.iter();
        let stack = match direction {
            Direction::TopDown => spaced(
                layers.rev().map(|layer| grammar.spell(layer.symbol)).chain(added_end(definition)),
            ),
            Direction::BottomUp => {
                let above =
                    layers.map(|layer| format!(" {} {}", grammar.spell(layer.symbol), layer.row));
                format!("0{}", String::from_iter(above))
            }
        };
        table.row([
            stack,
            remaining(definition, word, step.position),
            action(grammar, word, step, direction),
        ]);
    }
    table
}

/// Adds a node of a search to its tree. They are numbered in the order in which they are reached.
fn add_to_search(tree: &mut Tree, parent: Option<usize>, label: &str, is_goal: bool) {
    let node = TreeNode::labelled(format!("{}. {label}", tree.nodes.len() + 1));
    tree.add(parent, TreeNode { is_marked: is_goal, ..node });
}

fn show_search(document: &mut Document, title: &str, tree: Tree, total: usize) {
    document.heading(title);
    document.tree(tree);
    if total > MOST_NODES {
        document.say(format!("These are the first {MOST_NODES} of {total}."));
    }
}

pub fn top_down(
    document: &mut Document,
    definition: &Definition,
    word: &[Terminal],
    search: &top_down::Search,
) {
    let mut tree = Tree::default();
    for visit in search.visits.iter().take(MOST_NODES) {
        let [stack, input, fate] = spell_visit(definition, word, search, visit);
        let parent = visit.reached_by.map(|step| step.from);
        add_to_search(
            &mut tree,
            parent,
            format!("{stack} | {input}  {fate}").trim_end(),
            visit.fate == Fate::Accepted,
        );
    }
    show_search(document, "The search: stack | input", tree, search.visits.len());
}

/// The stack, the input, and why the search does not go on from there, if it does not.
pub fn spell_visit(
    definition: &Definition,
    word: &[Terminal],
    search: &top_down::Search,
    visit: &top_down::Visit,
) -> [String; 3] {
    let fate = match visit.fate {
        Fate::Continued => "",
        Fate::Accepted => "accept",
        Fate::Stuck => "stuck",
        Fate::TooLong => "too long",
        Fate::SeenBefore => "seen before",
    };
    let stack = search.stack(visit.configuration).take(MOST_AHEAD);
    let stack = spaced(stack.map(|symbol| definition.grammar.spell(symbol)));
    [stack, remaining(definition, word, visit.configuration.position), fate.to_owned()]
}

pub fn forms(
    document: &mut Document,
    grammar: &Grammar,
    search: &rewriting::Search,
    spell_rule: impl Fn(usize) -> String,
) {
    let mut tree = Tree::default();
    for (number, (form, step)) in search.forms.iter().take(MOST_NODES).enumerate() {
        let mut label = grammar.spell_all(form);
        if let Some(step) = step {
            label += &format!("  by {}", spell_rule(step.rule));
        }
        add_to_search(&mut tree, step.map(|step| step.from), &label, search.goal == Some(number));
    }
    show_search(document, "The search", tree, search.forms.len());
}

/// A derivation in a grammar of type 1 or 0.
pub fn rewritings(grammar: &Grammar, rules: &[Rewriting], steps: &[rewriting::Step]) -> Table {
    let mut table = trees::start_derivation("rule", grammar);
    let mut form = vec![grammar.start().into()];
    for step in steps {
        form = rewriting::rewrite(&form, &rules[step.rule], step.position);
        table.row([spell_rewriting(grammar, &rules[step.rule]), grammar.spell_all(&form)]);
    }
    table
}
