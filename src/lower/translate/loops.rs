//! Loops. A `for` tests once before its body and then at the body's end, which takes one jump a pass.

use super::{LoopExits, Translator};
use crate::ir::{BinaryOp, Comparison};
use crate::lower::typed::{Atom, Label, Local, Op};
use crate::semantics::types::{Constructor, Type};
use crate::source::Span;
use crate::syntax::ast::{ExprId, ExprKind, PatternId};

/// A range whose parts are evaluated.
#[derive(Clone, Copy)]
struct Range {
    from: Atom,
    to: Atom,
    step: Atom,
    is_inclusive: bool,
}

/// Translates a loop's body. It is given the item, and the label that `continue` goes to.
pub trait Pass<'a>: FnOnce(&mut Translator<'a>, Atom, Label) {}

impl<'a, F: FnOnce(&mut Translator<'a>, Atom, Label)> Pass<'a> for F {}

impl<'a> Translator<'a> {
    pub(super) fn while_loop(&mut self, id: ExprId, condition: ExprId, body: ExprId) {
        let head = self.out.label("while");
        let inside = self.out.label("body");
        let done = self.out.label("done");
        self.loops.insert(id, LoopExits { on_break: done, on_continue: head });
        self.out.begin(head);
        self.condition(condition, inside, done);
        self.out.begin(inside);
        self.poll();
        self.expr(body);
        self.out.jump(head);
        self.out.begin(done);
    }

    pub(super) fn for_loop(
        &mut self,
        id: ExprId,
        pattern: PatternId,
        iterable: ExprId,
        body: ExprId,
    ) {
        let done = self.out.label("done");
        let pass = |this: &mut Self, item: Atom, next: Label| {
            this.loops.insert(id, LoopExits { on_break: done, on_continue: next });
            this.bind(pattern, item);
            this.poll();
            this.expr(body);
        };
        if let ExprKind::Range { from, to, is_inclusive, step } = self.ast().exprs[iterable].kind {
            let from = self.expr(from);
            let to = self.expr(to);
            if step.is_none() {
                self.expect_elements(id, |this| {
                    let distance = this.out.int(BinaryOp::WrappingSubtract, to, from);
                    this.out.int(BinaryOp::WrappingAdd, distance, Atom::Int(is_inclusive.into()))
                });
            }
            return match step.map_or(Atom::Int(1), |step| self.step(step)) {
                Atom::Int(1) if !is_inclusive => self.count_up(from, |_| to, done, pass),
                step => self.count_by(Range { from, to, step, is_inclusive }, done, pass),
            };
        }
        let ty = self.type_of(iterable);
        let collection = self.expr(iterable);
        if matches!(self.out.types.constructor(ty), Constructor::Str | Constructor::Array) {
            self.expect_elements(id, |this| this.length(collection));
        }
        match self.out.types.open(ty) {
            (Constructor::Str, _) => self.walk_sequence(collection, Type::CHAR, done, pass),
            (Constructor::Array, element) => self.walk_sequence(collection, element[0], done, pass),
            _ => self.walk_entries(ty, collection, done, pass),
        }
    }

    fn step(&mut self, id: ExprId) -> Atom {
        let step = self.expr(id);
        if !matches!(step, Atom::Int(constant) if constant != 0) {
            let at = self.ast().exprs[id].span;
            self.out.at(at).call_prelude("_check_step", &[], &[step]);
        }
        step
    }

    /// Walks an array or a string. The body may change an array's length, so each test reads it anew.
    fn walk_sequence(&mut self, sequence: Atom, item: Type, done: Label, pass: impl Pass<'a>) {
        let length = |this: &mut Self| this.length(sequence);
        self.count_up(Atom::Int(0), length, done, |this, index, next| {
            let load = |this: &mut Self| this.out.value(Op::LoadElement, item, &[sequence, index]);
            let item = this.trusted(load);
            pass(this, item, next);
        });
    }

