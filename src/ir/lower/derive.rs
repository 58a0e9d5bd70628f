//! Equality, order, hashing and printing, written out for each type that needs them.
//!
//! Those of arrays, maps and sets are methods in the prelude. None of the calls here is a tail call,
//! so a value that contains itself ends in a stack overflow and not in an endless loop.

use super::exprs::one;
use super::operators::STR;
use super::{Key, Lowerer, Value};
use crate::ir::{BinaryOp, Comparison, Kind, Label, Op, Operand};
use crate::semantics::types::{Constructor, Type};
use crate::source::Span;

/// Each takes two values, of which the second is of the type in question.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    /// Two values, to a bool.
    Equal,
    /// Two values, to -1, 0 or 1; or 2 if they have no order.
    Compare,
    /// A hash and a value, to a hash.
    Hash,
    /// A text and a value, to a longer text.
    Show,
}

impl Operation {
    fn method(self) -> &'static str {
        ["_equal", "_compare", "_hash", "_show"][self as usize]
    }

    /// The types of its first operand and of its result.
    fn signature(self, ty: Type) -> (Type, Type) {
        [(ty, Type::BOOL), (ty, Type::INT), (Type::INT, Type::INT), (Type::STR, Type::STR)]
            [self as usize]
    }
}

impl Lowerer<'_> {
    pub(super) fn apply(
        &mut self,
        operation: Operation,
        ty: Type,
        a: &[Operand],
        b: &[Operand],
    ) -> Value {
        let (both, prelude) = ([a, b].concat(), self.analysis.typing.prelude);
        let mut arguments = [Value::from_slice(a), Value::from_slice(b)];
        let constructor = self.shapes.types.constructor(ty);
        let helper = match (operation, constructor) {
            (Operation::Show, Constructor::Int) => "_append_int",
            (Operation::Show, Constructor::Float) => "_append_float",
            (Operation::Show, Constructor::Bool) => "_show_bool",
            (Operation::Show, Constructor::Char) => "_show_char",
            (Operation::Show, Constructor::Str) => "_show_string",
            (Operation::Show, Constructor::Function) => return self.append_text(a, "<fn>"),
            (Operation::Equal, Constructor::Str) => "_equal_strings",
            (Operation::Compare, Constructor::Str) => "_compare_strings",
            (Operation::Compare, Constructor::Float) => "_compare_floats",
            (Operation::Hash, Constructor::Str) => "_hash_string",
            (_, Constructor::Int | Constructor::Float | Constructor::Bool | Constructor::Char) => {
                return one(self.on_scalars(operation, a[0], b[0]));
            }
            _ if [Constructor::Array, prelude.map, prelude.set].contains(&constructor) => {
                if matches!(operation, Operation::Hash | Operation::Show) {
                    arguments.reverse();
                }
                let caller = self.context.caller.replace(crate::ir::Place::NOWHERE);
                let result = self.call_method(ty, operation.method(), &arguments, Span::default());
                self.context.caller = caller;
                return result;
            }
            _ => {
                let (function, results) = (
                    self.function_for(Key::Derived(operation, ty)),
                    self.kinds(operation.signature(ty).1),
                );
                return self.out.words(
                    Op::Call,
                    &results,
                    &[&[Operand::Function(function)], &both[..]].concat(),
                );
            }
        };
        self.call_prelude(helper, &[], &arguments, Span::default())
    }

    fn on_scalars(&mut self, operation: Operation, a: Operand, mut b: Operand) -> Operand {
        match operation {
            Operation::Equal => self.out.compare(Comparison::Equal, a, b),
            Operation::Hash => {
                if self.out.function.kind(b) == Kind::Float {
                    // This turns -0.0 into 0.0, which it is equal to.
                    b = self.out.word(
                        Op::Binary(BinaryOp::FloatAdd),
                        Kind::Float,
                        &[b, Operand::Constant(Kind::Float, 0)],
                    );
                }
                let bits = self.out.bits(b);
                self.out.int(BinaryOp::Mix, a, bits)
            }
            _ => {
                let (a, b) = (self.out.bits(a), self.out.bits(b));
                let (above, below) = (
                    self.out.compare(Comparison::Greater, a, b),
                    self.out.compare(Comparison::Less, a, b),
                );
                let (above, below) = (self.out.bits(above), self.out.bits(below));
                self.out.int(BinaryOp::WrappingSubtract, above, below)
            }
        }
    }

    fn append_text(&mut self, text: &[Operand], more: &str) -> Value {
        let more = self.text(more);
        self.out.runtime("append", &STR, &[text, &more].concat())
    }

    /// The body of an operation on a tuple, a struct or an enum.
    pub(super) fn derived(&mut self, operation: Operation, ty: Type) {
        let (first, result) = operation.signature(ty);
        self.out.function.name = format!("{}[{}]", operation.method(), self.type_name(ty));
        self.out.function.results = self.kinds(result).to_vec();
        self.context.caller = Some(crate::ir::Place::NOWHERE);
        let (first, second) = (self.kinds(first), self.kinds(ty));
        let (mut a, b) = (self.out.parameters(&first), self.out.parameters(&second));

        let count = self.shapes.variant_count(ty);
        if count > 1 && operation != Operation::Show {
            let ours = if operation == Operation::Hash { a[0] } else { self.tag(ty, &a) };
            let theirs = self.tag(ty, &b);
            a = self.step(operation, Type::INT, &a, &[ours], &[theirs]);
        }
        let labels: Vec<Label> = (0..count).map(|_| self.out.label("variant")).collect();
        self.switch_on_variant(ty, &b, &labels);
        for (variant, label) in (0..).zip(labels) {
            self.out.begin(label);
            let result = if operation == Operation::Show {
                self.show_variant(ty, variant, &a, &b)
            } else {
                self.fold_fields(operation, ty, variant, &a, &b)
            };
            self.out.end(Op::Return, &result);
        }
    }

    /// Takes in one pair of parts: returns if they decide, and gives what to go on with if not.
    fn step(
        &mut self,
        operation: Operation,
        ty: Type,
        state: &[Operand],
        ours: &[Operand],
        theirs: &[Operand],
    ) -> Value {
        let outcome = self.apply(operation, ty, ours, theirs);
        if operation == Operation::Hash {
            return outcome;
        }
        let undecided =
            if operation == Operation::Equal { Operand::bool(true) } else { Operand::int(0) };
        let (decides, next) =
            (self.out.compare(Comparison::NotEqual, outcome[0], undecided), self.out.label("next"));
        self.out.require(decides, next);
        self.out.end(
            Op::Return,
            &if operation == Operation::Equal { one(Operand::bool(false)) } else { outcome },
        );
        self.out.begin(next);
        Value::from_slice(state)
    }

    fn fold_fields(
        &mut self,
        operation: Operation,
        ty: Type,
        variant: u32,
        a: &[Operand],
        b: &[Operand],
    ) -> Value {
        let mut state = Value::from_slice(a);
        for (index, &field) in self.shapes.fields(ty, variant).types.iter().enumerate() {
            let ours = if operation == Operation::Hash {
                state.clone()
            } else {
                self.field(ty, variant, a, index)
            };
            let theirs = self.field(ty, variant, b, index);
            state = self.step(operation, field, &state, &ours, &theirs);
        }
        match operation {
            Operation::Equal => one(Operand::bool(true)),
            Operation::Compare => one(Operand::int(0)),
            _ => state,
        }
    }

    fn show_variant(
        &mut self,
        ty: Type,
        variant: u32,
        text: &[Operand],
        value: &[Operand],
    ) -> Value {
        let (names, fields) = (&self.ast().names, self.shapes.fields(ty, variant));
        let data = match self.shapes.types.constructor(ty) {
            Constructor::Data(data) => Some(&self.ast().data[data]),
            _ => None,
        };
        let declared = data.map(|data| &data.variants[variant as usize]);
        let name = declared.map_or("", |variant| &names[variant.name.name]);
        if fields.types.is_empty() {
            let is_bare = data.is_some_and(|data| !data.is_struct);
            return self
                .append_text(text, &if is_bare { name.to_owned() } else { format!("{name}()") });
        }
        let mut text = Value::from_slice(text);
        for (index, &field) in fields.types.iter().enumerate() {
            let label = declared
                .and_then(|variant| variant.fields[index].name)
                .map(|ident| format!("{}: ", &names[ident.name]));
            let before = if index == 0 { format!("{name}(") } else { ", ".to_owned() }
                + &label.unwrap_or_default();
            let (before, part) =
                (self.append_text(&text, &before), self.field(ty, variant, value, index));
            text = self.apply(Operation::Show, field, &before, &part);
        }
        self.append_text(&text, ")")
    }
}
