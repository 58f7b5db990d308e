//! Integrals in closed form: uniform bars, solid and hollow cones, and a linear J, under linear loads.
//!
//! Q is then quadratic in the piece's natural coordinate t, so all follows from mₖ = ∫₀¹ tᵏ(1 − t)²⁻ᵏ/GJ dt, k = 0, 1, 2.

use std::f64::consts::PI;

use nalgebra::Complex;

use super::compliance::Compliance;
use crate::model::Piece;
use crate::numeric::Xi;
use crate::section::{Profile, Section, Tube};

/// `None` if the piece has no closed form.
pub(super) fn compliance(piece: &Piece) -> Option<Compliance> {
    if !piece.has_linear_load() {
        return None;
    }
    let length = piece.length();
    let [m0, m1, m2] = moments(piece)?;
    let [first, last] = [Xi::START, Xi::END].map(|end| piece.intensity(end));
    let mean = 0.5 * (first + last);
    // Q(0, t) = L·[q₀·t(1 − t) + q̄·t²], and its mirror image from the end.
    Some(Compliance {
        flexibility: length * (m0 + 2.0 * m1 + m2),
        load: length * mean,
        start_free: -length * length * (first * m1 + mean * m2),
        end_free: length * length * (last * m1 + mean * m0),
    })
}

fn moments(piece: &Piece) -> Option<[f64; 3]> {
    let (segment, interval) = (piece.segment, piece.interval);
    let rigidity = [interval.0, interval.1].map(|end| segment.rigidity(end));
    match segment.section() {
        section if section.is_uniform() => Some(UNIFORM.map(|m| m / rigidity[0])),
        Section::Cone(cone) => {
            // GJ = πG(d⁴ − b⁴)/32
            let scale = 32.0 / (PI * segment.material(0).shear_modulus);
            Some(cone_moments(cone.at(interval.0), cone.at(interval.1)).map(|m| m * scale))
        }
        Section::Constants(given) if matches!(given.torsion_constant, Profile::Linear(_)) => {
            Some(reciprocal_moments(rigidity[0].into(), rigidity[1].into()))
        }
        _ => None,
    }
}

/// ∫₀¹ tᵏ(1 − t)²⁻ᵏ dt
const UNIFORM: [f64; 3] = [1.0 / 3.0, 1.0 / 6.0, 1.0 / 3.0];

/// The moments of 1/(d⁴ − b⁴). Substituting τ = t·d₁/d(t) makes u = b/d linear in τ, and
/// mₖ = d₀ᵏ⁻³·d₁⁻ᵏ⁻¹ ∫₀¹ τᵏ(1 − τ)²⁻ᵏ/(1 − u⁴) dτ. Nothing is divided by the taper, so it may be 0.
fn cone_moments(start: Tube, end: Tube) -> [f64; 3] {
    let ratio = [start, end].map(|tube| tube.bore / tube.diameter);
    let hollow = if ratio == [0.0; 2] {
        UNIFORM
    } else {
        // 4/(1 − u⁴) = 1/(1 − u) + 1/(1 + u) + 2·Re 1/(1 + iu)
        let ([u0, u1], [wall0, wall1]) = (ratio, [start, end].map(|tube| tube.wall_twice / tube.diameter));
        let minus_u = reciprocal_moments(wall0.into(), wall1.into());
        let plus_u = reciprocal_moments((1.0 + u0).into(), (1.0 + u1).into());
        let plus_iu = reciprocal_moments(Complex::new(1.0, u0), Complex::new(1.0, u1));
        [0, 1, 2].map(|k| (minus_u[k] + plus_u[k] + 2.0 * plus_iu[k]) / 4.0)
    };
    [0, 1, 2].map(|k| hollow[k] / (start.diameter.powi(3 - k as i32) * end.diameter.powi(k as i32 + 1)))
}

/// Re ∫₀¹ tᵏ(1 − t)²⁻ᵏ/(a + (b − a)t) dt
fn reciprocal_moments(a: Complex<f64>, b: Complex<f64>) -> [f64; 3] {
    if b.norm_sqr() < a.norm_sqr() {
        let [m0, m1, m2] = reciprocal_moments(b, a);
        return [m2, m1, m0];
    }
    // Iₙ = ∫₀¹ tⁿ/(1 + zt) dt obeys Iₙ + z·Iₙ₊₁ = 1/(n + 1), which is stable downwards for a small z.
    let z = (b - a) / a;
    let [i0, i1, i2] = if z.norm_sqr() < 0.25 {
        // Enough for zⁿ to fall below round-off.
        let terms = if z.norm_sqr() < 1e-6 { 8 } else { 56 };
        let mut i2 = Complex::from(0.0);
        for n in (3..=terms).rev() {
            i2 = 1.0 / f64::from(n) - z * i2;
        }
        let i1 = 0.5 - z * i2;
        [1.0 - z * i1, i1, i2]
    } else {
        let i0 = (b / a).ln() / z;
        let i1 = (1.0 - i0) / z;
        [i0, i1, (0.5 - i1) / z]
    };
    [i0 - 2.0 * i1 + i2, i1 - i2, i2].map(|moment| (moment / a).re)
}
