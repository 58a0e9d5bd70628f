//! The machine that runs bytecode.
//!
//! The code is *threaded*: beside each instruction stands the function that carries it out, made for
//! just that operator and those kinds of operand. In an optimised build each of these ends by calling
//! the next one, which the compiler turns into a jump. Rust does not promise that, so in any other
//! build each returns to a loop.
//!
//! # Safety
//!
//! Nothing is checked here that the compiler has settled. The bytecode comes from a well-typed
//! program, so each slot is within its frame and holds what the instruction takes it for, and each
//! jump lands on an instruction of its function.

use std::hint::unreachable_unchecked;

use super::bytecode::{Bytecode, Instruction, List, Part, Slot, Test};
use super::natives::{self, Native};
use crate::ir::{BinaryOp, Comparison, Fault, Program, UnaryOp};
use crate::runtime::array::{self, Array};
use crate::runtime::heap::{self, Pool};
use crate::runtime::text::Str;
use crate::runtime::{self, fail, io};

struct Step {
    run: Handler,
    instruction: Instruction,
}

/// The next instruction, and the frame that it runs in.
#[derive(Clone, Copy)]
struct At {
    step: *const Step,
    frame: *mut u64,
}

type Handler = unsafe fn(At, &Machine) -> At;

struct Machine {
    lists: *const u32,
    pools: *mut Pool,
    /// They lie at the bottom of the stack, where the collector finds them.
    globals: *mut u64,
    /// No frame may start above this.
    limit: *mut u64,
    natives: Vec<Native>,
}

/// Runs a program to the end of its `main`. If it calls `exit` or fails, that ends the process.
/// The runtime's state is global, so a process can do this once.
pub fn run(program: &Program, mut bytecode: Bytecode, arguments: Vec<String>) {
    // Words, for their alignment.
    let words =
        |bytes: &[u8]| bytes.as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word)).collect();
    let data: Vec<Vec<u64>> = program.data.iter().map(|data| words(&data.bytes)).collect();
    let mut pools: Vec<Pool> = bytecode.pools.iter().map(|&layout| Pool::new(layout)).collect();
    let mut steps: Vec<Step> = Vec::with_capacity(bytecode.code.len());
    let first = steps.as_ptr();
    steps.extend(std::mem::take(&mut bytecode.code).into_iter().map(|instruction| {
        let instruction = match instruction {
            Instruction::Data { to, data: id } => {
                Instruction::Constant { to, word: data[id.index()].as_ptr() as u64 }
            }
            Instruction::Code { to, function } => Instruction::Constant {
                to,
                word: first.wrapping_add(bytecode.functions[function].start) as u64,
            },
            other => other,
        };
        Step { run: handler(instruction), instruction }
    }));

    let stack = runtime::memory::reserve_stack(program.stack_size);
    let globals = stack.start as *mut u64;
    let limit = (stack.end as *mut u64).wrapping_sub(2 * bytecode.largest_frame as usize + 2);
    let machine = Machine {
        lists: bytecode.lists.as_ptr(),
        pools: pools.as_mut_ptr(),
        globals,
        limit,
        natives: natives::all(),
    };
    *heap::machine_stack() = stack.start..stack.start;
    let mut at = At { step: steps.as_ptr(), frame: globals.wrapping_add(bytecode.globals) };
    // SAFETY: all that the machine points at lasts until it halts. The runtime's own
    // frames lie below `at`. For the rest, see the top of this file.
    unsafe {
        runtime::start(
            arguments,
            program.places.as_ptr(),
            std::hint::black_box(&raw const at) as usize,
        );
        while !at.step.is_null() {
            at = ((*at.step).run)(at, &machine);
        }
    }
    io::flush();
}

// These are the machine's primitives. Each is safe on the terms at the top of this file.
#[expect(unsafe_op_in_unsafe_fn, reason = "each body is a single raw access")]
impl At {
    #[inline(always)]
    unsafe fn get(self, slot: Slot) -> u64 {
        *self.frame.add(slot as usize)
    }

    #[inline(always)]
    unsafe fn get_or(self, is_constant: bool, word: u64) -> u64 {
        if is_constant { word } else { self.get(word as Slot) }
    }

    /// Sets a slot, and goes on to the next instruction.
    #[inline(always)]
    unsafe fn set(self, slot: Slot, word: u64) -> At {
        *self.frame.add(slot as usize) = word;
        self.jump(1)
    }

    #[inline(always)]
    unsafe fn jump(self, by: i32) -> At {
        At { step: self.step.offset(by as isize), ..self }
    }

    #[inline(always)]
    unsafe fn field(self, record: Slot, offset: u32) -> *mut u64 {
        (self.get(record) as *mut u64).byte_add(offset as usize)
    }

