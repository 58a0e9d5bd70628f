//! The process: its environment, its clock and its end.

use alloc::vec::Vec;
use core::ffi::CStr;
use core::ptr;

use windows_sys::Win32::System::Environment::GetEnvironmentVariableA;
use windows_sys::Win32::System::Performance::{QueryPerformanceCounter, QueryPerformanceFrequency};
use windows_sys::Win32::System::Threading::{
    GetCurrentProcess, GetCurrentProcessId, TerminateProcess,
};

use crate::runtime::math::mix;

/// The runtime's variables are numbers, so their code page does not matter.
pub fn variable(name: &CStr) -> Option<Vec<u8>> {
    let name = name.as_ptr().cast();
    // SAFETY: the name is a C string. With no room, this gives the size that is needed.
    let size = unsafe { GetEnvironmentVariableA(name, ptr::null_mut(), 0) };
    if size == 0 {
        return None;
    }
    let mut value = alloc::vec![0; size as usize];
    // SAFETY: the vector has that size.
    let length = unsafe { GetEnvironmentVariableA(name, value.as_mut_ptr(), size) };
    value.truncate(length as usize);
    Some(value)
}

pub fn monotonic_seconds() -> f64 {
    let mut ticks = 0;
    let mut ticks_in_a_second = 1;
    // SAFETY: each fills in a number.
    unsafe {
        QueryPerformanceCounter(&mut ticks);
        QueryPerformanceFrequency(&mut ticks_in_a_second);
    }
    ticks as f64 / ticks_in_a_second as f64
}

/// A word that differs from run to run: no two runs have both the same time and the same process.
pub fn entropy() -> u64 {
    // SAFETY: it only gives a number.
    let process = unsafe { GetCurrentProcessId() };
    mix(mix(0, monotonic_seconds().to_bits()), process.into())
}

/// Here a write fails without a signal anyway.
pub fn ignore_signals_of_writing() {}

/// Ends the process at once. `ExitProcess` would wait for the heap's lock, which a thread may have held when
/// its stack overflowed.
pub fn exit(status: u8) -> ! {
    loop {
        // SAFETY: no code runs after it.
        unsafe { TerminateProcess(GetCurrentProcess(), status.into()) };
    }
}
