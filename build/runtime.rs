//! Compiles `runtime/` into the one object file that native programs are linked with.
//!
//! The runtime needs crates of its own and other settings than letc, so a second cargo builds it.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, io};

pub const OBJECT: &str = "let_runtime.o";

/// Leaves the [`OBJECT`] for a target in `folder`. The current folder must be letc's.
pub fn compile(target: &str, folder: &Path) -> io::Result<()> {
    let package = std::path::absolute(folder.join("runtime"))?;
    write_package(&package, target)?;
    let mut build = cargo("rustc", &package, target);
    build.env("LET_RUNTIME_MARK", format!("let runtime {} for {target}", fingerprint()?));
    build.args(["--profile=runtime", "--", "--cfg=standalone_runtime", "-Crelocation-model=pie"]);
    // Link-time optimisation only runs if the library is asked for too, as it is by cargo.
    build.arg(format!("--emit=obj={}", package.join(OBJECT).display()));
    if !build.status()?.success() {
        return Err(io::Error::other("cargo has failed"));
    }
    fs::copy(package.join(OBJECT), folder.join(OBJECT))?;
    Ok(())
}

/// A hash of the runtime's source. letc links only with a runtime that has the one that it was built with.
pub fn fingerprint() -> io::Result<String> {
    Ok(format!("{:016x}", hash_of(Path::new("runtime"))?))
}

/// Fowler, Noll and Vo's hash of each source file, summed so that their order does not matter.
fn hash_of(path: &Path) -> io::Result<u64> {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let mut hash = OFFSET_BASIS;
    if path.is_dir() {
        for entry in path.read_dir()? {
            hash = hash.wrapping_add(hash_of(&entry?.path())?);
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        for byte in fs::read(path)? {
            hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
        }
    } else {
        return Ok(0);
    }
    Ok(hash)
}

fn write_package(package: &Path, target: &str) -> io::Result<()> {
    let source = std::path::absolute("runtime")?.display().to_string();
    let quoted = source.replace('\\', r"\\").replace('"', r#"\""#);
    let manifest = fs::read_to_string("runtime/manifest.toml")?.replace("RUNTIME", &quoted);
    fs::create_dir_all(package)?;
    fs::write(package.join("Cargo.toml"), manifest)?;

    // The versions that letc is locked to have been downloaded, unless letc is a part of another program.
    // Then cargo is left to choose among those that have.
    let lock = package.join("Cargo.lock");
    fs::write(&lock, fs::read("Cargo.lock").unwrap_or_default())?;
    if !cargo("fetch", package, target).stderr(Stdio::null()).status()?.success() {
        fs::remove_file(lock)?;
    }
    Ok(())
}

/// A cargo that shares neither its folders nor its flags with the one that builds letc. It does
/// share the wrapper of rustc, so `cargo clippy` lints this build of the runtime too.
fn cargo(subcommand: &str, package: &Path, target: &str) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args([subcommand, "--quiet", "--offline", "--target", target, "--manifest-path"]);
    cargo.arg(package.join("Cargo.toml"));
    cargo.env("CARGO_TARGET_DIR", package.join("target"));
    cargo.env("CARGO_BUILD_BUILD_DIR", package.join("target"));
    cargo.env("CARGO_ENCODED_RUSTFLAGS", "");
    cargo
}
