//! Inlining: a copy of the callee's code in place of a call.

use super::super::{Function, FunctionId, Instruction, Label, Op, Operand, Register};

/// The most instructions of a function that is inlined anywhere, and inside a loop.
const SMALL: usize = 24;
const SMALL_IN_LOOP: usize = 80;
/// A function stops taking in others at this size.
const LARGE: usize = 2000;

/// Inlines the calls of small functions among those that `candidate` offers, and says whether it did.
pub fn small_calls<'a>(
    function: &mut Function,
    candidate: impl Fn(FunctionId) -> Option<&'a Function>,
) -> bool {
    let loops = function.loops();
    let mut outermost = loops.iter().peekable();
    expand(function, |position, callee| {
        while outermost.next_if(|found| found.1 < position).is_some() {}
        let limit = if outermost.peek().is_some_and(|found| found.0 < position) {
            SMALL_IN_LOOP
        } else {
            SMALL
        };
        candidate(callee).filter(|callee| callee.code.len() <= limit)
    })
}

/// Inlines a small recursive function into itself. Most calls of a recursion that branches are of its
/// base case, and those calls go away.
pub fn unroll_recursion(function: &mut Function, id: FunctionId) -> bool {
    const UNROLLED: usize = 100;
    let calls = |function: &Function| {
        function.code.iter().filter(|call| call.op == Op::Call && call.callee() == Some(id)).count()
    };
    if calls(function) == 0 || function.code.len() > SMALL {
        return false;
    }
    let original = function.clone();
    for _ in 0..2 {
        if function.code.len() + calls(function) * original.code.len() <= UNROLLED {
            expand(function, |_, callee| (callee == id).then_some(&original));
        }
    }
    true
}

fn expand<'a>(
    function: &mut Function,
    mut choose: impl FnMut(usize, FunctionId) -> Option<&'a Function>,
) -> bool {
    let before = function.code.len();
    let mut size = before;
    for (position, instruction) in std::mem::take(&mut function.code).into_iter().enumerate() {
        let callee = instruction.callee().filter(|_| instruction.op == Op::Call && size < LARGE);
        match callee.and_then(|callee| choose(position, callee)) {
            Some(callee) => {
                size += callee.code.len();
                splice(function, callee, &instruction);
            }
            None => function.code.push(instruction),
        }
    }
    size != before
}

fn splice(function: &mut Function, callee: &Function, call: &Instruction) {
    let (first_register, first_label) = (function.registers.len(), function.labels.len());
    let register = |old: Register| old + first_register;
    let label = |old: Label| old + first_label;
    function.registers.extend(callee.registers.iter().cloned());
    function.labels.extend(callee.labels.iter().copied());
    let after = function.labels.push("returned");
    let code = &mut function.code;
    let copy = |to: Register, from: Operand| Instruction::new(Op::Copy, &[to], &[from], call.span);

    code.extend(
        callee
            .registers
            .indices()
            .zip(&call.operands[1..])
            .map(|(parameter, &argument)| copy(register(parameter), argument)),
    );
    for mut instruction in callee.code.iter().cloned() {
        instruction.results.iter_mut().for_each(|result| *result = register(*result));
        instruction.operands.iter_mut().for_each(|operand| {
            *operand = operand.register().map_or(*operand, |old| register(old).into())
        });
        instruction.op.retarget(label);
        if callee.span.is_none() {
            instruction.span = call.span;
        }
        let leave = Instruction::new(Op::Jump(after), &[], &[], call.span);
        match instruction.op {
            Op::Label(old) => code.push(Instruction { op: Op::Label(label(old)), ..instruction }),
            Op::Return => code.extend(
                call.results
                    .iter()
                    .zip(&instruction.operands)
                    .map(|(&to, &from)| copy(to, from))
                    .chain([leave]),
            ),
            // The call that is inlined was no tail call, so this one need not be either.
            Op::TailCall => code.extend([
                Instruction { op: Op::Call, results: call.results.clone(), ..instruction },
                leave,
            ]),
            _ => code.push(instruction),
        }
    }
    code.push(Instruction::new(Op::Label(after), &[], &[], call.span));
}
