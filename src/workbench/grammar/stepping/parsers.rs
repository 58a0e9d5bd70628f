//! The deterministic parsers. A step is a move.

use super::super::working::{self, Direction};
use super::super::{ell, elr, ll, lr, net_runs};
use super::growth::{Downwards, Growth, Upwards};
use super::moment::{Asked, Moment, latest, show_moves};
use crate::formal::net::machines::Net;
use crate::formal::net::run::Step;
use crate::formal::net::{bottom_up, top_down};
use crate::formal::parsing::moves::Move;
use crate::formal::parsing::{predictive, shift_reduce};
use crate::formal::{Grammar, LrMethod, Nonterminal, Terminal};
use crate::render::Tree;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;

pub fn by_ll(bench: &mut Bench, asked: Asked, k: usize) -> Outcome<Moment> {
    let Asked { definition, word, .. } = asked;
    let table = ll::table_for_parser(bench, definition, Some(k))?;
    let run = predictive::parse(&definition.grammar, &table, word, true, &bench.budget)?;
    let mut tree = Downwards::new(&definition.grammar);
    for (number, step) in run.steps.iter().enumerate() {
        match step.next {
            Move::Expand(production) => tree.take(Some(production), number),
            Move::Match => tree.take(None, number),
            _ => {}
        }
    }
    let steps = run.steps.len();
    let step = asked.among(steps);
    show_moves(
        bench,
        working::moves(definition, word, &run.steps[latest(step)], Direction::TopDown),
    );
    Ok(Moment { step, steps, tree: Some(tree.after(step)), is_accepted: run.tree.is_some() })
}

pub fn by_lr(bench: &mut Bench, asked: Asked, method: LrMethod) -> Outcome<Moment> {
    let definition = asked.definition;
    let grammar = &definition.grammar;
    let table = lr::table_for_parser(bench, definition, method)?;
    let word = definition.directives.before_the_end(asked.word);
    let run = shift_reduce::parse(grammar, &table, word, true, &bench.budget)?;
    let mut forest = Upwards::new(grammar);
    for (number, step) in run.steps.iter().enumerate() {
        match step.next {
            Move::Shift(_) => {
                forest.shift(word.get(step.position).copied().unwrap_or(Terminal::END), number);
            }
            Move::Reduce(production) => {
                let rule = grammar.production(production);
                forest.reduce(rule.head, rule.body.len(), number);
            }
            _ => {}
        }
    }
    let steps = run.steps.len();
    let step = asked.among(steps);
    show_moves(
        bench,
        working::moves(definition, word, &run.steps[latest(step)], Direction::BottomUp),
    );
    Ok(Moment { step, steps, tree: Some(forest.after(step)), is_accepted: run.tree.is_some() })
}

pub fn by_ell(bench: &mut Bench, asked: Asked) -> Outcome<Moment> {
    let Asked { definition, word, .. } = asked;
    let net = Net::of(definition, &bench.budget)?;
    let guides = ell::table_for_parser(bench, &net)?;
    let run = top_down::parse(definition, &net, &guides, word, true, &bench.budget)?;
    let steps = run.steps.len();
    let step = asked.among(steps);
    show_moves(bench, net_runs::top_down_moves(definition, &net, word, &run.steps[latest(step)]));
    let tree = tree_of_calls(&net.grammar, word, &run.steps, step);
    Ok(Moment { step, steps, tree: Some(tree), is_accepted: run.tree.is_some() })
}

/// A machine's node gets a child for each symbol that the machine reads.
fn tree_of_calls(
    grammar: &Grammar,
    word: &[Terminal],
    steps: &[Step<Nonterminal, top_down::Move>],
    shown: usize,
) -> Tree {
    let mut growth = Growth::new(grammar);
    let root = growth.sprout(grammar.start(), 0);
    let mut running = vec![root];
    for (number, step) in steps.iter().enumerate() {
        let top = running[running.len() - 1];
        let child = match step.next {
            top_down::Move::Scan { .. } => growth.sprout(word[step.position], number),
            top_down::Move::Call { callee, .. } => *running.push_mut(growth.sprout(callee, number)),
            top_down::Move::Return | top_down::Move::Accept => {
                growth.finish(top, number);
                growth.touch(top, number);
                running.pop();
                continue;
            }
            top_down::Move::Stop => continue,
        };
        growth.attach(top, child);
        growth.touch(child, number);
    }
    growth.after(shown, vec![root])
}

pub fn by_elr(bench: &mut Bench, asked: Asked) -> Outcome<Moment> {
    let Asked { definition, word, .. } = asked;
    let pilot = elr::pilot_for_parser(bench, definition)?;
    let run = bottom_up::parse(definition, &pilot, word, true, &bench.budget)?;
    let mut forest = Upwards::new(&pilot.net.grammar);
    for (number, step) in run.steps.iter().enumerate() {
        match &step.next {
            bottom_up::Move::Shift(_) => forest.shift(word[step.position], number),
            bottom_up::Move::Reduce(handle) | bottom_up::Move::Accept(handle) => {
                forest.reduce(handle.head, handle.symbols.len(), number);
            }
            bottom_up::Move::Stop => {}
        }
    }
    let steps = run.steps.len();
    let step = asked.among(steps);
    show_moves(
        bench,
        net_runs::bottom_up_moves(definition, &pilot, word, &run.steps[latest(step)]),
    );
    Ok(Moment { step, steps, tree: Some(forest.after(step)), is_accepted: run.tree.is_some() })
}
