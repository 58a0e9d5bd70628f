//! Input and output.
//!
//! Standard output is buffered. It is flushed when the buffer is full, at each line end on a
//! terminal, before the program waits for input or writes to standard error, and when it ends.

use alloc::string::String;
use alloc::vec::Vec;

use super::array::{self, Array};
use super::host::{Stream, Trouble};
use super::text::{Chars, Str};
use super::{Global, end, fail, host, os};

const BUFFER_SIZE: usize = 32 << 10;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

struct Output {
    bytes: [u8; BUFFER_SIZE],
    length: usize,
    flushes_each_line: bool,
}

struct Input {
    bytes: Vec<u8>,
    /// How many of the bytes the program has had.
    taken: usize,
    has_started: bool,
}

static OUTPUT: Global<Output> =
    Global::new(Output { bytes: [0; BUFFER_SIZE], length: 0, flushes_each_line: false });
static INPUT: Global<Input> = Global::new(Input::UNREAD);
static ARGUMENTS: Global<Vec<String>> = Global::new(Vec::new());
static STARTED_AT: Global<f64> = Global::new(0.0);
/// Why the latest operation on a file failed, if it did.
static FILE_TROUBLE: Global<Option<Trouble>> = Global::new(None);

pub(super) fn start(arguments: Vec<String>) {
    *ARGUMENTS.get() = arguments;
    *STARTED_AT.get() = os::monotonic_seconds();
    *INPUT.get() = Input::UNREAD;
    *FILE_TROUBLE.get() = None;
    OUTPUT.get().length = 0;
    OUTPUT.get().flushes_each_line = host().is_interactive();
}

fn write_out(bytes: &[u8]) {
    match host().write(Stream::Output, bytes) {
        Ok(()) => {}
        Err(Trouble::BrokenPipe) => end(0),
        Err(trouble) => fail::with_cause("cannot write to standard output", trouble.cause()),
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
    let _ = host().write(Stream::Output, take_output());
}

/// If standard error fails, there is nowhere left to say so.
pub(super) fn write_error(bytes: &[u8]) {
    let _ = host().write(Stream::Error, bytes);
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
    if output.flushes_each_line && bytes.contains(&b'\n') {
        flush();
    }
}

pub fn let_write(text: Str) {
    put_text(text);
    // A browser stops a program from outside, and then nothing could flush the rest of a line.
    if cfg!(target_family = "wasm") {
        flush();
    }
}

fn put_text(text: Str) {
    match text.chars() {
        Chars::Narrow(text) => put(text.as_bytes()),
        Chars::Wide(chars) => {
            for c in chars {
                put(c.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
    }
}

pub fn let_write_line(text: Str) {
    put_text(text);
    put(b"\n");
}

pub fn let_write_error(text: Str) {
    flush();
    write_error(text.utf8().as_bytes());
}

pub fn let_poll() {
    if host().is_interrupted() {
        fail::interrupted();
    }
}

pub fn let_exit(status: i64) -> ! {
    flush();
    end(status as u8)
}

fn decode(bytes: &[u8]) -> Str {
    Str::new(&String::from_utf8_lossy(bytes))
}

impl Input {
    const UNREAD: Input = Input { bytes: Vec::new(), taken: 0, has_started: false };

    fn rest(&self) -> &[u8] {
        &self.bytes[self.taken..]
    }

    /// Reads more of standard input, and says whether there was any.
    fn refill(&mut self) -> bool {
        flush();
        self.bytes.drain(..self.taken);
        self.taken = 0;
        match host().read(&mut self.bytes) {
            Ok(has_more) => has_more,
            Err(Trouble::OutOfMemory) => fail::out_of_memory(),
            Err(trouble) => fail::with_cause("cannot read standard input", trouble.cause()),
        }
    }

    /// Reads no further than it takes to tell whether there is a mark.
    fn skip_byte_order_mark(&mut self) {
        while self.bytes.len() < BYTE_ORDER_MARK.len() && BYTE_ORDER_MARK.starts_with(&self.bytes) {
            if !self.refill() {
                break;
            }
        }
        if self.bytes.starts_with(BYTE_ORDER_MARK) {
            self.taken = BYTE_ORDER_MARK.len();
        }
    }

    /// The length of the next line with its `\n`, which is read if need be.
    fn next_line_length(&mut self) -> usize {
        let mut searched = 0;
        loop {
            if let Some(at) = self.rest()[searched..].iter().position(|&byte| byte == b'\n') {
                return searched + at + 1;
            }
            searched = self.rest().len();
            if !self.refill() {
                return searched;
            }
        }
    }
}

fn input() -> &'static mut Input {
    let input = INPUT.get();
    if !input.has_started {
        input.has_started = true;
        input.skip_byte_order_mark();
    }
    input
}

pub fn let_has_input() -> bool {
    let input = input();
    !input.rest().is_empty() || input.refill()
}

/// The next line, without its `\n` or `\r\n`.
pub fn let_take_line() -> Str {
    let input = input();
    let length = input.next_line_length();
    input.taken += length;
    let line = &input.bytes[input.taken - length..input.taken];
    decode(line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line))
}

pub fn let_read_all() -> Str {
    let input = input();
    while input.refill() {}
    decode(&core::mem::take(&mut input.bytes))
}

pub fn let_args() -> *mut Array {
    array::of_strings(ARGUMENTS.get().iter().map(|argument| Str::new(argument)))
}

pub fn let_clock() -> f64 {
    os::monotonic_seconds() - *STARTED_AT.get()
}

pub fn let_load(path: Str) -> Str {
    let mut bytes = Vec::new();
    let trouble = host().load(&path.utf8(), &mut bytes).err();
    if trouble == Some(Trouble::OutOfMemory) {
        fail::out_of_memory();
    }
    *FILE_TROUBLE.get() = trouble;
    decode(bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes))
}

pub fn let_save(path: Str, text: Str) {
    // The file may be standard output itself.
    flush();
    *FILE_TROUBLE.get() = host().save(&path.utf8(), text.utf8().as_bytes()).err();
}

/// Why the latest `let_load` or `let_save` failed; empty if it did not.
pub fn let_file_error() -> Str {
    Str::new(FILE_TROUBLE.get().map_or("", Trouble::cause))
}
