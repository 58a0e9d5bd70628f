//! Fewer copies, and no instructions whose results nobody reads.

use index_vec::{IndexVec, index_vec};

use super::super::routines::Effect;
use super::super::{Function, Instruction, Op, Operand, Register, UnaryOp};

/// Replaces each register that is assigned once, with a constant or with a copy of a register that
/// does not change while it lives, by that constant or register.
pub fn propagate(function: &mut Function) {
    let lifetimes = function.lifetimes();
    let mut writes: IndexVec<Register, Vec<usize>> =
        index_vec![Vec::new(); function.registers.len()];
    for (position, instruction) in function.code.iter().enumerate() {
        instruction
            .results
            .iter()
            .filter(|&&result| lifetimes[result].writes > 1)
            .for_each(|&result| writes[result].push(position));
    }
    let mut same_as: IndexVec<Register, Option<Operand>> =
        index_vec![None; function.registers.len()];
    for position in 0..function.code.len() {
        for operand in &mut function.code[position].operands {
            *operand =
                operand.register().and_then(|register| same_as[register]).unwrap_or(*operand);
        }
        if let Some(constant) = super::fold(function, &function.code[position]) {
            let instruction = &mut function.code[position];
            (instruction.op, instruction.operands) = (Op::Copy, [constant].into_iter().collect());
        }
        if let Instruction { op: Op::Copy, results, operands, .. } = &function.code[position] {
            let (copy, source) = (results[0], operands[0]);
            let changes = |source: Register| {
                let next =
                    writes[source].get(writes[source].partition_point(|&write| write <= position));
                next.is_some_and(|&write| write < lifetimes[copy].end)
            };
            if lifetimes[copy].writes == 1 && !source.register().is_some_and(changes) {
                same_as[copy] = Some(source);
            }
        }
    }
}

fn is_removable(instruction: &Instruction) -> bool {
    match instruction.op {
        Op::Copy
        | Op::Compare(_)
        | Op::New(..)
        | Op::Load(_)
        | Op::LoadGlobal(_)
        | Op::Length(_)
        | Op::CharacterAt => true,
        Op::Unary(op) => op != UnaryOp::Abs,
        Op::Binary(op) => !op.is_checked(),
        Op::LoadElement(access) => !access.is_checked,
        Op::Runtime(routine) => matches!(routine.effect(), Effect::None | Effect::Reads),
        _ => false,
    }
}

pub fn remove_unused(function: &mut Function) {
    let mut lifetimes = function.lifetimes();
    // Going backwards, an instruction is met after all those that only it kept alive.
    function.code.reverse();
    function.code.retain(|instruction| {
        let is_idle =
            instruction.op == Op::Copy && instruction.operands[0] == instruction.results[0].into();
        let is_unused = is_idle
            || (is_removable(instruction)
                && instruction.results.iter().all(|&result| lifetimes[result].reads == 0));
        if is_unused {
            instruction.reads().for_each(|register| lifetimes[register].reads -= 1);
        }
        !is_unused
    });
    function.code.reverse();
}

/// Turns `t = a + b; …; x = t` into `x = a + b; …`, where nothing between has to do with `x`.
pub fn assign_directly(function: &mut Function) {
    const FURTHEST: usize = 12;
    let lifetimes = function.lifetimes();
    for position in 0..function.code.len() {
        let copy = &function.code[position];
        let (&Op::Copy, Some(&Operand::Register(temporary))) = (&copy.op, copy.operands.first())
        else {
            continue;
        };
        let (target, lifetime) = (copy.results[0], lifetimes[temporary]);
        if (lifetime.writes, lifetime.reads) != (1, 1)
            || temporary.index() < function.parameters
            || position - lifetime.start > FURTHEST
        {
            continue;
        }
        let interferes = |other: &Instruction| {
            other.op.ends_block()
                || other.results.contains(&target)
                || other.reads().any(|read| read == target)
        };
        let (definition, between) = function.code[lifetime.start..position]
            .split_first_mut()
            .expect("it is assigned before it is read");
        let result = definition.results.iter().position(|&result| result == temporary);
        if let Some(result) = result
            .filter(|_| !definition.results.contains(&target) && !between.iter().any(interferes))
        {
            definition.results[result] = target;
            function.code[position].operands[0] = target.into();
        }
    }
    function.code.retain(|instruction| {
        instruction.op != Op::Copy || instruction.operands[0] != instruction.results[0].into()
    });
}
