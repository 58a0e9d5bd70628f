//! The operating system as a host: the process's standard streams, and its files.

use core::ffi::c_int;

use super::alloc::ffi::CString;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::host::{Host, Stream, Trouble};
use super::os;

const STANDARD_INPUT: c_int = 0;
const STANDARD_OUTPUT: c_int = 1;
const STANDARD_ERROR: c_int = 2;

/// A `read` is given room for at least so many bytes.
const LEAST_READ: usize = 32 << 10;

pub struct System;

impl System {
    /// From now on a closed pipe or a full file makes a write fail, and does not end the process.
    pub fn ignore_signals_of_writing() {
        for signal in [os::SIGPIPE, os::SIGXFSZ] {
            // SAFETY: no handler is installed, so no code runs at a signal.
            unsafe { os::signal(signal, os::SIG_IGN) };
        }
    }

    /// Puts `/dev/null` in the place of each standard stream that is closed, as Rust's library does for
    /// the interpreter. Otherwise the first file that the program opens would take that place.
    #[cfg(standalone_runtime)]
    pub(super) fn open_standard_streams() {
        const O_READ_WRITE: c_int = 2;
        loop {
            // SAFETY: the path is a C string. `open` takes the lowest number that is free.
            let file = unsafe { os::open(c"/dev/null".as_ptr(), O_READ_WRITE) };
            if !(STANDARD_INPUT..=STANDARD_ERROR).contains(&file) {
                os::close(file);
                return;
            }
        }
    }

    /// A file that the runtime reads for itself.
    pub(super) fn read_text(path: &str) -> Option<String> {
        let mut bytes = Vec::new();
        System.load(path, &mut bytes).ok()?;
        String::from_utf8(bytes).ok()
    }
}

impl Host for System {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<(), Trouble> {
        match stream {
            Stream::Output => write_all(STANDARD_OUTPUT, bytes),
            Stream::Error => write_all(STANDARD_ERROR, bytes),
        }
    }

    fn read(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Trouble> {
        read_more(STANDARD_INPUT, bytes)
    }

    fn load(&mut self, path: &str, bytes: &mut Vec<u8>) -> Result<(), Trouble> {
        with_file(path, os::O_READ, |file| {
            while read_more(file, bytes)? {}
            Ok(())
        })
    }

    fn save(&mut self, path: &str, bytes: &[u8]) -> Result<(), Trouble> {
        match path {
            // Opening one of these anew would empty the file that it is redirected to.
            "/dev/stdout" | "/dev/fd/1" => write_all(STANDARD_OUTPUT, bytes),
            "/dev/stderr" | "/dev/fd/2" => write_all(STANDARD_ERROR, bytes),
            _ => with_file(path, os::O_REPLACE, |file| write_all(file, bytes)),
        }
    }

    fn is_interactive(&self) -> bool {
        os::isatty(STANDARD_OUTPUT) == 1
    }
}

fn trouble(errno: c_int) -> Trouble {
    match errno {
        os::EPIPE => Trouble::BrokenPipe,
        _ => Trouble::Other(os::describe(errno)),
    }
}

/// Repeats a call that was interrupted or would have had to wait.
fn persist(mut call: impl FnMut() -> isize) -> Result<usize, Trouble> {
    const PAUSE_IN_MICROSECONDS: u32 = 1000;
    loop {
        if let Ok(result) = usize::try_from(call()) {
            return Ok(result);
        }
        match os::errno() {
            os::EINTR => {}
            os::EAGAIN => {
                os::usleep(PAUSE_IN_MICROSECONDS);
            }
            errno => return Err(trouble(errno)),
        }
    }
}

fn write_all(file: c_int, mut bytes: &[u8]) -> Result<(), Trouble> {
    while !bytes.is_empty() {
        // SAFETY: the pointer and the length are a slice's.
        let written = persist(|| unsafe { os::write(file, bytes.as_ptr().cast(), bytes.len()) })?;
        bytes = &bytes[written..];
    }
    Ok(())
}

/// Appends what one `read` gives, and says whether that was anything.
fn read_more(file: c_int, bytes: &mut Vec<u8>) -> Result<bool, Trouble> {
    if bytes.try_reserve(LEAST_READ).is_err() {
        return Err(Trouble::OutOfMemory);
    }
    let spare = bytes.spare_capacity_mut();
    // SAFETY: the pointer and the length are a slice's.
    let count = persist(|| unsafe { os::read(file, spare.as_mut_ptr().cast(), spare.len()) })?;
    // SAFETY: `read` has filled that many bytes.
    unsafe { bytes.set_len(bytes.len() + count) };
    Ok(count > 0)
}

/// Opens a file for `action`, and closes it again.
fn with_file(
    path: &str,
    flags: c_int,
    action: impl FnOnce(c_int) -> Result<(), Trouble>,
) -> Result<(), Trouble> {
    const EINVAL: c_int = 22;
    const ANYONE_MAY_READ_AND_WRITE: c_int = 0o666;
    let path = CString::new(path).map_err(|_| trouble(EINVAL))?;
    // SAFETY: the path is a C string.
    let open = || unsafe { os::open(path.as_ptr(), flags, ANYONE_MAY_READ_AND_WRITE) } as isize;
    let file = persist(open)? as c_int;
    let outcome = action(file);
    if os::close(file) == 0 { outcome } else { outcome.and(Err(trouble(os::errno()))) }
}
