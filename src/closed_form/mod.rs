//! The force method, which every finite-element answer is held against. It imports nothing from
//! `fem` or `linalg`, so that a fault there cannot hide by being made twice.
//!
//! The shafts are cut at their ends, supports and links. In each span the torque at its start is
//! unknown, and statics gives the rest. Equilibrium at the cuts and compatibility of the spans' twists
//! with the supports and links then settle the unknowns.

mod analytic;
mod elimination;
mod force_method;
mod romberg;
mod textbook;

pub(crate) use force_method::{Answer, solve};
pub(crate) use textbook::{Subject, recognise};

use crate::model::Piece;
use crate::numeric::{DoubleDouble, Xi};

/// How a piece twists. With Q(a, b) = ∫ₐᵇ q dx:
#[derive(Clone, Copy, Debug, Default)]
struct Compliance {
    /// ∫ dx/GJ
    flexibility: f64,
    /// Q(start, end)
    load: f64,
    /// The twist when the torque at the start is 0: −∫ Q(start, x)/GJ dx
    start_free: f64,
    /// The twist when the torque at the end is 0: ∫ Q(x, end)/GJ dx
    end_free: f64,
}

impl Compliance {
    #[inline(always)]
    fn of(piece: &Piece) -> Self {
        if piece.is_plain() {
            return Self {
                flexibility: piece.length() / piece.segment.rigidity(Xi::START),
                ..Self::default()
            };
        }
        analytic::compliance(piece).unwrap_or_else(|| romberg::compliance(piece))
    }

    /// The twist under a torque at the start, by the form with the smaller load term.
    #[inline]
    fn twist(&self, torque: DoubleDouble) -> DoubleDouble {
        if self.start_free == 0.0 {
            torque * self.flexibility
        } else if self.start_free.abs() <= self.end_free.abs() {
            torque * self.flexibility + self.start_free
        } else {
            (torque - self.load) * self.flexibility + self.end_free
        }
    }
}
