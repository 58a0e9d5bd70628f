//! The machine that runs bytecode: its state, and the primitives that the handlers are written with.
//!
//! # Safety
//!
//! Nothing is checked here that the compiler has settled. The bytecode comes from verified IR of a
//! well-typed program, so each slot is within its frame and holds what the instruction takes it for, and
//! each jump lands on an instruction of its function.

use std::cell::Cell;

use super::bytecode::{Bytecode, Instruction, List, Slot};
use super::dispatch::{self, Dispatch};
use super::roots::StackMaps;
use super::superinstructions;
use crate::ir::Program;
use crate::runtime::heap::{self, Pool};
use crate::runtime::host::Host;
use crate::runtime::{self, hosted, io};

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

/// Carries out an instruction, and gives where the machine has got to; a null step when it has halted.
pub type Handler = unsafe fn(At, &Machine) -> At;

pub struct Machine {
    pub lists: *const u32,
    pub pools: *mut Pool,
    /// They lie at the bottom of the stack.
    pub globals: *mut u64,
    /// No frame may start above this.
    pub limit: *mut u64,
    /// The latest instruction that may have allocated, from which the collector finds the frames.
    pub allocating: Cell<At>,
}

/// Runs a program until its `main` ends, it calls `exit` or it fails, and gives its exit status. All its
/// input and output, the message of a run-time error too, goes through `host`.
pub fn run(
    program: &Program,
    mut bytecode: Bytecode,
    arguments: Vec<String>,
    dispatch: Dispatch,
    host: &mut dyn Host,
) -> u8 {
    bytecode.scale_distances(size_of::<Step>() as i32);
    hosted::run(host, || execute(program, bytecode, arguments, dispatch))
}

fn execute(program: &Program, bytecode: Bytecode, arguments: Vec<String>, dispatch: Dispatch) {
    let data: Vec<Vec<u64>> = program.data.iter().map(|data| aligned(&data.bytes)).collect();
    let mut pools: Vec<Pool> = bytecode.pools.iter().map(|&layout| Pool::new(layout)).collect();
    let mut steps = load(&bytecode, &data, dispatch);

    let stack = runtime::memory::reserve_stack(program.stack_size);
    let globals = stack.extent.start as *mut u64;
    // There must be room for the last frame, and for the arguments that a tail call gathers above it.
    let limit =
        (stack.extent.end as *mut u64).wrapping_sub(2 * bytecode.largest_frame as usize + 2);
    let start = At { step: steps.as_ptr(), frame: globals.wrapping_add(bytecode.globals) };
    let machine = Machine {
        lists: bytecode.lists.as_ptr(),
        pools: pools.as_mut_ptr(),
        globals,
        limit,
        allocating: Cell::new(start),
    };
    report_roots(&machine, start, program.globals.len(), bytecode.stack_maps);
    // SAFETY: all that the machine points at lasts until it halts, and the runtime's own frames lie
    // below `machine`. For the rest, see the top of this file.
    unsafe {
        let stack_top = std::hint::black_box(&raw const machine) as usize;
        runtime::start(arguments, program.places.as_ptr(), stack_top);
        dispatch::run(dispatch, &mut steps, start.frame, &machine);
    }
    io::flush();
}

/// From now on, each collection asks the machine for its roots.
fn report_roots(machine: *const Machine, start: At, globals: usize, mut maps: StackMaps) {
    heap::set_root_finder(Box::new(move |roots| {
        // SAFETY: only a handler can start a collection, so the machine is there and has said where it is.
        unsafe {
            let at = (*machine).allocating.get();
            roots.extend_from_slice(std::slice::from_raw_parts((*machine).globals.cast(), globals));
            maps.find_roots(at, start.step, roots);
            at.frame.byte_offset_from_unsigned((*machine).globals)
        }
    }));
}

fn aligned(bytes: &[u8]) -> Vec<u64> {
    let (words, _) = bytes.as_chunks();
    words.iter().map(|&word| u64::from_ne_bytes(word)).collect()
}

/// Gives each instruction its handler, and turns the names of data and code into addresses.
fn load(bytecode: &Bytecode, data: &[Vec<u64>], dispatch: Dispatch) -> Vec<Step> {
    let mut steps: Vec<Step> = Vec::with_capacity(bytecode.code.len());
    let first = steps.as_ptr();
    for &instruction in &bytecode.code {
        let instruction = match instruction {
            Instruction::Data { to, data: id } => {
                Instruction::Constant { to, word: data[id.index()].as_ptr() as u64 }
            }
            Instruction::Code { to, function } => {
                let start = first.wrapping_add(bytecode.functions[function].start);
                Instruction::Constant { to, word: start as u64 }
            }
            other => other,
        };
        steps.push(Step { run: dispatch::handler(instruction, bytecode), instruction });
    }
    if dispatch == Dispatch::Threaded {
        for second in 1..steps.len() {
            let first = second - 1;
            let pair = superinstructions::handler(
                steps[first].instruction,
                steps[second].instruction,
                bytecode,
            );
            steps[first].run = pair.unwrap_or(steps[first].run);
        }
    }
    steps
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
    pub unsafe fn go(self, machine: &Machine) -> At {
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
