//! Scalar replacement: a record that does not *escape* is not made, and its fields become registers.
//!
//! A record escapes if it is used in any way but to load or store one of its own fields: if it is passed
//! to a function or along an edge, returned, compared, or stored. Each field of any other record becomes a
//! variable, which SSA repair then sees to.
//!
//! It is sound because the only way to reach such a record is its one register. So each load and store of
//! it is in sight, and is of the record that was made most recently.

use rustc_hash::FxHashMap;

use super::ssa;
use crate::ir::{Field, Function, Instruction, Op, Operand, Owner, Register};

struct Record {
    owner: Owner,
    words: Vec<Operand>,
}

pub fn run(function: &mut Function) -> bool {
    let mut variables: FxHashMap<Register, Vec<Register>> = FxHashMap::default();
    for (register, record) in records_that_stay(function) {
        let kinds = Vec::from_iter(record.words.iter().map(|&word| function.kind(word)));
        let fields = kinds.into_iter().map(|kind| function.new_register(kind));
        variables.insert(register, fields.collect());
    }
    if variables.is_empty() {
        return false;
    }
    for block in &mut function.blocks {
        for instruction in std::mem::take(&mut block.instructions) {
            replace(instruction, &variables, &mut block.instructions);
        }
    }
    ssa::repair(function);
    true
}

/// The escape analysis.
fn records_that_stay(function: &Function) -> FxHashMap<Register, Record> {
    let mut records = FxHashMap::default();
    for instruction in function.instructions() {
        if let Op::New(owner, _) = instruction.op {
            let words = instruction.operands.to_vec();
            records.insert(instruction.results[0], Record { owner, words });
        }
    }
    if records.is_empty() {
        return records;
    }
    let mut harmless_uses: FxHashMap<Register, u32> = FxHashMap::default();
    for instruction in function.instructions() {
        if let Op::Load(field) | Op::Store(field) = instruction.op
            && let Operand::Register(register) = instruction.operands[0]
            && records.get(&register).is_some_and(|record| record.has(field, function))
        {
            *harmless_uses.entry(register).or_default() += 1;
        }
    }
    let use_counts = function.use_counts();
    records.retain(|register, _| harmless_uses.get(register) == Some(&use_counts[*register]));
    records
}

impl Record {
    /// Code for another variant may take it for a different record, on a path that is never taken.
    fn has(&self, field: Field, function: &Function) -> bool {
        let word = self.words.get(field.offset as usize / 8);
        field.owner == self.owner
            && word
                .is_some_and(|&word| function.kind(word).in_register() == field.kind.in_register())
    }
}

/// Writes an instruction, or the copies that take its place.
fn replace(
    instruction: Instruction,
    variables: &FxHashMap<Register, Vec<Register>>,
    out: &mut Vec<Instruction>,
) {
    let record = match instruction.op {
        Op::New(..) => Some(instruction.results[0]),
        Op::Load(_) | Op::Store(_) => instruction.operands[0].register(),
        _ => None,
    };
    let Some(fields) = record.and_then(|record| variables.get(&record)) else {
        return out.push(instruction);
    };
    let mut copy = |to: Register, from: Operand| {
        out.push(Instruction::new(Op::Copy, &[to], &[from], instruction.span));
    };
    match instruction.op {
        Op::Load(field) => copy(instruction.results[0], fields[field.offset as usize / 8].into()),
        Op::Store(field) => copy(fields[field.offset as usize / 8], instruction.operands[1]),
        _ => {
            for (&field, &word) in fields.iter().zip(&instruction.operands) {
                copy(field, word);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves, turns};

    #[test]
    fn a_field_that_a_loop_assigns_becomes_a_parameter() {
        let before = "
            fn f(%c: bool, %step) -> int
                %counter: reference = new (0, %step)
                jump head
              head:
                %old = load %counter+0 in t0
                %by = load %counter+8 in t0
                %new = add %old, %by
                store %counter+0, %new in t0
                branch %c, head, done
              done:
                %last = load %counter+0 in t0
                return %last";
        let after = "
            fn f(%c: bool, %step) -> int
                jump head(0)
              head(%old):
                %new = add %old, %step
                branch %c, head(%new), done
              done:
                return %new";
        turns(run, before, after);
    }

    #[test]
    fn a_record_that_escapes_in_any_way_is_left_alone() {
        for escape in [
            "call @f(%r)",
            "store %p+0, %r in t1",
            "store %r+0, %r in t0",
            "%same = equal %r, %p",
            "jump next(%r) \n next(%q: reference):",
            "%other: float = load %r+0 in t0",
            "%beyond = load %r+8 in t0",
        ] {
            let text = format!(
                "fn f(%p: reference)
                    %r: reference = new (1)
                    %x = load %r+0 in t0
                    {escape}
                    return"
            );
            leaves(run, &text);
        }
    }
}
