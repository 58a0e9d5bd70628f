//! Control flow.
//!
//! Inherited: the enclosing loop, and whether the node is in tail position.
//! Synthesized: whether the node can finish.

use index_vec::{IndexVec, index_vec};

use super::{Meaning, Modules, Resolution, Scopes};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{Ast, ExprId, ExprKind, FunctionId, Literal, Statement};
use crate::syntax::deeper;

pub struct Flow {
    pub is_tail: IndexVec<ExprId, bool>,
    pub finishes: IndexVec<ExprId, bool>,
    /// The loop that each `break` and `continue` belongs to.
    pub loops: rustc_hash::FxHashMap<ExprId, ExprId>,
}

/// What a `break` or a `continue` would leave.
#[derive(Clone, Copy)]
enum Enclosing {
    Nothing,
    Loop(ExprId),
    /// Something that they cannot leave.
    Barrier(&'static str, Span),
}

#[derive(Clone, Copy)]
struct Inherited {
    enclosing: Enclosing,
    is_tail: bool,
    in_function: bool,
}

pub fn analyse(
    ast: &Ast,
    modules: &Modules,
    scopes: &Scopes,
    names: &Resolution,
    errors: &mut Vec<Diagnostic>,
) -> Flow {
    let flow = Flow {
        is_tail: index_vec![false; ast.exprs.len()],
        finishes: index_vec![true; ast.exprs.len()],
        loops: Default::default(),
    };
    let never_return = ["panic", "exit"].map(|name| scopes.prelude_function(ast, name));
    let mut walker = Walker { ast, names, never_return, errors, flow, broken: Default::default() };
    for module in modules {
        for function in module.functions() {
            walker.expr(
                ast.functions[function].body,
                Inherited { enclosing: Enclosing::Nothing, is_tail: true, in_function: true },
            );
        }
        for &global in &module.items.globals {
            walker.expr(
                global,
                Inherited { enclosing: Enclosing::Nothing, is_tail: false, in_function: false },
            );
        }
    }
    walker.flow
}

struct Walker<'a> {
    ast: &'a Ast,
    names: &'a Resolution,
    never_return: [FunctionId; 2],
    errors: &'a mut Vec<Diagnostic>,
    flow: Flow,
    /// The loops that have a `break`.
    broken: rustc_hash::FxHashSet<ExprId>,
}

