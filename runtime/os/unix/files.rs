//! Files and the standard streams.

use alloc::ffi::CString;
use core::ffi::{CStr, c_int, c_uint};
use core::mem::MaybeUninit;

use crate::runtime::host::Trouble;
use crate::runtime::os::Standard;

pub struct File {
    descriptor: c_int,
}

impl File {
    pub fn standard(stream: Standard) -> File {
        let descriptor = match stream {
            Standard::Input => libc::STDIN_FILENO,
            Standard::Output => libc::STDOUT_FILENO,
            Standard::Error => libc::STDERR_FILENO,
        };
        File { descriptor }
    }

    /// Opens a file for reading.
    pub fn open(path: &str) -> Result<File, Trouble> {
        File::with_flags(path, libc::O_RDONLY)
    }

    /// Opens a file for writing, and makes it empty.
    pub fn create(path: &str) -> Result<File, Trouble> {
        File::with_flags(path, libc::O_WRONLY | libc::O_CREAT | libc::O_TRUNC)
    }

    fn with_flags(path: &str, flags: c_int) -> Result<File, Trouble> {
        const ANYONE_MAY_READ_AND_WRITE: c_uint = 0o666;
        let path = CString::new(path).map_err(|_| trouble(libc::EINVAL))?;
        // SAFETY: the path is a C string.
        let open = || unsafe { libc::open(path.as_ptr(), flags, ANYONE_MAY_READ_AND_WRITE) };
        Ok(File { descriptor: persist(|| open() as isize)? as c_int })
    }

    /// Fills the start of `room`, and gives the number of bytes: 0 at the end of the file.
    pub fn read(&self, room: &mut [MaybeUninit<u8>]) -> Result<usize, Trouble> {
        let count = room.len().min(LARGEST_TRANSFER);
        // SAFETY: the slice has that many bytes.
        persist(|| unsafe { libc::read(self.descriptor, room.as_mut_ptr().cast(), count) })
    }

    /// Writes the start of `bytes`, and gives the number of bytes.
    pub fn write(&self, bytes: &[u8]) -> Result<usize, Trouble> {
        let count = bytes.len().min(LARGEST_TRANSFER);
        // SAFETY: the slice has that many bytes.
        persist(|| unsafe { libc::write(self.descriptor, bytes.as_ptr().cast(), count) })
    }

    pub fn close(self) -> Result<(), Trouble> {
        // SAFETY: the descriptor is this value's, which is given up.
        let status = unsafe { libc::close(self.descriptor) };
        if status == 0 { Ok(()) } else { Err(trouble(errno::errno().0)) }
    }

    pub fn is_terminal(&self) -> bool {
        // SAFETY: any number may be asked about.
        unsafe { libc::isatty(self.descriptor) == 1 }
    }
}

/// macOS refuses to read or write 2 GB at once.
const LARGEST_TRANSFER: usize = 1 << 30;

/// Repeats a call that was interrupted or would have had to wait.
fn persist(mut call: impl FnMut() -> isize) -> Result<usize, Trouble> {
    const PAUSE_IN_MICROSECONDS: u32 = 1000;
    loop {
        if let Ok(result) = usize::try_from(call()) {
            return Ok(result);
        }
        match errno::errno().0 {
            libc::EINTR => {}
            libc::EAGAIN => {
                // SAFETY: it only waits.
                unsafe { libc::usleep(PAUSE_IN_MICROSECONDS) };
            }
            number => return Err(trouble(number)),
        }
    }
}

fn trouble(number: c_int) -> Trouble {
    if number == libc::EPIPE {
        return Trouble::BrokenPipe;
    }
    // SAFETY: `strerror` gives a C string, which is a constant for each number that the system uses.
    let words = unsafe { CStr::from_ptr(libc::strerror(number)) };
    Trouble::Other(words.to_str().unwrap_or("unknown error"))
}
