//! The machine to compile for, and the optimisation pipeline.

use inkwell::OptimizationLevel;
use inkwell::module::Module;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{
    self, CodeModel, InitializationConfig, RelocMode, TargetMachine, TargetTriple,
};

use super::Options;
use crate::target::{Architecture, System, Target};

/// What code may assume of the processor, by LLVM's names.
pub struct Processor {
    pub name: String,
    pub features: String,
}

impl Processor {
    /// What every machine of a target has.
    pub fn baseline(target: Target) -> Processor {
        let (name, features) = match (target.architecture, target.system) {
            (Architecture::X86_64, _) => ("x86-64", ""),
            (Architecture::AArch64, System::MacOs) => ("apple-m1", ""),
            (Architecture::AArch64, _) => ("generic", ""),
            // Linux needs these extensions: multiplication, atomics, floats, doubles, compressed code.
            (Architecture::RiscV64, _) => ("generic-rv64", "+m,+a,+f,+d,+c"),
        };
        Processor { name: name.into(), features: features.into() }
    }

    fn of_this_machine() -> Processor {
        Processor {
            name: TargetMachine::get_host_cpu_name().to_string(),
            features: TargetMachine::get_host_cpu_features().to_string(),
        }
    }
}

fn triple_of(target: Target) -> TargetTriple {
    let architecture = target.architecture.name();
    match target.system {
        System::MacOs => TargetTriple::create(&format!("{architecture}-apple-macosx11.0.0")),
        // This spelling is the one that the machine's own clang expects.
        _ if target.is_host() => TargetMachine::get_default_triple(),
        system => TargetTriple::create(&format!("{architecture}-{}", system.name())),
    }
}

fn initialise(architecture: Architecture) {
    let parts =
        InitializationConfig { asm_parser: false, disassembler: false, ..Default::default() };
    match architecture {
        Architecture::X86_64 => targets::Target::initialize_x86(&parts),
        Architecture::AArch64 => targets::Target::initialize_aarch64(&parts),
        Architecture::RiscV64 => targets::Target::initialize_riscv(&parts),
    }
}

pub fn machine(options: &Options) -> Result<TargetMachine, String> {
    initialise(options.target.architecture);
    let triple = triple_of(options.target);
    let target = targets::Target::from_triple(&triple).map_err(|error| error.to_string())?;
    let Processor { name: cpu, features } = if options.for_this_cpu {
        Processor::of_this_machine()
    } else {
        Processor::baseline(options.target)
    };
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
