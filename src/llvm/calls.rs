//! Calls and returns.
//!
//! A tail call that must take no stack is a `musttail` call in the convention `tailcc`. LLVM 19
//! crashes on one that passes arguments on the stack (llvm-project 109279), and cannot return
//! many words from one. So in that convention, what does not fit the registers goes through a global
//! *spill* area, which the receiver reads before it does anything else.
//!
//! Every other call is `notail`, so that an endless recursion stays one, and overflows the stack.

use index_vec::IndexVec;
use inkwell::types::{BasicMetadataTypeEnum, BasicType, FunctionType};
use inkwell::values::{
    BasicMetadataValueEnum, BasicValueEnum, CallSiteValue, LLVMTailCallKind, PointerValue,
};

use super::function::FunctionEmitter;
use super::memory::Region;
use super::module::{Emitted, ModuleEmitter};
use crate::ir::{self, Callee, FunctionId, Instruction, Kind, Operand, Program, Register};
use crate::runtime::heap::MAX_ELEMENT_WORDS;

/// By LLVM's numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Convention {
    C = 0,
    Fast = 8,
    Tail = 18,
}

impl Convention {
    /// How many words of the arguments, and of the result, are passed as LLVM values.
    fn direct(self) -> (usize, usize) {
        if self == Convention::Tail { (6, 2) } else { (usize::MAX, usize::MAX) }
    }
}

pub struct Conventions {
    pub of: IndexVec<FunctionId, Convention>,
    /// All closures have the same one.
    closures: Convention,
    spill_words: usize,
}

impl Conventions {
    pub fn of(program: &Program) -> Conventions {
        let mut of: IndexVec<FunctionId, Convention> =
            program.functions.iter().map(|_| Convention::Fast).collect();
        let mut closures = Convention::Fast;
        let mut spill_words = 0;
        for (id, function) in program.functions.iter_enumerated() {
            // Both ends of a tail call have its convention, and so all closures have if one does.
            for (callee, _) in function.blocks.iter().filter_map(ir::Block::tail_call) {
                of[id] = Convention::Tail;
                match callee {
                    Callee::Direct(callee) => of[callee] = Convention::Tail,
                    Callee::Indirect => closures = Convention::Tail,
                }
            }
            let calls = function.blocks.iter().flat_map(ir::Block::calls);
            let most_arguments = calls.map(|(_, operands)| operands.len()).max().unwrap_or(0);
            spill_words = spill_words.max(most_arguments).max(function.parameters().len());
        }
        let all_closures =
            || program.functions.indices().filter(|&id| program.functions[id].is_closure);
        if all_closures().any(|id| of[id] == Convention::Tail) {
            closures = Convention::Tail;
        }
        for id in all_closures() {
            of[id] = closures;
        }
        of[ir::ENTRY] = Convention::C;
        Conventions { of, closures, spill_words: spill_words.max(MAX_ELEMENT_WORDS) }
    }
}

impl<'c> ModuleEmitter<'_, 'c> {
    pub fn function_type(
        &self,
        convention: Convention,
        parameters: &[Kind],
        results: &[Kind],
    ) -> FunctionType<'c> {
        let (direct_parameters, direct_results) = convention.direct();
        let parameters: Vec<BasicMetadataTypeEnum> = parameters
            .iter()
            .take(direct_parameters)
            .map(|&kind| self.type_of(kind).into())
            .collect();
        match results
            .iter()
            .take(direct_results)
            .map(|&kind| self.type_of(kind))
            .collect::<Vec<_>>()[..]
        {
            [] => self.context.void_type().fn_type(&parameters, false),
            [only] => only.fn_type(&parameters, false),
            ref several => self.context.struct_type(several, false).fn_type(&parameters, false),
        }
    }

    fn spill_area(&self) -> PointerValue<'c> {
        let define = || {
            self.define(
                "spill",
                &self.word().array_type(self.conventions.spill_words as u32).const_zero(),
                false,
            )
        };
        self.module.get_global("spill").unwrap_or_else(define).as_pointer_value()
    }
}

