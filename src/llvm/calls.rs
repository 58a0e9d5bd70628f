//! Calls and returns, in the conventions that `conventions.rs` has chosen.
//!
//! A call that is not a tail call is marked `notail`, so that an endless recursion stays one, and
//! overflows the stack.

use inkwell::types::{BasicMetadataTypeEnum, BasicType, FunctionType};
use inkwell::values::{
    BasicMetadataValueEnum, BasicValueEnum, CallSiteValue, IntValue, LLVMTailCallKind, PointerValue,
};

use super::conventions::{Convention, UNIFORM_WORDS};
use super::function::FunctionEmitter;
use super::memory::Region;
use super::module::{Emitted, ModuleEmitter};
use crate::ir::{Callee, Instruction, Kind, Operand, Register};

impl<'c> ModuleEmitter<'_, 'c> {
    pub fn function_type(
        &self,
        convention: Convention,
        parameters: &[Kind],
        results: &[Kind],
    ) -> FunctionType<'c> {
        let parameters = if convention == Convention::Uniform {
            &[Kind::Int; UNIFORM_WORDS]
        } else {
            parameters
        };
        let parameters: Vec<BasicMetadataTypeEnum> = parameters
            .iter()
            .take(convention.direct_arguments())
            .map(|&kind| self.type_of(kind).into())
            .collect();
        match results
            .iter()
            .take(convention.direct_results())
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
        let registers = self.function.parameters();
        let mut direct = self.value.get_params();
        if self.module.conventions.of[self.id] == Convention::Uniform {
            for (word, &register) in direct.iter_mut().zip(registers) {
                *word =
                    self.of_kind(self.function.registers[register].kind, word.into_int_value())?;
            }
        }
        self.receive(registers, &direct)
    }

    /// The arguments of a call in the uniform convention. Those that the callee lacks are left undefined.
    fn uniform_words(&self, arguments: &[BasicValueEnum<'c>]) -> Emitted<Vec<BasicValueEnum<'c>>> {
        let int = self.module.word();
        let mut words = vec![int.get_poison().into(); UNIFORM_WORDS];
        for (word, &argument) in words.iter_mut().zip(arguments) {
            *word = match argument {
                BasicValueEnum::PointerValue(pointer) => {
                    self.builder.build_ptr_to_int(pointer, int, "")?.into()
                }
                BasicValueEnum::IntValue(int_or_bool) => {
                    self.builder.build_int_z_extend_or_bit_cast(int_or_bool, int, "")?.into()
                }
                float => self.builder.build_bit_cast(float, int, "")?,
            };
        }
        Ok(words)
    }

    /// The argument that such a word was made of.
    fn of_kind(&self, kind: Kind, word: IntValue<'c>) -> Emitted<BasicValueEnum<'c>> {
        let module = self.module;
        Ok(match kind {
            Kind::Int | Kind::Small => word.into(),
            Kind::Reference | Kind::Code => {
                self.builder.build_int_to_ptr(word, module.pointer(), "")?.into()
            }
            Kind::Bool => {
                self.builder.build_int_truncate(word, module.context.bool_type(), "")?.into()
            }
            Kind::Float => self.builder.build_bit_cast(word, module.context.f64_type(), "")?,
        })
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
        match self.spill(words, self.module.conventions.of[self.id].direct_results())? {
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
        let mut direct = self.spill(&values, convention.direct_arguments())?.to_vec();
        if convention == Convention::Uniform {
            direct = self.uniform_words(&direct)?;
        }
        let direct: Vec<BasicMetadataValueEnum> = direct.iter().map(|&word| word.into()).collect();
        let call = self.builder.build_indirect_call(
            ty,
            self.get(code).into_pointer_value(),
            &direct,
            "",
        )?;
        call.set_call_convention(convention.number());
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
