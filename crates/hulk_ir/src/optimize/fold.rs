//! The rules that replace one instruction by something simpler. Each is exact for every operand,
//! NaN and negative zero included.

use super::classes::class_of_result;
use super::simplify::Simplifier;
use crate::Constant::{Bool, Float, Int};
use crate::{ClassId, Constant, Operation, Primitive, Value, Values, arithmetic};

pub(super) enum Folded {
    Value(Value),
    Constant(Constant),
    Operation(Operation, Values),
    WithConstant(Primitive, Value, Constant),
}

fn primitive(primitive: Primitive, operands: &[Value]) -> Option<Folded> {
    Some(Folded::Operation(Operation::Primitive(primitive), operands.into()))
}

impl Simplifier<'_> {
    /// The exact class of a value that is made in this function.
    pub(super) fn class(&self, value: Value) -> Option<ClassId> {
        class_of_result(self.definition(value)?.0)
    }

    /// The operand of the primitive that defines a value, if it is `expected`.
    fn inside(&self, expected: Primitive, value: Value) -> Option<Value> {
        let (operation, operands) = self.definition(value)?;
        (operation == Operation::Primitive(expected)).then(|| operands[0])
    }

    pub(super) fn fold(&self, operation: Operation, operands: &[Value]) -> Option<Folded> {
        let context = self.context;
        let tag = || Some(context.hierarchy.tag(self.class(operands[0])?));
        match operation {
            Operation::Constant(constant) => Some(Folded::Constant(constant)),
            Operation::Primitive(primitive) => {
                let constants =
                    (self.constant(operands[0]), self.constant(operands[operands.len() - 1]));
                let evaluated =
                    constants.0.zip(constants.1).and_then(|both| evaluate(primitive, both));
                evaluated.map(Folded::Constant).or_else(|| match *operands {
                    [operand] => self.unary(primitive, operand),
                    _ => self.binary(primitive, operands[0], operands[1]),
                })
            }
            Operation::CallMethod { selector, .. } => {
                let method = context.hierarchy.method(selector, tag()?)?;
                Some(Folded::Operation(Operation::Call(method), operands.into()))
            }
            Operation::IsInstance(set) | Operation::HasClass(set) => {
                Some(Folded::Constant(Bool(context.is_in_set(tag()?, set))))
            }
            Operation::GetField(field) if !context.is_mutable[field] => {
                let (Operation::New(class), fields) = self.definition(operands[0])? else {
                    return None;
                };
                let own = context.hierarchy.field_position(field) as usize;
                let zero = Folded::Constant(Constant::zero(context.module.fields[field].ty));
                context
                    .has_field(class, field)
                    .then(|| fields.get(own).map_or(zero, |&each| Folded::Value(each)))
            }
            _ => None,
        }
    }

    fn unary(&self, operation: Primitive, operand: Value) -> Option<Folded> {
        use Primitive::*;
        let undoing = |inverse| self.inside(inverse, operand).map(Folded::Value);
        match operation {
            UnboxFloat => undoing(BoxFloat),
            UnboxInt => undoing(BoxInt),
            UnboxBool => undoing(BoxBool),
            FloatNegate => undoing(FloatNegate),
            Not => undoing(Not),
            IsUnset => self.is_set(operand).then_some(Folded::Constant(Bool(false))),
            Length => match self.definition(operand)? {
                (Operation::NewVector(_), &[length, _]) => Some(Folded::Value(length)),
                (Operation::VectorOf(_), all) => Some(Folded::Constant(Int(all.len() as i64))),
                _ => None,
            },
            _ => None,
        }
    }

    fn binary(&self, operation: Primitive, left: Value, right: Value) -> Option<Folded> {
        use Primitive::*;
        let commutes = matches!(
            operation,
            FloatAdd | FloatMultiply | IntAdd | IntMultiply | And | Or | Equal | Identical
        );
        if commutes && self.constant(left).is_some() && self.constant(right).is_none() {
            return primitive(operation, &[right, left]);
        }
        let number = match self.constant(right) {
            Some(Float(bits)) => Some(f64::from_bits(bits)),
            _ => None,
        };
        match (operation, number, self.constant(right)) {
            (FloatMultiply | FloatDivide | FloatPower, Some(1.0), _)
            | (FloatSubtract, _, Some(Float(0)))
            | (IntAdd | IntSubtract, _, Some(Int(0)))
            | (IntMultiply, _, Some(Int(1)))
            | (And, _, Some(Bool(true)))
            | (Or, _, Some(Bool(false))) => Some(Folded::Value(left)),
            (And | Or, _, Some(Bool(_))) => Some(Folded::Value(right)),
            (FloatPower, Some(2.0), _) => primitive(FloatMultiply, &[left, left]),
            (FloatDivide, Some(divisor), _) if has_exact_inverse(divisor) => {
                Some(Folded::WithConstant(FloatMultiply, left, Constant::float(1.0 / divisor)))
            }
            (Equal | Identical, _, Some(Constant::Unset)) => primitive(IsUnset, &[left]),
            (Equal, ..) => [(BoxFloat, FloatEqual), (BoxInt, IntEqual), (BoxBool, BoolEqual)]
                .into_iter()
                .find_map(|(boxing, equal)| {
                    primitive(equal, &[self.inside(boxing, left)?, self.inside(boxing, right)?])
                }),
            _ => None,
        }
    }
}

