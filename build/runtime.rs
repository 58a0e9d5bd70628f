//! Compiles `runtime/` into the one object file that native programs are linked with.
//!
//! rustc is called directly, because a `Cargo.toml` in `runtime/` would keep the folder out of
//! `cargo package`. Link-time optimisation folds what it needs of `core` into the same object;
//! it only runs if the library is asked for too.

use std::env;
use std::path::Path;
use std::process::Command;

/// Leaves `let_runtime.o` in `folder`.
pub fn compile(folder: &Path) {
    let variable = |name: &str| env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"));
    let status = Command::new(variable("RUSTC"))
        .args(["runtime/mod.rs", "--crate-name=let_runtime", "--crate-type=staticlib"])
        .args(["--edition=2024", "--cfg=standalone_runtime"])
        .args(["-Copt-level=3", "-Cpanic=abort", "-Clto", "-Ccodegen-units=1"])
        .args(["-Crelocation-model=pie", "-Cstrip=debuginfo", "--target", &variable("TARGET")])
        .args(["--emit=obj,link", "--out-dir"])
        .arg(folder)
        .status()
        .expect("rustc runs");
    if !status.success() {
        println!("cargo::error=the runtime did not compile");
    }
}
