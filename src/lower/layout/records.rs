//! Building tuples, structs and variants, and taking them apart, in whatever form they are held.

use std::ops::Range;

use super::shapes::{Form, Packing, Word, owner};
use super::{Layouter, Value, one};
use crate::ir::{BinaryOp, BlockId, Comparison, Field, Kind, Op, Operand, Terminator};
use crate::semantics::types::Type;

impl Packing {
    fn field(&self, word: usize) -> Field {
        Field { owner: self.owner, offset: self.offsets[word], kind: self.words[word].kind }
    }
}

/// What stands for a variant with no payload in a `Form::Boxed`.
fn small_number(variant: u32) -> Operand {
    Operand::Constant(Kind::Reference, u64::from(variant) + 1)
}

impl Layouter<'_, '_> {
    pub(super) fn new_record(
        &mut self,
        packing: &Packing,
        words: &[Operand],
        result: Word,
    ) -> Operand {
        let mut in_memory = Value::from_slice(words);
        for (&offset, &word) in packing.offsets.iter().zip(words) {
            in_memory[offset as usize / 8] = word;
        }
        self.out.word(Op::New(packing.owner, packing.layout), result, &in_memory)
    }

    pub(super) fn load_words(
        &mut self,
        packing: &Packing,
        record: Operand,
        words: Range<usize>,
    ) -> Value {
        let load =
            |word| self.out.word(Op::Load(packing.field(word)), packing.words[word], &[record]);
        words.map(load).collect()
    }

    pub(super) fn store_words(
        &mut self,
        packing: &Packing,
        record: Operand,
        first: usize,
        value: &[Operand],
    ) {
        for (word, &operand) in (first..).zip(value) {
            self.out.effect(Op::Store(packing.field(word)), &[record, operand]);
        }
    }

    /// A tuple, a struct or a variant, from the words of all its fields.
    pub(super) fn construct(&mut self, ty: Type, variant: u32, mut words: Value) -> Value {
        let shape = self.shared.shapes.of(ty);
        match &shape.form {
            Form::Nullable { empty, .. } if *empty == variant => return self.zeros(ty),
            Form::Plain | Form::Nullable { .. } => return words,
            Form::Tagged(slots) => {
                let mut value = self.zeros(ty);
                value[0] = Operand::Constant(Kind::Small, variant.into());
                for (&slot, word) in slots[variant as usize].iter().zip(words) {
                    value[slot] = word;
                }
                return value;
            }
            Form::Boxed { full } if *full != variant => return one(small_number(variant)),
            Form::BoxedTagged if words.is_empty() => {
                let record = u64::from(variant).to_ne_bytes().into();
                return one(self.constant_data(record, || format!("variant({variant})")));
            }
            Form::BoxedTagged => words.insert(0, Operand::int(variant.into())),
            Form::Record | Form::Boxed { .. } => {}
        }
        let fields = self.shared.shapes.fields(ty, variant);
        one(self.new_record(&fields.packing, &words, shape.words[0]))
    }

    /// One field of a value that is known to be of this variant.
    pub(super) fn field(
        &mut self,
        ty: Type,
        variant: u32,
        value: &[Operand],
        index: usize,
    ) -> Value {
        let fields = self.shared.shapes.fields(ty, variant);
        let words = fields.ranges[index].clone();
        match &self.shared.shapes.of(ty).form {
            Form::Plain | Form::Nullable { .. } => Value::from_slice(&value[words]),
            Form::Tagged(slots) => {
                slots[variant as usize][words].iter().map(|&slot| value[slot]).collect()
            }
            Form::Record | Form::Boxed { .. } | Form::BoxedTagged => {
                self.load_words(&fields.packing, value[0], words)
            }
        }
    }

    pub(super) fn set_field(&mut self, ty: Type, record: Operand, index: usize, value: &[Operand]) {
        let fields = self.shared.shapes.fields(ty, 0);
        self.store_words(&fields.packing, record, fields.ranges[index].start, value);
    }

    /// The number of a value's variant.
    pub(super) fn tag(&mut self, ty: Type, value: &[Operand]) -> Operand {
        match self.shared.shapes.of(ty).form {
            Form::Plain | Form::Record => Operand::int(0),
            Form::Tagged(_) => value[0],
            Form::BoxedTagged => {
                let field = Field { owner: owner(ty), offset: 0, kind: Kind::Int };
                self.out.word(Op::Load(field), Kind::Int, value)
            }
            Form::Nullable { .. } => {
                let is_second = self.is_variant(ty, value, 1);
                self.out.bits(is_second)
            }
            Form::Boxed { full } => {
                let tag = self.out.function.new_register(Kind::Int);
                let bits = self.out.bits(value[0]);
                let if_empty = self.out.int(BinaryOp::WrappingSubtract, bits, Operand::int(1));
                self.out.assign(&[tag], &[if_empty]);
                let is_full = self.is_variant(ty, value, full);
                self.out.when(is_full, |out| out.assign(&[tag], &[Operand::int(full.into())]));
                tag.into()
            }
        }
    }

    pub(super) fn is_variant(&mut self, ty: Type, value: &[Operand], variant: u32) -> Operand {
        use Comparison::{Equal, NotBelow, NotEqual};
        let shape = self.shared.shapes.of(ty);
        let count = self.shared.shapes.variant_count(ty);
        let (comparison, word, constant) = match shape.form {
            Form::Nullable { empty, word } => {
                let null = Operand::Constant(shape.words[word].kind, 0);
                (if variant == empty { Equal } else { NotEqual }, value[word], null)
            }
            Form::Boxed { full } if full != variant => (Equal, value[0], small_number(variant)),
            Form::Boxed { .. } if count == 2 => (NotEqual, value[0], small_number(1 - variant)),
            Form::Boxed { .. } => (NotBelow, value[0], small_number(count)),
            _ => (Equal, self.tag(ty, value), Operand::int(variant.into())),
        };
        self.out.compare(comparison, word, constant)
    }

    /// Jumps to the block of a value's variant.
    pub(super) fn switch_on_variant(&mut self, ty: Type, value: &[Operand], targets: &[BlockId]) {
        match *targets {
            [only] => self.out.jump(only),
            [first, second] => {
                let is_first = self.is_variant(ty, value, 0);
                self.out.branch(is_first, first, second);
            }
            _ => {
                let tag = self.tag(ty, value);
                let impossible = self.out.function.new_block("impossible");
                self.out.switch(tag, (0..).zip(targets.iter().copied()).collect(), impossible);
                self.out.begin(impossible);
                self.out.end(Terminator::Unreachable);
            }
        }
    }
}
