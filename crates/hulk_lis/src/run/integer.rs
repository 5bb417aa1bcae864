//! Unbounded integers, which are machine words for as long as they fit.

use std::borrow::Cow;
use std::cmp::Ordering;

use hulk_language_kit::Arithmetic;
use num_bigint::BigInt;
use num_integer::Integer;

use super::Failure;
use super::value::{Heap, Value, bytes_of};

/// A long product or quotient needs about this many times its operands' size while it is computed.
const WORKING_ROOM: usize = 4;

/// Longer literals are read in halves, because reading digit by digit takes quadratic time.
const DIGITS_READ_AT_ONCE: usize = 2000;

fn widen(value: &Value) -> Cow<'_, BigInt> {
    match value {
        Value::Small(small) => Cow::Owned((*small).into()),
        Value::Big(big) => Cow::Borrowed(&big.number),
        _ => unreachable!("the evaluator checked that it is an integer"),
    }
}

/// `None` if the result needs more than a word, or there is none.
#[inline]
pub(super) fn compute_small(operator: Arithmetic, left: i64, right: i64) -> Option<i64> {
    match operator {
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Subtract => left.checked_sub(right),
        Arithmetic::Multiply => left.checked_mul(right),
        Arithmetic::Divide => {
            let truncated = left.checked_div(right)?;
            Some(truncated - i64::from(left % right != 0 && (left < 0) != (right < 0)))
        }
    }
}

pub(super) fn compute(
    heap: &Heap,
    operator: Arithmetic,
    left: &Value,
    right: &Value,
) -> Result<Value, Failure> {
    let (left, right) = (&*widen(left), &*widen(right));
    let is_long = matches!(operator, Arithmetic::Multiply | Arithmetic::Divide);
    let size = bytes_of(left).saturating_add(bytes_of(right));
    heap.require_room(size.saturating_mul(if is_long { WORKING_ROOM } else { 1 }))?;
    heap.integer(match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide if *right == BigInt::ZERO => return Err(Failure::DivisionByZero),
        Arithmetic::Divide => left.div_floor(right),
    })
}

pub(super) fn compare(left: &Value, right: &Value) -> Ordering {
    widen(left).cmp(&widen(right))
}

pub(super) fn parse(digits: &str) -> BigInt {
    if digits.len() <= DIGITS_READ_AT_ONCE {
        return digits.parse().expect("the lexer read digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    parse(high) * BigInt::from(10).pow(low.len() as u32) + parse(low)
}
