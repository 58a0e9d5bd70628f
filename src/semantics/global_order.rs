//! The order of globals.
//!
//! Synthesized: for each function and initialiser, the latest global that it can reach, directly or
//! through any function that it mentions. An initialiser must reach only earlier ones.

use super::types::Typing;
use super::{Meaning, Modules, Resolution, VariableId};
use crate::formal::graph;
use crate::source::{Code, Diagnostic};
use crate::syntax::ast::{Ast, ExprId, FunctionId};

/// A global, and the expression that mentions it.
type Mention = (VariableId, ExprId);

pub fn check(
    ast: &Ast,
    modules: &Modules,
    names: &Resolution,
    typing: &Typing,
    errors: &mut Vec<Diagnostic>,
) {
    let globals = modules.iter().flat_map(|module| &module.items.globals);
    let mentions = |body: ExprId| {
        let (mut latest, mut functions) = (None::<Mention>, Vec::new());
        ast.walk(body, &mut |id| match (names.exprs[id], typing.uses.get(&id)) {
            // Variables are numbered file by file, globals first, so this is the order of initialisation.
            (Meaning::Variable(variable), _) if names.variables[variable].global.is_some() => {
                latest = latest.max(Some((variable, id)))
            }
            (_, Some(used)) => functions.push((used.function, id)),
            _ => {}
        });
        (latest, functions)
    };
    let initialisers: Vec<_> = globals.map(|&global| (global, mentions(global))).collect();

    // Only the functions that an initialiser can reach are looked into.
    let mut reached: Vec<Option<Mention>> = vec![None; ast.functions.len()];
    let (mut calls, mut seen) =
        (vec![Vec::new(); ast.functions.len()], vec![false; ast.functions.len()]);
    let mut pending: Vec<FunctionId> =
        initialisers.iter().flat_map(|(_, found)| &found.1).map(|found| found.0).collect();
    while let Some(function) = pending.pop() {
        if !std::mem::replace(&mut seen[function.index()], true) {
            let (latest, functions) = mentions(ast.functions[function].body);
            reached[function.index()] = latest;
            calls[function.index()] = functions.iter().map(|found| found.0.index()).collect();
            pending.extend(functions.iter().map(|found| found.0));
        }
    }
    for members in graph::components(&calls).members {
        let latest = members
            .iter()
            .flat_map(|member| calls[*member].iter().chain([member]))
            .map(|&other| reached[other])
            .max();
        members.iter().for_each(|&member| reached[member] = latest.flatten());
    }

    for (global, (direct, functions)) in initialisers {
        let indirect =
            functions.iter().filter_map(|&(function, at)| Some((reached[function.index()]?, at)));
        let mut all = direct.map(|mention| (mention, mention.1)).into_iter().chain(indirect);
        let same_file = &modules
            .iter()
            .find(|module| module.items.globals.binary_search(&global).is_ok())
            .expect("it is a global")
            .items
            .globals;
        let is_too_late = |variable: VariableId| {
            names.variables[variable]
                .global
                .is_some_and(|other| other >= global && same_file.binary_search(&other).is_ok())
        };
        if let Some(((variable, mention), at)) =
            all.find(|((variable, _), _)| is_too_late(*variable))
        {
            let ident = names.variables[variable].ident;
            let name = &ast.names[ident.name];
            let mut error = Diagnostic::new(
                Code::GlobalOrder,
                ast.exprs[at].span,
                format!("this needs `{name}`, which has no value yet"),
            )
            .related(ident.span, "it is initialised here")
            .help(
                "globals are initialised in the order of the source, and can only use earlier ones",
            );
            if mention != at {
                error = error.related(ast.exprs[mention].span, "the function gets to it here");
            }
            errors.push(error);
        }
    }
}
