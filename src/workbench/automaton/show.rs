//! A machine, and whether it is deterministic, complete, trim and minimal.

use super::given::Given;
use crate::formal::automata::machine::Machine;
use crate::formal::automata::minimise::minimise;
use crate::formal::limits::Limited;
use crate::formal::{Automaton, Budget};
use crate::render::Table;
use crate::source::count;
use crate::workbench::bench::Bench;
use crate::workbench::machines::{drawing, set_data, transition_table};
use crate::workbench::outcome::{Status, limit_reached};
use crate::workbench::wording::{braced, yes_or_no};

const MOST_EQUIVALENT_SHOWN: usize = 8;

/// Why a machine lacks a property; none if it has it.
type Obstacle = Option<String>;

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

    let mut properties: Vec<(&str, Obstacle)> = Vec::new();
    if let Ok(automaton) = given.finite() {
        document.for_people(|document| document.table(transition_table(&automaton)));
        properties.push(("deterministic", several_starts(machine).or(choice(&automaton))));
        properties.push(("complete", gap(&automaton)));
        properties.push(("trim", useless_state(&automaton)));
        match spare_states(&automaton, &bench.budget) {
            Ok(obstacle) => properties.push(("minimal", obstacle)),
            Err(limit) => document
                .say(format!("Whether it is minimal is undecided: {}.", limit_reached(limit))),
        }
    } else {
        document.verbatim(machine.to_string());
        properties.push(("deterministic", several_starts(machine).or(rivals(machine))));
    }

    let mut table = Table::new(["property", "", ""]);
    for (property, obstacle) in properties {
        document.set(property, || obstacle.is_none());
        table.row([property, yes_or_no(obstacle.is_none()), &obstacle.unwrap_or_default()]);
    }
    document.table(table);
    Status::Yes
}

fn several_starts(machine: &Machine) -> Obstacle {
    (machine.starts.len() > 1).then_some("it has several start states".to_owned())
}

fn rivals(machine: &Machine) -> Obstacle {
    let [first, second] = machine.rivals()?.map(|transition| machine.spell_transition(transition));
    Some(format!("both can apply:\n{first}\n{second}"))
}

fn choice(automaton: &Automaton) -> Obstacle {
    let (state, letter) = automaton.choice()?;
    let moves = if letter.is_some() { "two moves" } else { "a move" };
    Some(format!("{} has {moves} on {}", automaton.name(state), automaton.label(letter)))
}

fn gap(automaton: &Automaton) -> Obstacle {
    let (state, letter) = automaton.gap()?;
    Some(format!("{} has no move on {}", automaton.name(state), automaton.alphabet[letter]))
}

fn useless_state(automaton: &Automaton) -> Obstacle {
    if let Some(state) = automaton.reachable().iter().position(|&is_reached| !is_reached) {
        return Some(format!("{} cannot be reached", automaton.name(state)));
    }
    let state = automaton.alive().iter().position(|&is_alive| !is_alive)?;
    Some(format!("{} leads to no final state", automaton.name(state)))
}

fn spare_states(automaton: &Automaton, budget: &Budget) -> Limited<Obstacle> {
    if !automaton.is_deterministic() {
        return Ok(Some("it is not deterministic".into()));
    }
    let classes = minimise(automaton, budget)?.classes();
    if classes.len() == automaton.state_count() {
        return Ok(None);
    }
    let Some(class) = classes.iter().find(|class| class.len() > 1) else {
        return Ok(useless_state(automaton));
    };
    let names = class.iter().take(MOST_EQUIVALENT_SHOWN).map(|&state| automaton.name(state));
    Ok(Some(format!("{} are equivalent", braced(names))))
}
