//! The ELL(1) and ELR(1) parsers, and their moves.

use super::working::remaining;
use super::{ell, elr};
use crate::formal::definition::Definition;
use crate::formal::net::machines::Net;
use crate::formal::net::pilot::Pilot;
use crate::formal::net::run::{Handle, Step};
use crate::formal::net::{bottom_up, top_down};
use crate::formal::{Grammar, Nonterminal, ParseTree, Terminal};
use crate::render::Table;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;
use crate::workbench::wording::{joined, spaced};

pub fn from_the_top(
    bench: &mut Bench,
    definition: &Definition,
    word: &[Terminal],
) -> Outcome<Option<ParseTree>> {
    let net = Net::of(definition, &bench.budget)?;
    let guides = ell::table_for_parser(bench, &net)?;
    let run = top_down::parse(definition, &net, &guides, word, bench.shows_steps, &bench.budget)?;
    if bench.shows_steps {
        bench.document.table(top_down_moves(definition, &net, word, &run.steps));
    }
    Ok(run.tree)
}

pub fn top_down_moves(
    definition: &Definition,
    net: &Net,
    word: &[Terminal],
    steps: &[Step<Nonterminal, top_down::Move>],
) -> Table {
    let mut table = Table::new(["stack, top first", "input", "move"]);
    for step in steps {
        let stack = spaced(step.stack.iter().rev().map(|&state| net.grammar.name(state)));
        let input = remaining(definition, word, step.position);
        table.row([stack, input, top_down_move(net, word, step)]);
    }
    table
}

fn top_down_move(net: &Net, word: &[Terminal], step: &Step<Nonterminal, top_down::Move>) -> String {
    use top_down::Move;
    let grammar = &net.grammar;
    let top = step.stack[step.stack.len() - 1];
    let next = grammar.spell(word.get(step.position).copied().unwrap_or(Terminal::END));
    match step.next {
        Move::Scan { to } => format!("scan {next}, to {}", grammar.name(to)),
        Move::Call { callee, to } => {
            format!("call {}, and go on in {}", grammar.name(callee), grammar.name(to))
        }
        Move::Return => format!("return from {}", grammar.name(net.owner(top))),
        Move::Accept => "accept".to_owned(),
        Move::Stop => format!("no way on from {} for {next}", grammar.name(top)),
    }
}

pub fn from_the_bottom(
    bench: &mut Bench,
    definition: &Definition,
    word: &[Terminal],
) -> Outcome<Option<ParseTree>> {
    let pilot = elr::pilot_for_parser(bench, definition)?;
    let run = bottom_up::parse(definition, &pilot, word, bench.shows_steps, &bench.budget)?;
    if bench.shows_steps {
        bench.document.table(bottom_up_moves(definition, &pilot, word, &run.steps));
        bench
            .document
            .say("A candidate with #n has begun in layer n of the stack, whose bottom is layer 0.");
    }
    Ok(run.tree)
}

pub fn bottom_up_moves(
    definition: &Definition,
    pilot: &Pilot,
    word: &[Terminal],
    steps: &[Step<bottom_up::Layer, bottom_up::Move>],
) -> Table {
    let mut table = Table::new(["stack", "candidates on top", "input", "move"]);
    for step in steps {
        table.row([
            spell_stack(&pilot.net.grammar, &step.stack),
            spell_threads(pilot, &step.stack[step.stack.len() - 1]),
            remaining(definition, word, step.position),
            bottom_up_move(&pilot.net.grammar, &step.next),
        ]);
    }
    table
}

fn spell_stack(grammar: &Grammar, stack: &[bottom_up::Layer]) -> String {
    let mut parts = Vec::new();
    for layer in stack {
        parts.extend(layer.symbol.map(|symbol| grammar.spell(symbol).into_owned()));
        parts.push(elr::state_name(layer.state));
    }
    parts.join(" ")
}

fn spell_threads(pilot: &Pilot, layer: &bottom_up::Layer) -> String {
    let spell = |thread: &bottom_up::Thread| {
        format!("{} #{}", elr::spell_candidate(pilot, &thread.candidate), thread.origin)
    };
    joined(layer.threads.iter().map(spell), "\n")
}

fn bottom_up_move(grammar: &Grammar, next: &bottom_up::Move) -> String {
    use bottom_up::Move;
    let reduction = |handle: &Handle| {
        format!("reduce {} to {}", grammar.spell_all(&handle.symbols), grammar.name(handle.head))
    };
    match next {
        Move::Shift(target) => format!("shift {}", elr::state_name(*target)),
        Move::Reduce(handle) => reduction(handle),
        Move::Accept(handle) => reduction(handle) + ", and accept",
        Move::Stop => "neither a shift nor a reduction".to_owned(),
    }
}
