//! Chooses the instruction for a primitive, folding constants and cheap operands into it.

use hulk_ir::{Constant, Primitive, Value};
use hulk_runtime::layout::LENGTH;

use super::select::Selector;
use crate::instruction::Instruction;
use crate::operand::{Offset, Write};

impl Selector<'_, '_> {
    pub(super) fn float(&self, value: Value) -> Option<f64> {
        match self.constant(value)? {
            Constant::Float(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub(super) fn int(&self, value: Value) -> Option<i64> {
        match self.constant(value)? {
            Constant::Int(number) => Some(number),
            _ => None,
        }
    }

    pub(super) fn primitive(
        &mut self,
        to: Write,
        primitive: Primitive,
        operands: &[Value],
    ) -> Instruction {
        let folded = match *operands {
            [operand] if primitive == Primitive::IntWrap32 => self.wrapping(to, operand),
            [left, right] => self
                .with_product(to, primitive, left, right)
                .or_else(|| self.with_constant(to, primitive, left, right)),
            _ => None,
        };
        folded.unwrap_or_else(|| self.plain(to, primitive, operands))
    }

    fn with_constant(
        &mut self,
        to: Write,
        primitive: Primitive,
        left: Value,
        right: Value,
    ) -> Option<Instruction> {
        use Primitive::*;
        let commutes = matches!(primitive, FloatAdd | FloatMultiply | IntAdd | IntMultiply);
        let swaps = commutes && self.constant(left).is_some();
        let (left, right) = if swaps { (right, left) } else { (left, right) };
        macro_rules! with {
            ($name:ident, $right:expr) => {{
                let right = $right;
                Some(Instruction::$name { to, left: self.read(left), right })
            }};
        }
        match primitive {
            FloatAdd => with!(FloatAddConstant, self.float(right)?),
            FloatSubtract => with!(FloatAddConstant, -self.float(right)?),
            FloatMultiply => with!(FloatMultiplyConstant, self.float(right)?),
            FloatDivide => with!(FloatDivideConstant, self.float(right)?),
            FloatRemainder => with!(FloatRemainderConstant, self.float(right)?),
            IntAdd => with!(IntAddConstant, self.int(right)?),
            IntSubtract => with!(IntAddConstant, self.int(right)?.wrapping_neg()),
            IntMultiply => with!(IntMultiplyConstant, self.int(right)?),
            IntRemainder => with!(IntRemainderConstant, self.int(right)?),
            _ => None,
        }
    }

    fn with_product(
        &mut self,
        to: Write,
        primitive: Primitive,
        left: Value,
        right: Value,
    ) -> Option<Instruction> {
        if !matches!(primitive, Primitive::FloatAdd | Primitive::FloatSubtract) {
            return None;
        }
        let factors = |value| match self.foldable(value)? {
            (Primitive::FloatMultiply, &[left, right]) => Some([left, right]),
            _ => None,
        };
        let (is_first, [first, second], other) = match factors(left) {
            Some(factors) => (true, factors, right),
            None => (false, factors(right)?, left),
        };
        let values = [first, second, other];
        if !self.are_free_to_read(&values) {
            return None;
        }
        let [left, right, other] = values.map(|value| self.read(value));
        Some(match primitive {
            Primitive::FloatAdd => Instruction::FloatMultiplyAdd { to, left, right, other },
            _ if is_first => Instruction::FloatMultiplySubtract { to, left, right, other },
            _ => Instruction::FloatSubtractProduct { to, left, right, other },
        })
    }

    fn wrapping(&mut self, to: Write, operand: Value) -> Option<Instruction> {
        let (primitive, &[left, right]) = self.foldable(operand)? else { return None };
        let addend = match primitive {
            Primitive::IntAdd => self.int(right),
            Primitive::IntSubtract => self.int(right).map(i64::wrapping_neg),
            Primitive::IntMultiply => None,
            _ => return None,
        };
        let left = self.read(left);
        Some(match (addend, primitive) {
            (Some(right), _) => Instruction::AddConstant32 { to, left, right },
            (_, Primitive::IntAdd) => Instruction::Add32 { to, left, right: self.read(right) },
            (_, Primitive::IntSubtract) => {
                Instruction::Subtract32 { to, left, right: self.read(right) }
            }
            _ => Instruction::Multiply32 { to, left, right: self.read(right) },
        })
    }

    fn plain(&mut self, to: Write, primitive: Primitive, operands: &[Value]) -> Instruction {
        let first = self.read(operands[0]);
        let second = operands.get(1).map_or(first, |&operand| self.read(operand));
        macro_rules! table {
            (
                unary: $($($unary:ident)|+ => $unary_name:ident),*;
                binary: $($($binary:ident)|+ => $binary_name:ident),*;
                $($other:ident => $instruction:expr,)*
            ) => {
                match primitive {
                    $($(Primitive::$unary)|+ => Instruction::$unary_name { to, from: first },)*
                    $($(Primitive::$binary)|+ => {
                        Instruction::$binary_name { to, left: first, right: second }
                    })*
                    $(Primitive::$other => $instruction,)*
                }
            };
        }
        table! {
            unary: FloatNegate => FloatNegate, Sqrt => Sqrt, Sin => Sin, Cos => Cos, Exp => Exp,
                IntWrap32 | UnboxInt => Wrap32, Not | IsUnset => IsZero, BoolToInt => Move,
                IntToFloat => IntToFloat, FloatTruncate => FloatTruncate, BoxFloat => BoxFloat,
                BoxInt => BoxInt, BoxBool => BoxBool, UnboxFloat => UnboxFloat,
                UnboxBool => UnboxBool, CheckLength => CheckLength;
            binary: FloatAdd => FloatAdd, FloatSubtract => FloatSubtract,
                FloatMultiply => FloatMultiply, FloatDivide => FloatDivide,
                FloatRemainder => FloatRemainder, FloatPower => FloatPower, Log => Log,
                FloatEqual => FloatEqual, FloatLess => FloatLess, FloatLessEqual => FloatLessEqual,
                IntAdd => IntAdd, IntSubtract => IntSubtract, IntMultiply => IntMultiply,
                IntDivide => IntDivide, IntRemainder => IntRemainder, CheckedAdd => CheckedAdd,
                CheckedSubtract => CheckedSubtract, CheckedMultiply => CheckedMultiply,
                IntEqual | BoolEqual | Identical => Same, IntLess => IntLess,
                IntLessEqual => IntLessEqual, And => And, Or => Or, Equal => Equal;
            Length => Instruction::Get { to, object: first, offset: Offset(LENGTH as u32) },
            CheckIntIndex => Instruction::CheckIntIndex { to, vector: first, index: second },
            CheckFloatIndex => Instruction::CheckFloatIndex { to, vector: first, index: second },
        }
    }
}
