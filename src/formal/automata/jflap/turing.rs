//! Reading and writing JFLAP's Turing machines.
//!
//! Version 7 has `<read tape="2">`, in which nothing stands for the blank. Version 8 has `<read1>`,
//! counts its tapes from 0, and names its blank.

use html_escape::encode_text;
use indexmap::IndexSet;
use roxmltree::Node;

use super::read::Reader;
use super::write::{element, impossible, is_possible, states, structure};
use crate::formal::automata::turing::{
    Action, BLANK, Direction, MOST_TAPES, Pattern, Rule, TapeSymbol, TuringMachine,
};
use crate::formal::import::jflap::{Kind, Structure, about, child, content};
use crate::formal::remark::{Remark, Remarks};

const USUAL_BLANK: &str = "□";

pub fn read(structure: Structure, remarks: &mut Remarks) -> Result<TuringMachine, Remark> {
    refuse_building_blocks(structure)?;
    let mut reader = Reader::new(structure, remarks);
    reader.read_states()?;
    let mut control = reader.machine.clone();
    control.starts = control.starts.last().copied().into_iter().collect();

    let blank = structure.value("blank_symbol").unwrap_or(USUAL_BLANK.to_owned());
    let mut machine = TuringMachine::new(control, number_of_tapes(structure)?, &blank);
    let mut rules = IndexSet::new();
    for node in reader.transition_nodes() {
        let mut actions = Vec::new();
        for tape in 0..machine.tapes {
            actions.push(action(node, tape, &mut machine)?);
        }
        rules.insert(Rule {
            from: reader.end(node, "from")?,
            to: reader.end(node, "to")?,
            actions,
        });
    }
    machine.rules = rules.into_iter().collect();
    // Version 8 puts every symbol that is typed into its input alphabet, so that says nothing.
    machine.control.declared.clear();
    Ok(machine)
}

/// In version 7.0 every state is a block. A real one has states of its own.
fn refuse_building_blocks(structure: Structure) -> Result<(), Remark> {
    let is_a_state = |node: &Node| node.has_tag_name("block") || node.has_tag_name("state");
    let body = child(structure.node, "automaton").unwrap_or(structure.node);
    let inner = body.descendants().filter(is_a_state).find(|node| node.parent() != Some(body));
    match inner {
        Some(node) if !structure.is_version_8 => {
            Err(about(node, "letc does not run JFLAP's building blocks")
                .help("draw the states of the block into the machine itself"))
        }
        _ => Ok(()),
    }
}

fn number_of_tapes(structure: Structure) -> Result<usize, Remark> {
    let Some(node) = child(structure.node, "tapes") else { return Ok(1) };
    let number =
        content(node).trim().parse().ok().filter(|number| (1..=MOST_TAPES).contains(number));
    number.ok_or_else(|| {
        Remark::new(node.range(), format!("a machine has from 1 to {MOST_TAPES} tapes"))
    })
}

fn field<'a, 'i>(transition: Node<'a, 'i>, name: &str, tape: usize) -> Option<Node<'a, 'i>> {
    let is_for_it =
        |node: &Node| node.attribute("tape").unwrap_or("1").trim().parse() == Ok(tape + 1);
    let in_version_7 = transition.children().filter(|node| node.has_tag_name(name)).find(is_for_it);
    in_version_7.or_else(|| child(transition, &format!("{name}{tape}")))
}

fn action(transition: Node, tape: usize, machine: &mut TuringMachine) -> Result<Action, Remark> {
    let [read, write, direction] = ["read", "write", "move"]
        .map(|name| field(transition, name, tape).map(content).unwrap_or_default());
    if read.len() > 1 && read.contains('}') {
        return Err(Remark::new(
            transition.range(),
            format!("letc does not run JFLAP's variables, as in `{read}`"),
        )
        .help("draw a transition for each symbol"));
    }
    let Some(direction) = Direction::named(direction.trim()) else {
        let message = format!(
            "this transition does not move the head of tape {} by `L`, `R` or `S`",
            tape + 1
        );
        return Err(Remark::new(transition.range(), message));
    };
    let mut symbol = |name: &str| if name.is_empty() { BLANK } else { machine.symbol(name) };
    let read = match read.strip_prefix('!') {
        Some(excluded) => Pattern::AnyBut(symbol(excluded)),
        None if read == "~" => Pattern::Any,
        None => Pattern::Symbol(symbol(&read)),
    };
    Ok(Action { read, write: if write == "~" { None } else { Some(symbol(&write)) }, direction })
}

/// The file for JFLAP 7, with each state at the given point. If there is none, says why.
pub fn file(machine: &TuringMachine, points: &[(f64, f64)]) -> Result<String, String> {
    let is_a_sign = |name: &str| ["~", "!", USUAL_BLANK].contains(&name);
    if let Some(name) =
        machine.symbols.iter().skip(1).find(|name| !is_possible(name) || is_a_sign(name))
    {
        return Err(impossible("symbol", name));
    }
    super::write::check(&machine.control)?;
    let mut out = if machine.tapes > 1 {
        format!("\t<tapes>{}</tapes>\n", machine.tapes)
    } else {
        String::new()
    };
    out += "\t<automaton>\n";
    out += &states(&machine.control, points);
    for rule in &machine.rules {
        out += "\t\t<transition>\n";
        out += &element("from", &rule.from.to_string());
        out += &element("to", &rule.to.to_string());
        for (tape, action) in rule.actions.iter().enumerate() {
            out += &fields(machine, action, tape);
        }
        out += "\t\t</transition>\n";
    }
    Ok(structure(Kind::Turing, &(out + "\t</automaton>\n")))
}

fn fields(machine: &TuringMachine, action: &Action, tape: usize) -> String {
    let name = |symbol: TapeSymbol| if symbol == BLANK { "" } else { machine.name(symbol) };
    let read = match action.read {
        Pattern::Symbol(symbol) => name(symbol).to_owned(),
        Pattern::Any => "~".to_owned(),
        Pattern::AnyBut(BLANK) => format!("!{USUAL_BLANK}"),
        Pattern::AnyBut(symbol) => format!("!{}", name(symbol)),
    };
    let attribute =
        if machine.tapes > 1 { format!(" tape=\"{}\"", tape + 1) } else { String::new() };
    let mut out = String::new();
    for (tag, text) in [
        ("read", &*read),
        ("write", action.write.map_or("~", name)),
        ("move", action.direction.name()),
    ] {
        out += &format!("\t\t\t<{tag}{attribute}>{}</{tag}>\n", encode_text(text));
    }
    out
}
