//! The routines: the functions of the runtime that a program's IR can call.

pub use super::array::fixed::*;
pub use super::array::*;
pub use super::fail::let_panic;
pub use super::heap::Layout;
pub use super::io::*;
pub use super::math::*;
pub use super::random::*;
pub use super::text::comparing::*;
pub use super::text::methods::*;
pub use super::text::numbers::*;
pub use super::text::*;

/// Hands the list of routines to another macro. The interpreter and `exports.rs` call each by this
/// signature, so Rust checks the list against the runtime.
macro_rules! with_routines {
    ($receiver:ident) => {
        $receiver! {
            FloatFloor = let_float_floor(f64) -> f64;
            FloatCeil = let_float_ceil(f64) -> f64;
            FloatRound = let_float_round(f64) -> f64;
            FloatSin = let_float_sin(f64) -> f64;
            FloatCos = let_float_cos(f64) -> f64;
            FloatTan = let_float_tan(f64) -> f64;
            FloatExp = let_float_exp(f64) -> f64;
            FloatLog = let_float_log(f64) -> f64;
            FloatAtan2 = let_float_atan2(f64, f64) -> f64;
            FloatPower = let_float_power(f64, f64) -> f64;
            FloatRemainder = let_float_remainder(f64, f64) -> f64;
            CharIsAlpha = let_char_is_alpha(u32) -> bool;
            CharIsSpace = let_char_is_space(u32) -> bool;
            CharIsUpper = let_char_is_upper(u32) -> bool;
            CharIsLower = let_char_is_lower(u32) -> bool;
            CharToUpper = let_char_to_upper(u32) -> u32;
            CharToLower = let_char_to_lower(u32) -> u32;
            EqualStrings = let_equal_strings(Str, Str) -> bool;
            CompareStrings = let_compare_strings(Str, Str) -> i64;
            HashString = let_hash_string(u64, Str) -> u64;
            StrHasAt = let_str_has_at(Str, Str, i64) -> bool;
            StrToInt = let_str_to_int(Str) -> Parsed<i64>;
            StrToFloat = let_str_to_float(Str) -> Parsed<f64>;
            Write = let_write(Str) -> ();
            WriteLine = let_write_line(Str) -> ();
            WriteError = let_write_error(Str) -> ();
            Save = let_save(Str, Str) -> ();
            HasInput = let_has_input() -> bool;
            Clock = let_clock() -> f64;
            Poll = let_poll() -> ();
            SeedRandom = let_seed_random(u64) -> ();
            RandomBelow = let_random_below(u64) -> u64;
            RandomFloat = let_random_float() -> f64;
            StrPosition = let_str_position(Str, Str) -> i64;
            Exit = let_exit(i64) -> ();
            Panic = let_panic(usize, Str) -> ();
            Append = let_append(Str, Str) -> Joined;
            AppendChar = let_append_char(Str, u32) -> Joined;
            AppendInt = let_append_int(Str, i64) -> Str;
            AppendFloat = let_append_float(Str, f64) -> Str;
            AppendQuoted = let_append_quoted(Str, Str, u32) -> Str;
            FloatWithDigits = let_float_with_digits(f64, usize) -> Str;
            StrPart = let_str_part(Str, usize, usize) -> Str;
            StrTrim = let_str_trim(Str) -> Str;
            StrToUpper = let_str_to_upper(Str) -> Str;
            StrToLower = let_str_to_lower(Str) -> Str;
            StrReplace = let_str_replace(Str, Str, Str) -> Str;
            StrRepeated = let_str_repeated(Str, usize) -> Str;
            StrSplit = let_str_split(Str, Str) -> *mut Array;
            StrWords = let_str_words(Str) -> *mut Array;
            StrLines = let_str_lines(Str) -> *mut Array;
            ArrayNew = let_array_new(Layout, usize) -> *mut Array;
            ArrayOfZeros = let_array_of_zeros(Layout, usize) -> *mut Array;
            ArrayFrom = let_array_from(Layout, usize, *mut u8) -> *mut Array;
            ArrayReserve = let_array_reserve(Layout, *mut Array, usize) -> ();
            ArrayMove = let_array_move(Layout, *mut Array, usize, *mut Array, usize, usize) -> ();
            ArrayTruncate = let_array_truncate(Layout, *mut Array, usize) -> ();
            ArrayDropFirst = let_array_drop_first(Layout, *mut Array) -> ();
            ArraySpread = let_array_spread(Layout, *mut Array) -> ();
            FixedNew = let_fixed_new(Layout, usize) -> *mut FixedArray;
            FixedOfZeros = let_fixed_of_zeros(Layout, usize) -> *mut FixedArray;
            FixedFrom = let_fixed_from(Layout, usize, *mut u8) -> *mut FixedArray;
            FixedMove = let_fixed_move(Layout, *mut FixedArray, usize, *mut FixedArray, usize, usize) -> ();
            FixedSpread = let_fixed_spread(Layout, *mut FixedArray) -> ();
            Args = let_args() -> *mut Array;
            TakeLine = let_take_line() -> Str;
            ReadAll = let_read_all() -> Str;
            Load = let_load(Str) -> Str;
            FileError = let_file_error() -> Str;
        }
    };
}
pub(crate) use with_routines;
