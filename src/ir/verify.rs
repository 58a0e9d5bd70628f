//! The verifier: the rules that each pass may rely on, and must keep to.
//!
//! - **Terminators.** Each edge leads to a block other than the entry, and each block can be reached.
//!   Every cycle is a natural loop. The cases of a switch are in order.
//! - **Definitions.** Each register is defined once, and there are no copies.
//! - **Dominance.** A register's definition dominates each of its uses.
//! - **Kinds.** Each operation, call, edge and return has as many words as it should, of the right kinds.
//!
//! It takes time in proportion to the function's size.

use index_vec::{IndexVec, index_vec};

use super::analysis::{Definition, Definitions};
use super::{
    BlockId, Callee, ENTRY_BLOCK, Function, FunctionId, Instruction, Kind, Op, Operand, Program,
    Register, Terminator, snake_case,
};

/// An error says which rule is broken, and where.
type Verdict<T = ()> = Result<T, String>;

pub fn function(program: &Program, id: FunctionId) -> Verdict {
    let verifier = Verifier { program, id, function: &program.functions[id] };
    verifier.graph()?;
    verifier.single_definitions()?;
    verifier.dominance()?;
    verifier.kinds()
}

/// The rules that hold even before a function is in SSA form.
pub fn before_ssa(program: &Program, id: FunctionId) -> Verdict {
    let verifier = Verifier { program, id, function: &program.functions[id] };
    verifier.graph()?;
    verifier.kinds()
}

struct Verifier<'a> {
    program: &'a Program,
    id: FunctionId,
    function: &'a Function,
}

/// The kinds that an operation takes and gives.
struct Signature {
    operands: Vec<Kind>,
    results: Vec<Kind>,
}