impl<'c> FunctionEmitter<'_, 'c> {
    /// Stores the words after the first `direct`, and gives those first ones.
    fn spill<'v>(
        &self,
        words: &'v [BasicValueEnum<'c>],
        direct: usize,
    ) -> Emitted<&'v [BasicValueEnum<'c>]> {
        for (index, &word) in words.iter().skip(direct).enumerate() {
            self.store(word, 8, self.offset(self.module.spill_area(), 8 * index)?, Region::Spill)?;
        }
        Ok(&words[..direct.min(words.len())])
    }

    /// Sets registers from the words that came directly, and the rest from the spill area.
    fn receive(&mut self, registers: &[Register], direct: &[BasicValueEnum<'c>]) -> Emitted {
        for (index, &register) in registers.iter().enumerate() {
            let value = match index.checked_sub(direct.len()) {
                None => direct[index],
                Some(spilt) => self.load(
                    self.function.registers[register].kind,
                    8,
                    self.offset(self.module.spill_area(), 8 * spilt)?,
                    Region::Spill,
                )?,
            };
            self.set(register, value);
        }
        Ok(())
    }

    pub fn receive_parameters(&mut self) -> Emitted {
        self.receive(self.function.parameters(), &self.value.get_params())
    }

    fn receive_results(&mut self, registers: &[Register], call: CallSiteValue<'c>) -> Emitted {
        let direct = match call.try_as_basic_value().basic() {
            Some(BasicValueEnum::StructValue(several)) => (0..several.get_type().count_fields())
                .map(|index| self.builder.build_extract_value(several, index, ""))
                .collect::<Emitted<_>>()?,
            one_or_none => Vec::from_iter(one_or_none),
        };
        self.receive(registers, &direct)
    }

    pub fn return_values(&self, words: &[BasicValueEnum<'c>]) -> Emitted {
        match self.spill(words, self.module.conventions.of[self.id].direct().1)? {
            [] => self.builder.build_return(None),
            [only] => self.builder.build_return(Some(only)),
            several => self.builder.build_aggregate_return(several),
        }
        .map(drop)
    }

    /// Spills what must be spilt, and makes a call whose results are of these kinds.
    fn build_call(
        &self,
        callee: Callee,
        operands: &[Operand],
        results: &[Kind],
    ) -> Emitted<CallSiteValue<'c>> {
        let conventions = &self.module.conventions;
        let (code, arguments, convention) = match callee {
            Callee::Direct(id) => (Operand::Function(id), operands, conventions.of[id]),
            Callee::Indirect => (operands[0], &operands[1..], conventions.closures),
        };
        let kinds = Vec::from_iter(arguments.iter().map(|&argument| self.function.kind(argument)));
        let ty = self.module.function_type(convention, &kinds, results);
        let values = self.get_all(arguments);
        let (direct_arguments, _) = convention.direct();
        let direct = self.spill(&values, direct_arguments)?;
        let direct: Vec<BasicMetadataValueEnum> = direct.iter().map(|&word| word.into()).collect();
        let call = self.builder.build_indirect_call(
            ty,
            self.get(code).into_pointer_value(),
            &direct,
            "",
        )?;
        call.set_call_convention(convention as u32);
        Ok(call)
    }

    pub fn call(&mut self, callee: Callee, instruction: &Instruction) -> Emitted {
        let results =
            instruction.results.iter().map(|&result| self.function.registers[result].kind);
        let call = self.build_call(callee, &instruction.operands, &Vec::from_iter(results))?;
        call.set_tail_call_kind(LLVMTailCallKind::LLVMTailCallKindNoTail);
        self.receive_results(&instruction.results, call)
    }

    pub fn tail_call(&self, callee: Callee, operands: &[Operand]) -> Emitted {
        let call = self.build_call(callee, operands, &self.function.results)?;
        call.set_tail_call_kind(LLVMTailCallKind::LLVMTailCallKindMustTail);
        let result = call.try_as_basic_value().basic();
        self.builder.build_return(result.as_ref().map(|result| result as _)).map(drop)
    }
}
