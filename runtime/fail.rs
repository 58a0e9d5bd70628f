//! Run-time errors. Each flushes the output, says what happened and where, and ends the program.

use core::ffi::CStr;

use super::text::{Str, decimal};
use super::{Global, end, io};

pub const STATUS: u8 = 70;

/// An entry in a program's table of places. A place is the offset of its entry in that table, and
/// the two texts are offsets of C strings in it.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Place {
    pub file: u32,
    pub line: u32,
    pub column: u32,
    pub source: u32,
    /// The width on screen of the source before the place, and of the place itself.
    pub indent: u32,
    pub width: u32,
}

/// The place of errors that have none. No entry has this offset.
pub const NOWHERE: usize = 0;

static PLACES: Global<*const u8> = Global::new(core::ptr::null());
static HAS_FAILED: Global<bool> = Global::new(false);

pub(super) fn start(places: *const u8) {
    *PLACES.get() = places;
    *HAS_FAILED.get() = false;
}

/// Whether the program has ended in a run-time error. The status alone may also come from `exit`.
#[cfg(not(standalone_runtime))]
pub(super) fn has_failed() -> bool {
    *HAS_FAILED.get()
}

fn fail(place: usize, message: &[&[u8]]) -> ! {
    report(place, message);
    end(STATUS)
}

/// Says what has happened without allocating, so that it also works when memory or stack has run out.
fn report(place: usize, message: &[&[u8]]) {
    *HAS_FAILED.get() = true;
    io::flush_before_failing();
    let place = look_up(place);
    if let Some(Place { file, line, column, .. }) = place {
        say(&[text_at(file), b":", &decimal(line.into()), b":", &decimal(column.into()), b": "]);
    }
    say(&[b"runtime error: "]);
    say(message);
    say(&[b"\n"]);
    if let Some(place) = place {
        show_source(place);
    }
}

fn look_up(place: usize) -> Option<Place> {
    if place == NOWHERE {
        return None;
    }
    // SAFETY: the compiler made the table, and gave the program this offset into it.
    Some(unsafe { PLACES.get().add(place).cast::<Place>().read_unaligned() })
}

fn text_at(offset: u32) -> &'static [u8] {
    // SAFETY: the offset comes from an entry of the table.
    unsafe { CStr::from_ptr(PLACES.get().add(offset as usize).cast()) }.to_bytes()
}

/// The line of a place, with carets under it.
fn show_source(place: Place) {
    const MARGIN: &[u8] = " │ ".as_bytes();
    let number = decimal(place.line.into());
    say(&[&number, MARGIN, text_at(place.source), b"\n"]);
    say_repeated(b' ', number.len());
    say(&[MARGIN]);
    say_repeated(b' ', place.indent as usize);
    say_repeated(b'^', place.width as usize);
    say(&[b"\n"]);
}

fn say(parts: &[&[u8]]) {
    for part in parts {
        io::write_error(part);
    }
}

fn say_repeated(byte: u8, count: usize) {
    let run = [byte; 64];
    for done in (0..count).step_by(run.len()) {
        io::write_error(&run[..run.len().min(count - done)]);
    }
}

pub(super) fn with_cause(what: &str, cause: &str) -> ! {
    fail(NOWHERE, &[what.as_bytes(), b": ", cause.as_bytes()])
}

#[cold]
pub fn stack_overflow() -> ! {
    fail(NOWHERE, &[b"stack overflow"])
}

/// This is found in a handler of exceptions, which cannot unwind. So the whole process ends.
#[cfg(all(windows, not(standalone_runtime)))]
pub(super) fn stack_cannot_grow() -> ! {
    report(NOWHERE, &[b"stack overflow"]);
    super::os::exit(STATUS)
}

#[cold]
pub(super) fn interrupted() -> ! {
    fail(NOWHERE, &[b"interrupted"])
}

#[cold]
pub fn out_of_memory() -> ! {
    fail(NOWHERE, &[b"out of memory"])
}

#[cold]
pub fn let_panic(place: usize, message: Str) -> ! {
    fail(place, &[message.utf8().as_bytes()])
}

#[cold]
#[unsafe(no_mangle)]
pub extern "C-unwind" fn let_overflow(place: usize) -> ! {
    fail(place, &[b"integer overflow"])
}

#[cold]
#[unsafe(no_mangle)]
pub extern "C-unwind" fn let_division_by_zero(place: usize) -> ! {
    fail(place, &[b"division by zero"])
}

#[cold]
#[unsafe(no_mangle)]
pub extern "C-unwind" fn let_bad_shift(place: usize, count: i64) -> ! {
    fail(place, &[b"shift count ", &decimal(count), b" is out of range"])
}

#[cold]
#[unsafe(no_mangle)]
pub extern "C-unwind" fn let_bad_index(place: usize, index: i64, length: i64) -> ! {
    fail(place, &[b"index ", &decimal(index), b" is out of bounds for length ", &decimal(length)])
}
