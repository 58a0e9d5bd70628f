//! The scanner of an attribute grammar, as a table and a drawing.

use std::collections::BTreeSet;

use crate::formal::automata::expression::Expression;
use crate::formal::automata::scanner::{FIRST_STATE, OTHER_CLASS, State};
use crate::generate::attributes::{Cutter, Specification};
use crate::render::{Document, Graph, Node, Table};
use crate::source::brief;
use crate::workbench::wording::visible;

const WIDEST_CLASS: usize = 40;

pub fn show(document: &mut Document, specification: &Specification, cutter: &Cutter) {
    let mut table = Table::new(["state", "finds", "moves"]);
    let mut graph = Graph::default();
    for (number, state) in cutter.scanner.states.iter().enumerate() {
        let found = match state.pattern.map(|pattern| cutter.terminals[pattern]) {
            Some(Some(terminal)) => specification.grammar().spell(terminal).into_owned(),
            Some(None) => "skip".to_owned(),
            None => String::new(),
        };
        let moves = moves(cutter, state);
        let spelt =
            Vec::from_iter(moves.iter().map(|(label, target)| format!("{label} → {target}")));
        graph.nodes.push(Node {
            label: format!("{number} {found}").trim_end().to_owned(),
            is_round: true,
            is_start: number == FIRST_STATE,
            is_final: state.pattern.is_some(),
            is_marked: false,
        });
        for (label, target) in moves {
            graph.connect(number, target, label);
        }
        table.row([number.to_string(), found, spelt.join("\n")]);
    }
    document.heading("The scanner, a minimal automaton");
    document.graph(|| graph);
    document.table(table);
}

/// Each target, with the characters that lead to it.
fn moves(cutter: &Cutter, state: &State) -> Vec<(String, usize)> {
    let targets = BTreeSet::from_iter(state.next.iter().flatten().copied());
    let label = |target: usize| {
        let takes_others = state.next[OTHER_CLASS] == Some(target);
        let is_named =
            |&(_, &class): &(&char, &usize)| (state.next[class] == Some(target)) != takes_others;
        let named = Vec::from_iter(cutter.scanner.classes.iter().filter(is_named).map(|(&c, _)| c));
        let text = spell_characters(&named);
        let text = match (takes_others, named.is_empty()) {
            (true, true) => "any".to_owned(),
            (true, false) => format!("not {text}"),
            (false, _) => text,
        };
        visible(&brief(&text, WIDEST_CLASS))
    };
    targets.into_iter().map(|target| (label(target), target)).collect()
}

fn spell_characters(characters: &[char]) -> String {
    if characters.len() > 1 && characters.iter().all(|c| c.is_whitespace()) {
        return "white space".to_owned();
    }
    Expression::choice(characters.iter().map(|c| Expression::letter(&c.to_string()))).to_string()
}
