//! Dead function elimination: removes the functions that the entry does not reach.
//!
//! It is sound because a function can only run if one that runs calls it, or makes a closure of it.

use index_vec::{IndexVec, index_vec};

use crate::ir::analysis::callees_first;
use crate::ir::{Callee, FunctionId, Operand, Program};

pub fn run(program: &mut Program) {
    let mut used = Vec::from_iter(callees_first(program).into_iter().map(|used| used.id));
    used.sort_unstable();
    let mut old = std::mem::take(&mut program.functions);
    let mut moved_to: IndexVec<FunctionId, Option<FunctionId>> = index_vec![None; old.len()];
    for id in used {
        moved_to[id] = Some(program.functions.push(std::mem::take(&mut old[id])));
    }

    let new_id = |id: FunctionId| moved_to[id].expect("what a used function mentions is used");
    for block in program.functions.iter_mut().flat_map(|function| &mut function.blocks) {
        for (callee, _) in block.calls_mut() {
            if let Callee::Direct(id) = callee {
                *id = new_id(*id);
            }
        }
        block.replace_uses(|operand| match operand {
            Operand::Function(id) => Operand::Function(new_id(id)),
            other => other,
        });
    }
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves_program, turns_program};

    const MAIN: &str = "
        fn main() -> code
            tail_call @choose()";
    const REACHED: &str = "
        fn choose() -> code
            return @closure
        fn closure(%environment: reference)
            return";

    #[test]
    fn a_function_that_only_calls_itself_goes() {
        let unused = "
            fn unused()
                tail_call @unused()";
        turns_program(run, &[MAIN, unused, REACHED].concat(), &[MAIN, REACHED].concat());
    }

    #[test]
    fn a_closure_that_is_made_and_not_called_stays() {
        leaves_program(run, &[MAIN, REACHED].concat());
    }
}
