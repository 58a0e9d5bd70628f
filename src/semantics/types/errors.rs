//! Type errors in the user's words, with the mend where one is known.

use super::{Checker, Constructor, MAX_TYPE_SIZE, Type};
use crate::semantics::Meaning;
use crate::source::{Code, Diagnostic, Span, brief, count, did_you_mean};
use crate::syntax::ast::*;

pub const UNWRAP_FIRST: &str = "first take the value out, with `match`, `?` or `.unwrap()`";

/// The most bytes of the user's text that a message repeats.
const MOST_QUOTED: usize = 30;
/// Looking for a similar name takes time, and only so many errors are shown.
const MOST_SUGGESTIONS: usize = 40;

/// What other languages call the prelude's methods.
fn foreign_method(name: &str) -> Option<&'static str> {
    Some(match name {
        "length" | "size" | "count" => "len",
        "append" | "add" | "push_back" => "push",
        "push" | "insert" => "add",
        "includes" | "has" | "contains_key" | "containsKey" => "contains",
        "index" | "indexOf" | "index_of" | "position" => "find",
        "upper" | "toUpperCase" | "to_uppercase" => "to_upper",
        "lower" | "toLowerCase" | "to_lowercase" => "to_lower",
        "strip" => "trim",
        "clone" => "copy",
        "reduce" => "fold",
        "parse" => "parse_int",
        "delete" | "discard" => "remove",
        "entries" => "items",
        "expect" => "unwrap",
        "ln" => "log",
        _ => return None,
    })
}

