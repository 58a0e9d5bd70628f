//! Comparing and hashing strings, a word at a time.

use core::cmp::Ordering;
use core::slice;

use super::super::math;
use super::{Chars, Str};

/// A string's bytes.
struct Words<'a> {
    whole: &'a [u64],
    /// Those that are left over, filled up with zeros.
    rest: u64,
}

impl Str {
    #[inline(always)]
    fn words<'a>(self) -> Words<'a> {
        // SAFETY: it is the string's own size.
        unsafe { self.first_bytes(self.size()) }
    }

    /// # Safety
    ///
    /// The string has at least `size` bytes.
    #[inline(always)]
    unsafe fn first_bytes<'a>(self, size: usize) -> Words<'a> {
        let count = size / 8;
        let left_over = size % 8;
        let start = self.start().cast::<u64>();
        // SAFETY: the characters are aligned, and padded to a whole word.
        unsafe {
            let last = if left_over == 0 { 0 } else { u64::from_le(*start.add(count)) };
            let rest = last & ((1 << (8 * left_over)) - 1);
            Words { whole: slice::from_raw_parts(start, count), rest }
        }
    }

    /// The first eight characters of a narrow string, as a number that is ordered as they are.
    #[inline(always)]
    fn prefix(self) -> u64 {
        let words = self.words();
        words.whole.first().map_or(words.rest, |&word| u64::from_le(word)).swap_bytes()
    }
}

/// In a map `a` is the stored key, which is seldom in the cache. So the only tests that wait for it are
/// those of whether it differs, and the processor can guess those.
pub fn let_equal_strings(a: Str, b: Str) -> bool {
    if a.length != b.length {
        return false;
    }
    if b.shift() != 0 {
        return are_equal_and_wide(a, b);
    }
    // SAFETY: each has as many characters, and so at least as many bytes.
    let [ours, theirs] = [a, b].map(|text| unsafe { text.first_bytes(b.length) });
    a.shift() == 0
        && ours.rest == theirs.rest
        && ours.whole.iter().zip(theirs.whole).all(|(our, their)| our == their)
}

#[inline(never)]
fn are_equal_and_wide(a: Str, b: Str) -> bool {
    matches!((a.chars(), b.chars()), (Chars::Wide(a), Chars::Wide(b)) if a == b)
}

/// -1, 0 or 1, by code point.
pub fn let_compare_strings(a: Str, b: Str) -> i64 {
    if a.shift() == 0 && b.shift() == 0 && a.prefix() != b.prefix() {
        return a.prefix().cmp(&b.prefix()) as i64;
    }
    compare_whole(a, b) as i64
}

#[inline(never)]
fn compare_whole(a: Str, b: Str) -> Ordering {
    match (a.chars(), b.chars()) {
        (Chars::Narrow(a), Chars::Narrow(b)) => a.cmp(b),
        _ => a.iter().cmp(b.iter()),
    }
}

pub fn let_hash_string(mut hash: u64, text: Str) -> u64 {
    let words = text.words();
    for &word in words.whole {
        hash = math::mix(hash, word);
    }
    // The top byte of the rest is always free.
    math::mix(hash, words.rest ^ (text.length as u64).swap_bytes())
}
