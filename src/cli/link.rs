//! Linking an object file with the runtime, by the system's C compiler.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::llvm::RUNTIME;
use crate::source::cause;

/// An executable in a temporary folder, which goes when this is dropped.
pub struct Linked(tempfile::TempDir);

impl Linked {
    pub fn path(&self) -> PathBuf {
        self.0.path().join("program")
    }
}

pub fn link(object: &[u8], keeps_debug_info: bool) -> Result<Linked, String> {
    let in_folder = |error: std::io::Error| {
        format!(
            "cannot write to the temporary folder {}: {}",
            env::temp_dir().display(),
            cause(&error)
        )
    };
    let linked = Linked(tempfile::Builder::new().prefix("letc").tempdir().map_err(in_folder)?);
    let objects = [("program.o", object), ("runtime.o", RUNTIME)]
        .map(|(name, bytes)| (linked.0.path().join(name), bytes));
    objects.iter().try_for_each(|(path, bytes)| fs::write(path, bytes)).map_err(in_folder)?;

    // As in make, `CC` may hold options after the name. A path with spaces in it is taken whole.
    let setting = env::var("CC")
        .ok()
        .filter(|setting| !setting.trim().is_empty())
        .unwrap_or_else(|| "cc".into());
    let words: Vec<&str> = if fs::exists(&setting).unwrap_or(false) {
        vec![&setting]
    } else {
        setting.split_whitespace().collect()
    };
    let output = Command::new(words[0])
        .args(&words[1..])
        .args(objects.iter().map(|object| &object.0))
        .args((!keeps_debug_info).then_some("-Wl,--strip-debug"))
        .args(["-Wl,--gc-sections", "-Wl,--as-needed", "-lm", "-o"])
        .arg(linked.path())
        .stdin(Stdio::null())
        .output()
        .map_err(|error| format!("cannot run the C compiler `{}` to link: {}; install one, set CC, or use --interpret", words[0], cause(&error)))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(format!(
            "`{}` could not link: {}",
            words[0],
            complaint.lines().next().unwrap_or("it gave no reason")
        ));
    }
    Ok(linked)
}
