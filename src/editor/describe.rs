//! What is shown of a name: its declaration with its type, and the comment above that.

use super::Snapshot;
use super::occurrences::Entity;
use crate::semantics::types::{Constructor, Type};
use crate::semantics::{VariableId, VariableKind};
use crate::source::{Span, brief};
use crate::syntax::ast::{DataId, FunctionId, Ident, TypeExprId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Constant,
    Function,
    Method,
    Struct,
    Enum,
    Variant,
    Field,
    TypeParameter,
    Import,
    Impl,
    Keyword,
}

pub struct Description {
    /// A piece of Let.
    pub code: String,
    /// Without its slashes; empty if there is none.
    pub comment: String,
}

/// The most characters that are shown of a struct or an enum.
const MOST_SHOWN: usize = 600;

impl Snapshot {
    /// The name or the expression at a byte of the root file, and what to show for it.
    pub fn hover(&self, offset: usize) -> Option<(Span, Description)> {
        if let Some(occurrence) = self.occurrence_at(offset) {
            return Some((occurrence.span, self.describe(occurrence.entity)));
        }
        let rest = &self.file().text[offset..];
        if rest.is_empty() || rest.starts_with(char::is_whitespace) {
            return None;
        }
        // Children come before their parents, so the first that holds the byte is the innermost.
        let byte = self.point(offset).first_bytes(1);
        let ast = &self.analysis.ast;
        let id = ast.exprs.position(|expr| expr.span.contains(byte))?;
        let span = ast.exprs[id].span;
        let ty = self.analysis.typing.exprs[id];
        let is_worth_showing =
            ![Type::UNIT, Type::ERROR].contains(&ty) && !self.sources.text(span).contains('\n');
        is_worth_showing
            .then(|| (span, Description { code: self.type_at(ty, span), comment: String::new() }))
    }

    pub(super) fn describe(&self, entity: Entity) -> Description {
        let declaration = self.declaration(entity);
        let comment = match entity {
            Entity::Import(alias) => {
                let module = self.imported_as(alias).map(|module| &self.analysis.modules[module]);
                let lines =
                    module.map_or("", |module| &self.sources.file(module.file).text).lines();
                without_slashes(lines.take_while(|line| line.starts_with("//")))
            }
            _ => self.comment_above(declaration),
        };
        Description { code: self.code(entity), comment }
    }

    pub(super) fn kind(&self, entity: Entity) -> Kind {
        let analysis = &self.analysis;
        match entity {
            Entity::Variable(id) => match &analysis.names.variables[id] {
                variable if variable.kind == VariableKind::Function => Kind::Function,
                variable if variable.kind == VariableKind::Let && variable.global.is_some() => {
                    Kind::Constant
                }
                _ => Kind::Variable,
            },
            Entity::Function(id) if analysis.scopes.owners.contains_key(&id) => Kind::Method,
            Entity::Function(_) => Kind::Function,
            Entity::Data(id) if analysis.ast.data[id].is_struct => Kind::Struct,
            Entity::Data(_) => Kind::Enum,
            Entity::Variant(..) => Kind::Variant,
            Entity::Field(..) => Kind::Field,
            Entity::TypeParameter(_) => Kind::TypeParameter,
            Entity::Import(_) => Kind::Import,
        }
    }

    pub(super) fn code(&self, entity: Entity) -> String {
        let ast = &self.analysis.ast;
        let name = self.sources.text(self.declaration(entity));
        match entity {
            Entity::Variable(variable) => self.variable(variable),
            Entity::Function(function) => {
                let (opening, parameters, closing) = self.header(function);
                format!("{opening}{}{closing}", parameters.join(", "))
            }
            Entity::Data(data) => self.data(data),
            Entity::Variant(data, index) => {
                let owner = ast.text(ast.data[data].name);
                match &self.fields(data, index)[..] {
                    [] => format!("{owner}.{name}"),
                    payload => format!("{owner}.{name}({})", payload.join(", ")),
                }
            }
            Entity::Field(data, index) => self.fields(data, 0).swap_remove(index as usize),
            Entity::TypeParameter(_) => name.to_owned(),
            Entity::Import(_) => format!("import {name}"),
        }
    }

    fn variable(&self, id: VariableId) -> String {
        let variable = &self.analysis.names.variables[id];
        let keyword = match variable.kind {
            VariableKind::Let => "let ",
            VariableKind::Var => "var ",
            _ => "",
        };
        let ty = self.type_at(self.analysis.typing.patterns[variable.pattern], variable.ident.span);
        format!("{keyword}{}: {ty}", self.analysis.ast.text(variable.ident))
    }

