//! Generates the parser's tables from `let.ebnf`, compiles the runtime that letc embeds, and links LLVM.

#[path = "build/llvm.rs"]
mod llvm;
#[path = "build/parser.rs"]
mod parser;
#[path = "build/runtime.rs"]
mod runtime;

/// The part of the workbench that a parser generator needs: the same files that letc ships.
#[path = "src/formal"]
#[expect(dead_code, reason = "the rest of letc uses the rest of these files")]
mod formal {
    pub mod grammar;
    pub mod ll1;
    pub mod notation;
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
        Err(faults) => faults.iter().for_each(|fault| println!("cargo::error={GRAMMAR}: {fault}")),
    }

    if env::var_os("CARGO_FEATURE_LLVM").is_some() {
        println!("cargo::rerun-if-changed=runtime");
        runtime::compile(&out);
        llvm::link();
    }

    // See `src/interpreter/machine.rs`: only an optimised build turns sibling calls into jumps.
    println!("cargo::rustc-check-cfg=cfg(sibling_calls, standalone_runtime)");
    let is =
        |name: &str, values: &[&str]| env::var(name).is_ok_and(|value| values.contains(&&*value));
    if is("OPT_LEVEL", &["2", "3"])
        && is("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none()
    {
        println!("cargo::rustc-cfg=sibling_calls");
    }
}
