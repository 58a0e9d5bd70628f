//! Array literals. The elements of one are given one by one, and it is made in the best of three ways.

use super::shapes::Packing;
use super::{Layouter, one};
use crate::ir::{Data, DataId, Operand, Routine};
use crate::lower::typed::{Atom, Local};

/// The constants of a longer literal are copied from a table.
const LONGEST_STORED: usize = 8;
/// A longer literal is never `Gathered`, since all its elements would be in registers at once.
const LONGEST_GATHERED: usize = 64;

/// A literal some of whose elements are still to come.
pub enum Literal {
    /// The array is there, and each element is stored as it comes.
    Stored,
    /// The array is a copy of this table. A constant goes into the table, and any other element is stored.
    FromTable(DataId),
    /// Nobody could tell the array from another, so it will be constant data if its elements are constants.
    Gathered { length: usize, elements: Vec<Vec<Operand>> },
}

impl Layouter<'_, '_> {
    pub(super) fn begin_literal(&mut self, local: Local, length: usize) {
        let ty = self.source.locals[local].ty;
        let count = Operand::int(length as i64);
        let literal =
            if self.shared.shapes.may_be_constant(ty) && (1..=LONGEST_GATHERED).contains(&length) {
                Literal::Gathered { length, elements: Vec::new() }
            } else if length > LONGEST_STORED {
                let bytes = table_of_zeros(&self.shared.shapes.elements(ty).packing, length);
                let description = format!("table({length})");
                let table = self.shared.program.data.push(Data { bytes, description });
                let array = self.new_array(Routine::ArrayFrom, ty, &[count, Operand::Data(table)]);
                self.set(local, one(array));
                Literal::FromTable(table)
            } else {
                let array = self.new_array(Routine::ArrayNew, ty, &[count]);
                self.set(local, one(array));
                Literal::Stored
            };
        self.literals.insert(local, literal);
    }

    pub(super) fn initialise(&mut self, local: Local, index: usize, value: &[Operand]) {
        let ty = self.source.locals[local].ty;
        match self.literals.get_mut(&local).expect("the literal has begun") {
            Literal::Gathered { length, elements } => {
                elements.push(value.to_vec());
                if elements.len() == *length {
                    let elements = std::mem::take(elements);
                    self.finish_gathered(local, &elements);
                }
            }
            &mut Literal::FromTable(table) if is_constant(value) => {
                let packing = &self.shared.shapes.elements(ty).packing;
                write_element(&mut self.shared.program.data[table].bytes, packing, index, value);
            }
            _ => {
                let array = self.get(Atom::Local(local))[0];
                self.store_element(ty, array, Operand::int(index as i64), value, None);
            }
        }
    }

    fn finish_gathered(&mut self, local: Local, elements: &[Vec<Operand>]) {
        let ty = self.source.locals[local].ty;
        let length = elements.len();
        if elements.iter().all(|value| is_constant(value)) {
            let packing = &self.shared.shapes.elements(ty).packing;
            let mut table = table_of_zeros(packing, length);
            for (index, value) in elements.iter().enumerate() {
                write_element(&mut table, packing, index, value);
            }
            let fixed_array = [&length.to_ne_bytes()[..], &table].concat();
            let array = self.constant_data(fixed_array, || format!("array({length})"));
            return self.set(local, one(array));
        }
        let array = self.new_array(Routine::ArrayNew, ty, &[Operand::int(length as i64)]);
        for (index, value) in elements.iter().enumerate() {
            self.store_element(ty, array, Operand::int(index as i64), value, None);
        }
        self.set(local, one(array));
    }
}

/// An address is not known yet, and so does not count.
fn is_constant(value: &[Operand]) -> bool {
    value.iter().all(|word| word.constant().is_some())
}

fn table_of_zeros(packing: &Packing, length: usize) -> Vec<u8> {
    vec![0; (length * packing.layout.size as usize).next_multiple_of(8)]
}

fn write_element(table: &mut [u8], packing: &Packing, index: usize, value: &[Operand]) {
    let stride = packing.layout.size as usize;
    for (&offset, word) in packing.offsets.iter().zip(value) {
        let bytes = word.constant().expect("the element is a constant").to_le_bytes();
        let width = stride.min(8);
        table[index * stride + offset as usize..][..width].copy_from_slice(&bytes[..width]);
    }
}
