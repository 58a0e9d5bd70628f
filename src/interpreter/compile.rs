//! From the IR to bytecode. Dispatch is what an interpreter spends its time on, so common runs of
//! instructions become one, and constants go into the instructions that use them.

use index_vec::{IndexVec, index_vec};

use super::bytecode::{Bytecode, Instruction as Code, List, Part, Slot, Test};
use super::slots;
use crate::ir::{
    BinaryOp, Comparison, Element, Function, FunctionId, Instruction, Kind, Label, Lifetimes, Op,
    Operand, Program, Register, Switch,
};
use crate::runtime::array::Array;
use crate::source::Span;

/// How many words of a result go back in slots. The rest go through spare globals.
const RETURNED: usize = 2;
const LENGTH: u32 = std::mem::offset_of!(Array, length) as u32;

pub fn compile(program: &Program) -> Bytecode {
    let mut out = Bytecode {
        globals: program.globals.len() + crate::runtime::heap::MAX_ELEMENT_WORDS,
        ..Bytecode::default()
    };
    // The machine starts here, and the entry is the first function.
    out.code = vec![
        Code::Call {
            callee: 2,
            is_closure: false,
            arguments: 0,
            count: 0,
            frame: 1,
            results: [0; 2],
        },
        Code::Halt,
    ];
    out.spans = vec![Span::default(); 2];
    let mut calls = Vec::new();
    for function in &program.functions {
        let (start, lifetimes) = (out.code.len(), function.lifetimes());
        let (slots, top) = slots::allocate(function, &lifetimes);
        let mut compiler = Compiler {
            function,
            heads: index_vec![&function.code[..0]; function.labels.len()],
            lifetimes,
            slots,
            top,
            scratch: 0,
            first_spare: program.globals.len() as u32,
            span: Span::default(),
            out: &mut out,
            addresses: index_vec![0; function.labels.len()],
            jumps: Vec::new(),
            calls: &mut calls,
        };
        compiler.function();
        out.functions.push(start..out.code.len());
    }
    for (at, function) in calls {
        if let Code::Call { callee, .. } | Code::TailCall { callee, .. } = &mut out.code[at] {
            *callee = out.functions[function].start as i32 - at as i32;
        }
    }
    out
}

struct Compiler<'a> {
    function: &'a Function,
    /// The code after each label that has been passed.
    heads: IndexVec<Label, &'a [Instruction]>,
    lifetimes: Lifetimes,
    slots: IndexVec<Register, Slot>,
    /// The first slot that no register has. It takes results that nobody wants.
    top: Slot,
    /// How many slots above that hold constants for the current instruction.
    scratch: Slot,
    first_spare: u32,
    span: Span,
    out: &'a mut Bytecode,
    addresses: IndexVec<Label, usize>,
    /// The jumps to fill in: the instruction, the place in `lists` if it is a switch, and the target.
    jumps: Vec<(usize, Option<usize>, Label)>,
    calls: &'a mut Vec<(usize, FunctionId)>,
}

impl<'a> Compiler<'a> {
    fn function(&mut self) {
        let mut rest = &self.function.code[..];
        while let Some(first) = rest.first() {
            (self.span, self.scratch) = (first.span, 0);
            let taken = self.fused(rest).unwrap_or_else(|| {
                self.single(first, &rest[1..]);
                1
            });
            rest = &rest[taken..];
        }
        for &(at, list, label) in &self.jumps {
            let by = self.addresses[label] as i32 - at as i32;
            match list {
                Some(entry) => self.out.lists[entry] = by as u32,
                None => *self.out.code[at].distance().expect("it is a jump") = by,
            }
        }
    }

    fn emit(&mut self, code: Code) {
        self.out.largest_frame = self.out.largest_frame.max(self.top + self.scratch + 1);
        self.out.code.push(code);
        self.out.spans.push(self.span);
    }

    fn emit_jump(&mut self, code: Code, target: Label) {
        self.jumps.push((self.out.code.len(), None, target));
        self.emit(code);
    }

    fn assign(&mut self, to: Slot, operand: Operand) {
        match operand {
            Operand::Register(from) if self.slots[from] == to => {}
            Operand::Register(from) => self.emit(Code::Move { to, from: self.slots[from] }),
            Operand::Constant(_, word) => self.emit(Code::Constant { to, word }),
            Operand::Data(data) => self.emit(Code::Data { to, data }),
            Operand::Function(function) => self.emit(Code::Code { to, function }),
        }
    }

