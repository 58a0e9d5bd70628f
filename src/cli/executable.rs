//! What becomes of a program once it is linked.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::Command;

use super::link::Linked;
use super::output::Output;
use super::status::{Outcome, Status, Stop};
use crate::source::cause;

/// A shell reports a process that a signal has ended as this plus the signal's number.
const ENDED_BY_SIGNAL: i32 = 128;

pub fn save(linked: Linked, output: Output) -> Outcome {
    match fs::read(linked.path()) {
        Ok(executable) => output.write(&executable),
        Err(error) => {
            Err(Stop::bad_call(format!("the linker left no executable: {}", cause(&error))))
        }
    }
}

/// Becomes the program, so that a signal for letc is one for the program.
pub fn run(linked: Linked, name: &str, arguments: &[OsString]) -> Outcome {
    let executable = File::open(linked.path()).map_err(cannot_run)?;
    let open_file = format!("/proc/self/fd/{}", executable.as_raw_fd());
    if !Path::new(&open_file).exists() {
        return run_as_child(linked, arguments);
    }
    // An open file outlives its folder, so nothing is left behind.
    drop(linked);
    Err(cannot_run(Command::new(open_file).arg0(name).args(arguments).exec()))
}

/// Without `/proc` only a child can outlive the folder.
fn run_as_child(linked: Linked, arguments: &[OsString]) -> Outcome {
    let mut child = Command::new(linked.path()).args(arguments).spawn().map_err(cannot_run)?;
    drop(linked);
    let status = child.wait().map_err(cannot_run)?;
    let number = status.code().unwrap_or(ENDED_BY_SIGNAL + status.signal().unwrap_or(0));
    Ok(Status::OfProgram(number as u8))
}

fn cannot_run(error: io::Error) -> Stop {
    Stop::bad_call(format!("cannot run the program: {}", cause(&error)))
}
