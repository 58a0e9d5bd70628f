//! The console, which takes and gives UTF-16. Bytes would be read in its code page, and ε would be lost.

use alloc::string::String;
use core::ptr;

use windows_sys::Win32::Foundation::{ERROR_OPERATION_ABORTED, HANDLE, NO_ERROR, SetLastError};
use windows_sys::Win32::System::Console::{
    CONSOLE_READCONSOLE_CONTROL, GetConsoleMode, ReadConsoleW, WriteConsoleW,
};

use super::errors::{latest_error, trouble};
use crate::runtime::host::Trouble;

/// The most units of UTF-16 in one call.
const UNITS: usize = 2048;
/// What ends the input, as Ctrl-D does on Unix.
const CTRL_Z: u16 = 26;
const HIGH_SURROGATES: core::ops::Range<u16> = 0xD800..0xDC00;

pub fn is_console(handle: HANDLE) -> bool {
    let mut mode = 0;
    // SAFETY: it fills in the number, or fails.
    unsafe { GetConsoleMode(handle, &mut mode) != 0 }
}

/// Writes the first characters of `bytes`, and gives their size. It allocates nothing, so it can also report
/// that memory has run out.
pub fn write(console: HANDLE, bytes: &[u8]) -> Result<usize, Trouble> {
    // No character has more units than bytes. One that this cuts in two is left for the next call.
    let Some(chunk) = bytes[..bytes.len().min(UNITS)].utf8_chunks().next() else { return Ok(0) };
    let (text, size) = match chunk.valid() {
        "" => ("\u{fffd}", chunk.invalid().len()),
        valid => (valid, valid.len()),
    };
    let mut units = [0; UNITS];
    let mut length = 0;
    for unit in text.encode_utf16() {
        units[length] = unit;
        length += 1;
    }
    write_units(console, &units[..length])?;
    Ok(size)
}

fn write_units(console: HANDLE, mut units: &[u16]) -> Result<(), Trouble> {
    while !units.is_empty() {
        let count = units.len() as u32;
        let mut written = 0;
        // SAFETY: the pointer and the count are a slice's.
        if unsafe { WriteConsoleW(console, units.as_ptr(), count, &mut written, ptr::null()) } == 0
        {
            return Err(trouble(latest_error()));
        }
        units = &units[written as usize..];
    }
    Ok(())
}

/// A line that is typed, or a part of a long one; at most 8 KB. It ends in `\n`, as on a Unix terminal.
/// It is empty at the end of the input.
pub fn read(console: HANDLE) -> Result<String, Trouble> {
    let mut units = [0; UNITS + 1];
    let mut length = read_units(console, &mut units[..UNITS])?;
    // Neither a surrogate pair nor a line end may be cut in two.
    if let [.., last] = units[..length]
        && (HIGH_SURROGATES.contains(&last) || last == u16::from(b'\r'))
        && length == UNITS
    {
        length += read_units(console, &mut units[UNITS..])?;
    }
    let typed = units[..length].split(|&unit| unit == CTRL_Z).next().unwrap_or_default();
    Ok(String::from_utf16_lossy(typed).replace("\r\n", "\n"))
}

fn read_units(console: HANDLE, room: &mut [u16]) -> Result<usize, Trouble> {
    // With this, Ctrl-Z needs no Enter after it.
    let control = CONSOLE_READCONSOLE_CONTROL {
        nLength: size_of::<CONSOLE_READCONSOLE_CONTROL>() as u32,
        dwCtrlWakeupMask: 1 << CTRL_Z,
        ..Default::default()
    };
    let wanted = room.len() as u32;
    let mut count = 0;
    loop {
        // SAFETY: the pointer and the length are a slice's.
        let is_done = unsafe {
            SetLastError(NO_ERROR);
            ReadConsoleW(console, room.as_mut_ptr().cast(), wanted, &mut count, &control) != 0
        };
        match latest_error() {
            // Ctrl-C is about to end the process, and must not pass for the end of the input.
            ERROR_OPERATION_ABORTED if count == 0 => {}
            _ if is_done => return Ok(count as usize),
            error => return Err(trouble(error)),
        }
    }
}
