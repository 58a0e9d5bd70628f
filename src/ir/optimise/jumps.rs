//! Fewer jumps, and no code that cannot be reached.

use index_vec::{IndexVec, index_vec};

use super::super::{Function, Instruction, Kind, Label, Op, Operand, Register};

fn positions(function: &Function) -> IndexVec<Label, usize> {
    let mut positions = index_vec![0; function.labels.len()];
    for (position, instruction) in function.code.iter().enumerate() {
        if let Op::Label(label) = instruction.op {
            positions[label] = position;
        }
    }
    positions
}

/// Where a branch or a switch goes for a value.
fn destination(op: &Op, value: u64) -> Option<Label> {
    match op {
        Op::Branch { then, otherwise } => Some(if value != 0 { *then } else { *otherwise }),
        Op::Switch(switch) => Some(
            switch
                .cases
                .binary_search_by_key(&(value as i64), |case| case.0)
                .map_or(switch.default, |found| switch.cases[found].1),
        ),
        _ => None,
    }
}

/// Decides branches on constants, skips blocks that only jump on, drops what cannot be reached, and
/// joins a block to the one before it if that is the only way in.
pub fn tidy(function: &mut Function) {
    for instruction in &mut function.code {
        if let Some(target) = instruction
            .operands
            .first()
            .and_then(|operand| destination(&instruction.op, operand.constant()?))
        {
            *instruction = Instruction::new(Op::Jump(target), &[], &[], instruction.span);
        }
    }
    let positions = positions(function);
    let mut shortcut: IndexVec<Label, Label> = function.labels.indices().collect();
    for pair in function.code.windows(2).rev() {
        if let (&Op::Label(label), &Op::Jump(next)) = (&pair[0].op, &pair[1].op)
            && positions[next] > positions[label]
        {
            shortcut[label] = shortcut[next];
        }
    }

    let mut entries: IndexVec<Label, u32> = index_vec![0; function.labels.len()];
    let mut is_reached = true;
    function.code.retain_mut(|instruction| {
        match instruction.op {
            Op::Label(label) => is_reached = entries[label] > 0,
            ref mut op if is_reached => op.retarget(|target| {
                entries[shortcut[target]] += 1;
                shortcut[target]
            }),
            _ => {}
        }
        is_reached
    });

    let mut joined: Vec<Instruction> = Vec::with_capacity(function.code.len());
    for instruction in function.code.drain(..) {
        let is_only_way_in = |last: &mut Instruction| matches!(instruction.op, Op::Label(label) if last.op == Op::Jump(label) && entries[label] == 1);
        if joined.pop_if(is_only_way_in).is_none() {
            joined.push(instruction);
        }
    }
    function.code = joined;
}

/// Where a block sets a register to a constant and jumps on to a test of it, jumps straight to the
/// outcome. That is what remains of an inlined function that gives a `bool` or an `Option`. A jump
/// to a bare `return` becomes that `return`.
pub fn thread(function: &mut Function) {
    let (positions, lifetimes, loops) =
        (positions(function), function.lifetimes(), function.loops());
    // Going past a loop's head would make a second way into the loop.
    let is_loop_head =
        |label: Label| loops.binary_search_by_key(&positions[label], |found| found.0).is_ok();
    for position in 0..function.code.len() {
        let code = &function.code;
        let Op::Jump(target) = code[position].op else { continue };
        let known = |operand: Operand| {
            operand.constant().or_else(|| constant_before(&code[..position], operand.register()?))
        };
        let outcome = match &code[positions[target] + 1..] {
            _ if is_loop_head(target) => None,
            [ending @ Instruction { op: Op::Return, .. }, ..] => {
                function.code[position] = ending.clone();
                continue;
            }
            [test @ Instruction { op: Op::Compare(comparison), .. }, branch, ..]
                if branch.operands[..] == [test.results[0].into()]
                    && lifetimes[test.results[0]].reads == 1 =>
            {
                let on_floats = function.kind(test.operands[0]) == Kind::Float;
                let operands = known(test.operands[0]).zip(known(test.operands[1]));
                operands.and_then(|(a, b)| {
                    destination(&branch.op, comparison.holds(a, b, on_floats).into())
                })
            }
            [branch, ..] => branch
                .operands
                .first()
                .and_then(|&operand| destination(&branch.op, known(operand)?)),
            [] => None,
        };
        if let Some(outcome) = outcome.filter(|&outcome| positions[outcome] > position) {
            function.code[position].op = Op::Jump(outcome);
        }
    }
}

/// The constant that the last few instructions of a block leave in a register.
fn constant_before(code: &[Instruction], register: Register) -> Option<u64> {
    let mut block =
        code.iter().rev().take(8).take_while(|instruction| !matches!(instruction.op, Op::Label(_)));
    let assignment = block.find(|instruction| instruction.results.contains(&register))?;
    assignment.operands.first()?.constant().filter(|_| assignment.op == Op::Copy)
}
