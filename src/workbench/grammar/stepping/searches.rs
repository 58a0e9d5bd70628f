//! The searches. A step is a visit, and its tree is that of the way there, so it shrinks when a search goes back.

use super::super::definitions::spell_rewriting;
use super::super::{methods, working};
use super::growth::{Downwards, Upwards, by_extents};
use super::moment::{Asked, Moment, latest, show_moves};
use crate::formal::Grammar;
use crate::formal::definition::Rewriting;
use crate::formal::parsing::bottom_up::{self, BottomUp};
use crate::formal::parsing::rewriting;
use crate::formal::parsing::top_down::Strategy;
use crate::render::{Table, Tree};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;

pub fn from_the_top(bench: &mut Bench, asked: Asked, strategy: Strategy) -> Outcome<Moment> {
    let grammar = &asked.definition.grammar;
    let search = methods::search_from_the_top(bench, grammar, asked.word, strategy)?;
    let steps = search.visits.len();
    let step = asked.among(steps);

    let mut table = Table::new(["", "from", "by", "stack, top first", "input", ""]);
    for number in latest(step) {
        let visit = &search.visits[number];
        let from = visit.reached_by.map(|way| (way.from + 1).to_string());
        let by = visit.reached_by.map(|way| match way.production {
            Some(production) => grammar.spell_production(production),
            None => "match".to_owned(),
        });
        let how = [(number + 1).to_string(), from.unwrap_or_default(), by.unwrap_or_default()];
        let what = working::spell_visit(asked.definition, asked.word, &search, visit);
        table.row(how.into_iter().chain(what));
    }
    show_moves(bench, table);

    let way = search.way_to(step);
    let mut tree = Downwards::new(grammar);
    for (number, taken) in (1..).zip(&way) {
        tree.take(taken.production, number);
    }
    Ok(Moment {
        step,
        steps,
        tree: Some(tree.after(way.len())),
        is_accepted: search.tree.is_some(),
    })
}

pub fn from_the_bottom(bench: &mut Bench, asked: Asked) -> Outcome<Moment> {
    let grammar = &asked.definition.grammar;
    let found = bottom_up::search(grammar, asked.word, &bench.budget)?;
    let spell = |rule: usize| grammar.spell_production(found.handles[rule].production);
    let Moment { step, steps, .. } = among_forms(bench, asked, &found.search, spell);
    let tree = match &found.tree {
        // Only now are the subtrees for ε put in.
        Some(tree) if step + 1 == steps => by_extents(grammar, tree, |_, _| 0, 1),
        _ => forest_of_form(grammar, asked, &found, step),
    };
    Ok(Moment { step, steps, tree: Some(tree), is_accepted: found.tree.is_some() })
}

fn forest_of_form(grammar: &Grammar, asked: Asked, found: &BottomUp, form: usize) -> Tree {
    let forms = &found.search.forms;
    let back = Vec::from_iter(std::iter::successors(forms[form], |step| forms[step.from]));
    let mut forest = Upwards::new(grammar);
    for &letter in asked.word {
        forest.shift(letter, 0);
    }
    for (number, step) in (1..).zip(back.iter().rev()) {
        let handle = &found.handles[step.rule];
        let head = grammar.production(handle.production).head;
        forest.reduce_at(step.position, head, handle.kept.len(), number);
    }
    forest.after(back.len().max(1))
}

/// A grammar of type 1 or 0 has forms, and no trees.
pub fn unrestricted(
    bench: &mut Bench,
    asked: Asked,
    rules: &[Rewriting],
    is_backwards: bool,
) -> Outcome<Moment> {
    let grammar = &asked.definition.grammar;
    let run = if is_backwards { rewriting::backwards } else { rewriting::forwards };
    let search = run(rules, grammar.start(), asked.word, &bench.budget)?;
    Ok(among_forms(bench, asked, &search, |rule| spell_rewriting(grammar, &rules[rule])))
}

fn among_forms(
    bench: &mut Bench,
    asked: Asked,
    search: &rewriting::Search,
    spell_rule: impl Fn(usize) -> String,
) -> Moment {
    let steps = search.goal.map_or(search.forms.len(), |goal| goal + 1);
    let step = asked.among(steps);
    let mut table = Table::new(["", "from", "by", "form"]);
    for (number, (form, way)) in latest(step).zip(&search.forms[latest(step)]) {
        table.row([
            (number + 1).to_string(),
            way.map(|way| (way.from + 1).to_string()).unwrap_or_default(),
            way.map(|way| spell_rule(way.rule)).unwrap_or_default(),
            asked.definition.grammar.spell_all(form),
        ]);
    }
    show_moves(bench, table);
    Moment { step, steps, tree: None, is_accepted: search.goal.is_some() }
}
