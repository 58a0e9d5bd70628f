//! `f(name = value)`, which Let parses as an assignment, where Python has a keyword argument.

use super::{Meaning, Resolver};
use crate::source::{Advice, Code, Diagnostic, Span};
use crate::syntax::ast::{Argument, ExprId, ExprKind};

/// An argument that assigns a name which is not declared.
struct Keyword {
    target: ExprId,
    sign: Span,
}

impl Resolver<'_> {
    /// Resolves the arguments of a call. If some have keywords, that is the call's one error.
    pub(super) fn arguments(&mut self, callee: ExprId, arguments: &[Argument]) {
        let mut keywords = Vec::new();
        for argument in arguments {
            match self.ast.exprs[argument.value].kind {
                ExprKind::Assign { op: None, target, value, at } if self.is_undeclared(target) => {
                    self.out.exprs[target] = Meaning::Error;
                    keywords.push(Keyword { target, sign: at });
                    self.expr(value);
                }
                _ => self.expr(argument.value),
            }
        }
        if !keywords.is_empty() {
            let error = self.keyword_error(callee, &keywords);
            self.errors.push(error);
            self.out.exprs[callee] = Meaning::Error;
        }
    }

    fn is_undeclared(&self, id: ExprId) -> bool {
        let ExprKind::Name(name) = self.ast.exprs[id].kind else { return false };
        self.visible.get(name).is_none()
            && !matches!(self.scope().value(name), Some(Meaning::Variable(_)))
    }

    fn keyword_error(&self, callee: ExprId, keywords: &[Keyword]) -> Diagnostic {
        let first = self.ast.exprs[keywords[0].target].span;
        let name = self.sources.text(first);
        if let Meaning::Type(_) = self.out.exprs[callee] {
            let mut advice = Advice::from(format!("write `{name}: …`"));
            for keyword in keywords {
                let end_of_name = self.ast.exprs[keyword.target].span.after();
                advice = advice.replacing(end_of_name.to(keyword.sign), ":");
            }
            let message = "a field's value follows `:`, and not `=`";
            return Diagnostic::new(Code::ForeignSyntax, keywords[0].sign, message).help(advice);
        }
        let help = match name {
            "end" | "sep" => {
                "`print` takes one value, and adds nothing to it; `println` adds a line end"
            }
            "reverse" => "sort first, and then call `reverse()`",
            "key" => "`sort_by_key` takes such a function",
            _ => "leave the name out: a function's arguments go by position",
        };
        Diagnostic::new(Code::ForeignSyntax, first, "Let has no keyword arguments").help(help)
    }
}
