//! Warnings for what is declared and not used.

use std::ops::Range;

use super::{Modules, PRELUDE, Resolution, Variable, VariableKind};
use crate::source::{Advice, Code, Diagnostic};
use crate::syntax::ast::{Ast, ExprKind, Import};

pub fn check(ast: &Ast, modules: &Modules, names: &Resolution, warnings: &mut Vec<Diagnostic>) {
    let main_globals = &modules[modules.last_idx()].items.globals;
    let prelude = prelude_offsets(ast, modules);
    for variable in &names.variables {
        let name = ast.text(variable.ident);
        // The prelude's builtins do not use their parameters.
        let is_in_prelude = prelude.contains(&variable.ident.span.start);
        // The globals of an imported file are there for any program that imports it.
        let is_exported =
            variable.global.is_some_and(|global| main_globals.binary_search(&global).is_err());
        if is_in_prelude || is_exported || name.starts_with('_') || name == "self" {
            continue;
        }
        warnings.extend(never_read(variable, name).or_else(|| never_assigned(variable, ast)));
    }
    for import in modules.iter().flat_map(|module| &module.items.imports) {
        warnings.extend(unused_import(import, ast, names));
    }
}

/// From the start of the prelude's first function to the end of its last.
fn prelude_offsets(ast: &Ast, modules: &Modules) -> Range<u32> {
    let spans = || modules[PRELUDE].functions().map(|function| ast.functions[function].span);
    let start = spans().map(|span| span.start).min().unwrap_or(0);
    let end = spans().map(|span| span.end).max().unwrap_or(0);
    start..end
}

fn never_read(variable: &Variable, name: &str) -> Option<Diagnostic> {
    if variable.is_read || variable.global.is_some() {
        return None;
    }
    let fate = if variable.is_assigned { "assigned, but never read" } else { "never used" };
    let message = format!("`{name}` is {fate}");
    let warning = Diagnostic::new(Code::UnusedVariable, variable.ident.span, message);
    let advice = Advice::from(format!("if that is meant, call it `_{name}`"));
    // Each assignment, and each other alternative of a pattern, would need the new name too.
    let stands_once = !variable.is_assigned && variable.kind != VariableKind::Pattern;
    Some(warning.help(if stands_once {
        advice.replacing(variable.ident.span.before(), "_")
    } else {
        advice
    }))
}

fn never_assigned(variable: &Variable, ast: &Ast) -> Option<Diagnostic> {
    if variable.kind != VariableKind::Var || variable.is_assigned {
        return None;
    }
    let message = format!("`{}` is a `var`, but is never assigned", ast.text(variable.ident));
    let warning = Diagnostic::new(Code::NeverAssigned, variable.ident.span, message);
    let mut advice =
        Advice::from("declare it with `let`; elements and fields can still be changed");
    let statement = &ast.exprs[variable.statement?];
    if matches!(statement.kind, ExprKind::Let { pattern, .. } if pattern == variable.pattern) {
        advice = advice.replacing(statement.span.first_bytes("var".len() as u32), "let");
    }
    Some(warning.help(advice))
}

fn unused_import(import: &Import, ast: &Ast, names: &Resolution) -> Option<Diagnostic> {
    let name = ast.text(import.alias);
    if names.used_imports.contains(&import.alias.span) || name.starts_with('_') {
        return None;
    }
    let message = format!("nothing of `{name}` is used");
    let help =
        format!("remove the import, or add `as _{name}` to keep it for its globals' effects");
    Some(
        Diagnostic::new(Code::UnusedImport, import.span, message)
            .help(Advice::from(help).replacing(import.statement, "")),
    )
}
