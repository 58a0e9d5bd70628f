//! Control flow.
//!
//! Inherited: the enclosing loop, and whether the node is in tail position.
//! Synthesized: whether the node can finish.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Meaning, Modules, Resolution, Scopes};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{Arm, Ast, BinaryOp, ExprId, ExprKind, FunctionId, Literal, Statement};
use crate::syntax::deeper;

pub struct Flow {
    pub is_tail: IndexVec<ExprId, bool>,
    pub finishes: IndexVec<ExprId, bool>,
    /// The loop that each `break` and `continue` belongs to.
    pub loops: FxHashMap<ExprId, ExprId>,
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

impl Inherited {
    const GLOBAL: Inherited =
        Inherited { enclosing: Enclosing::Nothing, is_tail: false, in_function: false };

    /// For a child after which its parent has more to do.
    fn operand(self) -> Inherited {
        Inherited { is_tail: false, ..self }
    }

    fn within(self, enclosing: Enclosing) -> Inherited {
        Inherited { enclosing, ..self.operand() }
    }

    /// Outside any loop there is no barrier, since "not inside a loop" is the better message.
    fn behind_barrier(self, what: &'static str, span: Span) -> Inherited {
        match self.enclosing {
            Enclosing::Nothing => self.operand(),
            _ => self.within(Enclosing::Barrier(what, span)),
        }
    }

    fn function_body(self) -> Inherited {
        Inherited { is_tail: true, in_function: true, ..self }
    }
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
            walker.expr(ast.functions[function].body, Inherited::GLOBAL.function_body());
        }
        for &global in &module.items.globals {
            walker.expr(global, Inherited::GLOBAL);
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
    broken: FxHashSet<ExprId>,
}

impl Walker<'_> {
    /// Gives whether the expression can finish.
    fn expr(&mut self, id: ExprId, inherited: Inherited) -> bool {
        self.flow.is_tail[id] = inherited.is_tail;
        self.flow.finishes[id] = deeper(|| self.finishes(id, inherited));
        self.flow.finishes[id]
    }

    fn finishes(&mut self, id: ExprId, inherited: Inherited) -> bool {
        match self.ast.exprs[id].kind {
            ExprKind::Block { ref statements, value } => self.block(statements, value, inherited),
            ExprKind::If { condition, then, otherwise } => {
                self.expr(condition, inherited.operand());
                let first = self.expr(then, inherited);
                let second = otherwise.is_none_or(|otherwise| self.expr(otherwise, inherited));
                first || second
            }
            ExprKind::Match { scrutinee, ref arms } => {
                self.expr(scrutinee, inherited.operand());
                self.arms(arms, inherited)
            }
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, left, right, .. } => {
                self.expr(left, inherited.operand());
                self.expr(right, inherited);
                true
            }
            ExprKind::While { condition, body } => self.while_loop(id, condition, body, inherited),
            ExprKind::For { iterable, body, is_clause: false, .. } => {
                self.expr(iterable, inherited.operand());
                self.expr(body, inherited.within(Enclosing::Loop(id)));
                true
            }
            ExprKind::Break | ExprKind::Continue => {
                self.jump(id, inherited.enclosing);
                false
            }
            ExprKind::Return(value) => {
                self.return_from_function(id, value, inherited);
                false
            }
            ExprKind::Call { callee, .. } => {
                self.children(id, inherited);
                self.returns(callee)
            }
            _ => {
                self.children(id, inherited);
                true
            }
        }
    }

    /// Walks the children of a node that hands the same to all of them.
    fn children(&mut self, id: ExprId, inherited: Inherited) {
        let span = self.ast.exprs[id].span;
        let handed_down = match self.ast.exprs[id].kind {
            ExprKind::Lambda(_) => inherited.behind_barrier("a lambda", span).function_body(),
            ExprKind::Function { .. } => {
                inherited.behind_barrier("a function", span).function_body()
            }
            ExprKind::Comprehension { .. } => {
                inherited.within(Enclosing::Barrier("a comprehension", span))
            }
            ExprKind::Repeat { .. } => inherited.behind_barrier("`[e; n]`", span),
            _ => inherited.operand(),
        };
        self.ast.for_each_child(id, |child| {
            self.expr(child, handed_down);
        });
    }

    fn block(
        &mut self,
        statements: &[Statement],
        value: Option<ExprId>,
        inherited: Inherited,
    ) -> bool {
        // The first statement that cannot finish.
        let mut stopper = None;
        let mut has_warned = false;
        for id in statements.iter().map(|statement| statement.expr).chain(value) {
            let span = self.ast.exprs[id].span;
            if let Some(stopper) = stopper
                && !has_warned
            {
                let warning = Diagnostic::new(Code::Unreachable, span, "this code never runs");
                self.errors.push(warning.related(stopper, "nothing gets past this"));
                has_warned = true;
            }
            let handed_down = if Some(id) == value { inherited } else { inherited.operand() };
            let finishes = self.expr(id, handed_down);
            if !finishes && stopper.is_none() {
                stopper = Some(span);
            }
        }
        stopper.is_none()
    }

    /// Gives whether some arm can finish.
    fn arms(&mut self, arms: &[Arm], inherited: Inherited) -> bool {
        let mut finishes = false;
        for arm in arms {
            if let Some(guard) = arm.guard {
                self.expr(guard, inherited.operand());
            }
            finishes |= self.expr(arm.body, inherited);
        }
        finishes
    }

    fn while_loop(
        &mut self,
        id: ExprId,
        condition: ExprId,
        body: ExprId,
        inherited: Inherited,
    ) -> bool {
        let test = &self.ast.exprs[condition];
        let barrier = Enclosing::Barrier("the condition of a `while`", test.span);
        self.expr(condition, inherited.within(barrier));
        self.expr(body, inherited.within(Enclosing::Loop(id)));
        let is_endless = matches!(test.kind, ExprKind::Literal(Literal::Bool(true)));
        !is_endless || self.broken.contains(&id)
    }

    fn returns(&self, callee: ExprId) -> bool {
        match self.names.exprs[callee] {
            Meaning::Function(function) => !self.never_return.contains(&function),
            _ => true,
        }
    }

    fn return_from_function(&mut self, id: ExprId, value: Option<ExprId>, inherited: Inherited) {
        if !inherited.in_function {
            let message = "`return` is not inside a function";
            self.errors.push(Diagnostic::new(
                Code::MisplacedJump,
                self.ast.exprs[id].span,
                message,
            ));
        }
        if let Some(value) = value {
            self.expr(value, Inherited { is_tail: true, ..inherited });
        }
    }

    fn jump(&mut self, id: ExprId, enclosing: Enclosing) {
        let span = self.ast.exprs[id].span;
        let is_break = matches!(self.ast.exprs[id].kind, ExprKind::Break);
        let keyword = if is_break { "break" } else { "continue" };
        match enclosing {
            Enclosing::Loop(target) => {
                self.flow.loops.insert(id, target);
                if is_break {
                    self.broken.insert(target);
                }
            }
            Enclosing::Nothing => {
                let message = format!("`{keyword}` is not inside a loop");
                let error = Diagnostic::new(Code::MisplacedJump, span, message);
                self.errors.push(error.help("to leave the function, write `return`"));
            }
            Enclosing::Barrier(what, barrier) => {
                let message = format!("`{keyword}` cannot leave {what}");
                let error = Diagnostic::new(Code::MisplacedJump, span, message);
                self.errors.push(error.related(barrier.first_bytes(1), "it starts here"));
            }
        }
    }
}
