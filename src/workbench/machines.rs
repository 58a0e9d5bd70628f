//! Machines as drawings, tables and data; and a machine or a grammar as the result of an answer.

use serde_json::Value;

use super::bench::{Bench, Product};
use super::outcome::{Outcome, Status, Stop};
use super::wording::{joined, spaced};
use crate::formal::automata::automaton::Letter;
use crate::formal::automata::expression::Expression;
use crate::formal::automata::jflap;
use crate::formal::automata::machine::{Machine, Transition};
use crate::formal::{Automaton, Grammar};
use crate::render::{Document, Graph, Node, Table, placement};

/// JFLAP draws larger states than ours, and needs room for the start arrow.
const JFLAP_SCALE: f64 = 1.2;
const JFLAP_MARGIN: f64 = 60.0;

pub fn drawing(machine: &Machine) -> Graph {
    let mut graph = Graph { comment: machine.undrawn_headers(), ..Graph::default() };
    for (state, name) in machine.states.iter().enumerate() {
        graph.nodes.push(Node {
            label: name.clone(),
            is_round: true,
            is_start: machine.starts.contains(&state),
            is_final: machine.finals.contains(&state),
            is_marked: false,
        });
    }
    for transition in &machine.transitions {
        graph.connect(transition.from, transition.to, machine.label(transition));
    }
    graph
}

/// A row for each state and a column for each letter. `→` marks a start state, and `*` a final one.
pub fn transition_table(automaton: &Automaton) -> Table {
    let mut letters: Vec<Letter> = (0..automaton.alphabet.len()).map(Some).collect();
    if automaton.has_epsilon_moves() {
        letters.push(None);
    }
    let mut table = Table::new([""]);
    table.header.extend(letters.iter().map(|&letter| automaton.label(letter).to_owned()));
    for (number, state) in automaton.states.iter().enumerate() {
        let start = if automaton.starts.contains(&number) { '→' } else { ' ' };
        let end = if state.is_final { '*' } else { ' ' };
        let mut row = vec![format!("{start}{end} {}", automaton.name(number))];
        for &letter in &letters {
            let arcs = state.arcs.iter().filter(|arc| arc.letter == letter);
            row.push(joined(arcs.map(|arc| automaton.name(arc.to)), " "));
        }
        table.row(row);
    }
    table
}

pub fn set_data(document: &mut Document, machine: &Machine) {
    let name = |&state: &usize| machine.states[state].as_str();
    document.set("kind", || machine.kind());
    document.set("alphabet", || Value::from_iter(machine.alphabet()));
    document.set("states", || Value::from_iter(machine.states.iter().map(String::as_str)));
    document.set("start", || Value::from_iter(machine.starts.iter().map(name)));
    document.set("final", || Value::from_iter(machine.finals.iter().map(name)));
    document.set("transitions", || {
        Value::from_iter(machine.transitions.iter().map(|each| fields(machine, each)))
    });
    if let Some(stack) = &machine.stack {
        document.set("stack", || stack.initial.clone());
        document.set("accept", || stack.acceptance.name());
    }
    if let Some(marker) = &machine.end_marker {
        document.set("end", || marker.as_str());
    }
}

/// In the order of the text form.
fn fields(machine: &Machine, transition: &Transition) -> Vec<String> {
    let from = machine.states[transition.from].clone();
    let to = machine.states[transition.to].clone();
    let read = spaced(&transition.read);
    let mut fields = match machine.stack {
        Some(_) => vec![from, read, spaced(&transition.pop), to, spaced(&transition.push)],
        None => vec![from, read, to],
    };
    if machine.is_transducer {
        fields.push(spaced(&transition.output));
    }
    fields
}

pub fn present_machine(bench: &mut Bench, machine: &Machine) -> Outcome {
    present(bench, machine, || machine.clone())
}

pub fn present_automaton(bench: &mut Bench, automaton: &Automaton) -> Outcome {
    present(bench, automaton, || Machine::from(automaton))
}

/// Ends a document with a machine, in a form that reads back.
fn present(bench: &mut Bench, text: &impl ToString, machine: impl Fn() -> Machine) -> Outcome {
    if bench.exports_machines {
        return export(bench, &machine());
    }
    bench.start_result();
    bench.document.graph(|| drawing(&machine()));
    bench.document.for_programs(|document| set_data(document, &machine()));
    bench.document.for_people(|document| document.verbatim(text.to_string()));
    Ok(Status::Yes)
}

pub fn export(bench: &mut Bench, machine: &Machine) -> Outcome {
    let machine = jflap::write::adapted(machine).map_err(Stop::Refused)?;
    deliver(bench, Ok(jflap::write::file(&machine, &points_for_jflap(drawing(&machine)))))
}

pub fn points_for_jflap(graph: Graph) -> Vec<(f64, f64)> {
    let scaled = |coordinate: f64| JFLAP_MARGIN + JFLAP_SCALE * coordinate;
    placement::centres(&graph.with_short_names())
        .into_iter()
        .map(|at| (scaled(at.x), scaled(at.y)))
        .collect()
}

pub fn export_expression(bench: &mut Bench, expression: &Expression) -> Outcome {
    deliver(bench, jflap::write_others::expression(expression))
}

/// Makes a file for JFLAP the product, or says why there is none.
pub fn deliver(bench: &mut Bench, file: Result<String, String>) -> Outcome {
    bench.product = Some(Product::Text(file.map_err(Stop::Refused)?));
    Ok(Status::Yes)
}

pub fn present_grammar(bench: &mut Bench, grammar: &Grammar) -> Outcome {
    if bench.exports_machines {
        return deliver(bench, jflap::write_others::grammar(grammar));
    }
    let document = &mut bench.document;
    document.verbatim(grammar.to_string());
    document.set("start", || grammar.name(grammar.start()));
    document.set("productions", || {
        Value::from_iter(grammar.productions().map(|(id, _)| grammar.spell_production(id)))
    });
    document.set("text", || grammar.to_string());
    Ok(Status::Yes)
}
