//! LL(k) and ELL(1) tables.

use serde_json::{Map, Value, json};

use super::super::{Bench, Outcome, Stop};
use super::conflicts::{Explanation, conclude};
use super::sets;
use crate::formal::definition::Definition;
use crate::formal::ell::Net;
use crate::formal::llk::{self, Conflict, LlTable};
use crate::formal::shortest::Shortest;
use crate::formal::{Budget, Grammar, Health, Nonterminal, ProductionId, Symbol};
use crate::render::{Graph, Node, Table};

/// A table with more columns is shown as a list of its cells.
pub const MOST_COLUMNS: usize = 30;

/// What is needed to explain a table's conflicts.
pub struct Explainer<'a> {
    definition: &'a Definition,
    table: &'a LlTable,
    shortest: Shortest,
    left_recursive: Vec<Nonterminal>,
    budget: Budget,
}

impl<'a> Explainer<'a> {
    pub fn new(definition: &'a Definition, table: &'a LlTable, budget: &Budget) -> Self {
        let grammar = &definition.grammar;
        Explainer {
            definition,
            table,
            shortest: Shortest::of(grammar),
            left_recursive: Health::of(grammar).left_recursive,
            budget: budget.part(2),
        }
    }

    pub fn explain(&self, conflict: &Conflict, wants_input: bool) -> Explanation {
        let (grammar, a, k) = (
            &self.definition.grammar,
            self.table.rows[conflict.row].nonterminal,
            self.table.sets.k,
        );
        let bodies: Vec<&[Symbol]> =
            conflict.productions.iter().map(|&id| &grammar.production(id).body[..]).collect();
        let is_by_follow = |body: &&[Symbol]| self.shortest.length_of(body) == Some(0);
        let shared = bodies.iter().enumerate().find_map(|(index, body)| {
            body.first().filter(|&first| {
                bodies[index + 1..].iter().any(|other| other.first() == Some(first))
            })
        });
        let more = format!("a longer look-ahead (`-k {}`)", k + 1);
        let mend = match shared {
            _ if self.left_recursive.contains(&a) => format!(
                "{} is left-recursive; `transform --to no-left-recursion` removes that",
                grammar.name(a)
            ),
            Some(&first) => format!(
                "both start with {}; `transform --to left-factored` puts the choice off, or try {more}",
                grammar.spell(first)
            ),
            None if bodies.iter().any(is_by_follow) => format!(
                "the look-ahead can also follow {}; `ambiguity` looks for a word with two trees, or try {more}",
                grammar.name(a)
            ),
            None => format!("`transform --to ll1` substitutes and factors, or try {more}"),
        };
        let meaning = self
            .definition
            .helper(a)
            .map(|meaning| format!(", which stands for {meaning},"))
            .unwrap_or_default();
        Explanation {
            kind: if bodies.iter().any(is_by_follow) { "FIRST/FOLLOW" } else { "FIRST/FIRST" },
            place: grammar.name(a).into(),
            heading: format!("{}{meaning}", grammar.name(a)),
            lookahead: conflict.lookahead.clone(),
            choices: conflict.productions.iter().map(|&id| grammar.spell_production(id)).collect(),
            input: wants_input
                .then(|| self.table.reaching_input(grammar, &self.shortest, conflict, &self.budget))
                .flatten(),
            mend,
        }
    }
}

