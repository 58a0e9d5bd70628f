//! The routines as native code calls them: a C function for each, under the routine's own name.
//!
//! C's calling conventions agree on words, pointers and floats, and differ on everything else. A struct of
//! two words comes back in two registers on Linux and through memory on Windows; one of a word and a float
//! uses a float register on x86-64 and none on AArch64. So these functions take and return no struct:
//!
//! - A string argument is two parameters.
//! - Of a result with two words the first is returned, and the second is left in `let_second_result`.
//!   The length of a [`Joined`] string is not even that, for the caller works it out.

use super::Global;
use super::routines::*;

#[unsafe(export_name = "let_second_result")]
static SECOND_RESULT: Global<u64> = Global::new(0);

/// A value that C passes as one word, pointer or float.
trait Parameter {
    type InC;
    fn from_c(value: Self::InC) -> Self;
}

/// A value of which C returns at most one word, pointer, float or bool.
trait Returned {
    type InC;
    fn into_c(self) -> Self::InC;
}

macro_rules! passed_unchanged {
    ($($type:ty),*) => {$(
        impl Parameter for $type {
            type InC = $type;
            fn from_c(value: $type) -> $type {
                value
            }
        }

        impl Returned for $type {
            type InC = $type;
            fn into_c(self) -> $type {
                self
            }
        }
    )*};
}

passed_unchanged!((), bool, i64, u64, usize, f64, *mut u8, *mut Array, *mut FixedArray);

/// A character fills its word: the conventions differ on the upper half of a 32-bit value's register.
impl Parameter for u32 {
    type InC = u64;
    fn from_c(word: u64) -> u32 {
        word as u32
    }
}

impl Returned for u32 {
    type InC = u64;
    fn into_c(self) -> u64 {
        self.into()
    }
}

impl Parameter for Layout {
    type InC = u64;
    fn from_c(word: u64) -> Layout {
        Layout::from_word(word)
    }
}

impl Returned for Str {
    type InC = *mut Buffer;
    fn into_c(self) -> *mut Buffer {
        *SECOND_RESULT.get() = self.length as u64;
        self.buffer
    }
}

impl Returned for Joined {
    type InC = *mut Buffer;
    fn into_c(self) -> *mut Buffer {
        self.0.buffer
    }
}

impl Returned for Parsed<i64> {
    type InC = i64;
    fn into_c(self) -> i64 {
        let Parsed(is_found, number) = self;
        *SECOND_RESULT.get() = number as u64;
        is_found
    }
}

impl Returned for Parsed<f64> {
    type InC = i64;
    fn into_c(self) -> i64 {
        let Parsed(is_found, number) = self;
        *SECOND_RESULT.get() = number.to_bits();
        is_found
    }
}

/// Defines the C function of one routine. Each step takes one of the routine's parameters, and adds to two
/// lists: the C function's parameters, and the arguments that it makes of them.
macro_rules! export {
    ($symbol:ident(Str $(, $($rest:tt)*)?) -> $result:ty, [$($parameters:tt)*], [$($arguments:tt)*]) => {
        export!(
            $symbol($($($rest)*)?) -> $result,
            [$($parameters)* buffer: *mut Buffer, length: usize,],
            [$($arguments)* Str { buffer, length },]
        );
    };
    ($symbol:ident($next:ty $(, $($rest:tt)*)?) -> $result:ty, [$($parameters:tt)*], [$($arguments:tt)*]) => {
        export!(
            $symbol($($($rest)*)?) -> $result,
            [$($parameters)* value: <$next as Parameter>::InC,],
            [$($arguments)* <$next as Parameter>::from_c(value),]
        );
    };
    ($symbol:ident() -> $result:ty, [$($parameters:tt)*], [$($arguments:tt)*]) => {
        #[unsafe(no_mangle)]
        #[allow(unused_unsafe, unreachable_code, reason = "some are safe, and some never return")]
        unsafe extern "C" fn $symbol($($parameters)*) -> <$result as Returned>::InC {
            // SAFETY: see the top of `mod.rs`.
            <$result as Returned>::into_c(unsafe { super::routines::$symbol($($arguments)*) })
        }
    };
}

macro_rules! export_all {
    ($($variant:ident = $symbol:ident $parameters:tt -> $result:ty;)*) => {
        $(export!($symbol $parameters -> $result, [], []);)*
    };
}

with_routines!(export_all);
