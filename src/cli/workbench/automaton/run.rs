//! `automaton run`.

use super::super::{Bench, Outcome, Word, braced, spaced, verdict};
use crate::formal::automata::machine::Machine;
use crate::formal::automata::run::{self, Configuration, Verdict};
use crate::render::{Table, Tree, TreeNode};
use crate::source::count;

/// How much of a word, a stack or an output a configuration shows.
const MOST_SYMBOLS: usize = 30;
/// How many moves or configurations are shown without `--steps`, and with it.
const MOST_ROWS: [usize; 2] = [200, 5000];
const MOST_OUTPUTS: usize = 20;

fn cut<S: AsRef<str>>(symbols: impl ExactSizeIterator<Item = S>) -> String {
    let more = if symbols.len() > MOST_SYMBOLS { " …" } else { "" };
    spaced(symbols.take(MOST_SYMBOLS)) + more
}

fn fields(machine: &Machine, word: &[String], configuration: &Configuration) -> Vec<String> {
    let stack = machine.stack.as_ref().map(|_| cut(configuration.stack.iter().rev()));
    let output = machine.is_transducer.then(|| cut(configuration.output.iter()));
    [machine.states[configuration.state].clone(), cut(word[configuration.position..].iter())]
        .into_iter()
        .chain(stack)
        .chain(output)
        .collect()
}

/// An output is written as one word, unless some of its symbols are longer than a character.
fn joined(output: &[&str]) -> String {
    output.join(if output.iter().all(|symbol| symbol.chars().count() == 1) { "" } else { " " })
}

pub fn run(bench: &mut Bench, machine: &Machine, word: &Word) -> Outcome {
    let mut word = bench.letters(word, &machine.alphabet().into_iter().collect::<Vec<_>>())?;
    word.extend(machine.end_marker.clone().filter(|marker| word.last() != Some(marker)));
    let (decided, most_rows) =
        (run::decide(machine, &word, &bench.budget)?, MOST_ROWS[usize::from(bench.common.steps)]);
    bench.common.steps.then(|| all_runs(bench, machine, &word));
    let document = &mut bench.document;
    document.end_steps();
    document.set("accepted", || matches!(decided, Verdict::Accepted(_)));
    let moves = match decided {
        Verdict::Accepted(moves) => moves,
        Verdict::Rejected(position, states) => {
            let states = braced(states.iter().map(|&state| &machine.states[state]));
            document.say(match word.get(position) {
                Some(letter) => format!("Rejected: no run gets past symbol {}, `{letter}`. Before it the machine can be in {states}.", position + 1),
                None => format!("Rejected: the whole word is read, and no run accepts. At its end the machine can be in {states}."),
            });
            document.set("position", || position + 1);
            machine.is_transducer.then(|| document.set("outputs", Vec::<String>::new));
            return Ok(verdict(false));
        }
    };

    let first = moves.first().map(|&first| machine.transitions[first].from);
    let accepting = machine
        .starts
        .iter()
        .copied()
        .find(|&start| Configuration::initial(machine, start).accepts(machine, &word));
    let mut configuration = Configuration::initial(machine, first.or(accepting).unwrap_or(0));
    let header = ["state", "input"]
        .into_iter()
        .chain(machine.stack.as_ref().map(|_| "stack, top first"))
        .chain(machine.is_transducer.then_some("output"));
    let mut table = Table::new(header).with([fields(machine, &word, &configuration)]);
    for &transition in &moves {
        configuration.take(&machine.transitions[transition]);
        (table.rows.len() <= most_rows).then(|| table.row(fields(machine, &word, &configuration)));
    }
    document.say(format!(
        "Accepted in {}{}.",
        count(moves.len(), "move"),
        if moves.len() > most_rows {
            format!(", of which {most_rows} are shown")
        } else {
            String::new()
        }
    ));
    document.set("moves", || moves.len());
    document.set("configurations", || table.rows.clone());
    document.table(table);
    if machine.is_transducer {
        let is_deterministic = machine.starts.len() == 1
            && machine.rivals().is_none()
            && machine.transitions.iter().all(|transition| !transition.read.is_empty());
        let (reached, is_complete) = if is_deterministic {
            (Vec::new(), true)
        } else {
            run::explore(machine, &word, 5_000_000)
        };
        let finished =
            reached.iter().map(|found| &found.0).filter(|other| other.accepts(machine, &word));
        let mut outputs: indexmap::IndexSet<String> =
            finished.chain([&configuration]).map(|end| joined(&end.output)).collect();
        let is_complete = is_complete && outputs.len() <= MOST_OUTPUTS;
        outputs.truncate(MOST_OUTPUTS);
        document.verbatim(
            outputs
                .iter()
                .map(|output| format!("output: {}\n", if output.is_empty() { "ε" } else { output }))
                .collect::<String>(),
        );
        (!is_complete)
            .then(|| document.say("There may be more outputs: these are from the shortest runs."));
        document.set("outputs", || outputs.into_iter().collect::<Vec<_>>());
        document.set("all_outputs", || is_complete);
    }
    Ok(verdict(true))
}

/// Every way that the machine can go: sets of states for a finite automaton, and otherwise a tree.
fn all_runs(bench: &mut Bench, machine: &Machine, word: &[String]) {
    let document = &mut bench.document;
    if let Some(automaton) = machine.automaton().filter(|_| !machine.is_transducer) {
        let sets = automaton
            .simulate(word.iter().map(String::as_str))
            .zip([""].into_iter().chain(word.iter().map(String::as_str)));
        return document.table(
            Table::new(["after", "it can be in"]).with(
                sets.take(MOST_ROWS[1])
                    .map(|(set, letter)| [letter.to_owned(), automaton.set_name(&set)]),
            ),
        );
    }
    let ((reached, is_complete), mut tree) = (run::explore(machine, word, 10_000), Tree::default());
    let root = (machine.starts.len() > 1)
        .then(|| tree.add(None, TreeNode { label: "start".into(), ..TreeNode::default() }));
    for (configuration, via) in &reached {
        let node = TreeNode {
            label: format!("({})", fields(machine, word, configuration).join(", ")),
            is_marked: configuration.accepts(machine, word),
            ..TreeNode::default()
        };
        tree.add(via.map(|(before, _)| before + usize::from(root.is_some())).or(root), node);
    }
    document.tree(tree);
    (!is_complete).then(|| {
        document.say("These are the configurations nearest to the start. The verdict covers all.")
    });
}
