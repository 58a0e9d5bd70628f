//! Random numbers, by Steele, Lea and Flood's SplitMix64. They are for games and simulations, and not
//! for secrets.

use super::math::MIXER;
use super::{Global, os};

/// None until the program asks for a number or gives a seed.
static STATE: Global<Option<u64>> = Global::new(None);

pub(super) fn start() {
    *STATE.get() = None;
}

/// The state steps through all 2⁶⁴ words, and each is scrambled on its way out.
fn next_word() -> u64 {
    let state = STATE.get().get_or_insert_with(os::entropy);
    *state = state.wrapping_add(MIXER);
    let mut word = *state;
    word = (word ^ (word >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    word = (word ^ (word >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    word ^ (word >> 31)
}

pub fn let_seed_random(seed: u64) {
    *STATE.get() = Some(seed);
}

/// A number below a positive bound, by Lemire's method: the high half of a random word times the bound.
/// Some results would come from one word more than the others do, so that many words are drawn again.
pub fn let_random_below(bound: u64) -> u64 {
    loop {
        let product = u128::from(next_word()) * u128::from(bound);
        let low_half = product as u64;
        // The surplus is below the bound, so its division is seldom needed.
        if low_half >= bound || low_half >= bound.wrapping_neg() % bound {
            return (product >> 64) as u64;
        }
    }
}

/// One of the 2⁵³ evenly spaced floats from 0.0 to just below 1.0.
pub fn let_random_float() -> f64 {
    const BITS: u32 = f64::MANTISSA_DIGITS;
    (next_word() >> (u64::BITS - BITS)) as f64 / (1u64 << BITS) as f64
}
