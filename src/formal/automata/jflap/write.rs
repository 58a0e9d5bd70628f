//! Writing a machine for JFLAP 7.

use html_escape::{encode_double_quoted_attribute, encode_text};
use rustc_hash::FxHashMap;

use crate::formal::automata::machine::{Acceptance, Machine, Transition};
use crate::formal::import::jflap::{Kind, STACK_BOTTOM};

/// The same machine in the form that JFLAP insists on: one start state, and symbols of one character
/// on a stack that starts as `Z`. If there is none, says why.
pub fn adapted(original: &Machine) -> Result<Machine, String> {
    check(original)?;
    let mut machine = original.clone();
    if machine.state_outputs.is_some() {
        remove_first_output(&mut machine);
    }
    if machine.starts.len() != 1 || (machine.stack.is_some() && machine.initial_stack().len() != 1)
    {
        add_single_start(&mut machine);
    }
    if machine.stack.is_some() {
        shorten_stack_symbols(&mut machine);
        // The file does not say how it accepts; letc goes by whether it has a final state.
        if machine.acceptance() == Acceptance::EmptyStack {
            machine.finals.clear();
        } else if machine.finals.is_empty() {
            let unreached = machine.add_fresh("final");
            machine.finals.insert(unreached);
        }
    }
    Ok(machine)
}

/// Whether JFLAP can have a symbol, and letc would read it back.
pub fn is_possible(symbol: &str) -> bool {
    symbol
        .parse()
        .is_ok_and(|c: char| !c.is_control() && !['λ', 'ε', '\u{fffe}', '\u{ffff}'].contains(&c))
}

pub fn impossible(what: &str, symbol: &str) -> String {
    format!(
        "JFLAP cannot have the {what} `{}`: each of its symbols is one character, and none of its own signs",
        symbol.escape_debug()
    )
}

pub(super) fn check(machine: &Machine) -> Result<(), String> {
    // In a finite automaton, a `[` starts a range.
    let is_a_sign =
        |letter: &str| letter == "[" && machine.stack.is_none() && !machine.is_transducer;
    if let Some(letter) =
        machine.alphabet().into_iter().find(|letter| !is_possible(letter) || is_a_sign(letter))
    {
        return Err(impossible("letter", letter));
    }
    let outputs = machine.transitions.iter().flat_map(|transition| &transition.output);
    let is_unwritable =
        |name: &&String| !name.chars().all(|c| is_possible(&c.to_string()) || "λε".contains(c));
    if let Some(name) = machine.states.iter().chain(outputs).find(is_unwritable) {
        return Err(format!("JFLAP's XML cannot have the name `{}`", name.escape_debug()));
    }
    let own_states = machine.state_outputs.as_ref().map_or(machine.states.len(), Vec::len);
    let can_reject = machine.stack.is_some() || machine.finals.len() < own_states;
    if machine.end_marker.is_some() || (machine.is_transducer && can_reject) {
        return Err(
            "JFLAP's transducers have no stack, no end marker and no state that rejects".into()
        );
    }
    Ok(())
}

/// Takes away the state that was put before a Moore machine's own, to write the output of its first.
fn remove_first_output(machine: &mut Machine) {
    let own_states = machine.state_outputs.as_ref().map_or(0, Vec::len);
    let entries =
        Vec::from_iter(machine.transitions.extract_if(.., |each| each.from >= own_states));
    if !entries.is_empty() {
        machine.starts = entries.iter().map(|entry| entry.to).collect();
    }
    machine.starts.truncate(1);
    machine.states.truncate(own_states);
}

/// A new start state leads to each old one, and on the way replaces the one symbol on the stack.
fn add_single_start(machine: &mut Machine) {
    let mut entry = Transition { from: machine.add_fresh("start"), ..Transition::default() };
    if let Some(stack) = &mut machine.stack {
        entry.pop = vec![STACK_BOTTOM.to_owned()];
        entry.push = std::mem::replace(&mut stack.initial, entry.pop.clone());
    }
    for to in std::mem::replace(&mut machine.starts, [entry.from].into()) {
        machine.transitions.push(Transition { to, ..entry.clone() });
    }
}

