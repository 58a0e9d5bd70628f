//! The variables that patterns bind, and the variants that they name.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::super::scopes::duplicate;
use super::{Meaning, Resolver, Variable, VariableId, VariableKind};
use crate::source::{Code, Diagnostic};
use crate::syntax::ast::{Ident, Pattern, PatternId, PatternKind};
use crate::syntax::{Name, deeper};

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
            // Most patterns are one name, which needs no table.
            let variables = match self.ast.patterns[pattern].kind {
                PatternKind::Binding(name) => {
                    smallvec::smallvec![self.new_variable(name, pattern, kind)]
                }
                _ => self.variables_of(pattern, kind),
            };
            for variable in variables {
                let ident = self.out.variables[variable].ident;
                if let Some(earlier) = self.visible[ident.name].filter(|&earlier| earlier >= first)
                {
                    self.errors.push(duplicate(
                        ident,
                        self.out.variables[earlier].ident.span,
                        self.ast,
                    ));
                }
                self.bring_into_scope(variable);
            }
        }
    }

    pub(super) fn variables_of(
        &mut self,
        pattern: PatternId,
        kind: VariableKind,
    ) -> smallvec::SmallVec<[VariableId; 2]> {
        let mut bound = Bound::default();
        self.pattern(pattern, kind, &Bound::default(), &mut bound);
        bound.into_values().collect()
    }

    fn new_variable(&mut self, name: Name, pattern: PatternId, kind: VariableKind) -> VariableId {
        let ident = Ident { name, span: self.ast.patterns[pattern].span };
        let variable = Variable {
            ident,
            kind,
            pattern,
            owner: self.function,
            global: None,
            is_read: false,
            is_assigned: false,
        };
        let id = self.out.variables.push(variable);
        self.out.patterns[pattern] = Meaning::Variable(id);
        id
    }

    /// Adds a pattern's variables to `bound`. Within a later alternative, they are those of the
    /// first, which are in `shared`.
    fn pattern(&mut self, id: PatternId, kind: VariableKind, shared: &Bound, bound: &mut Bound) {
        let Pattern { kind: shape, span } = &self.ast.patterns[id];
        let is_plain = matches!(
            shape,
            PatternKind::Wildcard
                | PatternKind::Binding(_)
                | PatternKind::Tuple(_)
                | PatternKind::Error
        );
        let kind = if is_plain || kind == VariableKind::Pattern {
            kind
        } else {
            let error =
                Diagnostic::new(Code::RefutablePattern, *span, "this pattern might not match")
                    .label("only names, `_` and tuples of those can stand here")
                    .help("use `if let` or `match`, which say what happens otherwise");
            self.errors.push(error);
            VariableKind::Pattern
        };
        match *shape {
            PatternKind::Binding(name) => {
                let variable =
                    shared.get(&name).copied().unwrap_or_else(|| self.new_variable(name, id, kind));
                self.out.patterns[id] = Meaning::Variable(variable);
                self.add(name, variable, id, bound);
            }
            PatternKind::Or(ref alternatives) => {
                let mut first = Bound::default();
                deeper(|| self.pattern(alternatives[0], kind, shared, &mut first));
                for &alternative in &alternatives[1..] {
                    let mut other = Bound::default();
                    deeper(|| self.pattern(alternative, kind, &first, &mut other));
                    self.check_even(&first, &other, alternatives[0], alternative);
                    first.extend(other);
                }
                first.into_iter().for_each(|(name, variable)| self.add(name, variable, id, bound));
            }
            _ => {
                if let PatternKind::Variant { path, .. } = shape {
                    self.out.patterns[id] = self.variant_path(path);
                }
                self.ast
                    .subpatterns(id)
                    .iter()
                    .for_each(|&part| deeper(|| self.pattern(part, kind, shared, bound)));
            }
        }
    }

    fn add(&mut self, name: Name, variable: VariableId, pattern: PatternId, bound: &mut Bound) {
        if let Some(earlier) = bound.insert(name, variable) {
            let ident = Ident { name, span: self.ast.patterns[pattern].span };
            self.errors.push(duplicate(ident, self.out.variables[earlier].ident.span, self.ast));
        }
    }

    fn check_even(
        &mut self,
        first: &Bound,
        other: &Bound,
        first_id: PatternId,
        other_id: PatternId,
    ) {
        let lacking = |has: &Bound, lacks: &Bound, id| {
            has.iter().find(|(name, _)| !lacks.contains_key(*name)).map(|(_, &v)| (v, id))
        };
        if let Some((variable, pattern)) =
            lacking(first, other, other_id).or(lacking(other, first, first_id))
        {
            let ident = self.out.variables[variable].ident;
            let message =
                format!("this alternative does not bind `{}`", &self.ast.names[ident.name]);
            let error =
                Diagnostic::new(Code::UnevenAlternatives, self.ast.patterns[pattern].span, message);
            self.errors.push(
                error
                    .related(ident.span, "another one binds it here")
                    .help("all alternatives bind the same names"),
            );
        }
    }

    /// `Variant`, `Enum.Variant`, `file.Variant` or `file.Enum.Variant`.
    fn variant_path(&mut self, path: &[Ident]) -> Meaning {
        let (&last, qualifier) = path.split_last().expect("a path has a name");
        let owner = match *qualifier {
            [] => {
                let found = self.searched(last.name).find_map(|module| self.variant(module, last));
                return found.unwrap_or_else(|| self.unknown_variant(last));
            }
            [file] if !self.scopes.modules[self.module].types.contains_key(&file.name) => {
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
