//! The decorated tree: the AST, with what the attribute passes have found for each node.
//!
//! An attribute that has its usual value is left out: `tail` where it is false, `finishes` where it
//! is true, and `expected` where the context leaves the type open.

use super::SourceTree;
use super::ast::{self, Part};
use crate::render::Attribute;
use crate::semantics::types::Type;
use crate::semantics::{Analysis, Meaning, VariableId, VariableKind};
use crate::source::{FileId, Sources, Span};
use crate::syntax::ast::{ExprId, ExprKind, FunctionId, Ident};

pub const LEGEND: &str =
    "↓ inherited: handed down by the parent.  ↑ synthesized: handed up to the parent.";

/// The decorated tree of one of the program's files.
pub fn of(analysis: &Analysis, sources: &Sources, file: FileId) -> SourceTree {
    let module = analysis.modules.iter().find(|module| module.file == file);
    let items = &module.expect("the file is part of the program").items;
    ast::of(sources.file(file), &analysis.ast, items, |part, owner| {
        let generics = owner.map_or(Vec::new(), |id| analysis.scopes.generics(&analysis.ast, id));
        let mut decorator = Decorator { analysis, sources, file, generics, found: Vec::new() };
        match part {
            Part::Expr(id) => decorator.expr(id),
            Part::Pattern(id) => {
                decorator.inherit("type", decorator.ty(analysis.typing.patterns[id]))
            }
            Part::Function(id) => decorator.signature(id),
            _ => {}
        }
        decorator.found
    })
}

struct Decorator<'a> {
    analysis: &'a Analysis,
    sources: &'a Sources,
    file: FileId,
    /// The type parameters in scope.
    generics: Vec<Ident>,
    found: Vec<Attribute>,
}

impl Decorator<'_> {
    fn inherit(&mut self, name: &str, value: String) {
        self.found.push(Attribute { name: name.into(), value, is_inherited: true });
    }

    fn synthesize(&mut self, name: &str, value: String) {
        self.found.push(Attribute { name: name.into(), value, is_inherited: false });
    }

    fn ty(&self, ty: Type) -> String {
        self.analysis.typing.types.show(ty, &self.analysis.ast, &self.generics)
    }

    fn place(&self, span: Span) -> String {
        let (line, column) = self.sources.position(span);
        match self.sources.file_id(span) {
            file if file == self.file => format!("at {line}:{column}"),
            file => format!("in {}", self.sources.file(file).name),
        }
    }

    fn signature(&mut self, id: FunctionId) {
        self.synthesize("type", self.ty(self.analysis.typing.signatures[id]));
    }

    fn expr(&mut self, id: ExprId) {
        let Analysis { ast, typing, flow, names, captures, .. } = self.analysis;
        if let Some(expected) = typing.expected[id].map(|ty| self.ty(ty)).filter(|ty| ty != "_") {
            self.inherit("expected", expected);
        }
        if flow.is_tail[id] {
            self.inherit("tail", "true".into());
        }
        if let Some(&enclosing) = flow.loops.get(&id) {
            self.inherit("loop", self.place(ast.exprs[enclosing].span));
        }

        match ast.exprs[id].kind {
            ExprKind::Function { name, .. } => {
                self.synthesize("type", self.ty(typing.patterns[name]))
            }
            // A method, a module or a type is not a value, and has no type.
            _ if typing.exprs[id] == Type::ERROR
                && !matches!(ast.exprs[id].kind, ExprKind::Error) => {}
            _ => self.synthesize("type", self.ty(typing.exprs[id])),
        }
        let used = typing.uses.get(&id);
        let meaning = used.map_or(names.exprs[id], |used| Meaning::Function(used.function));
        if let Some(meaning) = self.meaning(meaning) {
            self.synthesize("means", meaning);
        }
        if let Some(used) = used.filter(|used| !used.arguments.is_empty()) {
            let arguments: Vec<_> = used.arguments.iter().map(|&ty| self.ty(ty)).collect();
            self.synthesize("instance", format!("[{}]", arguments.join(", ")));
        }
        if let ExprKind::Lambda(function) | ExprKind::Function { function, .. } = ast.exprs[id].kind
        {
            let name = |&variable: &VariableId| &ast.names[names.variables[variable].ident.name];
            let captured: Vec<&str> = captures.of(function).iter().map(name).collect();
            self.synthesize("captures", format!("{{{}}}", captured.join(", ")));
        }
        if !flow.finishes[id] {
            self.synthesize("finishes", "false".into());
        }
    }

    fn meaning(&self, meaning: Meaning) -> Option<String> {
        let Analysis { ast, names, modules, .. } = self.analysis;
        let (what, span) = match meaning {
            Meaning::None => return None,
            Meaning::Error => return Some("nothing".into()),
            Meaning::TypeParameter(_) => return Some("type parameter".into()),
            Meaning::Type(constructor) => return Some(format!("type {}", constructor.name(ast))),
            Meaning::Module(id) => ("module", self.sources.file(modules[id].file).span(0..0)),
            Meaning::Function(id) => ("function", ast.functions[id].span),
            Meaning::Variant(data, index) => {
                let data = &ast.data[data];
                let what = if data.is_struct { "struct" } else { "variant" };
                (what, data.variants[index as usize].name.span)
            }
            Meaning::Variable(id) => {
                let what = match names.variables[id].kind {
                    VariableKind::Let => "let",
                    VariableKind::Var => "var",
                    VariableKind::Parameter => "parameter",
                    VariableKind::Loop => "loop variable",
                    VariableKind::Pattern => "pattern variable",
                    VariableKind::Function => "function",
                };
                (what, names.variables[id].ident.span)
            }
        };
        Some(format!("{what} {}", self.place(span)))
    }
}
