//! The left side of an assignment.

use super::paths::Role;
use super::{Meaning, Resolver, VariableId, VariableKind};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{Expr, ExprId, ExprKind};

impl Resolver<'_> {
    /// Resolves the target, and checks that it can be assigned. In `x += 1` it is also read.
    pub(super) fn assignment(&mut self, target: ExprId, is_read: bool) {
        let meaning = self.path(target, if is_read { Role::Value } else { Role::Target });
        let target = &self.ast.exprs[target];
        let is_place = matches!(
            target.kind,
            ExprKind::Member { .. } | ExprKind::Index { .. } | ExprKind::Error
        );
        match meaning {
            Meaning::Variable(variable) => self.assign_variable(variable, target.span),
            Meaning::None if is_place => {}
            Meaning::Error => {}
            _ => self.errors.push(not_a_place(target)),
        }
    }

    fn assign_variable(&mut self, id: VariableId, target: Span) {
        let variable = &mut self.out.variables[id];
        variable.is_assigned = true;
        let origin = match variable.kind {
            VariableKind::Var => return,
            VariableKind::Let => "bound with `let` here",
            VariableKind::Parameter => "it is a parameter",
            VariableKind::Loop => "it is a loop's variable",
            VariableKind::Pattern => "it is bound by this pattern",
            VariableKind::Function => "it is a function",
        };
        let name = self.ast.text(variable.ident);
        let help = if variable.kind == VariableKind::Let {
            format!("declare it with `var {name}`")
        } else {
            format!("make a copy that can change, with `var {name} = {name};`")
        };
        let error = cannot_assign(target, &format!("`{name}`"));
        self.errors.push(error.related(variable.ident.span, origin).help(help));
    }
}

fn not_a_place(target: &Expr) -> Diagnostic {
    let span = target.span;
    match target.kind {
        ExprKind::TupleField { .. } => cannot_assign(span, "a part of a tuple")
            .help("a tuple never changes; assign a new one, as in `t = (3, t.1)`"),
        ExprKind::Slice { .. } => {
            cannot_assign(span, "a slice").help("a slice is a copy; assign the elements one by one")
        }
        ExprKind::Tuple(_) => cannot_assign(span, "a tuple")
            .help("assign each part on its own; `let (a, b) = …` binds new names"),
        _ => cannot_assign(span, "this")
            .help("a `var`, a field, or an element of an array or a map can be assigned"),
    }
}

fn cannot_assign(span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(Code::NotAssignable, span, format!("cannot assign to {what}"))
}
