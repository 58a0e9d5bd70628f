//! Function specialisation: a function that is given known code gets a copy with that code built in.
//!
//! So `sort_by`, `map` and the user's own higher-order functions call their closures directly, even where
//! they are too large or too recursive to inline.
//!
//! It is sound because the copy differs only in having a constant for a parameter, and is called only
//! with that constant. It ends because the number of copies is limited.

use rustc_hash::FxHashMap;

use super::devirtualisation;
use crate::ir::{Callee, ENTRY_BLOCK, Function, FunctionId, Operand, Program};

/// A larger function is not worth having several times.
const LARGEST: usize = 400;
/// Closures that are handed on in ever new orders could lead to very many copies.
const COPIES_FOR_EACH_FUNCTION: usize = 4;

/// A function, and for each of its parameters the code that it is known to be given.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Request {
    function: FunctionId,
    known: Vec<Option<FunctionId>>,
}

struct Copies {
    made: FxHashMap<Request, FunctionId>,
    limit: usize,
}

pub fn run(program: &mut Program) {
    let limit = COPIES_FOR_EACH_FUNCTION * program.functions.len();
    let mut copies = Copies { made: FxHashMap::default(), limit };
    // The copies are added at the end, so their own calls are seen to as well.
    let mut caller = FunctionId::new(0);
    while caller.index() < program.functions.len() {
        for request in requests(&program.functions[caller]) {
            copies.make(program, request);
        }
        copies.redirect_calls(&mut program.functions[caller]);
        caller += 1;
    }
}

fn requests(caller: &Function) -> Vec<Request> {
    let calls = caller.blocks.iter().flat_map(|block| block.calls());
    calls.filter_map(|(callee, arguments)| request(callee, arguments)).collect()
}

fn request(callee: Callee, arguments: &[Operand]) -> Option<Request> {
    let Callee::Direct(function) = callee else { return None };
    let code = |argument: &Operand| match argument {
        Operand::Function(code) => Some(*code),
        _ => None,
    };
    let knows_any = arguments.iter().any(|argument| code(argument).is_some());
    knows_any.then(|| Request { function, known: arguments.iter().map(code).collect() })
}

impl Copies {
    fn make(&mut self, program: &mut Program, request: Request) {
        let original = &program.functions[request.function];
        if self.made.contains_key(&request)
            || self.made.len() >= self.limit
            || original.size() > LARGEST
        {
            return;
        }
        let copy = specialised(original, &request.known);
        let id = program.functions.push(copy);
        devirtualisation::run(program, id);
        self.made.insert(request, id);
    }

    fn redirect_calls(&self, caller: &mut Function) {
        for (callee, arguments) in caller.blocks.iter_mut().flat_map(|block| block.calls_mut()) {
            if let Some(&copy) = request(*callee, arguments).and_then(|asked| self.made.get(&asked))
            {
                *callee = Callee::Direct(copy);
                arguments.retain(|argument| !matches!(argument, Operand::Function(_)));
            }
        }
    }
}

fn specialised(original: &Function, known: &[Option<FunctionId>]) -> Function {
    let mut constants: FxHashMap<Operand, Operand> = FxHashMap::default();
    for (&parameter, code) in original.parameters().iter().zip(known) {
        if let Some(code) = code {
            constants.insert(parameter.into(), Operand::Function(*code));
        }
    }
    let mut copy = original.clone();
    copy.is_closure = false;
    copy.replace_uses(|operand| constants.get(&operand).copied().unwrap_or(operand));
    let parameters = &mut copy.blocks[ENTRY_BLOCK].parameters;
    parameters.retain(|parameter| !constants.contains_key(&(*parameter).into()));
    copy
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves_program, turns_program};

    const LIBRARY: &str = "
        fn same(%x, %environment: reference) -> int
            return %x
        fn iterate(%code: code, %x) -> int
            %y = call_indirect %code(%x, null)
            tail_call @iterate(%code, %y)";

    #[test]
    fn a_recursive_function_gets_one_copy_for_known_code() {
        let before = "
            fn main() -> int
                tail_call @iterate(@same, 1)";
        let after = "
            fn main() -> int
                tail_call @copy(1)";
        let copy = "
            fn copy(%x) -> int
                %y = call @same(%x, null)
                tail_call @copy(%y)";
        let run_and_name = |program: &mut crate::ir::Program| {
            run(program);
            program.functions[3].name = "copy".into();
        };
        turns_program(run_and_name, &[before, LIBRARY].concat(), &[after, LIBRARY, copy].concat());
    }

    #[test]
    fn code_that_depends_on_a_branch_is_left_alone() {
        let text = "
            fn main(%c: bool, %other: code) -> int
                branch %c, join(@same), join(%other)
              join(%code: code):
                tail_call @iterate(%code, 1)";
        leaves_program(run, &[text, LIBRARY].concat());
    }
}
