//! Patterns, as tests and jumps.
//!
//! The arms of a `match` are tried in turn. Where their outermost patterns are variants, ints or
//! characters, one switch first goes straight to the first arm that can match.

use std::collections::BTreeMap;

use super::Translator;
use crate::ir::Comparison;
use crate::lower::typed::{Atom, Generic, Label, Op};
use crate::semantics::types::{Constructor, Type};
use crate::semantics::{Meaning, VariableId};
use crate::syntax::ast::{Arm, BinaryOp, ExprId, PatternId, PatternKind};
use crate::syntax::deeper;

/// A longer range is not spelt out as cases of a switch.
const LONGEST_RANGE: i64 = 64;
/// Fewer ints or characters than this are tested one by one.
const FEWEST_CASES: usize = 3;

/// The ways into an arm.
struct Entry {
    untested: Label,
    /// For a value whose outermost part is known to match.
    outermost_matched: Label,
}

impl Translator<'_> {
    /// Binds a name, `_`, or a tuple of those.
    pub(super) fn bind(&mut self, id: PatternId, value: Atom) {
        match self.ast().patterns[id].kind {
            _ if self.out.is_dead() => {}
            PatternKind::Binding(_) => {
                let variable = self.variable_of(id).expect("a binding declares a variable");
                self.declare(variable, value);
            }
            _ => self.for_each_part(id, value, Self::bind),
        }
    }

    fn for_each_part(
        &mut self,
        id: PatternId,
        value: Atom,
        mut visit: impl FnMut(&mut Self, PatternId, Atom),
    ) {
        let variant = match self.analysis.names.patterns[id] {
            Meaning::Variant(_, variant) => variant,
            _ => 0,
        };
        for (index, &part) in self.ast().subpatterns(id).iter().enumerate() {
            if !matches!(self.ast().patterns[part].kind, PatternKind::Wildcard) {
                let ty = self.analysis.typing.patterns[part];
                let field = self.out.value(Op::Field { variant, index }, ty, &[value]);
                deeper(|| visit(self, part, field));
            }
        }
    }

    /// Goes on, with the pattern's variables bound, if the value matches; and to `failed` if not.
    pub(super) fn test(&mut self, id: PatternId, value: Atom, failed: Label) {
        self.test_outermost(id, value, failed);
        self.test_inside(id, value, failed);
    }

    fn test_outermost(&mut self, id: PatternId, value: Atom, failed: Label) {
        match (&self.ast().patterns[id].kind, self.analysis.names.patterns[id]) {
            _ if self.out.is_dead() => {}
            (_, Meaning::Variant(_, variant)) => {
                let matches = self.out.value(Op::IsVariant(variant), Type::BOOL, &[value]);
                self.out.require(matches, failed);
            }
            (PatternKind::Literal(literal), _) => {
                let operands = [value, self.literal(literal)];
                let equal = Op::Generic(Generic::Operator(BinaryOp::Equal));
                let matches = self.out.value(equal, Type::BOOL, &operands);
                self.out.require(matches, failed);
            }
            (PatternKind::Range(ends), _) => {
                let sides = [Comparison::GreaterEqual, Comparison::LessEqual];
                for (end, comparison) in ends.iter().zip(sides) {
                    let end = self.literal(end);
                    let is_within = self.out.compare(comparison, value, end);
                    self.out.require(is_within, failed);
                }
            }
            (PatternKind::Or(alternatives), _) if self.is_flat(id) => {
                self.test_alternatives(alternatives, value, failed)
            }
            _ => {}
        }
    }

    fn test_inside(&mut self, id: PatternId, value: Atom, failed: Label) {
        match &self.ast().patterns[id].kind {
            _ if self.out.is_dead() || self.is_flat(id) => {}
            PatternKind::Binding(_) => self.bind(id, value),
            PatternKind::Or(alternatives) => self.test_alternatives(alternatives, value, failed),
            _ => self.for_each_part(id, value, |this, part, field| this.test(part, field, failed)),
        }
    }

    /// Whether a pattern looks at no more than the outermost part of a value, and binds nothing.
    fn is_flat(&self, id: PatternId) -> bool {
        let mut parts = self.ast().subpatterns(id).iter();
        match self.ast().patterns[id].kind {
            PatternKind::Binding(_) => false,
            PatternKind::Or(_) => parts.all(|&part| deeper(|| self.is_flat(part))),
            _ => parts.all(|&part| matches!(self.ast().patterns[part].kind, PatternKind::Wildcard)),
        }
    }

    fn variables_in(&self, id: PatternId, found: &mut Vec<VariableId>) {
        found.extend(self.variable_of(id).filter(|variable| !found.contains(variable)));
        for &part in self.ast().subpatterns(id) {
            deeper(|| self.variables_in(part, found));
        }
    }

    /// Each alternative leaves what it has bound in the same locals.
    fn test_alternatives(&mut self, alternatives: &[PatternId], value: Atom, failed: Label) {
        let mut variables = Vec::new();
        self.variables_in(alternatives[0], &mut variables);
        let locals =
            Vec::from_iter(variables.iter().map(|&id| self.out.local(self.variable_type(id))));
        let matched = self.out.label("matched");
        let was_tentative = std::mem::replace(&mut self.is_tentative, true);
        for &alternative in alternatives {
            let next = self.out.label("or");
            deeper(|| self.test(alternative, value, next));
            for (id, &local) in variables.iter().zip(&locals) {
                if let Some(bound) = self.variables.remove(id) {
                    self.out.assign(local, bound);
                }
            }
            self.out.jump(matched);
            self.out.begin(next);
        }
        self.is_tentative = was_tentative;
        self.out.jump(failed);
        self.out.begin(matched);
        for (id, local) in variables.into_iter().zip(locals) {
            self.declare(id, Atom::Local(local));
        }
    }

    pub(super) fn match_expr(&mut self, id: ExprId, scrutinee: ExprId, arms: &[Arm]) -> Atom {
        let value = self.expr(scrutinee);
        let join = self.out.join("end", self.type_of(id));
        let new_entry = |_| Entry {
            untested: self.out.label("case"),
            outermost_matched: self.out.label("arm"),
        };
        let entries: Vec<Entry> = arms.iter().map(new_entry).collect();
        let exhausted = self.out.label("impossible");
        self.dispatch(self.type_of(scrutinee), value, arms, &entries, exhausted);

        for (index, (arm, entry)) in arms.iter().zip(&entries).enumerate() {
            let failed = entries.get(index + 1).map_or(exhausted, |next| next.untested);
            self.with_span(self.ast().patterns[arm.pattern].span, |this| {
                this.enter_arm(arm, entry, value, failed);
                this.branch_of(id, &join, arm.body);
            });
        }
        self.out.begin(exhausted);
        self.out.end(Op::Unreachable, &[]);
        self.out.meet(join)
    }

    fn enter_arm(&mut self, arm: &Arm, entry: &Entry, value: Atom, failed: Label) {
        self.out.begin(entry.untested);
        self.test_outermost(arm.pattern, value, failed);
        self.out.begin(entry.outermost_matched);
        let body = self.ast().exprs[arm.body].span;
        self.in_scope(body, |this| this.test_inside(arm.pattern, value, failed));
        if let Some(guard) = arm.guard {
            let holds = self.out.label("guarded");
            self.condition(guard, holds, failed);
            self.out.begin(holds);
        }
    }

    /// The variants, ints or characters that a pattern admits as the outermost part of a value. None
    /// if that is all of them, or too many.
    fn admitted(&self, id: PatternId) -> Option<Vec<i64>> {
        match (&self.ast().patterns[id].kind, self.analysis.names.patterns[id]) {
            (_, Meaning::Variant(_, variant)) => Some(vec![variant.into()]),
            (PatternKind::Literal(literal), _) => Some(vec![literal.ordinal()?]),
            (PatternKind::Range(ends), _) => {
                let low = ends[0].ordinal()?;
                let high = ends[1].ordinal()?;
                (high.checked_sub(low)? < LONGEST_RANGE).then(|| (low..=high).collect())
            }
            (PatternKind::Or(alternatives), _) => {
                let mut all = Vec::new();
                for &alternative in alternatives {
                    all.extend(deeper(|| self.admitted(alternative))?);
                }
                Some(all)
            }
            _ => None,
        }
    }

    /// Writes the switch before the arms, if one is of use.
    fn dispatch(
        &mut self,
        ty: Type,
        value: Atom,
        arms: &[Arm],
        entries: &[Entry],
        exhausted: Label,
    ) {
        let mut cases = BTreeMap::new();
        let mut default = exhausted;
        for (arm, entry) in arms.iter().zip(entries) {
            let Some(admitted) = self.admitted(arm.pattern) else {
                default = entry.untested;
                break;
            };
            for case in admitted {
                cases.entry(case).or_insert(entry.outermost_matched);
            }
        }
        match self.out.types.constructor(ty) {
            Constructor::Int | Constructor::Char if cases.len() >= FEWEST_CASES => {
                self.out.end(Op::Switch(cases.into_iter().collect(), default), &[value]);
            }
            Constructor::Data(data) if !cases.is_empty() => {
                let variants = 0..self.ast().data[data].variants.len() as i64;
                let targets = variants.map(|variant| *cases.get(&variant).unwrap_or(&default));
                self.out.end(Op::SwitchVariant(targets.collect()), &[value]);
            }
            _ => {}
        }
    }
}
