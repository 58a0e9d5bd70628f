//! A machine with its positions: as it is kept, and as a graph.

use serde::Serialize;

use super::super::given::{Beside, Given};
use super::super::turing;
use super::positions::{self, Positions};
use crate::formal::automata::editing::AnyMachine;
use crate::formal::automata::machine::Machine;
use crate::render::Graph;
use crate::workbench::bench::Bench;
use crate::workbench::machines;
use crate::workbench::outcome::Outcome;
use crate::workbench::question::MachineText;

/// A machine as it is kept.
#[derive(Serialize)]
pub struct Drawn {
    pub text: String,
    pub positions: Positions,
}

/// A text with nothing but comments is a machine with no state yet.
pub fn read(bench: &mut Bench, text: &MachineText) -> Outcome<AnyMachine> {
    let is_aside = |line: &str| line.trim().is_empty() || line.trim_start().starts_with('#');
    if bench.text(text.file).lines().all(is_aside) {
        return Ok(AnyMachine::Plain(Machine::default()));
    }
    let mut given = Given::read(bench, text, Beside::Nothing)?;
    // Without a transition, only its name can say so.
    given.machine.is_transducer |=
        given.machine.transitions.is_empty() && text.name.ends_with(".fst");
    Ok(given.turing.map_or(AnyMachine::Plain(given.machine), AnyMachine::Turing))
}

pub fn pinned_graph(machine: &AnyMachine, known: &Positions) -> Graph {
    let mut graph = match machine {
        AnyMachine::Plain(machine) => machines::drawing(machine),
        AnyMachine::Turing(machine) => turing::drawing(machine),
    };
    graph.pins = Some(positions::pins(&graph, known));
    graph
}
