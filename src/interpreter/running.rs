//! Loading bytecode and starting the machine: once for a program, and once for each entry of a session.

use std::cell::RefCell;
use std::ops::Range;

use super::bytecode::{Bytecode, Instruction};
use super::dispatch::{self, Dispatch, Routed};
use super::machine::{At, Machine, Step};
use super::roots::{self, StackMaps};
use super::superinstructions;
use crate::ir::Program;
use crate::runtime::heap::{self, Pool};
use crate::runtime::host::Host;
use crate::runtime::hosted::Turn;
use crate::runtime::memory;
use crate::runtime::os::Stack;
use crate::runtime::{self, io};

/// Code that is ready to run. Closures and strings point into it, so it lasts as long as the heap.
pub struct Unit {
    pub code: Routed,
    _data: Vec<Vec<u64>>,
    pub stack_maps: RefCell<StackMaps>,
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
    let ending = Turn::wait().run(host, || {
        let units = [Unit::new(program, &mut bytecode, dispatch)];
        let mut pools = Vec::from_iter(bytecode.pools.iter().map(|&layout| Pool::new(layout)));
        let stack = memory::reserve_stack(program.stack_size);
        // SAFETY: the program outlives its run, which is below the frame that says where the stack starts.
        let start =
            |stack_top| unsafe { runtime::start(arguments, program.places.as_ptr(), stack_top) };
        execute(&units, &bytecode, &mut pools, &stack, dispatch, start);
    });
    ending.status()
}

/// Runs the last of the units. `tables` has the lists and the sizes of them all. `start` is told the top of
/// the native stack, and prepares the runtime.
pub(super) fn execute(
    units: &[Unit],
    tables: &Bytecode,
    pools: &mut [Pool],
    stack: &Stack,
    dispatch: Dispatch,
    start: impl FnOnce(usize),
) {
    let code = Vec::from_iter(units.iter().map(|unit| &unit.code));
    let globals = stack.extent.start as *mut u64;
    // There must be room for the last frame, and for the arguments that a tail call gathers above it.
    let limit = (stack.extent.end as *mut u64).wrapping_sub(2 * tables.largest_frame as usize + 2);
    let first = At {
        step: code[code.len() - 1].steps.as_ptr(),
        frame: globals.wrapping_add(tables.globals),
    };
    let machine = Machine {
        lists: tables.lists.as_ptr(),
        pools: pools.as_mut_ptr(),
        globals,
        limit,
        allocating: first.into(),
        paused: first.into(),
    };
    report_roots(&machine, units, tables.roots.clone());
    start(std::hint::black_box(&raw const machine) as usize);
    // SAFETY: all that the machine points at lasts until it halts, and the runtime's own frames lie below
    // `machine`. For the rest, see the top of `machine.rs`.
    unsafe { dispatch::run(dispatch, &code, first, &machine) };
    io::flush();
}

/// From now on, each collection asks the machine for its roots.
fn report_roots(machine: *const Machine, units: *const [Unit], globals: Range<usize>) {
    heap::set_root_finder(Box::new(move |roots| {
        // SAFETY: only a handler can start a collection, so the machine is there and has said where it is.
        unsafe {
            let at = (*machine).allocating.get();
            let first = (*machine).globals.add(globals.start);
            roots.extend_from_slice(std::slice::from_raw_parts(first, globals.len()));
            roots::find_roots(&*units, at, roots);
            at.frame.byte_offset_from_unsigned((*machine).globals)
        }
    }));
}

impl Unit {
    pub fn new(program: &Program, bytecode: &mut Bytecode, dispatch: Dispatch) -> Unit {
        bytecode.scale_distances(size_of::<Step>() as i32);
        let data = Vec::from_iter(program.data.iter().map(|data| aligned(&data.bytes)));
        let code = Routed::new(load(bytecode, &data, dispatch), dispatch);
        Unit { code, _data: data, stack_maps: std::mem::take(&mut bytecode.stack_maps).into() }
    }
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
