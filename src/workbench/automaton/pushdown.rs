//! A pushdown automaton as a grammar, or with the other way of accepting.

use super::given::Given;
use crate::formal::automata::machine::{Acceptance, Machine};
use crate::formal::automata::triples::{self, Triples};
use crate::render::Table;
use crate::workbench::bench::Bench;
use crate::workbench::machines::{drawing, present_grammar, present_machine};
use crate::workbench::outcome::Outcome;

pub fn to_grammar(bench: &mut Bench, given: &Given) -> Outcome {
    let machine = given.acceptor()?.in_textbook_form(&bench.budget)?;
    let triples = triples::grammar(&machine, &bench.budget)?;
    if bench.shows_steps {
        let document = &mut bench.document;
        if !given.machine.has_textbook_form() {
            document.heading("It accepts by empty stack, and each move pops one symbol");
            document.graph(|| drawing(&machine));
            document.verbatim(machine.to_string());
        }
        document.heading("The productions of each move");
        document.say(
            "<p,X,q> derives what the machine reads from p to q while it takes X off the stack. \
             Triples that take part in no word are left out.",
        );
        document.table(origins(&machine, &triples));
    }
    bench.start_result();
    present_grammar(bench, &triples.grammar)
}

fn origins(machine: &Machine, Triples { grammar, origins }: &Triples) -> Table {
    let mut by_move = vec![Vec::new(); machine.transitions.len()];
    let mut of_start = Vec::new();
    for ((id, _), origin) in grammar.productions().zip(origins) {
        origin
            .map_or(&mut of_start, |number| &mut by_move[number])
            .push(grammar.spell_production(id));
    }
    let mut table = Table::new(["move", "productions"]);
    table.row(["the start".to_owned(), of_start.join("\n")]);
    for (transition, productions) in machine.transitions.iter().zip(by_move) {
        table.row([machine.spell_transition(transition), productions.join("\n")]);
    }
    table
}

pub fn with_acceptance(bench: &mut Bench, given: &Given, wanted: Acceptance) -> Outcome {
    if given.machine.stack.is_none() {
        return Err(given.refusal("a pushdown automaton"));
    }
    if bench.shows_steps {
        bench.document.say(match wanted {
            _ if wanted == given.machine.acceptance() => "It accepts in that way already.",
            Acceptance::FinalState => {
                "A new start state puts the old stack on a new bottom symbol. \
                 Any state that finds that symbol on top can go to a new final state."
            }
            Acceptance::EmptyStack => {
                "A new start state puts the old stack on a new bottom symbol, so that it is never empty by chance. \
                 Each final state can go to a new state, which pops everything."
            }
        });
    }
    let result = given.machine.accepting_by(wanted, &bench.budget)?;
    present_machine(bench, &result)
}
