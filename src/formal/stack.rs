//! Recursion as deep as the input is nested.

/// Runs one level of a recursion, on a new piece of stack if this one is nearly used up.
#[cfg(not(target_family = "wasm"))]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    const LEAST_ROOM: usize = 256 << 10;
    const NEW_PIECE: usize = 8 << 20;
    stacker::maybe_grow(LEAST_ROOM, NEW_PIECE, level)
}

/// A browser has one stack, and throws an exception at its end.
#[cfg(target_family = "wasm")]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    level()
}
