//! The parts of the collector that are compiled into the program: bump allocation and the write
//! barrier. `runtime/heap/mod.rs` explains both.

use std::mem::offset_of;

use inkwell::IntPredicate;
use inkwell::values::{BasicValueEnum, PointerValue};

use super::function::FunctionEmitter;
use super::memory::{Region, WORD};
use super::module::{Emitted, ModuleEmitter};
use crate::ir::{Kind, Op, Operand, Routine};
use crate::runtime::heap::cards::{CARD_BITS, CARD_COUNT, DIRTY};
use crate::runtime::heap::{Layout, Pool};

impl<'c> FunctionEmitter<'_, 'c> {
    /// Bumps the pool's cursor, and calls the runtime only when its run of free cells is used up.
    pub fn allocate(&self, layout: Layout) -> Emitted<BasicValueEnum<'c>> {
        let module = self.module;
        let pool = module.pool(layout);
        let read = |offset: usize, name: &str| -> Emitted<PointerValue<'c>> {
            let address = self.offset(pool, offset)?;
            Ok(self.load_as(module.pointer(), address, Region::Pool, name)?.into_pointer_value())
        };
        let cell = read(offset_of!(Pool, cursor), "cell")?;
        let limit = read(offset_of!(Pool, limit), "limit")?;
        let is_used_up = self.builder.build_int_compare(IntPredicate::EQ, cell, limit, "")?;

        let refill = || {
            let effects = Op::Runtime(Routine::ArrayNew).effects();
            let allocate =
                module.routine("let_allocate", effects, &[Kind::Reference], &[Kind::Reference]);
            let call = self.builder.build_call(allocate, &[pool.into()], "")?;
            Ok(call.try_as_basic_value().unwrap_basic())
        };
        let bump = || {
            let next = self.offset(cell, layout.size as usize)?;
            let cursor = self.offset(pool, offset_of!(Pool, cursor))?;
            self.store(next.into(), WORD, cursor, Region::Pool)?;
            Ok(cell.into())
        };
        self.either(is_used_up, ["refill", "bump", "allocated"], refill, bump)
    }

    /// Marks the card of an address as dirty, as `runtime::heap::cards::remember` does.
    pub fn write_barrier(&self, address: PointerValue<'c>) -> Emitted {
        let module = self.module;
        let bits = self.builder.build_ptr_to_int(address, module.word(), "")?;
        let number =
            self.builder.build_right_shift(bits, module.int(CARD_BITS.into()), false, "")?;
        let index = self.builder.build_and(number, module.int(CARD_COUNT as u64 - 1), "")?;
        let byte = module.context.i8_type();
        let card = self.index(byte, module.card_table(), index)?;
        self.store(byte.const_int(DIRTY.into(), false).into(), 1, card, Region::Cards)
    }
}

impl<'c> ModuleEmitter<'_, 'c> {
    fn card_table(&self) -> PointerValue<'c> {
        self.runtime_global("let_cards", self.context.i8_type().array_type(CARD_COUNT as u32))
    }

    /// The pool of free cells for a layout, which starts empty.
    fn pool(&self, layout: Layout) -> PointerValue<'c> {
        *self.pools.borrow_mut().entry(layout).or_insert_with(|| {
            let mut words = [self.int(0); size_of::<Pool>() / WORD as usize];
            let packed = Operand::layout(layout).constant().expect("it is a constant");
            words[offset_of!(Pool, layout) / WORD as usize] = self.int(packed);
            let name = format!("pool.{}.{}", layout.size, layout.references);
            self.define(&name, &self.word().const_array(&words), false).as_pointer_value()
        })
    }
}
