//! What WebAssembly exports and imports. `playground/src/core.ts` is the other side.

use crate::runtime::host::Stream;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// To standard output if `stream` is 1, and to standard error if it is 2.
    fn write(stream: u32, bytes: *const u8, length: usize);
    fn reply(json: *const u8, length: usize);
    /// A trap follows.
    fn panicked(message: *const u8, length: usize);
}

/// Room for a request.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    Box::into_raw(vec![0_u8; length].into_boxed_slice()).cast()
}

/// Takes the request, and calls `reply` with its answer.
///
/// # Safety
///
/// The bytes come from `reserve`, with that length.
#[unsafe(no_mangle)]
unsafe extern "C" fn ask(request: *mut u8, length: usize) {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        // SAFETY: the pointer comes with its length.
        unsafe { panicked(message.as_ptr(), message.len()) };
    }));
    // SAFETY: by the caller's promise.
    let request = unsafe { Box::from_raw(std::ptr::slice_from_raw_parts_mut(request, length)) };
    let answer = super::answer(&request, &mut pass_on).to_string();
    // SAFETY: the pointer comes with its length.
    unsafe { reply(answer.as_ptr(), answer.len()) };
}

fn pass_on(stream: Stream, bytes: &[u8]) {
    let number = if stream == Stream::Output { 1 } else { 2 };
    // SAFETY: the pointer comes with its length.
    unsafe { write(number, bytes.as_ptr(), bytes.len()) };
}
