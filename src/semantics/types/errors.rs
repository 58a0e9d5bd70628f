//! Type errors in the user's words, with the mend where one is known.

use super::{Checker, MAX_TYPE_SIZE, Type};
use crate::semantics::Meaning;
use crate::semantics::quoting::Quoter;
use crate::source::{Advice, Code, Diagnostic, Span, count};
use crate::syntax::ast::*;

pub const UNWRAP_FIRST: &str = "first take the value out, with `match`, `?` or `.unwrap()`";

/// The most bytes of the user's text that a message repeats.
const MOST_QUOTED: usize = 30;

impl<'a> Checker<'a> {
    pub(super) fn quoter(&self) -> Quoter<'a> {
        Quoter { ast: self.ast, sources: self.sources }
    }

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

    /// Reports that a value of this type `cannot` do something, unless the type is an error's.
    pub(super) fn wrong_kind(
        &mut self,
        id: ExprId,
        ty: Type,
        cannot: &str,
        help: impl Into<Advice>,
    ) -> Type {
        if ty == Type::ERROR {
            return ty;
        }
        let is_wrapped = self.out.prelude.is_option_or_result(self.unifier.types.constructor(ty));
        let help: Advice = if let Some(braces) = self.empty_braces(id) {
            Advice::from("`{}` is an empty block; an empty map is `[:]`").replacing(braces, "[:]")
        } else if ty == Type::UNIT {
            "`()` is what comes of a call with no result, such as `xs.sort()`; `xs.sorted()` gives an array".into()
        } else if is_wrapped && !cannot.contains("called") {
            UNWRAP_FIRST.into()
        } else {
            help.into()
        };
        let span = self.ast.exprs[id].span;
        let message = format!("a value of type `{}` {cannot}", self.show(ty));
        self.errors.push(Diagnostic::new(Code::WrongKindOfValue, span, message).help(help));
        Type::ERROR
    }

    /// The `{}` of `let m = {};`, if an expression is that variable.
    fn empty_braces(&self, id: ExprId) -> Option<Span> {
        let Meaning::Variable(variable) = self.names.exprs[id] else { return None };
        let statement = self.names.variables[variable].statement?;
        let ExprKind::Let { value, .. } = self.ast.exprs[statement].kind else { return None };
        (self.quoter().text(value) == "{}").then_some(self.ast.exprs[value].span)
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
        } else if let Some(advice) = self.other_arguments(call) {
            error = error.help(advice);
        } else if let Some(used) = self.out.uses.get(&callee) {
            let function = &self.ast.functions[used.function];
            let header = Span { end: self.ast.exprs[function.body].span.start, ..function.span };
            error = error.help(format!("it is `{}`", self.sources.text(header).trim()));
        }
        self.errors.push(error);
    }

    /// Let's spelling, if a function of the prelude is called as in another language.
    fn other_arguments(&self, id: ExprId) -> Option<Advice> {
        let ExprKind::Call { callee, .. } = self.ast.exprs[id].kind else { return None };
        let function = self.out.uses.get(&callee)?.function;
        let name = self.ast.function_name(function);
        let call = self.written_call(id)?;
        match self.scopes.owners.get(&function) {
            Some(owner) => {
                call.instead_of_arguments(&format!("{}.{name}", owner.constructor.name(self.ast)))
            }
            None => call.instead_of_arguments(name),
        }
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
