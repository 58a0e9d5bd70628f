//! Expressions, statements and variables.

use super::builder::Join;
use super::shapes::Packing;
use super::{GlobalWord, Local, Lowerer, Value};
use crate::ir::{Global, Kind, Label, Op, Operand, Owner, Variable};
use crate::semantics::types::{Constructor, Type};
use crate::semantics::{Meaning, VariableId, VariableKind};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::deeper;

/// What an assignment's left side stands for, once its parts are evaluated.
enum Target {
    Variable(VariableId),
    Field(Type, Operand, usize),
    /// In an array or a map.
    Element {
        ty: Type,
        collection: Value,
        index: Value,
        at: Span,
    },
}

/// The cells of captured variables can be told from all other records.
const CELL: Owner = Owner::MAX;

pub(super) fn one(word: Operand) -> Value {
    [word].into_iter().collect()
}

impl Lowerer<'_> {
    pub(super) fn expr(&mut self, id: ExprId) -> Value {
        let outer = std::mem::replace(&mut self.out.span, self.analysis.ast.exprs[id].span);
        let value = if self.out.is_dead() { Value::new() } else { deeper(|| self.evaluate(id)) };
        self.out.span = outer;
        if !self.out.is_dead() {
            return value;
        }
        let ty = self.type_of(id);
        self.zeros(ty)
    }

    /// An expression of a type that is one word.
    pub(super) fn word(&mut self, id: ExprId) -> Operand {
        self.expr(id)[0]
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> Value {
        one(match *literal {
            Literal::Int(value) => Operand::int(value),
            Literal::Float(value) => Operand::Constant(Kind::Float, value.to_bits()),
            Literal::Bool(value) => Operand::bool(value),
            Literal::Char(c) => Operand::Constant(Kind::Small, c.into()),
            Literal::Str(ref text) => return self.text(text),
        })
    }

    fn evaluate(&mut self, id: ExprId) -> Value {
        let (ty, span) = (self.type_of(id), self.ast().exprs[id].span);
        match self.ast().exprs[id].kind {
            ExprKind::Literal(ref literal) => return self.literal(literal),
            ExprKind::Interpolation(ref pieces) => return self.interpolation(pieces),
            ExprKind::Name(_) | ExprKind::Member { .. } | ExprKind::Index { .. } => {
                return match self.analysis.names.exprs[id] {
                    Meaning::Function(_) => self.function_value(id),
                    Meaning::Variant(_, variant) => self.variant_value(variant, ty),
                    _ => {
                        let target = self.target(id);
                        self.read(&target)
                    }
                };
            }
            ExprKind::Tuple(ref parts) => {
                let words = parts.iter().flat_map(|&part| self.expr(part)).collect();
                return self.construct(ty, 0, words);
            }
            ExprKind::TupleField { base, index, .. } => {
                let (tuple, value) = (self.type_of(base), self.expr(base));
                return self.field(tuple, 0, &value, index as usize);
            }
            ExprKind::Array(ref elements) => return one(self.array_literal(ty, elements)),
            ExprKind::Repeat { element, count } => {
                return one(self.repeat(ty, element, count, span));
            }
            ExprKind::Map(ref pairs) => return one(self.map_literal(ty, pairs)),
            ExprKind::Comprehension { clauses, .. } => return one(self.comprehension(ty, clauses)),
            ExprKind::Slice { base, from, to, at } => return self.slice(base, from, to, at),
            ExprKind::Lambda(function) => return self.closure(function, ty, None),
            ExprKind::Unary { op, operand } => return one(self.unary(op, operand, span)),
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. } => {
                return self.truth_value(id);
            }
            ExprKind::Binary { op, left, right, at } => {
                let (ty, a, b) = (self.type_of(left), self.expr(left), self.expr(right));
                return self.binary(op, ty, a, b, at);
            }
            ExprKind::Call { callee, ref arguments } => return self.call(id, callee, arguments),
            ExprKind::Try(operand) => return self.question_mark(operand),
            ExprKind::Block { ref statements, value } => {
                return self.in_scope(span, |this| {
                    statements.iter().for_each(|statement| _ = this.expr(statement.expr));
                    value.map(|value| this.expr(value)).unwrap_or_default()
                });
            }
            ExprKind::If { condition, then, otherwise } => {
                return self.if_expr(id, condition, then, otherwise);
            }
            ExprKind::Match { scrutinee, ref arms } => return self.match_expr(id, scrutinee, arms),

            ExprKind::Collect { key, value } => self.collect(key, value),
            ExprKind::Assign { op, target, value, at } => self.assignment(op, target, value, at),
            ExprKind::While { condition, body } => {
                self.in_scope(span, |this| this.while_loop(id, condition, body))
            }
            ExprKind::For { pattern, iterable, body, .. } => {
                self.in_scope(span, |this| this.for_loop(id, pattern, iterable, body))
            }
            ExprKind::Return(value) => {
                let value = value.map(|value| self.expr(value)).unwrap_or_default();
                self.out.end(Op::Return, &value);
            }
            ExprKind::Break => self.out.jump(self.context.loops[&self.analysis.flow.loops[&id]].0),
            ExprKind::Continue => {
                self.out.jump(self.context.loops[&self.analysis.flow.loops[&id]].1)
            }
            ExprKind::Let { pattern, value, .. } => {
                let value = self.expr(value);
                self.bind(pattern, &value);
            }
            ExprKind::Function { name, function } => {
                let ty = self.concrete(self.analysis.typing.patterns[name]);
                let closure = self.closure(function, ty, Some(name));
                self.bind(name, &closure);
            }
            ExprKind::Matches { .. } | ExprKind::Range { .. } | ExprKind::Error => {
                unreachable!("these never stand alone")
            }
        }
        Value::new()
    }

    pub(super) fn in_scope<T>(&mut self, span: Span, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context.scope_end, span.end);
        let result = inside(self);
        self.context.scope_end = outer;
        result
    }

    // Branches.

    /// Jumps one way or the other, without making a `bool` where none is needed.
    pub(super) fn condition(&mut self, id: ExprId, then: Label, otherwise: Label) {
        let outer = std::mem::replace(&mut self.out.span, self.analysis.ast.exprs[id].span);
        deeper(|| match self.ast().exprs[id].kind {
            ExprKind::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right, .. } => {
                let second = self.out.label(if op == BinaryOp::And { "and" } else { "or" });
                if op == BinaryOp::And {
                    self.condition(left, second, otherwise)
                } else {
                    self.condition(left, then, second)
                }
                self.out.begin(second);
                self.condition(right, then, otherwise);
            }
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                self.condition(operand, otherwise, then)
            }
            ExprKind::Matches { pattern, value } => {
                let value = self.expr(value);
                self.test(pattern, &value, otherwise);
                self.out.jump(then);
            }
            _ => {
                let value = self.word(id);
                self.out.branch(value, then, otherwise);
            }
        });
        self.out.span = outer;
    }

    fn truth_value(&mut self, id: ExprId) -> Value {
        let (yes, no, join) = (self.out.label("true"), self.out.label("false"), self.join_for(id));
        self.condition(id, yes, no);
        for (label, value) in [(yes, true), (no, false)] {
            self.out.begin(label);
            self.leave(id, &join, &[Operand::bool(value)]);
        }
        self.out.meet(join)
    }

    pub(super) fn join_for(&mut self, id: ExprId) -> Join {
        let ty = self.type_of(id);
        let kinds = self.kinds(ty);
        self.out.join("end", &kinds)
    }

    /// Ends one branch of the expression `id`. In tail position each returns for itself.
    pub(super) fn leave(&mut self, id: ExprId, join: &Join, value: &[Operand]) {
        match self.analysis.flow.is_tail[id] && !self.options.debug {
            true => self.out.end(Op::Return, value),
            false => self.out.leave(join, value),
        }
    }

    /// Evaluates a branch of the expression `id`, and leaves with its value.
    pub(super) fn branch_of(&mut self, id: ExprId, join: &Join, branch: ExprId) {
        let value = self.expr(branch);
        let last = self.last_span();
        let outer = std::mem::replace(&mut self.out.span, last);
        self.leave(id, join, &value);
        self.out.span = outer;
    }

    /// The source of the latest instruction, so that a debugger does not step back for a jump.
    pub(super) fn last_span(&self) -> Span {
        self.out.function.code.last().map_or(self.out.span, |last| last.span)
    }

    fn if_expr(
        &mut self,
        id: ExprId,
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    ) -> Value {
        let (yes, no, join) = (self.out.label("then"), self.out.label("else"), self.join_for(id));
        self.in_scope(self.ast().exprs[then].span, |this| this.condition(condition, yes, no));
        self.out.begin(yes);
        self.branch_of(id, &join, then);
        self.out.begin(no);
        match otherwise {
            Some(otherwise) => self.branch_of(id, &join, otherwise),
            None => self.leave(id, &join, &[]),
        }
        self.out.meet(join)
    }

    fn question_mark(&mut self, operand: ExprId) -> Value {
        let (ty, value, result) = (
            self.type_of(operand),
            self.expr(operand),
            self.context.result.expect("`?` is in a function"),
        );
        let is_option = self.shapes.types.constructor(ty) == self.analysis.typing.prelude.option;
        let (good, bad) = if is_option { (1, 0) } else { (0, 1) };
        let (is_bad, go_on) = (self.is_variant(ty, &value, bad), self.out.label("payload"));
        self.out.require(is_bad, go_on);
        let why = if is_option { Value::new() } else { self.field(ty, bad, &value, 0) };
        let returned = self.construct(result, bad, why);
        self.out.end(Op::Return, &returned);
        self.out.begin(go_on);
        self.field(ty, good, &value, 0)
    }

    // Variables and assignments.

    fn cell(&mut self, variable: VariableId) -> Packing {
        let ty = self.variable_type(variable);
        Packing::record(self.kinds(ty).to_vec())
    }

    pub(super) fn variable_type(&mut self, variable: VariableId) -> Type {
        self.concrete(
            self.analysis.typing.patterns[self.analysis.names.variables[variable].pattern],
        )
    }

    /// What a debugger should know of a variable, if it is wanted and is a scalar.
    fn debug_variable(&mut self, id: VariableId) -> Option<Variable> {
        if !self.options.debug || self.context.caller.is_some() {
            return None;
        }
        let (ty, variable) = (self.variable_type(id), &self.analysis.names.variables[id]);
        let (declared, is_own) = (
            variable.ident.span,
            self.out.function.span.is_some_and(|function| function.contains(variable.ident.span)),
        );
        // The variable of a `let` is in scope after its statement, which is what is being lowered.
        let start = match variable.kind {
            _ if !is_own => self.out.span.start,
            VariableKind::Let | VariableKind::Var => self.out.span.end,
            _ => declared.start,
        };
        let (scope, is_parameter) = (
            Span { start, end: self.context.scope_end },
            is_own && variable.kind == VariableKind::Parameter,
        );
        [Type::INT, Type::FLOAT, Type::BOOL, Type::CHAR].contains(&ty).then_some(Variable {
            declared,
            scope,
            is_character: ty == Type::CHAR,
            is_parameter,
        })
    }

    pub(super) fn declare(&mut self, id: VariableId, value: &[Operand]) {
        let variable = &self.analysis.names.variables[id];
        let (name, debug) = (&self.ast().names[variable.ident.name], self.debug_variable(id));
        if variable.global.is_some() {
            let mut word = |(index, &word): (usize, &Operand)| {
                if word.register().is_none() && !variable.is_assigned && debug.is_none() {
                    return GlobalWord::Constant(word);
                }
                let name =
                    if value.len() == 1 { name.to_owned() } else { format!("{name}.{index}") };
                let global = self.program.globals.push(Global {
                    name,
                    kind: self.out.function.kind(word),
                    variable: debug,
                });
                self.out.effect(Op::StoreGlobal(global), &[word]);
                GlobalWord::Stored(global)
            };
            let words = value.iter().enumerate().map(&mut word).collect();
            self.globals.insert(id, words);
            return;
        }
        let local = if self.analysis.captures.is_shared(id, &self.analysis.names) {
            let cell = self.cell(id);
            Local::Cell(self.new_record(CELL, &cell, value))
        } else if variable.is_assigned || debug.is_some() {
            let kinds = self.cell(id).kinds;
            let registers = self.out.registers(&kinds);
            self.out.assign(&registers, value);
            self.out.function.variables.extend(debug.map(|debug| (registers[0], debug)));
            Local::Mutable(registers)
        } else {
            Local::Fixed(Value::from_slice(value))
        };
        for register in local.words().iter().filter_map(|word| word.register()) {
            self.out.function.registers[register].name.get_or_insert_with(|| name.into());
        }
        self.context.locals.insert(id, local);
    }

    fn target(&mut self, id: ExprId) -> Target {
        match (self.analysis.names.exprs[id], &self.ast().exprs[id].kind) {
            (Meaning::Variable(variable), _) => Target::Variable(variable),
            (_, &ExprKind::Member { base, name }) => {
                let ty = self.type_of(base);
                let Constructor::Data(data) = self.shapes.types.constructor(ty) else {
                    unreachable!("only a struct has fields")
                };
                Target::Field(
                    ty,
                    self.word(base),
                    self.analysis.scopes.members[&(data, name.name)].0 as usize,
                )
            }
            (_, &ExprKind::Index { base, index, at }) => {
                let at = at.to(self.ast().exprs[id].span);
                Target::Element {
                    ty: self.type_of(base),
                    collection: self.expr(base),
                    index: self.expr(index),
                    at,
                }
            }
            _ => unreachable!("nothing else can be read or assigned"),
        }
    }

    pub(super) fn read_variable(&mut self, variable: VariableId) -> Value {
        match self.context.locals.get(&variable).cloned() {
            Some(Local::Fixed(value)) => value,
            // A copy, because the variable may be assigned before the value is used.
            Some(mutable @ Local::Mutable(_)) => {
                self.out.copies(&mutable.words()).into_iter().map(Operand::from).collect()
            }
            Some(Local::Cell(record)) => {
                let cell = self.cell(variable);
                self.load_words(CELL, &cell, record, 0..cell.kinds.len())
            }
            None => {
                let word = |word: &GlobalWord| match *word {
                    GlobalWord::Constant(constant) => constant,
                    GlobalWord::Stored(global) => self.out.word(
                        Op::LoadGlobal(global),
                        self.program.globals[global].kind,
                        &[],
                    ),
                };
                self.globals[&variable].iter().map(word).collect()
            }
        }
    }

    fn read(&mut self, target: &Target) -> Value {
        match *target {
            Target::Variable(variable) => self.read_variable(variable),
            Target::Field(ty, record, index) => self.field(ty, 0, &[record], index),
            Target::Element { ty, ref collection, ref index, at } => {
                self.read_element(ty, collection, index, at)
            }
        }
    }

    fn write(&mut self, target: Target, value: Value) {
        match target {
            Target::Variable(variable) => match self.context.locals.get(&variable).cloned() {
                Some(Local::Mutable(registers)) => self.out.assign(&registers, &value),
                Some(Local::Cell(record)) => {
                    let cell = self.cell(variable);
                    self.store_words(CELL, &cell, record, 0, &value);
                }
                _ => {
                    for (word, new) in self.globals[&variable].iter().zip(value) {
                        let GlobalWord::Stored(global) = *word else {
                            unreachable!("a global that is assigned is stored")
                        };
                        self.out.effect(Op::StoreGlobal(global), &[new]);
                    }
                }
            },
            Target::Field(ty, record, index) => self.set_field(ty, record, index, &value),
            Target::Element { ty, collection, index, at } => {
                self.write_element(ty, collection[0], index, value, at)
            }
        }
    }

    fn assignment(&mut self, op: Option<BinaryOp>, left: ExprId, right: ExprId, at: Span) {
        let (ty, target) = (self.type_of(left), self.target(left));
        let old = op.map(|op| (op, self.read(&target)));
        let new = self.expr(right);
        let value = match old {
            Some((op, old)) => self.binary(op, ty, old, new, at),
            None => new,
        };
        self.write(target, value);
    }
}

impl Local {
    /// What a closure has to keep of the variable.
    pub(super) fn words(&self) -> Value {
        match self {
            Local::Fixed(value) => value.clone(),
            Local::Mutable(registers) => {
                registers.iter().map(|&register| register.into()).collect()
            }
            Local::Cell(record) => one(*record),
        }
    }
}
