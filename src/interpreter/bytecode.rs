//! The instructions of the machine. `handlers.rs` has a function for each, which says what it does.
//!
//! A call has a frame of slots, each one word, and its arguments are the first of them. The word
//! below a frame holds the call that made it. `by` is a jump's distance, in instructions.

use std::ops::Range;

use index_vec::IndexVec;

use super::divisor::Divisor;
use super::roots::StackMaps;
use crate::ir::{BinaryOp, Comparison, DataId, FunctionId, Routine, UnaryOp};
use crate::runtime::heap::Layout;
use crate::source::Span;

/// A position in the current frame.
pub type Slot = u32;

/// Where some numbers start in [`Bytecode::lists`]. Their count stands before them.
pub type List = u32;

#[derive(Default)]
pub struct Bytecode {
    pub code: Vec<Instruction>,
    pub spans: Vec<Span>,
    pub functions: IndexVec<FunctionId, Range<usize>>,
    /// The slots of arguments, and the distances of switches.
    pub lists: Vec<u32>,
    pub pools: Vec<Layout>,
    /// How many words the program's globals take, with the spare ones for results that do not fit a `Return`.
    pub globals: usize,
    /// Which of those words are not spare, and so may keep an object alive.
    pub roots: Range<usize>,
    pub largest_frame: u32,
    pub stack_maps: StackMaps,
}

/// When a branch is taken.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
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

/// In a variant with `is_constant`, the field that it names is a number and not a slot.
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
        b: i64,
        b_is_constant: bool,
        place: u32,
    },
    /// `a ± b * c` on floats, which rounds twice as the two operators do.
    AddProduct {
        to: Slot,
        a: Slot,
        b: Slot,
        c: Slot,
        subtracts: bool,
    },
    /// Division by a constant, which cannot fail.
    DivideBy {
        to: Slot,
        a: Slot,
        divisor: Divisor,
        gives_remainder: bool,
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
        has_barrier: bool,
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
        has_barrier: bool,
        part: Part,
        place: u32,
    },
    CheckIndex {
        index: Slot,
        length: Slot,
        place: u32,
    },
    /// Loads a character of a string; and with `is_checked`, does `CheckIndex` first.
    Character {
        to: Slot,
        buffer: Slot,
        index: Slot,
        is_checked: bool,
        length: Slot,
        place: u32,
    },

    Jump {
        by: i32,
    },
    Branch {
        condition: Condition,
        a: Slot,
        b: i64,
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
    /// Adds 1 to the counter, and jumps if the sum is less than the limit.
    Loop {
        to: Slot,
        counter: Slot,
        limit: i64,
        limit_is_constant: bool,
        by: i32,
    },
    /// The same, up to an array's length.
    LoopOverArray {
        to: Slot,
        counter: Slot,
        array: Slot,
        by: i32,
    },
    /// Adds the step to the counter, and jumps if the comparison held of the counter and `last`.
    LoopUntil {
        comparison: Comparison,
        to: Slot,
        counter: Slot,
        last: Slot,
        step: i32,
        step_is_constant: bool,
        by: i32,
    },

    /// The new frame starts at the slot `frame`. `callee` is a distance, or a slot that holds code.
    Call {
        callee: i32,
        is_closure: bool,
        arguments: List,
        frame: Slot,
        results: [Slot; 2],
    },
    TailCall {
        callee: i32,
        is_closure: bool,
        arguments: List,
        frame: Slot,
    },
    Runtime {
        routine: Routine,
        arguments: List,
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
    pub fn add_list(&mut self, items: &[u32]) -> List {
        self.lists.push(items.len() as u32);
        self.lists.extend(items);
        (self.lists.len() - items.len()) as List
    }

    /// Multiplies the distance of each jump, switch and direct call.
    pub fn scale_distances(&mut self, factor: i32) {
        use Instruction::{Call, Switch, TailCall};
        let scaled = |distance: i32| distance.checked_mul(factor).expect("no program is that long");
        for instruction in &mut self.code {
            match *instruction {
                Call { ref mut callee, is_closure: false, .. }
                | TailCall { ref mut callee, is_closure: false, .. } => *callee = scaled(*callee),
                Switch { distances, count, .. } => {
                    for entry in &mut self.lists[distances as usize..][..=count as usize] {
                        *entry = scaled(*entry as i32) as u32;
                    }
                }
                _ => {
                    if let Some(by) = instruction.distance() {
                        *by = scaled(*by);
                    }
                }
            }
        }
    }

    pub fn list(&self, list: List) -> &[u32] {
        let length = self.lists[list as usize - 1];
        &self.lists[list as usize..][..length as usize]
    }
}

// With its handler an instruction fills half a cache line.
const _: () = assert!(size_of::<Instruction>() == 24);
