//! Value numbering: an instruction whose result is known already is replaced by that result.
//!
//! It walks the dominator tree, and remembers each operation with its operands. That removes common
//! subexpressions, repeated checks, repeated loads, and a store of what is there.
//! A store, and the making of a record, also say what
//! a load would give; so the code in a closure's new environment becomes known where it is called.
//!
//! It is sound because the earlier instruction dominates the later one, and has the same operands. If it
//! could fail, it has not. What it has read must be unchanged too, and for that there are two cases.
//!
//! - Memory that the program never assigns is the same everywhere.
//! - A load from other memory is remembered only until something may write there, or until a join.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::analysis::Dominators;
use crate::ir::effects::Memory;
use crate::ir::{
    BlockId, Element, Field, Function, Instruction, Op, Operand, Operands, Program, Register,
};

/// So many loads are remembered at a time, which keeps the pass linear.
const MOST_LOADS: usize = 16;

/// The fields that any function of the program stores into.
#[derive(Default)]
pub struct AssignedFields(FxHashSet<Memory>);

impl AssignedFields {
    pub fn of(program: &Program) -> AssignedFields {
        let instructions = program.functions.iter().flat_map(Function::instructions);
        let stores = instructions.filter(|instruction| matches!(instruction.op, Op::Store(_)));
        AssignedFields(stores.map(|store| store.effects().writes).collect())
    }

    fn never_changes(&self, memory: Memory) -> bool {
        match memory {
            Memory::Nothing | Memory::Text => true,
            Memory::Field(..) => !self.0.contains(&memory),
            _ => false,
        }
    }
}

pub fn run(function: &mut Function, assigned: &AssignedFields) -> bool {
    let flow = function.flow();
    let mut numbering = Numbering {
        assigned,
        dominators: &flow.dominators,
        lasting: FxHashMap::default(),
        loads: Vec::new(),
        known: index_vec![None; function.registers.len()],
    };
    let size = function.size();
    let mut loads_after: IndexVec<BlockId, Vec<Fact>> =
        index_vec![Vec::new(); function.blocks.len()];
    for &id in &flow.dominators.preorder {
        numbering.loads = match flow.predecessors[id][..] {
            [only] => loads_after[only].clone(),
            _ => Vec::new(),
        };
        let mut block = std::mem::take(&mut function.blocks[id]);
        block.instructions.retain_mut(|instruction| numbering.visit(instruction, id, function));
        block.terminator.replace_uses(|operand| numbering.value_of(operand));
        function.blocks[id] = block;
        loads_after[id] = std::mem::take(&mut numbering.loads);
    }
    function.size() < size
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Expression {
    op: Op,
    operands: Operands,
}

/// What an expression gives, from a place in a block on.
#[derive(Clone)]
struct Fact {
    expression: Expression,
    results: Operands,
    block: BlockId,
}

struct Numbering<'a> {
    assigned: &'a AssignedFields,
    dominators: &'a Dominators,
    /// The latest fact about each expression that no store can change.
    lasting: FxHashMap<Expression, Fact>,
    /// The other facts that still hold.
    loads: Vec<Fact>,
    /// What takes the place of each register, if anything does.
    known: IndexVec<Register, Option<Operand>>,
}

impl Numbering<'_> {
    fn value_of(&self, operand: Operand) -> Operand {
        operand.register().and_then(|register| self.known[register]).unwrap_or(operand)
    }

    /// Says whether the instruction is still needed.
    fn visit(
        &mut self,
        instruction: &mut Instruction,
        block: BlockId,
        function: &Function,
    ) -> bool {
        for operand in &mut instruction.operands {
            *operand = self.value_of(*operand);
        }
        if self.stores_what_is_there(instruction, block) {
            return false;
        }
        let effects = instruction.effects();
        if effects.writes != Memory::Nothing || effects.may_allocate {
            self.loads.retain(|fact| !fact.expression.op.effects().reads.overlaps(effects.writes));
            for fact in facts_from_writing(instruction, block, function) {
                self.remember(fact);
            }
            return true;
        }
        let expression = Expression { op: instruction.op, operands: instruction.operands.clone() };
        if let Some(results) = self.recall(&expression, block) {
            for (&register, result) in instruction.results.iter().zip(results) {
                self.known[register] = Some(result);
            }
            return false;
        }
        let results = instruction.results.iter().map(|&result| result.into()).collect();
        self.remember(Fact { expression, results, block });
        true
    }

    fn stores_what_is_there(&self, instruction: &Instruction, block: BlockId) -> bool {
        let op = match instruction.op {
            Op::Store(field) => Op::Load(field),
            Op::StoreElement(word) => Op::LoadElement(word),
            _ => return false,
        };
        let (value, place) = instruction.operands.split_last().expect("a store has a value");
        let load = Expression { op, operands: Operands::from_slice(place) };
        self.recall(&load, block).is_some_and(|results| results[0] == *value)
    }

    fn recall(&self, expression: &Expression, block: BlockId) -> Option<Operands> {
        let lasting = self.lasting.get(expression);
        let lasting = lasting.filter(|fact| self.dominators.dominates(fact.block, block));
        let fact =
            lasting.or_else(|| self.loads.iter().find(|fact| fact.expression == *expression));
        Some(fact?.results.clone())
    }

    fn remember(&mut self, fact: Fact) {
        if self.assigned.never_changes(fact.expression.op.effects().reads) {
            self.lasting.insert(fact.expression.clone(), fact);
            return;
        }
        if self.loads.len() == MOST_LOADS {
            self.loads.remove(0);
        }
        self.loads.push(fact);
    }
}

