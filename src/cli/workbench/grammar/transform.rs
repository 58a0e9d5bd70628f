//! `grammar transform`.

use clap::ValueEnum;

use super::super::{Bench, Outcome, Status, automaton, braced, note};
use super::ll;
use crate::formal::automata::machine::Machine;
use crate::formal::definition::Definition;
use crate::formal::llk::LlTable;
use crate::formal::transform::{self, Finding, Stage};
use crate::formal::{Form, Grammar};
use crate::render::{Document, Table};

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    /// Without useless symbols
    Clean,
    /// Without ε-productions
    NoEpsilon,
    /// Without unit productions
    NoUnit,
    /// Chomsky normal form
    Cnf,
    /// Greibach normal form
    Gnf,
    /// Without left recursion: direct, indirect or hidden
    NoLeftRecursion,
    /// With common starts factored out
    LeftFactored,
    /// As near to LL(1) as those two and substitution get
    Ll1,
    /// Without EBNF's operators
    Bnf,
    /// A pushdown automaton with one state
    Pda,
}

pub fn run(bench: &mut Bench, definition: &Definition, target: Target) -> Outcome {
    let form = match target {
        Target::Clean => Form::Clean,
        Target::NoEpsilon => Form::NoEpsilon,
        Target::NoUnit => Form::NoUnit,
        Target::Cnf => Form::Chomsky,
        Target::Gnf => Form::Greibach,
        Target::NoLeftRecursion => Form::NoLeftRecursion,
        Target::LeftFactored => Form::LeftFactored,
        Target::Ll1 => Form::TowardsLl1,
        Target::Pda => return automaton::present(bench, &Machine::of_grammar(&definition.grammar)),
        Target::Bnf => {
            bench.common.steps.then(|| super::explain_helpers(bench, definition));
            present(&mut bench.document, &definition.grammar.compacted());
            return Ok(Status::Done);
        }
    };
    let transform::Transformed { grammar: result, stages } =
        transform::apply(&definition.grammar, form, bench.common.steps, &bench.budget)?;
    if bench.common.steps {
        stages.into_iter().for_each(|stage| show_stage(&mut bench.document, stage));
        bench.document.end_steps();
        bench.document.heading("Result");
    }
    present(&mut bench.document, &result);
    if form != Form::TowardsLl1 {
        return Ok(Status::Done);
    }
    let (table, result) = (LlTable::of(&result, 1, &bench.budget)?, Definition::new(result));
    let explainer = ll::Explainer::new(&result, &table, &bench.budget);
    let remaining: Vec<String> = table
        .conflicts()
        .take(super::conflicts::MOST_EXPLAINED)
        .map(|conflict| explainer.explain(&conflict, true).text(&result.grammar))
        .collect();
    if !remaining.is_empty() {
        note(&format!("the result is still not LL(1)\n{}", remaining.join("\n")));
    }
    bench.document.set("ll1", || remaining.is_empty());
    Ok(super::super::verdict(remaining.is_empty()))
}

pub fn present(document: &mut Document, grammar: &Grammar) {
    document.verbatim(grammar);
    document.set("start", || grammar.name(grammar.start()));
    document.set("productions", || {
        grammar.productions().map(|(id, _)| grammar.spell_production(id)).collect::<Vec<_>>()
    });
    document.set("text", || grammar.to_string());
}

fn show_stage(document: &mut Document, stage: Stage) {
    document.heading(stage.title);
    match stage.finding {
        Some(Finding::Rounds { property: name, added: rounds }) => document.table(
            Table::new(["round", &format!("newly {name}")])
                .with((1..).zip(rounds).map(|(round, new)| [format!("{round}"), braced(new)])),
        ),
        Some(Finding::UnitPairs(pairs)) => document.table(
            Table::new(["", "derives by unit productions"])
                .with(pairs.into_iter().map(|(a, derived)| [a, braced(derived)])),
        ),
        None => {}
    }
    match stage.result {
        Some(grammar) => document.verbatim(grammar),
        None => document.say("Nothing changes."),
    }
}
