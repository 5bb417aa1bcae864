//! The float primitives that take more than one machine instruction. Constant folding and both
//! engines call these, so all three agree to the last bit.

/// The bound of [`truncate`], which leaves room to add to its result.
pub const TRUNCATION_LIMIT: i64 = 1 << 62;

/// Every whole number up to this magnitude is a float.
pub(crate) const LARGEST_EXACT_INTEGER: i64 = 1 << 53;

/// The integer that equals `number`, if it is whole and at most 2^53 in magnitude.
#[inline]
pub fn exact_integer(number: f64) -> Option<i64> {
    let whole = number as i64;
    (whole as f64 == number && whole.unsigned_abs() <= LARGEST_EXACT_INTEGER as u64)
        .then_some(whole)
}

/// The integer that equals `number`, if it is whole, not negative and below 2^52. It is quicker
/// than a cast, which must saturate.
#[inline(always)]
pub fn small_natural(number: f64) -> Option<u64> {
    // In the sum, the unit is the last bit.
    const SHIFT: f64 = (1_u64 << 52) as f64;
    let shifted = number + SHIFT;
    let whole = shifted.to_bits().wrapping_sub(SHIFT.to_bits());
    (whole < 1 << 52 && shifted - SHIFT == number).then_some(whole)
}

/// The result of `CheckLength`, unless that fails.
pub fn vector_length(number: f64) -> Option<i64> {
    (number >= 0.0 && number.trunc() == number).then_some(number as i64)
}

#[inline]
pub extern "C" fn remainder(dividend: f64, divisor: f64) -> f64 {
    // The library's `fmod` is many times slower than a division of integers.
    match (small_natural(dividend), small_natural(divisor)) {
        (Some(left), Some(right @ 1..)) => ((left % right) as i64 as f64).copysign(dividend),
        _ => unusual_remainder(dividend, divisor),
    }
}

#[inline(never)]
fn unusual_remainder(dividend: f64, divisor: f64) -> f64 {
    let (left, right) = (dividend as i64, divisor as i64);
    if left as f64 == dividend && right as f64 == divisor && right > 0 && left.max(right) < i64::MAX
    {
        ((left % right) as f64).copysign(dividend)
    } else {
        dividend % divisor
    }
}

#[inline]
pub extern "C" fn power(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 { base * base } else { base.powf(exponent) }
}

pub extern "C" fn sin(angle: f64) -> f64 {
    angle.sin()
}

pub extern "C" fn cos(angle: f64) -> f64 {
    angle.cos()
}

pub extern "C" fn exp(exponent: f64) -> f64 {
    exponent.exp()
}

/// Exact where `number` is a whole power of `base`: `log(10, 1000)` is 3, not 2.9999999999999996.
pub extern "C" fn log(base: f64, number: f64) -> f64 {
    let estimate = number.ln() / base.ln();
    let nearest = estimate.round();
    if (estimate - nearest).abs() < 1e-9 && base.powf(nearest) == number {
        nearest
    } else {
        estimate
    }
}

#[inline]
pub extern "C" fn truncate(number: f64) -> i64 {
    if number.is_nan() {
        -TRUNCATION_LIMIT
    } else {
        (number as i64).clamp(-TRUNCATION_LIMIT, TRUNCATION_LIMIT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remainder_agrees_with_the_library() {
        let magnitudes = [0.0, 0.5, 1.0, 3.0, 6.0, 7.25, 4e15, 2f64.powi(63), 1e300, f64::INFINITY];
        let numbers = || magnitudes.into_iter().flat_map(|each| [each, -each]).chain([f64::NAN]);
        for (left, right) in numbers().flat_map(|left| numbers().map(move |right| (left, right))) {
            let (found, expected) = (remainder(left, right), left % right);
            assert_eq!(format!("{found:?}"), format!("{expected:?}"), "{left} % {right}");
        }
    }

    #[test]
    fn logarithms_of_whole_powers_are_exact() {
        assert_eq!([log(10.0, 1000.0), log(5.0, 125.0), log(2.0, 0.125)], [3.0, 3.0, -3.0]);
        assert!(log(10.0, 1_000.000_000_1) > 3.0);
    }
}
