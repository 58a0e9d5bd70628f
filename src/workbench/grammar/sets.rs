//! Nullable, FIRST, FOLLOW and the guide sets.

use serde_json::{Map, Value, json};

use super::definitions::explain_helpers;
use crate::formal::definition::Definition;
use crate::formal::lookahead::{Lookaheads, SetsK};
use crate::formal::{Grammar, ProductionId, sets};
use crate::render::{Document, Table};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status};
use crate::workbench::wording::{set_data, spell_set, yes_or_no};

pub fn show(bench: &mut Bench, definition: &Definition, k: usize) -> Outcome {
    let grammar = &definition.grammar;
    let (sets, rounds) = if bench.shows_steps {
        SetsK::with_rounds(grammar, k, &bench.budget)?
    } else {
        (SetsK::of(grammar, k, &bench.budget)?, Default::default())
    };
    let mut guides = Vec::new();
    for (id, rule) in grammar.productions() {
        guides.push((id, sets.guide(rule, &bench.budget)?));
    }

    let document = &mut bench.document;
    if bench.shows_steps {
        show_rounds(document, grammar, "FIRST", &rounds.first);
        show_rounds(document, grammar, "FOLLOW", &rounds.follow);
        document.end_steps();
        document.heading("The next round changes nothing");
    }
    show_sets(document, grammar, &sets);
    show_guides(document, grammar, &guides);
    explain_helpers(document, definition);
    Ok(Status::Yes)
}

fn show_rounds(document: &mut Document, grammar: &Grammar, name: &str, rounds: &[Vec<Lookaheads>]) {
    if rounds.is_empty() {
        return;
    }
    let mut table = Table::new([""]);
    table.header.extend((1..=rounds.len()).map(|round| format!("round {round}")));
    for a in grammar.nonterminals() {
        let mut row = vec![grammar.name(a).to_owned()];
        row.extend(rounds.iter().map(|round| spell_set(grammar, &round[a.index()])));
        table.row(row);
    }
    document.heading(format!("{name}, round by round"));
    document.table(table);
}

fn show_sets(document: &mut Document, grammar: &Grammar, sets: &SetsK) {
    let nullable = sets::nullable(grammar);
    let mut table = Table::new(["", "nullable", "FIRST", "FOLLOW"]);
    for a in grammar.nonterminals() {
        let first = spell_set(grammar, &sets.first[a.index()]);
        let follow = spell_set(grammar, &sets.follow[a.index()]);
        table.row([grammar.name(a), yes_or_no(nullable[a.index()]), &first, &follow]);
    }
    document.table(table);

    let by_name = |sets: &[Lookaheads]| {
        let named = grammar.nonterminals().zip(sets);
        Map::from_iter(named.map(|(a, set)| (grammar.name(a).to_owned(), set_data(grammar, set))))
    };
    document.set("nullable", || {
        Value::from_iter(
            grammar.nonterminals().filter(|a| nullable[a.index()]).map(|a| grammar.name(a)),
        )
    });
    document.set("first", || by_name(&sets.first));
    document.set("follow", || by_name(&sets.follow));
}

fn show_guides(document: &mut Document, grammar: &Grammar, guides: &[(ProductionId, Lookaheads)]) {
    let mut table = Table::new(["", "production", "guide set"]);
    for (id, guide) in guides {
        table.row([
            (id.index() + 1).to_string(),
            grammar.spell_production(*id),
            spell_set(grammar, guide),
        ]);
    }
    document.table(table);
    document.set("guide", || {
        Value::from_iter(guides.iter().map(|(id, guide)| {
            json!({ "production": grammar.spell_production(*id), "set": set_data(grammar, guide) })
        }))
    });
}
