//! Loops. A `for` tests once before its body and then at the body's end, which takes one jump a pass.

use super::exprs::one;
use super::{Lowerer, Value};
use crate::ir::{BinaryOp, Comparison, Kind, Label, Op, Operand, Place, Register};
use crate::semantics::types::{Constructor, Type};
use crate::source::Span;
use crate::syntax::ast::{ExprId, ExprKind, PatternId};

impl Lowerer<'_> {
    pub(super) fn while_loop(&mut self, id: ExprId, condition: ExprId, body: ExprId) {
        let (head, inside, done) =
            (self.out.label("while"), self.out.label("body"), self.out.label("done"));
        self.context.loops.insert(id, (done, head));
        self.out.begin(head);
        self.condition(condition, inside, done);
        self.out.begin(inside);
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
        let (done, span) = (self.out.label("done"), self.out.span);
        let pass = |this: &mut Self, item: &[Operand], next: Label| {
            this.context.loops.insert(id, (done, next));
            this.bind(pattern, item);
            this.expr(body);
        };
        if let ExprKind::Range { from, to, is_inclusive, step } = self.ast().exprs[iterable].kind {
            let (from, to) = (self.word(from), self.word(to));
            let pass = |this: &mut Self, counter, next| pass(this, &[counter], next);
            return match step.map(|step| (self.word(step), self.ast().exprs[step].span)) {
                None if !is_inclusive => self.count_up(from, to, done, pass),
                None => self.count_by(from, to, is_inclusive, Operand::int(1), done, pass),
                Some((step, at)) => {
                    if step.constant().is_none_or(|step| step == 0) {
                        self.call_prelude("_check_step", &[], &[one(step)], at);
                    }
                    self.count_by(from, to, is_inclusive, step, done, pass);
                }
            };
        }
        let (ty, collection) = (self.type_of(iterable), self.expr(iterable));
        match self.shapes.types.constructor(ty) {
            Constructor::Str => {
                self.count_up(Operand::int(0), collection[1], done, |this, index, next| {
                    let c = this.out.word(Op::CharacterAt, Kind::Small, &[collection[0], index]);
                    pass(this, &[c], next);
                })
            }
            Constructor::Array => self.count_while(
                Operand::int(0),
                |this| this.length(ty, collection[0]),
                done,
                |this, index, next| {
                    let element = this.load_element(ty, collection[0], index, None);
                    pass(this, &element, next);
                },
            ),
            _ => {
                self.walk_entries(ty, collection, Span { end: span.start + 3, ..span }, done, pass)
            }
        }
    }

    fn counter(&mut self, from: Operand) -> Register {
        let counter = self.out.function.new_register(Kind::Int);
        self.out.assign(&[counter], &[from]);
        counter
    }

    /// Emits the body of a counting loop, and gives its head. `pass` gets the counter, and the label
    /// that `continue` goes to.
    fn counted_body(
        &mut self,
        counter: Register,
        pass: impl FnOnce(&mut Self, Operand, Label),
    ) -> Label {
        let (head, next) = (self.out.label("for"), self.out.label("next"));
        self.out.begin(head);
        pass(self, counter.into(), next);
        self.out.begin(next);
        head
    }

    fn advance(&mut self, counter: Register, step: Operand) {
        self.out.push(
            Op::Binary(BinaryOp::Advance),
            &[counter],
            &[counter.into(), step],
            Place::NOWHERE,
        );
    }

    pub(super) fn count_up(
        &mut self,
        from: Operand,
        to: Operand,
        done: Label,
        pass: impl FnOnce(&mut Self, Operand, Label),
    ) {
        self.count_while(from, |_| to, done, pass);
    }

    /// Counts up while the counter is below a limit, which is found anew for each test.
    fn count_while(
        &mut self,
        from: Operand,
        limit: impl Fn(&mut Self) -> Operand,
        done: Label,
        pass: impl FnOnce(&mut Self, Operand, Label),
    ) {
        let (counter, first_limit) = (self.counter(from), limit(self));
        let has_any = self.out.compare(Comparison::Less, from, first_limit);
        self.out.require(has_any, done);
        let head = self.counted_body(counter, pass);
        self.advance(counter, Operand::int(1));
        let limit = limit(self);
        let has_more = self.out.compare(Comparison::Less, counter.into(), limit);
        self.out.branch(has_more, head, done);
        self.out.begin(done);
    }

    /// Any other range. Its last value is worked out first, so that stepping cannot overflow.
    fn count_by(
        &mut self,
        from: Operand,
        to: Operand,
        is_inclusive: bool,
        step: Operand,
        done: Label,
        pass: impl FnOnce(&mut Self, Operand, Label),
    ) {
        let is_upwards = self.out.compare(Comparison::Greater, step, Operand::int(0));
        let (low, high) =
            (self.out.select(is_upwards, from, to), self.out.select(is_upwards, to, from));
        let has_any = self.out.compare(
            if is_inclusive { Comparison::LessEqual } else { Comparison::Less },
            low,
            high,
        );
        self.out.require(has_any, done);
        let last = match step.constant().map(|step| step as i64) {
            Some(1 | -1) if is_inclusive => to,
            Some(1 | -1) => self.out.int(BinaryOp::WrappingSubtract, to, step),
            _ => {
                // The distance and the stride fit a word when they are read as unsigned.
                let mut distance = self.out.int(BinaryOp::WrappingSubtract, high, low);
                if !is_inclusive {
                    distance = self.out.int(BinaryOp::WrappingSubtract, distance, Operand::int(1));
                }
                let negated = self.out.int(BinaryOp::WrappingSubtract, Operand::int(0), step);
                let stride = self.out.select(is_upwards, step, negated);
                let steps = self.out.int(BinaryOp::UnsignedDivide, distance, stride);
                let covered = self.out.int(BinaryOp::WrappingMultiply, steps, step);
                self.out.int(BinaryOp::WrappingAdd, from, covered)
            }
        };
        let counter = self.counter(from);
        let head = self.counted_body(counter, pass);
        let comparison = match is_upwards.constant() {
            Some(0) => Comparison::Greater,
            Some(_) => Comparison::Less,
            None => Comparison::NotEqual,
        };
        let has_more = self.out.compare(comparison, counter.into(), last);
        self.advance(counter, step);
        self.out.branch(has_more, head, done);
        self.out.begin(done);
    }

    /// Walks a map or a set, through the methods that the prelude has for it.
    fn walk_entries(
        &mut self,
        ty: Type,
        collection: Value,
        at: Span,
        done: Label,
        pass: impl FnOnce(&mut Self, &[Operand], Label),
    ) {
        let version =
            self.call_method(ty, "_current_version", std::slice::from_ref(&collection), at);
        let (cursor, head) = (self.counter(Operand::int(-1)), self.out.label("for"));
        self.out.begin(head);
        let index =
            self.call_method(ty, "_after", &[collection.clone(), one(cursor.into()), version], at);
        self.out.assign(&[cursor], &index);
        let has_more = self.out.compare(Comparison::GreaterEqual, index[0], Operand::int(0));
        self.out.require(has_more, done);
        let item = self.call_method(ty, "_item", &[collection, index], at);
        pass(self, &item, head);
        self.out.jump(head);
        self.out.begin(done);
    }
}
