//! A machine's run on a word, as frames that a page can step through.

use serde::Serialize;

use super::given::{Beside, Given};
use super::{run, turing};
use crate::formal::Automaton;
use crate::formal::automata::configurations::{self, Configuration};
use crate::formal::automata::decide::{Verdict, decide};
use crate::formal::automata::machine::Machine;
use crate::formal::automata::turing::run::{self as turing_run, Runner};
use crate::formal::automata::turing::{BLANK, TapeSymbol, TuringMachine};
use crate::workbench::bench::Bench;
use crate::workbench::outcome::{Outcome, Status, verdict};
use crate::workbench::question::{MachineText, Word};
use crate::workbench::splitting;

const MOST_MOVES: usize = 2000;
/// How much of a stack or an output a frame shows, and how many cells on either side of a head.
const MOST_SYMBOLS: usize = 30;
/// For a run that gets furthest, configurations with about so many symbols are looked through.
const ROOM_OF_THE_SEARCH: usize = 20_000;

#[derive(Serialize)]
pub struct Replay {
    /// A Turing machine has it on its tape instead.
    pub word: Option<Vec<String>>,
    pub frames: Vec<Frame>,
    /// A sentence for the last frame.
    pub verdict: String,
}

#[derive(Default, Serialize)]
pub struct Frame {
    /// A finite automaton is shown in all the states that it can be in.
    pub states: Vec<String>,
    /// The arrows that have led here, by the states at their ends.
    pub arrows: Vec<[String; 2]>,
    /// How many letters are read.
    pub position: usize,
    /// Top first.
    pub stack: Option<Vec<String>>,
    pub output: Option<Vec<String>>,
    pub tapes: Vec<Tape>,
}

#[derive(Serialize)]
pub struct Tape {
    pub cells: Vec<String>,
    pub head: usize,
}

pub fn of(bench: &mut Bench, text: &MachineText, word: &Word) -> Outcome<(Status, Replay)> {
    let Given { machine, turing, .. } = Given::read(bench, text, Beside::Word(word))?;
    if let Some(machine) = turing {
        return Ok(on_tapes(bench, machine, word));
    }
    let word = splitting::for_machine(bench, word, &machine)?;
    let decided = decide(&machine, &word, &bench.budget)?;
    let mut frames = match (machine.automaton(), &decided) {
        (Some(automaton), _) if !machine.is_transducer => sets(&automaton, &word),
        (_, Verdict::Accepted(moves)) => accepting_run(&machine, &word, moves),
        (_, Verdict::Rejected { .. }) => furthest_run(&machine, &word),
    };
    let sentence = match &decided {
        Verdict::Accepted(_) => "Accepted.".to_owned(),
        Verdict::Rejected { read, states } => run::rejection(&machine, &word, *read, states),
    };
    let is_cut = frames.len() > MOST_MOVES + 1;
    frames.truncate(MOST_MOVES + 1);
    let replay = Replay { word: Some(word), frames, verdict: with_cut(sentence, is_cut) };
    Ok((verdict(matches!(decided, Verdict::Accepted(_))), replay))
}

fn with_cut(verdict: String, is_cut: bool) -> String {
    if is_cut { format!("{verdict} Only the first {MOST_MOVES} moves are shown.") } else { verdict }
}

/// They end with the first set that is empty.
fn sets(automaton: &Automaton, word: &[String]) -> Vec<Frame> {
    let name = |state: usize| automaton.name(state).into_owned();
    let mut frames = Vec::new();
    let mut before: Vec<usize> = Vec::new();
    let all = automaton.simulate(word.iter().map(String::as_str));
    for (position, states) in all.enumerate().take(MOST_MOVES + 2) {
        let letter = position.checked_sub(1).map(|last| word[last].as_str());
        let mut arrows = Vec::new();
        for arc in automaton.transitions() {
            let sources = if arc.letter.is_none() { &states } else { &before };
            if (arc.letter.is_none() || arc.letter == letter) && sources.contains(&arc.from) {
                arrows.push([name(arc.from), name(arc.to)]);
            }
        }
        let names = states.iter().copied().map(name).collect();
        frames.push(Frame { states: names, arrows, position, ..Frame::default() });
        if states.is_empty() {
            break;
        }
        before = states;
    }
    frames
}

