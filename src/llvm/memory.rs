//! Loads, stores and allocation.
//!
//! Each access says which *region* it touches, as type-based alias information. Let's types never
//! overlap, so LLVM knows that a store to an element changes no length and no pointer to elements,
//! and can keep those in registers across a loop.

use std::mem::offset_of;

use inkwell::attributes::AttributeLoc;
use inkwell::types::{BasicType, BasicTypeEnum};
use inkwell::values::{
    BasicValue, BasicValueEnum, InstructionValue, IntValue, MetadataValue, PointerValue,
};
use inkwell::{GlobalVisibility, IntPredicate};

use super::function::FunctionEmitter;
use super::module::{Emitted, ModuleEmitter};
use crate::ir::{Element, Field, GlobalId, Instruction, Kind, Op, Operand, Owner, Place, Routine};
use crate::runtime::array::fixed::FixedArray;
use crate::runtime::array::{Array, MAX_LENGTH};
use crate::runtime::heap::cards::{CARD_BITS, CARD_COUNT, DIRTY};
use crate::runtime::heap::{Layout, Pool};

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
            let (context, zero) = (self.context, self.int(0).into());
            let root = context.metadata_node(&[context.metadata_string("let").into()]);
            let ty = context.metadata_node(&[
                context.metadata_string(&format!("{region:?}")).into(),
                root.into(),
                zero,
            ]);
            context.metadata_node(&[ty.into(), ty.into(), zero])
        })
    }

    fn card_table(&self) -> PointerValue<'c> {
        const SYMBOL: &str = "let_cards";
        let declare = || {
            let ty = self.context.i8_type().array_type(CARD_COUNT as u32);
            let table = self.module.add_global(ty, None, SYMBOL);
            // It is in the same executable, so its address needs no look-up.
            table.set_visibility(GlobalVisibility::Hidden);
            table
        };
        self.module.get_global(SYMBOL).unwrap_or_else(declare).as_pointer_value()
    }

    fn pool(&self, layout: Layout) -> PointerValue<'c> {
        *self.pools.borrow_mut().entry(layout).or_insert_with(|| {
            let mut words = [self.int(0); size_of::<Pool>() / 8];
            words[offset_of!(Pool, layout) / 8] =
                self.int(Operand::layout(layout).constant().expect("it is a constant"));
            self.define(
                &format!("pool.{}.{}", layout.size, layout.references),
                &self.word().const_array(&words),
                false,
            )
            .as_pointer_value()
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
        self.module.annotate(
            value.as_instruction_value().expect("it is a load"),
            "tbaa",
            self.module.access_tag(region),
        );
        Ok(value)
    }

    /// Tells LLVM that a loaded int is below `end`.
    fn below(&self, loaded: BasicValueEnum<'c>, end: u64) -> IntValue<'c> {
        let int = loaded.into_int_value();
        let range = self
            .module
            .context
            .metadata_node(&[0, end].map(|bound| int.get_type().const_int(bound, false).into()));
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
        Ok(match (kind, width) {
            (Kind::Bool, _) => self
                .builder
                .build_int_truncate(self.below(value, 2), self.module.context.bool_type(), "")?
                .into(),
            (_, 4) => self
                .builder
                .build_int_z_extend(value.into_int_value(), self.module.word(), "")?
                .into(),
            _ => value,
        })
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
        self.module.annotate(
            self.builder.build_store(address, value)?,
            "tbaa",
            self.module.access_tag(region),
        );
        Ok(())
    }

    fn field(
        &self,
        record: BasicValueEnum<'c>,
        owner: Owner,
        offset: usize,
    ) -> Emitted<(PointerValue<'c>, Region)> {
        Ok((self.offset(record.into_pointer_value(), offset)?, Region::Field(owner, offset as u32)))
    }

    fn set_field(
        &self,
        record: BasicValueEnum<'c>,
        owner: Owner,
        offset: usize,
        value: BasicValueEnum<'c>,
    ) -> Emitted {
        let (address, region) = self.field(record, owner, offset)?;
        self.store(value, 8, address, region)
    }

    /// An array's length or capacity.
    fn count(
        &self,
        array: BasicValueEnum<'c>,
        owner: Owner,
        offset: usize,
        name: &str,
    ) -> Emitted<IntValue<'c>> {
        let (address, region) = self.field(array, owner, offset)?;
        Ok(self
            .below(self.load_as(self.module.word(), address, region, name)?, 2 * MAX_LENGTH as u64))
    }

    fn length(&self, array: BasicValueEnum<'c>, owner: Owner) -> Emitted<IntValue<'c>> {
        self.count(array, owner, offset_of!(Array, length), "length")
    }

    fn check_index(&self, index: IntValue<'c>, length: IntValue<'c>, place: Place) -> Emitted {
        self.check(
            self.builder.build_int_compare(IntPredicate::UGE, index, length, "")?,
            "let_bad_index",
            place,
            &[index, length],
        )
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
    ) -> Emitted<(PointerValue<'c>, Region)> {
        let (array, index) = (values[0], values[1].into_int_value());
        // Loading this before the check lets LLVM lift it out of a loop. The collector's safety rests
        // on its being loaded again after each call that may collect: see `runtime/heap/mod.rs`.
        let elements = if access.is_fixed && index.is_const() {
            // This is a constant offset, like that of a record's field.
            self.offset(array.into_pointer_value(), size_of::<FixedArray>())?
        } else if access.is_fixed {
            self.offset(self.as_if_loaded(array)?, size_of::<FixedArray>())?
        } else {
            let (address, region) = self.field(array, access.owner, offset_of!(Array, elements))?;
            self.load_as(self.module.pointer(), address, region, "elements")?.into_pointer_value()
        };
        if access.is_checked {
            self.check_index(index, self.length(array, access.owner)?, place)?;
        }
        let element =
            self.index(self.module.context.i8_type().array_type(access.stride), elements, index)?;
        Ok((
            self.offset(element, access.offset as usize)?,
            Region::Element(access.owner, access.offset),
        ))
    }

    /// Emits an instruction that has to do with memory, and gives its result if it has one.
    pub fn access_memory(
        &self,
        instruction: &Instruction,
        values: &[BasicValueEnum<'c>],
    ) -> Emitted<Option<BasicValueEnum<'c>>> {
        let kind = || self.function.registers[instruction.results[0]].kind;
        let global = |id: GlobalId| (self.module.globals[id], Region::Global(id.raw()));
        let load =
            |(address, region), width: u32| self.load(kind(), width, address, region).map(Some);
        let store = |(address, region), width: u32| {
            self.store(values[values.len() - 1], width, address, region)?;
            if instruction.needs_write_barrier() {
                self.write_barrier(address)?;
            }
            Ok(None)
        };
        match instruction.op {
            Op::New(owner, layout) => {
                let record = self.allocate(layout)?;
                values.iter().enumerate().try_for_each(|(index, &value)| {
                    self.set_field(record, owner, 8 * index, value)
                })?;
                Ok(Some(record))
            }
            Op::Load(Field { owner, offset, .. }) => {
                load(self.field(values[0], owner, offset as usize)?, 8)
            }
            Op::Store(Field { owner, offset, .. }) => {
                store(self.field(values[0], owner, offset as usize)?, 8)
            }
            Op::LoadGlobal(id) => load(global(id), 8),
            Op::StoreGlobal(id) => store(global(id), 8),
            Op::Length(owner) => Ok(Some(self.length(values[0], owner)?.into())),
            Op::SetLength(owner) => {
                store(self.field(values[0], owner, offset_of!(Array, length))?, 8)
            }
            Op::Grow(owner, element) => Ok(Some(self.grow(values[0], owner, element)?.into())),
            Op::LoadElement(access) => {
                load(self.element(access, values, instruction.place)?, access.stride.min(8))
            }
            Op::StoreElement(access) => {
                store(self.element(access, values, instruction.place)?, access.stride.min(8))
            }
            Op::CheckIndex => self
                .check_index(
                    values[0].into_int_value(),
                    values[1].into_int_value(),
                    instruction.place,
                )
                .map(|()| None),
            _ => {
                self.character(values[0].into_pointer_value(), values[1].into_int_value()).map(Some)
            }
        }
    }

    /// Runs `rare` if the condition holds and `usual` if not, and gives the value of the one that ran.
    pub fn either(
        &self,
        condition: IntValue<'c>,
        names: [&str; 3],
        rare: impl FnOnce() -> Emitted<BasicValueEnum<'c>>,
        usual: impl FnOnce() -> Emitted<BasicValueEnum<'c>>,
    ) -> Emitted<BasicValueEnum<'c>> {
        let (after, rare_block, usual_block) =
            (self.next_block(names[2]), self.next_block(names[0]), self.next_block(names[1]));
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

    /// Bumps the pool's cursor, and calls the runtime only when its run of free cells is used up.
    fn allocate(&self, layout: Layout) -> Emitted<BasicValueEnum<'c>> {
        let (module, pool) = (self.module, self.module.pool(layout));
        let cell = self.load_as(module.pointer(), pool, Region::Pool, "cell")?;
        let limit = self.load_as(
            module.pointer(),
            self.offset(pool, offset_of!(Pool, limit))?,
            Region::Pool,
            "limit",
        )?;
        let is_used_up = self.builder.build_int_compare(
            IntPredicate::EQ,
            cell.into_pointer_value(),
            limit.into_pointer_value(),
            "",
        )?;
        let refill = || {
            let effects = Op::Runtime(Routine::ArrayNew).effects();
            let allocate =
                module.routine("let_allocate", effects, &[Kind::Reference], &[Kind::Reference]);
            Ok(self
                .builder
                .build_call(allocate, &[pool.into()], "")?
                .try_as_basic_value()
                .unwrap_basic())
        };
        let bump = || {
            self.store(
                self.offset(cell.into_pointer_value(), layout.size as usize)?.into(),
                8,
                pool,
                Region::Pool,
            )
            .map(|()| cell)
        };
        self.either(is_used_up, ["refill", "bump", "allocated"], refill, bump)
    }

    /// Marks the card of an address as dirty, as `runtime::heap::cards::remember` does.
    fn write_barrier(&self, address: PointerValue<'c>) -> Emitted {
        let module = self.module;
        let bits = self.builder.build_ptr_to_int(address, module.word(), "")?;
        let number =
            self.builder.build_right_shift(bits, module.int(CARD_BITS.into()), false, "")?;
        let index = self.builder.build_and(number, module.int(CARD_COUNT as u64 - 1), "")?;
        let byte = module.context.i8_type();
        let card = self.index(byte, module.card_table(), index)?;
        self.store(byte.const_int(DIRTY.into(), false).into(), 1, card, Region::Cards)
    }

    fn grow(
        &self,
        array: BasicValueEnum<'c>,
        owner: Owner,
        element: Layout,
    ) -> Emitted<IntValue<'c>> {
        let (length, capacity) = (
            self.length(array, owner)?,
            self.count(array, owner, offset_of!(Array, capacity), "capacity")?,
        );
        let longer = self.builder.build_int_nsw_add(length, self.module.int(1), "")?;
        let (grown, full) = (self.next_block("grown"), self.next_block("full"));
        self.unlikely_branch(
            self.builder.build_int_compare(IntPredicate::EQ, length, capacity, "")?,
            full,
            grown,
        )?;
        self.builder.position_at_end(full);
        let layout = self.get(Operand::layout(element));
        self.build_routine_call(Routine::ArrayReserve, &[layout, array, longer.into()])?;
        self.builder.build_unconditional_branch(grown)?;
        self.builder.position_at_end(grown);
        self.set_field(array, owner, offset_of!(Array, length), longer.into())?;
        Ok(length)
    }
}
