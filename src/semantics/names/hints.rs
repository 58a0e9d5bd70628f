//! Errors for names that are not found, with what the author is likely to have meant.

use std::collections::hash_map::Entry;

use super::paths::Role;
use super::{Meaning, Resolver, foreign};
use crate::semantics::idioms::Call;
use crate::semantics::types::Constructor;
use crate::semantics::{ModuleId, PRELUDE};
use crate::source::{self, Advice, Code, Diagnostic, Span};
use crate::syntax::Name;
use crate::syntax::ast::{Argument, ExprId, ExprKind, Ident};

/// Looking for a similar name takes time, and only so many errors are shown.
const MOST_SUGGESTIONS: usize = 200;

impl Resolver<'_> {
    pub(super) fn unknown_name(&mut self, ident: Ident, role: Role) -> Meaning {
        let message = format!("there is no `{}` here", self.ast.text(ident));
        let mut error = Diagnostic::new(Code::UnknownName, ident.span, message);
        if self.is_worth_a_suggestion() {
            error = match self.ended_variable(ident.name) {
                Some(ended) => error
                    .related(ended, "this one lasts only to the end of its block")
                    .help("declare it before that block, with `var`, and assign it inside"),
                None => error.maybe_help(self.advice_for_name(ident, role)),
            };
        }
        self.report_once(ident, error)
    }

    fn advice_for_name(&self, ident: Ident, role: Role) -> Option<Advice> {
        let name = self.ast.text(ident);
        if self.scope().imports.contains_key(&ident.name) {
            let help =
                format!("`{name}` is an imported file; write `{name}.…` for something in it");
            return Some(help.into());
        }
        if self.has_self() && name == "this" {
            return Some(Advice::write(ident.span, "self"));
        }
        if self.has_self() && self.is_member_of_self(ident.name) {
            return Some(Advice::write(ident.span, &format!("self.{name}")));
        }
        let is_called = matches!(role, Role::Callee { .. });
        if is_called && self.scopes.is_method_name(ident.name) && !name.starts_with('_') {
            return Some(format!("`{name}` is a method: write `x.{name}(…)`").into());
        }
        let in_sight = (self.visible.names())
            .chain(self.scope().imports.keys().copied())
            .chain(self.names_of(self.module))
            .chain(self.names_of(PRELUDE));
        let advice = foreign::value(name, ident.span)
            .or_else(|| self.qualify(ident))
            .or_else(|| self.did_you_mean(ident, in_sight));
        if advice.is_none() && role == Role::Target {
            return Some(self.declaring(ident));
        }
        advice
    }

    /// Advice for an assignment to a name that is not declared.
    fn declaring(&self, ident: Ident) -> Advice {
        let name = self.ast.text(ident);
        let [before, after] = self.quoter().surroundings(ident.span);
        let advice = Advice::from(format!("declare it first, with `var {name} = …`"));
        let starts_statement = before.ends_with([';', '{', '}']) && after.starts_with('=');
        if starts_statement { advice.replacing(ident.span.before(), "var ") } else { advice }
    }

    /// Gives the error of a call that starts with an unknown name, such as `Math.abs(x)`, Let's spelling.
    pub(super) fn advise_on_call(&mut self, id: ExprId, callee: ExprId, arguments: &[Argument]) {
        let mut first = callee;
        while let ExprKind::Member { base, .. } = self.ast.exprs[first].kind {
            first = base;
        }
        let ExprKind::Name(name) = self.ast.exprs[first].kind else { return };
        if self.out.exprs[first] != Meaning::Error {
            return;
        }
        let call = Call { quoter: self.quoter(), id, receiver: None, arguments };
        if let Some(&index) = self.unknown.get(&(self.module, name))
            && let Some(advice) = call.instead_of_function(self.quoter().text(callee))
        {
            let error = &mut self.errors[index];
            if error.span == self.ast.exprs[first].span {
                error.advise(advice);
            } else {
                error.mend_also(advice.mend);
            }
        }
    }

    fn has_self(&self) -> bool {
        self.ast.names.find("self").is_some_and(|name| self.visible.get(name).is_some())
    }

    fn is_member_of_self(&self, name: Name) -> bool {
        let owner = self.function.and_then(|function| self.scopes.owners.get(&function));
        match owner.map(|owner| owner.constructor) {
            Some(owner @ Constructor::Data(data)) => {
                let is_field =
                    self.ast.data[data].is_struct && self.scopes.member(data, name).is_some();
                is_field || self.scopes.method(owner, name).is_some()
            }
            _ => false,
        }
    }

    /// Where the current function has declared this name in a block that is over.
    fn ended_variable(&self, name: Name) -> Option<Span> {
        let function = self.ast.functions[self.function?].span;
        let latest_first = self.out.variables.iter().rev().map(|variable| variable.ident);
        let mut own = latest_first.take_while(|ident| function.contains(ident.span));
        own.find(|ident| ident.name == name).map(|ident| ident.span)
    }

    pub(super) fn unknown_type(&mut self, ident: Ident) -> Meaning {
        let name = self.ast.text(ident);
        let in_sight = (self.scope().types.keys())
            .chain(self.scopes.modules[PRELUDE].types.keys())
            .chain(self.generics.keys())
            .copied()
            .filter(|&name| !self.ast.names.is_private(name));
        let help = (self.qualify(ident))
            .or_else(|| foreign::type_name(name, ident.span))
            .or_else(|| self.did_you_mean(ident, in_sight));
        let message = format!("there is no type `{name}`");
        let error = Diagnostic::new(Code::UnknownType, ident.span, message).maybe_help(help);
        self.report_once(ident, error)
    }

    pub(super) fn unknown_variant(&mut self, ident: Ident) -> Meaning {
        let name = self.ast.text(ident);
        let in_sight =
            self.scope().variants.keys().chain(self.scopes.modules[PRELUDE].variants.keys());
        let advice = (self.qualify(ident))
            .or_else(|| foreign::value(name, ident.span))
            .or_else(|| self.did_you_mean(ident, in_sight.copied()));
        let rule: String = if self.scope().types.contains_key(&ident.name) {
            "a pattern cannot take a struct apart; bind it to a name and use its fields".into()
        } else {
            format!(
                "in a pattern a capitalised name is a variant; \
                to compare with a value, write `x if x == {name}`"
            )
        };
        let message = format!("there is no variant `{name}`");
        let error = Diagnostic::new(Code::UnknownName, ident.span, message);
        self.report_once(ident, error.help(advice.unwrap_or(rule.into())))
    }

    pub(super) fn unknown_import(&mut self, ident: Ident) -> Meaning {
        let name = self.ast.text(ident);
        let message = format!("no file is imported as `{name}`");
        let error = Diagnostic::new(Code::UnknownName, ident.span, message)
            .help(format!("add `import {name};`"))
            .maybe_help(self.did_you_mean(ident, self.scope().imports.keys().copied()));
        self.report_once(ident, error)
    }

    pub(super) fn unknown_in_module(&mut self, module: ModuleId, ident: Ident) -> Meaning {
        let message = format!("the imported file has no `{}`", self.ast.text(ident));
        let error = Diagnostic::new(Code::UnknownName, ident.span, message)
            .maybe_help(self.did_you_mean(ident, self.names_of(module)));
        self.report_once(ident, error)
    }

    pub(super) fn unknown_in_type(&mut self, owner: Constructor, ident: Ident) -> Meaning {
        let variants = match owner {
            Constructor::Data(data) if !self.ast.data[data].is_struct => {
                &self.ast.data[data].variants[..]
            }
            _ => &[],
        };
        let is_like_a_variant = !variants.is_empty() && self.ast.names.is_capitalised(ident.name);
        let what = if is_like_a_variant { "variant" } else { "function" };
        let owner_name = owner.name(self.ast);
        let message = format!("`{owner_name}` has no {what} `{}`", self.ast.text(ident));
        let mut error = Diagnostic::new(Code::UnknownMember, ident.span, message);
        if self.scopes.is_prelude_type(owner) {
            error = error.help(foreign::how_to_make(owner_name));
        }
        let variants = variants.iter().map(|variant| variant.name.name);
        let similar = self.did_you_mean(ident, variants.chain(self.scopes.method_names(owner)));
        self.report_once(ident, error.maybe_help(similar))
    }

    /// Reports a name once in each file: its other uses are the same mistake.
    fn report_once(&mut self, ident: Ident, error: Diagnostic) -> Meaning {
        match self.unknown.entry((self.module, ident.name)) {
            Entry::Occupied(first) => {
                let first = &mut self.errors[*first.get()];
                if first.help == error.help && error.mend.iter().all(|each| !each.span.is_empty()) {
                    first.mend_also(error.mend);
                }
            }
            Entry::Vacant(entry) => {
                entry.insert(self.errors.len());
                self.errors.push(error);
            }
        }
        Meaning::Error
    }

    fn is_worth_a_suggestion(&self) -> bool {
        self.suggestions.replace(self.suggestions.get() + 1) < MOST_SUGGESTIONS
    }

    fn did_you_mean(&self, ident: Ident, candidates: impl Iterator<Item = Name>) -> Option<Advice> {
        if !self.is_worth_a_suggestion() {
            return None;
        }
        source::respelling(
            self.ast.text(ident),
            ident.span,
            candidates.map(|name| &self.ast.names[name]),
        )
    }

    /// The top-level names of a module that this one may use.
    fn names_of(&self, module: ModuleId) -> impl Iterator<Item = Name> {
        let scope = &self.scopes.modules[module];
        let all = scope.values.keys().chain(scope.variants.keys()).chain(scope.types.keys());
        all.copied().filter(move |&name| module == self.module || !self.ast.names.is_private(name))
    }

    /// Advice for a name that an imported file declares.
    fn qualify(&self, ident: Ident) -> Option<Advice> {
        if !self.is_worth_a_suggestion() {
            return None;
        }
        let has_it = |module: ModuleId| self.names_of(module).any(|name| name == ident.name);
        let imports = self.scope().imports.iter();
        let aliases = imports.filter(|(_, import)| import.value.is_some_and(has_it));
        let alias = aliases.map(|(&alias, _)| alias).min()?;
        Some(Advice::write(
            ident.span,
            &format!("{}.{}", &self.ast.names[alias], self.ast.text(ident)),
        ))
    }
}
