//! Machines as text, tables and drawings, and `automaton show`.

use serde_json::Value;

use super::super::{Bench, Outcome, Status, Stop, braced, limit_reached, spaced, yes_or_no};
use super::Given;
use crate::formal::automata::machine::{Acceptance, Machine, Transition};
use crate::formal::automata::{Automaton, jflap, minimise};
use crate::render::{Document, Graph, Node, Table, placement};

pub fn drawing(machine: &Machine) -> Graph {
    let node = |(state, name): (usize, &String)| Node {
        label: name.clone(),
        is_round: true,
        is_start: machine.starts.contains(&state),
        is_final: machine.finals.contains(&state),
        is_marked: false,
    };
    let label = |Transition { read, pop, push, output, .. }: &Transition| {
        let stack = machine.stack.as_ref().map(|_| format!(", {} → {}", spaced(pop), spaced(push)));
        format!(
            "{}{}{}",
            spaced(read),
            stack.unwrap_or_default(),
            if machine.is_transducer { format!(" / {}", spaced(output)) } else { String::new() }
        )
    };
    let edges = machine
        .transitions
        .iter()
        .map(|transition| (transition.from, label(transition), transition.to).into())
        .collect();
    Graph { goes_down: false, nodes: machine.states.iter().enumerate().map(node).collect(), edges }
}

/// A state's name, after `→` if it is a start state and `*` if it is final.
pub fn marked_name(automaton: &Automaton, state: usize) -> String {
    format!(
        "{}{} {}",
        if automaton.starts.contains(&state) { '→' } else { ' ' },
        if automaton.states[state].is_final { '*' } else { ' ' },
        automaton.name(state)
    )
}

