//! Each name in a program's files, with what it stands for.
//!
//! The passes have found all of that already, but keep it by node. Here it is put in the order of the text.

use super::Snapshot;
use crate::semantics::types::Constructor;
use crate::semantics::{Analysis, Meaning, ModuleId, Scope, VariableId};
use crate::source::Span;
use crate::syntax::ast::*;

/// Something that has a declaration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entity {
    Variable(VariableId),
    Function(FunctionId),
    Data(DataId),
    Variant(DataId, u32),
    Field(DataId, u32),
    /// These two go by the span of their declarations.
    TypeParameter(Span),
    Import(Span),
}

#[derive(Clone, Copy)]
pub struct Occurrence {
    pub span: Span,
    pub entity: Entity,
}

impl Entity {
    pub fn of(meaning: Meaning) -> Option<Entity> {
        match meaning {
            Meaning::Variable(variable) => Some(Entity::Variable(variable)),
            Meaning::Function(function) => Some(Entity::Function(function)),
            Meaning::Variant(data, index) => Some(Entity::Variant(data, index)),
            Meaning::Type(Constructor::Data(data)) => Some(Entity::Data(data)),
            _ => None,
        }
    }
}

impl Snapshot {
    pub(super) fn occurrences(&self) -> &[Occurrence] {
        self.occurrences.get_or_init(|| {
            let analysis = &self.analysis;
            let mut collector =
                Collector { snapshot: self, analysis, generics: Vec::new(), found: Vec::new() };
            collector.declarations();
            collector.uses();
            let mut found = collector.found;
            found.sort_by_key(|occurrence| occurrence.span);
            found.dedup_by_key(|occurrence| occurrence.span);
            found
        })
    }

    /// The name that a byte of the root file is in, or right after.
    pub(super) fn occurrence_at(&self, offset: usize) -> Option<Occurrence> {
        let point = self.point(offset);
        let all = self.occurrences();
        let started = all.partition_point(|occurrence| occurrence.span.start <= point.start);
        all[..started].last().copied().filter(|occurrence| occurrence.span.contains(point))
    }

    /// The name in an entity's declaration.
    pub(super) fn declaration(&self, entity: Entity) -> Span {
        let ast = &self.analysis.ast;
        let named = |ident: Option<Ident>| ident.expect("only what has a name can be named").span;
        match entity {
            Entity::Variable(variable) => self.analysis.names.variables[variable].ident.span,
            Entity::Function(function) => named(ast.functions[function].name),
            Entity::Data(data) => ast.data[data].name.span,
            Entity::Variant(data, index) => ast.variant(data, index).name.span,
            Entity::Field(data, index) => named(ast.variant(data, 0).fields[index as usize].name),
            Entity::TypeParameter(span) | Entity::Import(span) => span,
        }
    }

    /// Where the name at a byte is declared. For an import, that is the start of its file.
    pub fn definition(&self, offset: usize) -> Option<Span> {
        match self.occurrence_at(offset)?.entity {
            Entity::Import(alias) => {
                let file = self.analysis.modules[self.imported_as(alias)?].file;
                Some(self.sources.file(file).span(0..0))
            }
            entity => Some(self.declaration(entity)),
        }
    }

    /// The places in the root file that have the same meaning as the name at a byte.
    pub fn highlights(&self, offset: usize) -> Vec<Span> {
        let Some(Occurrence { entity, .. }) = self.occurrence_at(offset) else { return Vec::new() };
        let same = self.occurrences().iter().filter(|other| other.entity == entity);
        same.map(|other| other.span)
            .filter(|&span| self.sources.file_id(span) == self.root)
            .collect()
    }

    pub(super) fn imported_as(&self, alias: Span) -> Option<ModuleId> {
        self.scope_of(alias).imports.values().find(|import| import.span == alias)?.value
    }

    /// The top level of the file that a span is in.
    pub(super) fn scope_of(&self, span: Span) -> &Scope {
        &self.analysis.scopes.modules[self.module_of(span)]
    }
}

struct Collector<'a> {
    snapshot: &'a Snapshot,
    analysis: &'a Analysis,
    /// The declarations of type parameters, in the order of the text.
    generics: Vec<Ident>,
    found: Vec<Occurrence>,
}