pub fn table(bench: &mut Bench, definition: &Definition, k: usize) -> Outcome {
    if bench.common.steps {
        super::sets::run(bench, definition, k)?;
        bench.document.heading("Each production goes into the cells of its guide set");
    }
    let (grammar, table) =
        (&definition.grammar, LlTable::of(&definition.grammar, k, &bench.budget)?);
    let name = |row: &llk::Row| {
        format!(
            "{}{}",
            grammar.name(row.nonterminal),
            if table.is_strong {
                String::new()
            } else {
                format!(" before {}", sets::spell(grammar, &row.context))
            }
        )
    };
    let cell = |productions: &[ProductionId]| {
        productions.iter().map(|&id| grammar.spell_production(id)).collect::<Vec<_>>()
    };
    let columns = sets::in_order(
        table
            .rows
            .iter()
            .flat_map(|row| row.cells.keys())
            .collect::<std::collections::BTreeSet<_>>(),
    );

    let mut shown = Table::new(["", "look-ahead", "production"]);
    if columns.len() <= MOST_COLUMNS {
        shown = Table::new(
            [String::new()]
                .into_iter()
                .chain(columns.iter().map(|lookahead| grammar.spell_all(lookahead))),
        );
    }
    for row in table.rows.iter().filter(|_| !bench.document.is_json()) {
        if columns.len() <= MOST_COLUMNS {
            let cells = columns
                .iter()
                .map(|&lookahead| row.cells.get(lookahead).map_or(&[][..], Vec::as_slice));
            shown.marked.extend(
                (1..)
                    .zip(cells.clone())
                    .filter(|(_, productions)| productions.len() > 1)
                    .map(|(column, _)| (shown.rows.len(), column)),
            );
            shown.row(
                [name(row)]
                    .into_iter()
                    .chain(cells.map(|productions| cell(productions).join("\n"))),
            );
        } else {
            let mut by_choice = indexmap::IndexMap::<_, Vec<_>>::new();
            row.cells.iter().for_each(|(lookahead, productions)| {
                by_choice.entry(productions).or_default().push(grammar.spell_all(lookahead))
            });
            for (productions, lookaheads) in by_choice {
                shown.marked.extend((productions.len() > 1).then_some((shown.rows.len(), 2)));
                shown.row([
                    name(row),
                    lookaheads
                        .chunks(10)
                        .map(|line| line.join(", "))
                        .collect::<Vec<_>>()
                        .join(",\n"),
                    cell(productions).join("\n"),
                ]);
            }
        }
    }
    bench.document.table(shown);
    let row = |row: &llk::Row| {
        let cells: Map<String, Value> = row
            .cells
            .iter()
            .map(|(lookahead, productions)| {
                (sets::plain(grammar, lookahead), cell(productions).into())
            })
            .collect();
        json!({ "nonterminal": grammar.name(row.nonterminal), "context": sets::to_json(grammar, &row.context), "cells": cells })
    };
    bench.document.set("states", || table.rows.iter().map(row).collect::<Vec<_>>());
    if !bench.common.steps {
        super::explain_helpers(bench, definition);
    }

    let (conflicts, explainer) =
        (table.conflicts().collect::<Vec<_>>(), Explainer::new(definition, &table, &bench.budget));
    let strength = match table.is_strong {
        _ if k == 1 || !conflicts.is_empty() => String::new(),
        true => format!(", and strong LL({k}) is enough"),
        false => format!(", but not strong LL({k}): a row depends on what follows"),
    };
    bench.document.set("strong", || table.is_strong && conflicts.is_empty());
    Ok(conclude(
        bench,
        grammar,
        &format!("LL({k}){strength}"),
        &conflicts,
        |conflict, wants_input| explainer.explain(conflict, wants_input),
    ))
}

/// The table for a parser, or the refusal with a conflict.
pub fn without_conflicts(
    bench: &Bench,
    definition: &Definition,
    k: Option<u8>,
) -> Outcome<LlTable> {
    let grammar = &definition.grammar;
    if let Some(table) =
        k.is_none().then(|| llk::least(grammar, 3, &bench.budget.part(2)).ok()?).flatten()
    {
        return Ok(table);
    }
    let table = LlTable::of(grammar, k.map_or(1, usize::from), &bench.budget)?;
    let explained = table.conflicts().next().map(|conflict| {
        Explainer::new(definition, &table, &bench.budget).explain(&conflict, true).text(grammar)
    });
    let class = k.map_or("LL(k) for a k up to 3".into(), |k| format!("LL({k})"));
    explained.map_or(Ok(table), |conflict| {
        Err(Stop::bad_call(format!("the grammar is not {class}\n{conflict}")))
    })
}

