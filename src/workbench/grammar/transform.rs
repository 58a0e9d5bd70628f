//! A grammar in another form, and the stages that lead to it.

use super::conflicts::{self, MOST_EXPLAINED};
use super::definitions::explain_helpers;
use super::ll::LlExplainer;
use crate::formal::definition::Definition;
use crate::formal::ll::table::LlTable;
use crate::formal::transform::{self, Finding, Obstacle, Stage, Transformed, Unfactored};
use crate::formal::{Form, Grammar};
use crate::render::{Document, Table};
use crate::workbench::bench::Bench;
use crate::workbench::machines::present_grammar;
use crate::workbench::outcome::{Outcome, Status, verdict};
use crate::workbench::wording::braced;

pub fn show(bench: &mut Bench, grammar: &Grammar, form: Form) -> Outcome {
    let Transformed { grammar, stages, unfactored } =
        transform::apply(grammar, form, bench.shows_steps, &bench.budget)?;
    for stage in stages {
        show_stage(&mut bench.document, stage);
    }
    for left in unfactored.iter().take(MOST_EXPLAINED) {
        bench.note(why_unfactored(left));
    }
    if form == Form::LeftFactored {
        bench.document.set("unfactored", || {
            Vec::from_iter(unfactored.into_iter().map(|left| left.nonterminal))
        });
    }
    bench.start_result();
    present_grammar(bench, &grammar)?;
    if form == Form::TowardsLl1 {
        judge_ll1(bench, Definition::new(grammar))
    } else {
        Ok(Status::Yes)
    }
}

fn why_unfactored(Unfactored { nonterminal, terminal, obstacle }: &Unfactored) -> String {
    let why = match obstacle {
        Obstacle::LeftRecursion(culprit) => {
            format!("{culprit} is left-recursive; `--to ll1` removes that first")
        }
        Obstacle::Endless => {
            "substituting only brings up another common start, again and again".to_owned()
        }
        Obstacle::TooLarge => "substituting makes too many bodies".to_owned(),
    };
    format!(
        "several bodies of {nonterminal} can start with {terminal}, and are not factored: {why}"
    )
}

pub fn without_ebnf(bench: &mut Bench, definition: &Definition) -> Outcome {
    if bench.shows_steps {
        explain_helpers(&mut bench.document, definition);
    }
    present_grammar(bench, &definition.grammar.compacted())
}

fn judge_ll1(bench: &mut Bench, result: Definition) -> Outcome {
    let table = LlTable::of(&result.grammar, 1, &bench.budget)?;
    let explainer = LlExplainer::new(&result, &table, &bench.budget);
    let explained = table.conflicts().map(|conflict| conflicts::text(&explainer, &conflict));
    let remaining = Vec::from_iter(explained.take(MOST_EXPLAINED));
    if !remaining.is_empty() {
        bench.note(format!("the result is still not LL(1)\n{}", remaining.join("\n")));
    }
    bench.document.set("ll1", || remaining.is_empty());
    Ok(verdict(remaining.is_empty()))
}

fn show_stage(document: &mut Document, stage: Stage) {
    document.heading(stage.title);
    if let Some(finding) = stage.finding {
        document.table(finding_table(finding));
    }
    match stage.result {
        Some(grammar) => document.verbatim(grammar.to_string()),
        None => document.say("Nothing changes."),
    }
}

fn finding_table(finding: Finding) -> Table {
    match finding {
        Finding::Rounds { property, added } => {
            let mut table = Table::new(["round", &format!("newly {property}")]);
            for (index, new) in added.into_iter().enumerate() {
                table.row([(index + 1).to_string(), braced(new)]);
            }
            table
        }
        Finding::UnitPairs(pairs) => {
            let mut table = Table::new(["", "derives by unit productions"]);
            for (a, derived) in pairs {
                table.row([a, braced(derived)]);
            }
            table
        }
    }
}
