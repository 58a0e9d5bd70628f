//! Input and output.
//!
//! Standard output is buffered. It is flushed when the buffer is full, at each line end on a
//! terminal, before the program waits for input or writes to standard error, and when it ends.

use core::ffi::c_int;

use super::alloc::ffi::CString;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::array::{self, Array};
use super::text::{Chars, Str};
use super::{Global, fail, os};

const BUFFER_SIZE: usize = 32 << 10;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

struct Output {
    bytes: [u8; BUFFER_SIZE],
    length: usize,
    is_terminal: bool,
}

struct Input {
    bytes: Vec<u8>,
    /// How many of the bytes the program has had.
    taken: usize,
    has_started: bool,
}

static OUTPUT: Global<Output> =
    Global::new(Output { bytes: [0; BUFFER_SIZE], length: 0, is_terminal: false });
static INPUT: Global<Input> =
    Global::new(Input { bytes: Vec::new(), taken: 0, has_started: false });
static ARGUMENTS: Global<Vec<String>> = Global::new(Vec::new());
static STARTED_AT: Global<f64> = Global::new(0.0);
/// Why the latest operation on a file failed, or 0.
static FILE_ERROR: Global<c_int> = Global::new(0);

pub(super) fn start(arguments: Vec<String>) {
    *ARGUMENTS.get() = arguments;
    *STARTED_AT.get() = os::monotonic_seconds();
    OUTPUT.get().is_terminal = os::isatty(1) == 1;
    for signal in [os::SIGPIPE, os::SIGXFSZ] {
        // SAFETY: with these ignored, `write` reports the trouble and the program can handle it.
        unsafe { os::signal(signal, os::SIG_IGN) };
    }
}

/// Puts `/dev/null` in the place of each standard stream that is closed, as Rust's library does for
/// the interpreter. Otherwise the first file that the program opens would take that place.
#[cfg(standalone_runtime)]
pub(super) fn open_standard_streams() {
    const O_READ_WRITE: c_int = 2;
    const LAST_STANDARD_STREAM: c_int = 2;
    loop {
        // SAFETY: the path is a C string. `open` takes the lowest number that is free.
        let file = unsafe { os::open(c"/dev/null".as_ptr(), O_READ_WRITE) };
        if !(0..=LAST_STANDARD_STREAM).contains(&file) {
            os::close(file);
            return;
        }
    }
}

/// Repeats a `read` or a `write` that was interrupted or would have had to wait.
fn persist(mut call: impl FnMut() -> isize) -> Result<usize, c_int> {
    loop {
        match usize::try_from(call()).map_err(|_| os::errno()) {
            Err(os::EINTR) => {}
            Err(os::EAGAIN) => _ = os::usleep(1000),
            outcome => return outcome,
        }
    }
}

fn write_all(file: c_int, mut bytes: &[u8]) -> Result<(), c_int> {
    while !bytes.is_empty() {
        // SAFETY: the pointer and the length are a slice's.
        let write = || unsafe { os::write(file, bytes.as_ptr().cast(), bytes.len()) };
        bytes = &bytes[persist(write)?..];
    }
    Ok(())
}

/// Appends what one `read` gives, and says whether that was anything.
fn read_more(file: c_int, bytes: &mut Vec<u8>) -> Result<bool, c_int> {
    if bytes.try_reserve(BUFFER_SIZE).is_err() {
        fail::out_of_memory();
    }
    let spare = bytes.spare_capacity_mut();
    // SAFETY: the pointer and the length are a slice's.
    let count = persist(|| unsafe { os::read(file, spare.as_mut_ptr().cast(), spare.len()) })?;
    // SAFETY: `read` has filled that many bytes.
    unsafe { bytes.set_len(bytes.len() + count) };
    Ok(count > 0)
}

fn write_out(bytes: &[u8]) {
    match write_all(1, bytes) {
        Ok(()) => {}
        // Nobody is reading any more, as after `| head`.
        Err(os::EPIPE) => os::_exit(0),
        Err(errno) => fail::with_cause("cannot write to standard output", os::describe(errno)),
    }
}

fn take_output() -> &'static [u8] {
    let output = OUTPUT.get();
    &output.bytes[..core::mem::take(&mut output.length)]
}

pub fn flush() {
    write_out(take_output());
}

/// There is already an error to report, so another one here is not.
pub(super) fn flush_before_failing() {
    let _ = write_all(1, take_output());
}

/// If standard error fails, there is nowhere left to say so.
pub(super) fn write_error(bytes: &[u8]) {
    let _ = write_all(2, bytes);
}

