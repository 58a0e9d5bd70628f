//! Why a call has failed. The usual causes get the words that they have on Unix, in any language of
//! Windows, so that a program prints the same everywhere.

use alloc::string::String;
use alloc::vec::Vec;
use core::ptr;

use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::System::Diagnostics::Debug::{
    FORMAT_MESSAGE_FROM_SYSTEM, FORMAT_MESSAGE_IGNORE_INSERTS, FormatMessageW,
};

use crate::runtime::Global;
use crate::runtime::host::Trouble;

pub const IS_A_FOLDER: Trouble = Trouble::Other("Is a directory");

/// Each is worded once, and kept.
static OTHER_CAUSES: Global<Vec<(WIN32_ERROR, &str)>> = Global::new(Vec::new());

pub fn latest_error() -> WIN32_ERROR {
    // SAFETY: it only gives a number.
    unsafe { GetLastError() }
}

pub fn trouble(error: WIN32_ERROR) -> Trouble {
    Trouble::Other(match error {
        ERROR_BROKEN_PIPE | ERROR_NO_DATA | ERROR_PIPE_NOT_CONNECTED => return Trouble::BrokenPipe,
        ERROR_FILE_NOT_FOUND | ERROR_PATH_NOT_FOUND | ERROR_INVALID_DRIVE => {
            "No such file or directory"
        }
        ERROR_ACCESS_DENIED => "Permission denied",
        ERROR_DISK_FULL | ERROR_HANDLE_DISK_FULL => "No space left on device",
        ERROR_WRITE_PROTECT => "Read-only file system",
        ERROR_FILENAME_EXCED_RANGE => "File name too long",
        ERROR_INVALID_NAME | ERROR_INVALID_PARAMETER => "Invalid argument",
        _ => other_cause(error),
    })
}

fn other_cause(error: WIN32_ERROR) -> &'static str {
    let known = OTHER_CAUSES.get();
    if let Some(&(_, words)) = known.iter().find(|&&(number, _)| number == error) {
        return words;
    }
    let words = words_of_windows(error).leak().trim_end_matches(['.', ' ', '\r', '\n']);
    let words = if words.is_empty() { "unknown error" } else { words };
    known.push((error, words));
    words
}

fn words_of_windows(error: WIN32_ERROR) -> String {
    const USERS_LANGUAGE: u32 = 0;
    const ROOM: u32 = 512;
    let flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS;
    let mut units = [0; ROOM as usize];
    // SAFETY: the array has that much room.
    let length = unsafe {
        FormatMessageW(
            flags,
            ptr::null(),
            error,
            USERS_LANGUAGE,
            units.as_mut_ptr(),
            ROOM,
            ptr::null(),
        )
    };
    String::from_utf16_lossy(&units[..length as usize])
}
