//! Dispatch: which handler an instruction gets, and how the machine goes from one to the next.
//!
//! The code is *threaded*: each handler ends by calling what stands beside the next instruction. An
//! optimising compiler turns that *sibling call* into a jump, so the stack does not grow. But Rust does
//! not promise it. Wherever it is in doubt, what stands beside each instruction only returns to a loop,
//! and the loop calls the handlers, one instruction at a time.

use std::hint::black_box;

use super::bytecode::{Bytecode, Condition, Instruction};
use super::handlers::{self, ANY, Flow};
use super::machine::{At, Handler, Machine, Step};
use crate::ir::{BinaryOp, Comparison, Op, UnaryOp};

/// A function of `handlers.rs` as a type, so that another function can be generic in it.
pub trait Handle {
    unsafe fn handle(at: At, machine: &Machine) -> Flow;
}

/// Defines such a type.
macro_rules! handle_by {
    ($name:ident = $handler:expr) => {
        struct $name;
        impl Handle for $name {
            #[inline(always)]
            unsafe fn handle(at: At, machine: &Machine) -> Flow {
                // SAFETY: by the caller's promise.
                unsafe { $handler(at, machine) }
            }
        }
    };
}
pub(super) use handle_by;

/// What carries out one instruction by this function, and then dispatches.
macro_rules! alone {
    ($handler:expr) => {{
        handle_by!(Only = $handler);
        single::<Only> as Handler
    }};
}

unsafe fn single<Only: Handle>(at: At, machine: &Machine) {
    // SAFETY: by the caller's promise.
    unsafe { go_on(Only::handle(at, machine), at, machine) }
}

/// For WebAssembly, LLVM makes a jump only of the one call that ends a function, so each handler must have
/// just one. On a processor, a call for each outcome is predicted better.
pub const HAS_ONE_WAY_OUT: bool = cfg!(target_family = "wasm");

/// Where the instruction at `at` has led.
///
/// # Safety
///
/// See `machine.rs`.
#[inline(always)]
pub unsafe fn successor(flow: Flow, at: At) -> At {
    match flow {
        // SAFETY: by the caller's promise.
        Flow::Next => unsafe { at.after() },
        Flow::To(target) => target,
    }
}

