//! The stress at fillets and grooves, and what else a section's shape means for a shaft.

use std::f64::consts::TAU;

use serde::Serialize;

use super::{CaseResult, Solved};

use crate::model::{Notch, NotchGeometry, NotchKind, Place, Round, System};
use crate::numeric::{Xi, largest};

/// A fillet or a groove, in SI.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct NotchResult<'a> {
    /// Its shaft's name.
    pub shaft: &'a str,
    /// Its position along the shaft.
    pub x: f64,
    /// The stress concentration factor in torsion.
    pub kt: f64,
    /// T·r/J at the smaller diameter or the root, under the larger of the torques on its two sides.
    pub nominal_stress: f64,
    /// Kt times that.
    pub peak_stress: f64,
    pub(crate) kind: NotchKind,
}

impl<'a> Solved<'a> {
    /// What the peak stress at a notch may be, beyond that by its Kt, where torque enters on a narrow collar.
    /// It is the stress in the collar as a disk, T/(2πr²w), concentrated by Kt too.
    pub(super) fn collar_stress(self, index: usize) -> f64 {
        let Notch { geometry, narrow_collar: Some([from, to]) } = self.system.notches[index] else {
            return 0.0;
        };
        let [first, last] = [from, to].map(|x| self.mesh.node_at(Place { x, ..geometry.place }));
        let torques =
            (first..=last).flat_map(|node| [self.field.torque_before(node), self.field.torque_after(node)]);
        let entering = torques.clone().fold(f64::MIN, f64::max) - torques.fold(f64::MAX, f64::min);
        self.case.kts[index] * entering / (TAU * (0.5 * geometry.root.diameter).powi(2) * (to - from))
    }

    pub(super) fn notch(self, index: usize) -> NotchResult<'a> {
        let (geometry, kt) = (self.system.notches[index].geometry, self.case.kts[index]);
        // A load may stand inside the notch, so every node across its width counts.
        let [from, to] = [0.0, 1.0].map(|end| geometry.arc.at(end).x);
        let own = self.mesh.node_at(geometry.place);
        let [first, past] = [from + 1e-9 * (to - from), to - 1e-9 * (to - from)]
            .map(|x| self.mesh.node_at(Place { x, ..geometry.place }));
        let torque = largest(
            (first..past)
                .chain([own])
                .flat_map(|node| [self.field.torque_before(node), self.field.torque_after(node)]),
        );
        let nominal_stress = torque * 0.5 * geometry.root.diameter / geometry.root.polar_moment();
        let shaft = &self.system.shafts[geometry.place.shaft].name;
        NotchResult {
            shaft,
            x: geometry.place.x,
            kt,
            nominal_stress,
            peak_stress: kt * nominal_stress,
            kind: geometry.kind,
        }
    }
}

impl<'a> CaseResult<'a> {
    /// Shaft by shaft, in order of x.
    pub fn notches(self) -> impl Iterator<Item = NotchResult<'a>> {
        (0..self.solved.system.notches.len()).map(move |index| self.solved.notch(index))
    }
}

impl System {
    /// Whether a bending moment acts at a notch, on either side of it.
    pub(crate) fn is_bent_at(&self, notch: &NotchGeometry) -> bool {
        self.segments_at(notch.place).chain(self.segments_under(notch)).any(|segment| {
            let [start, end] = segment.ends();
            let nearest = Xi::of(notch.place.x.clamp(start, end), [start, end]);
            segment.bending_moment().is_some_and(|moment| moment.at(nearest) != 0.0)
        })
    }

    /// Whether a round shaft has a step with no fillet, outside or in its bore, where only the nominal stress is known.
    pub(crate) fn has_sharp_step(&self) -> bool {
        let is_round = |shaft, index| {
            self.segment(shaft, index).layer_count() == 1
                && self.segment(shaft, index).tube(0, Xi::START).is_some()
        };
        self.segments()
            .filter(|(shaft, segment)| {
                segment.index > 0 && is_round(*shaft, segment.index) && is_round(*shaft, segment.index - 1)
            })
            .any(|(index, segment)| {
                let place = Place { shaft: index, x: segment.ends()[0] };
                let round = Round { index, shaft: segment.shaft, materials: &self.materials };
                round.bore_steps_at(segment.index)
                    || round.steps_at(segment.index)
                        && self.notches.iter().all(|notch| notch.geometry.place != place)
            })
    }
}
