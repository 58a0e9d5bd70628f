//! Warnings for what is declared and not used.

use super::{Modules, PRELUDE, Resolution, VariableKind};
use crate::source::{Code, Diagnostic};
use crate::syntax::ast::Ast;

pub fn check(ast: &Ast, modules: &Modules, names: &Resolution, warnings: &mut Vec<Diagnostic>) {
    let main_globals = &modules[modules.last_idx()].items.globals;
    // The prelude is left alone: its builtins do not use their parameters.
    let functions = modules[PRELUDE].functions().map(|function| ast.functions[function].span);
    let prelude = functions
        .map(|span| span.start..span.end)
        .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
        .unwrap_or_default();
    for variable in
        names.variables.iter().filter(|variable| !prelude.contains(&variable.ident.span.start))
    {
        let (name, span) = (&ast.names[variable.ident.name], variable.ident.span);
        // The globals of an imported file are there for any program that imports it.
        let is_exported =
            variable.global.is_some_and(|global| main_globals.binary_search(&global).is_err());
        if name.starts_with('_') || name == "self" || is_exported {
            continue;
        }
        if !variable.is_read && variable.global.is_none() {
            let fate = if variable.is_assigned { "assigned, but never read" } else { "never used" };
            let warning =
                Diagnostic::new(Code::UnusedVariable, span, format!("`{name}` is {fate}"));
            warnings.push(warning.help(format!("if that is meant, call it `_{name}`")));
        } else if variable.kind == VariableKind::Var && !variable.is_assigned {
            let warning = Diagnostic::new(
                Code::NeverAssigned,
                span,
                format!("`{name}` is a `var`, but is never assigned"),
            );
            warnings.push(
                warning.help("declare it with `let`; elements and fields can still be changed"),
            );
        }
    }
    for import in modules.iter().flat_map(|module| &module.items.imports) {
        let name = &ast.names[import.alias.name];
        if !names.used_imports.contains(&import.alias.span) && !name.starts_with('_') {
            let warning = Diagnostic::new(
                Code::UnusedImport,
                import.span,
                format!("nothing of `{name}` is used"),
            );
            warnings.push(warning.help(format!(
                "remove the import, or add `as _{name}` to keep it for its globals' effects"
            )));
        }
    }
}
