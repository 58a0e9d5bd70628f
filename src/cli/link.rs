//! Linking an object file with the runtime, by the system's C compiler.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use super::system;
use crate::pipeline::runtime_object;
use crate::source::cause;

/// An executable in a temporary folder, which goes when this is dropped.
pub struct Linked {
    folder: tempfile::TempDir,
}

impl Linked {
    pub fn path(&self) -> PathBuf {
        self.folder.path().join("program")
    }
}

fn cannot_write(error: std::io::Error) -> String {
    let folder = env::temp_dir();
    format!("cannot write to the temporary folder {}: {}", folder.display(), cause(&error))
}

pub fn link(object: &[u8], keeps_debug_info: bool) -> Result<Linked, String> {
    let folder = tempfile::Builder::new().prefix("letc").tempdir().map_err(cannot_write)?;
    let program = folder.path().join("program.o");
    let runtime = folder.path().join("runtime.o");
    fs::write(&program, object).map_err(cannot_write)?;
    fs::write(&runtime, runtime_object()?).map_err(cannot_write)?;
    let linked = Linked { folder };

    let words = compiler_command()?;
    let compiler = words[0].display();
    let output = Command::new(&words[0])
        .args(&words[1..])
        .args([program, runtime])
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
    let path = Path::new(&setting);
    if path.components().count() > 1 && path.is_file() {
        return Ok(vec![setting]);
    }
    let words = system::split_command(&setting).ok_or("CC has a quote that is not closed")?;
    Ok(if words.is_empty() { vec!["cc".into()] } else { words })
}
