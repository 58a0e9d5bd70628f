//! Stack maps: which slots of the machine's frames the collector must follow.
//!
//! A frame has slots whose values are dead, and slots that an earlier call has left behind. If the
//! collector took those for roots, a large structure could outlive the function that built it.

use std::ops::Range;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::bytecode::{Instruction, Slot};
use super::liveness::{LiveRange, Point, Stretch};
use super::machine::{At, Step};
use super::running::Unit;
use super::slots::Slots;
use crate::ir::{Function, Kind, Register};

#[derive(Default)]
pub struct StackMaps {
    /// For each instruction, the point of its function at which it reads its operands.
    pub points: Vec<Point>,
    functions: Vec<FunctionMap>,
    /// The answers of `live_slots` so far.
    known: FxHashMap<(usize, Activity), Vec<Slot>>,
}

struct FunctionMap {
    code: Range<usize>,
    /// When each slot holds a reference that is live.
    references: Vec<(Slot, Stretch)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Activity {
    /// The instruction is allocating, and still needs its operands.
    Allocating,
    /// It is a call, whose callee has its own copies of them.
    Waiting,
}

impl StackMaps {
    pub fn add_function(
        &mut self,
        function: &Function,
        code: Range<usize>,
        ranges: &IndexVec<Register, LiveRange>,
        slots: &Slots,
    ) {
        let mut references = Vec::new();
        for (register, range) in ranges.iter_enumerated() {
            if function.registers[register].kind == Kind::Reference {
                references.extend(range.iter().map(|&stretch| (slots.of[register], stretch)));
            }
        }
        self.functions.push(FunctionMap { code, references });
    }

    fn live_slots(&mut self, address: usize, activity: Activity) -> &[Slot] {
        self.known.entry((address, activity)).or_insert_with(|| {
            let index = self.functions.partition_point(|function| function.code.end <= address);
            let now = self.points[address];
            let needed_until = if activity == Activity::Waiting { now + 1 } else { now };
            let is_live = |stretch: &Stretch| stretch.first <= now && stretch.last >= needed_until;
            let references = self.functions[index].references.iter();
            references.filter(|(_, stretch)| is_live(stretch)).map(|&(slot, _)| slot).collect()
        })
    }
}

/// Adds the live references of each frame to `roots`, from the newest frame down.
///
/// # Safety
///
/// The machine is at `at`, in the code of one of the units, and has started at the first step of the last.
pub unsafe fn find_roots(units: &[Unit], mut at: At, roots: &mut Vec<u64>) {
    let first = units.last().map(|last| last.code.steps.as_ptr());
    let mut activity = Activity::Allocating;
    while Some(at.step) != first {
        let found = units.iter().rev().find_map(|unit| Some((unit, unit.code.position(at.step)?)));
        let (unit, address) = found.expect("all code is in a unit");
        let mut maps = unit.stack_maps.borrow_mut();
        let slots = maps.live_slots(address, activity);
        // SAFETY: by the caller's promise. The word below a frame is the call that has made it.
        unsafe {
            roots.extend(slots.iter().map(|&slot| at.get(slot)));
            let step = *at.frame.sub(1) as *const Step;
            let Instruction::Call { frame, .. } = (*step).instruction else {
                unreachable!("only a call makes a frame")
            };
            at = At { step, frame: at.frame.sub(frame as usize) };
        }
        activity = Activity::Waiting;
    }
}
