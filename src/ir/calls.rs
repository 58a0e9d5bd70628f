//! What follows from the call graph: which tail calls matter, which functions are used, and how
//! much stack a deep recursion takes.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{ENTRY, Function, FunctionId, Instruction, Kind, Op, Operand, Program};
use crate::formal::graph;

/// A graph with a node for each function, and one for each signature of closure: a call through a
/// closure leads to that node, which leads to each closure with the signature.
struct CallGraph {
    successors: Vec<Vec<usize>>,
    signatures: FxHashMap<Vec<Kind>, usize>,
}

/// A `Small` may be passed for an `Int`.
fn signature(kinds: impl Iterator<Item = Kind>) -> Vec<Kind> {
    kinds.map(|kind| if kind == Kind::Small { Kind::Int } else { kind }).collect()
}

impl CallGraph {
    fn of(program: &Program, counts: impl Fn(&Op) -> bool) -> CallGraph {
        let mut graph = CallGraph {
            successors: vec![Vec::new(); program.functions.len()],
            signatures: FxHashMap::default(),
        };
        for (id, closure) in
            program.functions.iter_enumerated().filter(|(_, function)| function.is_closure)
        {
            let node = *graph
                .signatures
                .entry(signature(closure.parameter_kinds()))
                .or_insert_with(|| {
                    graph.successors.push(Vec::new());
                    graph.successors.len() - 1
                });
            graph.successors[node].push(id.index());
        }
        for (id, function) in program.functions.iter_enumerated() {
            let calls = function.code.iter().filter(|instruction| counts(&instruction.op));
            graph.successors[id.index()] =
                calls.filter_map(|call| graph.target(function, call)).collect();
        }
        graph
    }

    fn target(&self, caller: &Function, call: &Instruction) -> Option<usize> {
        let arguments =
            || signature(call.operands[1..].iter().map(|&argument| caller.kind(argument)));
        call.callee().map(FunctionId::index).or_else(|| self.signatures.get(&arguments()).copied())
    }
}

/// Turns each tail call that is on no cycle of tail calls into an ordinary call. A chain of those is
/// short, so nobody can tell, and ordinary calls are easier to inline and cheaper to make.
pub fn relax_tail_calls(program: &mut Program) {
    let graph = CallGraph::of(program, |op| *op == Op::TailCall);
    let component = graph::components(&graph.successors).of;
    for (id, function) in program
        .functions
        .iter_mut_enumerated()
        .filter(|(_, function)| function.code.iter().any(|i| i.op == Op::TailCall))
    {
        for mut instruction in std::mem::take(&mut function.code) {
            let is_on_cycle = |target: usize| component[target] == component[id.index()];
            if instruction.op == Op::TailCall
                && !graph.target(function, &instruction).is_some_and(is_on_cycle)
            {
                let results: Vec<_> = function
                    .results
                    .clone()
                    .into_iter()
                    .map(|kind| function.new_register(kind))
                    .collect();
                function.code.push(Instruction::new(
                    Op::Call,
                    &results,
                    &instruction.operands,
                    instruction.span,
                ));
                (instruction.op, instruction.operands) =
                    (Op::Return, results.into_iter().map(Operand::from).collect());
            }
            function.code.push(instruction);
        }
    }
}

/// The functions that a function calls or makes closures of.
pub fn mentioned(function: &Function) -> impl Iterator<Item = FunctionId> {
    function.code.iter().flat_map(|instruction| &instruction.operands).filter_map(|operand| {
        match operand {
            Operand::Function(id) => Some(*id),
            _ => None,
        }
    })
}

pub fn remove_unused(program: &mut Program) {
    let mut is_used = vec![false; program.functions.len()];
    let mut pending = vec![ENTRY];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_used[id.index()], true) {
            pending.extend(mentioned(&program.functions[id]));
        }
    }
    let mut kept = IndexVec::new();
    let functions = std::mem::take(&mut program.functions).into_iter().zip(is_used);
    let moved_to: Vec<_> = functions
        .map(|(function, is_used)| if is_used { kept.push(function) } else { ENTRY })
        .collect();
    for operand in kept
        .iter_mut()
        .flat_map(|function| &mut function.code)
        .flat_map(|instruction| &mut instruction.operands)
    {
        if let Operand::Function(id) = operand {
            *id = moved_to[id.index()];
        }
    }
    program.functions = kept;
}

/// Room for a million calls of the largest function that can recur, if each of its values took a
/// word of its own, as they do at -O0.
pub fn stack_size(program: &Program) -> usize {
    const DEPTH: usize = 1 << 20;
    let graph = CallGraph::of(program, |op| matches!(op, Op::Call | Op::TailCall));
    let recursive =
        program.functions.iter().zip(graph::on_cycle(&graph.successors)).filter(|pair| pair.1);
    let largest =
        recursive.map(|(function, _)| function.code.len() + function.parameters).max().unwrap_or(0);
    (DEPTH * 16 * (largest + 8)).clamp(256 << 20, 2 << 30)
}
