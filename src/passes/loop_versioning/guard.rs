//! Planning the guard of one loop: what moves into it, and what is left for the fast copy.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::bounds::{Bounds, Step, Writer};
use crate::ir::analysis::{ControlFlow, Definitions, Loop, LoopId};
use crate::ir::effects::{Effects, Memory, Speculation};
use crate::ir::{BlockId, Function, Instruction, Kind, Op, Operand, Owner, Register};
use crate::passes::induction::{self, End};
use crate::source::Span;

pub struct Plan {
    /// The guard's own, one for each of the header's.
    pub parameters: SmallVec<[Register; 2]>,
    pub steps: Vec<Step>,
    /// For each block of the loop, the instructions of its fast copy.
    pub fast: BTreeMap<BlockId, Vec<Instruction>>,
    pub span: Span,
}

/// What is known of the whole function.
pub struct Context {
    flow: Rc<ControlFlow>,
    definitions: Definitions,
    /// The blocks in which each operand is used as an array of each type.
    array_uses: FxHashMap<(Operand, Owner), Vec<BlockId>>,
}

impl Context {
    pub fn of(function: &Function) -> Context {
        let mut array_uses: FxHashMap<_, Vec<BlockId>> = FxHashMap::default();
        for (id, block) in function.blocks.iter_enumerated() {
            for instruction in &block.instructions {
                let owner = match instruction.op {
                    Op::Length(owner) => owner,
                    Op::LoadElement(word) | Op::StoreElement(word) => word.owner,
                    _ => continue,
                };
                array_uses.entry((instruction.operands[0], owner)).or_default().push(id);
            }
        }
        Context { flow: function.flow(), definitions: Definitions::of(function), array_uses }
    }
}

/// None if there is nothing to gain, or no way to be sure.
pub fn plan(function: &mut Function, context: &Context, id: LoopId) -> Option<Plan> {
    let the_loop = &context.flow.loops.all[id];
    let counter = induction::counter(function, &context.definitions, the_loop)?;
    let blocks = || the_loop.own_blocks.iter().map(|&block| &function.blocks[block]);
    let effects: Vec<Effects> =
        blocks().flat_map(|block| &block.instructions).map(Instruction::effects).collect();
    if effects.iter().any(|effects| effects.may_shorten_arrays) {
        return None;
    }
    let varying = blocks().flat_map(|block| block.definitions()).collect();

    let originals = function.blocks[the_loop.header].parameters.clone();
    let parameters: SmallVec<[Register; 2]> =
        originals.iter().map(|&original| function.new_register_like(original)).collect();
    let span = function.blocks[the_loop.latches[0]].end;
    let mut planner = Planner {
        context,
        the_loop,
        written: effects.iter().map(|effects| effects.writes).collect(),
        out: Writer::new(function, span),
        varying,
        bounds: FxHashMap::default(),
        decided: FxHashSet::default(),
        saved_checks: 0,
    };

    let (End::Limit(end) | End::Last(end)) = counter.end;
    planner.hoist_definition(end);
    if !planner.is_invariant(end) || !planner.is_invariant(counter.step) {
        return None;
    }
    let first = parameters[counter.position].into();
    let bounds = planner.out.counter(first, counter.step, counter.end);
    planner.bounds.insert(originals[counter.position], bounds);

    let fast = planner.fast_copy();
    let is_worthwhile = planner.saved_checks > 0;
    is_worthwhile.then(|| Plan { parameters, steps: planner.out.finish(), fast, span })
}

struct Planner<'a> {
    context: &'a Context,
    the_loop: &'a Loop,
    /// All that the loop may write.
    written: Vec<Memory>,
    out: Writer<'a>,
    /// The registers that the loop defines, less those that the guard now defines instead.
    varying: FxHashSet<Register>,
    bounds: FxHashMap<Register, Bounds>,
    /// The results of comparisons of values that have bounds.
    decided: FxHashSet<Operand>,
    saved_checks: usize,
}

