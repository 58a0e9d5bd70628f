//! JFLAP's machines and expressions, from version 4 to 7.

use std::fmt::Write;

use html_escape::{encode_double_quoted_attribute, encode_text};
use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::super::import::jflap::{child, content, label};
use super::super::remark::Remark;
use super::expression::{Dialect, Expression};
use super::machine::{Acceptance, Machine, Stack, Transition};

pub fn expression(root: Node) -> Result<Expression, Remark> {
    let node = child(root, "expression")
        .ok_or_else(|| Remark::new(0..0, "this file has no `<expression>`"))?;
    Expression::read(&content(node), Dialect::Jflap).map_err(|error| Remark {
        place: node.range(),
        help: None,
        ..error
    })
}

fn letters(text: &str) -> Vec<String> {
    text.chars().map(String::from).collect()
}

/// The strings that a label reads: itself, or each letter of a range such as `[0-9]`.
fn readings(text: &str, node: Node, warnings: &mut Vec<Remark>) -> Vec<Vec<String>> {
    if let ['[', low, '-', high, ']'] = text.chars().collect::<Vec<_>>()[..]
        && (1..=1000).contains(&(low..=high).count())
    {
        return (low..=high).map(|letter| vec![letter.into()]).collect();
    }
    if text.chars().count() > 2 && text.contains([',', '|', '+']) {
        let warning = Remark::new(
            node.range(),
            format!(
                "JFLAP reads `{text}` as one string of {} letters, and so does letc",
                text.chars().count()
            ),
        );
        warnings.push(warning.help("if a choice is meant, draw a transition for each letter"));
    }
    vec![letters(text)]
}

/// `kind` is `fa`, `pda`, `mealy` or `moore`. Version 4 has no `<automaton>` around its states.
pub fn machine(root: Node, kind: &str) -> Result<(Machine, Vec<Remark>), Remark> {
    let (body, mut warnings) = (child(root, "automaton").unwrap_or(root), Vec::new());
    let mut machine =
        Machine { is_transducer: matches!(kind, "mealy" | "moore"), ..Machine::default() };
    let (mut numbers, mut outputs) = (FxHashMap::default(), Vec::new());
    for node in body.children().filter(|node| node.has_tag_name("state")) {
        let id = node
            .attribute("id")
            .ok_or_else(|| Remark::new(node.range(), "this state has no `id`"))?
            .trim();
        // JFLAP lets states share a name.
        let state = machine.add_fresh(
            &node
                .attribute("name")
                .filter(|name| !name.is_empty())
                .map_or(format!("q{id}"), str::to_owned),
        );
        if numbers.insert(id, state).is_some() {
            return Err(Remark::new(node.range(), format!("two states have the id `{id}`")));
        }
        machine.starts.extend(child(node, "initial").map(|_| state));
        machine
            .finals
            .extend((machine.is_transducer || child(node, "final").is_some()).then_some(state));
        outputs.push(letters(&label(node, "output", &mut warnings)));
    }
    for node in body.children().filter(|node| node.has_tag_name("transition")) {
        let state = |tag: &str| {
            let found = child(node, tag).and_then(|end| numbers.get(content(end).trim()).copied());
            found.ok_or_else(|| {
                Remark::new(
                    node.range(),
                    format!("the `<{tag}>` of this transition names no state"),
                )
            })
        };
        let (from, to) = (state("from")?, state("to")?);
        let [read, pop, push, output] =
            ["read", "pop", "push", "transout"].map(|tag| label(node, tag, &mut warnings));
        let output = if kind == "moore" { outputs[to].clone() } else { letters(&output) };
        let transition = Transition {
            from,
            read: Vec::new(),
            pop: letters(&pop),
            to,
            push: letters(&push),
            output,
        };
        machine.transitions.extend(
            readings(&read, child(node, "read").unwrap_or(node), &mut warnings)
                .into_iter()
                .map(|read| Transition { read, ..transition.clone() }),
        );
    }
    let Some(&start) = machine.starts.first() else {
        return Err(Remark::new(
            body.range().start..body.range().start + 1,
            "this machine has no initial state",
        )
        .help("in JFLAP, right-click a state and tick Initial"));
    };
    if kind == "moore" && !outputs[start].is_empty() {
        // A Moore machine writes its first state's output before it reads anything.
        let before = machine.add_fresh("begin");
        machine.transitions.push(Transition {
            from: before,
            to: start,
            output: outputs[start].clone(),
            ..Transition::default()
        });
        machine.starts = [before].into();
    }
    let acceptance =
        if machine.finals.is_empty() { Acceptance::EmptyStack } else { Acceptance::FinalState };
    machine.stack = (kind == "pda").then(|| Stack { initial: vec!["Z".into()], acceptance });
    Ok((machine, warnings))
}

