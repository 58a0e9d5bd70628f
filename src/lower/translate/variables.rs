//! Variables, and whatever else can be read and assigned.
//!
//! A variable that is never assigned is only another name for its value. Any other has a local.

use std::collections::VecDeque;

use super::Translator;
use crate::lower::typed::{Atom, Generic, Local, Op, Storage, Watched};
use crate::semantics::types::{Constructor, Type};
use crate::semantics::{Meaning, VariableId, VariableKind};
use crate::source::Span;
use crate::syntax::ast::{BinaryOp, DataId, ExprId, ExprKind, Ident, PatternId};
use crate::syntax::deeper;

/// What an assignment's left side stands for, once its parts are evaluated.
#[derive(Clone, Copy)]
pub enum Target {
    Variable(VariableId),
    Field { record: Atom, index: usize },
    Element { ty: Type, collection: Atom, index: Atom, at: Span },
}

impl Translator<'_> {
    pub(super) fn variable_of(&self, pattern: PatternId) -> Option<VariableId> {
        match self.analysis.names.patterns[pattern] {
            Meaning::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub(super) fn variable_type(&self, id: VariableId) -> Type {
        self.analysis.typing.patterns[self.analysis.names.variables[id].pattern]
    }

    pub(super) fn field_index(&self, data: DataId, name: Ident) -> usize {
        self.analysis.scopes.member(data, name.name).expect("the field was checked") as usize
    }

    fn local_for(&mut self, id: VariableId) -> Local {
        let is_shared = self.analysis.captures.is_shared(id, &self.analysis.names);
        let storage = if is_shared { Storage::Cell } else { Storage::Value };
        self.out.function.new_local(self.variable_type(id), storage)
    }

    pub(super) fn declare(&mut self, id: VariableId, value: Atom) {
        let variable = &self.analysis.names.variables[id];
        if self.is_tentative {
            self.variables.insert(id, value);
        } else if variable.global.is_some() {
            self.out.effect(Op::DefineGlobal(id), &[value]);
        } else if variable.is_assigned {
            let local = self.local_for(id);
            self.out.push(Op::Declare, Some(local), &[value]);
            self.introduce(id, Atom::Local(local));
        } else {
            self.introduce(id, value);
        }
    }

    /// The local by which a lambda knows a variable from outside it.
    pub(super) fn receive(&mut self, id: VariableId) -> Local {
        let local = self.local_for(id);
        self.introduce(id, Atom::Local(local));
        local
    }

    fn introduce(&mut self, id: VariableId, atom: Atom) {
        if let Atom::Local(local) = atom {
            let name = &self.ast().names[self.analysis.names.variables[id].ident.name];
            self.out.function.locals[local].name.get_or_insert_with(|| name.into());
        }
        self.variables.insert(id, atom);
        if self.extras.debug && !self.analysis.captures.is_shared(id, &self.analysis.names) {
            let watched = self.watch(id);
            self.watched.insert(id, watched);
            self.out.effect(Op::DebugValue(watched), &[atom]);
        }
    }

    fn watch(&self, id: VariableId) -> Watched {
        let variable = &self.analysis.names.variables[id];
        let is_own =
            self.out.function.span.is_some_and(|whole| whole.contains(variable.ident.span));
        // The variable of a `let` is in scope after its statement, which is what is being translated.
        let start = match variable.kind {
            _ if !is_own => self.out.site.span.start,
            VariableKind::Let | VariableKind::Var => self.out.site.span.end,
            _ => variable.ident.span.start,
        };
        let is_parameter = is_own && variable.kind == VariableKind::Parameter;
        Watched { variable: id, scope: Span { start, end: self.scope_end }, is_parameter }
    }

    pub(super) fn target(&mut self, id: ExprId) -> Target {
        match (self.analysis.names.exprs[id], &self.ast().exprs[id].kind) {
            (Meaning::Variable(variable), _) => Target::Variable(variable),
            (_, &ExprKind::Member { base, name }) => {
                let record = self.expr(base);
                match self.out.types.constructor(self.type_of(base)) {
                    Constructor::Data(data) => {
                        Target::Field { record, index: self.field_index(data, name) }
                    }
                    _ => unreachable!("only a struct has fields"),
                }
            }
            (_, &ExprKind::Index { base, index, at }) => Target::Element {
                ty: self.type_of(base),
                collection: self.expr(base),
                index: self.expr(index),
                at: at.to(self.ast().exprs[id].span),
            },
            _ => unreachable!("nothing else can be read or assigned"),
        }
    }

    /// The value of a target, which is of the type `held`.
    pub(super) fn read(&mut self, target: Target, held: Type) -> Atom {
        match target {
            Target::Variable(id) => match self.variables.get(&id) {
                None => self.out.value(Op::LoadGlobal(id), held, &[]),
                // A copy, because the variable may be assigned before the value is used.
                Some(&local) if self.analysis.names.variables[id].is_assigned => {
                    self.out.value(Op::Copy, held, &[local])
                }
                Some(&value) => value,
            },
            Target::Field { record, index } => {
                self.out.value(Op::Field { variant: 0, index }, held, &[record])
            }
            Target::Element { ty, collection, index, at } if self.is_map(ty) => {
                self.out.at(at).call_method(ty, "_read", &[collection, index])
            }
            Target::Element { collection, index, at, .. } => {
                self.out.at(at).value(Op::LoadElement, held, &[collection, index])
            }
        }
    }

    fn write(&mut self, target: Target, value: Atom) {
        match target {
            Target::Variable(id) => match self.variables.get(&id).and_then(|atom| atom.local()) {
                None => self.out.effect(Op::StoreGlobal(id), &[value]),
                Some(local) => {
                    self.out.assign(local, value);
                    if let Some(&watched) = self.watched.get(&id) {
                        self.out.effect(Op::DebugValue(watched), &[value]);
                    }
                }
            },
            Target::Field { record, index } => {
                self.out.effect(Op::SetField(index), &[record, value])
            }
            Target::Element { ty, collection, index, at } if self.is_map(ty) => {
                self.out.at(at).call_method(ty, "_write", &[collection, index, value]);
            }
            Target::Element { collection, index, at, .. } => {
                self.out.at(at).effect(Op::StoreElement, &[collection, index, value])
            }
        }
    }

    fn is_map(&self, ty: Type) -> bool {
        self.out.types.constructor(ty) == self.analysis.typing.prelude.map
    }

    pub(super) fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        left: ExprId,
        right: ExprId,
        at: Span,
    ) {
        let Some(op) = op else { return self.plain_assignment(left, right) };
        let ty = self.type_of(left);
        let target = self.target(left);
        let operands = [self.read(target, ty), self.expr(right)];
        let value = self.out.at(at).value(Op::Generic(Generic::Operator(op)), ty, &operands);
        self.write(target, value);
    }

    /// The operands of all places are evaluated before the first store, so no store redirects another.
    fn plain_assignment(&mut self, left: ExprId, right: ExprId) {
        let mut targets = VecDeque::new();
        for place in self.ast().places(left) {
            targets.push_back(self.target(place));
        }
        let value = self.expr(right);
        self.distribute(left, value, &mut targets);
    }

    /// Stores a value in the next of the targets, or each part of a tuple in the next ones.
    fn distribute(&mut self, left: ExprId, value: Atom, targets: &mut VecDeque<Target>) {
        let ExprKind::Tuple(parts) = &self.ast().exprs[left].kind else {
            let target = targets.pop_front().expect("each place has a target");
            return self.write(target, value);
        };
        for (index, &part) in parts.iter().enumerate() {
            let field = Op::Field { variant: 0, index };
            let part_value = self.out.value(field, self.type_of(part), &[value]);
            deeper(|| self.distribute(part, part_value, targets));
        }
    }
}