fn accepting_run(machine: &Machine, word: &[String], moves: &[usize]) -> Vec<Frame> {
    let mut configuration = Configuration::first_of_run(machine, word, moves);
    let mut frames = vec![frame(machine, None, &configuration)];
    for transition in moves.iter().take(MOST_MOVES + 1).map(|&it| &machine.transitions[it]) {
        configuration.take(transition);
        frames.push(frame(machine, Some(transition.from), &configuration));
    }
    frames
}

fn furthest_run(machine: &Machine, word: &[String]) -> Vec<Frame> {
    let room = ROOM_OF_THE_SEARCH * (1 + word.len().min(MOST_SYMBOLS));
    let mut before = None;
    let mut frames = Vec::new();
    for configuration in configurations::explore(machine, word, room).furthest_run() {
        frames.push(frame(machine, before, &configuration));
        before = Some(configuration.state);
    }
    frames
}

fn frame(machine: &Machine, before: Option<usize>, now: &Configuration) -> Frame {
    let mut output = cut(now.output.iter().rev().copied());
    output.reverse();
    Frame {
        position: now.position,
        stack: machine.stack.as_ref().map(|_| cut(now.stack.iter().rev().copied())),
        output: machine.is_transducer.then_some(output),
        ..in_state(machine, before, now.state)
    }
}

fn in_state(machine: &Machine, before: Option<usize>, state: usize) -> Frame {
    let name = |state: usize| machine.states[state].clone();
    let arrows = Vec::from_iter(before.map(|before| [name(before), name(state)]));
    Frame { states: vec![name(state)], arrows, ..Frame::default() }
}

fn cut<'a>(symbols: impl ExactSizeIterator<Item = &'a str>) -> Vec<String> {
    let more = (symbols.len() > MOST_SYMBOLS).then_some("…");
    symbols.take(MOST_SYMBOLS).chain(more).map(str::to_owned).collect()
}

fn on_tapes(bench: &mut Bench, mut machine: TuringMachine, word: &Word) -> (Status, Replay) {
    let text = bench.text_of(word).to_owned();
    let word = turing::symbols_of(bench, &mut machine, &text);
    let run = Runner::new(&machine).run(&word, MOST_MOVES, &bench.budget);
    let frame = |before: Option<usize>, now: &turing_run::Configuration| Frame {
        tapes: now.tapes.iter().map(|tape| shown_tape(&machine, tape)).collect(),
        ..in_state(&machine.control, before, now.state)
    };
    let mut configuration = turing_run::Configuration::initial(&machine, &word);
    let mut frames = vec![frame(None, &configuration)];
    for rule in run.first_rules.iter().map(|&rule| &machine.rules[rule]) {
        configuration.take(rule);
        frames.push(frame(Some(rule.from), &configuration));
    }
    let verdict = with_cut(turing::verdict(&machine, &run), run.moves > MOST_MOVES as u64);
    (turing::status_of(run.end), Replay { word: None, frames, verdict })
}

/// With a blank at either end.
fn shown_tape(machine: &TuringMachine, tape: &turing_run::Tape) -> Tape {
    let outwards = |half: &[TapeSymbol]| {
        let symbols = Vec::from_iter(half.iter().rev().take(MOST_SYMBOLS + 1).chain([&BLANK]));
        cut(symbols.into_iter().map(|&symbol| machine.name(symbol)))
    };
    let mut cells = outwards(&tape.left);
    cells.reverse();
    let head = cells.len();
    cells.push(machine.name(tape.under_head).to_owned());
    cells.extend(outwards(&tape.right));
    Tape { cells, head }
}