impl Verifier<'_> {
    fn in_block(&self, block: BlockId, complaint: &str) -> String {
        format!("in block {}, {complaint}", self.program.printer(self.id).block_name(block))
    }

    fn about(&self, block: BlockId, register: Register, complaint: &str) -> String {
        let name = self.program.printer(self.id).register(register);
        self.in_block(block, &format!("{name} {complaint}"))
    }

    fn graph(&self) -> Verdict {
        let blocks = &self.function.blocks;
        if blocks.is_empty() {
            return Err("there is no entry block".into());
        }
        for (id, block) in blocks.iter_enumerated() {
            let mut targets = block.terminator.edges().map(|edge| edge.target);
            if targets.any(|target| target == ENTRY_BLOCK || target.index() >= blocks.len()) {
                return Err(self.in_block(id, "an edge leads to the entry, or to no block"));
            }
            if let Terminator::Switch { cases, .. } = &block.terminator
                && !cases.is_sorted_by(|(earlier, _), (later, _)| earlier < later)
            {
                return Err(self.in_block(id, "the cases of the switch are out of order"));
            }
        }

        let flow = self.function.flow();
        let mut is_passed: IndexVec<BlockId, bool> = index_vec![false; blocks.len()];
        for &block in &flow.reverse_postorder {
            is_passed[block] = true;
            for &next in &flow.successors[block] {
                if is_passed[next] && !flow.dominators.dominates(next, block) {
                    return Err(self.in_block(block, "an edge closes a cycle with two ways in"));
                }
            }
        }
        match is_passed.position(|&is_passed| !is_passed) {
            Some(block) => Err(self.in_block(block, "no path from the entry arrives")),
            None => Ok(()),
        }
    }

    fn single_definitions(&self) -> Verdict {
        let mut is_defined: IndexVec<Register, bool> =
            index_vec![false; self.function.registers.len()];
        for (id, block) in self.function.blocks.iter_enumerated() {
            for register in block.definitions() {
                if is_defined[register] {
                    return Err(self.about(id, register, "is defined a second time"));
                }
                is_defined[register] = true;
            }
            if let Some(copy) = block.instructions.iter().find(|each| each.op == Op::Copy) {
                return Err(self.about(id, copy.results[0], "is a copy"));
            }
        }
        Ok(())
    }

    fn dominance(&self) -> Verdict {
        let flow = self.function.flow();
        let definitions = Definitions::of(self.function);
        let check_use = |block: BlockId, position: usize, operand: Operand| {
            let Some(register) = operand.register() else { return Ok(()) };
            let is_dominated = match definitions.get(operand) {
                None => return Err(self.about(block, register, "is used, and never defined")),
                Some(Definition { block: home, position: defined_at }) if home == block => {
                    defined_at.is_none_or(|defined_at| defined_at < position)
                }
                Some(definition) => flow.dominators.dominates(definition.block, block),
            };
            if is_dominated {
                Ok(())
            } else {
                Err(self.about(block, register, "is not dominated by its definition"))
            }
        };
        for (id, block) in self.function.blocks.iter_enumerated() {
            for (position, instruction) in block.instructions.iter().enumerate() {
                for &operand in &instruction.operands {
                    check_use(id, position, operand)?;
                }
            }
            for operand in block.terminator.uses() {
                check_use(id, block.instructions.len(), operand)?;
            }
        }
        Ok(())
    }

    fn kinds(&self) -> Verdict {
        for (id, block) in self.function.blocks.iter_enumerated() {
            for instruction in &block.instructions {
                self.instruction(instruction).map_err(|complaint| {
                    self.in_block(id, &format!("{:?} {complaint}", instruction.op))
                })?;
            }
            self.terminator(&block.terminator)
                .map_err(|complaint| self.in_block(id, &format!("the terminator {complaint}")))?;
        }
        Ok(())
    }

    fn kinds_of(&self, operands: &[impl Into<Operand> + Copy]) -> Vec<Kind> {
        operands.iter().map(|&operand| self.function.kind(operand.into())).collect()
    }

    fn instruction(&self, instruction: &Instruction) -> Verdict {
        let found = Signature {
            operands: self.kinds_of(&instruction.operands),
            results: self.kinds_of(&instruction.results),
        };
        let wanted = self.signature(instruction.op, &found)?;
        agree("takes", &found.operands, &wanted.operands)?;
        agree("gives", &found.results, &wanted.results)?;
        self.closures_in(&instruction.operands)
    }

    /// What an operation should take and give. Where several kinds would do, it goes by those `found`.
    fn signature(&self, op: Op, found: &Signature) -> Verdict<Signature> {
        use Kind::{Bool, Int, Reference};
        let any = found.operands.first().copied().unwrap_or(Int);
        let (operands, results): (&[Kind], &[Kind]) = match op {
            Op::Copy => (&[any], &[any]),
            Op::Unary(op) => (&[op.operand_kind().unwrap_or(any)], &[op.result_kind()]),
            Op::Binary(op) => (&[op.kind(); 2], &[op.kind()]),
            Op::Compare(comparison) if any == Bool && !comparison.is_equality() => {
                return Err("orders bools".into());
            }
            Op::Compare(_) => (&[any, any], &[Bool]),
            Op::New(_, layout) => {
                let mut unscanned = found.operands.iter().skip(layout.references as usize);
                if 8 * found.operands.len() > layout.size as usize
                    || unscanned.any(|&kind| kind == Reference)
                {
                    return Err("does not fit its layout".into());
                }
                (&found.operands, &[Reference])
            }
            Op::Load(field) => (&[Reference], &[field.kind]),
            Op::Store(field) => (&[Reference, field.kind], &[]),
            Op::LoadGlobal(global) => (&[], &[self.program.globals[global].kind]),
            Op::StoreGlobal(global) => (&[self.program.globals[global].kind], &[]),
            Op::Length(_) | Op::Grow(..) => (&[Reference], &[Int]),
            Op::SetLength(_) => (&[Reference, Int], &[]),
            Op::LoadElement(word) => (&[Reference, Int], &[word.kind]),
            Op::StoreElement(word) => (&[Reference, Int, word.kind], &[]),
            Op::CheckIndex => (&[Int, Int], &[]),
            Op::CharacterAt => (&[Reference, Int], &[Int]),
            Op::Call(callee) => return self.call_signature(callee, found),
            Op::Runtime(routine) => (&routine.parameter_kinds(), routine.result_kinds()),
            Op::DebugValue(index) => (&[self.function.variables[index].kind], &[]),
        };
        Ok(Signature { operands: operands.to_vec(), results: results.to_vec() })
    }

    fn call_signature(&self, callee: Callee, found: &Signature) -> Verdict<Signature> {
        match callee {
            Callee::Direct(id) => {
                let callee = self.program.functions.get(id).ok_or("calls no function")?;
                let operands = callee.parameter_kinds().collect();
                Ok(Signature { operands, results: callee.results.clone() })
            }
            Callee::Indirect => {
                let arguments = found.operands.iter().skip(1).copied();
                let operands = [Kind::Code].into_iter().chain(arguments).collect();
                Ok(Signature { operands, results: found.results.clone() })
            }
        }
    }

    /// Only a closure's code may be a value, for native code calls it by another convention.
    fn closures_in(&self, operands: &[Operand]) -> Verdict {
        for operand in operands {
            if let &Operand::Function(id) = operand
                && !self.program.functions.get(id).is_some_and(|function| function.is_closure)
            {
                return Err("has code that is no closure's".into());
            }
        }
        Ok(())
    }

    fn terminator(&self, terminator: &Terminator) -> Verdict {
        let operands = self.kinds_of(terminator.operands());
        match terminator {
            Terminator::Jump(_) | Terminator::Unreachable => {}
            Terminator::Branch { .. } => agree("tests", &operands, &[Kind::Bool])?,
            Terminator::Switch { .. } => agree("tests", &operands, &[Kind::Int])?,
            Terminator::Return(_) => agree("returns", &operands, &self.function.results)?,
            Terminator::TailCall(callee, _) => {
                let found = Signature { operands, results: self.function.results.clone() };
                let wanted = self.call_signature(*callee, &found)?;
                agree("takes", &found.operands, &wanted.operands)?;
                agree("returns", &wanted.results, &found.results)?;
            }
        }
        for edge in terminator.edges() {
            let parameters = self.kinds_of(&self.function.blocks[edge.target].parameters);
            agree("passes", &self.kinds_of(&edge.arguments), &parameters)?;
        }
        self.closures_in(&Vec::from_iter(terminator.uses()))
    }
}

