//! How wide to draw a shaft, also where the model gives it no shape.

use std::f64::consts::PI;

use super::{Piece, Section, SegmentRef, System};
use crate::numeric::{Xi, largest};

impl SegmentRef<'_> {
    /// The outer radius of a layer. A section given by J is drawn as the solid circle with that J.
    pub fn drawn_radius(self, layer: usize, at: Xi) -> Option<f64> {
        match self.section() {
            Section::Constants(given) => Some((2.0 * given.torsion_constant.at(at) / PI).powf(0.25)),
            Section::Shape(shape) => {
                let solved = &shape.solved;
                Some(largest(
                    solved.outlines[0]
                        .iter()
                        .map(|&node| (solved.nodes[node].position - solved.shear_centre).norm()),
                ))
            }
            _ => self.tube(layer, at).map(|tube| 0.5 * tube.diameter),
        }
    }

    /// The greatest drawn radius along it.
    fn reach(self) -> Option<f64> {
        let outermost = self.layer_count().checked_sub(1)?;
        let radius = |at| self.drawn_radius(outermost, at).unwrap_or(0.0);
        let piece = Piece::new(self, self.ends(), None);
        if piece.is_straight() || piece.is_plain() {
            return Some(largest([Xi::START, Xi::END].map(radius)));
        }
        Some(crate::numeric::search::maximum(&piece.smooth_panels(), radius).1)
    }
}

impl System {
    /// A lumped segment is drawn as a thin rod.
    pub fn lumped_radius(&self, shaft: usize) -> f64 {
        let [start, end] = self.shafts[shaft].ends();
        (end - start) / 100.0
    }

    /// The radius of the cylinder that holds a shaft.
    pub fn reach(&self, shaft: usize) -> f64 {
        let segments = (0..self.shafts[shaft].segments.len()).map(|index| self.segment(shaft, index));
        largest(segments.map(|segment| segment.reach().unwrap_or_else(|| self.lumped_radius(shaft))))
    }
}