pub fn transitions(automaton: &Automaton) -> Table {
    let has_epsilon = automaton.arcs().any(|arc| arc.1.is_none());
    let letters: Vec<_> =
        (0..automaton.alphabet.len()).map(Some).chain(has_epsilon.then_some(None)).collect();
    let cell = |state: usize, letter| {
        automaton.states[state]
            .arcs
            .iter()
            .filter(|arc| arc.0 == letter)
            .map(|arc| automaton.name(arc.1))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let row = |state: usize| {
        [marked_name(automaton, state)]
            .into_iter()
            .chain(letters.iter().map(move |&letter| cell(state, letter)))
    };
    Table::new([""].into_iter().chain(letters.iter().map(|&letter| automaton.label(letter))))
        .with((0..automaton.states.len()).map(row))
}

fn set_json(document: &mut Document, machine: &Machine) {
    let name = |state: &usize| machine.states[*state].clone();
    let transition = |Transition { from, read, pop, to, push, output }: &Transition| {
        let fields = [
            Some(name(from)),
            Some(spaced(read)),
            machine.stack.as_ref().map(|_| spaced(pop)),
            Some(name(to)),
            machine.stack.as_ref().map(|_| spaced(push)),
        ];
        fields
            .into_iter()
            .flatten()
            .chain(machine.is_transducer.then(|| spaced(output)))
            .collect::<Value>()
    };
    document.set("kind", || machine.kind());
    document.set("alphabet", || machine.alphabet().into_iter().collect::<Vec<_>>());
    document.set("states", || machine.states.iter().cloned().collect::<Vec<_>>());
    document.set("start", || machine.starts.iter().map(name).collect::<Vec<_>>());
    document.set("final", || machine.finals.iter().map(name).collect::<Vec<_>>());
    document.set("transitions", || machine.transitions.iter().map(transition).collect::<Value>());
    if let Some(stack) = &machine.stack {
        document.set("stack", || stack.initial.clone());
        document.set("accept", || {
            if stack.acceptance == Acceptance::FinalState { "final" } else { "empty" }
        });
    }
}

/// Ends a document with a machine, in a form that reads back. An output file `.jff` gets JFLAP's.
pub fn present(bench: &mut Bench, machine: &Machine) -> Outcome {
    if bench
        .common
        .output
        .as_ref()
        .is_some_and(|path| path.extension().is_some_and(|extension| extension == "jff"))
        && bench.common.format.is_none()
    {
        return as_jflap(bench, machine);
    }
    let document = &mut bench.document;
    if bench.common.steps {
        document.end_steps();
        document.heading("Result");
    }
    document.graph(|| drawing(machine));
    set_json(document, machine);
    (!document.is_json()).then(|| document.verbatim(machine));
    Ok(Status::Done)
}

pub fn as_jflap(bench: &mut Bench, machine: &Machine) -> Outcome {
    let machine = jflap::adapted(machine).map_err(Stop::bad_call)?;
    let points: Vec<_> = placement::centres(&drawing(&machine))
        .into_iter()
        .map(|at| (60.0 + 1.2 * at.x, 60.0 + 1.2 * at.y))
        .collect();
    bench.text = jflap::write(&machine, &points).ok();
    Ok(Status::Done)
}

pub fn run(bench: &mut Bench, given: &Given) -> Outcome {
    let (machine, document) = (&given.machine, &mut bench.document);
    let of_expression = if given.expression.is_some() {
        ", with a state for each letter of the expression"
    } else {
        ""
    };
    document.say(format!(
        "A {} with {}{of_expression}.",
        machine.kind(),
        crate::source::count(machine.states.len(), "state")
    ));
    document.graph(|| drawing(machine));
    set_json(document, machine);
    let mut properties = Table::new(["property", "", ""]);
    let mut answer = |document: &mut Document, property: &str, obstacle: Option<String>| {
        document.set(property, || obstacle.is_none());
        properties.row([property, yes_or_no(obstacle.is_none()), &obstacle.unwrap_or_default()]);
    };
    let several_starts =
        (machine.starts.len() > 1).then(|| "it has several start states".to_owned());
    let Ok(automaton) = given.finite() else {
        document.verbatim(machine);
        let rivals = machine.rivals().map(|both| {
            format!(
                "both can apply:\n{}",
                both.map(|transition| machine.spell_transition(transition)).join("\n")
            )
        });
        answer(document, "deterministic", several_starts.or(rivals));
        document.table(properties);
        return Ok(Status::Done);
    };

    (!document.is_json()).then(|| document.table(transitions(&automaton)));
    let choice = automaton.choice().map(|(state, letter)| {
        format!(
            "{} has {} on {}",
            automaton.name(state),
            if letter.is_some() { "two moves" } else { "a move" },
            automaton.label(letter)
        )
    });
    answer(document, "deterministic", several_starts.or(choice));
    answer(
        document,
        "complete",
        automaton.gap().map(|(state, letter)| {
            format!("{} has no move on {}", automaton.name(state), automaton.alphabet[letter])
        }),
    );
    let [is_reached, is_alive] = automaton.usefulness();
    let first_without = |has: &[bool], lack: &str| {
        has.iter().position(|&has| !has).map(|state| format!("{} {lack}", automaton.name(state)))
    };
    let useless = first_without(&is_reached, "cannot be reached")
        .or_else(|| first_without(&is_alive, "leads to no final state"));
    answer(document, "trim", useless.clone());
    match automaton.is_deterministic().then(|| minimise::minimise(&automaton, &bench.budget)) {
        None => answer(document, "minimal", Some("it is not deterministic".into())),
        Some(Ok((minimal, classes))) => {
            let merged = classes.iter().find(|class| class.len() > 1).map(|class| {
                format!(
                    "{} are equivalent",
                    braced(class.iter().take(8).map(|&state| automaton.name(state)))
                )
            });
            answer(
                document,
                "minimal",
                (minimal.states.len() < automaton.states.len())
                    .then(|| merged.or(useless).unwrap_or_default()),
            );
        }
        Some(Err(limit)) => {
            document.say(format!("Whether it is minimal is undecided: {}.", limit_reached(limit)))
        }
    }
    document.table(properties);
    Ok(Status::Done)
}
