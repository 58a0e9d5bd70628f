//! Devirtualisation: an indirect call of known code becomes a direct call, which can be inlined.
//!
//! It is sound because the same function runs. But variants of an enum share their words, so where a
//! variant is ruled out, known code may stand in a call of another type. That call is left as it is.

use crate::ir::{BlockId, Callee, Function, FunctionId, Kind, Op, Operand, Program};

pub fn in_program(program: &mut Program) {
    for id in program.functions.indices() {
        run(program, id);
    }
}

pub fn run(program: &mut Program, id: FunctionId) -> bool {
    let mut has_changed = false;
    for block in program.functions[id].blocks.indices() {
        let targets = known_targets(program, &program.functions[id], block);
        let calls = program.functions[id].blocks[block].calls_mut();
        for ((callee, operands), target) in calls.zip(targets) {
            if let Some(target) = target {
                *callee = Callee::Direct(target);
                operands.remove(0);
                has_changed = true;
            }
        }
    }
    has_changed
}

/// For each call in a block, the function that it can call directly from now on.
fn known_targets(program: &Program, caller: &Function, block: BlockId) -> Vec<Option<FunctionId>> {
    let block = &caller.blocks[block];
    let mut targets = Vec::new();
    for instruction in &block.instructions {
        if let Op::Call(callee) = instruction.op {
            let results = instruction.results.iter().map(|&result| caller.registers[result].kind);
            let call = Call { callee, operands: &instruction.operands, results: results.collect() };
            targets.push(call.known_target(program, caller));
        }
    }
    if let Some((callee, operands)) = block.tail_call() {
        let call = Call { callee, operands, results: caller.results.clone() };
        targets.push(call.known_target(program, caller));
    }
    targets
}

/// An ordinary call or a tail call.
struct Call<'a> {
    callee: Callee,
    operands: &'a [Operand],
    results: Vec<Kind>,
}

impl Call<'_> {
    fn known_target(self, program: &Program, caller: &Function) -> Option<FunctionId> {
        if self.callee != Callee::Indirect {
            return None;
        }
        let Operand::Function(code) = self.operands[0] else { return None };
        let function = &program.functions[code];
        let arguments = self.operands[1..].iter().map(|&argument| caller.kind(argument));
        let fits = are_alike(arguments, function.parameter_kinds())
            && are_alike(self.results.into_iter(), function.results.iter().copied());
        fits.then_some(code)
    }
}

fn are_alike(some: impl Iterator<Item = Kind>, others: impl Iterator<Item = Kind>) -> bool {
    some.map(Kind::in_register).eq(others.map(Kind::in_register))
}

#[cfg(test)]
mod tests {
    use super::in_program;
    use crate::passes::testing::{leaves_program, turns_program};

    const CLOSURE: &str = "
        fn same(%x, %environment: reference) -> int
            return %x";

    #[test]
    fn known_code_is_called_directly() {
        let before = "
            fn f() -> int
                %a = call_indirect @same(1, null)
                tail_call_indirect @same(%a, null)";
        let after = "
            fn f() -> int
                %a = call @same(1, null)
                tail_call @same(%a, null)";
        turns_program(in_program, &[before, CLOSURE].concat(), &[after, CLOSURE].concat());
    }

    #[test]
    fn unknown_code_and_code_of_another_type_are_left_alone() {
        let text = "
            fn f(%code: code)
                %a = call_indirect %code(1, null)
                %b = call_indirect @same(null)
                %c: float = call_indirect @same(1, null)
                return";
        leaves_program(in_program, &[text, CLOSURE].concat());
    }
}
