//! Looking up `name` and `a.b.c` in an expression.
//!
//! The search goes outwards: local variables, the file's own names, and the prelude's.

use super::{Meaning, Resolver, foreign};
use crate::semantics::scopes::VariantId;
use crate::semantics::types::Constructor;
use crate::semantics::{ModuleId, PRELUDE};
use crate::source::{Code, Diagnostic, listed};
use crate::syntax::ast::*;
use crate::syntax::{Name, deeper};

/// What is done with a path, which decides between a type and a value of one name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    /// It is assigned, and not read.
    Target,
    Callee {
        has_names: bool,
    },
    /// This name follows it, after a dot.
    Before(Name),
}

/// The prelude's functions that have no one type, and so are not values.
const ONLY_CALLED: [&str; 4] = ["println", "int", "exit", "panic"];

/// How many of the enums that share a variant's name an error lists.
const MOST_LISTED: usize = 4;

impl Resolver<'_> {
    /// Resolves any expression, and gives its meaning if it is a path.
    pub(super) fn path(&mut self, id: ExprId, role: Role) -> Meaning {
        let Expr { kind, span } = &self.ast.exprs[id];
        let meaning = match *kind {
            ExprKind::Name(name) => {
                let ident = Ident { name, span: *span };
                let meaning = self.name(ident, role);
                self.use_as(meaning, ident, role)
            }
            ExprKind::Member { base, name } => {
                let meaning = match deeper(|| self.path(base, Role::Before(name.name))) {
                    Meaning::Module(module) => self.in_module(module, name, role),
                    Meaning::Type(owner) => self.in_type(owner, name, role),
                    _ => Meaning::None,
                };
                self.use_as(meaning, name, role)
            }
            _ => {
                self.expr(id);
                Meaning::None
            }
        };
        self.out.exprs[id] = meaning;
        meaning
    }

    /// Reports an error, and gives the meaning of what has it.
    pub(super) fn fail(&mut self, error: Diagnostic) -> Meaning {
        self.errors.push(error);
        Meaning::Error
    }

    fn name(&mut self, ident: Ident, role: Role) -> Meaning {
        // Only a struct takes named arguments, so there a struct comes before a local variable.
        let local = self.visible.get(ident.name).map(Meaning::Variable);
        if let Some(local) = local
            && role != (Role::Callee { has_names: true })
        {
            return local;
        }
        if let Role::Before(_) = role
            && !matches!(self.scope().value(ident.name), Some(Meaning::Variable(_)))
            && let Some(module) = self.import(ident.name)
        {
            return module;
        }
        for module in self.searched(ident.name) {
            if let Some(found) = self.in_scope(module, ident, role) {
                return found;
            }
        }
        local.unwrap_or_else(|| self.unknown_name(ident, role))
    }

    /// The modules in which a name that stands alone is looked for.
    pub(super) fn searched(&self, name: Name) -> impl Iterator<Item = ModuleId> + use<> {
        let prelude = if self.ast.names.is_private(name) { None } else { Some(PRELUDE) };
        [self.module].into_iter().chain(prelude)
    }

    /// The module that an import's name stands for, or an error if it could not be loaded.
    pub(super) fn import(&mut self, name: Name) -> Option<Meaning> {
        let import = *self.scope().imports.get(&name)?;
        self.out.used_imports.insert(import.span);
        Some(import.value.map_or(Meaning::Error, Meaning::Module))
    }

    fn in_scope(&mut self, module: ModuleId, ident: Ident, role: Role) -> Option<Meaning> {
        let scope = &self.scopes.modules[module];
        if let Some(owner) = scope.type_named(ident.name)
            && self.means_type(module, ident.name, owner, role)
        {
            return Some(Meaning::Type(owner));
        }
        scope.value(ident.name).or_else(|| self.variant(module, ident))
    }

    /// Whether the name of a type stands for it here. A value or a variant may have the same name.
    fn means_type(&self, module: ModuleId, name: Name, owner: Constructor, role: Role) -> bool {
        let scope = &self.scopes.modules[module];
        let is_value = scope.values.contains_key(&name);
        let is_only_a_type = !is_value && !scope.variants.contains_key(&name);
        match role {
            Role::Callee { has_names } if self.is_struct(owner) => has_names || !is_value,
            Role::Before(member) => {
                let member = self.member(owner, member);
                is_only_a_type || member.is_some_and(|member| !self.takes_self(member))
            }
            _ => is_only_a_type,
        }
    }

    fn is_struct(&self, owner: Constructor) -> bool {
        matches!(owner, Constructor::Data(data) if self.ast.data[data].is_struct)
    }

    /// The variant of this name among a file's enums.
    pub(super) fn variant(&mut self, module: ModuleId, ident: Ident) -> Option<Meaning> {
        match self.scopes.modules[module].variants.get(&ident.name)?[..] {
            [VariantId { data, index }] => Some(Meaning::Variant(data, index)),
            ref several => Some(self.fail(self.ambiguous_variant(ident, several))),
        }
    }

    fn ambiguous_variant(&self, ident: Ident, variants: &[VariantId]) -> Diagnostic {
        let name = self.ast.text(ident);
        let message = format!("more than one enum has a variant `{name}`");
        let mut error = Diagnostic::new(Code::AmbiguousVariant, ident.span, message);
        let mut qualified = Vec::new();
        for &VariantId { data, index } in variants.iter().take(MOST_LISTED) {
            qualified.push(format!("`{}.{name}`", self.ast.text(self.ast.data[data].name)));
            error = error.related(self.ast.variant(data, index).name.span, "it could be this one");
        }
        error.help(format!("write {}", listed(&qualified, "or")))
    }

    fn in_module(&mut self, module: ModuleId, ident: Ident, role: Role) -> Meaning {
        let found = self.in_scope(module, ident, role);
        self.exported(found, module, ident)
    }

    /// Checks that what was looked for in another file is there, and is public.
    pub(super) fn exported(
        &mut self,
        found: Option<Meaning>,
        module: ModuleId,
        ident: Ident,
    ) -> Meaning {
        let Some(meaning) = found else { return self.unknown_in_module(module, ident) };
        let name = self.ast.text(ident);
        if !name.starts_with('_') {
            return meaning;
        }
        let message = format!("`{name}` is private to its file");
        let help = "a top-level name that starts with `_` cannot be used from another file";
        self.fail(Diagnostic::new(Code::PrivateName, ident.span, message).help(help))
    }

    /// A variant or a method of a type.
    pub(super) fn member(&self, owner: Constructor, name: Name) -> Option<Meaning> {
        if let Constructor::Data(data) = owner
            && !self.is_struct(owner)
            && let Some(index) = self.scopes.member(data, name)
        {
            return Some(Meaning::Variant(data, index));
        }
        self.scopes.method_seen_from(self.module, owner, name).map(Meaning::Function)
    }

    fn takes_self(&self, meaning: Meaning) -> bool {
        matches!(meaning, Meaning::Function(id) if self.ast.functions[id].takes_self())
    }

    fn in_type(&mut self, owner: Constructor, ident: Ident, role: Role) -> Meaning {
        let name = self.ast.text(ident);
        match self.member(owner, ident.name) {
            None => self.unknown_in_type(owner, ident),
            Some(method) if self.takes_self(method) => self.not_a_value(
                ident,
                format!("`{name}` takes `self`, so it is called on a value"),
                &format!("write `x.{name}(…)`, or `|x| x.{name}(…)` for a function"),
            ),
            Some(Meaning::Function(_)) if !matches!(role, Role::Callee { .. }) => self.not_a_value(
                ident,
                format!("the method `{name}` can only be called"),
                "add `(…)` to call it, or wrap the call in a lambda",
            ),
            Some(meaning) => meaning,
        }
    }

    /// Notes that what a path names is used, and checks that it can play its role.
    fn use_as(&mut self, meaning: Meaning, last: Ident, role: Role) -> Meaning {
        match meaning {
            Meaning::Variable(variable) => {
                self.out.variables[variable].is_read |= role != Role::Target;
                meaning
            }
            Meaning::Type(owner) => self.use_type_as(owner, last, role),
            Meaning::Function(function)
                if !matches!(role, Role::Callee { .. })
                    && self.scopes.is_prelude_function(function)
                    && ONLY_CALLED.contains(&self.ast.text(last)) =>
            {
                let name = self.ast.text(last);
                let help = format!("call it, or wrap it in a lambda: `|x| {name}(x)`");
                self.not_a_value(last, format!("`{name}` can only be called"), &help)
            }
            _ => meaning,
        }
    }

    /// A type can stand before a dot, and a struct can be called.
    fn use_type_as(&mut self, owner: Constructor, last: Ident, role: Role) -> Meaning {
        if let Role::Before(_) = role {
            return Meaning::Type(owner);
        }
        let name = self.ast.text(last);
        // How the prelude builds its own structs is not for a program to see.
        let is_open = !self.scopes.is_prelude_type(owner) || self.module == PRELUDE;
        let data = match owner {
            Constructor::Data(data) if is_open => &self.ast.data[data],
            _ => {
                let message = format!("`{name}` is a type, not a value");
                return self.not_a_value(last, message, foreign::how_to_make(name));
            }
        };
        if !data.is_struct {
            let first = self.ast.text(data.variants[0].name);
            let help = format!("use one of its variants, such as `{first}`");
            self.not_a_value(last, format!("`{name}` is an enum, not a value"), &help)
        } else if let Role::Callee { .. } = role {
            Meaning::Type(owner)
        } else {
            let help = format!("build one with `{name}(…)`");
            self.not_a_value(last, format!("`{name}` is a struct, not a value"), &help)
        }
    }

    fn not_a_value(&mut self, ident: Ident, message: String, help: &str) -> Meaning {
        self.fail(Diagnostic::new(Code::NotAValue, ident.span, message).help(help))
    }
}
