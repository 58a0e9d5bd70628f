//! Calls of the runtime's routines. `runtime/exports.rs` has their calling convention.

use inkwell::attributes::AttributeLoc;
use inkwell::values::{BasicValueEnum, FunctionValue};

use super::conventions::Convention;
use super::function::FunctionEmitter;
use super::memory::{Region, WORD};
use super::module::{Emitted, ModuleEmitter};
use crate::ir::effects::{Effects, Memory};
use crate::ir::{Instruction, Kind, Op, Routine};

/// The attributes that tell LLVM of a routine's effects.
fn attributes_for(effects: Effects, has_second_result: bool) -> Vec<(&'static str, u64)> {
    // The bits of LLVM's `memory` attribute.
    const READS_ARGUMENTS: u64 = 0b01;
    const USES_OWN_STATE: u64 = 0b1100;
    let mut attributes = vec![("nounwind", 0)];
    let keeps_off_the_heap = !effects.may_allocate
        && matches!(effects.reads, Memory::Nothing | Memory::Text)
        && matches!(effects.writes, Memory::Nothing | Memory::Outside);
    // A second result is written to memory that the caller reads.
    if keeps_off_the_heap && !has_second_result {
        let arguments = if effects.reads == Memory::Text { READS_ARGUMENTS } else { 0 };
        let own_state = if effects.is_observable() { USES_OWN_STATE } else { 0 };
        attributes.push(("memory", arguments | own_state));
    }
    if !effects.may_fail {
        attributes.push(("willreturn", 0));
    }
    if effects.never_returns {
        attributes.extend([("noreturn", 0), ("cold", 0)]);
    }
    attributes
}

impl<'c> ModuleEmitter<'_, 'c> {
    /// Declares a function of the runtime, with what LLVM may assume of it.
    pub fn routine(
        &self,
        symbol: &str,
        effects: Effects,
        parameters: &[Kind],
        results: &[Kind],
    ) -> FunctionValue<'c> {
        self.module.get_function(symbol).unwrap_or_else(|| {
            let returned = &results[..results.len().min(1)];
            let ty = self.function_type(Convention::C, parameters, returned);
            let function = self.module.add_function(symbol, ty, None);
            for (name, value) in attributes_for(effects, results.len() > 1) {
                function.add_attribute(AttributeLoc::Function, self.attribute(name, value));
            }
            function
        })
    }
}

impl<'c> FunctionEmitter<'_, 'c> {
    /// Gives the first word of the result, if there is one.
    pub fn build_routine_call(
        &self,
        routine: Routine,
        values: &[BasicValueEnum<'c>],
    ) -> Emitted<Option<BasicValueEnum<'c>>> {
        let function = self.module.routine(
            routine.symbol(),
            Op::Runtime(routine).effects(),
            &routine.parameter_kinds(),
            routine.result_kinds(),
        );
        let arguments = Vec::from_iter(values.iter().map(|&word| word.into()));
        Ok(self.builder.build_call(function, &arguments, "")?.try_as_basic_value().basic())
    }

    pub fn call_routine(
        &mut self,
        routine: Routine,
        instruction: &Instruction,
        values: &[BasicValueEnum<'c>],
    ) -> Emitted {
        let mut words = Vec::from_iter(self.build_routine_call(routine, values)?);
        if let &[_, second] = routine.result_kinds() {
            words.push(self.second_result(routine, values, second)?);
        }
        for (&register, word) in instruction.results.iter().zip(words) {
            self.set(register, word);
        }
        Ok(())
    }

    fn second_result(
        &self,
        routine: Routine,
        arguments: &[BasicValueEnum<'c>],
        kind: Kind,
    ) -> Emitted<BasicValueEnum<'c>> {
        let (length, added) = match (routine, arguments) {
            (Routine::Append, &[_, length, _, added]) => (length, added.into_int_value()),
            (Routine::AppendChar, &[_, length, _]) => (length, self.module.int(1)),
            _ => {
                let address = self.module.runtime_global("let_second_result", self.module.word());
                return self.load(kind, WORD, address, Region::Spill);
            }
        };
        Ok(self.builder.build_int_nsw_add(length.into_int_value(), added, "")?.into())
    }
}
