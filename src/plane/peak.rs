//! The peak shear stress of a section, which is always on its boundary.
//!
//! Towards a convex corner the stress falls to 0, and towards a re-entrant one it grows without bound,
//! however slight the corner is. A slight re-entrant one is taken for a facet of a curve, and the mean
//! around it for that curve's stress.

use super::outline::{SLIGHT_TURN, SMOOTH_TURN};
use super::space::Space;
use super::{Curve, Outline, Point};

/// How closely the two solutions must agree near the peak.
const AGREEMENT: f64 = 4e-4;
/// A curve's peak may be above the mean over its facets by this part of it, for each radian that they turn.
/// The fillets of I-beams, angles and keyways need less than half of it.
const FACET_UNCERTAINTY: f64 = 0.25;
/// A mean stands for a curve that it only approximates, so only this part of its error counts.
const MEAN_LENIENCY: f64 = 0.05;
/// The true error of a stress is taken to be at most so many times the difference of the two solutions.
const ERROR_MARGIN: f64 = 5.0;
/// The part of an element's edge beside a slight convex corner in which no polynomial can follow the stress.
const CORNER_ZONE: f64 = 0.3;

#[derive(Clone, Debug)]
pub(crate) enum PeakStress {
    Finite {
        /// Torque over peak stress.
        modulus: f64,
        at: Point,
        /// By what part of itself the stress may be too low: 0 if it has converged and no facet bears on it.
        uncertainty: f64,
        /// It is, or may be, that of a curve given as facets.
        is_faceted: bool,
    },
    /// At these sharp re-entrant corners the stress has no finite peak.
    Unbounded(Vec<Point>),
}

/// The corner at the start of a curve.
#[derive(Clone, Copy, PartialEq)]
enum Corner {
    /// There is none, or it is so convex that the stress around it is low.
    Harmless,
    SlightlyConvex,
    /// The stress is averaged this far on each side.
    Facet {
        reach: f64,
        turn: f64,
    },
    Sharp,
}

/// What the corners of an outline mean for its stress.
pub(super) struct Corners {
    curves: Vec<Curve>,
    corners: Vec<Corner>,
    /// The curve after each.
    next: Vec<usize>,
}

/// The largest stress at a unit rate of twist.
#[derive(Default)]
pub(super) struct BoundaryPeak {
    pub stress: f64,
    pub at: Point,
    /// What the curves that the facets stand for may reach.
    facet_bound: f64,
    /// What the stress may reach in the elements that are `unsettled`.
    unsettled_bound: f64,
    /// Elements in which it is high, and not yet known well enough.
    pub unsettled: Vec<usize>,
}

/// The stress at a place, or its mean around a facet's corner.
struct Candidate {
    stress: f64,
    error: f64,
    at: Point,
    element: usize,
}

/// ∫τ ds by each of the two solutions, and ∫ds, around a facet's corner.
#[derive(Clone, Default)]
struct FacetSums {
    integrals: [f64; 2],
    length: f64,
    elements: Vec<usize>,
}

impl Corners {
    pub fn new(outline: &Outline, area: f64) -> Self {
        let curves = outline.loops.concat();
        let length = |curve: usize| curves[curve].tangent(0.5).norm();
        let (mut corners, mut next) = (Vec::new(), vec![0; curves.len()]);
        for (curve, (turn, before)) in outline.corners().into_iter().enumerate() {
            next[before] = curve;
            let reach = (0.5 * length(curve).min(length(before))).min(0.1 * area.sqrt());
            corners.push(match turn.abs() {
                ..SMOOTH_TURN => Corner::Harmless,
                ..SLIGHT_TURN if turn > 0.0 => Corner::SlightlyConvex,
                ..SLIGHT_TURN => Corner::Facet { reach, turn: turn.abs() },
                _ if turn > 0.0 => Corner::Harmless,
                _ => Corner::Sharp,
            });
        }
        Self { curves, corners, next }
    }

    /// Whether a curve starts at a sharp re-entrant corner.
    pub fn is_sharp(&self, curve: usize) -> bool {
        self.corners[curve] == Corner::Sharp
    }

