//! Superinstructions: one handler for two instructions in a row, with no dispatch between them.
//!
//! There is one for each pair of the common instructions below, and Rust writes them all from the handlers
//! of the two. The bytecode does not change: the second instruction keeps its own handler too, for any jump
//! that leads to it.

use std::marker::PhantomData;

use super::bytecode::{Bytecode, Condition, Instruction, Part};
use super::dispatch::{HAS_ONE_WAY_OUT, Handle, go_on, successor};
use super::handlers::{self, ANY, Flow};
use super::machine::{At, Handler, Machine};
use crate::ir::BinaryOp::*;
use crate::ir::Comparison::{self, *};
use crate::ir::UnaryOp::ToFloat;

/// None unless both instructions are common.
pub fn handler(first: Instruction, second: Instruction, bytecode: &Bytecode) -> Option<Handler> {
    inside_a_block(first, ForFirst { second, bytecode })
}

/// # Safety
///
/// As for any handler.
unsafe fn pair<First: Handle, Second: Handle>(at: At, machine: &Machine) {
    // SAFETY: by the caller's promise.
    unsafe {
        if HAS_ONE_WAY_OUT {
            let next = match First::handle(at, machine) {
                Flow::Next => successor(Second::handle(at.after(), machine), at.after()),
                Flow::To(target) => target,
            };
            return next.go(machine);
        }
        match First::handle(at, machine) {
            Flow::Next => go_on(Second::handle(at.after(), machine), at.after(), machine),
            jump => go_on(jump, at, machine),
        }
    }
}

/// Is told an instruction's handler as a type, which it can build on.
trait Receiver {
    fn receive<H: Handle>(self) -> Option<Handler>;
}

struct ForFirst<'a> {
    second: Instruction,
    bytecode: &'a Bytecode,
}

struct ForSecond<First>(PhantomData<First>);

impl Receiver for ForFirst<'_> {
    fn receive<First: Handle>(self) -> Option<Handler> {
        let receiver = || ForSecond::<First>(PhantomData);
        inside_a_block(self.second, receiver())
            .or_else(|| at_the_end_of_a_block(self.second, self.bytecode, receiver()))
    }
}

impl<First: Handle> Receiver for ForSecond<First> {
    fn receive<Second: Handle>(self) -> Option<Handler> {
        Some(pair::<First, Second>)
    }
}

/// A `match` on an instruction, each of whose arms gives its handler to the receiver.
macro_rules! choose {
    ($instruction:expr, $receiver:expr; $($pattern:pat $(if $guard:expr)? => $handler:expr,)*) => {
        match $instruction {
            $($pattern $(if $guard)? => {
                super::dispatch::handle_by!(Chosen = $handler);
                $receiver.receive::<Chosen>()
            })*
            _ => None,
        }
    };
}

