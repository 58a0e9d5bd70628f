//! What becomes of a program once it is linked.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::link::Linked;
use super::output::{self, Output};
use super::status::{Outcome, Status, Stop};
use super::system;
use crate::source::cause;
use crate::target::Target;

/// `lib/prog.let` gives `prog`, or for Windows `prog.exe`.
pub fn default_name(source: &Path, target: Target) -> PathBuf {
    let name = output::default_name(source);
    match target.is_windows() {
        true if source == Path::new("-") => "a.exe".into(),
        true => name.with_added_extension("exe"),
        false => name,
    }
}

pub fn save(linked: Linked, output: Output) -> Outcome {
    match fs::read(linked.path()) {
        Ok(executable) => output.write(&executable),
        Err(error) => {
            Err(Stop::bad_call(format!("the linker left no executable: {}", cause(&error))))
        }
    }
}

pub fn run(linked: Linked, name: &str, arguments: &[OsString]) -> Outcome {
    match system::run_program(linked, name, arguments) {
        Ok(status) => Ok(Status::OfProgram(status)),
        Err(error) => Err(Stop::bad_call(format!("cannot run the program: {}", cause(&error)))),
    }
}