impl Checker<'_> {
    pub(super) fn show(&mut self, ty: Type) -> String {
        let generics = self.body.generics(self.ast, self.scopes);
        let ty = self.unifier.resolve(ty, None).unwrap_or(ty);
        self.unifier.types.show(ty, self.ast, &generics)
    }

    /// The user's own text, if it is short enough to repeat.
    pub(super) fn quote(&self, span: Span) -> String {
        let text = self.sources.text(self.sources.origin(span));
        let is_short = text.len() <= MOST_QUOTED && !text.contains('\n');
        String::from(if is_short { text } else { "…" })
    }

    /// Where the value of an expression comes from: the end of a block, and not all of it.
    pub(super) fn value_span(&self, mut id: ExprId) -> Span {
        while let ExprKind::Block { value: Some(value), .. } = self.ast.exprs[id].kind {
            id = value;
        }
        self.ast.exprs[id].span
    }

    pub(super) fn endless_type(&mut self, span: Span) {
        let message = "the type of this would have to contain itself";
        let help = "a recursive type needs a name: declare a struct or an enum";
        self.errors.push(Diagnostic::new(Code::EndlessType, span, message).help(help));
    }

    pub(super) fn give_up(&mut self, span: Span) -> Type {
        if !self.has_given_up {
            self.errors.push(too_large(span));
        }
        self.has_given_up = true;
        Type::ERROR
    }

    pub(super) fn type_needed(&mut self, id: ExprId, purpose: &str) {
        let span = self.ast.exprs[id].span;
        let message =
            format!("the type of `{}` must be known here, to find {purpose}", self.quote(span));
        let mut error = Diagnostic::new(Code::TypeNeeded, span, message)
            .help("give it a type where it is declared; inference goes from left to right");
        if let Meaning::Variable(variable) = self.names.exprs[id] {
            let ident = self.names.variables[variable].ident;
            error = error.related(ident.span, format!("write `{}: …` here", self.ast.text(ident)));
        }
        self.errors.push(error);
    }

    /// Reports that a value of this type `cannot` do something, unless the type is an error's.
    pub(super) fn wrong_kind(&mut self, id: ExprId, ty: Type, cannot: &str, help: &str) -> Type {
        if ty == Type::ERROR {
            return ty;
        }
        let is_wrapped = self.out.prelude.is_option_or_result(self.unifier.types.constructor(ty));
        let help = if ty == Type::UNIT {
            "`()` is what comes of a call with no result, such as `xs.sort()`, which works in place"
        } else if is_wrapped && !cannot.contains("called") {
            UNWRAP_FIRST
        } else {
            help
        };
        let span = self.ast.exprs[id].span;
        let message = format!("a value of type `{}` {cannot}", self.show(ty));
        self.errors.push(Diagnostic::new(Code::WrongKindOfValue, span, message).help(help));
        Type::ERROR
    }

    pub(super) fn unknown_member(&mut self, ty: Type, ident: Ident, is_called: bool) -> Type {
        if ty == Type::ERROR {
            return ty;
        }
        let owner = self.unifier.types.constructor(ty);
        let name = self.ast.text(ident);
        let error = if self.method(owner, ident).is_none() {
            let what = if is_called { "method" } else { "field" };
            let message = format!("`{}` has no {what} `{}`", self.show(ty), brief(name, 60));
            Diagnostic::new(Code::UnknownMember, ident.span, message)
                .maybe_help(self.member_hint(owner, name))
        } else if is_called {
            let message = format!("`{name}` has no `self`, so it is called on the type");
            Diagnostic::new(Code::UnknownMember, ident.span, message)
                .help(format!("write `{}.{name}(…)`", owner.name(self.ast)))
        } else {
            let message = format!("`{name}` is a method, and can only be called");
            Diagnostic::new(Code::NotAValue, ident.span, message).help(format!("write `{name}(…)`"))
        };
        self.errors.push(error);
        Type::ERROR
    }

    fn member_hint(&self, owner: Constructor, name: &str) -> Option<String> {
        if self.errors.len() >= MOST_SUGGESTIONS {
            return None;
        }
        let members = self.member_names(owner);
        if let Some(meant) = foreign_method(name)
            && members.contains(&meant)
        {
            return Some(format!("did you mean `{meant}`?"));
        }
        did_you_mean(name, members).or_else(|| self.instead_of_member(owner, name))
    }

    /// The methods and fields of a type that this body may use.
    fn member_names(&self, owner: Constructor) -> Vec<&str> {
        let mut members = Vec::from_iter(self.scopes.method_names(owner));
        if let Constructor::Data(data) = owner {
            let fields = &self.ast.variant(data, 0).fields;
            members.extend(fields.iter().filter_map(|field| Some(field.name?.name)));
        }
        members.retain(|&member| !self.is_hidden(owner, member));
        members.into_iter().map(|member| &self.ast.names[member]).collect()
    }

    fn instead_of_member(&self, owner: Constructor, name: &str) -> Option<String> {
        Some(match (owner, name) {
            (_, "to_string" | "toString" | "to_str") => "`str(x)` turns any value into text".into(),
            (_, "iter" | "collect" | "into_iter") => format!(
                "leave `.{name}()` out: `for`, `map` and `filter` work on the collection itself"
            ),
            (_, "min" | "max") => format!("`{name}(a, b)` is a function"),
            (_, "pow" | "powi" | "powf") => "write `x ** y`".into(),
            (_, "insert" | "put" | "set") if owner == self.out.prelude.map => {
                "write `m[key] = value`".into()
            }
            (
                Constructor::Int,
                "sqrt" | "floor" | "ceil" | "round" | "sin" | "cos" | "log" | "fixed",
            ) => format!("that is a method of `float`: write `float(n).{name}(…)`"),
            (Constructor::Tuple, _) => "the parts of a tuple are `t.0`, `t.1` and so on".into(),
            (Constructor::Parameter(_), _) => {
                "a type parameter stands for any type, so it has no fields or methods".into()
            }
            _ if self.out.prelude.is_option_or_result(owner) => UNWRAP_FIRST.into(),
            _ => return None,
        })
    }

    pub(super) fn argument_count(
        &mut self,
        call: ExprId,
        callee: ExprId,
        wanted: usize,
        given: usize,
    ) {
        let name = match self.ast.exprs[callee].kind {
            ExprKind::Name(name) | ExprKind::Member { name: Ident { name, .. }, .. } => {
                format!("`{}`", &self.ast.names[name])
            }
            _ => "this function".into(),
        };
        let message = format!("{name} takes {}, and is given {given}", count(wanted, "argument"));
        let mut error = Diagnostic::new(Code::ArgumentCount, self.ast.exprs[call].span, message);
        let declared = self.declared_callee(callee);
        if let Some(ident) = declared.and_then(|function| self.ast.functions[function].name) {
            error = error.related(ident.span, "it is declared here");
        } else if ["`print`", "`println`", "`eprintln`"].contains(&&*name) && given > 1 {
            error = error.help("put the values in one string: `\"a is ${a}, b is ${b}\"`");
        } else if let Some(used) = self.out.uses.get(&callee) {
            let function = &self.ast.functions[used.function];
            let header = Span { end: self.ast.exprs[function.body].span.start, ..function.span };
            error = error.help(format!("it is `{}`", self.sources.text(header).trim()));
        }
        self.errors.push(error);
    }

    pub(super) fn bad_question_mark(&mut self, span: Span, returned: Type) {
        let returned = self.show(returned);
        let message = match self.result {
            None => "`?` is not inside a function".to_owned(),
            Some(result) => {
                let result = self.show(result.ty);
                format!("`?` may return `{returned}`, but this function returns `{result}`")
            }
        };
        let mut error = Diagnostic::new(Code::BadQuestionMark, span, message).help(format!(
            "handle both cases here, with `match` or `.unwrap_or(…)`, or return `{returned}`"
        ));
        if let Some(reason) = self.result.and_then(|result| result.reason) {
            error = error.related(reason.place, reason.text);
        }
        self.errors.push(error);
    }
}

pub fn too_large(span: Span) -> Diagnostic {
    let message = format!("this needs a type of more than {MAX_TYPE_SIZE} parts");
    Diagnostic::new(Code::TypeTooLarge, span, message)
        .help("a struct or an enum counts as one part, however much it holds")
}