    /// The slot that holds an operand. A constant is first put where a callee would have it.
    fn slot(&mut self, operand: Operand) -> Slot {
        self.scratch += 1;
        operand.register().map(|register| self.slots[register]).unwrap_or_else(|| {
            self.assign(self.top + self.scratch, operand);
            self.top + self.scratch
        })
    }

    fn slot_or_constant(&mut self, operand: Operand) -> (u64, bool) {
        operand.constant().map_or_else(|| (self.slot(operand).into(), false), |word| (word, true))
    }

    fn slot_or_small(&mut self, operand: Operand) -> (u32, bool) {
        operand
            .constant()
            .and_then(|word| word.try_into().ok())
            .map_or_else(|| (self.slot(operand), false), |word| (word, true))
    }

    fn list(&mut self, operands: &[Operand]) -> List {
        let slots: Vec<Slot> = operands.iter().map(|&operand| self.slot(operand)).collect();
        self.out.lists.extend(slots);
        (self.out.lists.len() - operands.len()) as List
    }

    /// Whether `reader` is all that reads the result of `maker`, as its operand number `index`.
    fn feeds(&self, maker: &Instruction, reader: &Instruction, index: usize) -> bool {
        matches!(maker.results[..], [result] if self.lifetimes[result].reads == 1 && reader.operands.get(index) == Some(&result.into()))
    }

    /// Compiles a run of instructions as one, if the code starts with such a run, and gives its length.
    fn fused(&mut self, code: &'a [Instruction]) -> Option<usize> {
        let advances = |step: &Instruction| {
            (step.op == Op::Binary(BinaryOp::Advance)).then(|| step.results[0])
        };
        let counts = |step: &Instruction, test: &Instruction| {
            advances(step).filter(|&counter| {
                step.operands[1] == Operand::int(1)
                    && test.op == Op::Compare(Comparison::Less)
                    && test.operands[0] == counter.into()
            })
        };
        let (loop_step, length) = match code {
            [step, length, test, branch, ..]
                if matches!(length.op, Op::Length(_))
                    && self.feeds(length, test, 1)
                    && self.branches_on(test, branch) =>
            {
                (
                    Code::LoopOverArray {
                        counter: self.slots[counts(step, test)?],
                        array: self.slot(length.operands[0]),
                        by: 0,
                    },
                    4,
                )
            }
            [step, test, branch, ..]
                if self.branches_on(test, branch)
                    && let Some(counter) = counts(step, test) =>
            {
                let (limit, limit_is_constant) = self.slot_or_constant(test.operands[1]);
                (Code::Loop { counter: self.slots[counter], limit, limit_is_constant, by: 0 }, 3)
            }
            [test, step, branch, ..]
                if self.branches_on(test, branch)
                    && let Some(counter) = advances(step) =>
            {
                let (last, (step, step_is_constant)) =
                    (self.slot(test.operands[1]), self.slot_or_constant(step.operands[1]));
                (
                    Code::LoopUntil {
                        counter: self.slots[counter],
                        last,
                        step,
                        step_is_constant,
                        by: 0,
                    },
                    3,
                )
            }
            [check, load, ..]
                if check.op == Op::CheckIndex
                    && load.op == Op::CharacterAt
                    && load.operands[1] == check.operands[0] =>
            {
                let [buffer, length, index] =
                    [load.operands[0], check.operands[1], check.operands[0]]
                        .map(|operand| self.slot(operand));
                self.emit(Code::Character {
                    to: self.slots[load.results[0]],
                    buffer,
                    length,
                    index,
                    place: check.place.0,
                });
                return Some(2);
            }
            _ => return self.test_and_branch(code, code.get(2..)?),
        };
        let Op::Branch { then, otherwise } = code[length - 1].op else {
            unreachable!("`branches_on` has seen it")
        };
        self.emit_jump(loop_step, then);
        self.jump(otherwise, &code[length..]);
        Some(length)
    }

    fn branches_on(&self, test: &Instruction, branch: &Instruction) -> bool {
        matches!(branch.op, Op::Branch { .. }) && self.feeds(test, branch, 0)
    }

