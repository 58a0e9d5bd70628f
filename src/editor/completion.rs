//! Completion. The word at the cursor is replaced by a name that no program has, and the program is analysed
//! like that. Then the node that this name has become says what can stand there.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::occurrences::Entity;
use super::{Description, Kind, Snapshot, scope, unfinished};
use crate::semantics::types::{Constructor, Type};
use crate::semantics::{Meaning, ModuleId, PRELUDE};
use crate::source::Span;
use crate::syntax::ast::{ExprId, ExprKind, Ident, PatternKind, TypeExprKind};
use crate::syntax::{Name, TokenKind};

/// It has a capital, so in a pattern it is taken for a variant.
const PLACEHOLDER: &str = "Ӂ_at_the_cursor";

pub struct Completion {
    pub label: String,
    pub kind: Kind,
    pub description: Description,
}

/// What can stand at a byte of a text, the nearest declarations first. The caller filters by what is typed.
/// `analyse` is given a text in the place of this one.
pub fn complete(
    text: &str,
    offset: usize,
    analyse: impl Fn(String) -> Snapshot,
) -> Vec<Completion> {
    let word = word_at(text, offset);
    if text[word.clone()].starts_with(|c: char| c.is_ascii_digit()) {
        return Vec::new();
    }
    // If the name is the pattern of an arm that has nothing else yet, error recovery may need the rest.
    let [plain, as_an_arm] = ["", " => {}"]
        .map(|rest| [&text[..word.start], PLACEHOLDER, rest, &text[word.end..]].concat());
    let finished = unfinished::finished(&plain, word.start + PLACEHOLDER.len());
    for attempt in [plain, as_an_arm].into_iter().chain(finished) {
        let snapshot = analyse(attempt);
        let place = snapshot.file().span(word.start..word.start + PLACEHOLDER.len());
        let mut list =
            List { snapshot: &snapshot, place, seen: FxHashSet::default(), items: Vec::new() };
        list.fill();
        if !list.items.is_empty() {
            return list.items;
        }
    }
    Vec::new()
}

/// The letters and digits around a byte.
pub fn word_at(text: &str, offset: usize) -> Range<usize> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    text[..offset].trim_end_matches(is_in_word).len()
        ..text.len() - text[offset..].trim_start_matches(is_in_word).len()
}

struct List<'a> {
    snapshot: &'a Snapshot,
    /// That of the placeholder.
    place: Span,
    seen: FxHashSet<String>,
    items: Vec<Completion>,
}

/// Which of a file's names are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Any,
    Types,
    /// Variants, and the enums that may stand before one.
    Variants,
}

