//! What is done to strings without calling the runtime. `runtime::text` describes their buffers.

use std::mem::offset_of;

use inkwell::IntPredicate;
use inkwell::values::{BasicValueEnum, IntValue, PointerValue};

use super::function::FunctionEmitter;
use super::memory::Region;
use super::module::Emitted;
use crate::ir::{Instruction, Kind, Routine};
use crate::runtime::text::Buffer;

const LAST_ASCII: u64 = 127;

impl<'c> FunctionEmitter<'_, 'c> {
    fn header_field(
        &self,
        buffer: PointerValue<'c>,
        offset: usize,
        width: u32,
    ) -> Emitted<IntValue<'c>> {
        let address = self.offset(buffer, offset)?;
        Ok(self.load(Kind::Int, width, address, Region::Text)?.into_int_value())
    }

    pub fn character(
        &self,
        buffer: PointerValue<'c>,
        index: IntValue<'c>,
    ) -> Emitted<BasicValueEnum<'c>> {
        let context = self.module.context;
        let shift = self.header_field(buffer, offset_of!(Buffer, shift), 4)?;
        let characters = self.offset(buffer, size_of::<Buffer>())?;
        let load = |ty| {
            let address = self.index(ty, characters, index)?;
            let character = self.load_as(ty, address, Region::Text, "")?.into_int_value();
            Ok(self.builder.build_int_z_extend(character, self.module.word(), "")?.into())
        };
        let is_wide =
            self.builder.build_int_compare(IntPredicate::NE, shift, self.module.int(0), "")?;
        let names = ["wide", "narrow", "character"];
        self.either(is_wide, names, || load(context.i32_type()), || load(context.i8_type()))
    }

    /// Does the usual case of `let_append_char` inline, and calls it for the others.
    pub fn append_character(
        &mut self,
        instruction: &Instruction,
        values: &[BasicValueEnum<'c>],
    ) -> Emitted {
        let builder = self.builder;
        let buffer = values[0].into_pointer_value();
        let length = values[1].into_int_value();
        let character = values[2].into_int_value();
        let int = |value: u64| self.module.int(value);
        let longer = builder.build_int_nsw_add(length, int(1), "")?;

        let filled = self.header_field(buffer, offset_of!(Buffer, filled), 8)?;
        let room = self.header_field(buffer, offset_of!(Buffer, room), 4)?;
        let shift = self.header_field(buffer, offset_of!(Buffer, shift), 4)?;
        let mut is_unusual = builder.build_int_compare(IntPredicate::NE, filled, length, "")?;
        for (predicate, word, constant) in [
            (IntPredicate::EQ, room, 0),
            (IntPredicate::NE, shift, 0),
            (IntPredicate::UGT, character, LAST_ASCII),
        ] {
            let holds = builder.build_int_compare(predicate, word, int(constant), "")?;
            is_unusual = builder.build_or(is_unusual, holds, "")?;
        }

        let call = || {
            let buffer = self.build_routine_call(Routine::AppendChar, values)?;
            Ok(buffer.expect("it gives a string"))
        };
        let in_place = || {
            let set = |offset: usize, width: u32, value: IntValue<'c>| {
                self.store(value.into(), width, self.offset(buffer, offset)?, Region::Text)
            };
            set(offset_of!(Buffer, filled), 8, longer)?;
            set(offset_of!(Buffer, room), 4, builder.build_int_sub(room, int(1), "")?)?;
            let byte = self.module.context.i8_type();
            let end = self.index(byte, self.offset(buffer, size_of::<Buffer>())?, length)?;
            let narrow = builder.build_int_truncate(character, byte, "")?;
            self.store(narrow.into(), 1, end, Region::Text)?;
            Ok(buffer.into())
        };
        let result = self.either(is_unusual, ["append", "in_place", "appended"], call, in_place)?;
        self.set(instruction.results[0], result);
        self.set(instruction.results[1], longer.into());
        Ok(())
    }
}