/// Dispatches to wherever the instruction at `at` has led.
///
/// # Safety
///
/// See `machine.rs`.
#[inline(always)]
pub unsafe fn go_on(flow: Flow, at: At, machine: &Machine) {
    // SAFETY: by the caller's promise.
    unsafe {
        match flow {
            _ if HAS_ONE_WAY_OUT => successor(flow, at).go(machine),
            Flow::Next => at.after().go(machine),
            Flow::To(target) => {
                // This empty statement keeps the two ways apart, so that each is predicted on its own.
                #[cfg(not(target_family = "wasm"))]
                std::arch::asm!("", options(nomem, nostack, preserves_flags));
                target.go(machine)
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dispatch {
    Threaded,
    Loop,
}

impl Dispatch {
    /// `build.rs` judges the compiler's settings, and an experiment checks for any that it cannot see.
    /// WebAssembly allows no such experiment, for the depth of its stack cannot be read.
    pub fn fastest_safe() -> Dispatch {
        if cfg!(sibling_calls) && (cfg!(target_family = "wasm") || a_sibling_call_is_a_jump()) {
            Dispatch::Threaded
        } else {
            Dispatch::Loop
        }
    }
}

/// Steps that are ready for one way of dispatch.
pub struct Routed {
    pub steps: Vec<Step>,
    /// For the loop, the handler of each step. The step itself has one that returns to the loop.
    handlers: Vec<Handler>,
}

impl Routed {
    pub fn new(mut steps: Vec<Step>, dispatch: Dispatch) -> Routed {
        let mut handlers = Vec::new();
        if dispatch == Dispatch::Loop {
            let pause: Handler = |at, machine| machine.paused.set(at);
            handlers.extend(steps.iter_mut().map(|step| std::mem::replace(&mut step.run, pause)));
        }
        Routed { steps, handlers }
    }

    /// The number of a step, if it is one of these.
    pub fn position(&self, step: *const Step) -> Option<usize> {
        let index = (step as usize).wrapping_sub(self.steps.as_ptr() as usize) / size_of::<Step>();
        (index < self.steps.len()).then_some(index)
    }
}

/// Runs until the machine halts. `code` is all that it can get to.
///
/// # Safety
///
/// See `machine.rs`.
pub unsafe fn run(dispatch: Dispatch, code: &[&Routed], mut at: At, machine: &Machine) {
    if dispatch == Dispatch::Threaded {
        // SAFETY: by the caller's promise.
        unsafe { at.go(machine) };
        return;
    }
    while let Some(routed) = code.iter().rfind(|routed| routed.position(at.step).is_some()) {
        while let Some(index) = routed.position(at.step) {
            // SAFETY: by the caller's promise.
            unsafe { routed.handlers[index](at, machine) };
            at = machine.paused.get();
        }
    }
}

/// Whether the stack is as deep after a real handler as it is without one.
fn a_sibling_call_is_a_jump() -> bool {
    let report_depth: Handler = |at, machine| {
        let mut local = 0;
        machine.paused.set(At { frame: black_box(&raw mut local), ..at });
    };
    let steps = [
        Step {
            run: alone!(handlers::jump),
            instruction: Instruction::Jump { by: size_of::<Step>() as i32 },
        },
        Step { run: report_depth, instruction: Instruction::Halt },
    ];
    let nowhere: *mut u64 = std::ptr::null_mut();
    let first = At { step: steps.as_ptr(), frame: nowhere };
    let machine = Machine {
        lists: std::ptr::null(),
        pools: nowhere.cast(),
        globals: nowhere,
        limit: nowhere,
        allocating: first.into(),
        paused: first.into(),
    };
    let depth_from = |index: usize| {
        let at = At { step: first.step.wrapping_add(index), ..first };
        // SAFETY: the jump lands on the second step, and neither step uses the frame or the machine.
        unsafe { black_box(at).go(&machine) };
        machine.paused.get().frame
    };
    depth_from(0) == depth_from(1)
}

/// Turns a value that is known at run time into a constant. `with!(N: usize = n, [1, 2] => f::<N>)` is
/// `match n { 1 => f::<1>, 2 => f::<2>, _ => unreachable!() }`.
macro_rules! with {
    ($name:ident: bool = $value:expr => $handler:expr) => {
        with!($name: bool = $value, [false, true] => $handler)
    };
    ($name:ident: $type:ty = $value:expr, [$($case:tt),*] => $handler:expr) => {
        match $value {
            $($case => {
                const $name: $type = $case;
                $handler
            })*
            #[allow(unreachable_patterns, reason = "a bool has no other value")]
            _ => unreachable!("each value has its case"),
        }
    };
}

// The lists of cases below go up to these.
const _: () =
    assert!(UnaryOp::ALL.len() == 8 && BinaryOp::ALL.len() == 22 && Comparison::ALL.len() == 8);

/// The function of `handlers.rs` that carries out an instruction.
#[rustfmt::skip]
pub fn handler(instruction: Instruction, bytecode: &Bytecode) -> Handler {
    use Instruction::*;
    let count_up_to = |most: usize, list| match bytecode.list(list).len() {
        count if count <= most => count,
        _ => ANY,
    };
    let whole_or_any = |stride: u8| if stride <= 8 { stride.into() } else { ANY };
    match instruction {
        Move { .. } => alone!(handlers::move_word),
        Constant { .. } | Data { .. } | Code { .. } => alone!(handlers::constant),
        Unary { op, .. } =>
            with!(OP: usize = op as usize, [0, 1, 2, 3, 4, 5, 6, 7] => alone!(handlers::unary::<OP>)),
        Binary { op, b_is_constant, .. } =>
            with!(IS_CONSTANT: bool = b_is_constant =>
            with!(OP: usize = op as usize,
                [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21] =>
            alone!(handlers::binary::<OP, IS_CONSTANT>))),
        AddProduct { subtracts, .. } =>
            with!(SUBTRACTS: bool = subtracts => alone!(handlers::add_product::<SUBTRACTS>)),
        DivideBy { gives_remainder, .. } =>
            with!(REMAINDER: bool = gives_remainder => alone!(handlers::divide_by::<REMAINDER>)),
        Compare { comparison, on_floats, .. } =>
            with!(ON_FLOATS: bool = on_floats =>
            with!(OP: usize = comparison as usize, [0, 1, 2, 3, 4, 5, 6, 7] =>
            alone!(handlers::compare::<OP, ON_FLOATS>))),

        New { words, .. } =>
            with!(COUNT: usize = count_up_to(4, words), [0, 1, 2, 3, 4, ANY] => alone!(handlers::new::<COUNT>)),
        Load { .. } => alone!(handlers::load),
        Store { has_barrier, .. } =>
            with!(HAS_BARRIER: bool = has_barrier => alone!(handlers::store::<HAS_BARRIER>)),
        LoadGlobal { .. } => alone!(handlers::load_global),
        StoreGlobal { .. } => alone!(handlers::store_global),

        Grow { .. } => alone!(handlers::grow),
        LoadElement { part, index_is_constant, .. } =>
            with!(IS_CONSTANT: bool = index_is_constant =>
            with!(STRIDE: usize = whole_or_any(part.stride), [1, 4, 8, ANY] =>
            alone!(handlers::load_element::<STRIDE, IS_CONSTANT>))),
        StoreElement { part, has_barrier: true, .. } =>
            with!(STRIDE: usize = whole_or_any(part.stride), [8, ANY] =>
            alone!(handlers::store_element::<STRIDE, false, true>)),
        StoreElement { part, from_is_constant, .. } =>
            with!(IS_CONSTANT: bool = from_is_constant =>
            with!(STRIDE: usize = whole_or_any(part.stride), [1, 4, 8, ANY] =>
            alone!(handlers::store_element::<STRIDE, IS_CONSTANT, false>))),
        CheckIndex { .. } => alone!(handlers::check_index),
        Character { is_checked, .. } =>
            with!(IS_CHECKED: bool = is_checked => alone!(handlers::character::<IS_CHECKED>)),

        Jump { .. } => alone!(handlers::jump),
        Branch { condition: Condition { comparison, on_floats, outcome }, b_is_constant, .. } =>
            with!(IS_CONSTANT: bool = b_is_constant =>
            with!(OUTCOME: bool = outcome =>
            with!(ON_FLOATS: bool = on_floats =>
            with!(OP: usize = comparison as usize, [0, 1, 2, 3, 4, 5, 6, 7] =>
            alone!(handlers::branch::<OP, ON_FLOATS, OUTCOME, IS_CONSTANT>))))),
        BranchOnElement { outcome, .. } =>
            with!(OUTCOME: bool = outcome => alone!(handlers::branch_on_element::<OUTCOME>)),
        Switch { .. } => alone!(handlers::switch),
        Loop { limit_is_constant, .. } =>
            with!(IS_CONSTANT: bool = limit_is_constant => alone!(handlers::loop_below::<IS_CONSTANT>)),
        LoopOverArray { .. } => alone!(handlers::loop_over_array),
        LoopUntil { comparison, step_is_constant, .. } =>
            with!(IS_CONSTANT: bool = step_is_constant =>
            with!(OP: usize = comparison as usize, [0, 1, 2, 3, 4, 5, 6, 7] =>
            alone!(handlers::loop_until::<OP, IS_CONSTANT>))),

        Call { is_closure, arguments, .. } =>
            with!(IS_CLOSURE: bool = is_closure =>
            with!(COUNT: usize = count_up_to(5, arguments), [0, 1, 2, 3, 4, 5, ANY] =>
            alone!(handlers::call::<COUNT, IS_CLOSURE>))),
        TailCall { .. } => alone!(handlers::tail_call),
        Runtime { routine, .. } =>
            with!(MAY_ALLOCATE: bool = Op::Runtime(routine).effects().may_allocate =>
            alone!(handlers::runtime::<MAY_ALLOCATE>)),
        Return { count, .. } =>
            with!(COUNT: usize = count.into(), [0, 1, 2] => alone!(handlers::return_words::<COUNT>)),
        Halt => |at, machine| machine.paused.set(At { step: std::ptr::null(), ..at }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_operators_are_listed_by_their_numbers() {
        assert!(UnaryOp::ALL.map(|op| op as usize).into_iter().eq(0..8));
        assert!(BinaryOp::ALL.map(|op| op as usize).into_iter().eq(0..22));
        assert!(Comparison::ALL.map(|op| op as usize).into_iter().eq(0..8));
    }

    #[test]
    fn the_experiment_bears_out_the_build_script() {
        assert_eq!(Dispatch::fastest_safe() == Dispatch::Threaded, cfg!(sibling_calls));
    }
}