    #[inline(always)]
    unsafe fn element(self, array: Slot, index: u64, part: Part, place: u32) -> *mut u8 {
        let array = &*(self.get(array) as *const Array);
        check_index(index, array.length as u64, place);
        array.elements.add(index as usize * usize::from(part.stride) + usize::from(part.offset))
    }

    /// Copies the listed slots to consecutive words.
    #[inline(always)]
    unsafe fn gather(self, machine: &Machine, list: List, count: usize, to: *mut u64) {
        for index in 0..count {
            // Volatile, or the compiler would make this short loop a long vectorised one.
            to.add(index).write_volatile(self.get(*machine.lists.add(list as usize + index)));
        }
    }

    #[inline(always)]
    unsafe fn callee(self, callee: i32, is_closure: bool) -> *const Step {
        if is_closure { self.get(callee as Slot) as *const Step } else { self.jump(callee).step }
    }

    /// Tells the collector how much of the stack is in use, before something that may allocate.
    #[inline(always)]
    unsafe fn expose(self, top: Slot) {
        heap::machine_stack().end = self.frame.add(top as usize) as usize;
    }
}

#[inline(always)]
fn check_index(index: u64, length: u64, place: u32) {
    if index >= length {
        fail::let_bad_index(place as usize, index as i64, length as i64);
    }
}

#[inline(always)]
fn or_fail(outcome: Result<u64, Fault>, place: &u32, right: u64) -> u64 {
    match outcome {
        Ok(word) => word,
        Err(Fault::Overflow) => fail::let_overflow(*place as usize),
        Err(Fault::DivisionByZero) => fail::let_division_by_zero(*place as usize),
        Err(Fault::BadShift) => fail::let_bad_shift(*place as usize, right as i64),
    }
}

/// Goes on at the given `At`.
macro_rules! go {
    ($at:expr, $machine:ident) => {{
        let at: At = $at;
        return if cfg!(sibling_calls) { ((*at.step).run)(at, $machine) } else { at };
    }};
}

/// The handler for instructions that match a pattern. Its body gives the `At` to go on at; or is
/// `if … { jump by }`, for which each way gets its own dispatch and so its own prediction.
macro_rules! handler {
    ($pattern:pat, |$at:ident, $machine:ident| if ($condition:expr) jump $by:ident) => {
        handler!($pattern, |$at, $machine| {
            if $condition {
                // An empty statement that the compiler cannot merge into a conditional move.
                std::arch::asm!("", options(nomem, nostack, preserves_flags));
                go!($at.jump($by), $machine)
            }
            $at.jump(1)
        })
    };
    ($pattern:pat, |$at:ident, $machine:ident| $body:expr) => {{
        unsafe fn run($at: At, $machine: &Machine) -> At {
            // SAFETY: `handler` pairs this function only with instructions that match its pattern.
            // For the body, see the top of this file.
            unsafe {
                let $pattern = (*$at.step).instruction else { unreachable_unchecked() };
                go!($body, $machine)
            }
        }
        run as Handler
    }};
}

/// Repeats `$code` for each of the values, with the constant `$name` standing for it, and chooses the
/// copy that `$chosen` asks for. With `else`, the last copy serves all other values.
macro_rules! for_each {
    ($name:ident: bool = $chosen:expr => $code:expr) => {
        for_each!($name: bool = $chosen, [false, true] => $code)
    };
    ($name:ident: $type:ident = $chosen:expr, {$($variant:ident)*} => $code:expr) => {
        match $chosen { $($type::$variant => { const $name: $type = $type::$variant; $code })* }
    };
    ($name:ident: $type:ty = $chosen:expr, [$($value:literal),*] $(else $other:literal)? => $code:expr) => {
        match $chosen {
            $($value => { const $name: $type = $value; $code })*
            $(_ => { const $name: $type = $other; $code })?
        }
    };
}

macro_rules! for_each_comparison {
    ($name:ident = $chosen:expr => $code:expr) => {
        for_each!($name: Comparison = $chosen, {Equal NotEqual Less LessEqual Greater GreaterEqual Below NotBelow} => $code)
    };
}

/// Stands for "any" among the strides and counts that handlers are made for.
const fn or(special: usize, general: usize) -> usize {
    if special == 99 { general } else { special }
}