    /// The curve that starts at the facet's corner within whose reach a point of `curve` lies.
    fn facet_at(&self, curve: usize, point: Point) -> Option<usize> {
        [curve, self.next[curve]].into_iter().find(|&corner| match self.corners[corner] {
            // The middle of a facet is in reach of both its corners, however round-off falls.
            Corner::Facet { reach, .. } => (point - self.curves[corner].at(0.0)).norm() <= 1.001 * reach,
            _ => false,
        })
    }

    /// `stresses` gives, at even steps along a boundary edge, the place and the stress by each solution.
    pub fn peak(
        &self,
        space: &Space,
        stresses: impl Fn(usize, usize) -> Vec<(Point, [f64; 2])>,
    ) -> BoundaryPeak {
        let (mut candidates, mut facets) = (Vec::new(), vec![FacetSums::default(); self.curves.len()]);
        for &(element, side, edge) in &space.rim {
            let samples = stresses(element, side);
            let mean = |step: usize| 0.5 * (samples[step].1[0] + samples[step].1[1]);
            let (last, zone) = (samples.len() - 1, (CORNER_ZONE * samples.len() as f64) as usize);
            let zone_at = |corner: usize, is_there: bool| {
                if is_there && self.corners[corner] == Corner::SlightlyConvex { zone } else { 0 }
            };
            let from = zone_at(edge.curve, edge.range[0] == 0.0);
            let to = last - zone_at(self.next[edge.curve], edge.range[1] == 1.0);
            for step in (from..=to).filter(|&step| self.facet_at(edge.curve, samples[step].0).is_none()) {
                // A stress that still rises towards a zone that is left out may peak inside it.
                let rise = match step {
                    _ if step == from && from > 0 => mean(step) - mean(step + 1),
                    _ if step == to && to < last => mean(step) - mean(step - 1),
                    _ => 0.0,
                };
                let (at, [a, b]) = samples[step];
                candidates.push(Candidate {
                    stress: mean(step),
                    error: (a - b).abs().max(rise * zone as f64),
                    at,
                    element,
                });
            }
            for pair in samples.windows(2) {
                let [(start, first), (end, second)] = [pair[0], pair[1]];
                let Some(corner) = self.facet_at(edge.curve, (start + end) / 2.0) else { continue };
                let (sums, length) = (&mut facets[corner], (end - start).norm());
                sums.integrals = [0, 1].map(|i| sums.integrals[i] + 0.5 * (first[i] + second[i]) * length);
                sums.length += length;
                sums.elements.extend((sums.elements.last() != Some(&element)).then_some(element));
            }
        }

        let mut peak = BoundaryPeak::default();
        for (corner, FacetSums { integrals: [a, b], length, elements }) in facets.into_iter().enumerate() {
            let Corner::Facet { turn, .. } = self.corners[corner] else { continue };

            let (stress, error, at) =
                (0.5 * (a + b) / length, MEAN_LENIENCY * (a - b).abs() / length, self.curves[corner].at(0.0));
            peak.facet_bound = peak.facet_bound.max(stress * (1.0 + FACET_UNCERTAINTY * turn));
            candidates.extend(elements.into_iter().map(|element| Candidate { stress, error, at, element }));
        }
        for candidate in &candidates {
            if candidate.stress > peak.stress {
                (peak.stress, peak.at) = (candidate.stress, candidate.at);
            }
        }
        for Candidate { stress, error, element, .. } in candidates {
            let bound = stress + ERROR_MARGIN * error;
            if error > AGREEMENT * peak.stress && bound > peak.stress {
                peak.unsettled.push(element);
                peak.unsettled_bound = peak.unsettled_bound.max(bound);
            }
        }
        peak
    }
}

impl BoundaryPeak {
    /// For a section with this J, in the outline's own measure.
    pub fn of_section(&self, outline: &Outline, torsion_constant: f64) -> PeakStress {
        PeakStress::Finite {
            modulus: torsion_constant / self.stress * outline.size.powi(3),
            at: outline.to_world(self.at),
            uncertainty: (self.facet_bound.max(self.unsettled_bound) / self.stress - 1.0).max(0.0),
            is_faceted: self.facet_bound > self.stress,
        }
    }
}
