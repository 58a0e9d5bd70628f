//! A machine net and its pilot as drawings, tables and data.

use crate::formal::net::conflicts::Conflict;
use crate::formal::net::pilot::{Candidate, FIRST_STATE, MacroState, Pilot};
use crate::formal::{Nonterminal, Symbol};
use crate::render::{Graph, Node, Table};
use crate::workbench::wording::{braced, joined, lookahead_data};
use serde_json::{Map, Value, json};

/// What stands between the base of an m-state and its closure.
const DIVIDER: &str = "──";

pub fn state_name(number: usize) -> String {
    format!("I{number}")
}

pub fn net_drawing(pilot: &Pilot) -> Graph {
    let net = &pilot.net;
    let mut graph = Graph::default();
    for state in net.states() {
        graph.nodes.push(Node {
            label: net.grammar.name(state).into(),
            is_round: true,
            is_start: state == net.initial(net.owner(state)),
            is_final: pilot.is_final(state),
            is_marked: false,
        });
        for (symbol, to) in pilot.arcs(state) {
            graph.connect(net.number(state), net.number(to), net.grammar.spell(symbol));
        }
    }
    graph
}

pub fn net_table(pilot: &Pilot) -> Table {
    let net = &pilot.net;
    let grammar = &net.grammar;
    let mut table = Table::new(["state", "arcs"]);
    for state in net.states() {
        let start = if state == net.initial(net.owner(state)) { '→' } else { ' ' };
        let end = if pilot.is_final(state) { '*' } else { ' ' };
        let arc = |(symbol, to): (Symbol, Nonterminal)| {
            format!("{} → {}", grammar.spell(symbol), grammar.name(to))
        };
        table.row([
            format!("{start}{end} {}", grammar.name(state)),
            joined(pilot.arcs(state).map(arc), ", "),
        ]);
    }
    table
}

/// `1S {a, $}`, with a star if the state is final.
pub fn spell_candidate(pilot: &Pilot, candidate: &Candidate) -> String {
    let grammar = &pilot.net.grammar;
    let star = if pilot.is_final(candidate.state) { "*" } else { "" };
    let lookaheads = braced(candidate.lookaheads.iter().map(|terminal| grammar.spell(terminal)));
    format!("{}{star} {lookaheads}", grammar.name(candidate.state))
}

fn lines(pilot: &Pilot, candidates: &[Candidate]) -> String {
    joined(candidates.iter().map(|candidate| spell_candidate(pilot, candidate)), "\n")
}

/// Which arc has brought each machine into a closure.
pub fn closure_table(pilot: &Pilot) -> Table {
    let grammar = &pilot.net.grammar;
    let mut table = Table::new(["m-state", "gets", "because"]);
    for (number, state) in pilot.states.iter().enumerate() {
        for added in &state.closure {
            let callee = pilot.net.owner(added.state);
            let mut reasons = Vec::new();
            if number == FIRST_STATE && callee == grammar.start() {
                reasons.push("the parser starts here".to_owned());
            }
            for caller in state.candidates() {
                if let Some(to) = pilot.next(caller.state, callee.into()) {
                    let [from, callee, to] =
                        [caller.state, callee, to].map(|each| grammar.name(each));
                    reasons.push(format!("{from} calls {callee}, and goes on in {to}"));
                }
            }
            table.row([state_name(number), spell_candidate(pilot, added), reasons.join("\n")]);
        }
    }
    table
}

pub fn pilot_drawing(pilot: &Pilot, conflicts: &[Conflict]) -> Graph {
    let mut graph = Graph::default();
    for (number, state) in pilot.states.iter().enumerate() {
        let mut parts = vec![state_name(number), lines(pilot, &state.base)];
        if !state.closure.is_empty() {
            parts.extend([DIVIDER.to_owned(), lines(pilot, &state.closure)]);
        }
        parts.retain(|part| !part.is_empty());
        graph.nodes.push(Node {
            label: parts.join("\n"),
            is_start: number == FIRST_STATE,
            ..Node::default()
        });
        for transition in &state.transitions {
            graph.connect(number, transition.target, pilot.net.grammar.spell(transition.symbol));
        }
    }
    for conflict in conflicts {
        graph.nodes[conflict.state].is_marked = true;
    }
    graph
}

pub fn pilot_table(pilot: &Pilot, conflicts: &[Conflict]) -> Table {
    let mut table = Table::new(["m-state", "base", "closure", "moves"]);
    for (number, state) in pilot.states.iter().enumerate() {
        table.row([
            state_name(number),
            lines(pilot, &state.base),
            lines(pilot, &state.closure),
            joined(moves(pilot, state), "\n"),
        ]);
    }
    table.marked.extend(conflicts.iter().map(|conflict| (conflict.state, 0)));
    table
}

/// Each m-state with its base and its moves.
pub fn pilot_listing(pilot: &Pilot) -> String {
    let mut text = String::new();
    for (number, state) in pilot.states.iter().enumerate() {
        text += &format!("{}\n", state_name(number));
        for candidate in &state.base {
            text += &format!("    {}\n", spell_candidate(pilot, candidate));
        }
        if !state.transitions.is_empty() {
            text += &format!("  on {}\n", joined(moves(pilot, state), ", "));
        }
    }
    text
}

fn moves(pilot: &Pilot, state: &MacroState) -> impl Iterator<Item = String> {
    let grammar = &pilot.net.grammar;
    state
        .transitions
        .iter()
        .map(|each| format!("{} → {}", grammar.spell(each.symbol), state_name(each.target)))
}

pub fn net_data(pilot: &Pilot, state: Nonterminal) -> Value {
    let grammar = &pilot.net.grammar;
    let arcs = pilot
        .arcs(state)
        .map(|(symbol, to)| json!({ "symbol": grammar.spell(symbol), "to": grammar.name(to) }));
    json!({
        "name": grammar.name(state),
        "machine": grammar.name(pilot.net.owner(state)),
        "final": pilot.is_final(state),
        "arcs": Value::from_iter(arcs),
    })
}

pub fn state_data(pilot: &Pilot, state: &MacroState) -> Value {
    let grammar = &pilot.net.grammar;
    let candidate = |each: &Candidate| {
        let lookaheads =
            each.lookaheads.iter().map(|terminal| lookahead_data(grammar, &[terminal]));
        json!({ "state": grammar.name(each.state), "lookaheads": Value::from_iter(lookaheads) })
    };
    let moves = state
        .transitions
        .iter()
        .map(|each| (grammar.spell(each.symbol).into_owned(), each.target.into()));
    json!({
        "base": Value::from_iter(state.base.iter().map(candidate)),
        "closure": Value::from_iter(state.closure.iter().map(candidate)),
        "moves": Map::from_iter(moves),
    })
}
