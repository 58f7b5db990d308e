//! Plane stress at the surface of a shaft: τ from torsion, and σ from bending on its tension side.

use crate::model::SegmentRef;
use crate::numeric::Xi;

/// Both are magnitudes.
#[derive(Clone, Copy)]
pub(crate) struct Stress {
    pub shear: f64,
    pub bending: f64,
}

impl Stress {
    /// At the outside of a layer. It is 0 where the section does not tell it.
    #[inline]
    pub fn at(segment: SegmentRef, layer: usize, at: Xi, torque: f64) -> Self {
        let bending = segment
            .bending_moment()
            .and_then(|moment| Some(moment.at(at).abs() * segment.bending_stress_per_moment(layer, at)?));
        Self {
            shear: segment.fibre(layer, at).map_or(0.0, |fibre| fibre.shear * torque.abs()),
            bending: bending.unwrap_or(0.0),
        }
    }

    /// √((σ/2)² + τ²), the radius of Mohr's circle.
    pub fn largest_shear(self) -> f64 {
        (0.5 * self.bending).hypot(self.shear)
    }

    /// σ/2 ± √((σ/2)² + τ²)
    pub fn principal(self) -> [f64; 2] {
        let larger = 0.5 * self.bending + self.largest_shear();
        // σ₁σ₂ = −τ² gives the smaller without cancellation.
        [larger, if self.shear == 0.0 { 0.0 } else { -self.shear * (self.shear / larger) }]
    }

    /// Between the axis and the larger principal stress: tan 2φ = 2τ/σ.
    pub fn principal_angle(self) -> f64 {
        if self.bending == 0.0 {
            std::f64::consts::FRAC_PI_4
        } else {
            0.5 * (2.0 * self.shear).atan2(self.bending)
        }
    }

    /// √(σ² + 3τ²)
    pub fn von_mises(self) -> f64 {
        self.bending.hypot(3f64.sqrt() * self.shear)
    }
}
