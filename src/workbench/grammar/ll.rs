//! LL(k) tables and their conflicts.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::conflicts::{self, Cell, Explain, Explanation, MOST_COLUMNS};
use super::definitions::explain_helpers;
use super::sets;
use crate::formal::definition::Definition;
use crate::formal::ll::conflicts::{Cause, Explainer};
use crate::formal::ll::table::{Conflict, LlTable, MOST_TRIED, Row};
use crate::formal::lookahead::Lookahead;
use crate::formal::sets::nullable;
use crate::formal::{Budget, Grammar, ProductionId, Terminal};
use crate::render::Table;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;
use crate::workbench::wording::{in_order, joined, lookahead_data, set_data, spell_set};

const LOOKAHEADS_ON_A_LINE: usize = 10;

pub fn show_table(bench: &mut Bench, definition: &Definition, k: usize) -> Outcome {
    let grammar = &definition.grammar;
    if bench.shows_steps {
        sets::show(bench, definition, k)?;
        bench.document.heading("Each production goes into the cells of its guide set");
    }
    let table = LlTable::of(grammar, k, &bench.budget)?;
    let conflicts = Vec::from_iter(table.conflicts());

    let document = &mut bench.document;
    document.for_people(|document| document.table(shown(grammar, &table)));
    document
        .set("states", || Value::from_iter(table.rows.iter().map(|row| row_data(grammar, row))));
    document.set("strong", || table.is_strong && conflicts.is_empty());
    if !bench.shows_steps {
        explain_helpers(document, definition);
    }

    let class = if k == 1 || !conflicts.is_empty() {
        format!("LL({k})")
    } else if table.is_strong {
        format!("LL({k}), and strong LL({k}) is enough")
    } else {
        format!("LL({k}), but not strong LL({k}): a row depends on what follows")
    };
    let explainer = LlExplainer::new(definition, &table, &bench.budget);
    Ok(conflicts::conclude(document, &explainer, &conflicts, &class))
}

fn shown(grammar: &Grammar, table: &LlTable) -> Table {
    let columns = in_order(BTreeSet::from_iter(table.rows.iter().flat_map(|row| row.cells.keys())));
    if columns.len() <= MOST_COLUMNS {
        as_grid(grammar, table, &columns)
    } else {
        as_list(grammar, table)
    }
}

fn as_grid(grammar: &Grammar, table: &LlTable, columns: &[&Lookahead]) -> Table {
    let mut shown = Table::new([""]);
    shown.header.extend(columns.iter().map(|lookahead| grammar.spell_all(lookahead)));
    for row in &table.rows {
        let mut cells = vec![row_name(grammar, table, row)];
        for &lookahead in columns {
            let productions = row.cells.get(lookahead).map_or(&[][..], Vec::as_slice);
            if productions.len() > 1 {
                shown.mark_in_next_row(cells.len());
            }
            cells.push(spelt(grammar, productions).join("\n"));
        }
        shown.row(cells);
    }
    shown
}

/// The cells of one row that hold the same are listed together.
fn as_list(grammar: &Grammar, table: &LlTable) -> Table {
    let mut shown = Table::new(["", "look-ahead", "production"]);
    for row in &table.rows {
        let mut by_content: IndexMap<&[ProductionId], Vec<String>> = IndexMap::new();
        for (lookahead, productions) in &row.cells {
            by_content.entry(productions).or_default().push(grammar.spell_all(lookahead));
        }
        for (productions, lookaheads) in by_content {
            if productions.len() > 1 {
                shown.mark_in_next_row(shown.header.len() - 1);
            }
            let lines = lookaheads.chunks(LOOKAHEADS_ON_A_LINE).map(|line| line.join(", "));
            shown.row([
                row_name(grammar, table, row),
                joined(lines, ",\n"),
                spelt(grammar, productions).join("\n"),
            ]);
        }
    }
    shown
}

fn row_name(grammar: &Grammar, table: &LlTable, row: &Row) -> String {
    let name = grammar.name(row.nonterminal);
    if table.is_strong {
        name.to_owned()
    } else {
        format!("{name} before {}", spell_set(grammar, &row.context))
    }
}

