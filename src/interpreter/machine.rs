//! The machine that runs bytecode: its state, and the primitives that the handlers are written with.
//!
//! # Safety
//!
//! Nothing is checked here that the compiler has settled. The bytecode comes from verified IR of a
//! well-typed program, so each slot is within its frame and holds what the instruction takes it for, and
//! each jump lands on an instruction of its function.

use std::cell::Cell;

use super::bytecode::{Instruction, List, Slot};
use crate::runtime::heap::Pool;

/// An instruction, beside what is to be called when the machine gets to it.
pub struct Step {
    pub run: Handler,
    pub instruction: Instruction,
}

/// An instruction, and the frame that it runs in. The two stay in registers of the processor.
#[derive(Clone, Copy)]
pub struct At {
    pub step: *const Step,
    pub frame: *mut u64,
}

/// Carries out an instruction, and goes on from there. It returns nothing, because in WebAssembly a pair would
/// be returned through memory, and then no call would be a tail call.
pub type Handler = unsafe fn(At, &Machine);

pub struct Machine {
    pub lists: *const u32,
    pub pools: *mut Pool,
    /// They lie at the bottom of the stack.
    pub globals: *mut u64,
    /// No frame may start above this.
    pub limit: *mut u64,
    /// The latest instruction that may have allocated, from which the collector finds the frames.
    pub allocating: Cell<At>,
    /// Where it has got to when a handler returns; a null step if it has halted.
    pub paused: Cell<At>,
}

// Each of these is safe on the terms at the top of this file.
#[expect(unsafe_op_in_unsafe_fn, reason = "each body is a single raw access")]
impl At {
    #[inline(always)]
    pub unsafe fn instruction<'a>(self) -> &'a Instruction {
        &(*self.step).instruction
    }

    #[inline(always)]
    pub unsafe fn get(self, slot: Slot) -> u64 {
        *self.frame.add(slot as usize)
    }

    /// A field of an instruction that is either a constant or a slot.
    #[inline(always)]
    pub unsafe fn get_or(self, is_constant: bool, field: impl Into<i64>) -> u64 {
        if is_constant { field.into() as u64 } else { self.get(field.into() as Slot) }
    }

    #[inline(always)]
    pub unsafe fn set(self, slot: Slot, word: u64) {
        *self.frame.add(slot as usize) = word;
    }

    /// Copies the slots of a list, whose length is given, to consecutive words.
    #[inline(always)]
    pub unsafe fn gather(self, machine: &Machine, list: List, count: usize, to: *mut u64) {
        for index in 0..count {
            // Volatile, or the compiler would make this short loop a long vectorised one.
            to.add(index).write_volatile(self.get(*machine.lists.add(list as usize + index)));
        }
    }

    /// Goes on at this instruction. Each step ends in this call: see `dispatch`.
    #[inline(always)]
    pub unsafe fn go(self, machine: &Machine) {
        ((*self.step).run)(self, machine)
    }

    /// By now each distance is in bytes, which takes a multiplication off the path of every jump.
    #[inline(always)]
    pub unsafe fn offset(self, by: i32) -> At {
        At { step: self.step.byte_offset(by as isize), ..self }
    }

    #[inline(always)]
    pub unsafe fn after(self) -> At {
        At { step: self.step.add(1), ..self }
    }
}
