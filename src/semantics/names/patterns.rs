//! The variables that patterns bind, and the variants that they name.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::{Meaning, Resolver, Variable, VariableId, VariableKind};
use crate::semantics::scopes::duplicate;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{ExprId, Ident, PatternId, PatternKind};
use crate::syntax::{Name, deeper};

/// The variables of a pattern, in the order in which they are written.
type Bound = IndexMap<Name, VariableId, FxBuildHasher>;

impl Resolver<'_> {
    /// Brings the variables of some patterns into scope. No two of them may share a name.
    pub(super) fn bind_all(
        &mut self,
        patterns: impl IntoIterator<Item = PatternId>,
        kind: VariableKind,
    ) {
        let first = self.out.variables.next_idx();
        for pattern in patterns {
            for variable in self.variables_of(pattern, kind) {
                let ident = self.out.variables[variable].ident;
                if let Some(other) = self.visible.get(ident.name)
                    && other >= first
                {
                    self.bound_twice(ident, other);
                }
                self.visible.declare(ident.name, variable);
            }
        }
    }

    /// The same for the pattern of a `let`, a `var` or a `for`.
    pub(super) fn bind_in(&mut self, statement: ExprId, pattern: PatternId, kind: VariableKind) {
        let first = self.out.variables.next_idx();
        self.bind_all([pattern], kind);
        for variable in &mut self.out.variables[first..] {
            variable.statement = Some(statement);
        }
    }

    pub(super) fn variables_of(
        &mut self,
        pattern: PatternId,
        kind: VariableKind,
    ) -> SmallVec<[VariableId; 2]> {
        // Most patterns are one name, which needs no table.
        if let PatternKind::Binding(name) = self.ast.patterns[pattern].kind {
            return smallvec![self.new_variable(name, pattern, kind)];
        }
        let mut bound = Bound::default();
        self.pattern(pattern, kind, &Bound::default(), &mut bound);
        bound.into_values().collect()
    }

    fn new_variable(&mut self, name: Name, pattern: PatternId, kind: VariableKind) -> VariableId {
        let id = self.out.variables.push(Variable {
            ident: Ident { name, span: self.ast.patterns[pattern].span },
            kind,
            pattern,
            owner: self.function,
            statement: None,
            global: None,
            is_constant: false,
            is_read: false,
            is_assigned: false,
        });
        self.out.patterns[pattern] = Meaning::Variable(id);
        id
    }

    /// Adds a pattern's variables to `bound`. Within a later alternative, they are those of the
    /// first, which are in `shared`.
    fn pattern(
        &mut self,
        id: PatternId,
        mut kind: VariableKind,
        shared: &Bound,
        bound: &mut Bound,
    ) {
        let pattern = &self.ast.patterns[id];
        if kind != VariableKind::Pattern && may_fail(&pattern.kind) {
            self.errors.push(refutable(pattern.span));
            // One error is enough for the patterns inside it too.
            kind = VariableKind::Pattern;
        }
        match &pattern.kind {
            &PatternKind::Binding(name) => {
                let variable = match shared.get(&name) {
                    Some(&variable) => variable,
                    None => self.new_variable(name, id, kind),
                };
                self.out.patterns[id] = Meaning::Variable(variable);
                self.add(Ident { name, span: pattern.span }, variable, bound);
            }
            PatternKind::Or(alternatives) => {
                for (name, variable) in deeper(|| self.alternatives(alternatives, kind, shared)) {
                    self.add(Ident { name, span: pattern.span }, variable, bound);
                }
            }
            other => {
                if let PatternKind::Variant { path, .. } = other {
                    self.out.patterns[id] = self.variant_path(path);
                }
                for &part in self.ast.subpatterns(id) {
                    deeper(|| self.pattern(part, kind, shared, bound));
                }
            }
        }
    }

    /// The variables of `a | b | c`, which must be the same in each.
    fn alternatives(&mut self, all: &[PatternId], kind: VariableKind, shared: &Bound) -> Bound {
        let first = all[0];
        let mut so_far = Bound::default();
        self.pattern(first, kind, shared, &mut so_far);
        for &later in &all[1..] {
            let mut its_own = Bound::default();
            self.pattern(later, kind, &so_far, &mut its_own);
            if let Some(variable) = first_lacking(&so_far, &its_own) {
                self.not_bound_in(later, variable);
            } else if let Some(variable) = first_lacking(&its_own, &so_far) {
                self.not_bound_in(first, variable);
            }
            so_far.extend(its_own);
        }
        so_far
    }

    fn add(&mut self, ident: Ident, variable: VariableId, bound: &mut Bound) {
        if let Some(earlier) = bound.insert(ident.name, variable) {
            self.bound_twice(ident, earlier);
        }
    }

    fn bound_twice(&mut self, ident: Ident, earlier: VariableId) {
        self.errors.push(duplicate(ident, self.out.variables[earlier].ident.span, self.ast));
    }

    fn not_bound_in(&mut self, alternative: PatternId, variable: VariableId) {
        let ident = self.out.variables[variable].ident;
        let span = self.ast.patterns[alternative].span;
        let message = format!("this alternative does not bind `{}`", self.ast.text(ident));
        let error = Diagnostic::new(Code::UnevenAlternatives, span, message)
            .related(ident.span, "another one binds it here")
            .help("all alternatives bind the same names");
        self.errors.push(error);
    }

    /// `Variant`, `Enum.Variant`, `file.Variant` or `file.Enum.Variant`.
    fn variant_path(&mut self, path: &[Ident]) -> Meaning {
        let (&last, qualifier) = path.split_last().expect("a path has a name");
        let owner = match *qualifier {
            [] => {
                let found = self.searched(last.name).find_map(|module| self.variant(module, last));
                return found.unwrap_or_else(|| self.unknown_variant(last));
            }
            [file] if self.scope().type_named(file.name).is_none() => {
                self.import(file.name).unwrap_or_else(|| self.type_path(qualifier))
            }
            _ => self.type_path(qualifier),
        };
        match owner {
            Meaning::Module(module) => {
                let found = self.variant(module, last);
                self.exported(found, module, last)
            }
            Meaning::Type(owner) => match self.member(owner, last.name) {
                Some(variant @ Meaning::Variant(..)) => variant,
                _ => self.unknown_in_type(owner, last),
            },
            Meaning::Error => Meaning::Error,
            _ => self.unknown_variant(last),
        }
    }
}

/// Whether some value of the right type does not match, whatever the patterns inside are.
fn may_fail(pattern: &PatternKind) -> bool {
    use PatternKind::{Binding, Error, Tuple, Wildcard};
    !matches!(pattern, Wildcard | Binding(_) | Tuple(_) | Error)
}

fn refutable(span: Span) -> Diagnostic {
    Diagnostic::new(Code::RefutablePattern, span, "this pattern might not match")
        .label("only names, `_` and tuples of those can stand here")
        .help("use `if let` or `match`, which say what happens otherwise")
}

/// The first variable of `wanted` whose name `bound` does not have.
fn first_lacking(wanted: &Bound, bound: &Bound) -> Option<VariableId> {
    let (_, &variable) = wanted.iter().find(|&(name, _)| !bound.contains_key(name))?;
    Some(variable)
}
