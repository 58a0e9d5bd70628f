//! The parsers that fill a chart. A step is one of Earley's sets, or a cell of the triangle.
//!
//! A chart holds pieces of many trees. Those that are drawn are the pieces of the tree that it gives in the end.

use rustc_hash::FxHashMap;

use super::super::methods::{COST_OF_A_SHOWN_CELL, SHARE_OF_SHOWN_SETS};
use super::super::working;
use super::growth::{Upwards, by_extents};
use super::moment::{Asked, Moment};
use crate::formal::ParseTree;
use crate::formal::parsing::chart::Keep;
use crate::formal::parsing::{cyk, cyk_tree, earley, valiant};
use crate::render::Tree;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;
use crate::workbench::wording::{braced, names};

pub fn by_earley(bench: &mut Bench, asked: Asked) -> Outcome<Moment> {
    let parser = earley::Parser::new(&asked.definition.grammar);
    let mut chart =
        parser.chart(asked.word, Keep::Sets, &bench.budget.part(SHARE_OF_SHOWN_SETS))?;
    let mut sets = working::earley_tables(&chart, asked.word, asked.definition.ending);
    let steps = sets.len();
    let step = asked.among(steps);
    let (heading, table) = sets.swap_remove(step);
    bench.document.heading(heading);
    bench.document.table(table);

    let found = chart.outcome(&bench.budget)?.ok();
    let tree = pieces(asked, found.as_ref(), |_, end| end, step);
    Ok(Moment { step, steps, tree: Some(tree), is_accepted: found.is_some() })
}

pub fn by_cyk(bench: &mut Bench, asked: Asked, order: cyk::Order) -> Outcome<Moment> {
    pay_for_cells(bench, asked)?;
    let table = cyk::table(&asked.definition.grammar, asked.word, order, &bench.budget)?;
    by_cells(bench, asked, &table, &Vec::from_iter(order.cells(asked.word.len())))
}

pub fn by_valiant(bench: &mut Bench, asked: Asked) -> Outcome<Moment> {
    pay_for_cells(bench, asked)?;
    let mut cells = Vec::new();
    let on_cell = &mut |i, j| cells.push((i, j));
    let filled =
        valiant::watched_table(&asked.definition.grammar, asked.word, &bench.budget, on_cell)?;
    by_cells(bench, asked, &filled.table, &cells)
}

fn pay_for_cells(bench: &Bench, asked: Asked) -> Outcome<()> {
    let cells = asked.word.len().saturating_pow(2);
    Ok(bench.budget.spend(cells.saturating_mul(COST_OF_A_SHOWN_CELL))?)
}

/// `cells` are in the order in which they are filled. The empty word has none, and one step all the same.
fn by_cells(
    bench: &mut Bench,
    asked: Asked,
    table: &cyk::Table,
    cells: &[(usize, usize)],
) -> Outcome<Moment> {
    let word = asked.word;
    let steps = cells.len().max(1);
    let step = asked.among(steps);
    let turns = FxHashMap::from_iter(cells.iter().copied().zip(0_usize..));
    if let Some(&(i, j)) = cells.get(step) {
        let mut triangle = working::triangle_table(table, word, |i, j| turns[&(i, j)] <= step);
        triangle.marked.insert((j - i - 1, i + 1));
        bench.document.table(triangle);
        let members = braced(names(&table.normal, &table.cell(i, j)));
        let reasons = working::reasons(table, word, i, j).join("; ");
        let because = if reasons.is_empty() { "" } else { ": " };
        bench.document.say(format!("Symbols {} to {j} get {members}{because}{reasons}.", i + 1));
    }

    if step + 1 < steps {
        bench.document.heading("The grammar in Chomsky normal form, less the empty word");
        bench.document.verbatim(table.normal.compacted().to_string());
    }

    let found = cyk_tree::tree(table, &asked.definition.grammar, word, &bench.budget)?;
    // What derives ε has no cell, and is known from the start.
    let tree = pieces(asked, found.as_ref(), |i, j| turns.get(&(i, j)).copied().unwrap_or(0), step);
    Ok(Moment { step, steps, tree: Some(tree), is_accepted: found.is_some() })
}

/// Of a word that has no tree, only the terminals appear.
fn pieces(
    asked: Asked,
    found: Option<&ParseTree>,
    birth: impl Fn(usize, usize) -> usize,
    step: usize,
) -> Tree {
    let grammar = &asked.definition.grammar;
    if let Some(tree) = found {
        return by_extents(grammar, tree, birth, step);
    }
    let mut leaves = Upwards::new(grammar);
    for (position, &letter) in asked.word.iter().enumerate() {
        leaves.shift(letter, birth(position, position + 1));
    }
    leaves.after(step)
}
