//! The four integrals that give the twist of a piece under any torque.

use crate::numeric::DoubleDouble;

/// How a piece twists. With Q(a, b) = ∫ₐᵇ q dx:
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Compliance {
    /// ∫ dx/GJ
    pub flexibility: f64,
    /// Q(start, end)
    pub load: f64,
    /// The twist when the torque at the start is 0: −∫ Q(start, x)/GJ dx
    pub start_free: f64,
    /// The twist when the torque at the end is 0: ∫ Q(x, end)/GJ dx
    pub end_free: f64,
}

impl Compliance {
    /// Of a piece with no distributed torque.
    #[inline]
    pub fn unloaded(flexibility: f64) -> Self {
        Self { flexibility, ..Self::default() }
    }

    /// The twist under a torque at the start, by the form with the smaller load term.
    #[inline]
    pub fn twist(&self, torque: DoubleDouble) -> DoubleDouble {
        if self.start_free == 0.0 {
            torque * self.flexibility
        } else if self.start_free.abs() <= self.end_free.abs() {
            torque * self.flexibility + self.start_free
        } else {
            (torque - self.load) * self.flexibility + self.end_free
        }
    }
}