fn shorten_stack_symbols(machine: &mut Machine) {
    let mut short: FxHashMap<String, String> = FxHashMap::default();
    short.insert(machine.initial_stack()[0].clone(), STACK_BOTTOM.to_owned());
    for transition in &mut machine.transitions {
        for symbol in transition.pop.iter_mut().chain(&mut transition.push) {
            if !short.contains_key(symbol) {
                short.insert(symbol.clone(), free_character(symbol, &short));
            }
            *symbol = short[symbol].clone();
        }
    }
}

/// A symbol's own first character if that is free, and otherwise a letter. There are thousands of ideographs.
fn free_character(symbol: &str, taken: &FxHashMap<String, String>) -> String {
    const FIRST_IDEOGRAPH: char = '\u{4e00}';
    let candidates =
        symbol.chars().take(1).chain('A'..='Z').chain('a'..='z').chain(FIRST_IDEOGRAPH..);
    let usable = candidates.filter(|&c| is_possible(&c.to_string()) && !c.is_whitespace());
    usable
        .map(String::from)
        .find(|name| !taken.values().any(|other| other == name))
        .unwrap_or_default()
}

/// The file for a machine that is [`adapted`], with each state at the given point.
pub fn file(machine: &Machine, points: &[(f64, f64)]) -> String {
    let kind = match machine.stack {
        Some(_) => Kind::Pushdown,
        None if machine.state_outputs.is_some() => Kind::Moore,
        None if machine.is_transducer => Kind::Mealy,
        None => Kind::Finite,
    };
    let mut out = String::from("\t<automaton>\n");
    out += &states(machine, points);
    for transition in &machine.transitions {
        out += &format!("\t\t<transition>\n{}\t\t</transition>\n", fields(transition, kind));
    }
    structure(kind, &(out + "\t</automaton>\n"))
}

pub(super) fn states(machine: &Machine, points: &[(f64, f64)]) -> String {
    let mut out = String::new();
    for (id, (name, (x, y))) in machine.states.iter().zip(points).enumerate() {
        out +=
            &format!("\t\t<state id=\"{id}\" name=\"{}\">\n", encode_double_quoted_attribute(name));
        out += &element("x", &format!("{x:.1}"));
        out += &element("y", &format!("{y:.1}"));
        if machine.starts.contains(&id) {
            out += &element("initial", "");
        }
        if machine.finals.contains(&id) && !machine.is_transducer {
            out += &element("final", "");
        }
        if let Some(outputs) = &machine.state_outputs {
            out += &element("output", &outputs[id].concat());
        }
        out += "\t\t</state>\n";
    }
    out
}

/// A whole file.
pub fn structure(kind: Kind, content: &str) -> String {
    let declaration = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#;
    format!("{declaration}\n<structure>\n\t<type>{}</type>\n{content}</structure>\n", kind.name())
}

fn fields(transition: &Transition, kind: Kind) -> String {
    let mut out = element("from", &transition.from.to_string());
    out += &element("to", &transition.to.to_string());
    out += &element("read", &transition.read.concat());
    if kind == Kind::Pushdown {
        out += &element("pop", &transition.pop.concat());
        out += &element("push", &transition.push.concat());
    }
    if kind == Kind::Mealy || kind == Kind::Moore {
        out += &element("transout", &transition.output.concat());
    }
    out
}

/// A line within a state, a transition or a production.
pub fn element(tag: &str, text: &str) -> String {
    if text.is_empty() {
        format!("\t\t\t<{tag}/>\n")
    } else {
        format!("\t\t\t<{tag}>{}</{tag}>\n", encode_text(text))
    }
}
