//! The names in a type's annotation.

use super::{Meaning, Resolver};
use crate::semantics::types::Constructor;
use crate::source::{Code, Diagnostic, Span, count};
use crate::syntax::ast::{Ident, TypeExprId, TypeExprKind};
use crate::syntax::deeper;

impl Resolver<'_> {
    pub(super) fn annotation(&mut self, annotation: Option<TypeExprId>) {
        if let Some(id) = annotation {
            self.type_expr(id);
        }
    }

    pub(super) fn type_expr(&mut self, id: TypeExprId) {
        let written = &self.ast.types[id];
        match &written.kind {
            TypeExprKind::Named { path, arguments } => {
                self.out.types[id] = self.applied_type(path, arguments.len(), written.span);
                self.type_exprs(arguments);
            }
            TypeExprKind::Array(element) => self.type_exprs(&[*element]),
            TypeExprKind::Tuple(parts) => self.type_exprs(parts),
            TypeExprKind::Function { params, result } => {
                self.type_exprs(params);
                self.type_exprs(result.as_slice());
            }
            TypeExprKind::Error => {}
        }
    }

    fn type_exprs(&mut self, parts: &[TypeExprId]) {
        for &part in parts {
            deeper(|| self.type_expr(part));
        }
    }

    /// The type that a path names, if it takes as many arguments as it is given.
    fn applied_type(&mut self, path: &[Ident], given: usize, span: Span) -> Meaning {
        let meaning = self.type_path(path);
        let wanted = match meaning {
            Meaning::Type(Constructor::Data(data)) => self.ast.data[data].generics.len(),
            _ => 0,
        };
        if wanted == given || meaning == Meaning::Error {
            return meaning;
        }
        let name = self.ast.text(path[path.len() - 1]);
        let message = format!("`{name}` takes {}, not {given}", count(wanted, "type argument"));
        let example = if wanted == 0 {
            name.to_owned()
        } else {
            format!("{name}[{}]", vec!["int"; wanted].join(", "))
        };
        let error = Diagnostic::new(Code::TypeArgumentCount, span, message);
        self.fail(error.help(format!("write it like `{example}`")))
    }

    /// `Name` or `file.Name`.
    pub(super) fn type_path(&mut self, path: &[Ident]) -> Meaning {
        match *path {
            [only] => self.type_name(only),
            [file, ident] => match self.import(file.name) {
                Some(Meaning::Module(module)) => {
                    let found = self.scopes.modules[module].type_named(ident.name);
                    self.exported(found.map(Meaning::Type), module, ident)
                }
                Some(_) => Meaning::Error,
                None => self.unknown_import(file),
            },
            _ => {
                let span = path[0].span.to(path[path.len() - 1].span);
                let message = "this path is too long to name a type";
                let help = "after `import lib.shapes;` a type of that file is `shapes.Circle`";
                self.fail(Diagnostic::new(Code::UnknownType, span, message).help(help))
            }
        }
    }

    fn type_name(&mut self, ident: Ident) -> Meaning {
        if let Some(generic) = self.generics.get(&ident.name) {
            return Meaning::TypeParameter(generic.value);
        }
        for module in self.searched(ident.name) {
            if let Some(constructor) = self.scopes.modules[module].type_named(ident.name) {
                return Meaning::Type(constructor);
            }
        }
        self.unknown_type(ident)
    }
}
