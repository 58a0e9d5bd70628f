//! The operators on machine words, and what they compute. The interpreter and constant folding both
//! use these definitions.

use super::Kind;
use crate::runtime::math;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Overflow,
    DivisionByZero,
    BadShift,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// Checked.
    Abs,
    CountOnes,
    FloatNegate,
    FloatAbs,
    SquareRoot,
    ToFloat,
    /// Of a float that fits an int.
    Truncate,
    /// The bits of a float, a bool or a reference, as an int.
    Bits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    // These seven are checked.
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,

    WrappingAdd,
    WrappingSubtract,
    WrappingMultiply,
    /// A sum that does not overflow, or is not used if it does, such as a loop's step.
    Advance,
    /// By a divisor that is not zero.
    UnsignedDivide,
    And,
    Or,
    Xor,
    Least,
    Greatest,
    /// Stirs the second word into the first, a hash.
    Mix,

    FloatAdd,
    FloatSubtract,
    FloatMultiply,
    FloatDivide,
}

/// On floats, if its operands are; each but `NotEqual` is then false for NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// Unsigned.
    Below,
    /// Unsigned.
    NotBelow,
}

impl UnaryOp {
    /// In the order of the declaration, so that `ALL[op as usize]` is `op`.
    pub const ALL: [UnaryOp; 8] = {
        use UnaryOp::*;
        [Abs, CountOnes, FloatNegate, FloatAbs, SquareRoot, ToFloat, Truncate, Bits]
    };

    /// None if it takes a word of any kind.
    pub fn operand_kind(self) -> Option<Kind> {
        use UnaryOp::*;
        match self {
            Abs | CountOnes | ToFloat => Some(Kind::Int),
            FloatNegate | FloatAbs | SquareRoot | Truncate => Some(Kind::Float),
            Bits => None,
        }
    }

    pub fn result_kind(self) -> Kind {
        use UnaryOp::*;
        match self {
            Abs | CountOnes | Truncate | Bits => Kind::Int,
            FloatNegate | FloatAbs | SquareRoot | ToFloat => Kind::Float,
        }
    }

    #[inline(always)]
    pub fn apply(self, a: u64) -> Result<u64, Fault> {
        let x = f64::from_bits(a);
        Ok(match self {
            UnaryOp::Abs => (a as i64).checked_abs().ok_or(Fault::Overflow)? as u64,
            UnaryOp::CountOnes => a.count_ones().into(),
            UnaryOp::FloatNegate => (-x).to_bits(),
            UnaryOp::FloatAbs => x.abs().to_bits(),
            UnaryOp::SquareRoot => x.sqrt().to_bits(),
            UnaryOp::ToFloat => (a as i64 as f64).to_bits(),
            UnaryOp::Truncate => x as i64 as u64,
            UnaryOp::Bits => a,
        })
    }
}

impl BinaryOp {
    /// In the order of the declaration.
    #[rustfmt::skip]
    pub const ALL: [BinaryOp; 22] = {
        use BinaryOp::*;
        [
            Add, Subtract, Multiply, Divide, Remainder, ShiftLeft, ShiftRight,
            WrappingAdd, WrappingSubtract, WrappingMultiply, Advance, UnsignedDivide,
            And, Or, Xor, Least, Greatest, Mix,
            FloatAdd, FloatSubtract, FloatMultiply, FloatDivide,
        ]
    };

