//! The C library, as far as the runtime uses it. The constants are Linux's.

use core::ffi::{CStr, c_char, c_int, c_long, c_void};

pub const PAGE: usize = 4096;
pub const HUGE_PAGE: usize = 2 << 20;

pub const EINTR: c_int = 4;
pub const EAGAIN: c_int = 11;
pub const EPIPE: c_int = 32;
pub const SIGPIPE: c_int = 13;
pub const SIGXFSZ: c_int = 25;
pub const SIG_IGN: usize = 1;
pub const O_READ: c_int = 0;
/// `O_WRONLY | O_CREAT | O_TRUNC`
pub const O_REPLACE: c_int = 0o1101;

/// A `ucontext_t`, with room to spare for any processor's registers.
#[repr(C, align(16))]
pub struct Context {
    pub flags: usize,
    pub link: usize,
    /// A `stack_t`: start, flags and size.
    pub stack: [usize; 3],
    pub registers: [usize; 600],
}

impl Context {
    pub const EMPTY: Context = Context { flags: 0, link: 0, stack: [0; 3], registers: [0; 600] };
}

unsafe extern "C" {
    pub safe fn malloc(size: usize) -> *mut c_void;
    pub safe fn calloc(count: usize, size: usize) -> *mut c_void;
    pub fn free(memory: *mut c_void);
    pub fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    pub fn read(file: c_int, to: *mut c_void, count: usize) -> isize;
    pub fn write(file: c_int, from: *const c_void, count: usize) -> isize;
    pub fn getcontext(context: *mut Context) -> c_int;
    #[cfg(standalone_runtime)]
    pub fn mprotect(start: usize, size: usize, protection: c_int) -> c_int;
    pub fn signal(number: c_int, handler: usize) -> usize;
    pub safe fn malloc_trim(keep: usize) -> c_int;
    pub safe fn close(file: c_int) -> c_int;
    pub safe fn isatty(file: c_int) -> c_int;
    pub safe fn usleep(microseconds: u32) -> c_int;
    pub safe fn _exit(status: c_int) -> !;

    fn mmap(
        at: usize,
        size: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> isize;
    fn munmap(start: usize, size: usize) -> c_int;
    fn madvise(start: usize, size: usize, advice: c_int) -> c_int;
    fn getenv(name: *const c_char) -> *const c_char;
    fn getentropy(to: *mut c_void, count: usize) -> c_int;
    safe fn strerror(number: c_int) -> *const c_char;
    safe fn __errno_location() -> *mut c_int;
    safe fn sysconf(name: c_int) -> c_long;
    safe fn getrlimit(resource: c_int, limits: &mut [usize; 2]) -> c_int;
    safe fn clock_gettime(clock: c_int, time: &mut [i64; 2]) -> c_int;
}

/// Fresh zeroed memory, which takes no room until it is touched.
pub fn map(size: usize) -> Option<usize> {
    const READ_WRITE: c_int = 3;
    const PRIVATE_ANONYMOUS_UNRESERVED: c_int = 0x4022;
    // SAFETY: with no fixed address, the mapping replaces nothing.
    let start = unsafe { mmap(0, size, READ_WRITE, PRIVATE_ANONYMOUS_UNRESERVED, -1, 0) };
    (start != -1).then_some(start as usize)
}

/// Gives memory back to the system, and says whether the system took it.
///
/// # Safety
///
/// The range is whole pages that came from [`map`], and nothing uses them any more.
pub unsafe fn unmap(range: core::ops::Range<usize>) -> bool {
    // SAFETY: by the caller's promise.
    unsafe { munmap(range.start, range.len()) == 0 }
}

/// Asks for huge pages in a range that starts on a page: they save page faults and TLB misses.
pub fn prefer_huge_pages(start: usize, size: usize) {
    const MADV_HUGEPAGE: c_int = 14;
    // SAFETY: this advice changes no contents.
    unsafe { madvise(start, size, MADV_HUGEPAGE) };
}

pub fn physical_memory() -> usize {
    const SC_PAGESIZE: c_int = 30;
    const SC_PHYS_PAGES: c_int = 85;
    (sysconf(SC_PHYS_PAGES) as usize).saturating_mul(sysconf(SC_PAGESIZE) as usize)
}

/// How many bytes `ulimit -v` and `ulimit -d` allow a process to map.
pub fn mapping_limit() -> usize {
    const RLIMIT_DATA: c_int = 2;
    const RLIMIT_AS: c_int = 9;
    let limit_of = |resource: c_int| {
        let mut limits = [usize::MAX; 2];
        getrlimit(resource, &mut limits);
        limits[0]
    };
    limit_of(RLIMIT_DATA).min(limit_of(RLIMIT_AS))
}

pub fn monotonic_seconds() -> f64 {
    const CLOCK_MONOTONIC: c_int = 1;
    let mut time = [0; 2];
    clock_gettime(CLOCK_MONOTONIC, &mut time);
    time[0] as f64 + time[1] as f64 / 1e9
}

/// A word that differs from run to run: the system's, or the time if the system refuses.
pub fn entropy() -> u64 {
    let mut word = monotonic_seconds().to_bits();
    // SAFETY: the pointer and the length are the word's.
    unsafe { getentropy((&raw mut word).cast(), size_of::<u64>()) };
    word
}

pub fn variable(name: &CStr) -> Option<&'static [u8]> {
    // SAFETY: nothing in a Let program changes the environment, so its strings stay.
    unsafe { getenv(name.as_ptr()).as_ref().map(|value| CStr::from_ptr(value).to_bytes()) }
}

pub fn errno() -> c_int {
    // SAFETY: the C library gives each thread a valid `errno`.
    unsafe { *__errno_location() }
}

pub fn describe(errno: c_int) -> &'static str {
    // SAFETY: `strerror` gives a C string, and it is used before the next call.
    unsafe { CStr::from_ptr(strerror(errno)) }.to_str().unwrap_or("unknown error")
}