/// The loads that would give what an instruction has just written.
fn facts_from_writing(instruction: &Instruction, block: BlockId, function: &Function) -> Vec<Fact> {
    let operands = &instruction.operands[..];
    let fact = |op: Op, operands: &[Operand], value: Operand| Fact {
        expression: Expression { op, operands: Operands::from_slice(operands) },
        results: Operands::from_slice(&[value]),
        block,
    };
    match instruction.op {
        Op::Store(field) => vec![fact(Op::Load(field), &operands[..1], operands[1])],
        Op::StoreGlobal(global) => vec![fact(Op::LoadGlobal(global), &[], operands[0])],
        // The store's index is in bounds, whether checked or trusted, so a load needs no check.
        Op::StoreElement(word) => {
            let load = Op::LoadElement(Element { is_checked: true, ..word });
            vec![fact(load, &operands[..2], operands[2])]
        }
        Op::New(owner, _) => {
            let record = [instruction.results[0].into()];
            let field_of = |(index, &word): (u32, &Operand)| {
                let field = Field { owner, offset: 8 * index, kind: function.kind(word) };
                fact(Op::Load(field), &record, word)
            };
            (0..).zip(operands).map(field_of).collect()
        }
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::{AssignedFields, run};
    use crate::ir::{ENTRY, Program};
    use crate::passes::testing::{leaves_program, turns_program};

    fn pass(program: &mut Program) {
        let assigned = AssignedFields::of(program);
        run(&mut program.functions[ENTRY], &assigned);
    }

    #[test]
    fn what_a_dominator_has_computed_or_checked_is_not_done_again() {
        let before = "
            fn f(%c: bool, %a, %n) -> int
                %x = add %a, 1
                check_index %x, %n
                branch %c, end, other
              other:
                jump end
              end:
                %y = add %a, 1
                check_index %y, %n
                return %y";
        let after = "
            fn f(%c: bool, %a, %n) -> int
                %x = add %a, 1
                check_index %x, %n
                branch %c, end, other
              other:
                jump end
              end:
                return %x";
        turns_program(pass, before, after);
    }

    #[test]
    fn a_load_gives_what_was_stored_or_what_the_record_was_made_of() {
        let before = "
            fn f(%p: reference, %a) -> int, int
                %record: reference = new (7, %a)
                %r, %s = call @f(%record, 0)
                %x = load %record+8 in t0
                store %p+0, 5 in t1
                store %p+8, 6 in t1
                %y = load %p+0 in t1
                store %p+0, %y in t1
                return %x, %y";
        let after = "
            fn f(%p: reference, %a) -> int, int
                %record: reference = new (7, %a)
                %r, %s = call @f(%record, 0)
                store %p+0, 5 in t1
                store %p+8, 6 in t1
                return %a, 5";
        turns_program(pass, before, after);
    }

    #[test]
    fn a_load_is_repeated_after_a_store_through_an_alias_a_call_or_a_join() {
        let text = "
            fn f(%p: reference, %q: reference, %c: bool)
                %a = load %p+0 in t1
                store %q+0, 1 in t1
                %b = load %p+0 in t1
                call @f(%p, %q, %c)
                %d = load %p+0 in t1
                jump head
              head:
                %e = load %p+0 in t1
                store %p+0, 2 in t1
                branch %c, head, done
              done:
                return";
        leaves_program(pass, text);
    }

    #[test]
    fn an_element_is_checked_again_after_its_array_may_have_shrunk() {
        let text = "
            fn f(%xs: reference, %ys: reference)
                store %xs[0], 1 in t1
                set_length %ys, 0 in t1
                %a = load %xs[0] in t1
                return";
        leaves_program(pass, text);
    }

    #[test]
    fn another_branch_an_allocation_and_input_are_no_source() {
        let text = "
            fn f(%c: bool, %a)
                %p: reference = new (1)
                %q: reference = new (1)
                %s: bool = call let_has_input()
                %t: bool = call let_has_input()
                branch %c, one, other
              one:
                %x = add %a, 1
                return
              other:
                %y = add %a, 1
                return";
        leaves_program(pass, text);
    }
}
