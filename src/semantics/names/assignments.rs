//! The left side of an assignment.

use super::paths::Role;
use super::{Meaning, Resolver, Variable, VariableId, VariableKind};
use crate::source::{Advice, Code, Diagnostic, Span, brief};
use crate::syntax::ast::{Expr, ExprId, ExprKind};

impl Resolver<'_> {
    /// `=` takes a place or a tuple of them. `+=` and its kin take one place, which they also read.
    pub(super) fn assignment(&mut self, target: ExprId, has_operator: bool) {
        if has_operator {
            return self.place(target, Role::Value);
        }
        for place in self.ast.places(target) {
            self.place(place, Role::Target);
        }
    }

    /// Resolves a place, and checks that it can be assigned.
    fn place(&mut self, target: ExprId, role: Role) {
        let meaning = self.path(target, role);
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
        if variable.is_constant {
            let error = cannot_assign(target, &format!("`{}`", self.ast.text(variable.ident)));
            return self.errors.push(error.help("it is a constant of the prelude"));
        }
        let was_assigned = std::mem::replace(&mut variable.is_assigned, true);
        let variable = &self.out.variables[id];
        let origin = match variable.kind {
            VariableKind::Var => return,
            // However often it is assigned, the one mistake is in its declaration.
            _ if was_assigned => return,
            VariableKind::Let => "bound with `let` here",
            VariableKind::Parameter => "it is a parameter",
            VariableKind::Loop => "it is a loop's variable",
            VariableKind::Pattern => "it is bound by this pattern",
            VariableKind::Function => "it is a function",
        };
        let error = cannot_assign(target, &format!("`{}`", self.ast.text(variable.ident)));
        self.errors
            .push(error.related(variable.ident.span, origin).help(self.how_to_change(variable)));
    }

    fn how_to_change(&self, variable: &Variable) -> Advice {
        let name = self.ast.text(variable.ident);
        let copying =
            Advice::from(format!("make a copy that can change, with `var {name} = {name};`"));
        let statement = variable.statement.map(|statement| &self.ast.exprs[statement]);
        match statement {
            Some(Expr { kind: ExprKind::Let { .. }, span }) => {
                let keyword = span.first_bytes("let".len() as u32);
                Advice::from(format!("declare it with `var {name}`")).replacing(keyword, "var")
            }
            Some(&Expr { kind: ExprKind::For { iterable, pattern, .. }, .. }) => {
                let items = brief(self.quoter().text(iterable), 30);
                match self.ast.exprs[iterable].kind {
                    ExprKind::Range { .. } => "the range decides its values; for other steps use `by`, or a `while`".into(),
                    ExprKind::Name(_) | ExprKind::Member { .. } if pattern == variable.pattern => {
                        format!("to change the elements, write `for i in 0..{items}.len()` and assign `{items}[i]`").into()
                    }
                    _ => copying,
                }
            }
            _ => {
                match variable.owner.map(|owner| &self.ast.exprs[self.ast.functions[owner].body]) {
                    Some(Expr { kind: ExprKind::Block { .. }, span })
                        if variable.kind == VariableKind::Parameter && name != "self" =>
                    {
                        let indentation = self.sources.file_of(*span).indentation(*span);
                        let copy = format!("\n{indentation}    var {name} = {name};");
                        copying.replacing(span.first_bytes(1).after(), copy)
                    }
                    _ => copying,
                }
            }
        }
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
        ExprKind::Tuple(ref parts) if !parts.is_empty() => {
            cannot_assign(span, "a tuple with an operator")
                .help("only `=` takes a tuple of places, as in `(a, b) = (a + 1, b + 1)`")
        }
        _ => cannot_assign(span, "this")
            .help("a `var`, a field, or an element of an array or a map can be assigned"),
    }
}

fn cannot_assign(span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(Code::NotAssignable, span, format!("cannot assign to {what}"))
}
