//! Running a machine on a word.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use crate::formal::Automaton;
use crate::formal::automata::configurations::{self, Configuration, Outputs};
use crate::formal::automata::decide::{Verdict, decide};
use crate::formal::automata::machine::Machine;
use crate::render::{Document, Table, Tree, TreeNode};
use crate::source::count;
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status};
use crate::workbench::question::Word;
use crate::workbench::splitting;
use crate::workbench::wording::{as_one_word, braced, spaced};

/// How much of a word, a stack or an output a configuration shows.
const MOST_SYMBOLS: usize = 30;
const MOST_ROWS: usize = 200;
const MOST_ROWS_OF_STEPS: usize = 5000;
const MOST_OUTPUTS: usize = 20;
/// The tree of all runs stops when its configurations hold about so many symbols.
const ROOM_OF_THE_TREE: usize = 10_000;

pub fn show(bench: &mut Bench, machine: &Machine, word: &Word) -> Outcome {
    let word = splitting::for_machine(bench, word, machine)?;
    let verdict = decide(machine, &word, &bench.budget)?;

    let document = &mut bench.document;
    if bench.shows_steps {
        match machine.automaton() {
            Some(automaton) if !machine.is_transducer => show_sets(document, &automaton, &word),
            _ => show_all_runs(document, machine, &word),
        }
        document.end_steps();
    }
    document.set("accepted", || matches!(verdict, Verdict::Accepted(_)));
    match verdict {
        Verdict::Rejected { read, states } => {
            show_rejection(document, machine, &word, read, &states);
            Ok(Status::No)
        }
        Verdict::Accepted(moves) => {
            let most_rows = if bench.shows_steps { MOST_ROWS_OF_STEPS } else { MOST_ROWS };
            let last = show_run(document, machine, &word, &moves, most_rows);
            if machine.is_transducer {
                show_outputs(document, configurations::outputs(machine, &word, last));
            }
            Ok(Status::Yes)
        }
    }
}

fn show_rejection(
    document: &mut Document,
    machine: &Machine,
    word: &[String],
    read: usize,
    states: &BTreeSet<usize>,
) {
    document.say(rejection(machine, word, read, states));
    document.set("position", || read + 1);
    if machine.is_transducer {
        document.set("outputs", Vec::<String>::new);
    }
}

pub fn rejection(
    machine: &Machine,
    word: &[String],
    read: usize,
    states: &BTreeSet<usize>,
) -> String {
    let states = braced(states.iter().map(|&state| &machine.states[state]));
    let why = match word.get(read) {
        Some(letter) => format!("no run gets past symbol {}, `{letter}`. Before it", read + 1),
        None => "the whole word is read, and no run accepts. At its end".to_owned(),
    };
    format!("Rejected: {why} the machine can be in {states}.")
}

/// Gives the last configuration.
fn show_run<'a>(
    document: &mut Document,
    machine: &'a Machine,
    word: &[String],
    moves: &[usize],
    most_rows: usize,
) -> Configuration<'a> {
    let mut table = Table::new(["state", "input"]);
    if machine.stack.is_some() {
        table.header.push("stack, top first".into());
    }
    if machine.is_transducer {
        table.header.push("output".into());
    }
    let mut configuration = Configuration::first_of_run(machine, word, moves);
    table.row(fields(machine, word, &configuration));
    for (index, &transition) in moves.iter().enumerate() {
        configuration.take(&machine.transitions[transition]);
        if index < most_rows {
            table.row(fields(machine, word, &configuration));
        }
    }
    let mut sentence = format!("Accepted in {}", count(moves.len(), "move"));
    if moves.len() > most_rows {
        sentence += &format!(", of which {most_rows} are shown");
    }
    document.say(sentence + ".");
    document.set("moves", || moves.len());
    document.set("configurations", || table.rows.clone());
    document.table(table);
    configuration
}

fn fields(machine: &Machine, word: &[String], configuration: &Configuration) -> Vec<String> {
    let state = machine.states[configuration.state].clone();
    let mut fields = vec![state, cut(word[configuration.position..].iter())];
    if machine.stack.is_some() {
        fields.push(cut(configuration.stack.iter().rev()));
    }
    if machine.is_transducer {
        fields.push(cut(configuration.output.iter()));
    }
    fields
}

fn cut<S: AsRef<str>>(symbols: impl ExactSizeIterator<Item = S>) -> String {
    let more = if symbols.len() > MOST_SYMBOLS { " …" } else { "" };
    spaced(symbols.take(MOST_SYMBOLS)) + more
}

/// The first few, and whether they are all.
pub fn distinct_outputs(Outputs { found, is_all }: Outputs) -> (IndexSet<String>, bool) {
    let mut outputs: IndexSet<String> = found.iter().map(|output| as_one_word(output)).collect();
    let is_all = is_all && outputs.len() <= MOST_OUTPUTS;
    outputs.truncate(MOST_OUTPUTS);
    (outputs, is_all)
}

fn show_outputs(document: &mut Document, outputs: Outputs) {
    let (outputs, is_all) = distinct_outputs(outputs);
    let line =
        |output: &String| format!("output: {}\n", if output.is_empty() { "ε" } else { output });
    document.verbatim(String::from_iter(outputs.iter().map(line)));
    if !is_all {
        document.say("There may be more outputs: these are from the shortest runs.");
    }
    document.set("outputs", || Vec::from_iter(outputs));
    document.set("all_outputs", || is_all);
}

/// Every way that a finite automaton can go.
fn show_sets(document: &mut Document, automaton: &Automaton, word: &[String]) {
    let letters = word.iter().map(String::as_str);
    let sets = automaton.simulate(letters.clone());
    let mut table = Table::new(["after", "it can be in"]);
    for (letter, set) in [""].into_iter().chain(letters).zip(sets).take(MOST_ROWS_OF_STEPS) {
        table.row([letter, &automaton.set_name(&set)]);
    }
    document.table(table);
}

/// Every way that any other machine can go, as a tree.
fn show_all_runs(document: &mut Document, machine: &Machine, word: &[String]) {
    let reached = configurations::explore(machine, word, ROOM_OF_THE_TREE);
    let mut tree = Tree::default();
    let mut root = None;
    if machine.starts.len() > 1 {
        root = Some(tree.add(None, TreeNode::labelled("start")));
    }
    let first = tree.nodes.len();
    for (configuration, before) in &reached.configurations {
        let mut node =
            TreeNode::labelled(format!("({})", fields(machine, word, configuration).join(", ")));
        node.is_marked = configuration.accepts(machine, word);
        tree.add(before.map(|before| first + before).or(root), node);
    }
    document.tree(tree);
    if !reached.is_all {
        document.say("These are the configurations nearest to the start. The verdict covers all.");
    }
}
