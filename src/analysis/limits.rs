//! How much of each allowable stress and each limit on twist a load case uses.

use super::Solved;
use super::solved_piece::SolvedPiece;
use super::stress::Stress;
use crate::model::{Limit, LimitKind, Place, SegmentRef};
use crate::section::Material;
use crate::units::{Kind, figures};

/// A design that sits on its limit must not fail by a rounding.
const ROUNDING: f64 = 1e-12;

pub(crate) struct Utilisation {
    pub name: String,
    pub kind: Kind,
    pub allowed: f64,
    /// The largest value where it is known.
    pub actual: f64,
    /// The segment that has that value, or that adds most to it: its shaft and its index.
    pub segment: Option<(usize, usize)>,
    /// What the true value may be at most: more than `actual` where that is approximate, and infinite
    /// where it is not known.
    pub bound: f64,
    /// What makes the bound more than the actual value.
    cause: String,
}

impl Utilisation {
    fn new(name: String, kind: Kind, allowed: f64) -> Self {
        Self { name, kind, allowed, actual: 0.0, segment: None, bound: 0.0, cause: String::new() }
    }

    fn raise(&mut self, value: f64, shaft: usize, segment: SegmentRef) {
        if value > self.actual {
            (self.actual, self.segment) = (value, Some((shaft, segment.index)));
        }
        self.bound = self.bound.max(value);
    }

    /// The value somewhere is not known, but is at most `bound`.
    pub(super) fn allow_for(&mut self, bound: f64, cause: impl FnOnce() -> String) {
        if bound > self.bound {
            (self.bound, self.cause) = (bound, cause());
        }
    }

    /// It is met only by a value that is known to be good enough.
    pub fn is_met(&self) -> bool {
        self.bound <= self.allowed * (1.0 + ROUNDING)
    }

    /// Why it has no utilisation: the value is not known everywhere, or its bound lies across the limit.
    pub fn unjudged(&self) -> Option<&str> {
        let is_exceeded = self.bound.is_finite() && self.actual > self.allowed * (1.0 + ROUNDING);
        (!self.is_met() && !is_exceeded).then_some(&self.cause)
    }
}

