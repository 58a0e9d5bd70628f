//! The pilot graph of a machine net, with its ELR(1) conflicts.

mod view;

use self::view::{closure_table, net_data, net_drawing, net_table, pilot_drawing, state_data};
pub use self::view::{spell_candidate, state_name};
use serde_json::Value;

use super::conflicts::{self, Cell, Explain, Explanation};
use crate::formal::definition::Definition;
use crate::formal::lr::paths::Paths;
use crate::formal::net::conflicts::{Action, Conflict, Kind};
use crate::formal::net::pilot::Pilot;
use crate::formal::{Grammar, Nonterminal, Symbol, Terminal};
use crate::source::count;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;

/// A larger pilot is listed, without its closures.
const MOST_IN_A_TABLE: usize = 200;

pub fn show(bench: &mut Bench, definition: &Definition) -> Outcome {
    let pilot = Pilot::of(definition, &bench.budget)?;
    let conflicts = Vec::from_iter(pilot.conflicts());
    let document = &mut bench.document;

    document.heading("The machine net");
    document.graph(|| net_drawing(&pilot));
    document.table(net_table(&pilot));
    if bench.shows_steps && pilot.states.len() <= MOST_IN_A_TABLE {
        document.heading("The closures");
        document.table(closure_table(&pilot));
        document.end_steps();
    }
    document.heading("The pilot");
    document.graph(|| pilot_drawing(&pilot, &conflicts));
    document.for_people(|document| {
        if pilot.states.len() <= MOST_IN_A_TABLE {
            document.table(view::pilot_table(&pilot, &conflicts));
        } else {
            document.verbatim(view::pilot_listing(&pilot));
        }
    });

    document
        .set("net", || Value::from_iter(pilot.net.states().map(|state| net_data(&pilot, state))));
    document.set("states", || {
        Value::from_iter(pilot.states.iter().map(|state| state_data(&pilot, state)))
    });
    let class = format!("ELR(1) ({})", count(pilot.states.len(), "m-state"));
    Ok(conflicts::conclude(document, &PilotExplainer::new(&pilot), &conflicts, &class))
}

/// A pilot without conflicts.
pub fn pilot_for_parser(bench: &Bench, definition: &Definition) -> Outcome<Pilot> {
    let pilot = Pilot::of(definition, &bench.budget)?;
    let Some(conflict) = pilot.conflicts().next() else { return Ok(pilot) };
    Err(conflicts::refusal(&PilotExplainer::new(&pilot), &conflict, "ELR(1)"))
}

pub fn summary(grammar: &Grammar, conflict: &Conflict) -> String {
    cell(conflict).summary(grammar)
}

fn cell(conflict: &Conflict) -> Cell {
    let is_shift = |action: &Action| matches!(action, Action::Shift { .. });
    let kind = match &conflict.kind {
        Kind::Actions(actions) if actions.iter().any(is_shift) => "shift/reduce",
        Kind::Actions(_) => "reduce/reduce",
        Kind::Convergence { .. } => "convergence",
    };
    Cell {
        kind,
        row: conflict.state.into(),
        row_in_words: state_name(conflict.state),
        lookahead: vec![conflict.lookahead],
    }
}

struct PilotExplainer<'a> {
    pilot: &'a Pilot,
    paths: Paths<'a>,
}

impl<'a> PilotExplainer<'a> {
    fn new(pilot: &'a Pilot) -> Self {
        PilotExplainer { pilot, paths: pilot.paths() }
    }

    fn arc(&self, from: Nonterminal, symbol: Symbol, to: Nonterminal) -> String {
        let grammar = self.grammar();
        format!("{} -{}-> {}", grammar.name(from), grammar.spell(symbol), grammar.name(to))
    }

    fn action(&self, action: Action, lookahead: Terminal) -> String {
        let grammar = self.grammar();
        match action {
            Action::Shift { from, to } => {
                format!("shift   {}", self.arc(from, lookahead.into(), to))
            }
            Action::Reduce(state) => {
                format!(
                    "reduce  to {}, which can end in {}",
                    grammar.name(self.pilot.net.owner(state)),
                    grammar.name(state)
                )
            }
            Action::Accept => "accept".to_owned(),
        }
    }
}

impl Explain for PilotExplainer<'_> {
    type Conflict = Conflict;

    fn grammar(&self) -> &Grammar {
        &self.pilot.net.grammar
    }

    fn explain(&self, conflict: &Conflict) -> Explanation {
        let (choices, why) = match conflict.kind {
            Kind::Actions(ref actions) => (
                actions.iter().map(|&action| self.action(action, conflict.lookahead)).collect(),
                String::new(),
            ),
            Kind::Convergence { ref sources, symbol, target } => {
                let owner = self.grammar().name(self.pilot.net.owner(target));
                let why =
                    format!("where {owner} ends, the parser cannot tell where it has begun; ");
                (sources.iter().map(|&from| self.arc(from, symbol, target)).collect(), why)
            }
        };
        Explanation {
            cell: cell(conflict),
            choices,
            mend: why + "`ambiguity` looks for a word with two trees",
        }
    }

    fn input(&self, conflict: &Conflict) -> Option<Vec<Terminal>> {
        conflict.reaching_input(&self.paths)
    }
}
