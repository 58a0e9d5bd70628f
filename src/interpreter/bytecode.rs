//! The instructions of the machine.
//!
//! A call has a frame of slots, each one word, and its arguments are the first of them. The word
//! below a frame holds the call that made it. `by` is a jump's distance, in instructions.

use std::ops::Range;

use index_vec::IndexVec;

use crate::ir::{
    BinaryOp, Comparison, DataId, FunctionId, Line, Program, Routine, UnaryOp, snake_case,
};
use crate::runtime::heap::Layout;
use crate::source::Span;

/// A position in the current frame.
pub type Slot = u32;

/// A position in [`Bytecode::lists`].
pub type List = u32;

#[derive(Default)]
pub struct Bytecode {
    pub code: Vec<Instruction>,
    pub spans: Vec<Span>,
    pub functions: IndexVec<FunctionId, Range<usize>>,
    /// The slots of arguments, and the distances of switches.
    pub lists: Vec<u32>,
    pub pools: Vec<Layout>,
    /// The program's globals, and then the words for results that do not fit a `Return`.
    pub globals: usize,
    pub largest_frame: u32,
}

/// When a branch is taken.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub comparison: Comparison,
    pub on_floats: bool,
    pub outcome: bool,
}

/// A word of an array's element. Its index is always checked.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub stride: u8,
    pub offset: u8,
}

/// In a variant with `is_constant`, the field that it names is a number and not a slot. `top` is
/// the size of the frame, up to which the collector scans.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Move {
        to: Slot,
        from: Slot,
    },
    Constant {
        to: Slot,
        word: u64,
    },
    Data {
        to: Slot,
        data: DataId,
    },
    Code {
        to: Slot,
        function: FunctionId,
    },

    Unary {
        op: UnaryOp,
        to: Slot,
        a: Slot,
        place: u32,
    },
    Binary {
        op: BinaryOp,
        to: Slot,
        a: Slot,
        b: u64,
        b_is_constant: bool,
        place: u32,
    },
    Compare {
        comparison: Comparison,
        on_floats: bool,
        to: Slot,
        a: Slot,
        b: Slot,
    },

    New {
        to: Slot,
        pool: u32,
        words: List,
        count: u32,
        top: Slot,
    },
    Load {
        to: Slot,
        record: Slot,
        offset: u32,
    },
    Store {
        record: Slot,
        offset: u32,
        from: Slot,
    },
    LoadGlobal {
        to: Slot,
        global: u32,
    },
    StoreGlobal {
        global: u32,
        from: Slot,
    },
    Grow {
        to: Slot,
        array: Slot,
        element: Layout,
        top: Slot,
    },
    LoadElement {
        to: Slot,
        array: Slot,
        index: u32,
        index_is_constant: bool,
        part: Part,
        place: u32,
    },
    StoreElement {
        array: Slot,
        index: Slot,
        from: u32,
        from_is_constant: bool,
        part: Part,
        place: u32,
    },
    CheckIndex {
        index: Slot,
        length: Slot,
        place: u32,
    },
    /// `CheckIndex` and the load of a character, in one.
    Character {
        to: Slot,
        buffer: Slot,
        length: Slot,
        index: Slot,
        place: u32,
    },

    Jump {
        by: i32,
    },
    Branch {
        test: Test,
        a: Slot,
        b: u64,
        b_is_constant: bool,
        by: i32,
    },
    /// Loads an element of a `[bool]`, and jumps if it is `outcome`.
    BranchOnElement {
        array: Slot,
        index: Slot,
        outcome: bool,
        by: i32,
        place: u32,
    },
    /// The list has a distance for each value from `lowest` on, and one more for all others.
    Switch {
        value: Slot,
        lowest: i64,
        distances: List,
        count: u32,
    },
    /// Adds 1 to the counter, and jumps if it is below the limit.
    Loop {
        counter: Slot,
        limit: u64,
        limit_is_constant: bool,
        by: i32,
    },
    /// The same, up to an array's length.
    LoopOverArray {
        counter: Slot,
        array: Slot,
        by: i32,
    },
    /// Jumps unless the counter is the last value, and adds the step to it.
    LoopUntil {
        counter: Slot,
        last: Slot,
        step: u64,
        step_is_constant: bool,
        by: i32,
    },

    /// The new frame starts at the slot `frame`. `callee` is a distance, or a slot that holds code.
    Call {
        callee: i32,
        is_closure: bool,
        arguments: List,
        count: u16,
        frame: Slot,
        results: [Slot; 2],
    },
    TailCall {
        callee: i32,
        is_closure: bool,
        arguments: List,
        count: u16,
        frame: Slot,
    },
    Runtime {
        routine: Routine,
        arguments: List,
        top: Slot,
        results: [Slot; 2],
    },
    Return {
        count: u8,
        from: [Slot; 2],
    },
    /// Stops the machine.
    Halt,
}

impl Instruction {
    pub fn distance(&mut self) -> Option<&mut i32> {
        use Instruction::*;
        match self {
            Jump { by } | Branch { by, .. } | BranchOnElement { by, .. } => Some(by),
            Loop { by, .. } | LoopOverArray { by, .. } | LoopUntil { by, .. } => Some(by),
            _ => None,
        }
    }
}

impl Bytecode {
    pub fn listing(&self, program: &Program, function: FunctionId) -> Vec<Line> {
        let header = Line {
            text: format!("fn {}", program.functions[function].name),
            span: program.functions[function].span,
        };
        let line = |at: usize| Line {
            text: format!("{at:6}  {}", self.disassemble(program, at)),
            span: Some(self.spans[at]),
        };
        [header].into_iter().chain(self.functions[function].clone().map(line)).collect()
    }

