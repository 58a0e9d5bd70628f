//! Functions on floats.
//!
//! Both engines reach libm through these names. LLVM does not know them, so it cannot fold or
//! rewrite a call into something that differs in the last bit.

unsafe extern "C" {
    safe fn floor(x: f64) -> f64;
    safe fn ceil(x: f64) -> f64;
    safe fn exp(x: f64) -> f64;
    safe fn log(x: f64) -> f64;
    safe fn atan2(y: f64, x: f64) -> f64;
    safe fn fmod(x: f64, y: f64) -> f64;
}

cfg_select! {
    // MinGW's own are wrong in more than the last bit: its `sin(π)` has four right digits, and it rounds
    // 0.49999999999999994 up.
    all(windows, target_env = "gnu") => {
        use libm::{cos, pow, round, sin, tan};

        /// MinGW's other functions need the x87 unit's full precision, which only the first thread starts with.
        pub(super) fn start() {
            unsafe extern "C" {
                safe fn _fpreset();
            }
            _fpreset();
        }
    }
    _ => {
        unsafe extern "C" {
            safe fn round(x: f64) -> f64;
            safe fn sin(x: f64) -> f64;
            safe fn cos(x: f64) -> f64;
            safe fn tan(x: f64) -> f64;
            safe fn pow(x: f64, y: f64) -> f64;
        }

        pub(super) fn start() {}
    }
}

macro_rules! from_libm {
    ($($ours:ident = $theirs:ident($($parameter:ident),*);)*) => {$(
        pub fn $ours($($parameter: f64),*) -> f64 {
            $theirs($($parameter),*)
        }
    )*};
}

from_libm! {
    let_float_floor = floor(x);
    let_float_ceil = ceil(x);
    let_float_round = round(x);
    let_float_sin = sin(x);
    let_float_cos = cos(x);
    let_float_tan = tan(x);
    let_float_exp = exp(x);
    let_float_log = log(x);
    let_float_atan2 = atan2(y, x);
    let_float_power = pow(x, y);
    let_float_remainder = fmod(x, y);
}

/// An odd number with no pattern in its bits: 2⁶⁴ divided by the golden ratio.
pub const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

/// Stirs a word into a hash. Folding the two halves of the product lets every bit of the input
/// reach every bit of the result.
pub fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word) * u128::from(MIXER);
    (product >> 64) as u64 ^ product as u64
}
