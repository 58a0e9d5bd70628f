//! The operations on languages.

use super::given::{Beside, Given};
use crate::formal::Automaton;
use crate::formal::automata::product::Product;
use crate::workbench::bench::Bench;
use crate::workbench::machines::{present_automaton, transition_table};
use crate::workbench::outcome::Outcome;
use crate::workbench::question::Operation;

pub fn show(bench: &mut Bench, given: &Given, operation: &Operation) -> Outcome {
    let first = &given.finite()?;
    let second = &match operation.other() {
        Some(other) => Given::read(bench, other, Beside::Machine(&given.machine))?.finite()?,
        None => Automaton::default(),
    };
    let result = match operation {
        Operation::Complement => first.complement(&bench.budget)?,
        Operation::Star => first.star(),
        Operation::Reverse => first.reversed(),
        Operation::Power(exponent) => {
            Automaton::concatenation(std::iter::repeat_n(first, *exponent), &bench.budget)?
        }
        Operation::Union(_) => first.union(second),
        Operation::Concatenation(_) => Automaton::concatenation([first, second], &bench.budget)?,
        Operation::Intersection(_) => product(bench, first, second, |a, b| a && b)?,
        Operation::Difference(_) => product(bench, first, second, |a, b| a && !b)?,
    };
    if bench.shows_steps {
        bench.document.say(how(operation));
    }
    present_automaton(bench, &result)
}

fn product(
    bench: &mut Bench,
    first: &Automaton,
    second: &Automaton,
    is_final: fn(bool, bool) -> bool,
) -> Outcome<Automaton> {
    let first = first.determinised(&bench.budget)?;
    let second = second.determinised(&bench.budget)?;
    if bench.shows_steps {
        bench.document.heading("The first, deterministic");
        bench.document.table(transition_table(&first));
        bench.document.heading("The second, deterministic");
        bench.document.table(transition_table(&second));
    }
    Ok(Product::of(&first, &second, is_final, &bench.budget)?.named())
}

fn how(operation: &Operation) -> &'static str {
    match operation {
        Operation::Complement => {
            "Make it deterministic and complete, and swap final and other states."
        }
        Operation::Star => {
            "A new start state, which is final, leads by ε into the machine, \
             and each final state leads by ε back."
        }
        Operation::Reverse => "Turn each arc round, and swap start and final states.",
        Operation::Power(_) => "Each copy's final states lead by ε to the start of the next.",
        Operation::Union(_) => "A new start state leads by ε into each machine.",
        Operation::Concatenation(_) => {
            "The first machine's final states lead by ε to the start of the second."
        }
        Operation::Intersection(_) | Operation::Difference(_) => {
            "A state is a pair of states, and both machines move at once."
        }
    }
}