/// Chooses the function that carries out an instruction.
fn handler(instruction: Instruction) -> Handler {
    use Instruction::*;
    match instruction {
        Move { .. } => handler!(Move { to, from }, |at, m| at.set(to, at.get(from))),
        Constant { .. } | Data { .. } | Code { .. } => {
            handler!(Constant { to, word }, |at, m| at.set(to, word))
        }
        Unary { op, .. } => {
            for_each!(OP: UnaryOp = op, {Abs CountOnes FloatNegate FloatAbs SquareRoot ToFloat Truncate Bits} =>
            handler!(Unary { to, a, ref place, .. }, |at, m| at.set(to, or_fail(OP.apply(at.get(a)), place, 0))))
        }
        Binary { op, b_is_constant, .. } => {
            for_each!(IS_CONSTANT: bool = b_is_constant => for_each!(OP: BinaryOp = op, {
                Add Subtract Multiply Divide Remainder ShiftLeft ShiftRight WrappingAdd WrappingSubtract WrappingMultiply
                Advance UnsignedDivide And Or Xor Least Greatest Mix FloatAdd FloatSubtract FloatMultiply FloatDivide
            } => handler!(Binary { to, a, b, ref place, .. }, |at, m| {
                let b = at.get_or(IS_CONSTANT, b);
                at.set(to, or_fail(OP.apply(at.get(a), b), place, b))
            })))
        }
        Compare { comparison, on_floats, .. } => {
            for_each!(ON_FLOATS: bool = on_floats => for_each_comparison!(OP = comparison =>
            handler!(Compare { to, a, b, .. }, |at, m| at.set(to, OP.holds(at.get(a), at.get(b), ON_FLOATS).into()))))
        }

        Load { .. } => {
            handler!(Load { to, record, offset }, |at, m| at.set(to, *at.field(record, offset)))
        }
        Store { .. } => handler!(Store { record, offset, from }, |at, m| {
            *at.field(record, offset) = at.get(from);
            at.jump(1)
        }),
        LoadGlobal { .. } => {
            handler!(LoadGlobal { to, global }, |at, m| at.set(to, *m.globals.add(global as usize)))
        }
        StoreGlobal { .. } => handler!(StoreGlobal { global, from }, |at, m| {
            *m.globals.add(global as usize) = at.get(from);
            at.jump(1)
        }),
        CheckIndex { .. } => handler!(CheckIndex { index, length, place }, |at, m| {
            check_index(at.get(index), at.get(length), place);
            at.jump(1)
        }),
        Character { .. } => handler!(Character { to, buffer, length, index, place }, |at, m| {
            check_index(at.get(index), at.get(length), place);
            let index = at.get(index) as usize;
            at.set(
                to,
                Str { buffer: at.get(buffer) as *mut _, length: index.unchecked_add(1) }
                    .at(index)
                    .into(),
            )
        }),
        New { .. } | Grow { .. } | LoadElement { .. } | StoreElement { .. } => {
            heap_handler(instruction)
        }
        Call { .. } | TailCall { .. } | Runtime { .. } | Return { .. } => call_handler(instruction),

        Jump { .. } => handler!(Jump { by }, |at, m| at.jump(by)),
        Branch { test: Test { comparison, on_floats, outcome }, b_is_constant, .. } => {
            for_each!(IS_CONSTANT: bool = b_is_constant => for_each!(ON_FLOATS: bool = on_floats =>
                for_each!(OUTCOME: bool = outcome => for_each_comparison!(OP = comparison =>
                    handler!(Branch { a, b, by, .. }, |at, m| if (OP.holds(at.get(a), at.get_or(IS_CONSTANT, b), ON_FLOATS) == OUTCOME) jump by)))))
        }
        BranchOnElement { outcome, .. } => {
            for_each!(OUTCOME: bool = outcome => handler!(BranchOnElement { array, index, by, place, .. },
            |at, m| if ((*at.element(array, at.get(index), Part { stride: 1, offset: 0 }, place) != 0) == OUTCOME) jump by))
        }
        Switch { .. } => handler!(Switch { value, lowest, distances, count }, |at, m| {
            let case = at.get(value).wrapping_sub(lowest as u64).min(count.into());
            at.jump(*m.lists.add(distances as usize + case as usize) as i32)
        }),
        Loop { limit_is_constant, .. } => {
            for_each!(IS_CONSTANT: bool = limit_is_constant => handler!(Loop { counter, limit, by, .. }, |at, m| if ({
            let next = at.get(counter).wrapping_add(1);
            at.set(counter, next);
            (next as i64) < at.get_or(IS_CONSTANT, limit) as i64
        }) jump by))
        }
        LoopOverArray { .. } => handler!(LoopOverArray { counter, array, by }, |at, m| if ({
            let next = at.get(counter).wrapping_add(1);
            at.set(counter, next);
            next < (*(at.get(array) as *const Array)).length as u64
        }) jump by),
        LoopUntil { step_is_constant, .. } => {
            for_each!(IS_CONSTANT: bool = step_is_constant => handler!(LoopUntil { counter, last, step, by, .. }, |at, m| if ({
            let (current, last) = (at.get(counter), at.get(last));
            at.set(counter, current.wrapping_add(at.get_or(IS_CONSTANT, step)));
            current != last
        }) jump by))
        }
        Halt => |at, _| At { step: std::ptr::null(), ..at },
    }
}

