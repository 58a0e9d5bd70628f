//! Parsing a word: the verdict, and its trees or where it goes wrong.

use serde_json::Value;

use super::definitions::{require_context_free, spell_rewriting};
use super::methods::{self, Parsed};
use super::{working, yacc};
use crate::formal::definition::{Definition, Rewriting};
use crate::formal::parsing::chart::{Chart, Keep};
use crate::formal::parsing::top_down::Strategy;
use crate::formal::parsing::{earley, rewriting};
use crate::formal::tree::Order;
use crate::formal::{Grammar, ParseTree, Terminal};
use crate::source::count;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status};
use crate::workbench::question::{Method, Parsing, Word};
use crate::workbench::{splitting, trees, words};

pub fn answer(
    bench: &mut Bench,
    definition: &mut Definition,
    word: &Word,
    parsing: Parsing,
) -> Outcome {
    let word = splitting::for_grammar(bench, word, definition)?;
    if let Some(rules) = &definition.rewritings
        && is_a_search(parsing)
    {
        let is_backwards = parsing.method == Some(Method::BottomUp);
        return unrestricted(bench, &definition.grammar, rules, &word, is_backwards);
    }
    require_context_free(definition)?;
    context_free(bench, definition, &word, parsing)
}

/// Whether it suits a grammar of any type.
pub fn is_a_search(parsing: Parsing) -> bool {
    let searches = matches!(
        parsing.method,
        None | Some(Method::TopDown(Strategy::BreadthFirst) | Method::BottomUp)
    );
    searches && parsing.all_trees.is_none()
}

fn context_free(
    bench: &mut Bench,
    definition: &Definition,
    word: &[Terminal],
    parsing: Parsing,
) -> Outcome {
    let method = parsing.method.unwrap_or(Method::Earley);
    // Earley's chart is what counts the trees, and of all the methods it says best where a word goes wrong.
    let parser = earley::Parser::new(&definition.grammar);
    let as_by_yacc = yacc::parse(bench, definition, word, parsing)?;
    let is_plain_earley = method == Method::Earley && !bench.shows_steps && as_by_yacc.is_none();
    let mut chart = match parsing.all_trees {
        Some(_) => Some(parser.chart(word, Keep::AllTrees, &bench.budget)?),
        None if is_plain_earley => Some(parser.chart(word, Keep::OneTree, &bench.budget)?),
        None => None,
    };
    let Parsed { tree, remark } = match (as_by_yacc, &mut chart) {
        (Some(parsed), _) => parsed,
        (_, Some(chart)) if is_plain_earley => Parsed::from(chart.outcome(&bench.budget)?.ok()),
        _ => methods::run(bench, definition, word, method)?,
    };
    bench.document.end_steps();
    bench.document.set("accepted", || tree.is_some());

    let Some(tree) = tree else {
        let chart = match chart {
            Some(chart) => chart,
            None => parser.chart(word, Keep::OneTree, &bench.budget)?,
        };
        if definition.spaces_count()
            && word.get(chart.rejection().position).copied() == definition.grammar.terminal(" ")
        {
            bench.note("this grammar says where spaces may stand, so the word is taken just as it is typed");
        }
        show_rejection(bench, &chart, word, remark, parsing);
        return Ok(Status::No);
    };
    let mut verdict = "Accepted".to_owned();
    let mut shown = vec![tree];
    if let (Some(chart), Some(most)) = (&mut chart, parsing.all_trees) {
        verdict += &format!(", with {}", count_trees(bench, chart)?);
        shown = chart.trees(most, &bench.budget)?;
    }
    drop(chart);
    bench.document.say(format!("{verdict}. {remark}").trim_end());
    show_trees(bench, definition, &shown, parsing.derivation)
}

fn show_rejection(
    bench: &mut Bench,
    chart: &Chart,
    word: &[Terminal],
    remark: String,
    parsing: Parsing,
) {
    let document = &mut bench.document;
    match chart.root {
        None => words::show_rejection(document, chart.grammar, word, &chart.rejection()),
        Some(_) => document.say("Rejected, by the precedences alone."),
    }
    document.say(remark);
    if parsing.all_trees.is_some() {
        document.set("tree_count", || "0");
    }
}

/// Puts the number into the data, and gives it in words.
fn count_trees(bench: &mut Bench, chart: &mut Chart) -> Outcome<String> {
    let total = chart.count(&bench.budget)?.map(|total| total.to_string());
    bench.document.set("tree_count", || total.as_deref().unwrap_or("infinite"));
    Ok(match total.as_deref() {
        None => "infinitely many trees".to_owned(),
        Some("1") => "1 tree".to_owned(),
        Some(number) => format!("{number} trees"),
    })
}

fn show_trees(
    bench: &mut Bench,
    definition: &Definition,
    all: &[ParseTree],
    derivation: Option<Order>,
) -> Outcome {
    let drawn = Vec::from_iter(all.iter().map(|tree| trees::drawn(definition, tree)));
    bench.document.set("trees", || Value::from_iter(drawn.iter().map(|tree| tree.json())));
    for (tree, drawn) in all.iter().zip(drawn) {
        bench.document.tree(drawn);
        if let Some(order) = derivation {
            trees::show_derivation(bench, &definition.grammar, tree, &tree.rewritten(order))?;
        }
    }
    Ok(Status::Yes)
}

/// A grammar of type 1 or 0 has derivations, and no trees.
fn unrestricted(
    bench: &mut Bench,
    grammar: &Grammar,
    rules: &[Rewriting],
    word: &[Terminal],
    is_backwards: bool,
) -> Outcome {
    let run = if is_backwards { rewriting::backwards } else { rewriting::forwards };
    let search = run(rules, grammar.start(), word, &bench.budget)?;
    let spell = |rule: usize| spell_rewriting(grammar, &rules[rule]);
    let document = &mut bench.document;
    if bench.shows_steps {
        working::forms(document, grammar, &search, spell);
    }
    document.end_steps();
    document.set("accepted", || search.goal.is_some());
    let Some(steps) = search.derivation() else {
        let forms = count(search.forms.len(), "form");
        document.say(format!("Rejected: none of the {forms} that could lead to it does."));
        return Ok(Status::No);
    };
    document.say("Accepted.");
    trees::end_derivation(document, working::rewritings(grammar, rules, &steps));
    Ok(Status::Yes)
}
