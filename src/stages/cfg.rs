//! Control-flow graphs: the IR of a function, cut into basic blocks.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::ir::{Function, Label, Line, Op, Program};
use crate::render::{Graph, Node};
use crate::source::brief;

pub struct FlowGraph<'a> {
    pub function: &'a Function,
    /// The entry is the first.
    pub blocks: Vec<BasicBlock>,
}

pub struct BasicBlock {
    pub name: String,
    pub lines: Vec<Line>,
    /// When control goes to each successor, and that block's number.
    pub successors: Vec<(String, usize)>,
}

/// The graph of each function that the user has written.
pub fn of(program: &Program) -> impl Iterator<Item = FlowGraph<'_>> {
    let functions = program.in_reading_order().into_iter().map(|id| &program.functions[id]);
    functions
        .filter(|function| function.span.is_some())
        .map(|function| FlowGraph { function, blocks: basic_blocks(program, function) })
}

fn basic_blocks(program: &Program, function: &Function) -> Vec<BasicBlock> {
    let runs: Vec<_> = function.code.split_inclusive(|each| each.op.ends_block()).collect();
    let label_of = |number: usize| match runs[number][0].op {
        Op::Label(label) => Some(label),
        _ => None,
    };
    let numbers: FxHashMap<Label, usize> =
        (0..runs.len()).filter_map(|number| Some((label_of(number)?, number))).collect();
    let block = |number: usize| {
        let (run, label) = (runs[number], label_of(number));
        let lines = run[usize::from(label.is_some())..].iter().map(|instruction| Line {
            text: program.instruction(function, instruction),
            span: Some(instruction.span),
        });
        let exits = exits(&run[run.len() - 1].op).into_iter();
        BasicBlock {
            name: label.map_or("entry".into(), |label| function.label_name(label)),
            lines: lines.collect(),
            successors: exits.map(|(when, target)| (when, numbers[&target])).collect(),
        }
    };
    (0..runs.len()).map(block).collect()
}

fn exits(last: &Op) -> Vec<(String, Label)> {
    match last {
        Op::Jump(target) => vec![(String::new(), *target)],
        Op::Branch { then, otherwise } => {
            vec![("true".into(), *then), ("false".into(), *otherwise)]
        }
        Op::Switch(switch) => {
            let cases = switch.cases.iter().map(|&(value, target)| (value.to_string(), target));
            cases.chain([("_".into(), switch.default)]).collect()
        }
        _ => Vec::new(),
    }
}

/// An instruction as it stands in a drawing.
pub fn drawn(line: &Line) -> String {
    brief(&line.text, 48).into_owned()
}

impl FlowGraph<'_> {
    pub fn graph(&self) -> Graph {
        let mut graph = Graph { goes_down: true, ..Graph::default() };
        for (number, block) in self.blocks.iter().enumerate() {
            let title = match number {
                0 => format!("fn {}", self.function.name),
                _ => format!("{}:", block.name),
            };
            let lines: Vec<_> = [title].into_iter().chain(block.lines.iter().map(drawn)).collect();
            graph.nodes.push(Node { label: lines.join("\n"), ..Node::default() });
            graph
                .edges
                .extend(block.successors.iter().map(|(when, to)| (number, when.clone(), *to)));
        }
        graph
    }

    pub fn json(&self) -> Value {
        let block = |block: &BasicBlock| {
            let code: Value = block.lines.iter().map(|line| &*line.text).collect();
            let successors: Value = block.successors.iter().map(|&(_, to)| to).collect();
            json!({ "name": block.name, "code": code, "successors": successors })
        };
        json!({ "name": self.function.name, "blocks": self.blocks.iter().map(block).collect::<Value>() })
    }

    /// Each block with its predecessors and successors, and then its instructions.
    pub fn text(&self) -> String {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for block in &self.blocks {
            block.successors.iter().for_each(|&(_, to)| predecessors[to].push(&*block.name));
        }
        let list = |word: &str, mut names: Vec<&str>| {
            names.dedup();
            if names.is_empty() { String::new() } else { format!("  {word} {}", names.join(", ")) }
        };
        let mut text = format!("fn {}\n", self.function.name);
        for (block, from) in self.blocks.iter().zip(predecessors) {
            let to = block.successors.iter().map(|&(_, to)| &*self.blocks[to].name).collect();
            text += &format!("  {}:{}{}\n", block.name, list("←", from), list("→", to));
            text.extend(block.lines.iter().map(|line| format!("    {}\n", line.text)));
        }
        text
    }
}