type Criterion = (&'static str, fn(&Material) -> Option<f64>, fn(Stress) -> f64);

/// Tresca's for a ductile material, and Rankine's for a brittle one.
const CRITERIA: [Criterion; 2] = [
    ("allowable_shear", |material| material.allowable_shear, Stress::largest_shear),
    ("allowable_tension", |material| material.allowable_tension, |stress| stress.principal()[0]),
];

/// The allowable stresses of the materials in use, and then the limits, each in the order of the model.
pub(super) fn judge(solved: Solved) -> Vec<Utilisation> {
    let system = solved.system;
    let mut all = Vec::new();
    if system
        .materials
        .iter()
        .any(|material| CRITERIA.iter().any(|criterion| criterion.1(material).is_some()))
    {
        let mut of_materials: Vec<[Option<Utilisation>; 2]> =
            system.materials.iter().map(|_| [None, None]).collect();
        for solved_piece in solved.all_pieces() {
            for layer in 0..solved_piece.piece.segment.layer_count() {
                let slots = of_materials[solved_piece.piece.segment.material_index(layer)].iter_mut();
                slots
                    .zip(CRITERIA)
                    .for_each(|(slot, criterion)| judge_stress(slot, criterion, &solved_piece, layer));
            }
        }
        for (index, notch) in system.notches.iter().enumerate() {
            for segment in system.segments_under(&notch.geometry).filter(|segment| segment.layer_count() > 0)
            {
                of_materials[segment.material_index(0)]
                    .iter_mut()
                    .flatten()
                    .for_each(|used| judge_notch(used, solved, index));
            }
        }
        all.extend(of_materials.into_iter().flatten().flatten());
    }
    all.extend(system.limits.iter().map(|limit| judge_twist(solved, limit)));
    all
}

fn judge_stress(
    slot: &mut Option<Utilisation>,
    (key, allowable, measure): Criterion,
    solved_piece: &SolvedPiece,
    layer: usize,
) {
    let segment = solved_piece.piece.segment;
    let Some(allowed) = allowable(segment.material(layer)) else { return };
    let name = || format!("{key} of {}", segment.material(layer).name);
    let used = slot.get_or_insert_with(|| Utilisation::new(name(), Kind::Stress, allowed));
    if segment.has_torsion_modulus() {
        let stress = solved_piece.peak(|at, torque| measure(Stress::at(segment, layer, at, torque))).1;
        used.raise(stress, solved_piece.shaft, segment);
        if let Some(shape) = segment.shape() {
            let uncertainty = shape.solved.stress_uncertainty();
            used.allow_for(stress * (1.0 + uncertainty), || {
                format!(
                    "the stress in section {} is approximate, and may be {} % higher",
                    shape.name,
                    figures(100.0 * uncertainty, 2)
                )
            });
        }
    } else if solved_piece.peak_torque() != 0.0 {
        used.allow_for(f64::INFINITY, || match segment.shape() {
            Some(shape) => {
                format!("section {} has a sharp re-entrant corner, so give it a radius", shape.name)
            }
            None => format!("segment {} has no torsion_modulus", segment.label()),
        });
    }
}

/// In pure torsion the largest principal stress is τ too, so both criteria take the peak.
fn judge_notch(used: &mut Utilisation, solved: Solved, index: usize) {
    let (system, peak) = (solved.system, solved.notch(index).peak_stress);
    let geometry = system.notches[index].geometry;
    let place = || system.describe(geometry.place, system.unit_system);
    used.raise(peak, geometry.place.shaft, system.segment(geometry.place.shaft, geometry.segment));
    used.allow_for(peak + solved.collar_stress(index), || {
        format!("torque enters on the narrow collar at {}, which Kt does not cover", place())
    });
    if system.is_bent_at(&geometry) {
        used.allow_for(f64::INFINITY, || {
            format!("the notch at {} also carries bending, and Kt is for torsion alone", place())
        });
    }
}

fn judge_twist(solved: Solved, limit: &Limit) -> Utilisation {
    let shaft = limit.shaft;
    let nodes = limit.between.map(|between| between.map(|x| solved.mesh.node_at(Place { shaft, x })));
    let elements = nodes.map_or_else(|| solved.mesh.elements(shaft), |[from, to]| from..to);
    let pieces = || solved.pieces(shaft, elements.clone());
    if limit.kind == LimitKind::TwistRate {
        let mut used = Utilisation::new(limit.name.clone(), Kind::TwistRate, limit.allowed);
        // A lumped segment's length means nothing, so neither would its twist per length.
        let is_real = |solved_piece: &SolvedPiece| solved_piece.piece.segment.layer_count() > 0;
        for solved_piece in pieces().filter(is_real) {
            let segment = solved_piece.piece.segment;
            used.raise(solved_piece.peak(|at, torque| torque.abs() / segment.rigidity(at)).1, shaft, segment);
        }
        if !pieces().any(|solved_piece| is_real(&solved_piece)) {
            used.allow_for(f64::INFINITY, || {
                "a lumped segment has no rate of twist, so limit its twist".into()
            });
        }
        return used;
    }
    let twist = if nodes.is_some() {
        solved.field.twist(elements.clone()).abs()
    } else {
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        for solved_piece in pieces() {
            solved_piece
                .visit_rotations(|_, rotation| (least, most) = (least.min(rotation), most.max(rotation)));
        }
        most - least
    };
    let mut used = Utilisation::new(limit.name.clone(), Kind::Angle, limit.allowed);
    let own_twist = |solved_piece: &SolvedPiece| solved.field.twist(solved_piece.elements.clone()).abs();
    if let Some(most_twisted) = pieces().max_by(|a, b| own_twist(a).total_cmp(&own_twist(b))) {
        used.raise(twist, shaft, most_twisted.piece.segment);
    }
    used
}
