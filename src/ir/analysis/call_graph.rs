//! Which function may call which.

use rustc_hash::FxHashMap;

use crate::formal::graph;
use crate::ir::{Block, Callee, ENTRY, Function, FunctionId, Kind, Operand, Program};

/// A graph with a node for each function, and after those one for each signature of closure. An
/// indirect call leads to the node of its signature, which leads to each closure that has it.
pub struct CallGraph {
    pub successors: Vec<Vec<usize>>,
    signatures: FxHashMap<Vec<Kind>, usize>,
}

impl CallGraph {
    pub fn of(program: &Program) -> CallGraph {
        let successors = vec![Vec::new(); program.functions.len()];
        let mut graph = CallGraph { successors, signatures: FxHashMap::default() };
        for (id, function) in program.functions.iter_enumerated() {
            if function.is_closure {
                graph.add_closure(id, function);
            }
        }
        for (id, function) in program.functions.iter_enumerated() {
            for (callee, operands) in function.blocks.iter().flat_map(Block::calls) {
                let target = graph.target(function, callee, operands);
                graph.successors[id.index()].extend(target);
            }
        }
        graph
    }

    fn add_closure(&mut self, id: FunctionId, closure: &Function) {
        let signature = closure.parameter_kinds().map(Kind::in_register).collect();
        let node = *self.signatures.entry(signature).or_insert_with(|| {
            self.successors.push(Vec::new());
            self.successors.len() - 1
        });
        self.successors[node].push(id.index());
    }

    /// The node that a call leads to; none if no closure of the program fits it.
    pub fn target(&self, caller: &Function, callee: Callee, operands: &[Operand]) -> Option<usize> {
        match callee {
            Callee::Direct(id) => Some(id.index()),
            Callee::Indirect => {
                let kinds = operands[1..].iter().map(|&argument| caller.kind(argument));
                self.signatures.get(&Vec::from_iter(kinds.map(Kind::in_register))).copied()
            }
        }
    }
}

/// The functions that a function calls directly, or makes closures of.
fn mentioned(function: &Function) -> Vec<FunctionId> {
    let mut found = Vec::new();
    for block in &function.blocks {
        for (callee, _) in block.calls() {
            if let Callee::Direct(id) = callee {
                found.push(id);
            }
        }
        for operand in block.uses() {
            if let Operand::Function(id) = operand {
                found.push(id);
            }
        }
    }
    found
}

/// A function that the program uses, and whether it mentions itself, directly or through others.
pub struct Used {
    pub id: FunctionId,
    pub is_recursive: bool,
}

/// The functions that the entry reaches. Each comes after those that it mentions, except in a cycle.
pub fn callees_first(program: &Program) -> Vec<Used> {
    let indices = |function| Vec::from_iter(mentioned(function).into_iter().map(FunctionId::index));
    let mentions: Vec<Vec<usize>> = program.functions.iter().map(indices).collect();
    let is_recursive = graph::on_cycle(&mentions);
    let components = graph::components(&mentions);
    // The search starts at the entry, so all that the entry reaches is found up to its component.
    let reached = &components.members[..=components.of[ENTRY.index()]];
    let used = |&index: &usize| Used { id: index.into(), is_recursive: is_recursive[index] };
    reached.iter().flatten().map(used).collect()
}
