//! Errors for a field or a method that a type does not have, with what is likely to be meant.

use super::errors::UNWRAP_FIRST;
use super::{Checker, Constructor, Type};
use crate::semantics::idioms::{self, Call};
use crate::source::{Advice, Code, Diagnostic, brief, closest, respelling};
use crate::syntax::ast::{ExprId, ExprKind, FunctionId, Ident};

/// Looking for a similar name takes time, and only so many errors are shown.
const MOST_SUGGESTIONS: usize = 40;

impl<'a> Checker<'a> {
    /// `call` is the call of the member, if it is called.
    pub(super) fn unknown_member(&mut self, ty: Type, ident: Ident, call: Option<ExprId>) -> Type {
        if ty == Type::ERROR {
            return ty;
        }
        let owner = self.unifier.types.constructor(ty);
        let name = self.ast.text(ident);
        let error = match self.method(owner, ident) {
            None => {
                let what = if call.is_some() { "method" } else { "field" };
                let message = format!("`{}` has no {what} `{}`", self.show(ty), brief(name, 60));
                Diagnostic::new(Code::UnknownMember, ident.span, message)
                    .maybe_help(self.member_advice(owner, ident, call))
            }
            Some(_) if call.is_some() => {
                let message = format!("`{name}` has no `self`, so it is called on the type");
                Diagnostic::new(Code::UnknownMember, ident.span, message)
                    .help(format!("write `{}.{name}(…)`", owner.name(self.ast)))
            }
            Some(method) => {
                let message = format!("`{name}` is a method, and can only be called");
                Diagnostic::new(Code::NotAValue, ident.span, message)
                    .help(self.calling(method, ident, None))
            }
        };
        self.errors.push(error);
        Type::ERROR
    }

    pub(super) fn written_call(&self, id: ExprId) -> Option<Call<'a>> {
        let ExprKind::Call { callee, arguments } = &self.ast.exprs[id].kind else { return None };
        let receiver = match self.ast.exprs[*callee].kind {
            ExprKind::Member { base, .. } => Some(base),
            _ => None,
        };
        Some(Call { quoter: self.quoter(), id, receiver, arguments })
    }

    fn member_advice(
        &self,
        owner: Constructor,
        ident: Ident,
        call: Option<ExprId>,
    ) -> Option<Advice> {
        if self.errors.len() >= MOST_SUGGESTIONS {
            return None;
        }
        let name = self.ast.text(ident);
        let call = call.and_then(|call| self.written_call(call));
        let idiom =
            call.as_ref().and_then(|call| call.instead_of_method(owner.name(self.ast), name));
        if idiom.is_some() {
            return idiom;
        }
        if let Some(method) = self.similar_method(owner, name) {
            return Some(self.calling(method, ident, call.map(|call| call.arguments.len())));
        }
        let fields = match owner {
            Constructor::Data(data) => &self.ast.variant(data, 0).fields[..],
            _ => &[],
        };
        let visible = fields
            .iter()
            .filter_map(|field| field.name)
            .filter(|field| !self.is_hidden(owner, field.name));
        respelling(name, ident.span, visible.map(|field| self.ast.text(field)))
            .or_else(|| self.instead_of_member(owner, name).map(Advice::from))
    }

    /// The method that another language calls by this name, or whose name is nearly this.
    fn similar_method(&self, owner: Constructor, name: &str) -> Option<FunctionId> {
        let visible =
            self.scopes.method_names(owner).filter(|&method| !self.is_hidden(owner, method));
        let methods = Vec::from_iter(visible.map(|method| &self.ast.names[method]));
        let known = idioms::other_names(name).iter().copied().find(|meant| methods.contains(meant));
        let meant = known.or_else(|| closest(name, methods))?;
        self.scopes.method(owner, self.ast.names.find(meant)?)
    }

    /// Advice to call a method in the place of `ident`, which has so many arguments if it is called.
    fn calling(&self, method: FunctionId, ident: Ident, arguments: Option<usize>) -> Advice {
        let name = self.ast.function_name(method);
        let function = &self.ast.functions[method];
        let wanted = function.params.len().saturating_sub(1);
        let asking = Advice::from(format!("did you mean `{name}`?"));
        match arguments {
            _ if !function.takes_self() => asking,
            Some(given) if given == wanted => asking.replacing(ident.span, name),
            Some(_) => asking,
            None if wanted == 0 => Advice::write(ident.span, &format!("{name}()")),
            None => format!("write `{name}(…)`").into(),
        }
    }

    fn instead_of_member(&self, owner: Constructor, name: &str) -> Option<String> {
        let is_of_float = |name: &str| {
            self.ast
                .names
                .find(name)
                .is_some_and(|name| self.scopes.method(Constructor::Float, name).is_some())
        };
        Some(match owner {
            Constructor::Int if is_of_float(name) => {
                format!("that is a method of `float`: write `float(n).{name}(…)`")
            }
            Constructor::Tuple => "the parts of a tuple are `t.0`, `t.1` and so on".into(),
            Constructor::Parameter(_) => {
                "a type parameter stands for any type, so it has no fields or methods".into()
            }
            _ if self.out.prelude.is_option_or_result(owner) => UNWRAP_FIRST.into(),
            _ => return None,
        })
    }
}
