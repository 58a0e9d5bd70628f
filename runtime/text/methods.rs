//! The methods of `str` and `char`. Rust's own decide the edge cases.

use core::hint::black_box;

use super::super::array::{self, Array};
use super::super::fail;
use super::{Chars, Str};

/// Runs `action` on a string as UTF-8. That may allocate while it holds only pieces of the text, so
/// the string is kept in the collector's sight until it is done.
fn with_utf8<T>(text: Str, action: impl FnOnce(&str) -> T) -> T {
    let result = action(&text.utf8());
    black_box(text);
    result
}

/// The characters `from..to`, which are within the string.
pub fn let_str_part(text: Str, from: usize, to: usize) -> Str {
    match text.chars() {
        _ if to - from == text.length => text,
        Chars::Narrow(text) => Str::of_ascii(&text[from..to]),
        Chars::Wide(chars) => Str::EMPTY.append(Chars::Wide(&chars[from..to])),
    }
}

/// Whether `part` stands in `text` at this position, which may be out of bounds.
pub fn let_str_has_at(text: Str, part: Str, at: i64) -> bool {
    if at < 0 || at as u64 + part.length as u64 > text.length as u64 {
        return false;
    }
    let at = at as usize;
    match (text.chars(), part.chars()) {
        (Chars::Narrow(text), Chars::Narrow(part)) => {
            text.as_bytes()[at..].starts_with(part.as_bytes())
        }
        _ => part.iter().enumerate().all(|(index, c)| text.at(at + index) == c),
    }
}

/// The position of the first `part` in `text`, or -1.
pub fn let_str_position(text: Str, part: Str) -> i64 {
    const SHORT: usize = 16;
    let found = match text.chars() {
        Chars::Narrow(text) if text.len() > SHORT => text.find(&*part.utf8()),
        // Trying each position would be quadratic, where Rust's search is linear.
        Chars::Wide(_) if part.length > SHORT => {
            with_utf8(text, |text| Some(text[..text.find(&*part.utf8())?].chars().count()))
        }
        _ => (0..=text.length).find(|&at| let_str_has_at(text, part, at as i64)),
    };
    found.map_or(-1, |at| at as i64)
}

pub fn let_str_trim(text: Str) -> Str {
    let from = text.iter().position(|c| !c.is_whitespace()).unwrap_or(0);
    let to = text.iter().rposition(|c| !c.is_whitespace()).map_or(0, |last| last + 1);
    let_str_part(text, from, to)
}

pub fn let_str_to_upper(text: Str) -> Str {
    Str::new(&text.utf8().to_uppercase())
}

pub fn let_str_to_lower(text: Str) -> Str {
    Str::new(&text.utf8().to_lowercase())
}

pub fn let_str_split(text: Str, separator: Str) -> *mut Array {
    if separator.length == 0 {
        return array::of_strings((0..text.length).map(|at| let_str_part(text, at, at + 1)));
    }
    if separator.length == 1 {
        // Rust finds a character far sooner than it prepares to find a string.
        let separator = separator.at(0);
        return with_utf8(text, |text| array::of_strings(text.split(separator).map(Str::new)));
    }
    with_utf8(text, |text| {
        with_utf8(separator, |separator| array::of_strings(text.split(separator).map(Str::new)))
    })
}

pub fn let_str_words(text: Str) -> *mut Array {
    with_utf8(text, |text| array::of_strings(text.split_whitespace().map(Str::new)))
}

pub fn let_str_lines(text: Str) -> *mut Array {
    with_utf8(text, |text| array::of_strings(text.lines().map(Str::new)))
}

pub fn let_str_replace(text: Str, old: Str, new: Str) -> Str {
    let replace = |text: &str, old: &str| {
        let mut pieces = text.split(old);
        let mut result = Str::new(pieces.next().unwrap_or_default());
        for piece in pieces {
            result = result.append(new.chars()).append_utf8(piece);
        }
        result
    };
    with_utf8(text, |text| with_utf8(old, |old| replace(text, old)))
}

pub fn let_str_repeated(text: Str, count: usize) -> Str {
    let length = text.length.checked_mul(count).unwrap_or_else(|| fail::out_of_memory());
    if length == 0 {
        return Str::EMPTY;
    }
    let (result, start) = Str::EMPTY.extended(length, text.shift() == super::WIDE);
    for index in 0..count {
        // SAFETY: `extended` made room for `count` copies, of the text's own width.
        unsafe { super::copy(text.chars(), start.add(index * text.size()), text.shift()) };
    }
    result
}

macro_rules! character_tests {
    ($($ours:ident = $test:ident;)*) => {$(
        pub fn $ours(c: u32) -> bool {
            char::from_u32(c).is_some_and(char::$test)
        }
    )*};
}

character_tests! {
    let_char_is_alpha = is_alphabetic;
    let_char_is_space = is_whitespace;
    let_char_is_upper = is_uppercase;
    let_char_is_lower = is_lowercase;
}

pub fn let_char_to_upper(c: u32) -> u32 {
    char::from_u32(c).and_then(|c| only_one(c.to_uppercase())).unwrap_or(c)
}

pub fn let_char_to_lower(c: u32) -> u32 {
    char::from_u32(c).and_then(|c| only_one(c.to_lowercase())).unwrap_or(c)
}

/// Unicode may change one character into several, as `ß` into `SS`.
fn only_one(mut changed: impl ExactSizeIterator<Item = char>) -> Option<u32> {
    if changed.len() == 1 { changed.next().map(u32::from) } else { None }
}
