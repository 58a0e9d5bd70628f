//! Checks that are made once before a loop, and not in each pass.
//!
//! An innermost `for` gets a second copy with fewer checks, and a guard that chooses it. The guard
//! works out what stays the same in the loop, and the least and greatest value of whatever follows
//! from the counter by arithmetic. If no such value overflows and each index is in bounds, the fast
//! copy runs; and LLVM can vectorise a loop that has no way out in the middle. Otherwise the original
//! runs, and fails exactly where it always did.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::{
    BinaryOp, Comparison, Function, Instruction, Kind, Label, Lifetimes, Op, Operand, Register,
    UnaryOp,
};
use crate::source::Span;

/// A longer loop is not worth having twice.
const LONGEST: usize = 150;
/// Sums of numbers within ± this, and products of those up to its root, cannot overflow.
const MODEST: i64 = 1 << 60;
const MODEST_FACTOR: i64 = 1 << 30;

pub fn checks(function: &mut Function) {
    let (loops, lifetimes) = (function.loops(), function.lifetimes());
    let code = std::mem::take(&mut function.code);
    let mut done = 0;
    for (index, &(start, end)) in loops.iter().enumerate() {
        let is_innermost = loops.get(index + 1).is_none_or(|next| next.0 > end);
        if is_innermost
            && end - start <= LONGEST
            && let Some(fast) = guarded_copy(function, &code[start..=end], &lifetimes)
        {
            // What jumped into the loop now jumps to the guard.
            let (Op::Label(head), Op::Label(guard)) = (&code[start].op, &fast[0].op) else {
                unreachable!("both start with a label")
            };
            for mut before in code[done..start].iter().cloned() {
                before.op.retarget(|target| if target == *head { *guard } else { target });
                function.code.push(before);
            }
            function.code.extend(fast);
            done = start;
        }
    }
    function.code.extend_from_slice(&code[done..]);
}

/// The least and the greatest value that a register takes in the loop.
type Bounds = [Operand; 2];

struct Guard<'a> {
    function: &'a mut Function,
    body: &'a [Instruction],
    /// The head of the original loop.
    slow: Label,
    code: Vec<Instruction>,
    span: Span,
    /// The registers that the loop assigns, less those that the guard now assigns instead.
    varying: FxHashSet<Register>,
    bounds: FxHashMap<Register, Bounds>,
    saved_checks: usize,
}

/// The guard, followed by the fast copy of a loop; none if there is nothing to gain.
fn guarded_copy(
    function: &mut Function,
    body: &[Instruction],
    lifetimes: &Lifetimes,
) -> Option<Vec<Instruction>> {
    let may_shorten_arrays = |instruction: &Instruction| match instruction.op {
        Op::Runtime(routine) => {
            routine.symbol().starts_with("let_array_") && routine.symbol() != "let_array_new"
        }
        Op::Call | Op::TailCall | Op::SetLength(_) => true,
        _ => false,
    };
    let Op::Label(slow) = body[0].op else { return None };
    if body.iter().any(may_shorten_arrays) {
        return None;
    }
    let varying = body.iter().flat_map(|instruction| &instruction.results).copied().collect();
    let span = body[body.len() - 1].span;
    let start = Instruction::new(Op::Label(function.labels.push("guard")), &[], &[], span);
    let mut guard = Guard {
        function,
        body,
        slow,
        code: vec![start],
        span,
        varying,
        bounds: FxHashMap::default(),
        saved_checks: 0,
    };
    guard.bound_counter()?;

    let mut fast = Vec::new();
    let mut is_understood = true;
    let mut is_conditional = false;
    for instruction in body {
        // What follows a test of the counter may be valid for only some of its values, and what
        // follows a test of an unchanging value may be valid for only one variant of an enum.
        let tests = matches!(instruction.op, Op::Compare(_) | Op::Branch { .. } | Op::Switch(_));
        is_understood &= !tests
            || !instruction.operands.iter().all(|&operand| guard.bounds_of(operand).is_some());
        let is_sole = instruction.results.iter().all(|&result| lifetimes[result].writes == 1);
        // Any branch may be the test of a variant, without which a word is no reference to follow.
        is_conditional |= instruction.op.ends_block();
        let follows_reference = matches!(
            instruction.op,
            Op::Load(_) | Op::Length(_) | Op::LoadElement(_) | Op::StoreElement(_)
        );
        fast.extend(if is_understood && !(is_conditional && follows_reference) {
            guard.take(instruction.clone(), is_sole)
        } else {
            Some(instruction.clone())
        });
    }
    let Guard { mut code, saved_checks, .. } = guard;
    (saved_checks > 0).then(|| {
        let inner = body.iter().filter_map(|instruction| {
            if let Op::Label(label) = instruction.op { Some(label) } else { None }
        });
        let renamed: FxHashMap<Label, Label> =
            inner.map(|label| (label, function.labels.push(function.labels[label]))).collect();
        code.push(Instruction::new(Op::Jump(renamed[&slow]), &[], &[], span));
        for mut instruction in fast {
            match &mut instruction.op {
                Op::Label(label) => *label = renamed[label],
                op => op.retarget(|target| renamed.get(&target).copied().unwrap_or(target)),
            }
            code.push(instruction);
        }
        code
    })
}

