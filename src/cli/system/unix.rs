//! The command on Linux and macOS.

use std::ffi::{OsStr, OsString};
use std::fs::{File, Permissions};
use std::io::{self, IsTerminal};
use std::os::fd::{AsRawFd, BorrowedFd, RawFd};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use tempfile::NamedTempFile;

use super::Purpose;
use crate::cli::link::Linked;

/// Calls `work` on a stack of the size that the first thread has on Unix.
pub fn with_large_stack<T: Send>(work: fn() -> T) -> T {
    work()
}

/// Whether standard error is a terminal that takes escape sequences for colours and for the cursor.
pub fn understands_escapes() -> bool {
    io::stderr().is_terminal()
}

/// From now on Ctrl-C sets a flag, and does not end the process.
pub fn catch_interrupts() -> io::Result<Arc<AtomicBool>> {
    let flag = Arc::default();
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&flag))?;
    Ok(flag)
}

/// Opens a source file.
pub fn open_to_read(path: &Path) -> io::Result<File> {
    File::open(path)
}

/// The files that an argument such as `*.let` stands for. Here the shell has found them.
pub fn expand_wildcards(path: &Path) -> Vec<PathBuf> {
    vec![path.to_owned()]
}

/// The words of a command, as a shell would split it. None if a quote is not closed.
pub fn split_command(command: &OsStr) -> Option<Vec<OsString>> {
    let words = shlex::bytes::split(command.as_bytes())?;
    Some(words.into_iter().map(OsString::from_vec).collect())
}

/// A file that is to be renamed when it is complete. The umask cuts down its permissions.
pub fn temporary_file(folder: &Path, purpose: Purpose) -> io::Result<NamedTempFile> {
    const READ_AND_WRITE: u32 = 0o666;
    const READ_WRITE_AND_RUN: u32 = 0o777;
    let mode = if purpose == Purpose::Executable { READ_WRITE_AND_RUN } else { READ_AND_WRITE };
    let permissions = Permissions::from_mode(mode);
    tempfile::Builder::new().prefix(".letc").permissions(permissions).tempfile_in(folder)
}

/// Opens what is to be written to and not replaced: a device, a pipe, or a file that is open already.
/// None for any other path.
pub fn open_stream(path: &Path) -> io::Result<Option<File>> {
    // Whoever has opened the file may have written to it already, and may write more.
    if let Some(descriptor) = descriptor_named(path) {
        // SAFETY: `/dev/fd` lists the descriptor, so it is open, and letc has no other thread.
        let descriptor = unsafe { BorrowedFd::borrow_raw(descriptor) };
        return Ok(Some(descriptor.try_clone_to_owned()?.into()));
    }
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return File::create(path).map(Some);
    }
    Ok(None)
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

/// Runs a program, and gives its status. Where it can, letc becomes the program, so that a signal for
/// letc is one for the program.
pub fn run_program(linked: Linked, name: &str, arguments: &[OsString]) -> io::Result<u8> {
    let executable = File::open(linked.path())?;
    let open_file = format!("/proc/self/fd/{}", executable.as_raw_fd());
    if !Path::new(&open_file).exists() {
        return run_as_child(linked, arguments);
    }
    // An open file outlives its folder, so nothing is left behind.
    drop(linked);
    Err(Command::new(open_file).arg0(name).args(arguments).exec())
}

/// Without `/proc` only a child can outlive the folder.
fn run_as_child(linked: Linked, arguments: &[OsString]) -> io::Result<u8> {
    /// A shell reports a process that a signal has ended as this plus the signal's number.
    const ENDED_BY_SIGNAL: i32 = 128;
    let mut child = Command::new(linked.path()).args(arguments).spawn()?;
    // macOS may still be checking the file's signature.
    if !cfg!(target_os = "macos") {
        drop(linked);
    }
    let status = child.wait()?;
    Ok(status.code().unwrap_or(ENDED_BY_SIGNAL + status.signal().unwrap_or(0)) as u8)
}