impl Collector<'_> {
    /// A name that error recovery has made up stands nowhere.
    fn add(&mut self, span: Span, entity: Option<Entity>) {
        if let Some(entity) = entity.filter(|_| !span.is_empty()) {
            self.found.push(Occurrence { span, entity });
        }
    }

    fn declare(&mut self, entity: Entity) {
        self.add(self.snapshot.declaration(entity), Some(entity));
    }

    fn declarations(&mut self) {
        let ast = &self.analysis.ast;
        for module in &self.analysis.modules {
            for import in &module.items.imports {
                self.declare(Entity::Import(import.alias.span));
            }
            for function in module.functions() {
                self.declare(Entity::Function(function));
                self.generics.extend(&ast.functions[function].generics);
            }
            for &data in &module.items.data {
                self.data(data);
            }
            for block in &module.items.impls {
                let owner = self.snapshot.scope_of(block.name.span).type_named(block.name.name);
                self.add(block.name.span, owner.map(Meaning::Type).and_then(Entity::of));
                self.generics.extend(&block.generics);
            }
        }
        self.generics.sort_by_key(|generic| generic.span);
        for generic in self.generics.clone() {
            self.declare(Entity::TypeParameter(generic.span));
        }
    }

    fn data(&mut self, id: DataId) {
        let data = &self.analysis.ast.data[id];
        self.declare(Entity::Data(id));
        self.generics.extend(&data.generics);
        if data.is_struct {
            for index in 0..data.variants[0].fields.len() as u32 {
                self.declare(Entity::Field(id, index));
            }
        } else {
            for index in 0..data.variants.len() as u32 {
                self.declare(Entity::Variant(id, index));
            }
        }
    }

    fn uses(&mut self) {
        let Analysis { ast, names, .. } = self.analysis;
        for id in ast.exprs.indices() {
            self.expr(id);
        }
        for (pattern, &meaning) in ast.patterns.iter().zip(&names.patterns) {
            match &pattern.kind {
                PatternKind::Binding(_) => self.add(pattern.span, Entity::of(meaning)),
                PatternKind::Variant { path, .. } => self.path(path, meaning),
                _ => {}
            }
        }
        for (written, &meaning) in ast.types.iter().zip(&names.types) {
            if let TypeExprKind::Named { path, .. } = &written.kind {
                self.path(path, meaning);
            }
        }
    }

    fn expr(&mut self, id: ExprId) {
        let Analysis { ast, names, typing, .. } = self.analysis;
        let Expr { kind, span } = &ast.exprs[id];
        match (kind, names.exprs[id]) {
            (&ExprKind::Name(name), Meaning::Module(_)) => self.import(Ident { name, span: *span }),
            (ExprKind::Name(_), meaning) => self.add(*span, Entity::of(meaning)),
            (&ExprKind::Member { base, name }, Meaning::None) => {
                let method = typing.uses.get(&id).map(|used| Entity::Function(used.function));
                let owner = typing.types.constructor(typing.exprs[base]);
                // A method has no use recorded while its `(` is still to be typed.
                let uncalled =
                    || self.analysis.scopes.method(owner, name.name).map(Entity::Function);
                self.add(name.span, method.or_else(|| self.field(owner, name)).or_else(uncalled));
            }
            (ExprKind::Member { name, .. }, meaning) => self.add(name.span, Entity::of(meaning)),
            (ExprKind::Call { callee, arguments }, _) => {
                let Meaning::Type(owner) = names.exprs[*callee] else { return };
                for name in arguments.iter().filter_map(|argument| argument.name) {
                    self.add(name.span, self.field(owner, name));
                }
            }
            _ => {}
        }
    }

    fn field(&self, owner: Constructor, ident: Ident) -> Option<Entity> {
        let Constructor::Data(data) = owner else { return None };
        let index = self.analysis.scopes.member(data, ident.name)?;
        self.analysis.ast.data[data].is_struct.then_some(Entity::Field(data, index))
    }

    fn import(&mut self, ident: Ident) {
        let import = self.snapshot.scope_of(ident.span).imports.get(&ident.name);
        self.add(ident.span, import.map(|import| Entity::Import(import.span)));
    }

    /// The path of a type or a variant, whose last name has the meaning.
    fn path(&mut self, path: &[Ident], meaning: Meaning) {
        let (&last, mut qualifier) = path.split_last().expect("a path has a name");
        if let Meaning::TypeParameter(_) = meaning {
            // Items do not nest, so the nearest declaration is the one in scope.
            let earlier =
                &self.generics[..self.generics.partition_point(|generic| generic.span < last.span)];
            let declared = earlier.iter().rfind(|generic| generic.name == last.name);
            return self
                .add(last.span, declared.map(|generic| Entity::TypeParameter(generic.span)));
        }
        self.add(last.span, Entity::of(meaning));
        if let (Meaning::Variant(data, _), Some((owner, before))) =
            (meaning, qualifier.split_last())
            && owner.name == self.analysis.ast.data[data].name.name
        {
            self.add(owner.span, Some(Entity::Data(data)));
            qualifier = before;
        }
        if let [file] = *qualifier {
            self.import(file);
        }
    }
}
