//! What each instruction does: one function for each, in the order of `bytecode.rs`.
//!
//! A constant parameter repeats a field of the instruction. Rust makes a copy of the function for each of
//! its values, and `dispatch.rs` picks the right one, so the machine never has to test that field.
//!
//! # Safety
//!
//! A handler is called only at an instruction of its own kind. For the rest, see `machine.rs`.

#![expect(unsafe_op_in_unsafe_fn, reason = "all of it works on raw words, on the terms above")]

use std::hint::{cold_path, unreachable_unchecked as other_kind};

use super::bytecode::Instruction::*;
use super::bytecode::{List, Part, Slot};
use super::machine::{At, Machine, Step};
use super::natives::NATIVES;
use crate::ir::{BinaryOp, Comparison, Fault, UnaryOp};
use crate::runtime::array::{self, Array};
use crate::runtime::text::Str;
use crate::runtime::{fail, heap};

/// For a count or a stride that has no handler of its own.
pub const ANY: usize = usize::MAX;

/// Where the machine goes on.
pub enum Flow {
    Next,
    To(At),
}

#[inline(always)]
pub unsafe fn move_word(at: At, _: &Machine) -> Flow {
    let &Move { to, from } = at.instruction() else { other_kind() };
    at.set(to, at.get(from));
    Flow::Next
}

/// `Data` and `Code` have become this by the time that the machine starts.
#[inline(always)]
pub unsafe fn constant(at: At, _: &Machine) -> Flow {
    let &Constant { to, word } = at.instruction() else { other_kind() };
    at.set(to, word);
    Flow::Next
}

// Operators. `ir/operators.rs` says what each computes.

#[inline(always)]
pub unsafe fn unary<const OP: usize>(at: At, _: &Machine) -> Flow {
    let &Unary { to, a, ref place, .. } = at.instruction() else { other_kind() };
    at.set(to, or_fail(UnaryOp::ALL[OP].apply(at.get(a)), place, 0));
    Flow::Next
}

#[inline(always)]
pub unsafe fn binary<const OP: usize, const B_IS_CONSTANT: bool>(at: At, _: &Machine) -> Flow {
    let &Binary { to, a, b, ref place, .. } = at.instruction() else { other_kind() };
    let b = at.get_or(B_IS_CONSTANT, b);
    at.set(to, or_fail(BinaryOp::ALL[OP].apply(at.get(a), b), place, b));
    Flow::Next
}

#[inline(always)]
pub unsafe fn add_product<const SUBTRACTS: bool>(at: At, _: &Machine) -> Flow {
    let &AddProduct { to, a, b, c, .. } = at.instruction() else { other_kind() };
    let [a, b, c] = [a, b, c].map(|slot| f64::from_bits(at.get(slot)));
    let result = if SUBTRACTS { a - b * c } else { a + b * c };
    at.set(to, result.to_bits());
    Flow::Next
}

#[inline(always)]
pub unsafe fn divide_by<const GIVES_REMAINDER: bool>(at: At, _: &Machine) -> Flow {
    let &DivideBy { to, a, divisor, .. } = at.instruction() else { other_kind() };
    let dividend = at.get(a) as i64;
    let result =
        if GIVES_REMAINDER { divisor.remainder(dividend) } else { divisor.quotient(dividend) };
    at.set(to, result as u64);
    Flow::Next
}

#[inline(always)]
pub unsafe fn compare<const OP: usize, const ON_FLOATS: bool>(at: At, _: &Machine) -> Flow {
    let &Compare { to, a, b, .. } = at.instruction() else { other_kind() };
    at.set(to, Comparison::ALL[OP].holds(at.get(a), at.get(b), ON_FLOATS).into());
    Flow::Next
}

/// The place is read only if it is needed.
#[inline(always)]
fn or_fail(outcome: Result<u64, Fault>, place: &u32, right_operand: u64) -> u64 {
    match outcome {
        Ok(word) => word,
        Err(Fault::Overflow) => fail::let_overflow(*place as usize),
        Err(Fault::DivisionByZero) => fail::let_division_by_zero(*place as usize),
        Err(Fault::BadShift) => fail::let_bad_shift(*place as usize, right_operand as i64),
    }
}

// Records and globals.

#[inline(always)]
pub unsafe fn new<const COUNT: usize>(at: At, machine: &Machine) -> Flow {
    let &New { to, pool, words } = at.instruction() else { other_kind() };
    let pool = machine.pools.add(pool as usize);
    let record = (*pool).bump((*pool).layout.size as usize).unwrap_or_else(|| {
        cold_path();
        prepare_to_allocate(at, machine);
        heap::let_allocate(pool)
    });
    at.gather(machine, words, length_of::<COUNT>(words, machine), record.cast());
    at.set(to, record as u64);
    Flow::Next
}

/// Tells the collector where the frames are, and gives it the chance to run while all roots are in them.
#[inline(always)]
fn prepare_to_allocate(at: At, machine: &Machine) {
    machine.allocating.set(at);
    heap::safepoint();
}

#[inline(always)]
unsafe fn length_of<const COUNT: usize>(list: List, machine: &Machine) -> usize {
    if COUNT == ANY { *machine.lists.add(list as usize - 1) as usize } else { COUNT }
}