    fn disassemble(&self, program: &Program, at: usize) -> String {
        use Instruction::*;
        let target = |by: i32| at.wrapping_add_signed(by as isize);
        let slots = |slots: &[u32]| {
            slots.iter().map(|slot| format!("r{slot}")).collect::<Vec<_>>().join(", ")
        };
        let list = |list: List, count: u32| slots(&self.lists[list as usize..][..count as usize]);
        let either = |word: u64, is_constant: bool, is_float: bool| match (is_constant, is_float) {
            (false, _) => format!("r{word}"),
            (true, false) => (word as i64).to_string(),
            (true, true) => format!("{:?}", f64::from_bits(word)),
        };
        let callee = |callee: i32, is_closure: bool| match self
            .functions
            .position(|range| range.start == target(callee))
        {
            Some(function) if !is_closure => program.functions[function].name.clone(),
            _ => format!("r{callee}"),
        };
        let global = |global: u32| {
            program.globals.get(global as usize).map_or("result", |global| &global.name)
        };
        let part =
            |part: Part| if part.stride > 8 { format!("+{}", part.offset) } else { String::new() };
        let (name, operands) = match self.code[at] {
            Move { to, from } => ("move".into(), slots(&[to, from])),
            Constant { to, word } if (word as i64).unsigned_abs() < 1 << 52 => {
                ("constant".into(), format!("r{to}, {}", word as i64))
            }
            Constant { to, word } => ("constant".into(), format!("r{to}, {word:#x}")),
            Data { to, data } => {
                ("data".into(), format!("r{to}, {}", program.data[data].description))
            }
            Code { to, function } => {
                ("code".into(), format!("r{to}, {}", program.functions[function].name))
            }
            Unary { op, to, a, .. } => (snake_case(&op), slots(&[to, a])),
            Binary { op, to, a, b, b_is_constant, .. } => (
                snake_case(&op),
                format!("r{to}, r{a}, {}", either(b, b_is_constant, op.is_on_floats())),
            ),
            Compare { comparison, to, a, b, .. } => (snake_case(&comparison), slots(&[to, a, b])),
            New { to, words, count, .. } => {
                ("new".into(), format!("r{to}, ({})", list(words, count)))
            }
            Load { to, record, offset } => ("load".into(), format!("r{to}, r{record}+{offset}")),
            Store { record, offset, from } => {
                ("store".into(), format!("r{record}+{offset}, r{from}"))
            }
            LoadGlobal { to, global: index } => {
                ("load".into(), format!("r{to}, @{}", global(index)))
            }
            StoreGlobal { global: index, from } => {
                ("store".into(), format!("@{}, r{from}", global(index)))
            }
            Grow { to, array, .. } => ("grow".into(), slots(&[to, array])),
            LoadElement { to, array, index, index_is_constant, part: word, .. } => (
                "load".into(),
                format!(
                    "r{to}, r{array}[{}]{}",
                    either(index.into(), index_is_constant, false),
                    part(word)
                ),
            ),
            StoreElement { array, index, from, from_is_constant, part: word, .. } => (
                "store".into(),
                format!(
                    "r{array}[r{index}]{}, {}",
                    part(word),
                    either(from.into(), from_is_constant, false)
                ),
            ),
            CheckIndex { index, length, .. } => ("check_index".into(), slots(&[index, length])),
            Character { to, buffer, index, .. } => {
                ("character".into(), format!("r{to}, r{buffer}[r{index}]"))
            }
            Jump { by } => ("jump".into(), format!("→ {}", target(by))),
            Branch { test, a, b, b_is_constant, by } => {
                let name = format!(
                    "{}_{}",
                    if test.outcome { "if" } else { "unless" },
                    snake_case(&test.comparison)
                );
                (
                    name,
                    format!("r{a}, {} → {}", either(b, b_is_constant, test.on_floats), target(by)),
                )
            }
            BranchOnElement { array, index, outcome, by, .. } => (
                if outcome { "if" } else { "unless" }.into(),
                format!("r{array}[r{index}] → {}", target(by)),
            ),
            Switch { value, lowest, distances, count } => {
                let targets: Vec<_> = self.lists[distances as usize..][..=count as usize]
                    .iter()
                    .map(|&by| target(by as i32))
                    .collect();
                ("switch".into(), format!("r{value} from {lowest} → {targets:?}"))
            }
            Loop { counter, limit, limit_is_constant, by } => (
                "loop".into(),
                format!(
                    "r{counter} below {} → {}",
                    either(limit, limit_is_constant, false),
                    target(by)
                ),
            ),
            LoopOverArray { counter, array, by } => {
                ("loop".into(), format!("r{counter} over r{array} → {}", target(by)))
            }
            LoopUntil { counter, last, step, step_is_constant, by } => (
                "loop".into(),
                format!(
                    "r{counter} until r{last} by {} → {}",
                    either(step, step_is_constant, false),
                    target(by)
                ),
            ),
            Call { callee: code, is_closure, arguments, count, results, .. } => (
                "call".into(),
                format!(
                    "r{}, {}({})",
                    results[0],
                    callee(code, is_closure),
                    list(arguments, count.into())
                ),
            ),
            TailCall { callee: code, is_closure, arguments, count, .. } => (
                "tail_call".into(),
                format!("{}({})", callee(code, is_closure), list(arguments, count.into())),
            ),
            Runtime { routine, arguments, results, .. } => (
                "call".into(),
                format!(
                    "r{}, {}({})",
                    results[0],
                    routine.symbol(),
                    list(arguments, super::natives::arity(routine))
                ),
            ),
            Return { count, from } => ("return".into(), slots(&from[..count.into()])),
            Halt => ("halt".into(), String::new()),
        };
        format!("{name:<20} {operands}").trim_end().to_owned()
    }
}
