//! Reading JFLAP's machines and expressions.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use crate::formal::automata::expression::Expression;
use crate::formal::automata::expression_reader::{Dialect, MAX_RANGE, Written};
use crate::formal::automata::machine::{Machine, Stack, Transition};
use crate::formal::import::jflap::{Kind, STACK_BOTTOM, Structure, about, child, content, symbols};
use crate::formal::notation::characters::written_ranges;
use crate::formal::remark::{Remark, Remarks};
use crate::formal::word;

pub fn expression(structure: Structure, remarks: &mut Remarks) -> Result<Expression, Remark> {
    let Some(node) = structure.part("expression").or(structure.part("exp")) else {
        return Err(Remark::about_the_file("this file has no `<expression>`"));
    };
    let mut text = String::from_iter(node.descendants().filter(Node::is_text).map(content));
    if structure.is_version_8 {
        let alphabet = structure.alphabet("input_alph");
        let long = |letter: String| {
            if letter.chars().count() > 1 { format!("⟨{letter}⟩") } else { letter }
        };
        let pieces = text
            .split_whitespace()
            .flat_map(|piece| word::split(piece, alphabet.iter().map(String::as_str)));
        text = pieces.map(long).collect();
    }
    // Positions within the content are not those of the XML, and JFLAP has no escapes to suggest.
    let placed = |error: Remark| Remark::new(node.range(), error.message);
    let mut own_remarks = Remarks::default();
    let written = Written::of(&text, Dialect::Jflap, &mut own_remarks).map_err(placed)?;
    remarks.append(own_remarks.map(|remark| Remark { place: node.range(), ..remark }));
    if text.trim().contains(' ') {
        remarks.warn(Remark::new(
            node.range(),
            "letc skips the spaces here, and JFLAP takes them for letters",
        ));
    }
    written.parse(&written.letters()).map_err(placed)
}

pub fn machine(structure: Structure, remarks: &mut Remarks) -> Result<Machine, Remark> {
    let kind = structure.kind;
    let mut reader = Reader::new(structure, remarks);
    reader.read_states()?;
    if structure.is_version_8 {
        reader.read_transitions_of_version_8()?;
    } else {
        reader.read_transitions_of_version_7()?;
    }

    let Reader { mut machine, outputs, .. } = reader;
    if kind == Kind::Moore {
        write_on_entering(&mut machine, outputs);
    }
    if kind == Kind::Pushdown {
        let initial = vec![structure.value("BOS_symbol").unwrap_or(STACK_BOTTOM.to_owned())];
        machine.stack = Some(Stack { initial, acceptance: machine.default_acceptance() });
    }
    Ok(machine)
}

/// A Moore machine writes a state's output as it enters it, and so its first state's before it reads
/// anything.
fn write_on_entering(machine: &mut Machine, outputs: Vec<Vec<String>>) {
    if machine.starts.iter().any(|&start| !outputs[start].is_empty()) {
        let from = machine.add_fresh("begin");
        for to in std::mem::replace(&mut machine.starts, [from].into()) {
            machine.transitions.push(Transition { from, to, ..Transition::default() });
        }
    }
    for transition in &mut machine.transitions {
        transition.output = outputs[transition.to].clone();
    }
    machine.state_outputs = Some(outputs);
}

pub(super) struct Reader<'a, 'i> {
    structure: Structure<'a, 'i>,
    pub machine: Machine,
    pub by_id: FxHashMap<String, usize>,
    /// What each state of a Moore machine writes.
    outputs: Vec<Vec<String>>,
    remarks: &'a mut Remarks,
}

impl<'a, 'i> Reader<'a, 'i> {
    pub fn new(structure: Structure<'a, 'i>, remarks: &'a mut Remarks) -> Self {
        let machine = Machine {
            is_transducer: matches!(structure.kind, Kind::Mealy | Kind::Moore),
            declared: structure.alphabet("input_alph"),
            ..Machine::default()
        };
        Reader { structure, machine, by_id: FxHashMap::default(), outputs: Vec::new(), remarks }
    }

    pub fn read_states(&mut self) -> Result<(), Remark> {
        if self.structure.is_version_8 {
            self.read_states_of_version_8()?;
        } else {
            self.read_states_of_version_7()?;
        }
        if self.machine.starts.is_empty() {
            let error = about(self.structure.node, "this machine has no initial state");
            return Err(error.help("in JFLAP, right-click a state and tick Initial"));
        }
        Ok(())
    }

    /// Version 4 has no `<automaton>` around its states.
    fn body(&self) -> Node<'a, 'i> {
        child(self.structure.node, "automaton").unwrap_or(self.structure.node)
    }

    pub fn transition_nodes(&self) -> Vec<Node<'a, 'i>> {
        if self.structure.is_version_8 {
            return self.structure.elements("transition_set").collect();
        }
        self.body().children().filter(|node| node.has_tag_name("transition")).collect()
    }

    /// The states of a Turing machine may be called blocks.
    fn read_states_of_version_7(&mut self) -> Result<(), Remark> {
        for node in self
            .body()
            .children()
            .filter(|node| ["state", "block"].contains(&node.tag_name().name()))
        {
            let state = self.add_state(node, node.attribute("id"), node.attribute("name"))?;
            if let Some(mark) = child(node, "initial") {
                self.add_start(state, mark);
            }
            if child(node, "final").is_some() {
                self.machine.finals.insert(state);
            }
            self.outputs[state] = symbols(node, "output", &[], self.remarks);
        }
        Ok(())
    }

