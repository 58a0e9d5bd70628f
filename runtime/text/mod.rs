//! Strings.
//!
//! A string is a buffer and a length, and stands for that many of the buffer's first characters.
//! A buffer holds a byte a character if they are all ASCII and four otherwise, so indexing takes
//! constant time. Characters are only ever added to a buffer: appending to the string that reaches
//! its end happens in place, unseen by the shorter strings that share it, so a loop of `+=` is
//! linear.
//!
//! A wide string always has a character outside ASCII, so equal strings have equal bytes.

pub mod comparing;
pub mod methods;
pub mod numbers;

use alloc::borrow::Cow;
use core::{ptr, slice};

pub use self::numbers::decimal;
use super::array::size_of_row;
use super::heap::{self, WORD};

/// The header of a buffer. Its characters follow it, padded to a whole number of words.
#[repr(C, align(8))]
pub struct Buffer {
    /// How many characters it holds, and how many more would fit.
    pub filled: usize,
    pub room: u32,
    /// A character takes `1 << shift` bytes.
    pub shift: u32,
}

const WIDE: u32 = 2;

/// What is appended to gets room for at least so many characters. It doubles up to the second number, and
/// from there grows by half.
const LEAST_CAPACITY: usize = 15;
const LONGEST_DOUBLED: usize = 256;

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

/// A buffer with one character.
#[repr(C)]
struct Single {
    header: Buffer,
    bytes: [u8; 8],
}

/// The strings of one ASCII character, which so need no allocation.
static SINGLES: [Single; 128] = {
    const HEADER: Buffer = Buffer { filled: 1, room: 0, shift: 0 };
    let mut singles = [const { Single { header: HEADER, bytes: [0; 8] } }; 128];
    let mut code = 0;
    while code < singles.len() {
        singles[code].bytes[0] = code as u8;
        code += 1;
    }
    singles
};

