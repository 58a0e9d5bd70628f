//! Append fusion: `a + (b + c)` becomes `(a + b) + c`, so that `text += "x${n}"` builds no string of its own.
//!
//! It is sound because concatenation is associative, and because an append reads only its operands, which
//! never change. So the inner append may wait until the outer one. It is moved only if nothing else uses its
//! result, and never into a loop.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::analysis::{ControlFlow, Definitions};
use crate::ir::{BlockId, Function, Instruction, Kind, Op, Operand, Register, Routine};

/// The words of a string: its buffer and its length.
const STRING: usize = 2;

pub fn run(function: &mut Function) -> bool {
    if !function.instructions().any(|instruction| instruction.op == Op::Runtime(Routine::Append)) {
        return false;
    }
    let chains = Chains::of(function);
    if chains.pieces.is_empty() {
        return false;
    }
    for id in function.blocks.indices() {
        for instruction in std::mem::take(&mut function.blocks[id].instructions) {
            let buffer = instruction.results.first();
            if buffer.is_some_and(|buffer| chains.moved.contains(buffer)) {
                continue;
            }
            match buffer.and_then(|buffer| chains.pieces.get(buffer)) {
                Some(pieces) => append_pieces(function, id, &instruction, pieces),
                None => function.blocks[id].instructions.push(instruction),
            }
        }
    }
    true
}

/// An append without the string that it appends to.
struct Piece {
    op: Op,
    operands: Vec<Operand>,
}

/// Each append is known by the buffer that it gives.
#[derive(Default)]
struct Chains {
    /// For an outer append, the pieces that its right operand is made of, from the last to the first.
    pieces: FxHashMap<Register, Vec<Piece>>,
    moved: FxHashSet<Register>,
}

struct Finder<'a> {
    function: &'a Function,
    flow: &'a ControlFlow,
    definitions: Definitions,
    use_counts: IndexVec<Register, u32>,
}

impl Chains {
    fn of(function: &Function) -> Chains {
        let flow = &function.flow();
        let definitions = Definitions::of(function);
        let finder = Finder { function, flow, definitions, use_counts: function.use_counts() };
        let mut chains = Chains::default();
        // Going backwards, an append is met before those that it takes in.
        for &id in flow.reverse_postorder.iter().rev() {
            for outer in function.blocks[id].instructions.iter().rev() {
                if outer.op == Op::Runtime(Routine::Append)
                    && !chains.moved.contains(&outer.results[0])
                    && finder.movable_append(&outer.operands[STRING..], id).is_some()
                {
                    chains.add(outer, id, &finder);
                }
            }
        }
        chains
    }

    fn add(&mut self, outer: &Instruction, block: BlockId, finder: &Finder) {
        let mut pieces = Vec::new();
        // The strings that are still to be taken apart, the last of them on top.
        let mut pending = vec![&outer.operands[STRING..]];
        while let Some(string) = pending.pop() {
            let Some(inner) = finder.movable_append(string, block) else {
                // An empty string is left out, unless nothing else would give the result.
                if string[1] != Operand::int(0) || pieces.is_empty() {
                    pieces.push(Piece { op: outer.op, operands: string.to_vec() });
                }
                continue;
            };
            self.moved.insert(inner.results[0]);
            let (left, right) = inner.operands.split_at(STRING);
            pending.push(left);
            if inner.op == outer.op {
                pending.push(right);
            } else {
                pieces.push(Piece { op: inner.op, operands: right.to_vec() });
            }
        }
        self.pieces.insert(outer.results[0], pieces);
    }
}

impl<'a> Finder<'a> {
    /// The append that gives a string, if it can be moved to the string's one use, in `block`.
    fn movable_append(&self, string: &[Operand], block: BlockId) -> Option<&'a Instruction> {
        use Routine::{Append, AppendChar, AppendFloat, AppendInt, AppendQuoted};
        let inner = self.definitions.instruction(self.function, string[0])?;
        let home = self.definitions.get(string[0])?.block;
        let is_append = matches!(
            inner.op,
            Op::Runtime(Append | AppendChar | AppendInt | AppendFloat | AppendQuoted)
        );
        let is_movable = is_append
            && string[1] == inner.results[1].into()
            && inner.results.iter().all(|&result| self.use_counts[result] == 1)
            && self.flow.loops.around[home] == self.flow.loops.around[block];
        is_movable.then_some(inner)
    }
}

/// Writes the appends that take the place of `outer`. The last of them gives its results.
fn append_pieces(function: &mut Function, block: BlockId, outer: &Instruction, pieces: &[Piece]) {
    let mut so_far = outer.operands[..STRING].to_vec();
    for (still_to_come, piece) in pieces.iter().enumerate().rev() {
        let results = match still_to_come {
            0 => outer.results.to_vec(),
            _ => vec![function.new_register(Kind::Reference), function.new_register(Kind::Int)],
        };
        let operands = [&so_far[..], &piece.operands].concat();
        let append = Instruction::new(piece.op, &results, &operands, outer.span);
        function.blocks[block].instructions.push(append);
        so_far = results.into_iter().map(Operand::from).collect();
    }
}

#[cfg(test)]
mod tests {
    use super::run;
    use crate::passes::testing::{leaves, turns};

    #[test]
    fn the_pieces_of_an_interpolation_go_straight_to_the_end_of_the_text() {
        let before = "
            fn f(%a: reference, %an, %b: reference, %bn, %n) -> reference, int
                %p: reference, %pn = call let_append_int(null, 0, %n)
                %next = add %n, 1
                %q: reference, %qn = call let_append_char(%b, %bn, 120)
                %r: reference, %rn = call let_append(%p, %pn, %q, %qn)
                %s: reference, %sn = call let_append(%a, %an, %r, %rn)
                return %s, %sn";
        let after = "
            fn f(%a: reference, %an, %b: reference, %bn, %n) -> reference, int
                %next = add %n, 1
                %p: reference, %pn = call let_append_int(%a, %an, %n)
                %q: reference, %qn = call let_append(%p, %pn, %b, %bn)
                %s: reference, %sn = call let_append_char(%q, %qn, 120)
                return %s, %sn";
        turns(run, before, after);
    }

    #[test]
    fn a_string_that_is_used_again_or_made_before_the_loop_is_left_alone() {
        let text = "
            fn f(%a: reference, %an, %c: bool) -> int
                %p: reference, %pn = call let_append_int(%a, %an, 1)
                %q: reference, %qn = call let_append_int(%a, %an, 2)
                %r: reference, %rn = call let_append(%a, %an, %p, %pn)
                jump head
              head:
                %s: reference, %sn = call let_append(%a, %an, %q, %qn)
                branch %c, head, done
              done:
                return %pn";
        leaves(run, text);
    }
}
