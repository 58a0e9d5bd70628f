//! Where results go. A file appears whole or not at all, and never in place of a source file.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::{Outcome, Session, Status, Stop};
use crate::render::Format;
use crate::source::cause;

/// The format that is asked for, or else that of the output's extension, or else text.
pub fn format(wanted: Option<Format>, path: Option<&Path>) -> Format {
    wanted.or_else(|| Format::of_extension(path?.extension()?.to_str()?)).unwrap_or(Format::Text)
}

pub struct Output {
    /// None for standard output.
    path: Option<PathBuf>,
    /// The permissions of a new file, before the umask.
    mode: u32,
}

impl Output {
    pub const STANDARD: Output = Output { path: None, mode: 0 };

    /// For text that is itself a Let program, and so may replace one that was not read.
    pub fn program(path: Option<&Path>, session: &Session) -> Outcome<Output> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Output::STANDARD);
        };
        if session
            .sources
            .iter()
            .any(|file| same_file::is_same_file(&file.name, path).unwrap_or(false))
        {
            return Err(is_a_source(path));
        }
        Ok(Output { path: Some(path.to_owned()), mode: 0o666 })
    }

    pub fn text(path: Option<&Path>, session: &Session) -> Outcome<Output> {
        match path.filter(|path| {
            path.extension().is_some_and(|extension| extension == "let" || extension == "ag")
                && path.exists()
        }) {
            Some(source) => Err(is_a_source(source)),
            None => Output::program(path, session),
        }
    }

    pub fn binary(path: Option<&Path>, session: &Session) -> Outcome<Output> {
        match Output::text(path, session)? {
            Output { path: None, .. } if io::stdout().is_terminal() => {
                Err(Stop::bad_call("this output is binary; name a file for it with -o"))
            }
            output => Ok(output),
        }
    }

    pub fn executable(path: &Path, session: &Session) -> Outcome<Output> {
        Ok(Output { mode: 0o777, ..Output::binary(Some(path), session)? })
    }

    pub fn write(&self, bytes: &[u8]) -> Outcome {
        let outcome = match &self.path {
            Some(path) => write_file(path, bytes, self.mode),
            None => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        };
        let name =
            self.path.as_ref().map_or("standard output".into(), |path| path.display().to_string());
        match outcome {
            Ok(()) => Ok(Status::Done),
            // Nobody is reading any more, as after `| head`.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(Status::Done),
            Err(error) => Err(Stop::bad_call(format!(
                "cannot write {name}: {}",
                cause(&error).split(" at path").next().unwrap_or_default()
            ))),
        }
    }
}

fn is_a_source(path: &Path) -> Stop {
    Stop::bad_call(format!(
        "the output would replace the source file {}; name another with -o",
        path.display()
    ))
}

fn write_file(path: &Path, bytes: &[u8], mode: u32) -> io::Result<()> {
    // A device or a pipe is written to, not replaced; and so is what a link points at.
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, bytes);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = tempfile::Builder::new()
        .prefix(".letc")
        .permissions(fs::Permissions::from_mode(mode))
        .tempfile_in(folder)?;
    file.write_all(bytes)?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
