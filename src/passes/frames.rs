//! Frames: which functions must keep a stack frame of their own, and how much stack a program needs.
//!
//! Inlining keeps a program's meaning, but it can keep garbage alive, swell each frame of a recursion, or
//! hand LLVM one huge function. These analyses mark the functions for which it would, and both letc's
//! inliner and LLVM's heed the mark. They change no code.

use crate::formal::graph;
use crate::ir::analysis::CallGraph;
use crate::ir::{Function, Instruction, Op, Operand, Program};

/// Marks each function of the user's that has a loop and allocates, and so may build something large.
///
/// The collector cannot tell that a register is dead. If such a function were inlined, a register of its
/// caller could keep all that it has built alive, where a return would have restored that register.
/// Next to a loop and an allocation, the call costs little.
pub fn protect_garbage(program: &mut Program) {
    let calls = CallGraph::of(program);
    let allocates_itself =
        |each: &Instruction| each.effects().may_allocate && !matches!(each.op, Op::Call(_));
    let mut allocates = vec![false; calls.successors.len()];
    for members in graph::components(&calls.successors).members {
        let found = members.iter().any(|&node| {
            let own = program.functions.get(node);
            own.is_some_and(|function| function.instructions().any(allocates_itself))
                || calls.successors[node].iter().any(|&callee| allocates[callee])
        });
        for node in members {
            allocates[node] = found;
        }
    }
    for (function, allocates) in program.functions.iter_mut().zip(allocates) {
        function.keeps_frame |=
            allocates && function.span.is_some() && !function.flow().loops.all.is_empty();
    }
}

/// The size at which a function stops being handed up to its one caller.
const LARGEST_MERGED: usize = 300;

/// LLVM inlines a function that is called once, however large it is, and then takes more than linear time
/// over the result. So in a long chain of such functions, one is marked whenever enough code has gathered.
pub fn limit_merging(program: &mut Program) {
    let calls = CallGraph::of(program);
    let mut callers = vec![0; calls.successors.len()];
    for &callee in calls.successors.iter().flatten() {
        callers[callee] += 1;
    }
    // What each function would bring into its one caller.
    let mut brought = vec![0; calls.successors.len()];
    for node in graph::components(&calls.successors).members.into_iter().flatten() {
        let Some(function) = program.functions.get_mut(node) else { continue };
        let merged: usize = calls.successors[node].iter().map(|&callee| brought[callee]).sum();
        if callers[node] == 1 && !function.keeps_frame {
            function.keeps_frame = merged > 0 && merged + function.size() > LARGEST_MERGED;
            brought[node] = if function.keeps_frame { 0 } else { merged + function.size() };
        }
    }
}

/// The depth of recursion that the language promises, rounded up.
const DEPTH: usize = 1 << 20;
/// Twice the word that each value takes if none of them gets a register.
const BYTES_FOR_A_VALUE: usize = 16;
/// The return address, and the registers that a function saves.
const SAVED_WORDS: usize = 8;
const LEAST_STACK: usize = 256 << 20;
const MOST_STACK: usize = 2 << 30;
/// The most that a recursive function's frame may grow by inlining.
const HEAVIEST_INLINED: usize = 100;

/// Reserves room for a million calls of the heaviest function that can recur.
///
/// A function's *weight* is its size, plus the weight of the heaviest callee that LLVM may inline into
/// it. A heavy function that a recursion calls is marked: it needs one frame at a time, but if it were
/// inlined, every level of the recursion would have room for it.
pub fn plan_stack(program: &mut Program) {
    let calls = CallGraph::of(program);
    let components = graph::components(&calls.successors);
    let is_recursive = graph::on_cycle(&calls.successors);
    let recursive = (0..is_recursive.len()).filter(|&node| is_recursive[node]);
    let is_under_recursion = graph::reached_from(&calls.successors, recursive);

    // What inlining each node would add to its caller. It is 0 until the node's component is done.
    let mut added = vec![0; calls.successors.len()];
    let mut heaviest_recursive = 0;
    for members in &components.members {
        let weight_of = |node: usize| {
            let inlined = calls.successors[node].iter().map(|&callee| added[callee]).max();
            program.functions.get(node).map_or(0, Function::size) + inlined.unwrap_or(0)
        };
        let weights = Vec::from_iter(members.iter().copied().map(weight_of));
        for (&node, weight) in members.iter().zip(weights) {
            added[node] = weight;
            if is_recursive[node] {
                heaviest_recursive = weight.max(heaviest_recursive);
            }
            if let Some(function) = program.functions.get_mut(node) {
                function.keeps_frame |= is_under_recursion[node] && weight > HEAVIEST_INLINED;
                if function.keeps_frame {
                    added[node] = 0;
                }
            }
        }
    }
    let frame = BYTES_FOR_A_VALUE * (heaviest_recursive + SAVED_WORDS);
    program.stack_size = DEPTH.saturating_mul(frame).clamp(LEAST_STACK, MOST_STACK);
}

