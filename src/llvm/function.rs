//! One function's body.
//!
//! A register that is assigned once is an SSA value as it stands. Any other gets an `alloca`, which
//! LLVM's optimiser turns into SSA values and phi nodes.

use index_vec::{IndexVec, index_vec};
use inkwell::basic_block::BasicBlock;
use inkwell::builder::Builder;
use inkwell::values::{
    BasicMetadataValueEnum, BasicValue, BasicValueEnum, FunctionValue, IntValue, PointerValue,
};

use super::debug::{Scopes, prologue_length};
use super::module::{Emitted, ModuleEmitter};
use crate::ir::{Function, FunctionId, Instruction, Kind, Label, Op, Operand, Place, Register};

#[derive(Clone, Copy)]
enum Home<'c> {
    Unassigned,
    Value(BasicValueEnum<'c>),
    Stack(PointerValue<'c>),
}

pub struct FunctionEmitter<'a, 'c> {
    pub module: &'a ModuleEmitter<'a, 'c>,
    pub builder: &'a Builder<'c>,
    pub id: FunctionId,
    pub function: &'a Function,
    pub value: FunctionValue<'c>,
    homes: IndexVec<Register, Home<'c>>,
    blocks: IndexVec<Label, Option<BasicBlock<'c>>>,
}

impl<'a, 'c> FunctionEmitter<'a, 'c> {
    pub fn emit(module: &'a ModuleEmitter<'a, 'c>, id: FunctionId) -> Emitted {
        let (function, value, builder) =
            (&module.program.functions[id], module.functions[id], &module.builder);
        let (homes, blocks) = (
            index_vec![Home::Unassigned; function.registers.len()],
            index_vec![None; function.labels.len()],
        );
        let mut emitter = FunctionEmitter { module, builder, id, function, value, homes, blocks };
        builder.position_at_end(module.context.append_basic_block(value, "entry"));
        builder.unset_current_debug_location();
        let scopes = module
            .debug
            .as_ref()
            .and_then(|debug| debug.describe_function(value, module.program, id));
        emitter.allocate_variables(scopes.as_ref())?;
        emitter.receive_parameters()?;
        let prologue = prologue_length(function);
        for (index, instruction) in function.code.iter().enumerate() {
            if let Some(scopes) = scopes.as_ref().filter(|_| index >= prologue) {
                builder.set_current_debug_location(scopes.location(instruction.span));
            }
            emitter.instruction(instruction)?;
        }
        Ok(())
    }

    fn allocate_variables(&mut self, scopes: Option<&Scopes<'_, 'c>>) -> Emitted {
        let mut lifetimes = self.function.lifetimes();
        self.function.variables.iter().for_each(|&(register, _)| lifetimes[register].writes += 1);
        for (register, _) in lifetimes.iter_enumerated().filter(|(_, lifetime)| lifetime.writes > 1)
        {
            let ty = self.module.type_of(self.function.registers[register].kind);
            self.homes[register] = Home::Stack(self.builder.build_alloca(ty, self.name(register))?);
        }
        for (index, &(register, _)) in self.function.variables.iter().enumerate() {
            if let (Some(scopes), Home::Stack(address)) = (scopes, self.homes[register]) {
                scopes.describe_variable(index, address, self.current_block());
            }
        }
        Ok(())
    }

    pub fn name(&self, register: Register) -> &'a str {
        self.function.registers[register].name.as_deref().unwrap_or("")
    }

    pub fn get(&self, operand: Operand) -> Emitted<BasicValueEnum<'c>> {
        let module = self.module;
        Ok(match operand {
            Operand::Register(register) => match self.homes[register] {
                Home::Value(value) => value,
                Home::Stack(address) => self.builder.build_load(
                    module.type_of(self.function.kind(operand)),
                    address,
                    "",
                )?,
                Home::Unassigned => unreachable!("a register is assigned before it is read"),
            },
            Operand::Constant(Kind::Int | Kind::Small, bits) => module.int(bits).into(),
            Operand::Constant(Kind::Float, bits) => {
                module.context.f64_type().const_float(f64::from_bits(bits)).into()
            }
            Operand::Constant(Kind::Bool, bits) => {
                module.context.bool_type().const_int(bits, false).into()
            }
            Operand::Constant(Kind::Reference | Kind::Code, bits) => {
                module.int(bits).const_to_pointer(module.pointer()).into()
            }
            Operand::Data(data) => module.data(data).into(),
            Operand::Function(function) => {
                module.functions[function].as_global_value().as_basic_value_enum()
            }
        })
    }

    pub fn set(&mut self, register: Register, value: BasicValueEnum<'c>) -> Emitted {
        if let Home::Stack(address) = self.homes[register] {
            return self.builder.build_store(address, value).map(drop);
        }
        let is_local =
            value.as_instruction_value().is_some() || register.index() < self.function.parameters;
        if is_local && !self.name(register).is_empty() && value.get_name().is_empty() {
            value.set_name(self.name(register));
        }
        self.homes[register] = Home::Value(value);
        Ok(())
    }

    pub fn current_block(&self) -> BasicBlock<'c> {
        self.builder.get_insert_block().expect("the builder is in a block")
    }

    /// A new block right after the current one.
    pub fn next_block(&self, name: &str) -> BasicBlock<'c> {
        self.module.context.insert_basic_block_after(self.current_block(), name)
    }

    fn block(&mut self, label: Label) -> BasicBlock<'c> {
        *self.blocks[label].get_or_insert_with(|| {
            self.module.context.append_basic_block(self.value, self.function.labels[label])
        })
    }

    /// Goes on unless `has_failed`, in which case the runtime's `reporter` ends the program. That
    /// path goes to the end of the function, out of the reader's and the processor's way.
    pub fn check(
        &self,
        has_failed: IntValue<'c>,
        reporter: &str,
        place: Place,
        details: &[IntValue<'c>],
    ) -> Emitted {
        if has_failed.get_zero_extended_constant() == Some(0) {
            return Ok(());
        }
        let failure =
            self.module.context.append_basic_block(self.value, reporter.trim_start_matches("let_"));
        let success = self.next_block("ok");
        self.unlikely_branch(has_failed, failure, success)?;
        self.builder.position_at_end(failure);
        let place = self.module.int(place.0.into());
        let arguments: Vec<BasicMetadataValueEnum> =
            [place].iter().chain(details).map(|&word| word.into()).collect();
        let reporter = self.module.routine(
            reporter,
            crate::ir::routines::Effect::Ends,
            &vec![Kind::Int; arguments.len()],
            &[],
        );
        self.builder.build_call(reporter, &arguments, "")?;
        self.builder.build_unreachable()?;
        self.builder.position_at_end(success);
        Ok(())
    }

    pub fn unlikely_branch(
        &self,
        condition: IntValue<'c>,
        rare: BasicBlock<'c>,
        usual: BasicBlock<'c>,
    ) -> Emitted {
        let context = self.module.context;
        let weight = |weight: u64| context.i32_type().const_int(weight, false).into();
        let weights = context.metadata_node(&[
            context.metadata_string("branch_weights").into(),
            weight(1),
            weight(1 << 20),
        ]);
        self.module.annotate(
            self.builder.build_conditional_branch(condition, rare, usual)?,
            "prof",
            weights,
        );
        Ok(())
    }

    fn instruction(&mut self, instruction: &Instruction) -> Emitted {
        let Instruction { op, results, operands, place, .. } = instruction;
        let values =
            operands.iter().map(|&operand| self.get(operand)).collect::<Emitted<Vec<_>>>()?;
        let result = match *op {
            Op::Copy => values[0],
            Op::Unary(op) => self.unary(op, values[0], *place)?,
            Op::Binary(op) => self.binary(op, values[0], values[1], *place)?,
            Op::Compare(comparison) => self.compare(comparison, values[0], values[1])?.into(),
            Op::Call | Op::TailCall => return self.call(instruction, &values),
            Op::Runtime(routine) => return self.call_routine(routine, instruction, &values),
            Op::Return => return self.return_values(&values),
            Op::Label(label) => {
                let block = self.block(label);
                block.move_after(self.current_block()).expect("both blocks are in the function");
                self.builder.position_at_end(block);
                return Ok(());
            }
            Op::Jump(target) => {
                return self.builder.build_unconditional_branch(self.block(target)).map(drop);
            }
            Op::Branch { then, otherwise } => {
                return self
                    .builder
                    .build_conditional_branch(
                        values[0].into_int_value(),
                        self.block(then),
                        self.block(otherwise),
                    )
                    .map(drop);
            }
            Op::Switch(ref switch) => {
                let cases: Vec<_> = switch
                    .cases
                    .iter()
                    .map(|&(value, target)| (self.module.int(value as u64), self.block(target)))
                    .collect();
                return self
                    .builder
                    .build_switch(values[0].into_int_value(), self.block(switch.default), &cases)
                    .map(drop);
            }
            Op::Unreachable => return self.builder.build_unreachable().map(drop),
            _ => match self.access_memory(instruction, &values)? {
                Some(result) => result,
                None => return Ok(()),
            },
        };
        self.set(results[0], result)
    }
}
