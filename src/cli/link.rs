//! Linking an object file with the runtime, by the system's C compiler.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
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

    let words = compiler_command()?;
    let compiler = words[0].display();
    let output = Command::new(&words[0])
        .args(&words[1..])
        .args(objects.iter().map(|object| &object.0))
        .args((!keeps_debug_info).then_some("-Wl,--strip-debug"))
        .args(["-Wl,--gc-sections", "-Wl,--as-needed", "-lm", "-o"])
        .arg(linked.path())
        .stdin(Stdio::null())
        .output()
        .map_err(|error| {
            let advice = "install one, set CC, or use --interpret";
            format!("cannot run the C compiler `{compiler}` to link: {}; {advice}", cause(&error))
        })?;
    if output.status.success() && linked.path().is_file() {
        return Ok(linked);
    }
    let complaint = [output.stderr, output.stdout].concat();
    Err(match String::from_utf8_lossy(&complaint).trim_end() {
        "" => format!("`{compiler}` could not link, and gave no reason"),
        complaint => format!("`{compiler}` could not link:\n{complaint}"),
    })
}

/// The C compiler and its options. As in make, `CC` is split into words as a shell would split it;
/// but the path of a file is taken whole, with any spaces in it.
fn compiler_command() -> Result<Vec<OsString>, String> {
    let setting = env::var_os("CC").unwrap_or_default();
    if setting.as_bytes().contains(&b'/') && Path::new(&setting).is_file() {
        return Ok(vec![setting]);
    }
    let words =
        shlex::bytes::split(setting.as_bytes()).ok_or("CC has a quote that is not closed")?;
    if words.is_empty() {
        return Ok(vec!["cc".into()]);
    }
    Ok(words.into_iter().map(OsString::from_vec).collect())
}