impl Walker<'_> {
    /// Gives whether the expression can finish.
    fn expr(&mut self, id: ExprId, inherited: Inherited) -> bool {
        self.flow.is_tail[id] = inherited.is_tail;
        self.flow.finishes[id] = deeper(|| self.finishes(id, inherited));
        self.flow.finishes[id]
    }

    fn children(&mut self, id: ExprId, inherited: Inherited) {
        self.ast.for_each_child(id, |child| _ = self.expr(child, inherited));
    }

    fn finishes(&mut self, id: ExprId, inherited: Inherited) -> bool {
        let span = self.ast.exprs[id].span;
        let operand = Inherited { is_tail: false, ..inherited };
        let within = |enclosing: Enclosing| Inherited { enclosing, ..operand };
        // Outside any loop, "not in a loop" is the better message.
        let barrier = |what: &'static str, span: Span| match inherited.enclosing {
            Enclosing::Nothing => operand,
            _ => within(Enclosing::Barrier(what, span)),
        };
        match self.ast.exprs[id].kind {
            ExprKind::Block { ref statements, value } => {
                return self.block(statements, value, inherited);
            }
            ExprKind::If { condition, then, otherwise } => {
                self.expr(condition, operand);
                return self.expr(then, inherited)
                    | otherwise.is_none_or(|otherwise| self.expr(otherwise, inherited));
            }
            ExprKind::Match { scrutinee, ref arms } => {
                self.expr(scrutinee, operand);
                return arms.iter().fold(false, |finishes, arm| {
                    arm.guard.map(|guard| self.expr(guard, operand));
                    self.expr(arm.body, inherited) | finishes
                });
            }
            ExprKind::While { condition, body } => {
                self.expr(
                    condition,
                    within(Enclosing::Barrier(
                        "the condition of a `while`",
                        self.ast.exprs[condition].span,
                    )),
                );
                self.expr(body, within(Enclosing::Loop(id)));
                let is_endless = matches!(
                    self.ast.exprs[condition].kind,
                    ExprKind::Literal(Literal::Bool(true))
                );
                return !is_endless || self.broken.contains(&id);
            }
            ExprKind::For { iterable, body, is_clause: false, .. } => {
                self.expr(iterable, operand);
                self.expr(body, within(Enclosing::Loop(id)));
            }
            ExprKind::Break | ExprKind::Continue => {
                self.jump(id, inherited.enclosing);
                return false;
            }
            ExprKind::Return(_) => {
                if !inherited.in_function {
                    self.errors.push(Diagnostic::new(
                        Code::MisplacedJump,
                        span,
                        "`return` is not inside a function",
                    ));
                }
                self.children(id, Inherited { is_tail: true, ..inherited });
                return false;
            }
            ExprKind::Call { callee, .. } => {
                self.children(id, operand);
                return !matches!(self.names.exprs[callee], Meaning::Function(f) if self.never_return.contains(&f));
            }
            ExprKind::Lambda(_) => self.children(
                id,
                Inherited { is_tail: true, in_function: true, ..barrier("a lambda", span) },
            ),
            ExprKind::Function { .. } => self.children(
                id,
                Inherited { is_tail: true, in_function: true, ..barrier("a function", span) },
            ),
            ExprKind::Comprehension { .. } => {
                self.children(id, within(Enclosing::Barrier("a comprehension", span)))
            }
            ExprKind::Repeat { .. } => self.children(id, barrier("`[e; n]`", span)),
            _ => self.children(id, operand),
        }
        true
    }

    fn block(
        &mut self,
        statements: &[Statement],
        value: Option<ExprId>,
        inherited: Inherited,
    ) -> bool {
        let mut stopper = None;
        let mut has_warned = false;
        for id in statements.iter().map(|statement| statement.expr).chain(value) {
            if let Some(stopper) =
                stopper.filter(|_| !std::mem::replace(&mut has_warned, stopper.is_some()))
            {
                let warning = Diagnostic::new(
                    Code::Unreachable,
                    self.ast.exprs[id].span,
                    "this code never runs",
                );
                self.errors.push(warning.related(stopper, "nothing gets past this"));
            }
            if !self.expr(
                id,
                Inherited { is_tail: inherited.is_tail && Some(id) == value, ..inherited },
            ) {
                stopper = stopper.or(Some(self.ast.exprs[id].span));
            }
        }
        stopper.is_none()
    }

    fn jump(&mut self, id: ExprId, enclosing: Enclosing) {
        let is_break = matches!(self.ast.exprs[id].kind, ExprKind::Break);
        let (keyword, span) =
            (if is_break { "break" } else { "continue" }, self.ast.exprs[id].span);
        match enclosing {
            Enclosing::Loop(target) => {
                self.flow.loops.insert(id, target);
                self.broken.extend(is_break.then_some(target));
            }
            Enclosing::Nothing => {
                let error = Diagnostic::new(
                    Code::MisplacedJump,
                    span,
                    format!("`{keyword}` is not inside a loop"),
                );
                self.errors.push(error.help("to leave the function, write `return`"));
            }
            Enclosing::Barrier(what, barrier) => {
                let error = Diagnostic::new(
                    Code::MisplacedJump,
                    span,
                    format!("`{keyword}` cannot leave {what}"),
                );
                self.errors.push(
                    error.related(Span { end: barrier.start + 1, ..barrier }, "it starts here"),
                );
            }
        }
    }
}
