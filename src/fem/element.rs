//! The three elements. Each comes down to a spring k between its two ends, and a load on each end:
//!
//! ```text
//!  θ₁ ●────────● θ₂      Kₑ = k·│ 1 −1│      fₑ = │f₁│
//!                                │−1  1│           │f₂│
//! ```

use nalgebra::{Matrix2, Vector2, Vector3};

use super::integrals::{Integrals, panels};
use super::quadrature::GAUSS;
use crate::model::Piece;
use crate::numeric::{Interval, Xi};

/// The kind of finite element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Element {
    /// Stiffness 1/∫dx/(GJ): exact at the nodes on any taper and under any load
    #[default]
    Exact,
    /// The classical two-node Galerkin element; nodal error falls as h²
    Linear,
    /// The classical three-node Galerkin element; nodal error falls as h⁴
    Quadratic,
}

impl Element {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Linear => "linear",
            Self::Quadratic => "quadratic",
        }
    }

    #[inline(always)]
    pub(super) fn stiffness(self, piece: &Piece) -> f64 {
        if piece.segment.section().is_uniform() {
            return piece.segment.rigidity(Xi::START) / piece.length();
        }
        match self {
            Self::Exact => 1.0 / Integrals::of(piece).flexibility,
            Self::Linear => Galerkin::of(piece).stiffness[(0, 0)],
            Self::Quadratic => Galerkin::of(piece).condensed_stiffness(),
        }
    }

    /// [f₁, f₂] from the distributed torque.
    pub(super) fn loads(self, piece: &Piece) -> [f64; 2] {
        if piece.load.is_none() {
            return [0.0; 2];
        }
        if self == Self::Exact {
            let integrals = Integrals::of(piece);
            return [integrals.from_start, integrals.from_end].map(|twist| twist / integrals.flexibility);
        }
        let Galerkin { stiffness, loads } = Galerkin::of(piece);
        let shifted =
            if self == Self::Quadratic { stiffness[(0, 1)] / stiffness[(1, 1)] * loads.z } else { 0.0 };
        [loads.x + shifted, loads.y - shifted]
    }
}

/// The quadratic element in hierarchical form, θ(s) = θ₁(1 − s) + θ₂s + β·4s(1 − s).
/// Without β it is the linear one.
pub(super) struct Galerkin {
    /// ∫GJ·B·Bᵀ dx, on the twist θ₂ − θ₁ and on β.
    pub stiffness: Matrix2<f64>,
    /// ∫q·N dx, on θ₁, θ₂ and β.
    loads: Vector3<f64>,
}

/// N(s)
pub(super) fn shape_functions(s: Xi) -> Vector3<f64> {
    Vector3::new(s.one_minus_xi, s.xi, 4.0 * s.xi * s.one_minus_xi)
}

/// Each Gauss point of the panels, with its share of the piece.
pub(super) fn gauss_points(panels: &[Interval]) -> impl Iterator<Item = (Xi, f64)> {
    panels.iter().flat_map(|&interval| {
        GAUSS
            .points
            .iter()
            .zip(&GAUSS.weights)
            .map(move |(&s, weight)| (interval.at(s), weight * interval.width()))
    })
}

impl Galerkin {
    pub fn of(piece: &Piece) -> Self {
        let length = piece.length();
        let mut element = Self { stiffness: Matrix2::zeros(), loads: Vector3::zeros() };
        for (s, weight) in gauss_points(&panels(piece)) {
            let slopes = Vector2::new(1.0, 4.0 * (s.one_minus_xi - s.xi));
            element.stiffness += slopes * slopes.transpose() * (piece.rigidity(s) * weight / length);
            element.loads += shape_functions(s) * (piece.intensity(s) * weight * length);
        }
        element
    }

    /// With β eliminated.
    pub fn condensed_stiffness(&self) -> f64 {
        self.stiffness[(0, 0)] - self.stiffness[(0, 1)].powi(2) / self.stiffness[(1, 1)]
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::model::{Intensity, Segment, SegmentRef, Shaft};
    use crate::section::{Cone, Material, Section};

    /// Stiffness and loads of a unit length with G = 32/π, so that GJ = d⁴.
    fn element(kind: Element, diameter: [f64; 2], linear: [f64; 2]) -> (f64, [f64; 2]) {
        let segment =
            Segment { length: 1.0, section: Section::Cone(Cone { diameter, bore: [0.0; 2] }), material: 0 };
        let shaft = Shaft { stations: vec![0.0, 1.0], segments: vec![segment], ..Shaft::default() };
        let materials = [Material { shear_modulus: 32.0 / PI, ..Material::default() }];
        let load = Intensity { shaft: 0, range: [0.0, 1.0], linear, curves: Vec::new() };
        let piece = Piece::new(
            SegmentRef { shaft: &shaft, index: 0, materials: &materials },
            [0.0, 1.0],
            Some(&load),
        );
        (kind.stiffness(&piece), kind.loads(&piece))
    }

    #[test]
    fn all_three_agree_on_a_uniform_bar() {
        for kind in [Element::Exact, Element::Linear, Element::Quadratic] {
            let (k, [first, second]) = element(kind, [2.0, 2.0], [0.0, 6.0]);
            assert!((k - 16.0).abs() < 1e-14 && (first - 1.0).abs() < 1e-14 && (second - 2.0).abs() < 1e-14);
        }
    }

    #[test]
    fn a_cone_has_the_harmonic_mean_or_the_arithmetic_one() {
        // 1/∫(1 + s)⁻⁴ ds = 24/7, and ∫(1 + s)⁴ ds = 31/5.
        let [exact, linear, quadratic] = [Element::Exact, Element::Linear, Element::Quadratic]
            .map(|kind| element(kind, [1.0, 2.0], [0.0; 2]).0);
        assert!((exact - 24.0 / 7.0).abs() < 1e-14 && (linear - 31.0 / 5.0).abs() < 1e-14);
        assert!(exact < quadratic && quadratic < linear);
    }
}
