//! Generics that would grow for ever.
//!
//! Each use of a generic function or type is compiled for its type arguments, so there must be
//! finitely many. Draw an edge from each type parameter to those whose argument mentions it, and
//! call the edge *growing* if that argument is more than the parameter itself. There are infinitely
//! many uses exactly if a growing edge lies on a cycle. Otherwise the paths bound their size and number.

use super::{Body, Constructor, MAX_TYPE_SIZE, Type, Types, Typing, errors};
use crate::formal::graph;
use crate::semantics::Scopes;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::Ast;

/// The most types that a chain of generics may make up for one type parameter.
const MAX_VERSIONS: usize = 20_000;

/// A type and all the types inside it.
pub(super) fn parts(types: &Types, ty: Type) -> impl Iterator<Item = Type> {
    let mut pending = vec![ty];
    std::iter::from_fn(move || pending.pop().inspect(|&part| pending.extend(types.arguments(part))))
}

/// One type argument. Type parameters are numbered across the program.
struct Supply {
    /// The number of the first type parameter of the item in which the argument is written.
    context: usize,
    parameter: usize,
    argument: Type,
    span: Span,
}

pub(super) fn check(
    ast: &Ast,
    scopes: &Scopes,
    typing: &Typing,
    bodies: &[Body],
    errors: &mut Vec<Diagnostic>,
) {
    let mut count = 0;
    let mut number = |parameters: usize| {
        count += parameters;
        count - parameters
    };
    let of_data: Vec<usize> = ast.data.iter().map(|data| number(data.generics.len())).collect();
    let of_function: Vec<usize> =
        ast.functions.indices().map(|id| number(scopes.generics(ast, id).len())).collect();

    let mut supplies = Vec::new();
    let mut supply = |context: usize, first: usize, arguments: &[Type], span: Span| {
        supplies.extend((first..).zip(arguments).map(|(parameter, &argument)| Supply {
            context,
            parameter,
            argument,
            span,
        }));
    };
    for (id, data) in ast.data.iter_enumerated() {
        let written = data.variants.iter().flat_map(|variant| &variant.fields);
        for (field, &ty) in written.zip(typing.fields[id].iter().flatten()) {
            for part in parts(&typing.types, ty) {
                if let Constructor::Data(used) = typing.types.constructor(part) {
                    supply(
                        of_data[id.index()],
                        of_data[used.index()],
                        typing.types.arguments(part),
                        ast.types[field.annotation].span,
                    );
                }
            }
        }
    }
    for body in bodies {
        for id in &body.uses {
            let (used, context) = (
                &typing.uses[id],
                body.function.map_or(0, |function| of_function[function.index()]),
            );
            supply(
                context,
                of_function[used.function.index()],
                &used.arguments,
                ast.exprs[*id].span,
            );
        }
    }
    errors.extend(find_growth(&typing.types, count, &mut supplies));
}

fn find_growth(types: &Types, parameters: usize, supplies: &mut [Supply]) -> Option<Diagnostic> {
    let mentioned = |supply: &Supply| -> Vec<usize> {
        let inside =
            types.summary(supply.argument).has_parameter.then(|| parts(types, supply.argument));
        let parameter = |part: Type| match types.constructor(part) {
            Constructor::Parameter(index) => Some(supply.context + index as usize),
            _ => None,
        };
        inside.into_iter().flatten().filter_map(parameter).collect()
    };
    let mut sources = vec![Vec::new(); parameters];
    supplies.iter().for_each(|supply| sources[supply.parameter].extend(mentioned(supply)));
    let component = graph::components(&sources).of;

    // A component comes after those that supply it, so their sizes are final by then.
    supplies.sort_by_key(|supply| component[supply.parameter]);
    let (mut largest, mut versions) = (vec![1; parameters], vec![1; parameters]);
    let mut counted = rustc_hash::FxHashSet::default();
    for supply in &*supplies {
        let (own, size, from) =
            (component[supply.parameter], types.summary(supply.argument).size, mentioned(supply));
        if size > 1 && from.iter().any(|&source| component[source] == own) {
            let error = Diagnostic::new(
                Code::EndlessType,
                supply.span,
                "this recursion needs ever larger type arguments",
            );
            return Some(
                error.help(
                    "each round wraps the type once more; pass the type parameter on as it is",
                ),
            );
        }
        largest[own] = largest[own]
            .max(from.iter().fold(size, |size, &source| size + largest[component[source]] - 1));
        if largest[own] > 2 * MAX_TYPE_SIZE {
            return Some(errors::too_large(supply.span));
        }
        let supplied = from.iter().map(|&source| versions[component[source]]).max().unwrap_or(0);
        let is_new = size > 1 && counted.insert((own, supply.context, supply.argument));
        versions[own] = if is_new { versions[own] + supplied } else { versions[own].max(supplied) };
        if versions[own] > MAX_VERSIONS {
            let message =
                format!("this would be compiled for more than {MAX_VERSIONS} different types");
            return Some(
                Diagnostic::new(Code::TypeTooLarge, supply.span, message)
                    .help("let fewer generics wrap their type parameters as they pass them on"),
            );
        }
    }
    None
}
