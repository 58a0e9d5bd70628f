//! Where results go. A file appears whole or not at all, and never in place of a source file.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::status::{Outcome, Status, Stop};
use super::system::{self, Purpose};
use crate::render::{self, Document, Format};
use crate::source::{Sources, cause, written};

/// The format that is asked for, or else that of the output's extension, or else text.
pub fn format(wanted: Option<Format>, path: Option<&Path>) -> Format {
    wanted.or_else(|| Format::of_extension(path?.extension()?.to_str()?)).unwrap_or(Format::Text)
}

/// `lib/prog.let` gives `prog`, in the current folder.
pub fn default_name(source: &Path) -> PathBuf {
    source.file_stem().filter(|&stem| stem != "-").map_or("a.out".into(), PathBuf::from)
}

pub struct Output {
    /// None for standard output.
    path: Option<PathBuf>,
    purpose: Purpose,
}

impl Output {
    pub const STANDARD: Output = Output { path: None, purpose: Purpose::Data };

    /// For text that is itself a Let program, and so may replace one that was not read.
    pub fn program(path: Option<&Path>, sources: &Sources) -> Outcome<Output> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Output::STANDARD);
        };
        let mut read = sources.iter().filter_map(|file| file.path.as_deref());
        if read.any(|source| would_replace(source, path)) {
            return Err(is_a_source(path));
        }
        Ok(Output { path: Some(path.to_owned()), purpose: Purpose::Data })
    }

    pub fn text(path: Option<&Path>, sources: &Sources) -> Outcome<Output> {
        match path {
            Some(path) if is_named_like_a_source(path) && path.exists() => Err(is_a_source(path)),
            _ => Output::program(path, sources),
        }
    }

    pub fn binary(path: Option<&Path>, sources: &Sources) -> Outcome<Output> {
        let output = Output::text(path, sources)?;
        if output.path.is_none() && io::stdout().is_terminal() {
            return Err(Stop::bad_call("this output is binary; name a file for it with -o"));
        }
        Ok(output)
    }

    pub fn executable(path: &Path, sources: &Sources) -> Outcome<Output> {
        Ok(Output { purpose: Purpose::Executable, ..Output::binary(Some(path), sources)? })
    }

    pub fn write_document(&self, document: &Document, format: Format) -> Outcome {
        self.write(render::write(document, format).map_err(Stop::bad_call)?.as_bytes())
    }

    pub fn write(&self, bytes: &[u8]) -> Outcome {
        let outcome = match &self.path {
            Some(path) => write_file(path, bytes, self.purpose),
            None => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        };
        match outcome {
            Ok(()) => Ok(Status::Done),
            // Nobody is reading any more, as after `| head`.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(Status::Done),
            Err(error) => Err(self.cannot_write(&error)),
        }
    }

    fn cannot_write(&self, error: &io::Error) -> Stop {
        let name = match &self.path {
            Some(path) => written(path),
            None => "standard output".to_owned(),
        };
        // The name of the temporary file would only confuse.
        let cause = cause(error);
        let cause = cause.split(" at path").next().unwrap_or_default();
        Stop::bad_call(format!("cannot write {name}: {cause}"))
    }
}

/// Puts new contents in the place of a source file's, and keeps its permissions.
pub fn replace_source(path: &Path, bytes: &[u8]) -> Outcome {
    let output = Output { path: Some(path.to_owned()), purpose: Purpose::Data };
    let replace = || {
        let metadata = path.metadata()?;
        if metadata.permissions().readonly() || !metadata.is_file() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        replace_file(path, bytes, output.purpose, Some(metadata.permissions()))
    };
    replace().map(|()| Status::Done).map_err(|error| output.cannot_write(&error))
}

/// To Windows and macOS `A.LET` is `a.let`. To Windows so is `a.let.`, whose dot `absolute` drops.
fn is_named_like_a_source(path: &Path) -> bool {
    let path = std::path::absolute(path).unwrap_or_default();
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("let") || extension.eq_ignore_ascii_case("ag")
}

fn would_replace(source: &Path, output: &Path) -> bool {
    // Only a regular file is replaced, and opening anything else, such as a pipe, may block.
    if !output.is_file() || (source != Path::new("-") && !source.is_file()) {
        return false;
    }
    let source = if source == Path::new("-") { Handle::stdin() } else { Handle::from_path(source) };
    matches!((source, Handle::from_path(output)), (Ok(source), Ok(output)) if source == output)
}

fn is_a_source(path: &Path) -> Stop {
    Stop::bad_call(format!(
        "the output would replace the source file {}; name another with -o",
        written(path)
    ))
}

fn write_file(path: &Path, bytes: &[u8], purpose: Purpose) -> io::Result<()> {
    match system::open_stream(path)? {
        Some(mut stream) => stream.write_all(bytes),
        None => replace_file(path, bytes, purpose, None),
    }
}

/// Writes a temporary file, and renames it. Of a link to a file, it is the file that is replaced. `exact`
/// permissions take the place of those that a new file would get.
fn replace_file(
    path: &Path,
    bytes: &[u8],
    purpose: Purpose,
    exact: Option<fs::Permissions>,
) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = system::temporary_file(folder, purpose)?;
    if let Some(permissions) = exact {
        file.as_file().set_permissions(permissions)?;
    }
    file.write_all(bytes)?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
