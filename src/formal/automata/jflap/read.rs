//! Reading JFLAP's machines and expressions.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use crate::formal::automata::expression::Expression;
use crate::formal::automata::expression_reader::{self, Dialect, MAX_RANGE};
use crate::formal::automata::machine::{Machine, Stack, Transition};
use crate::formal::import::jflap::{Kind, STACK_BOTTOM, child, content, label};
use crate::formal::remark::Remark;

pub fn expression(root: Node) -> Result<Expression, Remark> {
    let Some(node) = child(root, "expression") else {
        return Err(Remark::about_the_file("this file has no `<expression>`"));
    };
    // Positions within the content are not those of the XML, and JFLAP has no escapes to suggest.
    expression_reader::read(&content(node), Dialect::Jflap)
        .map_err(|error| Remark::new(node.range(), error.message))
}

pub fn machine(root: Node, kind: Kind, warnings: &mut Vec<Remark>) -> Result<Machine, Remark> {
    // Version 4 has no `<automaton>` around its states.
    let body = child(root, "automaton").unwrap_or(root);
    let machine =
        Machine { is_transducer: matches!(kind, Kind::Mealy | Kind::Moore), ..Machine::default() };
    let mut reader =
        Reader { kind, machine, by_id: FxHashMap::default(), outputs: Vec::new(), warnings };
    for node in body.children().filter(|node| node.has_tag_name("state")) {
        reader.state(node)?;
    }
    for node in body.children().filter(|node| node.has_tag_name("transition")) {
        reader.transition(node)?;
    }

    let Reader { mut machine, outputs, .. } = reader;
    let Some(&start) = machine.starts.first() else {
        let at = body.range().start;
        let error = Remark::new(at..at + 1, "this machine has no initial state");
        return Err(error.help("in JFLAP, right-click a state and tick Initial"));
    };
    // A Moore machine writes its first state's output before it reads anything.
    if kind == Kind::Moore && !outputs[start].is_empty() {
        let from = machine.add_fresh("begin");
        let output = outputs[start].clone();
        machine.transitions.push(Transition { from, to: start, output, ..Transition::default() });
        machine.starts = [from].into();
    }
    if kind == Kind::Pushdown {
        let initial = vec![STACK_BOTTOM.to_owned()];
        machine.stack = Some(Stack { initial, acceptance: machine.default_acceptance() });
    }
    Ok(machine)
}

struct Reader<'a> {
    kind: Kind,
    machine: Machine,
    by_id: FxHashMap<String, usize>,
    /// What each state of a Moore machine writes.
    outputs: Vec<Vec<String>>,
    warnings: &'a mut Vec<Remark>,
}

impl Reader<'_> {
    fn state(&mut self, node: Node) -> Result<(), Remark> {
        let Some(id) = node.attribute("id").map(str::trim) else {
            return Err(Remark::new(node.range(), "this state has no `id`"));
        };
        // JFLAP lets states share a name.
        let state = match node.attribute("name") {
            None | Some("") => self.machine.add_fresh(&format!("q{id}")),
            Some(name) => self.machine.add_fresh(name),
        };
        if self.by_id.insert(id.to_owned(), state).is_some() {
            return Err(Remark::new(node.range(), format!("two states have the id `{id}`")));
        }
        if child(node, "initial").is_some() {
            self.machine.starts.insert(state);
        }
        if self.machine.is_transducer || child(node, "final").is_some() {
            self.machine.finals.insert(state);
        }
        self.outputs.push(letters(&label(node, "output", self.warnings)));
        Ok(())
    }

    fn transition(&mut self, node: Node) -> Result<(), Remark> {
        let from = self.end(node, "from")?;
        let to = self.end(node, "to")?;
        let [read, pop, push, output] =
            ["read", "pop", "push", "transout"].map(|tag| label(node, tag, self.warnings));
        let output =
            if self.kind == Kind::Moore { self.outputs[to].clone() } else { letters(&output) };
        for read in self.readings(&read, child(node, "read").unwrap_or(node)) {
            let output = output.clone();
            let transition =
                Transition { from, read, pop: letters(&pop), to, push: letters(&push), output };
            self.machine.transitions.push(transition);
        }
        Ok(())
    }

    fn end(&self, transition: Node, tag: &str) -> Result<usize, Remark> {
        let state = child(transition, tag).and_then(|end| self.by_id.get(content(end).trim()));
        let message = || format!("the `<{tag}>` of this transition names no state");
        state.copied().ok_or_else(|| Remark::new(transition.range(), message()))
    }

    /// The strings that a label reads: itself, or each letter of a range such as `[0-9]`.
    fn readings(&mut self, text: &str, node: Node) -> Vec<Vec<String>> {
        let chars = Vec::from_iter(text.chars());
        if let ['[', low, '-', high, ']'] = chars[..]
            && (1..=MAX_RANGE).contains(&(low..=high).count())
        {
            return (low..=high).map(|letter| vec![letter.into()]).collect();
        }
        if chars.len() > 2 && text.contains([',', '|', '+']) {
            let message = format!(
                "JFLAP reads `{text}` as one string of {} letters, and so does letc",
                chars.len()
            );
            let help = "if a choice is meant, draw a transition for each letter";
            self.warnings.push(Remark::new(node.range(), message).help(help));
        }
        vec![letters(text)]
    }
}

fn letters(text: &str) -> Vec<String> {
    text.chars().map(String::from).collect()
}