    /// A comparison or the load of a `bool`, and a branch on it. `after` is what will follow.
    fn test_and_branch(&mut self, code: &[Instruction], after: &[Instruction]) -> Option<usize> {
        let [test, branch @ Instruction { op: Op::Branch { then, otherwise }, .. }, ..] = code
        else {
            return None;
        };
        match test.op {
            _ if !self.feeds(test, branch, 0) => return None,
            Op::Compare(comparison) => self.branch(
                comparison,
                test.operands[0],
                test.operands[1],
                [*then, *otherwise],
                after,
            ),
            Op::LoadElement(Element { stride: 1, .. }) => {
                let (array, index, place) =
                    (self.slot(test.operands[0]), self.slot(test.operands[1]), test.place.0);
                self.two_ways(
                    |outcome| Code::BranchOnElement { array, index, outcome, by: 0, place },
                    [*then, *otherwise],
                    after,
                );
            }
            _ => return None,
        }
        Some(2)
    }

    fn branch(
        &mut self,
        mut comparison: Comparison,
        mut a: Operand,
        mut b: Operand,
        targets: [Label; 2],
        after: &[Instruction],
    ) {
        if let Some(mirrored) = comparison.mirrored().filter(|_| a.constant().is_some()) {
            (comparison, a, b) = (mirrored, b, a);
        }
        let on_floats = self.function.kind(a) == Kind::Float;
        let (a, (b, b_is_constant)) = (self.slot(a), self.slot_or_constant(b));
        self.two_ways(
            |outcome| Code::Branch {
                test: Test { comparison, on_floats, outcome },
                a,
                b,
                b_is_constant,
                by: 0,
            },
            targets,
            after,
        );
    }

    /// Branches to one of two labels, and falls into the other if it comes next.
    fn two_ways(
        &mut self,
        branch_if: impl Fn(bool) -> Code,
        [then, otherwise]: [Label; 2],
        after: &[Instruction],
    ) {
        if after.first().is_some_and(|next| next.op == Op::Label(then)) {
            return self.emit_jump(branch_if(false), otherwise);
        }
        self.emit_jump(branch_if(true), then);
        self.jump(otherwise, after);
    }

    fn jump(&mut self, target: Label, after: &[Instruction]) {
        if after.first().is_none_or(|next| next.op != Op::Label(target)) {
            self.emit_jump(Code::Jump { by: 0 }, target);
        }
    }

    fn single(&mut self, instruction: &Instruction, after: &'a [Instruction]) {
        let Instruction { op, results, operands, place, .. } = instruction;
        let result =
            |index: usize| results.get(index).map_or(self.top, |&register| self.slots[register]);
        let (to, both, place, top) = (result(0), [result(0), result(1)], place.0, self.top);
        let part =
            |access: &Element| Part { stride: access.stride as u8, offset: access.offset as u8 };
        let code = match op {
            Op::Copy | Op::Unary(crate::ir::UnaryOp::Bits) => return self.assign(to, operands[0]),
            &Op::Unary(op) => Code::Unary { op, to, a: self.slot(operands[0]), place },
            &Op::Binary(op) => {
                let first = usize::from(op.is_commutative() && operands[0].constant().is_some());
                let (a, (b, b_is_constant)) =
                    (self.slot(operands[first]), self.slot_or_constant(operands[1 - first]));
                Code::Binary { op, to, a, b, b_is_constant, place }
            }
            &Op::Compare(comparison) => {
                let on_floats = self.function.kind(operands[0]) == Kind::Float;
                Code::Compare {
                    comparison,
                    on_floats,
                    to,
                    a: self.slot(operands[0]),
                    b: self.slot(operands[1]),
                }
            }
            Op::New(_, layout) => {
                let pool =
                    self.out.pools.iter().position(|other| other == layout).unwrap_or_else(|| {
                        self.out.pools.push(*layout);
                        self.out.pools.len() - 1
                    });
                Code::New {
                    to,
                    pool: pool as u32,
                    words: self.list(operands),
                    count: operands.len() as u32,
                    top,
                }
            }
            Op::Load(field) => {
                Code::Load { to, record: self.slot(operands[0]), offset: field.offset }
            }
            Op::Store(field) => Code::Store {
                record: self.slot(operands[0]),
                offset: field.offset,
                from: self.slot(operands[1]),
            },
            Op::Length(_) => Code::Load { to, record: self.slot(operands[0]), offset: LENGTH },
            Op::SetLength(_) => Code::Store {
                record: self.slot(operands[0]),
                offset: LENGTH,
                from: self.slot(operands[1]),
            },
            Op::LoadGlobal(global) => Code::LoadGlobal { to, global: global.raw() },
            Op::StoreGlobal(global) => {
                Code::StoreGlobal { global: global.raw(), from: self.slot(operands[0]) }
            }
            &Op::Grow(_, element) => Code::Grow { to, array: self.slot(operands[0]), element, top },
            Op::LoadElement(access) => {
                let (array, (index, index_is_constant)) =
                    (self.slot(operands[0]), self.slot_or_small(operands[1]));
                Code::LoadElement { to, array, index, index_is_constant, part: part(access), place }
            }
            Op::StoreElement(access) => {
                let (array, index, (from, from_is_constant)) = (
                    self.slot(operands[0]),
                    self.slot(operands[1]),
                    self.slot_or_small(operands[2]),
                );
                Code::StoreElement {
                    array,
                    index,
                    from,
                    from_is_constant,
                    part: part(access),
                    place,
                }
            }
            Op::CheckIndex => Code::CheckIndex {
                index: self.slot(operands[0]),
                length: self.slot(operands[1]),
                place,
            },
            // With no length to check against, the buffer's address serves: it is above any index.
            Op::CharacterAt => {
                let (buffer, index) = (self.slot(operands[0]), self.slot(operands[1]));
                Code::Character { to, buffer, length: buffer, index, place }
            }
            Op::Call | Op::TailCall => return self.call(instruction, both),
            &Op::Runtime(routine) => {
                Code::Runtime { routine, arguments: self.list(operands), top, results: both }
            }
            &Op::Label(label) => {
                (self.addresses[label], self.heads[label]) = (self.out.code.len(), after);
                return;
            }
            // Going back to the test of a `while`, it is quicker to make that test here.
            &Op::Jump(target) if self.test_and_branch(self.heads[target], after).is_some() => {
                return;
            }
            &Op::Jump(target) => return self.jump(target, after),
            &Op::Branch { then, otherwise } => {
                return self.branch(
                    Comparison::NotEqual,
                    operands[0],
                    Operand::bool(false),
                    [then, otherwise],
                    after,
                );
            }
            Op::Switch(switch) => return self.switch(operands[0], switch, after),
            Op::Return => {
                for (global, &word) in (self.first_spare..).zip(operands.iter().skip(RETURNED)) {
                    let from = self.slot(word);
                    self.emit(Code::StoreGlobal { global, from });
                }
                let from =
                    [0, 1].map(|index| operands.get(index).map_or(0, |&word| self.slot(word)));
                Code::Return { count: operands.len().min(RETURNED) as u8, from }
            }
            Op::Unreachable => Code::Halt,
        };
        self.emit(code);
    }

