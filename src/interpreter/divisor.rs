//! Division by a constant as a multiplication by its reciprocal, which a processor does several times as
//! fast (Granlund and Montgomery, 1994).
//!
//! With 2ˡ the least power of two that is at least d, take m = ⌊2⁶³⁺ˡ / d⌋ + 1. Then m / 2⁶³⁺ˡ exceeds 1 / d by at
//! most 1 / (2⁶³ d). So n m / 2⁶³⁺ˡ exceeds n / d by less than 1 / d for any n below 2⁶³, and both have the same
//! whole part. At n = 2⁶³ the excess reaches 1 / d only if d is a power of two, which divides n.

#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub struct Divisor {
    pub value: u32,
    /// m and l - 1.
    multiplier: u64,
    shift: u8,
}

impl Divisor {
    /// None for a number that is less than 2, or too large.
    pub fn new(number: i64) -> Option<Divisor> {
        let value = u32::try_from(number).ok().filter(|&value| value >= 2)?;
        let bits = (value - 1).ilog2() + 1;
        let multiplier = (1u128 << (63 + bits)) / u128::from(value) + 1;
        Some(Divisor { value, multiplier: multiplier as u64, shift: bits as u8 - 1 })
    }

    /// Rounds towards zero.
    #[inline(always)]
    pub fn quotient(self, dividend: i64) -> i64 {
        let of_magnitude = |magnitude: u64| {
            let product = u128::from(magnitude) * u128::from(self.multiplier);
            ((product >> 64) as u64 >> self.shift) as i64
        };
        if dividend < 0 {
            std::hint::cold_path();
            return -of_magnitude(dividend.unsigned_abs());
        }
        of_magnitude(dividend as u64)
    }

    #[inline(always)]
    pub fn remainder(self, dividend: i64) -> i64 {
        dividend - self.quotient(dividend) * i64::from(self.value)
    }
}

#[cfg(test)]
mod tests {
    use super::Divisor;

    #[test]
    fn it_divides_as_the_processor_does_on_either_side_of_each_multiple() {
        let mut random = fastrand::Rng::with_seed(1);
        let near_powers = (1..=32).flat_map(|bits| [-1, 0, 1].map(|off| (1i64 << bits) + off));
        let others = Vec::from_iter((0..500).map(|_| random.i64(2..1 << 32) >> random.u32(0..30)));
        for number in near_powers.chain(others).filter(|number| (2..1 << 32).contains(number)) {
            let divisor = Divisor::new(number).unwrap();
            for near in [0, i64::MAX, i64::MIN, random.i64(..)] {
                let multiple = near - near % number;
                for dividend in [near, multiple, multiple.wrapping_sub(1), multiple.wrapping_add(1)]
                {
                    assert_eq!(divisor.quotient(dividend), dividend / number);
                    assert_eq!(divisor.remainder(dividend), dividend % number);
                }
            }
        }
    }

    #[test]
    fn other_divisors_are_left_to_the_checked_instruction() {
        for number in [i64::MIN, -2, -1, 0, 1, 1 << 32] {
            assert!(Divisor::new(number).is_none());
        }
    }
}
