//! Statements that throw away what they are written for.

use super::{Finder, IN_PLACE};
use crate::semantics::types::{Constructor, Type};
use crate::semantics::{Meaning, VariableKind};
use crate::source::{Advice, Code, Diagnostic};
use crate::syntax::ast::{BinaryOp, ExprId, ExprKind, UnaryOp};

impl Finder<'_> {
    /// The warning for a statement with a `;` after it, if it deserves one.
    pub(super) fn dropped(&mut self, id: ExprId, block: ExprId) -> Option<Diagnostic> {
        let span = self.quoter.span(id);
        if [Type::UNIT, Type::ERROR].contains(&self.typing.exprs[id]) {
            return None;
        }
        // What is taken out of an array was put there by somebody who has seen it.
        let is_new = self.is_call(id) && self.called_in_prelude(id) != Some("remove");
        if is_new && self.constructor(id) == self.typing.prelude.result {
            let help = "handle it with `match`, `?` or `.unwrap()`, or drop it on purpose with `let _ = …;`";
            let warning = Diagnostic::new(
                Code::DroppedResult,
                span,
                "this `Result` is dropped, and with it any error",
            );
            return Some(warning.help(Advice::from(help).replacing(span.after(), ".unwrap()")));
        }
        if self.purity.is_pure(id) {
            let warning =
                Diagnostic::new(Code::DroppedValue, span, "this value is computed and thrown away");
            let otherwise = "use it, or drop it on purpose with `let _ = …;`";
            return Some(warning.help(self.meant_instead(id, block).unwrap_or(otherwise.into())));
        }
        None
    }

    /// Whether it calls a function, and does not merely build a variant.
    fn is_call(&self, id: ExprId) -> bool {
        let ExprKind::Call { callee, .. } = self.ast.exprs[id].kind else { return false };
        !matches!(self.names.exprs[callee], Meaning::Variant(..))
    }

    /// The statement with an effect that looks like this one without.
    fn meant_instead(&self, id: ExprId, block: ExprId) -> Option<Advice> {
        let quoter = self.quoter;
        let span = quoter.span(id);
        let replacing = |place, text: &str| {
            Some(quoter.write(span, Advice::default().replacing(place, text).mend))
        };
        match self.ast.exprs[id].kind {
            ExprKind::Binary { op: BinaryOp::Equal, left, at, .. } if self.is_place(left) => {
                replacing(at, "=")
            }
            ExprKind::Binary {
                op: BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply | BinaryOp::Divide,
                left,
                at,
                ..
            } if self.is_place(left) => replacing(at.after(), "="),
            ExprKind::Unary { op: UnaryOp::Negate, operand } => {
                match self.ast.exprs[operand].kind {
                    ExprKind::Unary { op: UnaryOp::Negate, operand } if self.is_place(operand) => {
                        replacing(span, &format!("{} -= 1", quoter.text(operand)))
                    }
                    _ => None,
                }
            }
            ExprKind::Call { .. } if !self.is_call(id) => {
                Some("to hand it back, put `return` before it".into())
            }
            _ if self.constructor(id) == Constructor::Function => {
                let takes_nothing = self.typing.types.arguments(self.typing.exprs[id]).len() == 1;
                Some(if takes_nothing {
                    quoter.append(id, "()")
                } else {
                    "a call needs its arguments, in parentheses".into()
                })
            }
            _ => self.keeping_result(id, block),
        }
    }

    /// For a method that gives a changed copy, as `name.to_upper()` does.
    fn keeping_result(&self, call: ExprId, block: ExprId) -> Option<Advice> {
        let (receiver, name) = self.receiver_and_name(call)?;
        if let Some(&(in_place, _)) =
            IN_PLACE.iter().find(|&&(_, giving)| self.called_in_prelude(call) == Some(giving))
            && self.constructor(receiver) == Constructor::Array
        {
            return Some(
                Advice::from(format!("that gives a new array; `{in_place}()` works in place"))
                    .replacing(name, in_place),
            );
        }
        let is_variable = matches!(self.names.exprs[receiver], Meaning::Variable(_));
        if self.typing.exprs[receiver] != self.typing.exprs[call]
            || !(is_variable || self.is_place(receiver))
        {
            return None;
        }
        let target = self.quoter.text(receiver);
        let opening = if self.is_place(receiver) {
            format!("{target} = ")
        } else if self.is_declared_in(block, receiver) {
            format!("let {target} = ")
        } else {
            // A new `let` would end with the block.
            return Some(
                format!("it gives a new value: declare `{target}` with `var`, and assign that")
                    .into(),
            );
        };
        let advice = self.quoter.wrap(&opening, call, "");
        Some(Advice {
            help: format!("it gives a new value, and leaves `{target}` as it is: {}", advice.help),
            ..advice
        })
    }

    fn is_declared_in(&self, block: ExprId, name: ExprId) -> bool {
        let Meaning::Variable(variable) = self.names.exprs[name] else { return false };
        self.quoter.span(block).contains(self.names.variables[variable].ident.span)
    }

    /// Whether it could be assigned.
    fn is_place(&self, id: ExprId) -> bool {
        match (self.names.exprs[id], &self.ast.exprs[id].kind) {
            (Meaning::Variable(variable), _) => {
                self.names.variables[variable].kind == VariableKind::Var
            }
            (_, &ExprKind::Index { base, .. }) => self.constructor(base) != Constructor::Str,
            (meaning, kind) => meaning == Meaning::None && matches!(kind, ExprKind::Member { .. }),
        }
    }
}