/// What a production of a net stands for: the symbol of its arc and where that leads, or the way out.
fn arc(net: &Grammar, id: ProductionId) -> (String, Option<Nonterminal>) {
    match net.production(id).body[..] {
        [symbol, Symbol::Nonterminal(to)] => (net.spell(symbol).into(), Some(to)),
        _ => ("end".into(), None),
    }
}

pub fn explain_in_net(
    net: &Net,
    table: &LlTable,
    conflict: &Conflict,
    budget: &Budget,
) -> Explanation {
    let (grammar, state) = (&net.grammar, table.rows[conflict.row].nonterminal);
    let owner = net
        .machines
        .iter()
        .position(|states| states.contains(&state))
        .and_then(|index| grammar.nonterminals().nth(index));
    let choice = |&id: &ProductionId| match arc(grammar, id) {
        (symbol, Some(to)) => format!("take the arc {symbol} to {}", grammar.name(to)),
        _ => format!("end {}", owner.map_or("", |a| grammar.name(a))),
    };
    Explanation {
        kind: "guide set",
        place: grammar.name(state).into(),
        heading: format!("state {}", grammar.name(state)),
        lookahead: conflict.lookahead.clone(),
        choices: conflict.productions.iter().map(choice).collect(),
        input: table.reaching_input(grammar, &Shortest::of(grammar), conflict, budget),
        mend: "`transform --to ll1` removes left recursion and substitutes; a machine is factored already".into(),
    }
}

pub fn net(bench: &mut Bench, definition: &Definition) -> Outcome {
    let net = Net::of(definition, &bench.budget)?;
    let (grammar, table) = (&net.grammar, LlTable::of(&net.grammar, 1, &bench.budget)?);
    let conflicts: Vec<_> = table.conflicts().collect();
    let (mut shown, mut graph, mut states) =
        (Table::new(["state", "arc", "to", "guide set"]), Graph::default(), Vec::new());
    for (machine, &state) in
        net.machines.iter().flat_map(|machine| machine.iter().map(move |state| (machine, state)))
    {
        let (node, mut arcs) =
            (|state: Nonterminal| state.index() - net.machines.len(), Vec::new());
        let contested =
            |id: &ProductionId| conflicts.iter().any(|conflict| conflict.productions.contains(id));
        let is_marked = grammar.alternatives(state).iter().any(contested);
        graph.nodes.push(Node {
            label: grammar.name(state).into(),
            is_round: true,
            is_start: state == machine[0],
            is_final: false,
            is_marked,
        });
        for id in grammar.alternatives(state) {
            let ((symbol, to), guide) =
                (arc(grammar, *id), table.sets.guide(grammar.production(*id), &bench.budget)?);
            shown.marked.extend(contested(id).then_some((shown.rows.len(), 3)));
            shown.row([
                grammar.name(state),
                &symbol,
                to.map_or("", |to| grammar.name(to)),
                &sets::spell(grammar, &guide),
            ]);
            arcs.push(json!({ "symbol": to.map(|_| &symbol), "to": to.map(|to| grammar.name(to)), "guide": sets::to_json(grammar, &guide) }));
            let is_call = grammar
                .production(*id)
                .body
                .first()
                .is_some_and(|first| first.nonterminal().is_some());
            graph.edges.extend(to.map(|to| {
                (
                    node(state),
                    if is_call {
                        format!("{symbol} {}", sets::spell(grammar, &guide))
                    } else {
                        symbol
                    },
                    node(to),
                )
                    .into()
            }));
            graph.nodes[node(state)].is_final |= to.is_none();
        }
        states.push(json!({ "name": grammar.name(state), "arcs": arcs }));
    }
    bench.document.graph(|| graph);
    bench.document.table(shown);
    bench.document.set("states", || states);
    let budget = bench.budget.part(2);
    Ok(conclude(bench, grammar, "ELL(1)", &conflicts, |conflict, _| {
        explain_in_net(&net, &table, conflict, &budget)
    }))
}
