//! One function's body. The IR is in SSA form, so each of its registers is one of LLVM's values.

use index_vec::{IndexVec, index_vec};
use inkwell::basic_block::BasicBlock;
use inkwell::builder::Builder;
use inkwell::values::{
    BasicMetadataValueEnum, BasicValue, BasicValueEnum, FunctionValue, IntValue, PointerValue,
};

use super::blocks::Target;
use super::debug::{Scopes, prologue_length};
use super::module::{Emitted, ModuleEmitter};
use crate::ir::{
    BlockId, ENTRY_BLOCK, Function, FunctionId, Instruction, Kind, Op, Operand, Place, Register,
    Routine,
};
use crate::source::Span;

pub struct FunctionEmitter<'a, 'c> {
    pub module: &'a ModuleEmitter<'a, 'c>,
    pub builder: &'a Builder<'c>,
    pub id: FunctionId,
    pub function: &'a Function,
    pub value: FunctionValue<'c>,
    pub targets: IndexVec<BlockId, Target<'c>>,
    registers: IndexVec<Register, Option<BasicValueEnum<'c>>>,
    scopes: Option<Scopes<'a, 'c>>,
    /// Where a debugger finds each of the function's variables.
    variables: Vec<PointerValue<'c>>,
    /// Whether the current block is.
    is_in_loop: bool,
}

impl<'a, 'c> FunctionEmitter<'a, 'c> {
    pub fn emit(module: &'a ModuleEmitter<'a, 'c>, id: FunctionId) -> Emitted {
        let function = &module.program.functions[id];
        let value = module.functions[id];
        let debug = module.debug.as_ref();
        let mut emitter = FunctionEmitter {
            module,
            builder: &module.builder,
            id,
            function,
            value,
            targets: IndexVec::new(),
            registers: index_vec![None; function.registers.len()],
            scopes: debug.and_then(|debug| debug.describe_function(value, module.program, id)),
            variables: Vec::new(),
            is_in_loop: false,
        };
        emitter.builder.unset_current_debug_location();
        emitter.declare_blocks()?;
        emitter.builder.position_at_end(emitter.targets[ENTRY_BLOCK].start);
        emitter.allocate_variables()?;
        emitter.receive_parameters()?;
        // In this order each register is defined before it is used.
        let flow = function.flow();
        for &block in &flow.reverse_postorder {
            emitter.is_in_loop = flow.loops.depth(block) > 0;
            emitter.block(block)?;
        }
        Ok(())
    }

    fn block(&mut self, id: BlockId) -> Emitted {
        let block = &self.function.blocks[id];
        let prologue = if id == ENTRY_BLOCK { prologue_length(self.function) } else { 0 };
        self.builder.position_at_end(self.targets[id].start);
        for (index, instruction) in block.instructions.iter().enumerate() {
            if index >= prologue {
                self.locate(instruction.span);
            }
            self.instruction(instruction)?;
        }
        self.locate(block.end);
        self.terminator(&block.terminator)
    }

    /// Says which source the next instructions come from.
    fn locate(&self, span: Span) {
        if let Some(scopes) = &self.scopes {
            self.builder.set_current_debug_location(scopes.location(span));
        }
    }

    fn allocate_variables(&mut self) -> Emitted {
        for variable in &self.function.variables {
            let ty = self.module.type_of(variable.kind);
            self.variables.push(self.builder.build_alloca(ty, &variable.name)?);
        }
        if let Some(scopes) = &self.scopes {
            for (index, &address) in self.variables.iter().enumerate() {
                scopes.describe_variable(index, address, self.current_block());
            }
        }
        Ok(())
    }

    pub fn get(&self, operand: Operand) -> BasicValueEnum<'c> {
        let module = self.module;
        match operand {
            Operand::Register(register) => {
                self.registers[register].expect("a definition dominates its uses")
            }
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
        }
    }

    pub fn get_all(&self, operands: &[Operand]) -> Vec<BasicValueEnum<'c>> {
        operands.iter().map(|&operand| self.get(operand)).collect()
    }

    pub fn set(&mut self, register: Register, value: BasicValueEnum<'c>) {
        // LLVM may have folded the instruction to a constant, which can have no name.
        let is_local = value.as_instruction_value().is_some()
            || self.function.parameters().contains(&register);
        if let Some(name) = &self.function.registers[register].name
            && is_local
            && value.get_name().is_empty()
        {
            value.set_name(name);
        }
        self.registers[register] = Some(value);
    }

    pub fn current_block(&self) -> BasicBlock<'c> {
        self.builder.get_insert_block().expect("the builder is in a block")
    }

    /// A new block right after the current one.
    pub fn next_block(&self, name: &str) -> BasicBlock<'c> {
        self.module.context.insert_basic_block_after(self.current_block(), name)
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
        // A reporter has the effects of `panic`.
        let effects = Op::Runtime(Routine::Panic).effects();
        let reporter =
            self.module.routine(reporter, effects, &vec![Kind::Int; arguments.len()], &[]);
        self.builder.build_call(reporter, &arguments, "")?;
        self.builder.build_unreachable()?;
        self.builder.position_at_end(success);
        Ok(())
    }

    /// Runs `rare` if the condition holds and `usual` if not, and gives the value of the one that ran.
    pub fn either(
        &self,
        condition: IntValue<'c>,
        [rare_name, usual_name, after_name]: [&str; 3],
        rare: impl FnOnce() -> Emitted<BasicValueEnum<'c>>,
        usual: impl FnOnce() -> Emitted<BasicValueEnum<'c>>,
    ) -> Emitted<BasicValueEnum<'c>> {
        let after = self.next_block(after_name);
        let rare_block = self.next_block(rare_name);
        let usual_block = self.next_block(usual_name);
        self.unlikely_branch(condition, rare_block, usual_block)?;

        self.builder.position_at_end(rare_block);
        let rare = rare()?;
        self.builder.build_unconditional_branch(after)?;

        self.builder.position_at_end(usual_block);
        let usual = usual()?;
        self.builder.build_unconditional_branch(after)?;

        self.builder.position_at_end(after);
        let phi = self.builder.build_phi(usual.get_type(), "")?;
        phi.add_incoming(&[(&rare, rare_block), (&usual, usual_block)]);
        Ok(phi.as_basic_value())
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
        let place = instruction.place;
        let values = self.get_all(&instruction.operands);
        let result = match instruction.op {
            Op::Copy => values[0],
            Op::Unary(op) => self.unary(op, values[0], place)?,
            Op::Binary(op) => self.binary(op, values[0], values[1], place)?,
            Op::Compare(comparison) => self.compare(comparison, values[0], values[1])?.into(),
            Op::Call(callee) => return self.call(callee, instruction),
            // A constant has no room to append to, and outside a loop the call costs little.
            Op::Runtime(Routine::AppendChar)
                if self.is_in_loop && instruction.operands[0].register().is_some() =>
            {
                return self.append_character(instruction, &values);
            }
            Op::Runtime(routine) => return self.call_routine(routine, instruction, &values),
            Op::DebugValue(index) => {
                return self.builder.build_store(self.variables[index], values[0]).map(drop);
            }
            _ => match self.access_memory(instruction, &values)? {
                Some(result) => result,
                None => return Ok(()),
            },
        };
        self.set(instruction.results[0], result);
        Ok(())
    }
}
