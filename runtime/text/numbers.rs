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
    let mut bytes = [0; 20];
    let start = bytes.len() - decimal_length(number);
    write_decimal(number, &mut bytes[start..]);
    Decimal { bytes, start }
}

fn decimal_length(number: i64) -> usize {
    let digits = number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1;
    usize::from(number < 0) + digits
}

/// `bytes` has just the length that the number needs.
#[inline(always)]
fn write_decimal(number: i64, bytes: &mut [u8]) {
    let mut rest = number.unsigned_abs();
    for byte in bytes.iter_mut().rev() {
        *byte = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    if number < 0 {
        bytes[0] = b'-';
    }
}

impl Write for Str {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        *self = self.append_utf8(text);
        Ok(())
    }
}

pub fn let_append_int(text: Str, number: i64) -> Str {
    if text.shift() == super::WIDE {
        let digits = decimal(number);
        // SAFETY: digits and a minus sign are ASCII.
        return text.append(Chars::Narrow(unsafe { str::from_utf8_unchecked(&digits) }));
    }
    let length = decimal_length(number);
    let (longer, end) = text.extended(length, false);
    // SAFETY: `extended` has made room for that many narrow characters.
    write_decimal(number, unsafe { core::slice::from_raw_parts_mut(end, length) });
    longer
}

/// Appends the shortest digits that read back as the same float.
pub fn let_append_float(mut text: Str, number: f64) -> Str {
    let _ = write!(text, "{number:?}");
    text
}

pub fn let_float_with_digits(number: f64, digits: usize) -> Str {
    /// No float has a digit other than zero further behind the point.
    const EXACT: usize = 1074;
    let mut text = Str::EMPTY;
    let _ = write!(text, "{number:.*}", digits.min(EXACT));
    match digits.checked_sub(EXACT) {
        Some(zeros) if number.is_finite() => {
            let_append(text, let_str_repeated(Str::new("0"), zeros)).0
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

pub fn let_str_to_int(text: Str) -> Parsed<i64> {
    parse(text)
}

pub fn let_str_to_float(text: Str) -> Parsed<f64> {
    parse(text)
}