/// The instructions that the machine often goes on from to the next.
#[rustfmt::skip]
fn inside_a_block(instruction: Instruction, receiver: impl Receiver) -> Option<Handler> {
    use Instruction::*;
    use handlers::{binary, branch, load_element, store_element};
    choose! { instruction, receiver;
        Move { .. } => handlers::move_word,
        Constant { .. } => handlers::constant,

        Binary { op: Add, b_is_constant: false, .. } => binary::<{ Add as _ }, false>,
        Binary { op: Add, b_is_constant: true, .. } => binary::<{ Add as _ }, true>,
        Binary { op: Subtract, b_is_constant: false, .. } => binary::<{ Subtract as _ }, false>,
        Binary { op: Subtract, b_is_constant: true, .. } => binary::<{ Subtract as _ }, true>,
        Binary { op: Multiply, b_is_constant: false, .. } => binary::<{ Multiply as _ }, false>,
        Binary { op: Multiply, b_is_constant: true, .. } => binary::<{ Multiply as _ }, true>,
        Binary { op: WrappingAdd, b_is_constant: true, .. } => binary::<{ WrappingAdd as _ }, true>,
        Binary { op: And, b_is_constant: false, .. } => binary::<{ And as _ }, false>,
        Binary { op: And, b_is_constant: true, .. } => binary::<{ And as _ }, true>,
        Binary { op: ShiftRight, b_is_constant: true, .. } => binary::<{ ShiftRight as _ }, true>,
        Binary { op: Xor, b_is_constant: false, .. } => binary::<{ Xor as _ }, false>,
        Binary { op: Mix, b_is_constant: true, .. } => binary::<{ Mix as _ }, true>,
        Binary { op: Mix, b_is_constant: false, .. } => binary::<{ Mix as _ }, false>,
        Binary { op: FloatAdd, b_is_constant: false, .. } => binary::<{ FloatAdd as _ }, false>,
        Binary { op: FloatSubtract, b_is_constant: false, .. } => binary::<{ FloatSubtract as _ }, false>,
        Binary { op: FloatMultiply, b_is_constant: false, .. } => binary::<{ FloatMultiply as _ }, false>,
        Binary { op: FloatDivide, b_is_constant: false, .. } => binary::<{ FloatDivide as _ }, false>,
        Unary { op: ToFloat, .. } => handlers::unary::<{ ToFloat as _ }>,
        AddProduct { subtracts: false, .. } => handlers::add_product::<false>,
        AddProduct { subtracts: true, .. } => handlers::add_product::<true>,
        DivideBy { gives_remainder: false, .. } => handlers::divide_by::<false>,
        DivideBy { gives_remainder: true, .. } => handlers::divide_by::<true>,

        Load { .. } => handlers::load,
        Store { has_barrier: false, .. } => handlers::store::<false>,
        LoadGlobal { .. } => handlers::load_global,
        StoreGlobal { .. } => handlers::store_global,
        LoadElement { part: Part { stride: 4, .. }, index_is_constant: false, .. } =>
            load_element::<4, false>,
        LoadElement { part: Part { stride: 8, .. }, index_is_constant: false, .. } =>
            load_element::<8, false>,
        LoadElement { part: Part { stride: 9.., .. }, index_is_constant: false, .. } =>
            load_element::<ANY, false>,
        StoreElement { part: Part { stride: 1, .. }, from_is_constant: true, .. } =>
            store_element::<1, true, false>,
        StoreElement { part: Part { stride: 8, .. }, from_is_constant: false, has_barrier: false, .. } =>
            store_element::<8, false, false>,
        StoreElement { part: Part { stride: 9.., .. }, from_is_constant: false, has_barrier: false, .. } =>
            store_element::<ANY, false, false>,

        Branch { condition, b_is_constant: false, .. } if jumps_if(Equal, condition) =>
            branch::<{ Equal as _ }, false, true, false>,
        Branch { condition, b_is_constant: true, .. } if jumps_if(Equal, condition) =>
            branch::<{ Equal as _ }, false, true, true>,
        Branch { condition, b_is_constant: false, .. } if jumps_if(NotEqual, condition) =>
            branch::<{ NotEqual as _ }, false, true, false>,
        Branch { condition, b_is_constant: true, .. } if jumps_if(NotEqual, condition) =>
            branch::<{ NotEqual as _ }, false, true, true>,
        Branch { condition, b_is_constant: false, .. } if jumps_if(Less, condition) =>
            branch::<{ Less as _ }, false, true, false>,
        Branch { condition, b_is_constant: true, .. } if jumps_if(Less, condition) =>
            branch::<{ Less as _ }, false, true, true>,
        Branch { condition, b_is_constant: false, .. } if jumps_if(GreaterEqual, condition) =>
            branch::<{ GreaterEqual as _ }, false, true, false>,
        Branch { condition, b_is_constant: true, .. } if jumps_if(GreaterEqual, condition) =>
            branch::<{ GreaterEqual as _ }, false, true, true>,
        Branch { condition, b_is_constant: false, .. } if jumps_if(LessEqual, condition) =>
            branch::<{ LessEqual as _ }, false, true, false>,
        Branch { condition, b_is_constant: false, .. } if jumps_if(Greater, condition) =>
            branch::<{ Greater as _ }, false, true, false>,
        BranchOnElement { outcome: false, .. } => handlers::branch_on_element::<false>,
        BranchOnElement { outcome: true, .. } => handlers::branch_on_element::<true>,
    }
}

/// Those that it usually leaves by a jump, and that so come only second.
#[rustfmt::skip]
fn at_the_end_of_a_block(
    instruction: Instruction,
    bytecode: &Bytecode,
    receiver: impl Receiver,
) -> Option<Handler> {
    use Instruction::*;
    let count = |list| bytecode.list(list).len();
    choose! { instruction, receiver;
        Jump { .. } => handlers::jump,
        Switch { .. } => handlers::switch,
        Loop { limit_is_constant: false, .. } => handlers::loop_below::<false>,
        Loop { limit_is_constant: true, .. } => handlers::loop_below::<true>,
        LoopOverArray { .. } => handlers::loop_over_array,
        LoopUntil { comparison: Less, step_is_constant: true, .. } =>
            handlers::loop_until::<{ Less as _ }, true>,
        LoopUntil { comparison: NotEqual, step_is_constant: false, .. } =>
            handlers::loop_until::<{ NotEqual as _ }, false>,
        Call { is_closure: false, arguments, .. } if count(arguments) == 1 => handlers::call::<1, false>,
        Call { is_closure: false, arguments, .. } if count(arguments) == 2 => handlers::call::<2, false>,
        Call { is_closure: false, arguments, .. } if count(arguments) == 3 => handlers::call::<3, false>,
        Return { count: 1, .. } => handlers::return_words::<1>,
    }
}

/// Whether a branch on ints jumps just when a comparison holds.
fn jumps_if(wanted: Comparison, condition: Condition) -> bool {
    let Condition { comparison, on_floats, outcome } = condition;
    !on_floats && wanted == if outcome { comparison } else { comparison.negated() }
}
