//! From the IR to bytecode. `instructions` has the inside of a block, and `terminators` its end.
//!
//! A constant goes into the instruction that uses it, where that has room for one.

mod instructions;
mod terminators;

use index_vec::IndexVec;
use indexmap::IndexSet;

use super::bytecode::{Bytecode, Instruction as Code, List, Slot};
use super::liveness::{self, Liveness};
use super::selection::{self, Selected};
use super::slots::{self, Slots};
use crate::ir::{BlockId, ENTRY, Edge, Function, FunctionId, GlobalId, Operand, Program, Register};
use crate::runtime::heap::MAX_ELEMENT_WORDS;
use crate::source::Span;

/// How many words of a result go back in slots. The rest go through spare globals.
const RETURNED: usize = 2;

pub fn compile(program: &Program) -> Bytecode {
    let count = program.globals.len();
    let globals = Globals { words: (0..count as u32).collect(), first_spare: count as u32 };
    compile_onto(
        Bytecode { globals: count + MAX_ELEMENT_WORDS, roots: 0..count, ..Bytecode::default() },
        program,
        &globals,
    )
}

/// Where the machine keeps a program's globals.
pub struct Globals {
    pub words: IndexVec<GlobalId, u32>,
    pub first_spare: u32,
}

/// `out` has no code yet, and may have the lists and the pools of code that is loaded already.
pub fn compile_onto(mut out: Bytecode, program: &Program, globals: &Globals) -> Bytecode {
    // The machine starts here.
    let arguments = out.add_list(&[]);
    out.code = vec![
        Code::Call { callee: 0, is_closure: false, arguments, frame: 1, results: [0; 2] },
        Code::Halt,
    ];
    out.spans = vec![Span::default(); 2];

    let mut calls = vec![DirectCall { at: 0, function: ENTRY }];
    for function in &program.functions {
        let start = out.code.len();
        let selected = selection::select(function);
        let liveness = liveness::analyse(function, &selected);
        let slots = slots::allocate(function, &liveness.ranges);
        let compiler = Compiler {
            function,
            selected: &selected,
            slots: &slots,
            scratch: 0,
            globals,
            span: Span::default(),
            out: &mut out,
            detours: IndexSet::default(),
            jumps: Vec::new(),
            calls: &mut calls,
        };
        compiler.function(&liveness);
        out.stack_maps.add_function(function, start..out.code.len(), &liveness.ranges, &slots);
        out.functions.push(start..out.code.len());
    }
    for DirectCall { at, function } in calls {
        if let Code::Call { callee, .. } | Code::TailCall { callee, .. } = &mut out.code[at] {
            *callee = out.functions[function].start as i32 - at as i32;
        }
    }
    out
}

/// A call whose distance is still to be filled in.
struct DirectCall {
    at: usize,
    function: FunctionId,
}

/// The same for a jump. A switch keeps its distances in a list.
struct Jump {
    at: usize,
    list_entry: Option<usize>,
    to: Destination,
}

#[derive(Clone, Copy)]
enum Destination {
    Block(BlockId),
    /// The code, after the last block, that makes the copies of a conditional edge and then jumps on.
    Detour(usize),
}

struct Compiler<'a> {
    function: &'a Function,
    selected: &'a IndexVec<BlockId, Selected<'a>>,
    slots: &'a Slots,
    /// How many slots above the frame's top hold constants for the current instruction.
    scratch: Slot,
    globals: &'a Globals,
    span: Span,
    out: &'a mut Bytecode,
    detours: IndexSet<&'a Edge, rustc_hash::FxBuildHasher>,
    jumps: Vec<Jump>,
    calls: &'a mut Vec<DirectCall>,
}

impl Compiler<'_> {
    fn function(mut self, liveness: &Liveness) {
        let mut blocks: IndexVec<BlockId, usize> = IndexVec::new();
        for id in self.function.blocks.indices() {
            blocks.push(self.out.code.len());
            for (step, &point) in self.selected[id].steps.iter().zip(&liveness.steps[id]) {
                // No terminator allocates or waits for a call, so its code needs no true point.
                self.out.stack_maps.points.resize(self.out.code.len(), 0);
                self.start(step.instruction.span);
                self.step(step);
                self.out.stack_maps.points.resize(self.out.code.len(), point);
            }
            self.terminator(id, Some(id + 1));
        }
        let mut detours = Vec::new();
        for edge in std::mem::take(&mut self.detours) {
            detours.push(self.out.code.len());
            self.start(Span::default());
            self.follow(edge, None);
        }

        for Jump { at, list_entry, to } in self.jumps {
            let address = match to {
                Destination::Block(block) => blocks[block],
                Destination::Detour(index) => detours[index],
            };
            let by = address as i32 - at as i32;
            match list_entry {
                Some(entry) => self.out.lists[entry] = by as u32,
                None => *self.out.code[at].distance().expect("it is a jump") = by,
            }
        }
    }

    /// Begins the code for one step or one terminator.
    fn start(&mut self, span: Span) {
        self.span = span;
        self.scratch = 0;
    }

    /// The first slot that no register has. It takes what nobody wants.
    fn top(&self) -> Slot {
        self.slots.count
    }

    fn emit(&mut self, code: Code) {
        self.out.largest_frame = self.out.largest_frame.max(self.top() + self.scratch + 1);
        self.out.code.push(code);
        self.out.spans.push(self.span);
    }

    fn assign(&mut self, to: Slot, operand: Operand) {
        match operand {
            Operand::Register(from) if self.slots.of[from] == to => {}
            Operand::Register(from) => self.emit(Code::Move { to, from: self.slots.of[from] }),
            Operand::Constant(_, word) => self.emit(Code::Constant { to, word }),
            Operand::Data(data) => self.emit(Code::Data { to, data }),
            Operand::Function(function) => self.emit(Code::Code { to, function }),
        }
    }

    /// The slots for the first two results of an instruction.
    fn result_slots(&self, results: &[Register]) -> [Slot; RETURNED] {
        std::array::from_fn(|index| {
            results.get(index).map_or(self.top(), |&result| self.slots.of[result])
        })
    }

    /// The slot that holds an operand. A constant is first put where a callee would have it.
    fn slot(&mut self, operand: Operand) -> Slot {
        self.scratch += 1;
        if let Operand::Register(register) = operand {
            return self.slots.of[register];
        }
        let slot = self.top() + self.scratch;
        self.assign(slot, operand);
        slot
    }

    /// A constant that fits the field of an instruction, or else a slot; and whether it is the constant.
    fn slot_or_constant<T: TryFrom<i64>>(&mut self, operand: Operand) -> (T, bool) {
        let fitting = |number: i64| T::try_from(number).ok();
        match operand.constant().and_then(|word| fitting(word as i64)) {
            Some(constant) => (constant, true),
            None => (fitting(self.slot(operand).into()).expect("a slot fits"), false),
        }
    }

    fn list(&mut self, operands: &[Operand]) -> List {
        let slots: Vec<Slot> = operands.iter().map(|&operand| self.slot(operand)).collect();
        self.out.add_list(&slots)
    }
}
