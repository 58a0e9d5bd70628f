//! Questions about a machine or a regular expression.

pub mod canvas;
mod combine;
mod elimination;
pub(super) mod given;
pub(super) mod language;
mod lists;
pub(super) mod properties;
mod pushdown;
pub mod replay;
mod run;
mod show;
mod transform;
mod turing;

use self::given::{Beside, Given};
use super::bench::Bench;
use super::machines::export;
use super::outcome::Outcome;
use super::question::{AutomatonQuestion, MachineText, Word};

pub fn answer(bench: &mut Bench, text: &MachineText, question: &AutomatonQuestion) -> Outcome {
    use AutomatonQuestion::*;
    let beside = match question {
        RunEach(file) => Beside::Word(&Word::InFile(*file)),
        Run(word) => Beside::Word(word),
        Combine(operation) => operation.other().map_or(Beside::Nothing, Beside::Text),
        _ => Beside::Nothing,
    };
    let given = Given::read(bench, text, beside)?;
    if let Some(machine) = &given.turing {
        match question {
            Show if !bench.exports_machines => return Ok(turing::show(bench, &given, machine)),
            Show | Jflap => return turing::export(bench, machine),
            Run(word) => {
                let text = bench.text_of(word).to_owned();
                return Ok(turing::run(bench, machine.clone(), &text));
            }
            Words { max_length } => return Ok(turing::list(bench, machine, *max_length)),
            _ => {}
        }
    }
    match question {
        Show if bench.exports_machines => export(bench, &given.machine),
        Show => Ok(show::show(bench, &given)),
        Transform(form) => transform::to_form(bench, &given, *form),
        Expression { order, by_equations } => {
            elimination::show(bench, &given, order, *by_equations)
        }
        Grammar if given.finite().is_err() => pushdown::to_grammar(bench, &given),
        Accepting(acceptance) => pushdown::with_acceptance(bench, &given, *acceptance),
        Grammar => transform::to_grammar(bench, &given),
        Jflap => export(bench, &given.machine),
        Combine(operation) => combine::show(bench, &given, operation),
        Run(word) => run::show(bench, &given.machine, word),
        RunEach(file) => lists::answer(bench, &given, *file),
        Words { max_length } => language::list(bench, &given.machine, *max_length),
        Ambiguity => language::ambiguity(bench, &given),
    }
}
