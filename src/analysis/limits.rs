//! How much of each allowable stress and each limit on twist a load case uses.

use super::Solved;
use super::stress::Stress;
use super::stretch::Stretch;
use crate::model::{Bar, Limit, LimitKind, Material, Place};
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

    fn raise(&mut self, value: f64, shaft: usize, bar: Bar) {
        if value > self.actual {
            (self.actual, self.segment) = (value, Some((shaft, bar.index)));
        }
        self.bound = self.bound.max(value);
    }

    /// The value somewhere is not known, but is at most `bound`.
    pub(super) fn doubt(&mut self, bound: f64, cause: impl FnOnce() -> String) {
        if bound > self.bound {
            (self.bound, self.cause) = (bound, cause());
        }
    }

    /// It is met only by a value that is known to be good enough.
    pub fn is_met(&self) -> bool {
        self.bound <= self.allowed * (1.0 + ROUNDING)
    }

    /// Why it is neither met nor known to be exceeded.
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
        for stretch in solved.all_stretches() {
            for layer in 0..stretch.piece.bar.layer_count() {
                let slots = of_materials[stretch.piece.bar.material_index(layer)].iter_mut();
                slots
                    .zip(CRITERIA)
                    .for_each(|(slot, criterion)| judge_stress(slot, criterion, &stretch, layer));
            }
        }
        for (index, notch) in system.notches.iter().enumerate() {
            let bar = system.bar(notch.cut.place.shaft, notch.cut.segment);
            of_materials[bar.material_index(0)]
                .iter_mut()
                .flatten()
                .for_each(|used| judge_notch(used, solved, index));
        }
        all.extend(of_materials.into_iter().flatten().flatten());
    }
    all.extend(system.limits.iter().map(|limit| judge_twist(solved, limit)));
    all
}

fn judge_stress(
    slot: &mut Option<Utilisation>,
    (key, allowable, measure): Criterion,
    stretch: &Stretch,
    layer: usize,
) {
    let bar = stretch.piece.bar;
    let Some(allowed) = allowable(bar.material(layer)) else { return };
    let name = || format!("{key} of {}", bar.material(layer).name);
    let used = slot.get_or_insert_with(|| Utilisation::new(name(), Kind::Stress, allowed));
    if bar.tells_stress() {
        let stress = stretch.peak(|at, torque| measure(Stress::at(bar, layer, at, torque))).1;
        used.raise(stress, stretch.shaft, bar);
        if let Some(shape) = bar.shape() {
            let uncertainty = shape.solved.stress_uncertainty();
            used.doubt(stress * (1.0 + uncertainty), || {
                format!(
                    "the stress in section {} is approximate, and may be {} % higher",
                    shape.name,
                    figures(100.0 * uncertainty, 2)
                )
            });
        }
    } else if stretch.peak_torque() != 0.0 {
        used.doubt(f64::INFINITY, || match bar.shape() {
            Some(shape) => {
                format!("section {} has a sharp re-entrant corner, so give it a radius", shape.name)
            }
            None => format!("segment {} has no torsion_modulus", bar.label()),
        });
    }
}

/// In pure torsion the largest principal stress is τ too, so both criteria take the peak.
fn judge_notch(used: &mut Utilisation, solved: Solved, index: usize) {
    let (system, peak) = (solved.system, solved.notch(index).peak_stress);
    let cut = system.notches[index].cut;
    let place = || system.describe(cut.place, system.family);
    used.raise(peak, cut.place.shaft, system.bar(cut.place.shaft, cut.segment));
    used.doubt(peak + solved.collar_stress(index), || {
        format!("torque enters on the narrow collar at {}, which Kt does not cover", place())
    });
    if system.is_bent_at(cut.place) {
        used.doubt(f64::INFINITY, || {
            format!("the notch at {} also carries bending, and Kt is for torsion alone", place())
        });
    }
}

fn judge_twist(solved: Solved, limit: &Limit) -> Utilisation {
    let shaft = limit.shaft;
    let nodes = limit.between.map(|between| between.map(|x| solved.mesh.node_at(Place { shaft, x })));
    let elements = nodes.map_or_else(|| solved.mesh.elements(shaft), |[from, to]| from..to);
    let stretches = || solved.stretches(shaft, elements.clone());
    if limit.kind == LimitKind::TwistRate {
        let mut used = Utilisation::new(limit.name.clone(), Kind::TwistRate, limit.allowed);
        // A lumped segment's length means nothing, so neither would its twist per length.
        let is_real = |stretch: &Stretch| stretch.piece.bar.layer_count() > 0;
        for stretch in stretches().filter(is_real) {
            let bar = stretch.piece.bar;
            used.raise(stretch.peak(|at, torque| torque.abs() / bar.rigidity(at)).1, shaft, bar);
        }
        if !stretches().any(|stretch| is_real(&stretch)) {
            used.doubt(f64::INFINITY, || "a lumped segment has no rate of twist, so limit its twist".into());
        }
        return used;
    }
    let twist = if nodes.is_some() {
        solved.field.twist(elements.clone()).abs()
    } else {
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        for stretch in stretches() {
            stretch.visit_rotations(|_, rotation| (least, most) = (least.min(rotation), most.max(rotation)));
        }
        most - least
    };
    let mut used = Utilisation::new(limit.name.clone(), Kind::Angle, limit.allowed);
    let own_twist = |stretch: &Stretch| solved.field.twist(stretch.elements.clone()).abs();
    if let Some(most_twisted) = stretches().max_by(|a, b| own_twist(a).total_cmp(&own_twist(b))) {
        used.raise(twist, shaft, most_twisted.piece.bar);
    }
    used
}
