//! The primitives: arithmetic, comparisons, boxing, and the checks of indices and lengths.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, types};
use hulk_ir::arithmetic::{TRUNCATION_LIMIT, exact_integer};
use hulk_ir::{Constant, Primitive, Value};
use hulk_runtime::layout::{BOOL_TAG, FLOAT_OFFSET, INT_TAG};

use super::Translator;
use crate::compile::abi::WORD;
use crate::machine::Service;

/// From here to its double, floats are exactly the whole numbers, and their bits count up by one.
const TWO_TO_THE_52: f64 = (1u64 << 52) as f64;
/// The least whole number that is too large for an `Int`.
const TWO_TO_THE_63: f64 = (1u64 << 63) as f64;

impl Translator<'_, '_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> ir::Value {
        use Primitive::*;
        if primitive == BoxFloat {
            let bits = self.word(operands[0]);
            return self.builder.ins().iadd_imm_u(bits, FLOAT_OFFSET as i64);
        }
        let a = self.value(operands[0]);
        let b = operands.get(1).map_or(a, |&second| self.value(second));
        let ins = self.builder.ins();
        match primitive {
            FloatAdd => ins.fadd(a, b),
            FloatSubtract => ins.fsub(a, b),
            FloatMultiply => ins.fmul(a, b),
            FloatDivide => ins.fdiv(a, b),
            FloatRemainder => self.remainder(a, b, self.constant(operands[1])),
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
            IntDivide => self.divide(a, b, self.constant(operands[1])),
            IntRemainder => ins.srem(a, b),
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
                let failed = self.cold_block();
                self.fail_if(overflows, failed, Service::FailOverflow, |_| Vec::new());
                result
            }
            IntEqual | BoolEqual | Identical => ins.icmp(IntCC::Equal, a, b),
            IntLess => ins.icmp(IntCC::SignedLessThan, a, b),
            IntLessEqual => ins.icmp(IntCC::SignedLessThanOrEqual, a, b),
            Not | IsUnset => ins.icmp_imm_u(IntCC::Equal, a, 0),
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
                self.require(is_inside, Service::FailIntIndex, |this| vec![b, this.length(a)]);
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

    /// Whole numbers that are not negative take an integer division. The runtime does the rest.
    fn remainder(
        &mut self,
        dividend: ir::Value,
        divisor: ir::Value,
        constant: Option<Constant>,
    ) -> ir::Value {
        let slow = self.cold_block();
        let left = self.natural_number(dividend, slow);
        let known = match constant {
            Some(Constant::Float(bits)) => exact_integer(f64::from_bits(bits)),
            _ => None,
        };
        let right = if let Some(right @ 1..) = known {
            self.int(right)
        } else {
            let right = self.natural_number(divisor, slow);
            self.guard(right, slow);
            right
        };
        let rest = self.builder.ins().urem(left, right);
        let rest = self.builder.ins().fcvt_from_sint(types::F64, rest);
        self.join_slow_path(rest, slow, |this| {
            this.compute(Service::Remainder, &[dividend, divisor])
        })
    }

    /// The `Int` that equals a float. Jumps to `otherwise` if there is none, or it has a sign.
    fn natural_number(&mut self, number: ir::Value, otherwise: ir::Block) -> ir::Value {
        // As unsigned integers, the bits of NaN and of all that has a sign are larger still.
        let bits = self.bits_of(number);
        let fits = self.compare(IntCC::UnsignedLessThan, bits, TWO_TO_THE_63.to_bits());
        self.guard(fits, otherwise);
        let whole = self.builder.ins().fcvt_to_sint_sat(WORD, number);
        let back = self.builder.ins().fcvt_from_sint(types::F64, whole);
        let is_whole = self.builder.ins().fcmp(FloatCC::GreaterThanOrEqual, back, number);
        self.guard(is_whole, otherwise);
        whole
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
        self.require(divisor, Service::FailDivision, |_| Vec::new());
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
        let failed = self.cold_block();
        self.guard(is_inside, failed);
        let rounded = self.builder.ins().fsub(biased, bias);
        let is_fractional = self.builder.ins().fcmp(FloatCC::OrderedNotEqual, rounded, index);
        let arguments = |this: &mut Self| vec![index, this.length(vector)];
        self.fail_if(is_fractional, failed, Service::FailFloatIndex, arguments);
        position
    }

    fn check_length(&mut self, length: ir::Value) -> ir::Value {
        let whole = self.builder.ins().fcvt_to_sint_sat(WORD, length);
        let back = self.builder.ins().fcvt_from_sint(types::F64, whole);
        let is_exact = self.builder.ins().fcmp(FloatCC::Equal, back, length);
        let is_huge = self.compare(IntCC::Equal, whole, i64::MAX as u64);
        let is_whole = self.builder.ins().bor(is_exact, is_huge);
        let is_natural = self.compare(IntCC::SignedGreaterThanOrEqual, whole, 0);
        let is_valid = self.builder.ins().band(is_whole, is_natural);
        self.require(is_valid, Service::FailLength, |_| vec![length]);
        whole
    }
}
