//! The passes over the IR, and their order.
//!
//! LLVM does far more. These are what the interpreter needs, and what LLVM cannot know or does not do.
//! Each opens with what it does and why that is sound, and has its own before-and-after tests.

mod append_fusion;
mod constant_propagation;
mod control_flow_simplification;
mod dead_code_elimination;
mod dead_function_elimination;
mod devirtualisation;
mod frames;
mod induction;
mod inlining;
mod jump_threading;
mod loop_unrolling;
mod loop_versioning;
mod manager;
mod preheaders;
mod scalar_replacement;
mod sinking;
mod specialisation;
mod ssa;
mod tail_call_relaxation;
mod tail_recursion_elimination;
#[cfg(test)]
mod testing;
mod value_numbering;

pub use frames::has_crowded_recursion;
pub use manager::InternalError;

use self::manager::{Manager, Outcome};
use self::value_numbering::AssignedFields;
use crate::ir::analysis::{Used, callees_first};
use crate::ir::{FunctionId, History, Program};

#[derive(Clone, Copy)]
pub struct Options {
    pub optimise: bool,
    pub is_native: bool,
    /// Whether other code may call into it later, as at a prompt. It cannot be optimised then.
    pub is_open: bool,
    pub verifies_each_pass: bool,
}

/// Takes a program as it is lowered, and gives it verified and ready for an engine.
pub fn run(program: Program, options: Options, history: &mut History) -> Outcome<Program> {
    let mut passes = Manager::new(program, options.verifies_each_pass, history)?;
    passes.on_each("SSA construction", ssa::construct)?;
    if options.optimise {
        passes.on_program("devirtualisation", devirtualisation::in_program)?;
        passes.on_program("specialisation", specialisation::run)?;
        passes.on_each_with_id("tail recursion elimination", tail_recursion_elimination::run)?;
    }
    if !options.is_open {
        passes.on_program("tail call relaxation", tail_call_relaxation::run)?;
    }
    if options.optimise {
        passes.on_program("frame protection", frames::protect_garbage)?;
        optimise_from_the_callees_up(&mut passes)?;
    }
    if options.optimise && options.is_native {
        // The interpreter checks each index in any case.
        passes.on_each("loop versioning", loop_versioning::run)?;
    }
    if options.optimise && !options.is_native {
        passes.on_each("code sinking", sinking::run)?;
    }
    passes.finish("dead function elimination", |program| {
        if !options.is_open {
            dead_function_elimination::run(program);
        }
        frames::limit_merging(program);
        frames::plan_stack(program);
    })
}

/// In this order a function is as small as it gets before it is inlined.
fn optimise_from_the_callees_up(passes: &mut Manager) -> Outcome {
    /// Each round inlines the closures that the one before has made known.
    const ROUNDS_OF_INLINING: usize = 3;
    let assigned = AssignedFields::of(passes.program());
    let mut candidates = inlining::Candidates::default();
    for Used { id, is_recursive } in callees_first(passes.program()) {
        simplify(passes, id, &assigned)?;
        for _ in 0..ROUNDS_OF_INLINING {
            passes.in_program("devirtualisation", id, devirtualisation::run)?;
            if !passes.in_program("inlining", id, |all, id| inlining::run(all, id, &candidates))? {
                break;
            }
            simplify(passes, id, &assigned)?;
        }
        if passes.on("recursive inlining", id, |function| inlining::into_itself(function, id))? {
            simplify(passes, id, &assigned)?;
        }
        if passes.on("loop unrolling", id, loop_unrolling::run)? {
            simplify(passes, id, &assigned)?;
        }
        passes.on("append fusion", id, append_fusion::run)?;
        if !is_recursive {
            candidates.add(passes.program(), id);
        }
    }
    Ok(())
}

/// Each of these makes work for the others.
fn simplify(passes: &mut Manager, id: FunctionId, assigned: &AssignedFields) -> Outcome {
    const MOST_ROUNDS: usize = 4;
    for _ in 0..MOST_ROUNDS {
        let changes = [
            passes.on("constant propagation", id, constant_propagation::run)?,
            passes
                .on("value numbering", id, |function| value_numbering::run(function, assigned))?,
            passes.on("scalar replacement", id, scalar_replacement::run)?,
            passes.on("dead code elimination", id, dead_code_elimination::run)?,
            passes.on("control flow simplification", id, control_flow_simplification::run)?,
            passes.on("jump threading", id, jump_threading::run)?,
        ];
        if !changes.contains(&true) {
            break;
        }
    }
    Ok(())
}
