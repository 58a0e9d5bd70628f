//! Running a machine on each word of a list.

use super::given::Given;
use super::{run, turing};
use crate::formal::automata::configurations::{self, Configuration};
use crate::formal::automata::decide::{Verdict, decide};
use crate::formal::automata::machine::Machine;
use crate::formal::automata::turing::TuringMachine;
use crate::formal::automata::turing::run::{End, Runner};
use crate::source::{FileId, brief};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status};
use crate::workbench::question::Word;
use crate::workbench::splitting;
use crate::workbench::verdicts::{self, Judgement};
use crate::workbench::wording::{as_one_word, joined};

const LONGEST_RESULT: usize = 200;

pub fn answer(bench: &mut Bench, given: &Given, file: FileId) -> Outcome {
    let lines = verdicts::lines_of(bench, file);
    if bench.shows_steps {
        verdicts::show_each(bench, &lines, |bench, line| match &given.turing {
            Some(machine) => Ok(turing::run(bench, machine.clone(), line)),
            None => run::show(bench, &given.machine, &Word::Typed(line.into())),
        })?;
    }
    verdicts::show(bench, &lines, |bench, index| match &given.turing {
        Some(machine) => by_turing_machine(bench, machine.clone(), &lines[index]),
        None => by_machine(bench, &given.machine, &lines[index]),
    })
}

fn by_machine(bench: &mut Bench, machine: &Machine, line: &str) -> Outcome<Judgement> {
    let word = splitting::for_machine(bench, &Word::Typed(line.into()), machine)?;
    let moves = match decide(machine, &word, &bench.budget)? {
        Verdict::Rejected { read, .. } => return Ok(Judgement::rejected_at(read, word.len())),
        Verdict::Accepted(_) if !machine.is_transducer => return Ok(Judgement::accepted()),
        Verdict::Accepted(moves) => moves,
    };
    let mut last = Configuration::first_of_run(machine, &word, &moves);
    for transition in moves {
        last.take(&machine.transitions[transition]);
    }
    let (outputs, is_all) = run::distinct_outputs(configurations::outputs(machine, &word, last));
    let mut shown = joined(outputs.iter().map(|output| or_epsilon(output)), ", ");
    if !is_all {
        shown += ", …";
    }
    Ok(Judgement {
        status: Status::Yes,
        remark: format!("output: {}", brief(&shown, LONGEST_RESULT)),
    })
}

fn by_turing_machine(
    bench: &mut Bench,
    mut machine: TuringMachine,
    line: &str,
) -> Outcome<Judgement> {
    let word = turing::symbols_of(bench, &mut machine, line);
    let run = Runner::new(&machine).run(&word, 0, &bench.budget);
    if let End::Stopped(limit) = run.end {
        return Err(limit.into());
    }
    let content =
        Vec::from_iter(run.last.tapes[0].content().into_iter().map(|symbol| machine.name(symbol)));
    let remark = format!("tape: {}", brief(or_epsilon(&as_one_word(&content)), LONGEST_RESULT));
    Ok(Judgement { status: turing::status_of(run.end), remark })
}

fn or_epsilon(text: &str) -> &str {
    if text.is_empty() { "ε" } else { text }
}
