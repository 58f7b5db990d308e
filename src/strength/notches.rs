//! The stress at fillets and grooves.

use std::f64::consts::TAU;

use serde::Serialize;

use super::loaded::LoadedShafts;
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

/// Of one of the system's notches.
pub(crate) fn stress_at<'a>(shafts: impl LoadedShafts<'a>, notch: usize) -> NotchResult<'a> {
    let (geometry, kt) = (shafts.system().notches[notch].geometry, shafts.case().kts[notch]);
    let Place { shaft, x } = geometry.place;
    // The torque is that at its place, or on either side of a load that stands within its width.
    let [from, to] = [0.0, 1.0].map(|end| geometry.arc.at(end).x);
    let inside = [from + 1e-9 * (to - from), to - 1e-9 * (to - from)];
    let torque = largest(shafts.torques_in(shaft, inside).chain(shafts.torques_in(shaft, [x, x])));
    let nominal_stress = torque * 0.5 * geometry.root.diameter / geometry.root.polar_moment();
    let shaft = &shafts.system().shafts[shaft].name;
    NotchResult { shaft, x, kt, nominal_stress, peak_stress: kt * nominal_stress, kind: geometry.kind }
}

/// What the peak stress at a notch may be, beyond that by its Kt, where torque enters on a narrow collar.
/// It is the stress in the collar as a disk, T/(2πr²w), concentrated by Kt too.
pub(super) fn collar_stress<'a>(shafts: impl LoadedShafts<'a>, notch: usize) -> f64 {
    let Notch { geometry, narrow_collar: Some([from, to]) } = shafts.system().notches[notch] else {
        return 0.0;
    };
    let torques = || shafts.torques_in(geometry.place.shaft, [from, to]);
    let entering = torques().fold(f64::MIN, f64::max) - torques().fold(f64::MAX, f64::min);
    shafts.case().kts[notch] * entering / (TAU * (0.5 * geometry.root.diameter).powi(2) * (to - from))
}

/// Whether a bending moment acts at a notch, on either side of it.
pub(crate) fn is_bent(system: &System, notch: &NotchGeometry) -> bool {
    system.segments_at(notch.place).chain(system.segments_under(notch)).any(|segment| {
        let [start, end] = segment.ends();
        let nearest = Xi::of(notch.place.x.clamp(start, end), [start, end]);
        segment.bending_moment().is_some_and(|moment| moment.at(nearest) != 0.0)
    })
}

/// Whether a round shaft has a step with no fillet, outside or in its bore, where only the nominal stress is known.
pub(crate) fn has_sharp_step(system: &System) -> bool {
    for (index, shaft) in system.shafts.iter().enumerate() {
        let round = Round { index, shaft, materials: &system.materials };
        for after in 1..shaft.segments.len() {
            let place = Place { shaft: index, x: shaft.stations[after] };
            let is_round = round.tube(after - 1, place.x).is_some() && round.tube(after, place.x).is_some();
            let has_fillet = || system.notches.iter().any(|notch| notch.geometry.place == place);
            if is_round && (round.bore_steps_at(after) || round.steps_at(after) && !has_fillet()) {
                return true;
            }
        }
    }
    false
}
