//! Linking an object file with the runtime, by a C compiler for the target.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::{env, fs, io};

use super::{runtimes, system};
use crate::source::{cause, written};
use crate::target::{System, Target};

/// An executable in a temporary folder, which goes when this is dropped.
pub struct Linked {
    folder: tempfile::TempDir,
    name: &'static str,
}

impl Linked {
    pub fn path(&self) -> PathBuf {
        self.folder.path().join(self.name)
    }
}

pub fn link(object: &[u8], target: Target, keeps_debug_info: bool) -> Result<Linked, String> {
    let compiler = Compiler::for_target(target)?;
    let runtime_object = runtimes::object(target).map_err(|missing| {
        // Whoever has to fetch one thing should hear of the other too.
        match compiler.run(&["--version".into()]) {
            Ok(_) => missing,
            Err(also_missing) => format!("{missing}\nerror: {also_missing}"),
        }
    })?;
    let folder = tempfile::Builder::new().prefix("letc").tempdir().map_err(cannot_write)?;
    let program = folder.path().join("program.o");
    let runtime = folder.path().join("runtime.o");
    fs::write(&program, object).map_err(cannot_write)?;
    fs::write(&runtime, runtime_object).map_err(cannot_write)?;
    let linked =
        Linked { folder, name: if target.is_windows() { "program.exe" } else { "program" } };

    let mut arguments: Vec<OsString> = vec![program.into(), runtime.into()];
    arguments.extend(flags(target, keeps_debug_info).into_iter().map(OsString::from));
    arguments.extend(["-o".into(), linked.path().into()]);
    let output = compiler.run(&arguments)?;
    if output.status.success() && linked.path().is_file() {
        return Ok(linked);
    }
    Err(compiler.complaint(output))
}

fn cannot_write(error: io::Error) -> String {
    format!("cannot write to the temporary folder {}: {}", written(&env::temp_dir()), cause(&error))
}

/// These leave out what the program does not use, and make the same source give the same bytes.
fn flags(target: Target, keeps_debug_info: bool) -> Vec<&'static str> {
    let mut flags = match target.system {
        System::MacOs => vec!["-Wl,-dead_strip"],
        System::Linux | System::LinuxMusl => vec!["-Wl,--gc-sections", "-Wl,--as-needed", "-lm"],
        System::WindowsGnu | System::WindowsMsvc => {
            vec!["-Wl,--gc-sections", "-Wl,--no-insert-timestamp"]
        }
    };
    // Then the program needs no library of the other machine's, and QEMU runs it as it is.
    if !target.is_host() && target.system != System::MacOs {
        flags.push("-static");
    }
    if !keeps_debug_info {
        flags.push("-Wl,-S");
    }
    flags
}

/// A C compiler's command.
struct Compiler {
    program: OsString,
    options: Vec<OsString>,
    target: Target,
}

/// The variable that names the C compiler for one target, as it does for Rust's own builds.
fn variable_for(target: Target) -> String {
    format!("CC_{target}").replace('-', "_")
}

impl Compiler {
    /// As in make, the setting is split into words as a shell would split it; but the path of a file is
    /// taken whole, with any spaces in it.
    fn for_target(target: Target) -> Result<Compiler, String> {
        if target.system == System::WindowsMsvc {
            return Err(format!(
                "letc cannot link for {target}; it links for Windows with MinGW, as x86_64-pc-windows-gnu"
            ));
        }
        let mut variable = variable_for(target);
        if env::var_os(&variable).is_none() {
            variable = "CC".to_owned();
        }
        let setting = env::var_os(&variable).unwrap_or_default();
        let path = Path::new(&setting);
        if path.components().count() > 1 && path.is_file() {
            return Ok(Compiler { program: setting, options: Vec::new(), target });
        }
        let mut words = system::split_command(&setting)
            .ok_or_else(|| format!("{variable} has a quote that is not closed"))?
            .into_iter();
        let program = words.next().unwrap_or_else(|| usual_compiler(target).into());
        Ok(Compiler { program, options: words.collect(), target })
    }

    fn run(&self, arguments: &[OsString]) -> Result<process::Output, String> {
        let mut command = Command::new(&self.program);
        command.args(&self.options).args(arguments).stdin(Stdio::null());
        command.output().map_err(|error| {
            let advice = if self.target.is_host() {
                "install one, set CC, or use --interpret".to_owned()
            } else {
                format!("install a cross compiler, or name one in {}", variable_for(self.target))
            };
            let name = self.program.display();
            format!("cannot run the C compiler `{name}` to link: {}; {advice}", cause(&error))
        })
    }

    fn complaint(&self, output: process::Output) -> String {
        let mut message = format!("`{}` could not link", self.program.display());
        if !self.target.is_host() {
            message +=
                &format!(" for {} ({} can name another)", self.target, variable_for(self.target));
        }
        let complaint = [output.stderr, output.stdout].concat();
        match String::from_utf8_lossy(&complaint).trim_end() {
            "" => format!("{message}, and gave no reason"),
            complaint => format!("{message}:\n{complaint}"),
        }
    }
}

/// The name that distributions give to the C compiler for a target.
fn usual_compiler(target: Target) -> String {
    let architecture = target.architecture.name();
    match target.system {
        System::WindowsGnu | System::WindowsMsvc => format!("{architecture}-w64-mingw32-gcc"),
        _ if target.is_host() => "cc".to_owned(),
        System::Linux => format!("{architecture}-linux-gnu-gcc"),
        System::LinuxMusl => format!("{architecture}-linux-musl-gcc"),
        System::MacOs => format!("{architecture}-apple-darwin-clang"),
    }
}
