//! The functions of the runtime that the IR can call.

/// What a routine may do besides giving its result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    None,
    /// It reads the strings that it is given.
    Reads,
    /// It reads them, and does input or output.
    Writes,
    /// It ends the program.
    Ends,
    /// It may allocate, and so collect, and may change the arrays that it is given.
    Any,
}

/// Hands the list of routines to a macro, by effect and with their signatures.
macro_rules! with_routines {
    ($receiver:ident) => {
        $receiver! {
            None {
                let_float_floor(f64) -> f64;
                let_float_ceil(f64) -> f64;
                let_float_round(f64) -> f64;
                let_float_sin(f64) -> f64;
                let_float_cos(f64) -> f64;
                let_float_tan(f64) -> f64;
                let_float_exp(f64) -> f64;
                let_float_log(f64) -> f64;
                let_float_atan2(f64, f64) -> f64;
                let_float_power(f64, f64) -> f64;
                let_float_remainder(f64, f64) -> f64;
                let_char_is_alpha(u32) -> bool;
                let_char_is_space(u32) -> bool;
                let_char_is_upper(u32) -> bool;
                let_char_is_lower(u32) -> bool;
            }
            Reads {
                let_equal_strings(Str, Str) -> bool;
                let_compare_strings(Str, Str) -> i64;
                let_hash_string(u64, Str) -> u64;
                let_str_has_at(Str, Str, i64) -> bool;
                let_str_to_int(Str) -> Parsed<i64>;
                let_str_to_float(Str) -> Parsed<f64>;
            }
            Writes {
                let_write(Str) -> ();
                let_write_line(Str) -> ();
                let_write_error(Str) -> ();
                let_save(Str, Str) -> ();
                let_has_input() -> bool;
                let_clock() -> f64;
                let_str_position(Str, Str) -> i64;
            }
            Ends {
                let_exit(i64) -> ();
                let_panic(usize, Str) -> ();
            }
            Any {
                let_append(Str, Str) -> Str;
                let_append_char(Str, u32) -> Str;
                let_append_int(Str, i64) -> Str;
                let_append_float(Str, f64) -> Str;
                let_append_quoted(Str, Str, u32) -> Str;
                let_float_with_digits(f64, usize) -> Str;
                let_str_part(Str, usize, usize) -> Str;
                let_str_trim(Str) -> Str;
                let_str_to_upper(Str) -> Str;
                let_str_to_lower(Str) -> Str;
                let_str_replace(Str, Str, Str) -> Str;
                let_str_repeated(Str, usize) -> Str;
                let_str_split(Str, Str) -> *mut Array;
                let_str_words(Str) -> *mut Array;
                let_str_lines(Str) -> *mut Array;
                let_array_new(Layout, usize) -> *mut Array;
                let_array_from(Layout, usize, *mut u8) -> *mut Array;
                let_array_reserve(Layout, *mut Array, usize) -> ();
                let_array_move(Layout, *mut Array, usize, *mut Array, usize, usize) -> ();
                let_array_truncate(Layout, *mut Array, usize) -> ();
                let_array_spread(Layout, *mut Array) -> ();
                let_args() -> *mut Array;
                let_take_line() -> Str;
                let_read_all() -> Str;
                let_load(Str) -> Str;
                let_file_error() -> Str;
            }
        }
    };
}
pub(crate) use with_routines;

macro_rules! table {
    ($($effect:ident { $($name:ident($($parameter:ty),*) -> $result:ty;)* })*) => {
        [$($((stringify!($name), Effect::$effect),)*)*]
    };
}

const TABLE: &[(&str, Effect)] = &with_routines!(table);

/// A position in the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Routine(u8);

impl Routine {
    /// The routine whose symbol is `let_` and this name.
    pub fn named(name: &str) -> Routine {
        let position = TABLE.iter().position(|entry| entry.0.strip_prefix("let_") == Some(name));
        Routine(position.unwrap_or_else(|| unreachable!("the runtime has a routine `{name}`")) as u8)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn symbol(self) -> &'static str {
        TABLE[self.index()].0
    }

    pub fn effect(self) -> Effect {
        TABLE[self.index()].1
    }
}
