//! The bytecode for the end of a block, and for the copies on its edges.
//!
//! `next` is the block whose code comes next, if any does. An edge to it needs no jump.

use super::{Code, Compiler, Destination, Jump, RETURNED};
use crate::interpreter::bytecode::Condition;
use crate::interpreter::moves::{self, Move};
use crate::interpreter::selection::Test;
use crate::ir::{BlockId, Comparison, Edge, Kind, Operand, Terminator};

/// Both ways out of a branch.
#[derive(Clone, Copy)]
struct Fork<'a> {
    then: &'a Edge,
    otherwise: &'a Edge,
    next: Option<BlockId>,
}

impl<'a> Compiler<'a> {
    pub(super) fn terminator(&mut self, id: BlockId, next: Option<BlockId>) {
        let block = &self.function.blocks[id];
        self.start(block.end);
        match &block.terminator {
            // Going back to the test of a `while`, it is quicker to make that test here.
            Terminator::Jump(edge) if edge.target <= id && self.only_branches(edge.target) => {
                self.pass_arguments(edge);
                self.terminator(edge.target, next);
            }
            Terminator::Jump(edge) => self.follow(edge, next),
            Terminator::Branch { condition, then, otherwise } => {
                let comparison = Comparison::NotEqual;
                let is_true = Test::Compare { comparison, a: *condition, b: Operand::bool(false) };
                self.branch(
                    self.selected[id].test.unwrap_or(is_true),
                    Fork { then, otherwise, next },
                );
            }
            Terminator::Switch { value, cases, default } => {
                self.switch(*value, cases, default, next)
            }
            Terminator::Return(words) => self.return_words(words),
            Terminator::TailCall(callee, operands) => self.call(*callee, operands, None),
            Terminator::Unreachable => self.emit(Code::Halt),
        }
    }

    fn only_branches(&self, block: BlockId) -> bool {
        self.selected[block].steps.is_empty()
            && matches!(self.function.blocks[block].terminator, Terminator::Branch { .. })
    }

    // Edges.

    /// The arguments that are not in their parameters' slots already, with those slots.
    fn misplaced_arguments(&self, edge: &Edge) -> Vec<(u32, Operand)> {
        let parameters = &self.function.blocks[edge.target].parameters;
        let slots = parameters.iter().map(|&parameter| self.slots.of[parameter]);
        let is_misplaced = |&(slot, argument): &(u32, Operand)| {
            argument.register().is_none_or(|register| self.slots.of[register] != slot)
        };
        slots.zip(edge.arguments.iter().copied()).filter(is_misplaced).collect()
    }

    fn pass_arguments(&mut self, edge: &Edge) {
        let mut parallel = Vec::new();
        let mut constants = Vec::new();
        for (to, argument) in self.misplaced_arguments(edge) {
            match argument {
                Operand::Register(register) => {
                    parallel.push(Move { to, from: self.slots.of[register] })
                }
                constant => constants.push((to, constant)),
            }
        }
        for Move { to, from } in moves::in_sequence(&parallel, self.top()) {
            self.emit(Code::Move { to, from });
        }
        for (to, constant) in constants {
            self.assign(to, constant);
        }
    }

    /// Takes an edge in any case.
    pub(super) fn follow(&mut self, edge: &Edge, next: Option<BlockId>) {
        self.pass_arguments(edge);
        if next != Some(edge.target) {
            self.emit_jump(Code::Jump { by: 0 }, Destination::Block(edge.target));
        }
    }

    /// Where an instruction must jump to take an edge.
    fn destination(&mut self, edge: &'a Edge) -> Destination {
        if self.misplaced_arguments(edge).is_empty() {
            return Destination::Block(edge.target);
        }
        let (index, _) = self.detours.insert_full(edge);
        Destination::Detour(index)
    }

    fn emit_jump(&mut self, code: Code, to: Destination) {
        self.jumps.push(Jump { at: self.out.code.len(), list_entry: None, to });
        self.emit(code);
    }

    /// Takes one edge if `code` jumps, and the other if it does not.
    fn jump_or_follow(&mut self, code: Code, taken: &'a Edge, other: &Edge, next: Option<BlockId>) {
        let to = self.destination(taken);
        self.emit_jump(code, to);
        self.follow(other, next);
    }