impl List<'_> {
    fn fill(&mut self) {
        let ast = &self.snapshot.analysis.ast;
        let place = self.place;
        let file = self.snapshot.file();
        let before = &file.text[..file.range(place).start];
        let follows_dot = before.ends_with('.') && !before.ends_with("..");
        let ends_here = |path: &[Ident]| path[path.len() - 1].span == place;
        for (id, expr) in ast.exprs.iter_enumerated() {
            match expr.kind {
                ExprKind::Name(_) if expr.span == place && !follows_dot => {
                    return self.names_in_scope(id);
                }
                ExprKind::Member { base, name } if name.span == place => {
                    return self.after_dot(base);
                }
                _ => {}
            }
        }
        for written in &ast.types {
            if let TypeExprKind::Named { path, .. } = &written.kind
                && ends_here(path)
            {
                return self.end_of_path(path, Wanted::Types);
            }
        }
        for pattern in &ast.patterns {
            if let PatternKind::Variant { path, .. } = &pattern.kind
                && ends_here(path)
            {
                return self.end_of_path(path, Wanted::Variants);
            }
        }
        // It may be a word that starts an item. Otherwise it is a new name, or in a comment or a string.
        let is_an_error =
            self.snapshot.analysis.diagnostics.iter().any(|error| error.span.start >= place.start);
        if is_an_error && (before.is_empty() || before.ends_with('\n')) {
            self.keywords();
        }
    }

    fn add(&mut self, entity: Entity) {
        let declaration = self.snapshot.declaration(entity);
        let label = self.snapshot.sources.text(declaration);
        let is_foreign = self.snapshot.sources.file_id(declaration) != self.snapshot.root;
        // A private member of another of the user's files can be reached, but is not advertised.
        let is_hidden =
            label.is_empty() || label == PLACEHOLDER || (is_foreign && label.starts_with('_'));
        if !is_hidden && self.seen.insert(label.to_owned()) {
            let description = self.snapshot.describe(entity);
            self.items.push(Completion {
                label: label.to_owned(),
                kind: self.snapshot.kind(entity),
                description,
            });
        }
    }

    fn add_word(&mut self, label: &str, kind: Kind, code: String) {
        if self.seen.insert(label.to_owned()) {
            let description = Description { code, comment: String::new() };
            self.items.push(Completion { label: label.to_owned(), kind, description });
        }
    }

    /// In the order of their declarations.
    fn add_all(&mut self, entities: impl IntoIterator<Item = Entity>) {
        let mut entities = Vec::from_iter(entities);
        entities.sort_by_key(|&entity| self.snapshot.declaration(entity));
        for entity in entities {
            self.add(entity);
        }
    }

    fn keywords(&mut self) {
        for keyword in
            TokenKind::ALL.iter().filter(|kind| kind.is_keyword() && **kind != TokenKind::SelfValue)
        {
            self.add_word(keyword.spelling(), Kind::Keyword, String::new());
        }
    }

    fn names_in_scope(&mut self, id: ExprId) {
        for variable in scope::locals_at(&self.snapshot.analysis, id) {
            self.add(Entity::Variable(variable));
        }
        self.top_level(Wanted::Any);
        self.keywords();
    }

    /// The file's own names, its imports, and the prelude's names.
    fn top_level(&mut self, wanted: Wanted) {
        self.names_of(self.snapshot.module_of(self.place), wanted);
        let imports = self.snapshot.scope_of(self.place).imports.values();
        self.add_all(imports.map(|import| Entity::Import(import.span)));
        self.names_of(PRELUDE, wanted);
    }

    fn names_of(&mut self, module: ModuleId, wanted: Wanted) {
        let scope = &self.snapshot.analysis.scopes.modules[module];
        if wanted == Wanted::Any {
            self.add_all(scope.values.values().filter_map(|declared| Entity::of(declared.value)));
        }
        if wanted != Wanted::Types {
            let variants = scope.variants.values().flatten();
            self.add_all(variants.map(|variant| Entity::Variant(variant.data, variant.index)));
        }
        let types =
            scope.types.values().filter_map(|declared| Entity::of(Meaning::Type(declared.value)));
        let snapshot = self.snapshot;
        self.add_all(
            types.filter(|&ty| wanted != Wanted::Variants || snapshot.kind(ty) == Kind::Enum),
        );
    }

    fn after_dot(&mut self, base: ExprId) {
        let analysis = &self.snapshot.analysis;
        match analysis.names.exprs[base] {
            Meaning::Module(module) => self.names_of(module, Wanted::Any),
            Meaning::Type(owner) => {
                self.variants(owner);
                self.methods(owner, false);
            }
            _ => self.members(analysis.typing.exprs[base]),
        }
    }

    fn members(&mut self, ty: Type) {
        let analysis = &self.snapshot.analysis;
        let (owner, parts) = analysis.typing.types.open(ty);
        match owner {
            Constructor::Unknown => return,
            Constructor::Data(data) if analysis.ast.data[data].is_struct => {
                let count = analysis.ast.variant(data, 0).fields.len() as u32;
                self.add_all((0..count).map(|index| Entity::Field(data, index)));
            }
            Constructor::Tuple => {
                for (index, part) in parts.into_iter().enumerate() {
                    self.add_word(
                        &index.to_string(),
                        Kind::Field,
                        self.snapshot.type_at(part, self.place),
                    );
                }
            }
            _ => {}
        }
        self.methods(owner, true);
    }

    fn variants(&mut self, owner: Constructor) {
        let ast = &self.snapshot.analysis.ast;
        if let Constructor::Data(data) = owner
            && !ast.data[data].is_struct
        {
            self.add_all(
                (0..ast.data[data].variants.len() as u32).map(|index| Entity::Variant(data, index)),
            );
        }
    }

    fn methods(&mut self, owner: Constructor, with_self: bool) {
        let analysis = &self.snapshot.analysis;
        let methods = analysis
            .scopes
            .method_names(owner)
            .filter_map(|name| analysis.scopes.method(owner, name));
        let fitting =
            methods.filter(|&method| analysis.ast.functions[method].takes_self() == with_self);
        self.add_all(fitting.map(Entity::Function));
    }

    /// In a type or a pattern, where the names before the last one are a file's and an enum's.
    fn end_of_path(&mut self, path: &[Ident], wanted: Wanted) {
        let scopes = &self.snapshot.analysis.scopes;
        let own = self.snapshot.scope_of(self.place);
        let imported = |name: Name| own.imports.get(&name).and_then(|import| import.value);
        let owner = match *path {
            [_] => return self.alone(wanted),
            [first, _] => match imported(first.name) {
                Some(module) => return self.names_of(module, wanted),
                None => {
                    own.type_named(first.name).or(scopes.modules[PRELUDE].type_named(first.name))
                }
            },
            [file, owner, _] => {
                imported(file.name).and_then(|module| scopes.modules[module].type_named(owner.name))
            }
            _ => None,
        };
        if let Some(owner) = owner.filter(|_| wanted == Wanted::Variants) {
            self.variants(owner);
        }
    }

    fn alone(&mut self, wanted: Wanted) {
        if wanted == Wanted::Types {
            let generics = self.snapshot.generics_at(self.place);
            self.add_all(generics.iter().map(|generic| Entity::TypeParameter(generic.span)));
            for scalar in ["int", "float", "bool", "char", "str"] {
                self.add_word(scalar, Kind::Struct, scalar.to_owned());
            }
        }
        self.top_level(wanted);
    }
}