/// The handlers that allocate or that reach into arrays.
fn heap_handler(instruction: Instruction) -> Handler {
    use Instruction::*;
    /// For a word that is the whole element, the place in it is known.
    const fn whole_or(stride: u8, part: Part) -> Part {
        if stride == 99 { part } else { Part { stride, offset: 0 } }
    }
    match instruction {
        New { count, .. } => {
            for_each!(COUNT: usize = count, [1, 2, 3, 4] else 99 => handler!(New { to, pool, words, count, top }, |at, m| {
                let pool = m.pools.add(pool as usize);
                let record = (*pool).bump((*pool).layout.size as usize).unwrap_or_else(|| {
                    std::hint::cold_path();
                    at.expose(top);
                    heap::let_allocate(pool)
                });
                at.gather(m, words, or(COUNT, count as usize), record.cast());
                at.set(to, record as u64)
            }))
        }
        LoadElement { part, index_is_constant, .. } => {
            for_each!(IS_CONSTANT: bool = index_is_constant => for_each!(STRIDE: u8 = part.stride, [1, 4, 8] else 99 =>
            handler!(LoadElement { to, array, index, part, place, .. }, |at, m| {
                let address = at.element(array, at.get_or(IS_CONSTANT, index.into()), whole_or(STRIDE, part), place);
                at.set(to, match STRIDE {
                    1 => (*address).into(),
                    4 => (*address.cast::<u32>()).into(),
                    _ => *address.cast::<u64>(),
                })
            })))
        }
        StoreElement { part, from_is_constant, .. } => {
            for_each!(IS_CONSTANT: bool = from_is_constant => for_each!(STRIDE: u8 = part.stride, [1, 4, 8] else 99 =>
            handler!(StoreElement { array, index, from, part, place, .. }, |at, m| {
                let (address, word) = (at.element(array, at.get(index), whole_or(STRIDE, part), place), at.get_or(IS_CONSTANT, from.into()));
                match STRIDE {
                    1 => *address = word as u8,
                    4 => *address.cast() = word as u32,
                    _ => *address.cast() = word,
                }
                at.jump(1)
            })))
        }
        _ => handler!(Grow { to, array, element, top }, |at, m| {
            let array = at.get(array) as *mut Array;
            let length = (*array).length;
            if length == (*array).capacity {
                std::hint::cold_path();
                at.expose(top);
                array::let_array_reserve(element, array, length + 1);
            }
            (*array).length = length + 1;
            at.set(to, length as u64)
        }),
    }
}

/// The handlers that call and return.
fn call_handler(instruction: Instruction) -> Handler {
    use Instruction::*;
    match instruction {
        Call { is_closure, count, .. } => {
            for_each!(IS_CLOSURE: bool = is_closure => for_each!(COUNT: usize = count, [0, 1, 2, 3, 4, 5] else 99 =>
            handler!(Call { callee, arguments, count, frame, .. }, |at, m| {
                let (step, frame) = (at.callee(callee, IS_CLOSURE), at.frame.add(frame as usize));
                if frame > m.limit {
                    fail::stack_overflow();
                }
                at.gather(m, arguments, or(COUNT, count.into()), frame);
                *frame.sub(1) = at.step as u64;
                At { step, frame }
            })))
        }
        TailCall { .. } => {
            handler!(TailCall { callee, is_closure, arguments, count, frame }, |at, m| {
                // By way of the next frame, because an argument may be in the slot of another.
                let step = at.callee(callee, is_closure);
                at.gather(m, arguments, count.into(), at.frame.add(frame as usize));
                for slot in 0..count.into() {
                    at.frame.add(slot as usize).write_volatile(at.get(frame + slot));
                }
                At { step, ..at }
            })
        }
        Return { count, .. } => {
            for_each!(COUNT: usize = count, [0, 1] else 2 => handler!(Return { from, .. }, |at, m| {
                let (step, words) = (*at.frame.sub(1) as *const Step, from.map(|slot| at.get(slot)));
                let Call { frame, results, .. } = (*step).instruction else { unreachable_unchecked() };
                let caller = At { step, frame: at.frame.sub(frame as usize) };
                for (&result, word) in results.iter().zip(words).take(COUNT) {
                    caller.set(result, word);
                }
                caller.jump(1)
            }))
        }
        _ => handler!(Runtime { routine, arguments, top, ref results }, |at, m| {
            at.expose(top);
            let (first, second) = m.natives.get_unchecked(routine.index())(at.frame, m.lists.add(arguments as usize));
            at.set(results[1], second);
            at.set(results[0], first)
        }),
    }
}
