//! Control-flow graphs: the basic blocks of a function, and the edges between them.

use serde_json::{Value, json};

use crate::ir::{Function, FunctionId, Line, Program, Terminator};
use crate::render::{Graph, Node};
use crate::source::brief;

/// A longer line is cut short in a drawing.
const WIDEST_DRAWN: usize = 60;

pub struct FlowGraph<'a> {
    pub function: &'a Function,
    /// The entry is the first.
    pub blocks: Vec<BasicBlock>,
}

pub struct BasicBlock {
    pub name: String,
    /// The name with the parameters.
    pub heading: String,
    pub lines: Vec<Line>,
    /// When control goes to each successor, and that block's number.
    pub successors: Vec<(String, usize)>,
}

/// The graph of each function that the user has written.
pub fn of(program: &Program) -> impl Iterator<Item = FlowGraph<'_>> {
    let ids = program.in_reading_order().into_iter();
    ids.filter(|&id| program.functions[id].span.is_some())
        .map(|id| FlowGraph { function: &program.functions[id], blocks: basic_blocks(program, id) })
}

fn basic_blocks(program: &Program, function: FunctionId) -> Vec<BasicBlock> {
    let printer = program.printer(function);
    let mut blocks = Vec::new();
    for (id, block) in program.functions[function].blocks.iter_enumerated() {
        let targets = block.terminator.edges().map(|edge| edge.target.index());
        blocks.push(BasicBlock {
            name: printer.block_name(id),
            heading: if blocks.is_empty() { printer.block_name(id) } else { printer.heading(id) },
            lines: printer.code(id),
            successors: conditions(&block.terminator).into_iter().zip(targets).collect(),
        });
    }
    blocks
}

/// When each edge is taken.
fn conditions(terminator: &Terminator) -> Vec<String> {
    match terminator {
        Terminator::Branch { .. } => vec!["true".into(), "false".into()],
        Terminator::Switch { cases, .. } => {
            cases.iter().map(|(value, _)| value.to_string()).chain(["_".into()]).collect()
        }
        _ => vec![String::new()],
    }
}

/// An instruction as it stands in a drawing.
pub fn drawn(line: &Line) -> String {
    brief(&line.text, WIDEST_DRAWN).into_owned()
}

impl FlowGraph<'_> {
    pub fn graph(&self) -> Graph {
        let mut graph = Graph { goes_down: true, ..Graph::default() };
        for (number, block) in self.blocks.iter().enumerate() {
            let title = match number {
                0 => format!("fn {}", self.function.name),
                _ => format!("{}:", brief(&block.heading, WIDEST_DRAWN)),
            };
            let lines: Vec<_> = [title].into_iter().chain(block.lines.iter().map(drawn)).collect();
            graph.nodes.push(Node { label: lines.join("\n"), ..Node::default() });
            for (when, to) in &block.successors {
                graph.connect(number, *to, when);
            }
        }
        graph
    }

    pub fn json(&self) -> Value {
        let block = |block: &BasicBlock| {
            let code: Value = block.lines.iter().map(|line| &*line.text).collect();
            let successors: Value = block.successors.iter().map(|&(_, to)| to).collect();
            json!({
                "name": block.name,
                "heading": block.heading,
                "code": code,
                "successors": successors,
            })
        };
        json!({ "name": self.function.name, "blocks": self.blocks.iter().map(block).collect::<Value>() })
    }

    /// Each block with its predecessors and successors, and then its instructions.
    pub fn text(&self) -> String {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for block in &self.blocks {
            for &(_, to) in &block.successors {
                predecessors[to].push(&*block.name);
            }
        }
        let list = |word: &str, mut names: Vec<&str>| {
            names.dedup();
            if names.is_empty() { String::new() } else { format!("  {word} {}", names.join(", ")) }
        };
        let mut text = format!("fn {}\n", self.function.name);
        for (block, from) in self.blocks.iter().zip(predecessors) {
            let to = block.successors.iter().map(|&(_, to)| &*self.blocks[to].name).collect();
            text += &format!("  {}:{}{}\n", block.heading, list("←", from), list("→", to));
            text.extend(block.lines.iter().map(|line| format!("    {}\n", line.text)));
        }
        text
    }
}
