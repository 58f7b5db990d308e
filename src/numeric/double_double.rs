//! Double-double numbers: about 32 digits, as the unevaluated sum of two `f64`.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct DoubleDouble {
    high: f64,
    low: f64,
}

/// 2²⁷ + 1, which splits an `f64` into two halves whose products are exact.
const SPLITTER: f64 = 134_217_729.0;

impl DoubleDouble {
    pub const ZERO: Self = Self { high: 0.0, low: 0.0 };

    /// a + b with no rounding (Knuth's two-sum).
    #[inline]
    pub fn exact_sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let b_part = high - a;
        Self { high, low: (a - (high - b_part)) + (b - b_part) }
    }

    /// a · b with no rounding.
    #[inline]
    pub fn exact_product(a: f64, b: f64) -> Self {
        let high = a * b;
        if cfg!(any(target_feature = "fma", target_arch = "aarch64")) {
            return Self { high, low: a.mul_add(b, -high) };
        }
        // Without the instruction, `mul_add` is a call. Dekker's halves give the same bits in line.
        let halves = |value: f64| {
            let scaled = value * SPLITTER;
            let upper = scaled - (scaled - value);
            (upper, value - upper)
        };
        let ((a1, a2), (b1, b2)) = (halves(a), halves(b));
        Self { high, low: ((a1 * b1 - high) + a1 * b2 + a2 * b1) + a2 * b2 }
    }

    #[inline]
    fn normalised(high: f64, low: f64) -> Self {
        let sum = high + low;
        Self { high: sum, low: low - (sum - high) }
    }

    /// The nearest `f64`, and never −0.
    #[inline]
    pub fn value(self) -> f64 {
        self.high + 0.0
    }
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Add for DoubleDouble {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let sum = Self::exact_sum(self.high, other.high);
        Self::normalised(sum.high, sum.low + (self.low + other.low))
    }
}

impl Add<f64> for DoubleDouble {
    type Output = Self;
    #[inline]
    fn add(self, other: f64) -> Self {
        let sum = Self::exact_sum(self.high, other);
        Self::normalised(sum.high, sum.low + self.low)
    }
}

impl Neg for DoubleDouble {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl<T: Neg<Output = T>> Sub<T> for DoubleDouble
where
    Self: Add<T, Output = Self>,
{
    type Output = Self;
    #[inline]
    fn sub(self, other: T) -> Self {
        self.add(other.neg())
    }
}

impl<T> AddAssign<T> for DoubleDouble
where
    Self: Add<T, Output = Self>,
{
    #[inline]
    fn add_assign(&mut self, other: T) {
        *self = *self + other;
    }
}

impl<T> SubAssign<T> for DoubleDouble
where
    Self: Sub<T, Output = Self>,
{
    #[inline]
    fn sub_assign(&mut self, other: T) {
        *self = *self - other;
    }
}

impl Mul for DoubleDouble {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = Self::exact_product(self.high, other.high);
        Self::normalised(product.high, product.low + (self.high * other.low + self.low * other.high))
    }
}

impl Mul<f64> for DoubleDouble {
    type Output = Self;
    #[inline]
    fn mul(self, other: f64) -> Self {
        let product = Self::exact_product(self.high, other);
        Self::normalised(product.high, product.low + self.low * other)
    }
}

impl<T: Into<DoubleDouble>> Div<T> for DoubleDouble {
    type Output = Self;
    fn div(self, other: T) -> Self {
        let other = other.into();
        let first = self.high / other.high;
        Self::normalised(first, (self - other * first).high / other.high)
    }
}

impl Sum<f64> for DoubleDouble {
    fn sum<I: Iterator<Item = f64>>(values: I) -> Self {
        values.fold(Self::ZERO, |sum, value| sum + value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_f64_drops() {
        assert_eq!((DoubleDouble::from(1.0) + 1e-25 - 1.0).value(), 1e-25);
        let nearly_one = 1.0 + f64::EPSILON;
        let square = DoubleDouble::from(nearly_one) * nearly_one;
        assert_eq!((square - 1.0 - 2.0 * f64::EPSILON).value(), f64::EPSILON.powi(2));
        assert!((DoubleDouble::from(1.0) / 3.0 * 3.0 - 1.0).value().abs() < 1e-31);
    }
}
