//! What becomes of a program once it is linked.

use std::ffi::OsString;
use std::fs;

use super::link::Linked;
use super::output::Output;
use super::status::{Outcome, Status, Stop};
use super::system;
use crate::source::cause;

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