impl Planner<'_> {
    fn fast_copy(&mut self) -> BTreeMap<BlockId, Vec<Instruction>> {
        let mut fast = BTreeMap::new();
        // After `if i > 0`, an index such as `i - 1` is probably out of bounds for some `i`, and the
        // guard would always fail. So from such a test on, the checks stay. This is only thrift.
        let mut is_promising = true;
        for &id in &self.the_loop.own_blocks {
            let block = self.out.function.blocks[id].clone();
            let mut kept = Vec::new();
            for instruction in block.instructions {
                if instruction.results.iter().any(|result| !self.varying.contains(result)) {
                    continue;
                }
                kept.extend(if is_promising { self.take(instruction) } else { Some(instruction) });
            }
            fast.insert(id, kept);
            let is_foreseen =
                |&tested: &Operand| self.decided.contains(&tested) || self.is_invariant(tested);
            is_promising &= !block.terminator.operands().iter().any(is_foreseen);
        }
        fast
    }

    /// Takes what it can of an instruction into the guard, and gives what is left for the fast copy.
    fn take(&mut self, mut instruction: Instruction) -> Option<Instruction> {
        if self.can_hoist(&instruction) {
            self.hoist(instruction);
            return None;
        }
        let known = Vec::from_iter(instruction.operands.iter().map(|&each| self.bounds_of(each)));
        let first = instruction.operands.first().copied();
        match (&mut instruction.op, &known[..]) {
            (Op::LoadElement(word) | Op::StoreElement(word), &[Some(array), Some(index), ..])
                if word.is_checked && self.is_known_object(array.least, word.owner) =>
            {
                let length = self.out.compute(Op::Length(word.owner), Kind::Int, first.as_slice());
                self.out.require_below(index, length);
                word.is_checked = false;
            }
            (Op::CheckIndex, &[Some(index), Some(length)]) if length.is_exact() => {
                self.out.require_below(index, length.least);
                self.saved_checks += 1;
                return None;
            }
            (Op::Binary(op), &[Some(a), Some(b)]) => {
                let Some((bounds, unchecked)) = self.out.arithmetic(*op, a, b) else {
                    return Some(instruction);
                };
                self.bounds.insert(instruction.results[0], bounds);
                if *op == unchecked {
                    return Some(instruction);
                }
                *op = unchecked;
            }
            (Op::Compare(_), &[Some(_), Some(_)]) => {
                self.decided.insert(instruction.results[0].into());
                return Some(instruction);
            }
            _ => return Some(instruction),
        }
        self.saved_checks += 1;
        // The guard has just made this instruction's check, so here it is safe to run.
        if self.gives_the_same_each_pass(&instruction) {
            self.hoist(instruction);
            return None;
        }
        Some(instruction)
    }

    fn is_invariant(&self, operand: Operand) -> bool {
        operand.register().is_none_or(|register| !self.varying.contains(&register))
    }

    fn bounds_of(&self, operand: Operand) -> Option<Bounds> {
        if self.is_invariant(operand) {
            Some(Bounds::exactly(operand))
        } else {
            self.bounds.get(&operand.register()?).copied()
        }
    }

    /// Whether an invariant operand refers to an object of this type on every way into the loop.
    fn is_known_object(&self, operand: Operand, owner: Owner) -> bool {
        let info = operand.register().map(|register| &self.out.function.registers[register]);
        // If not by its type, then because the program uses it so before any branch of the loop.
        let mut uses = self.context.array_uses.get(&(operand, owner)).into_iter().flatten();
        info.is_some_and(|info| info.object == Some(owner))
            || uses
                .any(|&block| self.context.flow.dominators.dominates(block, self.the_loop.header))
    }

    fn gives_the_same_each_pass(&self, instruction: &Instruction) -> bool {
        let effects = instruction.effects();
        !effects.is_observable()
            && !effects.may_allocate
            && !self.written.iter().any(|written| written.overlaps(effects.reads))
            && instruction.operands.iter().all(|&operand| self.is_invariant(operand))
    }

    fn can_hoist(&self, instruction: &Instruction) -> bool {
        self.gives_the_same_each_pass(instruction)
            && match instruction.effects().speculation {
                Speculation::Safe => true,
                Speculation::NeedsObject(owner) => {
                    self.is_known_object(instruction.operands[0], owner)
                }
                Speculation::Unsafe => false,
            }
    }

    fn hoist(&mut self, instruction: Instruction) {
        for result in &instruction.results {
            self.varying.remove(result);
        }
        self.out.push(instruction);
    }

    /// Hoists the instruction of the loop that gives an operand, such as an array's length, if it can.
    fn hoist_definition(&mut self, operand: Operand) {
        if let Some(definition) = self.context.definitions.instruction(self.out.function, operand)
            && !self.is_invariant(operand)
            && self.can_hoist(definition)
        {
            self.hoist(definition.clone());
        }
    }
}
