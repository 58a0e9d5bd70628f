//! Errors for names that are not found, with what the author is likely to have meant.

use super::super::types::Constructor;
use super::super::{ModuleId, PRELUDE};
use super::paths::Role;
use super::{Meaning, Resolver};
use crate::source::{Code, Diagnostic, Span, closest};
use crate::syntax::Name;
use crate::syntax::ast::Ident;

/// Looking for a similar name takes time, and only so many errors are shown.
const MOST_SUGGESTIONS: usize = 40;

fn foreign_value(name: &str) -> Option<&'static str> {
    Some(match name {
        "True" | "TRUE" => "write `true`",
        "False" | "FALSE" => "write `false`",
        "null" | "nil" | "NULL" | "nullptr" | "undefined" | "none" => {
            "Let has no null: a value that may be absent is an `Option`, `Some(x)` or `None`"
        }
        "this" => "a method's receiver is `self`",
        "self" => "`self` exists only in a method that has it as its first parameter",
        "printf" | "puts" | "console" | "System" | "cout" | "echo" | "writeln" | "fmt" => {
            "print with `println(\"x is ${x}\")`"
        }
        "input" | "scanf" | "readline" | "gets" => "read a line with `read_line()`",
        "range" => "a range is written `for i in 0..n`",
        "pow" => "write `x ** y`",
        "not" => "write `!`",
        "pass" => "an empty block is `{}`",
        "Vec" | "vec" | "list" | "List" | "ArrayList" | "Array" => "an empty array is `[]`",
        "HashMap" | "dict" => "an empty map is `[:]`",
        "HashSet" => "an empty set is `set([])`",
        "String" | "to_string" => "`str(x)` turns any value into text",
        "Math" | "math" => "these are methods of numbers, as in `x.sqrt()`",
        _ => return None,
    })
}

fn foreign_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "i8" | "i16" | "i32" | "i64" | "u8" | "u32" | "u64" | "usize" | "isize" | "long"
        | "Int" | "Integer" | "integer" => "write `int`",
        "f32" | "f64" | "double" | "Double" | "real" | "number" => "write `float`",
        "String" | "string" => "write `str`",
        "boolean" | "Boolean" => "write `bool`",
        "void" | "unit" | "None" => "write `()`, or leave the result type out",
        "Vec" | "List" | "list" | "Array" | "array" => "an array of `int` is `[int]`",
        "HashMap" | "dict" | "Dict" => "write `Map[K, V]`",
        "HashSet" => "write `Set[T]`",
        "Self" => "write the name of the type",
        _ if name.len() == 1 && name.starts_with(char::is_uppercase) => {
            "declare a type parameter after the name, as in `fn first[T](xs: [T])`"
        }
        _ => return None,
    })
}

/// How to get a value of one of the prelude's types.
pub fn how_to_make(name: &str) -> &'static str {
    match name {
        "Map" => "an empty map is `[:]`",
        "Set" => "an empty set is `set([])`",
        "Option" => "write `Some(x)` or `None`",
        "Result" => "write `Ok(x)` or `Err(why)`",
        "bool" => "write `true` or `false`, or a comparison such as `n != 0`",
        _ => "`str(x)`, `int(x)`, `float(n)` and `char(n)` convert values",
    }
}

