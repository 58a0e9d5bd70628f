//! Building tuples, structs and variants, and taking them apart, in whatever form they are held.

use std::ops::Range;

use super::shapes::{Form, Packing};
use super::{Lowerer, Value};
use crate::ir::{Comparison, Field, Kind, Label, Op, Operand, Owner, Switch};
use crate::semantics::types::Type;

pub(super) fn owner(ty: Type) -> Owner {
    ty.raw()
}

impl Lowerer<'_> {
    pub(super) fn new_record(
        &mut self,
        owner: Owner,
        packing: &Packing,
        words: &[Operand],
    ) -> Operand {
        let mut placed: Vec<_> = packing.offsets.iter().zip(words).collect();
        placed.sort_by_key(|word| word.0);
        let words: Value = placed.into_iter().map(|word| *word.1).collect();
        self.out.word(Op::New(owner, packing.layout), Kind::Reference, &words)
    }

    pub(super) fn load_words(
        &mut self,
        owner: Owner,
        packing: &Packing,
        record: Operand,
        words: Range<usize>,
    ) -> Value {
        words
            .map(|word| {
                self.out.word(
                    Op::Load(Field { owner, offset: packing.offsets[word] }),
                    packing.kinds[word],
                    &[record],
                )
            })
            .collect()
    }

    pub(super) fn store_words(
        &mut self,
        owner: Owner,
        packing: &Packing,
        record: Operand,
        first: usize,
        value: &[Operand],
    ) {
        for (&offset, &word) in packing.offsets[first..].iter().zip(value) {
            self.out.effect(Op::Store(Field { owner, offset }), &[record, word]);
        }
    }

    /// A tuple, a struct or a variant, from the words of all its fields.
    pub(super) fn construct(&mut self, ty: Type, variant: u32, words: Value) -> Value {
        let (shape, fields) = (self.shapes.of(ty), self.shapes.fields(ty, variant));
        let one = |word: Operand| [word].into_iter().collect();
        match &shape.form {
            Form::Nullable { empty, .. } if *empty == variant => self.zeros(ty),
            Form::Plain | Form::Nullable { .. } => words,
            Form::Tagged(slots) => {
                let mut value = self.zeros(ty);
                value[0] = Operand::Constant(Kind::Small, variant.into());
                slots[variant as usize]
                    .iter()
                    .zip(words)
                    .for_each(|(&slot, word)| value[slot] = word);
                value
            }
            Form::Boxed { full } if *full != variant => {
                one(Operand::Constant(Kind::Reference, u64::from(variant) + 1))
            }
            Form::Record | Form::Boxed { .. } => {
                one(self.new_record(owner(ty), &fields.packing, &words))
            }
            Form::BoxedTagged if words.is_empty() => one(self
                .constant_data(u64::from(variant).to_ne_bytes().into(), || {
                    format!("variant({variant})")
                })),
            Form::BoxedTagged => one(self.new_record(
                owner(ty),
                &fields.packing,
                &[&[Operand::int(variant.into())], &words[..]].concat(),
            )),
        }
    }

    /// One field of a value that is known to be of this variant.
    pub(super) fn field(
        &mut self,
        ty: Type,
        variant: u32,
        value: &[Operand],
        index: usize,
    ) -> Value {
        let fields = self.shapes.fields(ty, variant);
        let words = fields.starts[index]..fields.starts[index + 1];
        match &self.shapes.of(ty).form {
            Form::Plain | Form::Nullable { .. } => Value::from_slice(&value[words]),
            Form::Tagged(slots) => {
                slots[variant as usize][words].iter().map(|&slot| value[slot]).collect()
            }
            _ => self.load_words(owner(ty), &fields.packing, value[0], words),
        }
    }

    pub(super) fn set_field(&mut self, ty: Type, record: Operand, index: usize, value: &[Operand]) {
        let fields = self.shapes.fields(ty, 0);
        self.store_words(owner(ty), &fields.packing, record, fields.starts[index], value);
    }

    /// The number of a value's variant.
    pub(super) fn tag(&mut self, ty: Type, value: &[Operand]) -> Operand {
        match self.shapes.of(ty).form {
            Form::Plain | Form::Record => Operand::int(0),
            Form::Tagged(_) => value[0],
            Form::BoxedTagged => {
                self.out.word(Op::Load(Field { owner: owner(ty), offset: 0 }), Kind::Int, value)
            }
            Form::Nullable { .. } => {
                let is_second = self.is_variant(ty, value, 1);
                self.out.bits(is_second)
            }
            Form::Boxed { full } => {
                let (is_full, bits) = (self.is_variant(ty, value, full), self.out.bits(value[0]));
                let other =
                    self.out.int(crate::ir::BinaryOp::WrappingSubtract, bits, Operand::int(1));
                self.out.select(is_full, Operand::int(full.into()), other)
            }
        }
    }

    pub(super) fn is_variant(&mut self, ty: Type, value: &[Operand], variant: u32) -> Operand {
        let (shape, count) = (self.shapes.of(ty), self.shapes.variant_count(ty));
        let number = |number: u32| Operand::Constant(Kind::Reference, u64::from(number) + 1);
        let (comparison, word, constant) = match shape.form {
            Form::Nullable { empty, word } => {
                let comparison =
                    if variant == empty { Comparison::Equal } else { Comparison::NotEqual };
                (comparison, value[word], Operand::Constant(shape.words[word], 0))
            }
            Form::Boxed { full } if full != variant => {
                (Comparison::Equal, value[0], number(variant))
            }
            Form::Boxed { .. } if count == 2 => {
                (Comparison::NotEqual, value[0], number(1 - variant))
            }
            Form::Boxed { .. } => (Comparison::NotBelow, value[0], number(count)),
            _ => (Comparison::Equal, self.tag(ty, value), Operand::int(variant.into())),
        };
        self.out.compare(comparison, word, constant)
    }

    /// Jumps to the label of a value's variant.
    pub(super) fn switch_on_variant(&mut self, ty: Type, value: &[Operand], targets: &[Label]) {
        match *targets {
            [only] => self.out.jump(only),
            [first, second] => {
                let is_first = self.is_variant(ty, value, 0);
                self.out.branch(is_first, first, second);
            }
            _ => {
                let (tag, cases) =
                    (self.tag(ty, value), (0..).zip(targets.iter().copied()).collect());
                let default = self.out.label("impossible");
                self.out.end(Op::Switch(Box::new(Switch { cases, default })), &[tag]);
                self.out.begin(default);
                self.out.end(Op::Unreachable, &[]);
            }
        }
    }
}