    #[inline(always)]
    pub fn apply(self, a: u64, b: u64) -> Result<u64, Fault> {
        let [m, n] = [a, b].map(u64::cast_signed);
        let [x, y] = [a, b].map(f64::from_bits);
        let checked = |result: Option<i64>| result.map(|int| int as u64).ok_or(Fault::Overflow);
        let is_half = |int: i64| i32::try_from(int).is_ok();
        Ok(match self {
            BinaryOp::Add => checked(m.checked_add(n))?,
            BinaryOp::Subtract => checked(m.checked_sub(n))?,
            // WebAssembly has no flag for overflow, and its general test is a call. Two halves cannot overflow.
            BinaryOp::Multiply if cfg!(target_family = "wasm") && is_half(m) && is_half(n) => {
                (m * n) as u64
            }
            BinaryOp::Multiply => checked(m.checked_mul(n))?,
            BinaryOp::Divide | BinaryOp::Remainder if n == 0 => return Err(Fault::DivisionByZero),
            BinaryOp::Divide => checked(m.checked_div(n))?,
            BinaryOp::Remainder => m.wrapping_rem(n) as u64,
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight if b > 63 => return Err(Fault::BadShift),
            BinaryOp::ShiftLeft => a << b,
            BinaryOp::ShiftRight => (m >> b) as u64,
            BinaryOp::WrappingAdd | BinaryOp::Advance => a.wrapping_add(b),
            BinaryOp::WrappingSubtract => a.wrapping_sub(b),
            BinaryOp::WrappingMultiply => a.wrapping_mul(b),
            BinaryOp::UnsignedDivide => a.checked_div(b).unwrap_or(0),
            BinaryOp::And => a & b,
            BinaryOp::Or => a | b,
            BinaryOp::Xor => a ^ b,
            BinaryOp::Least => m.min(n) as u64,
            BinaryOp::Greatest => m.max(n) as u64,
            BinaryOp::Mix => math::mix(a, b),
            BinaryOp::FloatAdd => (x + y).to_bits(),
            BinaryOp::FloatSubtract => (x - y).to_bits(),
            BinaryOp::FloatMultiply => (x * y).to_bits(),
            BinaryOp::FloatDivide => (x / y).to_bits(),
        })
    }

    pub fn is_checked(self) -> bool {
        use BinaryOp::*;
        matches!(self, Add | Subtract | Multiply | Divide | Remainder | ShiftLeft | ShiftRight)
    }

    /// The kind of both operands, and of the result.
    pub fn kind(self) -> Kind {
        use BinaryOp::*;
        match self {
            FloatAdd | FloatSubtract | FloatMultiply | FloatDivide => Kind::Float,
            _ => Kind::Int,
        }
    }

    pub fn is_commutative(self) -> bool {
        use BinaryOp::*;
        matches!(
            self,
            Add | Multiply
                | WrappingAdd
                | WrappingMultiply
                | And
                | Or
                | Xor
                | Mix
                | FloatAdd
                | FloatMultiply
        )
    }
}

impl Comparison {
    /// In the order of the declaration.
    pub const ALL: [Comparison; 8] = {
        use Comparison::*;
        [Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, Below, NotBelow]
    };

    pub fn is_equality(self) -> bool {
        matches!(self, Comparison::Equal | Comparison::NotEqual)
    }

    #[inline(always)]
    pub fn holds(self, a: u64, b: u64, on_floats: bool) -> bool {
        #[inline(always)]
        fn holds<T: PartialOrd>(comparison: Comparison, a: T, b: T) -> bool {
            match comparison {
                Comparison::Equal => a == b,
                Comparison::NotEqual => a != b,
                Comparison::Less | Comparison::Below => a < b,
                Comparison::LessEqual => a <= b,
                Comparison::Greater => a > b,
                Comparison::GreaterEqual | Comparison::NotBelow => a >= b,
            }
        }
        match self {
            _ if on_floats => holds(self, f64::from_bits(a), f64::from_bits(b)),
            Comparison::Below | Comparison::NotBelow => holds(self, a, b),
            _ => holds(self, a as i64, b as i64),
        }
    }

    /// The comparison of ints that holds just when this one does not.
    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::GreaterEqual,
            Comparison::LessEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessEqual,
            Comparison::GreaterEqual => Comparison::Less,
            Comparison::Below => Comparison::NotBelow,
            Comparison::NotBelow => Comparison::Below,
        }
    }

    /// The comparison that says the same with its operands swapped, if there is one.
    pub fn mirrored(self) -> Option<Comparison> {
        Some(match self {
            Comparison::Less => Comparison::Greater,
            Comparison::LessEqual => Comparison::GreaterEqual,
            Comparison::Greater => Comparison::Less,
            Comparison::GreaterEqual => Comparison::LessEqual,
            Comparison::Equal | Comparison::NotEqual => self,
            Comparison::Below | Comparison::NotBelow => return None,
        })
    }
}