#[inline(always)]
pub unsafe fn load(at: At, _: &Machine) -> Flow {
    let &Load { to, record, offset } = at.instruction() else { other_kind() };
    at.set(to, *(at.get(record) as *const u64).byte_add(offset as usize));
    Flow::Next
}

#[inline(always)]
pub unsafe fn store<const HAS_BARRIER: bool>(at: At, _: &Machine) -> Flow {
    let &Store { record, offset, from, .. } = at.instruction() else { other_kind() };
    let address = (at.get(record) as *mut u64).byte_add(offset as usize);
    *address = at.get(from);
    if HAS_BARRIER {
        heap::cards::remember(address as usize);
    }
    Flow::Next
}

#[inline(always)]
pub unsafe fn load_global(at: At, machine: &Machine) -> Flow {
    let &LoadGlobal { to, global } = at.instruction() else { other_kind() };
    at.set(to, *machine.globals.add(global as usize));
    Flow::Next
}

#[inline(always)]
pub unsafe fn store_global(at: At, machine: &Machine) -> Flow {
    let &StoreGlobal { global, from } = at.instruction() else { other_kind() };
    *machine.globals.add(global as usize) = at.get(from);
    Flow::Next
}

// Arrays and strings.

#[inline(always)]
pub unsafe fn grow(at: At, machine: &Machine) -> Flow {
    let &Grow { to, array, element } = at.instruction() else { other_kind() };
    let array = at.get(array) as *mut Array;
    let length = (*array).count();
    if length == (*array).capacity {
        cold_path();
        prepare_to_allocate(at, machine);
        array::let_array_reserve(element, array, length + 1);
    }
    (*array).length = length as u64 + 1;
    at.set(to, length as u64);
    Flow::Next
}

#[inline(always)]
pub unsafe fn load_element<const STRIDE: usize, const INDEX_IS_CONSTANT: bool>(
    at: At,
    _: &Machine,
) -> Flow {
    let &LoadElement { to, array, index, part, ref place, .. } = at.instruction() else {
        other_kind()
    };
    let address =
        element::<STRIDE>(at.get(array), at.get_or(INDEX_IS_CONSTANT, index), part, place);
    let word = match STRIDE {
        1 => (*address).into(),
        4 => (*address.cast::<u32>()).into(),
        _ => *address.cast::<u64>(),
    };
    at.set(to, word);
    Flow::Next
}

#[inline(always)]
pub unsafe fn store_element<
    const STRIDE: usize,
    const FROM_IS_CONSTANT: bool,
    const HAS_BARRIER: bool,
>(
    at: At,
    _: &Machine,
) -> Flow {
    let &StoreElement { array, index, from, part, ref place, .. } = at.instruction() else {
        other_kind()
    };
    let address = element::<STRIDE>(at.get(array), at.get(index), part, place);
    let word = at.get_or(FROM_IS_CONSTANT, from);
    match STRIDE {
        1 => *address = word as u8,
        4 => *address.cast() = word as u32,
        _ => *address.cast() = word,
    }
    if HAS_BARRIER {
        heap::cards::remember(address as usize);
    }
    Flow::Next
}

/// Checks an index, and gives the address of a word of that element.
#[inline(always)]
unsafe fn element<const STRIDE: usize>(array: u64, index: u64, part: Part, place: &u32) -> *mut u8 {
    let array = &*(array as *const Array);
    fail_unless_below(index, array.length, place);
    array.elements.add(match STRIDE {
        ANY => index as usize * usize::from(part.stride) + usize::from(part.offset),
        _ => index as usize * STRIDE,
    })
}

#[inline(always)]
fn fail_unless_below(index: u64, length: u64, place: &u32) {
    if index >= length {
        fail::let_bad_index(*place as usize, index as i64, length as i64);
    }
}

#[inline(always)]
pub unsafe fn check_index(at: At, _: &Machine) -> Flow {
    let &CheckIndex { index, length, ref place } = at.instruction() else { other_kind() };
    fail_unless_below(at.get(index), at.get(length), place);
    Flow::Next
}

#[inline(always)]
pub unsafe fn character<const IS_CHECKED: bool>(at: At, _: &Machine) -> Flow {
    let &Character { to, buffer, index, length, ref place, .. } = at.instruction() else {
        other_kind()
    };
    let index = at.get(index);
    if IS_CHECKED {
        fail_unless_below(index, at.get(length), place);
    }
    let up_to_it =
        Str { buffer: at.get(buffer) as *mut _, length: (index as usize).unchecked_add(1) };
    at.set(to, up_to_it.at(index as usize).into());
    Flow::Next
}

// Jumps.

#[inline(always)]
unsafe fn jump_if(condition: bool, at: At, by: i32) -> Flow {
    if condition { Flow::To(at.offset(by)) } else { Flow::Next }
}

#[inline(always)]
pub unsafe fn jump(at: At, _: &Machine) -> Flow {
    let &Jump { by } = at.instruction() else { other_kind() };
    Flow::To(at.offset(by))
}