impl Guard<'_> {
    fn emit(&mut self, op: Op, kind: Kind, operands: &[Operand]) -> Operand {
        let instruction =
            Instruction::new(op, &[self.function.new_register(kind)], operands, self.span);
        super::fold(self.function, &instruction).unwrap_or_else(|| {
            self.code.push(instruction);
            self.code[self.code.len() - 1].results[0].into()
        })
    }

    fn int(&mut self, op: BinaryOp, a: Operand, b: Operand) -> Operand {
        self.emit(Op::Binary(op), Kind::Int, &[a, b])
    }

    /// Goes to the original loop unless both bounds are in `0..limit`.
    fn require_below(&mut self, bounds: Bounds, limit: Operand) {
        for bound in &bounds[usize::from(bounds[0] == bounds[1])..] {
            let (holds, then) = (
                self.emit(Op::Compare(Comparison::Below), Kind::Bool, &[*bound, limit]),
                self.function.labels.push("guard"),
            );
            self.code.push(Instruction::new(
                Op::Branch { then, otherwise: self.slow },
                &[],
                &[holds],
                self.span,
            ));
            self.code.push(Instruction::new(Op::Label(then), &[], &[], self.span));
        }
    }

    fn require_modest(&mut self, bounds: Bounds) {
        let low = self.int(BinaryOp::WrappingAdd, bounds[0], Operand::int(MODEST));
        let high = if bounds[0] == bounds[1] {
            low
        } else {
            self.int(BinaryOp::WrappingAdd, bounds[1], Operand::int(MODEST))
        };
        self.require_below([low, high], Operand::int(2 * MODEST));
    }

    fn is_unchanging(&self, operand: Operand) -> bool {
        operand.register().is_none_or(|register| !self.varying.contains(&register))
    }

    fn bounds_of(&self, operand: Operand) -> Option<Bounds> {
        if self.is_unchanging(operand) {
            Some([operand; 2])
        } else {
            self.bounds.get(&operand.register()?).copied()
        }
    }

    fn writes(&self, is_it: impl Fn(&Op) -> bool) -> bool {
        self.body.iter().any(|instruction| is_it(&instruction.op))
    }

    /// Finds the counter by the way in which the loop ends; see `lower::loops`.
    fn bound_counter(&mut self) -> Option<()> {
        let advance = self
            .body
            .iter()
            .rposition(|instruction| instruction.op == Op::Binary(BinaryOp::Advance))?;
        let counter = self.body[advance].results[0];
        let last = match &self.body[advance + 1..] {
            [_] => {
                Some(self.body[advance - 1].operands[1]).filter(|&last| self.is_unchanging(last))?
            }
            [test, _] if self.is_unchanging(test.operands[1]) => {
                self.int(BinaryOp::WrappingSubtract, test.operands[1], Operand::int(1))
            }
            [length, _, _] if self.is_invariant(length) => {
                let length = self.emit(length.op.clone(), Kind::Int, &length.operands);
                self.int(BinaryOp::WrappingSubtract, length, Operand::int(1))
            }
            _ => return None,
        };
        let bounds =
            [BinaryOp::Least, BinaryOp::Greatest].map(|op| self.int(op, counter.into(), last));
        self.bounds.insert(counter, bounds);
        let only_way_back =
            |instruction: &Instruction| !instruction.op.targets().contains(&self.slow);
        self.body[..self.body.len() - 1].iter().all(only_way_back).then_some(())
    }

    /// Whether an instruction gives the same in each pass.
    fn is_invariant(&self, instruction: &Instruction) -> bool {
        let is_steady =
            match instruction.op {
                Op::Copy | Op::Unary(UnaryOp::ToFloat) => true,
                Op::Binary(op) => !op.is_checked(),
                Op::Load(field) => !self.writes(|op| *op == Op::Store(field)),
                Op::LoadGlobal(global) => !self.writes(|op| *op == Op::StoreGlobal(global)),
                Op::Length(owner) => {
                    !self.writes(|op| matches!(op, Op::Grow(grown, _) if *grown == owner))
                }
                Op::LoadElement(read) => read.is_checked
                    && !self.writes(
                        |op| matches!(op, Op::StoreElement(written) if written.owner == read.owner),
                    ),
                _ => false,
            };
        is_steady && instruction.operands.iter().all(|&operand| self.is_unchanging(operand))
    }

    /// Takes what it can of an instruction into the guard, and gives what is left for the fast copy.
    fn take(
        &mut self,
        mut instruction: Instruction,
        is_sole_assignment: bool,
    ) -> Option<Instruction> {
        let is_invariant = is_sole_assignment && self.is_invariant(&instruction);
        let known: Vec<_> =
            instruction.operands.iter().map(|&operand| self.bounds_of(operand)).collect();
        match (&mut instruction.op, &known[..]) {
            (Op::LoadElement(access) | Op::StoreElement(access), &[_, Some(index), ..])
                if access.is_checked && self.is_unchanging(instruction.operands[0]) =>
            {
                let length =
                    self.emit(Op::Length(access.owner), Kind::Int, &instruction.operands[..1]);
                self.require_below(index, length);
                access.is_checked = false;
                self.saved_checks += 1;
            }
            (Op::CheckIndex, &[Some(index), Some([length, same])]) if length == same => {
                self.require_below(index, length);
                self.saved_checks += 1;
                return None;
            }
            (Op::Binary(op), &[Some(a), Some(b)])
                if is_sole_assignment && let Some(bounds) = self.arithmetic(*op, a, b) =>
            {
                if *op != BinaryOp::Divide {
                    self.saved_checks += 1;
                    *op =
                        [BinaryOp::Advance, BinaryOp::WrappingSubtract, BinaryOp::WrappingMultiply]
                            [*op as usize];
                }
                if bounds[0] != bounds[1] {
                    self.bounds.insert(instruction.results[0], bounds);
                    return Some(instruction);
                }
                self.varying.remove(&instruction.results[0]);
                self.code.push(instruction);
                return None;
            }
            _ => {}
        }
        if !is_invariant {
            return Some(instruction);
        }
        self.varying.remove(&instruction.results[0]);
        self.code.push(instruction);
        None
    }

    /// Interval arithmetic. The guard makes sure that the operands are small enough for it.
    fn arithmetic(&mut self, op: BinaryOp, a: Bounds, b: Bounds) -> Option<Bounds> {
        let is_within = |bounds: Bounds, range: std::ops::Range<i64>| {
            bounds[0].constant().is_none_or(|constant| range.contains(&(constant as i64)))
        };
        let (op, b) = match op {
            BinaryOp::Add | BinaryOp::Subtract
                if is_within(a, -MODEST..MODEST) && is_within(b, -MODEST..MODEST) =>
            {
                [a, b].into_iter().for_each(|bounds| self.require_modest(bounds));
                if op == BinaryOp::Add {
                    (BinaryOp::WrappingAdd, b)
                } else {
                    (BinaryOp::WrappingSubtract, [b[1], b[0]])
                }
            }
            BinaryOp::Multiply
                if is_within(a, 0..MODEST_FACTOR) && is_within(b, 0..MODEST_FACTOR) =>
            {
                [a, b]
                    .into_iter()
                    .for_each(|bounds| self.require_below(bounds, Operand::int(MODEST_FACTOR)));
                (BinaryOp::WrappingMultiply, b)
            }
            BinaryOp::Divide if b[0].constant().is_some_and(|divisor| divisor as i64 > 0) => {
                (op, b)
            }
            _ => return None,
        };
        let low = self.int(op, a[0], b[0]);
        Some([low, if (a[0], b[0]) == (a[1], b[1]) { low } else { self.int(op, a[1], b[1]) }])
    }
}
