//! The optimisations that serve both engines. LLVM does far more; these are what the interpreter
//! needs, and what LLVM does not do by itself, such as unrolling a small recursion.

mod hoist;
mod inline;
mod jumps;
mod values;

pub use jumps::tidy;

use super::{Function, Instruction, Op, Operand, Program, calls};
use crate::formal::graph;

/// Works from the callees up, so that a function is as small as it gets before it is inlined.
pub fn program(program: &mut Program) {
    let mentions: Vec<Vec<usize>> = program
        .functions
        .iter()
        .map(|function| calls::mentioned(function).map(|id| id.index()).collect())
        .collect();
    let is_recursive = graph::on_cycle(&mentions);
    for index in graph::components(&mentions).members.into_iter().flatten() {
        let mut function = std::mem::take(&mut program.functions[index]);
        simplify(&mut function);
        // A second round finds the closures that the first has made known.
        for _ in 0..2 {
            let is_candidate = |callee: super::FunctionId| {
                !is_recursive[callee.index()] && !program.functions[callee].code.is_empty()
            };
            if inline::small_calls(&mut function, |callee| {
                is_candidate(callee).then(|| &program.functions[callee])
            }) {
                simplify(&mut function);
            }
        }
        if inline::unroll_recursion(&mut function, index.into()) {
            simplify(&mut function);
        }
        program.functions[index] = function;
    }
}

/// This comes last, and only for native code: the interpreter checks each index in any case.
pub fn hoist_checks(function: &mut Function) {
    hoist::checks(function);
    tidy(function);
}

fn simplify(function: &mut Function) {
    const MOST_ROUNDS: usize = 4;
    for _ in 0..MOST_ROUNDS {
        let before = function.code.len();
        values::propagate(function);
        values::remove_unused(function);
        values::assign_directly(function);
        jumps::thread(function);
        tidy(function);
        if function.code.len() == before {
            break;
        }
    }
}

/// What an instruction gives, if its operands are constants and it does not fail.
pub fn fold(function: &Function, instruction: &Instruction) -> Option<Operand> {
    let constant = |index: usize| instruction.operands[index].constant();
    let bits = match instruction.op {
        Op::Unary(op) => op.apply(constant(0)?).ok()?,
        Op::Binary(op) => op.apply(constant(0)?, constant(1)?).ok()?,
        Op::Compare(op) => op
            .holds(
                constant(0)?,
                constant(1)?,
                function.kind(instruction.operands[0]) == super::Kind::Float,
            )
            .into(),
        _ => return None,
    };
    Some(Operand::Constant(function.registers[instruction.results[0]].kind, bits))
}
