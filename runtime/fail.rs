//! Run-time errors. Each flushes the output, says what happened and where, and ends the process.

use core::ffi::CStr;

use super::text::{Str, decimal};
use super::{Global, io, os};

pub const STATUS: i32 = 70;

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

pub(super) fn start(places: *const u8) {
    *PLACES.get() = places;
}

/// Allocates nothing, so that it also works when memory or stack has run out.
fn fail(place: usize, message: &[&[u8]]) -> ! {
    io::flush_before_failing();
    let say = |parts: &[&[u8]]| parts.iter().for_each(|part| io::write_error(part));
    let table = *PLACES.get();
    // SAFETY: the compiler made the table, and gave the program this offset into it.
    let text =
        |offset: u32| unsafe { CStr::from_ptr(table.add(offset as usize).cast()) }.to_bytes();
    // SAFETY: as above.
    let place =
        (place != NOWHERE).then(|| unsafe { table.add(place).cast::<Place>().read_unaligned() });
    if let Some(Place { file, line, column, .. }) = place {
        say(&[text(file), b":", &decimal(line.into()), b":", &decimal(column.into()), b": "]);
    }
    say(&[b"runtime error: "]);
    say(message);
    say(&[b"\n"]);
    if let Some(Place { line, source, indent, width, .. }) = place {
        let number = decimal(line.into());
        let repeat = |byte: u8, count: usize| {
            (0..count).step_by(64).for_each(|done| say(&[&[byte; 64][..64.min(count - done)]]))
        };
        say(&[&number, " │ ".as_bytes(), text(source), b"\n"]);
        repeat(b' ', number.len());
        say(&[" │ ".as_bytes()]);
        repeat(b' ', indent as usize);
        repeat(b'^', width as usize);
        say(&[b"\n"]);
    }
    os::_exit(STATUS)
}

pub(super) fn with_cause(what: &str, cause: &str) -> ! {
    fail(NOWHERE, &[what.as_bytes(), b": ", cause.as_bytes()])
}

#[cold]
pub fn stack_overflow() -> ! {
    fail(NOWHERE, &[b"stack overflow"])
}

#[cold]
pub fn out_of_memory() -> ! {
    fail(NOWHERE, &[b"out of memory"])
}

#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn let_panic(place: usize, message: Str) -> ! {
    fail(place, &[message.utf8().as_bytes()])
}

#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn let_overflow(place: usize) -> ! {
    fail(place, &[b"integer overflow"])
}

#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn let_division_by_zero(place: usize) -> ! {
    fail(place, &[b"division by zero"])
}

#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn let_bad_shift(place: usize, count: i64) -> ! {
    fail(place, &[b"shift count ", &decimal(count), b" is out of range"])
}

#[cold]
#[unsafe(no_mangle)]
pub extern "C" fn let_bad_index(place: usize, index: i64, length: i64) -> ! {
    fail(place, &[b"index ", &decimal(index), b" is out of bounds for length ", &decimal(length)])
}
