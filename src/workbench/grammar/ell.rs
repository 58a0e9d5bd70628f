//! The machine net of an EBNF grammar, with its guide sets and its ELL(1) conflicts.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::conflicts::{self, Cell, Explain, Explanation};
use crate::formal::definition::Definition;
use crate::formal::ll::conflicts::Explainer;
use crate::formal::ll::table::{Conflict, LlTable};
use crate::formal::lookahead::Lookaheads;
use crate::formal::net::machines::{Net, Way};
use crate::formal::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use crate::render::{Graph, Node, Table};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::Outcome;
use crate::workbench::wording::{set_data, spell_set};

struct State {
    own: Nonterminal,
    is_initial: bool,
    ways: Vec<GuidedWay>,
}

struct GuidedWay {
    way: Way,
    guide: Lookaheads,
    is_contested: bool,
}

pub fn show(bench: &mut Bench, definition: &Definition) -> Outcome {
    let net = Net::of(definition, &bench.budget)?;
    let grammar = &net.grammar;
    let table = LlTable::of(grammar, 1, &bench.budget)?;
    let conflicts = Vec::from_iter(table.conflicts());
    let contested =
        FxHashSet::from_iter(conflicts.iter().flat_map(|conflict| &conflict.productions));
    let mut states = Vec::new();
    for machine in &net.machines {
        for &own in machine {
            let mut ways = Vec::new();
            for id in grammar.alternatives(own) {
                let guide = table.sets.guide(grammar.production(*id), &bench.budget)?;
                ways.push(GuidedWay {
                    way: net.way(*id),
                    guide,
                    is_contested: contested.contains(id),
                });
            }
            states.push(State { own, is_initial: own == machine[0], ways });
        }
    }

    let document = &mut bench.document;
    document.graph(|| drawing(&net, &states));
    document.table(guide_table(grammar, &states));
    document
        .set("states", || Value::from_iter(states.iter().map(|state| state_data(grammar, state))));
    let explainer =
        NetExplainer { net: &net, analysis: Explainer::new(grammar, &table, &bench.budget) };
    Ok(conflicts::conclude(document, &explainer, &conflicts, "ELL(1)"))
}

/// The guide sets of a net that has no conflicts.
pub fn table_for_parser(bench: &Bench, net: &Net) -> Outcome<LlTable> {
    let table = LlTable::of(&net.grammar, 1, &bench.budget)?;
    let Some(conflict) = table.conflicts().next() else { return Ok(table) };
    let analysis = Explainer::new(&net.grammar, &table, &bench.budget);
    Err(conflicts::refusal(&NetExplainer { net, analysis }, &conflict, "ELL(1)"))
}

/// An arc that calls another machine shows its guide set.
fn drawing(net: &Net, states: &[State]) -> Graph {
    let grammar = &net.grammar;
    let mut graph = Graph::default();
    for state in states {
        graph.nodes.push(Node {
            label: grammar.name(state.own).into(),
            is_round: true,
            is_start: state.is_initial,
            is_final: state.ways.iter().any(|each| matches!(each.way, Way::Exit)),
            is_marked: state.ways.iter().any(|each| each.is_contested),
        });
        for GuidedWay { way, guide, .. } in &state.ways {
            let Way::Arc { symbol, to } = *way else { continue };
            let label = match symbol {
                Symbol::Terminal(_) => grammar.spell(symbol).into_owned(),
                Symbol::Nonterminal(_) => {
                    format!("{} {}", grammar.spell(symbol), spell_set(grammar, guide))
                }
            };
            graph.connect(net.number(state.own), net.number(to), label);
        }
    }
    graph
}

fn guide_table(grammar: &Grammar, states: &[State]) -> Table {
    let mut table = Table::new(["state", "arc", "to", "guide set"]);
    for state in states {
        for GuidedWay { way, guide, is_contested } in &state.ways {
            if *is_contested {
                table.mark_in_next_row(table.header.len() - 1);
            }
            let from = grammar.name(state.own);
            let guide = spell_set(grammar, guide);
            match *way {
                Way::Arc { symbol, to } => {
                    table.row([from, &grammar.spell(symbol), grammar.name(to), &guide])
                }
                Way::Exit => table.row([from, "end", "", &guide]),
            }
        }
    }
    table
}

fn state_data(grammar: &Grammar, state: &State) -> Value {
    let arcs = state.ways.iter().map(|GuidedWay { way, guide, .. }| {
        let guide = set_data(grammar, guide);
        match *way {
            Way::Arc { symbol, to } => {
                json!({ "symbol": grammar.spell(symbol), "to": grammar.name(to), "guide": guide })
            }
            Way::Exit => json!({ "symbol": null, "to": null, "guide": guide }),
        }
    });
    json!({ "name": grammar.name(state.own), "arcs": Value::from_iter(arcs) })
}

pub fn summary(net: &Net, conflict: &Conflict) -> String {
    cell(net, conflict).summary(&net.grammar)
}

fn cell(net: &Net, conflict: &Conflict) -> Cell {
    let state = net.grammar.name(conflict.nonterminal);
    let lookahead = conflict.lookahead.clone();
    Cell { kind: "guide set", row: state.into(), row_in_words: format!("state {state}"), lookahead }
}

struct NetExplainer<'a> {
    net: &'a Net,
    analysis: Explainer<'a>,
}

impl Explain for NetExplainer<'_> {
    type Conflict = Conflict;

    fn grammar(&self) -> &Grammar {
        &self.net.grammar
    }

    fn explain(&self, conflict: &Conflict) -> Explanation {
        let grammar = self.grammar();
        let owner = grammar.name(self.net.owner(conflict.nonterminal));
        let choice = |&id: &ProductionId| match self.net.way(id) {
            Way::Arc { symbol, to } => {
                format!("take the arc {} to {}", grammar.spell(symbol), grammar.name(to))
            }
            Way::Exit => format!("end {owner}"),
        };
        let mend = "`transform --to ll1` removes left recursion and substitutes; \
            a machine is factored already";
        let choices = conflict.productions.iter().map(choice).collect();
        Explanation { cell: cell(self.net, conflict), choices, mend: mend.to_owned() }
    }

    fn input(&self, conflict: &Conflict) -> Option<Vec<Terminal>> {
        self.analysis.reaching_input(conflict)
    }
}
