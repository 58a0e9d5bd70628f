//! Operators. Each case that LLVM leaves undefined, or that would trap, is checked for first.

use inkwell::intrinsics::Intrinsic;
use inkwell::values::{BasicMetadataValueEnum, BasicValueEnum, IntValue};
use inkwell::{FloatPredicate, IntPredicate};

use super::function::FunctionEmitter;
use super::module::Emitted;
use crate::ir::{BinaryOp, Comparison, Place, UnaryOp};
use crate::runtime::math::MIXER;

impl<'c> FunctionEmitter<'_, 'c> {
    /// Calls one of LLVM's intrinsics, for the type of its first argument.
    fn intrinsic(
        &self,
        name: &str,
        arguments: &[BasicValueEnum<'c>],
    ) -> Emitted<BasicValueEnum<'c>> {
        let declared = Intrinsic::find(name).and_then(|intrinsic| {
            intrinsic.get_declaration(self.module.module, &[arguments[0].get_type()])
        });
        let arguments: Vec<BasicMetadataValueEnum> =
            arguments.iter().map(|&argument| argument.into()).collect();
        Ok(self
            .builder
            .build_call(declared.expect("LLVM has the intrinsic"), &arguments, "")?
            .try_as_basic_value()
            .unwrap_basic())
    }

    fn is(&self, a: IntValue<'c>, constant: i64) -> Emitted<IntValue<'c>> {
        self.builder.build_int_compare(IntPredicate::EQ, a, self.module.int(constant as u64), "")
    }

    pub fn unary(
        &self,
        op: UnaryOp,
        a: BasicValueEnum<'c>,
        place: Place,
    ) -> Emitted<BasicValueEnum<'c>> {
        let builder = self.builder;
        let word = self.module.word();
        Ok(match (op, a) {
            (UnaryOp::Abs, _) => {
                self.check(self.is(a.into_int_value(), i64::MIN)?, "let_overflow", place, &[])?;
                let least_is_poison = self.module.context.bool_type().const_all_ones();
                self.intrinsic("llvm.abs", &[a, least_is_poison.into()])?
            }
            (UnaryOp::CountOnes, _) => self.intrinsic("llvm.ctpop", &[a])?,
            (UnaryOp::FloatAbs, _) => self.intrinsic("llvm.fabs", &[a])?,
            (UnaryOp::SquareRoot, _) => self.intrinsic("llvm.sqrt", &[a])?,
            (UnaryOp::FloatNegate, _) => builder.build_float_neg(a.into_float_value(), "")?.into(),
            (UnaryOp::ToFloat, _) => builder
                .build_signed_int_to_float(a.into_int_value(), self.module.context.f64_type(), "")?
                .into(),
            (UnaryOp::Truncate, _) => {
                builder.build_float_to_signed_int(a.into_float_value(), word, "")?.into()
            }
            (UnaryOp::Bits, BasicValueEnum::PointerValue(pointer)) => {
                builder.build_ptr_to_int(pointer, word, "")?.into()
            }
            (UnaryOp::Bits, BasicValueEnum::IntValue(int)) => {
                builder.build_int_z_extend_or_bit_cast(int, word, "")?.into()
            }
            (UnaryOp::Bits, _) => builder.build_bit_cast(a, word, "")?,
        })
    }

    pub fn binary(
        &self,
        op: BinaryOp,
        a: BasicValueEnum<'c>,
        b: BasicValueEnum<'c>,
        place: Place,
    ) -> Emitted<BasicValueEnum<'c>> {
        let builder = self.builder;
        let (BasicValueEnum::FloatValue(x), BasicValueEnum::FloatValue(y)) = (a, b) else {
            return Ok(self.on_ints(op, a.into_int_value(), b.into_int_value(), place)?.into());
        };
        Ok(match op {
            BinaryOp::FloatAdd => builder.build_float_add(x, y, ""),
            BinaryOp::FloatSubtract => builder.build_float_sub(x, y, ""),
            BinaryOp::FloatMultiply => builder.build_float_mul(x, y, ""),
            _ => builder.build_float_div(x, y, ""),
        }?
        .into())
    }

    fn on_ints(
        &self,
        op: BinaryOp,
        a: IntValue<'c>,
        b: IntValue<'c>,
        place: Place,
    ) -> Emitted<IntValue<'c>> {
        let builder = self.builder;
        match op {
            BinaryOp::Add => self.with_overflow("llvm.sadd.with.overflow", a, b, place),
            BinaryOp::Subtract => self.with_overflow("llvm.ssub.with.overflow", a, b, place),
            BinaryOp::Multiply => self.with_overflow("llvm.smul.with.overflow", a, b, place),
            BinaryOp::Divide | BinaryOp::Remainder => self.divide(op, a, b, place),
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight => self.shift(op, a, b, place),
            BinaryOp::WrappingAdd => builder.build_int_add(a, b, ""),
            BinaryOp::WrappingSubtract => builder.build_int_sub(a, b, ""),
            BinaryOp::WrappingMultiply => builder.build_int_mul(a, b, ""),
            BinaryOp::Advance => builder.build_int_nsw_add(a, b, ""),
            BinaryOp::UnsignedDivide => builder.build_int_unsigned_div(a, b, ""),
            BinaryOp::And => builder.build_and(a, b, ""),
            BinaryOp::Or => builder.build_or(a, b, ""),
            BinaryOp::Xor => builder.build_xor(a, b, ""),
            BinaryOp::Least => {
                Ok(self.intrinsic("llvm.smin", &[a.into(), b.into()])?.into_int_value())
            }
            BinaryOp::Greatest => {
                Ok(self.intrinsic("llvm.smax", &[a.into(), b.into()])?.into_int_value())
            }
            BinaryOp::Mix => self.mix(a, b),
            BinaryOp::FloatAdd
            | BinaryOp::FloatSubtract
            | BinaryOp::FloatMultiply
            | BinaryOp::FloatDivide => unreachable!("these take floats"),
        }
    }

    fn shift(
        &self,
        op: BinaryOp,
        a: IntValue<'c>,
        distance: IntValue<'c>,
        place: Place,
    ) -> Emitted<IntValue<'c>> {
        let furthest = self.module.int(u64::from(i64::BITS - 1));
        let is_too_far =
            self.builder.build_int_compare(IntPredicate::UGT, distance, furthest, "")?;
        self.check(is_too_far, "let_bad_shift", place, &[distance])?;
        if op == BinaryOp::ShiftLeft {
            self.builder.build_left_shift(a, distance, "")
        } else {
            self.builder.build_right_shift(a, distance, true, "")
        }
    }

    /// One step of the hash function: the two halves of a 128-bit product, folded together.
    fn mix(&self, a: IntValue<'c>, b: IntValue<'c>) -> Emitted<IntValue<'c>> {
        let builder = self.builder;
        let double = self.module.context.i128_type();
        let wide = builder.build_int_z_extend(builder.build_xor(a, b, "")?, double, "")?;
        let product = builder.build_int_mul(wide, double.const_int(MIXER, false), "")?;
        let shifted = builder.build_right_shift(product, double.const_int(64, false), false, "")?;
        let high = builder.build_int_truncate(shifted, self.module.word(), "")?;
        let low = builder.build_int_truncate(product, self.module.word(), "")?;
        builder.build_xor(high, low, "")
    }

    fn with_overflow(
        &self,
        intrinsic: &str,
        a: IntValue<'c>,
        b: IntValue<'c>,
        place: Place,
    ) -> Emitted<IntValue<'c>> {
        let pair = self.intrinsic(intrinsic, &[a.into(), b.into()])?.into_struct_value();
        let result = self.builder.build_extract_value(pair, 0, "")?.into_int_value();
        let has_overflowed = self.builder.build_extract_value(pair, 1, "")?.into_int_value();
        self.check(has_overflowed, "let_overflow", place, &[])?;
        Ok(result)
    }

    fn divide(
        &self,
        op: BinaryOp,
        a: IntValue<'c>,
        mut b: IntValue<'c>,
        place: Place,
    ) -> Emitted<IntValue<'c>> {
        let builder = self.builder;
        if b.get_sign_extended_constant().is_none_or(|divisor| divisor == 0 || divisor == -1) {
            self.check(self.is(b, 0)?, "let_division_by_zero", place, &[])?;
            let by_minus_one = self.is(b, -1)?;
            if op == BinaryOp::Divide {
                self.check(
                    builder.build_and(by_minus_one, self.is(a, i64::MIN)?, "")?,
                    "let_overflow",
                    place,
                    &[],
                )?;
            } else {
                // The remainder is 0 either way, and the smallest int would trap.
                b = builder.build_select(by_minus_one, self.module.int(1), b, "")?.into_int_value();
            }
        }
        if op == BinaryOp::Divide {
            builder.build_int_signed_div(a, b, "")
        } else {
            builder.build_int_signed_rem(a, b, "")
        }
    }

    pub fn compare(
        &self,
        comparison: Comparison,
        a: BasicValueEnum<'c>,
        b: BasicValueEnum<'c>,
    ) -> Emitted<IntValue<'c>> {
        let (on_ints, on_floats) = match comparison {
            Comparison::Equal => (IntPredicate::EQ, FloatPredicate::OEQ),
            Comparison::NotEqual => (IntPredicate::NE, FloatPredicate::UNE),
            Comparison::Less => (IntPredicate::SLT, FloatPredicate::OLT),
            Comparison::LessEqual => (IntPredicate::SLE, FloatPredicate::OLE),
            Comparison::Greater => (IntPredicate::SGT, FloatPredicate::OGT),
            Comparison::GreaterEqual => (IntPredicate::SGE, FloatPredicate::OGE),
            Comparison::Below => (IntPredicate::ULT, FloatPredicate::OLT),
            Comparison::NotBelow => (IntPredicate::UGE, FloatPredicate::OGE),
        };
        match a {
            BasicValueEnum::FloatValue(a) => {
                self.builder.build_float_compare(on_floats, a, b.into_float_value(), "")
            }
            BasicValueEnum::PointerValue(a) => {
                self.builder.build_int_compare(on_ints, a, b.into_pointer_value(), "")
            }
            _ => {
                self.builder.build_int_compare(on_ints, a.into_int_value(), b.into_int_value(), "")
            }
        }
    }
}
