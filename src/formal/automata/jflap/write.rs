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

fn check(machine: &Machine) -> Result<(), String> {
    let is_impossible = |letter: &&str| letter.chars().count() > 1 || ["λ", "ε"].contains(letter);
    if let Some(letter) = machine.alphabet().into_iter().find(is_impossible) {
        return Err(format!(
            "JFLAP cannot have the letter `{letter}`: each of its letters is one character, \
             and not its sign for the empty word"
        ));
    }
    let can_reject = machine.stack.is_some() || machine.finals.len() < machine.states.len();
    if machine.end_marker.is_some() || (machine.is_transducer && can_reject) {
        return Err(
            "JFLAP's transducers have no stack, no end marker and no state that rejects".into()
        );
    }
    Ok(())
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
    let usable = candidates.filter(|&c| c != 'λ' && c != 'ε' && !c.is_whitespace());
    usable
        .map(String::from)
        .find(|name| !taken.values().any(|other| other == name))
        .unwrap_or_default()
}

/// The file for a machine that is [`adapted`], with each state at the given point.
pub fn file(machine: &Machine, points: &[(f64, f64)]) -> String {
    let kind = match machine.stack {
        Some(_) => Kind::Pushdown,
        None if machine.is_transducer => Kind::Mealy,
        None => Kind::Finite,
    };
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n");
    out += &format!("<structure>\n\t<type>{}</type>\n\t<automaton>\n", kind.name());
    for (id, (name, (x, y))) in machine.states.iter().zip(points).enumerate() {
        out +=
            &format!("\t\t<state id=\"{id}\" name=\"{}\">\n", encode_double_quoted_attribute(name));
        out += &element("x", &format!("{x:.1}"));
        out += &element("y", &format!("{y:.1}"));
        if machine.starts.contains(&id) {
            out += &element("initial", "");
        }
        if machine.finals.contains(&id) && kind != Kind::Mealy {
            out += &element("final", "");
        }
        out += "\t\t</state>\n";
    }
    for transition in &machine.transitions {
        out += &format!("\t\t<transition>\n{}\t\t</transition>\n", fields(transition, kind));
    }
    out + "\t</automaton>\n</structure>\n"
}

fn fields(transition: &Transition, kind: Kind) -> String {
    let mut out = element("from", &transition.from.to_string());
    out += &element("to", &transition.to.to_string());
    out += &element("read", &transition.read.concat());
    if kind == Kind::Pushdown {
        out += &element("pop", &transition.pop.concat());
        out += &element("push", &transition.push.concat());
    }
    if kind == Kind::Mealy {
        out += &element("transout", &transition.output.concat());
    }
    out
}

/// A line within a state or a transition.
fn element(tag: &str, text: &str) -> String {
    if text.is_empty() {
        format!("\t\t\t<{tag}/>\n")
    } else {
        format!("\t\t\t<{tag}>{}</{tag}>\n", encode_text(text))
    }
}
