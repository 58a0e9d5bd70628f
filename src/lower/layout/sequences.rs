//! Arrays and strings.

use super::shapes::{Packing, Word, owner};
use super::{Layouter, Value, one};
use crate::ir::{Comparison, Data, Element, Kind, Op, Operand, Place, Routine};
use crate::lower::typed::{Atom, Local};
use crate::runtime;
use crate::semantics::types::Type;
use crate::source::brief;

/// The constants of a longer array literal are copied from a table.
const LONGEST_STORED: usize = 8;

impl Packing {
    /// If an access is checked, that is done with its first word.
    fn access(&self, word: usize, check: Option<Place>) -> Element {
        Element {
            owner: self.owner,
            stride: self.layout.size,
            offset: self.offsets[word],
            kind: self.words[word].kind,
            is_checked: check.is_some() && word == 0,
        }
    }
}

impl Layouter<'_, '_> {
    pub(super) fn text(&mut self, text: &str) -> Value {
        let description = || format!("{:?}", brief(text, 40));
        let buffer = self.constant_data(runtime::text::literal(text), description);
        [buffer, Operand::int(text.chars().count() as i64)].into()
    }

    /// `words` are those of two strings.
    pub(super) fn append(&mut self, words: &[Operand]) -> Value {
        let (a, b) = words.split_at(2);
        let is_empty = |text: &[Operand]| length_of_text(text) == Operand::int(0);
        match (is_empty(a), is_empty(b)) {
            (true, _) => b.into(),
            (_, true) => a.into(),
            _ => self.routine(Routine::Append, Type::STR, words),
        }
    }

    pub(super) fn length(&mut self, ty: Type, sequence: &[Operand]) -> Operand {
        match ty {
            Type::STR => length_of_text(sequence),
            _ => self.out.word(Op::Length(owner(ty)), Kind::Int, sequence),
        }
    }

    fn layout_of(&mut self, array: Type) -> Operand {
        Operand::layout(self.shared.shapes.elements(array).layout)
    }

    pub(super) fn array_routine(&mut self, routine: Routine, ty: Type, words: &[Operand]) {
        let layout = self.layout_of(ty);
        self.out.runtime(routine, &[], &[&[layout], words].concat());
    }

    pub(super) fn new_array(&mut self, routine: Routine, ty: Type, length: Operand) -> Operand {
        let operands = [self.layout_of(ty), length];
        self.out.word(Op::Runtime(routine), Word::object(owner(ty)), &operands)
    }

    pub(super) fn array_literal(
        &mut self,
        local: Option<Local>,
        ty: Type,
        length: usize,
    ) -> Operand {
        let count = Operand::int(length as i64);
        let Some(local) = local.filter(|_| length > LONGEST_STORED) else {
            return self.new_array(Routine::ArrayNew, ty, count);
        };
        let stride = self.shared.shapes.elements(ty).layout.size as usize;
        let bytes = vec![0; (length * stride).next_multiple_of(8)];
        let table =
            self.shared.program.data.push(Data { bytes, description: format!("table({length})") });
        self.tables.insert(local, table);
        let operands = [self.layout_of(ty), count, Operand::Data(table)];
        self.out.word(Op::Runtime(Routine::ArrayFrom), Word::object(owner(ty)), &operands)
    }

    /// `words` are the literal's, and then those of its element.
    pub(super) fn initialise(&mut self, literal: Atom, index: usize, words: &[Operand]) {
        let ty = self.source.type_of(literal);
        let table = literal.local().and_then(|local| self.tables.get(&local));
        let constants: Option<Vec<u64>> = words[1..].iter().map(|word| word.constant()).collect();
        let (Some(&table), Some(constants)) = (table, constants) else {
            return self.store_element(ty, words[0], Operand::int(index as i64), &words[1..], None);
        };
        let packing = self.shared.shapes.elements(ty);
        let stride = packing.layout.size as usize;
        let element = &mut self.shared.program.data[table].bytes[index * stride..];
        for (&offset, constant) in packing.offsets.iter().zip(constants) {
            let bytes = &constant.to_le_bytes()[..stride.min(8)];
            element[offset as usize..][..bytes.len()].copy_from_slice(bytes);
        }
    }

    /// Stores the first element, and has the runtime copy it. Zeros often cost nothing.
    pub(super) fn repeat(&mut self, ty: Type, length: Operand, value: &[Operand]) -> Operand {
        if value.iter().all(|word| word.constant() == Some(0)) {
            return self.new_array(Routine::ArrayOfZeros, ty, length);
        }
        let array = self.new_array(Routine::ArrayNew, ty, length);
        let packing = self.shared.shapes.elements(ty);
        let has_any = self.out.compare(Comparison::Greater, length, Operand::int(0));
        self.out.when(has_any, |out| {
            for (word, &operand) in value.iter().enumerate() {
                let store = Op::StoreElement(packing.access(word, None));
                out.effect(store, &[array, Operand::int(0), operand]);
            }
            out.runtime(Routine::ArraySpread, &[], &[Operand::layout(packing.layout), array]);
        });
        array
    }

    pub(super) fn push(&mut self, ty: Type, array: Operand, value: &[Operand]) {
        let layout = self.shared.shapes.elements(ty).layout;
        let index = self.out.word(Op::Grow(owner(ty), layout), Kind::Int, &[array]);
        self.store_element(ty, array, index, value, None);
    }

    pub(super) fn forget(&mut self, ty: Type, array: Operand, index: Operand) {
        let packing = self.shared.shapes.elements(ty);
        for word in 0..packing.words.len() {
            if packing.words[word].kind == Kind::Reference {
                let store = Op::StoreElement(packing.access(word, None));
                self.out.effect(store, &[array, index, Operand::NULL]);
            }
        }
    }

    /// `words` are those of an array or a string, and then the index.
    pub(super) fn load_element(&mut self, ty: Type, words: &[Operand]) -> Value {
        let (&index, sequence) = words.split_last().expect("there is an index");
        let check = self.check();
        if ty == Type::STR {
            self.check_index(ty, sequence, index, check);
            return one(self.out.word(Op::CharacterAt, Kind::Small, &[sequence[0], index]));
        }
        let packing = self.shared.shapes.elements(ty);
        if packing.words.is_empty() {
            self.check_index(ty, sequence, index, check);
        }
        let mut value = Value::new();
        for (word, &result) in packing.words.iter().enumerate() {
            let load = Op::LoadElement(packing.access(word, check));
            value.extend(self.out.checked(load, &[result], words, check.unwrap_or(Place::NOWHERE)));
        }
        value
    }

    pub(super) fn store_element(
        &mut self,
        ty: Type,
        array: Operand,
        index: Operand,
        value: &[Operand],
        check: Option<Place>,
    ) {
        let packing = self.shared.shapes.elements(ty);
        if packing.words.is_empty() {
            self.check_index(ty, &[array], index, check);
        }
        for (word, &operand) in value.iter().enumerate() {
            let store = Op::StoreElement(packing.access(word, check));
            self.out.checked(store, &[], &[array, index, operand], check.unwrap_or(Place::NOWHERE));
        }
    }

    /// For a character, and for an element that has no word to be checked with.
    fn check_index(
        &mut self,
        ty: Type,
        sequence: &[Operand],
        index: Operand,
        check: Option<Place>,
    ) {
        if let Some(place) = check {
            let length = self.length(ty, sequence);
            self.out.checked(Op::CheckIndex, &[], &[index, length], place);
        }
    }
}

/// A string's second word.
fn length_of_text(text: &[Operand]) -> Operand {
    text[1]
}
