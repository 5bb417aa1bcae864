//! The primitives: arithmetic, comparisons, boxing, and the checks of indices and lengths.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, types};
use hulk_ir::arithmetic::TRUNCATION_LIMIT;
use hulk_ir::{Constant, Primitive, Value};
use hulk_runtime::layout::{BOOL_TAG, FLOAT_OFFSET, INT_TAG};

use super::Translator;
use crate::compile::abi::WORD;
use crate::compile::target::Processor;
use crate::machine::Service;

/// From here to its double, floats are exactly the whole numbers, and their bits count up by one.
const TWO_TO_THE_52: f64 = (1u64 << 52) as f64;

impl Translator<'_, '_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> ir::Value {
        use Primitive::*;
        if primitive == BoxFloat {
            let bits = self.word(operands[0]);
            return self.builder.ins().iadd_imm_u(bits, FLOAT_OFFSET as i64);
        }
        let a = self.value(operands[0]);
        let b = operands.get(1).map_or(a, |&second| self.value(second));
        let constant = operands.get(1).and_then(|&second| self.constant(second));
        let ins = self.builder.ins();
        match primitive {
            FloatAdd => ins.fadd(a, b),
            FloatSubtract => ins.fsub(a, b),
            FloatMultiply => ins.fmul(a, b),
            FloatDivide => ins.fdiv(a, b),
            FloatRemainder => self.remainder(a, b, constant),
            FloatPower => self.compute(Service::Power, &[a, b]),
            FloatNegate => ins.fneg(a),
            Sqrt => ins.sqrt(a),
            Sin => self.compute(Service::Sin, &[a]),
            Cos => self.compute(Service::Cos, &[a]),
            Exp => self.compute(Service::Exp, &[a]),
            Log => self.compute(Service::Log, &[a, b]),
            FloatEqual => ins.fcmp(FloatCC::Equal, a, b),
            FloatLess => ins.fcmp(FloatCC::LessThan, a, b),
            FloatLessEqual => ins.fcmp(FloatCC::LessThanOrEqual, a, b),
            IntAdd => ins.iadd(a, b),
            IntSubtract => ins.isub(a, b),
            IntMultiply => ins.imul(a, b),
            IntDivide => self.divide(a, b, constant),
            IntRemainder if constant.is_some() => ins.srem(a, b),
            IntRemainder => self.int_remainder(a, b),
            IntWrap32 | UnboxInt => {
                let low = ins.ireduce(types::I32, a);
                self.builder.ins().sextend(WORD, low)
            }
            CheckedAdd | CheckedSubtract | CheckedMultiply => {
                let (result, overflows) = match primitive {
                    CheckedAdd => ins.sadd_overflow(a, b),
                    CheckedSubtract => ins.ssub_overflow(a, b),
                    _ => ins.smul_overflow(a, b),
                };
                let fits = self.negation(overflows);
                self.require(&[fits], Service::FailOverflow, |_| Vec::new());
                result
            }
            IntEqual | BoolEqual | Identical => ins.icmp(IntCC::Equal, a, b),
            IntLess => ins.icmp(IntCC::SignedLessThan, a, b),
            IntLessEqual => ins.icmp(IntCC::SignedLessThanOrEqual, a, b),
            Not => self.negation(a),
            IsUnset => ins.icmp_imm_u(IntCC::Equal, a, 0),
            And => ins.band(a, b),
            Or => ins.bor(a, b),
            BoolToInt => ins.uextend(WORD, a),
            IntToFloat => ins.fcvt_from_sint(types::F64, a),
            FloatTruncate => self.truncate(a),
            BoxFloat => unreachable!("it is done above"),
            BoxInt => {
                let low = ins.ireduce(types::I32, a);
                let low = self.builder.ins().uextend(WORD, low);
                self.builder.ins().bor_imm_u(low, INT_TAG as i64)
            }
            BoxBool => {
                let bit = ins.uextend(WORD, a);
                self.builder.ins().bor_imm_u(bit, BOOL_TAG as i64)
            }
            UnboxFloat => {
                let bits = ins.iadd_imm_s(a, -(FLOAT_OFFSET as i64));
                self.float_with_bits(bits)
            }
            UnboxBool => ins.ireduce(types::I8, a),
            Equal => self.equal(a, b),
            Length => self.length(a),
            CheckFloatIndex => self.check_float_index(a, b),
            CheckIntIndex => {
                let length = self.length(a);
                let is_inside = self.builder.ins().icmp(IntCC::UnsignedLessThan, b, length);
                self.require(&[is_inside], Service::FailIntIndex, |this| vec![b, this.length(a)]);
                b
            }
            CheckLength => self.check_length(a),
        }
    }

    pub(super) fn float(&mut self, number: f64) -> ir::Value {
        self.builder.ins().f64const(number)
    }

    pub(super) fn float_with_bits(&mut self, bits: ir::Value) -> ir::Value {
        self.builder.ins().bitcast(types::F64, MemFlagsData::new(), bits)
    }

    /// The result of a service that neither collects nor fails.
    pub(super) fn compute(&mut self, service: Service, arguments: &[ir::Value]) -> ir::Value {
        self.call_service(service, arguments).expect("the service has a result")
    }

    /// Guesses the quotient, and takes its multiple off with no rounding in between. What is left is
    /// exact if it lies between zero and the divisor. If not, or if the dividend has a sign, the
    /// runtime does the work.
    fn remainder(
        &mut self,
        dividend: ir::Value,
        divisor: ir::Value,
        constant: Option<Constant>,
    ) -> ir::Value {
        if self.program.target.processor == Processor::Baseline {
            return self.compute(Service::Remainder, &[dividend, divisor]);
        }
        let quotient = if let Some(Constant::Float(bits)) = constant {
            // Rounded up, so that a multiple of the divisor gets its whole quotient.
            let (divisor, inverse) = (f64::from_bits(bits), f64::from_bits(bits).recip());
            let is_low = inverse.mul_add(divisor, -1.0) < 0.0;
            let inverse = self.float(if is_low { inverse.next_up() } else { inverse });
            self.builder.ins().fmul(dividend, inverse)
        } else {
            self.builder.ins().fdiv(dividend, divisor)
        };
        let whole = self.builder.ins().trunc(quotient);
        let negated = self.builder.ins().fneg(whole);
        let rest = self.builder.ins().fma(negated, divisor, dividend);
        let slow = self.cold_block();
        let is_below = self.builder.ins().fcmp(FloatCC::LessThan, rest, divisor);
        self.guard(is_below, slow);
        let (rest_bits, dividend_bits) = (self.bits_of(rest), self.bits_of(dividend));
        let signs = self.builder.ins().bor(rest_bits, dividend_bits);
        let has_no_sign = self.compare(IntCC::SignedGreaterThanOrEqual, signs, 0);
        self.guard(has_no_sign, slow);
        self.join_slow_path(rest, slow, |this| {
            this.compute(Service::Remainder, &[dividend, divisor])
        })
    }

    /// The divisor is positive, so an unsigned division usually serves, with fewer special cases.
    fn int_remainder(&mut self, dividend: ir::Value, divisor: ir::Value) -> ir::Value {
        let slow = self.cold_block();
        let is_natural = self.compare(IntCC::SignedGreaterThanOrEqual, dividend, 0);
        self.guard(is_natural, slow);
        let rest = self.builder.ins().urem(dividend, divisor);
        self.join_slow_path(rest, slow, |this| this.builder.ins().srem(dividend, divisor))
    }

    fn divide(
        &mut self,
        dividend: ir::Value,
        divisor: ir::Value,
        constant: Option<Constant>,
    ) -> ir::Value {
        if let Some(Constant::Int(1..)) = constant {
            return self.builder.ins().sdiv(dividend, divisor);
        }
        self.require(&[divisor], Service::FailDivision, |_| Vec::new());
        // The processor would trap on the least integer divided by -1.
        let slow = self.cold_block();
        let is_usual = self.compare(IntCC::NotEqual, divisor, u64::MAX);
        self.guard(is_usual, slow);
        let quotient = self.builder.ins().sdiv(dividend, divisor);
        self.join_slow_path(quotient, slow, |this| this.builder.ins().ineg(dividend))
    }

    fn truncate(&mut self, number: ir::Value) -> ir::Value {
        let (least, greatest) = (self.int(-TRUNCATION_LIMIT), self.int(TRUNCATION_LIMIT));
        let whole = self.builder.ins().fcvt_to_sint_sat(WORD, number);
        let whole = self.builder.ins().smin(whole, greatest);
        let bound = self.float(-TRUNCATION_LIMIT as f64);
        let is_above = self.builder.ins().fcmp(FloatCC::GreaterThan, number, bound);
        self.builder.ins().select(is_above, whole, least)
    }

    /// Adding 2^52 rounds an index and leaves it in the low bits, sooner than a conversion would.
    /// Whatever is negative, huge or NaN leaves bits that are past any length.
    fn check_float_index(&mut self, vector: ir::Value, index: ir::Value) -> ir::Value {
        let bias = self.float(TWO_TO_THE_52);
        let biased = self.builder.ins().fadd(index, bias);
        let bits = self.bits_of(biased);
        let position = self.builder.ins().iadd_imm_s(bits, -(TWO_TO_THE_52.to_bits() as i64));
        let length = self.length(vector);
        let is_inside = self.builder.ins().icmp(IntCC::UnsignedLessThan, position, length);
        let rounded = self.builder.ins().fsub(biased, bias);
        let is_whole = self.builder.ins().fcmp(FloatCC::UnorderedOrEqual, rounded, index);
        let arguments = |this: &mut Self| vec![index, this.length(vector)];
        self.require(&[is_inside, is_whole], Service::FailFloatIndex, arguments);
        position
    }

    fn check_length(&mut self, length: ir::Value) -> ir::Value {
        let whole = self.builder.ins().fcvt_to_sint_sat(WORD, length);
        let back = self.builder.ins().fcvt_from_sint(types::F64, whole);
        let is_exact = self.builder.ins().fcmp(FloatCC::Equal, back, length);
        let is_huge = self.compare(IntCC::Equal, whole, i64::MAX as u64);
        let is_whole = self.builder.ins().bor(is_exact, is_huge);
        let is_natural = self.compare(IntCC::SignedGreaterThanOrEqual, whole, 0);
        self.require(&[is_whole, is_natural], Service::FailLength, |_| vec![length]);
        whole
    }
}
