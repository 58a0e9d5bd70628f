//! Instruction selection. Dispatch is what an interpreter spends its time on, so some patterns of the IR
//! become one instruction of the machine.
//!
//! A pattern is matched on data flow: it follows an operand back to the instruction that defines it. The
//! fused instruction stands where the pattern's last part stood, so the other parts are done later than
//! they were written. That is sound if nothing in between reads their results, and the table of effects
//! says that the order cannot be told. Their operands cannot change in between, for this is SSA form.

use index_vec::IndexVec;
use smallvec::{SmallVec, smallvec};

use crate::ir::analysis::Definitions;
use crate::ir::effects::Effects;
use crate::ir::{
    BinaryOp, Block, BlockId, Comparison, Element, Function, Instruction, Op, Operand, Place,
    Register, Terminator,
};

/// A block as the machine will run it.
pub struct Selected<'a> {
    pub steps: Vec<Step<'a>>,
    /// What its branch does in place of reading a `bool`.
    pub test: Option<Test>,
}

pub struct Step<'a> {
    pub instruction: &'a Instruction,
    /// For the load of a character: the check of its index, if that is done with it.
    pub check: Option<&'a Instruction>,
    /// For a sum or a difference of floats: the product that is one of its operands, if that is done with it.
    pub product: Option<&'a Instruction>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    Compare {
        comparison: Comparison,
        a: Operand,
        b: Operand,
    },
    /// An element of a `[bool]`.
    Element {
        array: Operand,
        index: Operand,
        place: Place,
    },
    /// `next = counter + 1; next < limit`
    Count {
        next: Register,
        counter: Operand,
        limit: Operand,
    },
    /// The same, where the limit is an array's length.
    CountOverArray {
        next: Register,
        counter: Operand,
        array: Operand,
    },
    /// `next = counter + step`, and a comparison of `counter` with `last`.
    CountUntil {
        next: Register,
        counter: Operand,
        step: Operand,
        comparison: Comparison,
        last: Operand,
    },
}

impl Step<'_> {
    pub fn reads(&self) -> impl Iterator<Item = Operand> {
        let parts = self.check.into_iter().chain(self.product).chain([self.instruction]);
        let operands = parts.flat_map(|part| part.operands.iter().copied());
        operands.filter(|&operand| !self.is_product(operand))
    }

    pub fn is_product(&self, operand: Operand) -> bool {
        self.product.is_some_and(|product| operand == product.results[0].into())
    }
}

impl Test {
    /// All are read before the result is written.
    pub fn reads(self) -> SmallVec<[Operand; 3]> {
        match self {
            Test::Compare { a, b, .. } => smallvec![a, b],
            Test::Element { array, index, .. } => smallvec![array, index],
            Test::Count { counter, limit, .. } => smallvec![counter, limit],
            Test::CountOverArray { counter, array, .. } => smallvec![counter, array],
            Test::CountUntil { counter, step, last, .. } => smallvec![counter, step, last],
        }
    }

    pub fn result(self) -> Option<Register> {
        match self {
            Test::Compare { .. } | Test::Element { .. } => None,
            Test::Count { next, .. }
            | Test::CountOverArray { next, .. }
            | Test::CountUntil { next, .. } => Some(next),
        }
    }
}

pub fn select(function: &Function) -> IndexVec<BlockId, Selected<'_>> {
    let definitions = Definitions::of(function);
    let use_counts = function.use_counts();
    let select_block = |(id, block)| {
        let block: &Block = block;
        let is_fused = vec![false; block.instructions.len()];
        Selector { id, block, definitions: &definitions, use_counts: &use_counts, is_fused }.run()
    };
    function.blocks.iter_enumerated().map(select_block).collect()
}

struct Selector<'a, 'b> {
    id: BlockId,
    block: &'a Block,
    definitions: &'b Definitions,
    use_counts: &'b IndexVec<Register, u32>,
    /// For each instruction, whether it has become part of a later one.
    is_fused: Vec<bool>,
}

