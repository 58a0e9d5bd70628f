//! The command line: from arguments, through the library, to an exit status.

mod arguments;
mod compiler;
mod environment;
mod explain;
#[cfg(feature = "llvm")]
mod link;
mod manual;
mod native;
mod output;
mod stages;
mod timings;
mod workbench;

use std::io::{IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{ColorChoice, Parser};
use codespan_reporting::term::termcolor::{Ansi, NoColor};

use self::arguments::Arguments;
use crate::middle_end::InternalError;
use crate::source::{self, Diagnostic, FileId, MessageFormat, Sources};

/// How a command ends, if it does not end as the program that it ran did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Done = 0,
    /// The program has errors, or the answer is no.
    No = 1,
    BadCall = 2,
    /// A limit was reached before the answer.
    Undecided = 3,
}

/// Why a command stops early.
enum Stop {
    /// It has said all that there is to say.
    Quietly(Status),
    Saying(Status, String),
    /// A program has run, and has ended with this status.
    AsTheProgram(u8),
}

impl Stop {
    fn bad_call(message: impl Into<String>) -> Stop {
        Stop::Saying(Status::BadCall, message.into())
    }
}

impl From<InternalError> for Stop {
    fn from(error: InternalError) -> Stop {
        Stop::bad_call(error.to_string())
    }
}

type Outcome<T = Status> = Result<T, Stop>;

/// Runs letc with the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut session = Session {
        sources: Sources::default(),
        format: arguments.message_format,
        is_coloured: is_coloured(arguments.color),
    };
    let outcome = match (&arguments.command, &arguments.explain) {
        (Some(command), _) => workbench::run(&mut session, command),
        (_, Some(code)) => explain::run(code),
        _ if let Some(what) = &arguments.generate => manual::generate(what),
        _ => compiler::run(&mut session, &arguments),
    };
    ExitCode::from(match outcome {
        Ok(status) | Err(Stop::Quietly(status)) => status as u8,
        Err(Stop::AsTheProgram(status)) => status,
        Err(Stop::Saying(status, message)) => {
            say(&format!(
                "{}: {message}",
                if status == Status::Undecided { "undecided" } else { "error" }
            ));
            status as u8
        }
    })
}

fn is_coloured(choice: ColorChoice) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    choice == ColorChoice::Always
        || (choice == ColorChoice::Auto && !is_refused && std::io::stderr().is_terminal())
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
fn say(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// The files that a command has read, and how it reports on them.
struct Session {
    sources: Sources,
    format: MessageFormat,
    is_coloured: bool,
}

impl Session {
    fn read(&mut self, path: &Path) -> Outcome<FileId> {
        let name = source::name_of(path);
        let decoded = source::read(path)
            .map_err(|cause| Stop::bad_call(format!("cannot read {name}: {cause}")))?;
        let mut warnings = Vec::new();
        let file = self.sources.add_decoded(path, decoded, &mut warnings);
        self.report(&warnings);
        Ok(file)
    }

    fn report(&self, diagnostics: &[Diagnostic]) {
        let stderr = std::io::BufWriter::new(std::io::stderr().lock());
        let _ = match self.is_coloured {
            true => source::report(&mut Ansi::new(stderr), &self.sources, diagnostics, self.format),
            false => {
                source::report(&mut NoColor::new(stderr), &self.sources, diagnostics, self.format)
            }
        };
    }
}
