//! The middle end: from a checked program to the IR that an engine is given.

use crate::ir::{History, Program};
use crate::lower;
use crate::passes;
pub use crate::passes::InternalError;
use crate::semantics::Analysis;
use crate::source::Sources;

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub optimise: bool,
    pub is_native: bool,
    /// Whether to describe the variables for a debugger. The IR is then not optimised.
    pub debug: bool,
    /// Whether to verify the IR after every pass, and not only after the last.
    pub verifies_each_pass: bool,
}

/// Lowers and optimises what `main` reaches of a program that has no errors.
pub fn build(
    analysis: &Analysis,
    sources: &Sources,
    options: Options,
    history: &mut History,
) -> Result<Program, InternalError> {
    let optimise = options.optimise && !options.debug;
    // The interpreter would gain little from fixed arrays, and need a second set of instructions.
    let has_fixed_arrays = optimise && options.is_native;
    let build_with = |has_values: bool, history: &mut History| {
        let attempt = |verifies_each_pass: bool, history: &mut History| {
            let lowering = lower::Options {
                has_values,
                has_fixed_arrays,
                debug: options.debug,
                earlier_places: None,
            };
            let program = lower::program(analysis, sources, lowering, history);
            let settings = passes::Options {
                optimise,
                is_native: options.is_native,
                is_open: analysis.latest.is_some(),
                verifies_each_pass,
            };
            passes::run(program, settings, history)
        };
        // The passes do the same each time, so a second attempt finds the one that is at fault.
        attempt(options.verifies_each_pass, history)
            .or_else(|_| attempt(true, &mut History::default()))
    };
    let program = build_with(optimise, history)?;
    if optimise && passes::has_crowded_recursion(&program) {
        // As references, its structs may still let it recur as deep as the language promises.
        history.clear();
        return build_with(false, history);
    }
    Ok(program)
}

/// Lowers the latest entry of a session, to run beside the code of the earlier ones. Nothing is optimised: a
/// cheaper layout or a direct call is only sound where the whole program is known.
pub fn build_entry(
    analysis: &Analysis,
    sources: &Sources,
    earlier_places: &[u8],
) -> Result<Program, InternalError> {
    let history = &mut History::default();
    let earlier_places = Some(earlier_places);
    let lowering =
        lower::Options { has_values: false, has_fixed_arrays: false, debug: false, earlier_places };
    let program = lower::program(analysis, sources, lowering, history);
    let settings = passes::Options {
        optimise: false,
        is_native: false,
        is_open: true,
        verifies_each_pass: false,
    };
    passes::run(program, settings, history)
}