fn agree(verb: &str, found: &[Kind], wanted: &[Kind]) -> Verdict {
    let in_register = |kind: &Kind| kind.in_register();
    if found.iter().map(in_register).eq(wanted.iter().map(in_register)) {
        return Ok(());
    }
    let listed = |kinds: &[Kind]| Vec::from_iter(kinds.iter().map(|k| snake_case(k))).join(", ");
    Err(format!("{verb} ({}) in place of ({})", listed(found), listed(wanted)))
}

#[cfg(test)]
mod tests {
    use crate::ir::{ENTRY, parse};

    /// `;` stands for a line end.
    #[track_caller]
    fn refused(text: &str, complaint: &str) {
        let verdict = super::function(&parse::program(&text.replace(';', "\n")), ENTRY);
        assert!(verdict.as_ref().is_err_and(|why| why.contains(complaint)), "{verdict:?}");
    }

    #[test]
    fn definitions() {
        refused("fn f(%a); %a = add 1, 2; return", "%a.0 is defined a second time");
        refused("fn f() -> int; return %a", "is used, and never defined");
        refused("fn f(%a); %b = %a; return", "is a copy");
    }

    #[test]
    fn dominance() {
        refused("fn f(); %a = add %a, 1; return", "is not dominated");
        refused(
            "fn f(%c: bool) -> int; branch %c, then, end; then:; %a = add 1, 2; jump end; \
             end:; return %a",
            "in block end.2, %a.1 is not dominated by its definition",
        );
    }

    #[test]
    fn kinds() {
        refused("fn f(%a: float); %b = add %a, 1; return", "takes (float, int) in place of");
        refused("fn f(%a); %b: float = add %a, 1; return", "gives (float) in place of (int)");
        refused("fn f(%a); %b = length %a in t1; return", "takes (int) in place of (reference)");
        refused("fn f(%a); call @f(%a, %a); return", "takes (int, int) in place of (int)");
        refused("fn f(%a); call let_write(%a); return", "in place of (reference, int)");
        refused("fn f(%a: bool); %b = less %a, true; return", "orders bools");
    }

    #[test]
    fn terminators() {
        refused("fn f(%a); branch %a, b, b; b:; return", "tests (int) in place of (bool)");
        refused("fn f(); jump b(1); b:; return", "passes (int) in place of ()");
        refused("fn f() -> int; return", "returns () in place of (int)");
        refused("fn f() -> int; tail_call @g(); fn g(); return", "returns () in place of (int)");
        refused("fn f(%a); switch %a [2: b, 1: b, _: b]; b:; return", "out of order");
        refused("fn f(); jump entry", "leads to the entry");
        refused("fn f(); return; lost:; return", "in block lost.1, no path from the entry");
        refused("fn f(%c: bool); branch %c, a, b; a:; jump b; b:; jump a", "two ways in");
    }
}
