//! Lowering: from the decorated AST to the IR, in four steps that can each be read alone.
//!
//! | step | takes away | knows nothing of |
//! | --- | --- | --- |
//! | `translate` | nesting: expressions, patterns and loops become statements and jumps | type arguments |
//! | `instantiate` | generics: each function is copied for the types that it is used with | closures'
//! records | | `closures` | free variables: a lambda is handed what it captures | machine words | |
//! `layout` | types: each value is split into machine words | the AST's expressions |
//!
//! Between them the program is typed three-address code, which `typed` defines. `usage` tells
//! `layout` which structs and arrays can have a cheaper form.

mod closures;
mod instantiate;
mod layout;
mod translate;
mod typed;
mod usage;

use self::usage::Usage;
use crate::ir::{self, History};
use crate::semantics::Analysis;
use crate::source::Sources;

#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// Whether a struct may be a value, and whether an array may be fixed: see `usage`.
    pub has_values: bool,
    pub has_fixed_arrays: bool,
    /// Whether to describe the variables for a debugger.
    pub debug: bool,
    /// For an entry that is to run at a prompt: the table of places of the code that is loaded there already.
    pub earlier_places: Option<&'a [u8]>,
}

/// Lowers what `main` reaches. The result is not in SSA form yet.
pub fn program(
    analysis: &Analysis,
    sources: &Sources,
    options: Options,
    history: &mut History,
) -> ir::Program {
    let extras =
        translate::Extras { debug: options.debug, polls: options.earlier_places.is_some() };
    let places = ir::Places::after(options.earlier_places.unwrap_or_default());
    let mut program = instantiate::program(analysis, sources, extras, places);
    program.record("instantiation", analysis, history);
    closures::convert(&mut program);
    program.record("closure conversion", analysis, history);
    let mut usage = Usage::default();
    if options.has_values {
        usage.find_identities(&program);
        usage.find_repeated_elements(&program);
    }
    if options.has_fixed_arrays {
        usage.find_growable_arrays(&program);
    }
    let program = layout::program(program, usage, analysis, sources, options.debug);
    for id in program.functions.indices() {
        history.record(id, "layout", || program.printer(id).listing());
    }
    program
}