    fn read_transitions_of_version_7(&mut self) -> Result<(), Remark> {
        for node in self.transition_nodes() {
            let transition = self.transition(node, "read")?;
            for read in self.readings(transition.read.clone(), child(node, "read").unwrap_or(node))
            {
                self.machine.transitions.push(Transition { read, ..transition.clone() });
            }
        }
        Ok(())
    }

    fn read_states_of_version_8(&mut self) -> Result<(), Remark> {
        for node in self.structure.elements("state_set") {
            let [id, name] = ["id", "name"].map(|tag| child(node, tag).map(content));
            self.add_state(node, id.as_deref(), name.as_deref())?;
        }
        for node in
            self.structure.elements("start_state").filter(|node| child(*node, "id").is_some())
        {
            self.add_start(self.state(node)?, node);
        }
        for node in self.structure.elements("final_states") {
            self.machine.finals.insert(self.state(node)?);
        }
        Ok(())
    }

    fn read_transitions_of_version_8(&mut self) -> Result<(), Remark> {
        for node in self.transition_nodes() {
            let transition = self.transition(node, "input")?;
            self.machine.transitions.push(transition);
        }
        for function in self.structure.elements("output_set") {
            let state = self.end(function, "state")?;
            let input = self.symbols(function, "input", "input_alph");
            self.outputs[state] = self.symbols(function, "output", "output_alph");
            for transition in self
                .machine
                .transitions
                .iter_mut()
                .filter(|it| it.from == state && it.read == input)
            {
                transition.output = self.outputs[state].clone();
            }
        }
        Ok(())
    }

    fn symbols(&mut self, parent: Node, tag: &str, alphabet: &str) -> Vec<String> {
        let alphabet = if self.structure.is_version_8 {
            self.structure.alphabet(alphabet)
        } else {
            Vec::new()
        };
        symbols(parent, tag, &alphabet, self.remarks)
    }

    fn add_state(
        &mut self,
        node: Node,
        id: Option<&str>,
        name: Option<&str>,
    ) -> Result<usize, Remark> {
        let Some(id) = id.map(str::trim) else {
            return Err(Remark::new(node.range(), "this state has no `id`"));
        };
        // JFLAP lets states share a name.
        let state = match name {
            None | Some("") => self.machine.add_fresh(&format!("q{id}")),
            Some(name) => self.machine.add_fresh(name),
        };
        if self.by_id.insert(id.to_owned(), state).is_some() {
            return Err(Remark::new(node.range(), format!("two states have the id `{id}`")));
        }
        if self.machine.is_transducer {
            self.machine.finals.insert(state);
        }
        self.outputs.push(Vec::new());
        Ok(state)
    }

    fn add_start(&mut self, state: usize, mark: Node) {
        if self.machine.starts.len() == 1 && self.structure.kind != Kind::Turing {
            let message = "letc starts in every initial state, and JFLAP only in the last";
            self.remarks.warn(Remark::new(mark.range(), message));
        }
        self.machine.starts.insert(state);
    }

    fn transition(&mut self, node: Node, tag_of_letters: &str) -> Result<Transition, Remark> {
        Ok(Transition {
            from: self.end(node, "from")?,
            to: self.end(node, "to")?,
            read: self.symbols(node, tag_of_letters, "input_alph"),
            pop: self.symbols(node, "pop", "stack_alph"),
            push: self.symbols(node, "push", "stack_alph"),
            output: self.symbols(node, "transout", "output_alph"),
        })
    }

    pub fn end(&self, parent: Node, tag: &str) -> Result<usize, Remark> {
        let missing = || Remark::new(parent.range(), format!("this has no `<{tag}>`"));
        self.state(child(parent, tag).ok_or_else(missing)?)
    }

    /// The state whose id an element holds.
    fn state(&self, node: Node) -> Result<usize, Remark> {
        let id = content(node.descendants().find(|inner| inner.has_tag_name("id")).unwrap_or(node));
        let unknown = || {
            Remark::new(node.range(), format!("this `<{}>` names no state", node.tag_name().name()))
        };
        self.by_id.get(id.trim()).copied().ok_or_else(unknown)
    }

    /// The strings that a label reads: itself, or each letter of a range such as `[0-9]`.
    fn readings(&mut self, letters: Vec<String>, node: Node) -> Vec<Vec<String>> {
        let text = letters.concat();
        let chars = Vec::from_iter(text.chars());
        let is_finite = self.structure.kind == Kind::Finite;
        let mut warn = |message: String, help: &str| {
            self.remarks.warn(Remark::new(node.range(), message).help(help))
        };
        let range = match chars[..] {
            ['[', low, '-', high, ']'] if (1..=MAX_RANGE).contains(&(low..=high).count()) => {
                Some(Vec::from_iter(low..=high))
            }
            _ => None,
        };
        let is_one_range = range.is_some();
        if let Some(members) = range.or(written_ranges(&text).filter(|_| text.starts_with('['))) {
            if !is_finite {
                let message =
                    format!("letc reads `{text}` as a range, and JFLAP as {} letters", chars.len());
                warn(message, "JFLAP has ranges only in finite automata");
            } else if !is_one_range {
                warn(
                    format!("letc reads all of `{text}`, and JFLAP only one range"),
                    "draw a transition for each range",
                );
            }
            return members.into_iter().map(|letter| vec![letter.into()]).collect();
        }
        if is_finite && text.contains('[') {
            warn(
                "letc reads this `[` as a letter, and JFLAP as the start of a range".into(),
                "a range is written `[a-z]`",
            );
        } else if chars.len() > 2 && text.contains([',', '|', '+', '-']) {
            let message = format!(
                "JFLAP reads `{text}` as one string of {} letters, and so does letc",
                chars.len()
            );
            warn(message, "if a choice is meant, draw a transition for each letter");
        }
        vec![letters]
    }
}
