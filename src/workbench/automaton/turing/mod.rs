//! A Turing machine, and its words.

mod run;

pub use self::run::{run, status_of, symbols_of, verdict};
use serde_json::{Value, json};

use super::given::Given;
use super::properties;
use super::show::show_properties;
use crate::formal::automata::jflap;
use crate::formal::automata::turing::{self, BLANK, Rule, TuringMachine};
use crate::render::Graph;
use crate::source::count;
use crate::workbench::bench::Bench;
use crate::workbench::machines::{self, deliver, points_for_jflap};
use crate::workbench::outcome::{Outcome, Status};
use crate::workbench::wording::{guessed_alphabet, not_halted, spell_word};
use crate::workbench::words;

pub fn show(bench: &mut Bench, given: &Given, machine: &TuringMachine) -> Status {
    let document = &mut bench.document;
    let halting = if machine.accepts_by_halting() {
        " It has no final state, and so accepts by halting."
    } else {
        ""
    };
    let states = count(machine.control.states.len(), "state");
    document.say(format!(
        "A Turing machine with {states} and {}.{halting}",
        count(machine.tapes, "tape")
    ));
    document.graph(|| drawing(machine));
    document.verbatim(machine.to_string());
    machines::set_data(document, &machine.control);
    document.set("kind", || "Turing machine");
    document.set("alphabet", || machine.input_alphabet());
    document.set("transitions", || {
        Value::from_iter(machine.rules.iter().map(|rule| rule_data(machine, rule)))
    });
    document.set("tapes", || machine.tapes);
    document.set("blank", || machine.name(BLANK));
    document.set("text", || machine.to_string());

    show_properties(document, vec![("deterministic", properties::choice_of_any(given))]);
    Status::Yes
}

pub fn drawing(machine: &TuringMachine) -> Graph {
    let mut graph = machines::drawing(&machine.control);
    graph.comment = format!("tapes: {}", machine.tapes);
    for rule in &machine.rules {
        graph.connect(rule.from, rule.to, machine.label(rule));
    }
    graph
}

fn rule_data(machine: &TuringMachine, rule: &Rule) -> Value {
    json!({
        "from": machine.control.states[rule.from],
        "read": Vec::from_iter(rule.actions.iter().map(|action| machine.spell_read(action))),
        "to": machine.control.states[rule.to],
        "write": Vec::from_iter(rule.actions.iter().map(|action| machine.spell_write(action))),
        "move": Vec::from_iter(rule.actions.iter().map(|action| action.direction.name())),
    })
}

pub fn export(bench: &mut Bench, machine: &TuringMachine) -> Outcome {
    deliver(bench, jflap::turing::file(machine, &points_for_jflap(drawing(machine))))
}

pub fn list(bench: &mut Bench, machine: &TuringMachine, max_length: usize) -> Status {
    if machine.control.declared.is_empty() {
        bench.note(guessed_alphabet(&machine.input_alphabet()));
    }
    let budget = bench.budget.clone();
    let mut undecided = None;
    let status = words::list(bench, max_length, spell_word, |length| {
        let sorted = turing::words::of_length(machine, length, &budget)?;
        undecided = undecided.take().or(sorted.undecided.into_iter().next());
        Ok(sorted.accepted)
    });
    let Some(word) = undecided else { return status };
    bench.note(format!("some words may be missing: {}", not_halted(&word)));
    bench.document.set("complete", || false);
    Status::Undecided
}
