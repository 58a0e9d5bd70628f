//! A machine, and whether it is deterministic, complete, trim and minimal.

use super::given::Given;
use super::properties::{Obstacle, choice_of_any, gap, spare_states, useless_state};
use crate::render::{Document, Table};
use crate::source::count;
use crate::workbench::bench::Bench;
use crate::workbench::machines::{drawing, set_data, transition_table};
use crate::workbench::outcome::{Status, limit_reached};
use crate::workbench::wording::yes_or_no;

pub fn show(bench: &mut Bench, given: &Given) -> Status {
    let machine = &given.machine;
    let document = &mut bench.document;
    let origin = if given.numbered.is_some() {
        ", with a state for each letter of the expression"
    } else {
        ""
    };
    document.say(format!(
        "A {} with {}{origin}.",
        machine.kind(),
        count(machine.states.len(), "state")
    ));
    document.graph(|| drawing(machine));
    set_data(document, machine);

    let mut properties = vec![("deterministic", choice_of_any(given))];
    if let Ok(automaton) = given.finite() {
        document.for_people(|document| document.table(transition_table(&automaton)));
        properties.push(("complete", gap(&automaton)));
        properties.push(("trim", useless_state(&automaton)));
        match spare_states(&automaton, &bench.budget) {
            Ok(obstacle) => properties.push(("minimal", obstacle)),
            Err(limit) => document
                .say(format!("Whether it is minimal is undecided: {}.", limit_reached(limit))),
        }
    } else {
        document.verbatim(machine.to_string());
    }

    show_properties(document, properties);
    Status::Yes
}

pub fn show_properties(document: &mut Document, properties: Vec<(&str, Obstacle)>) {
    let mut table = Table::new(["property", "", ""]);
    for (property, obstacle) in properties {
        document.set(property, || obstacle.is_none());
        table.row([property, yes_or_no(obstacle.is_none()), &obstacle.unwrap_or_default()]);
    }
    document.table(table);
}
