//! Memory: whole pages from the kernel, and pieces of any size from the C library.

use core::ops::Range;
use core::ptr;

/// Fresh zeroed pages, which take no room until they are touched.
pub fn map(size: usize) -> Option<usize> {
    let protection = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
    // Without this, Linux refuses a mapping that it could not fill at once.
    #[cfg(target_os = "linux")]
    let flags = flags | libc::MAP_NORESERVE;
    // SAFETY: with no fixed address, the mapping replaces nothing.
    let start = unsafe { libc::mmap(ptr::null_mut(), size, protection, flags, -1, 0) };
    (start != libc::MAP_FAILED).then_some(start as usize)
}

/// Gives pages back to the system, and says whether the system took them.
///
/// # Safety
///
/// The range is whole pages that came from [`map`], and nothing uses them any more.
pub unsafe fn unmap(range: Range<usize>) -> bool {
    // SAFETY: by the caller's promise.
    unsafe { libc::munmap(range.start as *mut _, range.len()) == 0 }
}

/// Asks for huge pages in a range that starts on a page: they save page faults and TLB misses.
#[cfg(target_os = "linux")]
pub fn prefer_huge_pages(range: Range<usize>) {
    // SAFETY: this advice changes no contents.
    unsafe { libc::madvise(range.start as *mut _, range.len(), libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
pub fn prefer_huge_pages(_: Range<usize>) {}

/// Null if there is no room.
pub fn allocate(size: usize) -> *mut u8 {
    // SAFETY: any size may be asked for.
    unsafe { libc::malloc(size) }.cast()
}

pub fn allocate_zeroed(size: usize) -> *mut u8 {
    // SAFETY: any size may be asked for.
    unsafe { libc::calloc(size, 1) }.cast()
}

/// # Safety
///
/// As for [`free`].
#[cfg(standalone_runtime)]
pub unsafe fn reallocate(piece: *mut u8, size: usize) -> *mut u8 {
    // SAFETY: by the caller's promise.
    unsafe { libc::realloc(piece.cast(), size) }.cast()
}

/// # Safety
///
/// The piece was allocated here, and nothing uses it any more.
pub unsafe fn free(piece: *mut u8) {
    // SAFETY: by the caller's promise.
    unsafe { libc::free(piece.cast()) }
}

/// Has the C library return to the system what has been freed. Only glibc waits to be asked.
pub fn give_back_freed() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it touches only free memory.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// The machine's memory, or the container's if that is less.
pub fn usable_memory() -> usize {
    // SAFETY: it only gives a number.
    let setting = |name| unsafe { libc::sysconf(name) } as usize;
    let physical = setting(libc::_SC_PHYS_PAGES).saturating_mul(setting(libc::_SC_PAGESIZE));
    #[cfg(target_os = "linux")]
    if let Some(limit) = super::container::limit_of_this_process() {
        return physical.min(limit);
    }
    physical
}

/// How many bytes `ulimit -v` and `ulimit -d` allow a process to map.
pub fn mapping_limit() -> usize {
    let limit_of = |resource| {
        let none = libc::RLIM_INFINITY;
        let mut limits = libc::rlimit { rlim_cur: none, rlim_max: none };
        // SAFETY: it fills in the struct.
        unsafe { libc::getrlimit(resource, &mut limits) };
        limits.rlim_cur as usize
    };
    limit_of(libc::RLIMIT_DATA).min(limit_of(libc::RLIMIT_AS))
}
