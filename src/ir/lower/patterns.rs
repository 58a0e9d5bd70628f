//! Patterns, as tests and jumps.
//!
//! The arms of a `match` are tried in turn. Where their outermost patterns are variants, ints or
//! characters, one switch first goes straight to the first arm that can match.

use std::collections::BTreeMap;

use super::{Lowerer, Value};
use crate::ir::{Comparison, Label, Op, Operand, Switch};
use crate::semantics::types::Type;
use crate::semantics::{Meaning, VariableId};
use crate::syntax::ast::{Arm, ExprId, PatternId, PatternKind};
use crate::syntax::deeper;

/// A longer range is not spelt out as cases of a switch.
const LONGEST_RANGE: i64 = 64;

/// The ways into an arm.
struct Entry {
    untested: Label,
    /// For a value whose outermost part is known to match.
    outermost_matched: Label,
}

impl Lowerer<'_> {
    fn pattern_type(&mut self, id: PatternId) -> Type {
        self.concrete(self.analysis.typing.patterns[id])
    }

    /// Binds a pattern that always matches.
    pub(super) fn bind(&mut self, id: PatternId, value: &[Operand]) {
        match self.analysis.names.patterns[id] {
            _ if self.out.is_dead() => {}
            Meaning::Variable(variable) => self.declare(variable, value),
            _ => self.for_each_part(id, value, Self::bind),
        }
    }

    fn for_each_part(
        &mut self,
        id: PatternId,
        value: &[Operand],
        mut visit: impl FnMut(&mut Self, PatternId, &[Operand]),
    ) {
        let variant = if let Meaning::Variant(_, variant) = self.analysis.names.patterns[id] {
            variant
        } else {
            0
        };
        for (index, &part) in self.ast().subpatterns(id).iter().enumerate() {
            if !matches!(self.ast().patterns[part].kind, PatternKind::Wildcard) {
                let ty = self.pattern_type(id);
                let field = self.field(ty, variant, value, index);
                deeper(|| visit(self, part, &field));
            }
        }
    }

    /// Goes on, with the pattern's variables bound, if the value matches; and to `failed` if not.
    pub(super) fn test(&mut self, id: PatternId, value: &[Operand], failed: Label) {
        self.test_outermost(id, value, failed);
        self.test_inside(id, value, failed);
    }

    fn test_outermost(&mut self, id: PatternId, value: &[Operand], failed: Label) {
        let ty = self.pattern_type(id);
        let matches = match (&self.ast().patterns[id].kind, self.analysis.names.patterns[id]) {
            _ if self.out.is_dead() => return,
            (_, Meaning::Variant(_, variant)) => self.is_variant(ty, value, variant),
            (PatternKind::Literal(literal), _) => {
                let wanted = self.literal(literal);
                self.comparison(Comparison::Equal, ty, value, &wanted)
            }
            (PatternKind::Or(alternatives), _) if self.is_flat(id) => {
                return self.test_alternatives(alternatives, value, failed);
            }
            (PatternKind::Range(ends), _) => {
                for (end, comparison) in
                    ends.iter().zip([Comparison::GreaterEqual, Comparison::LessEqual])
                {
                    let end = self.literal(end)[0];
                    let is_within = self.out.compare(comparison, value[0], end);
                    self.out.require(is_within, failed);
                }
                return;
            }
            _ => return,
        };
        self.out.require(matches, failed);
    }

    fn test_inside(&mut self, id: PatternId, value: &[Operand], failed: Label) {
        match &self.ast().patterns[id].kind {
            _ if self.out.is_dead() => {}
            PatternKind::Binding(_) => self.bind(id, value),
            _ if self.is_flat(id) => {}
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
        match self.analysis.names.patterns[id] {
            Meaning::Variable(variable) if !found.contains(&variable) => found.push(variable),
            _ => self
                .ast()
                .subpatterns(id)
                .iter()
                .for_each(|&part| deeper(|| self.variables_in(part, found))),
        }
    }

    fn test_alternatives(&mut self, alternatives: &[PatternId], value: &[Operand], failed: Label) {
        let mut variables = Vec::new();
        self.variables_in(alternatives[0], &mut variables);
        let types: Vec<Type> =
            variables.iter().map(|&variable| self.variable_type(variable)).collect();
        let kinds: Vec<_> = types.iter().map(|&ty| self.kinds(ty)).collect();
        let join = self.out.join("matched", &kinds.concat());
        for &alternative in alternatives {
            let next = self.out.label("or");
            deeper(|| self.test(alternative, value, next));
            if !self.out.is_dead() {
                let bound: Value =
                    variables.iter().flat_map(|&variable| self.read_variable(variable)).collect();
                self.out.leave(&join, &bound);
            }
            self.out.begin(next);
        }
        self.out.jump(failed);
        let mut words = self.out.meet(join).into_iter();
        for (variable, kinds) in variables.into_iter().zip(kinds) {
            self.declare(variable, &words.by_ref().take(kinds.len()).collect::<Value>());
        }
    }

    pub(super) fn match_expr(&mut self, id: ExprId, scrutinee: ExprId, arms: &[Arm]) -> Value {
        let (ty, value, join) = (self.type_of(scrutinee), self.expr(scrutinee), self.join_for(id));
        let entries: Vec<Entry> = arms
            .iter()
            .map(|_| Entry {
                untested: self.out.label("case"),
                outermost_matched: self.out.label("arm"),
            })
            .collect();
        let exhausted = self.out.label("impossible");
        self.dispatch(ty, &value, arms, &entries, exhausted);
        let span = self.out.span;
        for (index, (arm, entry)) in arms.iter().zip(&entries).enumerate() {
            let failed = entries.get(index + 1).map_or(exhausted, |next| next.untested);
            self.out.span = self.ast().patterns[arm.pattern].span;
            self.out.begin(entry.untested);
            self.test_outermost(arm.pattern, &value, failed);
            self.out.begin(entry.outermost_matched);
            self.in_scope(self.ast().exprs[arm.body].span, |this| {
                this.test_inside(arm.pattern, &value, failed)
            });
            if let Some(guard) = arm.guard {
                let holds = self.out.label("guarded");
                self.condition(guard, holds, failed);
                self.out.begin(holds);
            }
            self.branch_of(id, &join, arm.body);
        }
        self.out.span = span;
        self.out.begin(exhausted);
        self.out.end(Op::Unreachable, &[]);
        self.out.meet(join)
    }

    /// The variants, ints or characters that a pattern admits as the outermost part of a value. None
    /// if that is all of them, or too many.
    fn admitted(&self, id: PatternId) -> Option<Vec<i64>> {
        match (&self.ast().patterns[id].kind, self.analysis.names.patterns[id]) {
            (_, Meaning::Variant(_, variant)) => Some(vec![variant.into()]),
            (PatternKind::Literal(literal), _) => Some(vec![literal.ordinal()?]),
            (PatternKind::Range(ends), _) => {
                let (low, high) = (ends[0].ordinal()?, ends[1].ordinal()?);
                (high.checked_sub(low)? < LONGEST_RANGE).then(|| (low..=high).collect())
            }
            (PatternKind::Or(alternatives), _) => alternatives
                .iter()
                .map(|&one| deeper(|| self.admitted(one)))
                .collect::<Option<Vec<_>>>()
                .map(|all| all.concat()),
            _ => None,
        }
    }

    fn dispatch(
        &mut self,
        ty: Type,
        value: &[Operand],
        arms: &[Arm],
        entries: &[Entry],
        exhausted: Label,
    ) {
        let (mut cases, mut default) = (BTreeMap::new(), exhausted);
        for (arm, entry) in arms.iter().zip(entries) {
            let Some(admitted) = self.admitted(arm.pattern) else {
                default = entry.untested;
                break;
            };
            admitted
                .into_iter()
                .for_each(|case| _ = cases.entry(case).or_insert(entry.outermost_matched));
        }
        if [Type::INT, Type::CHAR].contains(&ty) {
            if cases.len() > 2 {
                self.out.end(
                    Op::Switch(Box::new(Switch { cases: cases.into_iter().collect(), default })),
                    value,
                );
            }
        } else if ty != Type::BOOL && !cases.is_empty() {
            let target = |variant: u32| cases.get(&variant.into()).copied().unwrap_or(default);
            self.switch_on_variant(
                ty,
                value,
                &(0..self.shapes.variant_count(ty)).map(target).collect::<Vec<_>>(),
            );
        }
    }
}