impl<'a> Selector<'a, '_> {
    fn run(mut self) -> Selected<'a> {
        let test = match self.block.terminator {
            Terminator::Branch { condition, .. } => self.test(condition),
            _ => None,
        };
        let mut steps = Vec::new();
        for (position, instruction) in self.block.instructions.iter().enumerate().rev() {
            if !self.is_fused[position] {
                let check = self.check_of_character(position);
                let product = self.product_in(instruction);
                steps.push(Step { instruction, check, product });
            }
        }
        steps.reverse();
        Selected { steps, test }
    }

    /// The position of the instruction of this block that defines an operand.
    fn position_of(&self, operand: Operand) -> Option<usize> {
        self.definitions.get(operand).filter(|definition| definition.block == self.id)?.position
    }

    /// Whether an instruction that writes nothing may be done just before the one at `end`.
    fn can_delay(&self, position: usize, end: usize) -> bool {
        let delayed = &self.block.instructions[position];
        let effects = effects_in_the_machine(delayed);
        let mut between = (position + 1..end).filter(|&later| !self.is_fused[later]);
        between.all(|later| {
            let other = &self.block.instructions[later];
            let is_needed =
                delayed.results.iter().any(|&result| other.operands.contains(&result.into()));
            let is_seen_first = effects.may_fail && other.effects().is_observable();
            !is_needed && !is_seen_first && !effects.reads.overlaps(other.effects().writes)
        })
    }

    /// Fuses the definition of an operand into the branch, if it is as wanted and can wait until then.
    fn fuse(
        &mut self,
        operand: Operand,
        is_wanted: impl Fn(&Instruction) -> bool,
    ) -> Option<&'a Instruction> {
        let position = self.position_of(operand)?;
        let instruction = &self.block.instructions[position];
        if !is_wanted(instruction) || !self.can_delay(position, self.block.instructions.len()) {
            return None;
        }
        self.is_fused[position] = true;
        Some(instruction)
    }

    /// The same where the fused instruction does not keep the value, so nothing else may need it.
    fn fuse_unshared(
        &mut self,
        operand: Operand,
        is_wanted: fn(Op) -> bool,
    ) -> Option<&'a Instruction> {
        let is_unshared = self.use_counts[operand.register()?] == 1;
        self.fuse(operand, |instruction| is_unshared && is_wanted(instruction.op))
    }

    fn test(&mut self, condition: Operand) -> Option<Test> {
        let is_test =
            |op| matches!(op, Op::Compare(_) | Op::LoadElement(Element { stride: 1, .. }));
        let test = self.fuse_unshared(condition, is_test)?;
        let [a, b] = test.operands[..] else { unreachable!("both take two operands") };
        let Op::Compare(comparison) = test.op else {
            return Some(Test::Element { array: a, index: b, place: test.place });
        };
        let counting = self.count(comparison, a, b).or_else(|| self.count_until(comparison, a, b));
        Some(counting.unwrap_or(Test::Compare { comparison, a, b }))
    }

    fn count(&mut self, comparison: Comparison, tested: Operand, limit: Operand) -> Option<Test> {
        let advance = self.fuse(tested, |instruction| {
            let is_increment =
                is_advance(instruction) && instruction.operands[1] == Operand::int(1);
            is_increment && comparison == Comparison::Less && limit != tested
        })?;
        let next = advance.results[0];
        let counter = advance.operands[0];
        Some(match self.fuse_unshared(limit, |op| matches!(op, Op::Length(_))) {
            Some(length) => Test::CountOverArray { next, counter, array: length.operands[0] },
            None => Test::Count { next, counter, limit },
        })
    }

    /// The next value is not an operand of the test, so it is looked for among what the branch hands on.
    fn count_until(
        &mut self,
        comparison: Comparison,
        counter: Operand,
        last: Operand,
    ) -> Option<Test> {
        let handed_on = &self.block.terminator.edges().next()?.arguments;
        let advance = handed_on.iter().filter(|&&next| next != last).find_map(|&next| {
            self.fuse(next, |instruction| {
                is_advance(instruction) && instruction.operands[0] == counter
            })
        })?;
        let next = advance.results[0];
        Some(Test::CountUntil { next, counter, step: advance.operands[1], comparison, last })
    }

    /// A product reads no memory and cannot fail, so it can always wait for its one use.
    fn product_in(&mut self, sum: &Instruction) -> Option<&'a Instruction> {
        let candidates = match sum.op {
            Op::Binary(BinaryOp::FloatAdd) => &sum.operands[..],
            Op::Binary(BinaryOp::FloatSubtract) => &sum.operands[1..],
            _ => return None,
        };
        let instructions = &self.block.instructions;
        let mut positions =
            candidates.iter().rev().filter_map(|&operand| self.position_of(operand));
        let found = positions.find(|&position| {
            let product = &instructions[position];
            product.op == Op::Binary(BinaryOp::FloatMultiply)
                && self.use_counts[product.results[0]] == 1
        })?;
        // A constant would need an instruction of its own.
        let mut operands = sum.operands.iter().chain(&instructions[found].operands);
        if operands.any(|operand| operand.constant().is_some()) {
            return None;
        }
        self.is_fused[found] = true;
        Some(&instructions[found])
    }

    /// If the instruction at a position loads a character, fuses the check of its index into it.
    fn check_of_character(&mut self, position: usize) -> Option<&'a Instruction> {
        let instructions = &self.block.instructions;
        let load = Some(&instructions[position]).filter(|load| load.op == Op::CharacterAt)?;
        // A check cannot be delayed past anything observable, so only the nearest such can be the one.
        let found = instructions[..position].iter().rposition(|earlier| {
            earlier.effects().is_observable() || earlier.op == Op::CharacterAt
        })?;
        let check = &instructions[found];
        let guards_the_load = check.op == Op::CheckIndex && check.operands[0] == load.operands[1];
        if !guards_the_load || !self.can_delay(found, position) {
            return None;
        }
        self.is_fused[found] = true;
        Some(check)
    }
}

