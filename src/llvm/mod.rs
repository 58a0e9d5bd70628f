//! Native code through LLVM. This is the only part of letc that uses inkwell, and it sees only the IR.

mod allocation;
mod arithmetic;
mod blocks;
mod calls;
#[cfg(target_os = "linux")]
mod constructors;
mod conventions;
mod debug;
mod function;
mod memory;
mod module;
mod routines;
mod target;
mod text;

pub use debug::span_of;

use inkwell::context::Context;
use inkwell::targets::FileType;

use crate::ir::Program;
use crate::source::Sources;
use crate::target::Target;

/// The runtime, compiled by `build.rs`, which each native program for this machine is linked with.
pub const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/let_runtime.o"));

#[derive(Clone, Default)]
pub struct Options {
    pub target: Target,
    /// From 0 to 3.
    pub level: u8,
    /// Whether to use all that this processor has, and not only what its architecture promises.
    pub for_this_cpu: bool,
    /// Whether to say which line each instruction comes from.
    pub lines: bool,
    /// Whether each line and column stands for a whole span, which [`span_of`] gives back.
    pub lines_are_spans: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    Ir,
    Assembly,
    Object,
}

/// Emits, verifies, optimises and generates code. `finished` is told the name of each step.
pub fn compile(
    program: &Program,
    sources: &Sources,
    name: &str,
    options: &Options,
    product: Product,
    mut finished: impl FnMut(&'static str),
) -> Result<Vec<u8>, String> {
    #[cfg(target_os = "linux")]
    constructors::run();
    let context = Context::create();
    let machine = target::machine(options)?;
    let module = module::emit(&context, &machine, program, sources, name, options)
        .map_err(|error| format!("LLVM refused an instruction: {error}"))?;
    module.verify().map_err(|error| {
        format!("letc made an invalid LLVM module, which is a fault in letc: {error}")
    })?;
    finished("emit LLVM");
    target::optimise(&module, &machine, options.level)?;
    finished("optimise");
    let kind = match product {
        Product::Ir => return Ok(module.print_to_string().to_bytes().to_vec()),
        Product::Assembly => FileType::Assembly,
        Product::Object => FileType::Object,
    };
    let code = machine.write_to_memory_buffer(&module, kind).map_err(|error| error.to_string())?;
    finished("generate code");
    Ok(code.as_slice().to_vec())
}