impl Resolver<'_> {
    fn did_you_mean(&self, ident: Ident, candidates: impl Iterator<Item = Name>) -> Option<String> {
        let names = &self.ast.names;
        let candidates = candidates.map(|name| &names[name]);
        let similar = (self.errors.len() < MOST_SUGGESTIONS)
            .then(|| closest(&names[ident.name], candidates))??;
        Some(format!("did you mean `{similar}`?"))
    }

    /// The top-level names of a module that this one may use.
    fn names_of(&self, module: ModuleId) -> impl Iterator<Item = Name> {
        let scope = &self.scopes.modules[module];
        let all = scope.values.keys().chain(scope.variants.keys()).chain(scope.types.keys());
        all.copied().filter(move |&name| module == self.module || !self.ast.names.is_private(name))
    }

    /// Advice for a name that an imported file declares.
    fn qualify(&self, ident: Ident) -> Option<String> {
        let imports = self.scopes.modules[self.module].imports.iter();
        let has_it = |module: ModuleId| {
            self.errors.len() < MOST_SUGGESTIONS
                && self.names_of(module).any(|name| name == ident.name)
        };
        let alias = imports
            .filter(|(_, import)| import.0.is_some_and(has_it))
            .map(|(&alias, _)| alias)
            .min()?;
        Some(format!("write `{}.{}`", &self.ast.names[alias], &self.ast.names[ident.name]))
    }

    /// Reports a name once in each file: its other uses are the same mistake.
    fn report(&mut self, ident: Ident, error: Diagnostic) -> Meaning {
        if self.unknown.insert((self.module, ident.name)) {
            self.errors.push(error);
        }
        Meaning::Error
    }

    pub(super) fn unknown_name(&mut self, ident: Ident, role: Role) -> Meaning {
        let name = &self.ast.names[ident.name];
        let mut error =
            Diagnostic::new(Code::UnknownName, ident.span, format!("there is no `{name}` here"));
        if self.errors.len() >= MOST_SUGGESTIONS {
            return self.report(ident, error);
        }
        let locals = self.hidden.iter().map(|&(name, _)| name);
        let imports = self.scopes.modules[self.module].imports.keys().copied();
        let candidates =
            locals.chain(imports).chain(self.names_of(self.module)).chain(self.names_of(PRELUDE));
        let is_method = self.scopes.methods.keys().any(|&(_, method)| method == ident.name)
            && !name.starts_with('_');
        let is_field = self.function.and_then(|function| self.scopes.owners.get(&function)).is_some_and(|owner| {
            matches!(owner.0, Constructor::Data(data) if self.scopes.members.contains_key(&(data, ident.name)))
        });
        let help = match role {
            _ if self.scopes.modules[self.module].imports.contains_key(&ident.name) => {
                Some(format!("`{name}` is an imported file; write `{name}.…` for something in it"))
            }
            _ if is_field => Some(format!("write `self.{name}`")),
            Role::Callee { .. } if is_method => {
                Some(format!("`{name}` is a method: write `x.{name}(…)`"))
            }
            _ => foreign_value(name).map(str::to_owned),
        };
        let help =
            help.or_else(|| self.qualify(ident)).or_else(|| self.did_you_mean(ident, candidates));
        error = error.maybe_help(help.or_else(|| {
            (role == Role::Target).then(|| format!("declare it first, with `var {name} = …`"))
        }));
        let mut earlier =
            self.out.variables.iter().rev().take_while(|variable| variable.owner >= self.function);
        if let Some(ended) =
            earlier.find(|variable| variable.ident.name == ident.name && self.function.is_some())
        {
            error = error.related(ended.ident.span, "this one lasts only to the end of its block");
        }
        self.report(ident, error)
    }

    pub(super) fn unknown_type(&mut self, ident: Ident) -> Meaning {
        let name = &self.ast.names[ident.name];
        let types = [self.module, PRELUDE]
            .into_iter()
            .flat_map(|module| self.scopes.modules[module].types.keys());
        let candidates = types
            .chain(self.generics.keys())
            .copied()
            .filter(|&name| !self.ast.names.is_private(name));
        let help = self
            .qualify(ident)
            .or_else(|| foreign_type(name).map(str::to_owned))
            .or_else(|| self.did_you_mean(ident, candidates));
        self.report(
            ident,
            Diagnostic::new(Code::UnknownType, ident.span, format!("there is no type `{name}`"))
                .maybe_help(help),
        )
    }

    pub(super) fn unknown_variant(&mut self, ident: Ident) -> Meaning {
        let name = &self.ast.names[ident.name];
        let variants = [self.module, PRELUDE]
            .into_iter()
            .flat_map(|module| self.scopes.modules[module].variants.keys());
        let help = (self.qualify(ident).or_else(|| foreign_value(name).map(str::to_owned)))
            .or_else(|| self.did_you_mean(ident, variants.copied()))
            .unwrap_or_else(|| match self.scopes.modules[self.module].types.contains_key(&ident.name) {
                true => "a pattern cannot take a struct apart; bind it to a name and use its fields".into(),
                false => format!("in a pattern a capitalised name is a variant; to compare with a value, write `x if x == {name}`"),
            });
        self.report(
            ident,
            Diagnostic::new(Code::UnknownName, ident.span, format!("there is no variant `{name}`"))
                .help(help),
        )
    }

    pub(super) fn unknown_import(&mut self, ident: Ident) -> Meaning {
        let name = &self.ast.names[ident.name];
        let error = Diagnostic::new(
            Code::UnknownName,
            ident.span,
            format!("no file is imported as `{name}`"),
        )
        .help(format!("add `import {name};`"))
        .maybe_help(
            self.did_you_mean(ident, self.scopes.modules[self.module].imports.keys().copied()),
        );
        self.report(ident, error)
    }

    pub(super) fn unknown_in_module(&mut self, module: ModuleId, ident: Ident) -> Meaning {
        let message = format!("the imported file has no `{}`", &self.ast.names[ident.name]);
        let help = self.did_you_mean(ident, self.names_of(module));
        self.report(ident, Diagnostic::new(Code::UnknownName, ident.span, message).maybe_help(help))
    }

    pub(super) fn unknown_in_type(&mut self, owner: Constructor, ident: Ident) -> Meaning {
        let (owner_name, name) = (owner.name(self.ast), &self.ast.names[ident.name]);
        let variants = match owner {
            Constructor::Data(data) if !self.ast.data[data].is_struct => {
                &self.ast.data[data].variants[..]
            }
            _ => &[],
        };
        let methods = self.scopes.methods.keys().filter(|key| key.0 == owner).map(|key| key.1);
        let candidates = variants.iter().map(|variant| variant.name.name).chain(methods);
        let what = if !variants.is_empty() && self.ast.names.is_capitalised(ident.name) {
            "variant"
        } else {
            "function"
        };
        let error = Diagnostic::new(
            Code::UnknownMember,
            ident.span,
            format!("`{owner_name}` has no {what} `{name}`"),
        )
        .maybe_help(self.scopes.is_prelude_type(owner).then(|| how_to_make(owner_name)))
        .maybe_help(self.did_you_mean(ident, candidates));
        self.report(ident, error)
    }

    /// Warns of `"{x}"` where `x` is a variable, so that `"${x}"` is likely to be meant.
    pub(super) fn check_missing_dollar(&mut self, literal: Span) {
        let text = self.sources.text(literal);
        for (at, _) in text
            .match_indices('{')
            .filter(|&(at, _)| !text[..at].ends_with('$') && !text[..at].ends_with("\\u"))
        {
            let inside = &text[at + 1..];
            let end = inside.find(|c: char| !c.is_alphanumeric() && !"_.".contains(c)).unwrap_or(0);
            let name = self.ast.names.find(inside[..end].split('.').next().unwrap_or_default());
            let global = |name: Name| {
                self.scopes.modules[self.module].values.get(&name).map(|value| value.0)
            };
            let is_variable = |name: Name| {
                self.visible[name].is_some() || matches!(global(name), Some(Meaning::Variable(_)))
            };
            if inside[end..].starts_with('}') && name.is_some_and(is_variable) {
                let (start, written) = (literal.start + at as u32, &inside[..end]);
                let message = format!("`{{{written}}}` is printed as it stands");
                let warning = Diagnostic::new(
                    Code::MissingDollar,
                    Span { start, end: start + end as u32 + 2 },
                    message,
                );
                self.errors
                    .push(warning.help(format!("to insert the value, write `${{{written}}}`")));
                // Otherwise the variable would get a warning of its own, for the same mistake.
                if let Some(variable) = name.and_then(|name| self.visible[name]) {
                    self.out.variables[variable].is_read = true;
                }
            }
        }
    }
}