    // Branches.

    fn branch(&mut self, test: Test, fork: Fork<'a>) {
        let to = self.result_slots(test.result().as_slice())[0];
        let count = match test {
            Test::Compare { comparison, a, b } => return self.compare(comparison, a, b, fork),
            Test::Element { array, index, place } => {
                let [array, index] = self.slots_of(&[array, index]);
                let place = place.0;
                return self.two_ways(
                    |outcome| Code::BranchOnElement { array, index, outcome, by: 0, place },
                    fork,
                );
            }
            Test::Count { counter, limit, .. } => {
                let counter = self.slot(counter);
                let (limit, limit_is_constant) = self.slot_or_constant(limit);
                Code::Loop { to, counter, limit, limit_is_constant, by: 0 }
            }
            Test::CountOverArray { counter, array, .. } => {
                let [counter, array] = self.slots_of(&[counter, array]);
                Code::LoopOverArray { to, counter, array, by: 0 }
            }
            Test::CountUntil { counter, step, comparison, last, .. } => {
                let [counter, last] = self.slots_of(&[counter, last]);
                let (step, step_is_constant) = self.slot_or_constant(step);
                Code::LoopUntil { comparison, to, counter, last, step, step_is_constant, by: 0 }
            }
        };
        self.jump_or_follow(count, fork.then, fork.otherwise, fork.next);
    }

    fn compare(&mut self, comparison: Comparison, a: Operand, b: Operand, fork: Fork<'a>) {
        let (comparison, a, b) = match comparison.mirrored() {
            Some(mirrored) if a.constant().is_some() => (mirrored, b, a),
            _ => (comparison, a, b),
        };
        let on_floats = self.function.kind(a) == Kind::Float;
        let a = self.slot(a);
        let (b, b_is_constant) = self.slot_or_constant(b);
        let branch_if = |outcome| {
            let condition = Condition { comparison, on_floats, outcome };
            Code::Branch { condition, a, b, b_is_constant, by: 0 }
        };
        self.two_ways(branch_if, fork);
    }

    /// `branch_if` gives the instruction that jumps if the test has the given outcome.
    fn two_ways(&mut self, branch_if: impl Fn(bool) -> Code, fork: Fork<'a>) {
        let Fork { then, otherwise, next } = fork;
        if next == Some(then.target) {
            self.jump_or_follow(branch_if(false), otherwise, then, next);
        } else {
            self.jump_or_follow(branch_if(true), then, otherwise, next);
        }
    }

    /// A table where the cases lie close together, and otherwise a test for each.
    fn switch(
        &mut self,
        value: Operand,
        cases: &'a [(i64, Edge)],
        default: &'a Edge,
        next: Option<BlockId>,
    ) {
        let value = self.slot(value);
        let lowest = cases.first().map_or(0, |&(case, _)| case);
        let spread = cases.last().map_or(0, |(case, _)| case.abs_diff(lowest));
        if spread > 8 * cases.len() as u64 + 128 {
            let condition =
                Condition { comparison: Comparison::Equal, on_floats: false, outcome: true };
            for (case, edge) in cases {
                let to = self.destination(edge);
                self.emit_jump(
                    Code::Branch { condition, a: value, b: *case, b_is_constant: true, by: 0 },
                    to,
                );
            }
            return self.follow(default, next);
        }

        let count = spread as usize + 1;
        let mut table = vec![self.destination(default); count + 1];
        for (case, edge) in cases {
            table[case.abs_diff(lowest) as usize] = self.destination(edge);
        }
        let distances = self.out.add_list(&vec![0; table.len()]);
        for (entry, to) in (distances as usize..).zip(table) {
            self.jumps.push(Jump { at: self.out.code.len(), list_entry: Some(entry), to });
        }
        self.emit(Code::Switch { value, lowest, distances, count: count as u32 });
    }

    fn return_words(&mut self, words: &[Operand]) {
        for (global, &word) in (self.globals.first_spare..).zip(words.iter().skip(RETURNED)) {
            let from = self.slot(word);
            self.emit(Code::StoreGlobal { global, from });
        }
        let from = std::array::from_fn(|index| words.get(index).map_or(0, |&word| self.slot(word)));
        self.emit(Code::Return { count: words.len().min(RETURNED) as u8, from });
    }
}
