//! How a command ends.

use std::io::Write;
use std::process::ExitCode;

use crate::middle_end::InternalError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done,
    /// The program has errors, or the answer is no.
    No,
    BadCall,
    /// A limit was reached before the answer.
    Undecided,
    /// A Let program has run, and has ended so.
    OfProgram(u8),
}

/// Why a command stops early.
pub enum Stop {
    /// It has said all that there is to say.
    Quietly(Status),
    Saying(Status, String),
}

pub type Outcome<T = Status> = Result<T, Stop>;

impl Stop {
    pub fn bad_call(message: impl Into<String>) -> Stop {
        Stop::Saying(Status::BadCall, message.into())
    }
}

impl From<InternalError> for Stop {
    fn from(error: InternalError) -> Stop {
        Stop::bad_call(error.to_string())
    }
}

/// Says the last word, if there is one.
pub fn conclude(outcome: Outcome) -> Status {
    match outcome {
        Ok(status) | Err(Stop::Quietly(status)) => status,
        Err(Stop::Saying(status, message)) => {
            let label = if status == Status::Undecided { "undecided" } else { "error" };
            say(&format!("{label}: {message}"));
            status
        }
    }
}

/// The same, and gives the status of the process.
pub fn finish(outcome: Outcome) -> ExitCode {
    ExitCode::from(match conclude(outcome) {
        Status::Done => 0,
        Status::No => 1,
        Status::BadCall => 2,
        Status::Undecided => 3,
        Status::OfProgram(number) => number,
    })
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn say(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}
