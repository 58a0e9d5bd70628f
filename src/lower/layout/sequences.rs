//! Arrays and strings.

use super::shapes::{Elements, Word, owner};
use super::{Layouter, Value, one};
use crate::ir::{Comparison, Element, Kind, Op, Operand, Place, Routine};
use crate::runtime;
use crate::semantics::types::Type;
use crate::source::brief;

impl Elements {
    /// If an access is checked, that is done with its first word.
    fn access(&self, word: usize, check: Option<Place>) -> Element {
        Element {
            owner: self.packing.owner,
            is_fixed: self.is_fixed,
            stride: self.packing.layout.size,
            offset: self.packing.offsets[word],
            kind: self.packing.words[word].kind,
            is_checked: check.is_some() && word == 0,
        }
    }

    /// What stands for a routine of growable arrays.
    fn routine(&self, routine: Routine) -> Routine {
        match routine {
            _ if !self.is_fixed => routine,
            Routine::ArrayNew => Routine::FixedNew,
            Routine::ArrayOfZeros => Routine::FixedOfZeros,
            Routine::ArrayFrom => Routine::FixedFrom,
            Routine::ArrayMove => Routine::FixedMove,
            Routine::ArraySpread => Routine::FixedSpread,
            _ => unreachable!("any other makes an array growable"),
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
        match (ty, sequence[0]) {
            (Type::STR, _) => length_of_text(sequence),
            // A constant array starts with its length.
            (_, Operand::Data(array))
                if let Some(&length) = self.shared.program.data[array].bytes.first_chunk() =>
            {
                Operand::int(i64::from_ne_bytes(length))
            }
            _ => self.out.word(Op::Length(owner(ty)), Kind::Int, sequence),
        }
    }

    /// Calls a routine for an array of this type, with the layout of its elements and then the words.
    fn call_for_array(
        &mut self,
        routine: Routine,
        ty: Type,
        results: &[Word],
        words: &[Operand],
    ) -> Value {
        let elements = self.shared.shapes.elements(ty);
        let layout = Operand::layout(elements.packing.layout);
        self.out.runtime(elements.routine(routine), results, &[&[layout], words].concat())
    }

    pub(super) fn array_routine(&mut self, routine: Routine, ty: Type, words: &[Operand]) {
        self.call_for_array(routine, ty, &[], words);
    }

    pub(super) fn new_array(&mut self, routine: Routine, ty: Type, words: &[Operand]) -> Operand {
        self.call_for_array(routine, ty, &[Word::object(owner(ty))], words)[0]
    }

    /// Stores the first element, and has the runtime copy it. Zeros often cost nothing.
    pub(super) fn repeat(&mut self, ty: Type, length: Operand, value: &[Operand]) -> Operand {
        if value.iter().all(|word| word.constant() == Some(0)) {
            return self.new_array(Routine::ArrayOfZeros, ty, &[length]);
        }
        let array = self.new_array(Routine::ArrayNew, ty, &[length]);
        let elements = self.shared.shapes.elements(ty);
        let has_any = self.out.compare(Comparison::Greater, length, Operand::int(0));
        self.out.when(has_any, |out| {
            for (word, &operand) in value.iter().enumerate() {
                let store = Op::StoreElement(elements.access(word, None));
                out.effect(store, &[array, Operand::int(0), operand]);
            }
            out.runtime(
                elements.routine(Routine::ArraySpread),
                &[],
                &[Operand::layout(elements.packing.layout), array],
            );
        });
        array
    }

    pub(super) fn is_cheap_to_store(&mut self, ty: Type) -> Operand {
        const MOST_BYTES: u32 = 24;
        let layout = self.shared.shapes.elements(ty).packing.layout;
        Operand::bool(layout.references == 0 && layout.size <= MOST_BYTES)
    }

    pub(super) fn push(&mut self, ty: Type, array: Operand, value: &[Operand]) {
        let layout = self.shared.shapes.elements(ty).packing.layout;
        let index = self.out.word(Op::Grow(owner(ty), layout), Kind::Int, &[array]);
        self.store_element(ty, array, index, value, None);
    }

    pub(super) fn forget(&mut self, ty: Type, array: Operand, index: Operand) {
        let elements = self.shared.shapes.elements(ty);
        for word in 0..elements.packing.words.len() {
            if elements.packing.words[word].kind == Kind::Reference {
                let store = Op::StoreElement(elements.access(word, None));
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
        let elements = self.shared.shapes.elements(ty);
        if elements.packing.words.is_empty() {
            self.check_index(ty, sequence, index, check);
        }
        let mut value = Value::new();
        for (word, &result) in elements.packing.words.iter().enumerate() {
            let load = Op::LoadElement(elements.access(word, check));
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
        let elements = self.shared.shapes.elements(ty);
        if elements.packing.words.is_empty() {
            self.check_index(ty, &[array], index, check);
        }
        for (word, &operand) in value.iter().enumerate() {
            let store = Op::StoreElement(elements.access(word, check));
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
