//! The files that a command has read, and how it reports on them.

use std::env;
use std::io::{self, BufWriter};
use std::path::Path;

use clap::ColorChoice;
use codespan_reporting::term::termcolor::{Ansi, NoColor};

use super::disk::Disk;
use super::status::{Outcome, Stop};
use super::system;
use crate::source::{self, Diagnostic, FileId, MessageFormat, Sources};

pub struct Session {
    pub sources: Sources,
    pub reporter: Reporter,
}

/// Writes diagnostics to standard error.
#[derive(Clone, Copy)]
pub struct Reporter {
    format: MessageFormat,
    is_coloured: bool,
}

impl Session {
    pub fn new(format: MessageFormat, colour: ColorChoice) -> Session {
        let reporter = Reporter { format, is_coloured: is_coloured(colour) };
        Session { sources: Sources::default(), reporter }
    }

    pub fn read(&mut self, path: &Path) -> Outcome<FileId> {
        let decoded = source::read(&Disk, path).map_err(|cause| {
            Stop::bad_call(format!("cannot read {}: {cause}", source::name_of(path)))
        })?;
        let mut warnings = Vec::new();
        let file = self.sources.add_decoded(path, decoded, &mut warnings);
        self.report(&warnings);
        Ok(file)
    }

    pub fn report(&self, diagnostics: &[Diagnostic]) {
        self.reporter.report(&self.sources, diagnostics);
    }
}

impl Reporter {
    /// If standard error fails, there is nowhere left to say so.
    pub fn report(self, sources: &Sources, diagnostics: &[Diagnostic]) {
        let stderr = BufWriter::new(io::stderr().lock());
        let _ = if self.is_coloured {
            source::report(&mut Ansi::new(stderr), sources, diagnostics, self.format)
        } else {
            source::report(&mut NoColor::new(stderr), sources, diagnostics, self.format)
        };
    }
}

fn is_coloured(choice: ColorChoice) -> bool {
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|name| name == "dumb");
    // It is asked whatever the choice, for the question is what prepares a console of Windows.
    let is_understood = system::understands_escapes();
    match choice {
        ColorChoice::Always => true,
        ColorChoice::Never => false,
        ColorChoice::Auto => !is_refused && is_understood,
    }
}
