//! Files and the standard streams. Bytes pass unchanged, unless they are for the console.

use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ptr;

use windows_sys::Win32::Foundation::{
    CloseHandle, ERROR_INVALID_HANDLE, ERROR_INVALID_NAME, GENERIC_READ, GENERIC_WRITE, HANDLE,
    INVALID_HANDLE_VALUE,
};
use windows_sys::Win32::Storage::FileSystem::{
    CreateFileW, FILE_ATTRIBUTE_DIRECTORY, FILE_ATTRIBUTE_NORMAL, FILE_CREATION_DISPOSITION,
    FILE_SHARE_DELETE, FILE_SHARE_READ, FILE_SHARE_WRITE, FILE_TYPE_DISK, GetFileAttributesW,
    GetFileType, INVALID_FILE_ATTRIBUTES, OPEN_ALWAYS, OPEN_EXISTING, ReadFile, SetEndOfFile,
    WriteFile,
};
use windows_sys::Win32::System::Console::{
    GetStdHandle, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE,
};

use super::console;
use super::errors::{IS_A_FOLDER, latest_error, trouble};
use crate::runtime::host::Trouble;
use crate::runtime::os::Standard;

/// A count is 32 bits, and a network drive refuses far less than that.
const LARGEST_TRANSFER: usize = 16 << 20;

pub struct File {
    handle: HANDLE,
    is_standard: bool,
}

impl File {
    pub fn standard(stream: Standard) -> File {
        let number = match stream {
            Standard::Input => STD_INPUT_HANDLE,
            Standard::Output => STD_OUTPUT_HANDLE,
            Standard::Error => STD_ERROR_HANDLE,
        };
        // SAFETY: it only gives a handle.
        File { handle: unsafe { GetStdHandle(number) }, is_standard: true }
    }

    /// Opens a file for reading.
    pub fn open(path: &str) -> Result<File, Trouble> {
        if path == "/dev/stdin" {
            return Ok(File::standard(Standard::Input));
        }
        File::with_access(path, GENERIC_READ, OPEN_EXISTING)
    }

    /// Opens a file for writing, and makes it empty.
    pub fn create(path: &str) -> Result<File, Trouble> {
        // `CREATE_ALWAYS` would refuse a hidden file.
        let file = File::with_access(path, GENERIC_WRITE, OPEN_ALWAYS)?;
        // SAFETY: the handle was just opened.
        if unsafe { GetFileType(file.handle) == FILE_TYPE_DISK && SetEndOfFile(file.handle) == 0 } {
            let error = latest_error();
            return file.close().and(Err(trouble(error)));
        }
        Ok(file)
    }

    fn with_access(
        path: &str,
        access: u32,
        if_missing: FILE_CREATION_DISPOSITION,
    ) -> Result<File, Trouble> {
        let path = wide_path(if path == "/dev/null" { "NUL" } else { path })?;
        let sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
        let attributes = FILE_ATTRIBUTE_NORMAL;
        // SAFETY: the path ends in a zero.
        let handle = unsafe {
            CreateFileW(
                path.as_ptr(),
                access,
                sharing,
                ptr::null(),
                if_missing,
                attributes,
                ptr::null_mut(),
            )
        };
        if handle != INVALID_HANDLE_VALUE {
            return Ok(File { handle, is_standard: false });
        }
        let error = latest_error();
        Err(if is_folder(&path) { IS_A_FOLDER } else { trouble(error) })
    }

    /// Fills the start of `room`, which is 8 KB or more, and gives the number of bytes: 0 at the end of the file.
    pub fn read(&self, room: &mut [MaybeUninit<u8>]) -> Result<usize, Trouble> {
        if self.is_terminal() {
            let typed = console::read(self.handle)?;
            room[..typed.len()].write_copy_of_slice(typed.as_bytes());
            return Ok(typed.len());
        }
        let wanted = room.len().min(LARGEST_TRANSFER) as u32;
        let start = room.as_mut_ptr().cast();
        let mut count = 0;
        // SAFETY: the slice has that many bytes.
        if unsafe { ReadFile(self.handle, start, wanted, &mut count, ptr::null_mut()) } != 0 {
            return Ok(count as usize);
        }
        match self.latest_trouble() {
            // This is how a pipe ends.
            None | Some(Trouble::BrokenPipe) => Ok(0),
            Some(other) => Err(other),
        }
    }

    /// Writes the start of `bytes`, and gives the number of bytes.
    pub fn write(&self, bytes: &[u8]) -> Result<usize, Trouble> {
        if self.is_terminal() {
            return console::write(self.handle, bytes);
        }
        let wanted = bytes.len().min(LARGEST_TRANSFER) as u32;
        let mut count = 0;
        // SAFETY: the slice has that many bytes.
        if unsafe { WriteFile(self.handle, bytes.as_ptr(), wanted, &mut count, ptr::null_mut()) }
            != 0
        {
            return Ok(count as usize);
        }
        self.latest_trouble().map_or(Ok(bytes.len()), Err)
    }

    /// None if this is a standard stream that the process was started without: that is taken for `NUL`.
    fn latest_trouble(&self) -> Option<Trouble> {
        match latest_error() {
            ERROR_INVALID_HANDLE if self.is_standard => None,
            error => Some(trouble(error)),
        }
    }

    pub fn close(self) -> Result<(), Trouble> {
        // SAFETY: the handle is this value's, which is given up.
        let is_done = self.is_standard || unsafe { CloseHandle(self.handle) } != 0;
        if is_done { Ok(()) } else { Err(trouble(latest_error())) }
    }

    pub fn is_terminal(&self) -> bool {
        console::is_console(self.handle)
    }
}

/// In UTF-16, with a zero at its end.
fn wide_path(path: &str) -> Result<Vec<u16>, Trouble> {
    if path.contains('\0') {
        return Err(trouble(ERROR_INVALID_NAME));
    }
    Ok(path.encode_utf16().chain([0]).collect())
}

fn is_folder(path: &[u16]) -> bool {
    // SAFETY: the path ends in a zero.
    let attributes = unsafe { GetFileAttributesW(path.as_ptr()) };
    attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_DIRECTORY != 0
}
