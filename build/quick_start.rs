//! Has the linker make letc start quickly, though all of LLVM is in it. Most commands never use LLVM.
//!
//! - At a fixed address, the loader need not relocate a hundred thousand pointers in LLVM's tables.
//! - LLVM has hundreds of static constructors. A linker script takes them out of those that run before
//!   `main`, and `src/llvm/constructors.rs` runs them when they are first needed.
//!
//! Neither is necessary, so they are asked for only if the linker is seen to accept them.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

const SCRIPT: &str = "SECTIONS {
    llvm_constructors : { KEEP(*(llvm_constructors)) KEEP(*libLLVM*.a:*(.init_array)) }
} INSERT AFTER .data;
";

pub fn arrange(folder: &Path) {
    let script = folder.join("constructors.ld");
    fs::write(&script, SCRIPT).expect("OUT_DIR is writable");
    let arguments = ["-no-pie".to_owned(), format!("-T{}", script.display())];
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux")
        && links_an_empty_program(folder, &arguments)
    {
        for argument in arguments {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
}

fn links_an_empty_program(folder: &Path, arguments: &[String]) -> bool {
    let variable = |name: &str| env::var(name).unwrap_or_default();
    let source = folder.join("empty.rs");
    fs::write(&source, "fn main() {}").expect("OUT_DIR is writable");
    Command::new(variable("RUSTC"))
        .arg(source)
        .args(["--target", &variable("TARGET"), "--out-dir"])
        .arg(folder)
        .args(variable("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1f'))
        .args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")))
        .args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")))
        .stderr(Stdio::null())
        .status()
        .is_ok_and(|status| status.success())
}
