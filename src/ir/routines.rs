//! The functions of the runtime that the IR can call. `effects.rs` says what each of them does.

use super::Kind;
use crate::runtime::array::Array;
use crate::runtime::array::fixed::FixedArray;
use crate::runtime::heap::Layout;
use crate::runtime::routines::with_routines;
use crate::runtime::text::numbers::Parsed;
use crate::runtime::text::{Joined, Str};

macro_rules! define_routines {
    ($($variant:ident = $symbol:ident($($parameter:ty),*) -> $result:ty;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Routine {
            $($variant,)*
        }

        const SIGNATURES: &[Signature] = &[$(Signature {
            routine: Routine::$variant,
            symbol: stringify!($symbol),
            parameters: &[$(<$parameter as Words>::KINDS),*],
            results: <$result as Words>::KINDS,
        },)*];
    };
}
with_routines!(define_routines);

struct Signature {
    routine: Routine,
    symbol: &'static str,
    /// The words of each parameter.
    parameters: &'static [&'static [Kind]],
    results: &'static [Kind],
}

impl Routine {
    /// The routine whose symbol is `let_` and this name.
    pub fn named(name: &str) -> Option<Routine> {
        let has_name = |signature: &&Signature| signature.symbol.strip_prefix("let_") == Some(name);
        SIGNATURES.iter().find(has_name).map(|signature| signature.routine)
    }

    pub fn symbol(self) -> &'static str {
        SIGNATURES[self as usize].symbol
    }

    pub fn parameter_kinds(self) -> Vec<Kind> {
        SIGNATURES[self as usize].parameters.concat()
    }

    pub fn result_kinds(self) -> &'static [Kind] {
        SIGNATURES[self as usize].results
    }
}

/// The machine words that a type of the runtime's is passed in.
trait Words {
    const KINDS: &[Kind];
}

macro_rules! words {
    ($($type:ty = [$($kind:ident),*];)*) => {
        $(impl Words for $type {
            const KINDS: &[Kind] = &[$(Kind::$kind),*];
        })*
    };
}

words! {
    () = [];
    bool = [Bool];
    u32 = [Small];
    i64 = [Int];
    u64 = [Int];
    usize = [Int];
    f64 = [Float];
    Layout = [Int];
    *mut u8 = [Reference];
    *mut Array = [Reference];
    *mut FixedArray = [Reference];
    Str = [Reference, Int];
    Joined = [Reference, Int];
    Parsed<i64> = [Int, Int];
    Parsed<f64> = [Int, Float];
}