fn spelt(grammar: &Grammar, productions: &[ProductionId]) -> Vec<String> {
    productions.iter().map(|&id| grammar.spell_production(id)).collect()
}

fn row_data(grammar: &Grammar, row: &Row) -> Value {
    let mut cells = Map::new();
    for (lookahead, productions) in &row.cells {
        cells.insert(lookahead_data(grammar, lookahead), spelt(grammar, productions).into());
    }
    json!({
        "nonterminal": grammar.name(row.nonterminal),
        "context": set_data(grammar, &row.context),
        "cells": cells,
    })
}

/// A table without conflicts: for k, or else for the least k that has one.
pub fn table_for_parser(
    bench: &Bench,
    definition: &Definition,
    k: Option<usize>,
) -> Outcome<LlTable> {
    let grammar = &definition.grammar;
    if k.is_none()
        && let Ok(Some(table)) = LlTable::with_least_k(grammar, &bench.budget.part(2))
    {
        return Ok(table);
    }
    let table = LlTable::of(grammar, k.unwrap_or(1), &bench.budget)?;
    let Some(conflict) = table.conflicts().next() else { return Ok(table) };
    let class = match k {
        Some(k) => format!("LL({k})"),
        None => format!("LL(k) for a k up to {MOST_TRIED}"),
    };
    Err(conflicts::refusal(&LlExplainer::new(definition, &table, &bench.budget), &conflict, &class))
}

pub fn summary(definition: &Definition, conflict: &Conflict) -> String {
    cell(definition, conflict, &nullable(&definition.grammar)).summary(&definition.grammar)
}

fn cell(definition: &Definition, conflict: &Conflict, nullable: &[bool]) -> Cell {
    let grammar = &definition.grammar;
    let name = grammar.name(conflict.nonterminal);
    Cell {
        kind: if conflict.involves_follow(grammar, nullable) {
            "FIRST/FOLLOW"
        } else {
            "FIRST/FIRST"
        },
        row: name.into(),
        row_in_words: match definition.helper(conflict.nonterminal) {
            Some(meaning) => format!("{name}, which stands for {meaning},"),
            None => name.to_owned(),
        },
        lookahead: conflict.lookahead.clone(),
    }
}

pub struct LlExplainer<'a> {
    definition: &'a Definition,
    k: usize,
    analysis: Explainer<'a>,
}

impl<'a> LlExplainer<'a> {
    pub fn new(definition: &'a Definition, table: &'a LlTable, budget: &Budget) -> Self {
        LlExplainer {
            definition,
            k: table.sets.k,
            analysis: Explainer::new(&definition.grammar, table, budget),
        }
    }

    fn mend(&self, conflict: &Conflict) -> String {
        let grammar = self.grammar();
        let name = grammar.name(conflict.nonterminal);
        let or_more = format!("or try a longer look-ahead (`-k {}`)", self.k + 1);
        match self.analysis.cause(conflict) {
            Cause::LeftRecursion => {
                format!("{name} is left-recursive; `transform --to no-left-recursion` removes that")
            }
            Cause::CommonStart(first) => format!(
                "both start with {}; `transform --to left-factored` puts the choice off, {or_more}",
                grammar.spell(first)
            ),
            Cause::Follow => format!(
                "the look-ahead can also follow {name}; \
                 `ambiguity` looks for a word with two trees, {or_more}"
            ),
            Cause::HiddenCommonStart => {
                format!("`transform --to ll1` substitutes and factors, {or_more}")
            }
        }
    }
}

impl Explain for LlExplainer<'_> {
    type Conflict = Conflict;

    fn grammar(&self) -> &Grammar {
        &self.definition.grammar
    }

    fn explain(&self, conflict: &Conflict) -> Explanation {
        Explanation {
            cell: cell(self.definition, conflict, &self.analysis.nullable),
            choices: spelt(self.grammar(), &conflict.productions),
            mend: self.mend(conflict),
        }
    }

    fn input(&self, conflict: &Conflict) -> Option<Vec<Terminal>> {
        self.analysis.reaching_input(conflict)
    }
}
