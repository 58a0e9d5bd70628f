//! Where results go. A file appears whole or not at all, and never in place of a source file.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::os::fd::{BorrowedFd, RawFd};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use same_file::Handle;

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
        let mut sources = session.sources.iter().filter_map(|file| file.path.as_deref());
        if sources.any(|source| would_replace(source, path)) {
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

fn would_replace(source: &Path, output: &Path) -> bool {
    // Only a regular file is replaced, and opening anything else, such as a pipe, may block.
    if !output.is_file() || (source != Path::new("-") && !source.is_file()) {
        return false;
    }
    let source = if source == Path::new("-") { Handle::stdin() } else { Handle::from_path(source) };
    matches!((source, Handle::from_path(output)), (Ok(source), Ok(output)) if source == output)
}

/// The open file that a path such as `/dev/stdout` or `/dev/fd/3` stands for, through any links.
fn descriptor_named(path: &Path) -> Option<RawFd> {
    const MOST_LINKS: usize = 40;
    let descriptors = Path::new("/dev/fd").canonicalize().ok()?;
    let mut path = std::path::absolute(path).ok()?;
    for _ in 0..MOST_LINKS {
        let folder = path.parent()?.canonicalize().ok()?;
        if folder == descriptors && path.symlink_metadata().is_ok() {
            return path.file_name()?.to_str()?.parse().ok();
        }
        path = folder.join(path.read_link().ok()?);
    }
    None
}

fn is_a_source(path: &Path) -> Stop {
    Stop::bad_call(format!(
        "the output would replace the source file {}; name another with -o",
        path.display()
    ))
}

fn write_file(path: &Path, bytes: &[u8], mode: u32) -> io::Result<()> {
    // Whoever has opened the file may have written to it already, and may write more.
    if let Some(descriptor) = descriptor_named(path) {
        // SAFETY: `/dev/fd` lists the descriptor, so it is open, and letc has no other thread.
        let descriptor = unsafe { BorrowedFd::borrow_raw(descriptor) };
        return fs::File::from(descriptor.try_clone_to_owned()?).write_all(bytes);
    }
    // A device or a pipe is written to. Of a link to a file, it is the file that is replaced.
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
