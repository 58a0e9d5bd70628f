//! Strings.
//!
//! A string is a buffer and a length, and stands for that many of the buffer's first characters.
//! A buffer holds a byte a character if they are all ASCII and four otherwise, so indexing takes
//! constant time. Characters are only ever added to a buffer: appending to the string that reaches
//! its end happens in place, unseen by the shorter strings that share it, so a loop of `+=` is
//! linear.
//!
//! A wide string always has a character outside ASCII, so equal strings have equal bytes.

pub mod methods;
pub mod numbers;

use core::cmp::Ordering;
use core::{ptr, slice};

pub use self::numbers::decimal;
use super::alloc::borrow::Cow;
use super::{fail, heap, math};

/// The header of a buffer. Its characters follow it, padded to a whole number of words.
#[repr(C)]
pub struct Buffer {
    /// How many characters it holds, and how many more would fit.
    pub filled: usize,
    pub room: u32,
    /// A character takes `1 << shift` bytes.
    pub shift: u32,
}

const WIDE: u32 = 2;

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Str {
    pub buffer: *mut Buffer,
    pub length: usize,
}

#[derive(Clone, Copy)]
pub enum Chars<'a> {
    Narrow(&'a str),
    Wide(&'a [char]),
}

static EMPTY: Buffer = Buffer { filled: 0, room: 0, shift: 0 };

/// The bytes of a buffer that holds a literal. It has no room, so nothing ever writes to it.
#[cfg(not(standalone_runtime))]
pub fn literal(text: &str) -> Vec<u8> {
    let (filled, shift) = (text.chars().count(), if text.is_ascii() { 0 } else { WIDE });
    let mut bytes = [&filled.to_ne_bytes()[..], &0u32.to_ne_bytes(), &shift.to_ne_bytes()].concat();
    match shift {
        WIDE => bytes.extend(text.chars().flat_map(|c| u32::from(c).to_ne_bytes())),
        _ => bytes.extend(text.as_bytes()),
    }
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    bytes
}

impl Str {
    pub const EMPTY: Str = Str { buffer: (&raw const EMPTY).cast_mut(), length: 0 };

    pub fn new(text: &str) -> Str {
        Str::EMPTY.append_utf8(text)
    }

    fn shift(self) -> u32 {
        // SAFETY: a string's buffer is live.
        unsafe { (*self.buffer).shift }
    }

    fn start(self) -> *mut u8 {
        self.buffer.wrapping_add(1).cast()
    }

    fn size(self) -> usize {
        self.length << self.shift()
    }

    /// The characters. The buffer lives while anything points into it.
    pub fn chars<'a>(self) -> Chars<'a> {
        // SAFETY: the buffer holds at least `length` characters, which never change.
        unsafe {
            match self.shift() {
                WIDE => Chars::Wide(slice::from_raw_parts(self.start().cast(), self.length)),
                _ => Chars::Narrow(str::from_utf8_unchecked(slice::from_raw_parts(
                    self.start(),
                    self.length,
                ))),
            }
        }
    }

    pub fn at(self, index: usize) -> char {
        match self.chars() {
            Chars::Narrow(text) => char::from(text.as_bytes()[index]),
            Chars::Wide(chars) => chars[index],
        }
    }

    fn iter(self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator {
        (0..self.length).map(move |index| self.at(index))
    }

    pub fn utf8<'a>(self) -> Cow<'a, str> {
        match self.chars() {
            Chars::Narrow(text) => text.into(),
            Chars::Wide(chars) => chars.iter().copied().collect(),
        }
    }

    /// The bytes in words, the last of them filled up with zeros.
    #[inline(always)]
    fn words(self) -> (&'static [u64], u64) {
        let (whole, odd) = (self.size() / 8, self.size() % 8);
        let start = self.start().cast::<u64>();
        // SAFETY: the characters are aligned, and padded to a whole word.
        unsafe {
            let last = if odd == 0 { 0 } else { u64::from_le(*start.add(whole)) << (64 - 8 * odd) };
            (slice::from_raw_parts(start, whole), last)
        }
    }

    /// This string and `more` further characters, which the caller writes at the given address.
    #[inline(always)]
    fn extended(self, more: usize, is_wide: bool) -> (Str, *mut u8) {
        let mut buffer = self.buffer;
        // SAFETY: the buffer is live, and is written only if it has room, which a literal's has not.
        unsafe {
            let Buffer { filled, room, shift } = *buffer;
            if filled == self.length && more <= room as usize && (shift == WIDE || !is_wide) {
                ((*buffer).filled, (*buffer).room) = (filled + more, room - more as u32);
            } else {
                buffer = self.moved(more, if is_wide { WIDE } else { shift });
            }
            let string = Str { buffer, length: self.length + more };
            (string, string.start().add(self.length << (*buffer).shift))
        }
    }

    /// A new buffer with this string's characters, and `more` after them that count as filled.
    #[inline(always)]
    fn moved(self, more: usize, shift: u32) -> *mut Buffer {
        const OVERHEAD: usize = size_of::<Buffer>() + 1;
        let filled = self.length.saturating_add(more);
        if filled > super::array::MAX_LENGTH {
            fail::out_of_memory();
        }
        // What has been appended to is likely to be again. A first piece gets no more than it needs.
        let wanted = (filled + self.length / 2).max(15);
        let cell = heap::allocate_text(OVERHEAD + (wanted << shift));
        let room = u32::try_from(((cell.size - OVERHEAD) >> shift) - filled).unwrap_or(u32::MAX);
        let moved = Str { buffer: cell.start.cast(), length: self.length };
        // SAFETY: the cell has room for the header and the characters.
        unsafe {
            moved.buffer.write(Buffer { filled, room, shift });
            copy(self.chars(), moved.start(), shift);
        }
        moved.buffer
    }

    #[inline(always)]
    fn append(self, chars: Chars) -> Str {
        let (count, is_wide) = match chars {
            Chars::Narrow(text) => (text.len(), false),
            Chars::Wide(chars) => (chars.len(), !chars.iter().all(char::is_ascii)),
        };
        if count == 0 {
            return self;
        }
        let (string, end) = self.extended(count, is_wide);
        // SAFETY: `extended` made room for that many characters, wide ones if need be.
        unsafe { copy(chars, end, string.shift()) };
        string
    }

    fn append_utf8(self, text: &str) -> Str {
        if text.is_ascii() {
            return self.append(Chars::Narrow(text));
        }
        let (string, end) = self.extended(text.chars().count(), true);
        for (index, c) in text.chars().enumerate() {
            // SAFETY: `extended` made room for that many wide characters.
            unsafe { end.cast::<char>().add(index).write(c) };
        }
        string
    }
}

/// # Safety
///
/// `to` has room for the characters at `1 << shift` bytes each, and narrow room only for ASCII.
#[inline(always)]
unsafe fn copy(chars: Chars, to: *mut u8, shift: u32) {
    // SAFETY: by the caller's promise.
    unsafe {
        match (chars, shift) {
            (Chars::Narrow(text), WIDE) => text
                .bytes()
                .enumerate()
                .for_each(|(i, byte)| to.cast::<char>().add(i).write(byte.into())),
            (Chars::Narrow(text), _) => copy_bytes(text.as_bytes(), to),
            (Chars::Wide(chars), WIDE) => {
                ptr::copy_nonoverlapping(chars.as_ptr(), to.cast(), chars.len())
            }
            (Chars::Wide(chars), _) => {
                chars.iter().enumerate().for_each(|(i, &c)| to.add(i).write(c as u8))
            }
        }
    }
}

/// Most pieces are a few bytes, which is less than it costs to call `memcpy`.
///
/// # Safety
///
/// `to` has room for the bytes.
#[inline(always)]
unsafe fn copy_bytes(bytes: &[u8], to: *mut u8) {
    let (from, count) = (bytes.as_ptr(), bytes.len());
    // SAFETY: each access is within `count` bytes of its start; the pieces may overlap each other.
    unsafe {
        match count {
            0 => {}
            1..=4 => [0, count / 2, (count - 1) / 2, count - 1]
                .into_iter()
                .for_each(|at| *to.add(at) = *from.add(at)),
            5..=8 => [0, count - 4]
                .into_iter()
                .for_each(|at| ptr::copy_nonoverlapping(from.add(at), to.add(at), 4)),
            _ => ptr::copy_nonoverlapping(from, to, count),
        }
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn let_append(a: Str, b: Str) -> Str {
    if a.length == 0 { b } else { a.append(b.chars()) }
}

#[unsafe(no_mangle)]
pub extern "C" fn let_append_char(a: Str, c: u32) -> Str {
    match char::from_u32(c).unwrap_or_default() {
        c if c.is_ascii() => a.append(Chars::Narrow(c.encode_utf8(&mut [0; 4]))),
        c => a.append(Chars::Wide(&[c])),
    }
}

/// Appends `text` between quotes, with the escapes that it would be written with.
#[unsafe(no_mangle)]
pub extern "C" fn let_append_quoted(a: Str, text: Str, quote: u32) -> Str {
    let escaped = |a: Str, c: char| {
        let letter = match c {
            '\n' => 'n',
            '\r' => 'r',
            '\t' => 't',
            '\0' => '0',
            _ if c == '\\' || u32::from(c) == quote => c,
            _ => return let_append_char(a, c.into()),
        };
        let_append_char(let_append_char(a, '\\'.into()), letter.into())
    };
    let_append_char(text.iter().fold(let_append_char(a, quote), escaped), quote)
}

#[unsafe(no_mangle)]
pub extern "C" fn let_equal_strings(a: Str, b: Str) -> bool {
    if a.length != b.length || a.shift() != b.shift() {
        return false;
    }
    let ((a, a_last), (b, b_last)) = (a.words(), b.words());
    a_last == b_last && a.iter().zip(b).all(|(a, b)| a == b)
}

/// -1, 0 or 1, by code point.
#[unsafe(no_mangle)]
pub extern "C" fn let_compare_strings(a: Str, b: Str) -> i64 {
    let order: Ordering = match (a.chars(), b.chars()) {
        (Chars::Narrow(a), Chars::Narrow(b)) => a.cmp(b),
        _ => a.iter().cmp(b.iter()),
    };
    order as i64
}

#[unsafe(no_mangle)]
pub extern "C" fn let_hash_string(hash: u64, text: Str) -> u64 {
    let (words, last) = text.words();
    math::mix(
        words.iter().fold(hash, |hash, &word| math::mix(hash, word)),
        last ^ text.length as u64,
    )
}
