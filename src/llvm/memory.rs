//! Loads and stores.
//!
//! Each access says which *region* it touches, as type-based alias information. Let's types never
//! overlap, so LLVM knows that a store to an element changes no length and no pointer to elements,
//! and can keep those in registers across a loop.

use std::mem::offset_of;

use inkwell::IntPredicate;
use inkwell::attributes::AttributeLoc;
use inkwell::types::{BasicType, BasicTypeEnum};
use inkwell::values::{
    BasicValue, BasicValueEnum, InstructionValue, IntValue, MetadataValue, PointerValue,
};

use super::function::FunctionEmitter;
use super::module::{Emitted, ModuleEmitter};
use crate::ir::{Element, Instruction, Kind, Op, Operand, Owner, Place, Routine};
use crate::runtime::array::fixed::FixedArray;
use crate::runtime::array::{Array, MAX_LENGTH};
use crate::runtime::heap::Layout;

/// The bytes of a word.
pub const WORD: u32 = 8;

/// Two accesses to different regions never touch the same memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    Field(Owner, u32),
    Element(Owner, u32),
    Global(u32),
    Pool,
    Cards,
    /// Stands for an object's being there at all.
    Presence,
    Text,
    /// The words that carry arguments and results for which there are no registers.
    Spill,
}

/// Some bytes of memory.
struct Access<'c> {
    address: PointerValue<'c>,
    width: u32,
    region: Region,
}

impl<'c> ModuleEmitter<'_, 'c> {
    /// How a word of this kind is held in `width` bytes of memory.
    pub fn stored_type(&self, kind: Kind, width: u32) -> BasicTypeEnum<'c> {
        match (kind, width) {
            (Kind::Bool, _) => self.context.i8_type().into(),
            (_, 4) => self.context.i32_type().into(),
            _ => self.type_of(kind),
        }
    }

    pub fn annotate(&self, instruction: InstructionValue<'c>, kind: &str, node: MetadataValue<'c>) {
        instruction.set_metadata(node, self.context.get_kind_id(kind)).expect("it is a node");
    }

    fn access_tag(&self, region: Region) -> MetadataValue<'c> {
        *self.regions.borrow_mut().entry(region).or_insert_with(|| {
            let context = self.context;
            let offset = self.int(0).into();
            let root = context.metadata_node(&[context.metadata_string("let").into()]);
            let name = context.metadata_string(&format!("{region:?}"));
            let ty = context.metadata_node(&[name.into(), root.into(), offset]);
            context.metadata_node(&[ty.into(), ty.into(), offset])
        })
    }
}

