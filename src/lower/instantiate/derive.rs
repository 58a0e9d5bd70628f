//! Equality, order, hashing and printing, written out for a tuple, a struct or an enum.
//!
//! None of the calls here is a tail call, so a value that contains itself ends in a stack overflow and
//! not in an endless loop.

use super::overloads::{append_text, name_of};
use crate::ir::{Comparison, Place};
use crate::lower::typed::{Atom, Builder, Derived, Function, Op};
use crate::semantics::Analysis;
use crate::semantics::types::{Constructor, Type, Types};

pub fn function(analysis: &Analysis, types: &mut Types, operation: Derived, ty: Type) -> Function {
    let name = format!("{}[{}]", name_of(operation), types.show(ty, &analysis.ast, &[]));
    let mut out = Builder::new(analysis, types, Function::new(name, operation.result()));
    out.function.caller = Some(Place::NOWHERE);
    let first = out.parameter(match operation {
        Derived::Equal | Derived::Compare => ty,
        Derived::Hash | Derived::Show => operation.result(),
    });
    let value = out.parameter(ty);
    let mut writer = Writer { out, operation, ty, value };
    writer.body(first);
    writer.out.function
}

struct Writer<'a> {
    out: Builder<'a>,
    operation: Derived,
    ty: Type,
    /// The second parameter. The first is the other value, the hash so far, or the text so far.
    value: Atom,
}

impl Writer<'_> {
    fn body(&mut self, mut first: Atom) {
        let count = self.out.analysis.variant_count(self.out.types, self.ty);
        if count > 1 {
            first = self.take_in_tag(first);
        }
        let labels = Vec::from_iter((0..count).map(|_| self.out.label("variant")));
        self.out.end(Op::SwitchVariant(labels[..].into()), &[self.value]);
        for (variant, label) in (0..).zip(labels) {
            self.out.begin(label);
            let result = match self.operation {
                Derived::Equal | Derived::Compare => self.compare_fields(variant, first),
                Derived::Hash => self.hash_fields(variant, first),
                Derived::Show => self.show_variant(variant, first),
            };
            self.out.end(Op::Return, &[result]);
        }
    }

    /// Gives what takes the place of the first parameter from here on.
    fn take_in_tag(&mut self, first: Atom) -> Atom {
        if self.operation == Derived::Show {
            return first;
        }
        let tag = self.out.value(Op::Tag, Type::INT, &[self.value]);
        if self.operation == Derived::Hash {
            return self.out.derived(Derived::Hash, first, tag);
        }
        let other_tag = self.out.value(Op::Tag, Type::INT, &[first]);
        self.return_if_they_differ(other_tag, tag);
        first
    }

    /// The result for two values that are alike.
    fn undecided(&self) -> Atom {
        if self.operation == Derived::Equal { Atom::Bool(true) } else { Atom::Int(0) }
    }

    fn return_if_they_differ(&mut self, a: Atom, b: Atom) {
        let outcome = self.out.derived(self.operation, a, b);
        let next = self.out.label("next");
        let differ = self.out.label("differ");
        let (are_alike, result) = match self.operation {
            Derived::Equal => (outcome, Atom::Bool(false)),
            _ => (self.out.compare(Comparison::Equal, outcome, self.undecided()), outcome),
        };
        self.out.branch(are_alike, next, differ);
        self.out.begin(differ);
        self.out.end(Op::Return, &[result]);
        self.out.begin(next);
    }

    fn field_types(&mut self, variant: u32) -> Vec<(usize, Type)> {
        let types = self.out.analysis.field_types(self.out.types, self.ty, variant);
        types.into_iter().enumerate().collect()
    }

    fn compare_fields(&mut self, variant: u32, other: Atom) -> Atom {
        for (index, ty) in self.field_types(variant) {
            let a = self.out.value(Op::Field { variant, index }, ty, &[other]);
            let b = self.out.value(Op::Field { variant, index }, ty, &[self.value]);
            self.return_if_they_differ(a, b);
        }
        self.undecided()
    }

    fn hash_fields(&mut self, variant: u32, mut hash: Atom) -> Atom {
        for (index, ty) in self.field_types(variant) {
            let field = self.out.value(Op::Field { variant, index }, ty, &[self.value]);
            hash = self.out.derived(Derived::Hash, hash, field);
        }
        hash
    }

    fn show_variant(&mut self, variant: u32, mut text: Atom) -> Atom {
        let ast = &self.out.analysis.ast;
        let data = match self.out.types.constructor(self.ty) {
            Constructor::Data(data) => Some(&ast.data[data]),
            _ => None,
        };
        let declared = data.map(|data| &data.variants[variant as usize]);
        let name = declared.map_or("", |variant| &ast.names[variant.name.name]);
        let fields = self.field_types(variant);
        if fields.is_empty() {
            let brackets = if data.is_some_and(|data| !data.is_struct) { "" } else { "()" };
            return append_text(&mut self.out, text, &format!("{name}{brackets}"));
        }
        for (index, ty) in fields {
            let mut before = if index == 0 { format!("{name}(") } else { ", ".to_owned() };
            if let Some(label) = declared.and_then(|variant| variant.fields[index].name) {
                before += &format!("{}: ", &ast.names[label.name]);
            }
            text = append_text(&mut self.out, text, &before);
            let field = self.out.value(Op::Field { variant, index }, ty, &[self.value]);
            text = self.out.derived(Derived::Show, text, field);
        }
        append_text(&mut self.out, text, ")")
    }
}
