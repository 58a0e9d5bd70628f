//! Recursion as deep as the input is nested.

const LEAST_ROOM: usize = 256 << 10;
const NEW_PIECE: usize = 8 << 20;

/// Runs one level of a recursion, on a new piece of stack if this one is nearly used up.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(LEAST_ROOM, NEW_PIECE, level)
}
