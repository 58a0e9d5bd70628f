//! A drawing from a file of JFLAP's, and as a file.

use super::super::given::{self, Beside};
use super::drawn::{Drawn, pinned_graph, read};
use super::positions::{self, Positions};
use crate::formal::automata::editing::AnyMachine;
use crate::formal::automata::jflap;
use crate::formal::automata::source::{EXPRESSION_PREFIX, Source};
use crate::formal::remark::Remarks;
use crate::workbench::bench::Bench;
use crate::workbench::machines::deliver;
use crate::workbench::outcome::{Outcome, Status, Stop};
use crate::workbench::question::MachineText;

/// JFLAP cannot scroll to what lies above or to the left of its origin.
const JFLAP_BORDER: f64 = 25.0;

/// A machine or an expression of JFLAP's in letc's own notation.
pub fn import(bench: &mut Bench, text: &MachineText) -> Outcome<Drawn> {
    let machine = read(bench, text)?;
    if machine.control().state_outputs.is_some() {
        bench.note("this Moore machine now writes on its arrows, as a Mealy machine does");
    }
    let own = match given::source(bench, text, Beside::Nothing, &mut Remarks::default()) {
        Ok(Source::Expression(expression, _)) => {
            format!("{EXPRESSION_PREFIX}{}\n", expression.saved(text.reading.dialect))
        }
        _ => machine.faithful_text().map_err(Stop::Refused)?,
    };
    Ok(Drawn { text: own, positions: jflap::points::read(bench.text(text.file)) })
}

/// Adds the picture to the document; or if the bench exports machines, makes a file for JFLAP its product.
pub fn export(bench: &mut Bench, text: &MachineText, known: &Positions) -> Outcome {
    let machine = read(bench, text)?;
    if machine.control().states.is_empty() {
        return Err(Stop::Refused("this machine has no state yet".into()));
    }
    let graph = pinned_graph(&machine, known);
    if !bench.exports_machines {
        bench.document.graph(|| graph);
        return Ok(Status::Yes);
    }
    let known = positions::of(&graph);
    let file = match &machine {
        AnyMachine::Turing(turing) => jflap::turing::file(turing, &points(&machine, &known)),
        AnyMachine::Plain(plain) => jflap::write::adapted(plain).map(|adapted| {
            let points = points(&AnyMachine::Plain(adapted.clone()), &known);
            jflap::write::file(&adapted, &points)
        }),
    };
    deliver(bench, file)
}

fn points(machine: &AnyMachine, known: &Positions) -> Vec<(f64, f64)> {
    let pins = pinned_graph(machine, known).pins.unwrap_or_default();
    let left = pins.iter().map(|at| at.x).fold(f64::INFINITY, f64::min);
    let top = pins.iter().map(|at| at.y).fold(f64::INFINITY, f64::min);
    let [right, down] =
        [left, top].map(|least| if least < 0.0 { JFLAP_BORDER - least } else { 0.0 });
    pins.iter().map(|at| (at.x + right, at.y + down)).collect()
}
