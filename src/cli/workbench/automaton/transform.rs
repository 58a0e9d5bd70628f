//! `automaton transform`, and the working of each construction.

use std::collections::BTreeMap;

use clap::ValueEnum;

use super::super::{Bench, Outcome, Status, Stop, braced, grammar, spaced};
use super::{Given, present, show};
use crate::formal::automata::elimination::{self, Arcs};
use crate::formal::automata::expression::spell_letter;
use crate::formal::automata::machine::Machine;
use crate::formal::automata::positions::{Positions, subscript};
use crate::formal::automata::subsets::Closer;
use crate::formal::automata::{Automaton, Expression, minimise};
use crate::render::{Document, Graph, Node, Table};

/// With more states, the table of the words that tell each pair apart is left out.
const MOST_PAIRED: usize = 40;

#[derive(clap::Args)]
pub struct Options {
    /// The form
    #[arg(long)]
    to: Target,

    /// For regex: the states to eliminate first, in this order
    #[arg(long, value_name = "STATES")]
    order: Option<String>,

    /// For regex: the method
    #[arg(long, default_value = "elimination")]
    by: By,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    /// From an expression, with ε-moves
    Thompson,
    /// From an expression, deterministic
    BerrySethi,
    /// Without ε-moves
    NoEpsilon,
    /// Deterministic, by subsets
    Dfa,
    /// Deterministic, with a dead state for each missing move
    Complete,
    /// Without useless states
    Trim,
    /// Deterministic, with the fewest states and no dead one
    Minimal,
    /// The position automaton, with equivalent states merged
    SmallNfa,
    /// A regular expression
    Regex,
    /// A right-linear grammar
    Grammar,
    /// A JFLAP 7 file
    Jff,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum By {
    Elimination,
    Equations,
}

pub fn run(bench: &mut Bench, given: &Given, options: &Options) -> Outcome {
    if options.to == Target::Jff {
        return show::as_jflap(bench, &given.machine);
    }
    let (automaton, steps) = (given.finite()?, bench.common.steps);
    let expression = given.expression.as_ref().ok_or_else(|| Stop::bad_call("this construction starts from an expression, such as 're:a(b|c)*'; `--to regex` makes one"));
    if let Some((expression, positions)) =
        given.expression.as_ref().filter(|_| steps && options.to != Target::Thompson)
    {
        follow_sets(&mut bench.document, expression, positions);
    }
    let result = match options.to {
        Target::Thompson => {
            let (result, parts) = Automaton::thompson_with_parts(&expression?.0);
            let rows = parts.iter().map(|(part, first, last)| {
                [
                    crate::source::brief(&part.to_string(), 60).into(),
                    first.to_string(),
                    last.to_string(),
                ]
            });
            steps.then(|| bench.document.table(Table::new(["part", "from", "to"]).with(rows)));
            result
        }
        Target::BerrySethi => {
            let positions = &expression?.1;
            let (result, sets) = positions.berry_sethi(&bench.budget)?;
            steps.then(|| {
                with_meanings(
                    &mut bench.document,
                    "The states",
                    &result,
                    "what can come next",
                    sets.iter().map(|set| braced(positions.names(set))),
                )
            });
            result
        }
        Target::NoEpsilon => {
            steps.then(|| closures(&mut bench.document, &automaton));
            automaton.without_epsilon(&bench.budget)?
        }
        Target::Dfa => determinised(bench, &automaton)?,
        Target::Complete => determinised(bench, &automaton)?.completed(),
        Target::Trim => {
            let names = |has: &Vec<bool>| {
                braced(
                    (0..has.len()).filter(|&state| has[state]).map(|state| automaton.name(state)),
                )
            };
            let [reached, alive] = automaton.usefulness().each_ref().map(names);
            steps.then(|| {
                bench.document.verbatim(format!(
                    "can be reached:        {reached}\nlead to a final state: {alive}"
                ))
            });
            automaton.trimmed()
        }
        Target::Minimal => minimal(bench, &automaton)?,
        Target::SmallNfa => {
            let plain = automaton.without_epsilon(&bench.budget)?.trimmed();
            let rounds = minimise::rounds(&plain, &bench.budget)?;
            steps.then(|| {
                show_rounds(
                    &mut bench.document,
                    &plain,
                    &rounds,
                    "States that move to the same classes stay together",
                )
            });
            minimise::merged(&plain, &rounds[rounds.len() - 1])
        }
        Target::Regex => return regex(bench, &automaton, options),
        Target::Grammar | Target::Jff => {
            steps.then(|| bench.document.say("Each arc from P to Q on a gives P -> a Q, and each final state P gives P -> ε."));
            grammar::present(&mut bench.document, &automaton.to_grammar());
            return Ok(Status::Done);
        }
    };
    present(bench, &Machine::from(&result))
}

pub fn follow_sets(document: &mut Document, expression: &Expression, positions: &Positions) {
    let (mut numbered, mut count) = (String::new(), 0);
    expression.write(&mut numbered, 1, &mut |letter| {
        count += 1;
        spell_letter(letter) + &subscript(count)
    });
    document.heading("The positions");
    document.verbatim(numbered + "⊣");
    document.table(
        Table::new(["after", "can come"]).with(
            positions
                .follow
                .iter()
                .enumerate()
                .map(|(position, set)| [positions.name(position), braced(positions.names(set))]),
        ),
    );
}

/// The table of an automaton, with what each state stands for.
fn with_meanings(
    document: &mut Document,
    title: &str,
    automaton: &Automaton,
    heading: &str,
    meanings: impl Iterator<Item = String>,
) {
    let mut table = show::transitions(automaton);
    table.header.insert(1, heading.into());
    table.rows.iter_mut().zip(meanings).for_each(|(row, meaning)| row.insert(1, meaning));
    document.heading(title);
    document.table(table);
}

fn closures(document: &mut Document, automaton: &Automaton) {
    let mut closer = Closer::new(automaton);
    with_meanings(
        document,
        "The ε-closures",
        automaton,
        "ε-closure",
        (0..automaton.states.len()).map(|state| automaton.set_name(&closer.of(&[state]))),
    );
}

fn determinised(bench: &mut Bench, automaton: &Automaton) -> Outcome<Automaton> {
    let result = automaton.determinised(&bench.budget)?;
    if bench.common.steps && !automaton.is_deterministic() {
        automaton
            .arcs()
            .any(|arc| arc.1.is_none())
            .then(|| closures(&mut bench.document, automaton));
        bench.document.heading("The subsets, as they are found");
        bench.document.table(show::transitions(&result));
    }
    Ok(result)
}

fn show_rounds(document: &mut Document, automaton: &Automaton, rounds: &[Vec<usize>], title: &str) {
    let classes = |round: &Vec<usize>| {
        minimise::members(round)
            .iter()
            .map(|class| braced(class.iter().map(|&state| automaton.name(state))))
            .collect::<Vec<_>>()
            .join(" ")
    };
    document.heading(title);
    document.table(
        Table::new(["i", "classes"])
            .with(rounds.iter().enumerate().map(|(i, round)| [i.to_string(), classes(round)])),
    );
}

fn minimal(bench: &mut Bench, automaton: &Automaton) -> Outcome<Automaton> {
    if !bench.common.steps && !automaton.is_deterministic() {
        return Ok(automaton.minimal(&bench.budget)?);
    }
    let dfa = determinised(bench, automaton)?;
    if bench.common.steps {
        let complete = dfa.trimmed().completed();
        let rounds = minimise::rounds(&complete, &bench.budget)?;
        show_rounds(
            &mut bench.document,
            &complete,
            &rounds,
            "The classes that no word of up to i letters splits",
        );
        let states = 0..complete.states.len();
        if (2..=MOST_PAIRED).contains(&states.len()) {
            let word = |p: usize, q: usize| {
                minimise::separating_word(&complete, &rounds, p, q).map_or("=".into(), |word| {
                    spaced(word.iter().map(|&letter| &complete.alphabet[letter]))
                })
            };
            let row = |p: usize| {
                [complete.name(p)].into_iter().chain(
                    (0..states.end - 1)
                        .map(move |q| if q < p { word(p, q) } else { String::new() }),
                )
            };
            bench.document.heading("A shortest word that tells each pair apart");
            bench.document.table(
                Table::new(
                    [String::new()]
                        .into_iter()
                        .chain((0..states.end - 1).map(|q| complete.name(q))),
                )
                .with(states.clone().skip(1).map(row)),
            );
        }
    }
    // The user's own states keep their names. Names for sets of subsets would be too long to read.
    let (mut result, classes) = minimise::minimise(&dfa, &bench.budget)?;
    let names = classes
        .iter()
        .map(|class| if let [only] = class[..] { dfa.name(only) } else { dfa.set_name(class) });
    if automaton.is_deterministic() {
        result.states.iter_mut().zip(names).for_each(|(state, name)| state.name = name);
    } else {
        with_meanings(&mut bench.document, "A state for each class", &result, "stands for", names);
    }
    Ok(result)
}

fn regex(bench: &mut Bench, automaton: &Automaton, options: &Options) -> Outcome {
    let (count, names) = (
        automaton.states.len(),
        (0..automaton.states.len()).map(|state| automaton.name(state)).collect::<Vec<_>>(),
    );
    let written = options.order.as_deref().unwrap_or_default();
    let written = if names.iter().any(|name| name.contains(',')) {
        written.to_owned()
    } else {
        written.replace(',', " ")
    };
    let mut order = Vec::new();
    for name in crate::formal::word::split(&written, names.iter().map(String::as_str)) {
        let state =
            names.iter().position(|known| *known == name).filter(|state| !order.contains(state));
        order.push(state.ok_or_else(|| {
            Stop::bad_call(format!("--order names `{name}`, which is no state or is named twice"))
        })?);
    }
    let (done, document) = (
        elimination::eliminate(automaton, &order, bench.common.steps, &bench.budget)?,
        &mut bench.document,
    );
    let name = |node: usize| {
        names.get(node).map_or(if node == count { "start" } else { "end" }, String::as_str)
    };
    let equation = |node: usize, arcs: &BTreeMap<usize, Expression>| {
        let term = |(&to, label): (&usize, &Expression)| {
            let mut text = String::new();
            (to > count || *label != Expression::epsilon())
                .then(|| label.write(&mut text, u8::from(to < count), &mut spell_letter));
            if to > count {
                text
            } else {
                format!("{text} L({})", name(to)).trim_start().to_owned()
            }
        };
        let terms: Vec<String> = arcs.iter().map(term).collect();
        format!(
            "{} = {}\n",
            if node == count { "L".into() } else { format!("L({})", name(node)) },
            if terms.is_empty() { "∅".into() } else { terms.join(" | ") }
        )
    };
    let mut left: Vec<usize> = [count].into_iter().chain(0..count).collect();
    let show = |document: &mut Document, arcs: &Arcs, left: &[usize]| {
        if options.by == By::Equations {
            return document.verbatim(
                left.iter().map(|&node| equation(node, &arcs[node])).collect::<String>(),
            );
        }
        let all = || {
            left.iter().flat_map(|&from| {
                arcs[from].iter().map(move |(&to, label)| (from, label.to_string(), to))
            })
        };
        let node = |node: usize| left.iter().position(|&other| other == node).unwrap_or(left.len());
        let nodes = left
            .iter()
            .chain(&[count + 1])
            .map(|&own| Node {
                label: name(own).into(),
                is_round: true,
                is_start: own == count,
                is_final: own > count,
                is_marked: false,
            })
            .collect();
        document.graph(|| Graph {
            goes_down: false,
            nodes,
            edges: all().map(|(from, label, to)| (node(from), label, node(to)).into()).collect(),
        });
        document.table(
            Table::new(["from", "to", "label"])
                .with(all().map(|(from, label, to)| [name(from).into(), name(to).into(), label])),
        );
    };
    if bench.common.steps {
        document.heading(if options.by == By::Equations {
            "An equation for each state"
        } else {
            "With a new start and a new end"
        });
        show(document, &done.initial, &left);
        for step in &done.steps {
            document.heading(if options.by == By::Equations {
                format!("Solve for L({}) by Arden's rule, and substitute", name(step.state))
            } else {
                format!("Eliminate {}", name(step.state))
            });
            (options.by == By::Equations)
                .then(|| document.verbatim(equation(step.state, &step.solved)));
            left.retain(|&node| node != step.state);
            show(document, &step.remaining, &left);
        }
        document.end_steps();
        document.heading("Result");
    }
    document.verbatim(format!("re:{}", done.result));
    document.set("regex", || done.result.to_string());
    Ok(Status::Done)
}
