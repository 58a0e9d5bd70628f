//! The environment variables that the heap reads.

use core::ffi::CStr;

use super::super::{fail, os};

/// A number, which may end in K, M or G. `example` goes into the error if it is anything else.
pub fn number(name: &CStr, example: &str) -> Option<usize> {
    let text = os::variable(name).filter(|text| !text.is_empty())?;
    let (digits, unit) =
        text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let shift = match unit.to_ascii_uppercase()[..] {
        [] => Some(0),
        [unit] | [unit, b'B'] | [unit, b'I', b'B'] => {
            b"BKMGT".iter().position(|&known| known == unit).map(|power| 10 * power)
        }
        _ => None,
    };
    let Some(shift) = shift.filter(|_| !digits.is_empty()) else {
        fail::with_cause(name.to_str().unwrap_or_default(), &["expected ", example].concat())
    };
    let mut number: u64 = 0;
    for digit in digits {
        number = number.saturating_mul(10).saturating_add(u64::from(digit - b'0'));
    }
    Some(usize::try_from(number.saturating_mul(1 << shift)).unwrap_or(usize::MAX))
}
