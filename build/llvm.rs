//! Links LLVM: statically where its archives are installed, and else as a shared library.
//!
//! Loading the shared library takes longer than most of letc's commands do. llvm-sys can only link
//! all of LLVM statically, with every target and with Polly, so the choice of parts is made here.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, iter};

const VERSION: &str = "19";
const PREFIX: &str = "LLVM_SYS_191_PREFIX";
const COMPONENTS: [&str; 5] = ["passes", "executionengine", "x86", "aarch64", "riscv"];

fn ask(program: &Path, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// How to link `-lz` or `/usr/lib/libz.so`, if the C compiler can find it. An archive is best, for each
/// shared library adds to the time that letc takes to start. The C library's own parts stay shared.
fn system_library(flag: &str) -> Option<String> {
    const OF_THE_C_LIBRARY: [&str; 4] = ["m", "rt", "dl", "pthread"];
    let name = flag
        .strip_prefix("-l")
        .or_else(|| Path::new(flag).file_stem()?.to_str()?.strip_prefix("lib"))?;
    let find = |kind: &str| {
        let path = ask(Path::new("cc"), &[&format!("-print-file-name=lib{name}.{kind}")])?;
        Some(PathBuf::from(path)).filter(|path| path.is_absolute())
    };
    match find("a") {
        Some(archive) if !OF_THE_C_LIBRARY.contains(&name) => {
            println!("cargo::rustc-link-search=native={}", archive.parent()?.display());
            Some(format!("static:-bundle={name}"))
        }
        archive => archive.or_else(|| find("so")).map(|_| name.to_owned()),
    }
}

/// Where `llvm-config` may be. Homebrew keeps its LLVM off the PATH.
fn candidates() -> impl Iterator<Item = PathBuf> {
    let in_prefix = |prefix: PathBuf| prefix.join("bin/llvm-config");
    let given = env::var_os(PREFIX).map(PathBuf::from).map(in_prefix);
    let on_the_path = [format!("llvm-config-{VERSION}").into(), "llvm-config".into()];
    let homebrew =
        iter::once_with(|| ask(Path::new("brew"), &["--prefix", &format!("llvm@{VERSION}")]));
    given.into_iter().chain(on_the_path).chain(homebrew.flatten().map(PathBuf::from).map(in_prefix))
}

fn static_libraries(config: &Path) -> Option<Vec<String>> {
    let archives = ask(config, &[&["--link-static", "--libs"], &COMPONENTS[..]].concat())?;
    let archives = archives
        .split_whitespace()
        .map(|flag| Some(format!("static:-bundle={}", flag.strip_prefix("-l")?)));
    let system = ask(config, &["--link-static", "--system-libs"])? + " -lstdc++";
    archives.chain(system.split_whitespace().map(system_library)).collect()
}

pub fn link() {
    println!("cargo::rerun-if-env-changed={PREFIX}");
    let is_right = |config: &PathBuf| {
        ask(config, &["--version"])
            .is_some_and(|version| version.split('.').next() == Some(VERSION))
    };
    let Some(config) = candidates().find(is_right) else {
        return println!(
            "cargo::error=LLVM {VERSION} is not found: run scripts/setup build, or set {PREFIX}"
        );
    };
    println!("cargo::rustc-link-search=native={}", ask(&config, &["--libdir"]).unwrap_or_default());
    let shared = || {
        let flags = ask(&config, &["--link-shared", "--libs"]).unwrap_or_default();
        flags.split_whitespace().map(|flag| flag.trim_start_matches("-l").to_owned()).collect()
    };
    for library in static_libraries(&config).unwrap_or_else(shared) {
        println!("cargo::rustc-link-lib={library}");
    }
}
