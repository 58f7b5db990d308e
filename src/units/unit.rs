//! A unit, and how a number in it is taken to SI.

use super::value::{Dimension, Value};

/// `value` · 10^`exponent`. The power of ten is kept apart so that 35 mm is the `f64` nearest to 0.035.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub(super) value: Value,
    pub(super) exponent: i32,
}

impl Unit {
    pub(super) const ONE: Self = Self { value: Value::number(1.0), exponent: 0 };

    /// self · otherⁿ
    pub(super) fn times(self, other: Self, n: i32) -> Self {
        let value = self.value.combined(other.value, n.into(), self.value.si * other.value.si.powi(n));
        Self { value, exponent: self.exponent.saturating_add(other.exponent.saturating_mul(n)) }
    }

    /// The factor and the divisor that take a number in this unit to SI.
    pub fn scale(self) -> (f64, f64) {
        let power = 10f64.powi(self.exponent.saturating_abs());
        if self.exponent < 0 { (self.value.si, power) } else { (self.value.si * power, 1.0) }
    }

    /// Whether `12,000` of it is twelve thousand. Sizes in inches are also written with a decimal comma.
    pub(super) fn groups_by_commas(self) -> bool {
        let by_length = [Dimension::LENGTH, Dimension::of(-1, 0, 0), Dimension::NONE];
        self.value.is_us() && !by_length.contains(&self.value.dimension)
    }

    /// So many of this unit.
    pub fn of(self, number: f64) -> Value {
        let (factor, divisor) = self.scale();
        self.value.with(number * factor / divisor)
    }
}