    fn call(&mut self, call: &Instruction, results: [Slot; 2]) {
        let (arguments, count, frame) =
            (self.list(&call.operands[1..]), call.operands.len() as u16 - 1, self.top + 1);
        let (callee, is_closure) = call
            .callee()
            .map_or_else(|| (self.slot(call.operands[0]) as i32, true), |_| (0, false));
        self.calls.extend(call.callee().map(|function| (self.out.code.len(), function)));
        self.emit(match call.op {
            Op::Call => Code::Call { callee, is_closure, arguments, count, frame, results },
            _ => Code::TailCall { callee, is_closure, arguments, count, frame },
        });
        for (global, &result) in (self.first_spare..).zip(call.results.iter().skip(RETURNED)) {
            self.emit(Code::LoadGlobal { to: self.slots[result], global });
        }
    }

    /// A table where the cases lie close together, and otherwise a test for each.
    fn switch(&mut self, value: Operand, switch: &Switch, after: &[Instruction]) {
        let (value, lowest) = (self.slot(value), switch.cases[0].0);
        let spread = switch.cases[switch.cases.len() - 1].0.abs_diff(lowest);
        if spread > 8 * switch.cases.len() as u64 + 128 {
            let test = Test { comparison: Comparison::Equal, on_floats: false, outcome: true };
            for &(case, target) in &switch.cases {
                self.emit_jump(
                    Code::Branch { test, a: value, b: case as u64, b_is_constant: true, by: 0 },
                    target,
                );
            }
            return self.jump(switch.default, after);
        }
        let mut targets = vec![switch.default; spread as usize + 2];
        switch
            .cases
            .iter()
            .for_each(|&(case, target)| targets[case.abs_diff(lowest) as usize] = target);
        let distances = self.out.lists.len();
        self.out.lists.resize(distances + targets.len(), 0);
        self.jumps.extend(
            (distances..)
                .zip(targets)
                .map(|(entry, target)| (self.out.code.len(), Some(entry), target)),
        );
        self.emit(Code::Switch {
            value,
            lowest,
            distances: distances as List,
            count: spread as u32 + 1,
        });
    }
}
