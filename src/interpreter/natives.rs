//! Calling the runtime's routines on the words of a frame.

use crate::runtime::routines::*;

/// Takes a frame, the slots of the arguments, and those for the two words of the result. In WebAssembly a
/// handler that was returned a pair could not end in a tail call.
pub type Native = unsafe fn(*mut u64, *const u32, &[u32; 2]);

trait Argument {
    fn take(next: &mut impl FnMut() -> u64) -> Self;
}

trait Outcome {
    fn words(self) -> (u64, u64);
}

macro_rules! conversions {
    (arguments { $($argument:ty = |$word:ident| $from:expr;)* } outcomes { $($outcome:ty = |$value:pat_param| $into:expr;)* }) => {
        $(impl Argument for $argument {
            fn take(next: &mut impl FnMut() -> u64) -> Self {
                let $word = next();
                $from
            }
        })*
        $(impl Outcome for $outcome {
            fn words(self) -> (u64, u64) {
                let $value = self;
                $into
            }
        })*
    };
}

conversions! {
    arguments {
        u64 = |word| word;
        i64 = |word| word as i64;
        u32 = |word| word as u32;
        // A length that is too large for the machine must stay too large.
        usize = |word| usize::try_from(word).unwrap_or(usize::MAX);
        f64 = |word| f64::from_bits(word);
        *mut u8 = |word| word as *mut u8;
        *mut Array = |word| word as *mut Array;
        *mut FixedArray = |word| word as *mut FixedArray;
        Layout = |word| Layout::from_word(word);
    }
    outcomes {
        () = |()| (0, 0);
        u64 = |word| (word, 0);
        u32 = |small| (small.into(), 0);
        i64 = |int| (int as u64, 0);
        bool = |truth| (truth.into(), 0);
        f64 = |float| (float.to_bits(), 0);
        *mut Array = |array| (array as u64, 0);
        *mut FixedArray = |array| (array as u64, 0);
        Str = |text| (text.buffer as u64, text.length as u64);
        Joined = |Joined(text)| text.words();
        Parsed<i64> = |Parsed(found, int)| (found as u64, int as u64);
        Parsed<f64> = |Parsed(found, float)| (found as u64, float.to_bits());
    }
}

impl Argument for Str {
    fn take(next: &mut impl FnMut() -> u64) -> Str {
        Str { buffer: next() as *mut _, length: next() as usize }
    }
}

macro_rules! natives {
    ($($variant:ident = $symbol:ident($($parameter:ty),*) -> $result:ty;)*) => {
        [$({
            #[allow(unused_mut, unused_variables, unreachable_code, clippy::diverging_sub_expression, reason = "some take nothing, and some never return")]
            unsafe fn call(frame: *mut u64, mut slots: *const u32, results: &[u32; 2]) {
                // SAFETY: the list has a slot for each word of the arguments, with the right value.
                unsafe {
                    let mut next = || {
                        slots = slots.add(1);
                        *frame.add(*slots.sub(1) as usize)
                    };
                    let (first, second) = <$result as Outcome>::words($symbol($(<$parameter as Argument>::take(&mut next)),*));
                    *frame.add(results[1] as usize) = second;
                    *frame.add(results[0] as usize) = first;
                }
            }
            call as Native
        },)*]
    };
}

/// By the number of the routine.
pub static NATIVES: &[Native] = &with_routines!(natives);
