//! The words of each local.
//!
//! A local that is assigned once is only a name for its words, so a small tuple costs no instruction. Any
//! other local gets registers that are assigned several times, which SSA construction then sees to.

use index_vec::{IndexVec, index_vec};

use super::builder::{Registers, operands};
use super::shapes::Word;
use super::{Layouter, Value, environments, one};
use crate::ir::{Kind, Operand};
use crate::lower::typed::{Atom, Local, Storage};

/// Where a local's value is.
#[derive(Clone)]
pub enum Home {
    /// Its one assignment is still to come.
    Pending,
    Fixed(Value),
    Mutable(Registers),
}

impl Layouter<'_, '_> {
    pub(super) fn find_mutable_locals(&mut self) {
        let mut assignments: IndexVec<Local, usize> = index_vec![0; self.homes.len()];
        for local in self.source.code.iter().filter_map(|statement| statement.result) {
            assignments[local] += 1;
            if assignments[local] == 2 {
                let words = self.words_of(local);
                let registers = self.out.registers(&words);
                self.name(local, &operands(&registers));
                self.homes[local] = Home::Mutable(registers);
            }
        }
    }

    pub(super) fn words_of(&mut self, local: Local) -> Vec<Word> {
        let info = &self.source.locals[local];
        match info.storage {
            Storage::Value => self.shared.shapes.of(info.ty).words.clone(),
            Storage::Cell => vec![environments::cell_reference()],
            Storage::Environment => vec![Kind::Reference.into()],
        }
    }

    pub(super) fn get(&mut self, atom: Atom) -> Value {
        let local = match atom {
            Atom::Local(local) => local,
            Atom::Unit => return Value::new(),
            Atom::Int(value) => return one(Operand::int(value)),
            Atom::Float(value) => return one(Operand::Constant(Kind::Float, value.to_bits())),
            Atom::Bool(value) => return one(Operand::bool(value)),
            Atom::Char(value) => return one(Operand::Constant(Kind::Small, value.into())),
        };
        match &self.homes[local] {
            Home::Pending => unreachable!("a local is assigned before it is read"),
            Home::Fixed(value) => value.clone(),
            Home::Mutable(registers) => operands(registers),
        }
    }

    /// The words of several atoms, one after the other.
    pub(super) fn get_all(&mut self, atoms: &[Atom]) -> Value {
        atoms.iter().flat_map(|&atom| self.get(atom)).collect()
    }

    /// The words of an atom as they are now, which stay the same when it is assigned again.
    pub(super) fn snapshot(&mut self, atom: Atom) -> Value {
        let value = self.get(atom);
        match atom {
            Atom::Local(local) if matches!(self.homes[local], Home::Mutable(_)) => {
                let words = self.words_of(local);
                let copies = self.out.registers(&words);
                self.out.assign(&copies, &value);
                operands(&copies)
            }
            _ => value,
        }
    }

    pub(super) fn set(&mut self, local: Local, value: Value) {
        if let Home::Mutable(registers) = &self.homes[local] {
            return self.out.assign(registers, &value);
        }
        self.name(local, &value);
        self.homes[local] = Home::Fixed(value);
    }

    fn name(&mut self, local: Local, value: &[Operand]) {
        for register in value.iter().filter_map(|word| word.register()) {
            let name = &mut self.out.function.registers[register].name;
            if name.is_none() {
                name.clone_from(&self.source.locals[local].name);
            }
        }
    }
}
