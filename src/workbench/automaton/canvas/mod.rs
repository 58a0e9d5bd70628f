//! A machine on a canvas: its text says what it is, and beside that each state has a position.
//!
//! An expression or a linear grammar is drawn as its automaton, and the first change makes it that.

mod drawn;
mod files;
mod positions;

use serde::{Deserialize, Serialize};

pub use self::drawn::Drawn;
use self::drawn::{pinned_graph, read};
pub use self::files::{export, import};
pub use self::positions::Positions;
use crate::formal::automata::editing::{AnyMachine, Fields, Refusal, with_comments_of};
use crate::render::{self, Part};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Stop};
use crate::workbench::question::MachineText;

#[derive(Serialize)]
pub struct Diagram {
    pub states: Vec<State>,
    pub arrows: Vec<Arrow>,
    /// What each transition has.
    pub fields: Vec<&'static str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct State {
    pub name: String,
    pub at: [f64; 2],
    pub is_start: bool,
    pub is_final: bool,
    /// Elements of SVG.
    pub markup: String,
}

/// All the transitions from one state to another.
#[derive(Serialize)]
pub struct Arrow {
    pub from: String,
    pub to: String,
    pub rows: Vec<Fields>,
    pub markup: String,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Change {
    /// Without a position, it gets a free one.
    AddState {
        at: Option<[f64; 2]>,
    },
    RenameState {
        state: String,
        name: String,
    },
    /// Short names need less room, so the graph is laid out anew unless somebody has placed it.
    NumberStates,
    DeleteState {
        state: String,
    },
    SetStart {
        state: String,
        on: bool,
    },
    SetFinal {
        state: String,
        on: bool,
    },
    /// Without rows, the arrow goes.
    SetArrow {
        from: String,
        to: String,
        rows: Vec<Fields>,
    },
}

pub fn diagram(bench: &mut Bench, text: &MachineText, known: &Positions) -> Outcome<Diagram> {
    let machine = read(bench, text)?;
    let graph = pinned_graph(&machine, known);
    let mut parts = render::parts_of(&graph).map_err(Stop::Refused)?;

    let mut states = Vec::new();
    for (number, (name, at)) in positions::of(&graph).into_iter().enumerate() {
        let node = &graph.nodes[number];
        let markup = std::mem::take(&mut parts[&Part::Node(number)]);
        states.push(State { name, at, is_start: node.is_start, is_final: node.is_final, markup });
    }
    let mut arrows = indexmap::IndexMap::new();
    for ([from, to], fields) in machine.transitions() {
        let arrow = arrows.entry([from, to]).or_insert_with(|| Arrow {
            from: states[from].name.clone(),
            to: states[to].name.clone(),
            rows: Vec::new(),
            markup: std::mem::take(&mut parts[&Part::Edge { from, to }]),
        });
        arrow.rows.push(fields);
    }
    Ok(Diagram { states, arrows: arrows.into_values().collect(), fields: machine.field_names() })
}

/// All states stay where they are.
pub fn change(
    bench: &mut Bench,
    text: &MachineText,
    known: &Positions,
    change: &Change,
) -> Outcome<Drawn> {
    let mut machine = read(bench, text)?;
    let mut positions = positions::of(&pinned_graph(&machine, known));
    if known.is_empty() && matches!(change, Change::NumberStates) {
        positions.clear();
    }
    apply(change, &mut machine, &mut positions).map_err(Stop::Refused)?;
    let positions = positions::of(&pinned_graph(&machine, &positions));
    let changed = machine.faithful_text().map_err(Stop::Refused)?;
    Ok(Drawn { text: with_comments_of(bench.text(text.file), &changed), positions })
}

fn apply(
    change: &Change,
    machine: &mut AnyMachine,
    positions: &mut Positions,
) -> Result<(), Refusal> {
    let states = machine.control().states.clone();
    let number =
        |name: &String| states.get_index_of(name).ok_or(format!("there is no state {name}"));
    match change {
        Change::AddState { at } => {
            let name = machine.add_state();
            positions.extend(at.map(|at| (name, at)));
        }
        Change::RenameState { state, name } => {
            let renamed = number(state)?;
            machine.rename_state(renamed, name.trim())?;
            let (called, _) = &mut positions[renamed];
            *called = name.trim().to_owned();
        }
        Change::NumberStates => {
            machine.number_states();
            for ((old, _), new) in positions.iter_mut().zip(&machine.control().states) {
                old.clone_from(new);
            }
        }
        Change::DeleteState { state } => machine.delete_state(number(state)?),
        Change::SetStart { state, on } => machine.set_start(number(state)?, *on)?,
        Change::SetFinal { state, on } => machine.set_final(number(state)?, *on)?,
        Change::SetArrow { from, to, rows } => {
            machine.set_transitions([number(from)?, number(to)?], rows)?;
        }
    }
    Ok(())
}