/// The same machine in the form that JFLAP insists on: one start state, and symbols of one character
/// on a stack that starts as `Z`. If there is none, says why.
pub fn adapted(original: &Machine) -> Result<Machine, String> {
    let mut machine = original.clone();
    if let Some(long) = machine
        .alphabet()
        .iter()
        .find(|letter| letter.chars().count() > 1 || ["λ", "ε"].contains(letter))
    {
        return Err(format!(
            "JFLAP cannot have the letter `{long}`: each of its letters is one character, and not its sign for the empty word"
        ));
    }
    if machine.end_marker.is_some()
        || (machine.is_transducer
            && (machine.stack.is_some() || machine.finals.len() < machine.states.len()))
    {
        return Err(
            "JFLAP's transducers have no stack, no end marker and no state that rejects".into()
        );
    }
    let initial = machine.stack.as_ref().map(|stack| stack.initial.clone());
    if machine.starts.len() != 1 || initial.as_ref().is_some_and(|initial| initial.len() != 1) {
        let start = machine.add_fresh("start");
        let (pop, push) = initial
            .as_ref()
            .map_or_else(Default::default, |initial| (vec!["Z".to_owned()], initial.clone()));
        let entries = std::mem::replace(&mut machine.starts, [start].into()).into_iter();
        machine.transitions.extend(entries.map(|to| Transition {
            from: start,
            pop: pop.clone(),
            to,
            push: push.clone(),
            ..Transition::default()
        }));
        machine.stack.iter_mut().for_each(|stack| stack.initial = pop.clone());
    }
    if let Some(Stack { initial, acceptance }) = machine.stack.clone() {
        let mut names: FxHashMap<String, String> =
            [(initial[0].clone(), "Z".to_owned())].into_iter().collect();
        for symbol in machine
            .transitions
            .iter_mut()
            .flat_map(|transition| transition.pop.iter_mut().chain(&mut transition.push))
        {
            let candidates = symbol
                .chars()
                .take(1)
                .chain('A'..='Y')
                .chain('a'..='z')
                .chain('\u{4e00}'..)
                .filter(|c| !"λε".contains(*c) && !c.is_whitespace());
            let free = candidates
                .map(String::from)
                .find(|name| !names.values().any(|taken| taken == name))
                .unwrap_or_default();
            *symbol = names.entry(symbol.clone()).or_insert(free).clone();
        }
        // The file does not say how it accepts; letc goes by whether it has a final state.
        if acceptance == Acceptance::EmptyStack {
            machine.finals.clear();
        } else if machine.finals.is_empty() {
            let unreached = machine.add_fresh("final");
            machine.finals.insert(unreached);
        }
    }
    Ok(machine)
}

/// A JFLAP 7 file for a machine that is [`adapted`], with each state at the given point.
pub fn write(machine: &Machine, points: &[(f64, f64)]) -> Result<String, std::fmt::Error> {
    let kind = if machine.stack.is_some() {
        "pda"
    } else if machine.is_transducer {
        "mealy"
    } else {
        "fa"
    };
    let mut out = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n\t<type>{kind}</type>\n\t<automaton>\n"
    );
    for (id, (name, (x, y))) in machine.states.iter().zip(points).enumerate() {
        writeln!(
            out,
            "\t\t<state id=\"{id}\" name=\"{}\">\n\t\t\t<x>{x:.1}</x>\n\t\t\t<y>{y:.1}</y>",
            encode_double_quoted_attribute(name)
        )?;
        let marks = [
            ("initial", machine.starts.contains(&id)),
            ("final", kind != "mealy" && machine.finals.contains(&id)),
        ];
        marks
            .iter()
            .filter(|mark| mark.1)
            .try_for_each(|(tag, _)| writeln!(out, "\t\t\t<{tag}/>"))?;
        writeln!(out, "\t\t</state>")?;
    }
    for Transition { from, read, pop, to, push, output } in &machine.transitions {
        writeln!(out, "\t\t<transition>\n\t\t\t<from>{from}</from>\n\t\t\t<to>{to}</to>")?;
        let labels = [
            ("read", read, true),
            ("pop", pop, kind == "pda"),
            ("push", push, kind == "pda"),
            ("transout", output, kind == "mealy"),
        ];
        for (tag, symbols, _) in labels.into_iter().filter(|label| label.2) {
            if symbols.is_empty() {
                writeln!(out, "\t\t\t<{tag}/>")
            } else {
                writeln!(out, "\t\t\t<{tag}>{}</{tag}>", encode_text(&symbols.concat()))
            }?;
        }
        writeln!(out, "\t\t</transition>")?;
    }
    Ok(out + "\t</automaton>\n</structure>\n")
}