/// The machine checks the index of every element, so even an unchecked load reads the array's length.
fn effects_in_the_machine(instruction: &Instruction) -> Effects {
    match instruction.op {
        Op::LoadElement(word) => Op::LoadElement(Element { is_checked: true, ..word }).effects(),
        _ => instruction.effects(),
    }
}

fn is_advance(instruction: &Instruction) -> bool {
    instruction.op == Op::Binary(BinaryOp::Advance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{ENTRY, parse};

    /// How many steps the code takes, and the name of its fused test. `;` stands for a line end.
    fn selected(code: &str) -> (usize, String) {
        let text = format!(
            "fn f(%i, %n, %xs: reference); {code}; branch %c, end(%i), end(0); end(%x):; return"
        );
        let program = parse::program(&text.replace(';', "\n"));
        let entry = &select(&program.functions[ENTRY])[0];
        let test = entry.test.map(|test| format!("{test:?}")).unwrap_or_default();
        (entry.steps.len(), test.split(' ').next().unwrap().to_owned())
    }

    #[test]
    fn the_parts_of_a_pattern_need_not_be_neighbours() {
        let code = "%j = advance %i, 1; %m = length %xs in t1; %c = less %j, %m; %k = add %n, 1";
        assert_eq!(selected(code), (1, "CountOverArray".into()));
        let code = "check_index %i, %n; %c = less %i, 3; %ch = character_at %xs, %i";
        assert_eq!(selected(code), (1, "Compare".into()));
    }

    #[test]
    fn a_check_is_not_fused_with_the_load_of_another_index() {
        let code = "%c = less %i, 3; check_index %i, %n; %ch = character_at %xs, 0";
        assert_eq!(selected(code), (2, "Compare".into()));
    }

    #[test]
    fn a_load_is_not_delayed_past_a_store_or_a_failure() {
        let load = "%c: bool = load %xs[%i] in t1";
        assert_eq!(selected(load), (0, "Element".into()));
        assert_eq!(
            selected(&format!("{load}; store unchecked %xs[0], true in t1")),
            (2, "".into())
        );
        assert_eq!(selected(&format!("{load}; %q = divide 1, %n")), (2, "".into()));
        let code =
            "%j = advance %i, 1; %m = length %xs in t1; %g = grow %xs in t1; %c = less %j, %m";
        assert_eq!(selected(code), (2, "Count".into()));
    }

    #[test]
    fn an_unchecked_load_is_not_delayed_until_its_array_is_shorter() {
        let code = "%c: bool = load unchecked %xs[%i] in t1; set_length %xs, %i in t1";
        assert_eq!(selected(code), (2, "".into()));
    }

    #[test]
    fn a_product_is_fused_only_with_a_sum_that_is_its_one_use() {
        let product = "%x: float = to_float %i; %p: float = float_multiply %x, %x; %c = less %i, 3";
        let steps = |rest: &str| selected(&format!("{product}; %s: float = {rest}")).0;
        assert_eq!(steps("float_add %p, %x"), 2);
        assert_eq!(steps("float_subtract %x, %p"), 2);
        assert_eq!(steps("float_subtract %p, %x"), 3);
        assert_eq!(steps("float_add %p, %p"), 3);
    }

    #[test]
    fn a_value_that_is_needed_elsewhere_is_kept() {
        assert_eq!(selected("%c = less %i, %n; %b = bits %c"), (2, "".into()));
        let code = "%j = advance %i, 1; check_index %j, %n; %c = less %j, %n";
        assert_eq!(selected(code), (2, "Compare".into()));
    }
}
