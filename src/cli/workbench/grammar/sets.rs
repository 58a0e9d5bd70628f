//! `grammar sets`.

use serde_json::{Map, Value, json};

use super::super::{Bench, Outcome, Status, braced, yes_or_no};
use crate::formal::definition::Definition;
use crate::formal::lookahead::{Lookahead, Lookaheads, SetsK};
use crate::formal::{Grammar, Terminal, sets};
use crate::render::Table;

/// The members of a set in the grammar's order, with `$` after the terminals and `ε` last.
pub fn in_order<'a>(set: impl IntoIterator<Item = &'a Lookahead>) -> Vec<&'a Lookahead> {
    let mut members: Vec<_> = set.into_iter().collect();
    members.sort_by_key(|member| {
        (
            member.is_empty(),
            member.iter().map(|terminal| terminal.index().wrapping_sub(1)).collect::<Vec<_>>(),
        )
    });
    members
}

pub fn spell(grammar: &Grammar, set: &Lookaheads) -> String {
    braced(in_order(set).into_iter().map(|member| grammar.spell_all(member)))
}

/// In JSON a terminal is in quotes only if it could be taken for the end or for the empty word.
pub fn plain(grammar: &Grammar, lookahead: &[Terminal]) -> String {
    let name = |&terminal: &Terminal| {
        if ["$", "ε"].contains(&grammar.name(terminal)) {
            grammar.spell(terminal)
        } else {
            grammar.name(terminal).into()
        }
    };
    super::super::spaced(lookahead.iter().map(name))
}

pub fn to_json(grammar: &Grammar, set: &Lookaheads) -> Value {
    in_order(set).into_iter().map(|member| plain(grammar, member)).collect()
}

pub fn run(bench: &mut Bench, definition: &Definition, k: usize) -> Outcome {
    let grammar = &definition.grammar;
    let (sets, rounds) = if bench.common.steps {
        SetsK::with_rounds(grammar, k, &bench.budget)?
    } else {
        (SetsK::of(grammar, k, &bench.budget)?, Default::default())
    };
    let rounds = [rounds.first, rounds.follow];
    let guides = grammar
        .productions()
        .map(|(id, rule)| Ok((id, sets.guide(rule, &bench.budget)?)))
        .collect::<Outcome<Vec<_>>>()?;
    let (nullable, document) = (sets::nullable(grammar), &mut bench.document);

    for (name, rounds) in
        ["FIRST", "FOLLOW"].iter().zip(&rounds).filter(|(_, rounds)| !rounds.is_empty())
    {
        document.heading(format!("{name}, round by round"));
        let header = [String::new()]
            .into_iter()
            .chain((1..=rounds.len()).map(|round| format!("round {round}")));
        let row = |a: crate::formal::Nonterminal| {
            [grammar.name(a).to_owned()]
                .into_iter()
                .chain(rounds.iter().map(move |round| spell(grammar, &round[a.index()])))
        };
        document.table(Table::new(header).with(grammar.nonterminals().map(row)));
    }
    if bench.common.steps {
        document.end_steps();
        document.heading("The next round changes nothing");
    }
    let row = |a: crate::formal::Nonterminal| {
        [
            grammar.name(a).into(),
            yes_or_no(nullable[a.index()]).into(),
            spell(grammar, &sets.first[a.index()]),
            spell(grammar, &sets.follow[a.index()]),
        ]
    };
    document.table(
        Table::new(["", "nullable", "FIRST", "FOLLOW"]).with(grammar.nonterminals().map(row)),
    );
    let row = |(id, guide): &(crate::formal::ProductionId, Lookaheads)| {
        [(id.index() + 1).to_string(), grammar.spell_production(*id), spell(grammar, guide)]
    };
    document.table(Table::new(["", "production", "guide set"]).with(guides.iter().map(row)));

    let by_name = |sets: &[Lookaheads]| {
        grammar
            .nonterminals()
            .map(|a| (grammar.name(a).to_owned(), to_json(grammar, &sets[a.index()])))
            .collect::<Map<_, _>>()
    };
    document.set("nullable", || {
        grammar
            .nonterminals()
            .filter(|a| nullable[a.index()])
            .map(|a| grammar.name(a))
            .collect::<Vec<_>>()
    });
    document.set("first", || by_name(&sets.first));
    document.set("follow", || by_name(&sets.follow));
    document.set("guide", || guides.iter().map(|(id, set)| json!({ "production": grammar.spell_production(*id), "set": to_json(grammar, set) })).collect::<Vec<_>>());
    super::explain_helpers(bench, definition);
    Ok(Status::Done)
}
