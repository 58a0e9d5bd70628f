//! The machine to compile for, and the optimisation pipeline.

use inkwell::OptimizationLevel;
use inkwell::module::Module;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{CodeModel, InitializationConfig, RelocMode, Target, TargetMachine};

use super::Options;

pub fn machine(options: &Options) -> Result<TargetMachine, String> {
    Target::initialize_native(&InitializationConfig {
        asm_parser: false,
        disassembler: false,
        ..Default::default()
    })?;
    let triple = TargetMachine::get_default_triple();
    let target = Target::from_triple(&triple).map_err(|error| error.to_string())?;
    let mut cpu = String::from(if cfg!(target_arch = "x86_64") { "x86-64" } else { "generic" });
    let mut features = String::new();
    if options.for_this_cpu {
        cpu = TargetMachine::get_host_cpu_name().to_string();
        features = TargetMachine::get_host_cpu_features().to_string();
    }
    let levels = [
        OptimizationLevel::None,
        OptimizationLevel::Less,
        OptimizationLevel::Default,
        OptimizationLevel::Aggressive,
    ];
    let level = levels[usize::from(options.level)];
    // Position-independent, because `cc` links a PIE on most systems.
    target
        .create_target_machine(&triple, &cpu, &features, level, RelocMode::PIC, CodeModel::Default)
        .ok_or("LLVM cannot generate code for this machine".into())
}

pub fn optimise(module: &Module, machine: &TargetMachine, level: u8) -> Result<(), String> {
    if level == 0 {
        return Ok(());
    }
    let options = PassBuilderOptions::create();
    options.set_loop_vectorization(level >= 2);
    options.set_loop_slp_vectorization(level >= 2);
    module
        .run_passes(&format!("default<O{level}>"), machine, options)
        .map_err(|error| error.to_string())
}