impl<'c> FunctionEmitter<'_, 'c> {
    pub fn index(
        &self,
        ty: impl BasicType<'c>,
        base: PointerValue<'c>,
        index: IntValue<'c>,
    ) -> Emitted<PointerValue<'c>> {
        // SAFETY: one index suits any type. That the address is in bounds is the program's invariant.
        unsafe { self.builder.build_in_bounds_gep(ty, base, &[index], "") }
    }

    pub fn offset(&self, base: PointerValue<'c>, bytes: usize) -> Emitted<PointerValue<'c>> {
        if bytes == 0 {
            Ok(base)
        } else {
            self.index(self.module.context.i8_type(), base, self.module.int(bytes as u64))
        }
    }

    pub fn load_as(
        &self,
        ty: impl BasicType<'c>,
        address: PointerValue<'c>,
        region: Region,
        name: &str,
    ) -> Emitted<BasicValueEnum<'c>> {
        let value = self.builder.build_load(ty, address, name)?;
        let load = value.as_instruction_value().expect("it is a load");
        self.module.annotate(load, "tbaa", self.module.access_tag(region));
        Ok(value)
    }

    /// Tells LLVM that a loaded int is below `end`.
    fn below(&self, loaded: BasicValueEnum<'c>, end: u64) -> IntValue<'c> {
        let int = loaded.into_int_value();
        let bounds = [0, end].map(|bound| int.get_type().const_int(bound, false).into());
        let range = self.module.context.metadata_node(&bounds);
        self.module.annotate(int.as_instruction().expect("it is a load"), "range", range);
        int
    }

    pub fn load(
        &self,
        kind: Kind,
        width: u32,
        address: PointerValue<'c>,
        region: Region,
    ) -> Emitted<BasicValueEnum<'c>> {
        let value = self.load_as(self.module.stored_type(kind, width), address, region, "")?;
        if kind == Kind::Bool {
            let bit = self.module.context.bool_type();
            Ok(self.builder.build_int_truncate(self.below(value, 2), bit, "")?.into())
        } else if width == 4 {
            let word = self.module.word();
            Ok(self.builder.build_int_z_extend(value.into_int_value(), word, "")?.into())
        } else {
            Ok(value)
        }
    }

    pub fn store(
        &self,
        mut value: BasicValueEnum<'c>,
        width: u32,
        address: PointerValue<'c>,
        region: Region,
    ) -> Emitted {
        let context = self.module.context;
        match value {
            BasicValueEnum::IntValue(int) if int.get_type() == context.bool_type() => {
                value = self.builder.build_int_z_extend(int, context.i8_type(), "")?.into()
            }
            BasicValueEnum::IntValue(int) if width == 4 => {
                value = self.builder.build_int_truncate(int, context.i32_type(), "")?.into()
            }
            _ => {}
        }
        let store = self.builder.build_store(address, value)?;
        self.module.annotate(store, "tbaa", self.module.access_tag(region));
        Ok(())
    }

    fn field(
        &self,
        record: BasicValueEnum<'c>,
        owner: Owner,
        offset: usize,
    ) -> Emitted<Access<'c>> {
        let address = self.offset(record.into_pointer_value(), offset)?;
        Ok(Access { address, width: WORD, region: Region::Field(owner, offset as u32) })
    }

    fn set_field(
        &self,
        record: BasicValueEnum<'c>,
        owner: Owner,
        offset: usize,
        value: BasicValueEnum<'c>,
    ) -> Emitted {
        let Access { address, width, region } = self.field(record, owner, offset)?;
        self.store(value, width, address, region)
    }

    /// An array's length or capacity.
    fn count(
        &self,
        array: BasicValueEnum<'c>,
        owner: Owner,
        offset: usize,
        name: &str,
    ) -> Emitted<IntValue<'c>> {
        let Access { address, region, .. } = self.field(array, owner, offset)?;
        let count = self.load_as(self.module.word(), address, region, name)?;
        Ok(self.below(count, 2 * MAX_LENGTH as u64))
    }

    fn length(&self, array: BasicValueEnum<'c>, owner: Owner) -> Emitted<IntValue<'c>> {
        self.count(array, owner, offset_of!(Array, length), "length")
    }

    fn check_index(&self, index: IntValue<'c>, length: IntValue<'c>, place: Place) -> Emitted {
        // Unsigned, so that a negative index counts as too large.
        let is_outside = self.builder.build_int_compare(IntPredicate::UGE, index, length, "")?;
        self.check(is_outside, "let_bad_index", place, &[index, length])
    }

    /// The same address, from a piece of assembly code that is empty. LLVM is told that it reads a part of
    /// the object which no store of the program writes, but which any call may.
    fn as_if_loaded(&self, object: BasicValueEnum<'c>) -> Emitted<PointerValue<'c>> {
        const READS_ARGUMENT: u64 = 0b01;
        if object.into_pointer_value().is_const() {
            return Ok(object.into_pointer_value());
        }
        let pointer = self.module.pointer();
        let ty = pointer.fn_type(&[pointer.into()], false);
        let constraints = "=r,0,~{memory}".into();
        let code = self.module.context.create_inline_asm(
            ty,
            String::new(),
            constraints,
            false,
            false,
            None,
            false,
        );
        let call = self.builder.build_indirect_call(ty, code, &[object.into()], "array")?;
        for (name, value) in [("memory", READS_ARGUMENT), ("nounwind", 0), ("willreturn", 0)] {
            call.add_attribute(AttributeLoc::Function, self.module.attribute(name, value));
        }
        let same = call.try_as_basic_value().unwrap_basic().into_pointer_value();
        let tag = self.module.access_tag(Region::Presence);
        self.module.annotate(same.as_instruction().expect("it is a call"), "tbaa", tag);
        Ok(same)
    }

    fn element(
        &self,
        access: Element,
        values: &[BasicValueEnum<'c>],
        place: Place,
    ) -> Emitted<Access<'c>> {
        let array = values[0];
        let index = values[1].into_int_value();
        // Loading this before the check lets LLVM lift it out of a loop. The collector's safety rests
        // on its being loaded again after each call that may collect: see `runtime/heap/mod.rs`.
        let elements = if access.is_fixed && index.is_const() {
            // This is a constant offset, like that of a record's field.
            self.offset(array.into_pointer_value(), size_of::<FixedArray>())?
        } else if access.is_fixed {
            self.offset(self.as_if_loaded(array)?, size_of::<FixedArray>())?
        } else {
            let Access { address, region, .. } =
                self.field(array, access.owner, offset_of!(Array, elements))?;
            self.load_as(self.module.pointer(), address, region, "elements")?.into_pointer_value()
        };
        if access.is_checked {
            self.check_index(index, self.length(array, access.owner)?, place)?;
        }
        let element =
            self.index(self.module.context.i8_type().array_type(access.stride), elements, index)?;
        Ok(Access {
            address: self.offset(element, access.offset as usize)?,
            width: access.stride.min(WORD),
            region: Region::Element(access.owner, access.offset),
        })
    }

    /// Emits an instruction that has to do with memory, and gives its result if it has one.
    pub fn access_memory(
        &self,
        instruction: &Instruction,
        values: &[BasicValueEnum<'c>],
    ) -> Emitted<Option<BasicValueEnum<'c>>> {
        let result = match instruction.op {
            Op::New(owner, layout) => self.new_record(owner, layout, values)?,
            Op::Length(owner) => self.length(values[0], owner)?.into(),
            Op::Grow(owner, element) => self.grow(values[0], owner, element)?.into(),
            Op::Load(_) | Op::LoadGlobal(_) | Op::LoadElement(_) => {
                let kind = self.function.registers[instruction.results[0]].kind;
                let Access { address, width, region } = self.accessed(instruction, values)?;
                self.load(kind, width, address, region)?
            }
            Op::Store(_) | Op::StoreGlobal(_) | Op::StoreElement(_) | Op::SetLength(_) => {
                let Access { address, width, region } = self.accessed(instruction, values)?;
                self.store(values[values.len() - 1], width, address, region)?;
                if instruction.needs_write_barrier() {
                    self.write_barrier(address)?;
                }
                return Ok(None);
            }
            Op::CheckIndex => {
                let index = values[0].into_int_value();
                self.check_index(index, values[1].into_int_value(), instruction.place)?;
                return Ok(None);
            }
            _ => self.character(values[0].into_pointer_value(), values[1].into_int_value())?,
        };
        Ok(Some(result))
    }

    /// What a load or a store touches.
    fn accessed(
        &self,
        instruction: &Instruction,
        values: &[BasicValueEnum<'c>],
    ) -> Emitted<Access<'c>> {
        match instruction.op {
            Op::Load(field) | Op::Store(field) => {
                self.field(values[0], field.owner, field.offset as usize)
            }
            Op::LoadGlobal(id) | Op::StoreGlobal(id) => {
                let address = self.module.globals[id];
                Ok(Access { address, width: WORD, region: Region::Global(id.raw()) })
            }
            Op::LoadElement(access) | Op::StoreElement(access) => {
                self.element(access, values, instruction.place)
            }
            Op::SetLength(owner) => self.field(values[0], owner, offset_of!(Array, length)),
            _ => unreachable!("it is a load or a store"),
        }
    }

    fn new_record(
        &self,
        owner: Owner,
        layout: Layout,
        words: &[BasicValueEnum<'c>],
    ) -> Emitted<BasicValueEnum<'c>> {
        let record = self.allocate(layout)?;
        for (index, &word) in words.iter().enumerate() {
            self.set_field(record, owner, index * WORD as usize, word)?;
        }
        Ok(record)
    }

    /// Makes an array one element longer, and gives the index of that element.
    fn grow(
        &self,
        array: BasicValueEnum<'c>,
        owner: Owner,
        element: Layout,
    ) -> Emitted<IntValue<'c>> {
        let length = self.length(array, owner)?;
        let capacity = self.count(array, owner, offset_of!(Array, capacity), "capacity")?;
        let longer = self.builder.build_int_nsw_add(length, self.module.int(1), "")?;
        let grown = self.next_block("grown");
        let full = self.next_block("full");
        let is_full = self.builder.build_int_compare(IntPredicate::EQ, length, capacity, "")?;
        self.unlikely_branch(is_full, full, grown)?;

        self.builder.position_at_end(full);
        let layout = self.get(Operand::layout(element));
        self.build_routine_call(Routine::ArrayReserve, &[layout, array, longer.into()])?;
        self.builder.build_unconditional_branch(grown)?;

        self.builder.position_at_end(grown);
        self.set_field(array, owner, offset_of!(Array, length), longer.into())?;
        Ok(length)
    }
}