    /// What stands before a function's parameters, each of those, and what stands after them.
    pub(super) fn header(&self, id: FunctionId) -> (String, Vec<String>, String) {
        let ast = &self.analysis.ast;
        let function = &ast.functions[id];
        let written = |annotation: TypeExprId| self.sources.text(ast.types[annotation].span);
        let mut parameters = Vec::new();
        for param in &function.params {
            let name = self.sources.text(ast.patterns[param.pattern].span);
            parameters.push(
                param.annotation.map_or(name.to_owned(), |ty| format!("{name}: {}", written(ty))),
            );
        }
        let opening =
            format!("fn {}{}(", ast.function_name(id), self.in_brackets(&function.generics));
        let closing =
            function.result.map_or(")".to_owned(), |result| format!(") -> {}", written(result)));
        (opening, parameters, closing)
    }

    /// The fields of a struct or the payload of a variant, as they are declared.
    pub(super) fn fields(&self, data: DataId, variant: u32) -> Vec<String> {
        let ast = &self.analysis.ast;
        let mut texts = Vec::new();
        for field in &ast.variant(data, variant).fields {
            let ty = self.sources.text(ast.types[field.annotation].span);
            texts
                .push(field.name.map_or(ty.to_owned(), |name| format!("{}: {ty}", ast.text(name))));
        }
        texts
    }

    /// The fields of the prelude's structs are private.
    fn data(&self, id: DataId) -> String {
        let data = &self.analysis.ast.data[id];
        if data.is_struct && self.analysis.scopes.is_prelude_type(Constructor::Data(id)) {
            return format!(
                "struct {}{}",
                self.analysis.ast.text(data.name),
                self.in_brackets(&data.generics)
            );
        }
        brief(self.sources.text(data.span), MOST_SHOWN).into_owned()
    }

    fn in_brackets(&self, generics: &[Ident]) -> String {
        let names = Vec::from_iter(generics.iter().map(|&generic| self.analysis.ast.text(generic)));
        if names.is_empty() { String::new() } else { format!("[{}]", names.join(", ")) }
    }

    /// A type, with the names that its type parameters have at a place.
    pub(super) fn type_at(&self, ty: Type, place: Span) -> String {
        let analysis = &self.analysis;
        let has_parameter = analysis.typing.types.summary(ty).has_parameter;
        let generics = if has_parameter { self.generics_at(place) } else { Vec::new() };
        analysis.typing.types.show(ty, &analysis.ast, &generics)
    }

    pub(super) fn generics_at(&self, place: Span) -> Vec<Ident> {
        let ast = &self.analysis.ast;
        let mut functions = self.analysis.modules[self.module_of(place)].functions();
        match functions.find(|&function| ast.functions[function].span.contains(place)) {
            Some(function) => self.analysis.scopes.generics(ast, function),
            None => ast
                .data
                .iter()
                .find(|data| data.span.contains(place))
                .map_or(Vec::new(), |data| data.generics.to_vec()),
        }
    }

    /// The comment that ends on the line above a name, if the name's declaration starts its line.
    fn comment_above(&self, name: Span) -> String {
        let file = self.sources.file_of(name);
        let line_start = file.line(file.line_at(name)).start;
        let before_name = file.text[line_start..file.range(name).start].trim();
        if !["", "fn", "let", "var", "struct", "enum"].contains(&before_name) {
            return String::new();
        }
        let above = file.text[..line_start].strip_suffix('\n').unwrap_or_default();
        if let Some(inside) = above.strip_suffix("*/")
            && let Some((before, comment)) = inside.rsplit_once("/*")
            && before.rsplit('\n').next().is_some_and(|start| start.trim().is_empty())
        {
            let lines = comment.lines().map(|line| line.trim().trim_start_matches('*').trim());
            return Vec::from_iter(lines).join("\n").trim().to_owned();
        }
        let mut lines = Vec::from_iter(
            above.rsplit('\n').take_while(|line| line.trim_start().starts_with("//")),
        );
        lines.reverse();
        without_slashes(lines.into_iter())
    }
}

fn without_slashes<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let texts = lines.map(|line| line.trim_start().trim_start_matches('/'));
    Vec::from_iter(texts.map(|text| text.strip_prefix(' ').unwrap_or(text))).join("\n")
}