#[inline(always)]
pub unsafe fn branch<
    const OP: usize,
    const ON_FLOATS: bool,
    const OUTCOME: bool,
    const B_IS_CONSTANT: bool,
>(
    at: At,
    _: &Machine,
) -> Flow {
    let &Branch { a, b, by, .. } = at.instruction() else { other_kind() };
    let holds = Comparison::ALL[OP].holds(at.get(a), at.get_or(B_IS_CONSTANT, b), ON_FLOATS);
    jump_if(holds == OUTCOME, at, by)
}

#[inline(always)]
pub unsafe fn branch_on_element<const OUTCOME: bool>(at: At, _: &Machine) -> Flow {
    let &BranchOnElement { array, index, by, ref place, .. } = at.instruction() else {
        other_kind()
    };
    let address = element::<1>(at.get(array), at.get(index), Part { stride: 1, offset: 0 }, place);
    jump_if((*address != 0) == OUTCOME, at, by)
}

#[inline(always)]
pub unsafe fn switch(at: At, machine: &Machine) -> Flow {
    let &Switch { value, lowest, distances, count } = at.instruction() else { other_kind() };
    let case = at.get(value).wrapping_sub(lowest as u64).min(count.into());
    Flow::To(at.offset(*machine.lists.add(distances as usize + case as usize) as i32))
}

#[inline(always)]
pub unsafe fn loop_below<const LIMIT_IS_CONSTANT: bool>(at: At, _: &Machine) -> Flow {
    let &Loop { to, counter, limit, by, .. } = at.instruction() else { other_kind() };
    let limit = at.get_or(LIMIT_IS_CONSTANT, limit);
    let next = at.get(counter).wrapping_add(1);
    at.set(to, next);
    jump_if((next as i64) < limit as i64, at, by)
}

#[inline(always)]
pub unsafe fn loop_over_array(at: At, _: &Machine) -> Flow {
    let &LoopOverArray { to, counter, array, by } = at.instruction() else { other_kind() };
    let length = (*(at.get(array) as *const Array)).length;
    let next = at.get(counter).wrapping_add(1);
    at.set(to, next);
    jump_if((next as i64) < length as i64, at, by)
}

#[inline(always)]
pub unsafe fn loop_until<const OP: usize, const STEP_IS_CONSTANT: bool>(
    at: At,
    _: &Machine,
) -> Flow {
    let &LoopUntil { to, counter, last, step, by, .. } = at.instruction() else { other_kind() };
    let current = at.get(counter);
    let has_more = Comparison::ALL[OP].holds(current, at.get(last), false);
    at.set(to, current.wrapping_add(at.get_or(STEP_IS_CONSTANT, step)));
    jump_if(has_more, at, by)
}

// Calls.

#[inline(always)]
pub unsafe fn call<const COUNT: usize, const IS_CLOSURE: bool>(at: At, machine: &Machine) -> Flow {
    let &Call { callee, arguments, frame, .. } = at.instruction() else { other_kind() };
    let step = first_step(at, callee, IS_CLOSURE);
    let frame = at.frame.add(frame as usize);
    if frame > machine.limit {
        fail::stack_overflow();
    }
    at.gather(machine, arguments, length_of::<COUNT>(arguments, machine), frame);
    *frame.sub(1) = at.step as u64;
    Flow::To(At { step, frame })
}

#[inline(always)]
pub unsafe fn tail_call(at: At, machine: &Machine) -> Flow {
    let &TailCall { callee, is_closure, arguments, frame } = at.instruction() else { other_kind() };
    let step = first_step(at, callee, is_closure);
    let count = length_of::<ANY>(arguments, machine);
    // By way of the next frame, because an argument may be in the slot of another.
    at.gather(machine, arguments, count, at.frame.add(frame as usize));
    for slot in 0..count {
        at.frame.add(slot).write_volatile(at.get(frame + slot as Slot));
    }
    Flow::To(At { step, ..at })
}

#[inline(always)]
unsafe fn first_step(at: At, callee: i32, is_closure: bool) -> *const Step {
    if is_closure { at.get(callee as Slot) as *const Step } else { at.offset(callee).step }
}

#[inline(always)]
pub unsafe fn runtime<const MAY_ALLOCATE: bool>(at: At, machine: &Machine) -> Flow {
    let &Runtime { routine, arguments, ref results } = at.instruction() else { other_kind() };
    if MAY_ALLOCATE {
        prepare_to_allocate(at, machine);
    }
    NATIVES[routine as usize](at.frame, machine.lists.add(arguments as usize), results);
    Flow::Next
}

/// The call that is below the frame says where the caller's frame is, and where the results go.
#[inline(always)]
pub unsafe fn return_words<const COUNT: usize>(at: At, _: &Machine) -> Flow {
    let &Return { from, .. } = at.instruction() else { other_kind() };
    let words = from.map(|slot| at.get(slot));
    let step = *at.frame.sub(1) as *const Step;
    let Call { frame, results, .. } = (*step).instruction else { other_kind() };
    let caller = At { step, frame: at.frame.sub(frame as usize) };
    for index in 0..COUNT {
        caller.set(results[index], words[index]);
    }
    Flow::To(caller.after())
}
