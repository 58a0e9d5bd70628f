//! Numbers to text and back.

use core::fmt::{self, Write};
use core::ops::Deref;

use super::methods::let_str_repeated;
use super::{Chars, Str, let_append};

/// An integer's digits, with its sign.
pub struct Decimal {
    bytes: [u8; 20],
    start: usize,
}

impl Deref for Decimal {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[self.start..]
    }
}

pub fn decimal(number: i64) -> Decimal {
    let (mut bytes, mut start) = ([b'-'; 20], 20);
    let mut rest = number.unsigned_abs();
    while rest > 0 || start == bytes.len() {
        start -= 1;
        bytes[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    Decimal { bytes, start: start - usize::from(number < 0) }
}

impl Write for Str {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        *self = self.append_utf8(text);
        Ok(())
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn let_append_int(text: Str, number: i64) -> Str {
    let digits = decimal(number);
    // SAFETY: digits and a minus sign are ASCII.
    text.append(Chars::Narrow(unsafe { str::from_utf8_unchecked(&digits) }))
}

/// Appends the shortest digits that read back as the same float.
#[unsafe(no_mangle)]
pub extern "C" fn let_append_float(mut text: Str, number: f64) -> Str {
    let _ = write!(text, "{number:?}");
    text
}

#[unsafe(no_mangle)]
pub extern "C" fn let_float_with_digits(number: f64, digits: usize) -> Str {
    /// No float has a digit other than zero further behind the point.
    const EXACT: usize = 1074;
    let mut text = Str::EMPTY;
    let _ = write!(text, "{number:.*}", digits.min(EXACT));
    match digits.checked_sub(EXACT) {
        Some(zeros) if number.is_finite() => {
            let_append(text, let_str_repeated(Str::new("0"), zeros))
        }
        _ => text,
    }
}

/// Whether there was a number, as 0 or 1, and the number.
#[repr(C)]
pub struct Parsed<T>(pub i64, pub T);

fn parse<T: core::str::FromStr + Default>(text: Str) -> Parsed<T> {
    let Chars::Narrow(text) = text.chars() else { return Parsed(0, T::default()) };
    text.parse().map_or(Parsed(0, T::default()), |number| Parsed(1, number))
}

#[unsafe(no_mangle)]
pub extern "C" fn let_str_to_int(text: Str) -> Parsed<i64> {
    parse(text)
}

#[unsafe(no_mangle)]
pub extern "C" fn let_str_to_float(text: Str) -> Parsed<f64> {
    parse(text)
}
