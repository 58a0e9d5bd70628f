//! Looking up `name` and `a.b.c`, as values and as types.
//!
//! The search goes outwards: local variables, the file's own names, and the prelude's.

use super::super::scopes::Scope;
use super::super::types::Constructor;
use super::super::{ModuleId, PRELUDE};
use super::{Meaning, Resolver};
use crate::source::{Code, Diagnostic, count, listed};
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

impl Resolver<'_> {
    /// Resolves any expression, and gives its meaning if it is a path.
    pub(super) fn path(&mut self, id: ExprId, role: Role) -> Meaning {
        let Expr { kind, span } = &self.ast.exprs[id];
        let (meaning, last) = match *kind {
            ExprKind::Name(name) => {
                (self.name(Ident { name, span: *span }, role), Ident { name, span: *span })
            }
            ExprKind::Member { base, name } => {
                match deeper(|| self.path(base, Role::Before(name.name))) {
                    Meaning::Module(module) => (self.in_module(module, name, role), name),
                    Meaning::Type(owner) => (self.in_type(owner, name, role), name),
                    _ => (Meaning::None, name),
                }
            }
            _ => {
                self.expr(id);
                return Meaning::None;
            }
        };
        if let Meaning::Variable(variable) = meaning {
            self.out.variables[variable].is_read |= role != Role::Target;
        }
        self.out.exprs[id] = self.fit_for(meaning, last, role);
        self.out.exprs[id]
    }

    fn name(&mut self, ident: Ident, role: Role) -> Meaning {
        let local = self.visible[ident.name].map(Meaning::Variable);
        if let Some(local) = local.filter(|_| role != Role::Callee { has_names: true }) {
            return local;
        }
        let is_function = |meaning: &(Meaning, _)| matches!(meaning.0, Meaning::Function(_));
        let scope = &self.scopes.modules[self.module];
        if let (Role::Before(_), Some(&(module, alias))) = (role, scope.imports.get(&ident.name))
            && scope.values.get(&ident.name).is_none_or(is_function)
        {
            self.out.used_imports.insert(alias);
            return module.map_or(Meaning::Error, Meaning::Module);
        }
        let found = self.searched(ident.name).find_map(|module| self.in_scope(module, ident, role));
        found.or(local).unwrap_or_else(|| self.unknown_name(ident, role))
    }

    /// The modules in which a name that stands alone is looked for.
    pub(super) fn searched(&self, name: Name) -> impl Iterator<Item = ModuleId> + use<> {
        [self.module].into_iter().chain((!self.ast.names.is_private(name)).then_some(PRELUDE))
    }

    fn in_scope(&mut self, module: ModuleId, ident: Ident, role: Role) -> Option<Meaning> {
        let Scope { values, types, variants, .. } = &self.scopes.modules[module];
        let value = values.get(&ident.name).map(|value| value.0);
        let is_value = value.is_some() || variants.contains_key(&ident.name);
        let means_type = |&owner: &Constructor| match (role, owner) {
            (Role::Callee { has_names }, Constructor::Data(data))
                if self.ast.data[data].is_struct =>
            {
                has_names || value.is_none()
            }
            (Role::Before(member), _) => {
                !is_value || self.member(owner, member).is_some_and(|found| !self.takes_self(found))
            }
            _ => !is_value,
        };
        let owner = types.get(&ident.name).map(|owner| owner.0).filter(means_type);
        owner.map(Meaning::Type).or(value).or_else(|| self.variant(module, ident))
    }

    /// The variant of this name among a file's enums.
    pub(super) fn variant(&mut self, module: ModuleId, ident: Ident) -> Option<Meaning> {
        let all = self.scopes.modules[module].variants.get(&ident.name)?;
        if let [(data, index)] = all[..] {
            return Some(Meaning::Variant(data, index));
        }
        let (ast, name) = (self.ast, &self.ast.names[ident.name]);
        let qualified: Vec<_> = all
            .iter()
            .take(4)
            .map(|&(data, _)| format!("`{}.{name}`", &ast.names[ast.data[data].name.name]))
            .collect();
        let error = Diagnostic::new(
            Code::AmbiguousVariant,
            ident.span,
            format!("more than one enum has a variant `{name}`"),
        )
        .help(format!("write {}", listed(&qualified, "or")));
        let declared = all
            .iter()
            .take(4)
            .map(|&(data, index)| ast.data[data].variants[index as usize].name.span);
        self.errors
            .push(declared.fold(error, |error, span| error.related(span, "it could be this one")));
        Some(Meaning::Error)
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
        let name = &self.ast.names[ident.name];
        match found {
            Some(_) if name.starts_with('_') => {
                let error = Diagnostic::new(
                    Code::PrivateName,
                    ident.span,
                    format!("`{name}` is private to its file"),
                );
                self.errors.push(error.help(
                    "a top-level name that starts with `_` cannot be used from another file",
                ));
                Meaning::Error
            }
            Some(meaning) => meaning,
            None => self.unknown_in_module(module, ident),
        }
    }

    /// A variant or a method of a type.
    pub(super) fn member(&self, owner: Constructor, name: Name) -> Option<Meaning> {
        if let Constructor::Data(data) = owner
            && !self.ast.data[data].is_struct
            && let Some(&(index, _)) = self.scopes.members.get(&(data, name))
        {
            return Some(Meaning::Variant(data, index));
        }
        self.scopes.methods.get(&(owner, name)).map(|method| Meaning::Function(method.0))
    }

    fn takes_self(&self, meaning: Meaning) -> bool {
        matches!(meaning, Meaning::Function(id) if self.ast.functions[id].takes_self())
    }

    fn in_type(&mut self, owner: Constructor, ident: Ident, role: Role) -> Meaning {
        let name = &self.ast.names[ident.name];
        let error = match self.member(owner, ident.name) {
            None => return self.unknown_in_type(owner, ident),
            Some(method) if self.takes_self(method) => Diagnostic::new(
                Code::NotAValue,
                ident.span,
                format!("`{name}` takes `self`, so it is called on a value"),
            )
            .help(format!("write `x.{name}(…)`, or `|x| x.{name}(…)` for a function")),
            Some(Meaning::Function(_)) if !matches!(role, Role::Callee { .. }) => Diagnostic::new(
                Code::NotAValue,
                ident.span,
                format!("the method `{name}` can only be called"),
            )
            .help("add `(…)` to call it, or wrap the call in a lambda"),
            Some(meaning) => return meaning,
        };
        self.errors.push(error);
        Meaning::Error
    }

    /// Checks that what a path names can play its role.
    fn fit_for(&mut self, meaning: Meaning, last: Ident, role: Role) -> Meaning {
        let name = &self.ast.names[last.name];
        let is_called = matches!(role, Role::Callee { .. });
        let (message, help) = match meaning {
            Meaning::Type(_) if matches!(role, Role::Before(_)) => return meaning,
            Meaning::Type(owner @ Constructor::Data(id))
                if !self.scopes.is_prelude_type(owner) || self.module == PRELUDE =>
            {
                let data = &self.ast.data[id];
                match data.is_struct {
                    true if is_called => return meaning,
                    true => (
                        format!("`{name}` is a struct, not a value"),
                        format!("build one with `{name}(…)`"),
                    ),
                    false => {
                        let first = &self.ast.names[data.variants[0].name.name];
                        (
                            format!("`{name}` is an enum, not a value"),
                            format!("use one of its variants, such as `{first}`"),
                        )
                    }
                }
            }
            Meaning::Type(_) => (
                format!("`{name}` is a type, not a value"),
                super::hints::how_to_make(name).to_owned(),
            ),
            Meaning::Function(id)
                if !is_called
                    && self.scopes.is_prelude_function(id)
                    && ["println", "int", "exit", "panic"].contains(&name) =>
            {
                (
                    format!("`{name}` can only be called"),
                    format!("call it, or wrap it in a lambda: `|x| {name}(x)`"),
                )
            }
            _ => return meaning,
        };
        self.errors.push(Diagnostic::new(Code::NotAValue, last.span, message).help(help));
        Meaning::Error
    }

    /// The module that an import's name stands for, or an error if it could not be loaded.
    pub(super) fn import(&mut self, name: Name) -> Option<Meaning> {
        let &(module, alias) = self.scopes.modules[self.module].imports.get(&name)?;
        self.out.used_imports.insert(alias);
        Some(module.map_or(Meaning::Error, Meaning::Module))
    }

    fn type_in(&self, module: ModuleId, name: Name) -> Option<Meaning> {
        self.scopes.modules[module].types.get(&name).map(|found| Meaning::Type(found.0))
    }

    /// `Name` or `file.Name`.
    pub(super) fn type_path(&mut self, path: &[Ident]) -> Meaning {
        match *path {
            [only] => (self
                .generics
                .get(&only.name)
                .map(|generic| Meaning::TypeParameter(generic.0)))
            .or_else(|| self.searched(only.name).find_map(|module| self.type_in(module, only.name)))
            .unwrap_or_else(|| self.unknown_type(only)),
            [file, name] => match self.import(file.name) {
                Some(Meaning::Module(module)) => {
                    self.exported(self.type_in(module, name.name), module, name)
                }
                Some(_) => Meaning::Error,
                None => self.unknown_import(file),
            },
            _ => {
                let span = path[0].span.to(path[path.len() - 1].span);
                let error = Diagnostic::new(
                    Code::UnknownType,
                    span,
                    "this path is too long to name a type",
                );
                self.errors.push(
                    error.help("after `import lib.shapes;` a type of that file is `shapes.Circle`"),
                );
                Meaning::Error
            }
        }
    }

    pub(super) fn type_expr(&mut self, id: TypeExprId) {
        let TypeExpr { kind, span } = &self.ast.types[id];
        let parts: Vec<TypeExprId> = match kind {
            TypeExprKind::Named { path, arguments } => {
                let meaning = self.type_path(path);
                let wanted = match meaning {
                    Meaning::Type(Constructor::Data(data)) => self.ast.data[data].generics.len(),
                    Meaning::Error => arguments.len(),
                    _ => 0,
                };
                self.out.types[id] =
                    if wanted == arguments.len() { meaning } else { Meaning::Error };
                if wanted != arguments.len() {
                    let name = &self.ast.names[path[path.len() - 1].name];
                    let message = format!(
                        "`{name}` takes {}, not {}",
                        count(wanted, "type argument"),
                        arguments.len()
                    );
                    let example = if wanted == 0 {
                        name.to_owned()
                    } else {
                        format!("{name}[{}]", vec!["int"; wanted].join(", "))
                    };
                    self.errors.push(
                        Diagnostic::new(Code::TypeArgumentCount, *span, message)
                            .help(format!("write it like `{example}`")),
                    );
                }
                arguments.to_vec()
            }
            TypeExprKind::Array(element) => vec![*element],
            TypeExprKind::Tuple(parts) => parts.to_vec(),
            TypeExprKind::Function { params, result } => {
                params.iter().chain(result).copied().collect()
            }
            TypeExprKind::Error => Vec::new(),
        };
        parts.into_iter().for_each(|part| deeper(|| self.type_expr(part)));
    }
}
