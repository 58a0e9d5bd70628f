//! Calls and returns.
//!
//! A tail call that must take no stack is a `musttail` call in the convention `tailcc`. LLVM 19
//! crashes on one that passes arguments on the stack (llvm-project 109279), and cannot return
//! many words from one. So in that convention, what does not fit the registers goes through a global
//! *spill* area, which the receiver reads before it does anything else.
//!
//! Every other call is `notail`, so that an endless recursion stays one, and overflows the stack.

use index_vec::IndexVec;
use inkwell::attributes::AttributeLoc;
use inkwell::types::{BasicMetadataTypeEnum, BasicType, FunctionType};
use inkwell::values::{
    BasicMetadataValueEnum, BasicValueEnum, CallSiteValue, FunctionValue, LLVMTailCallKind,
    PointerValue,
};

use super::function::FunctionEmitter;
use super::memory::Region;
use super::module::{Emitted, ModuleEmitter};
use crate::ir::routines::Effect;
use crate::ir::{self, FunctionId, Instruction, Kind, Op, Program, Register, Routine};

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
        for (id, function) in program.functions.iter_enumerated() {
            for call in function.code.iter().filter(|instruction| instruction.op == Op::TailCall) {
                [Some(id), call.callee()]
                    .into_iter()
                    .flatten()
                    .for_each(|end| of[end] = Convention::Tail);
                if function.is_closure
                    || call.callee().is_none_or(|callee| program.functions[callee].is_closure)
                {
                    closures = Convention::Tail;
                }
            }
        }
        program
            .functions
            .iter()
            .zip(&mut of)
            .filter(|(function, _)| function.is_closure)
            .for_each(|(_, own)| *own = closures);
        of[ir::ENTRY] = Convention::C;
        let words = program.functions.iter().flat_map(|function| {
            function
                .code
                .iter()
                .map(|instruction| instruction.operands.len().max(instruction.results.len()))
                .chain([function.parameters])
        });
        Conventions { of, closures, spill_words: words.max().unwrap_or(0) }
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

    /// Declares a function of the runtime, with what LLVM may assume of it.
    pub fn routine(
        &self,
        symbol: &str,
        effect: Effect,
        parameters: &[Kind],
        results: &[Kind],
    ) -> FunctionValue<'c> {
        // The bits of LLVM's `memory` attribute.
        const READS_ARGUMENTS: u64 = 0b01;
        const USES_OWN_STATE: u64 = 0b1100;
        self.module.get_function(symbol).unwrap_or_else(|| {
            let function = self.module.add_function(
                symbol,
                self.function_type(Convention::C, parameters, results),
                None,
            );
            let attributes: &[(&str, u64)] = match effect {
                Effect::None => &[("memory", 0), ("willreturn", 0)],
                Effect::Reads => &[("memory", READS_ARGUMENTS), ("willreturn", 0)],
                Effect::Writes => &[("memory", READS_ARGUMENTS | USES_OWN_STATE)],
                Effect::Ends => {
                    &[("memory", READS_ARGUMENTS | USES_OWN_STATE), ("noreturn", 0), ("cold", 0)]
                }
                Effect::Any => &[],
            };
            for &(name, value) in attributes.iter().chain(&[("nounwind", 0)]) {
                function.add_attribute(AttributeLoc::Function, self.attribute(name, value));
            }
            function
        })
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
            self.set(register, value)?;
        }
        Ok(())
    }

    pub fn receive_parameters(&mut self) -> Emitted {
        self.receive(
            &(0..self.function.parameters).map(Register::new).collect::<Vec<_>>(),
            &self.value.get_params(),
        )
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

    fn kinds(&self, instruction: &Instruction) -> (Vec<Kind>, Vec<Kind>) {
        let operands =
            instruction.operands.iter().map(|&operand| self.function.kind(operand)).collect();
        (
            operands,
            instruction
                .results
                .iter()
                .map(|&result| self.function.registers[result].kind)
                .collect(),
        )
    }

    pub fn call(&mut self, instruction: &Instruction, values: &[BasicValueEnum<'c>]) -> Emitted {
        let conventions = &self.module.conventions;
        let convention =
            instruction.callee().map_or(conventions.closures, |callee| conventions.of[callee]);
        let ((operands, results), is_tail) =
            (self.kinds(instruction), instruction.op == Op::TailCall);
        let ty = self.module.function_type(
            convention,
            &operands[1..],
            if is_tail { &self.function.results } else { &results },
        );
        let arguments: Vec<BasicMetadataValueEnum> = self
            .spill(&values[1..], convention.direct().0)?
            .iter()
            .map(|&word| word.into())
            .collect();
        let call =
            self.builder.build_indirect_call(ty, values[0].into_pointer_value(), &arguments, "")?;
        call.set_call_convention(convention as u32);
        if !is_tail {
            call.set_tail_call_kind(LLVMTailCallKind::LLVMTailCallKindNoTail);
            return self.receive_results(&instruction.results, call);
        }
        call.set_tail_call_kind(LLVMTailCallKind::LLVMTailCallKindMustTail);
        self.builder
            .build_return(call.try_as_basic_value().basic().as_ref().map(|result| result as _))
            .map(drop)
    }

    pub fn call_routine(
        &mut self,
        routine: Routine,
        instruction: &Instruction,
        values: &[BasicValueEnum<'c>],
    ) -> Emitted {
        let (parameters, results) = self.kinds(instruction);
        let function =
            self.module.routine(routine.symbol(), routine.effect(), &parameters, &results);
        let call = self.builder.build_call(
            function,
            &values.iter().map(|&word| word.into()).collect::<Vec<_>>(),
            "",
        )?;
        self.receive_results(&instruction.results, call)
    }
}
