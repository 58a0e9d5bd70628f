//! Generates the parser's tables from `let.ebnf`, compiles the runtime that letc embeds, and links LLVM.

#[path = "build/llvm.rs"]
mod llvm;
#[path = "build/parser.rs"]
mod parser;
#[path = "build/quick_start.rs"]
mod quick_start;
#[path = "build/runtime.rs"]
mod runtime;
#[path = "build/sibling_calls.rs"]
mod sibling_calls;

/// The part of the workbench that a parser generator needs: the same files that letc ships.
#[path = "src/formal"]
#[expect(dead_code, reason = "the rest of letc uses the rest of these files")]
mod formal {
    pub mod grammar;
    pub mod graph;
    pub mod ll1;
    pub mod notation;
    pub mod remark;
    pub mod sets;
    pub mod shortest;
}

use std::path::PathBuf;
use std::{env, fs};

const GRAMMAR: &str = "src/syntax/let.ebnf";

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let grammar = fs::read_to_string(GRAMMAR).expect("the grammar is part of the package");
    match parser::generate(&grammar) {
        Ok(tables) => fs::write(out.join("tables.rs"), tables).expect("OUT_DIR is writable"),
        Err(faults) => {
            for fault in faults {
                println!("cargo::error={GRAMMAR}: {fault}");
            }
        }
    }

    println!("cargo::rerun-if-changed=runtime");
    let fingerprint = runtime::fingerprint().expect("the runtime is part of the package");
    println!("cargo::rustc-env=LET_RUNTIME_FINGERPRINT={fingerprint}");
    if env::var_os("CARGO_FEATURE_LLVM").is_some() {
        let target = env::var("TARGET").expect("cargo sets TARGET");
        runtime::compile(&target, &out).expect("the runtime compiles");
        llvm::link();
        quick_start::arrange(&out);
    }

    println!("cargo::rustc-check-cfg=cfg(sibling_calls, standalone_runtime)");
    if has_sibling_calls() {
        println!("cargo::rustc-cfg=sibling_calls");
    }
}

fn has_sibling_calls() -> bool {
    let variable = |name: &str| env::var(name).unwrap_or_default();
    let rustflags = variable("CARGO_ENCODED_RUSTFLAGS");
    sibling_calls::are_certain(&sibling_calls::Settings {
        architecture: &variable("CARGO_CFG_TARGET_ARCH"),
        has_tail_calls: variable("CARGO_CFG_TARGET_FEATURE").contains("tail-call"),
        opt_level: &variable("OPT_LEVEL"),
        has_debug_assertions: env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some(),
        rustflags: &Vec::from_iter(rustflags.split_terminator('\x1f')),
    })
}