fn put(bytes: &[u8]) {
    if OUTPUT.get().length + bytes.len() > BUFFER_SIZE {
        flush();
        if bytes.len() > BUFFER_SIZE {
            return write_out(bytes);
        }
    }
    let output = OUTPUT.get();
    output.bytes[output.length..][..bytes.len()].copy_from_slice(bytes);
    output.length += bytes.len();
    if output.is_terminal && bytes.contains(&b'\n') {
        flush();
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn let_write(text: Str) {
    match text.chars() {
        Chars::Narrow(text) => put(text.as_bytes()),
        Chars::Wide(chars) => chars.iter().for_each(|c| put(c.encode_utf8(&mut [0; 4]).as_bytes())),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn let_write_line(text: Str) {
    let_write(text);
    put(b"\n");
}

#[unsafe(no_mangle)]
pub extern "C" fn let_write_error(text: Str) {
    flush();
    write_error(text.utf8().as_bytes());
}

#[unsafe(no_mangle)]
pub extern "C" fn let_exit(status: i64) -> ! {
    flush();
    os::_exit(c_int::from(status as u8))
}

fn decode(bytes: &[u8]) -> Str {
    Str::new(&String::from_utf8_lossy(bytes))
}

impl Input {
    fn rest(&self) -> &[u8] {
        &self.bytes[self.taken..]
    }

    /// Reads more of standard input, and says whether there was any.
    fn refill(&mut self) -> bool {
        flush();
        self.bytes.drain(..core::mem::take(&mut self.taken));
        let outcome = read_more(0, &mut self.bytes);
        outcome.unwrap_or_else(|errno| {
            fail::with_cause("cannot read standard input", os::describe(errno))
        })
    }

    fn started(&mut self) -> &mut Self {
        if !core::mem::replace(&mut self.has_started, true) {
            while self.bytes.len() < BYTE_ORDER_MARK.len()
                && BYTE_ORDER_MARK.starts_with(&self.bytes)
                && self.refill()
            {}
            self.taken =
                if self.bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        }
        self
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn let_has_input() -> bool {
    let input = INPUT.get().started();
    !input.rest().is_empty() || input.refill()
}

/// The next line, without its `\n` or `\r\n`.
#[unsafe(no_mangle)]
pub extern "C" fn let_take_line() -> Str {
    let input = INPUT.get().started();
    let mut searched = 0;
    let length = loop {
        if let Some(at) = input.rest()[searched..].iter().position(|&byte| byte == b'\n') {
            break searched + at + 1;
        }
        searched = input.rest().len();
        if !input.refill() {
            break searched;
        }
    };
    input.taken += length;
    let line = &input.bytes[input.taken - length..input.taken];
    decode(line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line))
}

#[unsafe(no_mangle)]
pub extern "C" fn let_read_all() -> Str {
    let input = INPUT.get().started();
    while input.refill() {}
    decode(&core::mem::take(&mut input.bytes))
}

#[unsafe(no_mangle)]
pub extern "C" fn let_args() -> *mut Array {
    array::of_strings(ARGUMENTS.get().iter().map(|argument| Str::new(argument)))
}

#[unsafe(no_mangle)]
pub extern "C" fn let_clock() -> f64 {
    os::monotonic_seconds() - *STARTED_AT.get()
}

/// Opens a file for `action`. An error is the system's number for its cause.
fn with_file(
    path: &str,
    flags: c_int,
    action: impl FnOnce(c_int) -> Result<(), c_int>,
) -> Result<(), c_int> {
    const EINVAL: c_int = 22;
    let path = CString::new(path).map_err(|_| EINVAL)?;
    // SAFETY: the path is a C string.
    let file = persist(|| unsafe { os::open(path.as_ptr(), flags, 0o666) } as isize)? as c_int;
    let outcome = action(file);
    if os::close(file) == 0 { outcome } else { outcome.and(Err(os::errno())) }
}

fn read_file(path: &str, bytes: &mut Vec<u8>) -> Result<(), c_int> {
    with_file(path, os::O_READ, |file| {
        while read_more(file, bytes)? {}
        Ok(())
    })
}

/// A file that the runtime reads for itself.
pub(super) fn read_text(path: &str) -> Option<String> {
    let mut bytes = Vec::new();
    read_file(path, &mut bytes).ok()?;
    String::from_utf8(bytes).ok()
}

#[unsafe(no_mangle)]
pub extern "C" fn let_load(path: Str) -> Str {
    let mut bytes = Vec::new();
    *FILE_ERROR.get() = read_file(&path.utf8(), &mut bytes).err().unwrap_or(0);
    decode(bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes))
}

#[unsafe(no_mangle)]
pub extern "C" fn let_save(path: Str, text: Str) {
    // The file may be standard output itself.
    flush();
    let write = |file: c_int| write_all(file, text.utf8().as_bytes());
    let outcome = match &*path.utf8() {
        // Opening one of these anew would empty the file that it is redirected to.
        "/dev/stdout" | "/dev/fd/1" => write(1),
        "/dev/stderr" | "/dev/fd/2" => write(2),
        path => with_file(path, os::O_REPLACE, write),
    };
    *FILE_ERROR.get() = outcome.err().unwrap_or(0);
}

/// Why the latest `let_load` or `let_save` failed; empty if it did not.
#[unsafe(no_mangle)]
pub extern "C" fn let_file_error() -> Str {
    Str::new(match *FILE_ERROR.get() {
        0 => "",
        errno => os::describe(errno),
    })
}
