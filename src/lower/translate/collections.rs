//! Arrays and maps: literals, comprehensions and slices.

use super::Translator;
use crate::lower::typed::{Atom, Op};
use crate::semantics::Meaning;
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::{ExprId, ExprKind};

/// A comprehension that is being translated.
pub struct Collecting {
    collection: Atom,
    clauses: ExprId,
}

impl Translator<'_> {
    pub(super) fn array_literal(&mut self, ty: Type, elements: &[ExprId]) -> Atom {
        let array = self.out.value(Op::ArrayLiteral(elements.len()), ty, &[]);
        for (index, &element) in elements.iter().enumerate() {
            let value = self.expr(element);
            self.out.effect(Op::Initialise(index), &[array, value]);
        }
        array
    }

    /// `[element; count]`
    pub(super) fn repeat(&mut self, ty: Type, element: ExprId, count: ExprId, span: Span) -> Atom {
        let count = self.expr(count);
        if !matches!(count, Atom::Int(0..)) && !self.out.site.is_trusted {
            self.out.at(span).call_prelude("_check_length", &[], &[count]);
        }
        if self.is_inert(element) {
            let value = self.expr(element);
            return self.out.value(Op::Repeat, ty, &[count, value]);
        }
        let array = self.out.value(Op::NewArray, ty, &[count]);
        let done = self.out.label("filled");
        self.count_up(
            Atom::Int(0),
            |_| count,
            done,
            |this, index, _| {
                let value = this.expr(element);
                this.trusted(|this| this.out.effect(Op::StoreElement, &[array, index, value]));
            },
        );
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

    /// What `inside` writes has indices that need no check.
    pub(super) fn trusted<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let was_trusted = std::mem::replace(&mut self.out.site.is_trusted, true);
        let result = inside(self);
        self.out.site.is_trusted = was_trusted;
        result
    }

    pub(super) fn map_literal(&mut self, ty: Type, pairs: &[(ExprId, ExprId)]) -> Atom {
        let (_, types) = self.out.types.open(ty);
        let map = self.out.call_prelude("_new_map", &types, &[]);
        for &(key, value) in pairs {
            self.add_entry(map, key, value);
        }
        map
    }

    fn add_entry(&mut self, map: Atom, key: ExprId, value: ExprId) {
        let arguments = [map, self.expr(key), self.expr(value)];
        self.out.call_method(self.out.type_of(map), "_write", &arguments);
    }

    pub(super) fn comprehension(&mut self, ty: Type, clauses: ExprId, is_map: bool) -> Atom {
        let collection =
            if is_map { self.map_literal(ty, &[]) } else { self.array_literal(ty, &[]) };
        self.collecting.push(Collecting { collection, clauses });
        self.expr(clauses);
        self.collecting.pop();
        collection
    }

    /// If a `for` is the only clause of an array's comprehension, makes room for its `count` of passes.
    pub(super) fn expect_elements(&mut self, id: ExprId, count: impl FnOnce(&mut Self) -> Atom) {
        if let Some(&Collecting { collection, clauses }) = self.collecting.last()
            && clauses == id
            && !self.out.is_dead()
            && let ExprKind::For { body, .. } = self.ast().exprs[id].kind
            && let ExprKind::Collect { key: None, .. } = self.ast().exprs[body].kind
            && !self.may_leave_early(body)
        {
            let count = count(self);
            self.out.call_method(self.out.type_of(collection), "_expect", &[collection, count]);
        }
    }

    fn may_leave_early(&self, body: ExprId) -> bool {
        let mut found = false;
        self.ast().walk(body, &mut |id| {
            found |= matches!(
                self.ast().exprs[id].kind,
                ExprKind::Try(_) | ExprKind::Return(_) | ExprKind::Break
            );
        });
        found
    }

    pub(super) fn collect(&mut self, key: Option<ExprId>, value: ExprId) {
        let collection = self.collecting.last().expect("this is in a comprehension").collection;
        match key {
            Some(key) => self.add_entry(collection, key, value),
            None => {
                let value = self.expr(value);
                self.out.effect(Op::Push, &[collection, value]);
            }
        }
    }

    pub(super) fn slice(
        &mut self,
        base: ExprId,
        from: Option<ExprId>,
        to: Option<ExprId>,
        at: Span,
    ) -> Atom {
        let whole = self.expr(base);
        let from = from.map_or(Atom::Int(0), |from| self.expr(from));
        let to = match to {
            Some(to) => self.expr(to),
            None => self.length(whole),
        };
        let ty = self.type_of(base);
        self.out.at(at).call_method(ty, "_slice", &[whole, from, to])
    }

    pub(super) fn length(&mut self, sequence: Atom) -> Atom {
        self.out.value(Op::Length, Type::INT, &[sequence])
    }
}