/// Whether it is a power of two, and so is its inverse.
fn has_exact_inverse(number: f64) -> bool {
    const EXPONENT_AND_SIGN: u32 = 12;
    number.to_bits() << EXPONENT_AND_SIGN == 0 && number.is_normal() && (1.0 / number).is_normal()
}

/// The result for constant operands, unless the primitive fails. A single operand comes twice.
fn evaluate(primitive: Primitive, operands: (Constant, Constant)) -> Option<Constant> {
    use Primitive::*;
    Some(match operands {
        (Float(left), Float(right)) => {
            evaluate_floats(primitive, f64::from_bits(left), f64::from_bits(right))?
        }
        (Int(left), Int(right)) => match primitive {
            IntAdd => Int(left.wrapping_add(right)),
            IntSubtract => Int(left.wrapping_sub(right)),
            IntMultiply => Int(left.wrapping_mul(right)),
            IntDivide => Int(left.checked_div(right)?),
            IntRemainder => Int(left.checked_rem(right)?),
            IntWrap32 => Int((left as i32).into()),
            CheckedAdd => Int(left.checked_add(right)?),
            CheckedSubtract => Int(left.checked_sub(right)?),
            CheckedMultiply => Int(left.checked_mul(right)?),
            IntEqual => Bool(left == right),
            IntLess => Bool(left < right),
            IntLessEqual => Bool(left <= right),
            IntToFloat => Constant::float(left as f64),
            _ => return None,
        },
        (Bool(left), Bool(right)) => match primitive {
            Not => Bool(!left),
            And => Bool(left & right),
            Or => Bool(left | right),
            BoolEqual => Bool(left == right),
            BoolToInt => Int(left.into()),
            _ => return None,
        },
        (Constant::Unset, _) if primitive == IsUnset => Bool(true),
        _ => return None,
    })
}

fn evaluate_floats(primitive: Primitive, left: f64, right: f64) -> Option<Constant> {
    use Primitive::*;
    Some(Constant::float(match primitive {
        FloatAdd => left + right,
        FloatSubtract => left - right,
        FloatMultiply => left * right,
        FloatDivide => left / right,
        FloatRemainder => arithmetic::remainder(left, right),
        FloatPower => arithmetic::power(left, right),
        FloatNegate => -left,
        Sqrt => left.sqrt(),
        Sin => arithmetic::sin(left),
        Cos => arithmetic::cos(left),
        Exp => arithmetic::exp(left),
        Log => arithmetic::log(left, right),
        FloatEqual => return Some(Bool(left == right)),
        FloatLess => return Some(Bool(left < right)),
        FloatLessEqual => return Some(Bool(left <= right)),
        FloatTruncate => return Some(Int(arithmetic::truncate(left))),
        CheckLength => return arithmetic::vector_length(left).map(Int),
        _ => return None,
    }))
}