    /// Walks a map or a set, through the methods that the prelude has for it.
    fn walk_entries(&mut self, ty: Type, collection: Atom, done: Label, pass: impl Pass<'a>) {
        let start = self.out.site.span.start;
        let keyword = Span { start, end: start + "for".len() as u32 };
        let version = self.out.call_method(ty, "_current_version", &[collection]);
        let cursor = self.counter(Atom::Int(-1));
        let head = self.out.label("for");
        self.out.begin(head);
        let arguments = [collection, Atom::Local(cursor), version];
        let index = self.out.at(keyword).call_method(ty, "_after", &arguments);
        self.out.assign(cursor, index);
        let has_more = self.out.compare(Comparison::GreaterEqual, index, Atom::Int(0));
        self.out.require(has_more, done);
        let item = self.out.call_method(ty, "_item", &[collection, index]);
        pass(self, item, head);
        self.out.jump(head);
        self.out.begin(done);
    }

    fn counter(&mut self, from: Atom) -> Local {
        let counter = self.out.local(Type::INT);
        self.out.assign(counter, from);
        counter
    }

    /// Writes the body of a counting loop, and gives its head.
    fn counted_body(&mut self, counter: Local, pass: impl Pass<'a>) -> Label {
        let head = self.out.label("for");
        let next = self.out.label("next");
        self.out.begin(head);
        pass(self, Atom::Local(counter), next);
        self.out.begin(next);
        head
    }

    fn advance(&mut self, counter: Local, step: Atom) {
        let next = self.out.int(BinaryOp::Advance, Atom::Local(counter), step);
        self.out.assign(counter, next);
    }

    /// Counts up by 1 while the counter is below a limit, which is found anew for each test.
    pub(super) fn count_up(
        &mut self,
        from: Atom,
        limit: impl Fn(&mut Self) -> Atom,
        done: Label,
        pass: impl FnOnce(&mut Self, Atom, Label),
    ) {
        let counter = self.counter(from);
        let first_limit = limit(self);
        let has_any = self.out.compare(Comparison::Less, from, first_limit);
        self.out.require(has_any, done);
        let head = self.counted_body(counter, pass);
        self.advance(counter, Atom::Int(1));
        let limit = limit(self);
        let has_more = self.out.compare(Comparison::Less, Atom::Local(counter), limit);
        self.out.branch(has_more, head, done);
        self.out.begin(done);
    }

    /// Any other range. Its last value is worked out first, so that stepping cannot overflow.
    fn count_by(&mut self, range: Range, done: Label, pass: impl Pass<'a>) {
        let is_upwards = match range.step {
            Atom::Int(step) => Atom::Bool(step > 0),
            step => self.out.compare(Comparison::Greater, step, Atom::Int(0)),
        };
        let last = self.last_value(range, is_upwards, done);
        let counter = self.counter(range.from);
        let head = self.counted_body(counter, pass);
        let comparison = match is_upwards {
            Atom::Bool(true) => Comparison::Less,
            Atom::Bool(false) => Comparison::Greater,
            _ => Comparison::NotEqual,
        };
        let has_more = self.out.compare(comparison, Atom::Local(counter), last);
        self.advance(counter, range.step);
        self.out.branch(has_more, head, done);
        self.out.begin(done);
    }

    /// Goes to `empty` if the range has no values.
    fn last_value(&mut self, range: Range, is_upwards: Atom, empty: Label) -> Atom {
        use BinaryOp::{UnsignedDivide, WrappingAdd, WrappingMultiply, WrappingSubtract};
        let Range { from, to, step, is_inclusive } = range;
        let low = self.out.select(is_upwards, from, to);
        let high = self.out.select(is_upwards, to, from);
        let order = if is_inclusive { Comparison::LessEqual } else { Comparison::Less };
        let has_any = self.out.compare(order, low, high);
        self.out.require(has_any, empty);
        if let Atom::Int(1 | -1) = step {
            return if is_inclusive { to } else { self.out.int(WrappingSubtract, to, step) };
        }
        // The distance and the stride fit a word when they are read as unsigned.
        let mut distance = self.out.int(WrappingSubtract, high, low);
        if !is_inclusive {
            distance = self.out.int(WrappingSubtract, distance, Atom::Int(1));
        }
        let negated = self.out.int(WrappingSubtract, Atom::Int(0), step);
        let stride = self.out.select(is_upwards, step, negated);
        let steps = self.out.int(UnsignedDivide, distance, stride);
        let covered = self.out.int(WrappingMultiply, steps, step);
        self.out.int(WrappingAdd, from, covered)
    }
}