/// The bytes of a buffer that holds a literal. It has no room, so nothing ever writes to it.
#[cfg(not(standalone_runtime))]
pub fn literal(text: &str) -> Vec<u8> {
    let filled = text.chars().count();
    let room = 0u32;
    let shift = if text.is_ascii() { 0 } else { WIDE };
    let mut bytes = [&filled.to_ne_bytes()[..], &room.to_ne_bytes(), &shift.to_ne_bytes()].concat();
    bytes.resize(size_of::<Buffer>(), 0);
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
        if text.is_ascii() { Str::of_ascii(text) } else { Str::EMPTY.append_utf8(text) }
    }

    /// A string that is given no more memory than it needs.
    #[inline(always)]
    fn of_ascii(text: &str) -> Str {
        match *text.as_bytes() {
            [] => Str::EMPTY,
            [code] => Str::single(code),
            ref bytes => {
                let string = Str { buffer: new_buffer(bytes.len(), 0, 0), length: bytes.len() };
                // SAFETY: the buffer was made for that many narrow characters.
                unsafe { copy_bytes(bytes, string.start()) };
                string
            }
        }
    }

    fn single(code: u8) -> Str {
        let single = &raw const SINGLES[usize::from(code) % SINGLES.len()];
        Str { buffer: single.cast_mut().cast(), length: 1 }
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

    /// If the buffer is narrow, ends with this string and has room, takes `more` further characters of it.
    #[inline(always)]
    fn extend_in_place(self, more: usize) -> bool {
        // SAFETY: the buffer is live, and is written only if it has room, which a literal's has not.
        unsafe {
            let Buffer { filled, room, shift } = *self.buffer;
            let is_possible = filled == self.length && more <= room as usize && shift == 0;
            if is_possible {
                (*self.buffer).filled = filled + more;
                (*self.buffer).room = room - more as u32;
            }
            is_possible
        }
    }

    /// This string and `more` further characters, at least one, which the caller writes at the given address.
    #[inline(always)]
    fn extended(self, more: usize, is_wide: bool) -> (Str, *mut u8) {
        let mut buffer = self.buffer;
        // SAFETY: the buffer is live, and is written only if it has room, which a literal's has not.
        unsafe {
            let Buffer { filled, room, shift } = *buffer;
            if filled == self.length && more <= room as usize && (shift == WIDE || !is_wide) {
                (*buffer).filled = filled + more;
                (*buffer).room = room - more as u32;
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
        let filled = self.length.saturating_add(more);
        // What has been appended to is likely to be again.
        let growth = if self.length <= LONGEST_DOUBLED { self.length } else { self.length / 2 };
        let room = growth.max(LEAST_CAPACITY.saturating_sub(filled));
        let moved = Str { buffer: new_buffer(filled, room, shift), length: self.length };
        // SAFETY: the buffer has room for the characters, and both buffers are padded to a whole word.
        unsafe {
            if (1..=WORD).contains(&self.length) && shift == 0 {
                *moved.start().cast::<u64>() = *self.start().cast();
            } else {
                copy(self.chars(), moved.start(), shift);
            }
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

/// A buffer with at least so much room. The caller writes the characters that count as filled.
#[inline(always)]
fn new_buffer(filled: usize, room: usize, shift: u32) -> *mut Buffer {
    // The spare byte keeps a pointer just past the last character inside the cell.
    const OVERHEAD: usize = size_of::<Buffer>() + 1;
    let cell = heap::allocate_text(OVERHEAD + size_of_row(filled.saturating_add(room), 1 << shift));
    let room = u32::try_from(((cell.size - OVERHEAD) >> shift) - filled).unwrap_or(u32::MAX);
    let buffer = cell.start.cast::<Buffer>();
    // SAFETY: the cell has room for the header.
    unsafe { buffer.write(Buffer { filled, room, shift }) };
    buffer
}

/// # Safety
///
/// `to` has room for the characters at `1 << shift` bytes each, and narrow room only for ASCII.
#[inline(always)]
unsafe fn copy(chars: Chars, to: *mut u8, shift: u32) {
    // SAFETY: by the caller's promise.
    unsafe {
        match (chars, shift) {
            (Chars::Narrow(text), WIDE) => {
                for (index, byte) in text.bytes().enumerate() {
                    to.cast::<char>().add(index).write(byte.into());
                }
            }
            (Chars::Narrow(text), _) => copy_bytes(text.as_bytes(), to),
            (Chars::Wide(chars), WIDE) => {
                ptr::copy_nonoverlapping(chars.as_ptr(), to.cast(), chars.len())
            }
            (Chars::Wide(chars), _) => {
                for (index, &c) in chars.iter().enumerate() {
                    to.add(index).write(c as u8);
                }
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
    let from = bytes.as_ptr();
    let count = bytes.len();
    // SAFETY: each access is within `count` bytes of its start; the pieces may overlap each other.
    unsafe {
        let copy_both_ends = |size: usize| {
            ptr::copy_nonoverlapping(from, to, size);
            ptr::copy_nonoverlapping(from.add(count - size), to.add(count - size), size);
        };
        match count {
            0 => {}
            1..=3 => {
                for at in [0, count / 2, count - 1] {
                    *to.add(at) = *from.add(at);
                }
            }
            4..=8 => copy_both_ends(4),
            9..=16 => copy_both_ends(8),
            17..=32 => copy_both_ends(16),
            _ => ptr::copy_nonoverlapping(from, to, count),
        }
    }
}

/// A string whose length the caller can tell from the arguments, so that native code need not be told.
pub struct Joined(pub Str);

#[inline(always)]
pub fn let_append(a: Str, b: Str) -> Joined {
    Joined(append(a, b))
}

/// Native code has the first case of this inline.
#[inline(always)]
pub fn let_append_char(a: Str, c: u32) -> Joined {
    Joined(append_char(a, c))
}

#[inline(always)]
fn append(a: Str, b: Str) -> Str {
    if a.length == 0 {
        return b;
    }
    if !(1..=WORD).contains(&b.length) || a.shift() != 0 || b.shift() != 0 {
        return append_any(a, b);
    }
    if !a.extend_in_place(b.length) {
        return append_word_to_copy(a, b);
    }
    // SAFETY: both are narrow, and the room has just been taken.
    unsafe { append_word(a, b) }
}

// These two stand apart so that the usual case needs no stack frame.

#[inline(never)]
fn append_any(a: Str, b: Str) -> Str {
    a.append(b.chars())
}

#[inline(never)]
fn append_word_to_copy(a: Str, b: Str) -> Str {
    // SAFETY: both are narrow, and the copy has room for `b`.
    unsafe { append_word(Str { buffer: a.moved(b.length, 0), ..a }, b) }
}

/// Writes whole, aligned words. A short string is often hashed or compared next, and a processor is slow
/// to load a word that has just been stored in parts.
///
/// # Safety
///
/// Both strings are narrow, `b` has from 1 to `WORD` characters, and `a`'s buffer counts them as filled.
#[inline(always)]
unsafe fn append_word(a: Str, b: Str) -> Str {
    let length = a.length + b.length;
    let used_bits = 8 * (a.length % WORD);
    let words = a.start().cast::<u64>();
    // SAFETY: the characters of each buffer are padded to a whole word.
    unsafe {
        let piece = u64::from_le(*b.start().cast());
        let first = words.add(a.length / WORD);
        let kept = u64::from_le(*first) & ((1 << used_bits) - 1);
        // If the piece fits in one word, this is that word, and is overwritten at once.
        *words.add((length - 1) / WORD) = (piece >> 1 >> (63 - used_bits)).to_le();
        *first = (kept | piece << used_bits).to_le();
    }
    Str { length, ..a }
}

#[inline]
fn append_char(a: Str, c: u32) -> Str {
    if c < 128 && a.extend_in_place(1) {
        // SAFETY: the buffer had room for one more.
        unsafe { a.start().add(a.length).write(c as u8) };
        return Str { length: a.length + 1, ..a };
    }
    if c < 128 && a.length == 0 {
        return Str::single(c as u8);
    }
    append_any_char(a, c)
}

#[inline(never)]
fn append_any_char(a: Str, c: u32) -> Str {
    match char::from_u32(c).unwrap_or_default() {
        c if c.is_ascii() => a.append(Chars::Narrow(c.encode_utf8(&mut [0; 4]))),
        c => a.append(Chars::Wide(&[c])),
    }
}

/// Appends `text` between quotes, with the escapes that it would be written with.
pub fn let_append_quoted(a: Str, text: Str, quote: u32) -> Str {
    let escaped = |a: Str, c: char| {
        let letter = match c {
            '\n' => 'n',
            '\r' => 'r',
            '\t' => 't',
            '\0' => '0',
            _ if c == '\\' || u32::from(c) == quote => c,
            _ => return append_char(a, c.into()),
        };
        append_char(append_char(a, '\\'.into()), letter.into())
    };
    let mut result = append_char(a, quote);
    for c in text.iter() {
        result = escaped(result, c);
    }
    append_char(result, quote)
}
