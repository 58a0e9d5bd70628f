//! The environments of closures, and the cells of the variables that they share. Both are records.

use super::shapes::{Fields, Packing, Word, owner};
use super::{Layouter, Value, one};
use crate::ir::{Kind, Operand};
use crate::lower::typed::{Atom, Local};
use crate::semantics::types::Type;

/// These have no type of the language, so they borrow two types that no object has.
const CELL: Type = Type::ERROR;
const ENVIRONMENT: Type = Type::UNIT;

/// What a local holds if its value is in a cell.
pub fn cell_reference() -> Word {
    Word::object(owner(CELL))
}

impl Layouter<'_, '_> {
    pub(super) fn environment_of(&mut self, locals: &[Local]) -> Fields {
        let mut words = Vec::new();
        let mut ranges = Vec::new();
        for &local in locals {
            let start = words.len();
            words.extend(self.words_of(local));
            ranges.push(start..words.len());
        }
        Fields { ranges, packing: Packing::record(owner(ENVIRONMENT), words) }
    }

    /// An environment that holds just one reference is that reference.
    pub(super) fn new_environment(&mut self, atoms: &[Atom], words: &[Operand]) -> Operand {
        let locals = atoms.iter().map(|atom| atom.local().expect("no constant is stored"));
        let packing = self.environment_of(&Vec::from_iter(locals)).packing;
        match packing.words[..] {
            [] => Operand::NULL,
            [Word { kind: Kind::Reference, .. }] => words[0],
            _ => self.new_record(&packing, words, Kind::Reference.into()),
        }
    }

    /// The value at a position in this function's own environment.
    pub(super) fn captured(&mut self, environment: Operand, position: usize) -> Value {
        let fields = self.environment.clone().expect("only a closure captures");
        let words = fields.ranges[position].clone();
        match fields.packing.words[..] {
            [Word { kind: Kind::Reference, .. }] if !words.is_empty() => one(environment),
            _ => self.load_words(&fields.packing, environment, words),
        }
    }

    fn cell_for(&mut self, ty: Type) -> Packing {
        Packing::record(owner(CELL), self.shared.shapes.of(ty).words.clone())
    }

    pub(super) fn new_cell(&mut self, ty: Type, value: &[Operand]) -> Operand {
        let packing = self.cell_for(ty);
        self.new_record(&packing, value, cell_reference())
    }

    pub(super) fn load_cell(&mut self, ty: Type, cell: Operand) -> Value {
        let packing = self.cell_for(ty);
        self.load_words(&packing, cell, 0..packing.words.len())
    }

    pub(super) fn store_cell(&mut self, ty: Type, cell: Operand, value: &[Operand]) {
        let packing = self.cell_for(ty);
        self.store_words(&packing, cell, 0, value);
    }
}
