//! Memory: whole pages from the kernel, and pieces of any size from the process's heap.

use core::ops::Range;
use core::ptr;

use windows_sys::Win32::System::Memory::{
    GetProcessHeap, HEAP_ZERO_MEMORY, HeapAlloc, HeapCompact, HeapFree, MEM_COMMIT, MEM_DECOMMIT,
    MEM_RESERVE, PAGE_READWRITE, VirtualAlloc, VirtualFree,
};
use windows_sys::Win32::System::SystemInformation::{GlobalMemoryStatusEx, MEMORYSTATUSEX};

/// Fresh zeroed pages, which take no room until they are touched.
pub fn map(size: usize) -> Option<usize> {
    // SAFETY: with no fixed address, the pages replace nothing.
    let start =
        unsafe { VirtualAlloc(ptr::null(), size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE) };
    (!start.is_null()).then_some(start as usize)
}

/// Gives pages back to the system, and says whether the system took them. Their addresses stay reserved,
/// for Windows releases only all that one call has mapped.
///
/// # Safety
///
/// The range is whole pages that came from [`map`], and nothing uses them any more.
pub unsafe fn unmap(range: Range<usize>) -> bool {
    // SAFETY: by the caller's promise. A size of 0 would mean the whole mapping.
    !range.is_empty()
        && unsafe { VirtualFree(range.start as *mut _, range.len(), MEM_DECOMMIT) } != 0
}

/// Windows has them only for programs with a special privilege.
pub fn prefer_huge_pages(_: Range<usize>) {}

/// Null if there is no room.
pub fn allocate(size: usize) -> *mut u8 {
    // SAFETY: any size may be asked for.
    unsafe { HeapAlloc(GetProcessHeap(), 0, size) }.cast()
}

pub fn allocate_zeroed(size: usize) -> *mut u8 {
    // SAFETY: any size may be asked for.
    unsafe { HeapAlloc(GetProcessHeap(), HEAP_ZERO_MEMORY, size) }.cast()
}

/// # Safety
///
/// As for [`free`].
#[cfg(standalone_runtime)]
pub unsafe fn reallocate(piece: *mut u8, size: usize) -> *mut u8 {
    use windows_sys::Win32::System::Memory::HeapReAlloc;
    // SAFETY: by the caller's promise.
    unsafe { HeapReAlloc(GetProcessHeap(), 0, piece.cast(), size) }.cast()
}

/// # Safety
///
/// The piece was allocated here, and nothing uses it any more.
pub unsafe fn free(piece: *mut u8) {
    // SAFETY: by the caller's promise.
    unsafe { HeapFree(GetProcessHeap(), 0, piece.cast()) };
}

/// Has the process's heap return to the system what has been freed.
pub fn give_back_freed() {
    // SAFETY: it touches only free memory.
    unsafe { HeapCompact(GetProcessHeap(), 0) };
}

/// The machine's memory.
pub fn usable_memory() -> usize {
    let mut status =
        MEMORYSTATUSEX { dwLength: size_of::<MEMORYSTATUSEX>() as u32, ..Default::default() };
    // SAFETY: it fills in the struct.
    match unsafe { GlobalMemoryStatusEx(&mut status) } {
        0 => usize::MAX,
        _ => status.ullTotalPhys as usize,
    }
}

/// Windows sets no limit on addresses.
pub fn mapping_limit() -> usize {
    usize::MAX
}
