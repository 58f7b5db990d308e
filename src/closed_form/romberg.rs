//! Romberg integration, for profiles that have no integral in closed form.

use super::Compliance;
use crate::model::Piece;
use crate::numeric::{DoubleDouble, Interval, largest};

const MOST_HALVINGS: usize = 9;

pub(super) fn compliance(piece: &Piece) -> Compliance {
    let mut parts = Vec::new();
    let mut pending: Vec<_> = piece.smooth_panels().into_iter().rev().map(|interval| (interval, 0)).collect();
    while let Some((interval, depth)) = pending.pop() {
        match extrapolate(piece, interval, depth < 250) {
            Some(part) => parts.push(part),
            None => pending.extend(interval.halves().into_iter().rev().map(|half| (half, depth + 1))),
        }
    }
    let sum = |term: fn(&Compliance) -> f64| parts.iter().map(term).sum::<DoubleDouble>().value();
    // Walks in from a free end, with the load passed so far twisting each part.
    let twist = |parts: &mut dyn Iterator<Item = &Compliance>, sign: f64, own: fn(&Compliance) -> f64| {
        let step = |(load, twist): (DoubleDouble, DoubleDouble), part: &Compliance| {
            (load + sign * part.load, twist + load * part.flexibility + own(part))
        };
        parts.fold((DoubleDouble::ZERO, DoubleDouble::ZERO), step).1.value()
    };
    Compliance {
        flexibility: sum(|part| part.flexibility),
        load: sum(|part| part.load),
        start_free: twist(&mut parts.iter(), -1.0, |part| part.start_free),
        end_free: twist(&mut parts.iter().rev(), 1.0, |part| part.end_free),
    }
}

/// Richardson's extrapolation of the trapezium rule, whose error is a series in h² for the nested
/// integrals too. `None` if GJ varies so much that the span had better be split.
fn extrapolate(piece: &Piece, interval: Interval, may_split: bool) -> Option<Compliance> {
    let length = piece.length() * interval.width();
    let sample = |step, steps| {
        (1.0 / piece.rigidity(interval.step(step, steps)), piece.intensity(interval.step(step, steps)))
    };
    let mut samples = vec![sample(0, 1), sample(1, 1)];
    let mut estimates = vec![trapezium(&samples, length)];
    for level in 1..=MOST_HALVINGS {
        let steps = 1 << level;
        samples = (0..=steps).map(|i| if i % 2 == 0 { samples[i / 2] } else { sample(i, steps) }).collect();
        let most = largest(samples.iter().map(|(compliance, _)| *compliance));
        if may_split && most.is_finite() && samples.iter().any(|(compliance, _)| 3.0 * compliance < most) {
            return None;
        }
        let mut better = trapezium(&samples, length);
        let earlier = estimates[level - 1];
        for (order, coarser) in estimates.iter_mut().enumerate() {
            let gain = 4f64.powi(order as i32 + 1) - 1.0;
            let next = [0, 1, 2, 3].map(|i| better[i] + (better[i] - coarser[i]) / gain);
            *coarser = std::mem::replace(&mut better, next);
        }
        estimates.push(better);
        let load = length * largest(samples.iter().map(|(_, intensity)| *intensity));
        let scales = [better[0], load, load * better[0], load * better[0]];
        if level >= 3 && (0..4).all(|i| (better[i] - earlier[i]).abs() <= 1e-14 * scales[i]) {
            break;
        }
    }
    estimates.pop().map(|[flexibility, load, start_free, end_free]| Compliance {
        flexibility,
        load,
        start_free,
        end_free,
    })
}

/// The fields of a `Compliance`, from samples of (1/GJ, q).
fn trapezium(samples: &[(f64, f64)], length: f64) -> [f64; 4] {
    let half_step = 0.5 * length / (samples.len() - 1) as f64;
    let [mut flexibility, mut load, mut twist] = [DoubleDouble::ZERO; 3];
    for pair in samples.windows(2) {
        let further = load + half_step * (pair[0].1 + pair[1].1);
        flexibility += half_step * (pair[0].0 + pair[1].0);
        twist -= (load * pair[0].0 + further * pair[1].0) * half_step;
        load = further;
    }
    [flexibility, load, twist, twist + load * flexibility].map(DoubleDouble::value)
}
