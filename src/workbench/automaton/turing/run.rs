//! A Turing machine's run on a word, with its tapes at each step.

use crate::formal::automata::turing::run::{Configuration, End, Run, Runner, Tape};
use crate::formal::automata::turing::{TapeSymbol, TuringMachine};
use crate::formal::word;
use crate::render::{Document, Table, Tree, TreeNode};
use crate::source::{brief, count};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Status, limit_reached};
use crate::workbench::wording::{as_one_word, joined};

const MOST_ROWS: usize = 200;
const MOST_ROWS_OF_STEPS: usize = 5000;
const MOST_BRANCHES: usize = 300;
/// How many cells are shown on either side of a head.
const MOST_CELLS: usize = 30;
/// Of what a machine leaves on a tape, if it does not halt.
const LONGEST_UNFINISHED: usize = 1000;

/// A letter that the machine lacks becomes a symbol that no rule names.
pub fn symbols_of(bench: &mut Bench, machine: &mut TuringMachine, text: &str) -> Vec<TapeSymbol> {
    let known = Vec::from_iter(machine.symbols.iter().chain(&machine.control.declared).cloned());
    let letters = word::split(text, known.iter().map(String::as_str));
    if let Some(stranger) = letters.iter().find(|letter| !known.contains(letter)) {
        bench.note(format!("no transition names `{}`", brief(stranger, 40).escape_debug()));
    }
    letters.iter().map(|letter| machine.symbol(letter)).collect()
}

pub fn run(bench: &mut Bench, mut machine: TuringMachine, text: &str) -> Status {
    let word = symbols_of(bench, &mut machine, text);
    let most_rows = if bench.shows_steps { MOST_ROWS_OF_STEPS } else { MOST_ROWS };
    let run = Runner::new(&machine).run(&word, most_rows, &bench.budget);
    let document = &mut bench.document;
    if bench.shows_steps {
        show_working(document, &machine, &run);
    }

    let status = status_of(run.end);
    document.say(verdict(&machine, &run));
    document.set("accepted", || (status != Status::Undecided).then_some(status == Status::Yes));
    document.set("moves", || run.moves);
    let table = trace(&machine, &word, &run);
    document.set("configurations", || table.rows.clone());
    document.table(table);
    show_tapes(document, &machine, &run);
    status
}

pub fn status_of(end: End) -> Status {
    match end {
        End::Accepted => Status::Yes,
        End::Rejected => Status::No,
        End::Stopped(_) => Status::Undecided,
    }
}

pub fn verdict(machine: &TuringMachine, run: &Run) -> String {
    let moves = count(run.moves as usize, "move");
    match run.end {
        End::Accepted => format!("Accepted in {moves}."),
        End::Rejected if !run.branches.is_empty() => {
            format!(
                "Rejected: no run accepts. The machine can reach {}.",
                count(run.branches.len(), "configuration")
            )
        }
        End::Rejected => {
            let state = &machine.control.states[run.last.state];
            let read = joined(run.last.tapes.iter().map(|tape| machine.name(tape.under_head)), " ");
            format!("Rejected after {moves}: {state} has no move on `{read}`.")
        }
        End::Stopped(limit) => {
            format!("Undecided: it has not halted after {moves}, where {}.", limit_reached(limit))
        }
    }
}

/// The first configurations, and the last.
fn trace(machine: &TuringMachine, word: &[TapeSymbol], run: &Run) -> Table {
    let mut table = Table::new(["move", "state"]);
    table.header.extend((0..machine.tapes).map(|tape| tape_name(machine, tape)));
    let row = |moves: u64, configuration: &Configuration| {
        [moves.to_string()].into_iter().chain(fields(machine, configuration))
    };
    let mut configuration = Configuration::initial(machine, word);
    table.row(row(0, &configuration));
    for (moves, &rule) in (1..).zip(&run.first_rules) {
        configuration.take(&machine.rules[rule]);
        table.row(row(moves, &configuration));
    }
    if run.moves > run.first_rules.len() as u64 {
        table.row(vec!["…"; table.header.len()]);
        table.row(row(run.moves, &run.last));
    }
    table
}

fn tape_name(machine: &TuringMachine, tape: usize) -> String {
    if machine.tapes == 1 { "tape".to_owned() } else { format!("tape {}", tape + 1) }
}

fn fields(machine: &TuringMachine, configuration: &Configuration) -> Vec<String> {
    let state = machine.control.states[configuration.state].clone();
    [state]
        .into_iter()
        .chain(configuration.tapes.iter().map(|tape| spell_tape(machine, tape)))
        .collect()
}

/// `a b [c] d`, with the head in brackets.
fn spell_tape(machine: &TuringMachine, tape: &Tape) -> String {
    let outwards = |half: &[TapeSymbol]| {
        let mut names =
            Vec::from_iter(half.iter().rev().take(MOST_CELLS).map(|&symbol| machine.name(symbol)));
        if half.len() > MOST_CELLS {
            names.push("…");
        }
        names
    };
    let head = format!("[{}]", machine.name(tape.under_head));
    joined(outwards(&tape.left).into_iter().rev().chain([&*head]).chain(outwards(&tape.right)), " ")
}

/// What is left on the tapes is the result of a machine that computes.
fn show_tapes(document: &mut Document, machine: &TuringMachine, run: &Run) {
    let mut contents = Vec::new();
    for tape in &run.last.tapes {
        let content = tape.content();
        if matches!(run.end, End::Stopped(_)) && content.len() > LONGEST_UNFINISHED {
            return;
        }
        contents.push(as_one_word(&Vec::from_iter(
            content.into_iter().map(|symbol| machine.name(symbol)),
        )));
    }
    let line = |(tape, content): (usize, &String)| {
        format!(
            "{}: {}\n",
            tape_name(machine, tape),
            if content.is_empty() { "ε" } else { content }
        )
    };
    document.verbatim(String::from_iter(contents.iter().enumerate().map(line)));
    document.set("tapes", || contents);
}

fn show_working(document: &mut Document, machine: &TuringMachine, run: &Run) {
    if !run.branches.is_empty() {
        document.heading("All runs, from the first choice on");
        document.tree(tree_of_branches(machine, run));
    }
    let mut table = Table::new(["move", "transition"]);
    for (number, &rule) in (1_u64..).zip(&run.first_rules) {
        table.row([number.to_string(), machine.spell_rule(&machine.rules[rule])]);
    }
    document.heading("The transitions that the run takes");
    document.table(table);
    document.end_steps();
    document.heading("Result");
}

fn tree_of_branches(machine: &TuringMachine, run: &Run) -> Tree {
    let mut tree = Tree::default();
    for (configuration, step) in run.branches.iter().take(MOST_BRANCHES) {
        let mut node =
            TreeNode::labelled(format!("({})", fields(machine, configuration).join(", ")));
        node.is_marked = run.end == End::Accepted && *configuration == run.last;
        tree.add(step.map(|step| step.from), node);
    }
    tree
}
