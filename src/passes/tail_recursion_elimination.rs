//! Tail recursion elimination: a tail call of the function itself becomes a jump back to its start.
//!
//! It is sound because nothing of the current call is needed after a tail call, and an edge gives all the
//! parameters their new values at once, as a call does.

use crate::ir::{Callee, ENTRY_BLOCK, Edge, Function, FunctionId, Operand, Terminator};

pub fn run(function: &mut Function, id: FunctionId) -> bool {
    let mut has_changed = false;
    for block in &mut function.blocks {
        if let Terminator::TailCall(callee, arguments) = &block.terminator
            && *callee == Callee::Direct(id)
        {
            let arguments = arguments.clone();
            block.terminator = Terminator::Jump(Edge { target: ENTRY_BLOCK, arguments });
            has_changed = true;
        }
    }
    if has_changed {
        add_new_entry(function);
    }
    has_changed
}

/// No edge may lead to the entry, so the old one becomes an ordinary block.
fn add_new_entry(function: &mut Function) {
    let mut parameters = function.blocks[ENTRY_BLOCK].parameters.clone();
    for parameter in &mut parameters {
        *parameter = function.new_register_like(*parameter);
    }
    let arguments = parameters.iter().copied().map(Operand::from).collect();
    let old_blocks = function.blocks.indices();
    let entry = function.new_block("entry");
    function.blocks[entry].parameters = parameters;
    function.blocks[entry].terminator = Terminator::Jump(Edge { target: ENTRY_BLOCK, arguments });
    function.blocks[ENTRY_BLOCK].name = "start";
    function.arrange_blocks(&Vec::from_iter([entry].into_iter().chain(old_blocks)));
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::ir::ENTRY;
    use crate::passes::testing::{leaves, turns};

    #[test]
    fn euclids_algorithm_becomes_a_loop() {
        let before = "
            fn gcd(%a, %b) -> int
                %c = equal %b, 0
                branch %c, done, again
              done:
                return %a
              again:
                %r = remainder %a, %b
                tail_call @gcd(%b, %r)";
        let after = "
            fn gcd(%a0, %b0) -> int
                jump start(%a0, %b0)
              start(%a, %b):
                %c = equal %b, 0
                branch %c, done, again
              done:
                return %a
              again:
                %r = remainder %a, %b
                jump start(%b, %r)";
        turns(|function| run(function, ENTRY), before, after);
    }

    #[test]
    fn an_ordinary_call_and_a_tail_call_of_another_function_stay() {
        let text = "
            fn f(%a) -> int
                %b = call @f(%a)
                tail_call @g(%b)
            fn g(%a) -> int
                return %a";
        leaves(|function| run(function, ENTRY), text);
    }
}
