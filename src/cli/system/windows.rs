//! The command on Windows. `unix.rs` says what each function is for.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::windows::io::AsHandle;
use std::path::{Component, Path, PathBuf, Prefix};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::{panic, thread};

use tempfile::NamedTempFile;
use windows_sys::Win32::System::Console::{
    CTRL_C_EVENT, ENABLE_VIRTUAL_TERMINAL_PROCESSING, GetConsoleMode, GetStdHandle,
    STD_ERROR_HANDLE, SetConsoleCtrlHandler, SetConsoleMode,
};
use windows_sys::core::BOOL;

use super::Purpose;
use crate::cli::link::Linked;

/// The first thread has only a megabyte or two.
pub fn with_large_stack<T: Send>(work: fn() -> T) -> T {
    const SIZE_ON_UNIX: usize = 8 << 20;
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(SIZE_ON_UNIX).spawn_scoped(scope, work) {
            Ok(worker) => worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
            Err(_) => work(),
        }
    })
}

/// A console must be asked to understand them, and an old one refuses.
pub fn understands_escapes() -> bool {
    let mut mode = 0;
    // SAFETY: these read and set a number of the console's, or fail.
    unsafe {
        let handle = GetStdHandle(STD_ERROR_HANDLE);
        if GetConsoleMode(handle, &mut mode) == 0 {
            // Git Bash's terminal is no console.
            return io::stderr().is_terminal();
        }
        SetConsoleMode(handle, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0
    }
}

/// Windows calls the handler on a thread of its own.
pub fn catch_interrupts() -> io::Result<Arc<AtomicBool>> {
    static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
    extern "system" fn on_event(event: u32) -> BOOL {
        let is_handled = event == CTRL_C_EVENT;
        FLAG.fetch_or(is_handled, Ordering::Relaxed);
        is_handled.into()
    }
    // SAFETY: the handler only sets the flag.
    match unsafe { SetConsoleCtrlHandler(Some(on_event), true.into()) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(FLAG.clone()),
    }
}

pub fn open_to_read(path: &Path) -> io::Result<File> {
    // Of a folder, Windows would only say that access is denied.
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    // In any folder `aux.let` is a serial port, and to read it would take for ever.
    if path.extension().is_some() && is_device(path) {
        return Err(io::Error::other("Windows keeps this name for a device"));
    }
    File::open(path).map_err(|error| match error.kind() {
        io::ErrorKind::InvalidFilename => io::ErrorKind::NotFound.into(),
        _ => error,
    })
}

/// Windows's shells leave `*` and `?` to the program, and no file has either in its name. As on Unix, they
/// skip names that start with a dot; and what matches nothing stays, and is then reported as missing.
pub fn expand_wildcards(path: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    if let Some(text) = path.to_str().filter(|text| text.contains(['*', '?'])) {
        // A bracket is an ordinary character here.
        let pattern = text.replace('[', "[[]");
        let options = glob::MatchOptions {
            case_sensitive: false,
            require_literal_leading_dot: true,
            ..glob::MatchOptions::new()
        };
        if let Ok(matches) = glob::glob_with(&pattern, options) {
            found.extend(matches.flatten());
        }
    }
    if found.is_empty() { vec![path.to_owned()] } else { found }
}

/// A backslash belongs to a path, and escapes nothing.
pub fn split_command(command: &OsStr) -> Option<Vec<OsString>> {
    let words = shlex::split(&command.to_string_lossy().replace('\\', "/"))?;
    Some(words.into_iter().map(OsString::from).collect())
}

/// It is the name that makes a file executable.
pub fn temporary_file(folder: &Path, _: Purpose) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".letc").tempfile_in(folder)
}

/// Devices and pipes have names such as `NUL` and `\\.\pipe\name`. Unix's three usual names work too.
pub fn open_stream(path: &Path) -> io::Result<Option<File>> {
    match path.to_str() {
        Some("/dev/stdout") => Ok(Some(io::stdout().as_handle().try_clone_to_owned()?.into())),
        Some("/dev/stderr") => Ok(Some(io::stderr().as_handle().try_clone_to_owned()?.into())),
        Some("/dev/null") => open_stream(Path::new("NUL")),
        _ if path.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        _ if is_device(path) => File::options().write(true).open(path).map(Some),
        _ => Ok(None),
    }
}

fn is_device(path: &Path) -> bool {
    let absolute = std::path::absolute(path).unwrap_or_default();
    match absolute.components().next() {
        Some(Component::Prefix(prefix)) => matches!(prefix.kind(), Prefix::DeviceNS(_)),
        _ => false,
    }
}

/// A program's file cannot be removed while it runs, so letc waits for it.
pub fn run_program(linked: Linked, _: &str, arguments: &[OsString]) -> io::Result<u8> {
    let status = Command::new(linked.path()).args(arguments).status()?;
    // A crash has a code of 32 bits, whose low byte must not pass for success.
    Ok(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(u8::MAX))
}
