//! The function `main`, where a program starts.

use super::{Meaning, Modules, Scopes};
use crate::source::{Code, Diagnostic, Sources, closest};
use crate::syntax::ast::{Ast, Function, FunctionId, TypeExprKind};

pub fn find(
    ast: &Ast,
    sources: &Sources,
    modules: &Modules,
    scopes: &Scopes,
    errors: &mut Vec<Diagnostic>,
) -> Option<FunctionId> {
    let main_file = modules.last_idx();
    let values = &scopes.modules[main_file].values;
    let declared = |name: &str| values.get(&ast.names.find(name)?);

    if let Some(found) = declared("main")
        && let Meaning::Function(main) = found.value
    {
        if !has_right_signature(&ast.functions[main], ast) {
            let message = "`main` takes nothing and returns `()`";
            let help =
                "write `fn main()`; `args()` gives the arguments, and `exit(n)` sets the status";
            errors.push(Diagnostic::new(Code::BadMain, found.span, message).help(help));
        }
        return Some(main);
    }

    let start = sources.file(modules[main_file].file).span(0..0);
    let mut error = Diagnostic::new(Code::BadMain, start, "this program has no function `main`")
        .help("add `fn main() { … }`, where the program starts");
    let names = values.keys().map(|&name| &ast.names[name]);
    if let Some(similar) = closest("main", names).and_then(declared) {
        error = error.related(similar.span, "is this meant to be it?");
    }
    errors.push(error);
    None
}

fn has_right_signature(main: &Function, ast: &Ast) -> bool {
    let returns_unit = match main.result.map(|result| &ast.types[result].kind) {
        None => true,
        Some(TypeExprKind::Tuple(parts)) => parts.is_empty(),
        Some(_) => false,
    };
    main.params.is_empty() && main.generics.is_empty() && returns_unit
}
