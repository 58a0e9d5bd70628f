//! Arrays, maps and the characters of strings: literals, comprehensions, elements and slices.

use super::exprs::one;
use super::values::owner;
use super::{Lowerer, Value};
use crate::ir::{Data, Element, Kind, Op, Operand, Place};
use crate::semantics::Meaning;
use crate::semantics::types::{Constructor, Type};
use crate::source::Span;
use crate::syntax::ast::{ExprId, ExprKind};

/// The constants of a longer array literal are copied from a table.
const LONGEST_STORED: usize = 8;

impl Lowerer<'_> {
    pub(super) fn access(&mut self, array: Type, word: usize, is_checked: bool) -> Element {
        let packing = self.shapes.elements(array);
        Element {
            owner: owner(array),
            stride: packing.layout.size,
            offset: packing.offsets[word],
            is_checked,
        }
    }

    pub(super) fn length(&mut self, ty: Type, array: Operand) -> Operand {
        self.out.word(Op::Length(owner(ty)), Kind::Int, &[array])
    }

    pub(super) fn new_array(&mut self, ty: Type, length: Operand) -> Operand {
        let layout = Operand::layout(self.shapes.elements(ty).layout);
        self.out.runtime("array_new", &[Kind::Reference], &[layout, length])[0]
    }

    /// An element of no words has no load or store that could check its index.
    fn check_if_wordless(
        &mut self,
        ty: Type,
        array: Operand,
        index: Operand,
        check: Option<Place>,
    ) {
        if let Some(place) = check.filter(|_| self.shapes.elements(ty).kinds.is_empty()) {
            let length = self.length(ty, array);
            self.out.push(Op::CheckIndex, &[], &[index, length], place);
        }
    }

    pub(super) fn load_element(
        &mut self,
        ty: Type,
        array: Operand,
        index: Operand,
        check: Option<Place>,
    ) -> Value {
        self.check_if_wordless(ty, array, index, check);
        let packing = self.shapes.elements(ty);
        let load = |(word, &kind): (usize, &Kind)| {
            let access = self.access(ty, word, check.is_some() && word == 0);
            self.out.checked(
                Op::LoadElement(access),
                kind,
                &[array, index],
                check.unwrap_or(Place::NOWHERE),
            )
        };
        packing.kinds.iter().enumerate().map(load).collect()
    }

    fn store_element(
        &mut self,
        ty: Type,
        array: Operand,
        index: Operand,
        value: &[Operand],
        check: Option<Place>,
    ) {
        self.check_if_wordless(ty, array, index, check);
        for (word, &operand) in value.iter().enumerate().take(self.shapes.elements(ty).kinds.len())
        {
            let access = self.access(ty, word, check.is_some() && word == 0);
            self.out.push(
                Op::StoreElement(access),
                &[],
                &[array, index, operand],
                check.unwrap_or(Place::NOWHERE),
            );
        }
    }

    pub(super) fn push(&mut self, ty: Type, array: Operand, value: &[Operand]) {
        let layout = self.shapes.elements(ty).layout;
        let index = self.out.word(Op::Grow(owner(ty), layout), Kind::Int, &[array]);
        self.store_element(ty, array, index, value, None);
    }

    pub(super) fn read_element(
        &mut self,
        ty: Type,
        collection: &Value,
        index: &Value,
        at: Span,
    ) -> Value {
        match self.shapes.types.constructor(ty) {
            Constructor::Array => {
                let check = self.check_at(at);
                self.load_element(ty, collection[0], index[0], check)
            }
            Constructor::Str => {
                if let Some(place) = self.check_at(at) {
                    self.out.push(Op::CheckIndex, &[], &[index[0], collection[1]], place);
                }
                one(self.out.word(Op::CharacterAt, Kind::Small, &[collection[0], index[0]]))
            }
            _ => self.call_method(ty, "_read", &[collection.clone(), index.clone()], at),
        }
    }

    pub(super) fn write_element(
        &mut self,
        ty: Type,
        collection: Operand,
        index: Value,
        value: Value,
        at: Span,
    ) {
        if self.shapes.types.constructor(ty) == Constructor::Array {
            let check = self.check_at(at);
            self.store_element(ty, collection, index[0], &value, check);
        } else {
            self.call_method(ty, "_write", &[one(collection), index, value], at);
        }
    }

    pub(super) fn slice(
        &mut self,
        base: ExprId,
        from: Option<ExprId>,
        to: Option<ExprId>,
        at: Span,
    ) -> Value {
        let (ty, whole) = (self.type_of(base), self.expr(base));
        let from = from.map_or(Operand::int(0), |from| self.word(from));
        let to = match to {
            Some(to) => self.word(to),
            None if ty == Type::STR => whole[1],
            None => self.length(ty, whole[0]),
        };
        self.call_method(ty, "_slice", &[whole, one(from), one(to)], at.to(self.out.span))
    }

    pub(super) fn array_literal(&mut self, ty: Type, elements: &[ExprId]) -> Operand {
        let (packing, length) = (self.shapes.elements(ty), Operand::int(elements.len() as i64));
        let stride = packing.layout.size as usize;
        let table = (elements.len() > LONGEST_STORED).then(|| {
            let bytes = vec![0; (elements.len() * stride).next_multiple_of(8)];
            self.program
                .data
                .push(Data { bytes, description: format!("table({})", elements.len()) })
        });
        let array = match table {
            Some(table) => self.out.runtime(
                "array_from",
                &[Kind::Reference],
                &[Operand::layout(packing.layout), length, Operand::Data(table)],
            )[0],
            None => self.new_array(ty, length),
        };
        for (index, &element) in elements.iter().enumerate() {
            let value = self.expr(element);
            match (table, value.iter().map(|word| word.constant()).collect::<Option<Vec<u64>>>()) {
                (Some(table), Some(words)) => {
                    for (&offset, word) in packing.offsets.iter().zip(words) {
                        let bytes = &word.to_le_bytes()[..stride.min(8)];
                        self.program.data[table].bytes[index * stride + offset as usize..]
                            [..bytes.len()]
                            .copy_from_slice(bytes);
                    }
                }
                _ => self.store_element(ty, array, Operand::int(index as i64), &value, None),
            }
        }
        array
    }

    /// Whether evaluating an expression again would only give the same value again.
    fn is_inert(&self, id: ExprId) -> bool {
        match self.ast().exprs[id].kind {
            ExprKind::Literal(_) => true,
            ExprKind::Tuple(ref parts) => parts.iter().all(|&part| self.is_inert(part)),
            _ => self.analysis.names.exprs[id] != Meaning::None,
        }
    }

    pub(super) fn repeat(
        &mut self,
        ty: Type,
        element: ExprId,
        count: ExprId,
        span: Span,
    ) -> Operand {
        let count = self.word(count);
        if count.constant().is_none_or(|count| (count as i64) < 0) && self.check_at(span).is_some()
        {
            self.call_prelude("_check_length", &[], &[one(count)], span);
        }
        let array = self.new_array(ty, count);
        if !self.is_inert(element) {
            let done = self.out.label("filled");
            self.count_up(Operand::int(0), count, done, |this, index, _| {
                let value = this.expr(element);
                this.store_element(ty, array, index, &value, None);
            });
            return array;
        }
        let value = self.expr(element);
        if value.iter().any(|word| word.constant() != Some(0)) {
            let (done, has_any) = (
                self.out.label("filled"),
                self.out.compare(crate::ir::Comparison::Greater, count, Operand::int(0)),
            );
            self.out.require(has_any, done);
            self.store_element(ty, array, Operand::int(0), &value, None);
            self.out.runtime(
                "array_spread",
                &[],
                &[Operand::layout(self.shapes.elements(ty).layout), array],
            );
            self.out.begin(done);
        }
        array
    }

    pub(super) fn map_literal(&mut self, ty: Type, pairs: &[(ExprId, ExprId)]) -> Operand {
        let types = self.shapes.types.open(ty).1;
        let map = self.call_prelude("_new_map", &types, &[], Span::default())[0];
        for &(key, value) in pairs {
            let (key, value) = (self.expr(key), self.expr(value));
            self.write_element(ty, map, key, value, Span::default());
        }
        map
    }

    pub(super) fn comprehension(&mut self, ty: Type, clauses: ExprId) -> Operand {
        let is_array = self.shapes.types.constructor(ty) == Constructor::Array;
        let collection =
            if is_array { self.new_array(ty, Operand::int(0)) } else { self.map_literal(ty, &[]) };
        self.context.collecting.push((ty, collection));
        self.expr(clauses);
        self.context.collecting.pop();
        collection
    }

    pub(super) fn collect(&mut self, key: Option<ExprId>, value: ExprId) {
        let (ty, collection) = self.context.collecting[self.context.collecting.len() - 1];
        match (key.map(|key| self.expr(key)), self.expr(value)) {
            (Some(key), value) => self.write_element(ty, collection, key, value, Span::default()),
            (None, value) => self.push(ty, collection, &value),
        }
    }
}
