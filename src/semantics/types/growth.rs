//! Generics that would grow for ever.
//!
//! Each use of a generic function or type is compiled for its type arguments, so there must be
//! finitely many. Draw an edge from each type parameter to those whose argument mentions it, and
//! call the edge *growing* if that argument is more than the parameter itself. There are infinitely
//! many uses exactly if a growing edge lies on a cycle. Otherwise the paths bound their size and number.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::{Body, Constructor, MAX_TYPE_SIZE, Type, Types, Typing, errors};
use crate::formal::graph;
use crate::semantics::Scopes;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{Ast, DataId, FunctionId};

/// The most types that a chain of generics may make up for one type parameter.
const MAX_VERSIONS: usize = 20_000;

pub(super) fn check(
    ast: &Ast,
    scopes: &Scopes,
    typing: &Typing,
    bodies: &[Body],
    errors: &mut Vec<Diagnostic>,
) {
    let numbering = Numbering::of(ast, scopes);
    let mut supplies = supplies_in_fields(ast, typing, &numbering);
    supplies.extend(supplies_in_bodies(ast, typing, bodies, &numbering));
    errors.extend(find_growth(&typing.types, numbering.count, supplies));
}

/// Type parameters are numbered across the program. This has the first number of each item.
#[derive(Default)]
struct Numbering {
    of_data: IndexVec<DataId, usize>,
    of_function: IndexVec<FunctionId, usize>,
    count: usize,
}

impl Numbering {
    fn of(ast: &Ast, scopes: &Scopes) -> Numbering {
        let mut numbering = Numbering::default();
        for data in &ast.data {
            numbering.of_data.push(numbering.count);
            numbering.count += data.generics.len();
        }
        for function in ast.functions.indices() {
            numbering.of_function.push(numbering.count);
            numbering.count += scopes.generics(ast, function).len();
        }
        numbering
    }
}

/// One type argument.
struct Supply {
    /// The number of the first type parameter of the item in which the argument is written.
    context: usize,
    parameter: usize,
    argument: Type,
    span: Span,
}

impl Supply {
    /// The type parameters that the argument mentions, as often as it does.
    fn sources(&self, types: &Types) -> Vec<usize> {
        let mut sources = Vec::new();
        if types.summary(self.argument).has_parameter {
            for part in types.all_parts(self.argument) {
                if let Constructor::Parameter(index) = types.constructor(part) {
                    sources.push(self.context + index as usize);
                }
            }
        }
        sources
    }
}

fn supplies_in_fields(ast: &Ast, typing: &Typing, numbering: &Numbering) -> Vec<Supply> {
    let types = &typing.types;
    let mut supplies = Vec::new();
    for (id, data) in ast.data.iter_enumerated() {
        let context = numbering.of_data[id];
        let fields = data.variants.iter().flat_map(|variant| &variant.fields);
        for (field, &ty) in fields.zip(typing.fields[id].iter().flatten()) {
            let span = ast.types[field.annotation].span;
            for part in types.all_parts(ty) {
                let Constructor::Data(used) = types.constructor(part) else { continue };
                for (parameter, &argument) in (numbering.of_data[used]..).zip(types.arguments(part))
                {
                    supplies.push(Supply { context, parameter, argument, span });
                }
            }
        }
    }
    supplies
}

fn supplies_in_bodies(
    ast: &Ast,
    typing: &Typing,
    bodies: &[Body],
    numbering: &Numbering,
) -> Vec<Supply> {
    let mut supplies = Vec::new();
    for body in bodies {
        let context = body.function.map_or(0, |function| numbering.of_function[function]);
        for &id in &body.uses {
            let used = &typing.uses[&id];
            let span = ast.exprs[id].span;
            let first = numbering.of_function[used.function];
            for (parameter, &argument) in (first..).zip(&used.arguments) {
                supplies.push(Supply { context, parameter, argument, span });
            }
        }
    }
    supplies
}

fn find_growth(types: &Types, parameters: usize, mut supplies: Vec<Supply>) -> Option<Diagnostic> {
    let mut edges = vec![Vec::new(); parameters];
    for supply in &supplies {
        edges[supply.parameter].extend(supply.sources(types));
    }
    let component = graph::components(&edges).of;

    // For each component, the size of its largest argument and how many different ones it gets. A
    // component comes after those that supply it, so theirs are final by then.
    let mut largest = vec![1; parameters];
    let mut versions = vec![1; parameters];
    let mut counted = FxHashSet::default();
    supplies.sort_by_key(|supply| component[supply.parameter]);
    for supply in &supplies {
        let own = component[supply.parameter];
        let mut size = types.summary(supply.argument).size;
        let is_growing = size > 1;
        let mut supplied = 0;
        for source in supply.sources(types) {
            let source = component[source];
            if is_growing && source == own {
                return Some(endless(supply.span));
            }
            size += largest[source] - 1;
            supplied = supplied.max(versions[source]);
        }

        largest[own] = largest[own].max(size);
        if largest[own] > 2 * MAX_TYPE_SIZE {
            return Some(errors::too_large(supply.span));
        }
        let is_new = is_growing && counted.insert((own, supply.context, supply.argument));
        versions[own] = if is_new { versions[own] + supplied } else { versions[own].max(supplied) };
        if versions[own] > MAX_VERSIONS {
            return Some(too_many_versions(supply.span));
        }
    }
    None
}

fn endless(span: Span) -> Diagnostic {
    Diagnostic::new(Code::EndlessType, span, "this recursion needs ever larger type arguments")
        .help("each round wraps the type once more; pass the type parameter on as it is")
}

fn too_many_versions(span: Span) -> Diagnostic {
    let message = format!("this would be compiled for more than {MAX_VERSIONS} different types");
    Diagnostic::new(Code::TypeTooLarge, span, message)
        .help("let fewer generics wrap their type parameters as they pass them on")
}