/// Whether a recursive function keeps so many words across a call that the stack may be too small for it.
pub fn has_crowded_recursion(program: &Program) -> bool {
    const MOST_WORDS: usize = MOST_STACK / DEPTH / BYTES_FOR_A_VALUE;
    let is_recursive = graph::on_cycle(&CallGraph::of(program).successors);
    let mut functions = program.functions.iter().zip(is_recursive);
    functions.any(|(function, is_recursive)| {
        is_recursive && most_kept_across_a_call(function) > MOST_WORDS
    })
}

/// An estimate: it reads the code backwards, and takes a register for live from its last use to its definition.
fn most_kept_across_a_call(function: &Function) -> usize {
    let mut live = rustc_hash::FxHashSet::default();
    let mut most = 0;
    for &id in function.flow().reverse_postorder.iter().rev() {
        let block = &function.blocks[id];
        live.extend(block.terminator.uses().filter_map(Operand::register));
        for instruction in block.instructions.iter().rev() {
            for result in &instruction.results {
                live.remove(result);
            }
            if let Op::Call(_) = instruction.op {
                most = most.max(live.len() + instruction.operands.len());
            }
            live.extend(instruction.operands.iter().filter_map(|operand| operand.register()));
        }
        for parameter in &block.parameters {
            live.remove(parameter);
        }
    }
    most
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::parse;
    use crate::source::Span;

    fn marked(analysis: fn(&mut Program), text: &str) -> Vec<String> {
        let mut program = parse::program(&text.replace(';', "\n"));
        for function in &mut program.functions {
            function.span = Some(Span::default());
        }
        analysis(&mut program);
        let functions = program.functions.into_iter();
        functions.filter(|function| function.keeps_frame).map(|function| function.name).collect()
    }

    #[test]
    fn only_a_loop_with_an_allocation_keeps_its_frame() {
        let text = "
            fn make();  %cell: reference = new (1); return
            fn count(); jump head; head:; jump head
            fn build(); jump head; head:; call @make(); jump head";
        assert_eq!(marked(protect_garbage, text), ["build"]);
    }

    #[test]
    fn a_chain_of_functions_is_cut_where_enough_code_has_gathered() {
        let third = "check_index 0, 1;".repeat(LARGEST_MERGED / 3);
        let link = |n: usize| format!("fn f{n}(); {third} call @f{}(); return;", n + 1);
        let text = String::from_iter((0..6).map(link)) + "fn f6(); return";
        assert_eq!(marked(limit_merging, &text), ["f3"]);
    }

    #[test]
    fn a_recursion_is_crowded_only_by_what_it_keeps_across_a_call() {
        let names = Vec::from_iter((0..200).map(|n| format!("%v{n}")));
        let define = String::from_iter(names.iter().map(|name| format!("{name} = add %n, 1;")));
        let read = String::from_iter(names.iter().map(|name| format!("check_index {name}, 1;")));
        let is_crowded = |body: String| {
            let text = format!("fn f(%n); {body} return; fn g(%n); return");
            has_crowded_recursion(&parse::program(&text.replace(';', "\n")))
        };
        assert!(is_crowded(format!("{define} call @f(%n); {read}")));
        assert!(!is_crowded(format!("{define} {read} call @f(%n);")));
        assert!(!is_crowded(format!("{define} call @g(%n); {read}")));
    }

    #[test]
    fn only_a_heavy_function_under_a_recursion_keeps_its_frame() {
        let heavy = "check_index 0, 1;".repeat(HEAVIEST_INLINED);
        let text = format!(
            "fn main();    call @recur(); call @outside(); return
             fn recur();   call @light(); call @recur(); return
             fn light();   call @inside(); return
             fn inside();  {heavy} return
             fn outside(); {heavy} return"
        );
        assert_eq!(marked(plan_stack, &text), ["inside"]);
    }
}
